"""One name borne by several people, and one person under several names. All records here are constructed."""

from statistics import mean

import pytest

from graphstore.identity.grouping import group
from graphstore.identity.model import Constraint
from graphstore.identity.persons import PersonMatcher
from mappings.model.record import Body, Credit, Person, Record
from mappings.normalise.bodies import named_body
from tests.graphstore.identity.crowds import scores
from tests.graphstore.identity.resolving import resolve

MATCHER = PersonMatcher()
NORTH = Body("North University", "institution")
STRANGERS = [f"{a}{b}, Ines" for a in ("Kor", "Vel", "Tam", "Bru") for b in ("vath", "nik", "sted", "loy")]


def paper(name, *others, at="", role="author", **fields):
    person = Person(name, affiliations=(named_body(at, "other"),) if at else ())
    credits = (Credit(role, person), *(Credit("author", Person(other)) for other in others))
    return Record("", credits=(*credits, *fields.pop("credits", ())), **fields)


def advising(name):
    return paper(name, role="advisor", credits=(Credit("grantor", NORTH),))


def persons(*records):
    mentions = [MATCHER.mentions(str(at), record)[record.credits[0].agent] for at, record in enumerate(records)]
    return sorted(sorted(int(key.partition("/")[0]) for key in group) for group in resolve(MATCHER, mentions).groups)


@pytest.mark.parametrize("name", ["Lei Wang", "Xiaoming Wang", "David Brown", "David C. Wilson", "Rakesh Kumar"])
def test_a_common_name_at_two_institutions_is_two_people(name):
    assert persons(paper(name, at="North University"), paper(name, at="Lakeside Research Labs")) == [[0], [1]]


def test_a_rare_name_moves_between_institutions_and_so_does_a_common_one_with_its_team():
    for name, team in (("Ngozi Okoro", ()), ("Lei Wang", ("Teresa Roig",))):
        assert len(persons(paper(name, *team, at="North University"), paper(name, *team, at="South University"))) == 1


def test_an_affiliation_is_read_as_an_address():
    places = "Dept. of Physics, North Univ., Leeds, UK", "North University", "Department of Physics, South University"
    assert persons(*(paper("Lei Wang", at=place) for place in places)) == [[0, 1], [2]]


@pytest.mark.parametrize(
    ("ours", "theirs", "count"),
    [("Y. Zhang", "Y. Zhang", 2), ("Yan Zhang", "Yong Zhang", 2), ("Yanping Zhang", "Yan-Ping Zhang", 1)],
)
def test_a_co_author_tells_as_much_as_the_co_authors_own_name(ours, theirs, count):
    assert len(persons(paper("Lei Wang", ours), paper("Lei Wang", theirs))) == count


def test_the_more_teams_write_under_a_name_the_more_a_link_needs():
    pair = [paper("Lei Wang", "Wei Li")] * 2
    assert persons(*pair) == [[0, 1]]
    assert len(persons(*pair, *(paper("Lei Wang", other) for other in STRANGERS))) == 2 + len(STRANGERS)


@pytest.mark.parametrize(("name", "people"), [("Wang, Xiaodong", 15), ("Kim, Ji-Hyun", 10), ("Smith, David", 8)])
def test_common_co_authors_do_not_roll_namesakes_into_one(name, people):
    precision, recall = map(mean, zip(*(scores(name, people, seed) for seed in range(5)), strict=True))
    assert precision >= 0.78 and recall >= 0.78


def test_a_prolific_author_keeps_the_papers_of_stray_teams():
    papers = [paper("Mark Okoro", "Teresa Roig")] * 10 + [paper("Mark Okoro", other) for other in STRANGERS]
    assert len(persons(*papers)) == 1


def test_a_name_that_is_common_in_the_records_language_needs_evidence():
    def theses(name):
        return [paper(name, type="c_bdcc", degree="master", languages=("fi",), year=year) for year in (2005, 2012)]

    assert (len(persons(*theses("Virtanen, Mikko"))), len(persons(*theses("Okoro, Ngozi")))) == (2, 1)


