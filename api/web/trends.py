"""/trends: what is rising, falling and new among the works of a search."""

from dataclasses import replace
from typing import NamedTuple

from starlette.responses import Response

from api.translation import reader
from api.web import filters, parameters
from api.web.filters import Search, all_named
from api.web.queries import trend_queries
from api.web.rendering import page, render
from api.web.visit import Ref, Visit
from api.web.wording import tr, word, words
from mappings.model.access import today

_MOST_ROWS = 30
_LAST_YEAR = 9999


class Change(NamedTuple):
    ref: Ref
    earlier: Ref
    recent: Ref
    growth: str
    interval: str
    sure: bool
    only_labels: bool


class Changes(NamedTuple):
    since: int | None
    earlier: Ref  # each period, with all its works
    recent: Ref
    groups: dict[str, list[Change]]  # by heading
    left_out: int  # rows for which there is no room
    empty: str  # why there are none
    more: str
    queries: list[Ref]


def _times(ratio: float) -> str:
    return "×" + reader.number(ratio, 0 if ratio >= 10 else 1 if ratio >= 2 else 2)


def _interval(low: float | None, high: float | None) -> str:
    """Where a period has no work, the interval is open on that side."""
    if low is None or high is None:
        return f"≥ {_times(low)}" if low else f"≤ {_times(high or 0)}"
    return f"{_times(low)} – {_times(high)}"


def changes(visit: Visit, search: Search, by: str, since: int | None, most: int) -> Changes:
    """At most so many rows in each direction."""
    selection = search.selection()
    found = visit.remember(
        ("trends", repr(selection), by, since, today()), lambda: visit.snapshot.trends.of(selection, by, since)
    )
    first, low, high = found.since or 1, search.bounds.get("from"), search.bounds.get("to")
    before = replace(search, bounds={**search.bounds, "to": min(first - 1, _LAST_YEAR if high is None else high)})
    after = replace(search, bounds={**search.bounds, "from": max(first, low or 0)})
    groups = {}
    for direction, heading in words("direction").items():
        own = [one for one in found.trends if one.direction == direction][:most]
        groups[heading] = [
            Change(
                ref,
                Ref("", before.narrowed(by, one.value).url(visit), size=one.earlier),
                Ref("", after.narrowed(by, one.value).url(visit), size=one.recent),
                _times(one.growth) if one.earlier and one.recent else "",
                _interval(one.low if one.recent else None, one.high if one.earlier else None),
                one.sure,
                one.only_labels,
            )
            for one, ref in zip(own, all_named(visit, by, [one.value for one in own]), strict=True)
        ]
    return Changes(
        found.since,
        Ref(tr("Before {year}", year=first), before.url(visit), size=found.earlier),
        Ref(tr("From {year}", year=first), after.url(visit), size=found.recent),
        {heading: rows for heading, rows in groups.items() if rows},
        len(found.trends) - sum(map(len, groups.values())),
        found.empty and word("no_trends", found.empty),
        visit.url("trends", {**search.query(), "by": [by, *filter(None, [search.by])], "since": since}),
        trend_queries(visit, search, by, found.since),
    )


@page
def trends_page(visit: Visit) -> Response:
    facets = visit.snapshot.trends.facets
    asked = filters.read_by(visit, facets)
    by, since = (asked or ["theme"])[-1], parameters.number(visit.request, "since", 1)
    search = replace(filters.read_search(visit, facets), page="trends")
    total, undated = visit.count(search.selection()), search.narrowed("year", None)
    return render(
        visit,
        "trends",
        search=search,
        by=by,
        since=since,
        names={name: tr(visit.snapshot.facets[name].label) for name in facets},
        total=Ref("", search.url(visit), size=total),
        changes=changes(visit, search, by, since, _MOST_ROWS),
        undated=Ref("", undated.url(visit), size=visit.count(undated.selection())),
        active=filters.active(visit, search),
        facets=filters.facets(visit, search, total),
    )
