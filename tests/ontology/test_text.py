import unicodedata

import pytest

from ontology.text import fold, key, stored_key, words
from ontology.tones import tones, tones_differ


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("दिन", "दान"), ("पत्र", "पतर"), ("কাল", "কুল"), ("கல்", "கால்"), ("ปา", "ป่า"), ("ເສືອ", "ເສື້ອ"),
        ("ပန်း", "ပန်"), ("バス", "パス"), ("かき", "かぎ"), ("мой", "мои"), ("їх", "іх"), ("ўсе", "усе"),
    ],
)  # fmt: skip
def test_marks_that_are_letters_tell_words_apart_and_do_not_cut_them(a, b):
    assert key(a) != key(b)
    assert [len(words(text)) for text in (a, b)] == [1, 1]
    assert key(unicodedata.normalize("NFD", b)) == key(b)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("educação", "Educacao"), ("ΠΑΙΔΕΙΑΣ", "παιδείας"), ("ᾠδή", "ωδη"), ("ёлка", "Елка"), ("за́мок", "замок"),
        ("ЙОД", "йод"), ("كِتَاب", "كتاب"), ("שָׁלוֹם", "שלום"), ("ﾊﾞｽ", "バス"), ("Nguyễn", "NGUYEN"),
        ("葛\U000e0100", "葛"),
    ],
)  # fmt: skip
def test_accents_and_optional_points_fold(a, b):
    assert fold(a) == fold(b)


def test_the_key_that_ledgers_hold_is_as_it_was_released():
    assert stored_key("Йордан, ガス Ærø; दिन ป่า") == "иордан カス aero द न ปา"


@pytest.mark.parametrize(
    ("a", "b", "differ"),
    [("lúa", "lụa", True), ("thanh niên", "thành niên", True), ("hoà bình", "Hòa Bình", False),
     ("giáo dục", "giao duc", False), ("química", "quìmica", False)],
)  # fmt: skip
def test_vietnamese_is_told_apart_by_its_tones_where_both_have_them(a, b, differ):
    assert tones_differ(tones(a), tones(b)) == differ
