"""What a thesaurus costs: loading one as large as LCSH, and building with one as large as a national library's."""

import random
import shutil
from collections.abc import Iterator
from pathlib import Path

from wordfreq import top_n_list

from benchmarks.building import SOURCE
from benchmarks.measuring import TESSERA, Figure, Run, run

LARGE, USUAL = 500_000, 40_000  # labels


def write_thesaurus(path: Path, labels: int) -> Path:
    """Constructed SKOS: phrases of one to four English words, five labels to four concepts, in a tree."""
    draw, words = random.Random(0), [word for word in top_n_list("en", 60_000)[300:] if word.isalpha()]

    def label() -> str:
        count = draw.choices((1, 2, 3, 4), (1, 5, 3, 1))[0]
        return " ".join(words[int(len(words) * draw.random() ** 3)] for _ in range(count)).capitalize()

    with path.open("w", encoding="utf-8") as file:
        file.write("@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n@prefix : <https://terms.example.org/> .\n")
        for n in range(labels * 4 // 5):
            more = [f'; skos:altLabel "{label()}"@en'] * (n % 4 == 0) + [f"; skos:broader :c{n // 12}"] * (n > 11)
            file.write(f':c{n} a skos:Concept ; skos:prefLabel "{label()}"@en {" ".join(more)} .\n')
    return path


def _write(data: Path, *command: object) -> Run:
    return run("env", "TESSERA_MEANING=true", TESSERA, *command, "--data", data)[0]


def _cost(done: Run) -> str:
    return f"{done.seconds:.0f} s, {done.cpu:.0f} s of CPU, {done.peak / 2**30:.1f} GB"


def headings(corpus: Path, scratch: Path) -> Iterator[object]:
    data = scratch / "headings"
    run(TESSERA, "meaning", "on", "--data", data)  # fetches the model, if need be
    loaded = _write(data, "authority", "add", "headings", write_thesaurus(scratch / "large.ttl", LARGE))
    yield f"Loading {LARGE:,} labels: {_cost(loaded)}"
    yield f"  A rebuild, which embeds none again: {_cost(_write(data, 'rebuild'))}"
    shutil.rmtree(data)
    _write(data, "ingest", corpus, "--source", SOURCE)
    without = _write(data, "rebuild")
    _write(data, "authority", "add", "headings", write_thesaurus(scratch / "usual.ttl", USUAL))
    yield Figure(f"Rebuild with {USUAL:,} labels / without", (done := _write(data, "rebuild")).seconds, without.seconds)
    yield Figure("  The same in CPU time", done.cpu, without.cpu)
    shutil.rmtree(data)
