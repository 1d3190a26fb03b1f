"""From what a curator names to decisions that outlive the ids."""

from msgspec.structs import replace

from graphstore.decisions import VERDICTS
from graphstore.decisions.model import Decision
from graphstore.operations.lookup import CatalogueLookup
from graphstore.operations.paths import collection_path, full_path, live_path
from graphstore.operations.workspace import Workspace
from graphstore.snapshot.collections import Grounds
from graphstore.snapshot.identities import Merge
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, decisions
from ontology.errors import InputError


def make(snapshot: Snapshot, ledger: Ledger, verdict: str, a: str, b: str, note: str = "") -> Decision:
    if verdict not in VERDICTS:
        raise InputError(f'"{verdict}" is no verdict: use {", ".join(VERDICTS)}')
    return replace(VERDICTS[verdict].make(CatalogueLookup(snapshot, ledger), a, b), note=note)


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
