import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import Literal, NamedNode, Quad, Store

from graphstore import Catalog, InputError, RemoteError
from graphstore.operations.publish import target
from graphstore.operations.publish.changes import changes
from tests.mocks import outside_store
from tests.support import tessera, triples, write_csv

GRAPH = NamedNode("http://localhost:8000/")


@pytest.fixture
def outside(monkeypatch):
    monkeypatch.setattr(target, "_PAUSES", (0.01,))
    with outside_store() as made:
        yield made


def held(outside):
    return {str(quad.triple) for quad in outside.store.quads_for_pattern(None, None, None, GRAPH)}


def add_thesis(catalog, folder, title):
    catalog.ingest(write_csv(folder / "new.csv", {"id": "1", "title": title, "author": "Lima, Ana", "year": "2020"}))


def fail_after(outside, updates):
    left = iter(range(updates))
    outside.interfere = lambda form: (503, {}, b"busy") if "update" in form and next(left, None) is None else None


@given(st.lists(st.integers(0, 30)), st.lists(st.integers(0, 30)))
def test_changes_are_the_difference_whatever_the_order_of_the_stores(before, after):
    old, new = Store(), Store()
    for store, numbers in ((old, before), (new, after)):
        store.extend(Quad(GRAPH, GRAPH, Literal(n)) for n in numbers)
    found = sorted((added, int(quad.object.value)) for added, quad in changes(old, new))
    assert found == sorted((n in after, n) for n in set(before) ^ set(after))


def test_only_changes_go_after_the_first_time(demo_copy, outside, tmp_path):
    add_thesis(demo_copy, tmp_path, "Rivers of Crete")
    before = triples(demo_copy)
    assert demo_copy.publish(outside.url) == (len(before), 0)
    assert max(form.get("update", "").count(" .\n") for form in outside.requests) == 500
    assert demo_copy.publish(outside.url) == (0, 0)
    add_thesis(demo_copy, tmp_path, 'Lakes "} } ; CLEAR ALL #')
    after = triples(demo_copy)
    assert demo_copy.publish(outside.url) == (len(after - before), len(before - after))
    assert held(outside) == after
    assert len([path for path in demo_copy.directory.glob("published/*/*") if path.is_dir()]) == 1


def test_an_interrupted_run_goes_on_where_it_stopped_though_the_catalogue_has_changed(demo_copy, outside, tmp_path):
    before = triples(demo_copy)
    fail_after(outside, 4)
    with pytest.raises(RemoteError, match="503: busy"):
        demo_copy.publish(outside.url)
    add_thesis(demo_copy, tmp_path, "Rivers of Crete")
    fail_after(outside, 999)
    after = triples(demo_copy)
    assert demo_copy.publish(outside.url) == (len(before) - 4 * 500 + len(after - before), len(before - after))
    assert held(outside) == after


def test_triples_lost_during_an_interruption_are_noticed(demo_copy, outside):
    fail_after(outside, 4)
    with pytest.raises(RemoteError):
        demo_copy.publish(outside.url)
    outside.store.remove(next(iter(outside.store)))
    fail_after(outside, 999)
    with pytest.raises(RemoteError, match=r"should hold.*--full"):
        demo_copy.publish(outside.url)


def test_a_graph_that_others_wrote_to_is_cleared_only_on_request(demo_copy, outside):
    stray, elsewhere = (Quad(GRAPH, GRAPH, Literal("a"), graph) for graph in (GRAPH, NamedNode("urn:x:other")))
    outside.store.extend([stray, elsewhere])
    with pytest.raises(RemoteError, match=r"not accounted for.*--full"):
        demo_copy.publish(outside.url)
    assert stray in outside.store
    assert demo_copy.publish(outside.url, full=True) == (len(triples(demo_copy)), 1)
    assert held(outside) == triples(demo_copy)
    assert elsewhere in outside.store
    outside.store.update(f"WITH {GRAPH} DELETE {{ {GRAPH} ?p 2 }} INSERT {{ {GRAPH} ?p 3 }} WHERE {{ {GRAPH} ?p 2 }}")
    with pytest.raises(RemoteError, match="has changed since"):
        demo_copy.publish(outside.url)


def test_an_emptied_store_is_filled_again(demo_copy, outside):
    demo_copy.publish(outside.url)
    outside.store.clear()
    said = []
    Catalog(demo_copy.directory, progress=said.append).publish(outside.url)
    assert held(outside) == triples(demo_copy)
    assert "has been emptied" in said[0]


