import pytest

from graphstore.meaning.crosswalks import Crosswalk
from mappings.model.record import Term
from ontology.vocabularies import fields as ford
from tests.meaning_records import members, some, theme, work
from tests.support import select, write_csv


@pytest.mark.parametrize(
    ("scheme", "code", "fields"),
    [
        ("DDC", "630", "4"),
        ("DDC", "634.63", "4.01"),
        ("LCC", "SB367", "4.01"),
        ("DDC", "340", "5.05"),
        ("DDC", "150", "5.01"),
        ("DDC", "100", "6.03"),
        ("DDC", "636.089", "4.03"),
        ("DDC", "000", ""),
        ("LCC", "QA76.9.D3", "1.02"),
        ("LCC", "QA761", "1.01"),
        ("LCC", "KF4550", "5.05"),
        ("UDC", "681.3", "1.02"),
        ("UDC", "159.942", "5.01"),
        ("CNPq", "7.08.00.00-6", "5.03"),
        ("FOS", "5.06.00", "5.06"),
        ("LCC", "QP82", "3.01 1.06"),
        ("local", "12", ""),
    ],
)
def test_a_class_leads_to_its_field(scheme, code, fields):
    assert Crosswalk(ford())[Term(code, "", scheme, code)] == fields.split()


def test_a_class_known_by_name_alone_leads_there_too():
    term = Term("Física Nuclear", "pt", "CNPq", path=("Ciências Exatas e da Terra", "Física"))
    assert Crosswalk(ford())[term] == ["1.03"]


def test_there_are_42_fields_in_6_areas():
    assert (len(ford().leaves), len(ford().concepts)) == (42, 48)


def test_without_the_model_only_stated_classes_count(by_words):
    expected = {"Biological sciences": {"coral1"}, "Law": {"law1"}, "Computer and information sciences": {"piano1"}}
    assert members(by_words, "fields") == expected


def test_the_model_infers_the_rest_and_abstains_where_there_is_no_text(with_model):
    fields = members(with_model, "fields")
    assert fields["Law"] == some("law", 1, 2, 3)
    assert fields["Computer and information sciences"] == some("network", 1, 2, 3, 4) | {"piano1"}
    assert fields["History and archaeology"] >= some("slavery", 1, 2, 4, 5, 7)
    assert "blank" not in set().union(*fields.values())
    assert [with_model.why(work(with_model, id), "fields")[0].inferred for id in ("law1", "law2")] == [False, True]


def test_a_theme_stands_under_its_main_field_which_has_four_names(with_model):
    path = theme(with_model, "Prisión preventiva")
    found = select(
        with_model, f"SELECT ?l ?area {{ <{path}> tsr:mainField [ skos:prefLabel ?l ; skos:broader ?area ] }}"
    )
    assert found == [(name, "fields/5") for name in ("Derecho", "Direito", "Law", "Νομική")]


def test_two_schemes_and_a_keyword_of_one_name_give_one_place_to_look(catalog, tmp_path):
    given = [{"dc.subject.lcc": "S"}, {"dc.subject.ddc": "630"}, *[{"subject": "Agriculture"}] * 2]
    rows = [{"id": str(n), "title": f"Constructed record {n}", **more} for n, more in enumerate(given)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    assert members(catalog, "themes")["Agriculture"] == {"0", "1", "2", "3"}
