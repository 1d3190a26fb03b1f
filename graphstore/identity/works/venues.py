"""Whether two records appeared in the same journal, conference or series."""

import re
from enum import IntEnum
from functools import lru_cache
from itertools import product

from graphstore.identity.works.titles import title_key
from graphstore.identity.works.vocabulary import vocabulary

_PARTING = re.compile(r"[:=/(\[;,]| - |(?<=\w{5})\. ?(?=[A-Z]\w{3})")
_NUMBERING = re.compile(r"(?i)\W+(?:vol|volume|suppl|pp)\.? ?\d.*")


class Venues(IntEnum):
    DIFFERENT = 0
    UNKNOWN = 1
    ALIKE = 2  # one is part of the other, as a conference's name may be of its journal's
    SAME = 3  # word for word, perhaps abbreviated: "j clin oncol", or "vldb" for "very large data bases"


def venue_key(venue: str) -> str:
    """Its folded words, with a bar before a subtitle, a place or a name in another language."""
    return " | ".join(filter(None, map(title_key, _PARTING.split(_NUMBERING.sub("", venue[:200])))))


def _words(key: str) -> list[str]:
    stop = vocabulary().stop
    return [word for word in key.split() if word not in stop and word != "|" and not word.isdigit()]


@lru_cache(maxsize=1 << 12)
def compare_venues(a: str, b: str) -> Venues:
    x, y = _words(a), _words(b)
    if not x or not y:
        return Venues.UNKNOWN
    if _one_name(a, b):
        return Venues.SAME
    short, full = sorted((x, y), key=len)
    rest = iter(full)
    within = all(any(other.startswith(word) or word.startswith(other) for other in rest) for word in short)
    return Venues.ALIKE if within else Venues.DIFFERENT


@lru_cache(maxsize=1 << 12)
def other_venues(a: str, b: str) -> bool:
    """Whether two names are known to be of two venues. "Stroke" is part of "Journal of Stroke", and is not it."""
    x, y = sorted((_words(a), _words(b)), key=len)
    # One journal's name is romanised in several ways, and translated too.
    if not x or not vocabulary().romanised.isdisjoint(x + y) or _one_name(a, b):
        return False
    for (i, one), (j, other) in product(enumerate(a.split(" | ")), enumerate(b.split(" | "))):
        if _one_name(one, other) and (len(_words(one)) > 1 or not (i and j)):
            return False
    # A subtitle or an acronym may be added with no punctuation. One more word makes a sister journal.
    subtitled = y[: len(x)] == x and len(x) > 1 and len(y) > len(x) + 2
    return not (subtitled or (len(x) > 4 and y[-len(x) :] == x))


def names_meeting(venue: str) -> bool:
    return not vocabulary().meetings.isdisjoint(venue.split())


def _one_name(a: str, b: str) -> bool:
    x, y = _words(a), _words(b)
    if len(x) == len(y) and all(p.startswith(q) or q.startswith(p) for p, q in zip(x, y, strict=True)):
        return bool(x)
    return _abbreviates(x, y) or _abbreviates(y, x)


def _abbreviates(short: list[str], full: list[str]) -> bool:
    """Whether `short` has each word's initial and some more of its letters, in order, as "dtsch arztebl" does."""
    while short and full and short[0] == full[0]:
        short, full = short[1:], full[1:]
    letters, reached = "".join(short), {0}
    for word in full:
        reached = {at + 1 for at in reached if letters[at : at + 1] == word[0]}
        for letter in word[1:]:
            reached |= {at + 1 for at in reached if letters[at : at + 1] == letter}
    return len(letters) in reached
