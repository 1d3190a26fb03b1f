"""Key-value tables in the SQLite files of a snapshot.

A build writes plain rows, and at its end each large file is compressed into pages. Such a file is never copied for a
small write. The next snapshot links it, and keeps what has changed since as rows in an overlay beside it, NAME.overlay,
in which an empty value marks a deletion.
"""

import heapq
import os
import shutil
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from operator import itemgetter
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

import msgspec
import zstandard

from graphstore.storage.pages import SUFFIX, Pages, Row, write_pages

V = TypeVar("V")

encode = msgspec.msgpack.Encoder().encode

#: A file below this many bytes stays as rows, and is simply copied.
OVERLAY_FROM = 1 << 20
#: The files that are queried in SQL, and so have neither pages nor an overlay.
IN_SQL = ("collections", "history")
MOST_WAITING = 200_000
# An overlay is folded into its file once it is this large a share of it. The file is compressed, and it is not.
_FOLD_AT = 0.8
# SQLite's usual 4,096 bytes waste a third of a file on rows of a kilobyte or two.
_PAGE_SIZE = 16384


class _Codecs(threading.local):
    def __init__(self) -> None:
        self.compress = zstandard.ZstdCompressor(-1).compress
        self.decompress = zstandard.ZstdDecompressor().decompress


_codecs = _Codecs()


def pack(value: object) -> bytes:
    """`encode`, compressed. A table reads either: no encoded value starts as a Zstandard frame does."""
    return _codecs.compress(encode(value))


def _fixed(path: Path) -> str:
    return f"{path.resolve().as_uri()}?immutable=1&mode=ro"


def _connect(path: Path, *, fixed: bool) -> sqlite3.Connection:
    overlay = path.with_suffix(".overlay")
    top = overlay if overlay.exists() else path
    db = sqlite3.connect(_fixed(top) if fixed else top.resolve().as_uri(), uri=True, check_same_thread=False)
    if top is overlay:
        db.execute("ATTACH ? AS base", [_fixed(path)])
    return db


def open_draft(path: Path) -> sqlite3.Connection:
    """Open a file of a snapshot that is being built. It needs no journal: a failed draft is thrown away."""
    db = _connect(path, fixed=False)
    db.execute(f"PRAGMA main.page_size = {_PAGE_SIZE}")
    db.executescript("PRAGMA main.journal_mode = OFF; PRAGMA main.synchronous = OFF; PRAGMA cache_size = -65536")
    return db


def open_fixed(path: Path) -> sqlite3.Connection:
    """Open a file that nobody writes to any more."""
    db = _connect(path, fixed=True)
    db.execute("PRAGMA cache_size = -16384")
    return db


