"""The records that the last build published as under embargo, so that the first build after its end lifts it."""

from collections.abc import Mapping

from graphstore.storage.ledger import Ledger


def note(ledger: Ledger, ends: Mapping[str, str], *, full: bool) -> None:
    """Keep the next end of each record that a build has seen: all of them, or those that are pending."""
    seen = "" if full else "WHERE record IN (SELECT key FROM records WHERE pending)"
    ledger.db.execute(f"DELETE FROM embargoes {seen}")
    ledger.db.executemany("INSERT OR REPLACE INTO embargoes VALUES (?, ?)", ends.items())


def mark_ended(ledger: Ledger, day: str) -> None:
    query = "UPDATE records SET pending = 1 WHERE key IN (SELECT record FROM embargoes WHERE day <= ?)"
    ledger.db.execute(query, [day])


def next_end(ledger: Ledger) -> str:
    return str(ledger.db.execute("SELECT coalesce(min(day), '') FROM embargoes").fetchone()[0])
