"""Records in and out through Catalog. Every record here is constructed."""

import pytest

from graphstore import Catalog, InputError, StorageError
from graphstore.operations import staging
from tests.support import column, select, triples, write_csv

ONE = {"id": "1", "title": "Frost in orchards", "author": ["Abel, Ann", "Birk, Bo", "Cole, Cy"], "year": "2020"}
TWO = {"id": "2", "title": "Salt in wells", "author": "Dunn, Di", "year": "2021"}
PROFILE = """name = "graded"
extends = "dspace"

[fields."local.grade"]
property = "tsr:grade"
datatype = "integer"
"""


def counts(report):
    return {
        name: n for name in ("added", "updated", "unchanged", "deleted", "rejected") if (n := getattr(report, name))
    }


def oai(path, *records):
    """Each record is (id, datestamp, title); no title makes it a deletion."""
    dc = '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><title xmlns="http://purl.org/dc/elements/1.1/">'
    body = ""
    for id, stamp, title in records:
        status, metadata = (
            ("", f"<metadata>{dc}{title}</title></dc></metadata>") if title else (' status="deleted"', "")
        )
        header = f"<header{status}><identifier>{id}</identifier><datestamp>{stamp}</datestamp></header>"
        body += f"<record>{header}{metadata}</record>"
    path.write_text(
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request>https://repo.example.org/oai</request>'
        f"<ListRecords>{body}</ListRecords></OAI-PMH>"
    )
    return path


def titles(catalog):
    return column(catalog, "SELECT ?t { ?w a frbr:Work ; rdfs:label ?t }")


def test_a_second_run_changes_nothing(catalog, tmp_path):
    path = write_csv(tmp_path / "a.csv", ONE, TWO)
    assert counts(catalog.ingest(path)) == {"added": 2}
    before = catalog.snapshot().path
    assert counts(catalog.ingest(path)) == {"unchanged": 2}
    assert catalog.snapshot().path == before
    assert catalog.status().sources == {"a.csv": 2}


def test_reordered_authors_are_an_update_that_keeps_every_iri(catalog, tmp_path):
    order = "SELECT ?n ?name ?p { ?w tsr:contribution [ tsr:position ?n ; prov:agent ?p ] . ?p rdfs:label ?name }"
    catalog.ingest(write_csv(tmp_path / "a.csv", ONE))
    before = select(catalog, order)
    report = catalog.ingest(write_csv(tmp_path / "a.csv", ONE | {"author": ONE["author"][::-1]}))
    assert counts(report) == {"updated": 1}
    assert [row[1] for row in before] == ONE["author"]
    assert [row[1:] for row in select(catalog, order)] == [row[1:] for row in reversed(before)]


def test_one_item_on_several_rows_is_one_record_in_each_collection(catalog, tmp_path):
    path = write_csv(tmp_path / "a.csv", ONE | {"collection": "Theses"}, ONE | {"collection": "Prizes"})
    report = catalog.ingest(path)
    assert (report.read, report.added, report.repeated, catalog.status().records) == (2, 1, 1, 1)
    held = 'SELECT ?name { ?c tsr:view "source-collections" ; tsr:member ?w ; rdfs:label ?name }'
    assert column(catalog, held) == ["Prizes", "Theses"]
    assert counts(catalog.ingest(path)) == {"unchanged": 2}


def test_different_records_that_share_an_id_are_both_kept_until_the_id_is_mended(catalog, tmp_path):
    report = catalog.ingest(write_csv(tmp_path / "a.csv", ONE, TWO | {"id": "1"}))
    assert "different titles" in report.messages[0]
    assert titles(catalog) == [ONE["title"], TWO["title"]]
    catalog.ingest(write_csv(tmp_path / "a.csv", ONE, TWO))
    assert catalog.status().records == 2


@pytest.mark.parametrize("step", [1, -1])
def test_the_latest_datestamp_wins_in_any_order(catalog, tmp_path, step):
    records = [
        ("a", "2020-01-01", "Old"),
        ("a", "2021-01-01", "New"),
        ("b", "2020-01-01", "Lost"),
        ("b", "2021-01-01", ""),
    ]
    report = catalog.ingest(oai(tmp_path / "page.xml", *records[::step]))
    assert (report.read, report.sources, titles(catalog)) == (4, ["repo.example.org"], ["New"])


def test_a_deleted_record_is_gone_and_comes_back_under_its_old_iris(catalog, tmp_path):
    path = write_csv(tmp_path / "a.csv", ONE, TWO)
    catalog.ingest(path)
    graph = triples(catalog, timestamps=False)
    paths = set(column(catalog, "SELECT ?x { ?x a [] }"))
    assert catalog.remove("a.csv", "2") == 1
    lost = paths - set(column(catalog, "SELECT ?x { ?x a [] }"))
    assert {path.split("/")[0] for path in lost} >= {"works", "items", "persons", "records", "collections"}
    assert {catalog.snapshot().locate(path).status for path in lost} == {"gone"}
    assert catalog.snapshot().locate("works/0123456789abcdef").status == "missing"
    assert counts(catalog.ingest(path)) == {"added": 1, "unchanged": 1}
    assert triples(catalog, timestamps=False) == graph


