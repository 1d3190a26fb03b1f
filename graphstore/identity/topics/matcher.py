"""The rules for topics, as the identity machinery calls them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import cast

from graphstore.identity.model import Link, Matcher, Mention
from graphstore.identity.topics.labels import label
from graphstore.identity.topics.titles import LONGEST, TOKEN, read_title
from graphstore.identity.topics.words import LIGHT, language_of
from graphstore.identity.works import is_generic_title
from mappings.model.record import Text
from ontology.reasons import Reason, because
from ontology.text import fold

Terms = tuple[tuple[str, ...], tuple[int, ...]]
_NEIGHBOURS = 16  # titles of a block that each is compared with; keeps a crowded block linear
# How much the other words count against so many shared ones. Two shared words may be chance; four seldom are.
# A title that says something else is further off than one that only says more.
_AGAINST_MORE = {1: 1.0, 2: 1.0, 3: 0.85}
_AGAINST_OTHER = {2: 1.2, 3: 1.1, 4: 0.7}
_SLACK = 0.85  # any two titles of a topic reach this share of the similarity that links two


class TopicMention(Mention, frozen=True, array_like=True):
    title: str = ""
    lang: str = ""
    read_as: str = ""  # the language whose lists were used
    stems: tuple[str, ...] = ()  # the rarest first
    weights: tuple[int, ...] = ()


def similarity(a: Terms, b: Terms) -> float:
    """From 0 to 1, the weight of the words that two titles share against that of the rest."""
    ours = dict(zip(*a, strict=True))
    shared = [(ours[stem] + weight) / 2 for stem, weight in zip(*b, strict=True) if stem in ours]
    telling = sum(weight > LIGHT for weight in shared)
    own = [sum(weight > LIGHT for weight in side[1]) - telling for side in (a, b)]
    # One word makes a topic only of titles that are about nothing else.
    if not telling or (telling == 1 and any(own)):
        return 0.0
    against = (_AGAINST_OTHER if all(own) else _AGAINST_MORE).get(telling, 0.5)
    common = sum(shared)
    return common / (common + against * (sum(a[1]) + sum(b[1]) - 2 * common))


class TopicMatcher(Matcher[TopicMention]):
    mention_type = TopicMention

    def __init__(self, similarity: float = 0.6) -> None:
        self._threshold = similarity

    def mention(self, work_id: str, title: Text, languages: Sequence[str]) -> TopicMention | None:
        """None for a title that is generic, or that says nothing beyond its frame and its setting."""
        if is_generic_title(title.value):
            return None
        tokens = TOKEN.findall(title.value[:LONGEST])
        stated = title.lang or (languages[0] if languages else "")
        code = language_of(fold(" ".join(tokens)).split(), stated.partition("-")[0])
        weights = {word.stem: word.weight for word in read_title(tokens, code) if word.weight}
        if not weights or max(weights.values()) <= LIGHT:
            return None
        stems = tuple(sorted(weights, key=lambda stem: (-weights[stem], stem)))
        return TopicMention(work_id, 1, title.value, title.lang, code, stems, tuple([weights[s] for s in stems]))

    def blocks(self, mention: TopicMention) -> Iterable[str]:
        """Pairs of its rarest words: similar titles can hardly differ in most of those."""
        telling = sum(weight > LIGHT for weight in mention.weights)
        rarest = sorted(mention.stems[: 4 if telling > 4 else min(telling, 3)])
        return [f"{a} {b}" for a, b in combinations(rarest, 2)] or rarest

    def link(self, block: str, mentions: Sequence[TopicMention]) -> Iterator[Link]:
        distinct: dict[Terms, TopicMention] = {}
        for mention in mentions:
            first = distinct.setdefault((mention.stems, mention.weights), mention)
            # Titles with equal words meet in every one of their blocks, and one is enough.
            if first is not mention and block == min(self.blocks(mention)):
                yield Link(first.key, mention.key, "same", 1.0, because("titles-equivalent"))
        ordered = sorted(distinct)
        for at, ours in enumerate(ordered):
            for theirs in ordered[max(0, at - _NEIGHBOURS) : at]:
                if (score := similarity(ours, theirs)) >= self._threshold:
                    reason = because("titles-alike", f"{score:.0%}")
                    yield Link(distinct[theirs].key, distinct[ours].key, "same", min(score, 0.99), reason)

    def profile(self, mention: TopicMention) -> object:
        return mention.stems, mention.weights

    def conflict(self, a: object, b: object) -> Reason | None:
        if a == b or similarity(cast(Terms, a), cast(Terms, b)) >= _SLACK * self._threshold:
            return None
        return because("groups-unlike")

    def is_entity(self, members: Sequence[TopicMention]) -> bool:
        return len(members) > 1

    def describe(self, mentions: Sequence[TopicMention]) -> Text:
        return label([(Text(m.title, m.lang), m.read_as, m.stems) for m in mentions])