@pytest.mark.parametrize(
    "names",
    [
        ("Thornby, P.", "Thornby, Philip", "Thornby, P.K.", "Thornby, Philip K."),
        ("Smith, John W.", "Smith, J.W.", "Smith, John"),
        ("Chen, Chih-Ming", "Chen, C.-M.", "Chen, Chihming"),
        ("Miller, Tim", "Miller, Timothy"),
        ("Okoro, J. Scott", "Okoro, Scott"),
        ("Meza Roig, Ivan Abel", "Meza-Roig, Ivan", "Meza, Ivan A."),
        ("Al-Saif, Amal", "Alsaif, Amal"),
    ],
)
def test_bare_forms_of_a_name_that_nobody_else_fits_are_one_person(names):
    assert len(persons(*map(paper, names))) == 1


def test_a_crowded_surname_gets_no_benefit_of_the_doubt():
    crowd = ["Jane", "Jack", "Julia", "Joan", "Jason", "Jacob", "Justin", "Jessica", "Judith"]
    found = persons(paper("Smith, John W."), paper("Smith, J.W."), *(paper(f"Smith, {name} A.") for name in crowd))
    assert found[:2] == [[0], [1]]


def test_an_initial_does_not_join_across_teams_that_share_nothing():
    assert len(persons(paper("Thornby, P.", "Teresa Roig"), paper("Thornby, Philip", "Ngozi Okoro"))) == 2


@pytest.mark.parametrize("slip", ["Roig Ferrer, Ana", "Ferrer Roig, Ana Ferrer Roig", "Ferer Roig, Ana"])
def test_a_slip_in_a_compound_surname_does_not_split_an_advisor(slip):
    assert len(persons(advising("Ferrer Roig, Ana"), advising(slip))) == 1


@pytest.mark.parametrize(
    ("usual", "slip"),
    [
        ("Valverde, José", "Valvede, José"),
        ("Hartig, José", "Harti, José"),
        ("Gutiérrez, Ana", "Gutiérez, Ana"),
        ("Silva, Cristina", "Silva, Crstina"),
        ("Oliveira, Marcelo", "Olveira, Marcelo"),
        ("García López, Ana", "López García, Ana"),
    ],
)
def test_a_rare_slip_of_a_usual_name_does_not_split_an_advisor(usual, slip):
    assert len(persons(*[advising(usual)] * 4, advising(slip))) == 1


def test_students_with_swapped_surnames_are_two_people():
    theses = [paper(name, type="c_bdcc", degree="master") for name in ("García López, Ana", "López García, Ana")]
    assert len(persons(*theses)) == 2


ORCID = ("https://orcid.org/0000-0000-0000-0001",)
ASTRONOMY, LAW, EDUCATION = (Body(name, "department", parent=NORTH) for name in ("Astronomy", "Derecho", "Education"))


def thesis(name, role="author", year=2015, degree="master", unit=ASTRONOMY, ids=(), others=()):
    credits = (Credit(role, Person(name, ids=ids)), *(Credit("committee", Person(other)) for other in others))
    return Record("", type="c_46ec", degree=degree, year=year, credits=(*credits, Credit("grantor", unit)))


def outcome(*records, decisions=()):
    """The groups, and the reasons for review: doubts, and links that were refused."""
    mentions = {m.key: m for at, r in enumerate(records) for m in [MATCHER.mentions(str(at), r)[r.credits[0].agent]]}
    keys = list(mentions)
    links = resolve(MATCHER, mentions.values()).links
    found = group(MATCHER, mentions, links, [Constraint(1, keys[a], keys[b], True) for a, b in decisions])
    asked = [str(link.reason) for link in (*links, *found.refused) if link.verdict == "doubt"]
    return sorted(sorted(map(keys.index, members)) for members in found.groups), " | ".join(asked)


