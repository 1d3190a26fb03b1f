"""Changes to the triples, gathered in scratch files by any process until the draft's store takes them.

NAME.old and NAME.new hold both versions of the units that changed, and NAME.fresh the units that are new, as Turtle for
the store. NAME.nodes has the new units for the columnar copy, and NAME.tally the changes to the feed's checksums.
"""

import uuid
from typing import BinaryIO, Self

import msgspec

from graphstore.pipeline.feed import shares
from graphstore.pipeline.plan import Plan
from mappings.model.nodes import Unit
from mappings.writers.turtle import write_node

_encode_lines = msgspec.json.Encoder().encode_lines


class Changes:
    """One producer's changes. Its files take their names when it is done with them."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._name = plan, uuid.uuid4().hex
        self._files: dict[str, BinaryIO] = {}

    def replace(self, old: Unit | None, new: Unit | None) -> None:
        """Put one unit in the place of another. Either may be absent."""
        if old == new:
            return
        if new and not old:
            self._write("nodes", _encode_lines(new))
        amounts: dict[str, int] = {}
        for part, sign, unit in (("old", -1, old), ("new" if old else "fresh", 1, new)):
            if unit:
                written = list(map(write_node, unit))
                self._write(part, " .\n".join([*written, ""]).encode())
                for path, share in shares(unit, written):
                    amounts[path] = amounts.get(path, 0) + sign * share
        if amounts:
            self._write("tally", "".join([f"{path} {amount}\n" for path, amount in amounts.items() if amount]).encode())

    def _write(self, part: str, data: bytes) -> None:
        if part not in self._files:
            self._files[part] = self._plan.scratch(f"{self._name}.{part}~").open("wb")
        self._files[part].write(data)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # In the order in which they were opened, so whoever finds NAME.fresh finds NAME.nodes too.
        for part, file in self._files.items():
            file.close()
            self._plan.scratch(f"{self._name}.{part}~").rename(self._plan.scratch(f"{self._name}.{part}"))
