"""Which works belong to which themes: those that state one, name it, or mean it."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from graphstore.meaning.corpus import ABSTRACT, KEYWORD, TITLE, Appearances, Array, Corpus, find, tally, tally_pairs
from graphstore.meaning.phrases import uses
from graphstore.meaning.placements import Member

# What each sign adds to a work's score for a theme. The weights follow logistic regressions that predict the keywords
# of English, German, Portuguese and Spanish theses from their text.
_STATED = 10.0
_IN_TITLE = 1.0
_IN_ABSTRACT = 0.35  # times the logarithm of how often
_KINDRED = 0.8  # the same, of words derived from its words
NEAR_PHRASE, NEAR_WORKS = 2.5, 3.5  # times the likeness to its phrases, and to the works that name it
_WORDED = 12.0  # times the likeness of its words to theirs
_UNSPOKEN = 0.5  # where it has no phrase in the work's language, and so could not be named
_BROAD = 0.25  # taken off, times the logarithm of its size: a broad theme is often named in passing
#: The score that makes a member: with the model, and from words alone.
_ENOUGH, _ENOUGH_IN_WORDS = 2.8, 1.8
_LENIENCE = 1.3  # for the best theme of a work that would have none
MOST_PER_WORK = 6
_BATCH = 500


class Signs(NamedTuple):
    """What shows each theme in a work."""

    phrases: Array  # sorted
    theme_of: Array  # for each phrase
    roots: Array  # for each phrase those of its words, the last repeated to fill the row
    subjects: dict[str, int]
    spoken: dict[str, Array]  # by language, whether each theme has a phrase in it
    vectors: Array | None  # whose product with a work's vector is its score for likeness
    weights: Array  # how many works went into each vector
    profiles: Any  # the roots that tell each theme's works
    trust: Array  # how far words that only share the roots of its words speak for it, up to 1
    merit: Array  # ranks a work's themes where it has too many


def seeds(titles: Any, abstracts: Any, stated: Any) -> Any:
    """How surely each work is about each phrase or theme by its words alone, from 0 to 1."""
    total = ((titles + stated) > 0).astype(np.float32) + abstracts.multiply(abstracts >= 2) * np.float32(0.15)
    total.data = np.minimum(total.data, 1)
    return total


def _log(table: Any) -> Any:
    return csr_array(table).log1p()


class Matching:
    """The signs of some themes in the works of a corpus."""

    def __init__(self, corpus: Corpus, wording: Any, vectors: Array | None, signs: Signs) -> None:
        self._corpus, self._wording, self._vectors, self._signs = corpus, wording, vectors, signs
        self._found: Appearances = corpus.appearances(signs.phrases)
        count, shape = len(signs.phrases), (len(corpus.documents), len(signs.merit))
        gather = tally(np.arange(count), signs.theme_of, (count, shape[1]))
        # Phrases of the same roots count once.
        _, distinct = np.unique(np.c_[signs.roots, signs.theme_of.astype(np.uint64)], axis=0, return_index=True)
        self._gather = tally(distinct, signs.theme_of[distinct], gather.shape)
        self.titles, self.abstracts, keywords = (table @ gather for table in uses(corpus, self._found, count))
        pairs = [
            (work, signs.subjects[keyword.subject])
            for work, document in enumerate(corpus.documents)
            for keyword in document.keywords
            if keyword.subject in signs.subjects
        ]
        self.stated = keywords + tally_pairs(pairs, shape)
        known, kin = corpus.kin
        at, columns = find(known, signs.roots.ravel())
        places = np.full(signs.roots.size, len(known))  # an empty column, for a root that no work has
        places[at] = columns
        self._kin = csr_array((kin.data, kin.indices, kin.indptr), (shape[0], len(known) + 1))
        self._words = [
            tally(column, np.arange(count), (len(known) + 1, count)) for column in places.reshape(signs.roots.shape).T
        ]

    def _kindred(self, rows: slice) -> Any:
        """How often each work has all the words of a theme's phrases. Other forms and orders count by its trust."""
        kin = self._kin[rows]
        found = (
            reduce(lambda least, word: least.minimum(kin @ word), self._words[1:], kin @ self._words[0]) @ self._gather
        )
        exact = found.minimum(3 * self.titles[rows] + self.abstracts[rows])
        return exact + (found - exact).multiply(self._signs.trust)

    def scores(self) -> Iterator[tuple[int, Array]]:
        """For some works at a time, the first of them and by how much each passes or misses each theme."""
        signs = self._signs
        breadth = (_BROAD * np.clip(np.log((signs.weights + 1) / 8), 0, 1.5)).astype(np.float32)
        for start in range(0, len(self._corpus.documents), _BATCH):
            rows = slice(start, start + _BATCH)
            titles, abstracts, stated = self.titles[rows], self.abstracts[rows], self.stated[rows]
            in_words = _STATED * (stated > 0) + _IN_TITLE * (titles > 0) + _IN_ABSTRACT * _log(abstracts)
            in_words = (in_words + _KINDRED * _log(self._kindred(rows))).astype(np.float32)
            worded = self._wording[rows] @ signs.profiles
            worded.data = np.minimum(worded.data, 0.12) * np.float32(_WORDED)
            if self._vectors is None or signs.vectors is None:
                named = (titles + abstracts + stated) > 0
                yield start, (in_words + worded).multiply(named).toarray() - np.float32(_ENOUGH_IN_WORDS)
                continue
            # A work that names a theme is part of its vector, and must not count as like itself.
            own = seeds(titles, abstracts, stated).multiply(0.75 * NEAR_WORKS / (signs.weights + 1))
            scores = self._vectors[rows] @ signs.vectors.T + worded.toarray() - breadth
            added = (in_words - own).tocoo()
            scores[added.row, added.col] += added.data
            languages = np.array(self._corpus.languages[rows])
            for code in set(languages):
                scores[languages == code] += np.float32(_UNSPOKEN) * ~signs.spoken.get(code, np.False_) - np.float32(
                    _ENOUGH
                )
            yield start, scores

    def mentions(self) -> list[tuple[int, ...]]:
        """For each work, the themes that its titles or abstracts have a phrase of, be it a member or not."""
        table = csr_array(self.titles + self.abstracts)
        return [tuple(table.indices[low:high].tolist()) for low, high in pairwise(table.indptr)]

    def passing(self) -> Any:
        """Whether each work would be in each theme, if a work could have any number."""
        rows, columns = [np.zeros(0, int)], [np.zeros(0, int)]
        for start, scores in self.scores():
            works, themes = np.nonzero(scores > 0)
            rows.append(works + start)
            columns.append(themes)
        return tally(np.concatenate(rows), np.concatenate(columns), self.titles.shape)

    def members(self) -> list[list[Member]]:
        """Each work's themes, the best first."""
        chosen: list[tuple[int, int, bool]] = []
        for start, scores in self.scores() if len(self._signs.merit) else ():
            lenience = 0 if self._vectors is None else _LENIENCE
            for work, row in enumerate(scores, start):
                passed = np.flatnonzero(row > 0)
                if not len(passed) and row[best := int(row.argmax())] > -lenience:
                    passed = np.array([best])
                ranked = passed[np.argsort(-(row[passed] + self._signs.merit[passed]), kind="stable")]
                own = self.stated.indices[self.stated.indptr[work] : self.stated.indptr[work + 1]].tolist()
                stated = [theme in own for theme in ranked.tolist()]
                chosen += [
                    (work, t, stated[n]) for n, t in enumerate(ranked.tolist()) if n < MOST_PER_WORK or stated[n]
                ]
        return self._explained(chosen)

    def _explained(self, chosen: list[tuple[int, int, bool]]) -> list[list[Member]]:
        corpus, found, themes = self._corpus, self._found, len(self._signs.merit)
        passages = corpus.passage[found.first]
        pairs = corpus.works[passages].astype(np.int64) * themes + self._signs.theme_of[found.phrase]
        whole = (corpus.zones[passages] != KEYWORD) | corpus.is_whole(found.first, found.last)
        wanted = np.flatnonzero(whole & np.isin(pairs, [work * themes + theme for work, theme, _ in chosen]))
        first: dict[tuple[int, int], int] = {}
        for place, pair, zone in zip(
            wanted.tolist(), pairs[wanted].tolist(), corpus.zones[passages[wanted]].tolist(), strict=True
        ):
            first.setdefault((pair, zone), place)

        members: list[list[Member]] = [[] for _ in corpus.documents]
        for work, theme, stated in chosen:
            pair = work * themes + theme
            at = first.get((pair, TITLE), first.get((pair, ABSTRACT)))
            if stated:
                keywords = corpus.documents[work].keywords
                keyword = next((k for k in keywords if self._signs.subjects.get(k.subject) == theme), None)
                keyword = keyword or keywords[corpus.passages[passages[first[pair, KEYWORD]]].keyword]
                member = Member(theme, "keywords", keyword.text.value)
            elif at is None:
                member = Member(theme, "meaning", "")
            else:
                words = corpus.text(found.first[at], found.last[at])
                member = Member(theme, "title" if (pair, TITLE) in first else "abstract", words)
            members[work].append(member)
        return members
