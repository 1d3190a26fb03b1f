"""Corrections on their way back to the repository. These files hold private values, and the site serves none."""

import re
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice
from typing import NamedTuple

from graphstore.decisions.corrections import Correction
from graphstore.decompose.model import Prepared
from graphstore.operations.correcting import Difference, attention
from graphstore.operations.workspace import Workspace
from graphstore.pipeline.profiles import profile_for
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, records
from mappings.model.edits import Change, changes, edited, values
from mappings.writers import dspace_changes, sheets
from mappings.writers.dspace_changes import Editor, Row, item_of
from ontology.errors import InputError

FORMATS = ("dspace-changes", "changes")
_HANDLE = re.compile(r"handle(?:\.net)?/([\w.]+/[\w.-]+)")
_SAMPLE = 500  # records, from which a source's columns are learnt


class Pending(NamedTuple):
    prepared: Prepared
    copies: list[Prepared]  # the other records of the same item, as from an export and a harvest
    changes: list[Change]


def pending(snapshot: Snapshot, source: str | None = None) -> Iterator[Pending]:
    """What curators have corrected, and the repository does not say yet."""
    works = snapshot.state("works")
    decided = {key: made.time for made in snapshot.decisions if isinstance(made, Correction) for key in made.seen}
    for key, audit in attention(snapshot):
        if audit.is_corrected and source in (None, audit.source):
            prepared = snapshot.records[key]
            others = [snapshot.records[other] for other in works.groups[works.assigned[key]].members if other != key]
            copies = [other for other in others if not _handles(prepared).isdisjoint(_handles(other))]
            later = [one for one in copies if one.modified >= max(prepared.modified, decided.get(key, ""))]
            made = changes(prepared.stated or prepared.record, prepared.record)
            if made := [change for change in made if not any(_says(one, change) for one in later)]:
                yield Pending(prepared, copies, made)


def _handles(prepared: Prepared) -> set[str]:
    """Also those that no one has registered, as they are compared only within one work."""
    addresses = (*prepared.record.identifiers, *(copy.url for copy in prepared.record.copies))
    return {found[1] for address in addresses if (found := _HANDLE.search(address))}


def _says(prepared: Prepared, change: Change) -> bool:
    said = values(prepared.stated or prepared.record, change.field)
    return change.old not in said and change.new.label in (*said, "")


def differences(snapshot: Snapshot, source: str | None = None) -> list[Difference]:
    return [Difference.of(one.prepared, change) for one in pending(snapshot, source) for change in one.changes]


class Sheets(NamedTuple):
    """For DSpace."""

    files: dict[str, list[list[Row]]]  # by source
    left_out: list[str]  # each names a record, and why


def for_dspace(workspace: Workspace, source: str | None = None) -> Sheets:
    rows: dict[str, dict[str, Row]] = {}
    left_out, headers = [], dict[str, list[str]]()
    with workspace.ledger() as ledger:
        texts = dict(ledger.files("profile"))
        for prepared, copies, made in pending(workspace.snapshot()):
            held = {one.key: one for one in (prepared, *copies)}
            items = (
                (stored, part, item)
                for stored in records.some(ledger, held)
                for part in stored.parts
                if (item := item_of(part.received()))
            )
            stored, part, item = next(items, (None, None, None))
            if source not in (None, prepared.source, stored and stored.source):
                continue
            try:
                if not (stored and part and item):
                    raise InputError("it has no id from DSpace; ingest DSpace's own metadata export too")
                if stored.source not in headers:
                    headers[stored.source] = _headers(ledger, stored.source)
                profile = profile_for(part.profile, texts.get(part.profile), stored.private)
                own = held[stored.key]
                wanted = own.record if own is prepared else reduce(edited, prepared.edits, own.record)
                fields = {change.field for change in made}
                made = (
                    made
                    if own is prepared
                    else [one for one in changes(own.stated or own.record, wanted) if one.field in fields]
                )
                if changed := Editor(part.received(), profile, headers[stored.source]).corrected(
                    item.columns, wanted, made
                ):
                    known = rows.setdefault(stored.source, {}).get(item.id)
                    rows[stored.source][item.id] = Row(item, (known.changed if known else {}) | changed)
            except InputError as error:
                left_out.append(f"{prepared.source}, {prepared.record.id}: {error}")
    return Sheets({name: dspace_changes.files(own.values()) for name, own in rows.items()}, left_out)


def _headers(ledger: Ledger, source: str) -> list[str]:
    keys = (records.record_key(source, id) for id in records.live_ids(ledger, source))
    parts = (part for stored in islice(records.some(ledger, keys), _SAMPLE) for part in stored.parts)
    return sorted({column for part in parts if (item := item_of(part.received())) for column in item.columns})


def export(workspace: Workspace, format: str, source: str | None, part: int) -> Iterator[str]:
    if source is not None and source not in workspace.snapshot().quality:
        raise InputError(f"there are no records from {source}; `tessera status` names the sources")
    if format == "changes":
        found = differences(workspace.snapshot(), source)
        return map(
            sheets.line, [("source", "id", "field", "old", "new"), *((one.source, one.id, *one[-3:]) for one in found)]
        )
    return dspace_changes.lines(_chosen(for_dspace(workspace, source), part, workspace.progress))


def _chosen(made: Sheets, part: int, say: Callable[[str], None]) -> list[Row]:
    if len(made.files) > 1:
        raise InputError(f"a file is for one repository; give --source with one of: {', '.join(made.files)}")
    files: list[list[Row]] = next(iter(made.files.values()), [[]])
    if not 0 < part <= len(files):
        raise InputError(f"--part must be from 1 to {len(files)}")
    for line in made.left_out[:20]:
        say(f"warning: left out {line}")
    if made.left_out:
        say(f"warning: {len(made.left_out):,} corrected records are left out; --format changes lists their changes")
    if len(files) > 1:
        say(f"warning: this is file {part} of the {len(files)} that DSpace needs; --part gives the others")
    say(f"{len(files[part - 1]):,} items are changed")
    return files[part - 1]
