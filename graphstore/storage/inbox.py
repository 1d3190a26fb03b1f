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

from graphstore.storage import folders
from graphstore.storage.ledger import OWNER_ONLY, Ledger, decisions
from graphstore.storage.ledger.decisions import Ruling
from ontology.errors import StorageError
from ontology.text import digest

_FOLDER = "inbox"
#: The fact that names the files last moved. It keeps a crash before their removal from adding them twice.
_MOVED = "inbox"


def ticket(ruling: Ruling) -> str:
    """Names a decision both before and after the ledger has given it a number."""
    return digest(ruling.verdict, ruling.a_name, ruling.b_name, ruling.time)


def put(directory: Path, ruling: Ruling) -> None:
    """Store a decision, or with `undone` its withdrawal. It is on disk when this returns."""
    folder = directory / _FOLDER
    folder.mkdir(0o700, exist_ok=True)
    # The order must hold even if the clock is put back.
    number = max([time.time_ns(), *(int(path.name.partition("-")[0]) + 1 for path in _files(directory))])
    partial = folder / f"{number:020}-{uuid.uuid4().hex[:8]}.partial"
    partial.touch(OWNER_ONLY)
    partial.write_bytes(msgspec.json.encode(ruling))
    folders.sync(partial)
    partial.replace(partial.with_suffix(".json"))
    folders.sync(folder, directory)


def _files(directory: Path) -> list[Path]:
    return sorted((directory / _FOLDER).glob(f"{'[0-9]' * 20}-*.json"))


def _read(directory: Path) -> dict[str, Ruling]:
    found = {}
    for path in _files(directory):
        try:
            found[path.name] = msgspec.json.decode(path.read_bytes(), type=Ruling)
        except FileNotFoundError:
            continue  # a write has just moved it
        except msgspec.DecodeError:
            raise StorageError(f"{path} is damaged; delete it, and make that decision again") from None
    return found


def _new(files: dict[str, Ruling], ledger: Ledger) -> list[Ruling]:
    moved = set(json.loads(ledger.fact(_MOVED, "[]")))
    return [ruling for name, ruling in files.items() if name not in moved]


def _latest(rulings: list[Ruling], like: Ruling) -> Ruling | None:
    return next((ruling for ruling in reversed(rulings) if ticket(ruling) == ticket(like)), None)


def in_force(directory: Path, ledger: Ledger) -> list[Ruling]:
    """The decisions as they will stand once the inbox is moved, oldest first. Those that wait have the number 0."""
    waiting = _new(_read(directory), ledger)
    rulings = decisions.rulings(ledger)
    for ruling in waiting:
        if not ruling.undone:
            rulings.append(replace(ruling, number=0))
        elif found := _latest(rulings, ruling):
            rulings.remove(found)
    return rulings


def move(directory: Path, ledger: Ledger) -> None:
    """Commit what waits, and begin a new transaction. The caller holds the write lock."""
    if not (files := _read(directory)):
        return
    for ruling in _new(files, ledger):
        if not ruling.undone:
            decisions.add(ledger, ruling)
        elif found := _latest(decisions.rulings(ledger), ruling):
            decisions.undo(ledger, found.number)
    ledger.set_fact(_MOVED, json.dumps(list(files)))
    ledger.commit()
    for name in files:
        (directory / _FOLDER / name).unlink()
    folders.sync(directory / _FOLDER)
    ledger.begin()