def test_removing_an_unknown_record_or_source_removes_nothing(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", ONE, TWO))
    with pytest.raises(InputError, match="no record 3"):
        catalog.remove("a.csv", "1", "3")
    with pytest.raises(InputError, match=r"the sources are: a\.csv"):
        catalog.remove("b")
    assert catalog.remove("a.csv") == 2
    assert (catalog.status().works, catalog.check()) == (0, [])


def test_a_dry_run_counts_and_writes_nothing(catalog, tmp_path):
    assert counts(catalog.ingest(write_csv(tmp_path / "a.csv", ONE), dry_run=True)) == {"added": 1}
    assert not catalog.directory.exists()
    catalog.ingest(tmp_path / "a.csv")
    report = catalog.ingest(write_csv(tmp_path / "a.csv", ONE | {"year": "1999"}, TWO), dry_run=True)
    assert (counts(report), report.written, titles(catalog)) == ({"added": 1, "updated": 1}, False, [ONE["title"]])


def test_a_bad_record_is_reported_while_the_rest_go_in_unless_strict(catalog, tmp_path):
    path = tmp_path / "a.jsonl"
    path.write_text('{"title": "Frost in orchards"}\n{"title": \n{"title": "Salt in wells"}\n')
    assert not catalog.ingest(path, strict=True).written
    assert not catalog.directory.exists()
    report = catalog.ingest(path)
    assert (report.read, counts(report)) == (3, {"added": 2, "rejected": 1})
    assert "a.jsonl, line 2" in report.rejections[0]


def test_a_new_base_keeps_the_ids(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", ONE))
    before = triples(catalog)
    catalog.init(base_iri="https://lib.example.org/works")
    assert triples(catalog) == {t.replace("http://localhost:8000/", "https://lib.example.org/works/") for t in before}


@pytest.mark.parametrize("base", ["example.org", "https://a b/", "https://a/#", "ftp://a/", "https://me:pw@a/"])
def test_an_unusable_base_is_refused(catalog, base):
    with pytest.raises(InputError, match="cannot be the base IRI"):
        catalog.init(base_iri=base)


def test_a_users_profile_is_kept_and_its_property_can_drive_a_view(catalog, tmp_path):
    profile = tmp_path / "graded.toml"
    profile.write_text(PROFILE)
    catalog.ingest(
        write_csv(tmp_path / "a.csv", ONE | {"local.grade": "9"}, TWO | {"local.grade": "6"}), profile=profile
    )
    profile.unlink()
    (tmp_path / "best.rq").write_text("CONSTRUCT { <> tsr:member ?w } WHERE { ?w tsr:grade ?g FILTER(?g > 8) }")
    catalog.add_view(tmp_path / "best.rq")
    catalog.rebuild()
    assert column(catalog, "SELECT ?t { <collections/best/> tsr:member/rdfs:label ?t }") == [ONE["title"]]


def test_text_that_looks_like_turtle_stays_text(catalog, tmp_path):
    text = 'A "quoted" \\ title" . <works/x> a frbr:Work . # {'
    catalog.ingest(
        write_csv(tmp_path / "a.csv", {"id": text, "title": text, "collection": text, "subject": text}), source=text
    )
    assert (catalog.status().works, column(catalog, "SELECT ?s { ?r tsr:source ?s }")) == (1, [text])
    assert catalog.check() == []


def test_reading_an_absent_catalogue_creates_nothing(tmp_path):
    absent = Catalog(tmp_path / "none")
    for call in (absent.status, absent.rebuild, absent.check, lambda: absent.query("ASK {}")):
        with pytest.raises(StorageError, match="no catalogue"):
            call()
    assert not absent.directory.exists()


def test_a_record_that_the_rules_fail_on_is_rejected_and_the_rest_go_in(catalog, tmp_path, monkeypatch):
    def failing(sorter, received, real=staging.map_sorted):
        if b"Hail" in received.payload:
            raise IndexError("unforeseen")
        return real(sorter, received)

    monkeypatch.setattr(staging, "map_sorted", failing)
    report = catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Frost"}, {"title": "Hail"}))
    assert (report.added, report.rejected) == (1, 1)
    assert "a.csv, row 3: Tessera failed on this record (IndexError('unforeseen'))" in report.rejections[0]
    assert titles(catalog) == ["Frost"]


@pytest.mark.parametrize("target", ["private", "ignore"])
def test_rows_with_no_id_stay_the_same_records_under_a_corrected_profile(catalog, tmp_path, target):
    sheet, profile = tmp_path / "constructed.csv", tmp_path / "ours.toml"
    sheet.write_text('Title,Author,Notes\nQuay study,"Lobo, Rita",Owes a fine\nPier study,"Paiva, Nuno",Owes two\n')
    profile.write_text(f'name = "ours"\nextends = "spreadsheet"\n[fields]\nNotes = "{target}"\n')
    asked = 'SELECT ?text { ?x ?p ?text FILTER(STRSTARTS(STR(?text), "Owes")) }'
    catalog.ingest(sheet)
    assert len(select(catalog, asked)) == 2
    report = catalog.ingest(sheet, profile=str(profile))
    assert (report.added, report.updated, select(catalog, asked)) == (0, 2, [])
