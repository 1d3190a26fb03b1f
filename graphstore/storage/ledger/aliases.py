"""The other keys of stored records. A better reader may find an id in a record where an earlier one found none."""

from collections.abc import Iterable, Iterator

from graphstore.storage.ledger import Ledger
from graphstore.storage.ledger.records import ID_SUFFIX, Part


def is_known(ledger: Ledger, key: str) -> bool:
    return ledger.db.execute("SELECT 1 FROM records WHERE key = ?", [key]).fetchone() is not None


def are_current(ledger: Ledger, source: str, code: str) -> bool:
    """Whether the source's aliases were worked out by the code that has this digest."""
    return bool(ledger.fact(f"aliases:{source}") == code)


def parts_without_header(ledger: Ledger, source: str) -> Iterator[tuple[str, Part]]:
    """With each record's key. The identifier in an OAI-PMH header depends on no reader."""
    columns = ", ".join(f"parts.{name}" for name in Part._fields)
    query = f"""SELECT key, {columns} FROM records JOIN parts ON record = key
                WHERE source = ? AND header_id = '' AND NOT instr(id, ?) ORDER BY key"""
    return ((key, Part(*row)) for key, *row in ledger.db.execute(query, [source, ID_SUFFIX]))


def profiles(ledger: Ledger, source: str) -> set[tuple[str, str]]:
    """The syntaxes and profiles of a source's records that have no header."""
    query = (
        "SELECT DISTINCT syntax, profile FROM records JOIN parts ON record = key WHERE source = ? AND header_id = ''"
    )
    return set(ledger.db.execute(query, [source]))


def keep(ledger: Ledger, source: str, code: str, aliases: Iterable[tuple[str, str]]) -> None:
    ledger.db.executemany("INSERT OR IGNORE INTO aliases VALUES (?, ?)", aliases)
    ledger.set_fact(f"aliases:{source}", code)


def record_of(ledger: Ledger, alias: str) -> tuple[str, str] | None:
    """The key and id of the record that has this alias, or this key."""
    query = "SELECT key, id FROM records WHERE key = coalesce((SELECT record FROM aliases WHERE alias = ?1), ?1)"
    found: tuple[str, str] | None = ledger.db.execute(query, [alias]).fetchone()
    return found


def add(ledger: Ledger, alias: str, key: str) -> None:
    ledger.db.execute("INSERT OR IGNORE INTO aliases VALUES (?, ?)", [alias, key])


def exist(ledger: Ledger) -> bool:
    return ledger.db.execute("SELECT 1 FROM aliases").fetchone() is not None
