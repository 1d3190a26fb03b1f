"""What a record is known by in a later export. A tombstone keeps only the hashes, and none of the words."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from graphstore.storage.ledger import Ledger
from ontology.text import digest

#: An id is a number of the source's own, one that no other source gives, a link that stands in for one, or a hash.
IdKind = Literal["local", "global", "link", "none"]

_MOST_ALIKE = 50  # records of one title or author, in one source


class Fingerprint(NamedTuple):
    """Each text is a hash, or "" where the record has no such value, but for the last two."""

    id: str
    id_kind: IdKind
    title: str = ""
    author: str = ""  # the first
    abstract: str = ""
    genre: str = ""  # its type and degree
    year: int | None = None
    title_words: str = ""
    author_words: str = ""


class Held(NamedTuple):
    """A record of the ledger, live or not."""

    key: str
    source: str
    id: str
    profile: str  # "" for a tombstone
    withheld: str  # the reason, if it is a tombstone that has one
    fingerprint: Fingerprint


_HELD = f"""SELECT key, source, records.id,
        coalesce((SELECT profile FROM parts WHERE parts.record = key AND records.digest IS NOT NULL), ''),
        coalesce((SELECT reason FROM withheld WHERE withheld.record = key), ''),
        {", ".join(f"fingerprints.{name}" for name in Fingerprint._fields)}
    FROM fingerprints CROSS JOIN records ON key = fingerprints.record"""


def put(ledger: Ledger, key: str, fingerprint: Fingerprint) -> None:
    """One with no title, such as a bare withdrawal gives, does not replace one that says more."""
    verb = "REPLACE" if fingerprint.title else "IGNORE"
    ledger.db.execute(f"INSERT OR {verb} INTO fingerprints VALUES (?{', ?' * len(fingerprint)})", [key, *fingerprint])


def sharing(ledger: Ledger, field: Literal["id", "title", "author"], value: str, source: str | None) -> Iterator[Held]:
    """The records that have this value, in one source or with None in any."""
    query = f"{_HELD} WHERE fingerprints.{field} = ?1 AND (?2 IS NULL OR source = ?2) LIMIT ?3"
    most = _MOST_ALIKE * (1 if source else 20)
    for row in ledger.db.execute(query, [value, source, most]) if value else ():
        yield Held._make((*row[:5], Fingerprint(*row[5:])))


def under_key(ledger: Ledger, key: str) -> tuple[str, str] | None:
    """The key and id of the record that has this key, or has it as an alias."""
    query = "SELECT key, id FROM records WHERE key = coalesce((SELECT record FROM aliases WHERE alias = ?1), ?1)"
    found: tuple[str, str] | None = ledger.db.execute(query, [key]).fetchone()
    return found


def id_kind(ledger: Ledger, key: str) -> str:
    row = ledger.db.execute("SELECT id_kind FROM fingerprints WHERE record = ?", [key]).fetchone()
    return str(row[0]) if row else ""


def keys_of(ledger: Ledger, source: str, id: str) -> set[str]:
    """The records that last came with this id, which need not be the one that they were first stored under."""
    return {held.key for held in sharing(ledger, "id", digest(id), source)}


def tombstones_without(ledger: Ledger) -> list[tuple[str, str]]:
    """The key and id of each tombstone that has no fingerprint. That of an erased record has not even its id."""
    query = """SELECT key, id FROM records WHERE digest IS NULL AND key NOT IN (SELECT record FROM fingerprints)
               AND key NOT IN (SELECT record FROM withheld WHERE reason = 'erased')"""
    return ledger.db.execute(query).fetchall()
