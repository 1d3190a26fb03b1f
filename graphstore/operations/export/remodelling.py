"""The graph in another model. Each model is one CONSTRUCT file in `models/`."""

import re
import tempfile
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple, cast

from pyoxigraph import Quad, QueryTriples, Store, Triple

from graphstore.operations.export import format_name, rdf
from graphstore.operations.paths import collection_path
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from mappings.writers.triples import SYNTAXES
from ontology.errors import InputError
from ontology.terms import PREFIXES

#: These are described with the whole of their work, whose id begins theirs.
_BENEATH = ("expressions", "manifestations", "items", "contributions")
MODELLED = ("works", *_BENEATH, "persons", "bodies", "subjects", "places")


class Model(NamedTuple):
    title: str
    uri: str
    prefixes: dict[str, str]
    query: str

    def construct(self, store: Store, base: str) -> Iterator[Triple]:
        return cast(QueryTriples, store.query(self.query, base_iri=base, prefixes=PREFIXES))


@cache
def models() -> dict[str, Model]:
    found = {}
    for file in sorted((files(__package__) / "models").iterdir(), key=lambda file: file.name):
        text = file.read_text(encoding="utf-8")
        header = dict(re.findall(r"^#\+ (\w+): (.*)", text, re.MULTILINE))
        prefixes = PREFIXES | dict(re.findall(r"^PREFIX (\w+): <(.*)>", text, re.MULTILINE))
        found[file.name.removesuffix(".rq")] = Model(header["title"], header["uri"], prefixes, text)
    return found


def model_named(name: str) -> Model:
    if model := models().get(name.lower()):
        return model
    raise InputError(f'there is no model "{name}"; use {" or ".join(models())}')


def describe(snapshot: Snapshot, path: str, model: Model) -> list[Triple]:
    """An entity with all beneath it and all that it points at, in a fixed order."""
    kind, _, id = path.partition("/")
    if kind not in MODELLED:
        raise InputError(f"{model.title} has no place for {kind}; it describes {', '.join(MODELLED)}")
    root = f"works/{id.partition('-')[0]}" if kind in _BENEATH else path
    store = Store()
    store.extend(Quad(*triple) for triple in rdf.described(snapshot.graph, [root]))
    return sorted(
        set(model.construct(store, snapshot.base)), key=lambda t: (t.subject != snapshot.graph.node(path), str(t))
    )


def export(snapshot: Snapshot, format: str, collection: str | None, model_name: str) -> Iterator[bytes]:
    """The whole catalogue, or a collection's works with all that they point at. A wrong name raises at once."""
    model, format = model_named(model_name), format_name(format)
    if format not in SYNTAXES:
        raise InputError(f"{model.title} is RDF, and cannot be written as {format}; use {', '.join(SYNTAXES)}")
    path = None if collection is None else collection_path(snapshot, collection)

    def triples() -> Iterator[Triple]:
        if path is None:
            yield from model.construct(snapshot.store, snapshot.base)
            return
        works = snapshot.works.every(Selection(filters=[("collection", [path])]))
        # On disk, because a collection may be nearly all of the catalogue.
        with tempfile.TemporaryDirectory() as folder:
            store = Store(folder)
            store.bulk_extend(Quad(*t) for t in rdf.described(snapshot.graph, [f"works/{id}" for id in works]))
            yield from model.construct(store, snapshot.base)
            del store

    return rdf.written(triples, format, model.prefixes)
