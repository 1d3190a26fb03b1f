"""Words of institutions' names and of standard notes, in constructed records."""

import pytest

from graphstore import Catalog
from graphstore.search.works import Selection
from tests.support import write_csv

TITLES = {
    "about": "Sleep of college students in Vermont",
    "pupils": "Piano students and their teachers",
    "science": "The philosophy of science",
    "lab": "A science of bells",
    **{f"other{n}": f"Organ pipes, part {n}" for n in range(20)},
}


@pytest.fixture(scope="module")
def find(tmp_path_factory):
    folder = tmp_path_factory.mktemp("boilerplate")
    formula = {
        "institution": "Vermont Lakes University",
        "department": "College of Music",
        "notes": "A dissertation submitted for the degree of Doctor of Philosophy.",
    }
    authors = {name: "Okonedo, Ruth" if name == "pupils" else f"Silva, {chr(65 + n)}." for n, name in enumerate(TITLES)}
    rows = [{"id": name, "title": title, "author": authors[name], **formula} for name, title in TITLES.items()]
    catalog = Catalog(folder / "data")
    catalog.ingest(write_csv(folder / "constructed.csv", *rows))
    works = catalog.snapshot().works
    names = {id: name for name in TITLES for id in works.ids(Selection(f'title:"{TITLES[name]}"'))}

    def found(text):
        by_words, by_meaning = works.ids(Selection(text)), works.ids(Selection(about=text))
        assert by_words == by_meaning
        return {names[id] for id in by_words}

    return found


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("college students", {"about"}),
        ("college stud*", {"about"}),
        ("Vermont students", {"about"}),
        ("philosophy of science", {"science"}),
    ],
)
def test_a_word_of_a_topic_is_not_found_in_a_formula(find, text, names):
    assert find(text) == names


@pytest.mark.parametrize(
    "text",
    [
        "college of music piano",
        "music college piano",
        "college of mus* piano",
        "Vermont Lakes piano",
        "Okonedo dissertation",
        "college AND piano",
    ],
)
def test_a_formula_counts_beside_its_neighbour_or_a_person(find, text):
    assert find(text) == {"pupils"}


def test_one_word_is_found_anywhere_and_a_common_surname_is_no_formula(find):
    assert find("college") == find("doctor of philosophy") == set(TITLES)
    assert find("Silva bells") == {"lab"}
