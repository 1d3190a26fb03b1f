"""The word lists in data/: a TOML file holds a table per language, and each table holds named lists."""

import tomllib
from functools import cache
from pathlib import Path

DATA = Path(__file__).with_name("data")


@cache
def by_language(file: str) -> dict[str, dict[str, list[str]]]:
    """The lists of a file. A list may be written as one string of words."""
    tables = tomllib.loads((DATA / f"{file}.toml").read_text("utf-8"))
    return {
        language: {name: items.split() if isinstance(items, str) else items for name, items in table.items()}
        for language, table in tables.items()
    }


def merged(file: str, name: str) -> list[str]:
    """One list, in all languages together."""
    return [item for table in by_language(file).values() for item in table.get(name, ())]
