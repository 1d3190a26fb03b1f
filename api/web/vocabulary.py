"""The terms of ontology/tessera.ttl, for the page that documents them."""

from collections import defaultdict
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from pyoxigraph import BlankNode, Literal, RdfFormat, parse

from api.web.facts import Fact, fact
from api.web.visit import Ref, outside
from api.web.wording import property_name
from ontology.terms import PREFIXES, expand, shorten

_NAMES = {
    "rdfs:domain": "Said of",
    "rdfs:range": "Value",
    "rdfs:subClassOf": "A kind of",
    "rdfs:subPropertyOf": "Refines",
    "owl:inverseOf": "Inverse of",
}
_TITLES = ("rdfs:label", "dcterms:title", "skos:prefLabel")
_TEXTS = ("rdfs:comment", "skos:definition", "dcterms:description", "skos:scopeNote")
_UNSHOWN = ("rdf:type", "rdfs:isDefinedBy", *_TITLES, *_TEXTS)

_Statements = dict[str, dict[str, list[str]]]


class Term(NamedTuple):
    name: str  # prefixed
    anchor: str
    label: str
    comment: str
    facts: list[Fact]


class Vocabulary(NamedTuple):
    head: Term | None
    sections: dict[str, list[Term]]


@cache
def vocabulary() -> Vocabulary:
    statements: _Statements = defaultdict(lambda: defaultdict(list))
    for quad in parse((files("ontology") / "tessera.ttl").read_bytes(), RdfFormat.TURTLE):
        if not isinstance(quad.object, Literal) or (quad.object.language or "en").startswith("en"):
            statements[_key(quad.subject)][shorten(quad.predicate.value)].append(_key(quad.object))
    statements = dict(statements)
    head = None
    sections: dict[str, list[Term]] = {name: [] for name in ("Classes", "Properties", "Other terms", "Borrowed terms")}
    for iri in sorted(key for key in statements if not key.startswith("_:")):
        term, types = _term(iri, statements), " ".join(statements[iri]["rdf:type"])
        if expand("owl:Ontology") in types:
            head = term
        elif not iri.startswith(PREFIXES["tsr"]):
            sections["Borrowed terms"].append(term)
        else:
            sections["Classes" if "Class" in types else "Properties" if "Property" in types else "Other terms"] += [
                term
            ]
    return Vocabulary(head, {name: terms for name, terms in sections.items() if terms})


def _key(term: object) -> str:
    return str(term) if isinstance(term, BlankNode) else str(getattr(term, "value", term))


def _anchor(iri: str) -> str:
    """The fragment of one of Tessera's own IRIs is its anchor, so that the namespace can lead here."""
    return shorten(iri).removeprefix("tsr:").replace(":", "-")


def _term(iri: str, statements: _Statements) -> Term:
    said = statements[iri]
    facts = [
        row
        for property, objects in sorted(said.items())
        if property not in _UNSHOWN
        for row in fact(_NAMES.get(property) or property_name(property), _refs(objects, statements))
    ]
    label = next((text for property in _TITLES for text in said.get(property, ())), "")
    comment = " ".join(text for property in _TEXTS for text in said.get(property, ()))
    return Term(shorten(iri), _anchor(iri), label, comment, facts)


def _refs(objects: list[str], statements: _Statements) -> list[Ref]:
    """A union of classes, which is a blank node with a list, is shown as its members."""
    refs = []
    for value in objects:
        if value.startswith("_:"):
            inner = statements.get(value, {})
            refs += _refs([v for p in ("owl:unionOf", "rdf:first", "rdf:rest") for v in inner.get(p, ())], statements)
        elif value in statements and expand("owl:Ontology") not in statements[value].get("rdf:type", ()):
            refs.append(Ref(shorten(value), f"#{_anchor(value)}"))
        elif value != expand("rdf:nil"):
            refs.append(outside(value, "" if value in PREFIXES.values() else shorten(value)))
    return refs
