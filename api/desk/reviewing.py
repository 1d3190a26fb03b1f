"""The queue of doubtful pairs, the page of one entity, and the decisions in force."""

from starlette.responses import Response
from starlette.routing import Route

from api.desk import wording
from api.desk.visit import Step, Visit, page
from api.web.wording import plain_label
from ontology.text import key

_PER_PAGE = 50


@page
def _queue(visit: Visit) -> Response:
    review, kind, steps = visit.tasks.review, visit.get("kind"), visit.desk.steps
    skipped = {step.pair for step in steps if not step.ticket}
    queue = review.queue(kind, skipped, (visit.get("a"), visit.get("b")))
    sides = review.sides(queue.first) if queue.first else []
    return visit.render("review", queue=queue, sides=sides, kind=kind, skipped=len(skipped), steps=steps)


@page
def _answer(visit: Visit) -> Response:
    verdict, pair, steps = visit.get("verdict"), (visit.get("a"), visit.get("b")), visit.desk.steps
    if verdict == "again":
        steps[:] = [step for step in steps if step.ticket]
    elif verdict == "undo":
        # The form says which step it saw, so that sending it twice does not undo two.
        if steps and visit.get("step") == str(len(steps)):
            if (last := steps.pop()).ticket:
                _take_back(visit, last.ticket)
            return visit.go("review", kind=visit.get("kind"), a=last.pair[0], b=last.pair[1])
    else:
        ticket = "" if verdict == "skip" else _store(visit)
        if (step := Step(verdict, (visit.get("a-label"), visit.get("b-label")), ticket, pair)) not in steps:
            steps.append(step)
    return visit.go("review", kind=visit.get("kind"))


def _store(visit: Visit) -> str:
    ticket = visit.tasks.review.decide(visit.get("verdict"), visit.get("a"), visit.get("b"), visit.get("note"))
    visit.desk.writer.decided()
    return ticket


def _take_back(visit: Visit, ticket: str) -> None:
    visit.tasks.review.undo(ticket)
    visit.desk.writer.decided()
    visit.desk.steps[:] = [step for step in visit.desk.steps if step.ticket != ticket]


@page
def _find(visit: Visit) -> Response:
    text = visit.get("q")
    found = {kind: visit.tasks.finder.find(kind, text) for kind in wording.KINDS} if text else {}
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
        others=[match for match in others if match.path != entity.path],
        inside=finder.collections_of(entity.path) if entity.kind == "works" else [],
        offered=list(dict.fromkeys(roots + finder.find("collections", asked))) if asked else [],
    )


@page
def _decisions(visit: Visit) -> Response:
    if visit.is_post:
        return visit.go("decisions", made=_store(visit))
    decisions, start = visit.tasks.review.decisions(), visit.get("from")
    first = int(start) if start.isdecimal() and len(start) < 10 else 0
    return visit.render(
        "decisions",
        decisions=decisions[first : first + _PER_PAGE],
        made=next((one for one in decisions if one.ticket == visit.get("made")), None),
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
    Route("/decisions/undo", _undo, methods=["POST"]),
]
