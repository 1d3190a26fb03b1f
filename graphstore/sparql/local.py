"""A query from the command line or from Python. It has no time limit, but the same guards."""

from dataclasses import dataclass

import msgspec

from graphstore.reading.snapshot import Snapshot
from graphstore.sparql.evaluation import evaluate
from graphstore.workers import Worker, WorkerDied
from ontology.errors import QueryError

FORMATS = {
    "json": ("application/sparql-results+json", "application/ld+json"),
    "csv": ("text/csv", ""),
    "tsv": ("text/tab-separated-values", ""),
    "ttl": ("", "text/turtle"),
    "nt": ("", "application/n-triples"),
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
        return [{name: term["value"] for name, term in row.items()} for row in found]

    @property
    def boolean(self) -> bool | None:
        """The answer to an ASK."""
        return self._json().get("boolean")

    def _json(self) -> dict:
        if self.media_type != FORMATS["json"][0]:
            raise QueryError(f"this result is {self.media_type}: read its `data`")
        return msgspec.json.decode(self.data)


def run(snapshot: Snapshot, query: str, format: str | None) -> QueryResult:
    results, graphs = FORMATS[format] if format else (FORMATS["json"][0], "text/turtle")
    worker = Worker(quiet=True)
    try:
        arguments = (snapshot.path, snapshot.base, query, results or FORMATS["json"][0], graphs or "text/turtle")
        result = QueryResult(*worker.call(evaluate, *arguments))
    except WorkerDied:
        raise QueryError("the query is nested too deeply, or needs more memory than there is") from None
    finally:
        worker.close()
    if result.media_type not in (results, graphs):
        fitting = "ttl, nt or json" if results else "table, csv, tsv or json"
        raise QueryError(f"the result of this query cannot be written as {format}; use {fitting}")
    return result
