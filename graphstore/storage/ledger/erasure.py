"""Taking every trace of records out of the ledger. What stays is hashes: enough to answer 410 and to keep them out."""

import re
import sqlite3
from collections.abc import Collection, Mapping
from contextlib import closing
from pathlib import Path

from graphstore.decisions.model import Referent
from graphstore.storage.ledger import Ledger, decisions, ids, now, withholding
from graphstore.storage.ledger.records import ID_SUFFIX, record_key
from graphstore.storage.ledger.revisions import stamps
from graphstore.storage.tables import open_fixed
from mappings.model.privacy import masked_id
from ontology.text import digest

#: A step of a path or setSpec that is made of an id or a number, and so says nothing.
_OPAQUE = re.compile(r"[0-9a-f]{16}|[0-9]{0,4}")


def hidden_path(path: str) -> str:
    """Stands for a path that was once published, and that may have been made of an erased record's words."""
    return "erased/" + digest(path)


def held(ledger: Ledger, source: str) -> dict[str, str]:
    """The id of each record of a source by its key, tombstones included."""
    return dict(ledger.db.execute("SELECT key, id FROM records WHERE source = ?", [source]).fetchall())


def erase_records(ledger: Ledger, source: str, chosen: Mapping[str, str]) -> None:
    """Make tombstones that hold not even an id. `chosen` has the ids by their keys."""
    db, time = ledger.db, now()
    for key, id in chosen.items():
        bare, mark, suffix = id.partition(ID_SUFFIX)
        if record_key(source, id) == key:  # else it was erased before
            stored = masked_id(bare) + mark + suffix
            db.execute("INSERT OR REPLACE INTO records VALUES (?, ?, ?, NULL, ?, 1)", [key, source, stored, time])
        db.execute("DELETE FROM parts WHERE record = ?", [key])
    bare_ids = {id.partition(ID_SUFFIX)[0] for id in chosen.values()}
    for (harvest,) in db.execute("SELECT harvest FROM harvests WHERE source = ?", [source]).fetchall():
        rows = [(masked_id(id), source, harvest, id) for id in bare_ids]
        db.executemany("UPDATE OR REPLACE harvested SET id = ? WHERE source = ? AND harvest = ? AND id = ?", rows)
    withholding.note(ledger, chosen, withholding.ERASED)


def forget_sets(ledger: Ledger, source: str) -> None:
    ledger.db.execute("DELETE FROM set_names WHERE source = ?", [source])


def readmit(ledger: Ledger, keys: Collection[str]) -> None:
    for table in ("withheld", "aliases"):
        ledger.db.executemany(f"DELETE FROM {table} WHERE record = ?", [(key,) for key in keys])


def forget_works(ledger: Ledger, keys: Collection[str]) -> None:
    """In the decisions that follow a work by its id. Before the build that drops the records, while it names them."""

    def records(one: Referent) -> set[str]:
        if one.kind != "works" or one.keys:
            return set()
        query = "SELECT anchor, members FROM ids WHERE kind = 'works' AND id = ?"
        id = ids.survivor(ledger, one.path.removeprefix("works/"))
        anchor, members = ledger.db.execute(query, [id]).fetchone() or ("", "")
        return set(members.split() or [anchor])

    for decision in decisions.stored(ledger, undone=True):
        if any(own and own.issubset(keys) for own in map(records, decision.referents.values())):
            decisions.delete(ledger, decision.number)
    decisions.redact(ledger, lambda one: not records(one).isdisjoint(keys))


def erase_names(ledger: Ledger) -> None:
    """After that build: the names and paths of all that is no longer published.

    The ledger does not say which record a name came from, so those that other deletions left go too.
    """
    db = ledger.db
    db.execute("UPDATE ids SET name = '' WHERE target IS NOT NULL AND name != ''")
    for (path,) in db.execute("SELECT path FROM paths WHERE NOT live AND path LIKE 'collections/%'").fetchall():
        if not all(map(_OPAQUE.fullmatch, path.split("/")[2:])):
            db.execute("UPDATE OR REPLACE paths SET path = ? WHERE path = ?", [hidden_path(path), path])
    live = {spec for _, _, deleted, sets in stamps(ledger, None) if not deleted for spec in sets.split()}
    for work, sets in [(work, sets) for work, _, deleted, sets in stamps(ledger, None) if deleted]:
        kept = [spec for spec in sets.split() if spec in live or all(map(_OPAQUE.fullmatch, spec.split(":")[1:]))]
        db.execute("UPDATE stamps SET sets = ? WHERE work = ?", [" ".join(kept), work])


def drop_free_pages(ledger: Ledger) -> bool:
    """Write the file anew and empty its log, outside any transaction. False if a reader kept that from being done."""
    ledger.db.execute("VACUUM")
    return not ledger.db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]


def may_hold(path: Path, keys: Collection[str]) -> bool:
    """Whether a ledger that was set aside knows any of these records, or cannot say."""
    try:
        with closing(open_fixed(path)) as db:
            known = any(key in keys for (key,) in db.execute("SELECT key FROM records"))
    except sqlite3.Error:
        return True
    return known or path.with_name(f"{path.name}-wal").exists()
