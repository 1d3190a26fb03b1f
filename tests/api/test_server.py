"""A real server on loopback, with real clients."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import JSON, POST, SPARQLWrapper

from graphstore import Catalog
from ontology.terms import expand
from tests.clients import alive, ask, children, eventually, rows
from tests.mocks import outside_store
from tests.support import TESSERA, column, free_port, running, serving, tessera, write_csv

pytestmark = pytest.mark.slow

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
WORKS = "SELECT ?w { ?w a frbr:Work }"
needs_proc = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="processes are watched through /proc")


def connect(url):
    return httpx.Client(base_url=url, trust_env=False, timeout=60)


@pytest.fixture(scope="module")
def site(demo, tmp_path_factory):
    """The sample, under IRIs that lead to its server."""
    port = free_port()
    catalog = Catalog(shutil.copytree(demo.directory, tmp_path_factory.mktemp("site") / "data"))
    catalog.init(base_iri=f"http://127.0.0.1:{port}/")
    with serving(catalog, port=port) as url, connect(url) as client:
        yield catalog, url, client


@contextlib.contextmanager
def started(*arguments, **options):
    port = free_port()
    command = [TESSERA, *map(str, arguments), "--port", str(port)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            with connect(f"http://127.0.0.1:{port}/") as client:
                eventually(lambda: answers(client))
                yield process, client
        finally:
            process.kill()


def answers(client):
    with contextlib.suppress(httpx.TransportError):
        return client.get("/health").is_success


def test_rdflib_follows_links_from_a_work_down_to_its_item(site):
    catalog, url, _ = site
    node = rdflib.URIRef(url + column(catalog, WORKS)[0])
    for property in ("frbr:realization", "frbr:embodiment", "frbr:exemplar", "rdf:type"):
        node = rdflib.Graph().parse(node).value(node, rdflib.URIRef(expand(property)))
    assert str(node) == expand("frbr:Item")


def test_sparqlwrapper_and_rdflibs_store_work_as_clients(site):
    catalog, url, _ = site
    works = len(column(catalog, WORKS))
    wrapper = SPARQLWrapper(f"{url}sparql")
    wrapper.setQuery("CONSTRUCT WHERE { ?w a frbr:Work }")
    assert len(wrapper.queryAndConvert()) == works
    wrapper.setQuery(WORKS)
    assert len(wrapper.queryAndConvert().getElementsByTagName("result")) == works
    wrapper.setReturnFormat(JSON)
    wrapper.setMethod(POST)
    assert len(wrapper.queryAndConvert()["results"]["bindings"]) == works
    for graph in (rdflib.Graph(SPARQLStore(f"{url}sparql")), rdflib.Graph(SPARQLStore(f"{url}sparql"), url)):
        assert len(list(graph.subjects(rdflib.RDF.type, rdflib.URIRef(expand("frbr:Work"))))) == works
        assert len(graph.query(WORKS)) == len(graph.query("CONSTRUCT WHERE { ?w a frbr:Work }")) == works


@needs_proc
def test_others_are_answered_during_a_runaway_query(demo):
    patient = {**os.environ, "TESSERA_SPARQL_TIMEOUT": "3600"}
    with started("serve", "--data", demo.directory, env=patient) as (process, client), ThreadPoolExecutor(1) as threads:
        endless = threads.submit(ask, client, ENDLESS)
        eventually(lambda: children(process.pid))
        assert client.get("/collections/years/").status_code == 200
        nested = ask(client, "ASK" + "{" * 5000 + "}" * 5000)
        assert (nested.status_code, "nested too deeply" in nested.text) == (400, True)
        assert ask(client, "ASK {}").json()["boolean"]
        assert not endless.done()
        process.kill()


def test_a_runaway_query_ends_in_a_clear_error(demo):
    with serving(demo, env={"TESSERA_SPARQL_TIMEOUT": "0.5"}) as url, connect(url) as client:
        stopped = ask(client, ENDLESS)
    assert (stopped.status_code, "sparql_timeout" in stopped.text) == (503, True)


def test_a_mock_named_in_service_gets_no_request(site):
    with outside_store() as mock:
        response = ask(site[2], f"SELECT * {{ SERVICE <{mock.url}> {{ ?s ?p ?o }} }}")
        assert (response.status_code, "SERVICE is refused" in response.text, mock.requests) == (400, True, [])


def test_no_request_fails_while_new_snapshots_are_published(site, tmp_path):
    catalog, _, client = site
    work, before = column(catalog, WORKS)[0], client.get("/health").json()["works"]
    statuses = set()
    with ThreadPoolExecutor(1) as threads:
        for title in ("Olive groves", "Harbour dues"):
            writing = threads.submit(catalog.ingest, write_csv(tmp_path / "a.csv", {"id": title, "title": title}))
            while not writing.done():
                statuses |= {client.get(f"/{work}").status_code, ask(client, WORKS).status_code}
    assert (statuses, client.get("/health").json()["works"]) == ({200}, before + 2)


def test_a_client_that_leaves_frees_its_worker(demo):
    limits = {"TESSERA_SPARQL_WORKERS": "1", "TESSERA_SPARQL_TIMEOUT": "600"}
    with serving(demo, env=limits) as url, connect(url) as client:
        ask(client, "ASK {}")
        with pytest.raises(httpx.ReadTimeout):
            client.get("/sparql", params={"query": ENDLESS}, timeout=0.5)
        assert ask(client, "ASK {}").status_code == 200


@needs_proc
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_several_workers_serve_beside_an_api_py_and_leave_no_process_behind(demo, tmp_path, number):
    (tmp_path / "api.py").write_text("raise SystemExit('the wrong api')")
    with started("serve", "--data", demo.directory, "--workers", 2, cwd=tmp_path) as (process, client):
        first, other = children(process.pid)
        os.kill(first, signal.SIGKILL)
        eventually(lambda: set(children(process.pid)) - {first, other} and answers(client))
        assert ask(client, "ASK {}").status_code == 200
        family = [pid for child in children(process.pid) for pid in (child, *children(child))]
        assert len(family) == 3
        process.send_signal(number)
        said = process.communicate(timeout=60)[1]
        eventually(lambda: not any(map(alive, family)))
    assert process.returncode == (0 if number == signal.SIGINT else -number)
    assert "tessera init --base-iri" in said
    assert "Traceback" not in said


@needs_proc
def test_a_terminated_demo_ends_its_queries_and_removes_its_folder(tmp_path):
    with (
        started("demo", env={**os.environ, "TMPDIR": str(tmp_path), "TESSERA_MEANING": "false"}) as (process, client),
        ThreadPoolExecutor() as pool,
    ):
        assert list(tmp_path.glob("tessera-demo-*"))
        query = pool.submit(ask, client, ENDLESS)
        (worker,) = eventually(lambda: children(process.pid))
        process.terminate()
        said = process.communicate(timeout=60)[1]
        assert "shutting down" in query.result().text
    assert (process.returncode, alive(worker), list(tmp_path.glob("tessera-demo-*"))) == (0, False, [])
    assert "Traceback" not in said
    assert "--base-iri" not in said


def test_a_taken_port_or_a_missing_catalogue_gets_one_line(demo, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for data, words in ((demo.directory, "choose another --port"), (tmp_path / "none", "there is no catalogue")):
            ended = tessera("serve", "--port", taken.getsockname()[1], data=data)
            assert (ended.returncode, ended.stderr.count("\n"), words in ended.stderr) == (1, 1, True)


def test_a_replica_that_cannot_be_written_to_serves(demo, tmp_path):
    # Permissions bind root only once it has given up the right to override them.
    modest = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if modest and (not shutil.which("setpriv") or subprocess.run([*modest, "true"], check=False).returncode):
        pytest.skip("root cannot give up its right to write here")
    copy, port = shutil.copytree(demo.snapshot().path, tmp_path / "replica"), free_port()
    subprocess.run(["chmod", "-R", "a-w", copy], check=True)
    with running([*modest, TESSERA, "serve", "--data", copy, "--port", str(port)], port) as url, connect(url) as client:
        (work,), *_ = rows(ask(client, 'SELECT ?w { ?w tsr:search "water" }'))
        path = work.removeprefix("http://localhost:8000")
        assert path in client.get("/search?q=water").text
        assert client.get(path).status_code == client.get(f"{path}.html").status_code == 200
