"""From what a curator names to decisions that outlive the ids."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from graphstore.decisions import VERDICTS
from graphstore.decisions.model import Decision, Referent
from graphstore.operations.workspace import Workspace
from graphstore.snapshot.collections import Grounds
from graphstore.snapshot.identities import CURATED, Merge
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, decisions, ids
from mappings.model.record import Term, Text
from ontology.errors import InputError


def full_path(snapshot: Snapshot, name: str, kinds: Sequence[str] = (*CURATED, "themes")) -> str:
    """The path for an IRI, a path or a bare id."""
    path = snapshot.graph.path(name.strip().strip("<>")).lstrip("/")
    if "/" in path:
        return path
    return next((f"{k}/{path}" for k in kinds if snapshot.locate(f"{k}/{path}").status != "missing"), path)


def live_path(snapshot: Snapshot, path: str) -> str:
    """Where `path` leads today."""
    status, found = snapshot.locate(path)
    if status == "gone":
        raise InputError(f"{path} has been deleted")
    if status == "missing":
        raise InputError(f"{path} is not in the catalogue; give an IRI, or a path such as persons/ID")
    return found


def collection_path(snapshot: Snapshot, name: str) -> str:
    """The path beneath `collections/` of a collection given by IRI, by path or by its view's name."""
    path = snapshot.graph.path(name.strip().strip("<>")).lstrip("/").removeprefix("collections/")
    status, found = snapshot.locate(f"collections/{path}")
    if status in ("gone", "missing"):
        raise InputError(f"there is no collection {name}; `tessera views list` names the views")
    return found.removeprefix("collections/")


@dataclass
class _Lookup:
    snapshot: Snapshot
    ledger: Ledger

    def path(self, name: str) -> str:
        return full_path(self.snapshot, name)

    def label(self, path: str) -> Text:
        return self.snapshot.graph.label(path)

    def mentions(self, name: str) -> tuple[Referent, bool]:
        snapshot, identities, path = self.snapshot, self.snapshot.identities, self.path(name)
        kind, _, id = path.partition("/")
        if kind == "records":
            kind, id = "works", f"@{live_path(snapshot, path)[8:]}"
        if kind not in CURATED:
            live_path(snapshot, path)
            raise InputError(f"{path} is not a work, record, person, body or subject")
        if id.startswith("@"):
            if not identities.state(kind).mentions.get(id[1:]):
                raise InputError(f"{path} is no mention in the catalogue; `tessera curate why` lists them")
            return Referent(kind, path, identities.sighting(kind, id[1:]).text, (id[1:],)), False
        now = live_path(snapshot, path)
        members = identities.members(now)
        # An id that was merged away still names the mentions that it had.
        if now != path and (own := tuple(sorted(set(ids.members(self.ledger, kind, id)) & set(members)))):
            return Referent(kind, path, identities.sighting(kind, own[0]).text, own), False
        return Referent(kind, path, self.label(now).value, members), True

    def theme(self, name: str) -> Referent:
        path = live_path(self.snapshot, self.path(name).removeprefix("collections/"))
        if not (keys := self.snapshot.themes.keys.get(path.removeprefix("themes/"))):
            raise InputError(f"{name} is not a theme")
        return Referent("themes", path, self.label(path).value, tuple(keys))

    def work(self, name: str) -> Referent:
        if not (path := live_path(self.snapshot, self.path(name))).startswith("works/"):
            raise InputError(f"{path} is not a work")
        return Referent("works", path, self.label(path).value)

    def heading(self, name: str, work: Referent) -> tuple[Referent, Term]:
        snapshot, name = self.snapshot, name.strip().strip("<>")
        if not snapshot.thesauri:
            raise InputError("this catalogue has no headings; `tessera authority add headings FILE` adds some")
        own = re.fullmatch(r"(?:(?:concepts|collections)/headings/)?([0-9a-f]{16})", snapshot.graph.path(name))
        summary = snapshot.summary(work.path.removeprefix("works/"))
        language = "".join(summary.record.languages[:1]) if summary else ""
        for thesaurus in snapshot.thesauri:
            index = snapshot.suggester.thesaurus(thesaurus).index
            for row in index.rows([own[1]]) if own else index.looked_up(name):
                heading, id = index.heading(row), index.id(row)
                label = heading.label(language)
                referent = Referent("headings", heading.uri or f"concepts/headings/{id}", label.value, (id,))
                return referent, Term(label.value, label.lang, uri=heading.uri)
        raise InputError(f'"{name}" names no one heading; give its URI, or a label that no other heading has')

    def collection(self, name: str) -> Referent:
        snapshot, graph = self.snapshot, self.snapshot.graph
        path = f"collections/{collection_path(snapshot, name)}"
        sifted = snapshot.views[path.split("/")[1]].least(snapshot.settings) > 1
        if sifted and graph.value(path, "tsr:parent") and not any(graph.quads(path, "tsr:member")):
            raise InputError(f"{path} only groups other collections; pin the work in or out of one of those")
        return Referent("collections", path, self.label(path).value)


def make(snapshot: Snapshot, ledger: Ledger, verdict: str, a: str, b: str, note: str = "") -> Decision:
    if verdict not in VERDICTS:
        raise InputError(f'"{verdict}" is no verdict: use {", ".join(VERDICTS)}')
    return replace(VERDICTS[verdict].make(_Lookup(snapshot, ledger), a, b), note=note)


def decide(workspace: Workspace, verdict: str, a: str, b: str, note: str) -> int:
    with workspace.writing() as build:
        build.catch_up()
        number = decisions.add(build.ledger, make(workspace.snapshot(), build.ledger, verdict, a, b, note))
        build.run()
    return number


def undo(workspace: Workspace, number: int) -> None:
    with workspace.writing() as build:
        if not decisions.undo(build.ledger, number):
            raise InputError(f"there is no decision {number} in force; `tessera curate list` shows them")
        build.run()


def in_force(workspace: Workspace) -> list[Decision]:
    with workspace.ledger() as ledger:
        return decisions.stored(ledger)


def merges(snapshot: Snapshot, entity: str) -> list[Merge]:
    return snapshot.identities.merges(live_path(snapshot, full_path(snapshot, entity)))


def why(snapshot: Snapshot, work: str, collection: str) -> list[Grounds]:
    summary = snapshot.summary(live_path(snapshot, full_path(snapshot, work)).removeprefix("works/"))
    if not summary:
        raise InputError(f"{work} is not a work")
    return snapshot.collections.why(summary, collection_path(snapshot, collection))
