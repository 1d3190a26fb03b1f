"""Excel and OpenDocument workbooks. Every sheet that has a header and is not hidden is read."""

import csv
import datetime
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import IO

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, MergedCellsNotSupported, SheetVisibleEnum

from mappings.input.format import FileFormat
from mappings.input.source import Source
from mappings.input.syntaxes.cells import parse
from mappings.input.syntaxes.hidden import layout_of
from mappings.input.syntaxes.rows import Row, deciding_columns, find_header, read_rows
from mappings.model.errors import FileError, NoRecords
from mappings.model.privacy import publishable
from mappings.model.received import Notice, Reading
from mappings.model.targets import MARKS

_DECIDING = MARKS | {"id", "access", "embargo", "embargo_end"}


def _text(cell: object) -> str:
    """A cell as its owner sees it: the year 2019 is not 2019.0, nor a day midnight."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime.date):
        return cell.isoformat().removesuffix("T00:00:00")
    return str(cell).replace("_x000D_", "").replace("\r\n", "\n")


def _rows(sheet: CalamineSheet, tall: Sequence[tuple[int, int, int]] = ()) -> Iterator[Row]:
    """A cell that is merged down a column holds for each of its rows. `tall` has those that calamine does not know."""
    if sheet.start is None:
        return
    merged: dict[int, list[tuple[int, int]]] = {}  # by its first row: each such cell's column and last row
    for column, top, bottom in tall:
        merged.setdefault(top - 1, []).append((column - 1 - sheet.start[1], bottom - 1))
    with suppress(MergedCellsNotSupported):
        for (top, left), (bottom, _) in sheet.merged_cell_ranges:
            merged.setdefault(top, []).append((left - sheet.start[1], bottom))
    held: dict[int, tuple[int, str]] = {}
    for row, values in enumerate(sheet.iter_rows()):
        cells = [_text(value) for value in values]
        if any(cells):
            for column, (bottom, text) in held.items():
                cells[column] = cells[column] or text * (row <= bottom)
        held |= {at: (bottom, cells[at]) for at, bottom in merged.get(row, ()) if 0 <= at < len(cells)}
        yield row + 1, cells


def _read_sheet(sheet: CalamineSheet, source: Source, place: str) -> Iterator[Reading]:
    """Hidden rows and columns are left out, but for a column that gives the id or closes or withholds a record."""
    hidden = layout_of(source.file, sheet.name)
    _, start, headers = find_header(_rows(sheet), source)
    first = sheet.start[1] + 1 if sheet.start else 1
    columns = {n for n, header in enumerate(headers) if header and n + first in hidden.columns}
    if columns:
        columns -= deciding_columns(headers, _DECIDING, source.profile)
    skipped = (
        [number for number, cells in _rows(sheet) if number in hidden.rows and number > start and any(cells)]
        if hidden.rows
        else []
    )
    left_out = set(skipped)

    def shown() -> Iterator[Row]:
        for number, cells in _rows(sheet, hidden.merged):
            if number not in left_out:
                yield (
                    number,
                    [
                        "" if n + first in hidden.columns and (n in columns or not any(headers[n : n + 1])) else cell
                        for n, cell in enumerate(cells)
                    ],
                )

    yield from read_rows(shown, source, place)
    for noun, names in (("rows", list(map(str, skipped))), ("columns", [headers[n] for n in sorted(columns)])):
        if names:
            listed = publishable(", ".join(names[:20])) + " and others" * (len(names) > 20)
            yield Notice(source.name, f"{place}left out the hidden {noun} {listed}; unhide them to have them read")


def _open(file: IO[bytes]) -> tuple[CalamineWorkbook, list[str]]:
    """A workbook and the names of its sheets that are not hidden."""
    workbook = CalamineWorkbook.from_filelike(file)
    return workbook, [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]


def _sheet(workbook: CalamineWorkbook, name: str) -> CalamineSheet:
    try:
        return workbook.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:  # OpenDocument
        return workbook.get_sheet_by_name(name, load_merged_cells=False)


#: How a zip file (xlsx, ods) and an OLE file (xls) begin.
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def first_sheet(data: bytes) -> str | None:
    """A small workbook's first sheet as CSV; None for any other file."""
    if not data.startswith(WORKBOOK_STARTS):
        return None
    try:
        workbook, names = _open(io.BytesIO(data))
        sheet = _sheet(workbook, names[0])
    except (CalamineError, IndexError):
        return None
    text = io.StringIO()
    csv.writer(text).writerows(cells for _, cells in _rows(sheet))
    return text.getvalue()


def read(source: Source) -> Iterator[Reading]:
    source.file.seek(0)
    skipped: list[tuple[str, NoRecords]] = []
    try:
        workbook, names = _open(source.file)
        for name in names:
            try:
                yield from _read_sheet(_sheet(workbook, name), source, f"sheet {name}, " * (len(names) > 1))
            except NoRecords as error:
                skipped.append((name, error))
    except CalamineError as error:
        raise FileError(source.name, f"not a workbook that can be opened: {error}") from None
    if len(skipped) == len(names):
        raise skipped[0][1] if skipped else NoRecords(source.name, "the workbook has no sheets")
    if hidden := [name for name in workbook.sheet_names if name not in names]:
        yield Notice(source.name, f"left out the hidden sheets {', '.join(hidden)}; unhide them to have them read")
    for name, _ in skipped:
        yield Notice(source.name, f"skipped the sheet {name}, which holds no records", warning=False)


def _is_old_excel(source: Source) -> bool:
    """Newer workbooks are zip files, which are told from other archives once they are open."""
    named = source.name.lower().endswith(".xls") or "Workbook".encode("utf-16-le") in source.head
    return named and source.head.startswith(WORKBOOK_STARTS[1])


SYNTAX = FileFormat("table", _is_old_excel, read, parse, binary=True)
