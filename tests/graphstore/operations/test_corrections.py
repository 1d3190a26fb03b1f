"""Corrections of constructed records."""

import json
import shutil

import pytest

from graphstore import Catalog, InputError
from graphstore.operations import correcting, returning
from graphstore.operations.decision_sheets import sheet
from graphstore.operations.desk.respelling import respelt, spellings_of
from mappings.model.record import Record, Text
from tests.support import column, select, tessera, triples, write_csv

ROWS = [
    {
        "id": "1",
        "title": "An?lise da programa??o linear",
        "author": "Reis, Ana",
        "advisor": "Orientador",
        "department": "Matemática",
        "year": "2042-05-01",
        "subject": ["grafos", "otimizacao"],
        "dc.type": "Master thesis",
        "dc.contributor": "Lobo, Rita",
        "thesis.degree.grantor": "Universidade de Northmere",
    },
    {"id": "2", "title": "Análise da programação de ferries in Crete", "author": "Vale, Rui", "year": "2019"}
    | {"dc.contributor": "Lobo, Rita", "dc.type": "Master thesis", "Comments": "Failed twice before passing"},
    {"id": "3", "title": "Kelp forests", "author": "Nye, Tom", "advisor": "Lobo, R.", "year": "2020"},
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corrections")
    (folder / "own.toml").write_text('extends = "dspace"\n[fields]\n"Comments" = "private"\n')
    Catalog(folder / "data").ingest(write_csv(folder / "a.csv", *ROWS), source="s", profile=folder / "own.toml")
    return folder / "data"


@pytest.fixture
def filled(built, tmp_path):
    return Catalog(shutil.copytree(built, tmp_path / "data"))


def work(catalog, id):
    path = "frbr:realization/frbr:embodiment/prov:wasDerivedFrom/dcterms:identifier"
    return column(catalog, f'SELECT DISTINCT ?w {{ ?w {path} "{id}" }}')[0]


def said(catalog, id, path):
    return column(catalog, f"SELECT ?x {{ <{work(catalog, id)}> {path} ?x }}")


def again(catalog, tmp_path, **changed):
    catalog.ingest(write_csv(tmp_path / "b.csv", ROWS[0] | changed, *ROWS[1:]), source="s")


def test_corrections_outlast_imports_rebuilds_and_restores_and_can_be_undone(filled, tmp_path):
    before, one = triples(filled, timestamps=False), work(filled, "1")
    numbers = [
        filled.correct(one, "title", "Análise da programação linear@pt"),
        filled.correct(one, "year", "2012"),
        filled.correct(one, "type", "doctoral thesis"),
        filled.correct(one, "advisor", "Orientador", remove=True),
        filled.correct(one, "subject", "otimização", old="otimizacao"),
        filled.correct(one, "department", "Computação"),
        filled.correct(one, "place", "Portugal", add=True),
        filled.correct(work(filled, "2"), "place", "Crete", remove=True),
    ]
    assert said(filled, "1", "rdfs:label") == ["Análise da programação linear"] and said(filled, "1", "rel:ths") == []
    assert said(filled, "1", "frbr:realization/frbr:embodiment/dcterms:issued") == ["2012-05-01"]
    assert said(filled, "1", "dcterms:subject/rdfs:label") == ["grafos", "otimização"]
    assert said(filled, "1", "tsr:department/rdfs:label") == ["Computação"]
    assert said(filled, "1", "tsr:department/org:unitOf/rdfs:label") == ["Universidade de Northmere"]
    assert said(filled, "1", "dcterms:spatial/rdfs:label") == ["Portugal"] and said(filled, "2", "tsr:inPlace") == []
    overruled = "SELECT ?field ?value { ?v tsr:corrected true ; tsr:field ?field ; rdfs:label ?value }"
    assert {("title", ROWS[0]["title"]), ("year", "2042"), ("advisor", "Orientador")} <= {*select(filled, overruled)}

    again(filled, tmp_path, **{"dc.description": "A note"})
    after = triples(filled, timestamps=False)
    filled.backup(tmp_path / "backup")
    (restored := Catalog(tmp_path / "restored")).restore(tmp_path / "backup")
    assert triples(restored, timestamps=False) == after and said(restored, "1", "tsr:year") == ["2012"]
    assert filled.questions() == []

    again(filled, tmp_path)
    with filled.writing() as build:
        assert all(correcting.decisions.undo(build.ledger, number) for number in numbers)
        build.run()
    assert triples(filled, timestamps=False) == before


def test_a_correction_of_a_source_is_previewed_applies_before_identity_and_holds_for_later_records(filled, tmp_path):
    asked = ("source:s", "role", "advisor")
    shown = {(one.id, one.field, one.old, one.new) for one in filled.preview_correction(*asked, old="contributor")}
    assert shown == {
        (id, *change) for id in "12" for change in (("advisor", "", "Lobo, Rita"), ("contributor", "Lobo, Rita", ""))
    }
    assert filled.decisions() == []
    filled.correct(*asked, old="contributor")
    filled.ingest(
        write_csv(tmp_path / "c.csv", {"id": "4", "title": "Tides", "dc.contributor": "Orr, Una"}), source="s"
    )
    assert said(filled, "2", "rel:ths/rdfs:label") == ["Lobo, Rita"] and said(filled, "4", "rel:ths/rdfs:label") == [
        "Orr, Una"
    ]
    patched = triples(filled, timestamps=False)
    filled.rebuild()
    assert triples(filled, timestamps=False) == patched


def test_the_curator_is_asked_when_the_source_changes_a_corrected_value(filled, tmp_path):
    filled.correct(work(filled, "1"), "year", "2012")
    again(filled, tmp_path, year="2014")
    (question,) = filled.questions()
    assert (question.field, question.old, question.new, said(filled, "1", "tsr:year")) == (
        "year",
        "2014",
        "2012",
        ["2012"],
    )
    filled.decide("keep", question.record, "year")
    assert (filled.questions(), said(filled, "1", "tsr:year")) == ([], ["2012"])
    again(filled, tmp_path, year="2015")
    filled.decide("yield", filled.questions()[0].record, "year")
    assert (filled.questions(), said(filled, "1", "tsr:year")) == ([], ["2015"])


def test_a_correction_that_comes_back_is_neither_pending_nor_asked_about(filled, tmp_path):
    filled.correct(work(filled, "1"), "year", "2012")
    filled.correct(work(filled, "1"), "subject", "otimização", old="otimizacao")
    assert len(returning.differences(filled.snapshot())) == 2
    again(filled, tmp_path, year="2012", subject=["grafos", "otimização"])
    assert returning.differences(filled.snapshot()) == filled.questions() == []


def test_no_duplicate_outvotes_a_curator(filled, tmp_path):
    filled.correct(work(filled, "3"), "year", "2021")
    for source in "xy":
        filled.ingest(write_csv(tmp_path / "d.csv", ROWS[2] | {"id": source}), source=source)
    assert work(filled, "x") == work(filled, "3") and said(filled, "3", "tsr:year") == ["2021"]


def test_a_name_is_chosen_and_the_spellings_stay(filled):
    (person,) = said(filled, "3", "dcterms:creator")
    filled.correct(person, "name", "Nye, Thomas")
    assert said(filled, "3", "dcterms:creator/foaf:givenName") == ["Thomas"]
    assert said(filled, "3", "dcterms:creator/skos:altLabel") == ["Nye, Thomas", "Nye, Tom"]
    assert filled.snapshot().summary(work(filled, "3")[6:]).record.credits[0].agent.name == "Nye, Thomas"


@pytest.mark.parametrize(
    ("field", "value", "options", "refusal"),
    [
        ("title", "Ferries, by rui@example.org", {}, "never published"),
        ("abstract", "Call +44 20 7946 0958 for a copy", {}, "never published"),
        ("abstract", "A thesis that failed twice before passing.", {}, "repeats a private field"),
        ("year", "2999", {}, "cannot be a year"),
        ("year", "2019", {}, "says that already"),
        ("type", "xyzzy", {}, "cannot be a type"),
        ("colour", "red", {}, "cannot be corrected"),
        ("advisor", "Orr, Una", {"old": "Nobody"}, 'has no advisor "Nobody"'),
        ("role", "advisor", {}, "whose role"),
        ("title", "x" * 2000, {}, "up to 1,000 characters"),
        ("subject", "a", {"add": True, "remove": True}, "choose one"),
    ],
)
def test_a_correction_that_is_wrong_or_private_is_refused(built, field, value, options, refusal):
    catalog = Catalog(built)
    with pytest.raises(InputError, match=refusal):
        catalog.preview_correction(work(catalog, "2"), field, value, **options)


def test_a_correction_goes_from_the_site_when_its_field_is_made_private_and_from_the_ledger_with_its_record(
    filled, tmp_path
):
    filled.correct(work(filled, "1"), "department", "Matemática Zorblax", note="Zorblax says so")
    (tmp_path / "p.toml").write_text('extends = "dspace"\n[fields]\n"dc.contributor.department" = "private"\n')
    filled.ingest(write_csv(tmp_path / "b.csv", *ROWS), source="s", profile=tmp_path / "p.toml")
    assert not [triple for triple in triples(filled) if "Zorblax" in triple]
    filled.remove("s", "1", erase=True)
    assert not [path for path in filled.directory.rglob("*") if path.is_file() and b"Zorblax" in path.read_bytes()]


def test_corrections_go_through_the_command_and_a_sheet(filled, built, tmp_path):
    arguments = ("curate", "correct", "search:ferries", "subject", "Lógica: A → B", "--add")
    assert "Lógica" in tessera(*arguments, "--dry-run", data=filled.directory).stdout and filled.decisions() == []
    assert "Decision 1" in tessera(*arguments, data=filled.directory).stdout
    listed = json.loads(tessera("curate", "pending", "--json", data=filled.directory).stdout)
    assert [(one["id"], one["field"], one["new"]) for one in listed] == [("2", "subject", "Lógica: A → B")]
    (tmp_path / "made.csv").write_text(sheet(filled.decisions(), []), encoding="utf-8")
    other = Catalog(shutil.copytree(built, tmp_path / "other"))
    assert [other.import_decisions(tmp_path / "made.csv") for _ in range(2)] == [1, 0]
    assert said(other, "2", "dcterms:subject/rdfs:label") == ["Lógica: A → B"]


def test_the_work_lists_offer_what_the_catalogue_shows(built):
    lists = Catalog(built).desk.worklists
    offered = {
        name: [(one.fix.field, one.fix.action, one.fix.value) for one in lists.chores(name, 0, 9)]
        for name in lists.counts()
    }
    assert offered["garbled"] == [("title", "replace", "Análise da programação linear")]
    assert offered["placeholder"] == [("advisor", "remove", "Orientador")]
    assert offered["year"] == [("year", "set", "")]
    assert offered["no-advisor"] == [("role", "replace", "advisor")]
    assert {name: len(chores) for name, chores in offered.items()} == lists.counts()


def test_a_person_with_two_roles_changes_only_the_one_that_is_named(built):
    catalog = Catalog(built)
    changed = catalog.preview_correction(work(catalog, "2"), "role", "editor", old="contributor: Lobo, Rita")
    assert [(one.field, one.old, one.new) for one in changed] == [
        ("editor", "", "Lobo, Rita"),
        ("contributor", "Lobo, Rita", ""),
    ]
    with pytest.raises(InputError, match="nothing would change"):
        catalog.preview_correction(work(catalog, "2"), "role", "editor", old="committee: Lobo, Rita")


def test_lost_letters_come_back_in_the_records_own_language():
    spanish, portuguese = Record("1", languages=("es",), titles=(Text("Tránsito"),)), Record("2", languages=("pt",))
    known = spellings_of([spanish, portuguese])
    assert respelt("TR?NSITO de Jos? Reis: por que?", portuguese, known) == "TRÂNSITO de José Reis: por que?"
    assert respelt("Tr?nsito", spanish, known) == "Tránsito"
