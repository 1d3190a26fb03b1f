"""Writing a new base: from nothing, or from the last base and what has changed since."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from graphstore.sparql.columns import files
from graphstore.sparql.columns.encoding import encoded, in_full
from graphstore.sparql.columns.graph import Graph, packed, unpacked
from graphstore.sparql.columns.steps import Step, as_stored
from graphstore.sparql.columns.terms import (
    Ids,
    Mask,
    Numbers,
    Strings,
    as_numpy,
    buffers,
    hashes_of,
    strings,
    suffixes,
)


class _Batch(NamedTuple):
    terms: Strings
    triples: Ids  # rows of three places among those
    adds: Mask  # for each, whether it is added or removed


def rewrite(folder: Path, head: bytes, steps: list[Step]) -> None:
    """Replace whatever the folder holds by a base that has taken the steps, and an empty delta."""
    terms, triples, adds = _unified([*_existing(folder), _changes(head, steps)])
    used = np.zeros(len(terms), np.bool_)
    used[0] = True
    kept = dict(_by_property(triples, adds))
    for property, pairs in kept.items():
        for ids in (property, *unpacked(pairs)):
            used[ids] = True
    renumbered = np.cumsum(used, dtype=np.int32) - 1
    properties, end = {}, 0
    for property, pairs in kept.items():
        properties[terms[property].as_py()] = end, (end := end + len(pairs))
    subjects, objects = unpacked(np.concatenate([np.empty(0, np.int64), *kept.values()]))
    terms = terms.filter(used)
    arrays = (*buffers(terms), hashes_of(terms), packed(renumbered[subjects], renumbered[objects]))

    folder.mkdir(exist_ok=True)
    for path in list(folder.iterdir()):
        path.unlink()  # the last snapshot has links to these
    for name, array in zip(files.ARRAYS, arrays, strict=True):
        np.save(folder / f"{name}.npy", array)
    for name in files.DELTA:
        (folder / name).touch()
    (folder / files.BASE).write_bytes(msgspec.json.encode(files.Base(properties, sorted(suffixes(terms)))))
    files.seal(folder)


def _existing(folder: Path) -> Iterator[_Batch]:
    if not files.exists(folder):
        return
    files.verify(folder)  # damage that was copied from here would be sealed as sound
    graph = Graph(folder)
    rows = [np.empty((0, 3), np.int32)]
    for property, id in zip(graph.properties, graph.terms.ids(strings(graph.properties)), strict=True):
        subjects, objects = unpacked(graph.pairs(property))
        rows.append(np.column_stack([subjects, np.full_like(subjects, id), objects]))
    terms, triples = pa.concat_arrays([segment.terms for segment in graph.terms.segments]), np.concatenate(rows)
    yield _Batch(terms, triples, np.ones(len(triples), np.bool_))


def _unified(batches: list[_Batch]) -> _Batch:
    """One batch for several. Empties `batches`, to free them."""
    chunks = pc.dictionary_encode(pa.chunked_array([strings([""]), *(batch.terms for batch in batches)])).chunks
    ids, start = np.concatenate([as_numpy(part.indices) for part in chunks]), 1
    triples, adds = [np.empty((0, 3), np.int32)], [np.empty(0, np.bool_)]
    while batches:
        batch = batches.pop(0)
        triples.append(ids[start:][batch.triples])
        adds.append(batch.adds)
        start += len(batch.terms)
    return _Batch(chunks[-1].dictionary, np.concatenate(triples), np.concatenate(adds))


def _changes(head: bytes, steps: list[Step]) -> _Batch:
    """With each term as the store gives it back. Two that were written differently may then be the same."""
    written = _unified([_Batch(*one, np.full(len(one[1]), step.adds)) for step in steps for one in encoded(step)])
    return written._replace(terms=pa.concat_arrays([strings([""]), _normalised(in_full(head, written.terms[1:]))]))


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


def _by_property(triples: Ids, adds: Numbers) -> Iterator[tuple[int, Numbers]]:
    """The sorted pairs of each property, of which the last that is said is that they are added."""
    if not len(triples):
        return
    # Small numbers are sorted by their digits, which is several times quicker.
    ranks = np.cumsum(np.bincount(triples[:, 1]) > 0)
    order = np.argsort(ranks.astype(np.min_scalar_type(ranks[-1]))[triples[:, 1]], kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(triples[order, 1])) + 1):
        pairs = packed(triples[rows, 0], triples[rows, 2])
        by_pair = np.argsort(pairs, kind="stable")
        pairs = pairs[by_pair]
        stays = np.append(pairs[1:] != pairs[:-1], True) & adds[rows[by_pair]]
        if stays.any():
            yield int(triples[rows[0], 1]), pairs[stays]
