"""A Record as DSpace's `schema.element.qualifier` fields."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mappings.model.record import Record, Text
from mappings.writers import facts
from ontology.codes import type_label

ROLES: dict[str, str] = {
    "author": "dc.contributor.author",
    "advisor": "dc.contributor.advisor",
    "co-advisor": "dc.contributor.coadvisor",
    "committee": "dc.contributor.committeemember",
    "editor": "dc.contributor.editor",
    "translator": "dc.contributor.translator",
    "narrator": "dc.contributor.narrator",
    "adapter": "dc.contributor.adapter",
    "contributor": "dc.contributor.other",
    "grantor": "thesis.degree.grantor",
    "funder": "dc.description.sponsorship",
    "publisher": "dc.publisher",
}
_DATES = {"created": "created", "defended": "defense", "submitted": "submitted", "available": "available"}


class Field(NamedTuple):
    name: str
    lang: str
    value: str
    authority: str = ""


def _each(name: str, values: Iterable[Text | str]) -> Iterator[Field]:
    for value in facts.distinct(values):
        yield Field(name, value.lang, value.value) if isinstance(value, Text) else Field(name, "", str(value))


def fields(record: Record) -> Iterator[Field]:
    # Columns have no order, so a second dc.title could come back as the main one.
    yield from _each("dc.title", record.titles[:1])
    yield from _each("dc.title.alternative", (*record.titles[1:], *record.alternative_titles))
    for credit in record.credits:
        yield Field(ROLES[credit.role], "", facts.full_name(credit.agent), facts.authority(credit.agent))
    for term in (*record.subjects, *record.classes):
        qualifier = term.scheme.lower() if term.scheme.isalnum() and term.scheme.isascii() else ""
        qualifier = qualifier or ("classification" if term in record.classes else "")
        yield Field(f"dc.subject.{qualifier}".rstrip("."), term.lang, facts.coded(term), term.uri)
    yield from _each("dc.date.issued", [facts.date(record) or (record.issued.text if record.issued else "")])
    for name, qualifier in _DATES.items():
        if date := getattr(record, name):
            yield Field(f"dc.date.{qualifier}", "", date.iso or date.text)
    simple: dict[str, Iterable[Text | str]] = {
        "dc.type": [record.type and type_label(record.type)],
        "thesis.degree.level": [record.degree.replace("-", " ")],
        "thesis.degree.name": [record.degree_title],
        "thesis.degree.discipline": facts.units(record, "programme"),
        "dc.language.iso": [tag.replace("-", "_") for tag in record.languages],
        "dc.description.abstract": record.abstracts,
        "dc.description": record.notes,
        "dc.coverage.spatial": record.spatial,
        "dc.coverage.temporal": [period.text for period in record.temporal],
        "dc.format.extent": facts.extents(record),
        "dc.format.mimetype": record.formats,
        "dc.identifier.uri": facts.addresses(record),
        "dc.identifier.citation": [record.citation],
        "dc.relation.ispartof": [record.venue],
        "dc.relation": record.relations,
        "dc.relation.publishedas": record.published_as,
        "dc.rights": record.rights,
        "dc.rights.uri": record.licenses,
        "dcterms.accessRights": [facts.EU_REPO_ACCESS.get(record.access, "")],
        "dc.date.embargoEnd": [record.embargo_end],
    }
    for name, values in simple.items():
        yield from _each(name, values)
