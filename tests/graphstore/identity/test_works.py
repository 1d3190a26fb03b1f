"""All records here are constructed."""

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphstore.identity.works import WorkMatcher, WorkMention, differ_in_number, is_generic_title
from graphstore.identity.works.identifiers import identifier_key
from mappings.model.record import Credit, Person, Record, Text
from tests.graphstore.identity.resolving import resolve

MATCHER = WorkMatcher()
TITLE = "Drip irrigation of olive groves on terraced slopes"
OTHER = "Sediment transport in a tidal estuary"
DOI = "https://doi.org/10.5555/abc"
ARTICLE = {"type": "c_6501"}
THESIS = {"type": "c_db06", "degree": "doctor"}


def record(title=TITLE, authors=("Okoro, Ada",), year=2019, source="a", parallel=(), abstract="", **fields):
    return source, Record(
        id="",
        titles=tuple(Text(text) for text in (title, *parallel) if text),
        credits=tuple(Credit("author", Person(name)) for name in authors),
        year=year,
        abstracts=(Text(abstract),) if abstract else (),
        **fields,
    )


def mentions(records):
    return [MATCHER.mention(f"r{at}", source, described) for at, (source, described) in enumerate(records)]


def works(*records):
    """The groups, as positions, and the links that are not `same`."""
    found, links, _ = resolve(MATCHER, mentions(records))
    others = {(link.verdict, int(link.a[1:]), int(link.b[1:])) for link in links if link.verdict != "same"}
    return sorted(sorted(int(key[1:]) for key in group) for group in found), others


@pytest.mark.parametrize("kind", [THESIS, ARTICLE, {}])
@pytest.mark.parametrize(
    "change",
    [
        {"title": TITLE.upper() + "."},
        {"title": f"{TITLE} [electronic resource]"},
        {"title": f"{TITLE}: a field study"},
        {"title": TITLE.replace("irrigation", "irigation")},
        {"authors": ("A. Okoro",)},
        {"authors": ()},
        {"year": None},
        {"year": 2020},
        {"year": 2023, "carrier": "print"},
        {"title": "Riego por goteo en olivares", "parallel": (TITLE,), "languages": ("es",)},
    ],
)
def test_two_descriptions_of_a_work_are_one_work(kind, change):
    first = record(**kind, carrier="electronic", languages=("en",))
    assert works(first, record(source="b", **kind, **change))[0] == [[0, 1]]


@pytest.mark.parametrize("kind", [THESIS, ARTICLE, {}])
@pytest.mark.parametrize("source", ["a", "b"])
@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"authors": ("Silva, João",)}, {"authors": ("Silva, José",)}),
        ({"authors": ("Silva, Mario",)}, {"authors": ("Silva, Maria",)}),
        ({"authors": ("Silva, Student11",)}, {"authors": ("Silva, Student12",)}),
        ({"title": f"{TITLE}. Part I"}, {"title": f"{TITLE}. Part II"}),
        ({"title": f"{TITLE} (Part A)"}, {"title": f"{TITLE} (Part B)"}),
        ({"title": f"{TITLE}. Μέρος Α"}, {"title": f"{TITLE}. Μέρος Β"}),
        ({}, {"title": f"{TITLE} II"}),
        ({}, {"title": f"Erratum: {TITLE}"}),
        ({"title": f"{TITLE} in Ica, 2019"}, {"title": f"{TITLE} in Ica, 2021"}),
        ({"title": f"{TITLE} in Ica"}, {"title": f"{TITLE} in Ilo"}),
        ({"title": f"Microeconomics of {TITLE}"}, {"title": f"Macroeconomics of {TITLE}"}),
        ({"title": "Teaching beginners to program in C"}, {"title": "Teaching beginners to program in C++"}),
    ],
)
def test_works_that_merely_look_alike_stay_apart(kind, source, one, other):
    assert works(record(**kind, **one), record(source=source, **kind, **other))[0] == [[0], [1]]


@pytest.mark.parametrize("title", ["Editorial", "Frontmatter", "Carta", "Untitled", "Letter from the Editor, May 2004"])
def test_records_with_a_generic_title_stay_apart_without_review(title):
    assert is_generic_title(title)
    records = [record(title), record(title), record(title, source="b"), record(title, authors=())]
    assert works(*records) == ([[0], [1], [2], [3]], set())


