"""The `filter` and `sort` arguments of a list of works, and the selection of the search index that they mean."""

from collections.abc import Sequence
from enum import Enum
from typing import Any

import strawberry
from strawberry import ID, field

from api.graphql.loader import Loader
from api.graphql.types import values
from api.graphql.types.fields import extending
from graphstore.search.facets import FACETS, NUMBERS, Acting, Code, Entity, Facet
from graphstore.search.works import Selection
from ontology.errors import QueryError

Filters = list[tuple[str, Sequence[str]]]

_DESCRIPTION = "A work must meet every field. Any one value of a list will do; an empty list is ignored."


def attribute(facet: Facet) -> str:
    """Its name in Python. A vocabulary's name may hold hyphens."""
    return facet.name.replace("-", "_")


def enum_of(facet: Facet) -> type[Enum] | None:
    return getattr(values, facet.kind.enum) if isinstance(facet.kind, Code) and facet.kind.enum else None


def _optional(description: str) -> Any:
    return field(default=None, description=description)


@strawberry.enum(description="The order of works. RELEVANCE without a search is NEWEST; works with no year come last.")
class WorkSort(Enum):
    RELEVANCE = "relevance"
    NEWEST = "newest"
    OLDEST = "oldest"
    TITLE = "title"
    ID = "id"


@strawberry.input(description="Whole numbers from `min` to `max`, both included. Either may be left out.")
class IntRange:
    min: int | None = _optional("The least.")
    max: int | None = _optional("The greatest.")


def _filter_field(facet: Facet) -> tuple[Any, Any]:
    item: Any = ID if isinstance(facet.kind, Entity) else enum_of(facet) or str
    return (IntRange if facet.name in NUMBERS else list[item]) | None, _optional(facet.description)


_NAMES = {attribute(facet).upper(): name for name, facet in FACETS.items()}
FacetName = Enum("FacetName", _NAMES)  # type: ignore[misc]
strawberry.enum(FacetName, description="A facet, as `WorkFilter` describes it.")


@strawberry.input(description=_DESCRIPTION)
@extending({attribute(facet): _filter_field(facet) for facet in FACETS.values()})
class WorkCriteria:
    concept: list[ID] | None = _optional("Concepts of any vocabulary, the catalogue's own too, by path or IRI.")


@strawberry.input(description=_DESCRIPTION)
class WorkFilter(WorkCriteria):
    also: list[WorkCriteria] | None = field(
        name="and", default=None, description="More criteria that must all be met, such as a second subject."
    )
    without: WorkCriteria | None = field(name="not", default=None, description="Values that it must have none of.")
    missing: list[FacetName] | None = _optional("Facets of which it must have no value.")


def _given(loader: Loader, criteria: WorkCriteria | None) -> dict[str, list[str]]:
    """By facet, its values as the index holds them. An id that names nothing is dropped."""
    given: dict[str, list[str]] = {}
    for name, facet in FACETS.items():
        if not (written := getattr(criteria, attribute(facet), None)):
            continue
        if isinstance(kind := facet.kind, Entity):
            found = [(at, loader.find(one, at)) for one in loader.bounded(written, name) for at in kind.folders]
            given[name] = [path.removeprefix(f"{folder}/") for folder, path in found if path]
        elif isinstance(kind, Code):
            given[name] = [one.value if kind.enum else kind.parse(one) for one in loader.bounded(written, name)]
        elif None not in (ends := (written.min, written.max)) and written.min > written.max:
            raise QueryError(f"the {name} range is empty: its min, {written.min}, is above its max, {written.max}")
        elif ends != (None, None):
            given[name] = ["..".join("" if end is None else str(end) for end in ends)]
    return given


def _filters(loader: Loader, criteria: WorkCriteria | None, acting: Acting) -> Filters:
    filters = acting.filters(_given(loader, criteria))
    if criteria and criteria.concept:
        paths = [loader.find(one) or "" for one in loader.bounded(criteria.concept, "concept")]
        views = {one.terms.prefix: f"{one.name}/" for one in loader.vocabularies(None)}
        held = [views[start] + path[len(start) :] for path in paths for start in views if path.startswith(start)]
        filters.append(("collection", held))
    return filters


def select(loader: Loader, filter: WorkFilter | None, scope: Filters, acting: Acting) -> Selection:
    """`acting` has the agent whose works these are, if any."""
    if not filter:
        return Selection(filters=scope, acting=acting)
    further = [pair for one in loader.bounded(filter.also or (), "and") for pair in _filters(loader, one, Acting())]
    return Selection(
        filters=[*scope, *_filters(loader, filter, acting), *further],
        excluded=_filters(loader, filter.without, acting := acting.of(_given(loader, filter))),
        missing=[one.value for one in loader.bounded(filter.missing or (), "missing")],
        acting=acting,
    )
