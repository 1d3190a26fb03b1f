"""For crawlers: the sitemap and robots.txt."""

from collections.abc import Iterator
from itertools import islice
from xml.sax.saxutils import escape

from pyoxigraph import DefaultGraph
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from api.context import edition_of, link, snapshot_of
from api.edition import as_uri
from api.linked.entities import page_number
from api.linked.representations import validated
from graphstore.snapshot.graph import predicate
from graphstore.snapshot.snapshot import Snapshot
from ontology.terms import KINDS

#: The most that the sitemap protocol allows in one file.
SITEMAP_SIZE = 50_000
_LISTED = ("works", "collections", "persons", "bodies", "subjects", "places")
# Each of these has endless variants, and leads to nothing that the sitemap does not.
_NOT_FOR_ROBOTS = ("sparql?", "graphql?", "search?", "analyse?", "trends?", "reports/")


def sitemap(request: Request) -> Response:
    """One file while everything fits in one, else an index of `sitemap.xml?kind=K&page=N`."""
    snapshot, base = snapshot_of(request), edition_of(request).base_uri
    counts = {kind: snapshot.manifest.counts.get(kind, 0) for kind in _LISTED}
    if kind := request.query_params.get("kind"):
        start = (page_number(request) - 1) * SITEMAP_SIZE
        if start >= counts.get(kind, 0):
            raise HTTPException(404, "the sitemap has no such part")
        return _listing(request, "urlset", "url", list(islice(_iris(snapshot, kind), start, start + SITEMAP_SIZE)))
    if sum(counts.values()) < SITEMAP_SIZE:
        return _listing(request, "urlset", "url", [base, *(iri for kind in _LISTED for iri in _iris(snapshot, kind))])
    parts = [(kind, n + 1) for kind, count in counts.items() for n in range(-(-count // SITEMAP_SIZE))]
    return _listing(request, "sitemapindex", "sitemap", [f"{base}sitemap.xml?kind={k}&page={n}" for k, n in parts])


def _iris(snapshot: Snapshot, kind: str) -> Iterator[str]:
    typed = snapshot.store.quads_for_pattern(None, predicate("rdf:type"), predicate(KINDS[kind]), DefaultGraph())
    return (str(quad.subject)[1:-1] for quad in typed)


def _listing(request: Request, root: str, entry: str, iris: list[str]) -> Response:
    lines = "".join(f"<{entry}><loc>{escape(as_uri(iri))}</loc></{entry}>\n" for iri in iris)
    start = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
    request.scope["cacheable"] = True
    return validated(request, Response(f"{start}{lines}</{root}>\n", media_type="application/xml"))


async def robots(request: Request) -> Response:
    rules = "".join(f"Disallow: {link(snapshot_of(request), path)}\n" for path in _NOT_FOR_ROBOTS)
    return PlainTextResponse(f"User-agent: *\n{rules}\nSitemap: {edition_of(request).base_uri}sitemap.xml\n")
