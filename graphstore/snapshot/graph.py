"""Reading the graph, by path (an IRI without the base) and prefixed property name.

A work and all beneath it are read from their unit, which takes one look-up. The store takes one for each triple.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, get_args

from pyoxigraph import DefaultGraph, Literal, NamedNode, Quad, Store

from mappings.model import nodes
from mappings.model.access import level_on, today
from mappings.model.nodes import Node, Term, Unit, is_path, read_name, read_term
from mappings.model.record import Access, Text
from ontology.codes import ACCESS_CODES
from ontology.terms import COAR_ACCESS, expand, shorten

_DEFAULT = DefaultGraph()
#: The ids of these begin with the id of their work.
_OF_A_WORK = ("works/", "expressions/", "manifestations/", "items/", "contributions/", "details/")
_UNITS_KEPT = 256  # enough for the longest list that a request reads one property at a time
_RDF_TYPE = "rdf:type"
_PAIR, _PROPERTY = attrgetter("predicate", "object"), itemgetter(0)
_ACCESS: dict[str, Access] = {COAR_ACCESS + ACCESS_CODES[level]: level for level in get_args(Access) if level}


class Object(NamedTuple):
    value: str  # a literal's text, or a full IRI
    lang: str = ""
    path: str | None = None  # set where the object is a node of this catalogue


@lru_cache(maxsize=1024)
def predicate(name: str) -> NamedNode:
    return NamedNode(expand(name))


@lru_cache(maxsize=1024)
def name_of(property: NamedNode) -> str:
    """As a node has it."""
    name = read_name(str(property))
    return nodes.TYPE if name == _RDF_TYPE else name


def _by_path(unit: Unit) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for node in unit:
        same = found.get(node.path)
        found[node.path] = Node(node.path, same.statements + node.statements) if same else node
    return found


class Graph:
    def __init__(self, store: Store, base: str, cache_size: int, units: Callable[[str], Unit] = lambda _: ()) -> None:
        """`units` gives the nodes of a work, by its id. What it lacks is read from the store."""
        self.store, self.base = store, base
        self._nodes = lru_cache(_UNITS_KEPT)(lambda work: _by_path(units(work)))
        self._cache: dict[tuple[str, str], tuple[Object, ...]] = {}
        self._most = 8 * cache_size  # an entity is read for about eight properties

    def node(self, path: str) -> NamedNode | None:
        """None where the text makes no IRI."""
        try:
            return NamedNode(self.base + path)
        except ValueError:
            return None

    def path(self, iri: str) -> str:
        """The path of one of this catalogue's IRIs. A path comes back as it is."""
        return iri.removeprefix(self.base)

    def quads(self, path: str, property: str = "") -> Iterator[Quad]:
        """Uncached, and to be read in the calling thread."""
        node = self.node(path)
        return (
            self.store.quads_for_pattern(node, predicate(property) if property else None, None, _DEFAULT)
            if node
            else iter(())
        )

    def quads_to(self, path: str, property: str = "") -> Iterator[Quad]:
        node = self.node(path)
        return (
            self.store.quads_for_pattern(None, predicate(property) if property else None, node, _DEFAULT)
            if node
            else iter(())
        )

    def _stored(self, path: str) -> Node | None:
        """None for a node with a profile's own property: the store knows its other name, and gives 1.50 as 1.5."""
        work = path.partition("/")[2].partition("-")[0]
        node = self._nodes(work).get(path) if path.startswith(_OF_A_WORK) else None
        # "<" sorts before every prefixed name.
        return node if node and not min(map(_PROPERTY, node.statements)).startswith("<") else None

    def properties(self, path: str) -> Iterable[str]:
        """The prefixed name or IRI of each that a node has, perhaps many times over."""
        if node := self._stored(path):
            return [_RDF_TYPE if name == nodes.TYPE else name for name, terms in node.statements if terms]
        return (shorten(quad.predicate.value) for quad in self.quads(path))

    def describe(self, path: str) -> Node:
        """All that is said of a node, but for a collection's members."""
        if node := self._stored(path):
            return node
        # The engine skips the members many times faster than Python could.
        query = f"SELECT ?p ?o {{ {self.node(path)} ?p ?o FILTER(!sameTerm(?p, {predicate('tsr:member')})) }}"
        rows: Any = self.store.query(query) if path.startswith("collections/") else map(_PAIR, self.quads(path))
        found: dict[str, list[Term]] = {}
        for property, term in rows:
            found.setdefault(name_of(property), []).append(read_term(str(term), self.base))
        return Node(path, tuple((property, tuple(terms)) for property, terms in found.items()))

    def objects(self, path: str, property: str) -> tuple[Object, ...]:
        """Sorted, and cached. Not for `tsr:member`, which is long: the search index pages that."""
        found = self._at_hand(path, property)
        if found is None:
            found = tuple(sorted(self._object(quad.object) for quad in self.quads(path, property)))
            self._keep(path, property, found)
        return found

    def objects_of(self, paths: Sequence[str], property: str) -> dict[str, tuple[Object, ...]]:
        """`objects` for each of several paths, with one query for all that are not cached."""
        known = {path: found for path in paths if (found := self._at_hand(path, property)) is not None}
        missing: dict[str, list[Object]] = {path: [] for path in paths if path not in known}
        if len(missing) < 3:
            return known | {path: self.objects(path, property) for path in missing}
        nodes = " ".join(str(node) for path in missing if (node := self.node(path)))
        for row in self.store.query(f"SELECT ?s ?o {{ VALUES ?s {{ {nodes} }} ?s {predicate(property)} ?o }}"):  # type: ignore[union-attr]
            missing[row[0].value[len(self.base) :]].append(self._object(row[1]))
        for path, objects in missing.items():
            known[path] = tuple(sorted(objects))
            self._keep(path, property, known[path])
        return known

    def _at_hand(self, path: str, property: str) -> tuple[Object, ...] | None:
        """None where the store has to be asked."""
        if (found := self._cache.get((path, property))) is None and (node := self._stored(path)):
            terms = node.objects(nodes.TYPE if property == _RDF_TYPE else property)
            found = tuple(sorted(set(map(self._from_term, terms))))
            self._keep(path, property, found)
        return found

    def _from_term(self, term: Term) -> Object:
        if isinstance(term, str):
            return Object(self.base + term, "", term) if is_path(term) else self._from_iri(term)
        if isinstance(term, nodes.Literal):
            return Object(term.value, term.lang)
        return Object(str(term) if isinstance(term, int) else expand(term.value))

    def _object(self, term: Any) -> Object:
        if isinstance(term, Literal):
            return Object(term.value, term.language or "", None)
        return self._from_iri(term.value)

    def _from_iri(self, iri: str) -> Object:
        return Object(iri, "", iri[len(self.base) :] if iri.startswith(self.base) else None)

    def _keep(self, path: str, property: str, found: tuple[Object, ...]) -> None:
        if len(self._cache) >= self._most:
            self._cache.clear()
        if self._most:
            self._cache[path, property] = found

    def paths(self, path: str, property: str) -> list[str]:
        return [found.path for found in self.objects(path, property) if found.path is not None]

    def values(self, path: str, property: str) -> list[str]:
        return [found.value for found in self.objects(path, property)]

    def value(self, path: str, property: str) -> str | None:
        found = self.objects(path, property)
        return found[0].value if found else None

    def texts(self, path: str, property: str) -> list[Text]:
        return [Text(found.value, found.lang) for found in self.objects(path, property)]

    def subjects(self, property: str, path: str) -> list[str]:
        """The paths of all that point at `path` through `property`, sorted. Uncached."""
        return sorted(quad.subject.value[len(self.base) :] for quad in self.quads_to(path, property))  # type: ignore[union-attr]

    def access(self, path: str) -> Access:
        """Who may read a Manifestation or an Item today. Its embargo may have ended since the snapshot was built."""
        level = _ACCESS.get(self.value(path, "dcterms:accessRights") or "", "")
        return level_on(level, self.value(path, "tsr:embargoEnd") or "", today()) if level == "embargoed" else level

    def exists(self, path: str) -> bool:
        return bool(self.objects(path, "rdfs:label"))

    def label(self, path: str, languages: Sequence[str] = ()) -> Text:
        """The label in the first of `languages` that the entity has one in, else its `rdfs:label`."""
        label = next(iter(self.texts(path, "rdfs:label")), Text(path))
        if not languages:
            return label
        if path.startswith("collections/"):
            about = self.paths(path, "tsr:about")
            about = [target for target in about if target.startswith("themes/")] or about
            named_after = len(about) == 1 and self.label(about[0]).value == label.value
            return self.label(about[0], languages) if named_after else label
        others = [text for name in _NAMES.get(path.partition("/")[0], ()) for text in self.texts(path, name)]
        if path.startswith("places/"):
            # The gazetteer's label is English, so a reader who prefers English to Greek must not get the Greek name.
            found = preferred([*others, Text(label.value, "en")], languages)
            return found if found and found in others else label
        if path.startswith("themes/"):  # its main label is only that of the language with most works
            languages = [*languages, "en"]
        return preferred([label, *others], languages) or label


_NAMES = {
    "works": ("dcterms:title", "dcterms:alternative"),
    "subjects": ("skos:prefLabel",),
    "themes": ("skos:prefLabel",),
    "fields": ("skos:prefLabel",),
    "concepts": ("skos:prefLabel",),
    "places": ("skos:prefLabel",),
    "bodies": ("skos:altLabel",),
}


def preferred(texts: Iterable[Text], languages: Sequence[str]) -> Text | None:
    """The first text in the first of `languages` that has one; `pt` and `pt-BR` serve for each other."""
    texts = list(texts)
    for wanted in (language.lower() for language in languages):
        exact = [text for text in texts if text.lang.lower() == wanted]
        near = [text for text in texts if text.lang and text.lang.lower().split("-")[0] == wanted.split("-")[0]]
        if exact or near:
            return (exact or near)[0]
    return None
