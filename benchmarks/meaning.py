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


def _both(name: str, ours: Run, baseline: Run, must: float, aim: float) -> Iterator[Figure]:
    yield Figure(name, ours.seconds, baseline.seconds, must, aim)
    yield Figure("  The same in CPU time", ours.cpu, baseline.cpu, must, aim)


def searching(data: Path, sample: Sequence[Thesis]) -> Figure:
    snapshot = Catalog(data, settings={"meaning": True, "entity_cache_size": 0}).snapshot()
    terms = search_terms(sample, 300)

    def timed(query: str) -> float:
        def ask(term: str) -> None:
            if errors := execute(snapshot, query, {"search": term}).get("errors"):
                raise RuntimeError(errors)

        return median_ms(ask, terms)

    about = REFERENCE.replace("works(search:", "works(about:")
    return Figure("works(about:) / works(search:)", timed(about), timed(REFERENCE), 5, 2, "ms")


def meaning(corpus: Path, sample: Sequence[Thesis], scratch: Path, earlier: Path | None) -> Iterator[object]:
    """`earlier` is the command of release 0.1.0, which the first build is set against."""
    data, ingest = scratch / "meaning", ("ingest", corpus, "--source", SOURCE, "--data")
    run(TESSERA, "meaning", "on", "--data", data)  # fetches the model, if need be
    first = _write(True, TESSERA, *ingest, data)
    yield Figure("Peak memory with the model / 1 GB", first.peak / 2**30, 1, 4, 3, "GB")
    yield searching(data, sample)
    if earlier:
        baseline = _write(False, earlier, *ingest, scratch / "earlier")
        shutil.rmtree(scratch / "earlier")
        yield from _both("First build with the model / 0.1.0", first, baseline, 2, 1.5)
    else:
        yield f"First build with the model: {first.seconds:.0f} s, {first.cpu:.0f} s of CPU"
    on, off = (_write(state, TESSERA, "rebuild", "--data", data) for state in (True, False))
    yield from _both("Rebuild with the model / without", on, off, 1.25, 1.1)
    shutil.rmtree(data)
