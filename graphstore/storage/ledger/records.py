"""Source records in the ledger, keyed by (source, id)."""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from graphstore.storage.ledger import Ledger, now, sources
from mappings.model.privacy import publishable
from mappings.model.received import Received
from ontology.text import digest

#: Between an id and what tells apart two different records that share it.
ID_SUFFIX = "\x1f"
_SELECT = "SELECT key, source, id, modified, digest FROM records"


class Part(NamedTuple):
    """A `Received` as the ledger holds it."""

    syntax: str
    profile: str
    payload: bytes
    header_id: str
    sets: str
    datestamp: str
    digest: str  # of what decides the graph: a new datestamp alone is no change
    context: str = ""  # the guesses and placeholders of a `Received`

    @classmethod
    def of(cls, received: Received, profile: str) -> "Part":
        sets = json.dumps(sorted(set(received.sets))) if received.sets else "[]"
        context = (
            json.dumps([received.guesses, received.placeholders]) if received.guesses or received.placeholders else ""
        )
        content = digest(received.syntax, profile, sets, received.payload.decode("latin-1"), *filter(None, [context]))
        payload = zlib.compress(received.payload, 1)
        return cls(received.syntax, profile, payload, received.id, sets, received.datestamp, content, context)

    def received(self) -> Received:
        guesses, placeholders = json.loads(self.context) if self.context else ((), ())
        return Received(
            self.syntax,
            zlib.decompress(self.payload),
            self.profile,
            self.header_id,
            tuple(json.loads(self.sets)),
            self.datestamp,
            guesses=tuple(map(tuple, guesses)),
            placeholders=tuple(placeholders),
        )


class Stored(NamedTuple):
    key: str
    source: str
    id: str
    modified: str
    parts: list[Part]  # none for a tombstone
    private: tuple[str, ...]  # the fields that its source keeps from readers


def record_key(source: str, id: str) -> str:
    return digest("record", source, id)


def put(ledger: Ledger, source: str, id: str, parts: Sequence[Part], time: str) -> str:
    """Store a record, or with no parts its tombstone. Says which of added, updated, deleted, unchanged it was."""
    key = record_key(source, id)
    content = digest(*sorted(part.digest for part in parts)) if parts else None
    row = ledger.db.execute("SELECT digest FROM records WHERE key = ?", [key]).fetchone()
    if row and row[0] == content:
        return "unchanged"
    ledger.db.execute("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, 1)", [key, source, id, content, time])
    if row:
        ledger.db.execute("DELETE FROM parts WHERE record = ?", [key])
        ledger.db.execute("DELETE FROM withheld WHERE record = ?", [key])
    ledger.db.executemany("INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", [(key, *part) for part in parts])
    return "deleted" if not parts else "updated" if row and row[0] else "added"


def delete(ledger: Ledger, source: str, ids: Iterable[str]) -> int:
    time = now()
    return sum(put(ledger, source, id, (), time) == "deleted" for id in ids)


def has_source(ledger: Ledger, source: str) -> bool:
    return bool(ledger.db.execute("SELECT 1 FROM records WHERE source = ? LIMIT 1", [source]).fetchone())


def live_ids(ledger: Ledger, source: str) -> list[str]:
    query = "SELECT id FROM records WHERE source = ? AND digest IS NOT NULL"
    return [id for (id,) in ledger.db.execute(query, [source])]


def live_keys(ledger: Ledger) -> set[str]:
    return {key for (key,) in ledger.db.execute("SELECT key FROM records WHERE digest IS NOT NULL")}


def count_by_source(ledger: Ledger) -> dict[str, int]:
    """The live records of each source that has any."""
    query = "SELECT source, count(*) FROM records WHERE digest IS NOT NULL GROUP BY source ORDER BY source"
    return dict(ledger.db.execute(query).fetchall())


def count_live(ledger: Ledger, source: str = "") -> int:
    query = "SELECT count(*) FROM records WHERE digest IS NOT NULL" + " AND source = ?" * bool(source)
    return int(ledger.db.execute(query, [source] if source else []).fetchone()[0])


def count_held(ledger: Ledger, source: str) -> int:
    """Tombstones included."""
    return int(ledger.db.execute("SELECT count(*) FROM records WHERE source = ?", [source]).fetchone()[0])


def keys_by_profile(ledger: Ledger, source: str, *, harvested: bool = False) -> dict[str, list[str]]:
    """The live records of a source, or those that came with an OAI-PMH header, by the stored name of their profile."""
    query = """SELECT DISTINCT profile, key FROM records JOIN parts ON record = key
               WHERE source = ? AND records.digest IS NOT NULL AND (header_id != '' OR NOT ?) ORDER BY key"""
    found: dict[str, list[str]] = {}
    for profile, key in ledger.db.execute(query, [source, harvested]):
        found.setdefault(profile, []).append(key)
    return found