def test_an_editorial_listed_once_by_each_of_two_sources_is_one_work():
    first, second = record("Editorial", venue="Olive Science"), record("Editorial", source="b", venue="Olive Sci.")
    assert works(first, second)[0] == [[0, 1]]
    assert works(first, second, first)[0] == [[0], [1], [2]]


def test_the_issues_of_a_column_stay_apart():
    column = [record("Notes from the olive harvest front", year=year, venue="Olives") for year in (2017, 2018, 2019)]
    assert works(*column)[0] == [[0], [1], [2]]


def test_a_conference_paper_and_its_journal_version_stay_apart():
    assert works(record(venue="Irrigation Congress"), record(year=2020, venue="Olive Science"))[0] == [[0], [1]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"venue": "Olive Science"}, {"venue": "Irrigation Letters"}),
        ({"venue": "Olives"}, {"venue": "International Journal of Olives"}),
        ({"venue": "Olives"}, {"venue": "Olives Reviews"}),
        ({"venue": "Olives"}, {"venue": "Olives", "year": 2020}),
        ({"venue": "Olives"}, {"venue": "Olives. Conference: 9th Meeting", "authors": ("Okoro, Ada", "Roig, T.")}),
        ({"venue": "Olives"}, {"venue": "Olives", "authors": ("Roig, Teresa", "Okoro, Ada")}),
        ({"venue": "Olives"}, {"venue": "Olives", "title": f"Re: {TITLE}"}),
    ],
)
def test_one_source_s_abstracts_letters_and_article_on_a_study_stay_apart(one, other):
    assert works(record(**ARTICLE, **one), record(**ARTICLE, **other))[0] == [[0], [1]]


def test_a_record_with_no_venue_does_not_join_an_abstract_to_an_article():
    assert len(works(record(venue="Olives"), record(venue="Irrigation Congress"), record())[0]) == 2


@pytest.mark.parametrize(
    "venue",
    ["Dtsch Olivenbl", "Deutsches Olivenblatt (Mainz, Germany)", "German Olive Journal = Deutsches Olivenblatt", ""],
)
def test_a_journal_is_known_under_its_other_names(venue):
    assert works(record(venue="Deutsches Olivenblatt"), record(venue=venue))[0] == [[0, 1]]


def test_photographs_with_one_caption_stay_apart():
    assert works(record(type="c_ecc8"), record(type="c_ecc8")) == ([[0], [1]], set())


def test_theses_for_different_degrees_go_to_review():
    assert works(record(**THESIS), record(type="c_bdcc", degree="master")) == ([[0], [1]], {("doubt", 0, 1)})


def test_a_retitled_thesis_is_known_by_its_abstract():
    abstract = "We measured water use on forty terraces over three summers."
    assert works(record(**THESIS, abstract=abstract), record(OTHER, source="b", **THESIS, abstract=abstract))[0] == [
        [0, 1]
    ]


@pytest.mark.parametrize(
    ("thesis", "article"),
    [
        ({}, {}),
        ({}, {"title": "Drip irrigation of terraced olive groves", "year": 2021, "authors": ("Okoro, A.", "Roig, T.")}),
        ({"published_as": (DOI,)}, {"title": OTHER, "identifiers": (DOI,)}),
        ({"published_as": (f"Okoro, A. (2020). {OTHER}. Estuaries 4.",)}, {"title": OTHER}),
        ({"identifiers": (DOI,)}, {"title": OTHER, "relations": (DOI,)}),
        ({"identifiers": (DOI,)}, {"identifiers": (DOI,)}),
    ],
)
def test_a_thesis_and_its_article_are_two_works_linked(thesis, article):
    assert works(record(**ARTICLE, **article), record(**THESIS, **thesis)) == ([[0], [1]], {("derived", 1, 0)})


def test_an_untyped_record_does_not_join_a_thesis_to_an_article():
    groups, _ = works(record(**THESIS), record(**ARTICLE), record())
    assert sorted(map(len, groups)) == [1, 2]
    assert [0, 1] not in groups


def test_a_short_title_does_not_join_two_longer_ones():
    records = [record(**THESIS), *(record(f"{TITLE}: {part}", **THESIS) for part in ("soils", "markets"))]
    assert works(*records)[0] == [[0], [1], [2]]


def test_a_record_without_authors_does_not_join_two_authors_works():
    assert works(record(), record(authors=("Roig, Teresa",)), record(authors=(), source="b"))[0] == [[0], [1], [2]]


