"""All records here are constructed."""

from itertools import combinations, product

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.model import Constraint
from graphstore.identity.persons import PersonMatcher, PersonMention
from mappings.model.record import Body, Copy, Credit, Person, Record, Text
from ontology.names import compatible
from tests.graphstore.identity.resolving import resolve

MATCHER = PersonMatcher()
ORCID, OTHER_ORCID = "https://orcid.org/0000-0000-0000-0001", "https://orcid.org/0000-0000-0000-0028"
PHYSICS = Body("Physics", "department", parent=Body("North University", "institution"))
HISTORY = Body("History", "department", parent=Body("North University", "institution"))
PHYSICS_ELSEWHERE = Body("Physics", "department", parent=Body("South University", "institution"))


def record(name, role="author", ids=(), others=(), unit=None, title="", **fields):
    """A record whose first credit is the person under test."""
    credits = [Credit(role, Person(name, ids=ids)), *(Credit("author", Person(other)) for other in others)]
    grantors = [Credit("grantor", unit)] if unit else []
    return Record(id="", credits=(*credits, *grantors), titles=(Text(title),), **fields)


def thesis(name, degree="doctor", **fields):
    return record(name, type="c_46ec", degree=degree, **fields)


def firsts(records, matcher=MATCHER):
    return [matcher.mentions(f"{at}", r)[r.credits[0].agent] for at, r in enumerate(records)]


def persons(*records, matcher=MATCHER):
    found = resolve(matcher, firsts(records, matcher)).groups
    return sorted(sorted(int(key.partition("/")[0]) for key in group) for group in found)


def doubts(*records):
    links = resolve(MATCHER, firsts(records)).links
    return {tuple(sorted(int(k.partition("/")[0]) for k in (x.a, x.b))) for x in links if x.verdict == "doubt"}


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Okoro, Ngozi", "Prof. Ngozi Okoro"),
        ("Okoro, Ngozi", "Okoro, Ngozi A., 1950-"),
        ("Okoro, Ngozi", "Okoro Ngozi"),
        ("Okoro, Bill", "Okoro, William"),
        ("Ferrer Roig, Núria", "Ferrer, Nuria"),
        ("Lyra Fernandes da Silva", "Silva, Lyra F."),
        ("De Luca, Ottavia", "DeLuca, Ottavia"),
        ("Hartig, T. R.", "Hartig TR"),
    ],
)
def test_forms_of_a_distinctive_name_are_one_person(a, b):
    assert persons(record(a), record(b)) == [[0, 1]]


def test_greek_and_latin_forms_advising_in_one_department_are_one_person():
    names = "Παπαδάκης, Γιώργος", "ΠΑΠΑΔΑΚΗΣ ΓΕΩΡΓΙΟΣ", "Papadakis, Georgios"
    for some in (names, *combinations(names, 2)):
        assert len(persons(*(record(name, "advisor", unit=PHYSICS) for name in some))) == 1


@pytest.mark.parametrize("setting", [{}, {"unit": PHYSICS, "role": "advisor"}])
def test_an_initial_between_two_names_is_offered_for_review(setting):
    records = [record(name, **setting) for name in ("Silva, J.", "Silva, João", "Silva, José")]
    assert persons(*records) == [[0], [1], [2]]
    assert doubts(*records) == {(0, 1), (0, 2)}


def test_co_authors_decide_whom_an_initial_stands_for():
    team = ("Okoro, Ngozi", "Roig, Teresa")
    records = record("Silva, J.", others=team), record("Silva, João", others=team), record("Silva, José")
    assert persons(*records) == [[0, 1], [2]]


@pytest.mark.parametrize(("co_author", "groups"), [("Okoro, N.", [[0, 1]]), ("Wang, Y.", [[0], [1]])])
def test_one_co_author_joins_common_initials_only_if_the_co_author_is_distinctive(co_author, groups):
    assert persons(*[record("Silva, J.", others=(co_author,))] * 2) == groups


def test_equal_names_with_different_orcids_are_two_persons_until_a_curator_joins_them():
    records = record("Okoro, Ngozi", ids=(ORCID,)), record("Okoro, Ngozi", ids=(OTHER_ORCID,))
    assert persons(*records) == [[0], [1]]
    a, b = firsts(records)
    assert len(resolve(MATCHER, [a, b], [Constraint(1, a.key, b.key, same=True)]).groups) == 1


