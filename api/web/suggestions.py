"""The pages that a reader may mean, for the search page and for the list under a search box."""

from starlette.responses import JSONResponse, Response

from api.web import parameters
from api.web.entries import titles
from api.web.rendering import page
from api.web.visit import Ref, Visit
from api.web.wording import word
from graphstore.search.syntax import literal, written
from graphstore.search.works import Selection
from ontology.text import key

_MOST = {"fields": 1, "themes": 3, "persons": 3, "subjects": 3, "places": 2, "bodies": 2}
_MOST_LISTED, _MOST_TITLES = 7, 3
_SHORTEST = 3


def named(visit: Visit, text: str) -> list[Ref]:
    """Entities with words that start as those of the text do. A theme stands for the subject of its name."""
    found: dict[tuple[str, str], Ref] = {}
    for kind, limit in _MOST.items() if len(key(text)) >= _SHORTEST else ():
        for path in visit.snapshot.names.suggest(kind, text, limit):
            ref = visit.ref(path)._replace(note=word("kind", kind))
            found.setdefault((key(ref.text), "" if kind in ("themes", "subjects") else kind), ref)
    return list(found.values())


def _titled(visit: Visit, text: str) -> list[Ref]:
    """The last word may be unfinished."""
    if len(key(text)) < _SHORTEST:
        return []
    hits = visit.snapshot.works.page(
        Selection(fields={"title": f"{written(literal(text[:200]))}*"}), limit=_MOST_TITLES
    ).hits
    works = [(work.id, titles(visit, work)[0]) for hit in hits if (work := visit.snapshot.summary(hit.id))]
    return [Ref(title.value, visit.url(f"works/{id}"), title.lang, word("kind", "works")) for id, title in works]


@page
def typed(visit: Visit) -> Response:
    text = parameters.text(visit.request, "q")
    refs = [*named(visit, text)[:_MOST_LISTED], *_titled(visit, text)]
    found = [{"text": ref.text, "href": ref.href, "lang": ref.lang, "kind": ref.note} for ref in refs]
    return JSONResponse(found, headers={"Vary": "Accept-Language", "X-Robots-Tag": "noindex"})
