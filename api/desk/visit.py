"""What a page is made from: the desk's state, the request, and a way to answer."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlencode

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from api.desk import wording
from api.desk.uploads import Uploads
from api.desk.wording import tr
from api.desk.writer import Job, Writer
from api.translation import LANGUAGES, speaking
from api.web import parameters
from api.web.wording import evidence, plain_label
from graphstore.catalog import Catalog

_templates = wording.DOMAIN.templates(Path(__file__).parent / "templates")
_templates.globals |= {"wording": wording, "languages": LANGUAGES, "evidence": evidence, "plain_label": plain_label}


@dataclass(frozen=True)
class Step:
    """What the curator last did in the review: a decision, or with no ticket a skip."""

    verdict: str
    labels: tuple[str, str]
    ticket: str = ""
    pair: tuple[str, str] = ("", "")


@dataclass
class Desk:
    """One run of `tessera desk`. It has one user, whose choices need no cookie."""

    catalog: Catalog
    secret: str
    writer: Writer
    uploads: Uploads
    language: str = ""
    steps: list[Step] = field(default_factory=list)


def desk_of(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


def spoken(request: Request) -> list[str]:
    desk = desk_of(request)
    if (chosen := request.query_params.get("lang", "")) in LANGUAGES:
        desk.language = chosen
    return [desk.language] if desk.language else parameters.languages(request)


class Visit:
    def __init__(self, request: Request, form: ImmutableMultiDict[str, str] | None = None) -> None:
        self.request, self.desk = request, desk_of(request)
        self.catalog, self.tasks = self.desk.catalog, self.desk.catalog.desk
        self.values = request.query_params if form is None else form
        self.is_post = request.method == "POST"

    def get(self, name: str) -> str:
        return self.values.get(name, "").strip()

    def url(self, path: str = "", /, **query: str) -> str:
        given = urlencode({name: value for name, value in query.items() if value})
        return f"/{self.desk.secret}/{quote(path)}" + f"?{given}" * bool(given)

    def in_language(self, code: str) -> str:
        return "?" + urlencode({**self.request.query_params, "lang": code})

    def go(self, path: str, /, **query: str) -> Response:
        return RedirectResponse(self.url(path, **query), 303)

    def start(self, job: Job) -> Response:
        return self.go(f"jobs/{self.desk.writer.submit(job).id}")

    def render(self, template: str, /, status: int = 200, **context: object) -> Response:
        site = self.catalog.snapshot().manifest
        page = _templates.get_template(f"{template}.html").render(context, visit=self, url=self.url, site=site)
        return HTMLResponse(page.encode("utf-8", "replace"), status)


async def _form(request: Request) -> ImmutableMultiDict[str, str]:
    most, body = desk_of(request).catalog.settings.max_request_kb, bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most * 1024:
            raise HTTPException(
                413, tr("The form is larger than {size} kB, which the setting max_request_kb allows.", size=most)
            )
    return ImmutableMultiDict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))


def page(view: Callable[[Visit], Response]) -> Callable[[Request], Awaitable[Response]]:
    """Make an endpoint of a function of a Visit."""

    @wraps(view)
    async def endpoint(request: Request) -> Response:
        with speaking(spoken(request)):
            form = await _form(request) if request.method == "POST" else None
            return await run_in_threadpool(view, Visit(request, form))

    return endpoint
