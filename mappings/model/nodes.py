"""Triples as the stages pass them and a snapshot keeps them: frozen nodes, whose IRIs are relative to the base."""

import json
import re
from collections.abc import Iterable
from functools import lru_cache

import pyoxigraph

from mappings.model.record import Date, Text, Value
from ontology.terms import expand, shorten

_DATE_TYPES = {4: "xsd:gYear", 7: "xsd:gYearMonth", 10: "xsd:date"}
_PREFIXED = re.compile(r"[a-z]+:[A-Za-z]+")
#: What follows the base in an IRI, where resolving it against the base gives that IRI again.
_RELATIVE = re.compile(r"[a-z]+(?:/(?!\.\.?(?:[/?#]|$))[^/]*)+")


class Literal(Value, frozen=True, array_like=True, tag=0):
    value: str
    lang: str = ""
    datatype: str = ""  # named as a property is


class Scalar(Value, frozen=True, array_like=True, tag=1):
    """A decimal number or a truth value."""

    value: str


class Name(Value, frozen=True, array_like=True, tag=2):
    """A class or property by its prefixed name, such as `frbr:Work`."""

    value: str


#: An object. A `str` is the path of one of the catalogue's nodes, or an outside IRI.
Term = str | int | Literal | Scalar | Name
#: A property and its objects. The property is a prefixed name, `TYPE`, or any IRI in angle brackets.
PredicateObjects = tuple[str, tuple[Term, ...]]
TYPE, LABEL = "a", "rdfs:label"


class Node(Value, frozen=True, array_like=True):
    """Triples of one subject. A property may come in several statements."""

    path: str
    statements: tuple[PredicateObjects, ...]

    @classmethod
    def of(cls, path: str, property: str, *objects: Term) -> "Node":
        return cls(path, ((property, objects),))

    def objects(self, property: str) -> list[Term]:
        return [term for name, terms in self.statements if name == property for term in terms]


#: Nodes that a write replaces together. No triple belongs to two units.
Unit = tuple[Node, ...]


def is_path(reference: str) -> bool:
    return ":" not in reference.partition("/")[0]


@lru_cache(maxsize=1024)
def _tag(lang: str) -> str:
    try:
        return pyoxigraph.Literal("", language=lang).language or ""
    except ValueError:
        return ""


def text(value: Text) -> Literal:
    return Literal(value.value, value.lang and _tag(value.lang))


def iri(value: str) -> str | Literal:
    """An outside IRI, or a string where it is none."""
    try:
        return pyoxigraph.NamedNode(value).value
    except ValueError:
        return Literal(value)


def date(value: Date) -> Literal:
    return Literal(value.iso, "", _DATE_TYPES[len(value.iso)]) if len(value.iso) in _DATE_TYPES else Literal(value.text)


@lru_cache(maxsize=1024)
def read_name(written: str) -> str:
    """A property or datatype that Oxigraph has written as N-Triples."""
    name = shorten(written[1:-1])
    return name if _PREFIXED.fullmatch(name) and f"<{expand(name)}>" == written != f"<{name}>" else written


def read_term(written: str, base: str) -> str | Literal:
    """An IRI or a literal that Oxigraph has written as N-Triples."""
    if written[0] == "<":
        is_ours = written.startswith(base, 1) and _RELATIVE.fullmatch(path := written[len(base) + 1 : -1])
        return path if is_ours else written[1:-1]
    body, _, rest = written.rpartition('"')
    value = json.loads(f'{body}"', strict=False) if "\\" in body else body[1:]
    return Literal(value, "", read_name(rest[2:])) if rest.startswith("^^") else Literal(value, rest[1:])


class NodeBuilder:
    """Gathers the statements of an entity. An empty object is left out."""

    __slots__ = ("_statements", "path")

    def __init__(self, path: str, classes: str, label: Literal) -> None:
        """`classes` are prefixed names, with spaces between."""
        self.path = path
        self._statements: list[PredicateObjects] = [_typed(classes), (LABEL, (label,))]

    def add(self, property: str, objects: Iterable[Term]) -> None:
        if distinct := dict.fromkeys(objects):
            self._statements.append((property, tuple(distinct)))

    def put(self, property: str, object: Term | None) -> None:
        if object or object == 0:
            self._statements.append((property, (object,)))

    def string(self, property: str, value: str, datatype: str = "") -> None:
        if value:
            self._statements.append((property, (Literal(value, "", datatype),)))

    def flag(self, property: str, value: bool | None) -> None:
        if value is not None:
            self._statements.append((property, (Scalar("true" if value else "false"),)))

    def build(self) -> Node:
        return Node(self.path, tuple(self._statements))


@lru_cache(maxsize=256)
def _typed(classes: str) -> PredicateObjects:
    return TYPE, tuple(map(Name, classes.split()))
