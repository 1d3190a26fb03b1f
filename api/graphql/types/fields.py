"""Fields declared by the property that they read. The annotation in the class gives each its GraphQL type."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import strawberry
from strawberry import Private

from api.graphql.loader import Loader
from api.graphql.types.paging import page_of
from api.graphql.types.values import After, First, Lang, Offset, Text
from graphstore.snapshot.graph import preferred
from mappings.model import record
from mappings.model.properties import BY_LEVEL, Property
from ontology.relationships import Relationship

C = TypeVar("C", bound=type)
F = TypeVar("F", bound=Callable[..., Any])


@strawberry.type
class Entity:
    """What every resolver here starts from."""

    path: Private[str]
    loader: Private[Loader]


#: A property, or a function that gives paths.
Way = str | Callable[[Any], Sequence[str]]


def _field(resolver: Callable[..., Any], description: str, source: object = None) -> Any:
    suffix = f" (`{source}`)" if isinstance(source, str) else ""
    return strawberry.field(resolver=resolver, description=description + suffix)


def described(description: str) -> Callable[[F], F]:
    """`strawberry.field` as a decorator that keeps a method's type."""
    decorator: Callable[[F], F] = strawberry.field(description=description)
    return decorator


def _paths(root: Entity, way: Way) -> Sequence[str]:
    return root.loader.paths(root.path, way) if isinstance(way, str) else way(root)


def inverse(*properties: str) -> Callable[[Entity], Sequence[str]]:
    """The way to whatever points at an entity through any of the properties."""
    return lambda root: sorted({path for name in properties for path in root.loader.subjects(root.path, name)})


def owner(kind: str) -> Callable[[Entity], Sequence[str]]:
    """The way from a part to its work or person."""
    return lambda root: [root.loader.owner(root.path, kind)]


def computed(read: Callable[[Any], Any], description: str) -> Any:
    def resolve(root: Entity) -> Any:
        return read(root)

    return _field(resolve, description)


def value(property: str, description: str, convert: Callable[[str], Any] = str) -> Any:
    def resolve(root: Entity) -> Any:
        found = root.loader.objects(root.path, property)
        return convert(found[0].value) if found else None

    return _field(resolve, description, property)


def flag(property: str, description: str) -> Any:
    return value(property, description, lambda text: text == "true")


def listed(read: Callable[[Any], Sequence[Any]], description: str, source: str | None = None) -> Any:
    def resolve(root: Entity, first: First = None, offset: Offset = 0) -> Any:
        return read(root)[root.loader.window(first, offset)]

    return _field(resolve, description, source)


def values(property: str, description: str) -> Any:
    return listed(lambda root: [one.value for one in root.loader.objects(root.path, property)], description, property)


#: A property, or a function that gives texts with the usual one first.
Texts = str | Callable[[Any], Sequence[record.Text]]


def texts_of(root: Entity, source: Texts) -> Sequence[record.Text]:
    if isinstance(source, str):
        return [record.Text(one.value, one.lang) for one in root.loader.objects(root.path, source)]
    return source(root)


def text(source: Texts, description: str) -> Any:
    def resolve(root: Entity, lang: Lang = None) -> Any:
        found = texts_of(root, source)
        return (preferred(found, root.loader.bounded(lang or (), "lang")) or found[0]).value if found else None

    return _field(resolve, description, source)


def texts(source: Texts, description: str) -> Any:
    """All the texts; a preference brings those in its languages to the front."""

    def resolve(root: Entity, lang: Lang = None, first: First = None, offset: Offset = 0) -> Any:
        wanted = root.loader.bounded(lang or (), "lang")
        found = sorted(
            texts_of(root, source),
            key=lambda one: next((n for n, tag in enumerate(wanted) if preferred([one], [tag])), len(wanted)),
        )
        return [Text(value=one.value, lang=one.lang or None) for one in found[root.loader.window(first, offset)]]

    return _field(resolve, description, source)


def _plain(property: Property) -> tuple[Any, Any]:
    """A field's annotation and resolver."""
    term, description = property.declared.term, property.declared.description
    match property.shape:
        case "string":
            return str | None, value(term, description)
        case "integer":
            return (float if property.declared.large else int) | None, value(term, description, int)
        case "strings":
            return list[str], values(term, description)
        case "texts":
            return list[Text], texts(term, description)


def extending(fields: dict[str, tuple[Any, Any]]) -> Callable[[C], C]:
    """Gives a class more fields, each an annotation and a Strawberry field."""

    def extend(target: C) -> C:
        for name, (annotation, field) in fields.items():
            target.__annotations__[name] = annotation
            setattr(target, name, field)
        return target

    return extend


def with_plain(level: record.Level) -> Callable[[C], C]:
    """A field for each plain property of a level."""
    return extending({one.declared.name or one.field: _plain(one) for one in BY_LEVEL[level]})


def with_related(relationships: Iterable[Relationship], lists: Any) -> Callable[[C], C]:
    """A field of the type `lists` for each direction of each relationship."""
    fields = {}
    for one in relationships:
        fields[one.forward] = lists, links(one.term, one.leads_to)
        fields[one.backward] = lists, links(inverse(one.term), one.leads_back_to)
    return extending(fields)


def link(way: Way, description: str) -> Any:
    def resolve(root: Entity) -> Any:
        found = _paths(root, way)
        return root.loader.entity(found[0]) if found else None

    return _field(resolve, description, way)


def links(way: Way, description: str) -> Any:
    """A list that one record keeps short."""

    def resolve(root: Entity, first: First = None, offset: Offset = 0) -> Any:
        return root.loader.entities(_paths(root, way)[root.loader.window(first, offset)])

    return _field(resolve, description, way)


def paged(way: Way, description: str, *, by_label: bool = False) -> Any:
    """A list that grows with the catalogue."""

    def resolve(root: Entity, first: First = None, after: After = None) -> Any:
        return page_of(root.loader, _paths(root, way), first, after, by_label=by_label)

    return _field(resolve, description, way)
