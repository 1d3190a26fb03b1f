"""What is rising, falling and new among any selection of works."""

import sqlite3
import sys
from collections import defaultdict
from functools import cached_property
from typing import Literal, NamedTuple

from graphstore.meaning.trends import Trend, comparable, trends
from graphstore.search.works import Selection, Works
from graphstore.settings import Settings
from graphstore.snapshot.graph import Graph
from graphstore.snapshot.themes import Themes
from graphstore.storage.tables import Table
from graphstore.views.finishing import recent_from
from ontology.errors import QueryError

#: Works are compared within a source and a language, and access changes as embargoes end.
_NO_TRENDS = ("source", "language", "access")
_ECHO = 0.8


class Trending(NamedTuple):
    since: int | None  # the first year of the later period; None if no work has a year
    recent: int  # the works of each period
    earlier: int
    trends: list[Trend[str]]
    empty: Literal["", "undated", "one-period", "incomparable", "steady"] = ""  # why there are none


class Trends:
    def __init__(
        self, works: Works, themes: Themes, graph: Graph, phrases: sqlite3.Connection, settings: Settings
    ) -> None:
        self._works, self._themes, self._graph, self._settings = works, themes, graph, settings
        self._texts: Table[tuple[str, list[int]]] = Table(phrases, "texts", tuple[str, list[int]])
        self._members: dict[tuple[str, str], frozenset[str]] = {}
        #: The names of the facets that can have trends.
        self.facets = [name for name, facet in works.declared.items() if facet.listed and name not in _NO_TRENDS]

    @cached_property
    def _read(self) -> tuple[dict[str, str], dict[str, set[str]]]:
        """The stratum of each work, and by theme the works whose text names it."""
        strata, named, ids = {}, defaultdict[str, set[str]](set), self._themes.ids["all"]
        for work, (stratum, mentions) in self._texts.items():
            strata[work := sys.intern(work)] = sys.intern(stratum)
            for theme in mentions:
                named[ids[theme]].add(work)
        return strata, dict(named)

    def _having(self, name: str, value: str) -> frozenset[str]:
        if (name, value) not in self._members:
            self._members[name, value] = frozenset(map(sys.intern, self._works.ids(Selection().having(name, [value]))))
        return self._members[name, value]

    def _without_echoes(self, changed: list[Trend[str]]) -> list[Trend[str]]:
        """A broader theme is left out where a narrower one, which is as sure, has nearly all of its works."""
        listed = {f"themes/{one.value}": one for one in changed}
        echoes = {
            above
            for path, one in listed.items()
            for above in self._graph.paths(path, "skos:broader")
            if (wide := listed.get(above))
            and one.sure >= wide.sure
            and one.recent + one.earlier >= _ECHO * (wide.recent + wide.earlier)
        }
        return [one for path, one in listed.items() if path not in echoes]

    def of(self, selection: Selection, by: str = "theme", since: int | None = None) -> Trending:
        """The selected works from the year `since` on, beside the earlier ones. By default, the latest years."""
        if by not in self.facets:
            raise QueryError(f"trends are by one of {', '.join(self.facets)}, not by {by}")
        works, settings = self._works, self._settings
        years = {int(year): count for (year,), count in works.breakdown(selection, ["year"]) if year}
        if not years:
            return Trending(since, 0, 0, [], "undated")
        if since is None:
            since = max(recent_from((year for year, n in years.items() for _ in range(n)), settings.trend_years), 1)
        later, earlier = (works.ids(selection.having("year", [span])) for span in (f"{since}..", f"..{since - 1}"))
        found = Trending(since, len(later), len(earlier), [])
        if not later or not earlier:
            return found._replace(empty="one-period")
        strata, named = self._read
        cells = {work: (strata[work], work in later) for work in (*later, *earlier)}
        if not comparable(cells):
            return found._replace(empty="incomparable")
        counts = works.breakdown(selection, [by])
        values = [value for (value,), count in counts if value and count >= settings.trend_min_works]
        changed = trends(cells, {v: self._having(by, v) for v in values}, named if by == "theme" else None, settings)
        if by == "theme":  # a vague theme says nothing of what is studied
            changed = [one for one in changed if f"themes/{one.value}" in self._themes.specific]
            changed = self._without_echoes(changed)
        return found._replace(trends=changed, empty="" if changed else "steady")
