"""Every way of searching gives the same works, and operators are those of sets, with the real model."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from api.graphql import execute
from graphstore.operations.desk import searches
from graphstore.search.works import Selection
from tests.api.web.visiting import Site, href, texts
from tests.meaning_records import some, work
from tests.support import column, tessera, write_csv

PARTS = [
    *("slavery", "escravidão", "coral reefs", "neural networks", "pre-trial detention", "music", "sugar", "xyzzy"),
    *('"case study"', "plant*", "title:networks", "keyword:(coral OR intelligence)", "year:2020", "abstract:fish"),
]
SEARCHES = st.recursive(
    st.sampled_from(PARTS),
    lambda parts: st.builds("({}) {} ({})".format, parts, st.sampled_from(["OR", "AND", "NOT"]), parts),
    max_leaves=4,
)


def hits(catalog, text, by_words=False):
    return set(catalog.snapshot().works.every(Selection(text) if by_words else Selection(about=text), "relevance"))


def saved(catalog, text, by_words=False, title=""):
    return catalog.desk.collecting.draft(title, "", searches.query(searches.Search(text, by_words)))


@pytest.fixture(scope="module")
def site(with_model):
    with Site(with_model) as client:
        yield client


@given(SEARCHES, SEARCHES, st.booleans())
def test_or_and_and_not_are_union_intersection_and_difference(with_model, one, other, by_words):
    a, b = (hits(with_model, text, by_words) for text in (one, other))
    for operator, expected in (("OR ", a | b), ("AND ", a & b), ("NOT ", a - b), ("-", a - b)):
        assert hits(with_model, f"({one}) {operator}({other})", by_words) == expected


@settings(max_examples=8)
@given(SEARCHES, st.booleans())
def test_the_site_graphql_sparql_and_a_saved_collection_agree(with_model, site, text, by_words):
    argument, property, by = ("search", "search", "words") if by_words else ("about", "searchAbout", "")
    query = f"query($text: String) {{ works({argument}: $text, first: 100) {{ nodes {{ iri }} }} }}"
    answers = [
        " ".join(site.page("search", params={"q": text, "by": by}).xpath("//*[@id='works']//h3/a/@href")),
        site.get("/search", params={"q": text, "by": by, "export": "csv"}).text,
        str(execute(with_model.snapshot(), query, {"text": text})),
        str(with_model.query(f"SELECT ?w {{ ?w tsr:{property} {json.dumps(text)} }}").rows),
        " ".join(line.path for line in with_model.desk.collecting.preview(saved(with_model, text, by_words), 99).works),
    ]
    for answer in answers:
        assert set(re.findall("works/([0-9a-f]{16})", answer)) == hits(with_model, text, by_words)


def test_a_saved_search_follows_every_write(with_model, copy_of, tmp_path):
    catalog, text = copy_of(with_model), "(slavery OR drone) NOT sugar"
    name = catalog.desk.collecting.save(saved(catalog, text, title="Mine"))

    def members():
        return {path[6:] for path in column(catalog, f"SELECT ?w {{ <collections/{name}/> tsr:member ?w }}")}

    assert work(catalog, "slavery3")[6:] in members() == hits(catalog, text)
    catalog.ingest(write_csv(tmp_path / "later.csv", {"id": "later", "title": "Drones over farmland"}), source="t")
    assert work(catalog, "later")[6:] in members() == hits(catalog, text)


def test_the_command_gives_the_hits_and_why(with_model):
    found = json.loads(tessera("search", "slavery -sugar", "--json", data=with_model.directory).stdout)
    assert {hit["iri"][-16:] for hit in found["hits"]} == hits(with_model, "slavery -sugar")
    assert (found["read_as"], found["total"]) == ("slavery NOT sugar", len(found["hits"]))
    grounds = {match["ground"] for hit in found["hits"] for match in hit["matches"]}
    assert grounds == {"words", "synonym", "meaning"}


@pytest.mark.parametrize("text", PARTS[:8])
def test_meaning_keeps_every_work_that_has_the_words(with_model, text):
    assert hits(with_model, text, by_words=True) <= hits(with_model, text)


def test_meaning_works_on_both_sides_of_an_operator(with_model):
    found = hits(with_model, "(slavery OR serfdom) NOT sugar")
    assert found >= {work(with_model, id)[6:] for id in some("slavery", 2, 3, 4, 6)}
    assert not hits(with_model, "império NOT slavery")


def test_what_is_only_near_is_offered_apart(by_words):
    with Site(by_words) as site:
        page = site.page("search?q=sponges+of+the+coral+reef")
        assert texts(page, "//*[@id='works']//h2") == ["1 work"]
        assert len(texts(page, "//*[@id='near']//h3")) == 2
        assert len(json.loads(site.get(href(page, "CSL-JSON")).text)) == 1
        assert not site.page("search?q=sponges+of+the+coral+reef+-heatwave+-parrotfish").xpath("//*[@id='near']")
