import io

import pytest
import rdflib
from rdflib.query import Result

from graphstore.sparql.examples import library
from tests.clients import BROWSER, ask, client_of, rows
from tests.support import select

YEARS = "SELECT ?w ?y { ?w tsr:year ?y }"


@pytest.fixture(scope="module")
def client(demo):
    with client_of(demo) as made:
        yield made


@pytest.mark.parametrize(
    ("accept", "format"),
    [
        ("application/sparql-results+json", "json"),
        ("application/sparql-results+xml", "xml"),
        ("text/csv", "csv"),
        ("text/tab-separated-values", "tsv"),
    ],
)
def test_every_result_format_holds_the_same_rows(demo, client, accept, format):
    response = ask(client, YEARS, f"text/turtle, {accept};q=0.5")
    assert response.headers["content-type"].startswith(accept)
    assert "Accept" in response.headers["vary"].split(", ")
    found = Result.parse(io.BytesIO(response.content), format=format)
    assert sorted((w.removeprefix("http://localhost:8000/"), str(y)) for w, y in found) == select(demo, YEARS)


@pytest.mark.parametrize(
    "accept", ["text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"]
)
def test_every_rdf_format_holds_the_same_triples(demo, client, accept):
    response = ask(client, "CONSTRUCT WHERE { ?w tsr:year ?y }", accept)
    assert len(rdflib.Graph().parse(data=response.text, format=accept)) == len(select(demo, YEARS))


def test_csv_is_the_standards_and_xml_is_well_formed(client):
    assert ask(client, 'SELECT ("=1+1" AS ?a) {}', "text/csv").text == "a\r\n=1+1\r\n"
    xml = ask(client, 'SELECT ("a\\u0001" AS ?a) {}', "application/sparql-results+xml").content
    assert [str(a) for (a,) in Result.parse(io.BytesIO(xml), format="xml")] == ["a\ufffd"]


def test_a_format_that_does_not_fit_the_form_is_406(client):
    assert ask(client, YEARS, "text/turtle").status_code == 406
    assert ask(client, "PREFIX ask: <> PREFIX:<>DESCRIBE:", "text/csv").status_code == 406


def test_a_link_can_name_the_format(client):
    response = client.get("/sparql", params={"query": YEARS, "format": "csv"}, headers=BROWSER)
    assert response.text.startswith("w,y\r\n")


@pytest.mark.parametrize(
    ("clause", "fields", "sees"),
    [
        ("", {"default-graph-uri": ""}, True),
        ("FROM <http://localhost:8000/>", {}, True),
        ("FROM <> FROM <urn:x:other> FROM <>", {}, True),
        ("FROM <urn:x:other>", {}, False),
        ("FROM NAMED <>", {}, False),
        ("FROM <urn:x:other>", {"default-graph-uri": "http://localhost:8000/"}, True),
        ("FROM <>", {"default-graph-uri": "urn:x:other"}, False),
    ],
)
def test_the_base_iri_names_the_catalogue_and_other_graphs_are_empty(demo, client, clause, fields, sees):
    found = rows(ask(client, f"SELECT ?w {clause} {{ ?w tsr:year ?y }}", **fields))
    assert len(found) == len(select(demo, YEARS)) * sees


@pytest.mark.parametrize(
    ("request_", "status", "words"),
    [
        ({"data": {"query": "SELECT * {\n?a ?b }"}}, 400, "line 2, column 7"),
        ({"data": {"query": "DELETE WHERE { ?s ?p ?o }"}}, 400, "Update is refused"),
        ({"data": {"update": "CLEAR ALL"}}, 403, "Update is refused"),
        ({"data": {"query": "SELECT (<urn:x:f>(1) AS ?a) {}"}}, 400, "not supported"),
        ({"data": {"query": "ASK {}", "default-graph-uri": "a b"}}, 400, "not named by an IRI"),
        ({"data": {"other": "x"}}, 400, "exactly one query"),
        ({"content": b"query=%FF", "headers": {"Content-Type": "application/x-www-form-urlencoded"}}, 400, "UTF-8"),
        ({"data": {"query": "#" * 300_000}}, 413, "max_request_kb"),
    ],
)
def test_a_bad_request_is_told_what_is_wrong(client, request_, status, words):
    response = client.post("/sparql", **request_)
    assert (response.status_code, words in response.text) == (status, True)
    assert response.headers["access-control-allow-origin"] == "*"


def test_the_service_describes_itself(client):
    graph = rdflib.Graph().parse(data=client.get("/sparql").text, format="turtle")
    sd = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
    assert (
        str(graph.value(graph.value(None, rdflib.RDF.type, sd.Service), sd.endpoint)) == "http://localhost:8000/sparql"
    )


def test_every_example_runs(client):
    assert {ask(client, example.text).status_code for example in library().values()} == {200}


@pytest.mark.parametrize(
    ("query", "status", "shown"),
    [
        ("", 200, "<textarea"),
        ('SELECT (CONCAT("<b", ">") AS ?a) ?unbound {}', 200, "&lt;b&gt;"),
        ("ASK { FILTER(1 = 2) }", 200, "false"),
        ("DESCRIBE <collections/years/>", 200, "a dcmitype:Collection"),
        ("SELECT * { ?s ?p ?o }", 200, "Only the first 1,000 rows"),
        ("SELECT", 400, "syntax error"),
    ],
)
def test_a_browser_gets_the_editor_with_the_answer(client, query, status, shown):
    response = client.get("/sparql", params={"query": query}, headers=BROWSER)
    assert (response.status_code, response.headers["content-type"][:9]) == (status, "text/html")
    assert shown in response.text
