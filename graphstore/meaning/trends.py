"""Which themes are rising. A rise must hold within each source, show in the text, and survive testing all at once."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from graphstore.meaning.assignments import Assignment
from graphstore.meaning.corpus import Array
from graphstore.meaning.documents import WorkFacts
from graphstore.settings import Settings

_FALSE_DISCOVERIES = 0.1  # the share of the trends reported that may be chance
_IN_TEXT = 0.05  # the chance that is allowed of so great a rise in titles and abstracts


class _Rise(NamedTuple):
    recent: int
    growth: float
    score: float  # standard deviations above chance
    chance: float


def _chances(late: int, early: int, works: int) -> Array:
    """For each number of recent works among so many, its probability if they were drawn blindly from a stratum."""
    from scipy.special import gammaln

    recent = np.arange(works + 1)
    possible = (recent <= late) & (works - recent <= early)
    cells = np.array([recent, late - recent, works - recent, early - works + recent])
    logs = -gammaln(np.maximum(cells, 0) + 1).sum(0)
    odds = np.exp(np.where(possible, logs - logs[possible].max(), -np.inf))
    return np.asarray(odds / odds.sum())


def _rise(held: Counter[tuple[object, bool]], totals: Counter[tuple[object, bool]]) -> _Rise:
    """Recent works are compared only with earlier ones of their own stratum: Mantel and Haenszel's test, exactly."""
    strata = [
        (totals[stratum, True], totals[stratum, False], held[stratum, True], held[stratum, False])
        for stratum in sorted({stratum for stratum, _ in held}, key=repr)
        if totals[stratum, True] and totals[stratum, False]
    ]
    recent, count = sum(one[2] for one in strata), sum(one[2] + one[3] for one in strata)
    expected = sum((ours + theirs) * late / (late + early) for late, early, ours, theirs in strata)
    if recent <= expected:
        return _Rise(recent, 0, 0, 1)
    chances = reduce(np.convolve, (_chances(late, early, ours + theirs) for late, early, ours, theirs in strata))
    variance = float(chances @ (np.arange(count + 1) - expected) ** 2)
    above = sum(ours * early / (late + early) for late, early, ours, _ in strata)
    below = sum(theirs * late / (late + early) for late, early, _, theirs in strata)
    # Half a work stands in for none, so that a new theme has a finite growth.
    growth = above / (below or 0.5 * expected / count)
    return _Rise(recent, growth, (recent - expected) / max(variance, 1e-9) ** 0.5, float(chances[recent:].sum()))


def rising(works: Sequence[tuple[WorkFacts, Assignment]], recent_from: int, settings: Settings) -> dict[int, float]:
    """Each rising theme's growth: its share of recent works over its share of earlier ones."""
    totals: Counter[tuple[object, bool]] = Counter()
    held: dict[int, Counter[tuple[object, bool]]] = defaultdict(Counter)
    named: dict[int, Counter[tuple[object, bool]]] = defaultdict(Counter)
    for work, assignment in works:
        if work.year is not None:
            # A source that turns to English, or begins to give abstracts, would otherwise make its themes rise.
            cell = (work.source, work.language, work.has_abstract), work.year >= recent_from
            totals[cell] += 1
            for member in assignment.themes:
                held[member.concept][cell] += 1
            for theme in work.mentions:
                named[theme][cell] += 1
    rises = {
        theme: _rise(cells, totals) for theme, cells in held.items() if cells.total() >= 2 * settings.trend_min_works
    }
    # Benjamini and Hochberg's bound, over all the themes that were looked at.
    chances = sorted(rise.chance for rise in rises.values())
    bound = max((p for n, p in enumerate(chances, 1) if p <= _FALSE_DISCOVERIES * n / len(chances)), default=-1)
    return {
        theme: round(rise.growth, 2)
        for theme, rise in rises.items()
        if rise.chance <= bound
        and rise.recent >= settings.trend_min_works
        and rise.growth >= settings.trend_min_growth
        and rise.score >= settings.trend_min_score
        and (in_text := _rise(named[theme], totals)).chance <= _IN_TEXT
        and in_text.growth >= settings.trend_min_growth
    }
