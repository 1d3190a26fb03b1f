"""Which records of a block are worth comparing, so that a large block costs no more per record than a small one."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations

from graphstore.identity.works.mention import WorkMention
from graphstore.identity.works.titles import read_title
from ontology.names.form import read_form

_SMALL_BLOCK = 6
_NEIGHBOURS = 4
_RAREST = 3

Clues = Callable[[WorkMention], Iterable[str]]


def name_words(mention: WorkMention) -> list[str]:
    """Clues among records with one title."""
    return [word for author in mention.authors[:4] for word in read_form(author).words if len(word) > 1] or [""]


def title_words(mention: WorkMention) -> list[str]:
    """Clues among records with one author or identifier."""
    words = [word for title in mention.titles for word in read_title(title).words]
    return [*words, str(mention.abstract)] if mention.abstract else words


def candidate_pairs(mentions: Sequence[WorkMention], clues: Clues) -> Iterator[tuple[WorkMention, WorkMention]]:
    """Each record with its nearest neighbours among those that share one of its rarest clues."""
    if len(mentions) <= _SMALL_BLOCK:
        yield from combinations(mentions, 2)
        return
    ordered = sorted(mentions, key=lambda m: (m.title, m.year or 0, m.authors, m.key))
    held = [set(clues(mention)) for mention in ordered]
    counts = Counter(clue for own in held for clue in own)
    holders: dict[str, list[int]] = defaultdict(list)
    for at, own in enumerate(held):
        earlier: set[int] = set()
        for _, clue in sorted([(counts[clue], clue) for clue in own if counts[clue] > 1])[:_RAREST]:
            earlier.update(holders[clue][-_NEIGHBOURS:])
            holders[clue].append(at)
        for other in sorted(earlier):
            yield ordered[other], ordered[at]
