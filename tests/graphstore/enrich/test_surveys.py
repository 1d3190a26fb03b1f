import pytest

from graphstore.enrich.lists import merged
from graphstore.enrich.model import Evidence
from graphstore.enrich.surveys import find_survey
from ontology.reasons import because


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("A Study of Bees", "Study"),
        ("Bees: a study, and a comparative study", "comparative study"),
        ("Three Case Studies", "Studies"),
        ("Studies on the synthesis of urea", "Studies"),
        ("İzmir: A Survey", "Survey"),
        ("ΣΥΓΚΡΙΤΙΚΗ ΜΕΛΕΤΗ ΑΝΤΛΙΩΝ", "ΣΥΓΚΡΙΤΙΚΗ ΜΕΛΕΤΗ"),
        ("Εκπόνηση μελετης", "μελετης"),
        ("Estudio comparativo de suelos", "Estudio comparativo"),
        ("Um inquerito aos alunos", "inquerito"),
    ],
)
def test_a_title_that_says_so_is_evidence(record, title, words):
    evidence = find_survey(record(title))
    assert (evidence.field, evidence.words) == ("title", words)


@pytest.mark.parametrize(
    "text",
    [
        "Teaching Social Studies",
        "Social Studies on the Web",
        "Women's studies",
        "Students and studios",
        "The understudy and the surveyor",
        "Study Abroad and Identity",
        "Music--Study and teaching",
        "Hábitos de estudio en escolares",
        "Estudos culturais",
        "Οι μελετητές",
    ],
)
def test_a_field_name_or_another_word_is_no_evidence(record, text):
    assert find_survey(record(text, keywords=[text], abstract=text)) is None


def test_every_listed_form_is_found(record):
    for form in (form for kind in ("comparative", "survey", "study") for form in merged("surveys", kind)):
        assert find_survey(record(f"{form}.")).words == form
        assert find_survey(record(form.upper())).words == form.upper()


def test_the_abstract_counts_only_where_no_other_field_does(record):
    assert find_survey(record("Bees", abstract="A comparative study.", keywords=["Surveys"])).field == "keywords"
    assert find_survey(record("Bees", abstract="We ran a survey of beekeepers.")).field == "abstract"


def test_an_abstract_must_name_the_method(record):
    vague = ("In this study, we show why.", "O objeto de estudo é um levantamento bibliográfico.", "Η έρευνα δείχνει.")
    assert [find_survey(record("Bees", abstract=text)) for text in vague] == [None] * 3
    assert find_survey(record("As abelhas como objeto de estudo")) is None


def test_the_flag_wins_either_way(record):
    assert find_survey(record("A survey", survey=False)) is None
    assert find_survey(record("Bees", survey=True)) == Evidence("TCD:Survey", "true", because("flagged-survey"))
