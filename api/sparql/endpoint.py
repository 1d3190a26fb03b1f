"""/sparql: a query's answer, the service description, or for a browser the editor."""

import asyncio
import csv
import io
import re
from itertools import islice
from typing import Any

import ijson
import msgspec
from pyoxigraph import RdfFormat, parse
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from api.context import snapshot_of
from api.errors import status_of
from api.linked.representations import format_for, not_acceptable, rdf_response
from api.negotiation import prefers_html
from api.sparql.protocol import RESULT_TYPES, Operation, accepted_formats, named_formats, read_operation
from api.web.editors import sparql_page
from graphstore.sparql.job import JSON_RESULTS, Answer, Job
from graphstore.sparql.pool import QueryPool
from mappings.model.cells import guarded
from mappings.writers.triples import SYNTAXES, serialise
from mappings.writers.turtle import prologue
from ontology.errors import TesseraError

_SHOWN_ROWS, _SHOWN_BYTES = 1000, 500_000
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?")
_REST = "download the result for the rest"
_SERVICE = """
@prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
@prefix formats: <http://www.w3.org/ns/formats/> .
<sparql> a sd:Service ; sd:endpoint <sparql> ; sd:supportedLanguage sd:SPARQL11Query ;
    sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_CSV,
        formats:SPARQL_Results_TSV, formats:Turtle, formats:JSON-LD, formats:RDF_XML, formats:N-Triples ;
    sd:propertyFeature tsr:search ; sd:defaultDataset <sparql#dataset> .
<sparql#dataset> a sd:Dataset ; sd:defaultGraph <> .
<> a sd:Graph, void:Dataset ; rdfs:seeAlso <.well-known/void> .
"""


async def sparql(request: Request) -> Response:
    operation = await read_operation(request)
    results, graphs = named_formats(operation.format)
    if prefers_html(request) and not (operation.query and (results or graphs)):
        response = await _page(request, operation)
    elif operation.query is None:
        return _service_description(request)
    else:
        accepted = accepted_formats(request)
        results, graphs = results or accepted[0], graphs or ("ttl" if operation.download else accepted[1])
        convert = _parquet if operation.format == "parquet" else _sheet if operation.download == "csv" else None
        answer = await _ask(request, operation, JSON_RESULTS if convert else results, graphs)
        if answer.data is None:
            offers = [syntax.media_type for syntax in SYNTAXES.values()] if answer.is_graph else RESULT_TYPES.values()
            raise not_acceptable(list(dict.fromkeys(offers)))
        if answer.is_graph:
            response = Response(answer.data, media_type=SYNTAXES[str(graphs)].media_type)
        else:
            response = (
                await run_in_threadpool(convert, answer.data) if convert else Response(answer.data, media_type=results)
            )
        if operation.download or (convert and not answer.is_graph):
            ending = graphs if answer.is_graph else operation.format
            response.headers["Content-Disposition"] = f'attachment; filename="result.{ending}"'
    response.headers.add_vary_header("Accept")
    return response


def _parquet(results: bytes) -> Response:
    from graphstore.sparql.parquet import MEDIA_TYPE, from_json

    return Response(from_json(results), media_type=MEDIA_TYPE)


def _sheet(results: bytes) -> Response:
    """Unlike in the protocol's CSV, no text can be taken for a formula. Numbers stay numbers."""

    def cell(term: dict[str, Any]) -> str:
        value = str(term.get("value", ""))
        return value if "datatype" in term and _NUMBER.fullmatch(value) else guarded(value)

    found, text = msgspec.json.decode(results), io.StringIO()
    if "boolean" in found:
        return Response(f"{str(found['boolean']).lower()}\r\n", media_type="text/csv")
    names = found["head"]["vars"]
    csv.writer(text).writerows(
        [names, *([cell(row.get(n, {})) for n in names] for row in found["results"]["bindings"])]
    )
    return Response(text.getvalue(), media_type="text/csv")


async def _ask(request: Request, operation: Operation, results: str | None, graphs: str | None) -> Answer:
    """The request's hold on its snapshot is the worker's lease."""
    snapshot = snapshot_of(request)
    pool: QueryPool = request.app.state.sparql
    query = operation.query or ""
    ticket = pool.submit(Job(snapshot.source, query, results, graphs, operation.dataset, snapshot.settings))
    answer, gone = asyncio.wrap_future(ticket.future), asyncio.create_task(_departure(request))
    try:
        await asyncio.wait((answer, gone), return_when=asyncio.FIRST_COMPLETED)
        if not answer.done():
            raise ClientDisconnect
        return answer.result()
    finally:
        gone.cancel()
        answer.cancel()
        pool.withdraw(ticket)


async def _departure(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass


def _service_description(request: Request) -> Response:
    snapshot, format = snapshot_of(request), format_for(request, "", html=False)
    own = "" if snapshot.settings.sparql_endpoint else "<sparql> sd:extensionFunction tsr:matches ."
    triples = parse(prologue(snapshot.base) + _SERVICE + own, RdfFormat.TURTLE)
    return rdf_response(request, serialise(triples, format), format)


async def _page(request: Request, operation: Operation) -> Response:
    query = operation.query or ""
    if not query.strip():
        return await run_in_threadpool(sparql_page, request)
    try:
        answer = await _ask(request, operation, JSON_RESULTS, "ttl")
    except TesseraError as error:
        response = await run_in_threadpool(sparql_page, request, query, error=str(error))
        response.status_code = status_of(error)
        return response
    return await run_in_threadpool(lambda: sparql_page(request, query, *_shown(answer)))


def _shown(answer: Answer) -> tuple[tuple[list[str], list[list[str]]] | None, str | None, str | None]:
    """The table or the text, and a warning if that is only the beginning."""
    data = answer.data or b""
    if answer.is_graph:
        cut = f"Only the beginning is shown; {_REST}." if len(data) > _SHOWN_BYTES else None
        return None, data[:_SHOWN_BYTES].decode(errors="ignore"), cut
    names = next(ijson.items(data, "head")).get("vars")
    if names is None:
        return None, str(next(ijson.items(data, "boolean"))).lower(), None
    found = list(islice(ijson.items(data, "results.bindings.item"), _SHOWN_ROWS + 1))
    rows = [[str(row[name]["value"]) if name in row else "" for name in names] for row in found[:_SHOWN_ROWS]]
    cut = f"Only the first {_SHOWN_ROWS:,} rows are shown; {_REST}." if len(found) > _SHOWN_ROWS else None
    return (names, rows), None, cut
