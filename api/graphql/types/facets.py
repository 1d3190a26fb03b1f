"""Counts of the works of a list, by the values that a filter can name."""

from functools import cache, partial
from typing import Any

import strawberry
from strawberry import Private, field

from api.graphql.loader import Loader
from api.graphql.types.fields import described, extending
from api.graphql.types.filters import attribute, enum_of
from api.graphql.types.refs import NodeRef
from api.graphql.types.values import First, Lang, Offset, VocabularyName
from graphstore.search.breakdown import growing
from graphstore.search.counting import MOST_VALUES
from graphstore.search.facets import FACETS, Code, Entity, Facet, Number
from graphstore.search.works import Selection
from ontology.errors import LimitError, QueryError

_PAGE_BANDS = ((0, 49), (50, 99), (100, 149), (150, 199), (200, 299), (300, 499), (500, None))
_USUAL_SIZE = 10
_EVERY_YEAR = 20_000


@strawberry.type
class _Named:
    loader: Private[Loader]
    name: Private[str | None]  # None for an entity
    path: Private[str | None]  # of the entity

    @described("The entity, where the value is one.")
    def node(self) -> NodeRef | None:
        return self.loader.entity(self.path) if self.path else None


@strawberry.type(description="A value, and how many of the works have it.")
class FacetValue(_Named):
    value: str = field(description="What to give to the filter of the same name.")
    count: int = field(description="The exact number of works.")

    @described("Its name, for people.")
    def label(self, lang: Lang = None) -> str:
        return self.name or self.loader.label(self.value, lang)


@strawberry.type(description="The value of one facet in a row of a breakdown.")
class BreakdownKey(_Named):
    value: str | None = field(description="What to give to the facet's filter; null for the works that have none.")

    @described("Its name, for people; null for the works that have no value.")
    def label(self, lang: Lang = None) -> str | None:
        return self.loader.label(self.path, lang) if self.path else self.name


@strawberry.type(description="A value of each facet, and how many of the works have them.")
class BreakdownRow:
    keys: list[BreakdownKey] = field(description="One for each facet, in the order of `by`.")
    count: int = field(description="The exact number of works.")


@strawberry.type(description="A band of page counts, and how many of the works fall in it.")
class PageBand:
    min: int = field(description="The fewest pages.")
    max: int | None = field(description="The most pages; null for the last band.")
    count: int = field(description="The exact number of works.")


@strawberry.type(description="A year, and how many of the works are of it.")
class YearCount:
    year: int = field(description="The year.")
    count: int = field(description="The exact number of works.")


def timeline(loader: Loader, selection: Selection) -> list[YearCount]:
    counts = loader.snapshot.works.facets(selection, {"year": _EVERY_YEAR})["year"]
    return [YearCount(year=year, count=count) for year, count in sorted((int(year), n) for year, n in counts)]


def _named(loader: Loader, facet: Facet, value: str | None) -> dict[str, Any]:
    path = name = None
    if value is not None and isinstance(facet.kind, Entity):
        value = path = facet.kind.path(value, loader.graph.exists)
    elif value is not None:
        name = (isinstance(facet.kind, Code) and facet.kind.label(value)) or value
        value = enum(value).name if (enum := enum_of(facet)) else value
    return {"loader": loader, "name": name, "path": path, "value": value}


def key_of(loader: Loader, name: str, value: str | None) -> BreakdownKey:
    return BreakdownKey(**_named(loader, loader.snapshot.facets[name], value))


def breakdown(loader: Loader, selection: Selection, by: list[str], window: slice) -> list[BreakdownRow]:
    most = loader.settings.graphql_max_nodes
    for counts, outside in growing(partial(loader.snapshot.works.breakdown, selection), by):
        if window.stop is None and len(counts[window]) * (len(by) + 1) > most:
            raise LimitError(
                f"this breakdown has more rows than fit in the {most} objects that the setting graphql_max_nodes "
                "allows; page it with first and offset, or export it from /analyse"
            )
        if window.stop is not None and sum(count.works > outside for count in counts) >= window.stop:
            break
    key = cache(partial(key_of, loader))
    rows = [BreakdownRow(keys=list(map(key, by, values)), count=works) for values, works in counts[window]]
    loader.together(one.path for row in rows for one in row.keys if one.path)
    return rows


def _counts(root: Any, facet: Facet, first: int | None, offset: int) -> list[FacetValue]:
    loader: Loader = root.loader
    window = loader.window(loader.size(first, _USUAL_SIZE), offset)
    if window.stop > MOST_VALUES:
        raise QueryError(f"a facet gives only its {MOST_VALUES} commonest values")
    counts = loader.snapshot.works.facets(root.selection, {facet.name: window.stop})[facet.name]
    found = [FacetValue(**_named(loader, facet, value), count=count) for value, count in counts[window]]
    loader.together(one.value for one in found if not one.name)
    return found


def _counts_field(facet: Facet) -> tuple[Any, Any]:
    def resolve(root: Any, first: First = None, offset: Offset = 0) -> Any:
        return _counts(root, facet, first, offset)

    return list[FacetValue], field(resolver=resolve, description=facet.description)


@strawberry.type(description="Counts over all pages of a list of works. Each facet gives its ten commonest values.")
@extending({attribute(facet): _counts_field(facet) for name, facet in FACETS.items() if name not in ("work", "pages")})
class Facets:
    loader: Private[Loader]
    selection: Private[Selection]

    @described("By the concepts of one vocabulary, which may be the catalogue's own.")
    def concept(self, vocabulary: VocabularyName, first: First = None, offset: Offset = 0) -> list[FacetValue]:
        name = self.loader.vocabularies(vocabulary or "")[0].facet
        return _counts(self, self.loader.snapshot.facets[name], first, offset)

    @described("By page count, in bands. Empty bands are left out.")
    def pages(self) -> list[PageBand]:
        works = self.loader.snapshot.works
        asked = [Number.ends(values[0]) for name, values in self.selection.filters if name == "pages"]
        bands = []
        for low, high in _PAGE_BANDS:
            least = max([low, *(start for start, _ in asked if start is not None)])
            most = min((end for end in (high, *(end for _, end in asked)) if end is not None), default="")
            if count := works.count(self.selection.having("pages", [f"{least}..{most}"])):
                bands.append(PageBand(min=low, max=high, count=count))
        return bands
