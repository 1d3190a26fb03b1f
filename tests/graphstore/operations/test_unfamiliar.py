"""What an ingest says and keeps when the records are of a system that it does not know, or did not."""

import json
import re
from pathlib import Path

from msgspec.structs import replace

from graphstore.storage.ledger import now, records
from graphstore.storage.ledger.records import Part
from mappings.input.files import read_path
from mappings.model.limits import Limits
from tests.support import column, tessera, triples

FIXTURES = Path(__file__).parents[2] / "fixtures" / "profiles"
AUTHORS = "SELECT ?name { ?work dcterms:creator/foaf:name ?name }"


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_ingest_counts_the_essentials_and_shows_the_line_that_maps_a_missing_one(catalog, tmp_path):
    rows = "".join(f'{n},Study {n},"Lee, Ann",2001,"Roe, Max"\n' for n in range(3))
    path = written(tmp_path / "t.csv", "id,dc.title,dc.creator,dc.date.issued,local.etd.supervisor\n" + rows)
    done = tessera("ingest", path, "--dry-run", "--json", data=tmp_path / "none")
    report = json.loads(done.stdout)
    assert report["coverage"] == {"title": 3, "author": 3, "year": 3, "advisor": 0, "subjects": 0, "link": 0}
    assert (report["warnings"], "title 3, author 3, year 3, advisor 0" in done.stderr) == (1, True)
    line, extends = re.search(r'line  (.*)  .*(extends = "\w+")', done.stderr).groups()
    report = catalog.ingest(
        path, profile=str(written(tmp_path / "p.toml", f"{extends}\n[fields]\n{line}")), dry_run=True
    )
    assert (report.coverage["advisor"], report.warnings, report.unmapped) == (3, 0, {})


def test_a_file_of_a_folder_that_gives_no_record_is_a_failure(tmp_path):
    written(tmp_path / "good.csv", "title,author\nA,Ann Lee")
    written(tmp_path / "odd.xml", "<lot><zork><blip>1</blip></zork></lot>")
    written(tmp_path / "cut.bib", "@book{a, title = {A, year = 2001,")
    done = tessera("ingest", tmp_path, "--dry-run", "--json", data=tmp_path / ".none")
    failed = sorted(Path(line.partition(":")[0]).name for line in json.loads(done.stdout)["unreadable"])
    assert (done.returncode, failed) == (1, ["cut.bib", "odd.xml"])


def test_guesses_and_frequent_placeholders_hold_through_a_rebuild(catalog, tmp_path):
    rows = [f'{n},Study {n},"Lee{"e" * n}, Ann",Pendiente,199{n}' for n in range(5)]
    rows += [f'1{n},(Vide),"Moss{"s" * n}, Eva","Roe, Max",199{n}' for n in range(5)] + [
        '20,No exit,"Orr, Al",Rey,1999'
    ]
    report = catalog.ingest(written(tmp_path / "t.csv", "\n".join(["id,title,author,advisor,Vuosi", *rows])))
    assert (report.coverage["advisor"], report.coverage["title"], report.coverage["year"]) == (6, 6, 11)
    assert sorted(column(catalog, "SELECT DISTINCT ?name { ?work rel:ths/foaf:name ?name }")) == ["Rey", "Roe, Max"]
    before = triples(catalog)
    assert not [triple for triple in before if "Pendiente" in triple or "(Vide)" in triple]
    catalog.rebuild()
    assert triples(catalog) == before


def test_a_record_that_an_earlier_reader_stored_is_improved_and_keeps_its_iris(catalog, tmp_path):
    path = written(tmp_path / "t.xml", (FIXTURES / "eprints.xml").read_text())
    [received] = read_path(path, None, Limits())
    with catalog.writing(create=True) as build:
        part = Part.of(replace(received, profile="spreadsheet"), "spreadsheet")
        records.put(build.ledger, "t.xml", "a hash of what little was read", [part], now())
        build.ledger.set_fact("fingerprints", "those of an earlier reader")
        build.run()
    iris = sorted(column(catalog, "SELECT ?s { VALUES ?class { frbr:Work tsr:Record } ?s a ?class }"))
    assert column(catalog, AUTHORS) == ["Amberley, Tova"]
    written(path, path.read_text().replace("nine weirs", "ten weirs"))
    assert [catalog.ingest(path, dry_run=dry_run).updated for dry_run in (True, False)] == [1, 1]
    assert catalog.ingest(path, dry_run=True).unchanged == 1
    assert sorted(column(catalog, "SELECT ?s { VALUES ?class { frbr:Work tsr:Record } ?s a ?class }")) == iris


def test_a_name_in_two_scripts_is_one_person_with_both_spellings(catalog, tmp_path):
    catalog.ingest(written(tmp_path / "t.csv", 'title,author\nA,"Λυράκης, Νίκος; Lyrakis, Nikos"'))
    assert column(catalog, AUTHORS) == ["Λυράκης, Νίκος"]
    assert "Lyrakis, Nikos" in column(catalog, "SELECT ?name { ?work dcterms:creator/skos:altLabel ?name }")


def test_a_retired_item_does_not_take_another_record_of_its_id_with_it(catalog, tmp_path):
    (tmp_path / "in").mkdir()
    written(tmp_path / "in" / "a.csv", "eprintid,eprint_status,title\n2,deletion,Retired")
    written(tmp_path / "in" / "b.csv", "id,title\n2,Another")
    report = catalog.ingest(tmp_path / "in", dry_run=True)
    assert (report.read, report.added, report.withheld_as) == (2, 1, {"retired": 1})
