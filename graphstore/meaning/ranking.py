"""What the language model adds to a search: the works that are about some words, and the order of all hits."""

import logging
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack
from tantivy import Query

from graphstore.identity.subjects.vocabulary import LATIN, common_words
from graphstore.meaning import arrays, model_files
from graphstore.meaning.corpus import Array, highest
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.phrasebook import Phrasebook, PhraseVectors, match_phrases, works_by_phrase
from graphstore.meaning.scoring import scorers
from graphstore.meaning.space import Model, Space
from graphstore.search import overlap
from graphstore.search.clauses import WordIndex, having, scoring
from graphstore.search.documents import HAS_FACET
from graphstore.search.tokens import Term, terms

#: The least odds that a cataloguer gave a work the query as a subject: for a hit, and for a work that is offered.
#: They are low because a cataloguer names few of the subjects that fit.
ABOUT, NEAR = 0.03, 0.003
_CROWDING = 0.6  # the odds of a hit must rise by this power of the number of works in its language that have the words
#: Feedback alone makes no hit. A work needs so much similarity, with its phrases' and this share of its grams.
_OWN_EVIDENCE, _GRAMS_SHARE = 0.15, 1 / 6
_PARTIAL = 2  # the log-odds that a work loses for each unit by which it is nearer to one word than to the whole topic
_LEAD, _PHRASE_LEAD = 10, 2  # those units, for its similarity and for its phrases
_MOST_NEAR, _MOST_WORDS = 300, 8
_MOST_BY_WORDS, _LEAST_BY_WORDS = 1000, 0.3  # the works that show what the words mean here, and their least weight
#: For pseudo-relevance feedback: how many works; and the odds that they must share for it to count by half.
_FEEDBACK_WORKS, _FEEDBACK_PRIOR = 10, 0.1
_OWN_SHARE = 0.75  # of a work's part in the feedback, which does not count toward itself
_SPREAD = 4  # scores are divided by it, so that the logistic function keeps the best apart
_SHORTEST_HALF = 5  # letters of each word in a compound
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
    phrases: list[list[int]]  # their places in the phrasebook


