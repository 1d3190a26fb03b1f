"""The queue of doubtful pairs, the page of one entity, and the decisions in force."""

from starlette.responses import Response
from starlette.routing import Route

from api.desk import wording
from api.desk.visit import Step, Visit, page
from api.web.wording import plain_label
from mappings.model.record import Text
from ontology.text import key

_PER_PAGE = 50


@page
def _queue(visit: Visit) -> Response:
    review, kind, steps = visit.tasks.review, visit.get("kind"), visit.seat.steps
    skipped = {step.pair for step in steps if not step.ticket}
    queue = review.queue(kind, skipped, (visit.get("a"), visit.get("b")))
    sides = review.sides(queue.first) if queue.first else []
    return visit.render("review", queue=queue, sides=sides, kind=kind, skipped=len(skipped), steps=steps)


@page
def _answer(visit: Visit) -> Response:
    verdict, pair, steps = visit.get("verdict"), (visit.get("a"), visit.get("b")), visit.seat.steps
    if verdict == "again":
        steps[:] = [step for step in steps if step.ticket]
    elif verdict == "undo":
        # The form says which step it saw, so that sending it twice does not undo two.
        if steps and visit.get("step") == str(len(steps)):
            if (last := steps.pop()).ticket:
                _take_back(visit, last.ticket)
            return visit.go("review", kind=visit.get("kind"), a=last.pair[0], b=last.pair[1])
    else:
        made = None if verdict == "skip" else visit.tasks.review.answer(verdict, *pair, visit.curator)
        visit.desk.writer.decided()
        if made and (made.decision.curator, made.decision.verdict) != (visit.curator, verdict):
            return visit.go("review", kind=visit.get("kind"), made=made.ticket)
        if (
            step := Step(verdict, (visit.get("a-label"), visit.get("b-label")), made.ticket if made else "", pair)
        ) not in steps:
            steps.append(step)
    return visit.go("review", kind=visit.get("kind"))


def _store(visit: Visit) -> str:
    verdict, a, b, stays = (visit.get(name) for name in ("verdict", "a", "b", "stays"))
    is_theme, label = a.startswith("themes/"), visit.catalog.snapshot().graph.label
    if stays in (a, b) and stays and not is_theme:
        visit.decide("name", stays, label(stays).value)
    # Of two themes, the first keeps its names.
    return visit.decide(verdict, *((b, a) if is_theme and stays and stays == b else (a, b)))


@page
def _rename(visit: Visit) -> Response:
    names = dict(zip(visit.values.getlist("tag"), map(str.strip, visit.values.getlist("name")), strict=False))
    before = visit.tasks.finder.names(visit.get("a"))
    changed = [Text(name, tag) for tag, name in names.items() if name not in ("", before.get(tag))]
    tickets = [visit.tasks.review.rename(visit.get("a"), name, visit.curator) for name in changed]
    visit.desk.writer.decided()
    return visit.go("decisions", made="".join(tickets[-1:]))


def _take_back(visit: Visit, ticket: str) -> None:
    visit.tasks.review.undo(ticket)
    visit.desk.writer.decided()
    visit.seat.steps[:] = [step for step in visit.seat.steps if step.ticket != ticket]


@page
def _find(visit: Visit) -> Response:
    text = visit.get("q")
    found = {kind: visit.tasks.finder.find(kind, text) for kind in wording.WORDS["kinds"]} if text else {}
    return visit.render("find", text=text, found={kind: matches for kind, matches in found.items() if matches})


@page
def _entity(visit: Visit) -> Response:
    finder, asked = visit.tasks.finder, visit.get("collection")
    # A built-in view is stored under its English name, and the curator may ask for it by another.
    roots = [root for root in finder.roots() if asked and key(asked) in key(plain_label(root.path, root.label))]
    entity, parts = finder.portrait("{kind}/{id}".format(**visit.request.path_params))
    others = finder.find(entity.kind, visit.get("other")) if visit.get("other") else []
    return visit.render(
        "entity",
        entity=entity,
        parts=parts,
        names=finder.names(entity.path) if entity.kind == "themes" else {},
        records=finder.records(entity.path) if entity.kind == "works" else [],
        others=[match for match in others if match.path != entity.path],
        inside=finder.collections_of(entity.path) if entity.kind == "works" else [],
        offered=list(dict.fromkeys(roots + finder.find("collections", asked))) if asked else [],
    )


@page
def _decisions(visit: Visit) -> Response:
    if visit.is_post:
        return visit.go("decisions", made=_store(visit))
    decisions, first = visit.tasks.review.decisions(), visit.number("from")
    return visit.render(
        "decisions",
        decisions=decisions[first : first + _PER_PAGE],
        older=str(first + _PER_PAGE) if len(decisions) > first + _PER_PAGE else "",
    )


@page
def _undo(visit: Visit) -> Response:
    _take_back(visit, visit.get("ticket"))
    return visit.go("decisions", undone="yes")


ROUTES = [
    Route("/review", _queue),
    Route("/review", _answer, methods=["POST"]),
    Route("/find", _find),
    Route("/find/{kind}/{id}", _entity),
    Route("/decisions", _decisions, methods=["GET", "POST"]),
    Route("/decisions/rename", _rename, methods=["POST"]),
    Route("/decisions/undo", _undo, methods=["POST"]),
]
