"""The roots of the schema."""

from typing import Annotated, Any

import strawberry
from strawberry import Private, argument, field

from api.graphql.loader import Loader
from api.graphql.types.agents import CorporateBody, Person
from api.graphql.types.collections import Collection, CollectionSort, Order, View, Words, list_collections
from api.graphql.types.concepts import Concept, Place, ResearchField, Subject, Theme, Topic
from api.graphql.types.fields import described, listed
from api.graphql.types.levels import Expression, Item, Manifestation
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection, connection, unseal
from api.graphql.types.provenance import SourceRecord
from api.graphql.types.results import WorkConnection, work_list
from api.graphql.types.values import After, Alphabet, First, Offset, Prefixes, Reference, VocabularyName, alphabet_of
from api.graphql.types.works import Work
from graphstore.search.counting import MOST_VALUES


def _one(kind: str, what: str) -> Any:
    def resolve(root: Any, id: Reference) -> Any:
        path = root.loader.find(id, kind)
        return root.loader.entity(path) if path else None

    return field(resolver=resolve, description=f"One {what}; null if there is none, or it was deleted.")


def _listing(
    loader: Loader, kind: str, search: str, first: int | None, after: str | None, language: str = ""
) -> Connection[Any]:
    last = unseal(kind, after)
    page = loader.snapshot.names.page(kind, search, loader.size(first, loader.settings.page_size), last, language)
    return connection(loader, kind, page.entries, page.total, page.more, last)


def _by_name(kind: str) -> Any:
    def resolve(
        root: Any, search: Prefixes = None, first: First = None, after: After = None, alphabet: Alphabet = None
    ) -> Any:
        return _listing(root.loader, kind, search or "", first, after, alphabet_of(alphabet))

    return field(resolver=resolve, description=f"All {kind}, by name.")


def _by_id(kind: str) -> Any:
    def resolve(root: Any, first: First = None, after: After = None) -> Any:
        return _listing(root.loader, kind, "", first, after)

    return field(resolver=resolve, description=f"All {kind}, by id.")


def _suggested(kind: str) -> Any:
    def resolve(root: Any, first: First = None) -> Any:
        return root.loader.entities(root.loader.snapshot.names.suggest(kind, root.prefix, root.loader.size(first, 10)))

    return field(resolver=resolve, description=f"The {kind} that match, most used first; ten unless `first` says.")


@strawberry.type(description="Entities whose names could be what someone has begun to type.")
class Suggestions:
    loader: Private[Loader]
    prefix: Private[str]
    subjects: list[Subject] = _suggested("subjects")
    themes: list[Theme] = _suggested("themes")
    persons: list[Person] = _suggested("persons")
    bodies: list[CorporateBody] = _suggested("bodies")
    places: list[Place] = _suggested("places")


@strawberry.type(description="The snapshot that answers this request.")
class Catalogue:
    name: str = field(description="The name of the catalogue.")
    base: str = field(description="What all its IRIs begin with.")
    revision: int = field(description="A number that grows with each write.")
    published: str = field(description="When the snapshot was made, in ISO 8601.")


@strawberry.type(description="A catalogue of theses as an FRBR graph. It can only be read.")
class Query:
    loader: Private[Loader]

    node: Node | None = _one("", "entity of any type")
    work: Work | None = _one("works", "work")
    works: WorkConnection = work_list("All works, to search, filter and count.", lambda _: [])
    expression: Expression | None = _one("expressions", "expression")
    expressions: Connection[Expression] = _by_id("expressions")
    manifestation: Manifestation | None = _one("manifestations", "manifestation")
    manifestations: Connection[Manifestation] = _by_id("manifestations")
    item: Item | None = _one("items", "item")
    items: Connection[Item] = _by_id("items")
    person: Person | None = _one("persons", "person")
    persons: Connection[Person] = _by_name("persons")
    corporate_body: CorporateBody | None = _one("bodies", "corporate body")
    corporate_bodies: Connection[CorporateBody] = _by_name("bodies")
    subject: Subject | None = _one("subjects", "subject")
    subjects: Connection[Subject] = _by_name("subjects")
    place: Place | None = _one("places", "place")
    places: Connection[Place] = _by_name("places")
    topic: Topic | None = _one("topics", "topic")
    topics: Connection[Topic] = _by_name("topics")
    theme: Theme | None = _one("themes", "theme")
    themes: Connection[Theme] = _by_name("themes")
    research_field: ResearchField | None = _one("fields", "area or field of knowledge, such as `5.05`")
    research_areas: list[ResearchField] = listed(lambda root: root.concepts("fields"), "The six areas of knowledge.")
    record: SourceRecord | None = _one("records", "source record")
    collection: Collection | None = _one("collections", "collection, such as `places` for the root of that view")

    @described("The top concepts of the vocabularies. `narrower` leads to the rest.")
    def concepts(self, vocabulary: VocabularyName = None, first: First = None, offset: Offset = 0) -> list[Concept]:
        named = self.loader.vocabularies(vocabulary)
        tops = [one.path(code) for one in named for code, concept in one.concepts.items() if not concept.broader]
        for one in (one for one in named if not one.concepts):
            listed = self.loader.snapshot.collections.page(parent=f"{one.name}/", sort="label", limit=MOST_VALUES)
            tops += [one.path(top.path.partition("/")[2]) for top, _ in listed.entries]
        return self.loader.entities(list(filter(self.loader.graph.exists, tops))[self.loader.window(first, offset)])

    @described("Collections at any depth.")
    def collections(
        self,
        view: Annotated[str | None, argument(description="Only those of the view with this name.")] = None,
        search: Words = None,
        sort: Order = CollectionSort.SIZE,
        first: First = None,
        after: After = None,
    ) -> Connection[Collection]:
        return list_collections(self.loader, search, sort, first, after, view=view)

    views: list[View] = listed(
        lambda root: [View(loader=root.loader, view=view) for _, view in sorted(root.loader.snapshot.views.items())],
        "The views, each with its tree of collections.",
    )

    @described("Completions for a form's fields.")
    def suggestions(
        self, prefix: Annotated[str, argument(description="What was typed. Each word must start a word of a name.")]
    ) -> Suggestions:
        return Suggestions(loader=self.loader, prefix=prefix)

    @described("The snapshot that answers this request.")
    def catalogue(self) -> Catalogue:
        manifest = self.loader.snapshot.manifest
        return Catalogue(name=manifest.name, base=manifest.base, revision=manifest.revision, published=manifest.time)
