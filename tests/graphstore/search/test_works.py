"""Searching works, on constructed records."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from graphstore import Catalog
from graphstore.search.analysis import stem_language, stems
from graphstore.search.highlights import highlights
from graphstore.search.tokens import exact, terms
from graphstore.search.works import Selection
from mappings.model.record import Record, Text
from ontology.errors import QueryError
from ontology.text import fold, words
from tests.support import write_csv

FILLER = "Nothing of note is said here. " * 20
ROWS = {
    "numero": {"title": "Número de aves no cerrado", "language": "pt"},
    "tonos": {"title": "Ο θεός του ποταμού", "language": "el"},
    "grave": {"title": "Ἐν ἀρχῇ ὁ θεὸς", "language": "el"},
    "glass": {"title": "Solanum lycopersicum και Tuta absoluta στα θερμοκήπια", "language": "el"},
    "cities": {"title": "Las mujeres en las ciudades", "language": "es"},
    "grades": {"title": "Avaliações de papéis sociais", "language": "pt-BR"},
    "phrase": {"title": "Water pollution in estuaries", "year": "2010", "author": "Øster, Zoë"},
    "apart": {"title": "Pollution of ground water", "year": "2020"},
    "abstract": {"title": "Reeds", "abstract": f"{FILLER}They take polluting metals from waters. {FILLER}"},
    "keywords": {"title": "Herons", "subject": ["Salt water", "Pollution control"], "year": "2015"},
    "longer": {"title": "Waterfowl or not"},
}


@pytest.fixture(scope="module")
def snapshot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    catalog = Catalog(folder / "data")
    catalog.ingest(write_csv(folder / "a.csv", *({"id": id, **row} for id, row in ROWS.items())))
    return catalog.snapshot()


def names(snapshot, hits):
    by_title = {row["title"]: name for name, row in ROWS.items()}
    return [by_title[snapshot.summary(hit.id).label.value] for hit in hits]


def find(snapshot, text="", sort="relevance", **more):
    return names(snapshot, snapshot.works.page(Selection(text, **more), sort).hits)


def summary(snapshot, name):
    return snapshot.summary(snapshot.works.page(Selection(f'"{ROWS[name]["title"]}"')).hits[0].id)


def marked(found):
    return {one.field: [one.text[start:end] for start, end in one.spans] for one in found}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("numero", "numero"),
        ("NÚMERO", "numero"),
        ("nu\u0301mero", "numero"),
        ("θεοσ", "tonos grave"),
        ("ΘΕΟΣ", "tonos grave"),
        ('"θεος"', "tonos grave"),
        ("θεού", "tonos grave"),
        ("θερμοκήπιο", "glass"),
        ("mujer ciudad", "cities"),
        ("avaliacao papel social", "grades"),
        ("oster zoe", "phrase"),
        ("water pollution", "phrase apart abstract keywords"),
        ('"water pollution"', "phrase"),
        ("“water pollution”", "phrase"),
        ('"waters"', "abstract"),
        ('"water pollution', "phrase apart abstract keywords"),
        ('"water pollut*"', "phrase"),
        ("water*", "phrase apart abstract keywords longer"),
        ("ΘΕΡΜ*", "glass"),
        ("herons OR reeds", "keywords abstract"),
        ("waterfowl OR NOT", "longer"),
        ("water -estuaries", "apart abstract keywords"),
        ("title:herons", "keywords"),
        ("(herons) {+} [^~]", "keywords"),
        ("h.rons", ""),
        ("*", ""),
    ],
)
def test_a_search_finds(snapshot, text, expected):
    assert sorted(find(snapshot, text)) == sorted(expected.split())


@pytest.mark.parametrize(
    ("language", "forms"),
    [
        *(("en", forms) for forms in ("study studies studying", "analysis analyses", "thesis theses", "woman women")),
        *(("es", forms) for forms in ("investigación investigaciones investigar", "luz luces", "joven jóvenes")),
        *(("es", forms) for forms in ("índice índices", "interés intereses", "sostenible sostenibles", "clase clases")),
        *(("pt", forms) for forms in ("educação educações educar", "homem homens", "perfil perfis", "país países")),
        *(("pt", forms) for forms in ("português portugueses", "hipótese hipóteses", "nível níveis", "ação ações")),
        *(("el", forms) for forms in ("σύστημα συστήματα συστημάτων", "τομάτα τομάτες", "παιδί παιδιά παιδιών")),
        *(("el", forms) for forms in ("ανάλυση ανάλυσης αναλύσεων", "προϊόν προϊόντα", "Ηράκλειο Ηρακλείου")),
    ],
)
def test_the_forms_of_a_word_share_a_stem(language, forms):
    assert len({stems(language)[word] for word in words(forms)}) == 1


@pytest.mark.parametrize(("language", "pair"), [("en", "thesis these"), ("el", "τομάτα τομή"), ("el", "νερό νέος")])
def test_different_words_keep_different_stems(language, pair):
    assert len({stems(language)[word] for word in words(pair)}) == 2


@pytest.mark.parametrize(
    ("tag", "text", "language"),
    [("", "Ρύπανση υδάτων", "el"), ("en", "Ρύπανση", "el"), ("el", "Water", "en"), ("en", "α-helix folding", "en")],
)
def test_greek_is_known_by_its_script(tag, text, language):
    assert stem_language(tag, fold(text)) == language


def test_titles_rank_above_abstracts_and_whole_words_above_their_continuations(snapshot):
    assert find(snapshot, "pollution")[-1] == "abstract"
    ranked = find(snapshot, "water*")
    assert max(ranked.index("phrase"), ranked.index("apart")) < ranked.index("longer")


def test_works_sort_by_year_with_the_undated_last(snapshot):
    assert find(snapshot, "pollution", "newest") == ["apart", "keywords", "phrase", "abstract"]
    assert find(snapshot, "pollution", "oldest") == ["phrase", "keywords", "apart", "abstract"]
    assert find(snapshot, "pollution", "title") == ["keywords", "apart", "abstract", "phrase"]


@pytest.mark.parametrize(
    ("years", "expected"),
    [((2010, 2015), ["keywords", "phrase"]), ((2016, None), ["apart"]), ((2020, 2010), []), ((10**30, None), [])],
)
def test_a_range_includes_both_ends(snapshot, years, expected):
    assert find(snapshot, ranges={"year": years}) == expected


def test_an_unknown_facet_or_a_foreign_cursor_is_refused(snapshot):
    works, water = snapshot.works, Selection("water")
    for call in (
        lambda: works.count(Selection(filters=[("colour", ["red"])])),
        lambda: works.facets(water, {"colour": 10}),
        lambda: works.page(water, "title", after=works.page(water).hits[0].cursor),
        lambda: works.page(water, after=works.page(water, "title").hits[0].cursor),
        lambda: works.page(water, "title", after="title_order:a TO b} OR id:*"),
        lambda: works.page(water, after="rank:0:a"),
    ):
        with pytest.raises(QueryError):
            call()


def test_highlights_mark_the_text_as_written(snapshot):
    assert marked(highlights(summary(snapshot, "grave"), terms("θεοσ αρχη"))) == {"title": ["ἀρχῇ", "θεὸς"]}
    found = highlights(summary(snapshot, "phrase"), [exact("water pollution"), *terms("estuar* zoe")])
    assert marked(found) == {"title": ["Water pollution", "estuaries"], "names": ["Zoë"]}


def test_a_long_text_is_cut_around_its_match(snapshot):
    [found] = highlights(summary(snapshot, "abstract"), terms("water pollution"))
    assert marked([found]) == {"text": ["polluting", "waters"]}
    assert (found.text[:2], found.text[-2:]) == ("… ", " …")
    assert len(found.text) < 300


@given(st.text(max_size=400), st.data())
def test_any_word_of_any_text_is_highlighted(snapshot, text, data):
    work = replace(summary(snapshot, "longer"), record=Record("x", abstracts=(Text(text),)))
    asked = data.draw(st.lists(st.sampled_from(terms(text)), min_size=1, max_size=1)) if terms(text) else []
    spans = marked(highlights(work, asked)).get("text", [])
    assert bool(spans) == bool(asked)
    assert all(span.strip() for span in spans)


@given(st.text(max_size=80) | st.text('"*\\(){}[]:^~+-!&| aθ', max_size=30))
def test_any_text_can_be_searched_for(snapshot, text):
    page = snapshot.works.page(Selection(text))
    assert page.total == len(page.hits) == snapshot.works.count(Selection(text))


def test_very_long_searches_are_answered(snapshot):
    assert find(snapshot, "水" * 1999 + "*") == find(snapshot, " ".join(f"w{n}*" for n in range(350))) == []


def batch(catalog, folder, numbers):
    """Works that all score alike for `kiln`. Each batch is a segment of its own."""
    rows = [
        {"id": f"r{n}", "title": f"Kiln {n}", "year": str(1900 + n % 70), "author": f"Potter{'abcdefghij'[n % 7]}, Ann"}
        for n in numbers
    ]
    catalog.ingest(write_csv(folder / "kilns.csv", *rows), source="kilns")


@pytest.mark.parametrize("sort", ["relevance", "newest", "title"])
def test_a_cursor_keeps_its_place_when_works_come_and_go(catalog, tmp_path, sort):
    batch(catalog, tmp_path, range(0, 120, 2))
    old, kiln = catalog.snapshot(), Selection("kiln")
    before = list(old.works.every(kiln, sort))
    first = old.works.page(kiln, sort, 25)
    assert [hit.id for hit in first.hits] == before[:25]
    assert [hit.id for hit in old.works.page(kiln, sort, 10, offset=25).hits] == before[25:35]

    catalog.remove("kilns", "r" + old.summary(before[24]).label.value.split()[1])
    assert [hit.id for hit in catalog.snapshot().works.page(kiln, sort, 5, first.hits[-1].cursor).hits] == before[25:30]

    batch(catalog, tmp_path, range(1, 21, 2))
    rest = catalog.snapshot().works.page(kiln, sort, 100, first.hits[-2].cursor)
    assert [hit.id for hit in rest.hits if hit.id in before] == before[25:]
    assert (rest.total, rest.more) == (69, False)


def test_facet_counts_are_exact_over_segments_and_equal_counts_go_by_value(catalog, tmp_path):
    for numbers in (range(80), range(80, 90), range(90, 100)):
        batch(catalog, tmp_path, numbers)
    catalog.remove("kilns", "r0", "r71")
    snapshot = catalog.snapshot()
    works = [snapshot.summary(id) for id in snapshot.works.every(Selection())]
    assert len(works) == 98
    counted = {
        "year": Counter(str(work.record.year) for work in works),
        "person": Counter(id for work in works for id in work.facets["person"]),
        "member_of": Counter(path for work in works for path in snapshot.collections.of_work(work.id)),
    }
    for limit in (0, 3, 29, 1000):
        expected = {
            name: sorted(c.items(), key=lambda pair: (-pair[1], pair[0]))[:limit] for name, c in counted.items()
        }
        assert snapshot.works.facets(Selection(), dict.fromkeys(counted, limit)) == expected


def test_similar_works_share_rare_title_words_and_leave_the_work_out(snapshot):
    assert names(snapshot, snapshot.works.similar(summary(snapshot, "phrase"))) == ["apart"]
    assert snapshot.works.similar(summary(snapshot, "cities")) == []
