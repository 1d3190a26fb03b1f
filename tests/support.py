"""What tests of several packages share. Every record made here is constructed."""

import contextlib
import csv
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx

TESSERA = str(Path(sys.executable).with_name("tessera"))
_COLUMNS = {
    "title": "dc.title",
    "author": "dc.contributor.author",
    "advisor": "dc.contributor.advisor",
    "department": "dc.contributor.department",
    "year": "dc.date.issued",
    "subject": "dc.subject",
    "abstract": "dc.description.abstract",
    "type": "dc.type",
    "language": "dc.language.iso",
    "url": "dc.identifier.uri",
}


def write_csv(path, *rows):
    """A DSpace batch CSV. A row's keys are column names or the short names above; a list is several values."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_COLUMNS.get(name, name) for name in names)
        for row in rows:
            writer.writerow("||".join(v) if isinstance(v := row.get(name, ""), list) else v for name in names)
    return path


def select(catalog, query):
    """The solutions of a trusted query as sorted tuples of text, with the base taken off IRIs."""
    from ontology.terms import PREFIXES

    snapshot = catalog.snapshot()
    solutions = snapshot.store.query(query, base_iri=snapshot.base, prefixes=PREFIXES)
    return sorted(tuple(term.value.removeprefix(snapshot.base) if term else "" for term in row) for row in solutions)


def column(catalog, query):
    return [row[0] for row in select(catalog, query)]


def triples(catalog, *, timestamps=True):
    found = {str(quad.triple) for quad in catalog.snapshot().store}
    return found if timestamps else {triple for triple in found if "/terms/modified>" not in triple}


def tessera(*arguments, data=None, **options):
    """Run the installed command."""
    environment = {**os.environ, **({"TESSERA_DATA": str(data)} if data else {}), **options.pop("env", {})}
    command = [TESSERA, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=600, **options)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def running(command, port, **options):
    """Start a server on loopback, wait until /health answers, and give its URL."""
    process = subprocess.Popen(command, **options)
    url = f"http://127.0.0.1:{port}/"
    try:
        deadline = time.monotonic() + 180
        while True:
            assert process.poll() is None, "the server ended"
            assert time.monotonic() < deadline, "the server never answered"
            with contextlib.suppress(httpx.TransportError):
                httpx.get(url + "health", trust_env=False)
                break
            time.sleep(0.1)
        yield url
    finally:
        process.terminate()
        process.wait(30)


def serving(catalog, *arguments, port=None, env=None):
    """`tessera serve` on a catalogue, as a context manager that gives the URL."""
    port = port or free_port()
    command = [TESSERA, "serve", "--data", str(catalog.directory), "--port", str(port), *arguments]
    return running(command, port, env={**os.environ, **(env or {})})
