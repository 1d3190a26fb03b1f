import pytest

from graphstore import Catalog, InputError
from graphstore.meaning.assignments import Theme
from graphstore.meaning.words import keyword_language
from graphstore.operations.decision_sheets import sheet
from graphstore.pipeline import build
from mappings.model.record import Text
from tests.meaning_records import RECORD, RECORDS, members, some, theme, work
from tests.support import column, select, triples, write_csv

NEW = {
    "id": "network5",
    "language": "en",
    "title": "Neural networks that play chess",
    "abstract": "Neural networks learn.",
}


def test_words_alone_gather_inflections_and_leave_frames_out(by_words):
    themes = members(by_words, "themes")
    assert themes["Neural networks"] == some("network", 1, 2, 3, 4)
    assert themes["Escravidão"] == some("slavery", 1, 2, 3, 4)
    assert themes["Prisión preventiva"] == some("law", 1, 2, 3)
    # "Case study" is a keyword of three works, and in the titles of three.
    assert set(themes) == {"Neural networks", "Escravidão", "Prisión preventiva", "Coral reefs"}


def test_the_model_makes_one_theme_of_three_languages(with_model):
    path = theme(with_model, "Slavery")
    assert path == theme(with_model, "Escravidão")
    held = column(with_model, f"SELECT ?id {{ <collections/{path}> tsr:member/{RECORD} ?id }}")
    assert set(held) == some("slavery", *range(1, 8))


@pytest.mark.parametrize(
    ("record", "label", "field", "words", "inferred"),
    [
        ("coral1", "Coral reefs", "keywords", "Coral reefs", False),
        ("coral3", "Coral reefs", "title", "coral reefs", True),
        ("network2", "Neural networks", "title", "neural network", True),
        ("network4", "Neural networks", "abstract", "Neural networks", True),
        ("slavery7", "Slavery", "meaning", "Escravidão", True),
    ],
)
def test_a_membership_says_why_and_whether_it_was_stated(with_model, record, label, field, words, inferred):
    member, path = work(with_model, record), theme(with_model, label)
    (reason,) = with_model.why(member, path)
    assert (reason.field, reason.words, reason.inferred) == (field, words, inferred)
    assert column(with_model, f"SELECT ?p {{ <{member}> ?p <{path}> }}")[0].endswith("#inferredTheme") == inferred


def test_nothing_inferred_passes_as_a_subject(with_model):
    stated = set(column(with_model, f"SELECT ?id {{ ?w dcterms:subject [] ; {RECORD} ?id }}"))
    assert stated == {"coral1", "coral2", "network2", "network3", "law1", "piano1"}


def test_a_rebuild_is_repeatable_and_embeds_nothing_again(with_model, copy_of, monkeypatch):
    catalog = copy_of(with_model)
    monkeypatch.delattr("graphstore.meaning.encoder.Encoder.embed")
    catalog.rebuild()
    assert triples(catalog) == triples(with_model)


@pytest.mark.parametrize("source", ["by_words", "with_model"])
@pytest.mark.slow
def test_a_small_write_places_its_works_by_what_was_learnt(source, request, copy_of, tmp_path, monkeypatch):
    catalog = copy_of(request.getfixturevalue(source))
    monkeypatch.setattr(build, "ALWAYS_LEARN_UP_TO", 0)
    monkeypatch.setattr(build, "_LEARN_AFTER", 0.5)
    before = catalog.snapshot()
    catalog.ingest(write_csv(tmp_path / "a.csv", NEW), source="s")
    catalog.remove("s", "network1")
    assert (catalog.snapshot().path / "meaning/indexer").samefile(before.path / "meaning/indexer")
    assert members(catalog, "themes")["Neural networks"] == some("network", 2, 3, 4, 5)
    found = catalog.query(f'SELECT ?id {{ ?w tsr:searchAbout "neural networks" ; {RECORD} ?id }}').rows
    assert {row["id"] for row in found} == some("network", 2, 3, 4, 5)
    assert catalog.check() == []


def test_a_theme_keeps_its_iri_as_the_catalogue_grows_and_its_label_changes(by_words, copy_of, tmp_path):
    catalog = copy_of(by_words)
    path = theme(catalog, "Neural networks")
    uses = ("sorting mail", "grading apples", "tuning engines", "dating pottery", "counting birds", "finding faults")
    rows = [{"id": use, "language": "en", "title": f"A neural network for {use}"} for use in uses]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows), source="s")
    catalog.rebuild()
    assert theme(catalog, "Neural network") == path


