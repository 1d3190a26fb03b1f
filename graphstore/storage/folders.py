"""Snapshot folders: which one is current, who still reads which, and how the next is published.

CURRENT                the name of the published snapshot, replaced by one atomic rename
snapshots/NAME/        manifest.json, store/ (Oxigraph), index/ and names/ (tantivy), tables/ (SQLite),
                       meaning/ (what was learnt of themes and fields, and the works' vectors),
                       columns/ (the columnar copy for SPARQL, unless the catalogue is small)
"""

import contextlib
import fcntl
import os
import shutil
import time
import uuid
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO

import msgspec

from mappings.model.record import Value
from ontology.errors import StorageError

#: Raise this when a snapshot's files change their shape. Older snapshots are then built again from the ledger.
LAYOUT = 7
_PURGE_PATIENCE = 3.0  # seconds; a server lets go of a snapshot within two
REMEDY = "`tessera rebuild` makes it again from the ledger"


class UnusableSnapshot(StorageError):
    def __init__(self, snapshot: Path, fault: str) -> None:
        super().__init__(snapshot, fault)
        self.fault = f"the snapshot {snapshot} {fault}"

    def __str__(self) -> str:
        return f"{self.fault}; {REMEDY}"


class OlderSnapshot(UnusableSnapshot):
    """An earlier release made it, in a layout that this one does not read."""


class Manifest(Value, frozen=True, omit_defaults=False):
    layout: int
    catalogue: str  # the ledger's own random id
    revision: int
    rules: str  # a digest of all that would make a full build necessary
    learning: str  # of the schemes and settings that its themes and concepts were learnt with
    curation: str  # a digest of the decisions, views and settings that it was built with
    base: str
    name: str
    time: str
    counts: dict[str, int]
    view_errors: dict[str, str]
    patches: int  # writes since the store was last compacted
    model: str  # the content name of the language model that it was built with, if any
    unlearnt: int  # about how many records have changed since themes were learnt
    due: str  # the day on which the next embargo or lease ends, if any
    files: dict[str, tuple[int, int]]  # the size and CRC-32 of each


def current(directory: Path) -> Path | None:
    """The published snapshot. A copied snapshot folder counts as a catalogue that holds only itself."""
    try:
        name = (directory / "CURRENT").read_text(encoding="ascii", errors="replace").strip()
    except (FileNotFoundError, NotADirectoryError):
        return directory if (directory / "manifest.json").is_file() else None
    return directory / "snapshots" / (name if name.replace("-", "").isalnum() else "unreadable")


def read_manifest(snapshot: Path) -> Manifest:
    """The manifest of a snapshot whose files are all there at their full size."""
    try:
        data = (snapshot / "manifest.json").read_bytes()
        layout = msgspec.json.decode(data, type=dict).get("layout")
        if isinstance(layout, int) and layout < LAYOUT:
            raise OlderSnapshot(snapshot, "was made by an earlier Tessera")
        if layout != LAYOUT:
            raise UnusableSnapshot(snapshot, "was made by a later Tessera; install that to read it")
        manifest = msgspec.json.decode(data, type=Manifest)
        for name, (size, _) in manifest.files.items():
            if (snapshot / name).stat().st_size != size:
                raise ValueError(f"{name} has the wrong size")
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise UnusableSnapshot(snapshot, f"is damaged ({error})") from None
    return manifest


def is_older(snapshot: Path | None) -> bool:
    try:
        if snapshot:
            read_manifest(snapshot)
    except StorageError as error:
        return isinstance(error, OlderSnapshot)
    return False


def lease(snapshot: Path) -> BinaryIO:
    """Keep a snapshot from being pruned for as long as the returned file is open."""
    file = (snapshot / "manifest.json").open("rb")
    fcntl.flock(file, fcntl.LOCK_SH)
    return file


@contextlib.contextmanager
def write_lock(directory: Path, timeout: float) -> Iterator[None]:
    """One writer at a time. The system drops the lock of a writer that dies."""
    with (directory / "write.lock").open("ab") as file:
        deadline = time.monotonic() + timeout
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    raise StorageError(
                        f"another command is writing to {directory}; try again when it ends, or raise lock_timeout"
                    ) from None
                time.sleep(0.05)
        yield


def new_draft(directory: Path, revision: int) -> Path:
    draft = directory / "snapshots" / f"{revision:06}-{uuid.uuid4().hex[:8]}"
    for part in ("tables", "index", "names", "meaning", "scratch"):
        (draft / part).mkdir(parents=True)
    return draft


def seal(path: Path) -> tuple[int, int]:
    """A file's size and CRC-32."""
    crc = 0
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            crc = zlib.crc32(chunk, crc)
        return file.tell(), crc


def seal_files(draft: Path, previous: Path | None, last: Manifest | None) -> dict[str, tuple[int, int]]:
    """Flush and seal the files that a reader needs. One that is a link to the last snapshot's keeps its seal."""

    def finish(name: str) -> tuple[int, int]:
        if previous and last and name in last.files and (draft / name).samefile(previous / name):
            return last.files[name]
        sync(draft / name)
        return seal(draft / name)

    # Locks and RocksDB's own diary may change or go.
    files = [path for path in draft.glob("*/*") if not path.name.startswith(("LOG", "LOCK", ".tantivy"))]
    names = sorted(path.relative_to(draft).as_posix() for path in files)
    with ThreadPoolExecutor(4) as threads:
        return dict(zip(names, threads.map(finish, names), strict=True))


def sync(*paths: Path) -> None:
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def publish(directory: Path, draft: Path) -> None:
    pointer = directory / "CURRENT.new"
    pointer.write_text(draft.name + "\n", encoding="ascii")
    sync(pointer)
    pointer.replace(directory / "CURRENT")
    sync(directory)


def prune(directory: Path) -> None:
    """Remove abandoned drafts, and old snapshots that nobody reads. The caller holds the write lock."""
    keep = current(directory)
    for snapshot in list(directory.glob("snapshots/*")):
        if snapshot == keep:
            continue
        try:
            with (snapshot / "manifest.json").open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                # A reader that was waiting for its lease finds no manifest, and turns to the current snapshot.
                (snapshot / "manifest.json").unlink()
        except BlockingIOError:
            continue
        except (FileNotFoundError, NotADirectoryError):
            pass
        shutil.rmtree(snapshot, ignore_errors=True)


def purge(directory: Path) -> None:
    """As `prune`, but a snapshot that is still being read after a short wait goes too."""
    deadline, keep = time.monotonic() + _PURGE_PATIENCE, current(directory)
    prune(directory)
    while left := [snapshot for snapshot in directory.glob("snapshots/*") if snapshot != keep]:
        if time.monotonic() >= deadline:
            for snapshot in left:
                shutil.rmtree(snapshot)
        time.sleep(0.05)
        prune(directory)
