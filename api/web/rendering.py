"""From a template to a response, with the headers that every page carries."""

from collections.abc import Callable, Mapping
from functools import cache, wraps
from http import HTTPStatus
from pathlib import Path
from typing import Concatenate, ParamSpec

from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response

from api.translation import LANGUAGES, speaking
from api.web import parameters, wording
from api.web.branding import brand
from api.web.visit import Ref, Visit, outside
from api.web.wording import language_name
from graphstore.search.works import Selection
from ontology.errors import QueryError, StorageError
from ontology.text import digest

P = ParamSpec("P")

STATIC = Path(__file__).parent / "static"
POLICY = {
    "default-src": "'none'",
    "style-src": "'self'",
    "script-src": "'self'",
    "img-src": "'self'",
    "connect-src": "'self'",
    "form-action": "'self'",
    "base-uri": "'none'",
    "frame-ancestors": "'self'",
}


@cache
def _versioned(name: str) -> str:
    """A static file's path, which changes with its content so that no browser keeps an old one."""
    return f"static/{name}?v={digest((STATIC / name).read_text(encoding='utf-8'))[:8]}"


_templates = wording.DOMAIN.templates(Path(__file__).parent / "templates")
_templates.globals |= {"static": _versioned, "Ref": Ref, "outside": outside, "LANGUAGES": LANGUAGES}
_templates.globals |= {"words": wording.words, "word": wording.word}
_templates.filters |= {
    "works": wording.works_counted,
    "evidence": wording.evidence,
    "sentence": wording.sentence,
    "language": language_name,
}


def render(
    visit: Visit, template: str, /, *, status: int = 200, policy: Mapping[str, str] = POLICY, **context: object
) -> Response:
    spoken = {tag.partition("-")[0] for tag, _ in visit.counts(Selection(), "language", 12)}
    with speaking(visit.languages):
        offered = sorted({*spoken, *LANGUAGES, visit.language} - {""}, key=language_name)
        frame = {"site": visit.snapshot.manifest, "brand": brand(visit), "offered_languages": offered}
        page = _templates.get_template(f"{template}.html").render(context, visit=visit, url=visit.url, **frame)
    return HTMLResponse(page.encode("utf-8", "replace"), status, _headers(policy))


def _headers(policy: Mapping[str, str]) -> dict[str, str]:
    return {
        "Content-Security-Policy": "; ".join(f"{name} {sources}" for name, sources in policy.items()),
        "Referrer-Policy": "strict-origin-when-cross-origin",
        "Vary": "Accept-Language",
        "X-Content-Type-Options": "nosniff",
    }


def error_page(request: Request, status: int, message: str) -> Response:
    try:
        visit = Visit(request)
    except StorageError:
        # Without a snapshot there is no name for the site and no base for its links.
        return PlainTextResponse(message, status, _headers(POLICY))
    heading = wording.STATUSES.get(status) or HTTPStatus(status).phrase
    return render(visit, "error", status=status, code=status, heading=heading, message=message)


def page(view: Callable[Concatenate[Visit, P], Response]) -> Callable[Concatenate[Request, P], Response]:
    """Make an endpoint of a function of a Visit. A bad parameter becomes a 400 page."""

    @wraps(view)
    def endpoint(request: Request, /, *args: P.args, **kwargs: P.kwargs) -> Response:
        try:
            with speaking(parameters.languages(request)):
                parameters.check_language(request)
                return view(Visit(request), *args, **kwargs)
        except QueryError as error:
            return error_page(request, 400, str(error))

    return endpoint
