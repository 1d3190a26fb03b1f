"""Phrases and themes that would hold much the same works, of which one is enough."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

from graphstore.meaning.aliases import aliases, is_bare_name
from graphstore.meaning.corpus import Array, frequencies
from graphstore.meaning.phrases import Candidates, weak_labels
from graphstore.meaning.synonyms import Pair, are_told_apart, joined
from graphstore.search.analysis import COMPOUNDING

# The Jaccard index of two themes' works, and the cosine of their labels. Translations share fewer works.
_SYNONYMS, _TRANSLATIONS, _RIVALS = (0.5, 0.9), (0.35, 0.8), (0.55, 0.85)
_WITHIN = 0.4  # the share of the smaller theme's works that the other must have, to confirm a doubtful synonym
# The Jaccard index alone: where one reorders the other, where one holds the other, and for any two.
_REWORDED, _NESTED, _SAME_WORKS = 0.3, 0.7, 0.75
_SURELY_ABOUT = 0.4  # the weak label of a title, a keyword, or three appearances in an abstract


def _overlapping(members: Any, least: float) -> list[tuple[int, int, float]]:
    """Each two columns, both ways, whose Jaccard index is at least so much; and that index."""
    sizes, shared = frequencies(members), (members.T @ members).tocoo()
    indexes = shared.data / (sizes[shared.row] + sizes[shared.col] - shared.data)
    return list(zip(*(column[indexes >= least].tolist() for column in (*shared.coords, indexes)), strict=True))


def subsumed(found: Candidates) -> Array:
    """Of two phrases with much the same works, one within the other, the one that cataloguers and titles use less."""
    stated, needless = frequencies(found.uses.keywords), np.zeros(len(found.labels), bool)
    for short, long, _ in _overlapping((weak_labels(*found.uses) > _SURELY_ABOUT).astype(np.float32), _NESTED):
        if found.lengths[short] < found.lengths[long] and set(found.stems[short]) < set(found.stems[long]):
            if is_bare_name(found.labels[short], found.labels[long]):
                continue
            complete = found.lengths[short] > 1 and found.standalone[short] >= 0.5 * found.standalone[long]
            needless[long if stated[short] > stated[long] or (complete and not stated[long]) else short] = True
    return np.asarray(needless & (stated < 2))


def _differ(found: Candidates, stated: Array, x: int, y: int) -> bool:
    """Cataloguers who use both of two phrases in one language mean two things."""
    are_both_used = found.labels[x].lang == found.labels[y].lang and min(stated[x], stated[y]) > 2
    return are_both_used or are_told_apart(found, x, y)


def _confirmed(found: Candidates, groups: list[list[int]], members: Any, alike: Iterable[Pair]) -> Iterator[Pair]:
    """The groups that have a doubtful pair of synonyms and share their works. Each joins one other at most."""
    sizes, shared, stated = frequencies(members), (members.T @ members).tocsr(), frequencies(found.uses.keywords)
    home, taken = {phrase: at for at, group in enumerate(groups) for phrase in group}, set[int]()
    for a, b in ((home[pair.a], home[pair.b]) for pair in alike if pair.a in home and pair.b in home):
        is_within = a != b and shared[a, b] >= max(_WITHIN * min(sizes[a], sizes[b]), 2)
        if (
            is_within
            and taken.isdisjoint((a, b))
            and not any(_differ(found, stated, *two) for two in product(groups[a], groups[b]))
        ):
            taken.update((a, b))
            yield Pair(a, b)


def merge_overlapping(
    found: Candidates, groups: list[list[int]], members: Any, vectors: Array | None, alike: Iterable[Pair]
) -> tuple[list[list[int]], dict[int, set[int]]]:
    """The groups of phrases that make each theme; and for each such theme its rivals, which make it redundant."""
    synonyms, redundant = [*aliases(found, groups), *_confirmed(found, groups, members, alike)], list[tuple[int, int]]()
    stated, sizes = frequencies(found.uses.keywords), frequencies(members)
    for a, b, share in sorted(_overlapping(members, _REWORDED), key=lambda pair: -pair[2]):
        if a == b or share * (sizes[a] + sizes[b]) / (1 + share) < 1.5:  # one shared work may be chance
            continue
        x, y = groups[a][0], groups[b][0]
        one, other, ours, theirs = found.labels[x], found.labels[y], set(found.stems[x]), set(found.stems[y])
        cosine = 0.0 if vectors is None else float(vectors[x].astype(np.float32) @ vectors[y].astype(np.float32))
        least, close = _SYNONYMS if one.lang == other.lang else _TRANSLATIONS
        is_nested = ours < theirs or theirs < ours
        is_even = found.lengths[x] == found.lengths[y] or one.lang in COMPOUNDING or other.lang in COMPOUNDING
        is_alike = share >= least and cosine >= close and (is_even or one.lang == other.lang)
        # "Levels of anxiety" are "anxiety levels"; but "body fat" is no "fat body".
        is_reworded = ours == theirs and one.value.count(" ") != other.value.count(" ")
        if is_reworded or (is_alike and not is_nested and not _differ(found, stated, x, y)):
            synonyms.append(Pair(a, b, one.lang == other.lang))
        # A phrase gives way to one that it extends sooner than the other way round.
        if share >= _SAME_WORKS or (
            share >= _RIVALS[0] and (ours > theirs or (cosine >= _RIVALS[1] and not is_nested))
        ):
            redundant.append((a, b))
    merged = joined(found, groups, synonyms, vectors)
    places, rivals = {parts[0]: at for at, parts in enumerate(merged)}, defaultdict[int, set[int]](set)
    for a, b in redundant:
        if a in places and b in places:
            rivals[places[a]].add(places[b])
    return merged, rivals
