"""What a page is made from: the desk's state, the request, and a way to answer."""

from collections import defaultdict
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
from api.web import wording as site
from api.web.wording import evidence, plain_label
from graphstore.catalog import Catalog
from graphstore.operations import correcting
from graphstore.operations.desk.review import Ticketed
from ontology.codes import type_label

_templates = wording.DOMAIN.templates(Path(__file__).parent / "templates")
_templates.globals |= {"words": wording.WORDS, "site_words": site.tr}
_templates.filters["type_name"] = type_label
_templates.globals |= {"wording": wording, "languages": LANGUAGES, "evidence": evidence, "plain_label": plain_label}


@dataclass(frozen=True)
class Step:
    """What the curator last did in the review: a decision, or with no ticket a skip."""

    verdict: str
    labels: tuple[str, str]
    ticket: str = ""
    pair: tuple[str, str] = ("", "")


@dataclass
class Seat:
    """One curator's choices, which therefore need no cookie."""

    language: str = ""
    steps: list[Step] = field(default_factory=list)


@dataclass
class Desk:
    """One run of `tessera desk`."""

    catalog: Catalog
    writer: Writer
    uploads: Uploads
    seats: dict[str, Seat] = field(default_factory=lambda: defaultdict(Seat))


def desk_of(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


def spoken(request: Request) -> list[str]:
    seat = desk_of(request).seats[request.scope["curator"]]
    if (chosen := request.query_params.get("lang", "")) in LANGUAGES:
        seat.language = chosen
    return [seat.language] if seat.language else parameters.languages(request)


class Visit:
    def __init__(self, request: Request, form: ImmutableMultiDict[str, str] | None = None) -> None:
        self.request, self.desk = request, desk_of(request)
        self.catalog, self.tasks = self.desk.catalog, self.desk.catalog.desk
        self.values = request.query_params if form is None else form
        self.is_post = request.method == "POST"
        self.curator: str = request.scope["curator"]
        self.seat = self.desk.seats[self.curator]

    def number(self, name: str) -> int:
        return int(given) if (given := self.get(name)).isdecimal() and len(given) < 10 else 0

    def decide(self, verdict: str, a: str, b: str) -> str:
        """Gives the ticket, as `correct` does."""
        ticket = self.tasks.review.decide(verdict, a, b, self.get("note"), self.curator)
        self.desk.writer.decided()
        return ticket

    def correct(self, asked: correcting.Request) -> str:
        ticket = self.tasks.review.store(asked.decision, self.curator)
        self.desk.writer.decided()
        return ticket

    @property
    def made(self) -> Ticketed | None:
        """The decision that led to this page."""
        ticket = self.request.query_params.get("made")
        return next((one for one in self.tasks.review.decisions() if one.ticket == ticket), None) if ticket else None

    def get(self, name: str) -> str:
        return self.values.get(name, "").strip()

    def url(self, path: str = "", /, **query: str) -> str:
        given = urlencode({name: value for name, value in query.items() if value})
        return f"{self.request.scope['prefix']}/{quote(path)}" + f"?{given}" * bool(given)

    def in_language(self, code: str) -> str:
        return "?" + urlencode({**self.request.query_params, "lang": code})

    def go(self, path: str, /, **query: str) -> Response:
        return RedirectResponse(self.url(path, **query), 303)

    def again(self, **query: str) -> Response:
        return RedirectResponse("?" + urlencode({**self.request.query_params, **query}), 303)

    def start(self, job: Job) -> Response:
        return self.go(f"jobs/{self.desk.writer.submit(job).id}")

    def render(self, template: str, /, status: int = 200, **context: object) -> Response:
        manifest = self.catalog.snapshot().manifest
        page = _templates.get_template(f"{template}.html").render(context, visit=self, url=self.url, site=manifest)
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
