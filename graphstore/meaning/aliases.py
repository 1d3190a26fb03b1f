"""Short names that the works use for a longer phrase: "IoT", or "COVID-19" for "COVID-19 pandemic"."""

from collections.abc import Iterator

import numpy as np

from graphstore.identity.bodies.names import is_acronym
from graphstore.identity.subjects.abbreviations import abbreviates
from graphstore.meaning.corpus import frequencies
from graphstore.meaning.phrases import Candidates
from graphstore.meaning.synonyms import Pair
from graphstore.meaning.words import language
from mappings.model.record import Text
from ontology.text import words

_BESIDE = 0.25  # the least cosine of the two names' sets of works, of which they must share at least two


def _is_abbreviation(short: Text, long: Text) -> bool:
    return (
        is_acronym(short.value)
        and len(words(long.value)) > 1
        and abbreviates(short.value.removesuffix("s"), long.value, 1)
    )


def is_bare_name(short: Text, long: Text) -> bool:
    """Whether the long one only adds what kind of thing it names."""
    rules = language(long.lang)
    ours, theirs = ([word for word in words(text.value) if word not in rules.grammar] for text in (short, long))
    return ours != theirs and ours == [word for word in theirs if word not in rules.kinds]


def aliases(found: Candidates, groups: list[list[int]]) -> Iterator[Pair]:
    """Groups of phrases, by their places. A group's short names stand for one other: the commonest beside them."""
    home, taken = {phrase: at for at, group in enumerate(groups) for phrase in group}, set[int]()
    mentions = (found.uses.anywhere() > 0).astype(np.float32)
    shared, sizes = (mentions.T @ mentions).tocoo(), frequencies(mentions)
    often = np.flatnonzero(shared.data >= np.maximum(_BESIDE * np.sqrt(sizes[shared.row] * sizes[shared.col]), 2))
    often = often[np.argsort(-shared.data[often], kind="stable")]
    for short, long in zip(shared.row[often].tolist(), shared.col[often].tolist(), strict=True):
        if short in home and long in home and home[short] != home[long] and home[short] not in taken:
            labels = found.labels[short], found.labels[long]
            if _is_abbreviation(*labels) or is_bare_name(*labels):
                taken.add(home[short])
                yield Pair(home[short], home[long], is_alias=True)
