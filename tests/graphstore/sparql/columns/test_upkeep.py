"""The columnar copy through a catalogue's life. The records are constructed."""

import io
import re
import shutil
import sys
from datetime import date
from pathlib import Path

import httpx
import pyarrow.parquet as pq
import pytest
from pyoxigraph import DefaultGraph, RdfFormat, Store, parse

from graphstore import Catalog
from graphstore.operations.query import explain
from graphstore.sparql.columns import answering, building, files, graph, journal, steps
from graphstore.sparql.routing import on_columns
from graphstore.workers import Worker, limit_memory
from ontology.errors import QueryError
from tests.both_engines import answers
from tests.support import serving, tessera, write_csv
from tests.traces import traces

ALWAYS = {"sparql_columns_from": 1}
PER_YEAR = "SELECT ?year (COUNT(*) AS ?n) { ?work a frbr:Work ; tsr:year ?year } GROUP BY ?year ORDER BY ?year"
VIEW = """#+ title: Busy years
CONSTRUCT { ?c tsr:member ?work ; rdfs:label ?label } WHERE {
  ?work a frbr:Work ; tsr:year ?year .
  { SELECT ?year { ?other a frbr:Work ; tsr:year ?year } GROUP BY ?year HAVING (COUNT(*) > 1) }
  BIND(STR(?year) AS ?label) BIND(IRI(?label) AS ?c) }"""


def ingest(catalog, *rows):
    records = [{"id": id, "title": title, "year": year, "author": f"Writer{id}, Ann"} for id, title, year in rows]
    catalog.ingest(write_csv(catalog.directory.parent / "theses.csv", *records), source="theses")


def assert_level(catalog):
    snapshot = catalog.snapshot()
    ours, theirs = answers(snapshot.store, snapshot.source.columns, "SELECT * { ?s ?p ?o }", snapshot.base)
    assert ours == theirs


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    catalog = Catalog(tmp_path_factory.mktemp("three") / "data", settings=ALWAYS)
    ingest(catalog, ("1", "Olives of Crete", "2001"), ("2", 'Quokkas "at" sea', "2001"), ("3", "Bridges", "2002"))
    return catalog


@pytest.fixture
def copy(three, tmp_path):
    return Catalog(shutil.copytree(three.directory, tmp_path / "data"), settings=ALWAYS)


@pytest.mark.slow
def test_a_small_write_shares_the_base_and_an_overgrown_delta_is_merged(copy, monkeypatch):
    assert_level(copy)
    base = (copy.snapshot().source.columns / "pairs.npy").stat().st_ino
    ingest(copy, ("3", "Tunnels", "2003"), ("4", "Bees", "2004"))
    ingest(copy, ("3", "Bridges", "2002"))
    assert (copy.snapshot().source.columns / "pairs.npy").stat().st_ino == base
    assert_level(copy)
    monkeypatch.setattr(journal, "MOST_DELTA", 0)
    copy.remove("theses", "1")
    assert (copy.snapshot().source.columns / "added.nt").read_bytes() == b""
    assert_level(copy)
    assert copy.check() == []


def test_a_base_that_is_written_in_many_batches_is_the_same(copy, monkeypatch, tmp_path):
    ingest(copy, ("3", "Tunnels", "2003"), ("4", "Bees", "2004"))
    snapshot, folder = copy.snapshot(), shutil.copytree(copy.snapshot().source.columns, tmp_path / "columns")
    (tmp_path / "all.nt").write_bytes(snapshot.store.dump(format=RdfFormat.N_TRIPLES, from_graph=DefaultGraph()))
    (tmp_path / "passing.nt").write_text('<x:a> <x:b> "wombat" .\n')
    monkeypatch.setattr(building, "_AT_ONCE", 50)
    monkeypatch.setattr(steps, "_BYTES_AT_ONCE", 3000)
    changes = [(True, "passing.nt"), (False, "all.nt"), (True, "all.nt"), (False, "passing.nt")]
    building.rewrite(folder, b"", [steps.Step(adds, tmp_path / name) for adds, name in changes], tmp_path)
    ours, theirs = answers(snapshot.store, folder, "SELECT * { ?s ?p ?o }", snapshot.base)
    assert ours == theirs
    assert b"wombat" not in (folder / "text.npy").read_bytes()


