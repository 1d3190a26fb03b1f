"""Keeping a draft's columnar copy in step with its store, by noting all that the store is given."""

from collections.abc import Iterable
from pathlib import Path

from pyoxigraph import DefaultGraph, Quad, RdfFormat, Store, serialize

from graphstore.sparql.columns import files
from graphstore.sparql.columns.steps import NODES, Step, as_stored
from graphstore.workers import Worker

#: Every write copies the delta, and every worker reads it. Past so many bytes, it is merged into the base.
MOST_DELTA = 8_000_000
# Below this many bytes, a process of its own would take longer to start than the work takes.
_APART_FROM = 4_000_000


def _rewrite(folder: Path, head: bytes, steps: list[Step], scratch: Path) -> None:
    from graphstore.sparql.columns.building import rewrite

    rewrite(folder, head, steps, scratch)


class Journal:
    def __init__(self, folder: Path, scratch: Path, head: bytes) -> None:
        self.folder, self._scratch, self._head = folder, scratch, head
        self._steps: list[Step] = []
        scratch.mkdir()

    def _next(self, adds: bool, suffix: str = ".nt") -> Path:
        self._steps.append(Step(adds, self._scratch / f"{len(self._steps)}{suffix}"))
        return self._steps[-1].path

    def note(self, quads: Iterable[Quad], *, adds: bool) -> None:
        serialize(quads, self._next(adds), RdfFormat.N_TRIPLES)

    def note_nodes(self, file: Path) -> None:
        """Take over a file of new nodes, one to a line as JSON."""
        file.rename(self._next(True, NODES))

    def note_all(self, store: Store) -> None:
        store.dump(self._next(True), RdfFormat.N_TRIPLES, from_graph=DefaultGraph())

    def settle(self) -> None:
        """Make the folder hold all that has been noted."""
        size, exists = sum(step.path.stat().st_size for step in self._steps), files.exists(self.folder)
        if (
            exists
            and size < _APART_FROM
            and size + sum((self.folder / name).stat().st_size for name in files.DELTA) <= MOST_DELTA
        ):
            self._extend_delta()
        elif not exists and size < _APART_FROM:
            _rewrite(self.folder, self._head, self._steps, self._scratch)
        else:
            worker = Worker()
            try:
                worker.call(_rewrite, self.folder, self._head, self._steps, self._scratch)
            finally:
                worker.close()
        while self._steps:
            self._steps.pop().path.unlink()

    def _extend_delta(self) -> None:
        if not self._steps:
            return
        added, removed = (set(text.splitlines(keepends=True)) for text in files.read_delta(self.folder))
        for step in self._steps:
            lines = as_stored(self._head + step.turtle())
            (added if step.adds else removed).update(lines)
            (removed if step.adds else added).difference_update(lines)
        for name, triples in zip(files.DELTA, (added, removed), strict=True):
            (self.folder / name).write_bytes(b"".join(sorted(triples)))
        files.seal(self.folder, files.DELTA)
