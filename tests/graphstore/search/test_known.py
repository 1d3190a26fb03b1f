import pytest

from graphstore.search.works import Selection
from tests.graphstore.search.conftest import TITLES
from tests.support import write_csv


def grounds(find, text):
    works, selection = find.snapshot.works, Selection(about=text)
    why = works.matches(selection, list(works.every(selection)))
    return {find.names[id]: [match.ground for match in matches] for id, matches in why.items()}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("10.5555/abc.2020(3).07", "light"),
        ("DOI: 10.5555/ABC.2020(3).07.", "light"),
        ("https://dx.doi.org/10.5555%2FABC.2020%283%29.07", "light"),
        ("https://doi-org.proxy.example.edu/10.5555/abc.2020(3).07", "light"),
        ("20.500.777/4410", "light"),
        ("hdl:20.500.777/4410", "light"),
        ("https://other.example.org/xmlui/handle/20.500.777/4410?show=full", "light"),
        ("http://repo.example.org/handle/123456789/88/", "light"),
        ("123456789/88", "light"),
        ("www.example.org/files/prix%20de%20l'eau.pdf?sequence=2", "water"),
        ("oai:example.org:5521", "water"),
    ],
)
def test_an_identifier_finds_its_work_in_any_form(find, text, name):
    assert grounds(find, text) == {name: ["identifier"]}


@pytest.mark.parametrize(
    "text", ["10.5555/abc.2020", "https://elsewhere.example/handle/123456789/88", "20.500.777/441"]
)
def test_an_identifier_that_is_nearly_the_same_finds_nothing(find, text):
    assert find(text) == []


def test_the_address_of_a_merged_work_finds_the_work_that_it_became(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "1", "title": "Bees"}, {"id": "2", "title": "Wasps"}))
    before = catalog.snapshot().works.ids(Selection())
    catalog.decide("same", *(f"works/{id}" for id in before))
    works = catalog.snapshot().works
    (merged,) = works.ids(Selection())
    assert [works.ids(Selection(f"http://localhost:8000/works/{id}")) for id in before] == [{merged}, {merged}]


def test_a_work_is_found_by_its_own_address_and_links_can_be_listed(find):
    assert find(f"{find.snapshot.base}works/{find.work('cpp').id}?lang=es") == ["cpp"]
    for text in ("(10.5555/abc.2020(3).07 OR oai:example.org:5521)", "10.5555/abc.2020(3).07 oai:example.org:5521"):
        assert sorted(find(text)) == ["light", "water"]


@pytest.mark.parametrize("name", TITLES)
def test_a_pasted_title_comes_first_as_written_and_in_capitals(find, name):
    title = TITLES[name][1]
    assert find(title)[0] == find(title, by_words=True)[0] == find(title.upper())[0] == name


def test_the_opening_of_a_title_comes_before_a_title_that_repeats_it(find):
    assert find("salt marsh birds") == ["marsh", "marshes"]
    assert find("PUPILS DO NOT READ") == ["shout"]


def test_an_operator_stays_one_though_the_words_are_a_title(find):
    assert find("street -art") == find("Street NOT art") == []


@pytest.mark.parametrize(
    "text", ["Tamsin Orrell", "orrell, tamsin", "T. Orrell", "Orrell T", "Orrell TJ", "Tamsin J. Orrell"]
)
def test_an_author_comes_before_her_students_and_works_about_her(find, text):
    assert find(text)[:2] == ["marsh", "marshes"]
    assert "junior" not in find(text)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        *(("B. K. Orrell", "junior"), ("Orrell BK", "junior"), ("Brannock Orrell", "junior"), ("B. X. Orrell", "")),
        *(("Hester Quayle", "initial"), ("hungry quayle", ""), ("高橋美咲", "deep"), ("美咲 高橋", "deep")),
        *(("author:(Orrell, B.)", "junior"), ("advisor:orrell", "marshes"), ('author:"tamsin orrell"', "marsh")),
    ],
)
def test_a_name_fits_with_initials_only_where_nothing_speaks_against_it(find, text, found):
    assert find(text) == found.split()


@pytest.mark.parametrize(
    "text",
    [
        "Orrell, T. (2015). Salt marsh birds of the north: A census [Master's thesis, Northmere University].",
        'Orrell, Tamsin. "Salt Marsh Birds of the North." MA thesis, Northmere U, 2015.',
        "ORRELL, Tamsin. SALT MARSH BIRDS OF THE NORTH: A CENSUS. 2015. 120 f. Dissertação (Mestrado",
        "Orrell (2015)",
        "Orrell 2015 OR Orrell 1915",
    ],
)
def test_a_citation_finds_the_work_that_it_cites(find, text):
    assert find(text) == ["marsh"]
    assert "citation" in grounds(find, text)["marsh"]


def test_abbreviations_and_translations_that_the_catalogue_knows_are_searched_too(find):
    assert grounds(find, "ptsd") == {"defines": ["words"], "short": ["words"], "long": ["synonym"]}
    assert grounds(find, "dogs post-traumatic stress disorder") == {"short": ["synonym"]}
    assert grounds(find, "beekeeping") == {"bees": ["words"], "abelhas": ["synonym"]}
    assert find("beekeeping", by_words=True) == find('"beekeeping"') == ["bees"]
    assert find("sertão NOT beekeeping") == []


def test_a_common_word_is_not_taken_for_an_abbreviation(find):
    assert sorted(find("art")) == ["art", "folk", "therapy"]
    assert sorted(find("assisted reproductive technology")) == ["fertile", "therapy"]


def test_what_stays_in_the_ledger_is_not_searched(find):
    assert find("Zarquon OR Vell OR zarq*") == []
