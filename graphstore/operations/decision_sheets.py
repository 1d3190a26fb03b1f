"""Decisions as a spreadsheet, out and in."""

import csv
import io
from collections.abc import Callable, Iterable
from pathlib import Path

from graphstore.decisions.model import Decision
from graphstore.enrich.table import decode, read_table, warn_of_guess
from graphstore.operations.curate import make
from graphstore.operations.paths import full_path
from graphstore.operations.user_files import read_file
from graphstore.operations.workspace import Workspace
from graphstore.snapshot.identities import Doubt
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, decisions
from mappings.model.cells import guarded, unguarded
from ontology.errors import InputError

_COLUMNS = ("verdict", "first", "first label", "second", "second label", "note", "evidence", "number", "time")


def sheet(made: Iterable[Decision], doubts: Iterable[Doubt]) -> str:
    """Decisions, then doubtful pairs whose verdict is left for a curator to fill in."""
    rows = [
        (
            one.verdict,
            *(text for side in one.sides for text in (side.path, side.label)),
            one.note,
            "",
            str(one.number),
            one.time,
        )
        for one in made
    ]
    rows += [("", d.a, d.a_label, d.b, d.b_label, "", d.reason, "", "") for d in doubts]
    text = io.StringIO()
    csv.writer(text).writerows([_COLUMNS, *([guarded(cell) for cell in row] for row in rows)])
    return text.getvalue()


def import_sheet(workspace: Workspace, path: Path) -> int:
    with workspace.writing() as build:
        build.catch_up()
        added = _add_rows(workspace.snapshot(), build.ledger, path, workspace.progress)
        build.run()
    return added


def _add_rows(snapshot: Snapshot, ledger: Ledger, path: Path, warn: Callable[[str], None]) -> int:
    """Add each row that has a verdict, unless it is in force already."""
    data = read_file(path)
    warn_of_guess(str(path), data, warn)
    rows = read_table(str(path), decode(data), ("verdict", "first", "second"), ("note",))
    known = {(one.verdict, frozenset((one.a_name, one.b_name))) for one in decisions.stored(ledger)}
    before = len(known)
    for row in rows:
        verdict, a, b, note = (unguarded(row.cells[name]) for name in ("verdict", "first", "second", "note"))
        named = (verdict := verdict.lower(), frozenset(full_path(snapshot, side) for side in (a, b)))
        if verdict and known.isdisjoint([named, (verdict, frozenset((a, b)))]):
            known.add(named)
            try:
                decisions.add(ledger, make(snapshot, ledger, verdict, a, b, note))
            except InputError as error:
                raise row.error(f"{error}. Nothing was imported.") from None
    return len(known) - before
