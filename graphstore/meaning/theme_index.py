"""What shows each theme in a work: its phrases and subjects, and the vectors and words of the works that name it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.corpus import Array, Corpus, find, frequencies, tally
from graphstore.meaning.encoder import unit
from graphstore.meaning.phrasebook import PhraseVectors
from graphstore.meaning.phrases import Candidates, weak_labels
from graphstore.meaning.space import Model
from graphstore.meaning.tfidf import centroids

_CENTROID_STEMS = 30  # further stems add only noise and memory
_TRUSTED = 0.15  # the share of the works with its stems that must have the phrase itself, for full trust


class TrainingData(NamedTuple):
    corpus: Corpus
    found: Candidates
    keyphraseness: Array  # of each phrase
    published: Array  # whether each is a phrase of an earlier theme
    tfidf: Any  # of each work
    works: Array | None  # their vectors; this and the rest need the model
    own: Array | None  # the model's own vector for each phrase
    projected: Array | None  # and its vector among the works
    meanings: PhraseVectors | None
    model: Model | None


class ThemeIndex(NamedTuple):
    phrases: Array  # their numbers, sorted
    theme_of: Array  # for each phrase
    stems: Array  # for each phrase
    subjects: dict[str, int]
    vectors: dict[str, Array]  # by feature, for each theme a vector whose product with a work's gives that feature
    sizes: Array  # how many works name each
    centroids: Any  # of those works' TF-IDF vectors
    trust: Array  # up to 1: "socialization" has the stem of "social", and few works with that stem are about it
    keyphraseness: Array
    ambiguous: Array  # the themes whose word has another sense
    senses: Array  # for each of those, a vector whose product with a work's is negative if it means the other
    broader: list[int | None]


def index_themes(
    data: TrainingData, groups: list[list[int]], others: Any = None, broader: Sequence[int | None] = ()
) -> ThemeIndex:
    """`groups` are the phrases of each theme, and `others` its works that use its word in another sense."""
    corpus, found, works = data.corpus, data.found, data.works
    about = weak_labels(*found.uses)
    pairs = sorted((phrase, theme) for theme, group in enumerate(groups) for phrase in group)
    phrases, themes = np.array(pairs, int).reshape(-1, 2).T
    gather = tally(phrases, themes, (len(found.numbers), len(groups)))
    named = about @ gather
    named.data = np.minimum(named.data, 1)
    named = named if others is None else named - named.multiply(others)
    sizes, vectors, ambiguous, senses = named.sum(0), {}, np.zeros(0, int), np.zeros(0)
    if works is not None:
        shares, centres = gather.multiply(about.sum(0)[:, None] + 0.1), named.T @ works / (sizes[:, None] + 1)
        if others is not None:
            ambiguous = np.flatnonzero(frequencies(others))
            senses = unit(centres[ambiguous]) - unit((others.T @ works)[ambiguous])
        mean_phrase = shares.T @ data.projected / shares.sum(0)[:, None]
        vectors = {"phrase_similarity": mean_phrase.astype(np.float32), "works_similarity": centres.astype(np.float32)}
    stems, (known, counts) = found.stems[phrases], corpus.stem_counts
    at, columns = find(known, stems.ravel())
    with_stem, trust = np.ones(stems.size), np.zeros(len(groups), np.float32)
    with_stem[at] = np.maximum(frequencies(counts)[columns], 1)
    exact = frequencies(found.uses.anywhere())[phrases] / with_stem.reshape(stems.shape).min(1)
    np.maximum.at(trust, themes, np.minimum(exact / _TRUSTED, 1).astype(np.float32))
    return ThemeIndex(
        found.numbers[phrases],
        themes,
        stems,
        {id: theme for theme, group in reversed(list(enumerate(groups))) for at in group for id in found.subjects[at]},
        vectors,
        sizes,
        centroids(named, data.tfidf, _CENTROID_STEMS),
        trust,
        np.array([data.keyphraseness[group].max() for group in groups]),
        ambiguous,
        senses.astype(np.float32),
        list(broader) or [None] * len(groups),
    )
