"""The web site. `pages` and `editors` render for the routes of other packages; the routes here are its own."""

from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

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

ROUTES: list[BaseRoute] = [
    Route("/search", search.search_page),
    Route("/search.atom", atom.search_feed),
    Route("/search.suggest", suggestions.typed),
    Route("/analyse", analyse.analyse_page),
    Route("/trends", trends.trends_page),
    Route("/reports/{path:path}", reports.report_page),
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
