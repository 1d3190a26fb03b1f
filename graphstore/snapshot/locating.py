"""What a path answers with today. An IRI that was ever published is found, moved or gone, and never missing."""

import re
import sqlite3
from collections.abc import Iterator
from itertools import chain
from typing import Literal, NamedTuple

from graphstore.snapshot.graph import Graph
from graphstore.storage.ledger.erasure import hidden_path
from graphstore.storage.tables import Table
from ontology.terms import ROLES
from ontology.text import digest

# Kinds whose ids are their owner's id, a dash and a suffix.
_OWNERS = {
    "expressions": ("works",),
    "manifestations": ("works",),
    "items": ("works",),
    "contributions": ("works",),
    "details": ("works", "persons"),
}
#: The way from a work to each level.
_DOWN = {
    "expressions": ("frbr:realization",),
    "manifestations": ("frbr:realization", "frbr:embodiment"),
    "items": ("frbr:realization", "frbr:embodiment", "frbr:exemplar"),
}
_PAIR = re.compile("[0-9a-f]{16}-[0-9a-f]{16}")
_BY_SUBJECT = re.compile(
    r"(collections/(?:trends|interdisciplinary|place-subjects/[^/]+))(?:/subjects|/topics$)?(?:/([0-9a-f]{16}))?"
)


class Location(NamedTuple):
    status: Literal["found", "moved", "gone", "missing"]
    path: str = ""  # where it is now


class Locator:
    def __init__(self, graph: Graph, history: sqlite3.Connection, works: Table[str]) -> None:
        self._graph, self._history, self._works = graph, history, works

    def _retired(self, path: str) -> tuple[str | None, str] | None:
        row = self._history.execute("SELECT target, heirs FROM retired WHERE path = ?", [path]).fetchone()
        return (row[0], row[1]) if row else None

    def locate(self, path: str) -> Location:
        if not path or self._graph.node(path) is None:
            return Location("missing")
        kind, _, id = path.partition("/")
        if self._works.get(id) if kind == "works" else self._graph.exists(path):
            return Location("found", path)
        if kind in _OWNERS:
            return self._beneath(kind, id)
        if kind == "collections" and "/" not in id and self._graph.exists(f"{path}/"):
            return Location("moved", f"{path}/")
        if not self._retired(path) and not self._retired(hidden_path(path)):
            return Location("missing")
        now = self._collection(path) if kind == "collections" else self.survivor(path)
        found = next(filter(self._graph.exists, chain([now], self._by_theme(now))), "")
        return Location("moved", found) if found else Location("gone")

    def _by_theme(self, path: str) -> Iterator[str]:
        """Collections that were named after a subject lead to those of its theme."""
        if found := _BY_SUBJECT.fullmatch(path):
            themes = self._graph.subjects("tsr:statedAs", f"subjects/{found[2]}") if found[2] else ["themes/"]
            yield from (f"{found[1]}/{theme.partition('/')[2]}" for theme in themes)

    def survivor(self, path: str) -> str:
        seen = {path}
        while (row := self._retired(path)) and row[0] and row[0] not in seen:
            seen.add(path := row[0])
        return path

    def _collection(self, path: str) -> str:
        """Its path with today's ids. A pair of them, as ID-ID, stands in order."""
        steps = (step.split("-") if _PAIR.fullmatch(step) else [step] for step in path.split("/"))
        return "/".join("-".join(sorted(map(self._renamed, ids))) for ids in steps)

    def _renamed(self, segment: str) -> str:
        """A collection's path holds the ids of the entities that it is about, which may have been merged."""
        query = "SELECT path FROM retired WHERE substr(path, -16) = ? AND target != ''"
        row = self._history.execute(query, [segment]).fetchone()
        return self.survivor(row[0]).partition("/")[2] if row else segment

    def _beneath(self, kind: str, id: str) -> Location:
        """Look for the same part under every work that took records from its first owner."""
        owner, _, whole = id.partition("-")
        suffix, _, mark = whole.partition("-")
        for owners in _OWNERS[kind] if len(suffix) in (8, 10) and len(mark) in (0, 10 * (kind in _DOWN)) else ():
            first = f"{owners}/{owner}"
            if not self._graph.exists(first) and not self._retired(first):
                continue
            family = [first]
            for path in family:
                target, heirs = self._retired(path) or (None, "")
                found = [target, *(f"{owners}/{heir}" for heir in heirs.split())]
                family += [other for other in dict.fromkeys(found) if other and other not in family]
            if kind in _DOWN:
                return self._level(kind, family, suffix, mark)
            for path in family:
                if self._graph.exists(moved := f"{kind}/{path.partition('/')[2]}-{suffix}"):
                    return Location("moved", moved)
            return self._recast(self.survivor(first), suffix) if kind == "contributions" else Location("gone")
        return Location("missing")

    def _recast(self, work: str, suffix: str) -> Location:
        """A contribution whose agent has been merged or split, or whose role has become known, as a narrator's may."""
        parts = self._graph.paths(work, "tsr:contribution")
        agents = {part: agent for part in parts for agent in self._graph.paths(part, "prov:agent")}
        formerly = {agent: [agent] for agent in agents.values()}
        query = "SELECT path, target, heirs FROM retired WHERE path > ?1 || '/' AND path < ?1 || '0'"
        for kind in {agent.partition("/")[0] for agent in formerly}:
            for path, target, heirs in self._history.execute(query, [kind]):
                for agent in formerly.keys() & {target, *(f"{kind}/{heir}" for heir in heirs.split())}:
                    formerly[agent].append(path)
        for part, agent in agents.items():
            roles = ["contributor", *(role for role in ROLES if part.endswith(digest(agent, role)[:10]))]
            if any(digest(path, role)[:10] == suffix for path in formerly[agent] for role in roles):
                return Location("moved", part)
        return Location("gone")

    def _follow(self, path: str, properties: tuple[str, ...]) -> list[str]:
        found = [path]
        for property in properties:
            found = [below for above in found for below in self._graph.paths(above, property)]
        return found

    def _records(self, part: str) -> list[str]:
        """The keys of the records that describe an Expression, a Manifestation or an Item."""
        if part.startswith("items/"):
            part = self._graph.subjects("frbr:exemplar", part)[0]
        way = ("frbr:embodiment",) * part.startswith("expressions/") + ("prov:wasDerivedFrom",)
        return [path.partition("/")[2] for path in self._follow(part, way)]

    def _level(self, kind: str, family: list[str], suffix: str, mark: str) -> Location:
        """Of editions with one suffix, this is the one with the record that gave the mark or the work's id."""
        parts = {part: self._records(part) for work in family for part in self._follow(work, _DOWN[kind])}
        founded = {part: {f"works/{digest('works', key)}" for key in keys} for part, keys in parts.items()}
        if mark:
            own = [part for part, keys in parts.items() if any(key.startswith(mark) for key in keys)]
        else:
            own = [part for part in parts if family[0] in founded[part]]
        alike = [part for part in parts if part.split("-")[1] == suffix]
        found = [part for part in alike if part in own]
        if not found and not mark and (len(alike) == 1 or len(own) != 1):
            found = alike if len(alike) == 1 else [p for p in alike if not any(map(self._retired, founded[p]))]
        if not found and kind != "items":
            # A language or carrier that became known changes a suffix; where only one can be meant, it is that one.
            rest = own or ([] if mark else self._follow(self.survivor(family[0]), _DOWN[kind]))
            found = rest if len(rest) == 1 else []
        return Location("moved", found[0]) if found else Location("gone")