def test_turning_the_model_on_keeps_the_iris_of_themes(by_words, copy_of):
    catalog = Catalog(copy_of(by_words).directory)
    paths = column(catalog, "SELECT ?t { ?t a tsr:Theme }")
    catalog.set_meaning(True)
    assert {catalog.snapshot().locate(path).status for path in paths} == {"found"}
    assert Catalog(catalog.directory).settings.meaning and "slavery7" in members(catalog, "themes")["Escravidão"]


def test_a_curator_renames_merges_and_hides_and_can_take_each_back(by_words, copy_of, tmp_path):
    catalog = copy_of(by_words)
    reefs, networks, law = (theme(catalog, label) for label in ("Coral reefs", "Neural networks", "Prisión preventiva"))
    catalog.decide("same", reefs, f"collections/{networks}")
    catalog.decide("rename", reefs, '=Reefs "and" nets')
    catalog.decide("hide", law)
    catalog.decide("pin", work(catalog, "piano1"), reefs)
    expected = {
        '=Reefs "and" nets': some("coral", 1, 2, 3) | some("network", 1, 2, 3, 4) | {"piano1"},
        "Escravidão": some("slavery", 1, 2, 3, 4),
    }
    assert members(catalog, "themes") == expected
    locate = catalog.snapshot().locate
    assert sorted(locate(f"collections/{path}").status for path in (reefs, networks, law)) == ["found", "gone", "moved"]
    catalog.rebuild()
    assert members(catalog, "themes") == expected

    other = Catalog(tmp_path / "other")
    other.ingest(write_csv(tmp_path / "a.csv", *RECORDS), source="s")
    (tmp_path / "decisions.csv").write_text(sheet(catalog.decisions()[:3], []), encoding="utf-8")
    assert other.import_decisions(tmp_path / "decisions.csv") == 3
    assert set(members(other, "themes")) == set(expected)

    for number in (4, 3, 2, 1):
        catalog.undo(number)
    every = "SELECT ?t ?l { ?t a tsr:Theme ; rdfs:label ?l }"
    assert select(catalog, every) == select(by_words, every)


@pytest.mark.parametrize(
    ("verdict", "b", "message"),
    [("rename", " ", "printable text"), ("same", "fields/5", "not a theme"), ("different", None, "only be merged")],
)
def test_a_decision_that_cannot_apply_to_a_theme_is_refused(by_words, copy_of, verdict, b, message):
    catalog = copy_of(by_words)
    with pytest.raises(InputError, match=message):
        catalog.decide(verdict, theme(catalog, "Coral reefs"), b or theme(catalog, "Escravidão"))


def test_a_word_that_is_met_only_in_other_cases_is_labelled_in_the_nominative(catalog, tmp_path):
    titles = ["Die Bewertung des Unternehmens", "Die Haftung des Unternehmens", "Der Verkauf eines Unternehmens"]
    abstract = "Die Lage des Unternehmens wird beschrieben. Der Wert des Unternehmens hängt von ihr ab."
    rows = [{"id": f"de{n}", "language": "de", "title": title, "abstract": abstract} for n, title in enumerate(titles)]
    catalog.ingest(write_csv(tmp_path / "constructed.csv", *rows))
    themes = members(catalog, "themes")
    assert "Unternehmen" in themes
    assert "Unternehmens" not in themes


def test_themes_in_other_scripts_have_the_keys_by_which_released_ledgers_know_them(catalog, tmp_path):
    stored = {
        ("el", "Θερμοκήπια"): "4ed56226fd7bc1e7",
        ("ru", "Водохранилище Зейское"): "1c3111d69a50693b",
        ("uk", "Київська архітектура"): "30025406f333ca38",
        ("ar", "إدارة المياه"): "bd5d7002ad8d1dc9",
        ("ja", "データベース"): "06f20821a5c1b468",
        ("ko", "수자원 관리"): "76ac2574d1db7fde",
    }
    rows = [
        {"id": f"{code}{n}", "title": f"{n}: {phrase}", "dc.subject": phrase, "language": code}
        for code, phrase in stored
        for n in range(3)
    ]
    catalog.ingest(write_csv(tmp_path / "theses.csv", *rows))
    assert set(stored.values()) <= {key for _, keys in catalog.snapshot().themes.keys.items() for key in keys}


