"""Breakdowns and reports beside a search with facets, on the same works, over HTTP."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.measuring import Client, Figure, median_ms, serving
from graphstore import Catalog
from graphstore.search.works import Selection

_BY = (("advisor",), ("year", "department"), ("field", "year"), ("department", "advisor"))
_RUNS = 9


def counting(data: Path) -> Iterator[Figure]:
    """On the whole catalogue but one work, which is another in each request, so that no count is remembered."""
    snapshot = Catalog(data).snapshot()
    ids = iter(snapshot.works.every(Selection()))
    lists = " ".join(f"{name} {{ value label count }}" for name, facet in snapshot.facets.items() if facet.listed)
    with serving(data) as server:
        client = Client(server.port)

        def page(path: str, by: tuple[str, ...], id: str) -> None:
            client.fetch(f"/{path}?{urlencode({'by': by, 'not_work': id}, doseq=True)}", "text/html")

        def graphql(fields: str, id: str) -> None:
            query = f"query ($id: ID!) {{ works(filter: {{not: {{work: [$id]}}}}) {{ totalCount {fields} }} }}"
            answer = client.fetch("/graphql", body=json.dumps({"query": query, "variables": {"id": id}}).encode())
            if errors := json.loads(answer).get("errors"):
                raise RuntimeError(errors)

        def timed(ask: Callable[[str], None]) -> float:
            ask(next(ids))
            return median_ms(ask, [next(ids) for _ in range(_RUNS)])

        searched = timed(partial(graphql, f"nodes {{ label year }} facets {{ {lists} }}"))
        shown = timed(partial(page, "search", ()))
        for by in _BY:
            rows = f"breakdown(by: [{', '.join(by).upper()}]) {{ keys {{ value label }} count }}"
            name = " and ".join(by)
            yield Figure(f"breakdown by {name} / facets", timed(partial(graphql, rows)), searched, "ms")
            yield Figure(f"/analyse by {name} / /search", timed(partial(page, "analyse", by)), shown, "ms")
        # Each report ends in another year, and is on one of the largest of its kind, so that it is counted afresh.
        for facet, kind in (("body", "bodies"), ("department", "bodies"), ("place", "places")):
            (largest, works), *_ = snapshot.works.facets(Selection(), {facet: 1})[facet]
            addresses = [f"/reports/{kind}/{largest}?to={2100 + n}" for n in range(_RUNS + 1)]
            client.fetch(addresses.pop(), "text/html")
            took = median_ms(lambda address: client.fetch(address, "text/html"), addresses)
            yield Figure(f"report on the largest {facet} ({works:,} works) / /search", took, shown, "ms")
