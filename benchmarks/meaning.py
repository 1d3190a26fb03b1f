"""What the model costs: a first build, a rebuild, and a search by meaning."""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from api.graphql import execute
from benchmarks.building import SOURCE
from benchmarks.generator import Thesis
from benchmarks.measuring import TESSERA, Figure, Run, median_ms, run
from benchmarks.reading import REFERENCE, search_terms
from graphstore import Catalog


def _write(meaning: bool, *command: object) -> Run:
    return run("env", f"TESSERA_MEANING={str(meaning).lower()}", *command)[0]


def searching(data: Path, sample: Sequence[Thesis]) -> Figure:
    snapshot = Catalog(data, settings={"meaning": True, "entity_cache_size": 0}).snapshot()
    terms = search_terms(sample, 300)

    def timed(query: str) -> float:
        def ask(term: str) -> None:
            if errors := execute(snapshot, query, {"search": term}).get("errors"):
                raise RuntimeError(errors)

        return median_ms(ask, terms)

    about = REFERENCE.replace("works(search:", "works(about:")
    return Figure("works(about:) / works(search:)", timed(about), timed(REFERENCE), "ms")


def meaning(corpus: Path, sample: Sequence[Thesis], scratch: Path) -> Iterator[object]:
    data = scratch / "meaning"
    run(TESSERA, "meaning", "on", "--data", data)  # fetches the model, if need be
    first = _write(True, TESSERA, "ingest", corpus, "--source", SOURCE, "--data", data)
    yield f"First build with the model: {first.seconds:.0f} s, {first.cpu:.0f} s of CPU, {first.peak / 2**30:.1f} GB"
    yield searching(data, sample)
    on, off = (_write(state, TESSERA, "rebuild", "--data", data) for state in (True, False))
    yield Figure("Rebuild with the model / without", on.seconds, off.seconds)
    yield Figure("  The same in CPU time", on.cpu, off.cpu)
    shutil.rmtree(data)
