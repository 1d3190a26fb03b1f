"""The HTTP application. No request can change the catalogue."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from api import annif, graphql, linked, oai, reconcile, sparql, web
from api.compression import Compression
from api.context import snapshot_of
from api.edition import Editions
from api.errors import explain
from api.gateway import Gateway
from api.web.branding import logo_file
from graphstore.catalog import Catalog
from graphstore.snapshot.snapshot import Snapshot
from graphstore.sparql.pool import QueryPool
from ontology.errors import TesseraError
from ontology.terms import KINDS

_TENDING_SECONDS = 1.0


def create_app(catalog: Catalog) -> Starlette:
    logo_file(catalog)
    editions = Editions(catalog)
    routes = [Route("/health", _health), *graphql.ROUTES, *sparql.ROUTES, *linked.ROUTES, *oai.ROUTES]
    routes += [*reconcile.ROUTES, *annif.ROUTES, *web.ROUTES]
    roots = {*KINDS, *(getattr(route, "path", "/").split("/")[1] for route in routes)}
    app = Starlette(
        routes=routes,
        middleware=[
            Middleware(Gateway, editions, catalog.settings.max_request_kb, roots),
            Middleware(Compression),
        ],
        exception_handlers=dict.fromkeys((HTTPException, TesseraError, ClientDisconnect, Exception), explain),
        lifespan=_lifespan,
    )
    app.router.redirect_slashes = False
    app.state.catalog, app.state.editions = catalog, editions
    app.state.sparql = QueryPool(catalog.settings)
    return app


async def _health(request: Request) -> Response:
    manifest = snapshot_of(request).manifest
    facts = {"revision": manifest.revision, "built": manifest.time, "works": manifest.counts.get("works", 0)}
    return JSONResponse({"status": "ok", **facts}, headers={"Cache-Control": "no-store"})


@contextlib.asynccontextmanager
async def _lifespan(app: Starlette) -> AsyncIterator[None]:
    tending = asyncio.create_task(_tend(app))
    try:
        yield
    finally:
        tending.cancel()
        app.state.sparql.close()


async def _tend(app: Starlette) -> None:
    """Even with no requests, move to each new snapshot and let go of the old, so that it can be pruned."""
    editions: Editions = app.state.editions
    while True:
        await asyncio.sleep(_TENDING_SECONDS)
        editions.release()
        with contextlib.suppress(TesseraError, OSError):
            await asyncio.to_thread(_settle_on, app, (editions.held() or await editions.open()).snapshot)
            await asyncio.to_thread(app.state.catalog.keep_dates)


def _settle_on(app: Starlette, snapshot: Snapshot) -> None:
    app.state.sparql.retire(snapshot.path)
    if snapshot.manifest.model:
        snapshot.works.warm_up()
