import pytest

from graphstore.enrich.criteria import Criteria, misspelt, read_criteria
from graphstore.enrich.model import Evidence
from mappings.model.record import Copy, Extra, Text
from ontology.errors import InputError
from ontology.reasons import because
from tests.support import write_csv


def criteria(conditions, more=""):
    return Criteria(read_criteria("c.toml", f'[[criterion]]\nname = "Best"\n{more}\nall = [{conditions}]'.encode()))


@pytest.fixture
def thesis(record):
    return record(
        "Solar pumps",
        keywords=["Άρδευση"],
        advisor="Papadakis, Georgios",
        year=2015,
        pages=120,
        type="c_bdcc",
        degree="master",
        languages=("el-GR",),
        notes=(Text("Awarded the first prize"),),
        copies=(Copy("https://example.org/1.pdf", format="application/pdf"),),
        published_as=("https://doi.org/10.1000/1",),
        extras=(Extra("work", "https://example.org/ns#grade", "9.5", datatype="decimal"),),
    )


@pytest.mark.parametrize(
    ("field", "met", "missed"),
    [
        ("year", "at_least = 2015", "above = 2015"),
        ("pages", "at_least = 100, at_most = 120", "at_least = 100, below = 120"),
        ("type", 'equals = "masterThesis"', 'equals = "doctoralThesis"'),
        ("degree", 'equals = ["doctor", "master"]', 'equals = "doctor"'),
        ("language", 'equals = "Greek"', 'equals = "en"'),
        ("keywords", 'equals = "ΑΡΔΕΥΣΗ"', 'equals = "άρδ"'),
        ("title", 'contains = "solar"', 'contains = "sol"'),
        ("notes", 'contains = ["award", "first prize"]', 'equals = "first prize"'),
        ("formats", 'contains = "pdf"', 'equals = "video/mp4"'),
        ("published", "equals = true", "equals = false"),
        ("funder", "present = false", "present = true"),
        ("extra:grade", "at_least = 9.5", "above = 9.5"),
        ("https://example.org/ns#grade", "equals = 9.50", "equals = 9"),
    ],
)
def test_a_condition_is_met_and_its_near_miss_is_not(thesis, field, met, missed):
    assert len(criteria(f'{{ field = "{field}", {met} }}').find(thesis)) == 1
    assert criteria(f'{{ field = "{field}", {missed} }}').find(thesis) == ()


def test_groups_nest_and_the_evidence_names_what_held(thesis):
    either = '{ any = [{ field = "pages", above = 500 }, { field = "extra:grade", at_least = 9 }] }'
    neither = '{ none = [{ field = "year", below = 2000 }] }'
    assert criteria(f'{{ field = "year", equals = 2015 }}, {either}, {neither}').find(thesis) == (
        Evidence("year, grade", "2015; 9.5", because("message", "Best")),
    )
    assert criteria(f'{{ field = "year", equals = 2016 }}, {either}').find(thesis) == ()


def test_an_advisors_criterion_covers_only_their_theses(thesis):
    condition = '{ field = "pages", at_least = 100 }'
    assert len(criteria(condition, 'advisor = "Γεώργιος Παπαδάκης"').find(thesis)) == 1
    assert criteria(condition, 'advisor = "Papadakis, Maria"').find(thesis) == ()


def test_the_flag_wins_either_way(record):
    long = criteria('{ field = "pages", at_least = 100 }')
    assert long.find(record(pages=200, distinguished=False)) == long.find(record(pages=200)) != ()
    assert [evidence.field for evidence in long.find(record(distinguished=True))] == ["TCD:Distinguished"]


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ('{ field = "page", at_least = 1 }', '"page" is not a field. Did you mean "pages"'),
        ('{ field = "pages", atleast = 1 }', '"atleast" is not an operator. Did you mean "at_least"'),
        ('{ field = "pages" }', "has no operator"),
        ('{ field = "pages", above = "many" }', "needs a number"),
        ('{ field = "title", above = 1 }', "is not a number"),
        ('{ field = "title", contains = "" }', "needs a value"),
        ('{ field = "degree", equals = "wizard" }', "no known value"),
        ('"pages > 100"', "must be a table"),
        ("", "one or more conditions"),
    ],
)
def test_a_bad_condition_is_refused_with_its_criterion(condition, message):
    with pytest.raises(InputError, match=rf'^c.toml, criterion 1 \("Best"\): .*{message}'):
        criteria(condition)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name = ", "not valid TOML.*line 1|end of document"),
        ("[criterion]", "must begin"),
        ("[[criterion]]", "no name"),
    ],
)
def test_a_bad_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_criteria("c.toml", text.encode())


PROFILE = b'name = "ours"\n[fields.Grade]\nproperty = "https://example.org/ns#grade"\n'


def best(condition):
    return f'[[criterion]]\nname = "Best"\nany = [{{ none = [{{ {condition} }}] }}]'.encode()


@pytest.mark.parametrize(
    ("right", "wrong", "rest"),
    [
        ("extra:grade", "extra:grde", 'present = true, field = "{}"'),
        ("https://example.org/ns#grade", "https://example.org/ns/grade", 'above = 9, field = "{}"'),
        ("embargoed", "embargod", 'field = "access", equals = ["Open", "{}"]'),
    ],
)
def test_a_name_that_no_record_can_have_is_told_with_the_nearest(right, wrong, rest):
    assert not list(misspelt([("c.toml", best(rest.format(right)))], [("ours", PROFILE)]))
    (fault,) = misspelt([("c.toml", best(rest.format(wrong)))], [("ours", PROFILE)])
    assert fault.startswith(f'c.toml, criterion 1 ("Best"): "{wrong}" is not') and f'Did you mean "{right}"?' in fault


def test_a_misspelt_property_is_refused_and_one_that_is_stored_already_is_warned_of(catalog, tmp_path):
    (path := tmp_path / "c.toml").write_bytes(best('field = "extra:grde", present = false'))
    (tmp_path / "ours.toml").write_bytes(PROFILE)
    catalog.add_authority("criteria", path)
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Pumps", "Grade": "9"}), profile=str(tmp_path / "ours.toml"))
    assert any(line.startswith("warning: c.toml") and 'Did you mean "extra:grade"?' in line for line in catalog.said)
    with pytest.raises(InputError, match='Did you mean "extra:grade"'):
        catalog.add_authority("criteria", path)
