import pytest

from api.graphql import execute
from graphstore import Catalog
from graphstore.search.works import Works

LOOP = "works(first: 100) { nodes { subjects { " * 4 + "label" + " } } }" * 4
CHAIN = "".join(f"fragment f{n} on Work {{ similar {{ ...f{n + 1} }} }}" for n in range(20))
FLAT_CHAIN = "".join(f"fragment f{n} on Work {{ ...f{n + 1} }}" for n in range(600))
DOUBLING = "".join(f"fragment f{n} on Work {{ ...f{n + 1} ...f{n + 1} }}" for n in range(40))
START = "{ works { nodes { ...f0 } } }"
CASES = {
    "depth": ("{ works { nodes " + "{ similar " * 14 + "{ id }" + " }" * 16, {}, "graphql_max_depth"),
    "depth through fragments": (f"{START} {CHAIN} fragment f20 on Work {{ id }}", {}, "graphql_max_depth"),
    "a long chain of fragments": (f"{START} {FLAT_CHAIN} fragment f600 on Work {{ id }}", {}, "graphql_max_depth"),
    "5,000 braces": ("{ a " * 5000 + "}" * 5000, {}, "graphql_max_depth"),
    "5,000 brackets": ("{ works(search: " + "[" * 5000, {}, "graphql_max_depth"),
    "aliases": ("{" + " ".join(f"a{n}: __typename" for n in range(31)) + "}", {}, "graphql_max_aliases"),
    "aliases through fragments": (f"{START} {DOUBLING} fragment f40 on Work {{ a: id }}", {}, "graphql_max_aliases"),
    "tokens": ("{" + " __typename" * 20_000 + "}", {}, "max_request_kb"),
    "length": ("{ __typename }" + " " * 2000, {"max_request_kb": 1}, "max_request_kb"),
    "nodes": (f"{{ {LOOP} }}", {"graphql_max_nodes": 500}, "graphql_max_nodes"),
    "text": (
        f"{{ works(first: 50) {{ nodes {{ {'a' * 50_000}: id }} }} }}",
        {"graphql_max_result_mb": 1},
        "graphql_max_result_mb",
    ),
    "time": (f"{{ {LOOP} }}", {"graphql_timeout": 1e-6}, "graphql_timeout"),
    "page": ("{ works(first: 101) { totalCount } }", {}, "max_page_size"),
    "plain list": ("{ views(first: 6) { name } }", {"max_page_size": 5}, "max_page_size"),
    "filter": ('{ works(filter: {source: ["a", "b"]}) { totalCount } }', {"max_page_size": 1}, "max_page_size"),
}


@pytest.mark.parametrize(("query", "settings", "setting"), CASES.values(), ids=CASES)
def test_a_limit_names_its_setting(refusal, query, settings, setting):
    code, message = refusal(query, **settings)
    assert code == "LIMIT_EXCEEDED"
    assert setting in message


def test_a_query_just_within_the_limits_runs(demo):
    settings = {"graphql_max_depth": 3, "graphql_max_aliases": 1, "graphql_max_nodes": 6}
    snapshot = Catalog(demo.directory, settings=settings).snapshot()
    assert len(execute(snapshot, "{ a: works(first: 5) { nodes { id } } }")["data"]["a"]["nodes"]) == 5
    assert execute(snapshot, "{ a: works(first: 6) { nodes { id } } }")["data"] is None


def test_fragments_that_double_at_each_step_cost_no_more_than_their_text(ask):
    assert len(ask(f"{START} {DOUBLING} fragment f40 on Work {{ id }}")["works"]["nodes"]) == 20


@pytest.mark.parametrize(
    ("query", "code", "words"),
    [
        (f"{START} fragment f0 on Work {{ similar {{ ...f0 }} }}", "GRAPHQL_VALIDATION_FAILED", "within itself"),
        ("mutation { works { totalCount } }", "GRAPHQL_VALIDATION_FAILED", "mutation"),
        ("{" + " __typename" * 1000 + "}", "GRAPHQL_VALIDATION_FAILED", "repeats its fields"),
        ("{ works {", "GRAPHQL_PARSE_FAILED", "Syntax Error"),
        ("query a { __typename } query b { __typename }", "BAD_USER_INPUT", "operation name"),
        ("{ works(first: -1) { totalCount } }", "BAD_USER_INPUT", "negative"),
        ("{ views(offset: -1) { name } }", "BAD_USER_INPUT", "negative"),
        ("{ works(filter: {year: {min: 2020, max: 2010}}) { totalCount } }", "BAD_USER_INPUT", "range is empty"),
        ("{ works { facets { subject(offset: 2000000000) { count } } } }", "BAD_USER_INPUT", "commonest"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_query_is_explained(refusal, query, code, words):
    found = refusal(query)
    assert found[0] == code
    assert words in found[1]


def test_a_page_of_no_entries_still_counts(ask, demo):
    found = ask("{ works(first: 0) { totalCount nodes { id } } persons(first: 0) { totalCount nodes { id } } }")
    counts = demo.snapshot().manifest.counts
    assert found == {kind: {"totalCount": counts[kind], "nodes": []} for kind in ("works", "persons")}


@pytest.mark.parametrize("field", ["similar", "similar(first: 1)"])
def test_an_internal_error_is_logged_and_not_shown(refusal, monkeypatch, caplog, field):
    def fail(*_):
        raise OSError("/secret/path is unreadable")

    monkeypatch.setattr(Works, "similar", fail)
    code, message = refusal(f"{{ works {{ nodes {{ {field} {{ id }} }} }} }}")
    assert code == "INTERNAL_SERVER_ERROR"
    assert "secret" not in message
    assert "/secret/path" in caplog.text
