"""GraphQL at /graphql. `execute` runs a query on a snapshot with no server."""

from starlette.routing import BaseRoute, Route

from api.graphql.endpoint import endpoint
from api.graphql.execution import execute

__all__ = ["ROUTES", "execute"]

ROUTES: list[BaseRoute] = [Route("/graphql", endpoint, methods=["GET", "POST"])]
