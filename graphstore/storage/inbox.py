"""Decisions that are on disk and not yet in the ledger.

A build holds the ledger for as long as it runs, and a curator must not wait for one. So each decision is first a small
file in `inbox/`, and every write begins by moving those files into the ledger.
"""

import json
import time
import uuid
from pathlib import Path

import msgspec
from msgspec.structs import replace

from graphstore.decisions import decode, from_format_2
from graphstore.decisions.model import Decision
from graphstore.storage import folders
from graphstore.storage.ledger import OWNER_ONLY, Ledger, decisions
from ontology.errors import StorageError
from ontology.text import digest

_FOLDER = "inbox"
#: The fact that names the files last moved. It keeps a crash before their removal from adding them twice.
_MOVED = "inbox"


def ticket(decision: Decision) -> str:
    """Names a decision both before and after the ledger has given it a number."""
    return digest(decision.verdict, decision.a_name, decision.b_name, decision.time)


def put(directory: Path, decision: Decision) -> None:
    """Store a decision, or with `undone` its withdrawal. It is on disk when this returns."""
    folder = directory / _FOLDER
    folder.mkdir(0o700, exist_ok=True)
    # The order must hold even if the clock is put back.
    number = max([time.time_ns(), *(int(path.name.partition("-")[0]) + 1 for path in _files(directory))])
    partial = folder / f"{number:020}-{uuid.uuid4().hex[:8]}.partial"
    partial.touch(OWNER_ONLY)
    partial.write_bytes(msgspec.json.encode(decision))
    folders.sync(partial)
    partial.replace(partial.with_suffix(".json"))
    folders.sync(folder, directory)


def _files(directory: Path) -> list[Path]:
    return sorted((directory / _FOLDER).glob(f"{'[0-9]' * 20}-*.json"))


def _decoded(data: bytes) -> Decision:
    if "type" in (old := json.loads(data)):
        return decode(data)
    # It has waited, perhaps in a backup, since ledger format 2.
    columns = [old[name] for name in ("a_name", "b_name", "a_label", "b_label", "note", "time")]
    typed = from_format_2(old["kind"], old["verdict"], json.dumps(old["a"]), json.dumps(old["b"]), *columns)
    return replace(typed, undone=old["undone"])


def _read(directory: Path) -> dict[str, Decision]:
    found = {}
    for path in _files(directory):
        try:
            found[path.name] = _decoded(path.read_bytes())
        except FileNotFoundError:
            continue  # a write has just moved it
        except (ValueError, TypeError, KeyError):
            raise StorageError(f"{path} is damaged; delete it, and make that decision again") from None
    return found


def _new(files: dict[str, Decision], ledger: Ledger) -> list[Decision]:
    moved = set(json.loads(ledger.fact(_MOVED, "[]")))
    return [decision for name, decision in files.items() if name not in moved]


def _latest(made: list[Decision], like: Decision) -> Decision | None:
    return next((decision for decision in reversed(made) if ticket(decision) == ticket(like)), None)


def in_force(directory: Path, ledger: Ledger) -> list[Decision]:
    """The decisions as they will stand once the inbox is moved, oldest first. Those that wait have the number 0."""
    waiting = _new(_read(directory), ledger)
    made = decisions.stored(ledger)
    for decision in waiting:
        if not decision.undone:
            made.append(replace(decision, number=0))
        elif found := _latest(made, decision):
            made.remove(found)
    return made


def move(directory: Path, ledger: Ledger) -> None:
    """Commit what waits, and begin a new transaction. The caller holds the write lock."""
    if not (files := _read(directory)):
        return
    for decision in _new(files, ledger):
        if not decision.undone:
            decisions.add(ledger, decision)
        elif found := _latest(decisions.stored(ledger), decision):
            decisions.undo(ledger, found.number)
    ledger.set_fact(_MOVED, json.dumps(list(files)))
    ledger.commit()
    for name in files:
        (directory / _FOLDER / name).unlink()
    folders.sync(directory / _FOLDER)
    ledger.begin()