def test_a_name_that_two_orcids_share_is_assigned_by_its_setting_alone():
    known = record("Okoro, Ngozi", ids=(ORCID,), unit=PHYSICS), record("Okoro, Ngozi", ids=(OTHER_ORCID,), unit=HISTORY)
    assert persons(*known, record("Okoro, Ngozi", unit=HISTORY), record("Okoro, Ngozi")) == [[0], [1, 2], [3]]


def test_an_orcid_joins_a_former_name_and_its_other_mentions():
    records = record("Okoro, Ngozi", ids=(ORCID,)), record("Hartig, Ngozi", ids=(ORCID,)), record("Hartig, Ngozi")
    assert persons(*records) == [[0, 1, 2]]


def test_identifiers_of_different_registers_do_not_conflict():
    assert persons(record("Okoro, Ngozi", ids=(ORCID,)), record("Okoro, Ngozi", ids=("http://lattes.cnpq.br/1",))) == [
        [0, 1]
    ]


def test_dates_keep_namesakes_apart():
    assert persons(record("Okoro, Ngozi, 1901-1950"), record("Okoro, Ngozi, 1960-")) == [[0], [1]]
    assert persons(record("Okoro, Ngozi", year=1890), record("Okoro, Ngozi", year=2010)) == [[0], [1]]


def test_an_advisor_with_a_common_name_is_one_person():
    assert persons(record("Wang, Wei", "advisor", unit=PHYSICS), record("Wang, Wei", "committee", unit=HISTORY)) == [
        [0, 1]
    ]


def test_a_record_without_an_institution_does_not_split_an_advisor():
    assert persons(record("Wang, Wei", "advisor", unit=PHYSICS), record("Wang, Wei", "advisor")) == [[0, 1]]


def test_similar_surnames_need_more_than_a_common_given_name():
    assert persons(record("Scheer, Sebastian"), record("Scherr, Sebastian")) == [[0], [1]]


def test_an_advisor_with_a_common_name_at_two_institutions_goes_to_review():
    records = [record("Wang, Wei", "advisor", unit=unit) for unit in (PHYSICS, PHYSICS_ELSEWHERE)]
    assert (persons(*records), doubts(*records)) == ([[0], [1]], {(0, 1)})


@pytest.mark.parametrize("name", ["Wang, Wei", "Silva, Maria", "Kim, Jihyun"])
@pytest.mark.parametrize("unit", [HISTORY, PHYSICS_ELSEWHERE])
def test_students_who_share_a_common_name_stay_apart(name, unit):
    assert persons(thesis(name, unit=PHYSICS, year=2004), thesis(name, unit=unit, year=2016)) == [[0], [1]]


def test_a_shared_advisor_does_not_give_a_common_name_two_doctorates():
    theses = [thesis("Silva, Maria", unit=PHYSICS, others=("Okoro, Ngozi",), year=year) for year in (2004, 2009)]
    assert persons(*theses) == [[0], [1]]


def test_a_student_is_followed_from_one_degree_to_the_next():
    assert persons(thesis("Wang, Wei", "master", unit=PHYSICS), thesis("Wang, Wei", unit=PHYSICS)) == [[0, 1]]
    geology = Body("Geology", "department", parent=PHYSICS.parent)
    assert persons(thesis("Okoro, Ngozi", "master", unit=geology), thesis("Okoro, Ngozi", unit=PHYSICS)) == [[0, 1]]


@pytest.mark.parametrize("other", ["Silva, Maria", "Silva, M.", "Silva, Maria A."])
def test_two_records_of_one_thesis_have_one_author(other):
    title = "Drip irrigation of olive groves"
    assert persons(thesis("Silva, Maria", title=title), thesis(other, title=title)) == [[0, 1]]


def test_co_authors_with_compatible_names_stay_apart():
    made = MATCHER.mentions("r", record("Okoro, Ngozi", others=("Okoro, N.", "Roig, Teresa")))
    assert len(resolve(MATCHER, made.values()).groups) == 3


