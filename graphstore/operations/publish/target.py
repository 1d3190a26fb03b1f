"""One graph of an outside store, changed by SPARQL 1.1 Update and checked by queries."""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import msgspec
from pyoxigraph import NamedNode

from graphstore.sparql.endpoint import Endpoint, RefusedError, UnfinishedError
from graphstore.sparql.job import JSON_RESULTS
from ontology.errors import RemoteError

_PAUSES = (0.2, 1.0, 3.0)
_PASSING = (409, 429, 500, 502, 503, 504)  # Virtuoso and Neptune report a clash of transactions as 500
_NOT_ALLOWED = (401, 403, 404, 405)
_MALFORMED, _MOST_REFUSED = (400, 422), 20  # of one batch
_CLEARED_AT_ONCE = 5000
# The store works this out for itself both times, so it does not matter how it writes values. SPARQL cannot read a
# hexadecimal number, and REPLACE is very slow in Virtuoso, so each triple adds where three digits stand in its hash.
_FINGERPRINT = """
SELECT (COUNT(*) AS ?triples)
  (SUM(STRLEN(STRBEFORE(?h, "0")) + 32 * STRLEN(STRBEFORE(?h, "1")) + 1024 * STRLEN(STRBEFORE(?h, "2"))) AS ?checksum)
WHERE {{ GRAPH {graph} {{ ?s ?p ?o }} BIND(MD5(CONCAT(STR(?s), STR(?p), STR(?o))) AS ?h) }}"""


class Fingerprint(NamedTuple):
    triples: int
    checksum: str


def _is_too_much(error: RemoteError) -> bool:
    """Stores report their limits on time and memory with almost any status."""
    return error.status not in _NOT_ALLOWED if isinstance(error, RefusedError) else isinstance(error, UnfinishedError)


class Target:
    def __init__(self, updates: Endpoint, queries: Endpoint, graph: NamedNode) -> None:
        self._updates, self._queries, self.graph = updates, queries, graph
        self._any = f"GRAPH {graph} {{ ?s ?p ?o }}"

    def fingerprint(self) -> Fingerprint | None:
        """None if the store cannot read the whole graph within its limits."""
        try:
            rows = self._select(_FINGERPRINT.format(graph=self.graph))
        except RemoteError as error:
            if _is_too_much(error):
                return None
            raise
        checksum = rows[0].get("checksum", {}).get("value", "") if rows else ""
        return Fingerprint(_triples(rows), str(checksum))

    def is_empty(self) -> bool:
        return not self._select(f"SELECT ?s WHERE {{ {self._any} }} LIMIT 1")

    def count_about(self, subjects: Sequence[NamedNode]) -> int:
        values = " ".join(map(str, subjects))
        return _triples(self._select(f"SELECT (COUNT(*) AS ?triples) WHERE {{ VALUES ?s {{ {values} }} {self._any} }}"))

    def _select(self, query: str) -> list[dict[str, Any]]:
        try:
            answer = msgspec.json.decode(_post(self._queries, "query", query))
            return msgspec.convert(answer["results"]["bindings"], list[dict[str, Any]])
        except (msgspec.DecodeError, LookupError, TypeError):
            raise RemoteError("it gives no SPARQL results for a query; see publish_query_endpoint") from None

    def clear(self) -> None:
        """At once if the store can, and else a part at a time."""
        try:
            _post(self._updates, "update", f"CLEAR SILENT GRAPH {self.graph}")
        except RemoteError as error:
            if not _is_too_much(error):
                raise
        some = f"SELECT ?s ?p ?o WHERE {{ {self._any} }} LIMIT"
        left = None
        while first := self._select(f"{some} 20"):
            if first == left:
                raise RemoteError(f"it takes updates, and does not delete from the graph {self.graph}")
            left = first
            _post(self._updates, "update", f"DELETE {{ {self._any} }} WHERE {{ {{ {some} {_CLEARED_AT_ONCE} }} }}")

    def change(self, removals: Sequence[str], additions: Sequence[str]) -> dict[str, str]:
        """Gives the additions that the store refuses, each with what it says."""
        if removals:
            _post(self._updates, "update", self.update("DELETE", removals))
        refused: dict[str, str] = {}
        parts = [additions] * bool(additions)
        while parts:
            try:
                _post(self._updates, "update", self.update("INSERT", part := parts.pop()))
            except RefusedError as error:
                # A store that refuses many does not mind single triples, but updates.
                if error.status not in _MALFORMED or len(refused) + 1 >= max(min(len(additions), _MOST_REFUSED), 2):
                    raise
                if part[1:]:
                    parts += [part[len(part) // 2 :], part[: len(part) // 2]]
                else:
                    refused[part[0]] = str(error)
        return refused

    def update(self, verb: str, statements: Sequence[str]) -> str:
        return f"{verb} DATA {{ GRAPH {self.graph} {{\n{''.join(statements)}}} }}"


def _triples(rows: list[dict[str, Any]]) -> int:
    try:
        return int(rows[0]["triples"]["value"]) if rows else 0
    except (LookupError, TypeError, ValueError):
        raise RemoteError("it gives no count where one is asked for; see publish_query_endpoint") from None


def _post(endpoint: Endpoint, field: str, text: str) -> bytes:
    """Every request here can be repeated, so one that fails in passing is."""
    pauses = iter(_PAUSES)
    while True:
        try:
            with endpoint.post({field: text}, f"{JSON_RESULTS}, */*;q=0.1") as response:
                # Virtuoso answers 200 with what it had when its time ran out, and says so only here.
                if "x-sql-state" in response.headers:
                    raise UnfinishedError("the outside store stopped at its own time limit")
                return response.read()
        except RemoteError as error:
            is_slow = isinstance(error, UnfinishedError) and field == "query"
            if is_slow or (isinstance(error, RefusedError) and error.status not in _PASSING):
                raise
            if not (pause := next(pauses, 0)):
                raise
            time.sleep(pause)
