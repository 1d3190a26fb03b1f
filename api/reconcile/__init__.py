"""/reconcile: the Reconciliation Service API 0.2, as OpenRefine speaks it."""

from collections.abc import Callable
from functools import partial
from urllib.parse import parse_qsl

import msgspec
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from api.context import edition_of, snapshot_of
from api.queues import Queue
from api.reconcile import answers
from api.reconcile.messages import Extension, read
from api.web import parameters
from graphstore.storage.ledger import DEFAULT_BASE

_MATCHING = Queue("reconcile", threads=1, most_waiting=15)


def _root(request: Request) -> str:
    """A catalogue that was given no base IRI may be served on any port, which only the request can tell."""
    base = edition_of(request).base_uri
    return str(request.base_url) if base == DEFAULT_BASE else base


async def _in_turn(work: Callable[[], answers.Json]) -> Response:
    return JSONResponse(await _MATCHING.run(work))


async def _endpoint(request: Request) -> Response:
    form = request.scope["query_string"] + b"&" + (await request.body() if request.method == "POST" else b"")
    try:
        fields = dict(parse_qsl(form.decode(), errors="strict"))
    except UnicodeDecodeError:
        raise HTTPException(400, "the request is not in UTF-8") from None
    edition = edition_of(request)
    if "queries" in fields:
        batch = read("the parameter queries", fields["queries"], dict[str, msgspec.Raw])
        return await _in_turn(lambda: answers.results(edition.snapshot, edition.reconciler, batch))
    if "extend" in fields:
        return await _in_turn(
            partial(answers.extended, edition.snapshot, read("the parameter extend", fields["extend"], Extension))
        )
    if request.method == "POST" or "query" in fields:
        raise HTTPException(400, "send a form, as application/x-www-form-urlencoded, with the field queries or extend")
    return JSONResponse(answers.manifest(edition.snapshot, _root(request)))


def _suggest(what: str, request: Request) -> Response:
    prefix, type = (parameters.text(request, name) for name in ("prefix", "type"))
    cursor = parameters.number(request, "cursor") or 0
    return JSONResponse(answers.suggested(snapshot_of(request), what, prefix, type, cursor))


def _properties(request: Request) -> Response:
    return JSONResponse(answers.proposed(parameters.text(request, "type"), parameters.number(request, "limit", 1)))


def _preview(request: Request) -> Response:
    page = answers.preview(snapshot_of(request), parameters.text(request, "id"), _root(request))
    # Unlike the site's pages, it may be shown in any other site's frame.
    return HTMLResponse(page, headers={"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"})


ROUTES = [
    Route("/reconcile", _endpoint, methods=["GET", "POST"]),
    *(Route(f"/reconcile/suggest/{what}", partial(_suggest, what)) for what in ("entity", "type", "property")),
    Route("/reconcile/properties", _properties),
    Route("/reconcile/preview", _preview),
]
