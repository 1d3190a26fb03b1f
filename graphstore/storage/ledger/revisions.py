"""When each build was made, and in which of them each work last changed for a harvester."""

import zlib
from collections.abc import Iterable, Iterator

from graphstore.storage.ledger import Ledger


def add(ledger: Ledger, number: int, time: str) -> None:
    ledger.db.execute("INSERT INTO revisions VALUES (?, ?)", [number, time])


def times(ledger: Ledger) -> Iterator[tuple[int, str]]:
    return ledger.db.execute("SELECT number, time FROM revisions")


def stamped_works(ledger: Ledger) -> list[str]:
    """The works that the last build published."""
    return [id for (id,) in ledger.db.execute("SELECT work FROM stamps WHERE digest IS NOT NULL")]


def stamp(ledger: Ledger, revision: int, works: Iterable[tuple[str, str | None, str]]) -> None:
    """Date each (work, digest, sets) whose digest has changed.

    A work that is gone has no digest, and keeps its sets, so that a harvester of one of them learns of the deletion.
    """
    ledger.db.executemany(
        """INSERT INTO stamps VALUES (?, ?, ?, ?) ON CONFLICT (work) DO UPDATE
           SET digest = excluded.digest, revision = excluded.revision,
               sets = CASE WHEN excluded.digest IS NULL THEN sets ELSE excluded.sets END
           WHERE digest IS NOT excluded.digest""",
        [(work, digest, revision, zlib.compress(sets.encode(), 1)) for work, digest, sets in works],
    )


def stamps(ledger: Ledger, works: Iterable[str] | None) -> Iterator[tuple[str, int, int, str]]:
    """(work, revision, deleted, sets) of some works, or with None of all."""
    query = "SELECT work, revision, digest IS NULL, sets FROM stamps"
    some = (row for id in works or () for row in ledger.db.execute(f"{query} WHERE work = ?", [id]))
    for work, revision, deleted, sets in ledger.db.execute(query) if works is None else some:
        yield work, revision, deleted, sets if isinstance(sets, str) else zlib.decompress(sets).decode()
