"""One vector space for works and phrases.

A text's vector has two halves. One is the model's vector for its title. The other is the mean of the model's input
vectors over all its text, weighted by IDF, which needs no inference.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.corpus import Array, plain_case
from graphstore.meaning.documents import Document
from graphstore.meaning.encoder import Encoder, unit
from ontology.vocabularies import fields

#: Gives the model's vector for each text.
Embed = Callable[[Sequence[str]], Array]

WIDTH = 320
_PRIOR_WORKS = 30  # the mean of few works is smoothed toward that of phrases in general, as if they were so many works
_WHITENING, _RIDGE = 0.35, 0.5  # the power of the variances (0.5 would whiten fully), and what is added to them
_EXAMPLE_WEIGHT = 0.3  # the fields' examples give a small catalogue the directions that its own works lack


class Space(NamedTuple):
    idf: Array  # of each word piece
    whitening: Array  # of the second halves
    phrase_centre: Array
    languages: list[str]
    centres: Array  # of all works, then of those in each language, so that language does not count as similarity
    basis: Array  # the principal components

    def halves(self, encoder: Encoder, vectors: Array, counts: Any) -> Array:
        return np.hstack([vectors.astype(np.float32), mean_piece(encoder, counts, self.idf)])

    def centred(self, halves: Array, centres: Array) -> Array:
        first, second = np.hsplit(halves - centres, 2)
        blank = ~np.hsplit(halves, 2)[1].any(1, keepdims=True)  # a work with no text is like no other
        return np.asarray(np.hstack([unit(first), unit(second @ self.whitening)]) * np.float32(0.5**0.5) * ~blank)

    def centres_of(self, languages: Sequence[str]) -> Array:
        return self.centres[[self.languages.index(code) + 1 if code in self.languages else 0 for code in languages]]

    def works(self, halves: Array, languages: Sequence[str]) -> Array:
        return unit(self.centred(halves, self.centres_of(languages)) @ self.basis)

    def phrases(self, halves: Array) -> Array:
        """Not of unit length: a phrase that is unlike all works stays far from each."""
        return np.asarray(self.centred(halves, self.phrase_centre) @ self.basis)


def title_of(document: Document) -> str:
    texts = (*document.titles, *(keyword.text for keyword in document.keywords), *document.abstracts)
    return texts[0].value[:400] if texts else ""


def _heads(document: Document) -> str:
    heads = [*document.titles[:2], *(keyword.text for keyword in document.keywords[:12] if not keyword.is_class)]
    return ". ".join(plain_case(text.value[:400]) for text in heads)


def mean_piece(encoder: Encoder, counts: Any, idf: Array) -> Array:
    used = np.flatnonzero(np.bincount(counts.indices))
    return unit(counts[:, used] @ (encoder.pieces[used] * idf[used, None]))


def _directions(vectors: Array, smoothing: float) -> tuple[Array, Array]:
    """Variances and their directions, the greatest first."""
    spread = (vectors.T @ vectors).astype(np.float64)
    values, directions = np.linalg.eigh(spread + smoothing * np.eye(len(spread)))
    return values[::-1], directions[:, ::-1]


class Model(NamedTuple):
    encoder: Encoder
    embed: Embed  # the encoder's, or a cache in front of it

    def halves_in(self, space: Space, texts: Sequence[str]) -> Array:
        return self.halves(texts, self.encoder.count_pieces(self.encoder.in_known_case(texts)), space.idf)

    def phrases(self, space: Space, texts: Sequence[str]) -> tuple[Array, Array]:
        """The model's own vectors, and their projections into the space."""
        halves = self.halves_in(space, texts)
        return np.hsplit(halves, 2)[0].astype(np.float16), space.phrases(halves)

    def halves(self, texts: Sequence[str], counts: Any, idf: Array) -> Array:
        return np.hstack([self.embed(texts).astype(np.float32), mean_piece(self.encoder, counts, idf)])

    def titles(self, documents: Sequence[Document]) -> Array:
        return self.embed(list(map(title_of, documents)))

    def count_pieces(self, documents: Sequence[Document]) -> Any:
        """The word pieces of some works' texts."""
        heads = self.encoder.count_pieces(self.encoder.in_known_case(list(map(_heads, documents))))
        abstracts = [plain_case(one.abstracts[0].value[:2000]) if one.abstracts else "" for one in documents]
        return 2 * heads + self.encoder.count_pieces(abstracts)


class Embedding(NamedTuple):
    """Some works in a space, and the means to put phrases beside them."""

    space: Space
    model: Model
    works: Array  # centred on the catalogue, so they show what sets each work apart
    uncentred: Array  # centred on phrases in general, so they also show what all the works share
    halves: Array  # as the model gave them

    def phrases(self, texts: Sequence[str]) -> tuple[Array, Array]:
        return self.model.phrases(self.space, texts)


def _embedding(model: Model, space: Space, halves: Array, languages: Sequence[str]) -> Embedding:
    return Embedding(space, model, space.works(halves, languages), space.phrases(halves), halves.astype(np.float16))


def embed_works(model: Model, space: Space, documents: Sequence[Document], languages: Sequence[str]) -> Embedding:
    halves = space.halves(model.encoder, model.titles(documents), model.count_pieces(documents))
    return _embedding(model, space, halves, languages)


def learn_space(model: Model, documents: Sequence[Document], counts: Any, languages: Sequence[str]) -> Embedding:
    """`counts` are the word pieces of the documents."""
    vectors, general, encoder = model.titles(documents), fields().all_examples, model.encoder
    holding = np.bincount(counts.indices, minlength=counts.shape[1])
    idf = np.log((counts.shape[0] + 2) / (holding + 1)).astype(np.float32)
    space = Space(idf, np.zeros(0), np.zeros(0), sorted(set(languages)), np.zeros(0), np.zeros(0))
    halves = space.halves(encoder, vectors, counts)
    samples = space.halves(encoder, model.embed(general), encoder.count_pieces(general))

    def centre(some: Array, prior: Array) -> Array:
        return np.asarray((some.sum(0) + _PRIOR_WORKS * prior) / (len(some) + _PRIOR_WORKS))

    codes, overall = np.array(languages, str), centre(halves, samples.mean(0))
    centres = np.array([overall, *(centre(halves[codes == code], overall) for code in space.languages)], np.float32)
    own = space._replace(centres=centres).centres_of(languages)
    variances, directions = _directions(unit(np.hsplit(halves - own, 2)[1]), _RIDGE)
    whitening = (directions / variances**_WHITENING).astype(np.float32)
    space = space._replace(whitening=whitening, phrase_centre=samples.mean(0), centres=centres)
    spanning = np.vstack([space.centred(halves, own), _EXAMPLE_WEIGHT * space.centred(samples, space.phrase_centre)])
    space = space._replace(basis=_directions(spanning, 0)[1][:, :WIDTH].astype(np.float32))
    return _embedding(model, space, halves, languages)
