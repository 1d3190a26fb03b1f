"""What every route needs from a request."""

import re
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import quote, unquote, urlsplit

from starlette.requests import HTTPConnection

from api.edition import Edition
from graphstore.catalog import Catalog
from graphstore.snapshot.snapshot import Snapshot

_ESCAPED_UTF8 = re.compile("(?:%[89A-Fa-f][0-9A-Fa-f])+")


def catalog_of(request: HTTPConnection) -> Catalog:
    catalog: Catalog = request.app.state.catalog
    return catalog


def snapshot_of(request: HTTPConnection) -> Snapshot:
    """The one snapshot that this request sees from start to end."""
    if "snapshot" not in request.scope:
        request.scope["snapshot"] = catalog_of(request).snapshot()
    snapshot: Snapshot = request.scope["snapshot"]
    return snapshot


def link(snapshot: Snapshot, path: str = "") -> str:
    """A link to a path of this server that holds under any host name, and behind a proxy with a path prefix."""
    return _link(snapshot.base, path)


@lru_cache(maxsize=4096)
def _link(base: str, path: str) -> str:
    return quote(urlsplit(base).path + path, safe="/%:@!$&'()*+,;=~?#")


def spellings(raw: str) -> Iterator[str]:
    """Clients escape an IRI's letters to send it, and some clients and proxies undo or redo its own escapes."""
    yield raw
    segments = [unquote(segment) for segment in raw.split("/")]
    others = (
        _ESCAPED_UTF8.sub(lambda found: unquote(found[0]), raw),
        "/".join(quote(segment, safe="") for segment in segments),
        "/".join(segments),
    )
    yield from (other for other in dict.fromkeys(others) if other != raw)


def edition_of(request: HTTPConnection) -> Edition:
    """The request's snapshot with the server's caches for it."""
    edition: Edition = request.scope["edition"]
    return edition
