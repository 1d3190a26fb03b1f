"""Pages of real theses beside Datasette's for the same records, and under a flood of costly requests."""

import csv
import shutil
import sqlite3
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPException
from itertools import cycle
from pathlib import Path
from random import Random
from urllib.parse import urlencode

from benchmarks.measuring import TESSERA, Client, Figure, listening, median_ms, run, serving

_FACETS = ("year", "type", "degree", "institution", "department", "language", "access")
_PAGES, _FLOODING = 100, 48

Row = dict[str, str]


def _database(path: Path, rows: Sequence[Row]) -> None:
    columns = ", ".join(f'"{name}"' for name in rows[0])
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(f"CREATE TABLE works ({columns})")
        db.executemany(f"INSERT INTO works VALUES ({', '.join('?' * len(rows[0]))})", (list(r.values()) for r in rows))
        db.execute('CREATE VIRTUAL TABLE works_fts USING FTS5 (title, authors, keywords, abstract, content="works")')
        db.execute("INSERT INTO works_fts (works_fts) VALUES ('rebuild')")


def _timed(port: int, paths: Sequence[str]) -> float:
    client = Client(port)
    for path in paths[:5]:
        client.fetch(path, "text/html")
    return median_ms(lambda path: client.fetch(path, "text/html"), paths[5:])


def _flooded(port: int, costly: Sequence[str], works: Sequence[str]) -> tuple[float, Counter[str]]:
    """The time of a work's page while clients ask for costly ones, and what became of those."""
    stop, outcomes = threading.Event(), Counter[str]()

    def flood(start: int) -> None:
        client, paths = Client(port), cycle(costly[start::_FLOODING])
        while not stop.is_set():
            try:
                client.fetch(next(paths), "text/html")
                outcomes["200"] += 1
            except HTTPException as error:
                outcomes[str(error)[:3]] += 1
                stop.wait(1)

    with ThreadPoolExecutor(_FLOODING) as threads:
        floods = [threads.submit(flood, start) for start in range(_FLOODING)]
        try:
            time.sleep(2)
            taken = _timed(port, works)
        finally:
            stop.set()
    for each in floods:
        each.result()
    return taken, outcomes


def pages(corpora: Sequence[Path], scratch: Path) -> Iterator[object]:
    data = scratch / "pages"
    run(TESSERA, "meaning", "on", "--data", data)
    built = run(TESSERA, "ingest", *corpora, "--data", data)[0]
    yield f"Build with meaning on: {built.seconds:.0f} s"
    yield from compared(data, scratch)


def compared(data: Path, scratch: Path) -> Iterator[object]:
    run(TESSERA, "export", "--format", "csv", "--output", scratch / "works.csv", "--data", data)
    with (scratch / "works.csv").open(encoding="utf-8-sig", newline="") as file:
        rows, random = list(csv.DictReader(file)), Random(1)
    chosen = random.sample(range(len(rows)), 2 * _PAGES)
    works = [f"/works/{rows[at]['iri'].rpartition('/')[2]}.html" for at in chosen]
    keywords = Counter(word.strip().lower() for row in rows for word in row["keywords"].split(";"))
    terms = random.sample(
        sorted(term for term, n in keywords.items() if n > 1 and term.replace(" ", "").isalpha()), 400
    )
    searches = [f"/search?{urlencode({'q': term})}" for term in terms]
    analyses = [f"/analyse?by=year&by=department&{urlencode({'q': term})}" for term in terms[_PAGES:]]
    with serving(data) as server:
        searching, reading = _timed(server.port, searches[:_PAGES]), _timed(server.port, works[:_PAGES])
        costly = [*searches[_PAGES:], *analyses, *["/reports/collections/years/"] * _FLOODING]
        flooded, outcomes = _flooded(server.port, random.sample(costly, len(costly)), works[_PAGES:])
    yield Figure("A work's page in a flood / at rest", flooded, reading, "ms")
    yield f"  {len(rows):,} works; the answers to {_FLOODING} flooding clients: {dict(outcomes)}"
    if not (datasette := shutil.which("datasette")):
        yield "Datasette is absent: skipped"
        return
    _database(scratch / "peer.db", rows)
    faceted = [("_size", "20"), *(("_facet", name) for name in _FACETS)]
    with listening([datasette, scratch / "peer.db"], ready="/-/versions.json") as peer:
        theirs = _timed(peer.port, [f"/peer/works/{at + 1}" for at in chosen[:_PAGES]])
        yield Figure("A work's page, first visit / Datasette's row", reading, theirs, "ms")
        theirs = _timed(peer.port, [f"/peer/works?{urlencode([('_search', t), *faceted])}" for t in terms[:_PAGES]])
        yield Figure("A new search / Datasette's, with seven facets", searching, theirs, "ms")
