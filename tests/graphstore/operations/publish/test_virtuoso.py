import json

import httpx
import pytest
import rdflib

from benchmarks.virtuoso import PASSWORD, USER, is_installed, virtuoso
from graphstore.operations.export import export
from graphstore.operations.publish import target
from graphstore.settings import Settings
from graphstore.sparql.endpoint import RefusedError
from graphstore.sparql.evaluation import evaluate
from graphstore.sparql.examples import library
from graphstore.sparql.fulltext import FullText
from graphstore.sparql.job import JSON_RESULTS, Job
from ontology.terms import expand
from ontology.text import digest
from tests.clients import ask, client_of, rows
from tests.support import column, triples, write_csv

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not is_installed(), reason="Debian's virtuoso-opensource-7-bin is not installed"),
]
COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"


@pytest.fixture(scope="module")
def store():
    with virtuoso(max_rows=2000) as started:
        yield started


def there(store, graph, query):
    form = {"query": query, "default-graph-uri": graph}
    return rows(httpx.post(store.url, data=form, headers={"Accept": "application/json"}, trust_env=False, timeout=60))


def test_virtuoso_is_kept_in_step_down_to_an_empty_catalogue(demo_copy, store, tmp_path):
    url, graph = store.update_url.replace("//", f"//{USER}:{PASSWORD}@"), "urn:x:in-step"
    assert demo_copy.publish(url, graph=graph) == (len(triples(demo_copy)), 0)
    title = "Ηράκλειο, 水 and 😀: \"50% + \\u0041\" & 'more' } #"
    demo_copy.ingest(write_csv(tmp_path / "new.csv", {"id": "1", "title": title, "year": "2020"}), source="new")
    assert 0 < demo_copy.publish(url, graph=graph)[0] < 500
    titles = "SELECT DISTINCT ?t { ?w <http://purl.org/dc/terms/title> ?t }"
    assert {title for (title,) in there(store, graph, titles)} == set(column(demo_copy, titles))
    for source in demo_copy.status().sources:
        demo_copy.remove(source)
    demo_copy.publish(url, graph=graph)
    assert there(store, graph, COUNT) == [(str(len(triples(demo_copy))),)]
    assert demo_copy.publish(url, graph=graph, full=True) == (len(triples(demo_copy)),) * 2


def test_sparql_is_answered_by_virtuoso_from_the_one_graph(demo, store, tmp_path):
    (tmp_path / "all.nt").write_bytes(b"".join(export(demo.snapshot(), "nt")))
    (tmp_path / "private.nt").write_text('<urn:x:a> <urn:x:secret> "b" .\n')
    store.load(tmp_path / "all.nt", "urn:x:served")
    store.load(tmp_path / "private.nt", "urn:x:private")
    with (
        client_of(demo, sparql_endpoint=store.url, sparql_endpoint_graph="urn:x:served") as far,
        client_of(demo) as near,
    ):
        for query in (COUNT, 'SELECT ?t { ?w tsr:search "water" ; rdfs:label ?t }'):
            assert sorted(rows(ask(far, query))) == sorted(rows(ask(near, query)))
        for example in library().values():
            assert len(rows(ask(far, example.text))) == len(rows(ask(near, example.text))), example.name
        assert ask(far, "ASK { ?w a frbr:Work }").json()["boolean"] is True
        assert ask(far, "SELECT (1 AS ?n) {}", "text/csv").text.split() == ["n", "1"]
        for query in ("DESCRIBE <collections/years/>", "CONSTRUCT WHERE { ?w tsr:year ?y }"):
            assert len(rdflib.Graph().parse(data=ask(far, query, "application/rdf+xml").text, format="xml")) > 3
        for query in (
            "SELECT ?o { ?s <urn:x:secret> ?o }",
            "SELECT ?o FROM <urn:x:private> { ?s <urn:x:secret> ?o }",
            "SELECT ?o FROM NAMED <urn:x:private> { GRAPH ?g { ?s <urn:x:secret> ?o } }",
            "SELECT ?o { GRAPH <urn:x:private> { ?s <urn:x:secret> ?o } }",
            "SELECT ?o { VALUES ?g { <urn:x:private> } GRAPH ?g { ?s <urn:x:secret> ?o } }",
        ):
            assert rows(ask(far, query)) == [], query
        assert "secret" not in ask(far, "DESCRIBE <urn:x:a>").text
        for query in ("SELECT * { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"):
            cut = ask(far, query)
            assert (cut.status_code, "cut the result" in cut.text[:200]) == (422, True), query


def test_a_search_with_more_hits_than_virtuoso_takes_as_values(demo, store, tmp_path, monkeypatch):
    works = [f"{demo.snapshot().base}works/{digest(str(n))}" for n in range(6000)]
    (tmp_path / "works.nt").write_text(
        "".join(f"<{w}> <{expand('rdf:type')}> <{expand('frbr:Work')}> .\n" for w in works)
    )
    store.load(tmp_path / "works.nt", "urn:x:many")
    scores = {work: n / 4 for n, work in enumerate(works[:5000])}
    monkeypatch.setattr(FullText, "_scores", lambda *_, **__: scores)
    settings = Settings(sparql_endpoint=store.url, sparql_endpoint_graph="urn:x:many")

    def asked(query):
        answer = evaluate(Job(demo.snapshot().source, query, JSON_RESULTS, None, settings=settings))
        return [[cell["value"] for cell in row.values()] for row in json.loads(answer.data)["results"]["bindings"]]

    assert asked('SELECT (COUNT(*) AS ?n) { ?w tsr:search "any" ; a frbr:Work }') == [["5000"]]
    best = asked('SELECT ?w { (?w ?score) tsr:search "any" } ORDER BY DESC(?score) LIMIT 2')
    assert best == [[works[4999]], [works[4998]]]


def test_a_sample_is_checked_and_the_graph_cleared_in_parts_in_virtuoso_too(demo_copy, store, monkeypatch):
    def refusing(endpoint, field, text, post=target._post):
        if text.startswith("CLEAR") or "MD5" in text:
            raise RefusedError("too slow", 500)
        return post(endpoint, field, text)

    monkeypatch.setattr(target, "_post", refusing)
    url, graph = store.update_url.replace("//", f"//{USER}:{PASSWORD}@"), "urn:x:sampled"
    demo_copy.publish(url, graph=graph)
    assert demo_copy.publish(url, graph=graph) == (0, 0)
    demo_copy.remove(min(demo_copy.status().sources))
    demo_copy.publish(url, graph=graph, full=True)
    assert there(store, graph, COUNT) == [(str(len(triples(demo_copy))),)]