def test_an_orcid_copied_to_every_author_joins_nobody():
    credits = tuple(Credit("author", Person(name, ids=(ORCID,))) for name in ("Okoro, Ngozi", "Roig, Teresa"))
    assert [mention.ids for mention in MATCHER.mentions("r", Record(id="", credits=credits)).values()] == [(), ()]


def test_a_mention_key_ignores_position_role_and_case():
    (before,) = MATCHER.mentions("r", record("Okoro, Ngozi")).values()
    owner = Person("OKORO, NGOZI")
    after = MATCHER.mentions("r", record("Roig, Teresa", copies=(Copy(owner=owner),)))
    assert after[owner].key == before.key


def test_namesakes_in_one_record_get_keys_of_their_own():
    credits = tuple(Credit("author", Person("Wang, Wei", ids=(orcid,))) for orcid in (ORCID, OTHER_ORCID))
    assert len({mention.key for mention in MATCHER.mentions("r", Record(id="", credits=credits)).values()}) == 2


def test_the_authority_outranks_the_rules():
    uri = "https://example.org/names/1"
    matcher = PersonMatcher(
        [
            AuthorityEntry((Text("Okoro, Ngozi"),), (Text("Hartig, N."),), uri),
            AuthorityEntry((Text("Okoro, Ngozi A."),)),
        ]
    )
    records = record("Ngozi Okoro"), record("Hartig, N."), record("Okoro, Ngozi A."), record("N. O.", ids=(uri,))
    assert persons(*records, matcher=matcher) == [[0, 1, 3], [2]]
    description = matcher.describe(firsts(records[1:2], matcher))
    assert (description.label, description.ids) == ("Okoro, Ngozi", (uri,))


def test_a_person_is_described_by_the_best_written_name():
    names = ["RUIZ SOTO, INES", "Ruiz, I.", "Ruiz, I.", "Inés Ruiz Soto", 'Ruiz Soto, Inés, "La Dama," 1852-1901']
    found = MATCHER.describe(firsts(map(record, names)))
    assert (found.label, found.family, found.given) == ("Ruiz Soto, Inés", "Ruiz Soto", "Inés")
    assert (found.birth, found.death, found.pseudonyms) == (1852, 1901, ("La Dama",))
    assert [variant.value for variant in found.variants] == sorted(set(names))


def test_an_advisor_named_two_thousand_times_makes_one_star():
    found, links, _ = resolve(MATCHER, firsts([record("Silva, João", "advisor", unit=PHYSICS)] * 2000))
    assert (len(found), len(links)) == (1, 1999)


def test_five_thousand_silvas_give_few_links_and_stay_apart():
    middles = ["".join(letters) for letters in product("bdfglmnprt", "aiu", "bdfglmnprt", "aiu", "klmnr")]
    names = [f"Silva, João {middle}" for middle in middles] + ["Silva, J."] * 500
    found, links, _ = resolve(MATCHER, firsts(map(record, names)))
    assert len(found) == 5000
    assert len(links) < 5000


GIVEN = ["J.", "João", "José", "J. A.", "João A.", "João B.", "João Abel", "A.", "Abel"]
FAMILY = ["Silva", "Okoro", "Okoro Silva", "Silva Okoro", "Okoro Filho", "Okoro Neto"]
NAMES = st.builds("{}, {}".format, st.sampled_from(FAMILY), st.sampled_from(GIVEN))
SETTINGS = st.fixed_dictionaries(
    {"unit": st.sampled_from([None, PHYSICS]), "role": st.sampled_from(["author", "advisor"])}
)


@given(st.lists(st.tuples(NAMES, SETTINGS), max_size=25))
def test_no_chain_of_links_joins_incompatible_names(values):
    for group in persons(*(record(name, **setting) for name, setting in values)):
        assert all(compatible(values[a][0], values[b][0]) for a, b in combinations(group, 2))


@given(st.lists(st.text(max_size=25), min_size=1, max_size=4))
def test_any_name_gives_a_mention_that_can_be_stored_linked_and_described(names):
    made = firsts(map(record, names * 2))
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(made), type=list[PersonMention]) == made
    assert resolve(MATCHER, made) == resolve(MATCHER, reversed(made))
    assert len(MATCHER.describe(made).variants) == len(set(names))
