"""The HTML forms of the catalogue's IRIs. The linked-data routes call these once they have negotiated for HTML."""

from starlette.responses import Response

from api.web import collections, entities, parts, works
from api.web.charts import year_chart
from api.web.filters import narrowing, searching
from api.web.rendering import error_page, page, render
from api.web.visit import Visit
from ontology.terms import PREFIXES

__all__ = ["entity_page", "error_page", "home_page", "ontology_page"]

_CARDS = 8
_PAGES = {
    "works": works.work_page,
    "persons": entities.person_page,
    "bodies": entities.body_page,
    "subjects": entities.subject_page,
    "places": entities.place_page,
    "collections": collections.collection_page,
    **dict.fromkeys(collections.GROUPINGS, collections.grouping_page),
}


@page
def entity_page(visit: Visit, path: str) -> Response:
    """The page of a path that the snapshot has found."""
    return _PAGES.get(path.partition("/")[0], parts.part_page)(visit, path)


@page
def home_page(visit: Visit) -> Response:
    everything = searching()
    types = narrowing(visit, everything, "type")
    cards = [card for card in collections.cards(visit) if card.ref.size and card.view.name != "fields"]
    return render(
        visit,
        "home",
        years=year_chart(visit, everything.selection(), {}),
        types=types,
        departments=narrowing(visit, everything, "department", 3) if len(types) < 4 else [],
        subjects=narrowing(visit, everything, "theme", 5) or narrowing(visit, everything, "subject", 5),
        themes=sum(card.collections for card in cards if card.view.name == "themes"),
        areas=collections.areas(visit),
        featured=cards[:_CARDS],
        others=[card.ref for card in cards[_CARDS:]],
    )


@page
def ontology_page(visit: Visit) -> Response:
    from api.web.vocabulary import vocabulary  # with rdflib, which no other page needs

    return render(visit, "ontology", vocabulary=vocabulary(), prefixes=PREFIXES)
