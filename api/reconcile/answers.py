"""The documents of the reconciliation service."""

from collections import defaultdict
from html import escape

import msgspec
from starlette.exceptions import HTTPException

from api.reconcile.messages import Extension, Query, Reference, Scalar, read
from graphstore.operations.reconcile import Reconciler, suggestions
from graphstore.operations.reconcile.properties import (
    MOST_VALUES,
    PROPERTIES,
    TYPES,
    Cell,
    cells,
    check_property,
    description,
    entity_path,
    kind_named,
)
from graphstore.snapshot.snapshot import Snapshot
from ontology.errors import QueryError
from ontology.terms import expand
from ontology.text import key

Json = dict[str, object]

BATCH_SIZE = 50
MOST_IDS = 500
_MOST_CANDIDATES = 25
_SUGGESTED = 10


def manifest(snapshot: Snapshot, root: str) -> Json:
    """`root` is the address at which the client reaches this server."""

    def service(path: str) -> Json:
        return {"service_url": f"{root}reconcile", "service_path": path}

    limit = {"name": "limit", "label": "Limit", "type": "number", "default": 0}
    return {
        "versions": ["0.2"],
        "name": snapshot.manifest.name,
        "identifierSpace": snapshot.base,
        "schemaSpace": expand("frbr:"),
        "defaultTypes": [_type(kind) for kind in TYPES],
        "batchSize": BATCH_SIZE,
        "view": {"url": f"{root}{{{{id}}}}"},
        "preview": {"url": f"{root}reconcile/preview?id={{{{id}}}}", "width": 420, "height": 160},
        "suggest": {what: service(f"/suggest/{what}") for what in ("entity", "type", "property")},
        "extend": {
            "propose_properties": service("/properties"),
            "property_settings": [limit | {"help_text": f"The most values for each row; 0 for up to {MOST_VALUES}"}],
        },
    }


def _type(kind: str) -> Json:
    return {"id": kind, "name": TYPES[kind]["name"]}


def _property(id: str) -> Json:
    return {"id": id, "name": PROPERTIES[id]["name"]}


def _entity(snapshot: Snapshot, path: str, types_as: str) -> Json:
    name, types = snapshot.graph.label(path).value, [_type(path.partition("/")[0])]
    return {"id": path, "name": name, "description": description(snapshot, path), types_as: types}


def _text(snapshot: Snapshot, value: Scalar) -> str:
    if isinstance(value, Reference):
        path = entity_path(snapshot, value.id)
        return snapshot.graph.label(path).value if path else value.name
    return "" if value is None else str(value).strip()


def results(snapshot: Snapshot, reconciler: Reconciler, batch: dict[str, msgspec.Raw]) -> Json:
    if len(batch) > BATCH_SIZE:
        raise HTTPException(413, f"a batch may hold {BATCH_SIZE} queries, and this has {len(batch):,}")
    answers: Json = {}
    for name, text in batch.items():
        try:
            query = read(f"query {name}", bytes(text), Query)
        except QueryError as error:  # such as one long cell, which must not cost a client the rest of its batch
            answers[name] = {"result": [], "error": str(error)}
            continue
        try:
            answers[name] = {"result": _result(snapshot, reconciler, query)}
        except QueryError as error:
            raise QueryError(f"query {name}: {error}") from None
    return answers


def _result(snapshot: Snapshot, reconciler: Reconciler, query: Query) -> list[Json]:
    types = filter(None, query.type if isinstance(query.type, list) else [query.type])
    kinds = list(dict.fromkeys(map(kind_named, types))) or list(TYPES)
    given: dict[str, list[str]] = defaultdict(list)
    for condition in query.properties:
        check_property(condition.pid)
        for value in condition.v if isinstance(condition.v, list) else [condition.v]:
            if text := _text(snapshot, value):
                given[condition.pid].append(text)
    limit = min(query.limit or 5, _MOST_CANDIDATES)
    return [
        _entity(snapshot, one.path, "type")
        | {"score": one.score, "match": one.match}
        | {"features": [{"id": name, "value": getattr(one, name)} for name in ("rules", "likeness", "agreement")]}
        for one in reconciler.candidates(_text(snapshot, query.query), kinds, dict(given), limit)
    ]


def extended(snapshot: Snapshot, wanted: Extension) -> Json:
    if len(wanted.ids) > MOST_IDS:
        raise HTTPException(413, f"{MOST_IDS} entities may be extended at once, and this asks for {len(wanted.ids):,}")
    limits, meta = {}, []
    for property in wanted.properties:
        check_property(property.id)
        limit = str(property.settings.get("limit") or 0)
        if not (limit.isascii() and limit.isdigit() and len(limit) < 10):
            raise QueryError(f"the limit of {property.id} must be a whole number")
        limits[property.id], type = int(limit) or None, PROPERTIES[property.id].get("type")
        meta.append(_property(property.id) | ({"type": _type(type)} if type else {}))
    paths = {id: entity_path(snapshot, id) for id in wanted.ids}
    rows = {
        id: {name: [_cell(cell) for cell in cells(snapshot, path, name)[:limit]] for name, limit in limits.items()}
        for id, path in paths.items()
    }
    return {"meta": meta, "rows": rows}


def _cell(cell: Cell) -> Json:
    return {"id": cell.path, "name": cell.value} if cell.path else {type(cell.value).__name__: cell.value}


def proposed(type: str, limit: int | None) -> Json:
    kind = kind_named(type) if type else ""
    found = [_property(id) for id, property in PROPERTIES.items() if not kind or kind in property][:limit]
    return {"type": type, "properties": found} | ({"limit": limit} if limit else {})


def suggested(snapshot: Snapshot, what: str, prefix: str, type: str, cursor: int) -> Json:
    if what == "entity":
        kinds = [kind_named(type)] if type else [*list(TYPES)[1:], "works"]
        paths = suggestions(snapshot, prefix, kinds, 10 * _SUGGESTED)[cursor : cursor + _SUGGESTED]
        return {"result": [_entity(snapshot, path, "notable") for path in paths]}
    every = map(_type, TYPES) if what == "type" else map(_property, PROPERTIES)
    return {
        "result": [one for one in every if f" {key(prefix)}" in " " + key(" ".join(map(str, one.values())))][cursor:]
    }


def preview(snapshot: Snapshot, id: str, root: str) -> str:
    if not (path := entity_path(snapshot, id)):
        raise HTTPException(404, "the catalogue has no work, person, body, subject or place with this id")
    name = escape(snapshot.graph.label(path).value)
    rows = [description(snapshot, path)]
    for property in ("identifier", "names", "advised", "works"):
        if shown := [str(cell.value) for cell in cells(snapshot, path, property)[:3]]:
            rows.append(f"{PROPERTIES[property]['name'].partition(' (')[0]}: {'; '.join(shown)}")
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{name}</title>'
        "<style>body { font: 13px/1.35 sans-serif; margin: .5em } p { margin: .3em 0 }</style>"
        f'<a href="{escape(root + path)}" target="_blank"><b>{name}</b></a>'
        + "".join(f"<p>{escape(row)}</p>" for row in rows)
    )
