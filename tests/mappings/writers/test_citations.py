import pytest
from msgspec.structs import replace

from mappings.model.record import Body, Copy, Credit, Person, Record, Text
from mappings.writers.citations import apa, reference_list

UNIVERSITY = Body("Northmere University", "institution")
GRANTOR = Credit("grantor", Body("Department of Physics", "department", parent=UNIVERSITY))


def credits(role, *names):
    return tuple(Credit(role, Person(name)) for name in names)


THESIS = Record(
    "1",
    type="c_db06",
    year=2019,
    titles=(Text("Tides of the estuary."),),
    credits=(*credits("author", "Marsh, Jean-Paul A."), *credits("advisor", "Fenn, Ines"), GRANTOR),
)


def test_a_published_thesis_names_its_institution_archive_and_doi():
    copy = Copy("https://example.org/1.pdf", owner=Body("Northmere Commons", "library"))
    record = replace(THESIS, copies=(copy,), identifiers=("https://hdl.handle.net/9/1", "https://doi.org/10.5555/1"))
    assert apa(record, "https://example.org/works/1") == (
        "Marsh, J.-P. A. (2019). Tides of the estuary [Doctoral dissertation, Northmere University]. "
        "Northmere Commons. https://doi.org/10.5555/1"
    )


def test_a_thesis_only_in_print_is_unpublished():
    assert apa(replace(THESIS, type="c_bdcc", carrier="print")) == (
        "Marsh, J.-P. A. (2019). Tides of the estuary [Unpublished master's thesis]. Northmere University."
    )


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Ada Ash", "Birch, Bo, Jr."], "Ash, A., & Birch, B., Jr. (n.d.)."),
        (["Ash, A.B.", "Birch, Bo, 1901-1980", "Παππά, Ζωή"], "Ash, A. B., Birch, B., & Παππά, Ζ. (n.d.)."),
        (["Plato"], "Plato. (n.d.)."),
        (["Ash, A."] * 20 + ["Last, L."], "Ash, A., " * 19 + ". . . Last, L. (n.d.)."),
    ],
)
def test_authors_are_listed_by_their_initials(names, expected):
    assert apa(Record("1", titles=(Text("Why?"),), credits=credits("author", *names))) == f"{expected} Why?"


def test_a_chapter_names_its_editors_and_book():
    people = (*credits("author", "Ash, Ada"), *credits("editor", "Birch, Bo", "Cedar, Cy"))
    record = Record("1", "c_3248", year=2001, titles=(Text("Salt"),), venue="Minerals")
    record = replace(record, credits=(*people, Credit("publisher", Body("Estuary Press"))))
    assert apa(record) == "Ash, A. (2001). Salt. In B. Birch & C. Cedar (Eds.), Minerals. Estuary Press."


def test_with_no_author_the_title_leads_and_the_given_url_closes():
    record = Record("1", "c_ddb1", year=2001, titles=(Text("Rainfall"),))
    assert apa(record, "https://example.org/works/1") == "Rainfall [Data set]. (2001). https://example.org/works/1"
    assert apa(Record("1")) == "[Untitled]. (n.d.)."


def test_particles_give_no_initial_and_an_abbreviation_keeps_its_stop():
    author = Credit("author", Person("Hoek, Anna van den"))
    record = Record("1", type="c_db06", degree="doctor", credits=(author,), titles=(Text("Weirs of Washington, D.C."),))
    assert apa(record).startswith("Hoek, A. van den. (n.d.). Weirs of Washington, D.C. [")


def test_works_of_one_author_and_year_get_letters():
    def by(name, year):
        return Record("1", titles=(Text("Cranes"),), year=year, credits=(Credit("author", Person(name)),)), ""

    works = [by("Heron, Bea", year) for year in (2018, 2018, 2019, None, None)] + [by("Ibis, Al", 2018)]
    years = [line.partition("(")[2].partition(")")[0] for line in reference_list(works)]
    assert years == ["2018a", "2018b", "2019", "n.d.-a", "n.d.-b", "2018"]
