"""Institutions and their units. All records here are constructed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphstore.identity.bodies import BodyMatcher
from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.model import Constraint
from mappings.model.record import Body, Copy, Credit, Person, Record, Text
from tests.graphstore.identity.resolving import resolve

NORTH, SOUTH = Body("University of the North", "institution"), Body("South University", "institution")


def department(name, parent=None):
    return Body(name, "department", parent=parent)


def faculty(name, parent=NORTH):
    return Body(name, "faculty", parent=parent)


def granted(*bodies):
    return Record("r", credits=tuple(Credit("grantor", body) for body in bodies))


class Bodies:
    def __init__(self, *given, authority=(), same=()):
        self.keys, held, offered = {}, {}, []
        for one in given:
            keys, mentions = BodyMatcher(authority).mentions(one if isinstance(one, Record) else granted(one))
            self.keys.update(keys)
            for mention in mentions:
                assert held.setdefault(mention.key, mention) == mention
            offered += mentions
        decisions = [Constraint(n, self.keys[a], self.keys[b], True) for n, (a, b) in enumerate(same)]
        matcher = BodyMatcher(authority, decisions)
        found, links, held = resolve(matcher, offered, decisions)
        self.doubts = [{held[x.a].name, held[x.b].name} for x in links if x.verdict == "doubt"]
        self.all = [matcher.describe([held[key] for key in keys]) for keys in found]
        self.of = {key: body for keys, body in zip(found, self.all, strict=True) for key in keys}

    def __getitem__(self, body):
        return self.of[self.keys[body]]

    def path(self, body):
        found = [self[body]]
        while found[-1].parent:
            found.append(self.of[found[-1].parent])
            assert len(found) <= len(self.all), "a cycle"
        return [one.label.value for one in reversed(found)]


def test_a_department_of_physics_at_two_universities_is_two_bodies():
    ours, theirs = department("Department of Physics", NORTH), department("Department of Physics", SOUTH)
    found = Bodies(ours, theirs)
    assert found[ours] is not found[theirs]
    assert len({BodyMatcher().plain_name(BodyMatcher().mentions(granted(b))[1][0]) for b in (ours, theirs)}) == 2


@pytest.mark.parametrize(
    "names",
    [
        "Universidade Federal de Viçosa (UFV)|UNIVERSIDADE FEDERAL DE VICOSA|UFV|Univ. Fed. de Viçosa",
        "Technische Universität Chemnitz|Techn. Univ. Chemnitz",
        "The Johns Hopkins University Press|Johns Hopkins Univ. Press",
        "Wallstein Verlag GmbH|Wallstein-Verl.|Wallstein [u.a.]",
        "Τ.Ε.Ι. Κρήτης|ΤΕΙ ΚΡΗΤΗΣ|Τεχνολογικό Εκπαιδευτικό Ίδρυμα Κρήτης",
        "Trinity College (Dublin, Ireland)|Trinity College",
    ],
)
def test_spellings_and_acronyms_are_one_body_that_keeps_them_all(names):
    (body,) = Bodies(*map(Body, names.split("|"))).all
    assert {text.value for text in body.variants} == set(names.split("|"))


@pytest.mark.parametrize(
    "names",
    [
        "Miami University|University of Miami",
        "Universidade Federal do Pará|Universidade Federal do Paraná",
        "Trinity College (Dublin)|Trinity College (Cambridge)|Trinity College",
        "Université Paris 1|Université Paris 2",
        "Universidad César Vallejo (UCV)|Universidad Central de Venezuela (UCV)|UCV",
    ],
)
def test_names_that_only_look_alike_stay_apart(names):
    assert len(Bodies(*map(Body, names.split("|"))).all) == names.count("|") + 1


def test_initials_that_no_record_gives_as_an_acronym_are_left_for_review():
    found = Bodies(Body("Lake State University", "institution"), Body("LSU", "institution"))
    assert (len(found.all), found.doubts) == (2, [{"LSU", "Lake State University"}])


def test_identifiers_join_unlike_names_and_part_equal_ones():
    one, two = ("https://ror.org/01",), ("https://ror.org/02",)
    bodies = [Body("Lake College", ids=one), Body("Université du Lac", ids=one), Body("Lake College", ids=two)]
    found = Bodies(*bodies)
    assert found[bodies[0]] is found[bodies[1]] is not found[bodies[2]]


def test_a_unit_that_repeats_the_identifiers_of_its_institution_is_not_the_institution():
    top = Body("Lake University", "institution", ids=("https://ror.org/01",), cnpj="12345678000195")
    assert len(Bodies(Body("Physics", "department", ids=top.ids, cnpj=top.cnpj, parent=top)).all) == 2


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("department", "Department of Physics|Physics Dept.|PHYSICS|Department of Physics (DPH)"),
        ("department", "ICX - DEPARTAMENTO DE FÍSICA|Depto. de Fisica|Departamento de F?sica"),
        ("programme", "Programa de Pós-Graduação em Química|Química|Mestrado em Química"),
        ("faculty", "College of Education|College Ofeducation|College of Education College of Education"),
    ],
)
def test_spellings_of_a_unit_join_within_its_institution(kind, names):
    assert len(Bodies(*(Body(name, kind, parent=NORTH) for name in names.split("|"))).all) == 2


@pytest.mark.parametrize(("name", "kind"), [("Department of Dance", "department"), ("Rowe School of Dance", "faculty")])
def test_a_unit_given_with_and_without_its_faculty_is_one_body_under_the_faculty(name, kind):
    bare = Body(name, kind, parent=NORTH)
    found = Bodies(bare, bare, department(name, faculty("College of Arts")))
    assert found.path(bare) == [NORTH.name, "College of Arts", name]
    assert (len(found.all), found[bare].kind) == (3, "department")


def test_a_department_follows_a_renamed_or_misspelt_faculty_but_not_an_unrelated_one():
    def sport(name):
        return department("Department of Sport", faculty(name))

    usual, unrelated = sport("College of Health and Education"), sport("College of Business")
    others = [sport("College of Education"), sport("College of Heatlh and Education")]
    found = Bodies(*[usual] * 5, *others, *[unrelated] * 3)
    assert found[usual] is found[others[0]] is found[others[1]] is not found[unrelated]
    assert found.path(others[1])[1] == "College of Health and Education"


def test_a_college_that_is_its_own_department_is_one_faculty():
    music = department("College of Music", faculty("College of Music"))
    found = Bodies(music)
    assert (found.path(music), found[music].kind) == ([NORTH.name, "College of Music"], "faculty")


def test_names_in_another_language_join_bodies_and_their_units():
    both = Body("Πανεπιστήμιο Λίμνης", "institution", "el", names=(Text("University of the Lake", "en"),))
    units = [
        Body("Τμήμα Φυσικής", "department", "el", parent=both, names=(Text("Department of Physics", "en"),)),
        department("Department of Physics", Body("University of the Lake", "institution")),
    ]
    found = Bodies(*units)
    assert len(found.all) == 2
    assert Text("Τμήμα Φυσικής", "el") in found[units[1]].variants


def test_a_unit_with_no_institution_joins_none_unless_its_record_names_one():
    orphan, placed = department("Department of Physics"), department("Department of Physics", NORTH)
    found = Bodies(orphan, placed)
    assert (len(found.all), len(found.doubts)) == (3, 1)
    published = Record("r", credits=(Credit("grantor", orphan), Credit("publisher", NORTH)))
    assert len(Bodies(published, placed).all) == 2


def test_a_generic_name_is_one_body_for_each_place():
    credit = (Credit("publisher", Body("Universitätsbibliothek")),)
    records = [Record("r", credits=credit, publication_place=place) for place in ("Jena", "Kiel", "Kiel", "")]
    assert len(Bodies(*records).all) == 3


def test_affiliations_owners_parents_and_hosts_are_all_mentioned():
    physics, library = department("Physics", NORTH), Body("Lake Digital Library", "library", host=SOUTH)
    author = Credit("author", Person("Roe, Ann", affiliations=(physics,)))
    found = Bodies(Record("r", credits=(author,), copies=(Copy(owner=library),)))
    assert set(found.keys) == {physics, NORTH, library, SOUTH}
    assert found.of[found[library].host] is found[SOUTH]


def test_a_merge_of_institutions_by_curator_or_authority_carries_to_their_units():
    ours, theirs = department("Department of Physics", NORTH), department("Physics Department", SOUTH)
    assert len(Bodies(ours, theirs, same=[(NORTH, SOUTH)]).all) == 2
    entry = AuthorityEntry((Text("Polar University"),), (Text(NORTH.name), Text(SOUTH.name)), "urn:x:1")
    found = Bodies(ours, theirs, authority=[entry])
    assert (len(found.all), found.path(theirs)[0], found[SOUTH].ids) == (2, "Polar University", ("urn:x:1",))


def test_an_authority_name_for_a_unit_does_not_join_two_universities_units():
    entry = AuthorityEntry((Text("Department of Physics"),), (Text("Natural Philosophy"),))
    units = [
        department("Natural Philosophy", NORTH),
        department("Physics", NORTH),
        department("Natural Philosophy", SOUTH),
    ]
    found = Bodies(*units, authority=[entry])
    assert found[units[0]] is found[units[1]] is not found[units[2]]


def test_the_authority_gives_parents_even_if_it_runs_in_a_circle():
    authority = [AuthorityEntry((Text(a),), broader=(Text(b),)) for a, b in (("Lab", "Trust"), ("Trust", "Lab"))]
    found = Bodies(Body("Lab"), Body("Trust"), authority=authority)
    assert {len(found.path(Body(name))) for name in ("Lab", "Trust")} <= {1, 2, 3}
    assert Bodies(Body("Lab"), authority=authority[:1]).path(Body("Lab")) == ["Trust", "Lab"]


_NAMES = st.sampled_from(["Lake University", "School of Art", "Department of Art", "Art", "Faculty of Law", "LU", "-"])
_KINDS = st.sampled_from(["institution", "faculty", "department", "programme", "other"])
_BODIES = st.recursive(st.builds(Body, _NAMES, _KINDS), lambda up: st.builds(Body, _NAMES, _KINDS, parent=up))


@given(st.lists(_BODIES, min_size=1, max_size=6), st.data())
def test_no_merge_makes_a_cycle_or_depends_on_order(bodies, data):
    every = list(Bodies(*bodies).keys)
    same = data.draw(st.lists(st.tuples(st.sampled_from(bodies), st.sampled_from(every)), max_size=3))
    found = Bodies(*bodies, same=same)
    assert all(found.path(body) for body in every)
    assert found.all == Bodies(*reversed(bodies), same=same).all
