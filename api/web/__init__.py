"""The web site. `pages` and `editors` render for the routes of other packages; the routes here are its own."""

from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from api.queues import Queue
from api.web import (
    analyse,
    atom,
    branding,
    browsing,
    collections,
    profiles,
    quality,
    reports,
    search,
    suggestions,
    trends,
)
from api.web.rendering import STATIC

_SEARCHES = Queue("search", threads=1, most_waiting=24)
_ANALYSES = Queue("analysis", threads=1, most_waiting=8)

ROUTES: list[BaseRoute] = [
    Route("/search", _SEARCHES.of(search.search_page)),
    Route("/search.atom", _SEARCHES.of(atom.search_feed)),
    Route("/search.suggest", suggestions.typed),
    Route("/analyse", _ANALYSES.of(analyse.analyse_page)),
    Route("/trends", _ANALYSES.of(trends.trends_page)),
    Route("/reports/{path:path}", _ANALYSES.of(reports.report_page)),
    Route("/collections", collections.index_page),
    *(Route(f"/{kind}", browsing.browse_page, name=kind) for kind in browsing.LISTS),
    Route("/quality", quality.sources_page),
    Route("/quality/{source:path}", quality.source_page),
    Route("/profiles", profiles.profiles_page),
    Route("/profiles/{name}", profiles.profile_page),
    Route("/logo", branding.logo),
    Route("/colours.css", branding.colours),
    Mount("/static", StaticFiles(directory=STATIC)),
]
