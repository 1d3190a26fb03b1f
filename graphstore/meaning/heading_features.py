"""The headings that a work might have, and the evidence for each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphstore.identity.subjects.vocabulary import common_words
from graphstore.meaning.corpus import ABSTRACT, TITLE, Array, Corpus, find, frequencies
from graphstore.meaning.heading_index import HeadingIndex
from graphstore.meaning.lexicon import nearest
from graphstore.meaning.words import UNKNOWN_ZIPF
from ontology.text import fold

_BATCH = 500  # works
_NEAREST = 40  # labels that are candidates by their meaning alone
_COVERED = 0.8  # the share of a label's stems that makes it a candidate, wherever they stand
_EARLY = 30  # tokens, after which a first appearance counts half


class Candidates(NamedTuple):
    """Pairs of a work and a heading, sorted."""

    works: Array
    headings: Array
    features: dict[str, Array]
    spans: Array  # the first and last token of the heading's best appearance in the work; -1 where it has none


class _Matches(NamedTuple):
    """Appearances of labels, in the order of the text."""

    label: Array
    first: Array
    last: Array
    is_exact: Array
    is_nested: Array  # within a longer one
    rivals: Array  # how many labels have the same words there


def _matches(corpus: Corpus, index: HeadingIndex) -> _Matches:
    found = {match: phrases.within(corpus, match) for match, phrases in index.phrases.items()}
    label, first, last = map(np.concatenate, zip(*found.values(), strict=True))
    is_exact = np.repeat([match != "stem" for match in found], [len(one.first) for one in found.values()])
    _, kept = np.unique(first.astype(np.int64) * len(index.owners) + label, return_index=True)
    label, first, last, is_exact = (column[kept] for column in (label, first, last, is_exact))
    ends = np.zeros(len(corpus.forms) + 1, int)
    np.maximum.at(ends, first + 1, last)
    is_nested = (ends[first + 1] > last) | (np.maximum.accumulate(ends)[first] >= np.maximum(last, 1))
    _, span, rivals = np.unique(first.astype(np.int64) * len(ends) + last, return_inverse=True, return_counts=True)
    return _Matches(label, first, last, is_exact, is_nested, rivals[span])


class Evidence:
    """That of one thesaurus in one corpus. `vectors` are the works' queries and the labels' bytes."""

    def __init__(self, corpus: Corpus, index: HeadingIndex, vectors: tuple[Array, Array] | None) -> None:
        self._corpus, self._index, self._vectors = corpus, index, vectors
        self._matches, self._size = _matches(corpus, index), len(index.ids)
        self._work = corpus.works[corpus.passage[self._matches.first]]
        self._starts = np.searchsorted(corpus.works[corpus.passage[:-1]], np.arange(len(corpus.documents)))
        forms = zip(corpus.form_languages, corpus.spellings, strict=True)
        self._zipf = np.array([common_words(code).get(fold(word), UNKNOWN_ZIPF) for code, word in forms])
        known, counts = corpus.stem_counts
        self._bags = {
            "stems_in_text": index.stems.held(known, (counts > 0).astype(np.float32)),
            "stems_in_title": index.stems.held(known, (corpus.stems_in(TITLE) > 0).astype(np.float32)),
        }
        self._labels = np.searchsorted(index.owners, np.arange(self._size + 1))
        self._links = np.log1p(frequencies(index.links))

    def candidates(self, proposed: Any = None) -> Iterator[Candidates]:
        """For some works at a time. `proposed` is a table of works by further headings to be weighed."""
        for start in range(0, len(self._corpus.documents), _BATCH):
            yield self._batch(slice(start, start + _BATCH), proposed)

    def _batch(self, rows: slice, proposed: Any) -> Candidates:
        corpus, index = self._corpus, self._index

        def keys(works: Array, headings: Array) -> Array:
            return np.asarray((works.astype(np.int64) + rows.start) * self._size + headings)

        some = slice(*np.searchsorted(self._work, [rows.start, rows.stop]))
        label, first, last, is_exact, is_nested, rivals = (column[some] for column in self._matches)
        matched = keys(self._work[some] - rows.start, index.owners[label])
        bags = {name: (table[rows] @ index.stems.shares).tocoo() for name, table in self._bags.items()}
        covered = bags["stems_in_text"]
        found = [matched, keys(covered.row, index.owners[covered.col])[covered.data >= _COVERED]]
        if self._vectors:
            near = nearest(self._vectors[0][rows], self._vectors[1], _NEAREST)
            found.append(keys(np.arange(len(near))[:, None], index.owners[near]).ravel())
        if proposed is not None:
            found.append(keys(*proposed[rows].tocoo().coords))
        pairs = np.unique(np.concatenate(found))
        (works, headings), at = np.divmod(pairs, self._size), np.searchsorted(pairs, matched)

        def most(values: Array, places: Array = at) -> Array:
            greatest = np.zeros(len(pairs), np.float32)
            np.maximum.at(greatest, places, values.astype(np.float32))
            return greatest

        is_head, named = corpus.zones[corpus.passage[first]] != ABSTRACT, most(np.ones(len(at)))
        distinct = np.unique(at.astype(np.int64) * len(corpus.forms) + first, return_index=True)[1]
        features = {
            "intercept": np.ones(len(pairs)),
            "named": named,
            "exact": most(is_exact),
            "in_title": most(is_head),
            "exact_in_title": most(is_head & is_exact & ~is_nested),
            "repeats": np.log1p(np.bincount(at[distinct], ~is_head[distinct], len(pairs))),
            "early": most(_EARLY / (_EARLY + first - self._starts[self._work[some]])),
            "preferred": most(index.preferred[label] & is_exact),
            "standalone": most(~is_nested),
            "multiword": most(last > first),
            "unambiguous": most(1 / rivals),
            "unqualified": most(~index.qualified[label]),
            "zipf": most(np.minimum(self._zipf[corpus.forms[first]], self._zipf[corpus.forms[last]])),
            "others_named": np.log1p(np.bincount(works, named))[works],
            "links": self._links[headings],
            "labels": np.log(np.diff(self._labels)[headings]),
            "qualified": index.qualified[self._labels[headings]],
        }
        for name, bag in bags.items():
            there, places = find(pairs, keys(bag.row, index.owners[bag.col]))
            features[name] = most(bag.data[there], places)
        if self._vectors:
            features |= self._similarities(works, headings)
            similarity = features["title_similarity"] + features["text_similarity"]
            features["named_similarity"] = named * similarity
            firsts = np.searchsorted(works, works)
            features["behind_best"] = most(similarity, firsts)[firsts] - similarity
        spans, best = np.full((len(pairs), 2), -1), np.lexsort((-first, is_exact, is_head))
        spans[at[best]] = np.c_[first, last][best]
        return Candidates(works, headings, features, spans)

    def _similarities(self, works: Array, headings: Array) -> dict[str, Array]:
        """Of a heading's nearest label to the title, and to the whole text."""
        assert self._vectors
        queries, vectors = self._vectors
        counts = np.diff(self._labels)[headings]
        starts = np.cumsum(counts) - counts
        labels = np.repeat(self._labels[headings] - starts, counts) + np.arange(counts.sum())
        owners, cosines = np.repeat(works, counts), np.zeros((len(labels), 2), np.float32)
        for work in np.unique(works).tolist():
            own = slice(*np.searchsorted(owners, [work, work + 1]))
            cosines[own] = np.einsum(
                "lhd,hd->lh",
                vectors[labels[own]].reshape(-1, 2, vectors.shape[1] // 2).astype(np.float32),
                queries[work].reshape(2, -1),
            )
        title, text = np.maximum.reduceat(cosines, starts).T if len(works) else cosines.T
        main = cosines[starts]
        return {
            "title_similarity": title,
            "text_similarity": text,
            "main_label_title": main[:, 0],
            "main_label_text": main[:, 1],
        }
