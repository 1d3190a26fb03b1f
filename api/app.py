"""The HTTP application. It only reads."""

from starlette.applications import Starlette

from api import graphql, linked, oai, sparql, web
from graphstore.catalog import Catalog


def create_app(catalog: Catalog) -> Starlette:
    app = Starlette(routes=[*graphql.ROUTES, *sparql.ROUTES, *oai.ROUTES, *web.ROUTES, *linked.ROUTES])
    app.state.catalog = catalog
    return app
