"""ETD-MS 1.0. Its schema fixes the order, and wants a title, creator, subject, date and type of every record."""

from collections.abc import Iterator

from mappings.model.record import Body, Person
from mappings.writers import facts
from mappings.writers.formats import statements
from mappings.writers.formats.model import Described, MetadataFormat
from mappings.writers.markup import element, elements, wrapped

#: No calendar has this year, and the schema takes nothing but digits.
_NO_DATE = "0000"


def _agent(name: str, agent: Person | Body, role: str = "") -> str:
    return element(name, facts.full_name(agent), {"role": role, "resource": facts.authority(agent)})


def _children(work: Described) -> Iterator[str]:
    record, thesis = work.record, facts.is_thesis(work.record)
    yield elements("title", record.titles) or "<title/>"
    yield elements("alternativeTitle", record.alternative_titles)
    yield "".join(_agent("creator", agent) for agent in facts.agents(record, "author")) or "<creator/>"
    subjects = [
        element("subject", facts.coded(term), {"scheme": term.scheme, "resource": term.uri, "xml:lang": term.lang})
        for term in (*record.subjects, *record.classes)
    ]
    yield "".join(subjects) or "<subject/>"
    yield elements("description", record.abstracts)
    for note in statements.notes(record):
        yield element("description", note.value, {"role": "note", "xml:lang": note.lang})
    publishers = "".join(_agent("publisher", agent) for agent in facts.agents(record, "publisher"))
    yield publishers or elements("publisher", facts.institutions(record) * thesis)
    for credit in record.credits:
        if credit.role not in ("author", "publisher", "grantor"):
            role = "" if credit.role == "contributor" else statements.ROLE_WORDS.get(credit.role, credit.role)
            yield _agent("contributor", credit.agent, role)
    yield element("date", facts.date(record) or _NO_DATE)
    electronic = ["Electronic Thesis or Dissertation"] if thesis and record.carrier in ("", "electronic") else []
    yield elements("type", electronic + statements.types(record)) or "<type/>"
    yield elements("format", (*record.formats, *facts.extents(record)))
    yield elements("identifier", (*work.addresses, work.iri))
    yield elements("language", record.languages)
    yield elements("coverage", (*record.spatial, *(period.text for period in record.temporal)))
    yield elements("rights", (facts.EU_REPO_ACCESS.get(record.access, ""), *record.rights, *record.licenses))
    degree = [
        element("name", record.degree_title),
        element("level", statements.DEGREE_LEVELS.get(record.degree, "")),
        elements("discipline", facts.units(record, "programme") or facts.units(record, "department")),
        *(_agent("grantor", agent) for agent in facts.agents(record, "grantor")),
    ]
    if any(degree):
        yield wrapped("degree", "".join(degree))


_NAMESPACE = "http://www.ndltd.org/standards/metadata/etdms/1.0/"
FORMAT = MetadataFormat("etdms", "thesis", _NAMESPACE, f"{_NAMESPACE}etdms.xsd", _children)