class Ranking:
    """For one snapshot. If its model is not on this machine, it has no opinion."""

    def __init__(self, snapshot: Path, model: str, index: WordIndex) -> None:
        self._folder, self._model_name, self._index = snapshot / "meaning", model, index
        self._is_warm = False

    @cached_property
    def _recent(self) -> Recent:
        return arrays.load(self._folder / "recent", Recent)

    @cached_property
    def _vectors(self) -> tuple[Array, Array, Array] | None:
        """The number of every work, then the vectors of the first of them, and of the rest."""
        if not (self._folder / "vectors.npy").exists():
            return None
        numbers, recent = np.load(self._folder / "numbers.npy"), self._recent
        numbers[np.isin(numbers, recent.numbers)] = 0
        first = np.asarray(np.load(self._folder / "vectors.npy", mmap_mode="r"))
        return np.append(numbers, recent.numbers), first, recent.vectors

    @cached_property
    def _reader(self) -> tuple[Model, Space, PhraseVectors] | None:
        if not self._vectors:
            return None
        if not model_files.is_installed() or not (folder := model_files.converted(self._model_name)):
            logging.getLogger("tessera").warning(
                "warning: the model that built this catalogue (%s) is not on this machine, so searches go by words "
                "alone; `tessera meaning on` fetches the default one, and `--model DIR` takes a copy of another",
                self._model_name,
            )
            return None
        encoder, meanings = open_encoder(folder), arrays.load(self._folder / "phrasebook", Phrasebook).meanings
        assert meanings
        meanings = meanings._replace(vectors=meanings.vectors.astype(np.float32))
        return Model(encoder, encoder.embed), arrays.load(self._folder / "space", Space), meanings

    @cached_property
    def _phrases(self) -> Any:
        """For each phrase of the phrasebook, how often each work has it."""
        assert self._vectors
        first = arrays.load(self._folder / "phrases", csr_array)
        uses = hstack([first, works_by_phrase(self._recent.phrases, first.shape[0])], "csr")
        uses.data *= self._vectors[0][uses.indices] > 0
        uses.eliminate_zeros()
        return uses

    @cached_property
    def _is_checked(self) -> Array:
        """Keywords give enough evidence for a second check: a work's own, or those of most of the catalogue."""
        has_keywords = self.spread(having(HAS_FACET, ["subject"])) > 0
        return np.asarray(has_keywords | (2 * has_keywords.sum() > self._index.searcher.num_docs))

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

    def _similarity(self, vectors: Array) -> Array:
        """Of each work, to one vector or to each row of several."""
        assert self._vectors
        numbers, first, rest = self._vectors
        found = np.concatenate([first @ vectors.T, rest @ vectors.T]).T
        found[..., numbers == 0] = -1
        return found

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
        odds = np.where(features["has_words"], -np.inf, scorers()["search"].of(features))
        own = features["similarity"] + features["phrase"] + _GRAMS_SHARE * features["grams"]
        odds[own < _OWN_EVIDENCE] = -np.inf
        # Where many works of its language have the words, a work without them must be that much likelier.
        least = np.log(ABOUT) + _CROWDING * features["matches_in_language"]
        least += _PARTIAL * np.maximum(features["partial"] - 1, 0)
        is_about = (odds >= least) & ~(self._is_checked & (scorers()["search_check"].of(features) < 0))
        near = highest(np.where(is_about, -np.inf, odds), _MOST_NEAR, np.log(NEAR))
        return Topic(self._ids(np.flatnonzero(is_about)), self._ids(near), scorers()["search_order"].of(features))

    def _partial(self, words: Sequence[Term], features: dict[str, Array]) -> Array:
        """From 0 up. Past 1, a work is nearer to one word than to the whole: one on music, for "music therapy"."""
        assert self._reader
        parts = [word.text for word in words[:_MOST_WORDS]] if words[1:] else _modifier(words[0].text)
        if not parts:
            return np.zeros_like(features["similarity"])
        model, space, meanings = self._reader
        own, projected = model.phrases(space, parts)
        lead = features["similarity"] - self._similarity(projected).max(0)
        phrase_lead = features["phrase"] - np.max([match_phrases(meanings, self._phrases, v)["phrase"] for v in own], 0)
        return np.asarray(np.maximum(1 - _LEAD * lead - _PHRASE_LEAD * phrase_lead, 0))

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

    def features(self, text: str, words: Sequence[Term], matched: Query) -> dict[str, Array]:
        """By name, a value for each work."""
        assert self._reader
        model, space, meanings = self._reader
        (own,), (projected,) = model.phrases(space, [text])
        queries = {**overlap.features(self._index, words), "has_words": scoring(matched, 1)}
        features = {name: self.spread(query) for name, query in queries.items()}
        features["gram_bm25"] /= max(features["gram_bm25"].max(), 1e-6)
        features["similarity"] = similarity = self._similarity(projected)
        features |= {"intercept": np.ones_like(similarity), **match_phrases(meanings, self._phrases, own)}
        features["partial"] = self._partial(words, features)
        features["phrase_and_grams"] = features["phrase"] * features["grams"]  # each says less beside the other
        # The works that have the words say what those mean in this catalogue. Few of them say little.
        weights = features["grams"] ** 3 + 2 * features["phrase"]
        best = highest(weights, _MOST_BY_WORDS, _LEAST_BY_WORDS)
        features["word_feedback"] = self._similarity(self._mean(best, weights[best] / (weights[best].sum() + 1)))
        return features | self._in_language(scorers()["search_first_pass"].of(features), features["has_words"])

    def _in_language(self, odds: Array, has_words: Array) -> dict[str, Array]:
        """Works in the query's language always seem likelier, so each is compared with those in its own."""
        matches, ranks, feedback = np.zeros((3, len(odds)), np.float32)
        means = []
        for rows in self.languages:
            rows = rows[np.argsort(-odds[rows], kind="stable")]
            matches[rows], ranks[rows] = has_words[rows].sum(), np.arange(len(rows))
            best = rows[:_FEEDBACK_WORKS]
            weights = np.exp(odds[best]) / (np.exp(odds[best]).sum() + _FEEDBACK_PRIOR)
            means.append(self._mean(best, weights))
            feedback[best] = -_OWN_SHARE * weights
        for rows, similarity in zip(self.languages, self._similarity(np.array(means)) if means else (), strict=True):
            feedback[rows] += similarity[rows]
        return {"matches_in_language": np.log1p(matches), "rank_in_language": np.log1p(ranks), "feedback": feedback}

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
        return self._ids(highest(scores, limit, _RELATED))


def _modifier(word: str) -> list[str]:
    """The first of two English words that it joins, if any. The model would take microservices for microfinance."""
    known, cuts = common_words("en"), range(_SHORTEST_HALF, len(word) - _SHORTEST_HALF + 1)
    return [word[:at] for at in cuts if word[:at] in known and word[at:] in known][:1]
