"""Searching, filtering, sorting and counting the works of one snapshot."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Any, Literal, NamedTuple, Protocol

from tantivy import Occur, Order, Query, Searcher

from graphstore.decompose.model import Summary
from graphstore.search.analysis import stem_language, stems
from graphstore.search.breakdown import Among, Count, breakdown
from graphstore.search.clauses import WordIndex, every, having, scoring, without
from graphstore.search.collation import Alphabet
from graphstore.search.counting import MOST_VALUES, FacetIndex, between
from graphstore.search.documents import SCHEMA, main_language
from graphstore.search.facets import FACETS, Acting, Facet
from graphstore.search.identifiers import with_survivors
from graphstore.search.known import STEP
from graphstore.search.names import Names
from graphstore.search.reading import Match, Meaning, Reading, Topic
from graphstore.search.storage import later
from graphstore.search.syntax import Node, both, parse, timeless
from graphstore.search.tokens import Term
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


@dataclass(frozen=True)
class Selection:
    """Works that match the text, every range, and every (facet, values) pair; any one of a pair's values will do."""

    text: str = ""  # a search by words alone
    filters: Sequence[tuple[str, Sequence[str]]] = ()
    ranges: Mapping[str, Range] = field(default_factory=dict)  # by facet; both ends count
    about: str = ""  # a search by words and meaning
    fields: Mapping[str, str] = field(default_factory=dict)  # for some of `syntax.FIELDS`, text that must match there
    excluded: Sequence[tuple[str, Sequence[str]]] = ()  # as `filters`, for values that they must not have
    missing: Sequence[str] = ()  # the facets of which they must have no value
    acting: Acting = field(default_factory=Acting)  # how roles and agents are counted

    @property
    def texts(self) -> list[tuple[str, str, bool]]:
        """Each with its field, and whether meaning counts. They give the order of relevance."""
        every = [(self.about, "", True), (self.text, "", False), *((t, name, False) for name, t in self.fields.items())]
        return [(text.strip(), *rest) for text, *rest in every if text.strip()]  # type: ignore[misc]

    def having(self, name: str, values: Sequence[str]) -> "Selection":
        """Those of its works that have any of the values."""
        return replace(self, filters=[*self.filters, (name, values)])

    def lacking(self, name: str) -> "Selection":
        """Those of its works that have no value of a facet."""
        return replace(self, missing=[*self.missing, name])

    def undated(self) -> "Selection | None":
        """The works that only its range of years leaves out, for want of a year. None if it has no such range."""
        filters = [pair for pair in self.filters if pair[0] != "year"]
        ranges = {name: ends for name, ends in self.ranges.items() if name != "year" or ends == (None, None)}
        wider = replace(self, text=timeless(self.text), about=timeless(self.about), filters=filters, ranges=ranges)
        return wider.lacking("year") if wider != replace(self, filters=list(self.filters)) else None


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

    def topic(self, text: str, terms: Sequence[Term], matched: Query) -> Topic | None: ...

    def scores(self, topics: Sequence[Any], numbers: Sequence[int], by_words: Sequence[float]) -> list[float]: ...

    def related(self, id: str, by_words: dict[str, float], limit: int) -> list[str]: ...


