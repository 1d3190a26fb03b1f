"""The phrases that were learnt from a catalogue. Each is kept only while some work still has it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphstore.meaning.assignments import Theme
from graphstore.meaning.corpus import Array, Corpus, tally
from mappings.model.record import Text

_FORGOTTEN = Text("")


class Phrasebook(NamedTuple):
    """Themes are labelled from it, and a query finds its translations in it."""

    labels: list[Text]
    vectors: Array | None  # the model's, if meaning is on

    def without(self, places: Array) -> "Phrasebook":
        """The other phrases keep their places."""
        kept = ~np.isin(np.arange(len(self.labels)), places)
        labels = [label if keep else _FORGOTTEN for label, keep in zip(self.labels, kept, strict=True)]
        return Phrasebook(labels, None if self.vectors is None else self.vectors * kept[:, None])

    def pruned(self, themes: list[Theme]) -> list[Theme]:
        """Each theme with only the labels that are still here. One that is left with none is not published."""
        held = set(self.labels)
        return [one.labelled([text for text in (*one.labels, *one.variants) if text in held]) for one in themes]


def phrases_by_work(corpus: Corpus, numbers: Array) -> list[list[int]]:
    """For each work, the places among the sorted `numbers` of the phrases that it has."""
    found = corpus.appearances(numbers)
    table = tally(corpus.works[corpus.passage[found.first]], found.phrase, (len(corpus.documents), len(numbers)))
    return [table.indices[low:high].tolist() for low, high in pairwise(table.indptr)]
