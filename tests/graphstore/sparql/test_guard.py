import contextlib
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import Store

from graphstore.sparql.guard import check_syntax, refuse_service
from ontology.errors import QueryError
from tests.mocks import outside_store


@pytest.fixture(scope="module")
def mock():
    with outside_store() as outside:
        yield outside


def calls_out(query, mock):
    """Whether Oxigraph, unguarded, sends the mock a request. Every IRI in these queries leads to the mock."""
    mock.requests.clear()
    with contextlib.suppress(SyntaxError, RuntimeError, OSError):
        list(Store().query(query, base_iri=mock.url))
    return bool(mock.requests)


@pytest.mark.parametrize(
    "body",
    [
        "SERVICE <> {}",
        "service<>{}",
        "SeRvIcE\tSILENT\n<> {}",
        "SERVICESILENT<>{}",
        "SERVICE:{}",
        "SERVICE# a comment\n<> {}",
        "# a comment that a carriage return ends\rSERVICE <> {}",
        "{{ {} UNION { SERVICE <> {} } }}",
        "OPTIONAL { SERVICE <> {} }",
        "FILTER EXISTS { SERVICE <> {} }",
        "{ SELECT * { SERVICE <> {} } }",
        "BIND('''a''' AS ?a) SERVICE <> {} BIND('#' AS ?b)",
        'BIND("\\\\" AS ?a) SERVICE <> {} BIND("" AS ?b)',
        "BIND(<#> AS ?a) SERVICE <> {}",
        "BIND(1<'>' AS ?a) SERVICE <> {} #'\n",
        "BIND(:a\\# AS ?a) SERVICE <> {}",
        "BIND(:a\\' AS ?a) SERVICE <> {} #'\n",
        "VALUES ?service { <> } LATERAL { SERVICE ?service {} }",
    ],
)
def test_each_spelling_that_would_call_out_is_refused(mock, body):
    query = f"PREFIX : <> PREFIX service: <> SELECT * {{{body}}}"
    assert calls_out(query, mock)
    mock.requests.clear()
    with pytest.raises(QueryError):
        refuse_service(query, mock.url)
    assert not mock.requests


@pytest.mark.parametrize("word", ["SERVICE", "\\u0053ERVICE", "SERVIC\\U00000045"])
def test_the_refusal_names_service_even_when_it_is_escaped(mock, word):
    with pytest.raises(QueryError, match="SERVICE is refused"):
        refuse_service(f"ASK {{ {word} <> {{}} }}", mock.url)


def test_a_query_that_holds_every_misspelling_is_refused(mock):
    spellings = " ".join(map("".join, itertools.product("qzjkvwxy", repeat=4)))
    with pytest.raises(QueryError, match="cannot be checked"):
        refuse_service(f"ASK {{ SERVICE <> {{}} }} # {spellings}", mock.url)


@pytest.mark.parametrize(
    "query",
    [
        'SELECT * { ?s ?p "public service" }',
        "SELECT * { ?s ?p '''a\nSERVICE <> { }''' }",
        'SELECT * { ?s ?p "\\" SERVICE <> {}" }',
        'SELECT * { ?s ?p "\\\\u0073ervice", "\\u0073ervice" }',
        "SELECT * { ?s <service> <#SERVICE> }",
        "SELECT ?service $SERVICE { ?service ?p $SERVICE }",
        "SELECT ?service (COUNT(*) AS ?Service) { ?service ?p ?o } GROUP BY ?service",
        "SELECT * { # SERVICE <> {}\n}",
        "PREFIX service: <> SELECT * { service:a service:service _:service }",
        "PREFIX service: <> SELECT * { GRAPH service:a {} }",
        'SELECT * { ?s dcterms:service "x"@service }',
    ],
)
def test_the_word_elsewhere_is_harmless(mock, query):
    refuse_service(query, mock.url)
    check_syntax(query, mock.url)


NOISE = st.lists(
    st.sampled_from(
        [
            *("BIND('''", "''' AS ?a)", 'BIND("', '" AS ?b)', "FILTER(1<2||", "2>1)", "#", "\n", "\r", " ", "\\", "."),
            *("{}", "OPTIONAL{?s ?p ", "?service", "true", "service:", "1.", "}", "{", "'", "\\u0022", "ſ", "MINUS{}"),
        ]
    ),
    max_size=3,
).map("".join)


@settings(max_examples=500)
@given(NOISE, st.sampled_from(["SERVICE", "service", "SERVICE SILENT"]), st.sampled_from(["<>", ":", " : "]), NOISE)
def test_whatever_passes_never_calls_out(mock, before, word, target, after):
    query = f"PREFIX : <> PREFIX service: <> SELECT * {{{before}{word}{target}{{}}{after}\n}}"
    try:
        refuse_service(query, mock.url)
    except QueryError:
        return
    assert not calls_out(query, mock)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT * {\n  ?a ?b ?c\n  ?d ?e ?f }", r"line 3, column 3, .*`\?d` cannot stand here"),
        ("SELECT * { ?a ?b ?c } LIMT 3", "line 1, column 23"),
        ("SELEC * {}", "line 1, column 1,"),
        ("SELECT * {\r\n?a 'Ηράκλειο' ?c . ?d ?e ?f }", "line 2, column 4"),
        ("SELECT * { ?a dc:title ?service }", "column 15, .*the prefix dc: is not declared"),
        ("SELECT * { ?a ?b ?c", "braces are closed"),
        ("SELECT ?a (COUNT(*) AS ?n) { ?a ?b ?c }\n", "grouped or aggregated"),
        ("  # nothing", "the query is empty"),
        ("PREFIX a: <a> # note\nINSERT DATA { a:a a:b a:c }", "Update is refused"),
    ],
)
def test_a_syntax_error_points_at_the_fault(query, message):
    with pytest.raises(QueryError, match=message):
        check_syntax(query, "http://localhost:8000/")
