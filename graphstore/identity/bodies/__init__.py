"""Bodies: one node for all names of an institution, and for each of its faculties, departments and programmes."""

from graphstore.identity.bodies.matcher import BodyMatcher
from graphstore.identity.bodies.model import BodyMention

__all__ = ["BodyMatcher", "BodyMention"]
