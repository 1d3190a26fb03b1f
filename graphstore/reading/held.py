"""Triples that a snapshot's tables hold too. One row gives what costs the store a look-up for every term."""

import re
from collections.abc import Iterator
from typing import Any

from pyoxigraph import DefaultGraph, Literal, NamedNode, Quad, RdfFormat, parse

from graphstore.decompose.turtle import prologue, tag
from graphstore.reading.graph import predicate
from graphstore.reading.snapshot import Snapshot

_DEFAULT = DefaultGraph()
_LABEL = predicate("rdfs:label")
_OUTLINED = ("persons", "bodies", "subjects", "topics")
# The store gives a number or a truth value from a user's profile back in its canonical spelling: "1.50" as "1.5".
_RESPELT = re.compile(r"\^\^xsd:(?!date|gYear)")


class Units:
    def __init__(self, snapshot: Snapshot) -> None:
        self._units, self._head = snapshot.units, prologue(snapshot.base)

    def around(self, path: str) -> dict[Any, list[Quad]]:
        """For a Work, the triples of itself and of each node beneath it, by subject. Nothing for other kinds."""
        kind, _, id = path.partition("/")
        unit = self._units.get(id) if kind == "works" else None
        if not unit or _RESPELT.search(unit):
            return {}
        found: dict[Any, list[Quad]] = {}
        for quad in dict.fromkeys(parse(self._head + unit, RdfFormat.TURTLE, lenient=True)):
            found.setdefault(quad.subject, []).append(quad)
        return found


class Labels(dict[Any, tuple[Quad, ...]]):
    """Neighbours recur from one description to the next, so their labels are kept."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    def __missing__(self, node: NamedNode) -> tuple[Quad, ...]:
        if len(self) >= self._snapshot.settings.entity_cache_size:
            self.clear()
        found = self[node] = tuple(self._read(node))
        return found

    def _read(self, node: NamedNode) -> Iterator[Quad]:
        snapshot = self._snapshot
        kind, _, id = node.value.removeprefix(snapshot.base).partition("/")
        if kind in _OUTLINED and (outline := snapshot.state(kind).outlines.get(id)):
            value, lang = outline.label.value, tag(outline.label.lang)[1:]
        # A user's view may give its labels a datatype, which the table does not keep.
        elif kind == "collections" and (one := snapshot.collections.get(id)) and snapshot.views[one.view].builtin:
            value, lang = one.label, one.lang
        else:
            return snapshot.store.quads_for_pattern(node, _LABEL, None, _DEFAULT)
        return iter([Quad(node, _LABEL, Literal(value, language=lang or None))])
