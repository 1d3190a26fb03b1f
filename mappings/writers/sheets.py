"""Spreadsheets: a plain one for people, and DSpace's batch format."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from mappings.input.formats.dspace import PATH_MARK, holds_paths
from mappings.model.cells import guarded, spaced
from mappings.model.record import CONTRIBUTORS, Record
from mappings.writers import facts
from mappings.writers.dspace import fields
from ontology.codes import type_label
from ontology.errors import InputError

_COLUMNS: dict[str, Callable[[Record], Iterable[object]]] = {
    "title": lambda r: [facts.title(r)],
    "alternative title": lambda r: [text.value for text in (*r.titles, *r.alternative_titles)][1:],
    "authors": lambda r: facts.names(r, "author"),
    "advisors": lambda r: facts.names(r, *facts.ADVISORS),
    "committee": lambda r: facts.names(r, "committee"),
    "contributors": lambda r: facts.names(r, *CONTRIBUTORS),
    "year": lambda r: [r.year],
    "type": lambda r: [r.type and type_label(r.type)],
    "degree": lambda r: [r.degree_title or r.degree],
    "institution": facts.institutions,
    "faculty": lambda r: facts.units(r, "faculty"),
    "department": lambda r: facts.units(r, "department"),
    "programme": lambda r: facts.units(r, "programme"),
    "publisher": lambda r: facts.names(r, "publisher"),
    "venue": lambda r: [r.venue],
    "funders": lambda r: facts.names(r, "funder"),
    "language": lambda r: r.languages,
    "keywords": facts.keywords,
    "classification": lambda r: [term.label for term in r.classes],
    "pages": lambda r: [r.pages],
    "format": lambda r: r.formats,
    "access": lambda r: [r.access],
    "doi": lambda r: [facts.doi(r)],
    "url": lambda r: [facts.link(r)],
    "abstract": lambda r: [text.value for text in r.abstracts[:1]],
}
HEADERS = ("id", *_COLUMNS, "iri")
# DSpace has no escape for `||`, nor for `::`, which it takes to part a value, its authority and a number.
_BARS = re.compile(r"\|(?=\||$)|(?<=\|)\||^\|")
_COLONS = re.compile(r":(?=:|$)")
_UNSEEN = "\u200b"  # a space of no width, which Tessera's readers drop
_HANDLE = re.compile(r"[0-9][\w.]*/[\w.-]+")


def line(cells: Iterable[str], guard: Callable[[str], str] = guarded) -> str:
    """A row of CSV in which no cell is taken for a formula."""
    text = io.StringIO()
    csv.writer(text).writerow(map(guard, cells))
    return text.getvalue()


def plain(works: Iterable[tuple[Record, str, list[list[str]]]], headers: Sequence[str]) -> Iterator[str]:
    """Each work comes with its IRI, and with its values for `headers`, which follow the record's own columns."""
    yield line([*HEADERS, *headers])
    for record, iri, further in works:
        cells: list[Iterable[object]] = [[record.id], *(read(record) for read in _COLUMNS.values()), [iri], *further]
        yield line("; ".join(str(value) for value in values if value) for values in cells)


def _dspace_cells(record: Record) -> dict[str, list[str]]:
    cells = defaultdict(list)
    for name, lang, value, authority in fields(record):
        value = value.replace("::", PATH_MARK) if holds_paths(name) else value
        value = _COLONS.sub(f":{_UNSEEN}", _BARS.sub("&#124;", value))
        column = f"{name}[{lang.replace('-', '_')}]" if lang else name
        is_safe = authority and not (_BARS.search(authority) or _COLONS.search(authority))
        cells[column].append(f"{value}::{authority}::600" if is_safe else value.removesuffix(_UNSEEN))
    return cells


def dspace(works: Iterable[tuple[Record, str]], collection: str = "") -> Iterator[str]:
    """With the handle of a collection, each row is a new item of it. A wrong handle raises at once."""
    if collection and not _HANDLE.fullmatch(collection):
        raise InputError(f'dspace_collection must be a handle such as 123456789/2, not "{collection}"')
    return _dspace_lines(works, collection)


def _dspace_lines(works: Iterable[tuple[Record, str]], collection: str) -> Iterator[str]:
    """`works` is gone through twice, first to learn the columns."""
    columns = sorted({"dc.title", *(column for record, _ in works for column in _dspace_cells(record))})
    yield line(["id", "collection", *columns])
    for record, _ in works:
        cells = _dspace_cells(record)
        values = ["||".join(cells.get(column, ())) for column in columns]
        # A bare plus is no formula, and DSpace would not know it with a guard before it.
        yield "+," + line([collection, *values], spaced) if collection else line([record.id, "", *values], spaced)
