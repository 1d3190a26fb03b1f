"""Failures as HTTP answers: a page for a browser, JSON for GraphQL and /v1, and one line of text for the rest."""

from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, RedirectResponse, Response
from starlette.routing import Match

from api.context import catalog_of, link, snapshot_of
from api.negotiation import prefers_html
from api.web.pages import error_page
from graphstore.sparql.pool import UnavailableError
from ontology.errors import LimitError, RemoteError, StorageError, TesseraError

_STATUSES = ((UnavailableError, 503), (StorageError, 503), (RemoteError, 502), (LimitError, 422), (TesseraError, 400))
_PLAIN_WORDS = {
    "Not Found": "there is nothing at this address",
    "Method Not Allowed": "this method is not allowed here: over HTTP the catalogue can only be read",
}


def status_of(error: Exception) -> int:
    if isinstance(error, HTTPException):
        return error.status_code
    return next((status for kind, status in _STATUSES if isinstance(error, kind)), 500)


async def explain(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    status = status_of(error)
    headers = {"Vary": "Accept"} | ({"Retry-After": "5"} if status == 503 else {})
    if isinstance(error, HTTPException):
        if error.detail == "Not Found" and (redirect := _other_slash(request)):
            return redirect
        message = _PLAIN_WORDS.get(error.detail, error.detail)
        headers |= error.headers or {}
    elif isinstance(error, TesseraError):
        # Where the catalogue lies on disk is no business of the public.
        message = str(error).replace(str(catalog_of(request).directory), "DATA")
    else:
        message = "the server failed to answer; its log says why"
    response: Response
    if request.scope["path"] == "/graphql":
        response = JSONResponse({"errors": [{"message": message}]}, status)
    elif request.scope["path"].startswith("/v1/"):
        problem = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": message}
        response = JSONResponse(problem, status, media_type="application/problem+json")
    elif "snapshot" in request.scope and (prefers_html(request) or request.scope["path"].endswith(".html")):
        response = await run_in_threadpool(error_page, request, status, message)
    else:
        response = PlainTextResponse(f"{message}\n".encode(errors="replace"), status)
    response.headers.update(headers)
    return response


def _other_slash(request: Request) -> Response | None:
    """The router's own redirect names the host and path that it saw, which are wrong behind a proxy."""
    path = request.scope["path"]
    other = path.rstrip("/") if path.endswith("/") else f"{path}/"
    scope = {**request.scope, "path": other}
    if "route" in scope or not any(route.matches(scope)[0] == Match.FULL for route in request.app.routes):
        return None
    query = request.scope["query_string"].decode("latin-1")
    return RedirectResponse(link(snapshot_of(request), other.lstrip("/")) + (query and f"?{query}"), 308)
