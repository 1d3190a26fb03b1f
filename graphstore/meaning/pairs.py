"""The features by which two phrases may be translations or synonyms."""

from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from graphstore.meaning.corpus import Array, frequencies
from graphstore.meaning.encoder import similar_pairs, unit
from graphstore.meaning.phrases import weak_labels
from graphstore.meaning.theme_index import TrainingData
from graphstore.meaning.words import keyword_language, language
from mappings.model.record import Text
from ontology.text import key

_POSSIBLE = 0.65  # the least cosine of a pair
#: In finding a phrase's nearest in a language: the weight of their works' cosine, and how far a pair may lie behind it.
_WORKS_WEIGHT, _FAR_BEHIND = 0.3, 0.1
_SPELT_ALIKE, _FULL_AGREEMENT = 0.7, 0.4  # below the first, and past the second, a value says nothing more
_ROWS = 20_000


class Pairs(NamedTuple):
    a: Array
    b: Array
    is_foreign: Array
    features: dict[str, Array]


def is_loan(label: Text) -> bool:
    return label.lang != "en" == keyword_language(label.value, label.lang, "")


def _products(left: Array, a: Array, right: Array, b: Array) -> Array:
    parts = (np.einsum("ij,ij->i", left[a[n : n + _ROWS]], right[b[n : n + _ROWS]]) for n in range(0, len(a), _ROWS))
    return np.concatenate([np.zeros(0), *parts])


def _shared(uses: Any, a: Array, b: Array) -> Array:
    """The cosine of two phrases' sets of works, smoothed so that one shared work says little."""
    held = (uses > 0).astype(np.float32).tocsc()
    sizes = frequencies(held) + 1
    return np.asarray(held[:, a].multiply(held[:, b]).sum(0) / np.sqrt(sizes[a] * sizes[b]))


def _spelling(one: str, other: str) -> dict[str, float]:
    """Of folded phrases. The model is blind to numbers, to order, and to what follows a word, as in "musicology"."""
    ours, theirs = one.split(), other.split()
    spelt = Indel.normalized_similarity(" ".join(sorted(ours)), " ".join(sorted(theirs)))
    return {
        "cognate": max(spelt - _SPELT_ALIKE, 0),
        "extended": one != other and (one.startswith(other) or other.startswith(one)),
        "nested": set(ours) < set(theirs) or set(theirs) < set(ours),
        "length_ratio": abs(np.log((len(one) + 2) / (len(other) + 2))),
        "multiword": min(len(ours), len(theirs)) > 1,
    }


def similar_phrases(data: TrainingData) -> Pairs:
    """Those of which each is about the nearest to the other in its language."""
    assert data.model and data.meanings and data.own is not None and data.projected is not None
    found, about = data.found, weak_labels(*data.found.uses)
    works, (_, codes) = unit(about.T @ data.works), np.unique([one.lang for one in found.labels], return_inverse=True)
    cosines, *ends = np.array(similar_pairs(data.own, _POSSIBLE)).reshape(-1, 3).T
    a, b = np.array(ends, int)
    agreement, nearest = _products(works, a, works, b), np.zeros((len(codes), codes.max(initial=0) + 1))
    nearness = cosines + _WORKS_WEIGHT * agreement
    np.maximum.at(nearest, (np.r_[a, b], codes[np.r_[b, a]]), np.tile(nearness, 2))
    # A phrase is no rival if it has a much better partner of its own, or is only borrowed, as "deep learning" is.
    is_native = ~np.array(list(map(is_loan, found.labels)), bool)
    rivals = np.zeros_like(nearest)
    for x, y in ((a, b), (b, a)):
        is_rival = is_native[y] & (nearness > nearest[y, codes[x]] - _FAR_BEHIND / 2)
        np.maximum.at(rivals, (x, codes[y]), nearness * is_rival)
    behind = np.maximum(np.maximum(rivals[a, codes[b]], rivals[b, codes[a]]) - nearness, 0)
    is_kept = np.minimum(nearest[a, codes[b]], nearest[b, codes[a]]) - nearness < _FAR_BEHIND
    is_kept &= behind < _FAR_BEHIND
    a, b, cosines, agreement, behind = (one[is_kept] for one in (a, b, cosines, agreement, behind))

    parts = [
        [word.capitalize() for word in label.value.replace("-", " ").split() if key(word) not in grammar]
        or [label.value]
        for label in found.labels
        for grammar in [language(label.lang).grammar]
    ]
    words = sorted({word for at in np.union1d(a, b) for word in parts[at]})
    vectors = dict(zip(words, data.model.embed(words).astype(np.float32), strict=True))

    def weakest_word(x: int, y: int) -> float:
        table = np.array([vectors[word] for word in parts[x]]) @ np.array([vectors[word] for word in parts[y]]).T
        return float(min(table.max(0).min(), table.max(1).min()))

    def fit(phrases: Array, to: Array) -> Array:
        return _products(projected, phrases, works, to)

    folded, sizes = [key(" ".join(own)) for own in parts], frequencies(about)
    spelt = [_spelling(folded[x], folded[y]) for x, y in zip(a, b, strict=True)]
    centred, hubness, projected = data.meanings.vectors.astype(np.float32), data.meanings.hubness, data.projected
    features = {name: np.array([one[name] for one in spelt], float) for name in _spelling("", "")} | {
        "intercept": np.ones(len(a)),
        "cosine": cosines,
        "near_identity": -np.log(1.01 - cosines),
        "above_neighbours": _products(centred, a, centred, b) - (hubness[a] + hubness[b]) / 2,
        "weakest_word": np.array(list(map(weakest_word, a, b))),  # the cosine of the word that has the worst partner
        "behind_nearest": behind,
        "agreement": np.minimum(agreement, _FULL_AGREEMENT),  # the cosine of their works
        "share_works": _shared(about, a, b),
        # How much nearer each is to the other's works than to its own.
        "exchange": fit(a, b) + fit(b, a) - fit(a, a) - fit(b, b),
        "fewest_works": np.log1p(np.minimum(sizes[a], sizes[b])),
        "zipf": np.minimum(found.zipf[a], found.zipf[b]),
    }
    return Pairs(a, b, (codes[a] != codes[b]) | (is_native[a] != is_native[b]), features)
