"""Prints each figure beside its baseline from the same run."""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import building, reading, virtuoso
from benchmarks.analysis import analysis
from benchmarks.counting import counting
from benchmarks.generator import write_corpus
from benchmarks.headings import headings
from benchmarks.load import load
from benchmarks.meaning import meaning
from benchmarks.measuring import TESSERA, Figure, run
from benchmarks.pages import pages
from benchmarks.querying import OWN_QUESTIONS, querying
from graphstore.enrich.enricher import prepare

PARTS = (
    "start",
    "build",
    "graphql",
    "turtle",
    "analysis",
    "load",
    "write",
    "real",
    "queries",
    "counts",
    "pages",
    "meaning",
    "headings",
    "tenfold",
)
_REAL = ("fsu-etd/mods", "fsu-etd/marcxml", "oai-pages", "spreadsheets", "json", "tib-theses.tar.gz")
_THESES = ("fsu-etd/mods", "spreadsheets", "json")


def measure(options: argparse.Namespace, scratch: Path) -> Iterator[object]:
    parts, records, corpora = set(options.only), options.records, options.corpora
    prepare(print)  # the gazetteer is indexed once on a machine, not once in a build
    if "start" in parts:
        yield building.start_up()
    for name in _REAL if "real" in parts else ():
        if (corpora / name).exists():
            yield building.build(name, corpora / name, scratch / f"real-{Path(name).name}")
        else:
            yield f"{name}: skipped, as it is not in {corpora}"
    if parts & {"queries", "counts"} and corpora.is_dir():
        paths = [corpora / name for name in _REAL if "marcxml" not in name]  # those are the MODS records again
        run(TESSERA, "ingest", *paths, "--data", scratch / "real")
    if "counts" in parts:
        yield from (
            counting(scratch / "real") if corpora.is_dir() else ["Counts: skipped, as they need the real corpora"]
        )
    if "queries" in parts and corpora.is_dir() and virtuoso.is_installed():
        questions = [path for path in (corpora.parent / "questions.toml", OWN_QUESTIONS) if path.is_file()]
        yield from querying(scratch / "real", questions, scratch)
    elif "queries" in parts:
        yield "Analysts' own SPARQL: skipped, as it needs the real corpora and Virtuoso"
    if "pages" in parts:
        yield from pages([corpora / name for name in _THESES], scratch) if corpora.is_dir() else ["Pages: skipped"]
    if parts <= {"start", "real", "queries", "counts", "pages"}:
        return

    data, sample = scratch / "data", write_corpus(scratch / "corpus", records)
    if "meaning" in parts:
        yield from meaning(scratch / "corpus", sample, scratch)
    if "headings" in parts:
        yield from headings(scratch / "corpus", scratch)
    if parts <= {"start", "real", "queries", "counts", "pages", "meaning", "headings"}:
        return
    yield (built := building.build(f"Generated, {records:,}", scratch / "corpus", data))
    yield from built.profile()
    if parts & {"build", "analysis"}:
        triples = building.dump(data, scratch / "triples.nt")
        if "build" in parts:
            yield building.against_bulk_load(built, triples)
        if "analysis" in parts:
            yield from analysis(data, triples) if virtuoso.is_installed() else ["Virtuoso is absent: skipped"]
    if "graphql" in parts:
        yield reading.graphql(data, sample)
    if "turtle" in parts:
        yield from reading.turtle(data)
    if "load" in parts:
        yield load(data, sample, scratch, options.seconds)
    if "write" in parts:
        yield building.small_write(built, data, sample, scratch)
        yield from building.new_rules(built, data, scratch)
    if "tenfold" in parts:
        shutil.rmtree(data)
        write_corpus(scratch / "tenfold", 10 * records)
        yield (large := building.build(f"Generated, {10 * records:,}", scratch / "tenfold", data))
        yield from large.profile()
        yield Figure("Ten times the records / the first build", large.run.seconds, built.run.seconds)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="run only these parts")
    parser.add_argument("--records", type=int, default=51_300, help="size of the generated corpus")
    parser.add_argument("--corpora", type=Path, default=Path("../shared/corpora"), help="folder of the real corpora")
    parser.add_argument("--seconds", type=float, default=60, help="length of the load test")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="tessera-benchmark-") as scratch:
        for line in measure(options, Path(scratch)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
