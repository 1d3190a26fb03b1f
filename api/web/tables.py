"""A breakdown as a table in which every count links to its works."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from api.web.filters import Search, all_named
from api.web.visit import Ref, Visit
from api.web.wording import tr
from graphstore.search.breakdown import Count
from graphstore.search.facets import NUMBERS
from mappings.model.access import today

_SHADES = 4
_PERIODS = 5
_ROWS_OVER_TIME = 5


class Cell(NamedTuple):
    works: int = 0
    href: str = ""
    shade: int = 0  # from 1 to _SHADES, by its share of the largest cell


class Table(NamedTuple):
    name: str  # of the rows' facet
    rows: list[Ref]  # each with its total
    columns: list[Ref]
    cells: list[list[Cell]]
    with_none: bool = False  # whether the last column has the works with no value
    more: str = ""  # the page that has all of it
    partial: bool = False  # whether there are more values than columns

    def turned(self, most: int) -> "Table":
        """With its first rows as columns."""
        return Table(
            "", self.columns, self.rows[:most], [list(cells) for cells in zip(*self.cells[:most], strict=True)]
        )


def counted(visit: Visit, search: Search, name: str) -> list[Count]:
    """Numbers come in their own order, and other values by size. The works with none are last."""
    selection = search.selection()

    def compute() -> list[Count]:
        found = visit.snapshot.works.breakdown(selection, [name])
        return sorted(found, key=lambda one: (one.values[0] is None, name in NUMBERS and int(one.values[0] or 0)))

    return visit.remember(("breakdown", repr(selection), name, today()), compute)


def headings(visit: Visit, search: Search, name: str, counts: Sequence[Count]) -> list[Ref]:
    refs = iter(all_named(visit, name, [value for (value,), _ in counts if value is not None]))
    none = Ref(tr("Undated") if name == "year" else tr("None given"))
    return [
        (none if value is None else next(refs))._replace(size=works, works=search.narrowed(name, value).url(visit))
        for (value,), works in counts
    ]


def _shaded(cells: list[list[Cell]]) -> list[list[Cell]]:
    most = max([2 * _SHADES, *(cell.works for row in cells for cell in row)])
    return [[cell._replace(shade=ceil(_SHADES * cell.works / most)) for cell in row] for row in cells]


def crossed(visit: Visit, search: Search, by: Sequence[str], rows: list[Count], columns: list[Count]) -> Table:
    (a, b), xs, ys = by, [row.values[0] for row in rows], [column.values[0] for column in columns]
    sizes = dict(visit.snapshot.works.breakdown(search.selection(), by, {a: set(xs), b: set(ys)}))

    def cell(x: str | None, y: str | None) -> Cell:
        return Cell(sizes[x, y], search.narrowed(a, x).narrowed(b, y).url(visit)) if (x, y) in sizes else Cell()

    cells = _shaded([[cell(x, y) for y in ys] for x in xs])
    label = tr(visit.snapshot.facets[a].label)
    return Table(label, headings(visit, search, a, rows), headings(visit, search, b, columns), cells, None in ys)


def over_the_years(visit: Visit, search: Search, name: str, values: Sequence[tuple[str, int]]) -> Table:
    """Some values of a facet, each with its total, by a few periods. The first takes in all earlier years."""
    values = values[:_ROWS_OVER_TIME]
    years = {year and int(year): works for (year,), works in counted(visit, search, "year")}
    dated = [year for year, works in years.items() if isinstance(year, int) for _ in range(min(works, 1000))]
    periods: dict[str | None, str] = {}  # by the value of `year` that selects it
    if dated:
        first, last = dated[0], dated[-1]
        step = ceil((last - dated[len(dated) // 20] + 1) / _PERIODS)
        for end in reversed(range(last, first - 1, -step)[:_PERIODS]):
            start = end - step + 1 if periods else first
            periods[f"{start}..{end}"] = str(end) if start == end else f"{start}–{end}"
    periods |= {None: tr("Undated")} if None in years else {}
    selection, wanted = search.selection(), {value for value, _ in values}
    sizes = visit.remember(
        ("years", repr(selection), name, today()),
        lambda: visit.snapshot.works.breakdown(selection, [name, "year"], {name: wanted}),
    )

    def cell(value: str, period: str | None) -> Cell:
        low, high = map(int, period.split("..")) if period else (1, 0)
        works = sum(
            n for (own, year), n in sizes if own == value and (low <= int(year) <= high if year else not period)
        )
        return Cell(works, search.narrowed(name, value).narrowed("year", period).url(visit)) if works else Cell()

    return Table(
        tr(visit.snapshot.facets[name].label),
        headings(visit, search, name, [Count((value,), works) for value, works in values]),
        [Ref(text) for text in periods.values()],
        _shaded([[cell(value, period) for period in periods] for value, _ in values]),
        None in periods,
        visit.url("analyse", {**search.query(), "by": [name, "year"]}),
    )
