"""The keyword catalogue: one subject for all spellings of a keyword, and classes nested in broad fields."""

from graphstore.identity.subjects.matcher import SubjectMatcher
from graphstore.identity.subjects.model import SubjectMention

__all__ = ["SubjectMatcher", "SubjectMention"]
