"""Correcting one work or many, the lists of what needs it, and the changes that go back to the repository."""

from typing import cast, get_args

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.routing import Route

from api.desk.visit import Visit, page
from api.translation import language
from graphstore.operations import returning
from graphstore.operations.correcting import Request
from graphstore.operations.desk.worklists import LISTS
from graphstore.operations.paths import live_path
from mappings.model.edits import FIELDS, Action, terms
from ontology.errors import InputError

_PER_PAGE = 25
_SHOWN = 100  # changes


def _asked(visit: Visit) -> Request:
    """A row's buttons say what is done with its value: the one that was typed, or for `remove` the old one."""
    action, old = visit.get("action") or "set", visit.values.get("old", "")
    if action not in get_args(Action):
        raise HTTPException(400)
    value = (old or visit.get("value")) if action == "remove" else visit.get("value")
    tag = f"@{visit.get('lang')}" * bool(value and visit.get("lang") and action != "remove")
    return Request(
        visit.get("entity"), visit.get("field"), value + tag, cast(Action, action), old * (action == "replace")
    )


def _stored(visit: Visit) -> tuple[Response | None, str]:
    """After a correction, the same page afresh; else what was wrong with it."""
    try:
        if visit.is_post:
            verdict = visit.get("verdict")
            ticket = visit.decide(verdict, visit.get("a"), visit.get("b")) if verdict else visit.correct(_asked(visit))
            return visit.again(made=ticket), ""
    except InputError as error:
        return None, str(error)
    return None, ""


@page
def _work(visit: Visit) -> Response:
    answer, problem = _stored(visit)
    snapshot = visit.catalog.snapshot()
    kind, _, id = live_path(snapshot, "{kind}/{id}".format(**visit.request.path_params)).partition("/")
    if kind not in ("works", "records"):
        raise HTTPException(404)
    path = f"works/{id if kind == 'works' else snapshot.state('works').assigned[id]}"
    work = snapshot.summary(path.removeprefix("works/"))
    assert work
    said = {field: [(term.label, term.lang) for term in terms(work.record, field)] for field in FIELDS}
    said["place"] = [(snapshot.graph.label(place).value, "") for place in snapshot.graph.paths(path, "dcterms:spatial")]
    concepts = visit.tasks.finder.concepts(work.id, language())
    context = {"concepts": concepts, "path": path, "work": work, "said": said, "problem": problem}
    return answer or visit.render("correct", 422 if problem else 200, **context)


@page
def _many(visit: Visit) -> Response:
    scope = f"source:{visit.get('source')}" if visit.get("source") else f"search:{visit.get('q')}"
    asked, problem, found = _asked(visit)._replace(entity=visit.get("entity") or scope), "", []
    try:
        if visit.is_post:
            return visit.go("decisions", made=visit.correct(asked))
        found = visit.tasks.preview(asked) if asked.value else []
    except InputError as error:
        problem = str(error)
    context = {"records": len({one.record for one in found}), "differences": found[:_SHOWN], "problem": problem}
    return visit.render("many", 422 if problem else 200, sources=visit.tasks.intake.sources(), **context)


@page
def _list(visit: Visit) -> Response:
    answer, problem = _stored(visit)
    if answer:
        return answer
    lists, start = visit.tasks.worklists, visit.number("from")
    counts, questions = lists.counts(), lists.questions()
    counts = {"questions": len(questions)} | counts | {"headings": lists.count_headings()}
    name = visit.get("list") or ("questions" if questions else next((one for one in LISTS if counts[one]), LISTS[0]))
    if name == "headings":
        return visit.render("headings", counts=counts, problem=problem, offer=lists.heading(visit.get("after")))
    if name not in (*LISTS, "questions"):
        raise HTTPException(404)
    return visit.render(
        "mend",
        422 if problem else 200,
        name=name,
        counts=counts,
        problem=problem,
        questions=questions[start : start + _PER_PAGE] if name == "questions" else [],
        chores=lists.chores(name, start, _PER_PAGE),
        further=start + _PER_PAGE if start + _PER_PAGE < counts[name] else 0,
    )


@page
def _changes(visit: Visit) -> Response:
    found, start = returning.differences(visit.catalog.snapshot()), visit.number("from")
    further = start + _SHOWN if start + _SHOWN < len(found) else 0
    context = {"total": len(found), "differences": found[start : start + _SHOWN], "further": further}
    return visit.render("changes", 200, sheets=visit.tasks.for_dspace(), **context)


@page
def _sheet(visit: Visit) -> Response:
    format, part = visit.request.path_params["format"], visit.number("part") or 1
    if format not in returning.FORMATS:
        raise HTTPException(404)
    # DSpace would take a byte order mark for a part of the first header, and Excel needs one.
    text = "\ufeff" * (format == "changes") + "".join(visit.tasks.changes(format, visit.get("source") or None, part))
    saved_as = f'attachment; filename="{format}{f"-{part}" * (part > 1)}.csv"'
    return Response(text, media_type="text/csv", headers={"Content-Disposition": saved_as})


ROUTES = [
    Route("/correct/{kind}/{id}", _work, methods=["GET", "POST"]),
    Route("/correct/many", _many, methods=["GET", "POST"]),
    Route("/mend", _list, methods=["GET", "POST"]),
    Route("/changes", _changes),
    Route("/changes/{format}.csv", _sheet),
]
