"""What every request passes first: its snapshot, the path prefix, size limits, CORS, and the response cache.

This is plain ASGI, because it is most of what a cached description costs.
"""

from collections.abc import Collection

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.edition import CachedResponse, Edition, Editions
from api.errors import explain
from api.queues import busy
from ontology.errors import StorageError

# Everything served is public and no request carries credentials, so any origin may read it.
_ALWAYS = (
    (b"x-content-type-options", b"nosniff"),
    (b"access-control-allow-origin", b"*"),
    (b"access-control-expose-headers", b"ETag, Link, Location, Content-Location, Content-Range, Retry-After"),
)
_PREFLIGHT = (
    (b"allow", b"GET, HEAD, POST, OPTIONS"),
    (b"access-control-allow-methods", b"GET, HEAD, POST, OPTIONS"),
    (b"access-control-allow-headers", b"*, Accept, Authorization, Content-Type, If-None-Match"),
    (b"access-control-max-age", b"86400"),
)
_VARYING = frozenset((b"accept", b"accept-encoding", b"accept-profile", b"if-none-match"))
_MOST_UNDER_WAY = 512  # requests of all kinds, beside those that the cache answers
_ENTRY_OVERHEAD = 1500  # bytes that the objects around a cached response take


class Gateway:
    """A route lets its response be cached by setting `scope["cacheable"]`."""

    def __init__(self, app: ASGIApp, editions: Editions, max_request_kb: int, roots: Collection[str]) -> None:
        self._app, self._editions, self._limit_kb, self._roots = app, editions, max_request_kb, roots
        self._under_way = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        try:
            edition = self._editions.held() or await self._editions.open()
        except StorageError as error:
            return await (await explain(Request(scope), error))(scope, receive, _with_headers(send))
        varying = [header for header in scope["headers"] if header[0] in _VARYING]
        key = (scope["method"], scope.get("raw_path") or scope["path"], scope["query_string"], *varying)
        if kept := edition.responses.get(key):
            await send({"type": "http.response.start", "status": kept.status, "headers": kept.headers})
            return await send({"type": "http.response.body", "body": kept.body})

        if self._under_way >= _MOST_UNDER_WAY:
            return await (await explain(Request(scope), busy()))(scope, receive, _with_headers(send))
        # A copy, because the server keeps its own scope for as long as the connection lasts.
        scope = {**scope, "edition": edition, "snapshot": edition.snapshot}
        started: Message = {}

        async def keeping(message: Message) -> None:
            if message["type"] == "http.response.start":
                started.update(message)
            elif scope.get("cacheable") and not message.get("more_body"):
                headers, body = tuple(started["headers"]), message["body"]
                size = len(body) + len(key[1]) + len(key[2]) + sum(len(value) for _, value in (*headers, *varying))
                edition.responses.put(key, CachedResponse(started["status"], headers, body, size + _ENTRY_OVERHEAD))
            await send(message)

        self._under_way += 1
        try:
            return await self._pass_on(edition, scope, receive, _with_headers(keeping))
        finally:
            self._under_way -= 1
            del scope["edition"], scope["snapshot"]

    async def _pass_on(self, edition: Edition, scope: Scope, receive: Receive, send: Send) -> None:
        if edition.prefix:
            self._strip(edition.prefix, scope)
        if scope["method"] == "OPTIONS":
            await send({"type": "http.response.start", "status": 204, "headers": _PREFLIGHT})
            await send({"type": "http.response.body", "body": b""})
        elif len(scope["query_string"]) > self._limit_kb << 10:
            await (await explain(Request(scope), self._too_large(414)))(scope, receive, send)
        else:
            await self._app(scope, receive if scope["method"] == "GET" else self._limited(receive), send)

    def _strip(self, prefix: str, scope: Scope) -> None:
        """Take the base IRI's path off, unless the proxy has."""
        path = scope["path"]
        if path != prefix and not path.startswith(prefix + "/"):
            return
        rest = path[len(prefix) :] or "/"
        # Under a prefix such as /collections, a path that has been stripped can begin with the prefix too.
        if prefix.split("/")[1] in self._roots and rest.split("/")[1] not in self._roots:
            return
        scope["path"] = rest
        if raw := scope.get("raw_path"):
            scope["raw_path"] = b"/" + b"/".join(raw.split(b"/")[prefix.count("/") + 1 :])

    def _too_large(self, status: int) -> HTTPException:
        return HTTPException(status, f"the request is larger than max_request_kb allows ({self._limit_kb} KB)")

    def _limited(self, receive: Receive) -> Receive:
        left = self._limit_kb << 10

        async def counting() -> Message:
            nonlocal left
            message = await receive()
            left -= len(message.get("body", b""))
            if left < 0:
                raise self._too_large(413)
            return message

        return counting


def _with_headers(send: Send) -> Send:
    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            own = message.get("headers", ())
            names = dict(own)
            message["headers"] = [*own, *(header for header in _ALWAYS if header[0] not in names)]
        await send(message)

    return sending
