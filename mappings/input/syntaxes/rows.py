"""Rows of cells as records: finding the header, understanding the columns, and what a column as a whole shows."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import msgspec

from mappings.input.format import TableFormat
from mappings.input.registry import native_profile, table_format, table_profile
from mappings.input.source import Source
from mappings.model.cleaning import clean
from mappings.model.errors import NoRecords, NotUnderstood
from mappings.model.privacy import publishable
from mappings.model.received import Columns, Reading, Received, Rejection
from mappings.model.targets import DATES, MARKS, PARTS
from mappings.profiles.headers import split_tag
from mappings.profiles.profile import Match, Profile, builtin
from ontology.dates import day_order

#: A row's number, and its cells or what is wrong with it.
Row = tuple[int, list[str] | str]

HEADER_ROWS = 30
_WIDE = 4  # filled cells
#: The fence around a table that was copied out of Markdown, and a last row of sums.
_NO_RECORD = re.compile(r"(?i)\s*(?:```\w*\s*|(?:totals?|σύνολο):?[\s0-9.,]*)")


class _Cells(NamedTuple):
    position: str
    cells: list[list[str]]


def _meaning(header: str, profile: Profile) -> Match | None:
    found = profile.match(split_tag(header)[0]) if 0 < len(header) < 120 and '":' not in header else None
    return found if found and found.rule.target not in PARTS else None


def find_header(rows: Iterable[Row], source: Source) -> tuple[int, int, list[str]]:
    """Among the first rows, the one that names most fields: how many it names, its number and its cells."""
    profile = source.profile_or("spreadsheet")
    best: tuple[int, int, list[str]] = (0, 0, [])
    seen: list[tuple[int, list[str]]] = []
    for number, cells in islice(rows, HEADER_ROWS):
        if isinstance(cells, list):
            seen.append((number, headers := [clean(cell[:200]) for cell in cells]))
            system = profile if source.profile else builtin(native_profile(table_profile(headers)) or profile.name)
            levels = [
                found.rule.level for header in headers if (found := _meaning(header, system)) and found.rule.level
            ]
            known = len(levels) if set(levels) - {"record"} else 0  # an id alone describes nothing
            if known > best[0]:
                best = (known, number, headers)
            if known > 1 and known * 2 > sum(map(bool, headers)):
                break
    return best if best[0] or source.profile else _foreign_header(seen)


def _foreign_header(rows: list[tuple[int, list[str]]]) -> tuple[int, int, list[str]]:
    """The first wide row, if it has only short words, not all of them in ASCII, and the next has a number."""
    wide = [(number, cells) for number, cells in rows if sum(map(bool, cells)) >= _WIDE]
    if len(wide) < 2 or "".join(names := wide[0][1]).isascii() or not re.search(r"\d\d", " ".join(wide[1][1])):
        return 0, 0, []
    return (1, *wide[0]) if all(re.fullmatch(r"\D{0,40}", name) for name in names) else (0, 0, [])


def deciding_columns(headers: list[str], targets: Collection[str], own: Profile | None = None) -> set[int]:
    """The columns that have one of these targets, by default or by `own`, or that show which system wrote the table."""
    native = native_profile(table_profile(headers))
    profiles = [builtin(native or "dspace"), *filter(None, [own])]
    return {
        n
        for n, header in enumerate(headers)
        if any((found := _meaning(header, profile)) and found.rule.target in targets for profile in profiles)
        or (native and native_profile(table_profile(headers[:n] + headers[n + 1 :])) != native)
    }


def _day_orders(rows: Iterable[Row], columns: list[int]) -> dict[int, str]:
    shown: dict[int, set[str]] = {column: set() for column in columns}
    for _, cells in rows:
        for column in columns:
            if isinstance(cells, list) and column < len(cells):
                shown[column].update(map(day_order, cells[column].replace("||", "\n").split("\n")))
    return {column: found.pop() for column, orders in shown.items() if len(found := orders - {"", "?"}) == 1}


def read_rows(rows: Callable[[], Iterator[Row]], source: Source, sheet: str = "") -> Iterator[Reading]:
    """`rows` gives the table from its start, each time that it is called."""
    known, start, headers = find_header(rows(), source)
    if not known:
        first = next((cells for _, cells in rows() if isinstance(cells, list) and any(cells)), [])
        seen = publishable(clean(", ".join(first)))[:100]
        raise NotUnderstood(
            source.name,
            f"no row names a column that Tessera knows, such as title or author "
            f"(it begins: {seen}); map the columns with --profile",
        )

    def body() -> Iterator[Row]:
        return (row for row in rows() if row[0] > start)

    clue = " ".join(next((cells for _, cells in body() if isinstance(cells, list) and any(cells)), []))
    profile = source.profile_or(table_profile(headers, clue))
    system = table_format(tuple(headers), profile.name)
    if profile.name == "spreadsheet" or system or not profile.builtin:
        yield Columns(source.name, sheet + "columns", tuple(headers), profile.name)
    rows_read = _records(body, headers, start, source, sheet, profile)
    count = 0
    for reading in _joined(rows_read, system, source) if system and system.continues else rows_read:
        count += 1
        if isinstance(reading, Rejection):
            yield reading
        else:
            payload = msgspec.json.encode(reading.cells)
            source.limits.check_record(len(payload), source.name, reading.position)
            yield Received("table", payload, profile.name, file=source.name, position=reading.position)
    if not count:
        raise NoRecords(source.name, "it has a header and no records")


def _joined(rows: Iterable[_Cells | Rejection], system: TableFormat, source: Source) -> Iterator[_Cells | Rejection]:
    """Each record with the rows that continue it."""
    held: _Cells | None = None
    held_id, size = "", 0
    for row in rows:
        if isinstance(row, Rejection):
            yield row
            continue
        own = next((cell[1] for cell in row.cells if cell[0].lower() == system.continues), "")
        if held and own in ("", held_id) and (own or not any(cell[0].lower() == "title" for cell in row.cells)):
            held.cells.extend([["", ""], *(cell for cell in row.cells if cell[0].lower() != system.continues)])
            size += sum(len(cell[1]) for cell in row.cells)
            source.limits.check_record(size, source.name, held.position)
        else:
            yield from filter(None, [held])
            held, held_id, size = row, own, 0
    yield from filter(None, [held])


def _records(
    body: Callable[[], Iterator[Row]], headers: list[str], start: int, source: Source, sheet: str, profile: Profile
) -> Iterator[_Cells | Rejection]:
    meanings = [_meaning(header, profile) for header in headers]
    dated = [n for n, found in enumerate(meanings) if found and found.rule.target in DATES | {"embargo_end"}]
    orders: dict[int, str] | None = None
    # A running index would make each row a changed one when another is inserted. A system's own columns are kept.
    general = builtin("spreadsheet") if profile.builtin and native_profile(profile.name) else profile
    skipped = {
        n for n, header in enumerate(headers) if (found := _meaning(header, general)) and found.rule.target == "ignore"
    }
    if skipped and not profile.builtin:
        skipped -= deciding_columns(headers, MARKS)
    names = [header or f"column {column + 1}" for column, header in enumerate(headers)]
    resume = start
    while resume:
        after, resume = resume, 0
        for number, cells in (row for row in body() if row[0] > after):
            if isinstance(cells, str) or any(cell.strip() for cell in cells[len(names) :]):
                problem = (
                    cells
                    if isinstance(cells, str)
                    else f"it has {len(cells)} cells and the header {len(names)}; quote a cell that holds the separator"
                )
                yield Rejection(source.name, f"{sheet}row {number}", problem)
                continue
            filled = {
                n: [names[n], text] for n, cell in enumerate(cells) if (text := cell.strip()) and n not in skipped
            }
            if not headers[0] and 0 in filled and filled[0][1].isdigit():
                del filled[0]  # a running index
            if 0 in filled and _NO_RECORD.match(cells[0]) and _NO_RECORD.fullmatch(" ".join(cells)):
                continue
            if not filled or all(name == text for name, text in filled.values()):
                continue
            doubtful = [
                n for n in dated if n in filled and "?" in map(day_order, filled[n][1].replace("||", "\n").split("\n"))
            ]
            if doubtful and orders is None:
                resume = number - 1  # the whole column is looked at only when a date needs it
                break
            for column in doubtful:
                filled[column] += [orders[column]] if orders and column in orders else []
            yield _Cells(f"{sheet}row {number}", list(filled.values()))
        if resume:
            orders = _day_orders(body(), dated)
