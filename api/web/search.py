"""The search page and its exports."""

from dataclasses import replace
from typing import cast

from starlette.responses import Response

from api.web import filters, parameters, suggestions
from api.web.charts import year_chart
from api.web.entries import listing
from api.web.exports import EXPORTS, download, export_links
from api.web.queries import query_links
from api.web.rendering import page, render
from api.web.visit import Ref, Visit
from api.web.wording import word, words
from graphstore.search.spelling import corrected
from graphstore.search.works import Sort


@page
def search_page(visit: Visit) -> Response:
    search = filters.read_search(visit)
    selection = search.selection()
    orders = [name for name in words("sort") if search.text or search.fields or name != "relevance"]
    asked = parameters.choice(visit.request, "sort", words("sort"))
    sort = cast(Sort, asked if asked in orders else orders[0])
    if format := parameters.choice(visit.request, "export", EXPORTS):
        return download(visit, selection, sort, format)
    works, active = listing(visit, "search", selection, "", sort), filters.active(visit, search)
    return render(
        visit,
        "search",
        search=search,
        works=works,
        active=active,
        facets=filters.facets(visit, search, works.pager.total),
        undated=filters.undated(visit, search),
        queries=query_links(visit, search),
        years=year_chart(visit, selection, {**search.query(), "sort": asked}),
        orders=[(Ref(word("sort", o), visit.here("search", {"sort": o, "page": None})), o == sort) for o in orders],
        ways=_ways(visit, search),
        respelt=_respelt(visit, search) if works.pager.number == 1 else None,
        exports=export_links(visit, {**search.query(), "sort": asked}, works.pager.total),
        suggestions=suggestions.named(visit, search.text) if not active and works.pager.number == 1 else [],
    )


def _ways(visit: Visit, search: filters.Search) -> dict[str, tuple[Ref, bool]]:
    """The search by meaning and by words, if the catalogue has both, and which of them is on."""
    ways = {}
    for by, name in words("by").items() if search.text and visit.snapshot.manifest.model else ():
        other = replace(search, by_meaning=by == "meaning")
        # To count by meaning would load the model for a reader who has not asked for it.
        size = visit.snapshot.works.count(other.selection()) if search.by_meaning or by == "words" else None
        ways[by] = Ref(name, visit.here("search", {"by": by, "page": None}), size=size), other == search
    return ways


def _respelt(visit: Visit, search: filters.Search) -> Ref | None:
    """The same search with the words that no work has respelt, if that finds anything."""
    snapshot = visit.snapshot
    text = corrected(snapshot.works, snapshot.summary, search.text) or search.text
    fields = {name: corrected(snapshot.works, snapshot.summary, own) or own for name, own in search.fields.items()}
    better = replace(search, text=text, fields=fields)
    if better == search or not snapshot.works.count(better.selection()):
        return None
    return Ref(", ".join(filter(None, (text, *fields.values()))), visit.url("search", better.query()))
