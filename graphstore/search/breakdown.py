"""Works counted by one facet or two. A work counts once under each value that it has, or under None if it has none."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from tantivy import Query

from graphstore.search.counting import MOST_VALUES, TOO_MANY, FacetIndex, Terms, term_of
from graphstore.search.facets import NUMBERS, Acting
from ontology.errors import LimitError, QueryError

MOST_COUNTS = 500_000
_FIRST_VALUES = 3000
Among = Mapping[str, Collection[str | None]]
_Tallies = list[tuple[str, int]]  # terms of the index, each with its works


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
    # Equal counts go by value, with None last.
    for n in reversed(range(len(by))):
        values = sorted({count.values[n] for count in found} - {None}, key=int if by[n] in NUMBERS else str)  # type: ignore[arg-type]
        rank = {value: place for place, value in enumerate([*values, None])}
        found.sort(key=lambda count: rank[count.values[n]])
    return sorted(found, key=attrgetter("works"), reverse=True)


def growing(
    count: Callable[[Sequence[str], Among], list[Count]], by: Sequence[str]
) -> Iterator[tuple[list[Count], int]]:
    """Ever more of a breakdown, for those who need only its start. Each part comes with the most works that a row
    outside it can have, which is 0 once it is whole. `count` gives the breakdown among some values.
    """
    totals = {name: count([name], {}) for name in by} if len(by) == 2 else {}
    size = _FIRST_VALUES
    while cut := {name: counts for name, counts in totals.items() if len(counts) > size}:
        among = {name: {one.values[0] for one in counts[:size]} for name, counts in cut.items()}
        yield count(by, among), max(counts[size].works for counts in cut.values())
        size *= 5
    yield count(by, {}), 0


class _Counter(NamedTuple):
    facets: FacetIndex
    query: Query
    acting: Acting
    among: Among

    def _wanted(self, name: str, value: str | None) -> bool:
        if name == "role" and self.acting.roles and value not in self.acting.roles:
            return False
        return name not in self.among or value in self.among[name]

    def _terms(self, name: str) -> _Tallies:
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
            cells = self._cells(a, own, b, others)
        else:
            cells = ((y, x, works) for x, y, works in self._cells(b, others, a, own))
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

    def _cells(self, a: str, xs: _Tallies, b: str, ys: _Tallies) -> Iterator[tuple[str, str, int]]:
        """The counts of pairs of terms. The engine gives only so many at once, so the terms are taken in batches."""
        outer, inner = self.facets.terms(a, self.acting), self.facets.terms(b, self.acting)
        wanted = [term for term, _ in ys]
        options = inner.options | ({"include": wanted} if b in self.among and b not in NUMBERS else {})
        per_work = sum(works for _, works in ys) / max(self.facets.count(self.query), 1)
        batches, size = list[list[str]](), float(MOST_VALUES)
        for term, works in xs if ys else ():
            if (size := size + (likely := 1 + min(works * per_work, len(ys)))) > MOST_VALUES / 2:
                batches.append([])
                size = likely
            batches[-1].append(term)
        for batch in batches:
            yield from self._batch(outer, batch, inner, options, set(wanted))

    def _batch(
        self, outer: Terms, xs: list[str], inner: Terms, options: dict[str, object], ys: set[str]
    ) -> Iterator[tuple[str, str, int]]:
        query = self.query.and_must_match(outer.query(xs))
        if not xs[1:]:
            yield from ((xs[0], y, works) for y, works in self.facets.every_term(query, inner) if y in ys)
            return
        chosen: dict[str, object] = {} if outer.field in NUMBERS else {"include": xs}  # it cannot choose among numbers
        try:
            buckets = self.facets.buckets(query, {"field": outer.field} | chosen, options)
        except ValueError as error:
            if TOO_MANY not in str(error):
                raise
            yield from (cell for half in (0, 1) for cell in self._batch(outer, xs[half::2], inner, options, ys))
            return
        wanted = set(xs)
        for bucket in buckets:
            for cell in bucket["values"]["buckets"] if (x := term_of(bucket)) in wanted else ():
                if (y := term_of(cell)) in ys:
                    yield x, y, cell["doc_count"]
