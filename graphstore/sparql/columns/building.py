"""Writing a new base: from nothing, or from the last base and what has changed since.

Texts and pairs wait in files. Memory holds two numbers for each term, and one batch or one property at a time.
"""

import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike

from graphstore.sparql.columns import files
from graphstore.sparql.columns.encoding import encoded, in_full
from graphstore.sparql.columns.graph import Graph, packed, unpacked
from graphstore.sparql.columns.steps import Step, as_stored
from graphstore.sparql.columns.terms import (
    Ids,
    Mask,
    Numbers,
    Segment,
    Strings,
    Terms,
    as_numpy,
    buffers,
    hashes_of,
    strings,
    suffixes,
)

_AT_ONCE = 1_000_000  # triples or terms
_CHANGE = np.dtype([("pair", np.int64), ("adds", np.bool_)])


class _Batch(NamedTuple):
    terms: Strings
    triples: Ids  # rows of three places among those
    adds: Mask  # for each, whether it is added or removed


class _Draft:
    """A base, and changes to it."""

    def __init__(self, folder: Path, scratch: Path) -> None:
        self._scratch, self._changed, self._base = scratch, dict[str, Path](), dict[str, Numbers]()
        self.known = Segment(0, *buffers(strings([""])), hashes_of(strings([""])))
        if files.exists(folder):
            files.verify(folder)  # damage that was copied from here would be sealed as sound
            graph = Graph(folder)
            self.known, self._base = graph.terms.segments[0], {p: graph.base_pairs(p) for p in graph.base.properties}
        (scratch / "text").write_bytes(self.known.text.data)

    def _ids(self, terms: Strings) -> Ids:
        known, found = self.known, Terms([self.known])
        ids = found.ids(terms)
        for new in found.segments[1:]:
            with (self._scratch / "text").open("ab") as file:
                file.write(new.text.data)
            offsets = np.append(known.offsets, new.offsets[1:] + known.offsets[-1])
            hashes = new.hashes + np.uint64(new.first)
            hashes = np.insert(known.hashes, known.hashes.searchsorted(hashes), hashes)
            self.known = Segment(0, np.asarray(np.memmap(self._scratch / "text", mode="r")), offsets, hashes)
        return ids

    def take(self, batch: _Batch) -> None:
        triples = self._ids(batch.terms)[batch.triples]
        changes = np.rec.fromarrays([packed(triples[:, 0], triples[:, 2]), batch.adds], _CHANGE)
        order = np.argsort(triples[:, 1], kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(triples[order, 1])) + 1):
            id = triples[rows[0], 1]
            with self._changed.setdefault(self.known.terms[id].as_py(), self._scratch / str(id)).open("ab") as file:
                file.write(changes[rows].tobytes())

    def by_property(self) -> Iterator[tuple[str, Numbers]]:
        """The sorted pairs of each, of which the last that is said is that they are added."""
        for property in sorted(self._base.keys() | self._changed.keys()):
            pairs = self._base.get(property, np.empty(0, np.int64))
            if path := self._changed.get(property):
                changes = np.fromfile(path, _CHANGE)
                adds, pairs = (
                    np.append(np.ones(len(pairs), np.bool_), changes["adds"]),
                    np.append(pairs, changes["pair"]),
                )
                order = np.argsort(pairs, kind="stable")
                pairs = pairs[order]
                path.write_bytes(pairs[np.append(pairs[1:] != pairs[:-1], True) & adds[order]].data)
                pairs = np.memmap(path, np.int64, "r") if path.stat().st_size else pairs[:0]
            if len(pairs):
                yield property, pairs


