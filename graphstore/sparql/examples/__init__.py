"""The library of example queries for analysts: one `.rq` file each, under a `#+ title:` line."""

from functools import cache
from pathlib import Path
from typing import NamedTuple


class Example(NamedTuple):
    name: str
    title: str
    text: str


@cache
def library() -> dict[str, Example]:
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.glob("*.rq"))}
    return {
        name: Example(name, text.partition("\n")[0].removeprefix("#+ title: "), text) for name, text in texts.items()
    }
