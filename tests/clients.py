"""Talking to the application in this process, and watching the processes of a real server."""

import time
from pathlib import Path

from starlette.testclient import TestClient

from api.app import create_app
from graphstore import Catalog

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}


def client_of(catalog, **settings):
    """Use it in a `with`, which ends its SPARQL workers."""
    app = create_app(Catalog(catalog.directory, settings=settings))
    return TestClient(app, base_url="http://localhost:8000", follow_redirects=False)


def ask(client, query, accept="*/*", **fields):
    return client.post("/sparql", data={"query": query, **fields}, headers={"Accept": accept})


def rows(response):
    assert response.status_code == 200, response.text
    found = response.json()
    return [
        tuple(row.get(name, {}).get("value") for name in found["head"]["vars"]) for row in found["results"]["bindings"]
    ]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.05)
    return found


def _state_and_parent(pid):
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return "Z", 0
    return state, int(parent)


def alive(pid):
    return _state_and_parent(pid)[0] != "Z"


def children(pid):
    pids = (int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [child for child in pids if _state_and_parent(child)[1] == pid and alive(child)]
