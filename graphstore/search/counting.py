"""Facets in the index: the works that have a value, and how many have each."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from tantivy import FieldType, Occur, Query, Searcher

from graphstore.search.documents import HAS_FACET, HAS_VIEW, KEYS, SCHEMA
from graphstore.search.facets import NUMBERS, Acting, Facet, Number
from mappings.model.access import has_ended, today
from ontology.errors import QueryError

#: The most values of one facet. The engine refuses more than 65,000.
MOST_VALUES = 50_000
TOO_MANY = "limit was exceeded"  # in what the engine then says
_EVERY_VALUE = 100_000_000
_LARGEST = 2**62
_SPARE = 40  # values fetched beyond a limit, which nearly always shows where a run of equal counts ends


class Terms(NamedTuple):
    """Where the index holds a facet."""

    field: str
    pattern: str = ""  # which of the field's terms are the facet's, if not all
    value: Callable[[str], str] = str  # from a term
    several: bool = False  # whether several terms may stand for one value

    @property
    def options(self) -> dict[str, object]:
        """For an aggregation."""
        return {"field": self.field} | ({"include": self.pattern} if self.pattern else {})

    def query(self, terms: Sequence[str]) -> Query:
        return Query.term_set_query(SCHEMA, self.field, list(map(int if self.field in NUMBERS else str, terms)))


def term_of(bucket: Mapping[str, Any]) -> str:
    return key if isinstance(key := bucket["key"], str) else str(int(key))


def _counted(buckets: Iterable[Mapping[str, Any]]) -> list[tuple[str, int]]:
    return [(term_of(bucket), bucket["doc_count"]) for bucket in buckets]


def _by_terms(options: Mapping[str, object]) -> dict[str, object]:
    """An aggregation. Each segment must report every value, or the sums over segments would fall short."""
    return {"terms": {"size": _EVERY_VALUE, "segment_size": _EVERY_VALUE, **options}}


def _any_of(words: Sequence[str]) -> str:
    """A pattern. Ids and roles are plain words, so any other text names none."""
    return f"({'|'.join(['_', *filter(re.compile('[a-z0-9-]{1,40}').fullmatch, words)])})"


def _access_today(term: str) -> str:
    level, _, embargo_end = term.partition(" ")
    return "open" if embargo_end and has_ended(embargo_end, today()) else level


def between(name: str, low: int | None, high: int | None) -> Query:
    if name not in NUMBERS:
        raise QueryError(f"{name} has no range")
    bounds = (-_LARGEST if low is None else low, _LARGEST if high is None else high)
    low, high = (max(-_LARGEST, min(bound, _LARGEST)) for bound in bounds)
    return Query.range_query(SCHEMA, name, FieldType.Integer, low, high) if low <= high else Query.empty_query()


class FacetIndex:
    def __init__(self, searcher: Searcher, facets: Mapping[str, Facet]) -> None:
        self._searcher, self._facets = searcher, facets

    def terms(self, name: str, acting: Acting) -> Terms:
        if name not in (*self._facets, *KEYS):
            raise QueryError(f"there is no facet named {name}")
        if name in self._facets and (view := self._facets[name].view):
            return Terms("collection", f"{view}/[^/]+", lambda term: term.partition("/")[2])
        if name == "role" and acting.kind:
            return Terms("part", f"{acting.kind} {_any_of(acting.ids)} .*", lambda term: term.split()[2], True)
        if acting.roles and name in ("person", "body") and acting.kind in ("", name):
            pattern = f"{name} .* {_any_of(acting.roles)}"
            return Terms("part", pattern, lambda term: term.split()[1], len(acting.roles) > 1)
        return Terms(name, value=_access_today, several=True) if name == "access" else Terms(name)

    def having(self, name: str, values: Sequence[str]) -> Query:
        """The works with any of the values."""
        field = self.terms(name, Acting()).field
        if name in NUMBERS:
            return Query.boolean_query([(Occur.Should, between(name, *Number.ends(value))) for value in values])
        if name == "access":
            values = [term for term, _ in self._searcher.terms_with_prefix(name, "") if _access_today(term) in values]
        elif field != name:
            values = [f"{self._facets[name].view}/{value}" for value in values if value]
        return Query.term_set_query(SCHEMA, field, list(values))

    def having_some(self, name: str, acting: Acting) -> Query:
        terms = self.terms(name, acting)
        if terms.field == "collection" and terms.pattern:
            return Query.term_query(SCHEMA, HAS_VIEW, self._facets[name].view, "basic")
        return Query.regex_query(SCHEMA, terms.field, terms.pattern) if terms.pattern else Query.exists_query(name)

    def with_some(self, query: Query) -> dict[str, int]:
        """By facet, how many of the works have any value of it, whatever their agents' roles."""
        found = self._searcher.aggregate(query, {name: _by_terms({"field": name}) for name in (HAS_FACET, HAS_VIEW)})
        facets, views = (dict(_counted(found[name]["buckets"])) for name in (HAS_FACET, HAS_VIEW))
        return {name: views.get(f.view, 0) if f.view else facets.get(name, 0) for name, f in self._facets.items()}

    def count(self, query: Query) -> int:
        return int(self._searcher.search(query, 1).count)  # type: ignore[attr-defined]

    def buckets(self, query: Query, *levels: dict[str, object]) -> list[dict[str, Any]]:
        """The engine's counts by terms. Those by a second field are under "values" in each bucket."""
        nested: dict[str, Any] = {}
        for options in reversed(levels):
            nested = {"values": _by_terms(options) | {"aggs": nested}}
        return list(self._searcher.aggregate(query, nested)["values"]["buckets"])

    def every_term(self, query: Query, terms: Terms) -> list[tuple[str, int]]:
        """With its count. There may be more than an aggregation can give."""
        try:
            return _counted(self.buckets(query, terms.options))
        except ValueError as error:
            if TOO_MANY not in str(error):
                raise
        found = self._searcher.terms_with_prefix(terms.field, "", query)
        return [pair for pair in found if re.fullmatch(terms.pattern or ".*", pair[0])]

    def by_value(self, query: Query, terms: Terms, counted: Iterable[tuple[str, int]]) -> dict[str, int]:
        """From the counts of terms."""
        found: dict[str, dict[str, int]] = defaultdict(dict)
        for term, count in counted:
            found[terms.value(term)][term] = count
        # A work may have two of a value's terms.
        return {
            value: self.count(query.and_must_match(terms.query(list(own)))) if len(own) > 1 else sum(own.values())
            for value, own in found.items()
        }

    def commonest(self, query: Query, limits: Mapping[str, int], acting: Acting) -> dict[str, list[tuple[str, int]]]:
        """For each of some facets, at most so many values. One pass over the works counts them all."""
        terms = {name: self.terms(name, acting) for name in limits}

        def top(asked: Mapping[str, Mapping[str, object]]) -> dict[str, list[tuple[str, int]]]:
            wanted = {name: _by_terms({**terms[name].options, **options}) for name, options in asked.items()}
            found = self._searcher.aggregate(query, wanted) if wanted else {}
            return {name: _counted(found[name]["buckets"]) for name in asked}

        try:
            counted = top({n: {"size": MOST_VALUES if terms[n].several else limits[n] + _SPARE} for n in limits})
        except ValueError as error:
            if TOO_MANY not in str(error) or len(limits) == 1:
                raise
            return {name: self.commonest(query, {name: limit}, acting)[name] for name, limit in limits.items()}
        # The engine cuts through equal counts at random, so the first of those are asked for by value.
        tied = top(
            {
                name: {"size": limit, "min_doc_count": own[-1][1], "order": {"_key": "asc"}}
                for name, limit in limits.items()
                if limit and len(own := counted[name]) == limit + _SPARE and own[-1][1] == own[limit - 1][1]
            }
        )

        def best(name: str) -> list[tuple[str, int]]:
            found = self.by_value(query, terms[name], counted[name] + tied.get(name, []))
            order = int if name in NUMBERS else str
            return sorted(found.items(), key=lambda pair: (-pair[1], order(pair[0])))[: limits[name]]

        return {name: best(name) for name in limits}
