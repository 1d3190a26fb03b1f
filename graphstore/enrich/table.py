"""Reads the small tables that users keep in spreadsheets, however they were saved."""

import io
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from graphstore.enrich.lists import merged
from mappings.input.encoding import detect, stored_text
from mappings.input.syntaxes.csv import first_rows, table_rows
from mappings.input.syntaxes.workbook import WORKBOOK_STARTS, first_sheet
from mappings.model.cleaning import clean
from ontology.errors import InputError
from ontology.text import key

_HEADER_WITHIN = 10  # rows; a title may stand above the header


class Row(NamedTuple):
    file: str
    number: int  # as a spreadsheet shows it
    cells: dict[str, str]  # by column; a column that the table lacks is ""

    def error(self, message: str) -> InputError:
        return InputError(f"{self.file}, row {self.number}: {message}")


def decode(data: bytes) -> str:
    """The text of a file in any encoding, or of a workbook's first sheet as CSV."""
    return stored_text(data) if (sheet := first_sheet(data)) is None else sheet


def warn_of_guess(name: str, data: bytes, warn: Callable[[str], None]) -> None:
    """Say so if the file's encoding had to be guessed. Workbooks and archives state theirs."""
    if not data.startswith(WORKBOOK_STARTS) and (guess := detect(io.BytesIO(data), name).warning):
        warn(f"warning: {name}: {guess}")


def read_table(name: str, text: str, required: Sequence[str], optional: Sequence[str]) -> Iterator[Row]:
    """The rows below the header, without empty ones. Other columns are ignored."""
    columns = [*required, *optional]
    headers = {key(header): column for column in columns for header in (column, *merged("columns", column))}
    for delimiter, rows in first_rows(text, _HEADER_WITHIN):
        for above, header in enumerate(rows, 1):
            found = [headers.get(key(cell), "") for cell in header]
            if set(required) <= set(found):
                for number, cells in islice(table_rows(name, text, delimiter), above, None):
                    if any(map(str.strip, cells[len(header) :])):
                        remedy = f'Put a value that holds "{delimiter}" in double quotes.'
                        raise Row(name, number, {}).error(f"it has more cells than the header. {remedy}")
                    values = dict(zip(found, (" ".join(clean(cell).split()) for cell in cells), strict=False))
                    row = Row(name, number, {column: values.get(column, "") for column in columns})
                    if any(row.cells.values()):
                        yield row
                return
    raise InputError(f"{name}: no header row. Begin the table with the columns {', '.join(columns)}.")
