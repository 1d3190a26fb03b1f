"""A whole query on the columns. Its result is handed back through Oxigraph's parsers, to be written as any other."""

import gc
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pyoxigraph import QueryResultsFormat, RdfFormat, parse_query_results
from pyoxigraph import parse as parse_triples

from graphstore.sparql.columns import files
from graphstore.sparql.columns.algebra import Declined, Expression, Query, Triple, is_variable
from graphstore.sparql.columns.context import Context
from graphstore.sparql.columns.expressions import value
from graphstore.sparql.columns.graph import Graph, forget_tables
from graphstore.sparql.columns.parsing import parse
from graphstore.sparql.columns.solving import Solver
from graphstore.sparql.columns.tables import Table, stacked
from graphstore.sparql.columns.terms import IRI, LITERAL, buffers, joined

# A result is put together in memory here, where Oxigraph would stream it.
_MOST_BYTES = 256 << 20


class Solved(NamedTuple):
    form: str
    data: bytes  # N-Triples for CONSTRUCT, else the results as TSV
    steps: list[tuple[str, int]]

    def result(self) -> Any:
        """As `Store.query` gives it."""
        if self.form == "CONSTRUCT":
            return (quad.triple for quad in parse_triples(self.data, RdfFormat.N_TRIPLES, lenient=True))
        return parse_query_results(self.data, QueryResultsFormat.TSV)


@lru_cache(maxsize=1)
def _open(folder: Path, _checksums: tuple[int, ...]) -> Graph:
    return Graph(folder)


def solve(folder: Path, query: str, base: str, *, look_ups: bool = False) -> Solved:
    """Raises Declined for what is left to Oxigraph. That includes look-ups, unless they are asked for."""
    try:
        parsed = parse(query, base)
        if not look_ups and _is_look_up(parsed):
            raise Declined("it is a look-up")
        return _solved(_open(folder, files.verify(folder)), parsed)
    except RecursionError:
        raise Declined("it is nested deeply") from None
    except MemoryError:
        pass
    close()  # to leave Oxigraph the room, now that no traceback holds the arrays
    gc.collect()
    raise Declined("its steps need too much memory")


def _solved(graph: Graph, query: Query) -> Solved:
    if any("--" in suffix and suffix.startswith("@") for suffix in graph.suffixes):
        raise Declined("the graph has texts with a direction")
    graph.trim()
    context = Context(graph, query.base, may_stop_early=_may_stop_early(query))
    table = Solver(context).solve(query.select, {})
    return Solved(query.form, _written(context, query, table), context.steps)


def close() -> None:
    """Forget the open copy, and free its indexes."""
    _open.cache_clear()
    forget_tables()


def _may_stop_early(query: Query) -> bool:
    """Whether Oxigraph can stop at the first few solutions. How few does not count, so that pages fit together."""
    select = query.select
    return (select.limit is not None or query.form == "ASK") and select.keys is None and not select.order


def _is_look_up(query: Query) -> bool:
    """Whether Oxigraph would read little more than it answers."""
    select, parts = query.select, query.select.where.parts
    triples = [part for part in parts if isinstance(part, Triple)]
    if len(triples) < len(parts):
        return False
    if not any(is_variable(triple.subject) for triple in triples):
        return True
    if select.keys is not None or select.order or select.distinct or select.where.filters:
        return False
    return (len(triples) == 1 or _may_stop_early(query)) and any(is_variable(one.predicate) for one in triples)


def _written(context: Context, query: Query, table: Table) -> bytes:
    if query.form == "ASK":
        return b"true" if table.size else b"false"
    if query.form == "CONSTRUCT":
        return _lines(context, _triples(context, query, table), ("s", "p", "o"), " ", " .\n")
    variables = query.select.variables
    if not variables:
        raise Declined("it selects no variable")
    return "\t".join(variables).encode() + b"\n" + _lines(context, table, variables, "\t", "\n")


def _triples(context: Context, query: Query, table: Table) -> Table:
    made = []
    for triple in query.template:
        s, p, o = (value(context, Expression.of(term), table) for term in triple)
        valid = (s != 0) & (context.terms.kinds(s) != LITERAL) & (context.terms.kinds(p) == IRI) & (o != 0)
        made.append(Table(table.size, {"s": s, "p": p, "o": o}).where(np.asarray(valid)).distinct())
    return stacked(made).distinct()


def _lines(context: Context, table: Table, variables: tuple[str, ...], between: str, end: str) -> bytes:
    if not table.size:
        return b""
    if table.size > 1000 and sum(context.terms.length(table[name]) for name in variables) > _MOST_BYTES:
        raise Declined("its result is very large")
    rows = joined(*(context.terms.texts(table[name]) for name in variables), by=between)
    return buffers(joined(rows, end))[0].tobytes()
