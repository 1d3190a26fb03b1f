"""The rules by which records are found to describe one Work."""

from graphstore.identity.works.matcher import WorkMatcher
from graphstore.identity.works.mention import WorkMention
from graphstore.identity.works.titles import differ_in_number, is_generic_title

__all__ = ["WorkMatcher", "WorkMention", "differ_in_number", "is_generic_title"]
