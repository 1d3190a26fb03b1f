import re
from itertools import pairwise

import pytest
from starlette.testclient import TestClient

from api.app import create_app
from api.demo import load_sample
from api.graphql import execute
from graphstore import Catalog
from graphstore.search.works import Selection
from tests.meaning_records import RECORD, some, theme, work
from tests.support import column, select, write_csv


def ask(catalog, query):
    answer = execute(catalog.snapshot(), query, {})
    assert "errors" not in answer, answer
    return answer["data"]


def records(catalog, nodes):
    ids = dict(select(catalog, f"SELECT ?w ?id {{ ?w {RECORD} ?id }}"))
    return [ids[node["id"]] for node in nodes]


def test_an_english_word_finds_theses_in_other_languages(with_model):
    found = ask(with_model, '{ works(about: "slavery") { totalCount nodes { id } } }')["works"]
    assert set(records(with_model, found["nodes"])) == some("slavery", *range(1, 8))
    assert found["totalCount"] == 7
    assert ask(with_model, '{ works(search: "slavery") { totalCount } }')["works"]["totalCount"] == 2


def test_filters_facets_and_pages_hold(with_model):
    query = """{ works(about: "slavery", filter: {language: ["pt"]}, first: 3 AFTER) { totalCount nodes { id }
        pageInfo { endCursor } facets { language { value count } theme { label(lang: ["en"]) count } } } }"""
    first = ask(with_model, query.replace("AFTER", ""))["works"]
    rest = ask(with_model, query.replace("AFTER", f', after: "{first["pageInfo"]["endCursor"]}"'))["works"]
    assert sorted(records(with_model, first["nodes"] + rest["nodes"])) == sorted(some("slavery", 1, 2, 3, 4))
    assert first["facets"]["language"] == [{"value": "pt", "count": 4}]
    assert first["facets"]["theme"][0] == {"label": "Slavery", "count": 4}
    both = ask(with_model, '{ works(about: "slavery", search: "sugar", sort: TITLE) { nodes { id } } }')["works"]
    assert records(with_model, both["nodes"]) == ["slavery5"]


@pytest.mark.parametrize("text", ["?!", "xyzzy", "zq81k", "1822/1234", '\\" } OR *:*', "beekeeping " * 100])
def test_a_query_about_nothing_here_finds_nothing(with_model, text):
    assert ask(with_model, f'{{ works(about: "{text}") {{ totalCount }} }}')["works"]["totalCount"] == 0


def test_a_work_on_one_word_of_a_topic_is_no_hit(with_model, copy_of, tmp_path):
    titles = {
        "en": ["Music therapy for children in hospital", "Music therapy and dementia"],
        "pt": ["Musicoterapia com idosos", "A música de câmara no Brasil", "História da música popular"],
    }
    rows = [{"id": title, "title": title, "language": code} for code in titles for title in titles[code]]
    (catalog := copy_of(with_model)).ingest(write_csv(tmp_path / "a.csv", *rows), source="s")
    found = ask(catalog, '{ works(about: "music therapy") { nodes { id } } }')["works"]["nodes"]
    assert set(records(catalog, found)) == {*titles["en"], "Musicoterapia com idosos"}


def test_the_other_labels_of_a_theme_are_searched_in_titles_but_not_in_passing(with_model, copy_of, tmp_path):
    row = {"id": "passing", "language": "pt", "title": "Recifes de coral", "abstract": "Não tratamos da escravidão."}
    (catalog := copy_of(with_model)).ingest(write_csv(tmp_path / "a.csv", row), source="s")
    works, asked = catalog.snapshot().works, Selection(about="slavery")
    titled = work(catalog, "slavery1").rpartition("/")[2]
    assert ("synonym", "Escravidão") in [(one.ground, one.text) for one in works.matches(asked, [titled])[titled]]
    passing = work(catalog, "passing").rpartition("/")[2]
    assert "synonym" not in [one.ground for one in works.matches(asked, [passing])[passing]]


def test_related_works_cross_languages(with_model):
    found = ask(with_model, f'{{ work(id: "{work(with_model, "slavery7")}") {{ related(first: 4) {{ id }} }} }}')
    assert len(related := set(records(with_model, found["work"]["related"]))) == 4
    assert related < some("slavery", *range(1, 7))


def test_sparql_ranks_by_meaning(with_model):
    query = (
        f'SELECT ?id {{ (?w ?score) tsr:searchAbout "pre-trial detention" . ?w {RECORD} ?id }} ORDER BY DESC(?score)'
    )
    assert {row["id"] for row in with_model.query(query).rows[:3]} == some("law", 1, 2, 3)


def test_a_reader_goes_from_an_area_to_a_thesis_and_searches_by_meaning(with_model):
    with TestClient(create_app(with_model), headers={"Accept": "text/html"}) as client:
        steps = ["", "collections/fields/5", "collections/fields/5.05"]
        steps += [f"collections/{theme(with_model, 'Prisión preventiva')}", work(with_model, "law2")]
        for here, following in pairwise(steps):
            assert f'href="/{following}"' in client.get(f"/{here}").text
        assert "inferred" in client.get(f"/{steps[-1]}").text
        assert "Κοινωνικές επιστήμες" in client.get("/?lang=el").text
        counts = [
            re.search(r"<h2>(\d+) works", client.get(f"/search?q=slavery{by}").text)[1] for by in ("", "&by=words")
        ]
        assert counts == ["7", "2"]


@pytest.mark.slow
def test_in_the_demo_english_finds_greek_and_a_theme_has_three_languages(tmp_path):
    demo = Catalog(tmp_path, settings={"meaning": True})
    load_sample(demo, "http://localhost:8000/")
    found = ask(demo, '{ works(about: "olive trees") { mayAlsoWant { expressions { language } } } }')["works"]
    assert found["mayAlsoWant"][:2] == [{"expressions": [{"language": "el"}]}] * 2
    path = theme(demo, "Machine learning")
    languages = f"SELECT ?l {{ <collections/{path}> tsr:member/frbr:realization/dcterms:language ?l }}"
    assert {tag[:2] for tag in column(demo, languages)} == {"el", "en", "pt"}


def test_untagged_portuguese_is_stemmed_as_portuguese(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "A inovação nas empresas de um polo do interior"}))
    assert catalog.snapshot().works.count(Selection("inovações")) == 1


def test_a_work_with_keywords_is_no_hit_for_a_word_that_only_looks_like_its_own(with_model, copy_of, tmp_path):
    rows = [
        {"id": "loans", "language": "es", "title": "Las microfinanzas rurales", "subject": "Microfinanzas"},
        {"id": "code", "language": "en", "title": "Patterns for microservices", "subject": "Microservices"},
    ]
    (catalog := copy_of(with_model)).ingest(write_csv(tmp_path / "a.csv", *rows), source="s")
    assert records(catalog, ask(catalog, '{ works(about: "microfinance") { nodes { id } } }')["works"]["nodes"]) == [
        "loans"
    ]
