"""Trends, interdisciplinary themes and vague ones, on constructed counts."""

import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from graphstore.meaning.assignments import Assignment, Reason, Suggestion
from graphstore.meaning.disciplines import Disciplines
from graphstore.meaning.documents import Department, WorkFacts
from graphstore.meaning.senses import vagueness
from graphstore.meaning.trends import rising
from graphstore.meaning.trends import trends as changes
from graphstore.settings import Settings


def works(count, year=2020, themes=(), source="a", named=True, department=None, field=""):
    suggested = [Suggestion(concept, 1.0, Reason("meaning")) for concept in (field, *themes)]
    assignment = Assignment(suggested[1:], {"fields": suggested[: bool(field)]})
    facts = WorkFacts(source, year, "en", True, (department,) if department else (), tuple(themes) * named)
    return [(facts, assignment)] * count


def trends(*groups):
    return rising([work for group in groups for work in group], 2022, Settings())


def test_a_theme_whose_share_grows_is_rising():
    assert trends(works(197, 2015), works(3, 2015, [0]), works(170, 2023), works(30, 2023, [0])) == {0: 10.0}


def test_a_source_that_covers_only_recent_years_makes_no_trend():
    steady = works(195, 2015), works(5, 2015, [0]), works(195, 2023), works(5, 2023, [0])
    assert trends(*steady, works(150, 2023, [0], source="conservatory")) == {}


def test_a_change_of_labels_that_the_text_does_not_share_makes_no_trend():
    before = works(190, 2015), works(10, 2015, [0])
    assert trends(*before, works(140, 2023), works(10, 2023, [0]), works(50, 2023, [0], named=False)) == {}


def test_thousands_of_themes_that_vary_by_chance_hide_no_real_rise_and_add_none():
    rng = random.Random(4)
    noise = [works(1, rng.choice((2015, 2019, 2023)), rng.sample(range(1, 2000), 4)) for _ in range(8000)]
    assert list(trends(*noise, works(2, 2015, [0]), works(25, 2023, [0]))) == [0]


def test_rises_falls_and_new_values_have_counts_and_an_interval():
    cells = {n: ("a", n >= 200) for n in range(400)}
    members = {"up": {*range(10), *range(200, 240)}, "down": {*range(40), 399}, "new": set(range(200, 205))}
    found = {one.value: one for one in changes(cells, members | {"level": set(range(180, 220))}, None, Settings())}
    assert {value: (*one[1:4], one.sure) for value, one in found.items()} == {
        "up": ("rising", 40, 10, True),
        "down": ("falling", 1, 40, True),
        "new": ("new", 5, 0, False),
    }
    (unnamed,) = changes(cells, {"up": members["up"]}, {}, Settings())
    assert unnamed.only_labels and not unnamed.sure
    # With one stratum it is Katz's interval: 4 * exp(±1.96 * sqrt(1/40 + 1/10 - 2/200)).
    assert found["up"][4:7] == pytest.approx((4, 2.058, 7.775), abs=0.001)


INSTITUTE = Department("i", "Instituto de Arte e Comunicação Social")
COURSE = Department("c", "Curso de Biblioteconomia", ("i",))
PHYSICS, OTHER_PHYSICS = Department("p", "Department of Physics"), Department("q", "Department of Applied Physics")
MUSIC = Department("m", "Department of Music")


@pytest.mark.parametrize(
    ("groups", "spans"),
    [
        ([works(6, department=PHYSICS), works(4, department=MUSIC)], ["bodies/m", "bodies/p"]),
        ([works(30, department=PHYSICS), works(4, department=MUSIC)], []),
        ([works(6, department=COURSE, field="5.08"), works(5, department=INSTITUTE, field="6.04")], []),
        ([works(6, department=PHYSICS), works(5, department=OTHER_PHYSICS)], []),
        ([works(6, department=PHYSICS, field="1.03"), works(5, department=MUSIC, field="1.03")], []),
        ([works(6, field="5.05"), works(5, field="1.02")], ["fields/1.02", "fields/5.05"]),
        ([works(6, field="2.02"), works(5, field="1.02")], []),
        ([works(2, field="5.05"), works(2, field="1.02")], []),
    ],
)
def test_interdisciplinary_means_a_real_share_in_unrelated_places(groups, spans):
    every = [work for group in groups for work in group]
    assert Disciplines(every, None).spanned(range(len(every)), 2) == spans


@pytest.mark.parametrize(
    ("one", "other", "language"),
    [
        ("Psychology", "Psicología", "en"),
        ("Chemistry", "Química", "pt"),
        ("Physics", "Física", "en"),
        ("Law", "Direito", "pt"),
    ],
)
def test_a_department_is_not_paired_with_its_translation(one, other, language):
    here, there = (works(5, department=Department(name, name, (f"above {name}",))) for name in (one, other))
    every = here + [(facts._replace(language=language), assignment) for facts, assignment in there]
    assert Disciplines(every, None).spanned(range(10), 2) == []


def test_a_word_that_means_another_thing_in_each_department_is_not_interdisciplinary():
    every = works(4, department=PHYSICS) + works(4, department=MUSIC)
    apart = np.repeat(np.eye(2, dtype=np.float32), 4, axis=0)
    assert Disciplines(every, apart).spanned(range(8), 2) == []
    assert Disciplines(every, apart + 1).spanned(range(8), 2) == ["bodies/m", "bodies/p"]


def test_a_word_whose_works_have_little_in_common_is_vague():
    # 25 themes of 8 like works each, and one more that takes a work from each of 12 of them.
    works = np.repeat(np.eye(25, dtype=np.float32), 8, axis=0)
    members = np.c_[works, np.isin(np.arange(200), np.arange(12) * 8)]
    vague = vagueness(csr_array(members), works)
    assert np.flatnonzero(vague).tolist() == [25]
