"""The OpenAIRE Guidelines for Literature Repositories, version 4."""

from collections.abc import Iterable, Iterator

from mappings.model.access import full_texts
from mappings.model.record import Body, Person, Record
from mappings.writers import facts
from mappings.writers.formats.dc import DC
from mappings.writers.formats.model import Described, MetadataFormat
from mappings.writers.markup import element, elements, wrapped
from ontology.codes import ACCESS_CODES, type_label
from ontology.terms import COAR_ACCESS, COAR_TYPE

_OTHER = "c_1843"
#: The COAR types of the schema, which is older than some of Tessera's, under OpenAIRE's general types.
_TYPES = {
    "literature": """c_46ec c_7a1f c_bdcc c_db06 c_0640 c_0857 c_1162 c_15cd c_18cf c_18gh c_18ws c_2659 c_2df8fbb1
        c_2f33 c_3248 c_3e5a c_545b c_5794 c_6501 c_6670 c_8042 c_816b c_8544 c_86bc c_93fc c_b239 c_ba08 c_beb9 c_c94f
        c_dcae04bc c_efa0 c_f744""",
    "dataset": "c_ddb1",
    "software": "c_5ce6",
    "other research product": f"c_12cd c_12ce c_18cc c_18cw c_7ad9 c_8a7e c_c513 c_e9a0 c_ecc8 {_OTHER}",
}
_GENERAL = {code: general for general, codes in _TYPES.items() for code in codes.split()}
_ROLES = {"advisor": "Supervisor", "co-advisor": "Supervisor", "editor": "Editor"}
_ADDRESSES = {"https://doi.org/": "DOI", "https://hdl.handle.net/": "HANDLE", "urn:": "URN"}
_REGISTERS = {"https://orcid.org/": "ORCID", "https://ror.org/": "ROR", "https://isni.org/": "ISNI"}


def _group(name: str, members: Iterable[str]) -> str:
    inside = "".join(dict.fromkeys(members))
    return inside and wrapped(name, inside)


def _agent(tag: str, agent: Person | Body, role: str = "") -> str:
    kind = "Personal" if isinstance(agent, Person) else "Organizational"
    inside = element(f"datacite:{tag}Name", facts.full_name(agent), {"nameType": kind})
    for iri in agent.ids:
        scheme = next((name for start, name in _REGISTERS.items() if iri.startswith(start)), "URL")
        inside += element("datacite:nameIdentifier", iri, {"nameIdentifierScheme": scheme})
    inside += elements("datacite:affiliation", map(facts.full_name, getattr(agent, "affiliations", ())))
    return wrapped(f"datacite:{tag}", inside, {"contributorType": role})


def _address(tag: str, iri: str) -> str:
    type = next((name for start, name in _ADDRESSES.items() if iri.startswith(start)), "URL")
    return element(f"datacite:{tag}", iri, {f"{tag}Type": type})


def _access(level: str) -> str:
    return level and COAR_ACCESS + ACCESS_CODES[level]


def _dates(record: Record) -> Iterator[str]:
    yield element("datacite:date", facts.date(record), {"dateType": "Issued"})
    # To OpenAIRE, these two are the start and the end of an embargo, and not a defence or a deposit.
    if record.access == "embargoed" and (end := record.embargo_end):
        yield element("datacite:date", facts.date(record), {"dateType": "Accepted"})
        yield element("datacite:date", end, {"dateType": "Available"})


def _children(work: Described) -> Iterator[str]:
    record = work.record
    kinds = {text: "TranslatedTitle" if n else "" for n, text in enumerate(record.titles)}
    kinds |= {text: "AlternativeTitle" for text in record.alternative_titles if text not in kinds}
    titles = (element("datacite:title", t.value, {"titleType": kind, "xml:lang": t.lang}) for t, kind in kinds.items())
    yield _group("datacite:titles", titles)
    yield _group("datacite:creators", (_agent("creator", agent) for agent in facts.agents(record, "author")))
    others = [c for c in record.credits if c.role not in ("author", "grantor", "publisher", "funder")]
    yield _group("datacite:contributors", (_agent("contributor", c.agent, _ROLES.get(c.role, "Other")) for c in others))
    funders = (element("oaire:funderName", facts.full_name(agent)) for agent in facts.agents(record, "funder"))
    yield _group("oaire:fundingReferences", (wrapped("oaire:fundingReference", name) for name in funders))
    files = [copy for copy in record.copies if copy.url and not copy.landing]
    main, *rest = facts.distinct(iri for iri in (*work.addresses, work.iri) if all(iri != c.url for c in files))
    yield _address("identifier", main)
    yield _group("datacite:alternateIdentifiers", (_address("alternateIdentifier", iri) for iri in rest))
    yield _group("datacite:dates", _dates(record))
    yield elements("dc:language", record.languages)
    yield elements("dc:publisher", map(facts.full_name, facts.agents(record, "publisher", "grantor")))
    type = record.type if record.type in _GENERAL else _OTHER
    named = {"resourceTypeGeneral": _GENERAL[type], "uri": COAR_TYPE + type}
    yield element("oaire:resourceType", type_label(type), named)
    yield elements("dc:description", record.abstracts)
    yield elements("dc:format", record.formats)
    words = record.access and f"{record.access.replace('-', ' ')} access"
    yield element("datacite:rights", words, {"rightsURI": _access(record.access)})
    yield element("dc:source", record.citation)
    subjects = (
        element("datacite:subject", facts.coded(t), {"subjectScheme": t.scheme, "valueURI": t.uri, "xml:lang": t.lang})
        for t in (*record.subjects, *record.classes)
    )
    yield _group("datacite:subjects", subjects)
    yield from (element("oaire:licenseCondition", iri, {"uri": iri}) for iri in record.licenses[:1])
    yield elements("dc:coverage", (*record.spatial, *(period.text for period in record.temporal)))
    yield _group("datacite:sizes", (element("datacite:size", extent) for extent in facts.extents(record)))
    for copy in full_texts(record):
        access = _access(copy.access or record.access)
        yield element("oaire:file", copy.url, {"mimeType": copy.format, "accessRightsURI": access})
    yield element("oaire:citationTitle", record.venue)


FORMAT = MetadataFormat(
    "oai_openaire",
    "oaire:resource",
    "http://namespace.openaire.eu/schema/oaire/",
    "https://www.openaire.eu/schema/repo-lit/4.0/openaire.xsd",
    _children,
    {"dc": DC, "datacite": "http://datacite.org/schema/kernel-4"},
)
