"""Passing a query on to the outside store of `sparql_endpoint`. This runs in a worker, under its limits.

That store has a parser and extensions of its own, so it is sent only what every parser reads alike: the query's
tokens, with no comment, no dataset clause, no escape that could end a literal, and no function beyond the standard's.
"""

import re
from typing import Any

from pyoxigraph import QueryResultsFormat, RdfFormat, Store, parse, parse_query_results

from graphstore.settings import Settings
from graphstore.sparql.endpoint import Endpoint, RefusedError
from graphstore.sparql.guard import check_syntax, fails_without, refuse_service
from graphstore.sparql.job import JSON_RESULTS, XML_RESULTS, Dataset, too_large
from graphstore.sparql.tokens import Namespaces, Token, prologue_length, tokenise
from ontology.errors import LimitError, QueryError, RemoteError
from ontology.terms import PREFIXES

_GRAPHS, _RESULTS = "text/turtle, application/n-triples;q=0.9", f"{JSON_RESULTS}, {XML_RESULTS};q=0.9"
_NO_GRAPH = "urn:tessera:no-graph"
_ESCAPE = re.compile(r"\\\\|\\(?:u|U0000)([0-9A-Fa-f]{4})")
_SAFE_ESCAPES = {'"': '\\"', "'": "\\'", "\\": "\\\\", "\n": "\\n", "\r": "\\r"}
_EXTENSION = re.compile("(bif|sql|java):|https?://(www.openlinksw|www.ontotext|jena.apache|jena.hpl)", re.IGNORECASE)


def forward(query: str, base: str, dataset: Dataset | None, is_graph: bool, settings: Settings) -> Any:
    """The store's answer, parsed, so that it is written out like any other and a broken one is noticed."""
    graph = settings.sparql_endpoint_graph or base
    meant = not dataset or not {base, graph}.isdisjoint(dataset.default)
    graphs = {"default-graph-uri": graph if meant else _NO_GRAPH, "named-graph-uri": _NO_GRAPH}
    form = {"query": _portable(query, base), **graphs}
    megabytes = settings.sparql_max_result_mb
    try:
        with Endpoint(settings.sparql_endpoint, 2 * settings.sparql_timeout) as store:
            server, body = _fetch(store, form, _GRAPHS if is_graph else _RESULTS, megabytes)
            answer = _parsed(body, is_graph, base)
            if is_graph and answer and server.startswith("Virtuoso"):
                # It cuts a graph at the same limit without a word, but owns up when asked for as many rows.
                probe = f"SELECT (1 AS ?n) {{ ?a ?b ?c . ?d ?e ?f }} LIMIT {len(answer)}"
                _fetch(store, {**graphs, "query": probe}, "text/csv", megabytes)
    except RefusedError as error:
        raise (QueryError if error.status == 400 else RemoteError)(str(error)) from None
    return answer


def _fetch(store: Endpoint, form: dict[str, str], accept: str, megabytes: int) -> tuple[str, bytes]:
    """The name that the server gives itself, and the body."""
    body = bytearray()
    with store.post(form, accept) as sent:
        # Virtuoso cuts a result at its own limits, answers 200, and says so only here.
        if "x-sparql-maxrows" in sent.headers or "x-sql-state" in sent.headers:
            raise LimitError("the store of sparql_endpoint cut the result at its own limit on rows or time")
        for piece in sent.iter_bytes():
            body += piece
            if len(body) > megabytes << 20:
                raise too_large(megabytes)
    return sent.headers.get("server", ""), bytes(body)


def _parsed(body: bytes, is_graph: bool, base: str) -> Any:
    try:
        if is_graph:
            return list(parse(body, RdfFormat.TURTLE, base_iri=base))
        format = QueryResultsFormat.XML if body.lstrip().startswith(b"<") else QueryResultsFormat.JSON
        parse_query_results(body, format).serialize(format=QueryResultsFormat.TSV)
        return parse_query_results(body, format)
    except (SyntaxError, ValueError, OSError) as error:
        raise RemoteError(f"the outside store's answer is incomplete or malformed ({str(error)[:200]})") from None


def _portable(query: str, base: str) -> str:
    tokens = tokenise(query)
    names = Namespaces(tokens, base)
    start = prologue_length(tokens)
    parts = []
    for before, token in zip([None, *tokens[start:]], tokens[start:], strict=False):
        parts.append(" " * bool(before and before.end < token.start) + _spelt(token, names))
    text = f"BASE {_spelt(Token('iri', '<>', 0, 0), names)} {''.join(parts)}"
    refuse_service(text, base)
    check_syntax(text, base)
    if fails_without("from", text, base):
        raise QueryError("write each FROM with a space after it")
    # With no data, this only has Oxigraph refuse the functions that it does not know.
    Store().query(text, base_iri=base, prefixes=PREFIXES)
    return text


def _spelt(token: Token, names: Namespaces) -> str:
    if iri := names.iri(token):
        if _EXTENSION.match(iri) or "\\" in iri:
            raise QueryError(f"<{iri}> is refused: only standard SPARQL, without escapes in IRIs, is passed on")
        return f"<{iri}>"
    if token.kind == "string":
        return _ESCAPE.sub(lambda m: _SAFE_ESCAPES.get(chr(int(m[1], 16)), m[0]) if m[1] else m[0], token.text)
    return token.text