def test_a_theme_lies_under_the_head_of_its_label_which_counts_its_works(catalog, tmp_path):
    keywords = {"es": ["Violencia de pareja"] * 3 + ["Violencia"] * 4 + ["Pareja"] * 4}
    keywords["en"] = ["Halide perovskites"] * 3 + ["Perovskite"] * 4
    rows = [
        {"id": f"{code}{n}", "language": code, "title": f"{keyword} {n}", "keywords": keyword}
        for code, listed in keywords.items()
        for n, keyword in enumerate(listed)
    ]
    catalog.ingest(write_csv(tmp_path / "constructed.csv", *rows))
    query = "SELECT ?a ?b { ?t a tsr:Theme ; rdfs:label ?a ; skos:broader/rdfs:label ?b } ORDER BY ?a"
    pairs = [tuple(row) for row in select(catalog, query)]
    assert pairs == [("Halide perovskites", "Perovskite"), ("Violencia de pareja", "Violencia")]
    themes = members(catalog, "themes")
    assert all(set(themes[narrow]) < set(themes[wide]) for narrow, wide in pairs)
    catalog.decide("hide", theme(catalog, "Violencia"))
    assert len(select(catalog, query)) == 1


def test_a_theme_lies_under_its_telling_words_if_most_of_its_works_are_there(catalog, tmp_path):
    keywords = ["Deep learning models||Deep learning"] * 3 + ["Deep learning"] * 4
    keywords += ["Game theory"] * 3 + ["Games"] * 4
    rows = [{"id": n, "language": "en", "title": f"No. {n}", "keywords": one} for n, one in enumerate(keywords)]
    catalog.ingest(write_csv(tmp_path / "constructed.csv", *rows))
    query = "SELECT ?a ?b { ?t a tsr:Theme ; rdfs:label ?a ; skos:broader/rdfs:label ?b }"
    assert [tuple(row) for row in select(catalog, query)] == [("Deep learning models", "Deep learning")]


def test_a_reader_whose_language_has_no_label_gets_the_english_one(with_model):
    graph = with_model.snapshot().graph
    pairs = select(with_model, "SELECT ?t ?l { ?t a tsr:Theme ; skos:prefLabel ?l FILTER(LANG(?l) = 'en') }")
    assert pairs
    assert [graph.label(path, ["fi"]).value for path, _ in pairs] == [label for _, label in pairs]


def themes_of(catalog, tmp_path, rows):
    catalog.ingest(write_csv(tmp_path / "constructed.csv", *({"id": n, **row} for n, row in enumerate(rows))))
    found = {}
    for path, label in select(catalog, "SELECT ?t ?l { ?t a tsr:Theme ; skos:prefLabel|skos:altLabel ?l }"):
        found.setdefault(path, set()).add(label)
    return list(found.values())


@pytest.mark.parametrize(
    ("short", "long", "are_one"),
    [
        ("IoT", "Internet of things", True),
        ("Covid-19", "Covid-19 pandemic", True),
        ("Zika", "Zika virus", True),
        ("Covid-19", "Covid-19 vaccines", False),
        ("EC", "Education", False),
    ],
)
def test_a_short_name_is_one_theme_with_the_long_one_that_works_give_beside_it(catalog, tmp_path, short, long, are_one):
    keywords = [short] * 6 + [long] * 6 + [f"{short}||{long}"] * 3
    rows = [{"language": "en", "title": f"No. {n}", "keywords": one} for n, one in enumerate(keywords)]
    themes = themes_of(catalog, tmp_path, rows)
    assert sorted(themes, key=sorted) == sorted([{short, long}] if are_one else [{short}, {long}], key=sorted)


def test_an_acronym_that_no_work_gives_beside_a_phrase_is_not_that_phrase(catalog, tmp_path):
    keywords = ["DM"] * 4 + ["Decision making"] * 4
    rows = [{"language": "en", "title": f"No. {n}", "keywords": one} for n, one in enumerate(keywords)]
    assert len(themes_of(catalog, tmp_path, rows)) == 2


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("MEMÓRIA DE TRABALHO", "Memória de trabalho"),
        ("WORKING MEMORY", None),
        ("Memória ﬂuida", "Memória fluida"),
        ("Memória e CO₂", "Memória e CO₂"),
    ],
)
def test_a_subjects_name_labels_a_theme_in_plain_case_unless_it_is_the_english_one(name, label):
    learnt = Theme([Text("Working memory", "en")], [], [], [], True)
    assert learnt.also_named([Text(name, "pt")]).labels[1:] == ([Text(label, "pt")] if label else [])


@pytest.mark.parametrize(
    ("keyword", "tag", "code"),
    [("Bibliotherapy", "", "en"), ("Archivist", "", "en"), ("Bioinformatics", "pt", "en"), ("Biblioterapia", "", "pt")],
)
def test_a_rare_keyword_of_a_portuguese_work_is_in_the_language_that_spells_so(keyword, tag, code):
    assert keyword_language(keyword, tag, "pt") == code
