"""/v1: subject headings for a text, as Annif's REST API gives them. Each thesaurus is a project."""

from importlib.metadata import version
from typing import Annotated, Any, TypeVar
from urllib.parse import parse_qsl

import msgspec
from msgspec import Meta, Struct
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from api.context import snapshot_of
from api.queues import Queue
from graphstore.snapshot.snapshot import Snapshot

T = TypeVar("T")
_Text = Annotated[str, Meta(max_length=1_000_000)]
_SUGGESTING = Queue("suggest", threads=1, most_waiting=15)


class _Options(Struct, kw_only=True):
    limit: Annotated[int, Meta(ge=1, le=1000)] = 10
    threshold: Annotated[float, Meta(ge=0, le=1)] = 0.0
    language: str = ""  # of the labels


class _Single(_Options):
    text: _Text


class _Document(Struct):
    text: _Text
    document_id: str | None = None


class _Batch(Struct):
    documents: Annotated[list[_Document], Meta(max_length=32)]


def _read(given: bytes | dict[str, Any], kind: type[T]) -> T:
    try:
        if isinstance(given, bytes):
            return msgspec.json.decode(given, type=kind)
        return msgspec.convert(given, kind, strict=False)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise HTTPException(400, f"the request is not valid: {error}") from None


def _named(request: Request) -> str:
    if (name := request.path_params["name"]) not in snapshot_of(request).thesauri:
        raise HTTPException(404, f"there is no project {name[:80]!r}; /v1/projects lists them")
    return str(name)


def _vocabulary(snapshot: Snapshot, name: str) -> dict[str, Any]:
    index = snapshot.suggester.thesaurus(name).index
    return {"vocab_id": name, "languages": index.languages, "size": len(index.ids), "loaded": True}


def _project(snapshot: Snapshot, name: str) -> dict[str, Any]:
    vocabulary = _vocabulary(snapshot, name)
    language = "en" if "en" in vocabulary["languages"] else vocabulary["languages"][0]
    return {
        "project_id": name,
        "name": name,
        "language": language,
        "backend": {"backend_id": "tessera"},
        "vocab": vocabulary,
        "vocab_language": language,
        "is_trained": True,
        "modification_time": snapshot.manifest.time,
    }


def _results(snapshot: Snapshot, name: str, texts: list[str], options: _Options) -> list[list[dict[str, Any]]]:
    if options.language and options.language not in (languages := _vocabulary(snapshot, name)["languages"]):
        raise HTTPException(400, f"{name} has no labels in that language; use {', '.join(languages)}")
    headings = snapshot.vocabularies["headings"]
    return [
        [
            {
                "uri": one.heading.uri or snapshot.base + headings.path(one.id),
                "label": one.heading.label(options.language or "en").value,
                "notation": one.heading.code or None,
                "score": round(one.score, 4),
            }
            for one in found
            if one.score >= options.threshold
        ]
        for found in snapshot.suggester.suggest(name, [(text, "") for text in texts], options.limit)
    ]


async def _in_turn(request: Request, texts: list[str], options: _Options) -> list[list[dict[str, Any]]]:
    return await _SUGGESTING.run(_results, snapshot_of(request), _named(request), texts, options)


async def _suggest(request: Request) -> Response:
    _named(request)
    body, is_json = await request.body(), request.headers.get("content-type", "").startswith("application/json")
    try:
        asked = _read(body if is_json else dict(parse_qsl(body.decode(), True, errors="strict")), _Single)
    except UnicodeDecodeError:
        raise HTTPException(400, "send a form, as application/x-www-form-urlencoded, in UTF-8") from None
    return JSONResponse({"results": (await _in_turn(request, [asked.text], asked))[0]})


async def _suggest_batch(request: Request) -> Response:
    _named(request)
    documents, options = _read(await request.body(), _Batch).documents, _read(dict(request.query_params), _Options)
    found = zip(documents, await _in_turn(request, [one.text for one in documents], options), strict=True)
    return JSONResponse([{"results": results, "document_id": one.document_id} for one, results in found])


def _learn(request: Request) -> Response:
    _named(request)
    raise HTTPException(403, "over HTTP the catalogue can only be read; it learns from the records that are ingested")


def _listing(key: str, describe: Any) -> Route:
    def answer(request: Request) -> Response:
        snapshot = snapshot_of(request)
        return JSONResponse({key: [describe(snapshot, name) for name in snapshot.thesauri]})

    return Route(f"/v1/{key}", answer)


ROUTES = [
    Route(
        "/v1/", lambda _: JSONResponse({"title": "Tessera, with Annif's REST API", "version": version("tessera-frbr")})
    ),
    _listing("projects", _project),
    _listing("vocabs", _vocabulary),
    Route("/v1/projects/{name}", lambda request: JSONResponse(_project(snapshot_of(request), _named(request)))),
    Route("/v1/projects/{name}/suggest", _suggest, methods=["POST"]),
    Route("/v1/projects/{name}/suggest-batch", _suggest_batch, methods=["POST"]),
    Route("/v1/projects/{name}/learn", _learn, methods=["POST"]),
]
