"""Corrections as a sheet for DSpace's batch editor, which replaces all of an item's values in each column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from mappings.model.cells import spaced
from mappings.model.edits import Change, changes, is_respelling, terms, values
from mappings.model.received import Received
from mappings.model.record import Record, Term
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import Profile
from mappings.writers.dspace import ROLES
from mappings.writers.sheets import line
from ontology.codes import type_label
from ontology.errors import InputError

#: Each value as DSpace exports it, by the column's name with its language tag.
Columns = dict[str, list[str]]

MOST_ITEMS = 1000  # DSpace's bulkedit.import.max.items
_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_COLUMN = re.compile(r"\w+\.[\w.-]+(?:\[[\w-]*\])?")
_AUTHORITY = re.compile(r"::(?:(?!::).)+::(?:-1|0|[1-6]00)$|$")
_USUAL = ROLES | {
    "title": "dc.title",
    "abstract": "dc.description.abstract",
    "year": "dc.date.issued",
    "type": "dc.type",
    "language": "dc.language.iso",
    "department": "dc.contributor.department",
    "subject": "dc.subject",
    "place": "dc.coverage.spatial",
}


class Item(NamedTuple):
    id: str
    columns: Columns


def item_of(received: Received) -> Item | None:
    """Only DSpace's metadata export and its REST API give an item's id, and its values with their authority keys."""
    id, columns = "", Columns()
    if received.syntax == "table":
        cells = {header: cell for header, cell, *_ in msgspec.json.decode(received.payload)}
        id = cells.get("id", "")
        columns = {header: cell.split("||") for header, cell in cells.items() if _COLUMN.fullmatch(header)}
    elif received.syntax == "json" and isinstance(
        (item := msgspec.json.decode(received.payload)).get("metadata"), dict
    ):
        id = str(item.get("uuid"))
        for name, entries in item["metadata"].items() if _UUID.fullmatch(id) else ():
            for entry in entries:
                column = name if entry.get("language") is None else f"{name}[{entry['language']}]"
                confidence = 600 if entry.get("confidence", -1) == -1 else entry["confidence"]
                key = f"::{entry['authority']}::{confidence}" if entry.get("authority") else ""
                columns.setdefault(column, []).append(f"{entry.get('value') or ''}{key}")
    return Item(id, columns) if _UUID.fullmatch(id) and columns else None


def _parted(value: str) -> tuple[str, str]:
    """Its text, and its authority key with the confidence."""
    found = _AUTHORITY.search(value)
    assert found
    return value[: found.start()], found[0]


def survives(cell: Iterable[str]) -> bool:
    """DSpace parts a value at `||`, and cuts it off at `::`, whether or not it was changed."""
    return not any("||" in value or "::" in _parted(value)[0] for value in cell)


class Editor:
    """Finds the columns that a change concerns by mapping each value alone, so that it follows any profile."""

    def __init__(self, received: Received, profile: Profile, headers: Sequence[str]) -> None:
        """`headers` are those that the source's other items have."""
        self._received, self._profile, self._headers = received, profile, headers

    def mapped(self, columns: Columns) -> Record:
        cells = [["id", "item"], *([column, "||".join(cell)] for column, cell in columns.items() if cell)]
        return map_received(
            replace(self._received, syntax="table", payload=msgspec.json.encode(cells)), self._profile
        ).record

    def corrected(self, columns: Columns, wanted: Record, made: Sequence[Change]) -> Columns:
        """The columns that differ afterwards. Raises InputError if DSpace would not then give what is wanted."""
        after = {column: list(cell) for column, cell in columns.items()}
        keys = {text: key for cell in columns.values() for text, key in map(_parted, cell) if key}
        for change in made:
            if not (change.old and self._replace(after, change)) and change.new.label:
                text = _written(change)
                key = f"::{change.new.uri}::600" if change.new.uri else keys.get(text, "")
                after.setdefault(self._column(after, change), []).append(text + key)
        differing = {column: cell for column, cell in after.items() if cell != columns.get(column)}
        if not all(map(survives, differing.values())):
            raise InputError("DSpace would cut one of its values at :: or ||")
        if missed := {one.field for one in changes(self.mapped(after), wanted)} & {one.field for one in made}:
            raise InputError(f"its {min(missed)} is made of several of DSpace's fields")
        return differing

    def _replace(self, columns: Columns, change: Change) -> bool:
        """Where the old value is a part of DSpace's, as a keyword of a list is, the rest stays."""
        is_found, new = False, _written(change)
        for column, cell in columns.items():
            for at, value in enumerate(cell):
                said = values(self.mapped({column: [value]}), change.field)
                if change.old not in said:
                    continue
                is_found, (text, key) = True, _parted(value)
                if change.old in text and (len(said) > 1 or (new and change.field not in ("type", "language"))):
                    gap = r"\s*[;,]\s*" * (not new)
                    text = re.sub(
                        f"{re.escape(change.old)}{gap}|{gap}{re.escape(change.old)}$", lambda _: new, text, count=1
                    )
                else:
                    text = new
                cell[at] = text and text + key * is_respelling(change.old, new)
            cell[:] = filter(None, cell)
        return is_found

    def _column(self, columns: Columns, change: Change) -> str:
        new, value = change.new, _written(change)

        def fits(column: str) -> tuple[bool, ...]:
            read = next((one for one in terms(self.mapped({column: [value]}), change.field)), Term(""))
            is_usual = column.partition("[")[0] == _USUAL[change.field]
            is_read = read.label == new.label and read.scheme.lower() in ("", new.scheme.lower())
            return is_read, not new.lang or read.lang[:2] == new.lang[:2], is_usual, column in columns

        usual = _USUAL[change.field] + f"[{new.lang.replace('-', '_')}]" * bool(new.lang)
        known = max(dict.fromkeys((*columns, *self._headers)), key=fits)
        return known if all(fits(known)[:2]) else usual


def _written(change: Change) -> str:
    label = change.new.label
    if change.field == "type":
        return label and type_label(label).capitalize()
    return label.replace("-", "_") if change.field == "language" else label


class Row(NamedTuple):
    item: Item
    changed: Columns


def files(rows: Iterable[Row]) -> list[list[Row]]:
    """As few as DSpace takes. A row repeats its values in the columns that others change, so those must survive."""
    found: list[tuple[set[str], set[str], list[Row]]] = []
    for row in rows:
        fragile = {column for column, cell in row.item.columns.items() if not survives(cell)} - row.changed.keys()
        for columns, avoided, held in found:
            if len(held) < MOST_ITEMS and fragile.isdisjoint(columns) and avoided.isdisjoint(row.changed):
                break
        else:
            found.append((columns := set(), avoided := set(), held := []))
        columns.update(row.changed)
        avoided.update(fragile)
        held.append(row)
    return [held for _, _, held in found]


def lines(rows: Sequence[Row]) -> Iterator[str]:
    """An empty cell would delete an item's values, so each row is filled in every column."""
    columns = sorted({column for row in rows for column in row.changed})
    cells = (
        [item.id, *("||".join((item.columns | changed).get(one, ())) for one in columns)] for item, changed in rows
    )
    return (line(row, spaced) for row in (["id", *columns], *cells))
