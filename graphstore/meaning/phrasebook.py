"""The phrases that were learnt from a catalogue. Each is kept only while some work still has it."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.assignments import Theme
from graphstore.meaning.corpus import Array, Corpus, tally
from graphstore.meaning.encoder import unit
from mappings.model.record import Text

_FORGOTTEN = Text("")
_NEIGHBOURS, _SLACK, _ROWS = 10, 0.1, 1000
_PRIOR_PHRASES, _LEAST_HUBNESS = 10, 0.45  # few phrases show neither a centre nor their neighbours


class PhraseVectors(NamedTuple):
    """By which a query finds its translations and synonyms."""

    centre: Array
    vectors: Array  # the model's, less the centre, and of unit length
    #: Each one's mean cosine to its nearest others. The model finds the words that it hardly knows all alike.
    hubness: Array

    @classmethod
    def of(cls, own: Array) -> "PhraseVectors":
        centre = own.sum(0, dtype=np.float32) / (len(own) + _PRIOR_PHRASES)
        vectors, count = unit(own - centre), min(_NEIGHBOURS + 1, len(own))
        hubness = np.zeros(len(own), np.float32)
        for start in range(0, len(own), _ROWS):
            nearest = np.partition(vectors[start : start + _ROWS] @ vectors.T, -count, 1)[:, -count:]
            hubness[start : start + _ROWS] = (nearest.sum(1) - 1) / _NEIGHBOURS
        return cls(centre, vectors.astype(np.float16), np.maximum(hubness, _LEAST_HUBNESS))

    def closeness(self, own: Array) -> Array:
        """Above 0 for each phrase that is about as near to the model's vector as to its own neighbours, or nearer."""
        return np.asarray(self.vectors @ unit(own - self.centre) - self.hubness + _SLACK)


class Phrasebook(NamedTuple):
    """Themes are labelled from it."""

    labels: list[Text]
    meanings: PhraseVectors | None  # if meaning is on

    def without(self, places: Array) -> "Phrasebook":
        """The other phrases keep their places."""
        kept = ~np.isin(np.arange(len(self.labels)), places)
        labels = [label if keep else _FORGOTTEN for label, keep in zip(self.labels, kept, strict=True)]
        meanings = self.meanings and self.meanings._replace(vectors=self.meanings.vectors * kept[:, None])
        return Phrasebook(labels, meanings)

    def pruned(self, themes: list[Theme]) -> list[Theme]:
        """Each theme with only the labels that are still here. One that is left with none is not published."""
        held = set(self.labels)
        return [one.labelled([text for text in (*one.labels, *one.variants) if text in held]) for one in themes]


def phrases_by_work(corpus: Corpus, numbers: Array) -> list[list[int]]:
    """For each work, the places among the sorted `numbers` of the phrases that it has."""
    found = corpus.appearances(numbers)
    table = tally(corpus.works[corpus.passage[found.first]], found.phrase, (len(corpus.documents), len(numbers)))
    return [table.indices[low:high].tolist() for low, high in pairwise(table.indptr)]


def works_by_phrase(held: Sequence[list[int]], phrases: int) -> Any:
    """A sparse table, from `phrases_by_work`."""
    works = np.repeat(np.arange(len(held), dtype=np.int32), [len(own) for own in held])
    return tally(np.fromiter(chain(*held), np.int32), works, (phrases, len(held))).astype(bool)
