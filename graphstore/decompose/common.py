"""Nodes that many works share, such as places. One lasts while any work holds it."""

from collections.abc import Mapping
from functools import lru_cache

from graphstore.decompose.entities import scheme_path
from graphstore.enrich.model import Place
from mappings.model.nodes import LABEL, Literal, Node, NodeBuilder, Scalar, iri, text
from mappings.model.record import Shelf
from mappings.writers.turtle import write_node
from ontology.codes import type_label
from ontology.terms import COAR_TYPE
from ontology.text import digest


@lru_cache(maxsize=1 << 12)
def _place(place: Place) -> Node:
    node = NodeBuilder(f"places/{place.id}", "frbr:Place", Literal(place.label))
    node.add("skos:prefLabel", map(text, place.names))
    node.string("tsr:placeType", place.kind)
    node.put("tsr:within", place.within and f"places/{place.within}")
    node.put("owl:sameAs", f"https://sws.geonames.org/{place.geonames}/" if place.geonames else "")
    node.add("owl:sameAs", map(iri, place.same_as))
    node.string("tsr:box", place.box)
    if place.latitude is not None and place.longitude is not None:
        node.put("tsr:latitude", Scalar(f"{place.latitude:.5f}"))
        node.put("tsr:longitude", Scalar(f"{place.longitude:.5f}"))
    return node.build()


class Common(dict[str, Node]):
    """The shared nodes of one work, by name. Each method adds one and gives the path of its node."""

    def place(self, place: Place) -> None:
        self[f"places/{place.id}"] = _place(place)

    def sector(self, names: tuple[str, ...]) -> str:
        return self._nest("sectors", "tsr:Sector", names, names)

    def shelf(self, source: str, shelf: Shelf, set_names: Mapping[tuple[str, str], str]) -> str:
        labels = [
            set_names.get((source, ":".join(shelf.path[: n + 1]))) or "".join(shelf.names[n : n + 1]) or key
            for n, key in enumerate(shelf.path)
        ]
        return self._nest("shelves", "tsr:Shelf", (source, *shelf.path), (source, *labels))

    def _nest(self, kind: str, type: str, keys: tuple[str, ...], labels: tuple[str, ...]) -> str:
        path = ""
        for depth, label in enumerate(labels):
            within, path = path, f"{kind}/{digest(kind, *keys[: depth + 1])}"
            node = NodeBuilder(path, type, Literal(label))
            node.put("tsr:within", within)
            if label != keys[depth]:
                node.string("dcterms:identifier", keys[depth])
            built = node.build()
            self[path] = built if self.get(path, built) == built else max(built, self[path], key=preference)
        return path

    def scheme(self, name: str) -> None:
        self[scheme_path(name)] = NodeBuilder(scheme_path(name), "skos:ConceptScheme", Literal(name)).build()

    def type(self, code: str) -> None:
        self[f"+type {code}"] = Node.of(COAR_TYPE + code, LABEL, Literal(type_label(code) or code))

    def affiliation(self, person: str, body: str) -> None:
        self[f"+affiliation {person} {body}"] = Node.of(person, "org:memberOf", body)


def preference(node: Node) -> tuple[int, str]:
    """Where works describe a shared node differently, the fullest description is used."""
    written = write_node(node)
    return len(written), written
