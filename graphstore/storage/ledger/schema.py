"""The ledger's format. Step N of MIGRATIONS takes format N to format N + 1; a released step never changes."""

import sqlite3
from pathlib import Path

import msgspec

from graphstore.decisions import from_format_2
from ontology.errors import StorageError

APPLICATION_ID = 0x54535241  # "TSRA"
OLDEST_SQLITE = (3, 27)  # a backup needs VACUUM INTO

_FORMAT_1 = """
CREATE TABLE facts (name TEXT PRIMARY KEY, value) WITHOUT ROWID;
CREATE TABLE revisions (number INTEGER PRIMARY KEY, time TEXT NOT NULL);

-- A record whose digest is NULL is a tombstone. `pending` marks what the last snapshot has not seen.
CREATE TABLE records (
    key TEXT PRIMARY KEY, source TEXT NOT NULL, id TEXT NOT NULL, digest TEXT, modified TEXT NOT NULL,
    pending INTEGER NOT NULL DEFAULT 1
) WITHOUT ROWID;
CREATE INDEX pending_records ON records (key) WHERE pending;
CREATE INDEX records_by_source ON records (source, id);
-- A record as received, zlib-compressed. It has several parts where it came on several rows.
CREATE TABLE parts (
    record TEXT NOT NULL, syntax TEXT NOT NULL, profile TEXT NOT NULL, payload BLOB NOT NULL,
    header_id TEXT NOT NULL, sets TEXT NOT NULL, datestamp TEXT NOT NULL, digest TEXT NOT NULL
);
CREATE INDEX parts_by_record ON parts (record);
CREATE TABLE set_names (source TEXT, spec TEXT, name TEXT NOT NULL, PRIMARY KEY (source, spec)) WITHOUT ROWID;
-- A source may follow several providers and sets. `pass` is the last of a harvest's passes that met the record.
CREATE TABLE harvests (source TEXT, harvest TEXT, state TEXT NOT NULL, PRIMARY KEY (source, harvest)) WITHOUT ROWID;
CREATE TABLE harvested (
    source TEXT, id TEXT, harvest TEXT, pass INTEGER NOT NULL, PRIMARY KEY (source, harvest, id)
) WITHOUT ROWID;

-- Users' profiles, views and authority files, as given.
CREATE TABLE files (kind TEXT, name TEXT, content BLOB NOT NULL, PRIMARY KEY (kind, name));
-- `a` and `b` are JSON lists: of mention keys, or for a pin of one work's id and one collection's path.
CREATE TABLE decisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, verdict TEXT NOT NULL, a TEXT NOT NULL,
    b TEXT NOT NULL, a_name TEXT NOT NULL, b_name TEXT NOT NULL, a_label TEXT NOT NULL, b_label TEXT NOT NULL,
    note TEXT NOT NULL, time TEXT NOT NULL, undone INTEGER NOT NULL DEFAULT 0
);

-- Minted ids. `target` is NULL while one lives, '' after a deletion, else the id that it was merged into.
CREATE TABLE ids (
    kind TEXT, id TEXT, born INTEGER NOT NULL, anchor TEXT NOT NULL, name TEXT NOT NULL, members TEXT NOT NULL,
    target TEXT, heirs TEXT NOT NULL, PRIMARY KEY (kind, id)
) WITHOUT ROWID;
CREATE INDEX retired_ids ON ids (kind) WHERE target IS NOT NULL OR heirs != '';
-- Every other path that was ever published: collections, places and the like.
CREATE TABLE paths (path TEXT PRIMARY KEY, live INTEGER NOT NULL) WITHOUT ROWID;
-- The revision in which each work's description or collections last changed.
CREATE TABLE stamps (
    work TEXT PRIMARY KEY, digest TEXT, revision INTEGER NOT NULL, sets TEXT NOT NULL
) WITHOUT ROWID;
"""