def link(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def _names(db: sqlite3.Connection, schema: str) -> set[str]:
    return {name for (name,) in db.execute(f"SELECT name FROM {schema}.sqlite_master WHERE type = 'table'")}


def _is_paged(path: Path) -> bool:
    with closing(sqlite3.connect(_fixed(path), uri=True)) as db:
        return "dictionaries" in _names(db, "main")


def _write_paged(source: Path, target: Path) -> None:
    """All that a file and its overlay hold, as pages."""
    with closing(open_fixed(source)) as old, closing(open_draft(target)) as new:
        names = set().union(*(_names(old, row[1]) for row in old.execute("PRAGMA database_list").fetchall()))
        for name in sorted({name.removesuffix(SUFFIX) for name in names} - {"dictionaries"}):
            write_pages(new, name, ((key, _plain(value)) for key, value in Table[bytes](old, name, bytes).rows()))
        new.commit()


def uncompressed(folder: Path) -> list[Path]:
    """The files of a finished draft that are worth compressing, the largest first."""
    rows = [p for p in folder.glob("*.sqlite") if p.stem not in IN_SQL and not p.with_suffix(".overlay").exists()]
    return sorted((p for p in rows if p.stat().st_size >= OVERLAY_FROM), key=lambda p: -p.stat().st_size)


def compress(path: Path) -> None:
    """Turn a finished file of rows into pages."""
    _write_paged(path, paged := path.with_suffix(".paged"))
    paged.replace(path)


def carry_over(source: Path, target: Path) -> list[Path]:
    """Give the next snapshot a file that holds only `Table`s, to change. Gives the files that were copied."""
    if not _is_paged(source):
        shutil.copyfile(source, target)
        return [source]
    overlay, new_overlay = source.with_suffix(".overlay"), target.with_suffix(".overlay")
    copied = [overlay] if overlay.exists() else []
    if copied and overlay.stat().st_size >= max(source.stat().st_size * _FOLD_AT, OVERLAY_FROM):
        _write_paged(source, target)
        copied.append(source)
    else:
        link(source, target)
        if copied:
            shutil.copyfile(overlay, new_overlay)
    new_overlay.touch()
    return copied


def _plain(data: bytes) -> bytes:
    return _codecs.decompress(data) if data.startswith(zstandard.FRAME_HEADER) else data


class Table(Generic[V]):
    """A table of typed values. Changes stay in memory until `flush`, which writes them in key order."""

    def __init__(
        self, db: sqlite3.Connection, name: str, value_type: Any, *, create: bool = False, bulky: bool = False
    ) -> None:
        """`bulky` says that values run to kilobytes, which a table without row ids stores wastefully."""
        self._db, self._name = db, name
        self._decoder = msgspec.msgpack.Decoder(value_type)
        self._changed: dict[str, V | None] = {}
        if create:
            layout = "" if bulky else "WITHOUT ROWID"
            db.execute(f"CREATE TABLE IF NOT EXISTS main.{name} (key TEXT PRIMARY KEY, value BLOB NOT NULL) {layout}")
        schema = "base" if any(row[1] == "base" for row in db.execute("PRAGMA database_list")) else "main"
        self._pages = Pages(db, schema, name) if name + SUFFIX in _names(db, schema) else None
        self._select = f"SELECT value FROM main.{name} WHERE key = ?"
        if self._pages and name not in _names(db, "main"):
            self._no_rows = True
        else:
            self._no_rows = not db.execute(f"SELECT 1 FROM main.{name} LIMIT 1").fetchone()

    def _decode(self, data: bytes) -> V:
        value: V = self._decoder.decode(_plain(data))
        return value

    def get(self, key: str) -> V | None:
        if key in self._changed:
            return self._changed[key]
        if not self._no_rows and (row := self._db.execute(self._select, (key,)).fetchone()):
            data = row[0]
        else:
            data = self._pages and self._pages.get(key)
        return self._decode(data) if data else None

    def many(self, keys: Sequence[str]) -> list[V]:
        """The values of those of the keys that have one, in no set order."""
        return [value for value in map(self.get, sorted(set(keys))) if value is not None]

    def __getitem__(self, key: str) -> V:
        value = self.get(key)
        if value is None:
            raise KeyError(f"{self._name}: {key}")
        return value

    def __setitem__(self, key: str, value: V | None) -> None:
        """Setting None deletes."""
        self._changed[key] = value

    def rows(self, prefix: str = "") -> Iterator[Row]:
        """What has been flushed under the keys that start with `prefix`, still encoded, in key order."""
        if self._no_rows:
            return self._pages.rows(prefix) if self._pages else iter(())
        query = f"SELECT key, value FROM main.{self._name} WHERE key >= ? AND key < ? ORDER BY key"
        own = self._db.execute(query, (prefix, prefix + "\U0010ffff"))
        if not self._pages:
            return own
        later = dict(own)
        earlier = (row for row in self._pages.rows(prefix) if row[0] not in later)
        return heapq.merge(earlier, (row for row in later.items() if row[1]), key=itemgetter(0))

    def items(self) -> Iterator[tuple[str, V]]:
        """What has been flushed, in key order."""
        return ((key, self._decode(value)) for key, value in self.rows())

    def all_keys(self, prefix: str = "") -> list[str]:
        return [key for key, _ in self.rows(prefix)]

    def write(self, rows: Iterable[tuple[str, bytes | None]]) -> None:
        """Store values that are encoded already, at once. None deletes."""
        gone: list[tuple[str]] = []

        def kept() -> Iterator[tuple[str, bytes]]:
            for key, value in rows:
                if value is not None:
                    yield key, value
                elif self._pages:
                    yield key, b""
                else:
                    gone.append((key,))

        stored = self._db.executemany(f"INSERT OR REPLACE INTO main.{self._name} VALUES (?, ?)", kept()).rowcount
        if not self._no_rows:
            self._db.executemany(f"DELETE FROM main.{self._name} WHERE key = ?", gone)
        self._no_rows = self._no_rows and stored < 1

    def spill(self) -> None:
        """Flush if many changes are waiting. Values that were got before this must not be changed in place after it."""
        if len(self._changed) > MOST_WAITING:
            self.flush()

    def flush(self) -> None:
        changed, self._changed = self._changed, {}
        self.write((key, None if (value := changed[key]) is None else encode(value)) for key in sorted(changed))


class _PerThread:
    """A fixed file that each thread reads through a connection of its own."""

    def __init__(self, path: Path) -> None:
        self._path, self._local = path, threading.local()

    def execute(self, query: str, values: Sequence[object] = ()) -> sqlite3.Cursor:
        try:
            db: sqlite3.Connection = self._local.db
        except AttributeError:
            db = self._local.db = open_fixed(self._path)
        return db.execute(query, values)


def shared_reader(path: Path) -> sqlite3.Connection:
    """Open a fixed file for many threads. Only `execute` may be called."""
    return cast(sqlite3.Connection, _PerThread(path))
