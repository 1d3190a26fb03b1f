"""Turtle with IRIs relative to the base. All text from a record passes through here, and stays text.

Every object ends a line, and no literal holds a raw line break. So this Turtle can be cut up without being parsed.
"""

from collections.abc import Iterable
from functools import lru_cache
from json.encoder import encode_basestring

from pyoxigraph import Literal, NamedNode

from mappings.model.record import Date, Text
from ontology.terms import PREFIXES

string = encode_basestring  # JSON's escapes are Turtle's
_DATE_TYPES = {4: "xsd:gYear", 7: "xsd:gYearMonth", 10: "xsd:date"}


def prologue(base: str) -> str:
    return f"@base <{base}> .\n" + "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in PREFIXES.items())


@lru_cache(maxsize=1024)
def _tag(lang: str) -> str:
    try:
        return f"@{Literal('', language=lang).language}" if lang else ""
    except ValueError:
        return ""


def text(value: Text) -> str:
    return string(value.value) + _tag(value.lang)


def iri(value: str) -> str:
    """An outside IRI, or a string where it is none."""
    try:
        return str(NamedNode(value))
    except ValueError:
        return string(value)


def date(value: Date) -> str:
    return f'"{value.iso}"^^{_DATE_TYPES[len(value.iso)]}' if len(value.iso) in _DATE_TYPES else string(value.text)


class Node:
    """The triples of one subject. An empty object is left out."""

    __slots__ = ("_parts", "ref")

    def __init__(self, path: str, classes: str, label: str) -> None:
        self.ref = f"<{path}>"
        self._parts = [f"{self.ref} a {classes}", f"rdfs:label {label}"]

    def add(self, property: str, objects: Iterable[str]) -> None:
        if joined := ",\n".join(dict.fromkeys(objects)):
            self._parts.append(f"{property} {joined}")

    def put(self, property: str, object: str) -> None:
        if object:
            self._parts.append(f"{property} {object}")

    def string(self, property: str, value: str) -> None:
        if value:
            self._parts.append(f"{property} {string(value)}")

    def number(self, property: str, value: int | None) -> None:
        if value is not None:
            self._parts.append(f"{property} {value}")

    def flag(self, property: str, value: bool | None) -> None:
        if value is not None:
            self._parts.append(f"{property} {'true' if value else 'false'}")

    def __str__(self) -> str:
        return ";\n".join(self._parts) + " .\n"
