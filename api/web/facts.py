"""A node's properties as labelled values. All that a page does not place itself shows here, a profile's fields too."""

import re
from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from api.translation import reader
from api.web.visit import Ref, Visit, outside
from api.web.wording import access_words, byte_size, language_name, property_name, tr, word, words
from graphstore.snapshot.graph import Object
from ontology.terms import ROLES, expand

_ROLES = {expand(term): role for role, term in ROLES.items()}
_CODED = {
    "dcterms:language": "language",
    "tsr:originalLanguage": "language",
    "dcterms:format": "format",
    "tsr:materialType": "material",
    "tsr:variation": "variation",
}
_DATED = (
    *("dcterms:created", "dcterms:issued", "dcterms:dateAccepted", "dcterms:dateSubmitted", "dcterms:available"),
    *("dcterms:modified", "tsr:embargoEnd", "tsr:recorded"),
)
_AUTHORITIES = {
    "orcid.org": "ORCID",
    "ror.org": "ROR",
    "lattes.cnpq.br": "Lattes",
    "sws.geonames.org": "GeoNames",
    "d-nb.info": "GND",
    "viaf.org": "VIAF",
    "id.loc.gov": "Library of Congress",
}
_ADDRESS = re.compile(r"https?://([^/]+)/(?:.*/)?([^/]+)/?")
_MOST_VALUES = 60
_MOST_STATEMENTS = 3000


class Fact(NamedTuple):
    name: str
    values: list[Ref]
    more: int = 0  # values left out


def fact(name: str, values: Iterable[Ref]) -> list[Fact]:
    """One fact, or none if it has no value."""
    distinct = list(dict.fromkeys(value for value in values if value.text))
    return [Fact(name, distinct[:_MOST_VALUES], len(distinct[_MOST_VALUES:]))] if distinct else []


def facts(visit: Visit, path: str, without: Collection[str] = ()) -> list[Fact]:
    """In the order of the word list. `without` are the properties that the page shows elsewhere."""
    known = words("property")
    stated = list(islice(visit.graph.properties(path), _MOST_STATEMENTS))
    # A large collection has a statement for each member, so its other properties are asked for by name.
    held = {*stated, *(known if len(stated) == _MOST_STATEMENTS else ())}
    held -= {"rdf:type", "rdfs:label", *without}
    properties = [*(name for name in known if name in held), *sorted(held - known.keys())]
    return [one for name in properties for one in fact(property_name(name), values(visit, path, name))]


def names(visit: Visit, path: str, shown: str) -> list[Fact]:
    """Its name in other languages, and every other spelling met."""
    found = []
    for property in ("skos:prefLabel", "skos:altLabel"):
        texts = [text for text in visit.graph.texts(path, property) if text.value != shown]
        notes = {text: language_name(text.lang) if property == "skos:prefLabel" else "" for text in texts}
        distinct = {text.value: Ref(text.value, lang=text.lang, note=notes[text]) for text in texts}
        found += fact(property_name(property), distinct.values())
    return found


def values(visit: Visit, path: str, property: str) -> list[Ref]:
    if property == "dcterms:accessRights" and (access := visit.graph.access(path)):
        return [Ref(access_words(access, visit.graph.value(path, "tsr:embargoEnd") or ""))]
    return [_value(visit, property, found) for found in visit.graph.objects(path, property)]


def _value(visit: Visit, property: str, found: Object) -> Ref:
    text = found.value
    if found.path and visit.graph.exists(found.path):
        return visit.ref(found.path)
    if property in _CODED:
        return Ref(word(_CODED[property], text))
    if text in _ROLES:
        return Ref(word("role", _ROLES[text]))
    if property == "tsr:bytes" and text.isdecimal():
        return Ref(byte_size(int(text)))
    if property in _DATED:
        return Ref(reader.day(text))
    if property == "tsr:dateText" and reader.day(text) != text:
        return Ref("")  # a machine's timestamp only repeats the date that was read from it
    if property == "tsr:formatRisk":
        return Ref(tr(text))
    if property in ("tsr:growth", "tsr:trend") and re.fullmatch(r"\d+(\.\d+)?", text):
        return Ref(f"× {reader.number(float(text), 1)}")
    if property in ("owl:sameAs", "skos:exactMatch") and (parts := _ADDRESS.fullmatch(text)):
        return outside(text, f"{_AUTHORITIES[parts[1]]} {parts[2]}" if parts[1] in _AUTHORITIES else "")
    return outside(text, {"true": tr("Yes"), "false": tr("No")}.get(text, ""), found.lang)
