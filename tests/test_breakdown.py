"""A breakdown equals SPARQL, and so do the queries that its page offers."""

import csv
import io
from collections import Counter
from itertools import product
from urllib.parse import parse_qs, urlsplit

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from api.graphql import execute
from graphstore import Catalog
from graphstore.search import breakdown
from graphstore.search.facets import FACETS
from graphstore.search.works import Selection
from ontology.codes import ACCESS_CODES
from ontology.terms import ROLES, expand
from tests.api.web.visiting import Site, texts
from tests.support import write_csv

_EDITION = "frbr:realization/frbr:embodiment"
_MEMBER = "(^tsr:parent|tsr:membersFrom)*/tsr:member"
#: Written apart from the product's own patterns.
PAIRS = {
    "type": "?w dcterms:type ?v",
    **{name: f"?w tsr:{name} ?v" for name in ("department", "faculty", "degree", "topic", "year")},
    "subject": "?w dcterms:subject ?v",
    "advisor": "?w rel:ths ?v",
    "author": "?w dcterms:creator ?v",
    "place": "?w dcterms:spatial/tsr:within* ?v",
    "language": '?w frbr:realization/dcterms:language ?tag BIND(REPLACE(?tag, "-.*", "") AS ?v)',
    "pages": "?w frbr:realization/tsr:pages ?v",
    "access": f"?w {_EDITION}/dcterms:accessRights ?v",
    "material": f"?w {_EDITION}/tsr:materialType ?v",
    "format": f"?w {_EDITION}/frbr:exemplar/dcterms:format ?v",
    "source": f"?w {_EDITION}/prov:wasDerivedFrom/tsr:source ?v",
    "person": "?w tsr:contribution/prov:agent ?v . ?v a frbr:Person",
    "work": "?w a frbr:Work BIND(?w AS ?v)",
    **{
        name: f'?c tsr:view "{facet.view}" ; tsr:about ?v ; {_MEMBER} ?w'
        for name, facet in FACETS.items()
        if facet.view
    },
}
_CODES = {code: level for level, code in ACCESS_CODES.items()} | {expand(term): role for role, term in ROLES.items()}


def plain(name, term):
    """A value as the index holds it, from SPARQL's or GraphQL's."""
    if term is None or name in ("format", "source"):
        return term
    last = term.rpartition("/collections/")[2] if name == "collection" else term.rpartition("/")[2]
    value = _CODES.get(term) or _CODES.get(last) or last.removeprefix("collections/")
    return value.lower().replace("_", "-") if getattr(FACETS[name].kind, "enum", "") else value


@pytest.fixture(scope="module", params=["demo", pytest.param("fsu", marks=pytest.mark.slow)])
def known(request):
    """A catalogue, and by facet and work the values that SPARQL gives."""
    catalog = request.getfixturevalue(request.param)
    works = [row["w"].rpartition("/")[2] for row in catalog.query("SELECT ?w { ?w a frbr:Work }").rows]
    values = {name: {id: set() for id in works} for name in PAIRS}
    for name, pattern in PAIRS.items():
        for row in catalog.query(f"SELECT DISTINCT ?w ?v {{ {pattern} }}").rows:
            values[name].get(row["w"].rpartition("/")[2], set()).add(plain(name, row["v"]))
    return Catalog(catalog.directory, settings={"graphql_max_nodes": 10**5}).snapshot(), values


@pytest.fixture(scope="module")
def site(demo):
    with Site(demo) as client:
        yield client


def rows_of(snapshot, query, by):
    answer = execute(snapshot, query)
    assert "errors" not in answer, (query, answer["errors"])
    rows = answer["data"]["works"]["breakdown"]
    assert [row["count"] for row in rows] == sorted((row["count"] for row in rows), reverse=True)
    return {tuple(plain(name, key["value"]) for name, key in zip(by, r["keys"], strict=True)): r["count"] for r in rows}


@given(data=st.data())
def test_a_breakdown_equals_sparql(known, data):
    snapshot, values = known
    by = data.draw(st.lists(st.sampled_from(sorted(PAIRS)), min_size=1, max_size=2, unique=True))
    name = data.draw(st.sampled_from(["department", "subject", "advisor", "place", "theme", "field", "language"]))
    assume(any((held := values[name]).values()))
    value = data.draw(
        st.sampled_from([one for one, _ in Counter(v for id in held for v in sorted(held[id])).most_common(5)])
    )
    filter, works = data.draw(
        st.sampled_from(
            [
                ("", list(held)),
                (f'{name}: "{value}"', [id for id in held if value in held[id]]),
                (f'not: {{{name}: "{value}"}}', [id for id in held if value not in held[id]]),
                (f"missing: {name.upper()}", [id for id in held if not held[id]]),
            ]
        )
    )
    expected = Counter(keys for id in works for keys in product(*(values[one][id] or [None] for one in by)))
    assume(len(expected) < 5000)  # larger ones take long, and have a test of their own
    asked = f"breakdown(by: [{', '.join(by).upper()}]) {{ keys {{ value }} count }}"
    assert rows_of(snapshot, f"{{ works(filter: {{{filter}}}) {{ {asked} }} }}", by) == expected


