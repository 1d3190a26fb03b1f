"""Correcting records, and the questions that their sources' later changes raise."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.decisions import VERDICTS
from graphstore.decisions.corrections import Correction, Name, keeps_place
from graphstore.decisions.model import Decision
from graphstore.decompose.model import Audit, Prepared
from graphstore.operations.lookup import CatalogueLookup
from graphstore.operations.workspace import Workspace
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, decisions
from mappings.model.edits import Action, Change, changes, edited, values
from mappings.model.record import Term
from ontology.codes import type_label
from ontology.errors import InputError


class Request(NamedTuple):
    """A correction as a curator gives it."""

    entity: str
    field: str
    value: str
    action: Action = "set"
    old: str = ""

    def decision(self, snapshot: Snapshot, ledger: Ledger) -> Decision:
        lookup = CatalogueLookup(snapshot, ledger)
        if self.field == "name":
            return Name.make(lookup, self.entity, self.value)
        if vocabulary := next(
            (one for one in snapshot.vocabularies.values() if self.field in (one.facet, one.name)), None
        ):
            if self.action == "replace":
                raise InputError(f"remove the old {self.field}, and add the new one")
            if vocabulary.assigned_by == "thesaurus":
                return VERDICTS["reject" if self.action == "remove" else "accept"].make(lookup, self.entity, self.value)
            verdict = "unassign" if self.action == "remove" else "assign"
            return VERDICTS[verdict].make(lookup, self.entity, f"{vocabulary.name}/{self.value}")
        return Correction.of(lookup, self.entity, self.field, self.action, self.value, self.old)


def request(entity: str, field: str, value: str, add: bool, remove: bool, old: str) -> Request:
    if add + remove + bool(old) > 1:
        raise InputError("a correction adds a value, removes one, or replaces an old one; choose one of these")
    action: Action = "add" if add else "remove" if remove else "replace" if old else "set"
    return Request(entity, field.strip().lower(), value, action, old)


class Difference(NamedTuple):
    """One value of one record, before and after."""

    record: str  # its path
    source: str
    id: str
    title: str
    field: str
    old: str
    new: str

    @classmethod
    def of(cls, prepared: Prepared, change: Change) -> "Difference":
        record = prepared.record
        title = record.titles[0].value if record.titles else ""
        old, new = (
            type_label(one) if one and change.field == "type" else one for one in (change.old, change.new.label)
        )
        return cls(f"records/{prepared.key}", prepared.source, record.id, title, change.field, old, new)


def correct(workspace: Workspace, asked: Request, note: str) -> int:
    with workspace.writing() as build:
        build.catch_up()
        number = decisions.add(build.ledger, replace(asked.decision(workspace.snapshot(), build.ledger), note=note))
        build.run()
    return number


def preview(workspace: Workspace, asked: Request) -> list[Difference]:
    snapshot = workspace.snapshot()
    with workspace.ledger() as ledger:
        made = asked.decision(snapshot, ledger)
    if not isinstance(made, Correction):
        entity, value = made.sides
        return [
            Difference(
                entity.path, "", "", entity.label, asked.field, entity.label * (asked.field == "name"), value.label
            )
        ]
    found = []
    for prepared in map(snapshot.records.__getitem__, made.seen):
        own = changes(prepared.record, edited(prepared.record, made.edit))
        names = {place.id: place.label for place in prepared.enrichment.described}
        places = ((names[hit.place], hit.evidence) for hit in prepared.enrichment.places)
        dropped = [
            name for name, why in places if why.field != "coverage" and not keeps_place([made.edit], name, why.words)
        ]
        found += [
            Difference.of(prepared, one) for one in (*own, *(Change("place", name, Term("")) for name in dropped))
        ]
    return found


def attention(snapshot: Snapshot) -> Iterator[tuple[str, Audit]]:
    return (pair for quality in snapshot.quality.values() for pair in quality.attention.items())


def questions(snapshot: Snapshot) -> list[Difference]:
    """`old` is what the source says now, and `new` the correction."""
    found = []
    for key, audit in attention(snapshot):
        for edit in audit.questions:
            prepared = snapshot.records[key]
            said = values(prepared.stated or prepared.record, edit.field)
            found.append(Difference.of(prepared, Change(edit.field, "; ".join(said), edit.new)))
    return found
