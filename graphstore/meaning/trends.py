"""What rises and falls from one period to the next.

Works are compared only within their stratum, so a source that covers only some years makes no trend.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence, Set
from functools import lru_cache, reduce
from math import exp, lgamma, log, sqrt
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from graphstore.meaning.assignments import Assignment
from graphstore.meaning.corpus import Array
from graphstore.meaning.documents import WorkFacts
from graphstore.settings import Settings

_FALSE_DISCOVERIES = 0.05  # the share of the sure rises, or of the sure falls, that may be chance
_UNLIKELY = 0.05  # a change that chance gives more often is not worth a look
_REMOTE = 0.001  # and one that it gives less often needs another explanation
_Z = 1.96  # standard deviations either way in a 95% interval

V = TypeVar("V", int, str)
W = TypeVar("W", bound=Hashable)
#: A work's stratum, and whether it is of the later period.
Cell = tuple[str, bool]


class Trend(NamedTuple, Generic[V]):
    value: V
    direction: Literal["rising", "falling", "new"]
    recent: int  # all its works of the later period
    earlier: int
    growth: float  # its later share over its earlier one, within strata
    low: float  # the ends of the 95% interval of the growth
    high: float
    chance: float  # of so great a change in this direction, if years were dealt at random
    sure: bool = False
    only_labels: bool = False  # the texts do not show it, so cataloguers may only have changed their words


class _Change(NamedTuple):
    rises: bool
    growth: float
    spread: float  # the standard error of the growth's logarithm
    score: float  # standard deviations from what chance would give
    chance: float


@lru_cache(4096)
def _chances(late: int, early: int, works: int) -> Array:
    """For each number of late works among so many, its probability if they were drawn blindly from a stratum."""
    possible = range(max(0, works - early), min(works, late) + 1)
    logs = np.full(works + 1, -np.inf)
    logs[possible] = [-sum(lgamma(n + 1) for n in (k, late - k, works - k, early - works + k)) for k in possible]
    odds = np.exp(logs - logs.max())
    return np.asarray(odds / odds.sum())


def _change(held: Counter[Cell], totals: Counter[Cell]) -> _Change:
    """Mantel and Haenszel's test, exactly; their ratio; and Greenland and Robins's standard error of it."""
    strata = [
        (totals[name, True], totals[name, False], held[name, True], held[name, False])
        for name in sorted({name for name, _ in held})
    ]
    recent, count = sum(a for _, _, a, _ in strata), held.total()
    expected = sum((a + b) * n / (n + m) for n, m, a, b in strata)
    variance = sum((a + b) * (n + m - a - b) * n * m / (n + m) ** 2 / (n + m - 1) for n, m, a, b in strata)
    if not variance or abs(recent - expected) < sqrt(variance):  # so small a change needs no exact test
        return _Change(recent > expected, 1, 0, 0, 1)
    chances = reduce(np.convolve, (_chances(n, m, a + b) for n, m, a, b in strata))
    above, below = sum(a * m / (n + m) for n, m, a, _ in strata), sum(b * n / (n + m) for n, m, _, b in strata)
    score = abs(recent - expected) / sqrt(variance)
    if above and below:
        spread = sum(((a + b) * n * m - a * b * (n + m)) / (n + m) ** 2 for n, m, a, b in strata) / above / below
    else:  # half a work stands in for none, so that the growth is finite; its error is then the test's
        above, below = above or 0.5 * (1 - expected / count), below or 0.5 * expected / count
        spread = (log(above / below) / score) ** 2
    chance = float(chances[recent:].sum() if recent > expected else chances[: recent + 1].sum())
    return _Change(recent > expected, above / below, sqrt(spread), score, chance)


def comparable(cells: Mapping[W, Cell]) -> dict[W, Cell]:
    """The works whose stratum has works in both periods."""
    filled = set(cells.values())
    return {work: cell for work, cell in cells.items() if (cell[0], not cell[1]) in filled}


def _bound(chances: Collection[float], tested: int) -> float:
    """Benjamini and Hochberg's: the greatest chance that survives testing so many values at once."""
    return max((p for n, p in enumerate(sorted(chances), 1) if p <= _FALSE_DISCOVERIES * n / tested), default=-1)


def trends(
    cells: Mapping[W, Cell], members: Mapping[V, Set[W]], named: Mapping[V, Set[W]] | None, settings: Settings
) -> list[Trend[V]]:
    """The values whose share of the works in `cells` changed, the surest first.

    For themes, `named` has the works whose text names each. A work keeps only its best few themes, so these add to
    the evidence; and they must show the change too, or it is only one of cataloguers' labels.
    """
    compared = comparable(cells)
    totals, least = Counter(compared.values()), settings.trend_min_works

    def change(works: Set[W]) -> _Change:
        return _change(Counter(filter(None, map(compared.get, works))), totals)

    def is_marked(one: _Change, rises: bool) -> bool:
        growth = one.growth if rises else 1 / one.growth
        return one.rises == rises and one.chance <= _UNLIKELY and growth >= settings.trend_min_growth

    found, evidence, tested = list[Trend[V]](), dict[V, float](), 0
    for value, works in members.items():
        if len(works) < least or (size := len(compared.keys() & works)) < least:
            continue
        tested += size >= 2 * least
        own = change(works)
        if not is_marked(own, own.rises) or own.score < settings.trend_min_score:
            continue
        periods = Counter(cell[1] for cell in map(cells.get, works) if cell)
        if periods[own.rises] < least:
            continue
        text = named.get(value, set()) if named is not None else works
        shown = is_marked(change(text), own.rises)
        if size >= 2 * least and shown:
            both = change(works | text)
            evidence[value] = both.chance if both.rises == own.rises else 1
        direction: Literal["rising", "falling", "new"] = "rising" if periods[False] else "new"
        direction, reach = direction if own.rises else "falling", exp(_Z * own.spread)
        interval = own.growth / reach, own.growth * reach
        counts, only_labels = (periods[True], periods[False]), not shown and own.chance <= _REMOTE
        found.append(Trend(value, direction, *counts, own.growth, *interval, own.chance, only_labels=only_labels))
    bounds = {
        rises: _bound([evidence[t.value] for t in found if t.value in evidence and (t.growth > 1) == rises], tested)
        for rises in (True, False)
    }
    found = [
        one._replace(sure=evidence.get(one.value, 1) <= bounds[one.growth > 1] and not one.low <= 1 <= one.high)
        for one in found
    ]
    return sorted(found, key=lambda one: (not one.sure, one.only_labels, one.chance, one.value))


def rising(works: Sequence[tuple[WorkFacts, Assignment]], recent_from: int, settings: Settings) -> dict[int, float]:
    """The growth of each theme that is surely rising in a whole catalogue."""
    cells, members, named = {}, defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
    for at, (work, assignment) in enumerate(works):
        if work.year is not None:
            cells[at] = work.stratum, work.year >= recent_from
            for member in assignment.themes:
                members[member.concept].add(at)
            for theme in work.mentions:
                named[theme].add(at)
    found = trends(cells, members, named, settings)
    return {one.value: round(one.growth, 2) for one in found if one.sure and one.growth > 1}
