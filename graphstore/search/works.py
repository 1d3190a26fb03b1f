"""Searching, filtering, sorting and counting the works of one snapshot."""

import re
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Literal, NamedTuple, Protocol

from tantivy import Occur, Order, Query, Searcher

from graphstore.decompose.model import Summary
from graphstore.search.analysis import stem_language, stems
from graphstore.search.breakdown import Among, Count, breakdown
from graphstore.search.counting import MOST_VALUES, FacetIndex, between
from graphstore.search.documents import SCHEMA, SEARCH_FIELDS, main_language
from graphstore.search.facets import FACETS, Acting, Facet
from graphstore.search.names import Names
from graphstore.search.storage import later
from graphstore.search.terms import parse, to_loose_query, to_query
from mappings.model.record import Text
from ontology.errors import QueryError
from ontology.text import key, words

Sort = Literal["relevance", "newest", "oldest", "title", "id"]
Range = tuple[int | None, int | None]

_ORDERS = {"newest": "newest_order", "oldest": "oldest_order", "title": "title_order", "id": "id"}
# How far a work may have moved down the ranking, between two snapshots, and still mark where a page ended.
_DRIFT = 500
_RANK = re.compile(r"rank:([1-9][0-9]{0,11}):(\w+)")
# Entries fetched beyond a limit, which nearly always shows where a run of equals ends.
_SPARE = 40
_LONGEST_ABOUT = 1000  # characters


@dataclass(frozen=True)
class Selection:
    """Works that match the text, every range, and every (facet, values) pair; any one of a pair's values will do."""

    text: str = ""
    filters: Sequence[tuple[str, Sequence[str]]] = ()
    ranges: Mapping[str, Range] = field(default_factory=dict)  # by facet; both ends count
    about: str = ""  # what they must be about, by words or by meaning; it then gives the order of relevance
    fields: Mapping[str, str] = field(default_factory=dict)  # for some of SEARCH_FIELDS, text that must match there
    excluded: Sequence[tuple[str, Sequence[str]]] = ()  # as `filters`, for values that they must not have
    missing: Sequence[str] = ()  # the facets of which they must have no value
    acting: Acting = field(default_factory=Acting)  # how roles and agents are counted

    @property
    def worded(self) -> bool:
        """Whether it asks for any words, which then give the order of relevance."""
        return any(text.strip() for text in (self.text, *self.fields.values()))

    def having(self, name: str, values: Sequence[str]) -> "Selection":
        """Those of its works that have any of the values."""
        return replace(self, filters=[*self.filters, (name, values)])

    def lacking(self, name: str) -> "Selection":
        """Those of its works that have no value of a facet."""
        return replace(self, missing=[*self.missing, name])

    def undated(self) -> "Selection | None":
        """The works that only its range of years leaves out, for want of a year. None if it has no such range."""
        filters = [pair for pair in self.filters if pair[0] != "year"]
        if self.ranges.get("year", (None, None)) == (None, None) and len(filters) == len(self.filters):
            return None
        return replace(self, filters=filters, ranges={**self.ranges, "year": (None, None)}).lacking("year")


class Hit(NamedTuple):
    id: str
    cursor: str
    score: float | None = None


class Hits(NamedTuple):
    total: int
    hits: list[Hit]
    more: bool


class Ranker(Protocol):
    def warm_up(self) -> None: ...

    def about(self, text: str) -> dict[str, float]: ...

    def related(self, id: str, by_words: dict[str, float], limit: int) -> list[str]: ...


