"""A list of works. Every such list can be searched, filtered, sorted and counted."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum
from functools import cache, cached_property
from html import escape
from typing import Annotated, Any

import strawberry
from strawberry import Private, argument, field

from api.graphql.loader import Loader
from api.graphql.types.facets import BreakdownRow, Facets, YearCount, breakdown, timeline
from api.graphql.types.fields import Entity, described, listed
from api.graphql.types.filters import FacetName, Filters, WorkFilter, WorkSort, select
from api.graphql.types.paging import PageInfo, page_info, seal, unseal
from api.graphql.types.refs import ReasonRef, WorkRef
from api.graphql.types.trends import Trends, trends
from api.graphql.types.values import After, Alphabet, First, Offset, alphabet_of
from graphstore.search.facets import Acting
from graphstore.search.highlights import highlights
from graphstore.search.reading import Match as Found
from graphstore.search.spelling import corrected
from graphstore.search.syntax import FIELDS, written
from graphstore.search.works import Hits, Selection

Search = Annotated[
    str | None,
    argument(description='By words alone. It takes OR, AND, NOT, -word, ( ), "phrases", prefixes*, title: and year:.'),
]
About = Annotated[
    str | None,
    argument(description="As `search`, by words and meaning together: the search of the site."),
]
Filter = Annotated[WorkFilter | None, argument(description="What the works must be.")]
Sort = Annotated[WorkSort, argument(description="Their order.")]
By = Annotated[list[FacetName], argument(description="The facets. A work counts under each value that it has.")]
AlsoBy = Annotated[
    str | None, argument(description="A vocabulary to count by after `by`, such as the catalogue's own.")
]


@strawberry.input(description="Text as for `search`, each to be found in one part of a work. All must match.")
class FieldSearch:
    title: str | None = field(default=None, description="In its titles.")
    author: str | None = field(default=None, description="In the name of one of its authors, in any spelling.")
    advisor: str | None = field(default=None, description="In the name of one advisor or co-advisor, in any spelling.")
    abstract: str | None = field(default=None, description="In its abstracts.")
    keyword: str | None = field(default=None, description="In its keywords, classes and places.")
    institution: str | None = field(default=None, description="In the name of a body that has a part in it.")


SearchIn = Annotated[FieldSearch | None, argument(description="A search by field.")]


@strawberry.type(description="A matching stretch of a text, in Unicode code points.")
class Span:
    start: int = field(description="The offset of its first character.")
    end: int = field(description="The offset after its last character.")


@strawberry.type(description="Where a search matched a work.")
class Highlight:
    loader: Private[Loader]
    matches: Private[list[tuple[int, int]]]
    text: str = field(description="The text as it was written. Of an abstract or note, the stretch around a match.")
    lang: str | None = field(description="The language of the text.")
    where: str = field(name="field", description="`title`, `keywords`, `names`, or `text` for abstracts and notes.")
    spans: list[Span] = listed(lambda root: [Span(start=a, end=b) for a, b in root.matches], "The matches in `text`.")

    @described("The text, escaped for HTML, with each match inside `<mark>`.")
    def html(self) -> str:
        parts, at = [], 0
        for start, end in self.matches:
            parts.append(f"{escape(self.text[at:start])}<mark>{escape(self.text[start:end])}</mark>")
            at = end
        return "".join(parts) + escape(self.text[at:])


def _highlights(edge: "WorkEdge") -> list[Highlight]:
    terms = edge.loader.snapshot.works.terms(edge.selection)
    found = highlights(edge.loader.summary(edge.node.path), terms) if terms else []
    return [
        Highlight(loader=edge.loader, matches=one.spans, text=one.text, lang=one.lang or None, where=one.field)
        for one in found
    ]


@strawberry.enum(description="What a work matches by. A SYNONYM is a translation, spelling or abbreviation.")
class Ground(Enum):
    IDENTIFIER = "identifier"
    CITATION = "citation"
    TITLE = "title"
    NAME = "name"
    WORDS = "words"
    SYNONYM = "synonym"
    MEANING = "meaning"


@strawberry.type(description="Why a work is a hit.")
class Match:
    ground: Ground = field(description="What it matches by.")
    text: str = field(description="The part of the search that it answers, or the synonym that it has.")


def _matches(edge: "WorkEdge") -> list[Match]:
    return [Match(ground=Ground(one.ground), text=one.text) for one in edge.why()[edge.node.path[6:]]]


@strawberry.type(description="A work in a list, with why it is there.")
class WorkEdge:
    loader: Private[Loader]
    selection: Private[Selection]
    collections: Private[Sequence[str]]
    why: Private[Callable[[], dict[str, list[Found]]]]
    node: WorkRef = field(description="The work.")
    cursor: str = field(description="Give it as `after` for the works that follow.")
    score: float | None = field(description="How well it matches, where a search is sorted by relevance.")
    highlights: list[Highlight] = listed(_highlights, "Where the search matched: one text for each field.")
    matches: list[Match] = listed(_matches, "Why it is a hit: one reason for each part of the search that it answers.")
    reasons: list[ReasonRef] = listed(
        lambda edge: [reason for path in edge.collections for reason in edge.node.why(path)],
        "Why it is in the collection whose members these are, or in those that the filter names.",
    )


@strawberry.type(description="One page of a list of works.")
class WorkConnection:
    loader: Private[Loader]
    selection: Private[Selection]
    sort: Private[WorkSort]
    size: Private[int]
    after: Private[str]
    language: Private[str]

    @cached_property
    def _page(self) -> Hits:
        return self.loader.snapshot.works.page(self.selection, self.sort.value, self.size, self.after, 0, self.language)

    @described("The number of works on all pages.")
    def total_count(self) -> int:
        return self._page.total

    @described("The works of this page.")
    def nodes(self) -> list[WorkRef]:
        return self.loader.entities([f"works/{hit.id}" for hit in self._page.hits])

    @described("The works of this page, with their cursors, highlights and reasons.")
    def edges(self) -> list[WorkEdge]:
        loader, hits = self.loader, self._page.hits
        named = [ids for facet, ids in self.selection.filters if facet in ("collection", "member_of")]
        within = list(dict.fromkeys(id for ids in named for id in ids))
        why = cache(lambda: loader.snapshot.works.matches(self.selection, [hit.id for hit in hits]))
        return [
            WorkEdge(
                loader=loader,
                selection=self.selection,
                collections=within,
                why=why,
                node=work,
                cursor=seal("works", hit.cursor),
                score=hit.score,
            )
            for hit, work in zip(hits, loader.entities([f"works/{hit.id}" for hit in hits]), strict=True)
        ]

    @described("The search as it was read, with every operator and bracket spelt out; null without one.")
    def read_as(self) -> str | None:
        return written(self.loader.snapshot.works.tree(self.selection)) or None

    synonyms: list[str] = listed(
        lambda root: root.loader.snapshot.works.synonyms(root.selection), "What else `about` searched for, and found."
    )
    may_also_want: list[WorkRef] = listed(
        lambda root: root.loader.entities([f"works/{id}" for id in root.loader.snapshot.works.near(root.selection)]),
        "Up to five works that come near to `about`, and pass the filter. They are no hits, and are in no count.",
    )

    @described("`search`, or else `about`, with the words that no work has respelt; null if there are none.")
    def did_you_mean(self) -> str | None:
        snapshot = self.loader.snapshot
        return corrected(snapshot.works, snapshot.summary, self.selection.text or self.selection.about) or None

    @described("How many works a range of years left out only because they have no year.")
    def undated_left_out(self) -> int:
        undated = self.selection.undated()
        return self.loader.snapshot.works.count(undated) if undated else 0

    @described("Where this page lies.")
    def page_info(self) -> PageInfo:
        return page_info([seal("works", hit.cursor) for hit in self._page.hits], self._page.more, self.after)

    @described("Counts over all pages, by each thing that a filter can name.")
    def facets(self) -> Facets:
        return Facets(loader=self.loader, selection=self.selection)

    @described("The works of all pages counted by one facet or two, largest count first. By default it has every row.")
    def breakdown(
        self, by: By, vocabulary: AlsoBy = None, first: First = None, offset: Offset = 0
    ) -> list[BreakdownRow]:
        names = [one.value for one in by]
        names += [self.loader.vocabularies(vocabulary)[0].facet] if vocabulary is not None else []
        window = self.loader.window(first, offset)
        return breakdown(self.loader, self.selection, names, slice(offset, None if first is None else window.stop))

    @described("What is rising, falling and new among the works of all pages.")
    def trends(
        self,
        by: Annotated[FacetName | None, argument(description="The facet; by default THEME.")] = None,
        vocabulary: Annotated[str | None, argument(description="A vocabulary, in place of `by`.")] = None,
        since: Annotated[
            int | None, argument(description="The later period's first year; by default it is the last `trend_years`.")
        ] = None,
    ) -> Trends:
        name = self.loader.vocabularies(vocabulary)[0].facet if vocabulary else by.value if by else "theme"
        return trends(self.loader, self.selection, name, since)

    timeline: list[YearCount] = listed(
        lambda root: timeline(root.loader, root.selection), "The works of all pages by year, earliest first."
    )


def work_list(
    description: str,
    scope: Callable[[Any], Filters],
    acting: Callable[[Any], Acting] = lambda _: Acting(),
) -> Any:
    """A field that lists the works within an entity's `scope`. A filter's `role` is then that of those `acting`."""

    def resolve(
        root: Entity,
        search: Search = None,
        filter: Filter = None,
        sort: Sort = WorkSort.RELEVANCE,
        first: First = None,
        after: After = None,
        about: About = None,
        search_in: SearchIn = None,
        alphabet: Alphabet = None,
    ) -> Any:
        loader = root.loader
        selection = select(loader, filter, scope(root), acting(root))
        fields = {name: text for name in FIELDS if (text := getattr(search_in, name, None))}
        return WorkConnection(
            loader=loader,
            selection=replace(selection, text=search or "", about=about or "", fields=fields),
            sort=sort,
            size=loader.size(first, loader.settings.page_size),
            after=unseal("works", after),
            language=alphabet_of(alphabet),
        )

    return field(resolver=resolve, description=description)


def by_facet(facet: str) -> Callable[[Entity], Filters]:
    """The scope of the works that the index files under an entity."""
    return lambda root: [(facet, [root.path.partition("/")[2]])]


def by_property(property: str) -> Callable[[Entity], Filters]:
    """The scope of the works that point at an entity through a property that the index does not hold."""
    return lambda root: [("id", [path[6:] for path in root.loader.subjects(root.path, property)])]
