"""Full builds, small writes, and start-up."""

import json
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import DefaultGraph, RdfFormat

from benchmarks.generator import Thesis, write_csv
from benchmarks.measuring import TESSERA, Client, Figure, Run, disk_bytes, run, serving
from graphstore import Catalog

_BULK_LOAD = """
import sys, pyoxigraph
pyoxigraph.Store(sys.argv[1]).bulk_load(path=sys.argv[2], format=pyoxigraph.RdfFormat.N_TRIPLES)
"""
_SCHEME = "code,label,examples\nsea,The sea,coral reefs; fisheries\nlaw,Justice,prisons; courts\n"
_VIEW = """#+ title: Recent works
CONSTRUCT { ?c tsr:member ?work ; rdfs:label ?label } WHERE {
  ?work a frbr:Work ; tsr:year ?year FILTER(?year > 2015) BIND(STR(?year) AS ?label) BIND(IRI(?label) AS ?c) }"""
SOURCE = "generated"
STAGES = {
    "Finding names": "prepare",
    "Resolving": "identify",
    "Grouping titles": "topics",
    "Decomposing": "decompose",
    "Loading": "load",
    "Finding themes": "themes",
    "Evaluating": "views",
    "Indexing": "index",
}


class Built(NamedTuple):
    name: str
    run: Run
    records: int
    triples: int
    disk: int
    stages: dict[str, Run]

    def __str__(self) -> str:
        return (
            f"{self.name:46} {self.run.seconds:9.2f} s, {self.run.peak / 2**30:.2f} GB; {self.records:,} records, "
            f"each {self.triples / self.records:.0f} triples and {self.disk / self.records / 1000:.1f} kB on disk"
        )

    def profile(self) -> Iterator[str]:
        for name, (seconds, cpu, peak) in self.stages.items():
            yield f"  {name:44} {seconds:9.2f} s, {cpu:7.1f} s of CPU, {peak / 2**30:.2f} GB"


def build(name: str, corpus: Path, data: Path) -> Built:
    """From files to a published snapshot, through the command."""
    done, stages = run(TESSERA, "ingest", corpus, "--source", SOURCE, "--data", data, stages=STAGES)
    snapshot = Catalog(data).snapshot()
    return Built(name, done, snapshot.manifest.counts["records"], len(snapshot.store), disk_bytes(data), stages)


def dump(data: Path, target: Path) -> Path:
    Catalog(data).snapshot().store.dump(target, RdfFormat.N_TRIPLES, from_graph=DefaultGraph())
    return target


def against_bulk_load(built: Built, triples: Path) -> Figure:
    baseline, _ = run(sys.executable, "-c", _BULK_LOAD, triples.with_suffix(".store"), triples)
    return Figure("Full build / bulk_load", built.run.seconds, baseline.seconds)


def revise(sample: Sequence[Thesis], path: Path, word: str) -> Path:
    """Each record gets another title, year, advisor and keyword."""
    changed = [
        replace(
            thesis,
            title=f"{thesis.title} {word}",
            year=thesis.year - 1,
            advisor=other.advisor,
            keywords=(*thesis.keywords[1:], other.keywords[0]),
        )
        for thesis, other in zip(sample, [*sample[1:], sample[0]], strict=True)
    ]
    write_csv(path, changed)
    return path


def small_write(built: Built, data: Path, sample: Sequence[Thesis], scratch: Path) -> Figure:
    """The median of three writes, each from the command's start until a running server shows all 100 records."""
    times = []
    with serving(data) as server:
        for number, word in enumerate(("zyxrevised", "zyxamended", "zyxmended")):
            chosen = sample[number :: max(len(sample) // 100, 1)][:100]
            path = revise(chosen, scratch / "changed.csv", word)
            query = json.dumps({"query": f'{{ works(search: "{word}") {{ totalCount }} }}'}).encode()
            start = time.perf_counter()
            run(TESSERA, "ingest", path, "--source", SOURCE, "--data", data)
            served = json.loads(Client(server.port).fetch("/graphql", body=query))["data"]["works"]["totalCount"]
            times.append(time.perf_counter() - start)
            if served < 0.9 * len(chosen):  # a few are duplicates, and share a work
                raise RuntimeError(f"only {served} of the changed records are served")
    return Figure("100 changed records, until served / full build", statistics.median(times), built.run.seconds)


def new_rules(built: Built, data: Path, scratch: Path) -> Iterator[Figure]:
    """After `small_write`, whose last file changes no record again. Each is timed to a published snapshot."""
    (scheme := scratch / "priorities.csv").write_text(_SCHEME, encoding="utf-8")
    (view := scratch / "recent.rq").write_text(_VIEW, encoding="utf-8")

    def timed(name: str, *command: object) -> Figure:
        return Figure(f"{name} / full build", run(TESSERA, *command, "--data", data)[0].seconds, built.run.seconds)

    yield timed("Adding a scheme", "authority", "add", "scheme", scheme)
    yield timed("Adding a view", "views", "add", view)
    (data / "settings.toml").write_text("theme_min_works = 5\n", encoding="utf-8")
    yield timed("A new setting of themes", "ingest", scratch / "changed.csv", "--source", SOURCE)


def start_up() -> Figure:
    pairs = [(run(TESSERA, "--help")[0].seconds, run(sys.executable, "-c", "pass")[0].seconds) for _ in range(21)]
    ours, baseline = (1000 * statistics.median(times) for times in zip(*pairs, strict=True))
    return Figure("tessera --help / python -c pass", ours, baseline, "ms")