@pytest.mark.parametrize(
    "change",
    [
        {"authors": ("Example, Someone",), "year": 2001},
        {"title": ""},
        {"title": "Riego por goteo", "languages": ("es",)},
        {"title": "Riego por goteo", "languages": ("es",), "identifiers": (), "relations": (DOI,)},
    ],
)
def test_a_doi_joins_records_that_disagree(change):
    assert works(record(identifiers=(DOI,), languages=("en",)), record(**{"identifiers": (DOI,), **change}))[0] == [
        [0, 1]
    ]


def test_one_doi_on_different_titles_goes_to_review():
    records = record(identifiers=(DOI,)), record(OTHER, authors=("Roig, Teresa",), identifiers=(DOI,))
    assert works(*records) == ([[0], [1]], {("doubt", 0, 1)})


def test_chapters_that_share_an_isbn_stay_apart():
    isbn = ("urn:isbn:9780000000002",)
    assert works(record(identifiers=isbn), record(OTHER, identifiers=isbn, source="b")) == ([[0], [1]], set())


@pytest.mark.parametrize(
    "identifier",
    ["https://hdl.handle.net/123456789/12", "https://example.org/", "https://example.org/jspui", "urn:issn:1234-5678"],
)
def test_an_identifier_that_many_works_share_is_ignored(identifier):
    assert identifier_key(identifier) == ""


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("https://doi.org/10.5555/ABC", "doi:10.5555/abc"),
        ("https://hdl.handle.net/2027/12", "http://example.org/jspui/handle/2027/12?show=full"),
        ("urn:isbn:9780306406157", "urn:isbn:0-306-40615-2"),
    ],
)
def test_spellings_of_an_identifier_are_equal(a, b):
    assert identifier_key(a) == identifier_key(b) != ""


def test_numbers_differ_by_value_and_not_by_spelling():
    assert differ_in_number("Olives, part I", "Olives, part II")
    assert differ_in_number("Olives in Ica, 2019", "Olives in Ica")
    assert not differ_in_number("Olives, part II", "Olives, Part Two")
    assert not is_generic_title("Index theory")


@pytest.mark.parametrize(
    ("make", "groups"),
    [
        (lambda n: record("Editorial", venue="Olives", year=2000 + n % 20), 1000),
        (lambda n: record(f"{TITLE}, plot {n}", **THESIS), 1000),
        (lambda n: record(f"Chapter on topic {n}", identifiers=(DOI,)), 1000),
        (lambda n: record(identifiers=(f"https://hdl.handle.net/2027/{n}",), **THESIS), 1),
    ],
)
def test_a_crowded_block_gives_few_links(make, groups):
    found, links, _ = resolve(MATCHER, mentions(map(make, range(1000))))
    assert len(found) == groups
    assert len(links) < 5000


@given(
    st.lists(st.tuples(st.text(max_size=30), st.text(max_size=20), st.sampled_from([THESIS, ARTICLE, {}])), max_size=4)
)
def test_any_record_gives_a_mention_that_can_be_stored_and_linked(values):
    made = mentions([record(title, (author,), venue=author, **kind) for title, author, kind in values * 2])
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(made), type=list[WorkMention]) == made
    assert resolve(MATCHER, made) == resolve(MATCHER, reversed(made))


ABSTRACT = {
    "title": "Effect of interferon beta on relapse after stroke in the elderly: a randomised trial",
    "authors": ("Okoro, A.", "Roig, T. M.", "Vale, J.", "Dunn, K."),
    "venue": "Journal of Neurology",
    **ARTICLE,
}


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({"title": ABSTRACT["title"].replace("beta", "β")}, 1),
        *(({"title": f"{lead} {ABSTRACT['title']}"}, 1) for lead in ("P123", "Abstract 4521:", "OP-045.", "1234")),
        ({"title": ABSTRACT["title"][:80]}, 1),
        ({"venue": "Journal of Neurology Vol 12(3), 2019, pp 1-4"}, 1),
        ({"venue": "Journal of Neurology. Conference: 21st Meeting", "authors": ABSTRACT["authors"][:3]}, 1),
        ({"title": ABSTRACT["title"].replace("beta", "γ")}, 2),
        *(({"title": f"{lead} {ABSTRACT['title']}"}, 2) for lead in ("2018", "Part 2:", "Vol. 3")),
    ],
)
def test_a_meetings_abstract_is_known_as_each_database_writes_it(change, count):
    assert len(works(record(**ABSTRACT), record(**ABSTRACT | change))[0]) == count
