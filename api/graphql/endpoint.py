"""GraphQL over HTTP. The gateway sees to CORS and to the size of a request."""

from typing import Any

import msgspec
from starlette.requests import Request
from starlette.responses import Response

from api.context import snapshot_of
from api.graphql.execution import execute, failure
from api.negotiation import accept_of, choose, prefers_html
from api.queues import Queue

_JSON, _GRAPHQL_JSON = "application/json", "application/graphql-response+json"
_QUERIES = Queue("graphql", threads=4, most_waiting=128)


class _Parameters(msgspec.Struct, rename="camel"):
    query: str
    variables: dict[str, Any] | None = None
    operation_name: str | None = None
    extensions: dict[str, Any] | None = None


class _BadRequestError(Exception):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


async def endpoint(request: Request) -> Response:
    body = await request.body() if request.method == "POST" else None
    return await _QUERIES.run(_respond, request, body)


def _respond(request: Request, body: bytes | None) -> Response:
    if body is None and prefers_html(request):
        response = _page(request)
    elif media_type := choose(accept_of(request), (_JSON, _GRAPHQL_JSON)):
        answer, status = _answer(request, body)
        # Only the newer media type lets the status say that a well-formed request was refused.
        refused = status == 200 and "data" not in answer and media_type == _GRAPHQL_JSON
        response = _json(answer, 400 if refused else status, media_type)
    else:
        response = _json(failure(f"Accept must allow {_GRAPHQL_JSON} or {_JSON}", "BAD_REQUEST"), 406, _JSON)
    response.headers["Vary"] = "Accept"
    return response


def _json(answer: dict[str, Any], status: int, media_type: str) -> Response:
    return Response(msgspec.json.encode(answer), status, media_type=f"{media_type}; charset=utf-8")


def _page(request: Request) -> Response:
    from api.web.editors import graphql_page

    query, variables, result = request.query_params.get("query", ""), request.query_params.get("variables", ""), None
    if query.strip():
        result = msgspec.json.format(msgspec.json.encode(_answer(request, None)[0])).decode()
    return graphql_page(request, query, variables, result)


def _answer(request: Request, body: bytes | None) -> tuple[dict[str, Any], int]:
    try:
        given = _from_url(request) if body is None else _from_body(request, body)
    except _BadRequestError as error:
        return failure(str(error), "BAD_REQUEST"), error.status
    return execute(snapshot_of(request), given.query, given.variables, given.operation_name or None), 200


def _from_url(request: Request) -> _Parameters:
    given = request.query_params
    if "query" not in given:
        raise _BadRequestError("the parameter `query` is missing")
    variables, extensions = (
        _decode(given.get(name, "").strip() or "null", dict[str, Any] | None, f"the parameter `{name}`")
        for name in ("variables", "extensions")
    )
    return _Parameters(given["query"], variables, given.get("operationName"), extensions)


def _from_body(request: Request, body: bytes) -> _Parameters:
    media_type, *options = (part.strip() for part in request.headers.get("content-type", "").lower().split(";"))
    charsets = {option[8:].strip('"') for option in options if option.startswith("charset=")}
    if media_type != _JSON or charsets - {"utf-8", "utf8"}:
        raise _BadRequestError(f"the Content-Type of a POST must be {_JSON}, in UTF-8", 415)
    parameters: _Parameters = _decode(body, _Parameters, "the body")
    return parameters


def _decode(text: str | bytes, type: Any, what: str) -> Any:
    try:
        return msgspec.json.decode(text, type=type)
    except RecursionError:
        raise _BadRequestError(f"{what} is nested too deeply") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise _BadRequestError(f"{what} cannot be read: {error}") from None
