"""Pages of real theses beside Datasette's for the same records, and under a flood of costly requests."""

import csv
import shutil
import sqlite3
import statistics
import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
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


def _timed(paths: Mapping[int, Sequence[str]]) -> list[float]:
    """The median for each port. The servers take turns, so that a busy machine slows all."""
    clients, times = {port: Client(port) for port in paths}, {port: list[float]() for port in paths}
    for turn, own in enumerate(zip(*paths.values(), strict=True)):
        for port, path in Random(turn).sample(list(zip(paths, own, strict=True)), len(own)):
            times[port].append(median_ms(partial(clients[port].fetch, accept="text/html"), [path]))
    return [statistics.median(own[5:]) for own in times.values()]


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
            (taken,) = _timed({port: works})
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
    faceted = [("_size", "20"), *(("_facet", name) for name in _FACETS)]
    with serving(data) as server, ExitStack() as stack:
        searched, read = {server.port: searches[:_PAGES]}, {server.port: works[:_PAGES]}
        if datasette := shutil.which("datasette"):
            _database(scratch / "peer.db", rows)
            peer = stack.enter_context(listening([datasette, scratch / "peer.db"], ready="/-/versions.json")).port
            searched[peer] = [f"/peer/works?{urlencode([('_search', term), *faceted])}" for term in terms[:_PAGES]]
            read[peer] = [f"/peer/works/{at + 1}" for at in chosen[:_PAGES]]
        searching, reading = _timed(searched), _timed(read)
        costly = [*searches[_PAGES:], *analyses, *["/reports/collections/years/"] * _FLOODING]
        flooded, outcomes = _flooded(server.port, random.sample(costly, len(costly)), works[_PAGES:])
    yield Figure("A work's page in a flood / at rest", flooded, reading[0], "ms")
    yield f"  {len(rows):,} works; the answers to {_FLOODING} flooding clients: {dict(outcomes)}"
    if datasette:
        yield Figure("A work's page, first visit / Datasette's row", reading[0], reading[1], "ms")
        yield Figure("A new search / Datasette's, with seven facets", searching[0], searching[1], "ms")
    else:
        yield "Datasette is absent: skipped"