def test_indexes_past_their_limit_are_not_kept_for_the_next_query(three, monkeypatch):
    opened = graph.Graph(three.snapshot().source.columns)
    first = opened.index(opened.properties[0])
    opened.trim()
    assert opened.index(opened.properties[0]) is first
    monkeypatch.setattr(graph, "_MOST_KEPT", 0)
    opened.trim()
    assert opened.index(opened.properties[0]) is not first


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_engine_itself_takes_little_of_a_workers_memory(three):
    worker, snapshot = Worker(), three.snapshot()
    try:
        worker.call(limit_memory, 2048)
        assert worker.call(on_columns, snapshot.source.columns, PER_YEAR, snapshot.base).form == "SELECT"
        status = Path(f"/proc/{worker.process.pid}/status").read_text()
    finally:
        worker.close()
    assert int(re.search(r"VmData:\s*(\d+)", status)[1]) < 900_000


def test_a_large_build_makes_the_copy_from_what_it_streams_to_the_store(copy, monkeypatch):
    monkeypatch.setattr("graphstore.pipeline.build.PARALLEL_FROM", 1)
    monkeypatch.setattr("graphstore.pipeline.loading._BULK_FROM", 0)
    monkeypatch.setattr(journal, "_APART_FROM", 0)
    Catalog(copy.directory, settings=ALWAYS | {"build_workers": 1}).rebuild()
    assert_level(copy)


def test_an_erasure_leaves_nothing_in_base_or_delta(copy):
    ingest(copy, ("2", "Quokkas and wombats", "2001"))
    held = traces(copy.directory, ["quokka", "wombat"])
    assert {"text.npy", "added.nt", "removed.nt"} <= {name.rpartition("/")[2] for name in held}
    copy.remove("theses", "2", erase=True)
    assert traces(copy.directory, ["quokka", "wombat"]) == []
    assert_level(copy)


def test_the_copy_is_dropped_below_its_threshold_and_made_again_at_it(copy):
    small = Catalog(copy.directory, settings={"sparql_columns_from": 3})
    small.remove("theses", "1")
    assert not (small.snapshot().path / "columns").exists()
    ingest(small, ("4", "Bees", "2004"))
    assert_level(small)


def test_a_users_view_sees_the_write_in_hand(copy, tmp_path):
    (tmp_path / "busy.rq").write_text(VIEW)
    assert "columnar copy." in explain(copy.snapshot(), VIEW)
    copy.add_view(tmp_path / "busy.rq")
    ingest(copy, ("4", "Bees", "2002"))
    found = copy.query('SELECT ?label { ?c tsr:view "busy" ; rdfs:label ?label ; tsr:size 2 } ORDER BY ?label')
    assert found.rows == [{"label": "2001"}, {"label": "2002"}]
    assert_level(copy)


def test_values_are_kept_in_the_stores_own_form(tmp_path):
    store, noted = Store(), journal.Journal(tmp_path / "columns", tmp_path / "scratch", b"")
    for turtle in ("<x:a> <x:b> 1.50, 1.5, 007, 2.0 .", "<x:a> <x:c> 1.50, +3 ."):  # the base, then a delta
        store.load(turtle, RdfFormat.TURTLE)
        noted.note(parse(turtle, RdfFormat.TURTLE), adds=True)
        noted.settle()
    ours, theirs = answers(store, noted.folder, "SELECT * { ?s ?p ?o }", "x:")
    assert ours == theirs


def test_every_format_is_the_same_with_the_copy_turned_off(three):
    off = Catalog(three.directory, settings={"sparql_columns": False})
    assert "turned off" in explain(off.snapshot(), PER_YEAR)
    for format in ("json", "csv"):
        assert three.query(PER_YEAR, format) == off.query(PER_YEAR, format)


def test_explain_names_the_engine_and_the_steps(three):
    said = tessera("query", "--explain", PER_YEAR, data=three.directory).stdout.splitlines()
    assert said[0] == "Runs on the columnar copy." and said[-2].split() == ["2", "group"]
    assert explain(three.snapshot(), "SELECT * { <> ?p ?o }") == "Runs on Oxigraph, because it is a look-up.\n"


