"""Evaluating one query from outside. This runs in a worker process."""

from functools import lru_cache
from pathlib import Path

from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat, Store

from graphstore.sparql.guard import refuse_service, syntax_error
from ontology.errors import QueryError
from ontology.terms import PREFIXES

_open = lru_cache(maxsize=1)(Store.read_only)


def evaluate(snapshot: Path, base: str, query: str, results: str, graphs: str) -> tuple[str, bytes]:
    """The media type and the bytes of the answer: in `graphs` for CONSTRUCT and DESCRIBE, else in `results`."""
    refuse_service(query, base)
    try:
        answer = _open(str(snapshot / "store")).query(query, base_iri=base, prefixes=PREFIXES)
        if isinstance(answer, QueryTriples):
            return graphs, answer.serialize(format=RdfFormat.from_media_type(graphs)) or b""
        return results, answer.serialize(format=QueryResultsFormat.from_media_type(results)) or b""
    except SyntaxError as error:
        raise syntax_error(str(error), query) from None
    except RuntimeError as error:
        raise QueryError(str(error)) from None
