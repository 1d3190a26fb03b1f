"""Sectors and laboratories, which a work belongs to through its advisor."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from graphstore.enrich.advisors import Advisors
from graphstore.enrich.model import Evidence, SectorFound
from graphstore.enrich.table import Row, decode, read_table
from mappings.model.record import Record
from ontology.names import parse_name
from ontology.reasons import because
from ontology.text import key

_YEARS = re.compile(r"(\d{4})(?:\.0)?|(\d{4})? ?(?:[-–—/]|\.\.|to) ?(\d{4}|present|now|today)?", re.IGNORECASE)
_EVER = 9999


class Posting(NamedTuple):
    advisor: str
    path: tuple[str, ...]
    years: tuple[range, ...]  # none means always
    years_text: str


def read_sectors(name: str, data: bytes) -> list[Posting]:
    rows = read_table(name, decode(data), ("advisor", "sector"), ("department", "laboratory", "years", "from", "to"))
    return [_posting(row) for row in rows]


def _posting(row: Row) -> Posting:
    cells = row.cells
    if not parse_name(cells["advisor"]).form:
        raise row.error("the advisor is missing. Give a name such as Papadakis, Georgios.")
    if not key(cells["sector"]):
        raise row.error(f"{cells['advisor']} has no sector. Give one, or remove the row.")
    text = cells["years"]
    if cells["from"] or cells["to"]:
        text = "–".join(cells[column].removesuffix(".0") for column in ("from", "to"))
    years = tuple(_years(part.strip(), row) for part in re.split("[,;|]", text) if part.strip())
    path = tuple(filter(None, (cells["department"], cells["sector"], cells["laboratory"])))
    return Posting(cells["advisor"], path, years, text)


def _years(text: str, row: Row) -> range:
    match = _YEARS.fullmatch(text)
    if not match:
        raise row.error(f'"{text}" is not a span of years. Write 2005-2012, 2005-, -2012 or 2005.')
    only, first, last = match.groups("")
    years = range(int(only or first or 0), int(only or (last if last.isdigit() else _EVER)) + 1)
    if not years:
        raise row.error(f'"{text}" ends before it begins. Put the earlier year first.')
    return years


class Sectors:
    def __init__(self, postings: Iterable[Posting]) -> None:
        self._postings: dict[str, list[Posting]] = defaultdict(list)
        spellings: dict[str, str] = {}  # "Hydraulics" and "HYDRAULICS" are one sector, spelt as its first row has it
        for posting in postings:
            path = tuple(spellings.setdefault(key(step), step) for step in posting.path)
            self._postings[posting.advisor].append(posting._replace(path=path))
        self._advisors = Advisors(self._postings)

    def find(self, record: Record) -> tuple[SectorFound, ...]:
        if not self._postings:
            return ()
        found: dict[tuple[str, ...], SectorFound] = {}
        for written, listed in self._advisors.of(record):
            for _, path, years, years_text in self._postings[listed]:
                if not years or (record.year is not None and any(record.year in span for span in years)):
                    rule = because("sector-in-years", listed, years_text) if years else because("sector", listed)
                    found.setdefault(path, SectorFound(path, Evidence("advisor", written, rule)))
        return tuple(found[path] for path in sorted(found))