def test_a_replica_answers_within_the_limits_and_writes_nothing(three, tmp_path):
    replica = shutil.copytree(three.snapshot().path, tmp_path / "replica")
    before = sorted((replica / "columns").iterdir())
    with serving(Catalog(replica), env={"TESSERA_SPARQL_MAX_RESULT_MB": "1"}) as url:
        answer = httpx.get(f"{url}sparql", params={"query": PER_YEAR, "format": "csv"}, timeout=60)
        assert answer.text.split() == ["year,n", "2001,2", "2002,1"]
        large = httpx.get(f"{url}sparql", params={"query": "SELECT * { ?a ?b ?c . ?d ?e ?f }"}, timeout=60)
        assert large.status_code == 422 and "sparql_max_result_mb" in large.text
    assert sorted((replica / "columns").iterdir()) == before


def test_parquet_columns_take_the_type_of_their_values(three):
    rows = """(1 1 true "2020-01-02"^^xsd:date 1 UNDEF) (UNDEF 2.5 false UNDEF "a"@en UNDEF)"""
    result = three.query(f"SELECT * {{ VALUES (?a ?b ?c ?d ?e ?f) {{ {rows} }} }}", "parquet")
    table = pq.read_table(io.BytesIO(result.data))
    assert list(map(str, table.schema.types)) == ["int64", "double", "bool", "date32[day]", "string", "string"]
    assert list(table.to_pydict().values())[:5] == [
        [1, None],
        [1, 2.5],
        [True, False],
        [date(2020, 1, 2), None],
        ["1", "a"],
    ]
    with pytest.raises(QueryError, match="ASK cannot be written as parquet"):
        three.query("ASK {}", "parquet")


def flip(path):
    data = bytearray(path.read_bytes() or b" ")
    data[-min(len(data), 5)] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize("name", [*files._FILES, files.CHECKSUMS])
def test_no_answer_comes_from_a_copy_that_was_damaged_even_after_it_was_opened(copy, name):
    folder = copy.snapshot().source.columns
    assert on_columns(folder, PER_YEAR, "x:").form == "SELECT"
    flip(folder / name)
    assert "the columnar copy is corrupt" in on_columns(folder, PER_YEAR, "x:").warning


def test_a_damaged_copy_is_reported_passed_by_and_not_carried_on(copy, caplog):
    right = copy.query(PER_YEAR).rows
    flip(copy.snapshot().source.columns / "pairs.npy")
    assert copy.query(PER_YEAR).rows == right and "corrupt (pairs.npy)" in caplog.text
    assert "columns/pairs.npy is damaged" in copy.check()[0]
    ingest(copy, ("4", "Bees", "2004"))
    assert copy.check() == []
    assert_level(copy)


def test_only_what_the_copy_does_not_support_falls_back_in_silence(three, monkeypatch):
    folder = three.snapshot().source.columns
    assert on_columns(folder, "SELECT * { ?a ?b ?c BIND(RAND() AS ?r) }", "x:").warning == ""
    monkeypatch.setattr(answering, "_written", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in on_columns(folder, PER_YEAR, "x:").warning


def test_a_count_skips_failed_rows_in_queries_and_views_without_the_copy(copy, tmp_path):
    off = Catalog(copy.directory, settings={"sparql_columns": False})
    counted = "SELECT (COUNT(STR(?y)) AS ?n) { ?w a frbr:Work OPTIONAL { ?w tsr:year ?y FILTER(?y = 2001) } }"
    assert off.query(counted).rows == copy.query(counted).rows == [{"n": "2"}]
    where = f"?work a frbr:Work {{ {counted} }} BIND(STR(?n) AS ?l)"
    view = f"CONSTRUCT {{ <all> tsr:member ?work ; rdfs:label ?l }} {{ {where} }}"
    (tmp_path / "counted.rq").write_text(view)
    off.add_view(tmp_path / "counted.rq")
    assert off.query("SELECT ?l { <collections/counted/all> rdfs:label ?l }").rows == [{"l": "2"}]
