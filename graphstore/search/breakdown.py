"""Works counted by one facet or two. A work counts once under each value that it has, or under None if it has none."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tantivy import Query

from graphstore.search.counting import TOO_MANY, FacetIndex, Terms, term_of
from graphstore.search.facets import NUMBERS, Acting
from ontology.errors import LimitError, QueryError

MOST_COUNTS = 500_000
Among = Mapping[str, Collection[str | None]]


class Count(NamedTuple):
    values: tuple[str | None, ...]  # one for each facet
    works: int


def breakdown(index: FacetIndex, query: Query, acting: Acting, by: Sequence[str], among: Among) -> list[Count]:
    if len(by) not in (1, 2) or len(set(by)) < len(by):
        raise QueryError("a breakdown is by one facet, or by two different ones")
    if acting.roles and not acting.kind and {*by} == {"person", "body"}:
        raise QueryError("with a role, a breakdown is by person or by body, since the role can speak of only one")
    counter = _Counter(index, query, acting, among)
    if len(by) == 1:
        found = [Count((value,), works) for value, works in counter.single(by[0])]
    else:
        step = -1 if by[1] == "role" else 1
        found = []
        for first, second, works in counter.pairs(*by[::step]):
            found.append(Count((first, second)[::step], works))
            if len(found) > MOST_COUNTS:
                raise LimitError(f"this breakdown has over {MOST_COUNTS:,} counts; narrow its works first")
    widths = [12 if name in NUMBERS else 0 for name in by]

    def order(count: Count) -> tuple[object, ...]:
        return -count.works, *[
            (v or "\U0010ffff").zfill(w * bool(v)) for v, w in zip(count.values, widths, strict=True)
        ]

    return sorted(found, key=order)


class _Counter(NamedTuple):
    facets: FacetIndex
    query: Query
    acting: Acting
    among: Among

    def _wanted(self, name: str, value: str | None) -> bool:
        if name == "role" and self.acting.roles and value not in self.acting.roles:
            return False
        return name not in self.among or value in self.among[name]

    def _terms(self, name: str) -> list[tuple[str, int]]:
        terms = self.facets.terms(name, self.acting)
        found = self.facets.every_term(self.query, terms)
        return [pair for pair in found if self._wanted(name, terms.value(pair[0]))]

    def _lacking(self, name: str) -> "_Counter":
        return self._replace(query=self.query.and_must_not_match(self.facets.having_some(name, self.acting)))

    def single(self, name: str) -> Iterator[tuple[str | None, int]]:
        yield from self.facets.by_value(self.query, self.facets.terms(name, self.acting), self._terms(name)).items()
        if self._wanted(name, None) and (works := self.facets.count(self._lacking(name).query)):
            yield None, works

    def pairs(self, a: str, b: str) -> Iterator[tuple[str | None, str | None, int]]:
        if self._wanted(a, None):
            yield from ((None, value, works) for value, works in self._lacking(a).single(b))
        first, own = self.facets.terms(a, self.acting), self._terms(a)
        if a == "role":  # persons and bodies are counted in each role in turn
            for role in {first.value(term) for term, _ in own}:
                query = self.query.and_must_match(first.query([term for term, _ in own if first.value(term) == role]))
                in_role = self._replace(query=query, acting=self.acting._replace(roles=[role]))
                yield from ((role, value, works) for value, works in in_role.single(b))
            return
        if self._wanted(b, None):
            yield from ((value, None, works) for value, works in self._lacking(b).single(a) if value is not None)
        second, others = self.facets.terms(b, self.acting), self._terms(b)
        # The engine is quickest with the facet of fewer values outermost.
        if len(own) <= len(others):
            cells = self._cells(first, [term for term, _ in own], second, [term for term, _ in others])
        else:
            turned = self._cells(second, [term for term, _ in others], first, [term for term, _ in own])
            cells = ((y, x, works) for x, y, works in turned)
        if not (first.several or second.several):
            yield from ((first.value(x), second.value(y), works) for x, y, works in cells)
            return
        shared: dict[tuple[str, str], list[tuple[str, str, int]]] = defaultdict(list)
        for x, y, works in cells:
            shared[first.value(x), second.value(y)].append((x, y, works))
        for values, parts in shared.items():
            xs, ys, counts = zip(*parts, strict=True)
            both = self.query.and_must_match(first.query(xs)).and_must_match(second.query(ys))
            yield *values, self.facets.count(both) if parts[1:] else counts[0]

    def _cells(self, outer: Terms, xs: list[str], inner: Terms, ys: list[str]) -> Iterator[tuple[str, str, int]]:
        """The counts of pairs of terms. Where they are too many for the engine, the terms are taken in halves."""
        if not xs or not ys:
            return
        levels = [
            {"field": terms.field} | ({} if terms.field in NUMBERS else {"include": own})
            for terms, own in ((outer, xs), (inner, ys))
        ]
        try:
            buckets = self.facets.buckets(self.query.and_must_match(outer.query(xs)), *levels)
        except ValueError as error:
            if TOO_MANY not in str(error):
                raise
            for half in (0, 1):
                some, others = (xs[half::2], ys) if xs[1:] else (xs, ys[half::2])
                yield from self._cells(outer, some, inner, others)
            return
        wanted_x, wanted_y = set(xs), set(ys)  # the engine cannot choose among numbers
        for bucket in buckets:
            for cell in bucket["values"]["buckets"] if (x := term_of(bucket)) in wanted_x else ():
                if (y := term_of(cell)) in wanted_y:
                    yield x, y, cell["doc_count"]
