"""The geometry of the charts. Widths are percentages, so a chart fills any screen and its text keeps its size."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from api.web.visit import Query, Ref, Visit
from api.web.wording import tr
from graphstore.search.works import Selection

_MOST_COLUMNS = 60
_FEWEST_COLUMNS = 6
_MOST_YEARS = 3000
_MOST_TICKS = 6
_RECENT_YEARS = 25
_LEAST_SAVING = 10  # years
_EARLIER_SLOTS = 2  # the column of stray early works, and a gap
_ROOM = 20  # percent of the width, for the word under that column


class Column(NamedTuple):
    ref: Ref  # its years, its count and the search for them
    x: float
    height: float  # a share of the axis
    earlier: bool = False


class YearChart(NamedTuple):
    columns: list[Column]
    width: float
    top: int  # where the axis ends
    ticks: list[tuple[float, str]]
    span: str
    step: int  # years in a column
    undated: Ref | None


def _round_up(least: float, digits: Sequence[int]) -> int:
    return next(digit * 10**power for power in count() for digit in digits if digit * 10**power >= least)  # type: ignore[no-any-return]


def _first_shown(years: dict[int, int]) -> int:
    """A few works from long before all the others would squeeze the rest into a corner, so they share one column."""
    first, last, allowance = min(years), max(years), sum(years.values()) // 12
    for year in sorted(years):
        allowance -= years[year]
        if last - year < _RECENT_YEARS or allowance < 0:
            break
    return year if year - first > last - year + _LEAST_SAVING else first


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
        least, most = selection.ranges.get("year", (None, None))  # a column may reach past the range of the search
        low, high = max((end for end in (low, least) if end is not None), default=None), min(high, most or high)
        return Ref(text, visit.url("search", {**query, "from": low, "to": high}), size=size)

    lead = _EARLIER_SLOTS if -1 in sizes else 0
    used = max(sizes) + 1
    width = 100 / max(lead + used, _FEWEST_COLUMNS)
    left = (100 - (lead + used) * width) / 2
    half = max(sizes.values()) / 2
    top = 2 * _round_up(half, range(1, 9) if half <= 8 else (10, 12, 15, 20, 25, 30, 40, 50, 60, 80))
    columns = []
    for n, size in sorted(sizes.items()):
        low, high = start + n * step, start + (n + 1) * step - 1
        if n < 0:
            columns.append(Column(period(tr("Before {year}", year=start), None, high, size), left, size / top, True))
        else:
            ref = period(str(low) if step == 1 else f"{low}–{high}", low, high, size)
            columns.append(Column(ref, left + (lead + n) * width, size / top))
    every = _round_up(max((lead + used) * step / _MOST_TICKS, step), (1, 2, 5))
    ticks = [(left + (lead + n + 0.5) * width, start + n * step) for n in range(used)]
    marked = [(x, str(year)) for x, year in ticks if year % every == 0 and (not lead or x > left + _ROOM)]
    earlier = [(left + width / 2, tr("Earlier"))] if lead else []
    missing = [*selection.missing, "year"]
    undated = Ref(tr("Undated"), visit.url("search", {**query, "missing": missing}))
    undated = undated._replace(size=visit.lacking(selection, "year"))
    return YearChart(
        columns, width, top, earlier + marked, f"{min(years)}–{last}", step, undated if undated.size else None
    )
