"""One catalogue's folder, as operations see it: its settings, its published snapshot, and a way to write."""

import contextlib
import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from graphstore.settings import load_settings
from graphstore.storage import folders, inbox
from graphstore.storage.ledger import FILE_NAME, Ledger
from graphstore.storage.transaction import transaction
from graphstore.workers import Pool
from mappings.model.access import today
from ontology.errors import StorageError, TesseraError

# The engines are imported where they are used, so that commands which need none start quickly.
if TYPE_CHECKING:
    from graphstore.pipeline.build import Build
    from graphstore.snapshot.snapshot import Snapshot

_RETRY_SECONDS = 600


class Workspace:
    def __init__(
        self, directory: Path, progress: Callable[[str], None], overrides: Mapping[str, object] | None
    ) -> None:
        self.directory, self.progress, self._overrides = directory, progress, overrides
        self.reload_settings()
        self._snapshot: Snapshot | None = None
        self._refused: tuple[Path | None, float] = (None, 0.0)
        self._opening = threading.Lock()
        self._patient_until = 0.0  # after `keep_dates` has failed

    def reload_settings(self) -> None:
        self.settings = load_settings(self.directory, self._overrides)

    @property
    def has_ledger(self) -> bool:
        return (self.directory / FILE_NAME).exists()

    def ledger(self) -> Ledger:
        """The ledger, to read."""
        return Ledger(self.directory / FILE_NAME)

    def snapshot(self) -> "Snapshot":
        """The published snapshot. If a newer one cannot be opened, the last that could goes on being served."""
        from graphstore.snapshot.snapshot import Snapshot

        while True:
            path, held = folders.current(self.directory), self._snapshot
            if held and (
                path in (held.path, None) or (path == self._refused[0] and time.monotonic() < self._refused[1])
            ):
                return held
            if path is None:
                lacking, remedy = ("snapshot", "rebuild") if self.has_ledger else ("catalogue", "ingest PATH")
                raise StorageError(f"there is no {lacking} in {self.directory}; `tessera {remedy}` makes one")
            if not held and self.upgrade():
                continue
            with self._opening:
                try:
                    if not self._snapshot or self._snapshot.path != path:
                        self._snapshot = Snapshot(path, self.settings)
                    return self._snapshot
                except StorageError as error:
                    if folders.current(self.directory) != path:
                        continue  # it was pruned as we opened it
                    if not held:
                        raise
                    if self._refused[0] != path:
                        self.progress(f"warning: {error}")
                    self._refused = path, time.monotonic() + 2

    def release(self) -> None:
        """Our own lease must not keep the last snapshot on disk."""
        self._snapshot = None

    def upgrade(self) -> bool:
        """Build again a snapshot that an earlier release left. Says whether there was one."""
        if not folders.is_older(folders.current(self.directory)):
            return False
        older = f"an earlier Tessera built {self.directory}"
        if not self.has_ledger:
            raise StorageError(
                f"{older}, and as a replica it has no ledger to be built again from. Open the catalogue that it was "
                "copied from with this Tessera and copy its new snapshot, or `tessera restore` a backup here"
            )
        if not os.access(self.directory, os.W_OK):
            raise StorageError(
                f"{older}, and it is read-only here; run `tessera rebuild` as a user who may write to it"
            )
        # Whoever holds the lock is building it too, so it is worth any wait; `run` then finds nothing left to do.
        with self.writing(lock_timeout=math.inf) as build:
            build.run()
        return True

    def keep_dates(self) -> None:
        """Write, if an embargo or a lease has ended since the last write. Nothing else may write for months."""
        manifest = self.snapshot().manifest
        if not "" < manifest.due <= today() or time.monotonic() < self._patient_until:
            return
        self._patient_until = time.monotonic() + _RETRY_SECONDS
        ended = f"an embargo or a lease ended on {manifest.due.rstrip('~')}"
        if not self.has_ledger or not os.access(self.directory / FILE_NAME, os.W_OK):
            self.progress(f"warning: {ended}, and this process cannot write; run `tessera init` where the ledger is")
            return
        try:
            with self.writing() as build:
                # The writer may have had its model from a variable that this process lacks.
                build.settings, build.may_lack_model = replace(self.settings, meaning=bool(manifest.model)), True
                build.run()
        except (TesseraError, OSError) as error:
            self.progress(f"warning: {ended}, and the catalogue could not be brought up to date: {error}")
        else:
            self._patient_until = 0.0

    @contextlib.contextmanager
    def writing(
        self, *, create: bool = False, pool: Pool | None = None, lock_timeout: float | None = None
    ) -> Iterator["Build"]:
        """A write under way. Change `build.ledger`, then call `build.run()`."""
        from graphstore.operations.fingerprinting import bring_up_to_date
        from graphstore.pipeline.build import Build

        if not create and not self.has_ledger and not folders.current(self.directory):
            raise StorageError(f"there is no catalogue in {self.directory}; `tessera ingest PATH` makes one")
        workers = pool or Pool(self.settings.build_workers)
        with workers, transaction(self.directory, lock_timeout or self.settings.lock_timeout) as ledger:
            inbox.move(self.directory, ledger)
            bring_up_to_date(ledger, workers)
            yield Build(self.directory, ledger, self.settings, workers, self.progress)
            self.release()
            folders.prune(self.directory)
