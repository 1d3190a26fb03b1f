"""/analyse: the works of a search, counted by one facet or two."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from starlette.responses import Response

from api.web import filters, parameters, tables
from api.web.charts import year_chart
from api.web.paging import pager
from api.web.queries import query_links
from api.web.rendering import page, render
from api.web.visit import Ref, Visit
from api.web.wording import tr
from graphstore.search.breakdown import Count
from graphstore.search.facets import NUMBERS, Entity
from mappings.writers.sheets import line
from ontology.errors import QueryError

_ROWS, _COLUMNS = 30, 10
_NUMBER_ROWS, _NUMBER_COLUMNS = 200, 30  # years take little room


@page
def analyse_page(visit: Visit) -> Response:
    facets = visit.snapshot.facets
    by = filters.read_by(visit, facets) or ["year"]
    if len(by) > 2:
        raise QueryError(tr("The parameter “{name}” may be given at most {most} times.", name="by", most=2))
    search = replace(filters.read_search(visit, facets), page="analyse")
    if parameters.choice(visit.request, "export", ["csv"]):
        headers = {"Content-Disposition": 'attachment; filename="counts.csv"', "X-Content-Type-Options": "nosniff"}
        counts = visit.snapshot.works.breakdown(search.selection(), by)
        return Response(_sheet(visit, by, counts), headers=headers, media_type="text/csv")
    total, every_row = visit.count(search.selection()), tables.counted(visit, search, by[0])
    pages = pager(visit, "analyse", len(every_row), _NUMBER_ROWS if by[0] in NUMBERS else _ROWS)
    rows = every_row[pages.offset : pages.offset + pages.size]
    every_column = tables.counted(visit, search, by[1]) if by[1:] else []
    columns = _columns(by[-1], every_column)
    table = chart = tables.crossed(visit, search, by, rows, columns) if by[1:] and total else None
    if table and len(columns) > _COLUMNS + 1:  # more years than colours
        chart = table.turned(_COLUMNS)
    if chart and len(chart.columns) < len(every_column if chart is table else every_row):
        chart = chart._replace(partial=True)
    mode = [search.by] if search.by else []
    return render(
        visit,
        "analyse",
        search=search,
        by=by,
        names={name: tr(facet.label) for name, facet in facets.items()},
        total=Ref("", search.url(visit), size=total),
        years=year_chart(visit, search.selection(), search.query()) if by == ["year"] else None,
        rows=tables.headings(visit, search, by[0], rows),
        table=table,
        chart=chart,
        pages=pages,
        all_columns=len(every_column),
        overlap=any(sum(count.works for count in counts) > total for counts in (every_row, every_column)),
        swapped=visit.here("analyse", {"by": [*by[::-1], *mode], "page": None}),
        cleared=visit.url("analyse", {"q": search.text, "by": [*by, *mode]}),
        active=filters.active(visit, search),
        facets=filters.facets(visit, search, total),
        undated=filters.undated(visit, search),
        export=visit.here("analyse", {"export": "csv", "page": None}),
        trends=visit.url("trends", search.query()),
        queries=query_links(visit, search, by),
    )


def _columns(name: str, counts: list[Count]) -> list[Count]:
    """The largest values or the latest years, and the works that have none."""
    none = [count for count in counts[-1:] if count.values == (None,)]
    some = counts[: len(counts) - len(none)]
    return (some[-_NUMBER_COLUMNS:] if name in NUMBERS else some[:_COLUMNS]) + none


def _sheet(visit: Visit, by: Sequence[str], counts: list[Count]) -> str:
    """The names of the values, then the ids of those that are entities, since two may share a name, then the count."""
    entities = [n for n, name in enumerate(by) if isinstance(visit.snapshot.facets[name].kind, Entity)]
    label = cache(lambda name, value: "" if value is None else filters.named(visit, name, value).text)
    rows = [[*map(label, by, values), *(values[n] or "" for n in entities), str(works)] for values, works in counts]
    return "".join(map(line, [[*by, *(f"{by[n]} id" for n in entities), "works"], *rows]))
