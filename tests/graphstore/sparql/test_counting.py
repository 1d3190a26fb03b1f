"""Aggregates over rows of which some fail. The values are constructed."""

import pytest
from pyoxigraph import RdfFormat, Store

from graphstore.sparql.routing import on_store
from tests.both_engines import answers, copy_of

BASE = "http://example.org/"
ROWS = "{ ?w <in> ?g OPTIONAL { ?w <v> ?a } }"


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    store = Store()
    turtle = (
        "<a> <in> 1 . <b> <in> 1; <v> 7 . <c> <in> 1; <v> 7 . <d> <in> 1; <v> 8 . <e> <in> 2 . <f> <in> 3; <v> 'x' ."
    )
    store.load(turtle, RdfFormat.TURTLE, base_iri=BASE)
    return store, copy_of(store, tmp_path_factory.mktemp("counting") / "copy")


@pytest.mark.parametrize(
    ("query", "right"),
    [
        ("SELECT (COUNT(STR(?a)) AS ?n) ROWS", "4"),
        ("SELECT (COUNT(DISTINCT STR(?a)) AS ?n) ROWS", "3"),
        ("SELECT(count (distinct(?a+1))AS?n)ROWS", "2"),
        ("SELECT (COUNT(DISTINCTSTR(?a)) AS ?n) ROWS", "3"),
        ("SELECT (COUNT( # a ) comment\n xsd:integer(?a) # )\n) * 2 AS ?n) ROWS", "6"),
        ("SELECT (COUNT(CONCAT(?a, 'COUNT(?a))')) AS ?n) ROWS", "1"),
        ("SELECT (COUNT(?a + 1) AS ?n) { ?w <none> ?a }", "0"),
        ("SELECT (COUNT(?a + 1) AS ?n) ROWS GROUP BY ?g ORDER BY ?g", "3 0 0"),
        ("SELECT ?g ROWS GROUP BY ?g HAVING(COUNT(?a<8)>2)", "1"),
        ("SELECT ?g ROWS GROUP BY ?g HAVING COUNT(STR(?a)) ORDER BY ?g", "1 3"),
        ("SELECT ?g ROWS GROUP BY ?g ORDER BY COUNT(STR(?a))", "2 3 1"),
        ("SELECT ?g ROWS GROUP BY ?g ORDER BYCOUNT(STR(?a))", "2 3 1"),
        ("SELECT DISTINCT ?g ROWS GROUP BY ?g ORDER BY DESC(COUNT(DISTINCT STR(?a)))", "1 3 2"),
        ("SELECT (SUM(?n) AS ?all) { { SELECT (COUNT(STR(?a)) AS ?n) ROWS GROUP BY ?g } }", "4"),
        ("SELECT (COUNT(IF(EXISTS { _:x <v> ?a }, ?a + 1, 1 / 0)) AS ?n) ROWS", "3"),
    ],
)
def test_a_row_that_fails_is_not_counted_by_either_engine(engines, query, right):
    query = query.replace("ROWS", ROWS)
    assert [row[0].value for row in on_store(engines[0], query, BASE)] == right.split()
    ours, theirs = answers(*engines, query, BASE, in_order=True) or (None, None)
    assert ours == theirs


@pytest.mark.parametrize("function", ["COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"])
def test_the_engines_agree_on_what_a_failed_row_does_to_each_aggregate(engines, function):
    for argument in ("?a", "DISTINCT ?a", "STR(?a)", "?a * 0", "DISTINCT ?a * 0", "?unbound"):
        value = f"{function}({argument})"
        value = f"STRLEN(STR({value}))" if function in ("SAMPLE", "GROUP_CONCAT") else value  # their order is free
        for grouping in ("", "GROUP BY ?g"):
            ours, theirs = answers(*engines, f"SELECT ({value} AS ?n) {ROWS} {grouping}", BASE)
            assert ours == theirs, argument
