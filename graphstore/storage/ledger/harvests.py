"""What the ledger knows of each harvest: how far it has come, and which records it has brought."""

from collections.abc import Iterable

import msgspec

from graphstore.storage.ledger import Ledger, withholding
from ontology.text import digest


class Pass(msgspec.Struct, kw_only=True):
    """One walk through a provider's list. It may take several runs."""

    full: bool  # it ends by deleting what it did not meet
    since: str  # "" for all records
    started: str = ""  # the provider's date on the first page
    token: str = ""
    size: int | None = None  # the largest that the provider has announced
    newest: str = ""  # the latest datestamp met
    routine: bool = False  # it is full without having been asked to be, so what was removed here stays removed
    rest: bool = False  # it is past the list of its format, and at the records that this list leaves out


class Harvest(msgspec.Struct, kw_only=True):
    """A source's following of one provider, or of one of its sets."""

    source: str
    url: str
    spec: str = ""
    prefix: str = ""
    name: str = ""  # the provider's own
    provisional: bool = False  # a richer format is on offer and gave no records, so it is tried again
    last: str = ""  # the provider's date when its list was last known to be current; "" before a complete pass
    newest: str = ""  # the latest datestamp of any complete pass
    passes: int = 0  # the number of the latest pass
    swept: tuple[str, str] = ("", "")  # the provider's date, and ours, when its whole list was last gone through
    surplus: int = 0  # by how much the records brought then outnumbered that list
    unfinished: Pass | None = None

    @property
    def key(self) -> str:
        return digest(self.source, self.url, self.spec)


def states(ledger: Ledger) -> dict[str, str]:
    """Each harvest as it is stored, by its key."""
    return dict(ledger.db.execute("SELECT harvest, state FROM harvests").fetchall())


def decoded(stored: Iterable[str]) -> list[Harvest]:
    found = [msgspec.json.decode(state, type=Harvest) for state in stored]
    return sorted(found, key=lambda harvest: (harvest.source, harvest.url, harvest.spec))


def known(ledger: Ledger) -> list[Harvest]:
    return decoded(states(ledger).values())


def siblings(ledger: Ledger, harvest: Harvest) -> list[Harvest]:
    """The other harvests of its source."""
    return [other for other in known(ledger) if other.source == harvest.source and other.key != harvest.key]


def save(ledger: Ledger, harvest: Harvest) -> str:
    """Gives the state as stored."""
    state = msgspec.json.encode(harvest).decode()
    ledger.db.execute("INSERT OR REPLACE INTO harvests VALUES (?, ?, ?)", [harvest.source, harvest.key, state])
    return state


def meet(ledger: Ledger, harvest: Harvest, ids: Iterable[str]) -> None:
    """Note the identifiers that a harvest's latest pass has just met."""
    source, key = harvest.source, harvest.key
    rows = [(source, withholding.storable_id(ledger, source, id), key, harvest.passes) for id in ids if id]
    ledger.db.executemany("INSERT OR REPLACE INTO harvested VALUES (?, ?, ?, ?)", rows)


def count_met(ledger: Ledger, harvest: Harvest) -> int:
    query = "SELECT count(*) FROM harvested WHERE source = ? AND harvest = ? AND pass = ?"
    return int(ledger.db.execute(query, [harvest.source, harvest.key, harvest.passes]).fetchone()[0])


def count_brought(ledger: Ledger, harvest: Harvest) -> int:
    query = "SELECT count(*) FROM harvested WHERE source = ? AND harvest = ?"
    return int(ledger.db.execute(query, [harvest.source, harvest.key]).fetchone()[0])


def has_met(ledger: Ledger, harvest: Harvest, id: str) -> bool:
    query = "SELECT 1 FROM harvested WHERE source = ? AND harvest = ? AND id = ? AND pass = ?"
    return ledger.db.execute(query, [harvest.source, harvest.key, id, harvest.passes]).fetchone() is not None


def has_brought(ledger: Ledger, harvest: Harvest, id: str) -> bool:
    query = "SELECT 1 FROM harvested WHERE source = ? AND harvest = ? AND id = ?"
    return ledger.db.execute(query, [harvest.source, harvest.key, id]).fetchone() is not None


def brought(ledger: Ledger, harvest: Harvest) -> dict[str, int]:
    """Each identifier that a harvest has met, with the last pass that met it."""
    query = "SELECT id, pass FROM harvested WHERE source = ? AND harvest = ?"
    return dict(ledger.db.execute(query, [harvest.source, harvest.key]).fetchall())


def disown(ledger: Ledger, harvest: Harvest, ids: Iterable[str]) -> None:
    rows = [(harvest.source, id, harvest.key) for id in ids]
    ledger.db.executemany("DELETE FROM harvested WHERE source = ? AND id = ? AND harvest = ?", rows)


def absorb(ledger: Ledger, harvest: Harvest, earlier: Harvest) -> None:
    """Let a harvest take over the records of one that it replaces."""
    where = [earlier.source, earlier.key]
    ledger.db.execute(
        "UPDATE OR IGNORE harvested SET harvest = ?, pass = 0 WHERE source = ? AND harvest = ?", [harvest.key, *where]
    )
    for table in ("harvests", "harvested"):
        ledger.db.execute(f"DELETE FROM {table} WHERE source = ? AND harvest = ?", where)


def forget(ledger: Ledger, source: str) -> None:
    for table in ("harvests", "harvested"):
        ledger.db.execute(f"DELETE FROM {table} WHERE source = ?", [source])