def change_profile(ledger: Ledger, source: str, key: str, profile: str) -> None:
    (id,) = ledger.db.execute("SELECT id FROM records WHERE key = ?", [key]).fetchone()
    put(ledger, source, id, [Part.of(part.received(), profile) for part in parts(ledger, key)], now())


def mark_pending(ledger: Ledger, source: str) -> None:
    ledger.db.execute("UPDATE records SET pending = 1 WHERE source = ? AND digest IS NOT NULL", [source])


def headers(ledger: Ledger, source: str) -> Iterator[tuple[str, list[str]]]:
    """The identifier and sets of each live record that came with an OAI-PMH header."""
    query = """SELECT DISTINCT header_id, sets FROM records JOIN parts ON record = key
               WHERE source = ? AND records.digest IS NOT NULL AND header_id != '' """
    return ((id, json.loads(sets)) for id, sets in ledger.db.execute(query, [source]))


def datestamp(ledger: Ledger, key: str) -> str:
    """That of a record's OAI-PMH header; "" if it has none."""
    return str(ledger.db.execute("SELECT max(datestamp) FROM parts WHERE record = ?", [key]).fetchone()[0] or "")


def clear_pending(ledger: Ledger) -> None:
    ledger.db.execute("UPDATE records SET pending = 0 WHERE pending")


def count_pending(ledger: Ledger) -> int:
    return int(ledger.db.execute("SELECT count(*) FROM records WHERE pending").fetchone()[0])


def stored(ledger: Ledger, *, only_pending: bool) -> Iterator[Stored]:
    """The records that a build must see, in the order of their keys."""
    where = "pending" if only_pending else "digest IS NOT NULL"
    return _stored(ledger, ledger.db.execute(f"{_SELECT} WHERE {where} ORDER BY key"))


def some(ledger: Ledger, keys: Iterable[str]) -> Iterator[Stored]:
    return _stored(ledger, (row for key in keys for row in ledger.db.execute(f"{_SELECT} WHERE key = ?", [key])))


def _stored(ledger: Ledger, rows: Iterable[tuple[str, str, str, str, str | None]]) -> Iterator[Stored]:
    private = {one: sources.private_fields(sources.profiles(ledger, one)) for one in sources.with_profiles(ledger)}
    for key, source, id, modified, live in rows:
        yield Stored(key, source, id, modified, parts(ledger, key) if live else [], private.get(source, ()))


def parts(ledger: Ledger, key: str) -> list[Part]:
    query = f"SELECT {', '.join(Part._fields)} FROM parts WHERE record = ? ORDER BY digest"
    return [Part(*row) for row in ledger.db.execute(query, [key])]


def set_names(ledger: Ledger) -> dict[tuple[str, str], str]:
    """By source and setSpec, without anything private."""
    rows = ledger.db.execute("SELECT * FROM set_names")
    return {(source, spec): shown for source, spec, name in rows if (shown := publishable(name))}


def name_set(ledger: Ledger, source: str, spec: str, name: str) -> None:
    """Name an OAI set; `mark_renamed` carries a new name to the next build."""
    known = ledger.db.execute("SELECT name FROM set_names WHERE source = ? AND spec = ?", [source, spec]).fetchone()
    if known != (name,):
        ledger.db.execute("INSERT OR REPLACE INTO set_names VALUES (?, ?, ?)", [source, spec, name])
        ledger.set_fact(f"renamed:{source}", 1)


def mark_renamed(ledger: Ledger) -> None:
    """Make pending the records of each source whose set names have changed."""
    ledger.db.execute(
        """UPDATE records SET pending = 1 WHERE EXISTS (SELECT 1 FROM facts WHERE name LIKE 'renamed:%')
           AND 'renamed:' || source IN (SELECT name FROM facts)
           AND EXISTS (SELECT 1 FROM parts WHERE record = key AND sets != '[]')"""
    )
    ledger.db.execute("DELETE FROM facts WHERE name LIKE 'renamed:%'")


def sharing_id(ledger: Ledger, source: str, prefix: str) -> list[str]:
    """The live ids of a source that start with `prefix`."""
    query = "SELECT id FROM records WHERE source = ? AND id > ? AND id < ? AND digest IS NOT NULL"
    return [id for (id,) in ledger.db.execute(query, [source, prefix, prefix + "~"])]
