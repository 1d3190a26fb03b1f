"""Analysts' own SPARQL: the same text and the same triples on Tessera and on Virtuoso, in turn, both over HTTP."""

import re
import statistics
import time
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import msgspec

from benchmarks.building import dump
from benchmarks.measuring import Client, Figure, serving
from benchmarks.virtuoso import virtuoso
from graphstore import Catalog
from ontology.terms import PREFIXES

OWN_QUESTIONS = Path(__file__).with_name("own_questions.toml")
_RUNS = 5


def _ask(client: Client, query: str, parameters: dict[str, str]) -> tuple[float, int]:
    """Milliseconds, and rows."""
    path, start = f"/sparql?{urlencode({'query': query, **parameters})}", time.perf_counter()
    answer = client.fetch(path, "application/sparql-results+json")
    return 1000 * (time.perf_counter() - start), len(msgspec.json.decode(answer)["results"]["bindings"])


def _renamed(question: str, run: int) -> str:
    """With other variables, so that neither engine has parsed it before."""
    return re.sub(r"\?\w+", rf"\g<0>_{run}", question)


def _medians(ports: tuple[int, int], base: str, texts: Sequence[str]) -> tuple[float, float]:
    """The first text only warms up. The engines take turns, so that a busy machine slows both."""
    ours, theirs = map(Client, ports)
    times = []
    for text in texts:
        prologue = "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items() if f"{name}:" in text)
        our_time, rows = _ask(ours, prologue + text, {})
        their_time, expected = _ask(theirs, prologue + text, {"default-graph-uri": base})
        if rows != expected:
            raise RuntimeError(f"Tessera gives {rows} rows, and Virtuoso {expected}, for {text}")
        times.append((our_time, their_time))
    first, second = map(statistics.median, zip(*times[1:], strict=True))
    return first, second


def querying(data: Path, files: Sequence[Path], scratch: Path) -> Iterator[Figure | str]:
    base, triples = Catalog(data).snapshot().base, dump(data, scratch / "real.nt")
    with virtuoso(buffer_mb=3000) as other, serving(data) as server:
        other.load(triples, base)
        ports = server.port, urlsplit(other.url).port or 0
        for file in files:
            yield f"{file.name}: Tessera and Virtuoso in ms, for a question that is repeated and for a new one"
            found: dict[str, list[tuple[float, float]]] = {"Repeated": [], "New": []}
            for name, question in tomllib.loads(file.read_text(encoding="utf-8")).items():
                again = _medians(ports, base, [question] * (_RUNS + 1))
                new = _medians(ports, base, [_renamed(question, run) for run in range(_RUNS + 1)])
                found["Repeated"].append(again)
                found["New"].append(new)
                yield f"  {name:36}" + "".join(f"{milliseconds:9.1f}" for milliseconds in (*again, *new))
            for kind, pairs in found.items():
                ours, theirs = map(statistics.geometric_mean, zip(*pairs, strict=True))
                yield Figure(f"{kind}: geometric mean / Virtuoso", ours, theirs, "ms")
                yield Figure(f"{kind}: the worst / Virtuoso", *max(pairs, key=lambda p: p[0] / p[1]), "ms")
