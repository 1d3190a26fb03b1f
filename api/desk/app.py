"""The desk's application, and the pages that belong to no one task."""

from pathlib import Path

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route

from api.desk import adding, collecting, correcting, describing, reviewing, wording
from api.desk.guard import Guard, Local, Proxied
from api.desk.visit import Desk, Visit, page, spoken
from api.desk.wording import tr, trn
from api.desk.writer import Job
from api.errors import status_of
from api.negotiation import prefers_html
from api.translation import speaking
from api.web.rendering import STATIC
from ontology.errors import StorageError, TesseraError

_FILES = {
    path.name: path for path in (STATIC / "base.css", STATIC / "tessera.svg", *Path(__file__).parent.glob("static/*"))
}


def create_app(desk: Desk, access: Local | Proxied) -> Starlette:
    routes = [
        Route("/", _home),
        Route("/state", _state),
        Route("/jobs/{id}", _job, methods=["GET", "POST"]),
        Route("/jobs/{id}/progress", _progress),
        Route("/static/{name}", _static),
        *adding.ROUTES,
        *reviewing.ROUTES,
        *correcting.ROUTES,
        *collecting.ROUTES,
        *describing.ROUTES,
    ]
    app = Starlette(
        routes=[Mount(access.prefix, routes=routes)],
        middleware=[Middleware(Guard, access)],
        exception_handlers=dict.fromkeys((HTTPException, TesseraError, ClientDisconnect), _explain),
    )
    app.state.desk = desk
    return app


@page
def _home(visit: Visit) -> Response:
    jobs = [*reversed(visit.desk.writer.jobs.values())][:10]
    return visit.render("home", pairs=visit.tasks.review.queue().counts.total(), jobs=jobs)


@page
def _state(visit: Visit) -> Response:
    waiting, problem = visit.tasks.review.unpublished(), visit.desk.writer.problem
    if not waiting:
        return JSONResponse({"waiting": 0, "text": tr("Every decision is published.")})
    text = trn(
        "{count} change is stored, and being published.", "{count} changes are stored, and being published.", waiting
    )
    return JSONResponse({"waiting": waiting, "text": f"{text} {problem}".strip()})


def _job_of(visit: Visit) -> Job:
    if not (job := visit.desk.writer.jobs.get(visit.request.path_params["id"])):
        raise HTTPException(404)
    return job


@page
def _job(visit: Visit) -> Response:
    job = _job_of(visit)
    if visit.is_post and job.error:
        return visit.start(job.again())
    if visit.is_post:
        job.stop.set()
        return visit.again()
    return visit.render("job", job=job)


@page
def _progress(visit: Visit) -> Response:
    job = _job_of(visit)
    lines = [*map(wording.progress, job.steps[-8:])] if job.started else [tr("Waiting for another write to end")]
    return JSONResponse({"ended": job.ended, "lines": lines})


async def _static(request: Request) -> Response:
    if not (path := _FILES.get(request.path_params["name"])):
        raise HTTPException(404)
    return FileResponse(path, headers={"Cache-Control": "private, max-age=600"})


async def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    status, message = status_of(error), error.detail if isinstance(error, HTTPException) else str(error)
    with speaking(spoken(request)):
        message = tr("There is nothing at this address.") if message == "Not Found" else message
        if prefers_html(request) and not isinstance(error, StorageError):
            return await run_in_threadpool(Visit(request).render, "error", status, message=message)
    return PlainTextResponse(message.encode(errors="replace"), status)
