"""A search for the command line."""

from dataclasses import dataclass

from graphstore.search.reading import Match
from graphstore.search.syntax import written
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from mappings.writers import facts


@dataclass(frozen=True)
class FoundWork:
    iri: str
    title: str
    authors: list[str]
    year: int | None
    matches: list[Match]


@dataclass(frozen=True)
class SearchResult:
    read_as: str
    synonyms: list[str]
    revision: int
    total: int
    hits: list[FoundWork]  # the best first
    may_also_want: list[FoundWork]  # no hits


def search(snapshot: Snapshot, text: str, by_words: bool, limit: int | None) -> SearchResult:
    works, selection = snapshot.works, Selection(text) if by_words else Selection(about=text)
    page = works.page(selection, limit=min(limit or works.searcher.num_docs, works.searcher.num_docs))
    ids = [hit.id for hit in page.hits]
    why = works.matches(selection, ids)

    def found(ids: list[str]) -> list[FoundWork]:
        return [
            FoundWork(
                f"{snapshot.base}works/{work.id}",
                work.label.value,
                facts.names(work.record, "author"),
                work.record.year,
                why.get(work.id, []),
            )
            for work in filter(None, map(snapshot.summary, ids))
        ]

    read_as, revision = written(works.tree(selection)), snapshot.manifest.revision
    return SearchResult(
        read_as, works.synonyms(selection), revision, page.total, found(ids), found(works.near(selection))
    )
