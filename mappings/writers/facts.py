"""What every writer asks of a Record: its people by role, its granting bodies, its date and its addresses."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar
from urllib.parse import unquote

from mappings.model.access import public_copies, ways_to_text
from mappings.model.record import Body, Person, Record, Term
from mappings.normalise.bodies import unit_path
from mappings.normalise.extent import measure
from ontology.codes import THESIS_TYPES

T = TypeVar("T")

ADVISORS = ("advisor", "co-advisor")
UNITS = ("faculty", "department", "programme")
EU_REPO_ACCESS = {
    "open": "info:eu-repo/semantics/openAccess",
    "embargoed": "info:eu-repo/semantics/embargoedAccess",
    "restricted": "info:eu-repo/semantics/restrictedAccess",
    "metadata-only": "info:eu-repo/semantics/closedAccess",
}
_DOI, _HANDLE, _ISBN = "https://doi.org/", "https://hdl.handle.net/", "urn:isbn:"


def distinct(values: Iterable[T]) -> list[T]:
    """In order, without repeats or empty values."""
    return [value for value in dict.fromkeys(values) if value]


def agents(record: Record, *roles: str) -> list[Person | Body]:
    return [credit.agent for credit in record.credits if credit.role in roles]


def names(record: Record, *roles: str) -> list[str]:
    return [agent.name for agent in agents(record, *roles)]


def lineage(body: Body) -> list[Body]:
    """A body and those that it is a unit of, broadest first."""
    return [*lineage(body.parent), body] if body.parent else [body]


def full_name(agent: Person | Body) -> str:
    """A unit is named after the bodies above it, as in `Example University. Department of Physics`."""
    return _joined(agent) if isinstance(agent, Body) and agent.parent else agent.name


@lru_cache(maxsize=4096)
def _joined(body: Body) -> str:
    """With the plainest mark at which the name can be taken apart again."""
    steps = [step.name for step in lineage(body)]
    if body.kind == "programme" and body.parent and body.parent.kind == "department":
        # After its department, a bare `Interior Design` would be taken for the department itself.
        steps = steps if unit_path("::".join(steps), "")[-1].kind == "programme" else steps[:-1]
    for mark in (". ", ", "):
        if [step.name for step in unit_path(mark.join(steps), "")] == steps:
            return mark.join(steps)
    return "::".join(steps)


def authority(agent: Person | Body) -> str:
    """Where there is room for one identifier, it is the one that most systems know."""
    return min(agent.ids, key=lambda iri: not iri.startswith(("https://orcid.org/", "https://ror.org/")), default="")


def granting(record: Record) -> list[list[Body]]:
    """Each chain of granting bodies, broadest first."""
    return [lineage(agent) for agent in agents(record, "grantor") if isinstance(agent, Body)]


def institutions(record: Record) -> list[str]:
    return distinct(chain[0].name for chain in granting(record) if chain[0].kind not in UNITS)


def units(record: Record, *kinds: str) -> list[str]:
    return distinct(body.name for chain in granting(record) for body in chain if body.kind in kinds)


def school(record: Record) -> str:
    """The body that a citation of a thesis names."""
    return " & ".join(institutions(record) or names(record, "grantor")[:1] or names(record, "publisher")[:1])


def is_thesis(record: Record) -> bool:
    return record.type in THESIS_TYPES


def title(record: Record) -> str:
    return next((text.value for text in record.titles or record.alternative_titles), "")


def date(record: Record) -> str:
    """The fullest ISO date that lies in the work's year. It is never the day of deposit."""
    if record.year is None:
        return ""
    year = f"{record.year:04}"
    stated = (record.issued, record.defended, record.created, record.submitted)
    return next((one.iso for one in stated if one and one.iso.startswith(year)), year)


def heading(term: Term) -> str:
    """A term with the broader steps of its path."""
    return "::".join((*term.path, term.label))


def coded(term: Term) -> str:
    """The heading as `Label [code]`."""
    return f"{heading(term)} [{term.code}]" if term.code not in ("", term.label) else heading(term)


def extents(record: Record) -> list[str]:
    """As written, with the number of pages first where no statement gives it."""
    texts = [text for text in record.extent if text != str(record.pages)]
    stated = next(filter(None, (measure(text).get("pages") for text in texts)), None)
    return [f"{record.pages} pages", *texts] if record.pages and record.pages != stated else texts


def keywords(record: Record) -> list[str]:
    return distinct(term.label for term in record.subjects)


def _identifier(record: Record, start: str) -> str:
    return next((iri.removeprefix(start) for iri in record.identifiers if iri.startswith(start)), "")


def doi(record: Record) -> str:
    return unquote(_identifier(record, _DOI))


def isbn(record: Record) -> str:
    return _identifier(record, _ISBN)


def addresses(record: Record) -> list[str]:
    """Every identifier and public URL: the persistent ones first, then pages, then the text, then other files."""
    persistent = [iri for start in (_DOI, _HANDLE) for iri in record.identifiers if iri.startswith(start)]
    copies = sorted(ways_to_text(record), key=lambda copy: not copy.landing) + public_copies(record)
    return distinct([*persistent, *(copy.url for copy in copies), *record.identifiers])


def link(record: Record, fallback: str = "") -> str:
    """The best address to give a reader."""
    others = {copy.url for copy in record.copies if copy.use == "supplement"}
    web = (iri for iri in addresses(record) if iri.startswith(("http://", "https://")) and iri not in others)
    return next(web, fallback)
