"""One change to the store, as the journal notes it."""

from pathlib import Path
from typing import NamedTuple

from pyoxigraph import DefaultGraph, RdfFormat, Store, parse


class Step(NamedTuple):
    adds: bool  # else it removes
    path: Path  # of Turtle


def as_stored(turtle: bytes) -> list[bytes]:
    """Lines of N-Triples, with each term in the form that the store gives back."""
    store = Store()
    store.extend(parse(turtle, RdfFormat.TURTLE, lenient=True))
    return (store.dump(format=RdfFormat.N_TRIPLES, from_graph=DefaultGraph()) or b"").splitlines(keepends=True)
