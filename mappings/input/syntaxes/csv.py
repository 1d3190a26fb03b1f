"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

from mappings.input.encoding import CHUNK
from mappings.input.format import FileFormat
from mappings.input.lines import lines
from mappings.input.source import Source
from mappings.input.syntaxes import cells
from mappings.input.syntaxes.rows import Row, find_header, read_rows
from mappings.model.errors import NoRecords
from mappings.model.received import Reading
from ontology.errors import InputError
from ontology.media import media_type_of

_DELIMITERS = ",;\t|"
_PROSE = re.compile(r"(?i)\.(?:md|rst|toml|py|rq|log)$|(?:^|/)(?:readme|licen[sc]e)[^/]*$")
_UNCLOSED = "a quotation mark opens a cell here and is never closed"


class _Lines:
    """The lines of a file, counted and remembered a row at a time so that a broken row can be stepped over."""

    def __init__(self, lines: Iterable[str], check_size: Callable[[int], None]) -> None:
        self._lines, self._check_size = iter(lines), check_size
        self.again: list[str] = []  # lines to read once more, the next one last
        self.row: list[str] = []
        self._size = 0

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> str:
        line = self.again.pop() if self.again else next(self._lines)
        self._size = self._size * bool(self.row) + len(line)
        self._check_size(self._size)
        self.row.append(line)
        return line


def _split(lines: Iterable[str], delimiter: str, check_size: Callable[[int], None]) -> Iterator[Row]:
    csv.field_size_limit(2**31 - 1)  # Limits bounds a row
    text, number = _Lines(lines, check_size), 0
    dialect = partial(csv.reader, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    reader = dialect(text, strict=True)
    while True:
        number += 1
        text.row = []
        try:
            yield number, next(reader)
        except StopIteration:
            return
        except csv.Error:
            # Either a quotation mark that is only text, or an open one that has swallowed the rows after it.
            first, text.again = text.row[0], text.again + text.row[:0:-1]
            if first.count('"') % 2:
                yield number, _UNCLOSED
            else:
                yield number, next(dialect([first]))


def _rows(source: Source, delimiter: str) -> Iterator[Row]:
    return _split(lines(source), delimiter, lambda size: source.limits.check_record(size, source.name))


def table_rows(name: str, text: str | Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows of a table that is not of records, by their numbers. Raises InputError on reaching a broken one."""
    stream = io.StringIO(text, newline=None) if isinstance(text, str) else text
    for number, row in _split(stream, delimiter, lambda _: None):
        if isinstance(row, str):
            raise InputError(f"{name}, row {number}: {row}")
        yield number, row


def first_rows(text: str, count: int) -> Iterator[tuple[str, list[list[str]]]]:
    """Each delimiter, with the rows that it makes of a table's start. The caller knows its header when it sees it."""
    for delimiter in _DELIMITERS:
        rows = islice(_split(io.StringIO(text[: 16 * CHUNK], newline=None), delimiter, lambda _: None), count)
        yield delimiter, [[] if isinstance(row, str) else row for _, row in rows]


def read(source: Source) -> Iterator[Reading]:
    if _PROSE.search(source.name):
        raise NoRecords(source.name, "this is text, not a file of metadata records")
    best, most = _DELIMITERS[0], 0
    for delimiter in _DELIMITERS:
        known, _, headers = find_header(_rows(source, delimiter), source)
        if known > most:
            best, most = delimiter, known
        if known > 2 and known * 2 > len(headers):
            break
    # In running text, such as a thesis's extracted words, any line may happen to read "Abstract".
    if most == 1 and not source.profile and media_type_of(source.name) == "text/plain":
        raise NoRecords(source.name, "this is text, not a table of records")
    return read_rows(partial(_rows, source, best), source)


SYNTAX = FileFormat("table", lambda _: True, read, cells.parse)
