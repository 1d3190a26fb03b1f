"""Copies of the ledger: backups, which carry the catalogue's other files, and one to rehearse a write on."""

import contextlib
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path

from graphstore.storage.ledger import FILE_NAME, OWNER_ONLY, Ledger, schema
from graphstore.storage.tables import open_fixed
from ontology.errors import InputError, StorageError

#: The files that a backup carries, each as a fact that is named by its path.
CARRIED = ("settings.toml", "profiles/*.toml", "inbox/*.json")
#: And the logo, wherever the settings say that it is.
LOGO = "site_logo"
_NAMES = (*CARRIED, LOGO)
_IS_CARRIED = " OR ".join(["name GLOB ?"] * len(_NAMES))


def damage(db: sqlite3.Connection) -> str:
    """What SQLite finds wrong with the file, if anything."""
    verdict = db.execute("PRAGMA integrity_check(1)").fetchone()[0]
    return "" if verdict == "ok" else " ".join(verdict.split())


def write_backup(ledger: Ledger, target: Path, files: Mapping[str, bytes]) -> None:
    """`files` are those beside the ledger, by their paths in the catalogue's folder."""
    target.touch(OWNER_ONLY)
    ledger.db.execute("VACUUM INTO ?", [str(target)])
    with closing(sqlite3.connect(target)) as copy, copy:
        copy.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?)", files.items())


def copy_from_backup(source: Path, target: Path) -> None:
    target.unlink(missing_ok=True)
    target.touch(OWNER_ONLY)
    shutil.copyfile(source, target)
    with closing(sqlite3.connect(target)) as copy, copy:
        # No snapshot that is there may be taken for one of this ledger's.
        copy.execute("UPDATE facts SET value = lower(hex(randomblob(16))) WHERE name = 'catalogue'")
        copy.execute(f"DELETE FROM facts WHERE {_IS_CARRIED}", _NAMES)


def verify_backup(path: Path) -> dict[str, bytes]:
    """Refuse all but a whole ledger of a known format. Gives the files that it carries."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    try:
        with closing(open_fixed(path)) as db:
            if not schema.format_of(db, path):
                raise InputError(f"{path}: the file is empty")
            if found := damage(db):
                raise sqlite3.DatabaseError(found)
            rows = db.execute(f"SELECT name, value FROM facts WHERE {_IS_CARRIED}", _NAMES).fetchall()
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path} is not a whole Tessera backup ({error})") from None
    # A name with a second slash could lead out of the catalogue's folder.
    return {name: bytes(value) for name, value in rows if name.count("/") < 2}


def holds_nothing(path: Path) -> bool:
    try:
        with Ledger(path) as ledger:
            return not ledger.db.execute("SELECT 1 FROM records UNION ALL SELECT 1 FROM files").fetchone()
    except (StorageError, sqlite3.Error):
        return False


@contextlib.contextmanager
def rehearsal(path: Path) -> Iterator[Ledger]:
    """A copy to throw away of the ledger at `path`, or an empty one, in a transaction."""
    with tempfile.TemporaryDirectory() as scratch, Ledger(Path(scratch) / FILE_NAME, write=True) as copy:
        copy.db.execute("PRAGMA synchronous = OFF")
        if path.exists():
            copy.db.execute("PRAGMA journal_mode = DELETE")  # which lets the size of its pages follow the original's
            with Ledger(path) as ledger:
                ledger.db.backup(copy.db)
        copy.begin()
        yield copy
