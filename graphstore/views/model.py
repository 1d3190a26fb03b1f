"""What a view says, and the collections that the engine makes of it. Paths are relative to `collections/`."""

from typing import NamedTuple

from msgspec import Struct

from mappings.record import Value


class Facts(NamedTuple):
    """What a collection's tallies need to know of a work."""

    year: int | None
    departments: tuple[str, ...]


class Output(Struct, array_like=True, gc=False):
    """A view's own triples."""

    members: dict[str, set[str]]  # work ids
    statements: dict[str, list[str]]  # every other "predicate object", as N-Triples, sorted


class Outline(Value, frozen=True, array_like=True):
    label: str  # as N-Triples
    parent: str  # "" for a view's root
    spec: str  # its OAI-PMH setSpec
    statements: tuple[str, ...]


class Made(Struct, array_like=True, gc=False):
    """A finished collection."""

    outline: Outline
    size: int
    tallies: str  # as Turtle
    members: set[str]


class Pin(NamedTuple):
    work: str
    collection: str
    inside: bool
