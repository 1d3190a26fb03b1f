"""What the interfaces are measured against: Strawberry answering from memory, and a bare Starlette route."""

from typing import Any

import strawberry
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from strawberry.extensions import ParserCache, ValidationCache


@strawberry.type
class Labelled:
    label: str


@strawberry.type
class Item:
    url: str | None
    format: str | None


@strawberry.type
class Manifestation:
    items: list[Item]


@strawberry.type
class Expression:
    language: str | None
    manifestations: list[Manifestation]


@strawberry.type
class Work:
    id: strawberry.ID
    iri: str
    label: str
    year: int | None
    creators: list[Labelled]
    advisors: list[Labelled]
    subjects: list[Labelled]
    expressions: list[Expression]


@strawberry.type
class Works:
    total_count: int
    nodes: list[Work]


@strawberry.type
class Query:
    @strawberry.field
    def works(self, info: strawberry.Info[Works], search: str | None = None, first: int = 20) -> Works:
        return info.context


SCHEMA = strawberry.Schema(Query, extensions=[ParserCache, ValidationCache])


def in_memory(answer: dict[str, Any]) -> Works:
    """An answer to the reference query, as the objects from which `SCHEMA` gives it again."""

    def expression(found: dict[str, Any]) -> Expression:
        held = [Manifestation(items=[Item(**item) for item in one["items"]]) for one in found["manifestations"]]
        return Expression(language=found["language"], manifestations=held)

    def work(found: dict[str, Any]) -> Work:
        named = {name: [Labelled(**one) for one in found[name]] for name in ("creators", "advisors", "subjects")}
        values: dict[str, Any] = found | named | {"expressions": [expression(one) for one in found["expressions"]]}
        return Work(**values)

    return Works(total_count=answer["works"]["totalCount"], nodes=[work(one) for one in answer["works"]["nodes"]])


async def _bare(_: Request) -> Response:
    return Response(b"<a> <b> <c> .\n", media_type="text/turtle")


app = Starlette(routes=[Route("/{path:path}", _bare)])
