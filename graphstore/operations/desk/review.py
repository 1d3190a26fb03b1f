"""Deciding without waiting: a decision is stored at once, and a later build publishes it."""

from collections import Counter
from collections.abc import Callable, Collection
from threading import RLock
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.decisions.kinds import Judgement, RenameTheme
from graphstore.decisions.model import Decision
from graphstore.operations import curate
from graphstore.operations.desk import portraits
from graphstore.operations.desk.portraits import Portrait
from graphstore.operations.workspace import Workspace
from graphstore.snapshot.identities import Doubt
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage import inbox
from graphstore.storage.ledger import Ledger, now
from graphstore.storage.transaction import storage_errors
from mappings.model.record import Text
from ontology.errors import InputError


class Ticketed(NamedTuple):
    ticket: str
    decision: Decision
    published: bool


class Queue(NamedTuple):
    counts: Counter[str]  # the open pairs of each kind, skipped ones included
    first: Doubt | None


class _Queued(NamedTuple):
    snapshot: Snapshot
    doubts: list[Doubt]


class Review:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._deciding = RLock()
        self._queued: _Queued | None = None
        # An undone pair must come back at once, though the snapshot may hold it as one entity until the next build.
        self._settled: dict[str, tuple[Doubt, list[Portrait]]] = {}  # by ticket
        self._reopened: dict[tuple[str, str], tuple[Doubt, list[Portrait]]] = {}

    # Decisions

    def decide(self, verdict: str, a: str, b: str = "", note: str = "", curator: str = "") -> str:
        """As `Catalog.decide`, but it publishes nothing and never waits for a write. Gives the ticket."""
        ticket = self.store(lambda snapshot, ledger: curate.make(snapshot, ledger, verdict, a, b, note), curator)
        if doubt := next((doubt for doubt in self._doubts() if (doubt.a, doubt.b) == (a, b)), None):
            self._settled[ticket] = doubt, self.sides(doubt)
            self._reopened.pop((a, b), None)
        return ticket

    def answer(self, verdict: str, a: str, b: str, curator: str) -> Ticketed:
        """Decide on a pair of the queue. If that has been done meanwhile, gives that decision and makes none."""
        with self._deciding:
            judged = (one for one in self.decisions() if isinstance(one.decision, Judgement))
            if earlier := next((one for one in judged if {one.decision.a_name, one.decision.b_name} == {a, b}), None):
                return earlier
            ticket = self.decide(verdict, a, b, "", curator)
            return next(one for one in self.decisions() if one.ticket == ticket)

    def rename(self, theme: str, name: Text, curator: str) -> str:
        """Give a theme its name in one language, and leave its main language as it is."""

        def make(snapshot: Snapshot, ledger: Ledger) -> Decision:
            made = curate.make(snapshot, ledger, "rename", theme, name.value + f"@{name.lang}" * bool(name.lang))
            assert isinstance(made, RenameTheme)
            return replace(made, is_main=False)

        return self.store(make, curator)

    def store(self, make: Callable[[Snapshot, Ledger], Decision], curator: str) -> str:
        workspace = self._workspace
        with self._deciding, storage_errors(workspace.directory), workspace.ledger() as ledger:
            decision = replace(make(workspace.snapshot(), ledger), time=now(), curator=curator)
            # A form that is sent twice is one decision, which one undo takes back.
            for last in inbox.in_force(workspace.directory, ledger)[-1:]:
                if replace(last, number=0, time=decision.time) == decision:
                    return inbox.ticket(last)
            inbox.put(workspace.directory, decision)
        return inbox.ticket(decision)

    def undo(self, ticket: str) -> None:
        found = next((one for one in self.decisions() if one.ticket == ticket), None)
        if not found:
            raise InputError("that decision is no longer in force")
        with storage_errors(self._workspace.directory):
            inbox.put(self._workspace.directory, replace(found.decision, undone=True))
        if shown := self._settled.pop(ticket, None):
            self._reopened[shown[0].a, shown[0].b] = shown

    def _in_force(self) -> list[Decision]:
        with storage_errors(self._workspace.directory), self._workspace.ledger() as ledger:
            return inbox.in_force(self._workspace.directory, ledger)

    def decisions(self) -> list[Ticketed]:
        """Those in force, the latest first."""
        published = {decision.number for decision in self._workspace.snapshot().decisions}
        return [Ticketed(inbox.ticket(one), one, one.number in published) for one in reversed(self._in_force())]

    def unpublished(self) -> int:
        """The decisions, and undoings, that readers do not see yet."""
        published, in_force = {decision.number for decision in self._workspace.snapshot().decisions}, self._in_force()
        return sum(one.number not in published for one in in_force) + len(published - {one.number for one in in_force})

    def publish(self) -> None:
        with self._workspace.writing() as build:
            build.run()

    # The queue

    def refresh(self) -> None:
        """Work out the queue of the published snapshot. Until that is done, the one before goes on being used."""
        snapshot = self._workspace.snapshot()
        if not self._queued or self._queued.snapshot.path != snapshot.path:
            self._queued = _Queued(snapshot, snapshot.identities.doubts())

    def _current(self) -> _Queued:
        if not self._queued:
            self.refresh()
        assert self._queued
        return self._queued

    def _doubts(self) -> list[Doubt]:
        reopened = dict(self._reopened)
        others = [doubt for doubt in self._current().doubts if (doubt.a, doubt.b) not in reopened]
        return [doubt for doubt, _ in reversed(reopened.values())] + others

    def queue(
        self, kind: str = "", skipped: Collection[tuple[str, str]] = (), wanted: tuple[str, str] | None = None
    ) -> Queue:
        """The doubtful pairs that no decision settles, whether or not it is published. `wanted` comes first."""
        snapshot, doubts = self._current().snapshot, self._doubts()
        known = {decision.number for decision in snapshot.decisions}
        recent = [decision for decision in self._in_force() if decision.number not in known]
        joined: dict[str, str] = {}

        def group(path: str) -> str:
            while path in joined:
                path = joined[path]
            return path

        for decision in recent:
            if decision.verdict == "same" and group(decision.a_name) != group(decision.b_name):
                joined[group(decision.b_name)] = group(decision.a_name)
        apart = {frozenset(map(group, (one.a_name, one.b_name))) for one in recent if one.verdict == "different"}
        left = [d for d in doubts if len(pair := frozenset(map(group, (d.a, d.b)))) == 2 and pair not in apart]
        first = next((d for d in left if kind in ("", d.kind) and (d.a, d.b) not in skipped), None)
        return Queue(Counter(d.kind for d in left), next((d for d in left if (d.a, d.b) == wanted), first))

    def sides(self, doubt: Doubt, most_works: int = 5) -> list[Portrait]:
        if shown := self._reopened.get((doubt.a, doubt.b)):
            return shown[1]
        snapshot = self._current().snapshot
        return [portraits.portrait(snapshot, path, most_works) for path in (doubt.a, doubt.b)]
