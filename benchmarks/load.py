"""64 clients on loopback for a minute, while records are ingested again and again."""

import json
import random
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.building import SOURCE
from benchmarks.generator import Thesis, write_csv
from benchmarks.measuring import TESSERA, Client, memory, run, serving
from benchmarks.reading import REFERENCE, search_terms, some_works

CLIENTS = 64


def load(data: Path, sample: Sequence[Thesis], scratch: Path, seconds: float) -> str:
    works, terms, stop = some_works(data, 20_000), search_terms(sample, 2000), threading.Event()
    failures: list[str] = []

    def request(client: Client, rng: random.Random) -> None:
        work, term, kind = rng.choice(works), rng.choice(terms), rng.randrange(10)
        if kind < 3:
            body = json.dumps({"query": REFERENCE, "variables": {"search": term}}).encode()
            if errors := json.loads(client.fetch("/graphql", body=body)).get("errors"):
                raise HTTPException(errors[0]["message"])
        elif kind < 6:
            client.fetch(f"{work}.ttl")
        elif kind < 8:
            client.fetch(f"{work}.html")
        elif kind < 9:
            client.fetch(f"/search?{urlencode({'q': term})}", "text/html")
        else:
            client.fetch(f"/sparql?{urlencode({'query': f'SELECT * {{ <{work[1:]}> ?p ?o }}'})}")

    def visit(port: int, seed: int) -> int:
        client, rng, done = Client(port), random.Random(seed), 0
        while not stop.is_set():
            done += 1
            try:
                request(client, rng)
            except (HTTPException, OSError) as error:
                failures.append(repr(error))
                client = Client(port)
        return done

    def write() -> int:
        writes = 0
        while not stop.is_set():
            # Only abstracts change: a work that a new title merged away would rightly answer 301.
            changed = [replace(thesis, abstract=f"{thesis.abstract} {writes}") for thesis in sample[-100:]]
            write_csv(scratch / "load.csv", changed)
            run(TESSERA, "ingest", scratch / "load.csv", "--source", SOURCE, "--data", data)
            writes += 1
        return writes

    with serving(data) as server, ThreadPoolExecutor(CLIENTS + 1) as threads:
        visits = [threads.submit(visit, server.port, seed) for seed in range(CLIENTS)]
        writing, sizes = threads.submit(write), []
        try:
            for _ in range(12):
                time.sleep(seconds / 12)
                sizes.append(memory(server.pid) >> 20)
        finally:
            stop.set()
        requests = sum(visit.result() for visit in visits)
    return (
        f"{CLIENTS} clients for {seconds:g} s beside {writing.result()} ingests: {requests:,} requests, "
        f"{len(failures)} failed{f' (first: {failures[0]})' if failures else ''}\n"
        f"  the server's memory every {seconds / 12:g} s, in MB: {' '.join(map(str, sizes))}"
    )
