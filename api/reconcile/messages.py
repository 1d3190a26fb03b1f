"""What a client of the reconciliation service sends, read and checked."""

from typing import Annotated, Any, TypeVar

import msgspec
from msgspec import Meta, Struct

from ontology.errors import QueryError

T = TypeVar("T")
Short = Annotated[str, Meta(max_length=1000)]


class Reference(Struct):
    """An entity, type or property."""

    id: Short
    name: Short = ""
    settings: dict[str, Any] = {}


Scalar = Short | bool | int | float | Reference | None


class Condition(Struct):
    pid: Short
    v: Scalar | Annotated[list[Scalar], Meta(max_length=50)]


class Query(Struct):
    query: Short | int | float | None = None
    type: Short | list[Short] | None = None
    limit: Annotated[int, Meta(ge=1)] | None = None
    properties: Annotated[list[Condition], Meta(max_length=20)] = []


class Extension(Struct):
    ids: list[Short]
    properties: Annotated[list[Reference], Meta(max_length=30)]


def read(name: str, text: str | bytes, type: type[T]) -> T:
    try:
        return msgspec.json.decode(text, type=type, strict=False)
    except (msgspec.DecodeError, RecursionError) as error:
        raise QueryError(f"{name} cannot be read: {error}") from None
