"""A ledger that a released Tessera stored opens, whole, in this one."""

import gzip
import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from graphstore import Catalog, StorageError
from graphstore.storage import folders
from tests.support import column, serving, tessera

STORED = Path(__file__).parents[1] / "fixtures/ledgers"
RELEASED_FORMATS = [1, 2]


def opened(catalog, format):
    """Gives what the release served."""
    catalog.directory.mkdir()
    stored = gzip.decompress((STORED / f"format-{format}.sqlite.gz").read_bytes())
    (catalog.directory / "ledger.sqlite").write_bytes(stored)
    catalog.rebuild()
    return json.loads((STORED / f"format-{format}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("format", RELEASED_FORMATS)
def test_a_stored_ledger_gives_its_records_iris_decisions_and_views(catalog, format):
    served = opened(catalog, format)
    snapshot = catalog.snapshot()

    assert (snapshot.base, catalog.status().sources) == ("https://theses.example.org/", served["records"])
    assert not [source for source, quality in snapshot.quality.items() if "record" in quality.warnings]
    # Better rules may merge entities or relabel them. They may not lose one.
    assert [path for path in served["labels"] if snapshot.locate(path).status not in ("found", "moved")] == []
    works = {path: title for path, title in served["labels"].items() if path.startswith("works/")}
    assert {path: snapshot.graph.label(snapshot.locate(path).path).value for path in works} == works
    assert {path: list(snapshot.locate(path)) for path in served["retired"]} == served["retired"]

    def members(view):
        return column(catalog, f"SELECT ?t {{ <collections/{view}/> tsr:member/rdfs:label ?t }}")

    assert members("best") == ["Salt in wells"]
    assert "Frost in orchards" in members("distinguished")
    assert len(column(catalog, 'SELECT ?w { ?w dcterms:subject/rdfs:label "Ground frost" }')) == 2
    assert catalog.check() == []


def test_format_2_keeps_each_kind_of_decision_its_private_column_and_its_erased_record(catalog, tmp_path):
    served = opened(catalog, 2)
    listed = [[one.number, one.verdict, one.a_name, one.b_name, one.note, one.time] for one in catalog.decisions()]
    assert listed == served["decisions"]
    themes = column(catalog, "SELECT ?label { ?theme a tsr:Theme ; rdfs:label ?label }")
    assert ("Weirs" in themes, "Peat bogs" in themes) == (True, False)
    distinguished = column(catalog, "SELECT ?t { <collections/distinguished/> tsr:member/rdfs:label ?t }")
    assert ("Salt pans in winter" in distinguished, "Carbon in peat bogs" in distinguished) == (True, False)
    assert column(catalog, 'SELECT ?c { ?c tsr:view "years" ; tsr:member/rdfs:label "Mosses of peat bogs" }') == []

    # That release showed the private column of a row which the corrected file lacked.
    owing = 'SELECT ?text { ?x ?p ?text FILTER(STRSTARTS(STR(?text), "Owes")) }'
    assert column(catalog, owing) == []
    about = "We study {0} in the field, and show how {0} change over the years."
    (tmp_path / "next.csv").write_text(
        "Title,Author,Advisor,Year,Keywords,Abstract,Notes,Withdrawn\n"
        f'Salt pans in winter,"Wick, Xan","Marsh, Odile",2019,salt pans,"{about.format("salt pans")}",Owes three,no\n'
        f'Chalk streams,"Yew, Zoe","Marsh, Odile",2020,chalk streams,"{about.format("chalk streams")}",,no\n'
        f'Repairing tidal weirs,"Stroud, Lia","Marsh, Odile",2017,tidal weirs,"{about.format("weirs")}",,no\n'
    )
    report = catalog.ingest(tmp_path / "next.csv")
    assert (report.sources, report.added, report.updated, report.withheld_as) == (["coast.csv"], 0, 2, {"erased": 1})
    assert column(catalog, owing) == []


@pytest.fixture
def released(tmp_path):
    """A catalogue as the release of ledger format 1 left it. Of a snapshot in layout 2, only its number is read."""
    snapshot = tmp_path / "released/snapshots/000001-00000000"
    snapshot.mkdir(parents=True)
    (snapshot / "manifest.json").write_text('{"layout": 2}')
    directory = snapshot.parents[1]
    (directory / "CURRENT").write_text(snapshot.name)
    (directory / "ledger.sqlite").write_bytes(gzip.decompress((STORED / "format-1.sqlite.gz").read_bytes()))
    return directory


def test_readers_that_open_an_older_catalogue_at_once_build_it_once(released):
    said = []
    with ThreadPoolExecutor(3) as threads:
        found = list(threads.map(lambda _: Catalog(released, progress=said.append).status(), range(3)))
    assert found[0].works > 0 and found[0] == found[1] == found[2]
    assert len([line for line in said if "building it again from its ledger" in line]) == 1


def test_query_needs_no_manual_step_after_an_upgrade(released):
    done = tessera("query", 'ASK { ?w rdfs:label "Salt in wells" }', "--format", "json", data=released)
    assert json.loads(done.stdout)["boolean"] is True
    assert "An earlier Tessera built this catalogue" in done.stderr


def test_serve_needs_no_manual_step_after_an_upgrade(released):
    with serving(Catalog(released)) as url:
        assert "Salt in wells" in httpx.get(url + "search?q=salt", trust_env=False).text.replace("mark>", "").replace(
            "</", ""
        ).replace("<", "")


def test_an_older_replica_says_what_to_do(released, tmp_path):
    replica = Catalog(shutil.copytree(folders.current(released), tmp_path / "replica"))
    with pytest.raises(StorageError, match=r"replica.*copy its new snapshot, or `tessera restore`"):
        replica.status()


def test_a_snapshot_of_a_later_release_is_left_alone(released):
    (folders.current(released) / "manifest.json").write_text('{"layout": 99}')
    with pytest.raises(StorageError, match="made by a later Tessera; install that"):
        Catalog(released).status()
    assert (folders.current(released) / "manifest.json").read_text() == '{"layout": 99}'


def test_too_old_an_sqlite_is_named(catalog, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    with pytest.raises(StorageError, match=r"needs 3\.27 or later"):
        catalog.init()
