"""The nodes that describe one entity."""

from itertools import chain, islice
from typing import Any, NamedTuple

from pyoxigraph import DefaultGraph, NamedNode, RdfFormat, parse

from graphstore.snapshot.graph import name_of, predicate
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.nodes import LABEL, TYPE, Node, Term, Unit, is_path, read_term, text
from mappings.model.record import Text
from mappings.writers.triples import SYNTAXES, Statement, serialise, stream
from mappings.writers.turtle import prologue, write_nodes

__all__ = ["SYNTAXES", "Describer", "Description", "serialise", "stream"]

#: Nodes that are described with the entity that points at them.
DEPENDENT = ("contributions/", "details/")
_OUTLINED = ("persons", "bodies", "subjects", "topics")
_DEFAULT = DefaultGraph()


class Description(NamedTuple):
    base: str
    nodes: list[Node]
    more: bool  # whether a further page follows

    @property
    def triples(self) -> list[Statement]:
        return list(dict.fromkeys(parse(self.written("ttl"), RdfFormat.TURTLE, lenient=True)))

    def written(self, format: str) -> bytes:
        if format == "ttl":
            return f"{prologue(self.base)}\n{write_nodes(self.nodes)}".encode()
        return serialise(self.triples, format)


class Describer:
    """Describes the entities of one snapshot, which the caller keeps open."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._graph = snapshot, snapshot.graph
        # Neighbours recur from one description to the next.
        self._labels: dict[str, Unit] = {}

    def describe(self, path: str, page: int = 1) -> Description | None:
        """An entity's own triples, its dependent nodes, its incoming links, and its neighbours' labels.

        Incoming links and a collection's members are paged; a later page repeats only the type and the label.
        None where there is no such page.
        """
        graph, size = self._graph, self._snapshot.settings.description_page_size
        node, quads = graph.node(path), graph.quads_to(path)
        if path.startswith("collections/"):
            quads = chain(quads, graph.quads(path, "tsr:member"))
        paged: list[Any] = list(islice(quads, (page - 1) * size, page * size + 1))
        if page > 1 and not paged:
            return None
        said = dict.fromkeys(graph.describe(path).statements)
        own = [Node(path, tuple(one for one in said if page == 1 or one[0] in (TYPE, LABEL)))] if said else []
        own += [graph.describe(end) for end in _ends(own) if end.startswith(DEPENDENT) and end != path]
        own = [one for one in own if one.statements]
        cut, incoming = len(graph.base), [quad for quad in paged[:size] if quad.object == node]
        links = [Node(quad.subject.value[cut:], ((name_of(quad.predicate), (path,)),)) for quad in incoming]
        if members := [quad.object.value[cut:] for quad in paged[len(incoming) : size]]:
            links.append(Node.of(path, "tsr:member", *members))
        ends = _ends(own) | dict.fromkeys([*[link.path for link in links], *members])
        described = {one.path for one in own}
        labels = [label for end in ends if end not in described for label in self._label(end)]
        return Description(graph.base, own + links + labels, len(paged) > size)

    def _label(self, reference: str) -> Unit:
        if (known := self._labels.get(reference)) is not None:
            return known
        if len(self._labels) >= self._snapshot.settings.entity_cache_size:
            self._labels.clear()
        labels = self._read_labels(reference)
        found = self._labels[reference] = (Node.of(reference, LABEL, *labels),) if labels else ()
        return found

    def _read_labels(self, reference: str) -> list[Term]:
        """From a table where one has it, as that is quicker than the store."""
        snapshot = self._snapshot
        kind, _, id = reference.partition("/")
        if kind in _OUTLINED and (outline := snapshot.state(kind).outlines.get(id)):
            return [text(outline.label)]
        if kind == "themes" and (unit := snapshot.themes.entities.get(reference)):
            return unit[0].objects(LABEL)
        if kind == "expressions":
            return self._graph.describe(reference).objects(LABEL)
        # A user's view may give its labels a datatype, which the table does not keep.
        if kind == "collections" and (one := snapshot.collections.get(id)) and snapshot.views[one.view].builtin:
            return [text(Text(one.label, one.lang))]
        node = NamedNode(snapshot.base + reference if is_path(reference) else reference)
        quads = snapshot.store.quads_for_pattern(node, predicate(LABEL), None, _DEFAULT)
        return [read_term(str(quad.object), snapshot.base) for quad in quads]


def _ends(nodes: list[Node]) -> dict[str, None]:
    """The paths and IRIs that some nodes point at, in order."""
    return {term: None for node in nodes for _, terms in node.statements for term in terms if isinstance(term, str)}
