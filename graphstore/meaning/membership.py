"""Which works belong to which themes: those that state one, name it, or mean it."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from graphstore.meaning.assignments import Reason, Suggestion
from graphstore.meaning.corpus import ABSTRACT, KEYWORD, TITLE, Array, Corpus, find, tally, tally_pairs
from graphstore.meaning.phrases import uses, weak_labels
from graphstore.meaning.scoring import Scorer, scorers
from graphstore.meaning.theme_index import ThemeIndex
from graphstore.meaning.words import TITLE_WEIGHT

MOST_PER_WORK = 6
_STATED = 30.0  # is added to the score, and outweighs all else: a cataloguer's subject always makes a member
_FALLBACK = 5.0  # by which the best theme of a work that has none may miss. Without the model, it may not.
_TIE_BREAK = 0.7  # times its keyphraseness, which ranks a work's themes where it has too many
_MOST_TFIDF = 0.12  # a higher similarity only shows the works that made the centroid
_OWN_SHARE = 0.75  # about the cosine of a work to itself that is left once it is averaged into a theme's vector
_BATCH = 500  # works


class Matching:
    """The themes of an index in the works of a corpus."""

    def __init__(self, corpus: Corpus, tfidf: Any, vectors: Array | None, index: ThemeIndex) -> None:
        self._corpus, self._tfidf, self._vectors, self._index = corpus, tfidf, vectors, index
        self._found = corpus.appearances(index.phrases)
        count, shape = len(index.phrases), (len(corpus.documents), len(index.sizes))
        gather = tally(np.arange(count), index.theme_of, (count, shape[1]))
        # Phrases of the same stems count once.
        _, distinct = np.unique(np.c_[index.stems, index.theme_of.astype(np.uint64)], axis=0, return_index=True)
        self._gather = tally(distinct, index.theme_of[distinct], gather.shape)
        self.titles, self.abstracts, keywords = (table @ gather for table in uses(corpus, self._found, count))
        pairs = [
            (work, index.subjects[keyword.subject])
            for work, document in enumerate(corpus.documents)
            for keyword in document.keywords
            if keyword.subject in index.subjects
        ]
        self.stated = keywords + tally_pairs(pairs, shape)
        known, counts = corpus.stem_counts
        at, columns = find(known, index.stems.ravel())
        places = np.full(index.stems.size, len(known))  # an empty column, for a stem that no work has
        places[at] = columns
        self._counts = csr_array((counts.data, counts.indices, counts.indptr), (shape[0], len(known) + 1))
        self._words = [
            tally(column, np.arange(count), (len(known) + 1, count)) for column in places.reshape(index.stems.shape).T
        ]

    def _stem_matches(self, rows: slice) -> Any:
        """How often each work has all the stems of a theme's phrases. Other forms and orders count by its trust."""
        found = reduce(lambda a, b: a.minimum(b), (self._counts[rows] @ word for word in self._words)) @ self._gather
        exact = found.minimum(TITLE_WEIGHT * self.titles[rows] + self.abstracts[rows])
        return csr_array(exact + (found - exact).multiply(self._index.trust))

    def scores(self, scorer: Scorer | None = None) -> Iterator[Array]:
        """For some works at a time, the score of each for each theme. One above 0 makes a member."""
        index, vectors = self._index, self._vectors
        score = scorer or scorers()["membership_by_words" if vectors is None else "membership"]
        if vectors is not None:  # the score is linear, so one product gives both similarities
            combined = score(**index.vectors).T
        for start in range(0, len(self._corpus.documents), _BATCH):
            rows = slice(start, start + _BATCH)
            titles, abstracts, stated = self.titles[rows], self.abstracts[rows], self.stated[rows]
            tfidf = self._tfidf[rows] @ index.centroids
            tfidf.data = np.minimum(tfidf.data, _MOST_TFIDF)
            sparse = score(in_title=titles > 0, in_abstract=abstracts.log1p(), stems=self._stem_matches(rows).log1p())
            sparse = (sparse + _STATED * (stated > 0)).astype(np.float32) + score(tfidf_similarity=tfidf)
            if vectors is None:  # a work must then name the theme
                yield sparse.multiply((titles + abstracts + stated) > 0).toarray() + score(intercept=1)
                continue
            # A work that names a theme is part of its vector, and must not count as similar to itself.
            own = weak_labels(titles, abstracts, stated).multiply(_OWN_SHARE / (index.sizes + 1))
            found = vectors[rows] @ combined + (sparse - score(works_similarity=own)).toarray() + score(intercept=1)
            if len(index.ambiguous):
                is_other = (vectors[rows] @ index.senses.T < 0) & (stated[:, index.ambiguous].toarray() == 0)
                found[:, index.ambiguous] -= _STATED * is_other
            yield found

    def mentions(self) -> list[tuple[int, ...]]:
        """For each work, the themes that its titles or abstracts have a phrase of, be it a member or not.

        To name a theme is to name those above it.
        """
        table = csr_array(self.titles + self.abstracts)
        named = (table.indices[low:high].tolist() for low, high in pairwise(table.indptr))
        return [tuple(dict.fromkeys(up for theme in own for up in self._upwards(theme))) for own in named]

    def _upwards(self, theme: int | None) -> Iterator[int]:
        while theme is not None:
            yield theme
            theme = self._index.broader[theme]

    def passing(self) -> Any:
        """Whether each work would be in each theme, if a work could have any number."""
        parts = [csr_array(scores > 0, dtype=np.float32) for scores in self.scores()]
        return vstack(parts, "csr") if parts else self.titles

    def suggestions(self) -> list[list[Suggestion[int]]]:
        """Each work's themes, the best first."""
        index, chosen = self._index, list[tuple[int, int, float, bool]]()
        for work, row in enumerate(row for scores in self.scores() for row in scores if len(row)):
            passed = np.flatnonzero(row > 0)
            if not len(passed) and self._vectors is not None and row.max() > -_FALLBACK:
                passed = row.argmax(keepdims=True)
            ranked = passed[np.argsort(-(row[passed] + _TIE_BREAK * index.keyphraseness[passed]), kind="stable")]
            own = self.stated.indices[self.stated.indptr[work] : self.stated.indptr[work + 1]].tolist()
            scores = (1 / (1 + np.exp(-row[ranked].astype(float)))).round(2).tolist()
            chosen += [
                (work, t, scores[n], t in own) for n, t in enumerate(ranked.tolist()) if n < MOST_PER_WORK or t in own
            ]
        return [self._with_broader(own) for own in self._explained(chosen)]

    def _with_broader(self, own: list[Suggestion[int]]) -> list[Suggestion[int]]:
        found = {one.concept: one for one in own}
        for one in own:
            for theme in self._upwards(one.concept):
                found.setdefault(theme, Suggestion(theme, one.score, Reason("narrower", one.reason.arguments)))
        return list(found.values())

    def _explained(self, chosen: list[tuple[int, int, float, bool]]) -> list[list[Suggestion[int]]]:
        corpus, found, themes = self._corpus, self._found, len(self._index.sizes)
        passages = corpus.passage[found.first]
        zones, pairs = (
            corpus.zones[passages],
            corpus.works[passages] * np.int64(themes) + self._index.theme_of[found.phrase],
        )
        whole = (zones != KEYWORD) | corpus.is_whole(found.first, found.last)
        wanted = np.flatnonzero(whole & np.isin(pairs, [work * themes + theme for work, theme, *_ in chosen]))[::-1]
        # Reversed, so that the first appearance in each zone is the one that stays.
        first = dict(zip(zip(pairs[wanted].tolist(), zones[wanted].tolist(), strict=True), wanted, strict=True))
        suggestions: list[list[Suggestion[int]]] = [[] for _ in corpus.documents]
        for work, theme, score, stated in chosen:
            pair, keywords, reason = work * themes + theme, corpus.documents[work].keywords, Reason("meaning")
            if stated:
                keyword = next((k for k in keywords if self._index.subjects.get(k.subject) == theme), None)
                keyword = keyword or keywords[corpus.passages[passages[first[pair, KEYWORD]]].keyword]
                reason = Reason("keywords", (keyword.text.value,))
            elif (at := first.get((pair, TITLE), first.get((pair, ABSTRACT)))) is not None:
                words = corpus.text(found.first[at], found.last[at])
                reason = Reason("title" if (pair, TITLE) in first else "abstract", (words,))
            suggestions[work].append(Suggestion(theme, score, reason))
        return suggestions
