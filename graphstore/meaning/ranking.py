"""What the language model adds to a search: the works that are about some words, and the order of all hits."""

import logging
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tantivy import Query

from graphstore.identity.subjects.vocabulary import LATIN, common_words
from graphstore.meaning import arrays, model_files
from graphstore.meaning.corpus import Array
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.phrasebook import Phrasebook
from graphstore.meaning.scoring import scorers
from graphstore.meaning.space import Model, Space
from graphstore.search import overlap
from graphstore.search.clauses import WordIndex, every, having, scoring
from graphstore.search.tokens import Term, terms
from mappings.model.record import Text

#: The least odds that a cataloguer gave a work the query as a subject: for a hit, and for a work that is offered.
#: They are low because a cataloguer names few of the subjects that fit.
ABOUT, NEAR = 0.012, 0.003
#: The least support of a hit: for a topic of one word, and for each word of a longer one.
_SUPPORT, _SUPPORT_OF_EACH = 0.28, 0.56
_IDIOM = 0.34  # from this similarity, a work that is nearer to the whole topic than to any word needs no more support
_ANY = 0.28  # the least similarity to the whole topic, with credit for the word that a work has most of
_MOST_WORDS, _SENTENCE = 4, 0.45  # no work has every word of a longer topic, so it needs this similarity instead
_SAID = 0.4  # what it adds to support that a work has the word, a cognate or a translation
_LEAST_NEAR = 0.25  # for a work that is offered: its similarity, and half its share of the words
_MOST_NEAR, _MOST_BY_WORDS = 300, 1000
_TRANSLATED, _MOST_TRANSLATIONS = 0.8, 4  # the catalogue's phrases of this cosine to the query are searched for too
_FEEDBACK_WORKS, _FEEDBACK_POWER = 30, 0.5  # for pseudo-relevance feedback, each work counts by this power of its odds
_SPREAD = 4  # scores are divided by it, so that the logistic function keeps the best apart
_WORD_PIECE = 3  # letters; the model cuts what is no word into shorter pieces
_RELATED_WORDS = 0.225  # for related works, the weight of shared words beside similarity
_RELATED = 0.27  # and their least score


class Topic(NamedTuple):
    about: list[str]
    near: list[str]
    order: Array  # each work's score, before that by BM25 is added


class Recent(NamedTuple):
    """The works that have changed since the others were embedded. One that is gone has a vector of zeros."""

    numbers: Array
    vectors: Array


