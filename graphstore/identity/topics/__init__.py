"""Topics: different works with the same or similar titles."""

from graphstore.identity.topics.matcher import TopicMatcher, TopicMention

__all__ = ["TopicMatcher", "TopicMention"]
