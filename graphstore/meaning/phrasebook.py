"""The phrases that were learnt from a catalogue. Each is kept only while some work still has it."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.assignments import Theme
from graphstore.meaning.corpus import ABSTRACT, Array, Corpus, highest, tally
from graphstore.meaning.encoder import unit
from graphstore.meaning.words import TITLE_WEIGHT
from mappings.model.record import Text

_FORGOTTEN = Text("")
_NEIGHBOURS, _SLACK, _ROWS = 10, 0.1, 1000
_MOST_PHRASES, _SHARPNESS = 30, 4  # that stand for a query; and the power of a cosine, as only the nearest translate it
_HALF_WEIGHT, _MOST_USES = 2, 8  # uses of a phrase in one work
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
    """For each work, the places among the sorted `numbers` of its phrases, each as often as it counts there."""
    found = corpus.appearances(numbers)
    passages = corpus.passage[found.first]
    weights = np.where(corpus.zones[passages] == ABSTRACT, 1, TITLE_WEIGHT)
    table = tally(corpus.works[passages], found.phrase, (len(corpus.documents), len(numbers)), weights)
    counts = np.minimum(table.data, _MOST_USES).astype(int)
    return [table.indices[low:high].repeat(counts[low:high]).tolist() for low, high in pairwise(table.indptr)]


def works_by_phrase(held: Sequence[list[int]], phrases: int) -> Any:
    """A sparse table of counts, from `phrases_by_work`."""
    works = np.repeat(np.arange(len(held), dtype=np.int32), [len(own) for own in held])
    return tally(np.fromiter(chain(*held), np.int32), works, (phrases, len(held))).astype(np.uint8)


def match_phrases(meanings: PhraseVectors, uses: Any, own: Array) -> dict[str, Array]:
    """How far each work has a phrase that translates or rewords a query, whose vector from the model is `own`.

    `uses` is from `works_by_phrase`.
    """
    cosines = meanings.vectors @ unit(own - meanings.centre)
    closeness = cosines - meanings.hubness + _SLACK  # above 0 if it is about as near to the query as to its neighbours
    closest, dwelt = np.zeros((2, uses.shape[1]), np.float32)
    for at in highest(closeness, _MOST_PHRASES, 0)[::-1]:
        works, counts = (part[uses.indptr[at] : uses.indptr[at + 1]] for part in (uses.indices, uses.data))
        closest[works] = closeness[at]
        dwelt[works] = np.maximum(dwelt[works], cosines[at] ** _SHARPNESS * counts / (counts + _HALF_WEIGHT))
    return {"phrase": closest, "phrase_dwelt_on": dwelt}