class Ranking:
    """For one snapshot. If its model is not on this machine, it has no opinion."""

    def __init__(self, snapshot: Path, model: str, index: WordIndex) -> None:
        self._folder, self._model_name, self._index = snapshot / "meaning", model, index
        self._is_warm = False

    @cached_property
    def _vectors(self) -> tuple[Array, Array, Array] | None:
        """The number of every work, then the vectors of the first of them, and of the rest."""
        if not (self._folder / "vectors.npy").exists():
            return None
        numbers, recent = np.load(self._folder / "numbers.npy"), arrays.load(self._folder / "recent", Recent)
        numbers[np.isin(numbers, recent.numbers)] = 0
        return np.append(numbers, recent.numbers), np.load(self._folder / "vectors.npy", mmap_mode="r"), recent.vectors

    @cached_property
    def _reader(self) -> tuple[Model, Space, Phrasebook] | None:
        if not self._vectors:
            return None
        if not model_files.is_installed() or not (folder := model_files.converted(self._model_name)):
            logging.getLogger("tessera").warning(
                "warning: the model that built this catalogue (%s) is not on this machine, so searches go by words "
                "alone; `tessera meaning on` fetches the default one, and `--model DIR` takes a copy of another",
                self._model_name,
            )
            return None
        encoder, book = open_encoder(folder), arrays.load(self._folder / "phrasebook", Phrasebook)
        book = book._replace(vectors=np.asarray(book.vectors, np.float32))
        return Model(encoder, encoder.embed), arrays.load(self._folder / "space", Space), book

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        assert self._vectors
        order = np.argsort(self._vectors[0])
        return self._vectors[0][order], order

    def rows(self, numbers: Sequence[int]) -> Array:
        held, order = self._sorted
        return np.asarray(order[np.searchsorted(held, np.array(numbers, np.uint64))])

    def _ids(self, rows: Array) -> list[str]:
        assert self._vectors
        return [f"{number:016x}" for number in self._vectors[0][rows].tolist() if number]

    def _mean(self, rows: Array, weights: Array) -> Array:
        assert self._vectors
        _, first, rest = self._vectors
        early = rows < len(first)
        mean = weights[early] @ first[rows[early]] + weights[~early] @ rest[rows[~early] - len(first)]
        return np.asarray(mean, np.float32)

    def _similarity(self, vector: Array) -> Array:
        assert self._vectors
        numbers, first, rest = self._vectors
        return np.where(numbers, np.append(first @ vector, rest @ vector), np.float32(-1))

    def spread(self, query: Query) -> Array:
        """Each work's score, which is 0 unless it matches."""
        numbers, scores = self._index.scores(query)
        found = np.zeros(len(self._sorted[0]), np.float32)
        found[self.rows(numbers)] = scores
        return found

    @cached_property
    def languages(self) -> list[Array]:
        """The rows of the works in each."""
        queries = (having("main_language", [code]) for code in self._index.held("main_language", ""))
        return [self.rows(self._index.scores(query)[0]) for query in queries]

    def warm_up(self) -> None:
        if not self._is_warm:
            self._is_warm = True
            self.topic("thesis", terms("thesis"), Query.empty_query())

    def topic(self, text: str, words: Sequence[Term], matched: Query) -> Topic | None:
        if not self._index.searcher.num_docs or not self._reader or not all(map(self._is_word, words)):
            return None
        features = self.features(text, words, matched)
        odds = np.where(features["has_words"], -np.inf, _scored("search", features))
        # Where many works of its language have the words, a work without them must be that much likelier.
        about = odds >= np.log(ABOUT) + features["matches_in_language"]
        if len(rows := np.flatnonzero(about)):
            about[rows] = self._is_supported(words, rows, features)
        is_near = ~about & (features["similarity"] + features["words"] / 2 >= _LEAST_NEAR)
        near = _best(np.where(is_near, odds, -np.inf), _MOST_NEAR, np.log(NEAR))
        return Topic(self._ids(np.flatnonzero(about)), self._ids(near), _scored("search_order", features))

    def _is_supported(self, words: Sequence[Term], rows: Array, features: dict[str, Array]) -> Array:
        """Whether some works bear on each of the words.

        The scorer learns from queries that a catalogue has works for, so it trusts the nearest works too much. It would
        take any work on music for one on music therapy.
        """
        assert self._reader
        if len(words) > _MOST_WORDS:
            return np.asarray(features["similarity"][rows] >= _SENTENCE)
        model, space, _ = self._reader
        each, ids = [features], scoring(having("id", self._ids(rows)), 0)
        if words[1:]:
            each = []
            for word, own, projected in zip(words, *model.phrases(space, [word.text for word in words]), strict=True):
                queries = overlap.features(self._index, [word], self._translations(own))
                found = {name: self.spread(every([ids, queries[name]])) for name in ("words", "grams", "translation")}
                each.append(found | {"similarity": self._similarity(projected)})
        # A cognate counts from 0.4 of its grams. The whole topic's translation counts for each word, if it is sure.
        whole = 2 * features["translation"] - 0.5
        said = np.clip([np.max([f["words"], 2.5 * f["grams"] - 1, 2 * f["translation"], whole], 0) for f in each], 0, 1)
        near, similarity = np.array([f["similarity"] for f in each]), features["similarity"]
        support = (near + _SAID * said).min(0) + features["word_feedback"]
        supported = support >= (_SUPPORT_OF_EACH if words[1:] else _SUPPORT)
        supported &= similarity + 1.5 * _SAID * said.max(0) >= _ANY
        return np.asarray((supported | (similarity > np.maximum(near.max(0) + 0.02, _IDIOM)))[rows])

    def _is_word(self, term: Term) -> bool:
        """The model finds some meaning in any string of letters, so it is asked only about words, and no surname."""
        assert self._reader
        if not term.text.isascii() or overlap.is_known(self._index, term):
            return True
        if all(any(token in common_words(code) for code in LATIN) for token in term.forms[0]):
            return True
        if any(map(str.isdigit, term.text)) or self._index.count(self._index.term(term, ["names"])):
            return False
        encoder = self._reader[0].encoder
        pieces = min(encoder.count_pieces([form]).sum() for form in (term.text, term.text.title()))
        return bool(pieces == 1 or len(term.text) >= _WORD_PIECE * pieces)

    def _translations(self, vector: Array) -> list[tuple[Text, float]]:
        assert self._reader
        book, taken, found = self._reader[2], Counter[str](), []
        assert book.vectors is not None
        cosines = book.vectors @ vector.astype(np.float32)
        near = np.flatnonzero(cosines >= _TRANSLATED)
        for at in near[np.argsort(-cosines[near], kind="stable")][:40].tolist():
            taken[book.labels[at].lang] += 1
            if taken[book.labels[at].lang] <= _MOST_TRANSLATIONS:
                found.append((book.labels[at], float((cosines[at] - _TRANSLATED) / (1 - _TRANSLATED))))
        return found

    def features(self, text: str, words: Sequence[Term], matched: Query) -> dict[str, Array]:
        """By name, a value for each work."""
        assert self._reader
        model, space, _ = self._reader
        own, (projected,) = model.phrases(space, [text])
        queries = overlap.features(self._index, words, self._translations(own[0]))
        features = {name: self.spread(query) for name, query in {**queries, "has_words": scoring(matched, 1)}.items()}
        similarity = self._similarity(projected)
        features |= {"intercept": np.ones_like(similarity), "similarity": similarity}
        features["gram_bm25"] /= max(features["gram_bm25"].max(), 1e-6)
        odds = _scored("search_first_pass", features)
        best = _best(odds, _FEEDBACK_WORKS, -np.inf)
        weights = np.exp(_FEEDBACK_POWER * (odds[best] - odds[best[0]]))
        features["feedback"] = self._similarity(self._mean(best, weights / weights.sum()))
        # The works that have the words say what those mean in this catalogue. Few of them say little.
        weights = features["grams"] ** 3 + features["translation_in_title"] + features["translation"] / 2
        best = _best(weights, _MOST_BY_WORDS, 0.05)
        features["word_feedback"] = self._similarity(self._mean(best, weights[best] / (weights[best].sum() + 1)))
        odds = _scored("search_second_pass", features)
        features["best"] = np.full_like(similarity, odds.max())
        matches, ranks = np.zeros_like(similarity), np.zeros_like(similarity)
        for rows in self.languages:
            matches[rows] = features["has_words"][rows].sum()
            ranks[rows[np.argsort(-odds[rows])]] = np.arange(len(rows))
        return features | {"matches_in_language": np.log1p(matches), "rank_in_language": np.log1p(ranks)}

    def scores(self, topics: Sequence[Topic], numbers: Sequence[int], by_words: Sequence[float]) -> list[float]:
        """From 0 to 1, for the hits of a search for some topics."""
        rows, words = self.rows(numbers), np.array(by_words)
        odds = np.logaddexp.reduce([topic.order[rows] for topic in topics])
        odds = odds + scorers()["search_order"](bm25=words / max(words.max(initial=0), 1e-6))
        return list((1 / (1 + np.exp(-odds / _SPREAD))).round(6).tolist())

    def related(self, id: str, by_words: dict[str, float], limit: int) -> list[str]:
        """`by_words` are the works that share its words and subjects, with scores up to 1."""
        if not self._vectors:
            return list(by_words)[:limit]
        (row,) = self.rows([int(id, 16)])
        scores = self._similarity(self._mean(np.array([row]), np.ones(1)))
        scores[self.rows([int(other, 16) for other in by_words])] += _RELATED_WORDS * np.array(list(by_words.values()))
        scores[row] = -1
        return self._ids(_best(scores, limit, _RELATED))


def _scored(scorer: str, features: dict[str, Array]) -> Array:
    weights = scorers()[scorer]
    return np.asarray(weights(**{name: features[name] for name in weights if name in features}))


def _best(scores: Array, limit: int, least: float) -> Array:
    """The rows of the highest scores, in order."""
    rows = np.flatnonzero(scores >= least)
    rows = rows[np.argpartition(-scores[rows], limit)[:limit]] if len(rows) > limit else rows
    return np.asarray(rows[np.argsort(-scores[rows], kind="stable")])
