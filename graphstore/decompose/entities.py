"""The units of persons, bodies, subjects and topics, from what identity says of them."""

from collections.abc import Callable
from typing import NamedTuple

from graphstore.decompose.turtle import Node, iri, string, text
from graphstore.identity.descriptions import BodyDescription, PersonDescription, SubjectDescription
from graphstore.identity.state import Outline
from mappings.model.record import Text
from ontology.text import digest

#: Gives the id of the entity that a mention belongs to, or None.
Finder = Callable[[str], str | None]


class Entity(NamedTuple):
    outline: Outline
    unit: str
    spellings: tuple[Text, ...] = ()  # to find it by
    refers_to: tuple[str, ...] = ()  # mention keys


def scheme_path(scheme: str) -> str:
    return f"schemes/{digest('scheme', scheme)}"


def person(id: str, found: PersonDescription, _: Finder) -> Entity:
    node = Node(f"persons/{id}", "frbr:Person", string(found.label))
    node.string("foaf:name", found.label)
    node.string("foaf:familyName", found.family)
    node.string("foaf:givenName", found.given)
    node.add("skos:altLabel", map(text, found.variants))
    node.add("tsr:pseudonym", map(string, found.pseudonyms))
    node.number("tsr:birthYear", found.birth)
    node.number("tsr:deathYear", found.death)
    node.add("owl:sameAs", map(iri, found.ids))
    forms = []
    for form in found.citations:
        forms.append(Node(f"details/{id}-{digest(form.text, form.norm)[:8]}", "tsr:CitationForm", string(form.text)))
        forms[-1].string("tsr:norm", form.norm)
    node.add("tsr:citationForm", (form.ref for form in forms))
    return Entity(Outline(Text(found.label), ids=found.ids), "".join(map(str, (node, *forms))), found.variants)


def body(id: str, found: BodyDescription, find: Finder) -> Entity:
    node = Node(f"bodies/{id}", "frbr:CorporateBody", text(found.label))
    node.put("foaf:name", text(found.label))
    node.string("tsr:bodyType", found.kind)
    node.add("skos:altLabel", map(text, found.variants))
    node.add("tsr:acronym", map(string, found.acronyms))
    node.add("owl:sameAs", map(iri, found.ids))
    node.add("tsr:country", map(string, found.countries))
    node.add("tsr:state", map(string, found.states))
    node.add("tsr:cnpj", map(string, found.cnpjs))
    node.add("foaf:homepage", map(iri, found.urls))
    node.add("tsr:area", map(string, found.areas))
    parents = _others(id, (found.parent,), find)
    node.add("org:unitOf", (f"<bodies/{parent}>" for parent in parents))
    node.add("tsr:hostedBy", (f"<bodies/{host}>" for host in _others(id, (found.host,), find)))
    outline = Outline(found.label, found.kind, parents, ids=found.ids, acronym=min(found.acronyms, default=""))
    spellings = (*found.variants, *map(Text, found.acronyms))
    return Entity(outline, str(node), spellings, tuple(filter(None, (found.parent, found.host))))


def subject(id: str, found: SubjectDescription, find: Finder) -> Entity:
    node = Node(f"subjects/{id}", "frbr:Subject,\nskos:Concept", text(found.label))
    node.add("skos:prefLabel", map(text, found.preferred))
    node.add("skos:altLabel", map(text, found.variants))
    node.add("skos:inScheme", (f"<{scheme_path(scheme)}>" for scheme, _ in found.notations if scheme))
    node.add("skos:notation", (string(code) for _, code in found.notations if code))
    node.add("skos:exactMatch", map(iri, found.uris))
    parents = _others(id, found.broader, find)
    node.add("skos:broader", (f"<subjects/{parent}>" for parent in parents))
    outline = Outline(found.label, "", parents, found.preferred, found.uris, notations=found.notations)
    return Entity(outline, str(node), found.preferred + found.variants, found.broader)


def topic(id: str, label: Text, _: Finder) -> Entity:
    return Entity(Outline(label), str(Node(f"topics/{id}", "tsr:Topic", text(label))))


def _others(id: str, keys: tuple[str, ...], find: Finder) -> tuple[str, ...]:
    return tuple(dict.fromkeys(other for key in keys if key and (other := find(key)) and other != id))
