"""The SPARQL 1.1 Protocol, for queries."""

from starlette.routing import BaseRoute, Route

from api.sparql.endpoint import sparql

ROUTES: list[BaseRoute] = [Route(path, sparql, methods=["GET", "POST"]) for path in ("/sparql", "/sparql/")]
