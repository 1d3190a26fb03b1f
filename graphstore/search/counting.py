"""Facets in the index: the works that have a value, and how many have each."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tantivy import FieldType, Occur, Query, Searcher

from graphstore.search.documents import KEYS, SCHEMA
from graphstore.search.facets import NUMBERS, Acting, Facet, Number
from mappings.model.access import has_ended, today
from ontology.errors import QueryError

#: The most values of one facet. The engine refuses more than 65,000.
MOST_VALUES = 50_000
_EVERY_VALUE = 100_000_000
_LARGEST = 2**62
_SPARE = 40  # values fetched beyond a limit, which nearly always shows where a run of equal counts ends


class _Terms(NamedTuple):
    """Where the index holds a facet."""

    field: str
    pattern: str = ""  # which of the field's terms are the facet's, if not all
    value: Callable[[str], str] = str  # from a term
    several: bool = False  # whether several terms may stand for one value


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

    def _terms(self, name: str, acting: Acting) -> _Terms:
        if name not in (*self._facets, *KEYS):
            raise QueryError(f"there is no facet named {name}")
        if name in self._facets and (view := self._facets[name].view):
            return _Terms("collection", f"{view}/[^/]+", lambda term: term.partition("/")[2])
        if name == "role" and acting.kind:
            return _Terms("part", f"{acting.kind} {_any_of(acting.ids)} .*", lambda term: term.split()[2], True)
        if acting.roles and (name == "person" or (name == "body" and acting.kind != "person")):
            pattern = f"{name} .* {_any_of(acting.roles)}"
            return _Terms("part", pattern, lambda term: term.split()[1], len(acting.roles) > 1)
        return _Terms(name, value=_access_today, several=True) if name == "access" else _Terms(name)

    def having(self, name: str, values: Sequence[str]) -> Query:
        """The works with any of the values."""
        field = self._terms(name, Acting()).field
        if name in NUMBERS:
            return Query.boolean_query([(Occur.Should, between(name, *Number.ends(value))) for value in values])
        if name == "access":
            values = [term for term, _ in self._searcher.terms_with_prefix(name, "") if _access_today(term) in values]
        elif field != name:
            values = [f"{self._facets[name].view}/{value}" for value in values if value]
        return Query.term_set_query(SCHEMA, field, list(values))

    def having_some(self, name: str, acting: Acting) -> Query:
        terms = self._terms(name, acting)
        return Query.regex_query(SCHEMA, terms.field, terms.pattern) if terms.pattern else Query.exists_query(name)

    def count(self, query: Query) -> int:
        return int(self._searcher.search(query, 1).count)  # type: ignore[attr-defined]

    def commonest(self, query: Query, name: str, acting: Acting, limit: int) -> list[tuple[str, int]]:
        terms = self._terms(name, acting)

        def buckets(size: int, **options: object) -> list[tuple[str, int]]:
            found = self._searcher.aggregate(query, _aggregation(terms, size=size, **options))["values"]["buckets"]
            return [(str(int(b["key"])) if name in NUMBERS else b["key"], b["doc_count"]) for b in found]

        counted = buckets(MOST_VALUES if terms.several else limit + _SPARE)
        if limit and len(counted) == limit + _SPARE and (least := counted[-1][1]) == counted[limit - 1][1]:
            # The engine cuts through equal counts at random, so the first of those are asked for by value.
            counted += buckets(limit, min_doc_count=least, order={"_key": "asc"})
        by_value: dict[str, dict[str, int]] = defaultdict(dict)
        for term, count in counted:
            by_value[terms.value(term)][term] = count
        for own in by_value.values():
            if len(own) > 1:  # a work may have two of the terms
                own[""] = self.count(query.and_must_match(Query.term_set_query(SCHEMA, terms.field, list(own))))
        order = int if name in NUMBERS else str
        counts = [(value, max(own.values())) for value, own in by_value.items()]
        return sorted(counts, key=lambda pair: (-pair[1], order(pair[0])))[:limit]


def _aggregation(terms: _Terms, **options: object) -> dict[str, dict[str, object]]:
    # Each segment must report every value, or the sums over segments would fall short.
    options |= {"field": terms.field, "segment_size": _EVERY_VALUE}
    return {"values": {"terms": options | ({"include": terms.pattern} if terms.pattern else {})}}
