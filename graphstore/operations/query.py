"""A query from the command line or from Python. It has no time limit, but the same guards."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import msgspec

from graphstore.snapshot.snapshot import Snapshot
from graphstore.sparql.evaluation import evaluate
from graphstore.sparql.job import JSON_RESULTS, XML_RESULTS, Answer, Job, or_unsortable
from graphstore.sparql.routing import warn
from graphstore.workers import Worker, WorkerDied
from mappings.writers.triples import SYNTAXES
from ontology.errors import QueryError
from ontology.terms import PREFIXES

if TYPE_CHECKING:
    import rdflib

#: By name: the media type for SELECT and ASK, and the format for CONSTRUCT and DESCRIBE.
FORMATS: dict[str | None, tuple[str | None, str | None]] = {
    None: (JSON_RESULTS, "ttl"),
    "json": (JSON_RESULTS, "jsonld"),
    "xml": (XML_RESULTS, "rdfxml"),
    "csv": ("text/csv", None),
    "tsv": ("text/tab-separated-values", None),
    "parquet": (JSON_RESULTS, None),
    **{format: (None, format) for format in SYNTAXES},
}


@dataclass(frozen=True)
class QueryResult:
    """The answer to a query. `data` is in `media_type`."""

    media_type: str
    data: bytes

    @property
    def variables(self) -> list[str]:
        return list(self._json()["head"].get("vars", ()))

    @property
    def rows(self) -> list[dict[str, str]]:
        """The solutions of a SELECT as text, by variable. An unbound variable is left out."""
        found = self._json().get("results", {}).get("bindings", ())
        return [{name: str(term["value"]) for name, term in row.items()} for row in found]

    @property
    def boolean(self) -> bool | None:
        """The answer to an ASK."""
        return self._json().get("boolean")

    @property
    def graph(self) -> "rdflib.Graph":
        """The triples of a CONSTRUCT or DESCRIBE."""
        if all(self.media_type != syntax.media_type for syntax in SYNTAXES.values()):
            raise QueryError("only a CONSTRUCT or DESCRIBE query gives a graph; read this result's `rows` or `boolean`")
        return as_graph(self.data, self.media_type, PREFIXES)

    def _json(self) -> dict[str, Any]:
        if self.media_type != JSON_RESULTS:
            raise QueryError(f"this result is {self.media_type}: read its `data`")
        return msgspec.json.decode(self.data, type=dict[str, Any])


def as_graph(data: bytes, media_type: str, prefixes: dict[str, str]) -> "rdflib.Graph":
    import rdflib  # takes longer than most queries do

    graph = rdflib.Graph(bind_namespaces="none")
    for prefix, namespace in prefixes.items():
        graph.bind(prefix, namespace)
    return graph.parse(data=data, format=media_type)


def run(snapshot: Snapshot, query: str, format: str | None) -> QueryResult:
    if format not in FORMATS:
        raise QueryError(f'"{format}" is no format for a result; use {", ".join(filter(None, FORMATS))}')
    results, graphs = FORMATS[format]
    answer = _ask(Job(snapshot.source, query, results, graphs))
    if answer.data is None:
        fitting = "ttl, nt or json" if answer.is_graph else "table, csv, tsv or json"
        raise QueryError(f"the result of this query cannot be written as {format}; use {fitting}")
    if format == "parquet":
        from graphstore.sparql.parquet import MEDIA_TYPE, from_json

        return QueryResult(MEDIA_TYPE, from_json(answer.data))
    return QueryResult(SYNTAXES[str(graphs)].media_type if answer.is_graph else str(results), answer.data)


def explain(snapshot: Snapshot, query: str) -> str:
    """Which engine answers a query, and why or in what steps."""
    return (_ask(Job(snapshot.source, query, *FORMATS[None], explain=True)).data or b"").decode()


def _ask(job: Job) -> Answer:
    worker = Worker(quiet=True)
    try:
        answer = worker.call(evaluate, job)
        warn(answer.warning)
        return answer
    except (WorkerDied, MemoryError):
        other = or_unsortable(job.query)
        raise QueryError(f"the query is nested too deeply, or needs more memory than there is{other}") from None
    finally:
        worker.close()
