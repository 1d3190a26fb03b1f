"""Key-value tables in the SQLite files of a snapshot."""

import sqlite3
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

import msgspec

V = TypeVar("V")

encode = msgspec.msgpack.Encoder().encode


def open_draft(path: Path) -> sqlite3.Connection:
    """Open a file of a snapshot that is being built. It needs no journal: a failed draft is thrown away."""
    db = sqlite3.connect(path, check_same_thread=False)
    db.executescript("PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
    db.execute("PRAGMA cache_size = -65536")
    return db


def open_fixed(path: Path) -> sqlite3.Connection:
    """Open a file that nobody writes to any more."""
    return sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1&mode=ro", uri=True, check_same_thread=False)


class Table(Generic[V]):
    """A table of typed values. Changes stay in memory until `flush`, which writes them in key order."""

    def __init__(self, db: sqlite3.Connection, name: str, value_type: Any, *, create: bool = False) -> None:
        self._db, self._name = db, name
        self._decode = msgspec.msgpack.Decoder(value_type).decode
        self._select = f"SELECT value FROM {name} WHERE key = ?"
        self._changed: dict[str, V | None] = {}
        if create:
            db.execute(f"CREATE TABLE IF NOT EXISTS {name} (key TEXT PRIMARY KEY, value BLOB NOT NULL) WITHOUT ROWID")
        self._empty = not db.execute(f"SELECT 1 FROM {name} LIMIT 1").fetchone()

    def get(self, key: str) -> V | None:
        if self._empty or key in self._changed:
            return self._changed.get(key)
        row = self._db.execute(self._select, [key]).fetchone()
        return self._decode(row[0]) if row else None

    def __getitem__(self, key: str) -> V:
        value = self.get(key)
        if value is None:
            raise KeyError(f"{self._name}: {key}")
        return value

    def __setitem__(self, key: str, value: V | None) -> None:
        """Setting None deletes."""
        self._changed[key] = value

    def items(self) -> Iterator[tuple[str, V]]:
        """What has been flushed, in key order."""
        for key, value in self._db.execute(f"SELECT key, value FROM {self._name} ORDER BY key"):
            yield key, self._decode(value)

    def all_keys(self) -> list[str]:
        return [key for (key,) in self._db.execute(f"SELECT key FROM {self._name} ORDER BY key")]

    def write(self, rows: Iterable[tuple[str, bytes | None]]) -> None:
        """Store values that are encoded already, at once. None deletes."""
        gone: list[tuple[str]] = []

        def kept() -> Iterator[tuple[str, bytes]]:
            for key, value in rows:
                if value is None:
                    gone.append((key,))
                else:
                    yield key, value

        stored = self._db.executemany(f"INSERT OR REPLACE INTO {self._name} VALUES (?, ?)", kept()).rowcount
        if not self._empty:
            self._db.executemany(f"DELETE FROM {self._name} WHERE key = ?", gone)
        self._empty = self._empty and stored < 1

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
