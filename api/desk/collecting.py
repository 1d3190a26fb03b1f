"""Making a collection from a search or from SPARQL."""

from starlette.responses import Response
from starlette.routing import Route

from api.desk import wording
from api.desk.visit import Visit, page
from api.desk.wording import tr
from api.desk.writer import Job, Result
from graphstore.operations.desk import searches
from graphstore.operations.desk.searches import Search
from ontology.errors import InputError, LimitError, QueryError

_EXAMPLE = """CONSTRUCT { <> tsr:member ?work }
WHERE {
  VALUES ?work { UNDEF }
  ?work tsr:year ?year .
  FILTER(?year >= 2020)
}
"""


def _year(text: str) -> int | None:
    if text and not (text.isdecimal() and len(text) <= 4):
        raise InputError(tr("“{text}” is not a year.", text=text))
    return int(text) if text else None


def _search(visit: Visit) -> Search:
    fields = {name: visit.get(f"in-{name}") for name in wording.WORDS["searched"]}
    text = searches.combined(fields.pop("text"), fields, _year(visit.get("from")), _year(visit.get("to")))
    return Search(text, bool(visit.get("words")), visit.get("degree"), visit.get("division"))


@page
def _collect(visit: Visit) -> Response:
    collecting, action, name = visit.tasks.collecting, visit.get("do"), visit.get("view")
    title, description, query = visit.get("title"), visit.get("description"), visit.get("query")
    by_query, preview, problem = visit.get("by") == "sparql", None, ""
    search = Search(visit.get("in-text"), bool(visit.get("words")), visit.get("degree"), visit.get("division"))
    if not visit.is_post and name:
        view, query = collecting.stored(name)
        title, description = view.title, view.description
        saved = searches.search_of(query)
        search, by_query = saved or search, by_query or not saved
    try:
        if visit.is_post:
            query = query if by_query else searches.query(_search(visit))
            by_query |= action == "edit"
            view = collecting.draft(title, description, query, name)
            preview = collecting.preview(view)
            if action == "save" and not title:
                raise InputError(tr("Give the collection a title."))
            if action == "save":
                return visit.start(Job("collect", title, lambda: Result(path=f"collections/{collecting.save(view)}/")))
    except (InputError, QueryError, LimitError) as error:
        problem = str(error)
    shown = {"title": title, "description": description, "query": query or _EXAMPLE, "name": name, "search": search}
    own = collecting.own()
    return visit.render(
        "collect", 422 if problem else 200, by_query=by_query, preview=preview, problem=problem, own=own, **shown
    )


@page
def _remove(visit: Visit) -> Response:
    view, _ = visit.tasks.collecting.stored(visit.get("view"))

    def work() -> Result:
        visit.catalog.remove_view(view.name)
        return Result()

    return visit.start(Job("collect", view.title, work))


ROUTES = [Route("/collect", _collect, methods=["GET", "POST"]), Route("/collect/remove", _remove, methods=["POST"])]
