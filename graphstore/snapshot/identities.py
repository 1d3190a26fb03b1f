"""Why mentions were joined, and which pairs a curator should look at."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import msgspec

from graphstore.decisions.kinds import Judgement
from graphstore.decisions.model import Decision
from graphstore.decompose.model import Prepared
from graphstore.identity.model import Link
from graphstore.identity.state import State
from graphstore.snapshot.graph import Graph
from mappings.model.record import Body, Person
from ontology.reasons import Reason

CURATED = ("works", "persons", "bodies", "subjects")


class Sighting(NamedTuple):
    """A mention, for people."""

    handle: str  # names it in `tessera curate same` and `different`
    text: str  # as it was written
    source: str
    record: str  # the id of a record that holds it
    uses: int


class Merge(NamedTuple):
    a: Sighting
    b: Sighting
    why: Reason

    @property
    def reason(self) -> str:
        return str(self.why)


class Doubt(NamedTuple):
    """Two entities that may be one."""

    kind: str
    a: str  # paths
    b: str
    a_label: str
    b_label: str
    score: float
    why: Reason
    records: int  # how many records the two appear in
    sources: tuple[str, ...]

    @property
    def reason(self) -> str:
        return str(self.why)


class _Pair(NamedTuple):
    worth: float
    kind: str
    a: str
    b: str
    link: Link
    records: int


class Identities:
    def __init__(
        self,
        state: Callable[[str], State],
        prepared: Callable[[str], Prepared],
        graph: Graph,
        decisions: Sequence[Decision],
    ) -> None:
        self.state, self._prepared, self._graph, self._decisions = state, prepared, graph, decisions

    def members(self, path: str) -> tuple[str, ...]:
        """The keys of an entity's mentions."""
        kind, _, id = path.partition("/")
        group = self.state(kind).groups.get(id) if kind in CURATED else None
        return group.members if group else ()

    def records(self, path: str) -> list[str]:
        """The paths of the source records behind a work, person, body or subject, sorted."""
        kind = path.partition("/")[0]
        return sorted(
            {f"records/{user}" for key in self.members(path) for user in self.state(kind).mentions[key].users}
        )

    def sighting(self, kind: str, key: str) -> Sighting:
        users = self.state(kind).mentions[key].users
        prepared = self._prepared(min(users))
        written = [_written(agent) for agent, found in prepared.agents if found == key]
        written += [term.label or term.code for term, found in prepared.terms if found == key]
        written += [title.value for title in prepared.record.titles if kind == "works"]
        entity = self.state(kind).assigned.get(key)
        text = written[0] if written else self._graph.label(f"{kind}/{entity}").value if entity else ""
        return Sighting(f"{kind}/@{key}", text, prepared.source, prepared.record.id, len(users))

    def merges(self, path: str, limit: int | None = None) -> list[Merge]:
        """The links that made an entity of its mentions, each with its reason."""
        kind, _, id = path.partition("/")
        group = self.state(kind).groups.get(id) if kind in CURATED else None
        links = group.reasons[:limit] if group else ()
        return [Merge(self.sighting(kind, link.a), self.sighting(kind, link.b), link.reason) for link in links]

    @cached_property
    def _pairs(self) -> list[_Pair]:
        pairs = []
        for kind in CURATED:
            state = self.state(kind)
            sizes: dict[str, int] = {}
            settled = {
                frozenset((one, other))
                for made in self._decisions
                if isinstance(made, Judgement) and made.one.kind == kind
                for one in set(map(state.assigned.get, state.current(made.one.keys)))
                for other in set(map(state.assigned.get, state.current(made.other.keys)))
            }
            links = [link for table in (state.doubts, state.refusals) for _, held in table.items() for link in held]
            for link in sorted(links, key=lambda link: (-link.score, msgspec.structs.astuple(link))):
                a, b = state.assigned.get(link.a), state.assigned.get(link.b)
                if a and b and a != b and frozenset((a, b)) not in settled:
                    settled.add(frozenset((a, b)))
                    for id in {a, b} - sizes.keys():
                        sizes[id] = sum(len(state.mentions[key].users) for key in state.groups[id].members)
                    # Likely pairs first, and among those the ones that would mend the most records.
                    worth = link.score * (1 + math.log10(sizes[a] * sizes[b]) / 4)
                    pairs.append(_Pair(worth, kind, a, b, link, sizes[a] + sizes[b]))
        return sorted(pairs, key=lambda pair: (-pair.worth, pair.kind, pair.a, pair.b))

    def count_doubts(self) -> int:
        return len(self._pairs)

    def doubts(self, *, kind: str = "", source: str = "", limit: int | None = None) -> list[Doubt]:
        """The review queue, most useful first."""
        found: list[Doubt] = []
        for pair in self._pairs:
            if len(found) == limit:
                break
            if kind and pair.kind != kind:
                continue
            users = [min(self.state(pair.kind).mentions[key].users) for key in (pair.link.a, pair.link.b)]
            sources = tuple(sorted({self._prepared(user).source for user in users}))
            if not source or source in sources:
                a, b = f"{pair.kind}/{pair.a}", f"{pair.kind}/{pair.b}"
                labels = self._graph.label(a).value, self._graph.label(b).value
                found.append(
                    Doubt(pair.kind, a, b, *labels, round(pair.link.score, 2), pair.link.reason, pair.records, sources)
                )
        return found


def _written(agent: Person | Body) -> str:
    return f"{_written(agent.parent)} > {agent.name}" if isinstance(agent, Body) and agent.parent else agent.name
