"""Reading a query operation out of a request, and choosing the formats of its answer."""

from dataclasses import dataclass
from urllib.parse import parse_qs

from starlette.exceptions import HTTPException
from starlette.requests import Request

from api.linked.representations import RDF_TYPES
from api.negotiation import accept_of, choose
from graphstore.operations.query import FORMATS
from graphstore.sparql.guard import UPDATE_REFUSED
from graphstore.sparql.job import JSON_RESULTS, XML_RESULTS, Dataset

_FORM, _DIRECT = "application/x-www-form-urlencoded", "application/sparql-query"
#: The formats of SELECT and ASK, by the media types that ask for them.
RESULT_TYPES = {name: name for name in (JSON_RESULTS, XML_RESULTS, "text/csv", "text/tab-separated-values")} | {
    "application/json": JSON_RESULTS,
    "application/xml": XML_RESULTS,
    "text/xml": XML_RESULTS,
}
_DOWNLOADS = ("csv", "parquet", "json")
_OTHER_NAMES = {"turtle": "ttl", "json-ld": "jsonld", "rdf": "rdfxml", "rdf+xml": "rdfxml", "ntriples": "nt"}


@dataclass(frozen=True)
class Operation:
    query: str | None
    dataset: Dataset | None
    format: str  # of the `format` parameter, with which a link can do what Accept does
    download: str = ""  # the kind of file that the page's buttons ask for


async def read_operation(request: Request) -> Operation:
    given = _parameters(request.scope["query_string"])
    if request.method == "POST":
        media_type, *options = (part.strip() for part in request.headers.get("content-type", "").lower().split(";"))
        if media_type == "application/sparql-update":
            raise HTTPException(403, UPDATE_REFUSED)
        if media_type not in (_FORM, _DIRECT):
            raise HTTPException(415, f"a POST must have the Content-Type {_DIRECT} or {_FORM}")
        charsets = {option[8:].strip('"') for option in options if option.startswith("charset=")}
        if charsets - {"utf-8", "utf8", "us-ascii"} and media_type == _DIRECT:
            raise HTTPException(415, "a query must be sent as UTF-8")
        body = await request.body()
        for name, values in (_parameters(body) if media_type == _FORM else {"query": [_text(body)]}).items():
            given.setdefault(name, []).extend(values)
    if "update" in given:
        raise HTTPException(403, UPDATE_REFUSED)
    queries = given.get("query", [])
    if len(queries) > 1 or (not queries and request.method == "POST"):
        raise HTTPException(400, f"a request must hold exactly one query, and this holds {len(queries)}")
    # Forms made for other stores send these fields empty.
    default, named = (tuple(filter(None, given.get(f"{kind}-graph-uri", ()))) for kind in ("default", "named"))
    if (download := given.get("download", [""])[0]) and download not in _DOWNLOADS:
        raise HTTPException(400, f"the parameter download must be one of {', '.join(_DOWNLOADS)}")
    return Operation(
        queries[0].removeprefix("\ufeff") if queries else None,
        Dataset(default, named) if default or named else None,
        download or given.get("format", [""])[0].lower(),
        download,
    )


def _text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise HTTPException(400, "the request is not valid UTF-8") from None


def _parameters(data: bytes) -> dict[str, list[str]]:
    try:
        return parse_qs(_text(data), keep_blank_values=True, errors="strict")
    except UnicodeDecodeError:
        raise HTTPException(400, "the request's percent-escapes are not valid UTF-8") from None


def named_formats(name: str) -> tuple[str | None, str | None]:
    """The formats that the `format` parameter stands for: of SELECT and ASK, and of CONSTRUCT and DESCRIBE."""
    return FORMATS.get(_OTHER_NAMES.get(name, name)) or (RESULT_TYPES.get(name), RDF_TYPES.get(name))


def accepted_formats(request: Request) -> tuple[str | None, str | None]:
    results, graphs = (types.get(choose(accept_of(request), tuple(types)) or "") for types in (RESULT_TYPES, RDF_TYPES))
    return results, graphs
