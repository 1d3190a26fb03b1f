"""The ledger: all that cannot be recomputed, in one SQLite file. All SQL on it is in this package."""

import contextlib
import sqlite3
import uuid
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from graphstore.storage.ledger import schema
from ontology.errors import StorageError

FILE_NAME = "ledger.sqlite"
DEFAULT_BASE = "http://localhost:8000/"
DEFAULT_NAME = "Tessera catalogue"
#: The ledger, the inbox and backups hold what is never published.
OWNER_ONLY = 0o600


def close_to_others(directory: Path) -> None:
    for path in (*directory.glob(f"*{FILE_NAME}*"), *directory.glob("inbox"), *directory.glob("inbox/*")):
        with contextlib.suppress(PermissionError, FileNotFoundError):  # only its owner may
            path.chmod(path.stat().st_mode & 0o700)


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Ledger:
    """An open ledger. Only the holder of the write lock opens it with `write`."""

    def __init__(self, path: Path, *, write: bool = False) -> None:
        self.path = path
        if not write and not path.is_file():
            raise StorageError(f"{path.parent} holds no ledger; `tessera ingest` or `tessera restore` makes one")
        schema.require_sqlite()
        try:
            if not path.exists():
                path.touch(OWNER_ONLY)  # SQLite gives its log the same mode
            self.db = sqlite3.connect(path, isolation_level=None, timeout=30)
            current = schema.format_of(self.db, path) == len(schema.MIGRATIONS)
            if not current:
                close_to_others(path.parent)
            if write or not current:
                self.db.execute("PRAGMA page_size = 16384")  # of a new file; smaller pages fit its rows badly
                self.db.execute("PRAGMA journal_mode = WAL")
                self.db.execute("PRAGMA synchronous = FULL")
                self.db.execute("PRAGMA cache_size = -131072")
                schema.migrate(self.db, path)
                self.db.execute("INSERT OR IGNORE INTO facts VALUES ('catalogue', ?)", [uuid.uuid4().hex])
        except sqlite3.OperationalError:
            raise
        except sqlite3.DatabaseError as error:
            raise StorageError(f"{path} is damaged ({error}); `tessera restore` a backup") from None

    def begin(self) -> None:
        self.db.execute("BEGIN IMMEDIATE")

    def commit(self) -> None:
        self.db.commit()

    @contextlib.contextmanager
    def attempt(self) -> Iterator[None]:
        """Within a transaction: if the block fails, what it changed is taken back and the rest stays."""
        self.db.execute("SAVEPOINT attempt")
        try:
            yield
        except Exception:
            if self.db.in_transaction:
                self.db.execute("ROLLBACK TO attempt")
            raise

    def fact(self, name: str, default: Any = None) -> Any:
        row = self.db.execute("SELECT value FROM facts WHERE name = ?", [name]).fetchone()
        return row[0] if row else default

    def set_fact(self, name: str, value: str | int) -> None:
        self.db.execute("INSERT OR REPLACE INTO facts VALUES (?, ?)", [name, value])

    @property
    def base(self) -> str:
        return str(self.fact("base", DEFAULT_BASE))

    @property
    def name(self) -> str:
        return str(self.fact("name", DEFAULT_NAME))

    @property
    def revision(self) -> int:
        """The number of the last build that was committed."""
        return int(self.db.execute("SELECT coalesce(max(number), 0) FROM revisions").fetchone()[0])

    def files(self, kind: str) -> list[tuple[str, bytes]]:
        return self.db.execute("SELECT name, content FROM files WHERE kind = ? ORDER BY name", [kind]).fetchall()

    def file_names(self) -> list[tuple[str, str]]:
        """The kind and name of every file."""
        return self.db.execute("SELECT kind, name FROM files ORDER BY kind, name").fetchall()

    def put_file(self, kind: str, name: str, content: bytes) -> None:
        self.db.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?)", [kind, name, content])

    def drop_file(self, kind: str, name: str) -> bool:
        return self.db.execute("DELETE FROM files WHERE kind = ? AND name = ?", [kind, name]).rowcount > 0

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