@pytest.mark.parametrize(
    ("a", "b"),
    [("वर्मा, विमल", "वर्मा, विमला"), ("ヤマサキ, ユキ", "ヤマザキ, ユキ"), ("Trần, Thị Thúy", "Trần, Thị Thùy")],
)
def test_names_that_differ_in_their_marks_are_different_people(a, b):
    assert outcome(*(thesis(name, "advisor") for name in (a, b, b, a)))[0] == [[0, 3], [1, 2]]
    together = MATCHER.mentions("r", paper(a, b))
    assert len({mention.key for mention in together.values()}) == 2


def test_a_vietnamese_name_without_marks_joins_the_only_one_that_it_can_be():
    names = "Trần, Thị Thúy", "Tran, Thi Thuy", "Trần, Thị Thùy"
    assert outcome(*(thesis(name, "advisor") for name in names[:2]))[0] == [[0, 1]]
    groups, asked = outcome(*(thesis(name, "advisor") for name in names))
    assert len(groups) == 3 and "another person may fit" in asked


@pytest.mark.parametrize(
    ("a", "b", "one"),
    [
        ("Thornby, Ada", "Velnik, Oskar", False),
        ("Silva, Tiago", "Silva, Marta", False),
        ("Thornby, Ada", "Velnik, Ada", True),
        ("Thornby, Peggy", "Velnik, Margaret", True),
        ("Thornby, Ada", "Thornby, Noel", True),
        ("高橋 蓮", "Takahashi, Ren", True),
    ],
)
def test_one_identifier_joins_only_names_that_share_something(a, b, one):
    groups, asked = outcome(*(thesis(name, ids=ORCID) for name in (a, b, b)))
    assert (groups, "names are unrelated" in asked) == (([[0, 1, 2]], False) if one else ([[0], [1, 2]], True))


@pytest.mark.parametrize("ids", [(), ORCID])
def test_who_advises_and_later_earns_a_masters_degree_goes_to_review(ids):
    records = [thesis("Thornby, Ada", year=2022, ids=ids)]
    records += [thesis("Thornby, Ada", "advisor", year, ids=ids) for year in (2019, 2020, 2023)]
    groups, asked = outcome(*records)
    assert groups == [[0], [1, 2, 3]]
    assert "graduates in 2022" in asked
    assert outcome(*records, decisions=[(0, 1)])[0] == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("own", "advised", "count"),
    [
        ((2010, "doctor"), (2010, "doctor"), 2),
        ((2010, "doctor"), (2014, "doctor"), 1),
        ((2014, "doctor"), (2010, "bachelor"), 1),
    ],
)
def test_a_student_becomes_an_advisor_only_in_the_order_of_a_career(own, advised, count):
    assert len(outcome(thesis("Thornby, Ada", "author", *own), thesis("Thornby, Ada", "advisor", *advised))[0]) == count


@pytest.mark.parametrize(
    ("given", "count"), [("Anne", 2), ("Laure", 2), ("Anne Laure", 1), ("A.-L.", 1), ("Anne L.", 1)]
)
def test_half_of_a_hyphenated_given_name_is_another_name(given, count):
    records = thesis("Quervane, Anne-Laure", "advisor"), thesis(f"Quervane, {given}", "advisor")
    assert len(outcome(*records)[0]) == count


@pytest.mark.parametrize("role", ["advisor", "author"])
def test_namesakes_in_the_sciences_and_the_humanities_go_to_review(role):
    records = thesis("Thornby, Ada", role), thesis("Thornby, Ada", role, 2018, "doctor", LAW)
    groups, asked = outcome(*records)
    assert len(groups) == 2 and "humanities" in asked


def test_an_advisor_stays_one_across_fields_as_an_examiner_in_education_or_with_a_colleague():
    own = thesis("Thornby, Ada", "advisor", others=["Velnik, Oskar"])
    for other in (
        thesis("Thornby, Ada", "committee", unit=LAW),
        thesis("Thornby, Ada", "advisor", unit=EDUCATION),
        thesis("Thornby, Ada", "advisor", unit=LAW, others=["Velnik, Oskar"]),
    ):
        assert outcome(own, other) == ([[0, 1]], "")
