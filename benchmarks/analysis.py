"""Analysts' questions: Tessera with its views, against Virtuoso with the entity triples alone. Both over HTTP."""

import json
import statistics
import tomllib
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from benchmarks.measuring import Client, Figure, median_ms, serving
from benchmarks.virtuoso import virtuoso
from graphstore import Catalog
from ontology.terms import PREFIXES

_RESULTS = "application/sparql-results+json"
_CONSTANTS = """SELECT ?RECENT ?EARLIER ?CRETE {
    <collections/years/> tsr:recentSize ?RECENT ; tsr:earlierSize ?EARLIER .
    ?place rdfs:label "Crete" ; tsr:placeType "region" BIND(STRAFTER(STR(?place), "/places/") AS ?CRETE) }"""


def _ask(port: int, query: str, **parameters: str) -> tuple[float, list[int]]:
    """The median of five runs after one to warm up, and the answer's column ?n."""
    client, path = Client(port), f"/sparql?{urlencode({'query': query, **parameters})}"
    rows = json.loads(client.fetch(path, _RESULTS))["results"]["bindings"]
    return median_ms(lambda _: client.fetch(path, _RESULTS), range(5)), [int(row["n"]["value"]) for row in rows]


def analysis(data: Path, triples: Path) -> Iterator[Figure | str]:
    catalog = Catalog(data)
    base, (constants,) = catalog.snapshot().base, catalog.query(_CONSTANTS).rows
    prologue = f"BASE <{base}> " + "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items())
    text = (Path(__file__).parent / "questions.toml").read_text(encoding="utf-8")
    for name, value in constants.items():
        text = text.replace(name, value)
    entities, collection = triples.with_name("entities.nt"), f"<{base}collections/".encode()
    with triples.open("rb") as source, entities.open("wb") as target:
        target.writelines(line for line in source if not line.startswith(collection))

    pairs = []
    with virtuoso(buffer_mb=3000) as other, serving(data) as server:
        other.load(entities, base)
        for name, question in tomllib.loads(text).items():
            ours, answer = _ask(server.port, prologue + question["views"])
            graph = {"default-graph-uri": base}
            theirs, expected = _ask(urlsplit(other.url).port or 0, prologue + question["entities"], **graph)
            if answer != expected:
                raise RuntimeError(f"{name}: Tessera answers {answer}, and Virtuoso {expected}")
            pairs.append((ours, theirs))
            yield f"  {name:44} {ours:9.2f} ms against {theirs:8.2f} ms"
    ours, theirs = map(statistics.geometric_mean, zip(*pairs, strict=True))
    yield Figure("Ten questions, geometric mean / Virtuoso", ours, theirs, "ms")
