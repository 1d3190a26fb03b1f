import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import Literal

from ontology.languages import language_name, parse_language


@pytest.mark.parametrize(
    ("texts", "tag"),
    [
        (["en_NZ", "EN-nz"], "en-NZ"),
        (["*", "other", "und", "", "xx", "Multiple"], ""),
        (["ger", "deu", "Alemán", "ALE", "http://id.loc.gov/vocabulary/iso639-1/de"], "de"),
        (["gre", "ell", "Ελληνικά", "Greek, Modern (1453-)"], "el"),
        (["grc", "Griego clásico"], "grc"),
    ],
)
def test_codes_locales_and_names_give_one_tag(texts, tag):
    assert {parse_language(text) for text in texts} == {tag}


def test_a_tag_has_an_english_name_or_stands_for_itself():
    assert [language_name(tag) for tag in ("el", "pt-BR", "tpi")] == ["Greek", "Portuguese (BR)", "tpi"]


@given(st.text() | st.from_regex(r"[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{1,8}){0,3}", fullmatch=True))
def test_any_text_gives_a_tag_that_the_store_accepts_or_none(text):
    if tag := parse_language(text):
        assert Literal("x", language=tag).language == tag.lower()
