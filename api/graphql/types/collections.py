"""Collections, the views that make them, and why a work is in one."""

from enum import Enum
from typing import Annotated, Any

import strawberry
from strawberry import ID, Private, argument, field

from api.graphql.loader import Loader
from api.graphql.types.facets import YearCount, timeline
from api.graphql.types.fields import (
    Entity,
    computed,
    described,
    inverse,
    link,
    links,
    listed,
    paged,
    text,
    texts,
    value,
)
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection, connection, unseal
from api.graphql.types.results import WorkConnection, by_facet, work_list
from api.graphql.types.values import After, First, Offset, Text
from graphstore.search.works import Selection
from graphstore.views import definition


@strawberry.enum(description="The order of collections: largest first, or by name.")
class CollectionSort(Enum):
    SIZE = "size"
    LABEL = "label"


Words = Annotated[str | None, argument(description="Each word must start a word of the collection's label.")]
Order = Annotated[CollectionSort, argument(description="Their order.")]


def about() -> Any:
    return paged(inverse("tsr:about"), "The collections that are about it.")


def list_collections(
    loader: Loader, search: str | None, sort: CollectionSort, first: int | None, after: str | None, **where: Any
) -> Connection[Any]:
    order = f"collections-{sort.value}"
    size, last = loader.size(first, loader.settings.page_size), unseal(order, after)
    page = loader.snapshot.collections.page(text=search or "", sort=sort.value, limit=size, after=last, **where)
    entries = [(f"collections/{one.path}", position) for one, position in page.entries]
    return connection(loader, order, entries, page.total, page.more, last)


@strawberry.type(description="One ground on which a work is in a collection.")
class Reason(Entity):
    where: str = field(name="field", description="The field of the record that decided, such as `title`.")
    words: str = field(description="The words in that field.")
    rule: str = field(description="The rule that read them.")
    inferred: bool = field(description="Whether it was drawn from the text, and no cataloguer or curator stated it.")
    collection: "Collection" = link(
        lambda root: [root.path], "The collection that holds the work itself: the one asked about, or one beneath it."
    )


def reasons(loader: Loader, work: str, collection: str) -> list[Reason]:
    """`collection` is relative to `collections/`."""
    return [
        Reason(
            path=f"collections/{one.collection}",
            loader=loader,
            where=one.field,
            words=one.words,
            rule=one.rule,
            inferred=one.inferred,
        )
        for one in loader.snapshot.collections.why(loader.summary(work), collection)
    ]


@strawberry.type(description="A SPARQL CONSTRUCT query that makes a tree of collections.")
class View:
    loader: Private[Loader]
    view: Private[definition.View]
    name: str = computed(lambda root: root.view.name, "Its name, which begins the ids of its collections.")
    title: str = computed(lambda root: root.view.title, "Its title.")
    description: str | None = computed(lambda root: root.view.description or None, "What it gathers.")
    builtin: bool = computed(lambda root: root.view.builtin, "Whether it comes with Tessera.")
    query: str = computed(lambda root: root.view.text, "Its text.")
    reads: list[str] = listed(lambda root: root.view.reads, "The names of the views that it builds on.")

    @described("Why it holds no works; null if it holds some.")
    def why_empty(self) -> str | None:
        return self.loader.snapshot.why_empty(self.view.name) or None

    @described("Its top collection.")
    def root(self) -> "Collection | None":
        path = f"collections/{self.view.name}/"
        return self.loader.entity(path) if self.loader.graph.exists(path) else None


def _own(root: Entity) -> str:
    return root.path.removeprefix("collections/")


def _view(root: Entity) -> View:
    return View(loader=root.loader, view=root.loader.snapshot.views[_own(root).partition("/")[0]])


def _set_spec(root: Entity) -> str | None:
    found = root.loader.snapshot.collections.get(_own(root))
    return found.spec if found else None


def _existing(root: Entity, property: str) -> list[str]:
    # A user's view may point at anything.
    return [path for path in root.loader.paths(root.path, property) if root.loader.graph.exists(path)]


@strawberry.type(description="Works that a view has gathered.")
class Collection(Node):
    size: int = value("tsr:size", "The number of distinct works in it and beneath it.", int)
    description: str | None = text("dcterms:description", "What it gathers.")
    alternative_labels: list[Text] = texts("skos:altLabel", "Its other names.")
    view: View = computed(_view, "The view that makes it. (`tsr:view`)")
    set_spec: str | None = computed(_set_spec, "Its name as an OAI-PMH set.")
    about: list[Node] = links(lambda root: _existing(root, "tsr:about"), "What it is about. (`tsr:about`)")
    subdivision: str | None = value("tsr:subdivision", "What it divides its parent by, such as `department`.")
    parent: "Collection | None" = link("tsr:parent", "The collection above it; null for a view's root.")
    ancestors: list["Collection"] = links(
        lambda root: [f"collections/{one.path}" for one in root.loader.snapshot.collections.ancestors(_own(root))],
        "The collections above it, from the view's root down.",
    )
    members: WorkConnection = work_list("The works in it and beneath it.", by_facet("collection"))
    direct_members: WorkConnection = work_list("The works that it holds itself. (`tsr:member`)", by_facet("member_of"))
    members_from: list["Collection"] = links(
        lambda root: [path for path in _existing(root, "tsr:membersFrom") if path.startswith("collections/")],
        "The collections whose works it takes over. (`tsr:membersFrom`)",
    )
    feeds: Connection["Collection"] = paged(inverse("tsr:membersFrom"), "The collections that take over its works.")
    timeline: list[YearCount] = listed(
        lambda root: timeline(root.loader, Selection(filters=[("collection", [_own(root)])])),
        "Its members by year, earliest first.",
    )
    first_year: int | None = value("tsr:firstYear", "The year of its earliest work, if its view keeps tallies.", int)
    last_year: int | None = value("tsr:lastYear", "The year of its latest work, likewise.", int)
    recent_size: int | None = value("tsr:recentSize", "Its works of the last `trend_years` years, likewise.", int)
    earlier_size: int | None = value("tsr:earlierSize", "Its works from before those years, likewise.", int)
    department_count: int | None = value("tsr:departmentCount", "How many departments its works come from.", int)
    growth: float | None = value("tsr:growth", "A rising theme's recent share of works over its earlier one.", float)
    format_risk: str | None = value("tsr:formatRisk", "Why the format that it gathers may become unreadable.")

    @described("The collections just beneath it. Sorted by size, a root's first 100 are its `tsr:largest`.")
    def children(
        self,
        search: Words = None,
        subdivision: Annotated[
            str | None, argument(description='Only those that divide it in this way; "" for those that do not.')
        ] = None,
        sort: Order = CollectionSort.SIZE,
        first: First = None,
        after: After = None,
    ) -> Connection["Collection"]:
        return list_collections(self.loader, search, sort, first, after, parent=_own(self), subdivision=subdivision)

    @described("Why a work is in it or beneath it. Empty if it is not.")
    def reasons(
        self,
        work: Annotated[ID, argument(description="The work's id, path or IRI.")],
        first: First = None,
        offset: Offset = 0,
    ) -> list[Reason]:
        path = self.loader.find(work, "works")
        return reasons(self.loader, path, _own(self))[self.loader.window(first, offset)] if path else []
