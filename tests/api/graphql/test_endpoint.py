import html
import json
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from threading import Event

import httpx
import pytest
from starlette.testclient import TestClient

from api.app import create_app
from api.graphql import execute
from graphstore import Catalog
from tests.support import serving

HERE = Path(__file__).parent
STRICT = "application/graphql-response+json"
COUNT = "query($s: String) { works(search: $s) { totalCount } }"


@pytest.fixture(scope="module")
def client(demo):
    with serving(demo) as url, httpx.Client(base_url=url, trust_env=False, timeout=60) as made:
        yield made


def test_every_audit_of_graphql_http_passes(client):
    if not shutil.which("node") or not (HERE.parents[1] / "node/node_modules/graphql-http").is_dir():
        pytest.skip("the audit suite is absent: run `npm install --prefix tests/node`")
    command = ["node", HERE / "audit.mjs", f"{client.base_url}graphql"]
    results = json.loads(subprocess.run(command, capture_output=True, check=True, timeout=120).stdout)
    assert sum(result["name"].startswith(("MUST", "SHOULD")) for result in results) > 30
    assert [result for result in results if result["status"] != "ok"] == []


def test_get_and_post_give_the_same_answer_to_any_origin(client):
    got = client.get("graphql", params={"query": COUNT, "variables": '{"s": "ρύπανση"}'})
    posted = client.post("graphql", json={"query": COUNT, "variables": {"s": "ρύπανση"}})
    assert got.json() == posted.json()
    assert got.json()["data"]["works"]["totalCount"] > 0
    assert posted.headers["access-control-allow-origin"] == "*"
    assert "Accept" in got.headers["vary"]


def test_a_browser_may_send_json(client):
    asking = {"Origin": "https://example.org", "Access-Control-Request-Method": "POST"}
    response = client.options("graphql", headers=asking)
    assert "POST" in response.headers["access-control-allow-methods"]
    assert "Content-Type" in response.headers["access-control-allow-headers"]


def test_a_browser_gets_a_form_that_works_without_scripts(client):
    browser = {"Accept": "text/html,*/*;q=0.8"}
    assert "<form" in client.get("graphql", headers=browser).text
    page = client.get("graphql", params={"query": COUNT, "variables": '{"s": "</textarea>"}'}, headers=browser)
    assert '"totalCount": 0' in html.unescape(page.text)
    assert '</textarea>"' not in page.text
    page = client.get("graphql", params={"query": COUNT, "variables": "{"}, headers=browser)
    assert "`variables` cannot be read" in page.text


@pytest.mark.parametrize(
    ("body", "headers", "status", "words"),
    [
        (b'[{"query": "{ __typename }"}]', {}, 400, "Expected `object`"),
        (b'{"query": "{ __typename }", "variables": {"a": ' + b"[" * 50_000, {}, 400, "nested too deeply"),
        (b'{"query": "\xff"}', {}, 400, "cannot be read"),
        (b'{"query": "\\ud800"}', {}, 400, "cannot be read"),
        (b"{}", {"Content-Type": "text/plain"}, 415, "Content-Type"),
        (b"{}", {"Content-Type": "application/json; charset=latin1"}, 415, "UTF-8"),
        (b"{}", {"Accept": "text/csv"}, 406, "Accept"),
        (b" " * 300_000, {}, 413, "max_request_kb"),
        (b'{"query": "' + b"{a" * 5000 + b'"}', {"Accept": STRICT}, 400, "graphql_max_depth"),
    ],
    ids=range(9),
)
def test_a_bad_request_is_explained_in_json(client, body, headers, status, words):
    response = client.post("graphql", content=body, headers={"Content-Type": "application/json", **headers})
    assert response.status_code == status
    assert words in response.json()["errors"][0]["message"]


def test_other_requests_are_answered_while_a_query_runs(demo, monkeypatch):
    started, released = Event(), Event()

    def held_up(snapshot, query, *rest):
        if "works" in query:
            started.set()
            assert released.wait(60), "the other request was kept waiting"
        return execute(snapshot, query, *rest)

    monkeypatch.setattr(import_module("api.graphql.endpoint"), "execute", held_up)
    with TestClient(create_app(demo)) as client, ThreadPoolExecutor(1) as pool:
        running = pool.submit(client.post, "graphql", json={"query": COUNT})
        assert started.wait(60)
        assert client.post("graphql", json={"query": "{ __typename }"}).json() == {"data": {"__typename": "Query"}}
        released.set()
        assert running.result().json()["data"]["works"]["totalCount"] > 0


def test_a_query_that_runs_too_long_is_stopped(demo):
    endless = "{ works(first: 100) { nodes " + "{ similar " * 12 + "{ id }" + " }" * 14
    catalog = Catalog(demo.directory, settings={"graphql_timeout": 0.1, "graphql_max_nodes": 10**9})
    assert "graphql_timeout" in execute(catalog.snapshot(), endless)["errors"][0]["message"]
