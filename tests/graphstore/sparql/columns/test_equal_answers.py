"""Whatever the columnar copy answers, Oxigraph answers alike."""

import random
import re
import tarfile
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, Store

from tests.both_engines import RandomQueries, answers, around_works, copy_of

BASE = "http://example.org/"
# Constructed: values that are equal but not the same, that need escapes, or whose case is hard to change.
AWKWARD = r"""
1, 01, 2, -3, 10, 1.0, 2.50, 1e0, 2021, true, false, "", "1", "a", "A", "a"@en, "a"@de, "A"@en-gb, "a b", "a!",
"a\"b", "a\\b", "a\nb", "a\tb", "a\"@en", "ΟΔΟΣ", "οδος"@el, <n1/a>, <n1-a>,
"b", "İzmir", "Straße", "É", "é", "\U0001F600", "\uFFFD", "Kin",
"sun"@en, "ſun", "http://example.org/n1", "2020"^^xsd:gYear, "2020-05"^^xsd:gYearMonth, "2020-05-01"^^xsd:date,
"1999-12-31"^^xsd:date, "2020-05-01T10:00:00Z"^^xsd:dateTime, "x"^^xsd:integer, "a"^^<type>, "7"^^xsd:int
"""


def awkward_store(seed):
    chance, source, store = random.Random(seed), Store(), Store()
    source.load(
        f"@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . <s> <p> {AWKWARD} .", RdfFormat.TURTLE, base_iri=BASE
    )
    values = sorted((quad.object for quad in source), key=str)
    nodes = [NamedNode(f"{BASE}n{n}") for n in range(14)]
    texts = [one for one in values if isinstance(one, Literal) and one.datatype.value.lower().endswith("string")]
    ranges = {
        "link": nodes,
        "next": nodes,
        "any": values + nodes,
        "text": texts,
        "n": list(map(Literal, range(-2, 12))),
    }
    for name, objects in ranges.items():
        for _ in range(60 if name == "any" else 22):
            store.add(Quad(chance.choice(nodes), NamedNode(BASE + name), chance.choice(objects)))
    return store


def compare_random(store, columns, seed, count, base=BASE):
    queries, answered, filled = RandomQueries(store, seed), 0, 0
    for _ in range(count):
        query, in_order = queries.query()
        if both := answers(store, columns, query, base, in_order):
            assert both[0] == both[1], query
            answered, filled = answered + 1, filled + bool(both[0][1] if isinstance(both[0], tuple) else both[0])
    assert answered > 0.7 * count and filled > 0.35 * count


@pytest.mark.parametrize("seed", range(2))
def test_random_queries_over_awkward_values(tmp_path, seed):
    store = awkward_store(seed)
    compare_random(store, copy_of(store, tmp_path / "copy"), seed, 120)


def evaluation_tests(folder):
    """Each query of the W3C's manifests, with a store of its data."""
    listed = """PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
        PREFIX qt: <http://www.w3.org/2001/sw/DataAccess/tests/test-query#>
        SELECT ?query ?data { ?test a mf:QueryEvaluationTest ; mf:action ?action . ?action qt:query ?query
                              OPTIONAL { ?action qt:data ?data } } ORDER BY ?test"""
    for path in sorted(folder.glob("*/*/manifest.ttl")):
        manifest = Store()
        manifest.load(path=path, base_iri=path.as_uri())
        for query, data in manifest.query(listed):
            store = Store()
            if data:
                store.load(path=url2pathname(urlsplit(data.value).path), base_iri=data.value)
            yield query.value, (path.parent / query.value.rpartition("/")[2]).read_text(encoding="utf-8"), store


