"""Curators' decisions in the ledger."""

from collections import defaultdict
from collections.abc import Callable

import msgspec
from msgspec.structs import replace

from graphstore.decisions import decode
from graphstore.decisions.kinds import Pin
from graphstore.decisions.model import Decision, Referent
from graphstore.storage.ledger import Ledger, now


def stored(ledger: Ledger, *, undone: bool = False) -> list[Decision]:
    """Those in force, the oldest first; with `undone`, all."""
    query = "SELECT number, decision, undone FROM decisions WHERE ? OR NOT undone ORDER BY number"
    return [replace(decode(data), number=n, undone=bool(gone)) for n, data, gone in ledger.db.execute(query, [undone])]


def anonymous(ledger: Ledger) -> list[Decision]:
    """Those in force, as a snapshot may hold them: it is copied to public servers. Only a pin's note is shown there."""
    return [replace(one, curator="", note=one.note * isinstance(one, Pin)) for one in stored(ledger)]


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
    _mark_stale(ledger, decision)
    return number


def undo(ledger: Ledger, number: int) -> bool:
    if found := next((one for one in stored(ledger) if one.number == number), None):
        ledger.db.execute("UPDATE decisions SET undone = 1 WHERE number = ?", [number])
        _mark_stale(ledger, found)
    return found is not None


def _mark_stale(ledger: Ledger, decision: Decision) -> None:
    for kind, column in (("records", "key"), ("sources", "source")):
        query = f"UPDATE records SET pending = 1 WHERE {column} = ? AND digest IS NOT NULL"
        ledger.db.executemany(query, [(one,) for one in decision.stale().get(kind, ())])


def delete(ledger: Ledger, number: int) -> None:
    ledger.db.execute("DELETE FROM decisions WHERE number = ?", [number])


def redact(ledger: Ledger, is_erased: Callable[[Referent], bool]) -> None:
    for decision in stored(ledger, undone=True):
        if not (left := decision.redacted(is_erased)):
            delete(ledger, decision.number)
        elif left != decision:
            query = "UPDATE decisions SET decision = ? WHERE number = ?"
            ledger.db.execute(query, [msgspec.json.encode(left), decision.number])
