"""UKETD_DC, the profile of Dublin Core that the British Library's EThOS defined for theses."""

from collections.abc import Iterator
from contextlib import suppress

from langcodes import Language

from mappings.model.access import full_texts
from mappings.model.record import CONTRIBUTORS
from mappings.writers import facts
from mappings.writers.formats import statements
from mappings.writers.formats.dc import DC, qualified_subject
from mappings.writers.formats.model import Described, MetadataFormat
from mappings.writers.markup import element, elements
from ontology.terms import PREFIXES

_ROOT = "http://naca.central.cranfield.ac.uk/ethos-oai/"
_URI = {"xsi:type": "dcterms:URI"}


def _language(tag: str) -> str:
    with suppress(LookupError, ValueError):
        return element("dc:language", Language.get(tag).to_alpha3("B"), {"xsi:type": "dcterms:ISO639-2"})
    return element("dc:language", tag)


def _children(work: Described) -> Iterator[str]:
    record, authors = work.record, facts.agents(work.record, "author")
    yield elements("dc:title", record.titles)
    yield elements("dcterms:alternative", record.alternative_titles)
    yield from (element("dc:creator", facts.full_name(agent)) for agent in authors)
    # Nothing ties an identifier to one of several authors.
    for iri in authors[0].ids if len(authors) == 1 else ():
        if iri.startswith("https://orcid.org/"):
            yield element("uketdterms:authoridentifier", iri.rpartition("/")[2], {"xsi:type": "uketdterms:ORCID"})
    yield elements("uketdterms:advisor", facts.names(record, *facts.ADVISORS))
    others = ("committee", *CONTRIBUTORS)
    yield elements("dc:contributor", (statements.with_role(c) for c in record.credits if c.role in others))
    yield elements("uketdterms:sponsor", map(facts.full_name, facts.agents(record, "funder")))
    yield elements("uketdterms:institution", facts.institutions(record))
    yield elements("uketdterms:department", facts.units(record, "department") or facts.units(record, *facts.UNITS))
    yield elements("dc:publisher", map(facts.full_name, facts.agents(record, "publisher")))
    yield element("dcterms:issued", facts.date(record))
    yield elements("dc:type", ["Thesis or dissertation"] if facts.is_thesis(record) else statements.types(record))
    yield element("uketdterms:qualificationlevel", statements.DEGREE_LEVELS.get(record.degree, "").capitalize())
    yield element("uketdterms:qualificationname", record.degree_title)
    yield from dict.fromkeys(map(qualified_subject, (*record.subjects, *record.classes)))
    yield elements("dcterms:abstract", record.abstracts)
    yield elements("dc:description", statements.notes(record))
    yield from dict.fromkeys(map(_language, record.languages))
    files = facts.distinct(copy.url for copy in full_texts(record))
    not_pages = {copy.url for copy in record.copies if not copy.landing}
    page, *rest = facts.distinct(iri for iri in (*work.addresses, work.iri) if iri not in not_pages)
    # EThOS takes this for the thesis's page, and identifiers of this type for its files.
    yield element("dcterms:isReferencedBy", page, _URI)
    yield from (element("dc:identifier", url, _URI) for url in files)
    yield elements("dc:identifier", (iri for iri in (page, *rest) if iri in (*record.identifiers, work.iri)))
    yield from (element("dc:format", format, {"xsi:type": "dcterms:IMT"}) for format in record.formats)
    yield elements("dcterms:extent", facts.extents(record))
    yield element("dcterms:accessRights", facts.EU_REPO_ACCESS.get(record.access, ""))
    yield element("uketdterms:embargodate", record.embargo_end if record.access == "embargoed" else "")
    yield elements("dc:rights", record.rights)
    yield elements("dcterms:license", record.licenses)


FORMAT = MetadataFormat(
    "uketd_dc",
    "uketd_dc:uketddc",
    f"{_ROOT}2.0/",
    f"{_ROOT}2.0/uketd_dc.xsd",
    _children,
    {"dc": DC, "dcterms": PREFIXES["dcterms"], "uketdterms": f"{_ROOT}terms/"},
)
