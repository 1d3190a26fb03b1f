"""Turtle with one object to a line, as a build writes it, into columns. Only its distinct terms are parsed."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyoxigraph import RdfFormat, parse, serialize

from graphstore.sparql.columns.terms import Ids, Strings, as_numpy, buffers, joined, split, strings
from ontology.terms import expand

_TYPE = f"<{expand('rdf:type')}>"
_BYTES_AT_ONCE = 8 << 20
_TERMS_AT_ONCE = 100_000
#: A relative IRI that needs no more than the base before it.
_PATH = r"^<[a-z]+/[0-9a-z/-]*>$"


def _pieces(path: Path) -> Iterator[bytes]:
    """Each ends where a subject does."""
    with path.open("rb") as file:
        while start := file.read(_BYTES_AT_ONCE) + file.readline():
            lines = [start]
            while lines[-1] and not lines[-1].endswith(b" .\n"):
                lines.append(file.readline())
            yield b"".join(lines)


def _cut(turtle: bytes) -> tuple[Strings, Ids]:
    lines = pc.split_pattern(pa.array([turtle], pa.large_binary()), b"\n").flatten()[:-1]
    text, offsets = buffers(lines)
    # How a line ends tells how many terms the next one has.
    before = np.append(ord("."), text[offsets[1:-1] - 1])
    counts = np.select([before == ord("."), before == ord(";"), before == ord(",")], [3, 2, 1])
    ends = offsets[1:] - np.where(text[offsets[1:] - 1] == ord("."), 2, 1)
    spaces = np.append(np.flatnonzero(text == ord(" ")), [len(text)] * 2)
    first = spaces.searchsorted(offsets[:-1])
    after_subject = np.where(counts == 3, spaces[first] + 1, offsets[:-1])
    after_property = np.where(counts > 1, spaces[first + (counts == 3)] + 1, offsets[:-1])
    if not counts.all() or (after_property >= ends).any() or not turtle.endswith(b" .\n"):
        raise ValueError("the Turtle does not have one object to a line")
    # Each line is cut in six: its three terms, any of which may be empty, and what follows each.
    cuts = [
        offsets[:-1],
        after_subject - (counts == 3),
        after_subject,
        after_property - (counts > 1),
        after_property,
        ends,
    ]
    bounds = np.append(np.column_stack(cuts).ravel(), len(text))
    parts = pa.Array.from_buffers(pa.large_string(), len(bounds) - 1, [None, pa.py_buffer(bounds), pa.py_buffer(text)])
    rows = np.arange(len(lines))
    stated = [rows[counts == 3] * 6, rows[counts > 1] * 6 + 2, rows * 6 + 4]
    encoded = pc.dictionary_encode(parts.take(np.concatenate(stated)))
    subjects, properties, objects = np.split(as_numpy(encoded.indices), np.cumsum([len(one) for one in stated[:2]]))
    columns = subjects[np.cumsum(counts == 3) - 1], properties[np.cumsum(counts > 1) - 1], objects
    return encoded.dictionary, np.column_stack(columns)


def cut(path: Path) -> Iterator[tuple[Strings, Ids]]:
    """Some terms as they are written, and triples as rows of three places among those."""
    return map(_cut, _pieces(path))


def _parsed(head: bytes, terms: Strings) -> Strings:
    lines = buffers(joined("<x:> <x:> ", pc.if_else(pc.equal(terms, "a"), _TYPE, terms), " .\n"))[0].tobytes()
    found = split(serialize(parse(head + lines, RdfFormat.TURTLE, lenient=True), format=RdfFormat.N_TRIPLES) or b"")
    if len(found) != 3 * len(terms):
        raise ValueError("the Turtle does not have one object to a line")
    return found.take(np.arange(len(terms)) * 3 + 2)


def in_full(head: bytes, terms: Strings) -> Strings:
    """Terms of Turtle as N-Triples. `head` has the base and the prefixes."""
    start = _parsed(head, strings(["<x>"]))[0].as_py().removesuffix("x>")
    is_path = pc.match_substring_regex(terms, _PATH)
    others = terms.filter(pc.invert(is_path))
    parsed = [_parsed(head, others[n : n + _TERMS_AT_ONCE]) for n in range(0, len(others), _TERMS_AT_ONCE)]
    paths = pc.binary_replace_slice(terms.filter(is_path), 0, 1, start)
    order = np.argsort(np.argsort(~as_numpy(is_path), kind="stable"))
    return pa.concat_arrays([paths, *parsed]).take(order)