def test_a_password_is_neither_stored_nor_printed(demo_copy, outside):
    outside.login = "ana:s3cr@t"
    wrong = tessera("publish", outside.url.replace("//", "//ana:s3cret@"), data=demo_copy.directory)
    assert (wrong.returncode, wrong.stderr.count("\n")) == (1, 1)
    assert "refuses this user" in wrong.stderr
    login = {"TESSERA_STORE_USER": "ana", "TESSERA_STORE_PASSWORD": "s3cr@t"}
    right = tessera("publish", outside.url, data=demo_copy.directory, env=login)
    assert held(outside) == triples(demo_copy)
    assert "s3cr" not in wrong.stderr + right.stderr + right.stdout
    assert not any(b"s3cr" in path.read_bytes() for path in demo_copy.directory.glob("published/*/*.*"))


def test_queries_go_beside_an_address_that_takes_only_updates(demo_copy, outside):
    demo_copy.publish(f"{outside.url}/statements")
    paths = {("update" in form, form["path"]) for form in outside.requests}
    assert paths == {(True, "/sparql/statements"), (False, "/sparql")}


def test_a_bad_address_or_graph_is_refused(demo_copy, outside):
    with pytest.raises(InputError, match="must be a URL"):
        demo_copy.publish("sparql")
    with pytest.raises(InputError, match="cannot name a graph"):
        demo_copy.publish(outside.url, graph="a> } ; CLEAR ALL")


def test_no_request_is_larger_than_allowed_however_its_text_is_escaped(catalog, outside, tmp_path):
    rows = [{"id": str(n), "title": f"Θάλασσα {n}", "abstract": f"{n} " + "水 & ύδωρ/" * 200} for n in range(12)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    Catalog(catalog.directory, settings={"publish_batch_kb": 20}).publish(outside.url)
    assert 19_000 < max(form["bytes"] for form in outside.requests) <= 20_000
    assert held(outside) == triples(catalog)


def test_a_bearer_token_is_sent_and_never_shown(demo_copy, outside, monkeypatch):
    outside.token = "t0ken"
    monkeypatch.setenv("TESSERA_STORE_TOKEN", "wr0ng")
    with pytest.raises(RemoteError, match=r"403: the access token of Bearer \*\*\* is not"):
        demo_copy.publish(outside.url)
    monkeypatch.setenv("TESSERA_STORE_TOKEN", "t0ken")
    demo_copy.publish(f"{outside.url}/update")
    assert held(outside) == triples(demo_copy)


@pytest.mark.parametrize("answer", [(500, {}, b"timed out"), (200, {"X-SQL-State": "S1TAT"}, b"{}")])
@pytest.mark.slow
def test_a_store_that_cannot_read_its_whole_graph_in_time_is_kept_in_step(demo_copy, outside, tmp_path, answer):
    def is_unbounded(form):
        text = form.get("query") or form["update"]
        return text.startswith("CLEAR") or ("?s ?p ?o" in text and "LIMIT" not in text and "VALUES" not in text)

    outside.interfere = lambda form: answer if is_unbounded(form) else None
    demo_copy.publish(outside.url)
    add_thesis(demo_copy, tmp_path, "Rivers of Crete")
    outside.requests.clear()
    assert demo_copy.publish(outside.url)[0] < 500
    assert held(outside) == triples(demo_copy) and not any(map(is_unbounded, outside.requests))
    outside.store.update("DELETE WHERE { GRAPH ?g { ?s <http://www.w3.org/2000/01/rdf-schema#label> ?o } }")
    with pytest.raises(RemoteError, match="has changed since"):
        demo_copy.publish(outside.url)
    outside.store.add(Quad(GRAPH, GRAPH, Literal("stray"), GRAPH))
    demo_copy.publish(outside.url, full=True)
    assert held(outside) == triples(demo_copy)


def test_a_refused_triple_is_named_and_the_rest_is_published(catalog, outside, tmp_path):
    def refuse(form):
        update = form.get("update", "")
        # As a store does that replaces escapes of code points before it parses.
        is_misread = re.search(r"(?<!\\)\\\\u00e9", update)
        return (400, {}, b"bad literal") if "Zorblax" in update or is_misread else None

    outside.interfere = refuse
    rows = [{"id": "1", "title": r"Caf\u00e9", "abstract": "Zorblax"}, {"id": "2", "title": "Rivers"}]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows), source="s")
    catalog.publish(outside.url)
    (left_out,) = triples(catalog) - held(outside)
    assert "Zorblax" in left_out and [line for line in catalog.said if "bad literal" in line and left_out in line]
    assert catalog.publish(outside.url) == (0, 0)
    catalog.remove("s", "1")
    catalog.publish(outside.url)
    assert triples(catalog) == held(outside)
