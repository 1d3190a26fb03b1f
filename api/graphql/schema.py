"""The schema. `python -m api.graphql` writes it to schema.graphql."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import strawberry
from graphql import GraphQLSchema

from api.graphql.types.agents import CitationForm, Contribution, CorporateBody, Person
from api.graphql.types.collections import Collection
from api.graphql.types.concepts import Period, Place, Scheme, Sector, Shelf, Subject, Topic
from api.graphql.types.levels import Expression, Item, Manifestation
from api.graphql.types.provenance import Evidence, SourceRecord, Variant
from api.graphql.types.query import Query
from api.graphql.types.works import Work

SDL_FILE = Path(__file__).with_name("schema.graphql")

CLASSES: dict[str, Callable[..., Any]] = {
    "works": Work,
    "expressions": Expression,
    "manifestations": Manifestation,
    "items": Item,
    "persons": Person,
    "bodies": CorporateBody,
    "subjects": Subject,
    "places": Place,
    "collections": Collection,
    "records": SourceRecord,
    "contributions": Contribution,
    "topics": Topic,
    "sectors": Sector,
    "shelves": Shelf,
    "schemes": Scheme,
    "dcterms:PeriodOfTime": Period,
    "tsr:CitationForm": CitationForm,
    "tsr:Evidence": Evidence,
    "tsr:Variant": Variant,
}

SCHEMA = strawberry.Schema(Query)
CORE_SCHEMA: GraphQLSchema = SCHEMA._schema


def sdl() -> str:
    return f"{SCHEMA.as_str()}\n"
