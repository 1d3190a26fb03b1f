import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphstore.search.syntax import any_of, leaves, literal, parse, written
from graphstore.search.works import Selection
from ontology.errors import QueryError

PIECES = [
    "OR",
    "AND",
    "NOT",
    "-",
    "(",
    ")",
    '"',
    "*",
    " ",
    " ",
    " ",
    "a",
    "θ",
    "水",
    "title:",
    "author:",
    "year:",
    "20",
    "..",
]
TYPED = st.lists(st.sampled_from(PIECES), max_size=16).map("".join)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("salt marsh OR fen AND birds", "(salt marsh) OR (fen AND birds)"),
        ("slavery NOT United States", "slavery NOT (United States)"),
        ("music -therapy schools", "music NOT therapy AND schools"),
        ("a AND NOT (b OR c)", "a NOT (b OR c)"),
        ('Title:(fen OR "salt  marsh") author: orrell', '(title:fen OR title:"salt marsh") AND author:orrell'),
        ("year:2010-2020 OR year:..1900 OR year:1950", "year:2010..2020 OR year:..1900 OR year:1950"),
        ("cats or dogs", "cats or dogs"),
        ("frost at -20 - a re-survey", "frost at 20 a re-survey"),
        ("Abstract: a survey", "Abstract a survey"),
        ('fen OR (marsh "reed', "fen OR (marsh reed)"),
        ("WHY NOT", "WHY not"),
        ("?! ()", ""),
    ],
)
def test_a_search_is_read(text, read):
    assert written(parse(text)) == read


@pytest.mark.parametrize(
    ("text", "read"),
    [('fen "salt marsh" bog*', 'fen OR "salt marsh" OR bog*'), ("salt marsh, fen", "(salt marsh) OR fen")],
)
def test_any_of_takes_words_or_the_items_of_a_list(text, read):
    assert written(any_of(text)) == read


@given(TYPED | st.text(max_size=40))
def test_any_text_is_read_and_its_reading_means_the_same(find, text):
    tree = parse(text)
    assert parse(written(tree)) == tree
    assert len(list(leaves(parse(written(literal(text)))))) <= 1
    page = find.snapshot.works.page(Selection(about=text), limit=100)
    assert page.total == len(page.hits)


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("a" * 2001, "2,000 characters"),
        ("(" * 900 + "a" + ")" * 900, "16 deep"),
        ("NOT " * 400 + "a", "16 deep"),
        (" OR ".join(["a"] * 65), "64 parts"),
        ("year:2020..2010", "earlier year"),
    ],
    ids=lambda value: value[:12],
)
def test_a_search_past_a_limit_is_refused(text, refusal):
    with pytest.raises(QueryError, match=refusal):
        parse(text)
