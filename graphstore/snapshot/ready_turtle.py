"""A Work's description as Turtle, put together from the text that its snapshot holds already.

It says what `Describer` says, which costs the store a look-up for every term.
"""

import re

from pyoxigraph import DefaultGraph, NamedNode

from graphstore.decompose.turtle import prologue, text
from graphstore.snapshot.descriptions import DEPENDENT
from graphstore.snapshot.graph import predicate
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.record import Text

_DEFAULT = DefaultGraph()
_LABEL = predicate("rdfs:label")
_OUTLINED = ("persons", "bodies", "subjects", "topics")
_LITERAL_OR_IRI = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|<([^>]*)>')
# The store gives a number or a truth value from a user's profile back in its canonical spelling: "1.50" as "1.5".
_RESPELT = re.compile(r"\^\^xsd:(?!date|gYear)")


class _Labels(dict[str, str]):
    """The triple that labels a path or an outside IRI, if any. Neighbours recur, so these are kept."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    def __missing__(self, path: str) -> str:
        if len(self) >= self._snapshot.settings.entity_cache_size:
            self.clear()
        found = self[path] = "".join([f"<{path}> rdfs:label {label} .\n" for label in self._read(path)])
        return found

    def _read(self, path: str) -> list[str]:
        snapshot = self._snapshot
        kind, _, id = path.partition("/")
        if kind in _OUTLINED and (outline := snapshot.state(kind).outlines.get(id)):
            return [text(outline.label)]
        if kind == "themes" and (unit := snapshot.themes.entities.get(path)):
            return [unit.split(";\n", 2)[1].removeprefix("rdfs:label ").removesuffix(" .\n")]
        # A user's view may give its labels a datatype, which the table does not keep.
        if kind == "collections" and (one := snapshot.collections.get(id)) and snapshot.views[one.view].builtin:
            return [text(Text(one.label, one.lang))]
        node = NamedNode(path if ":" in kind else snapshot.base + path)
        return [str(quad.object) for quad in snapshot.store.quads_for_pattern(node, _LABEL, None, _DEFAULT)]


class ReadyTurtle:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._head, self._labels = snapshot, prologue(snapshot.base), _Labels(snapshot)

    def of(self, path: str) -> bytes | None:
        """None for anything but a Work whose description fits on one page."""
        snapshot, cut = self._snapshot, len(self._snapshot.base)
        kind, _, id = path.partition("/")
        unit = snapshot.units.get(id) if kind == "works" else None
        if not unit or _RESPELT.search(unit):
            return None
        # No literal holds a raw line break, so a unit can be cut into nodes and statements without being parsed.
        nodes = {node[1 : node.index(">")]: node.split(";\n") for node in unit.split(" .\n")[:-1]}
        described = [name for name in nodes if name == path or name.startswith(DEPENDENT)]
        own = "".join([" ;\n\t".join(dict.fromkeys(nodes[name])) + " .\n" for name in described])
        own += snapshot.themes.units.get(id) or ""
        links = [
            (quad.subject.value[cut:], quad.predicate)  # type: ignore[union-attr]
            for quad in snapshot.store.quads_for_pattern(None, None, NamedNode(snapshot.base + path), _DEFAULT)
        ]
        if len(links) > snapshot.settings.description_page_size:
            return None
        parts = [self._head, "\n", own, *[f"<{source}> {property} <{path}> .\n" for source, property in links]]
        stated = summary.labels() if (summary := snapshot.summary(id)) else {}
        for end in dict.fromkeys([*_LITERAL_OR_IRI.findall(own), *[source for source, _ in links]]):
            if end in stated:
                parts.append(f"<{end}> rdfs:label {text(stated[end])} .\n")
            elif end and end not in described:
                parts.append(f"<{end}> {nodes[end][1]} .\n" if end in nodes else self._labels[end])
        return "".join(parts).encode()
