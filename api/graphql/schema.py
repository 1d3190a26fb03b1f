"""The schema. `python -m api.graphql` writes it to schema.graphql."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import strawberry
from graphql import GraphQLResolveInfo, GraphQLSchema
from strawberry.extensions import SchemaExtension

from api.graphql.types import agents, collections, concepts, levels, provenance, query, works

SDL_FILE = Path(__file__).with_name("schema.graphql")

CLASSES: dict[str, Callable[..., Any]] = {
    "works": works.Work,
    "expressions": levels.Expression,
    "manifestations": levels.Manifestation,
    "items": levels.Item,
    "persons": agents.Person,
    "bodies": agents.CorporateBody,
    "subjects": concepts.Subject,
    "places": concepts.Place,
    "collections": collections.Collection,
    "records": provenance.SourceRecord,
    "contributions": agents.Contribution,
    "topics": concepts.Topic,
    "themes": concepts.Theme,
    "fields": concepts.ResearchField,
    "concepts": concepts.VocabularyConcept,
    "sectors": concepts.Sector,
    "shelves": concepts.Shelf,
    "schemes": concepts.Scheme,
    "dcterms:PeriodOfTime": concepts.Period,
    "tsr:CitationForm": agents.CitationForm,
    "tsr:Evidence": provenance.Evidence,
    "tsr:Variant": provenance.Variant,
}


def _schemas() -> tuple[strawberry.Schema, GraphQLSchema]:
    """Strawberry's schema, and the one that it makes for graphql-core. It shows that to extensions as they resolve."""
    seen: list[GraphQLSchema] = []

    class Observer(SchemaExtension):
        def resolve(
            self, _next: Callable[..., Any], root: Any, info: GraphQLResolveInfo[Any], *args: str, **kw: Any
        ) -> Any:
            seen.append(info.schema)
            return _next(root, info, *args, **kw)

    schema = strawberry.Schema(query.Query, types=[concepts.VocabularyConcept], extensions=[Observer])
    schema.execute_sync("{ __typename }")
    return schema, seen[0]


_SCHEMA, CORE_SCHEMA = _schemas()


def sdl() -> str:
    return f"{_SCHEMA.as_str()}\n"
