"""Works ranked by words and meaning together: for what a reader asks about, and as relatives of one work."""

import logging
from collections import Counter
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphstore.meaning import arrays, model_files
from graphstore.meaning.corpus import Array
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.phrasebook import Phrasebook
from graphstore.meaning.scoring import scorers
from graphstore.meaning.space import Model, Space
from graphstore.search.works import Works
from ontology.text import words

_MOST_HITS, _MOST_BY_WORDS = 1500, 300
_TRANSLATED, _MOST_TRANSLATIONS = 0.8, 4  # the catalogue's phrases of this cosine to the query are searched for too
_FEEDBACK_WORKS, _FULL_FEEDBACK = 8, 5  # for pseudo-relevance feedback, which counts less if their scores sum to less
_RERANKED = 4000  # the works that are compared with the feedback
_ENOUGH = 0.27  # unless some work scores this, nothing here is about the query
_LEAST, _LEAST_SHARE = 0.18, 0.36  # a hit scores at least this, and this share of the greatest similarity
_RELATED_WORDS = 0.25  # a whole work shares words with many others, so they say less than a query's


class Recent(NamedTuple):
    """The works that have changed since the others were embedded. One that is gone has a vector of zeros."""

    numbers: Array
    vectors: Array


class Ranking:
    """For one snapshot. Without the model it ranks by words alone."""

    def __init__(self, snapshot: Path, model: str, works: Works) -> None:
        self._folder, self._model_name, self._works = snapshot / "meaning", model, works
        self._asked: dict[str, dict[str, float]] = {}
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
    def _rows(self) -> dict[str, int]:
        numbers = self._vectors[0].tolist() if self._vectors else []
        return {f"{number:016x}": row for row, number in enumerate(numbers) if number}

    def _vector(self, row: int) -> Array:
        assert self._vectors
        _, first, rest = self._vectors
        return np.asarray(first[row] if row < len(first) else rest[row - len(first)])

    def _similarity(self, vector: Array, rows: Array | None = None) -> Array:
        """With `rows`, most other works are passed over, and get 0."""
        assert self._vectors
        numbers, first, rest = self._vectors
        if rows is None:
            found = first @ vector
        else:
            found, rows = np.zeros(len(first), np.float32), np.sort(rows[rows < len(first)])
            found[rows] = first[rows] @ vector
        return np.where(numbers, np.append(found, rest @ vector), -1)

    def _spread(self, by_words: dict[str, float]) -> Array:
        scores = np.zeros(len(self._vectors[0]) if self._vectors else 0, np.float32)
        scores[[self._rows[id] for id in by_words]] = list(by_words.values())
        return scores

    def _best(self, scores: Array, limit: int, least: float) -> dict[str, float]:
        assert self._vectors
        rows = np.flatnonzero(scores >= least)
        rows = rows[np.argpartition(-scores[rows], limit)[:limit]] if len(rows) > limit else rows
        ranked = sorted(zip((-scores[rows]).tolist(), self._vectors[0][rows].tolist(), strict=True))
        return {f"{number:016x}": round(-score, 4) for score, number in ranked}

    def warm_up(self) -> None:
        if not self._is_warm:
            self._is_warm = True
            self._about("thesis")

    def about(self, text: str) -> dict[str, float]:
        """The works about a text with their scores, the best first. A page asks several times, for its facets."""
        if (found := self._asked.get(text)) is None:
            if len(self._asked) >= 32:
                self._asked.clear()
            found = self._asked[text] = self._about(text) if words(text) else {}
        return found

    def _about(self, text: str) -> dict[str, float]:
        if not self._reader:
            found = self._works.loosely(text, (), _MOST_HITS)
            return {id: round(score, 4) for id, score in found.items() if score >= _ENOUGH}
        features, score = self.features(text), scorers()["search"]
        if "feedback" not in features:
            return {}
        # The bar is set by meaning alone, so that works in other languages are not held to the best match by words.
        best = score(similarity=features["similarity"], feedback=features["feedback"]).max()
        return self._best(score(**features), _MOST_HITS, max(_LEAST, _LEAST_SHARE * float(best)))

    def features(self, text: str) -> dict[str, Array]:
        """By name, a value for each work. There is no feedback where no work is about the text."""
        assert self._reader
        model, space, book = self._reader
        own, (projected,) = model.phrases(space, [text])
        cosines = book.vectors @ own[0].astype(np.float32)
        near, taken, others = np.flatnonzero(cosines >= _TRANSLATED), Counter[str](), []
        for at in near[np.argsort(-cosines[near], kind="stable")][:40].tolist():
            taken[book.labels[at].lang] += 1
            if taken[book.labels[at].lang] <= _MOST_TRANSLATIONS:
                others.append((book.labels[at], float((cosines[at] - _TRANSLATED) / (1 - _TRANSLATED))))
        by_words = self._spread(self._works.loosely(text, others, _MOST_BY_WORDS))
        features = {"similarity": self._similarity(projected), "words": by_words}
        scores = scorers()["search_first_pass"](**features)
        if best := self._best(scores, _FEEDBACK_WORKS, _ENOUGH):
            total = sum(self._vector(self._rows[id]) * score for id, score in best.items())
            rows = np.argpartition(-scores, _RERANKED)[:_RERANKED] if len(scores) > _RERANKED else None
            mean = np.asarray(total / max(sum(best.values()), _FULL_FEEDBACK), np.float32)
            features["feedback"] = self._similarity(mean, rows)
        return features

    def related(self, id: str, by_words: dict[str, float], limit: int) -> list[str]:
        """`by_words` are the works that share its words and subjects, with scores up to 1."""
        if id not in self._rows:
            return list(by_words)[:limit]
        similarity = self._similarity(self._vector(self._rows[id]))
        scores = scorers()["search_first_pass"](similarity=similarity, words=_RELATED_WORDS * self._spread(by_words))
        scores[self._rows[id]] = -1
        return list(self._best(scores, limit, _ENOUGH))
