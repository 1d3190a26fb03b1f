"""The geometry of the charts. Widths are percentages, so a chart fills any screen and its text keeps its size."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from api.web.visit import Query, Ref, Visit
from graphstore.search.works import Selection

_MOST_COLUMNS = 60
_FEWEST_COLUMNS = 9
_MOST_YEARS = 3000
_MOST_TICKS = 6


class Column(NamedTuple):
    ref: Ref  # its years, its count and the search for them
    x: float
    height: float  # a share of the axis


class YearChart(NamedTuple):
    columns: list[Column]
    width: float
    top: int  # where the axis ends
    ticks: list[tuple[float, str]]
    span: str
    step: int  # years in a column
    earlier: Ref | None  # stray early works, which only the table shows


def _round_up(least: float, digits: Sequence[int]) -> int:
    return next(digit * 10**power for power in count() for digit in digits if digit * 10**power >= least)  # type: ignore[no-any-return]


def _first_shown(years: dict[int, int]) -> int:
    """A few works from long before all the others would squeeze the rest into a corner."""
    last, allowance = max(years), sum(years.values()) // 100
    for year in sorted(years):
        allowance -= years[year]
        if last - year < _MOST_COLUMNS or allowance < 0:
            return year
    return last


def year_chart(visit: Visit, selection: Selection, query: Query) -> YearChart | None:
    """Works per year. `query` is the search for the selection. There is no chart of a single year."""
    years = {int(year): size for year, size in visit.counts(selection, "year", _MOST_YEARS)}
    if len(years) < 2:
        return None
    first, last = _first_shown(years), max(years)
    step = _round_up((last - first + 1) / _MOST_COLUMNS, (1, 2, 5))
    start = first - first % step
    sizes: Counter[int] = Counter()
    for year, size in years.items():
        sizes[max((year - start) // step, -1)] += size

    def period(text: str, low: int | None, high: int, size: int) -> Ref:
        return Ref(text, visit.url("search", {**query, "from": low, "to": high}), size=size)

    strays = sizes.pop(-1, 0)
    used = max(sizes) + 1
    width = 100 / max(used, _FEWEST_COLUMNS)
    margin = (100 - used * width) / 2
    top = 2 * _round_up(max(sizes.values()) / 2, (1, 2, 3, 4, 5, 6, 8))
    columns = []
    for n, size in sorted(sizes.items()):
        low, high = start + n * step, start + (n + 1) * step - 1
        ref = period(str(low) if step == 1 else f"{low}–{high}", low, high, size)
        columns.append(Column(ref, margin + n * width, size / top))
    every = _round_up(max(used * step / _MOST_TICKS, step), (1, 2, 5))
    marked = [n for n in range(used) if (start + n * step) % every == 0]
    ticks = [(margin + (n + 0.5) * width, str(start + n * step)) for n in marked]
    earlier = period(f"Before {start}", None, start - 1, strays) if strays else None
    return YearChart(columns, width, top, ticks, f"{min(years)}–{last}", step, earlier)
