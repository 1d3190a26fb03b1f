"""An entity with all that a curator needs to judge it by."""

from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.search.works import Selection
from graphstore.snapshot.identities import Sighting
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.record import Body, Person, Text
from ontology.reasons import Reason

_FACETS = {"works": "id", "persons": "person", "bodies": "body", "subjects": "subject", "themes": "theme"}
KINDS = tuple(_FACETS)
_MOST_PARTS = 100


class WorkLine(NamedTuple):
    path: str
    title: Text
    year: int | None
    authors: list[str]
    advisors: list[str]
    grantors: list[str]
    roles: list[str]  # those that the entity had in it
    subjects: list[str]
    sources: tuple[str, ...]
    details: list[str]  # type, language, venue and identifiers, as the record gives them
    abstract: Text | None


class Part(NamedTuple):
    """One of the mentions that an entity was made of."""

    sighting: Sighting
    reason: Reason | None  # why it was joined to the rest
    title: Text | None  # of a record that holds it


class Portrait(NamedTuple):
    path: str
    kind: str
    label: Text
    spellings: list[str]
    within: str  # the body that it is a unit of
    identifiers: list[str]
    total: int  # works
    works: list[WorkLine]  # the newest


def portrait(snapshot: Snapshot, path: str, most_works: int) -> Portrait:
    kind, _, id = path.partition("/")
    graph, label = snapshot.graph, snapshot.graph.label(path)
    found = snapshot.works.page(Selection("", [(_FACETS[kind], [id])]), "newest", most_works)
    names = [*graph.values(path, "skos:prefLabel"), *graph.values(path, "skos:altLabel")]
    return Portrait(
        path,
        kind,
        label,
        sorted(set(names) - {label.value}),
        ", ".join(graph.label(parent).value for parent in graph.paths(path, "org:unitOf")),
        [*graph.values(path, "owl:sameAs"), *graph.values(path, "skos:exactMatch")],
        found.total,
        lines(snapshot, [hit.id for hit in found.hits], path),
    )


def lines(snapshot: Snapshot, ids: list[str], of: str = "") -> list[WorkLine]:
    return [_line(summary, of) for summary in map(snapshot.summary, ids) if summary]


def _line(work: Summary, of: str) -> WorkLine:
    record = work.record

    def named(*roles: str) -> list[str]:
        return [credit.agent.name for credit in record.credits if credit.role in roles]

    details = [*(text.value for text in record.type_texts), *record.languages, record.venue, *record.identifiers]
    return WorkLine(
        f"works/{work.id}",
        work.label,
        record.year,
        named("author"),
        named("advisor", "co-advisor"),
        [_chain(credit.agent) for credit in record.credits if credit.role == "grantor"],
        [credit.role for credit, agent in zip(record.credits, work.agents, strict=True) if agent == of],
        [term.label for term in record.subjects if term.label][:8],
        work.facets.get("source", ()),
        [detail for detail in details if detail],
        record.abstracts[0] if record.abstracts else None,
    )


def _chain(agent: Person | Body) -> str:
    return f"{_chain(agent.parent)} › {agent.name}" if isinstance(agent, Body) and agent.parent else agent.name


def parts(snapshot: Snapshot, path: str) -> list[Part]:
    """What can be split off it; nothing if it is one mention."""
    kind, identities = path.partition("/")[0], snapshot.identities
    if len(members := identities.members(path)) < 2:
        return []
    reasons = {side.handle: m.why for m in identities.merges(path, 5 * _MOST_PARTS) for side in (m.a, m.b)}
    sightings = [identities.sighting(kind, key) for key in members[: 5 * _MOST_PARTS]]
    # A wrong part is nearly always a rare spelling.
    spellings = [sighting.text for sighting in sightings]
    sightings.sort(key=lambda sighting: (spellings.count(sighting.text), sighting.text))
    return [Part(one, reasons.get(one.handle), _title(snapshot, one)) for one in sightings[:_MOST_PARTS]]


def _title(snapshot: Snapshot, sighting: Sighting) -> Text | None:
    kind, _, key = sighting.handle.partition("/@")
    titles = snapshot.records[min(snapshot.state(kind).mentions[key].users)].record.titles
    return titles[0] if titles else None
