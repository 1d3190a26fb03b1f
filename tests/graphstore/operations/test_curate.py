"""A curator has the last word, and every IRI goes on answering. Every record here is constructed."""

import csv
import io

import openpyxl
import pytest

from graphstore import Catalog, InputError
from graphstore.operations.decision_sheets import sheet
from tests.support import column, select, triples, write_csv

UNIT = "Northmere University, Department of Physics"
ROWS = [
    {"id": "1", "title": "Frost in orchards", "author": "Abel, Ann", "advisor": "Silva, João", "subject": "frost"},
    {"id": "2", "title": "Salt in wells", "author": "Birk, Bo", "advisor": "Silva, José", "subject": "brine"},
    {"id": "3", "title": "Bees in towns", "author": "Cole, Cy", "advisor": "Silva, J.", "subject": ["frost", "rime"]},
    {"id": "4", "title": "Hail on roofs", "author": "Dunn, Di", "advisor": "Silva, João", "subject": "rime"},
]
ROWS = [row | {"department": UNIT, "year": "2020", "type": "masterThesis"} for row in ROWS]


@pytest.fixture
def filled(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", *ROWS), source="s")
    return catalog


def named(catalog, label, kind="frbr:Person"):
    (path,) = column(catalog, f'SELECT ?x {{ ?x a {kind} ; rdfs:label ?l FILTER(STR(?l) = "{label}") }}')
    return path


def everything(catalog):
    return set(column(catalog, "SELECT ?x { ?x a [] FILTER(?x != <>) }"))


def members(catalog, collection):
    return column(catalog, f"SELECT ?t {{ <collections/{collection}> ^tsr:parent*/tsr:member/rdfs:label ?t }}")


def test_an_ambiguous_initial_is_offered_for_review_until_it_is_settled(filled):
    initial, joao = named(filled, "Silva, J."), named(filled, "Silva, João")
    assert {initial, joao} in [{doubt.a, doubt.b} for doubt in filled.review(kind="persons")]
    filled.decide("different", initial, joao)
    assert {initial, joao} not in [{doubt.a, doubt.b} for doubt in filled.review(kind="persons")]


def test_a_merge_redirects_survives_reingest_and_rebuild_and_can_be_undone(filled, tmp_path):
    before, initial, joao = triples(filled), named(filled, "Silva, J."), named(filled, "Silva, João")
    number = filled.decide("same", filled.snapshot().base + initial, joao)
    filled.ingest(write_csv(tmp_path / "a.csv", *ROWS), source="s")
    filled.rebuild()
    locate = filled.snapshot().locate
    assert locate(initial) == ("moved", joao)
    assert locate(f"collections/advisors/{initial[8:]}") == ("moved", f"collections/advisors/{joao[8:]}")
    assert len(members(filled, f"advisors/{joao[8:]}")) == 3
    assert f"curator's decision {number}" in [merge.reason for merge in filled.merges(joao)]
    filled.undo(number)
    assert triples(filled) == before


def test_merge_publish_split_leaves_every_iri_ever_issued_answering(filled):
    one, other = named(filled, "Frost in orchards", "frbr:Work"), named(filled, "Salt in wells", "frbr:Work")
    apart = everything(filled)
    filled.decide("same", one, other)
    joined = everything(filled)
    assert filled.status().works == 3
    frbr = ("works/", "expressions/", "manifestations/", "items/")
    assert {filled.snapshot().locate(p).status for p in apart if p.startswith(frbr)} == {"found", "moved"}
    filled.decide("different", one, other)
    assert everything(filled) == apart
    assert "missing" not in {filled.snapshot().locate(path).status for path in joined}
    filled.decide("same", one, other)
    assert filled.status().works == 3


def test_an_automatic_merge_shows_its_reason_and_can_be_split(filled):
    joao = named(filled, "Silva, João")
    (merge,) = filled.merges(joao)
    assert "name" in merge.reason
    assert {merge.a.record, merge.b.record} == {"1", "4"}
    filled.decide("different", joao, merge.b.handle)
    assert len(column(filled, 'SELECT ?x { ?x foaf:name "Silva, João" }')) == 2
    assert filled.snapshot().locate(joao).status == "found"


def test_duplicate_records_are_split_by_naming_them(filled, tmp_path):
    filled.ingest(write_csv(tmp_path / "b.csv", ROWS[0]), source="b")
    assert filled.status().works == 4
    filled.decide("different", *column(filled, 'SELECT ?r { ?r dcterms:identifier "1" }'))
    assert filled.status().works == 5


def test_a_curator_outranks_different_orcid_ids(catalog, tmp_path):
    ids = ("0000-0002-1825-0097", "0000-0001-5109-3700")
    rows = [row | {"author": f"Abel, Ann::https://orcid.org/{id}::600"} for row, id in zip(ROWS, ids, strict=False)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    one, other = column(catalog, "SELECT ?p { ?w dcterms:creator ?p . ?p owl:sameAs [] }")
    assert one != other
    catalog.decide("same", one, other)
    assert len(set(column(catalog, "SELECT ?p { ?w dcterms:creator ?p }"))) == 1


def test_pins_survive_rebuilds_and_merges_of_their_subject(filled):
    frost, rime = named(filled, "frost", "frbr:Subject"), named(filled, "rime", "frbr:Subject")
    salt, hail = named(filled, "Salt in wells", "frbr:Work"), named(filled, "Hail on roofs", "frbr:Work")
    filled.decide("pin", salt, f"subjects/{rime[9:]}", note="Chapter 3")
    filled.decide("exclude", hail, "organisation")
    filled.decide("same", frost, rime)
    filled.rebuild()
    merged = filled.snapshot().locate(rime).path
    assert "Salt in wells" in members(filled, merged)
    assert [reason[1:3] for reason in filled.why(salt, merged)] == [("curator", "Chapter 3")]
    assert members(filled, "organisation/") == ["Bees in towns", "Frost in orchards", "Salt in wells"]


def test_a_work_pinned_out_of_a_town_leaves_its_region_and_the_subdivisions(demo_copy):
    work = named(demo_copy, "Σχεδιασμός μονάδας επεξεργασίας λυμάτων στο Ηράκλειο", "frbr:Work")
    town = named(demo_copy, "Heraklion", "frbr:Place")
    demo_copy.decide("exclude", work, town)
    assert (
        select(demo_copy, f'SELECT ?c {{ ?c tsr:member <{work}> ; tsr:view ?v FILTER(STRSTARTS(?v, "place")) }}') == []
    )


def test_decisions_go_through_a_spreadsheet_to_another_catalogue(filled, tmp_path):
    other = Catalog(tmp_path / "other")
    other.ingest(tmp_path / "a.csv", source="s")
    filled.decide("pin", named(filled, "Salt in wells", "frbr:Work"), "distinguished", note="=1+1")
    rows = list(csv.DictReader(io.StringIO(sheet(filled.decisions(), filled.review(kind="persons", limit=1)))))
    assert [(row["verdict"], row["note"]) for row in rows] == [("pin", "'=1+1"), ("", "")]
    rows[1]["verdict"] = "Same"
    path = write_csv(tmp_path / "decisions.csv", *rows)
    assert (filled.import_decisions(path), other.import_decisions(path), other.import_decisions(path)) == (1, 2, 0)
    assert other.decisions()[0].note == "=1+1"
    assert triples(other, timestamps=False) == triples(filled, timestamps=False)


def test_a_bad_row_stops_the_whole_import(filled, tmp_path):
    good = {"verdict": "same", "first": named(filled, "Silva, J."), "second": named(filled, "Silva, José")}
    with pytest.raises(InputError, match="row 3: persons/nobody is not in the catalogue"):
        filled.import_decisions(write_csv(tmp_path / "d.csv", good, good | {"first": "persons/nobody"}))
    assert filled.decisions() == []


def test_senseless_decisions_are_refused(filled):
    person, work = named(filled, "Silva, J."), named(filled, "Salt in wells", "frbr:Work")
    for arguments, cause in [
        (("same", person, work), "not of one kind"),
        (("different", person, person), "one and the same"),
        (("pin", person, "years"), "not a work"),
        (("pin", work, "nowhere"), "no collection"),
    ]:
        with pytest.raises(InputError, match=cause):
            filled.decide(*arguments)
    with pytest.raises(InputError, match="no decision 7"):
        filled.undo(7)


def test_an_authority_file_outranks_the_rules_until_it_is_removed(filled, tmp_path):
    frost, rime = named(filled, "frost", "frbr:Subject"), named(filled, "rime", "frbr:Subject")
    (tmp_path / "terms.csv").write_text("preferred,variant\nGround frost,frost\nGround frost,rime\n")
    assert filled.add_authority("keywords", tmp_path / "terms.csv") == 1
    assert {filled.snapshot().locate(path).path for path in (frost, rime)} == {
        named(filled, "Ground frost", "frbr:Subject")
    }
    filled.remove_authority("keywords", "terms.csv")
    assert (named(filled, "frost", "frbr:Subject"), named(filled, "rime", "frbr:Subject")) == (frost, rime)


def test_decisions_are_imported_from_a_workbook(filled, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Verdict", "First", "Second"])
    book.active.append(["same", named(filled, "Silva, J."), named(filled, "Silva, José")])
    book.save(tmp_path / "pairs.xlsx")
    assert filled.import_decisions(tmp_path / "pairs.xlsx") == 1


def test_names_that_agree_only_in_part_are_left_to_the_curator(catalog, tmp_path):
    names = ["Silva, Aline Oliveira da", "Oliveira, Alinne Lira de"]
    setting = {"advisor": ["Quintão, Helena", "Brandão, Otávio"], "subject": ["frost", "rime", "hail"]}
    rows = [row | setting | {"dc.contributor.committeemember": name} for row, name in zip(ROWS, names, strict=False)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    assert column(catalog, "SELECT ?name { ?w rel:dgc/rdfs:label ?name }") == sorted(names)
    assert set(names) in [{doubt.a_label, doubt.b_label} for doubt in catalog.review()]


@pytest.mark.parametrize(("encoding", "warnings"), [("cp1252", 2), ("utf-8", 0), ("utf-16", 0)])
def test_a_guessed_encoding_of_a_sheet_or_an_authority_file_is_reported(filled, tmp_path, encoding, warnings):
    pair = f"{named(filled, 'Silva, J.')},{named(filled, 'Silva, José')}"
    (tmp_path / "pairs.csv").write_text(f"verdict,first,second,note\nsame,{pair},según él\n", encoding=encoding)
    (tmp_path / "words.csv").write_text("preferred,variant\nriego,irrigación\n", encoding=encoding)
    said = []
    catalog = Catalog(filled.directory, progress=said.append)
    catalog.import_decisions(tmp_path / "pairs.csv")
    catalog.add_authority("keywords", tmp_path / "words.csv")
    assert catalog.decisions()[0].note == "según él"
    assert len([line for line in said if "not UTF-8; read as" in line]) == warnings
