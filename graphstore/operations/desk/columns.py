"""How the first records of a file are understood, column by column."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from graphstore.enrich.table import decode
from graphstore.meaning.headers import translator
from graphstore.operations.ingest import limits
from graphstore.settings import Settings
from mappings.input.files import read_path
from mappings.input.payloads import parse_payload
from mappings.input.syntaxes.csv import first_rows
from mappings.model.cleaning import clean, is_placeholder
from mappings.model.limits import MB
from mappings.model.received import Columns, Notice, Reading, Received, Rejection, Unreadable
from mappings.normalise.entries import Sorter, sorted_fields
from mappings.normalise.mapping import map_sorted
from mappings.normalise.resemblance import essentials, text_within
from mappings.normalise.splitnames import column_part
from mappings.normalise.survey import read_records
from mappings.profiles.headers import split_tag
from mappings.profiles.profile import Profile, builtin
from ontology.errors import InputError, LimitError
from ontology.terms import shorten

SAMPLED = 100  # records
_EXAMPLES, _EXAMPLE_LENGTH = 3, 160
_LARGEST_UNKNOWN = 64 * MB  # of a table with no known column, which is read whole to find its header


@dataclass
class Column:
    """A column of a table, or a field of any other record."""

    name: str
    target: str = ""  # as in a profile, or a property's name; "" if it is not understood
    guessed: bool = False
    filled: int = 0  # records
    examples: list[str] = field(default_factory=list)

    def saw(self, text: str) -> None:
        text = text if len(text) <= _EXAMPLE_LENGTH else text[:_EXAMPLE_LENGTH] + "…"
        if text and len(self.examples) < _EXAMPLES and text not in self.examples:
            self.examples.append(text)


@dataclass
class Sample:
    records: int = 0
    columns: dict[str, Column] = field(default_factory=dict)
    having: Counter[str] = field(default_factory=Counter)  # the records with each essential
    profiles: Counter[str] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)
    readable: bool = True  # whether an ingest would take it as it is

    def column(self, name: str) -> Column:
        return self.columns.setdefault(name, Column(name))


def _first(readings: Iterator[Reading]) -> list[Reading]:
    found: list[Reading] = []
    try:
        for reading in islice(readings, SAMPLED + 20):
            found.append(reading)
    except (InputError, LimitError) as error:
        found.append(Unreadable("", str(error)))
    return found


def sample(path: Path, profile: Profile | None, settings: Settings) -> Sample:
    found, bounds = Sample(), limits(settings)
    plain = _first(read_path(path, profile, bounds))
    surveyed = _first(read_records(path, profile, bounds, translator(settings)))
    for reading in surveyed:
        if isinstance(reading, Unreadable | Rejection) or (isinstance(reading, Notice) and reading.warning):
            place = getattr(reading, "position", "")
            found.problems.append(f"{place}: {reading.message}" if place else reading.message)
    found.readable = any(isinstance(reading, Received) for reading in surveyed)
    for reading in plain:
        for name in (split_tag(header)[0] for header in getattr(reading, "names", ()) if header):
            if isinstance(reading, Columns) and (match := (profile or builtin(reading.profile)).match(name)):
                found.column(name).target = shorten(match.rule.property) or match.rule.target
            found.column(name)
    # A table with no title is refused, and that is just the one whose columns need correcting.
    taken = [each for each in (surveyed if found.readable else plain) if isinstance(each, Received)]
    for received in [each for each in taken if not each.deleted][:SAMPLED]:
        _add(found, received, profile or builtin(received.profile))
    return found


def _add(found: Sample, received: Received, profile: Profile) -> None:
    found.records += 1
    found.profiles[profile.name] += 1
    try:
        fields = [each for each in parse_payload(received, profile).fields if each.passed_over != "unused"]
        sorter = sorted_fields(received, profile)
        for name in dict.fromkeys(each.name for each in fields if each.name):
            column = found.column(name)
            values = (text_within(each) if each.parts else each.value for each in fields if each.name == name)
            written = (clean(line) for value in values for line in value.splitlines())
            texts = [text for text in written if text and not is_placeholder(text)]
            column.filled += bool(texts)
            column.saw(" | ".join(texts))
            if texts:
                column.target, column.guessed = _meaning(name, sorter)
        found.having.update(essentials(map_sorted(sorter, received).record))
    except InputError as error:
        found.problems.append(f"{received.position}: {error}")


def _meaning(name: str, sorter: Sorter) -> tuple[str, bool]:
    """The target that a field's values went to, and whether that was a guess."""
    profile = sorter.profile
    if name in sorter.unmapped and not any(e.field.name == name for held in sorter.entries.values() for e in held):
        return "", False
    part = column_part(name, profile)
    if part and part[0] != "whole" and (owner := profile.match(part[1])):
        return f"{owner.rule.target}/{part[0]}", False
    if match := profile.match(name):
        return shorten(match.rule.property) or match.rule.target, match.by_parts or name in dict(profile.guesses)
    return "group" * any(each.name == name and bool(each.parts) for each in sorter.fields), False


def first_row(path: Path) -> list[str]:
    """The likely header of a table in which no column is known; nothing if it is no table."""
    if path.stat().st_size <= _LARGEST_UNKNOWN:
        with suppress(InputError):
            lines = [line for line in decode(path.read_bytes())[:100_000].splitlines() if line.strip()][:2]
            cells = max((row for _, rows in first_rows("\n".join(lines), 1) for row in rows), key=len, default=[])
            if len(cells) > 1 and len(lines) > 1 and lines[0].lstrip()[0] not in "<{[":
                names = [split_tag(clean(cell))[0] for cell in cells]
                return [name for name in names if 0 < len(name) < 120 and name.isprintable()]
    return []