def rewrite(folder: Path, head: bytes, steps: list[Step], scratch: Path) -> None:
    """Replace whatever the folder holds by a base that has taken the steps, and an empty delta."""
    added, removed = (folder / name for name in files.DELTA)
    delta = [Step(False, removed), Step(True, added)] if files.exists(folder) else []
    with tempfile.TemporaryDirectory(dir=scratch) as waiting:
        draft = _Draft(folder, Path(waiting))
        for batch in _batches(head, [*delta, *steps]):
            draft.take(batch)
        folder.mkdir(exist_ok=True)
        for path in list(folder.iterdir()):
            path.unlink()  # the last snapshot has links to these
        _write(folder, draft.known, dict(draft.by_property()))
    for name in files.DELTA:
        (folder / name).touch()
    files.seal(folder)


def _write(folder: Path, known: Segment, kept: dict[str, Numbers]) -> None:
    """Without the terms that no triple has any more."""
    used, properties, end = np.zeros(known.end, np.bool_), {}, 0
    used[0] = used[Terms([known]).ids(strings(list(kept)))] = True
    for property, pairs in kept.items():
        properties[property] = end, (end := end + len(pairs))
        for ids in unpacked(pairs):
            used[ids] = True
    renumbered = np.cumsum(used, dtype=np.int32) - 1
    _save(folder / "pairs.npy", np.int64, end, (packed(*(renumbered[i] for i in unpacked(p))) for p in kept.values()))

    ids = known.hashes.astype(np.uint32)
    np.save(folder / "hashes.npy", (known.hashes - ids + renumbered[ids].astype(np.uint64))[used[ids]])
    np.save(folder / "offsets.npy", offsets := np.append(0, np.cumsum(np.diff(known.offsets)[used])))
    endings = set[str]()

    def texts() -> Iterator[Numbers]:
        for start in range(0, known.end, _AT_ONCE):
            terms = known.terms[start : start + _AT_ONCE].filter(used[start : start + _AT_ONCE])
            endings.update(suffixes(terms))
            yield buffers(terms)[0]

    _save(folder / "text.npy", np.uint8, int(offsets[-1]), texts())
    (folder / files.BASE).write_bytes(msgspec.json.encode(files.Base(properties, sorted(endings))))


def _save(path: Path, kind: DTypeLike, size: int, parts: Iterable[Numbers]) -> None:
    with path.open("wb") as file:
        header = {"descr": np.dtype(kind).str, "fortran_order": False, "shape": (size,)}
        np.lib.format.write_array_header_1_0(file, header)
        file.writelines(part.data for part in parts)


def _batches(head: bytes, steps: list[Step]) -> Iterator[_Batch]:
    waiting: list[_Batch] = []
    for step in steps:
        for terms, triples in encoded(step):
            waiting += [_Batch(terms, triples, np.full(len(triples), step.adds))] if len(triples) else []
            if sum(len(one.adds) for one in waiting) >= _AT_ONCE:
                yield _unified(head, waiting)
    if waiting:
        yield _unified(head, waiting)


def _unified(head: bytes, batches: list[_Batch]) -> _Batch:
    """One for all, which it takes away. Each term is as the store gives it back, so two may have become the same."""
    chunks = pc.dictionary_encode(pa.chunked_array([batch.terms for batch in batches])).chunks
    triples = np.concatenate([as_numpy(ids.indices)[one.triples] for ids, one in zip(chunks, batches, strict=True)])
    adds = np.concatenate([batch.adds for batch in batches])
    batches.clear()
    return _Batch(_normalised(in_full(head, chunks[-1].dictionary)), triples, adds)


def _normalised(terms: Strings) -> Strings:
    """The store keeps a number or a date by its value, so that 1.50 and 1.5 are one term there."""
    is_typed = pc.and_(pc.starts_with(terms, '"'), pc.ends_with(terms, ">"))
    written = terms.filter(is_typed).to_pylist()
    lines = "".join(f"<x:{n}> <x:> {term} .\n" for n, term in enumerate(written))
    stored = written.copy()
    for line in as_stored(lines.encode()):
        subject, _, term = line.decode().split(" ", 2)
        stored[int(subject[3:-1])] = term.removesuffix(" .\n")
    return terms if stored == written else pc.replace_with_mask(terms, is_typed, strings(stored))
