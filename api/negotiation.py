"""Choosing a media type by the Accept header, as RFC 9110 section 12.5.1 has it."""

from functools import lru_cache

import mimeparse
from starlette.requests import HTTPConnection

HTML = ("text/html", "application/xhtml+xml")
_LONGEST = 2000  # characters of a header that are read, and so kept in the cache


def choose(accept: str, offers: tuple[str, ...]) -> str | None:
    """The offer that the client likes best: by q-value, then by how exactly it was named, then by our order."""
    return _choose(",".join(_ranges(accept)) or "*/*", offers)


@lru_cache(maxsize=512)
def _choose(accept: str, offers: tuple[str, ...]) -> str | None:
    return mimeparse.best_match(offers[::-1], accept) or None


def accept_of(request: HTTPConnection) -> str:
    return ",".join(request.headers.getlist("accept"))


def prefers_html(request: HTTPConnection) -> bool:
    """Whether the client names HTML and ranks nothing above it. `*/*` alone is a program, not a browser."""
    ranges = map(mimeparse.parse_media_range, _ranges(accept_of(request)))
    weights = {f"{kind}/{subtype}": float(parameters["q"]) for kind, subtype, parameters in ranges}
    return any(0 < weights.get(name, 0) == max(weights.values()) for name in HTML)


def takes_gzip(accept_encoding: str) -> bool:
    """Codings are weighed as media types are."""
    codings = ",".join(f"coding/{entry.strip().removeprefix('x-')}" for entry in accept_encoding.split(","))
    return choose(codings, ("coding/gzip",)) is not None


def _ranges(accept: str) -> list[str]:
    return [entry for entry in accept[:_LONGEST].lower().split(",") if entry.partition(";")[0].count("/") == 1]
