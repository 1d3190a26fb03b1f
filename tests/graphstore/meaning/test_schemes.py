"""Goals, methods and a library's own scheme. The texts are constructed."""

import pytest

from graphstore.meaning.corpus import Corpus
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.schemes import suggest_in_scheme
from graphstore.meaning.vocabulary_files import read_scheme
from graphstore.search.works import Selection
from mappings.model.record import Text
from ontology.errors import InputError
from ontology.vocabularies import vocabularies
from tests.meaning_records import members, some, work
from tests.support import column

PRIORITIES = """code,label,examples,broader
N,Nature,,
N 1,The sea,"coral reefs, marine life, fisheries",N
J,Justice,criminal procedure; prisons; the rights of the accused,
S,Space,galaxies; satellites,
"""


def found(name, title, abstract="", *keywords):
    """By words alone: each concept's code, with its reason."""
    own = tuple(Keyword("", Text(one)) for one in keywords)
    corpus = Corpus([Document("0", (Text(title),), (Text(abstract),) * bool(abstract), keywords=own)])
    (suggestions,) = suggest_in_scheme(vocabularies()[name], corpus, None, None)
    return {one.concept: (one.reason.code, *one.reason.arguments) for one in suggestions}


@pytest.mark.parametrize(
    ("sentence", "methods"),
    [
        ("We conducted semi-structured interviews with 20 nurses, e.g. in Lima.", "interviews"),
        ("Data were collected by a questionnaire and two focus groups.", "survey focus-groups"),
        ("Se aplicó un cuestionario, con un diseño no experimental.", "survey observational"),
        ("Foi realizada uma revisão sistemática da literatura.", "systematic-review"),
        ("Πραγματοποιήθηκαν ημιδομημένες συνεντεύξεις με δέκα αγρότες.", "interviews"),
        ("Previous studies used interviews and surveys.", ""),
        ("Future work should use a randomized controlled trial.", ""),
        ("No interviews were conducted.", ""),
        ("This thesis discusses the ethics of ethnography.", ""),
        ("We focus on groups of order six, using a thought experiment.", ""),
        ("We give a survey of the flute repertoire.", ""),
    ],
)
def test_a_method_is_one_that_the_work_says_it_used(sentence, methods):
    assert found("methods", "Q", f"Aa bb. {sentence} Cc dd.") == dict.fromkeys(methods.split(), ("abstract", sentence))


@pytest.mark.parametrize(
    ("title", "methods"),
    [
        ("Soils of the coast: a case study", "case-study"),
        ("An ethnography of street markets", "ethnography"),
        ("Teaching law with the case study", ""),
        ("The history of the randomized controlled trial", ""),
    ],
)
def test_a_title_may_name_its_method_or_be_about_one(title, methods):
    assert list(found("methods", title)) == methods.split()


def test_a_goal_comes_with_its_sentence_and_most_works_have_none():
    said = "Wastewater treatment improves the drinking water of rural towns."
    assert found("goals", "Reed beds", f"Reeds grow fast. {said} They need sewage.") == {"6": ("abstract", said)}
    passing = "We prove that every such ring is regular, and give several examples of modules that are not flat. " * 4
    assert found("goals", "Regular rings", passing + "A poverty of invariants is the main obstacle.") == {}
    assert found("goals", "Reed beds", "", "ODS 06 - Água", "SDG 60") == {"6": ("keywords", "ODS 06 - Água")}


@pytest.mark.parametrize("catalogue", ["by_words", "with_model"])
@pytest.mark.slow
def test_a_sheet_becomes_a_view_and_a_facet(request, copy_of, tmp_path, catalogue):
    catalog = copy_of(request.getfixturevalue(catalogue))
    (path := tmp_path / "Our Priorities.csv").write_text(PRIORITIES)
    assert catalog.add_authority("scheme", path) == 4
    expected = {"The sea": some("coral", 1, 2, 3)} | (
        {"Justice": some("law", 1, 2, 3)} if catalog.settings.meaning else {}
    )
    assert members(catalog, "our-priorities") == expected
    assert catalog.snapshot().works.count(Selection("", [("our-priorities", ["N"])])) == 3
    (reason,) = catalog.why(work(catalog, "coral3"), "our-priorities")
    assert (reason.words, reason.inferred) == ("Sponges of deep coral reefs: a case study", True)
    query = 'SELECT ?code { ?c tsr:view "our-priorities" ; tsr:about/skos:notation ?code }'
    assert {"N", "N 1"} <= set(column(catalog, query)) and catalog.check() == []
    catalog.remove_authority("scheme", path.name)
    assert catalog.snapshot().locate("concepts/our-priorities/N").status == "gone"


def test_a_curator_assigns_and_takes_away_concepts(by_words, copy_of):
    catalog = copy_of(by_words)
    piano = work(catalog, "piano1")
    catalog.decide("assign", piano, "fields/Nanotecnologia")
    number = catalog.decide("unassign", work(catalog, "coral3"), "methods/case-study")
    assert [name for name, ids in members(catalog, "fields").items() if "piano1" in ids] == ["Nanotechnology"]
    assert "coral3" not in members(catalog, "methods").get("Case study", ())
    assert not catalog.why(piano, "fields")[0].inferred
    catalog.undo(number)
    assert "coral3" in members(catalog, "methods")["Case study"]
    with pytest.raises(InputError, match="names no one concept of goals"):
        catalog.decide("assign", piano, "goals/18")


def test_a_scheme_may_be_skos_or_have_a_row_for_each_language():
    skos = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    <urn:x:sea> skos:prefLabel "Sea"@en, "Mar"@pt ; skos:notation "1" ; skos:example "tides"@en ."""
    sheet = "code;label;examples;language\n1;Sea;tides;en\n1;Mar;;pt\n"
    for name, text in (("a.ttl", skos), ("a.csv", sheet)):
        assert read_scheme(name, text.encode()).concepts["1"].phrases() == {"en": ["tides", "Sea"], "pt": ["Mar"]}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", PRIORITIES.replace("J,", "S,"), '"Justice" and "Space" have one code, S'),
        ("a.csv", PRIORITIES.replace('",N', '",X'), '"X", which is above "The sea"'),
        ("a.csv", PRIORITIES.replace("Space", ""), "row 5"),
        ("year.csv", PRIORITIES, "names a view, a facet or a parameter"),
        ("goals.csv", PRIORITIES, "names a view, a facet or a parameter"),
        ("στόχοι.csv", PRIORITIES, "use Latin letters"),
    ],
)
def test_a_faulty_scheme_is_refused(by_words, tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        by_words.add_authority("scheme", tmp_path / name)
