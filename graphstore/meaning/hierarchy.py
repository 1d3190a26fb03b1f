"""Broader themes: "Intimate partner violence" lies under "Violence"."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from graphstore.meaning.assignments import Theme
from graphstore.meaning.corpus import frequencies
from graphstore.meaning.words import TOKEN, Role, language
from mappings.model.record import Text
from ontology.text import fold

#: The languages whose noun phrases begin with their head. In the others it comes last, or before a preposition.
_HEAD_FIRST = frozenset({"es", "pt", "fr", "it", "ca", "gl", "ro", "id", "ms", "vi", "ar", "fa", "he"})
#: The share of a theme's works that must be in the broader one of their own accord; and where that is not its head.
_WITHIN, _WITHIN_CORE = 0.3, 0.6


def _tokens(label: Text) -> list[str]:
    return [token for token in TOKEN.findall(label.value) if token != "-"]


def _words(label: Text) -> list[str]:
    """Each without the ending of a plural, and "" for a word of grammar. By stems an archive is an archivist."""
    read, tokens = language(label.lang).read, _tokens(label)
    return [fold(token).removesuffix("s").removesuffix("e") * (read(token)[0] >= Role.FILLER) for token in tokens]


def _heads(label: Text) -> Iterator[list[str]]:
    """The shorter phrases that keep its head, the longest first."""
    words = _words(label)
    if label.lang in _HEAD_FIRST:
        yield from (words[:end] for end in range(len(words) - 1, 0, -1))
    else:
        end = words.index("") if "" in words else len(words)
        yield from (words[start:end] for start in range(end == len(words), end))


def _core(label: Text) -> list[str]:
    """The phrase without the words at its ends that say little: "Python" of "Python language"."""
    read = language(label.lang).read
    telling = [at for at, token in enumerate(_tokens(label)) if read(token)[0] == Role.CONTENT]
    return _words(label)[telling[0] : telling[-1] + 1] if telling else []


def broader_themes(themes: Sequence[Theme], members: Any) -> list[int | None]:
    """The place of each theme's broader theme. `members` is a table of works by themes."""
    named = {(label.lang, *_words(label)): at for at, one in enumerate(themes) if one.specific for label in one.labels}
    held = (members > 0).astype(np.float32)
    sizes, shared, found = frequencies(held), (held.T @ held).tocsr(), []
    for at, theme in enumerate(themes):
        shorter = [(_WITHIN, (label.lang, *head)) for label in theme.labels for head in _heads(label)]
        shorter += [(_WITHIN_CORE, (label.lang, *_core(label))) for label in theme.labels]
        ups = ((named.get(phrase, at), least * sizes[at]) for least, phrase in shorter)
        # A broader theme is a larger one, so there are no cycles.
        found.append(next((up for up, least in ups if sizes[up] > sizes[at] and shared[at, up] >= least), None))
    return found
