"""Single words that make poor themes: those with two senses, as "conductor" has, and vague ones such as "control"."""

from typing import Any

import numpy as np

from graphstore.meaning.corpus import Array, frequencies, tally_pairs

_FEWEST, _MOST = 3, 400  # works of each sense; and works of a theme, past which it is too broad to have only two
_COHERENT = 0.1  # the mean cosine within each sense, below which it is only scatter
#: The cosine between the two senses is at most this share of that within them; or the second, if the word's own vector
#: is twice as near to the first sense.
_APART, _APART_IF_CLEAR = 0.3, 0.4
_VAGUE_BELOW, _VAGUE_PENALTY = 0.68, 7  # the share of the median theme's coherence, and the log-odds lost per unit
_SMALLEST, _ENOUGH_THEMES, _PRIOR_PAIRS = 6, 20, 20  # fewer works, themes or pairs give no reliable coherence
_DOMINANT = 0.07  # vectors are centred on the catalogue, so a theme with this share of it shows no coherence


def _coherence(vectors: Array) -> float:
    return float((vectors.sum(0) ** 2).sum() - (vectors**2).sum()) / (len(vectors) * (len(vectors) - 1))


def _other_sense(vectors: Array, word: Array) -> Array:
    """Whether each work is of a second sense. The first is the one nearer to the word's own vector."""
    centred = vectors - vectors.mean(0)
    side = np.linalg.eigh(centred @ centred.T)[1][:, -1] > 0
    if min(side.sum(), (~side).sum()) >= _FEWEST:
        ours, theirs = sorted((side, ~side), key=lambda half: -float((vectors[half] @ word).mean()))
        within = _coherence(vectors[ours]), _coherence(vectors[theirs])
        between = float(vectors[ours].mean(0) @ vectors[theirs].mean(0))
        apart = _APART_IF_CLEAR if (vectors[ours] @ word).mean() > 2 * (vectors[theirs] @ word).mean() else _APART
        if min(within) >= _COHERENT and between < apart * (within[0] * within[1]) ** 0.5:
            return np.asarray(theirs)
    return np.zeros(len(vectors), bool)


def other_senses(members: Any, is_word: Array, works: Array, words: Array) -> Any:
    """For each work and theme of one word, whether the work means something else by it."""
    members, pairs = members.tocsc(), list[tuple[int, int]]()
    for theme in np.flatnonzero(is_word).tolist():
        held = members.indices[members.indptr[theme] : members.indptr[theme + 1]]
        if 2 * _FEWEST <= len(held) <= _MOST:
            pairs += ((work, theme) for work in held[_other_sense(works[held], words[theme])].tolist())
    return tally_pairs(pairs, members.shape)


def vagueness(members: Any, works: Array) -> Array:
    """What to take from the keyphraseness of each theme whose works are less alike than other themes' are."""
    sizes, held = frequencies(members), (members > 0).astype(np.float32)
    pairs, is_measured = sizes * (sizes - 1), sizes >= _SMALLEST
    cosines = ((held.T @ works) ** 2).sum(1) - held.T @ (works.astype(np.float32) ** 2).sum(1)
    median = np.median((cosines / np.maximum(pairs, 1))[is_measured]) if is_measured.sum() >= _ENOUGH_THEMES else 0
    if median <= 0:
        return np.zeros(len(sizes))
    share = (cosines / median + _PRIOR_PAIRS) / (pairs + _PRIOR_PAIRS)
    return np.asarray(_VAGUE_PENALTY * np.maximum(_VAGUE_BELOW - share, 0) * (sizes < _DOMINANT * members.shape[0]))