@pytest.mark.slow
def test_w3c_evaluation_tests(shared, tmp_path):
    with tarfile.open(shared / "formats/samples/sparql-evaluation.tar.gz") as archive:
        archive.extractall(tmp_path / "w3c", filter="data")
    answered, different, total = 0, [], 0
    for total, (iri, query, store) in enumerate(evaluation_tests(tmp_path / "w3c"), 1):
        try:
            store.query(query, base_iri=iri)
        except (SyntaxError, RuntimeError):
            continue
        in_order = bool(re.search(r"ORDER\s+BY[^}]*$", query, re.IGNORECASE))
        if both := answers(store, copy_of(store, tmp_path / str(total)), query, iri, in_order):
            answered += 1
            different += [(iri, *both)] * (both[0] != both[1])
    print(f"{answered} of {total} ran on the columns")
    assert not different, "\n".join(str(one)[:400] for one in different)
    assert answered > 0.7 * total


@pytest.mark.slow
def test_random_queries_over_the_demo(demo, tmp_path):
    snapshot = demo.snapshot()
    compare_random(snapshot.store, copy_of(snapshot.store, tmp_path / "copy"), 0, 120, snapshot.base)


def test_random_queries_over_real_works(fsu, tmp_path):
    store = around_works(fsu.snapshot().store, 6, seed=0)
    compare_random(store, copy_of(store, tmp_path / "copy"), 0, 120, fsu.snapshot().base)


def test_every_letter_that_is_lowered_here_is_lowered_as_oxigraph_does(tmp_path):
    store = Store()
    store.extend(Quad(NamedNode(BASE), NamedNode(BASE), Literal(f"A{chr(n)} {chr(n)}b")) for n in range(0x2200))
    query = "SELECT ?text (LCASE(?text) AS ?lower) { ?s ?p ?text } ORDER BY ?text"
    ours, theirs = answers(store, copy_of(store, tmp_path / "copy"), query, BASE, in_order=True)
    assert ours == theirs


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    store = awkward_store(0)
    return store, copy_of(store, tmp_path_factory.mktemp("awkward") / "copy")


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { ?a <link> [ <n> ?n ; <next> [ <n> ?m ] ] , ?b ; <next>/^<link> ?c }",
        "SELECT * { ?a <n> ?n FILTER(?n<5&&?n>-1) BIND(8 / 4 / 2 - ?n -1 * 2 AS ?m) }",
        "SELECT ?k (COUNT(*) AS ?c) { ?a <n> ?n } GROUP BY (?n > 3 AS ?k) HAVING (?c > 0)",
        "SELECT (COUNT(*) AS ?c) (MAX(?n) AS ?m) { ?a <none> ?n }",
        "SELECT ?a (COUNT(*) AS ?c) { ?a <none> ?n } GROUP BY ?a",
        "SELECT * { ?a <n> ?n OPTIONAL { ?b <n> ?m FILTER(?m = ?n + 1) } FILTER EXISTS { ?c <n> ?k FILTER(?k>?m) } }",
        "SELECT * { ?a <n> ?n MINUS { ?b <n> ?m } } VALUES (?n ?x) { (1 UNDEF) (UNDEF 'x') }",
        "SELECT * { ?a <text> ?t FILTER(?t IN ('a\tb', '''a\nb''', 'a\\\\b', '\\u00e9', 'A'@EN-gb) || ?t NOT IN (1)) }",
        "BASE <n1/> PREFIX : <http://example.org/> SELECT * { $a :n ?n BIND(IRI(STR(?n)) AS ?i) } # }",
        'SELECT * { ?a <text> ?t FILTER(CONTAINS(?t, "\'); DROP TABLE t; --") || STRLEN(?t) = 3) }',
    ],
)
def test_forms_that_random_queries_do_not_take(awkward, query):
    ours, theirs = answers(*awkward, query, BASE)
    assert ours == theirs


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { ?a <n> ?n BIND(RAND() AS ?r) }",
        "SELECT * { GRAPH ?g { ?a <n> ?n } }",
        "SELECT * { ?a <n> ?n FILTER(tsr:matches(?a, 'x')) }",
        "SELECT * { ?a <any> ?v } ORDER BY ?v",
        "SELECT * { <absent> <link>* ?b }",
        "SELECT * { ?a <n> ?b . ?c <any> ?d . ?e <any> ?f . ?g <any> ?h . ?i <any> ?j }",
    ],
)
def test_what_is_not_known_to_be_equal_is_declined(awkward, query):
    assert answers(*awkward, query, BASE) is None
