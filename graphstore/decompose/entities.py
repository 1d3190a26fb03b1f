"""The units of persons, bodies, subjects and topics, from what identity says of them."""

from collections.abc import Callable
from typing import NamedTuple

from graphstore.identity.descriptions import BodyDescription, PersonDescription, SubjectDescription
from graphstore.identity.state import Outline
from mappings.model.nodes import Literal, NodeBuilder, Unit, iri, text
from mappings.model.record import Text
from ontology.text import digest

#: Gives the id of the entity that a mention belongs to, or None.
Finder = Callable[[str], str | None]


class Entity(NamedTuple):
    outline: Outline
    unit: Unit
    spellings: tuple[Text, ...] = ()  # to find it by
    refers_to: tuple[str, ...] = ()  # mention keys


def scheme_path(scheme: str) -> str:
    return f"schemes/{digest('scheme', scheme)}"


def person(id: str, found: PersonDescription, _: Finder) -> Entity:
    node = NodeBuilder(f"persons/{id}", "frbr:Person", Literal(found.label))
    node.string("foaf:name", found.label)
    node.string("foaf:familyName", found.family)
    node.string("foaf:givenName", found.given)
    node.add("skos:altLabel", map(text, found.variants))
    node.add("tsr:pseudonym", map(Literal, found.pseudonyms))
    node.put("tsr:birthYear", found.birth)
    node.put("tsr:deathYear", found.death)
    node.add("owl:sameAs", map(iri, found.ids))
    forms = []
    for form in found.citations:
        path = f"details/{id}-{digest(form.text, form.norm)[:8]}"
        forms.append(NodeBuilder(path, "tsr:CitationForm", Literal(form.text)))
        forms[-1].string("tsr:norm", form.norm)
    node.add("tsr:citationForm", (form.path for form in forms))
    unit = tuple(one.build() for one in (node, *forms))
    return Entity(Outline(Text(found.label), ids=found.ids), unit, found.variants)


def body(id: str, found: BodyDescription, find: Finder) -> Entity:
    node = NodeBuilder(f"bodies/{id}", "frbr:CorporateBody", text(found.label))
    node.put("foaf:name", text(found.label))
    node.string("tsr:bodyType", found.kind)
    node.add("skos:altLabel", map(text, found.variants))
    node.add("tsr:acronym", map(Literal, found.acronyms))
    node.add("owl:sameAs", map(iri, found.ids))
    node.add("tsr:country", map(Literal, found.countries))
    node.add("tsr:state", map(Literal, found.states))
    node.add("tsr:cnpj", map(Literal, found.cnpjs))
    node.add("foaf:homepage", map(iri, found.urls))
    node.add("tsr:area", map(Literal, found.areas))
    parents = _others(id, (found.parent,), find)
    node.add("org:unitOf", (f"bodies/{parent}" for parent in parents))
    node.add("tsr:hostedBy", (f"bodies/{host}" for host in _others(id, (found.host,), find)))
    outline = Outline(found.label, found.kind, parents, ids=found.ids, acronym=min(found.acronyms, default=""))
    spellings = (*found.variants, *map(Text, found.acronyms))
    return Entity(outline, (node.build(),), spellings, tuple(filter(None, (found.parent, found.host))))


def subject(id: str, found: SubjectDescription, find: Finder) -> Entity:
    node = NodeBuilder(f"subjects/{id}", "frbr:Subject skos:Concept", text(found.label))
    node.add("skos:prefLabel", map(text, found.preferred))
    node.add("skos:altLabel", map(text, found.variants))
    node.add("skos:inScheme", (scheme_path(scheme) for scheme, _ in found.notations if scheme))
    node.add("skos:notation", (Literal(code) for _, code in found.notations if code))
    node.add("skos:exactMatch", map(iri, found.uris))
    parents = _others(id, found.broader, find)
    node.add("skos:broader", (f"subjects/{parent}" for parent in parents))
    outline = Outline(found.label, "", parents, found.preferred, found.uris, notations=found.notations)
    return Entity(outline, (node.build(),), found.preferred + found.variants, found.broader)


def topic(id: str, label: Text, _: Finder) -> Entity:
    return Entity(Outline(label), (NodeBuilder(f"topics/{id}", "tsr:Topic", text(label)).build(),))


def _others(id: str, keys: tuple[str, ...], find: Finder) -> tuple[str, ...]:
    return tuple(dict.fromkeys(other for key in keys if key and (other := find(key)) and other != id))