class Works:
    def __init__(
        self, searcher: Searcher, languages: Sequence[str], ranker: Callable[["Works"], Ranker], names: Names
    ) -> None:
        self.names = names
        #: The facets that it knows. A snapshot adds those of its own vocabularies.
        self.declared: dict[str, Facet] = FACETS
        # A page asks for one selection once for each facet.
        self._agents = lru_cache(16)(lambda text: names.agents(parse(text)))
        self.searcher, self._languages, self._open_ranker = searcher, languages, ranker

    @property
    def _index(self) -> FacetIndex:
        return FacetIndex(self.searcher, self.declared)

    @cached_property
    def _ranker(self) -> Ranker:
        return self._open_ranker(weakref.proxy(self))

    def warm_up(self) -> None:
        """Load the model, so that the first search by meaning need not wait for it."""
        self._ranker.warm_up()

    def _about(self, selection: Selection) -> dict[str, float]:
        return self._ranker.about(" ".join(selection.about.split())[:_LONGEST_ABOUT])

    def _query(self, selection: Selection) -> Query:
        filters = [self._index.having(name, values) for name, values in selection.filters]
        filters += [between(name, *ends) for name, ends in selection.ranges.items() if ends != (None, None)]
        unwanted = [self._index.having(name, values) for name, values in selection.excluded]
        unwanted += [self._index.having_some(name, selection.acting) for name in selection.missing]
        filters += [Query.all_query().and_must_not_match(query) for query in unwanted]
        if selection.about.strip():
            filters.append(Query.term_set_query(SCHEMA, "id", list(self._about(selection))))
        clauses = [Query.const_score_query(query, 0.0) for query in filters]
        if selection.text.strip():
            clauses.append(to_query(parse(selection.text), self._languages))
        clauses += [self._in_field(name, text) for name, text in selection.fields.items() if text.strip()]
        return Query.boolean_query([(Occur.Must, clause) for clause in clauses]) if clauses else Query.all_query()

    def _in_field(self, name: str, text: str) -> Query:
        if SEARCH_FIELDS[name] == "names":
            return self._index.having(name, self._agents(text))
        return to_query(parse(text), self._languages, SEARCH_FIELDS[name])

    def count(self, selection: Selection) -> int:
        return self._index.count(self._query(selection))

    def page(
        self, selection: Selection, sort: Sort = "relevance", limit: int = 20, after: str = "", offset: int = 0
    ) -> Hits:
        """One page. A cursor names a work and not a row number, so it keeps its meaning in later snapshots.

        With no text, relevance means newest first.
        """
        offset = min(offset, self.searcher.num_docs)
        if sort == "relevance" and selection.about.strip():
            ranking = self._by_meaning(selection)
            return self._ranked(lambda _: (len(ranking), ranking), limit, after, offset)
        query = self._query(selection)
        if sort == "relevance" and selection.worded:
            return self._ranked(partial(self._scored, query), limit, after, offset)
        order = _ORDERS["newest" if sort == "relevance" else sort]
        total = None
        if after:
            name, _, value = after.partition(":")
            if name != order:
                raise QueryError("this cursor belongs to another sort order")
            total = self.count(selection)
            query = query.and_must_match(later(SCHEMA, order, value))
        found = self.searcher.search(query, limit + 1, total is None, order, offset, Order.Asc)
        hits = [Hit(value.rpartition("\x01")[2], f"{order}:{value}") for value, _ in found.hits[:limit]]
        return Hits(found.count if total is None else total, hits, len(found.hits) > limit)  # type: ignore[attr-defined]

    def _scored(self, query: Query, limit: int) -> tuple[int, list[tuple[str, float]]]:
        """The number of matches, and the best `limit`. Equal scores go by id, whatever the order of the segments."""
        limit = max(min(limit, self.searcher.num_docs), 1)
        found = self.searcher.search(query, limit + _SPARE)
        total, hits = found.count, found.hits  # type: ignore[attr-defined]
        while len(hits) < total and hits[-1][0] == hits[limit - 1][0]:
            hits = self.searcher.search(query, min(8 * len(hits), total)).hits
        numbers = self.searcher.fast_field_values("number", [address for _, address in hits])
        best = sorted(zip([-score for score, _ in hits], numbers, strict=True))[:limit]
        return total, [(f"{number:016x}", -score) for score, number in best]

    def _by_meaning(self, selection: Selection) -> list[tuple[str, float]]:
        scores = self._about(selection)
        if not scores or selection == Selection(about=selection.about):
            return list(scores.items())
        hits = self.searcher.search(self._query(selection), len(scores), False, "number").hits
        passed = {f"{number:016x}" for number, _ in hits}
        return [(id, score) for id, score in scores.items() if id in passed]

    def _ranked(
        self, scored: Callable[[int], tuple[int, list[tuple[str, float]]]], limit: int, after: str, start: int
    ) -> Hits:
        last = ""
        if after:
            if not (cursor := _RANK.fullmatch(after)):
                raise QueryError("this cursor belongs to another sort order")
            start, last = int(cursor[1]), cursor[2]
        total, ranking = scored(start + limit)
        if last and last not in [id for id, _ in ranking[start - 1 : start]]:
            total, ranking = scored(start + limit + _DRIFT)
            # If the work is gone, its successor has moved up into its place.
            start = next((n for n, (id, _) in enumerate(ranking[: start + _DRIFT], 1) if id == last), start - 1)
        chosen = enumerate(ranking[start : start + limit], start + 1)
        return Hits(total, [Hit(id, f"rank:{n}:{id}", score) for n, (id, score) in chosen], start + limit < total)

    def every(self, selection: Selection, sort: Sort = "id") -> Iterator[str]:
        """The ids of all the selected works."""
        after = ""
        while True:
            page = self.page(selection, sort, 5000, after)
            yield from (hit.id for hit in page.hits)
            if not page.more:
                return
            after = page.hits[-1].cursor

    def facets(self, selection: Selection, names: Sequence[str], limit: int = 10) -> dict[str, list[tuple[str, int]]]:
        """For each facet, its commonest values with the exact count of works that have each."""
        query, limit = self._query(selection), min(limit, MOST_VALUES)
        return {name: self._index.commonest(query, name, selection.acting, limit) for name in names}

    def breakdown(self, selection: Selection, by: Sequence[str], among: Among | None = None) -> list[Count]:
        """The works counted by one facet or two, largest count first. `among` names the only values that are wanted."""
        return breakdown(self._index, self._query(selection), selection.acting, by, among or {})

    def loosely(self, text: str, others: Sequence[tuple[Text, float]], limit: int) -> dict[str, float]:
        """The works that have some words of a text, or another phrase for it, with scores up to 1."""
        return _scaled(self._scored(to_loose_query(text, others, self._languages), limit)[1])

    def related(self, work: Summary, limit: int = 10) -> list[str]:
        """The works most like it, by words and meaning together."""
        by_words = _scaled([(hit.id, hit.score or 0) for hit in self.similar(work, max(limit, 50))])
        return self._ranker.related(work.id, by_words, limit)

    def similar(self, work: Summary, limit: int = 10) -> list[Hit]:
        """Works that share its topic, its subjects or the rarer words of its title."""
        title = work.label
        language = stem_language(title.lang or main_language(work.record), key(title.value))
        forms = {stems(language)[word] for word in words(title.value)[:40] if len(word) > 3}
        common = max(self.searcher.num_docs // 10, 5)
        shared = [("title_stems", form, 1.0) for form in forms if self.searcher.doc_freq("title_stems", form) <= common]
        shared += [("subject", id, 1.5) for id in work.facets.get("subject", ())[:30]]
        shared += [("topic", id, 4.0) for id in work.facets.get("topic", ())]
        clauses = [
            (Occur.Should, Query.boost_query(Query.term_query(SCHEMA, name, value, "basic"), weight))
            for name, value, weight in sorted(shared)
        ]
        query = Query.boolean_query([*clauses, (Occur.MustNot, Query.term_query(SCHEMA, "id", work.id, "basic"))])
        return [Hit(id, "", score) for id, score in self._scored(query, limit)[1][:limit]]


def _scaled(ranking: list[tuple[str, float]]) -> dict[str, float]:
    return {id: score / ranking[0][1] for id, score in ranking if score > 0}
