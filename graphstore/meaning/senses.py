"""Words of two meanings: the conductor of an orchestra is no conductor of ions."""

from typing import Any

import numpy as np

from graphstore.meaning.corpus import Array, tally_pairs

_FEWEST, _MOST = 3, 400  # works of each sense; and works of a theme, past which it is too broad to have only two
_ALIKE = 0.1  # how alike the works of each sense must be
_APART = 0.33  # and how much less than that, at most, those of the two


def _inner(cosines: Array) -> float:
    return float(cosines.sum() - cosines.trace()) / (len(cosines) * (len(cosines) - 1))


def _other_sense(vectors: Array, word: Array) -> Array:
    """Whether each work is of a second sense. The first is that which the word has by itself."""
    centred = vectors - vectors.mean(0)
    side = np.linalg.eigh(centred @ centred.T)[1][:, -1] > 0
    if min(side.sum(), (~side).sum()) >= _FEWEST:
        ours, theirs = sorted((side, ~side), key=lambda half: -float((vectors[half] @ word).mean()))
        alike = [_inner(vectors[half] @ vectors[half].T) for half in (ours, theirs)]
        between = float(vectors[ours].mean(0) @ vectors[theirs].mean(0))
        if min(alike) >= _ALIKE and between < _APART * (alike[0] * alike[1]) ** 0.5:
            return np.asarray(theirs)
    return np.zeros(len(vectors), bool)


def other_senses(members: Any, lone: Array, works: Array, words: Array) -> Any:
    """For each work and theme, whether the work means something else by it. `lone` are the themes of one word."""
    members, pairs = members.tocsc(), list[tuple[int, int]]()
    for theme in np.flatnonzero(lone).tolist():
        held = members.indices[members.indptr[theme] : members.indptr[theme + 1]]
        if 2 * _FEWEST <= len(held) <= _MOST:
            pairs += ((work, theme) for work in held[_other_sense(works[held], words[theme])].tolist())
    return tally_pairs(pairs, members.shape)
