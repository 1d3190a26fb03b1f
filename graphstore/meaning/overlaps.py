"""Phrases and themes that would hold much the same works, of which one is enough."""

from collections import defaultdict
from typing import Any

import numpy as np

from graphstore.identity.subjects.abbreviations import abbreviates
from graphstore.meaning.corpus import Array, frequencies
from graphstore.meaning.phrases import Candidates, weak_labels
from graphstore.meaning.synonyms import Pair, are_even, are_told_apart, joined
from mappings.model.record import Text
from ontology.text import key

# The Jaccard index of two themes' works, and the cosine of their labels. Translations share fewer works.
_SYNONYMS, _TRANSLATIONS, _RIVALS = (0.5, 0.9), (0.35, 0.8), (0.55, 0.85)
# The Jaccard index alone: where one abbreviates or reorders the other, where one holds the other, and for any two.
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
            complete = found.lengths[short] > 1 and found.standalone[short] >= 0.5 * found.standalone[long]
            needless[long if stated[short] > stated[long] or (complete and not stated[long]) else short] = True
    return np.asarray(needless & (stated < 2))


def _is_short_for(short: Text, long: Text) -> bool:
    letters = short.value.removesuffix("s")
    return " " not in letters and letters[-2:].isupper() and abbreviates(letters, long.value, 1)


def merge_overlapping(
    found: Candidates, groups: list[list[int]], members: Any, vectors: Array | None
) -> tuple[list[list[int]], dict[int, set[int]]]:
    """The groups of phrases that make each theme; and for each such theme its rivals, which make it redundant."""
    synonyms, redundant = list[Pair](), list[tuple[int, int]]()
    stated, sizes = frequencies(found.uses.keywords), frequencies(members)
    for a, b, share in sorted(_overlapping(members, _REWORDED), key=lambda pair: -pair[2]):
        if a == b or share * (sizes[a] + sizes[b]) / (1 + share) < 1.5:  # one shared work may be chance
            continue
        x, y = groups[a][0], groups[b][0]
        one, other, ours, theirs = found.labels[x], found.labels[y], set(found.stems[x]), set(found.stems[y])
        cosine = 0.0 if vectors is None else float(vectors[x].astype(np.float32) @ vectors[y].astype(np.float32))
        least, alike = _SYNONYMS if one.lang == other.lang else _TRANSLATIONS
        # "Deep learning models" says more than "deep learning". And cataloguers who use both mean two things.
        is_nested = ours < theirs or theirs < ours
        if one.lang == other.lang:
            is_distinct = min(stated[x], stated[y]) > 2 or are_told_apart(key(one.value), key(other.value))
        else:
            is_distinct = not are_even(found, x, y)
        is_distinct |= is_nested
        # "Levels of anxiety" are "anxiety levels"; but "body fat" is no "fat body".
        is_reworded = ours == theirs and one.value.count(" ") != other.value.count(" ")
        if _is_short_for(one, other) or is_reworded or (share >= least and cosine >= alike and not is_distinct):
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
