"""Curators' decisions in the ledger."""

from collections import defaultdict
from collections.abc import Callable

import msgspec
from msgspec.structs import replace

from graphstore.decisions import decode
from graphstore.decisions.model import Decision, Referent
from graphstore.storage.ledger import Ledger, now


def stored(ledger: Ledger, *, undone: bool = False) -> list[Decision]:
    """Those in force, the oldest first; with `undone`, all."""
    query = "SELECT number, decision, undone FROM decisions WHERE ? OR NOT undone ORDER BY number"
    return [replace(decode(data), number=n, undone=bool(gone)) for n, data, gone in ledger.db.execute(query, [undone])]


def stale(ledger: Ledger) -> dict[str, set[str]]:
    """By kind, the keys that any decision names, whether or not it is undone."""
    keys = defaultdict[str, set[str]](set)
    for decision in stored(ledger, undone=True):
        for kind, own in decision.stale().items():
            keys[kind].update(own)
    return keys


def add(ledger: Ledger, decision: Decision) -> int:
    """Store a decision under the next number, which it gives."""
    data = msgspec.json.encode(replace(decision, time=decision.time or now()))
    number = ledger.db.execute("INSERT INTO decisions VALUES (NULL, ?, 0)", [data]).lastrowid
    assert number
    _touch(ledger, decision)
    return number


def undo(ledger: Ledger, number: int) -> bool:
    query = "UPDATE decisions SET undone = 1 WHERE number = ? AND NOT undone"
    if is_undone := 0 < number < 2**63 and ledger.db.execute(query, [number]).rowcount > 0:
        _touch(
            ledger, decode(ledger.db.execute("SELECT decision FROM decisions WHERE number = ?", [number]).fetchone()[0])
        )
    return is_undone


def _touch(ledger: Ledger, decision: Decision) -> None:
    """The next build prepares again the records that it makes stale."""
    keys = [(key,) for key in decision.stale().get("records", ())]
    ledger.db.executemany("UPDATE records SET pending = 1 WHERE key = ? AND digest IS NOT NULL", keys)


def delete(ledger: Ledger, number: int) -> None:
    ledger.db.execute("DELETE FROM decisions WHERE number = ?", [number])


def redact(ledger: Ledger, is_erased: Callable[[Referent], bool]) -> None:
    for decision in stored(ledger, undone=True):
        if not (left := decision.redacted(is_erased)):
            delete(ledger, decision.number)
        elif left != decision:
            query = "UPDATE decisions SET decision = ? WHERE number = ?"
            ledger.db.execute(query, [msgspec.json.encode(left), decision.number])
