"""Evaluating one query from outside. This runs in a worker process."""

import io
import re
from functools import lru_cache
from typing import Any

from pyoxigraph import DefaultGraph, NamedNode, QueryResultsFormat, Store

from graphstore.sparql.fulltext import USAGE, FullText, works_of
from graphstore.sparql.guard import check_syntax, refuse_service
from graphstore.sparql.job import XML_RESULTS, Answer, Dataset, Job, too_large
from graphstore.sparql.routing import Fallback, explanation, on_columns, on_store
from graphstore.sparql.tokens import Namespaces, edited, operation, tokenise
from mappings.writers.triples import stream
from ontology.errors import QueryError, StorageError

_open = lru_cache(maxsize=1)(Store.read_only)
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")


def evaluate(job: Job) -> Answer:
    """The whole answer or an error, never a part."""
    base, search = job.source.base, FullText(job.source.base, lambda: works_of(job.source))
    try:
        refuse_service(job.query, base)
        check_syntax(job.query, base)
        is_graph = operation(tokenise(job.query)) in ("CONSTRUCT", "DESCRIBE")
        if not (job.graphs if is_graph else job.results):
            return Answer(is_graph, None)
        query, dataset = _without_from(job.query, base)
        query = search.expanded(query, for_outside=bool(job.settings and job.settings.sparql_endpoint))
        if query != job.query:
            refuse_service(query, base)
        dataset = job.dataset or dataset
        if job.settings and job.settings.sparql_endpoint:
            from graphstore.sparql.forwarding import forward

            return Answer(is_graph, _written(forward(query, base, dataset, is_graph, job.settings), job, is_graph))
        solved = Fallback("it names a dataset") if dataset else on_columns(job.source.columns, query, base)
        if job.explain:
            return Answer(is_graph, explanation(solved).encode())
        if not isinstance(solved, Fallback):
            try:
                return Answer(is_graph, _written(solved.result(), job, is_graph))
            except SyntaxError:
                solved = Fallback("its result has a term that a strict parser refuses")
        graphs = _graphs(dataset, base) if dataset else {}
        store = _open(str(job.source.path / "store"))
        answer = on_store(store, query, base, custom_functions=search.functions(), **graphs)
        return Answer(is_graph, _written(answer, job, is_graph), solved.warning)
    except SyntaxError:  # in what `expanded` made of a well-formed query
        raise QueryError(USAGE) from None
    except UnicodeEncodeError:
        raise QueryError("the query is not valid Unicode") from None
    except RuntimeError as error:
        raise QueryError(str(error)) from None
    except OSError as error:
        raise StorageError(f"the snapshot cannot be read ({error}); `tessera check` says more") from None


def _without_from(query: str, base: str) -> tuple[str, Dataset | None]:
    """Take out the dataset clauses, so that they and the protocol's parameters are honoured in one way."""
    if "from" not in query.lower():
        return query, None
    tokens = tokenise(query)
    names, edits = Namespaces(tokens, base), []
    graphs: tuple[list[str], list[str]] = [], []
    for n, token in enumerate(tokens[:-2]):
        named = tokens[n + 1].keyword == "NAMED"
        if token.keyword == "FROM" and (iri := names.iri(tokens[n + 1 + named])):
            graphs[named].append(iri)
            edits.append((token.start, tokens[n + 1 + named].end, " "))
    return edited(query, edits), Dataset(*map(tuple, graphs)) if edits else None


def _graphs(dataset: Dataset, base: str) -> dict[str, Any]:
    """The catalogue is the store's default graph, and the base IRI is its name."""
    try:
        default = [DefaultGraph() if iri == base else NamedNode(iri) for iri in dict.fromkeys(dataset.default)]
        return {"default_graph": default, "named_graphs": list(map(NamedNode, dict.fromkeys(dataset.named)))}
    except ValueError as error:
        raise QueryError(f"a graph of the dataset is not named by an IRI: {error}") from None


class _Bounded(io.BytesIO):
    def __init__(self, megabytes: int | None) -> None:
        self._megabytes = megabytes

    def write(self, data: Any) -> int:
        if self._megabytes and self.tell() + len(data) > self._megabytes << 20:
            raise too_large(self._megabytes)
        return super().write(data)


def _written(answer: Any, job: Job, is_graph: bool) -> bytes:
    output = _Bounded(job.settings.sparql_max_result_mb if job.settings else None)
    if is_graph:
        for piece in stream(answer, job.graphs or "ttl"):
            output.write(piece)
    else:
        answer.serialize(output, QueryResultsFormat.from_media_type(job.results or XML_RESULTS))
    data = output.getvalue()
    return _NOT_XML.sub("\ufffd".encode(), data) if job.results == XML_RESULTS and not is_graph else data
