"""One change to the store, as the journal notes it."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec
from pyoxigraph import DefaultGraph, RdfFormat, Store, parse

from mappings.model.nodes import Node
from mappings.writers.turtle import write_nodes

NODES = ".nodes"
_BYTES_AT_ONCE = 8 << 20
decode_nodes = msgspec.json.Decoder(Node).decode_lines


class Step(NamedTuple):
    adds: bool  # else it removes
    path: Path  # of N-Triples or, with the suffix `NODES`, of nodes as lines of JSON

    def pieces(self) -> Iterator[bytes]:
        """Of whole lines."""
        with self.path.open("rb") as file:
            yield from iter(lambda: file.read(_BYTES_AT_ONCE) + file.readline(), b"")

    def turtle(self) -> bytes:
        data = self.path.read_bytes()
        return write_nodes(decode_nodes(data)).encode() if self.path.suffix == NODES else data


def as_stored(turtle: bytes) -> list[bytes]:
    """Lines of N-Triples, with each term in the form that the store gives back."""
    store = Store()
    store.extend(parse(turtle, RdfFormat.TURTLE, lenient=True))
    return (store.dump(format=RdfFormat.N_TRIPLES, from_graph=DefaultGraph()) or b"").splitlines(keepends=True)
