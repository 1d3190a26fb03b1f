"""Adding records: from a file, whose columns can be corrected first, or from an OAI-PMH provider."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from api.desk.visit import Visit, page, spoken
from api.desk.writer import Job, Result
from api.translation import speaking
from ontology.errors import TesseraError

_COLUMN = "column:"


@page
def _start(visit: Visit) -> Response:
    return visit.render("add", sources=visit.tasks.intake.sources())


async def _upload(request: Request) -> Response:
    visit = Visit(request)
    with speaking(spoken(request)):
        token = await visit.desk.uploads.take(request, visit.get("name"))
    return PlainTextResponse(visit.url(f"add/{token}"), 201)


@page
def _columns(visit: Visit) -> Response:
    token, uploads, intake = visit.request.path_params["token"], visit.desk.uploads, visit.tasks.intake
    path = uploads.path(token)
    source, base, candidates = visit.get("source"), visit.get("base"), tuple[str, ...]()
    # A source is read as it was last time, unless the curator has chosen a profile for it.
    if not source or (source != visit.get("shown-source") and base == visit.get("shown-base")):
        source, kept, candidates = intake.origin(path, source)
        base = kept or base
    corrections = {
        name.removeprefix(_COLUMN): target
        for name, target in visit.values.items()
        if name.startswith(_COLUMN) and target
    }
    preview = intake.preview(path, source or path.name, base, corrections)
    is_asked = visit.is_post and visit.get("do") == "ingest"
    if not (is_asked and source and preview.readable and base == visit.get("shown-base")):
        chosen = {"file": path.name, "source": source, "base": base, "corrections": corrections, "asked": is_asked}
        profiles = list(dict.fromkeys(filter(None, [*intake.profiles(), base])))
        offered = {"profiles": profiles, "sources": intake.sources(), "candidates": candidates}
        return visit.render("columns", 200, preview=preview, **chosen, **offered)

    def without_folder(text: str) -> str:
        return text.replace(f"{path.parent}/", "")

    def work() -> Result:
        try:
            report, profile = intake.ingest(path, source, base, corrections)
        except TesseraError as error:
            raise TesseraError(without_folder(str(error))) from None
        finally:
            uploads.in_use.discard(token)
        uploads.drop(token)
        lists = ("unreadable", "rejections", "messages", "notes")
        shown = {name: [*map(without_folder, getattr(report, name))] for name in lists}
        for earlier in visit.desk.writer.jobs.values():  # this file may have what an earlier one lacked
            if earlier.result and (old := earlier.result.report) and source in old.lacking_ids:
                old.lacking, old.lacking_ids = 0, {}
        return Result(replace(report, **shown), profile)  # type: ignore[arg-type]

    uploads.in_use.add(token)
    return visit.start(Job("add", path.name, work))


@page
def _harvest(visit: Visit) -> Response:
    url, source, spec = visit.get("url"), visit.get("source") or None, visit.get("set") or None

    def fetch(stop: Event) -> Callable[[], Result]:
        publish = visit.tasks.harvest(url, source, None, spec, False, False, stop)
        return lambda: Result(publish())

    return visit.start(Job("add", url, fetch=fetch))


@page
def _remove(visit: Visit) -> Response:
    """One record, or with no id a whole source. It is asked about first."""
    source, ids = visit.get("source"), visit.values.getlist("id")
    if not (records := visit.tasks.intake.sources().get(source)):
        raise HTTPException(404)
    if not visit.is_post or visit.get("confirmed") != source:
        return visit.render("remove", source=source, ids=ids, records=records)

    def work() -> Result:
        deleted = visit.catalog.remove(source, *ids)
        visit.catalog.progress(f"{visit.curator or 'The curator'} removed {deleted:,} records of {source}")
        return Result()

    return visit.start(Job("find" if ids else "add", ", ".join(ids) or source, work))


@page
def _remove_lacking(visit: Visit) -> Response:
    job, intake = visit.desk.writer.jobs.get(visit.request.path_params["id"]), visit.tasks.intake
    if not (job and job.result and (report := job.result.report) and report.lacking):
        raise HTTPException(404)
    allowed = bool(visit.get("mass-deletion"))

    def work() -> Result:
        removal = intake.remove_lacking(report, allow_mass_deletion=allowed)
        report.lacking, report.lacking_ids = 0, {}
        return Result(removal)

    return visit.start(Job("add", job.name, work))


ROUTES = [
    Route("/add", _start),
    Route("/add/file", _upload, methods=["POST"]),
    Route("/add/harvest", _harvest, methods=["POST"]),
    Route("/add/lacking/{id}", _remove_lacking, methods=["POST"]),
    Route("/remove", _remove, methods=["GET", "POST"]),
    Route("/add/{token}", _columns, methods=["GET", "POST"]),
]