_FORMAT_2 = """
-- From this format on, the `sets` of a stamp may be zlib-compressed.
-- What the records read with a part showed: the meaning of unknown columns, and frequent placeholders. JSON, or ''.
ALTER TABLE parts ADD COLUMN context TEXT NOT NULL DEFAULT '';
-- The key that today's readers would give a stored record, where that is not the key it has.
CREATE TABLE aliases (alias TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID;
-- Why a tombstone is one, where its source withholds the record or a user removed or erased it.
CREATE TABLE withheld (record TEXT PRIMARY KEY, reason TEXT NOT NULL) WITHOUT ROWID;
-- The day from which a record has to be built again, because an embargo has ended.
CREATE TABLE embargoes (record TEXT PRIMARY KEY, day TEXT NOT NULL) WITHOUT ROWID;
-- The change feed, and a checksum of each entity as the feed last told of it: 0 for one that is gone.
CREATE TABLE feed (number INTEGER PRIMARY KEY, page BLOB NOT NULL);
CREATE TABLE checksums (path TEXT PRIMARY KEY, checksum INTEGER NOT NULL) WITHOUT ROWID;
"""

_FORMAT_3 = """
-- What a later export's rows are compared with. From this format on, no alias is added.
CREATE TABLE fingerprints (
    record TEXT PRIMARY KEY, id TEXT NOT NULL, id_kind TEXT NOT NULL, title TEXT NOT NULL, author TEXT NOT NULL,
    abstract TEXT NOT NULL, genre TEXT NOT NULL, year INTEGER, title_words TEXT NOT NULL, author_words TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX fingerprints_by_id ON fingerprints (id);
CREATE INDEX fingerprints_by_title ON fingerprints (title);
CREATE INDEX fingerprints_by_author ON fingerprints (author);
CREATE TRIGGER tombstones_keep_no_words AFTER INSERT ON records WHEN new.digest IS NULL BEGIN
    UPDATE fingerprints SET title_words = '', author_words = '' WHERE record = new.key;
END;
DELETE FROM facts WHERE name LIKE 'aliases:%';

-- The profiles that were given for each source, in the order of the rows.
CREATE TABLE source_profiles (source TEXT NOT NULL, profile TEXT NOT NULL, UNIQUE (source, profile));
INSERT INTO source_profiles
    SELECT source, profile FROM records JOIN parts ON record = key
    WHERE instr(profile, '@') AND syntax != 'form' GROUP BY source, profile
    ORDER BY max(modified), (SELECT rowid FROM files WHERE kind = 'profile' AND name = profile);

-- Each decision is JSON, in the shape of its kind. No number is used twice.
ALTER TABLE decisions RENAME TO earlier;
CREATE TABLE decisions (number INTEGER PRIMARY KEY AUTOINCREMENT, decision BLOB NOT NULL, undone INTEGER NOT NULL);
UPDATE sqlite_sequence SET name = 'decisions' WHERE name = 'earlier';
INSERT INTO decisions
    SELECT number, typed(kind, verdict, a, b, a_name, b_name, a_label, b_label, note, time), undone FROM earlier;
DROP TABLE earlier;
"""

MIGRATIONS = [_FORMAT_1, _FORMAT_2, _FORMAT_3]


def require_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        oldest = ".".join(map(str, OLDEST_SQLITE))
        raise StorageError(f"this Python has SQLite {sqlite3.sqlite_version}, and Tessera needs {oldest} or later")


def migrate(db: sqlite3.Connection, path: Path) -> None:
    """Bring a ledger to the current format, each step all or nothing."""
    db.create_function("typed", -1, lambda *row: msgspec.json.encode(from_format_2(*row)))
    for number in range(format_of(db, path), len(MIGRATIONS)):
        try:
            db.executescript(
                f"BEGIN IMMEDIATE; {MIGRATIONS[number]}; PRAGMA application_id = {APPLICATION_ID};"
                f"PRAGMA user_version = {number + 1}; COMMIT"
            )
        except sqlite3.OperationalError:
            db.rollback()
            if format_of(db, path) <= number:  # else another process took the same step first
                raise
        finally:
            db.rollback()


def format_of(db: sqlite3.Connection, path: Path) -> int:
    """The ledger's format; 0 for an empty file. A newer or foreign one is refused."""
    (application,) = db.execute("PRAGMA application_id").fetchone()
    if application != APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise StorageError(f"{path} is not a Tessera ledger")
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > len(MIGRATIONS):
        raise StorageError(
            f"{path} has ledger format {version}, and this Tessera reads up to format {len(MIGRATIONS)}; "
            "install a newer Tessera"
        )
    return version
