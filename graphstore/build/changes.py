"""Changes to the triples, gathered in scratch files by any process and then applied to the draft's store."""

import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Self, TextIO

from pyoxigraph import Quad, RdfFormat, Store, parse

from graphstore.build.plan import Plan
from graphstore.decompose.turtle import prologue

# Below this many bytes of Turtle a transaction beats the bulk loader, and leaves no small files behind.
_BULK_FROM = 4_000_000


class Changes:
    """One producer's changes. They wait in the scratch folder until `apply`."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._name = plan, uuid.uuid4().hex
        self._files: dict[str, TextIO] = {}

    def replace(self, old: str | None, new: str | None) -> None:
        """Put one piece of Turtle in the place of another. Either may be absent."""
        if old == new:
            return
        if old:
            self._write("old", old)
        if new:
            self._write("new" if old else "fresh", new)

    def _write(self, part: str, turtle: str) -> None:
        if part not in self._files:
            self._files[part] = self._plan.scratch(f"{self._name}.{part}").open("w", encoding="utf-8", newline="")
        self._files[part].write(turtle)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for file in self._files.values():
            file.close()


class _Joined:
    """Several files read as one document."""

    def __init__(self, head: str, paths: list[Path]) -> None:
        self._chunks = self._read(head, paths)
        self._rest = memoryview(b"")

    @staticmethod
    def _read(head: str, paths: list[Path]) -> Iterator[bytes]:
        yield head.encode()
        for path in paths:
            with path.open("rb") as file:
                while chunk := file.read(1 << 20):
                    yield chunk

    def read(self, size: int) -> bytes:
        rest = self._rest or memoryview(next(self._chunks, b""))
        self._rest = rest[size:]
        return bytes(rest[:size])


def apply(plan: Plan, store: Store) -> None:
    """Apply, and forget, every change that has been gathered."""
    head = prologue(plan.base)
    files = {part: sorted(plan.scratch("").glob(f"*.{part}")) for part in ("old", "new", "fresh")}

    def quads(part: str) -> Iterator[Quad]:
        return parse(_Joined(head, files[part]), RdfFormat.TURTLE, lenient=True)  # type: ignore[arg-type]

    old, new = set(quads("old")), set(quads("new"))
    for quad in old - new:
        store.remove(quad)
    store.extend(new - old)
    if sum(path.stat().st_size for path in files["fresh"]) < _BULK_FROM:
        store.extend(quads("fresh"))
    else:
        store.bulk_load(_Joined(head, files["fresh"]), RdfFormat.TURTLE, lenient=True)  # type: ignore[arg-type]
    for paths in files.values():
        for path in paths:
            path.unlink()
