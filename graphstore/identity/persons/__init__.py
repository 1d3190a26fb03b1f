"""The rules by which names are found to be one Person's."""

from graphstore.identity.persons.matcher import PersonMatcher
from graphstore.identity.persons.mention import PersonMention

__all__ = ["PersonMatcher", "PersonMention"]
