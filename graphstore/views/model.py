"""What a view says, and the collections that the engine makes of it. Paths are relative to `collections/`."""

from typing import NamedTuple

from msgspec import Struct

from mappings.model.nodes import Literal, Term
from mappings.model.record import Value

#: A property and one object.
Pair = tuple[str, Term]


class Facts(NamedTuple):
    """What a collection's tallies need to know of a work."""

    year: int | None
    departments: tuple[str, ...]


class Output(Struct, array_like=True, gc=False):
    """A view's own triples."""

    members: dict[str, set[str]]  # work ids
    statements: dict[str, list[Pair]]  # all else, sorted


class Outline(Value, frozen=True, array_like=True):
    label: Literal
    spec: str  # its OAI-PMH setSpec
    statements: tuple[Pair, ...]
    tallies: tuple[Pair, ...] = ()


class Collection(Struct, array_like=True, gc=False):
    """A collection that holds a work. It is published if it has an outline; one below its view's min-size has none."""

    parent: str  # "" for a view's root
    members: set[str]
    beneath: set[str] | None = None  # every work in and beneath it, where those are more than its members
    outline: Outline | None = None

    @property
    def works(self) -> set[str]:
        return self.members if self.beneath is None else self.beneath


class Pin(NamedTuple):
    work: str
    collection: str
    inside: bool
