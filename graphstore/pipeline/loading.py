"""The draft's Oxigraph store and its columnar copy, and the way from gathered changes into them."""

import contextlib
import os
import shutil
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pyoxigraph import Quad, RdfFormat, Store, parse

from graphstore.pipeline.plan import Plan
from graphstore.sparql.columns import files
from graphstore.sparql.columns.journal import Journal
from graphstore.workers import release_memory
from mappings.writers.turtle import prologue

# Below this many bytes of Turtle a transaction beats the bulk loader, and leaves no small files behind.
_BULK_FROM = 4_000_000


class DraftStore:
    def __init__(self, plan: Plan, records: int) -> None:
        self._plan, self._head = plan, prologue(plan.base).encode()
        self.store = Store(str(plan.draft / "store"))
        self._journal: Journal | None = None
        settings, columns = plan.rules.settings, plan.draft / files.FOLDER
        if settings.sparql_columns and settings.sparql_columns_from <= records <= settings.sparql_columns_up_to:
            self._journal = Journal(columns, plan.scratch(files.FOLDER), self._head)
            if not plan.full and not files.exists(columns):
                self._journal.note_all(self.store)
        else:
            shutil.rmtree(columns, ignore_errors=True)

    def _files(self, part: str) -> list[Path]:
        return sorted(self._plan.scratch("").glob(f"*.{part}"))

    def _quads(self, paths: list[Path]) -> Iterator[Quad]:
        turtle = b"".join([self._head, *(path.read_bytes() for path in paths)])
        for path in paths:
            path.unlink()
        return parse(turtle, RdfFormat.TURTLE, lenient=True)

    @property
    def columns(self) -> Path | None:
        """The folder of the columnar copy, if there is to be one."""
        return self._journal.folder if self._journal else None

    def apply(self, *, settle: bool = False, compact: bool = False) -> None:
        """Take every change that has been gathered. With `settle`, the columnar copy does too."""
        old, new = (set(self._quads(self._files(part))) for part in ("old", "new"))
        for quad in old - new:
            self.store.remove(quad)
        self.store.extend(new - old)
        if self._journal and old != new:
            self._journal.note(old - new, adds=False)
            self._journal.note(new - old, adds=True)
        fresh = list(self._noted(self._files("fresh")))
        with ThreadPoolExecutor(1) as thread:
            settling = thread.submit(self.settle_columns) if settle else None
            if sum(path.stat().st_size for path in fresh) < _BULK_FROM:
                self.store.extend(self._quads(fresh))
            else:
                self._bulk_load(fresh)
            if compact:
                self.store.flush()
                self.store.optimize()
            if settling:
                settling.result()

    def _noted(self, fresh: Iterable[Path]) -> Iterator[Path]:
        for path in fresh:
            if self._journal:
                self._journal.note_nodes(path.with_suffix(".nodes"))
            else:
                path.with_suffix(".nodes").unlink()
            yield path

    def settle_columns(self) -> None:
        """Bring the columnar copy, if there is to be one, level with the store."""
        if self._journal:
            self._journal.settle()

    def _bulk_load(self, paths: Iterable[Path]) -> None:
        """Through a pipe, which the loader reads without ever waiting for Python's lock."""
        reading, writing = os.pipe()

        def feed() -> None:
            with contextlib.suppress(BrokenPipeError), os.fdopen(writing, "wb") as pipe:
                pipe.write(self._head)
                for path in paths:
                    with path.open("rb") as file:
                        shutil.copyfileobj(file, pipe, 1 << 22)
                    path.unlink()

        with ThreadPoolExecutor(1) as thread:
            feeding = thread.submit(feed)
            try:
                self.store.bulk_load(path=f"/dev/fd/{reading}", format=RdfFormat.TURTLE, lenient=True)
            finally:
                os.close(reading)
            feeding.result()
        release_memory()

    @contextlib.contextmanager
    def streaming(self) -> Iterator[None]:
        """For a store that starts empty: load each file as soon as its producer is done with it."""
        done, failed = threading.Event(), threading.Event()

        def arriving() -> Iterator[Path]:
            last = False
            while not last:
                last = done.wait(0.1)
                yield from (path for path in self._files("fresh") if not failed.is_set())

        with ThreadPoolExecutor(1) as thread:
            loading = thread.submit(self._bulk_load, self._noted(arriving()))
            try:
                yield
            except BaseException:
                failed.set()
                raise
            finally:
                done.set()
            loading.result()

    def close(self, *, compact: bool) -> None:
        self.apply(settle=True, compact=compact)
        self.store.flush()
        # A checkpoint is a closed, consistent copy, whatever RocksDB's background threads are doing.
        self.store.backup(self._plan.scratch("finished"))
        del self.store
        shutil.rmtree(self._plan.draft / "store")
        self._plan.scratch("finished").rename(self._plan.draft / "store")
