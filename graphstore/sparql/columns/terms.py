"""Terms and their ids. Two terms are the same exactly if their ids are."""

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Ids = NDArray[np.int32]
Numbers = NDArray[Any]
Mask = NDArray[np.bool_]
Strings = Any  # an Arrow array of large strings
IRI, LITERAL = b'<"'

# What Arrow's own allocator holds, `release_memory` cannot give back.
pa.set_memory_pool(pa.system_memory_pool())


def strings(values: Sequence[str]) -> Strings:
    return pa.array(values, pa.large_string())


def as_numpy(array: Any) -> Numbers:
    return np.asarray(array.to_numpy(zero_copy_only=False))


def joined(*parts: Strings | str, by: str = "") -> Strings:
    """Row by row."""
    given = (pa.scalar(part, pa.large_string()) if isinstance(part, str) else part for part in (*parts, by))
    return pc.binary_join_element_wise(*given)


def buffers(terms: Strings) -> tuple[Numbers, Numbers]:
    """The bytes of some strings, and where each starts among them."""
    _, offsets, text = terms.buffers()
    starts = np.frombuffer(offsets, np.int64)[terms.offset : terms.offset + len(terms) + 1]
    return np.frombuffer(text, np.uint8)[starts[0] : starts[-1]], starts - starts[0]


def suffixes(terms: Strings) -> set[str]:
    marked = terms.filter(pc.and_(pc.starts_with(terms, '"'), pc.invert(pc.ends_with(terms, '"'))))
    return set(pc.unique(pc.list_element(pc.split_pattern(marked, '"', max_splits=1, reverse=True), 1)).to_pylist())


def split(n_triples: bytes) -> Strings:
    """The subject, property and object of each line in turn."""
    lines = pc.split_pattern(pa.array([n_triples], pa.large_binary()).cast(pa.large_string()), " .\n").flatten()
    return pc.split_pattern(lines[:-1], " ", max_splits=2).flatten()


def checksums(terms: Strings) -> Numbers:
    parts = (terms[n : n + 65536].cast(pa.large_binary()).to_pylist() for n in range(0, len(terms), 65536))
    return np.concatenate([np.empty(0, np.uint64), *(np.fromiter(map(zlib.crc32, p), np.uint64) for p in parts)])


def hashes_of(terms: Strings) -> Numbers:
    return np.sort(checksums(terms) << np.uint64(32) | np.arange(len(terms), dtype=np.uint64))


class Segment:
    """Distinct terms, with the ids from `first` on."""

    def __init__(self, first: int, text: Numbers, offsets: Numbers, hashes: Numbers) -> None:
        self.first, self.text, self.offsets, self.hashes = first, text, offsets, hashes
        self.end = first + len(hashes)
        self.terms = pa.Array.from_buffers(
            pa.large_string(), len(hashes), [None, pa.py_buffer(offsets), pa.py_buffer(text)]
        )

    def find(self, terms: Strings, sums: Numbers) -> Ids:
        """0 for a term that is not here."""
        ids, rows = np.zeros(len(terms), np.int32), np.arange(len(terms))
        places = np.searchsorted(self.hashes, sums << np.uint64(32))
        while len(rows):  # again for terms that share their checksum with another
            inside = places < len(self.hashes)
            rows, places = rows[inside], places[inside]
            entries = self.hashes[places]
            alike = entries >> np.uint64(32) == sums[rows]
            rows, places, found = rows[alike], places[alike], entries[alike].astype(np.uint32)
            same = as_numpy(pc.equal(self.terms.take(found), terms.take(rows)))
            ids[rows[same]] = found[same] + self.first
            rows, places = rows[~same], places[~same] + 1
        return ids


class Terms:
    """The terms of the base, then those of the delta, then those that one query has brought or computed."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        self.segments = list(segments)

    def __len__(self) -> int:
        return self.segments[-1].end

    def ids(self, terms: Strings, *, add: bool = True) -> Ids:
        """The empty string has the id 0. So has an unknown term, unless it is added."""
        encoded = pc.dictionary_encode(terms)
        distinct, sums = encoded.dictionary, checksums(encoded.dictionary)
        ids = np.zeros(len(distinct), np.int32)
        for segment in self.segments:
            ids += segment.find(distinct, sums)
        if add and not ids.all() and (new := (ids == 0) & as_numpy(pc.not_equal(distinct, ""))).any():
            fresh = distinct.filter(new)
            ids[new] = np.arange(len(self), len(self) + len(fresh))
            self.segments.append(Segment(len(self), *buffers(fresh), hashes_of(fresh)))
        return ids[as_numpy(encoded.indices)]

    def _places(self, ids: Ids) -> list[tuple[Segment, Numbers]]:
        found = [(one, np.flatnonzero((ids >= one.first) & (ids < one.end))) for one in self.segments]
        return [(segment, rows) for segment, rows in found if len(rows)]

    def texts(self, ids: Ids) -> Strings:
        if ids.max(initial=0) < self.segments[0].end:
            return self.segments[0].terms.take(ids)
        places = self._places(ids)
        back = np.empty(len(ids), np.int64)
        back[np.concatenate([rows for _, rows in places])] = np.arange(len(ids))
        return pa.concat_arrays([one.terms.take(ids[rows] - one.first) for one, rows in places]).take(back)

    def kinds(self, ids: Ids) -> Numbers:
        """The first byte of each, such as IRI or LITERAL; 0 for no term."""
        kinds = np.zeros(len(ids), np.uint8)
        for segment, rows in self._places(np.where(ids == 0, -1, ids)):
            kinds[rows] = segment.text[segment.offsets[ids[rows] - segment.first]]
        return kinds

    def length(self, ids: Ids) -> int:
        """Of all their texts together, in bytes."""
        local = ((one.offsets, ids[rows] - one.first) for one, rows in self._places(ids))
        return sum(int((offsets[places + 1] - offsets[places]).sum()) for offsets, places in local)
