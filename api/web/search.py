"""The search page and its exports."""

from dataclasses import replace
from typing import cast

from starlette.responses import Response

from api.web import filters, parameters, suggestions
from api.web.charts import year_chart
from api.web.entries import entries, listing
from api.web.exports import EXPORTS, OFFERED, download, export_links, statement
from api.web.queries import query_links
from api.web.rendering import page, render
from api.web.visit import Ref, Visit
from api.web.wording import word, words
from graphstore.search.spelling import corrected
from graphstore.search.syntax import written
from graphstore.search.works import Sort


@page
def search_page(visit: Visit) -> Response:
    search = filters.read_search(visit)
    selection = search.selection()
    orders = [name for name in words("sort") if selection.texts or name != "relevance"]
    asked = parameters.choice(visit.request, "sort", words("sort"))
    sort = cast(Sort, asked if asked in orders else orders[0])
    if format := parameters.choice(visit.request, "export", EXPORTS):
        return download(visit, search, sort, format)
    works, active = listing(visit, "search", selection, "", sort), filters.active(visit, search)
    index, is_last = visit.snapshot.works, not works.pager.next
    return render(
        visit,
        "search",
        search=search,
        works=works,
        active=active,
        reading=written(index.tree(selection)),
        synonyms=index.synonyms(selection),
        near=entries(visit, index.near(selection)) if is_last else [],
        statement=statement(visit, search, works.pager.total),
        formats={name: label for name, label in OFFERED.items() if name != "dspace-csv"},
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


def _ways(visit: Visit, search: filters.Search) -> list[tuple[Ref, bool]]:
    """The search by meaning and by words, and which of them is on. Without the model, they seldom differ."""
    if not search.asked:
        return []
    ways, chosen = [], search.by or "meaning"
    for by, name in words("by").items():
        # To count by meaning would load the model for a reader who has not asked for it.
        size = visit.count(replace(search, by=by).selection()) if by in (chosen, "words") else None
        ways.append((Ref(name, visit.here("search", {"by": by, "page": None}), size=size), by == chosen))
    return ways if visit.snapshot.manifest.model or len({ref.size for ref, _ in ways}) > 1 else []


def _respelt(visit: Visit, search: filters.Search) -> Ref | None:
    """The same search with the words that no work has respelt, if that finds anything."""
    snapshot = visit.snapshot
    text = corrected(snapshot.works, snapshot.summary, search.text) or search.text
    fields = {name: corrected(snapshot.works, snapshot.summary, own) or own for name, own in search.fields.items()}
    better = replace(search, text=text, fields=fields)
    if better == search or not snapshot.works.count(better.selection()):
        return None
    return Ref(", ".join(filter(None, (text, *fields.values()))), visit.url("search", better.query()))
