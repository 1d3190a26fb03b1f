"""One entity as an rdflib graph."""

from itertools import count

import rdflib

from graphstore.operations.export import remodelling
from graphstore.operations.paths import full_path, live_path
from graphstore.operations.query import as_graph
from graphstore.snapshot.descriptions import Describer, serialise
from graphstore.snapshot.snapshot import Snapshot
from mappings.writers.triples import Statement
from ontology.terms import PREFIXES


def describe(snapshot: Snapshot, entity: str, model_name: str | None) -> rdflib.Graph:
    model = remodelling.model_named(model_name) if model_name else None
    path = live_path(snapshot, full_path(snapshot, entity))
    triples: list[Statement] = []
    if model:
        triples += remodelling.describe(snapshot, path, model)
    else:
        describer = Describer(snapshot)
        for page in count(1):
            if not (found := describer.describe(path, page)):
                break
            triples += found.triples
    return as_graph(serialise(triples, "nt"), "application/n-triples", model.prefixes if model else PREFIXES)
