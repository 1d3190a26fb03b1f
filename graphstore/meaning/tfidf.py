"""TF-IDF vectors over the stems that more than one work has."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from graphstore.meaning.corpus import Array, Corpus, find, frequencies, tally


class TfIdf(NamedTuple):
    stems: Array  # sorted
    idf: Array

    @classmethod
    def of(cls, corpus: Corpus) -> "TfIdf":
        known, counts = corpus.stem_counts
        holding = frequencies(counts)
        shared = holding > 1
        return cls(known[shared], np.log((counts.shape[0] + 1) / holding[shared]).astype(np.float32))

    def weigh(self, corpus: Corpus) -> Any:
        """For each work a vector of unit length over the stems."""
        known, counts = corpus.stem_counts
        at, columns = find(self.stems, known)
        weights = counts.log1p() @ tally(at, columns, (len(known), len(self.stems)), self.idf[columns])
        lengths = np.sqrt(weights.multiply(weights).sum(1))
        return csr_array(weights.multiply(1 / np.maximum(lengths, 1e-6)[:, None]), dtype=np.float32)


def centroids(members: Any, weights: Any, most: int) -> Any:
    """For each column of `members`, the heaviest stems of its works' mean vector, as a table of stems by columns."""
    rows, columns, values = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0)]
    members, sizes, squared = csr_array(members.T), members.sum(0), weights.multiply(weights)
    for start in range(0, members.shape[0], 500):
        some = members[start : start + 500]
        # Less the Euclidean norm: a word of one work alone counts for nothing, so no work matches itself.
        shared = csr_array(some @ weights - (some.multiply(some) @ squared).sqrt())
        for column, (low, high) in enumerate(zip(shared.indptr, shared.indptr[1:], strict=False), start):
            best = low + np.argsort(-shared.data[low:high], kind="stable")[:most]
            best = best[shared.data[best] > 1e-4]
            rows.append(shared.indices[best])
            columns.append(np.full(len(best), column))
            values.append(shared.data[best] / (sizes[column] + 1))
    return tally(np.concatenate(rows), np.concatenate(columns), (weights.shape[1], len(sizes)), np.concatenate(values))
