"""Themes that would hold much the same works. If their names are alike they are one; else one of them is enough."""

from collections import defaultdict
from typing import Any

import numpy as np

from graphstore.identity.subjects.abbreviations import abbreviates
from graphstore.meaning.corpus import Array
from graphstore.meaning.phrases import Candidates, holders
from mappings.model.record import Text

# The share of their works that two must have in common, and how alike the model must find their names.
_SYNONYMS, _TRANSLATIONS, _SHADOWS = (0.5, 0.9), (0.35, 0.8), (0.55, 0.85)
_SAME_WORDS = 0.3  # the share, where one abbreviates the other, or has its words in another order
_SAME_WORKS = 0.75  # the share at which one shadows the other, whatever their names


def _is_short_for(short: Text, long: Text) -> bool:
    letters = short.value.removesuffix("s")
    return " " not in letters and letters[-2:].isupper() and abbreviates(letters, long.value, 1)


class Overlaps:
    def __init__(
        self, found: Candidates, groups: list[list[int]], roots: Array, passing: Any, vectors: Array | None
    ) -> None:
        """`groups` are the phrases of each theme, the best first, and `vectors` the model's own for every phrase."""
        self.passing = passing
        self._twins: dict[int, list[int]] = defaultdict(list)
        self._shadows: list[tuple[int, int]] = []
        sizes, shared, stated = holders(passing), (passing.T @ passing).tocoo(), holders(found.uses.keywords)
        shares = shared.data / (sizes[shared.row] + sizes[shared.col] - shared.data)
        close = (shared.row < shared.col) & (shares >= _SAME_WORDS) & (shared.data > 1)
        for a, b, share in zip(*(column[close].tolist() for column in (shared.row, shared.col, shares)), strict=True):
            x, y = groups[a][0], groups[b][0]
            one, other = found.labels[x], found.labels[y]
            cosine = 0.0 if vectors is None else float(vectors[x].astype(np.float32) @ vectors[y].astype(np.float32))
            least, alike = _SYNONYMS if one.lang == other.lang else _TRANSLATIONS
            ours, theirs = set(roots[x].tolist()), set(roots[y].tolist())
            # "Deep learning models" says more than "deep learning". And cataloguers who use both mean two things.
            is_nested = ours < theirs or theirs < ours
            is_distinct = is_nested or (one.lang == other.lang and min(stated[x], stated[y]) > 2)
            is_short = _is_short_for(one, other) or _is_short_for(other, one)
            # "Levels of anxiety" are "anxiety levels"; but "body fat" is no "fat body".
            is_reworded = ours == theirs and one.value.count(" ") != other.value.count(" ")
            if is_short or is_reworded or (share >= least and cosine >= alike and not is_distinct):
                self._twins[b].append(a)
            # A phrase gives way to one that it extends sooner than the other way round.
            for needless, taken, extends in ((a, b, ours > theirs), (b, a, theirs > ours)):
                is_near = extends or (cosine >= _SHADOWS[1] and not is_nested)
                if share >= _SAME_WORKS or (share >= _SHADOWS[0] and is_near):
                    self._shadows.append((needless, taken))

    def joined(self) -> list[list[int]]:
        """Each group in turn leads a theme, or joins the first leader that is its twin."""
        leaders: dict[int, list[int]] = {}
        for at in range(self.passing.shape[1]):
            leader = min((twin for twin in self._twins[at] if twin in leaders), default=at)
            leaders.setdefault(leader, []).append(at)
        return list(leaders.values())

    def shadows(self, joined: list[list[int]]) -> dict[int, set[int]]:
        """For each of the joined themes, those that make it needless."""
        places, found = {parts[0]: at for at, parts in enumerate(joined)}, defaultdict[int, set[int]](set)
        for a, b in self._shadows:
            if a in places and b in places:
                found[places[a]].add(places[b])
        return found