@given(data=st.data())
@settings(max_examples=40)
def test_a_page_its_links_its_file_and_its_queries_agree(site, data):
    def value(name):
        return data.draw(st.sampled_from([one for one, _ in site.snapshot.works.facets(Selection(), {name: 3})[name]]))

    valued = [name for name in FACETS if site.snapshot.works.facets(Selection(), {name: 1})[name]]
    names = st.sampled_from([*valued, *["person", "role", "body"] * 3])
    by = data.draw(st.lists(names, min_size=1, max_size=2, unique=True))
    filters = data.draw(st.lists(st.tuples(st.sampled_from(["", "", "", "and_", "not_"]), names), max_size=2))
    parameters = [*(("by", name) for name in by), *((prefix + name, value(name)) for prefix, name in filters)]
    parameters += data.draw(st.sampled_from([[], [("q", "water")], [("from", "2018")], [("missing", "place")]]))
    response = site.get("/analyse", params=parameters)
    if response.status_code == 400:
        assert {*by} == {"person", "body"} and "can speak of only one" in response.text
        return
    page = site.page("analyse", params=parameters)
    links = page.xpath("//*[@id='counts']//td/a")
    for link in data.draw(st.lists(st.sampled_from(links), max_size=4)) if links else ():
        assert len(site.get(link.get("href") + "&export=csl-json").json()) == int(link.text), link.get("href")
    sheet = list(csv.reader(io.StringIO(site.get("/analyse", params=[*parameters, ("export", "csv")]).text)))
    sizes = sorted(int(row[-1]) for row in sheet[1:])
    for link in page.xpath("//*[@id='queries']//a"):
        (query,) = parse_qs(urlsplit(link.get("href")).query)["query"]
        if link.text == "GraphQL":
            assert sorted(rows_of(site.snapshot, query, by).values()) == sizes, query
        else:
            rows = site.get("/sparql", params={"query": query, "format": "json"}).json()["results"]["bindings"]
            assert sorted(int(row["works"]["value"]) for row in rows) == sizes, query


def test_the_table_and_the_file_name_their_values_and_keep_them_as_text(catalog, tmp_path):
    rows = [{"id": "1", "title": "Salt", "year": "2020", "subject": "=1+1 salt"}, {"id": "2", "title": "Ice"}]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows), source="=cmd")
    with Site(catalog) as site:
        assert site.get("/analyse?by=source&by=year&export=csv").text.splitlines() == [
            "source,year,works",
            "'=cmd,2020,1",
            "'=cmd,,1",
        ]
        assert texts(site.page("analyse?by=source&by=year&by=words"), "//*[@class='crossed']//thead//th")[2:] == [
            "2020",
            "Undated",
        ]


@pytest.mark.parametrize("asked", ["by=colour", "by=year&by=type&by=place", "by=year&export=ris"])
def test_a_bad_breakdown_is_refused(site, asked):
    site.page(f"analyse?{asked}", 400)


def test_graphql_pages_a_breakdown_and_refuses_one_that_it_cannot_give_whole(demo):
    def ask(arguments, **settings):
        query = f"{{ works {{ breakdown({arguments}) {{ keys {{ label }} count }} }} }}"
        answer = execute(Catalog(demo.directory, settings=settings).snapshot(), query)
        return answer["errors"][0]["message"] if "errors" in answer else answer["data"]["works"]["breakdown"]

    whole = ask("by: [YEAR, FIELD]")
    assert ask("by: [YEAR, FIELD], first: 3, offset: 2") == whole[2:5]
    assert ask('by: YEAR, vocabulary: "fields"') == whole
    assert "graphql_max_nodes" in ask("by: [YEAR, FIELD]", graphql_max_nodes=10)
    assert all("one facet" in ask(f"by: [{names}]") for names in ("", "YEAR, YEAR", "YEAR, TYPE, PLACE"))


@pytest.mark.parametrize("by", [["subject", "person"], ["year", "subject"], ["pages", "year"]], ids=str)
def test_batches_and_an_early_stop_change_no_row(demo, monkeypatch, by):
    snapshot = demo.snapshot()
    whole = snapshot.works.breakdown(Selection(), by)
    monkeypatch.setattr(breakdown, "MOST_VALUES", 20)
    monkeypatch.setattr(breakdown, "_FIRST_VALUES", 2)
    assert snapshot.works.breakdown(Selection(), by) == whole
    query = f"{{ works {{ breakdown(by: [{', '.join(by).upper()}], first: 4) {{ keys {{ value }} count }} }} }}"
    assert list(rows_of(snapshot, query, by).items()) == whole[:4]


@pytest.mark.slow
def test_a_breakdown_of_more_rows_than_the_engine_gives_at_once(fsu, monkeypatch):
    works, by = fsu.snapshot().works, ["collection", "person"]
    whole = works.breakdown(Selection(), by)
    assert len(whole) > 65_000
    monkeypatch.setattr(breakdown, "MOST_VALUES", 10**9)
    assert works.breakdown(Selection(), by) == whole
    for values, count in whole[:: len(whole) // 50]:
        assert (
            works.count(Selection(filters=[(name, [value]) for name, value in zip(by, values, strict=True)])) == count
        )
