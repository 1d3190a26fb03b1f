"""Whether two records name the same authors, and the same venue."""

from enum import IntEnum
from functools import lru_cache

from rapidfuzz import fuzz

from graphstore.identity.works.vocabulary import vocabulary
from ontology.names import compare
from ontology.names.form import read_form


class Authors(IntEnum):
    DIFFERENT = 0
    UNKNOWN = 1  # a record names nobody
    SOME = 2
    MOST = 3  # all of the shorter list, or two thirds of a long one
    SAME = 4


def compare_authors(a: tuple[str, ...], b: tuple[str, ...]) -> Authors:
    if not a or not b:
        return Authors.UNKNOWN
    if a == b:
        return Authors.SAME
    if (len(a), a) > (len(b), b):
        a, b = b, a
    left = [name for name in b if name not in a]
    missed = 0
    for name in a:
        if name not in b:
            twin = next((other for other in left if _one_author(name, other)), None)
            if twin is None:
                missed += 1
            else:
                left.remove(twin)
    if not missed and not left:
        return Authors.SAME
    if 3 * missed <= len(a):
        return Authors.MOST
    return Authors.SOME if missed < len(a) else Authors.DIFFERENT


def _one_author(a: str, b: str) -> bool:
    """Beside a matching title, a name may be misspelt or have its words in any order."""
    x, y = read_form(a), read_form(b)
    if x.words[0][0] == y.words[0][0] or not set(x.words).isdisjoint(y.words):
        if compare(a, b) or sorted(x.words) == sorted(y.words):
            return True
        return x.words[0] == y.words[0] and x.generation == y.generation and fuzz.ratio(x.letters, y.letters) >= 92
    return bool(x.words[-1][0] == y.words[-1][0] and compare(a, b))


@lru_cache(maxsize=1 << 12)
def same_venue(a: str, b: str) -> bool:
    """Whether one venue can be the other, shortened: "j clin oncol", or "vldb" for "very large data bases"."""
    stop = vocabulary().stop
    x, y = ([word for word in venue.split() if word not in stop and not word.isdigit()] for venue in (a, b))
    return bool(x and y) and (_shortens(x, y) or _shortens(y, x))


def _shortens(short: list[str], full: list[str]) -> bool:
    if len(short) == 1 and len(short[0]) > 2 and short[0] in "".join(word[0] for word in full):
        return True
    rest = iter(full)
    return all(any(other.startswith(word) for other in rest) for word in short)