class Works:
    """`ranker` opens the language model's part, where the catalogue was built with one."""

    def __init__(self, searcher: Searcher, names: Names, ranker: Callable[[WordIndex], Ranker] | None) -> None:
        self.searcher, self.names, self.words = searcher, names, WordIndex(searcher)
        #: The facets that it knows. A snapshot adds those of its own vocabularies.
        self.declared: dict[str, Facet] = FACETS
        #: The path that a work's path leads to. A snapshot knows which works were merged.
        self.survivor: Callable[[str], str] = str
        self._open_ranker = ranker
        # A page asks for one selection once for each facet.
        self._read = lru_cache(32)(partial(Reading, self.words, names))
        self._alphabet = lru_cache(4)(partial(_titles, self.words))

    @property
    def _index(self) -> FacetIndex:
        return FacetIndex(self.searcher, self.declared)

    @cached_property
    def ranker(self) -> Ranker | None:
        return self._open_ranker and self._open_ranker(self.words)

    def warm_up(self) -> None:
        """Load the parser and the model, so that the first search need not wait for them."""
        parse("thesis")
        if self.ranker:
            self.ranker.warm_up()

    def _readings(self, selection: Selection) -> list[Reading]:
        def meaning() -> Meaning:
            return self.ranker.topic if self.ranker else _no_topic

        return [
            self._read(with_survivors(text, self.survivor), name, meaning() if wide else None)
            for text, name, wide in selection.texts
        ]

    def _query(self, selection: Selection, loosely: bool = False) -> Query:
        filters = [self._index.having(name, values) for name, values in selection.filters]
        filters += [between(name, *ends) for name, ends in selection.ranges.items() if ends != (None, None)]
        unwanted = [self._index.having(name, values) for name, values in selection.excluded]
        unwanted += [self._index.having_some(name, selection.acting) for name in selection.missing]
        filters += [Query.all_query().and_must_not_match(query) for query in unwanted]
        clauses = [scoring(query, 0) for query in filters]
        clauses += [reading.loose if loosely else reading.hits for reading in self._readings(selection)]
        return every(clauses) if clauses else Query.all_query()

    def tree(self, selection: Selection) -> Node:
        """How its texts were read."""
        return both(reading.tree for reading in self._readings(selection))

    def terms(self, selection: Selection) -> list[Term]:
        """What to mark in its hits."""
        return list(dict.fromkeys(term for reading in self._readings(selection) for term in reading.terms))

    def synonyms(self, selection: Selection) -> list[str]:
        """What else was searched for, and found works that lack the words."""
        matches = (match for reading in self._readings(selection) for match, _ in reading.grounds)
        return list(dict.fromkeys(match.text for match in matches if match.ground == "synonym"))

    def matches(self, selection: Selection, ids: Sequence[str]) -> dict[str, list[Match]]:
        """Why each of some hits is one: for each part of the search that it answers, the strongest reason."""
        found: dict[str, dict[str, Match]] = {id: {} for id in ids}
        for reading in self._readings(selection):
            for match, query in reading.grounds:
                for id in self.words.ids(every([having("id", ids), scoring(query, 0)])):
                    found[id].setdefault(match.text, match)
        return {id: list(own.values()) for id, own in found.items()}

    def near(self, selection: Selection, limit: int = 5) -> list[str]:
        """Works that pass the filters and are no hits, but may be of interest; the likeliest first."""
        if not selection.about.strip():
            return []
        query = without(self._query(selection, loosely=True), self._query(selection))
        return [id for id, _ in self._ranking(selection, query)(limit)[1][:limit]]

    def count(self, selection: Selection) -> int:
        return self._index.count(self._query(selection))

    def ids(self, selection: Selection) -> set[str]:
        return self.words.ids(scoring(self._query(selection), 0))

    def in_view(self, selection: Selection, view: str, limit: int) -> list[tuple[str, int]]:
        """The collections VIEW/NAME that hold the most of the works: each NAME, and how many."""
        index = FacetIndex(self.searcher, {view: replace(FACETS["theme"], view=view)})
        return index.commonest(self._query(selection), {view: limit}, selection.acting)[view]

    def page(
        self,
        selection: Selection,
        sort: Sort = "relevance",
        limit: int = 20,
        after: str = "",
        offset: int = 0,
        language: str = "",
    ) -> Hits:
        """One page. A cursor names a work and not a row number, so it keeps its meaning in later snapshots.

        With no text, relevance means newest first. Titles are those for a reader of `language`, in its order.
        """
        offset = min(offset, self.searcher.num_docs)
        query = self._query(selection)
        if sort == "relevance" and selection.texts:
            return self._ranked(self._ranking(selection, query), limit, after, offset)
        if sort == "title" and language:
            return self._alphabetical(query, self._alphabet(language.partition("-")[0].lower()), limit, after, offset)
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

    def _ranking(self, selection: Selection, query: Query) -> Callable[[int], tuple[int, list[tuple[str, float]]]]:
        """As `_scored`, with the model's opinion where it has one. Known items stay first."""
        topics = [topic for reading in self._readings(selection) for topic in reading.topics]
        if not topics or not self.ranker:
            return partial(self._scored, query)
        numbers, scores = self.words.scores(query)
        own = self.ranker.scores(topics, numbers, [score % STEP for score in scores])
        ranking = sorted(
            zip([-(score // STEP + more) for score, more in zip(scores, own, strict=True)], numbers, strict=True)
        )
        return lambda limit: (len(ranking), [(f"{number:016x}", -score) for score, number in ranking[:limit]])

    def _alphabetical(self, query: Query, alphabet: Alphabet, limit: int, after: str, start: int) -> Hits:
        name, _, cursor = after.partition(":")
        if after and name != "filed":
            raise QueryError("this cursor belongs to another sort order")
        entries = alphabet.entries
        if self.words.count(query) < len(entries):
            ids = self.words.ids(scoring(query, 0))
            entries = [entry for entry in entries if entry[-16:] in ids]
        start = alphabet.past(entries, cursor) or start
        hits = [Hit(entry[-16:], f"filed:{entry}") for entry in entries[start : start + limit]]
        return Hits(len(entries), hits, start + limit < len(entries))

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

    def every(self, selection: Selection, sort: Sort = "id", language: str = "") -> Iterator[str]:
        """The ids of all the selected works."""
        after = ""
        while True:
            page = self.page(selection, sort, 5000, after, language=language)
            yield from (hit.id for hit in page.hits)
            if not page.more:
                return
            after = page.hits[-1].cursor

    def facets(self, selection: Selection, limits: Mapping[str, int]) -> dict[str, list[tuple[str, int]]]:
        """For each facet, at most so many of its commonest values, with the exact count of works that have each."""
        limits = {name: min(limit, MOST_VALUES) for name, limit in limits.items()}
        return self._index.commonest(self._query(selection), limits, selection.acting)

    def with_some(self, selection: Selection) -> dict[str, int]:
        """By facet, how many of the works have any value of it."""
        return self._index.with_some(self._query(selection))

    def breakdown(self, selection: Selection, by: Sequence[str], among: Among | None = None) -> list[Count]:
        """The works counted by one facet or two, largest count first. `among` names the only values that are wanted."""
        return breakdown(self._index, self._query(selection), selection.acting, by, among or {})

    def related(self, work: Summary, limit: int = 10) -> list[str]:
        """The works most like it, by words and meaning together."""
        by_words = _scaled([(hit.id, hit.score or 0) for hit in self.similar(work, max(limit, 50))])
        return self.ranker.related(work.id, by_words, limit) if self.ranker else list(by_words)[:limit]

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


def _no_topic(*_: object) -> None:
    """Without the model, a search by meaning adds only what the catalogue's synonyms find."""


def _titles(index: WordIndex, language: str) -> Alphabet:
    def entry(filed: str) -> str:
        id, *titles = filed.split("\x01")
        own = next((title for title in titles if title.startswith(f"{language} ")), titles[0])
        return f"{own.partition(' ')[2]}\x01{id}"

    return Alphabet(language, map(entry, index.held("filed", "")))


def _scaled(ranking: list[tuple[str, float]]) -> dict[str, float]:
    return {id: score / ranking[0][1] for id, score in ranking if score > 0}
