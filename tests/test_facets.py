"""One declaration gives a facet to the site, GraphQL, the export and the docs."""

import csv
import io
from pathlib import Path

import pytest

from api.graphql import execute
from graphstore.search.facets import FACETS, NUMBERS, facets_with
from graphstore.search.works import Selection
from ontology.vocabularies import parse_vocabulary
from tests.api.web.visiting import Site
from tests.support import select, write_csv


@pytest.fixture(scope="module")
def site(demo):
    with Site(demo) as client:
        yield client


def ask(snapshot, query, **variables):
    answer = execute(snapshot, query, variables)
    assert "errors" not in answer, answer["errors"]
    return answer["data"]


def exported(site, **parameters):
    answer = site.get("/search", params={**parameters, "export": "csv"})
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


def test_the_docs_have_the_row_of_every_facet():
    page = (Path(__file__).parents[1] / "docs/facets.md").read_text(encoding="utf-8")
    rows = [
        f"| `{name}` | {facet.description} | {'' if facet.column is None else f'`{facet.column or name}`'} |"
        for name, facet in FACETS.items()
    ]
    assert [line for line in page.splitlines() if line.startswith("| `")] == rows


def test_the_export_has_the_column_of_every_facet(site):
    rows = exported(site)
    assert {facet.column or name for name, facet in FACETS.items() if facet.column is not None} <= rows[0].keys()
    places = {row["iri"].partition("8000/")[2]: row["place"].split("; ") for row in rows}
    stated = select(site.catalog, "SELECT ?w ?name { ?w a frbr:Work ; tsr:inPlace/rdfs:label ?name }")
    assert stated and all(name in places[work] for work, name in stated)
    assert any(row["theme"] for row in rows) and any(row["field"] for row in rows)


@pytest.mark.parametrize("name", FACETS)
def test_the_site_and_graphql_find_the_same_works(site, name):
    works, facet = site.snapshot.works, FACETS[name]
    counts = works.facets(Selection(), {name: 50_000})[name]
    holders = {value: set(works.every(Selection().having(name, [value]))) for value, _ in counts}
    assert [(value, len(ids)) for value, ids in holders.items()] == counts
    everything, valued = set(works.every(Selection())), set().union(*holders.values())
    field = name.replace("-", "_")

    def both(parameters, filter):
        query = "query ($f: WorkFilter) { works(filter: $f, first: 100) { nodes { id } } }"
        found = {node["id"].removeprefix("works/") for node in ask(site.snapshot, query, f=filter)["works"]["nodes"]}
        assert found == {row["id"] for row in exported(site, **parameters)}
        return found

    def typed(value):
        if name in NUMBERS:
            return {"min": int(value), "max": int(value)}
        return value.upper().replace("-", "_") if getattr(facet.kind, "enum", "") else value

    assert both({"missing": name}, {"missing": [field.upper()]}) == everything - valued
    for a, b in [(counts[0][0], counts[-1][0])] if holders else ():
        assert both({f"not_{name}": a}, {"not": {name: typed(a)}}) == everything - holders[a]
        assert both({name: a, f"and_{name}": b}, {name: typed(a), "and": {name: typed(b)}}) == holders[a] & holders[b]
        if name not in NUMBERS:
            assert both({name: [a, b]}, {name: [typed(a), typed(b)]}) == holders[a] | holders[b]


@pytest.mark.parametrize(
    ("facet", "roles"), [("person", "ADVISOR"), ("person", "ADVISOR, COMMITTEE"), ("body", "GRANTOR, PUBLISHER")]
)
def test_agents_are_counted_in_the_role_of_the_filter(site, facet, roles):
    query = f"{{ works(filter: {{role: [{roles}]}}) {{ facets {{ {facet}(first: 100) {{ value count }} }} }} }}"
    counts = {one["value"]: one["count"] for one in ask(site.snapshot, query)["works"]["facets"][facet]}
    terms = {"ADVISOR": "rel:ths", "COMMITTEE": "rel:dgc", "GRANTOR": "rel:dgg", "PUBLISHER": "rel:pbl"}
    expected = select(
        site.catalog,
        f"""SELECT ?agent (COUNT(DISTINCT ?w) AS ?n) {{
          VALUES ?role {{ {" ".join(terms[role] for role in roles.split(", "))} }}
          ?w tsr:contribution [ prov:hadRole ?role ; prov:agent/org:unitOf* ?agent ] }} GROUP BY ?agent""",
    )
    folder = FACETS[facet].kind.folder
    assert counts == {agent: int(n) for agent, n in expected if agent.startswith(folder)} != {}
    agent, count = next(iter(counts.items()))
    assert len(exported(site, role=roles.lower().split(", "), **{facet: agent.partition("/")[2]})) == count


def test_a_range_of_years_counts_the_undated_works_that_it_left_out(catalog, tmp_path):
    rows = [
        {"id": "1", "title": "Salt", "year": "2020"},
        {"id": "2", "title": "Salt pans"},
        {"id": "3", "title": "Ice"},
    ]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    query = """{ all: works { undatedLeftOut }
      some: works(search: "salt", filter: {year: {min: 2000}}) { totalCount undatedLeftOut } }"""
    assert ask(catalog.snapshot(), query) == {
        "all": {"undatedLeftOut": 0},
        "some": {"totalCount": 1, "undatedLeftOut": 1},
    }


def test_any_vocabulary_is_filtered_and_counted_by_its_name(demo):
    query = """{ works { facets { field { value count } concept(vocabulary: "fields") { value count } } }
      one: works(filter: {concept: "fields/1"}) { totalCount } same: works(filter: {field: "1"}) { totalCount } }"""
    found = ask(demo.snapshot(), query)
    assert found["works"]["facets"]["concept"] == found["works"]["facets"]["field"] != []
    assert found["one"] == found["same"] != {"totalCount": 0}


def test_a_vocabulary_may_not_take_the_name_of_a_facet():
    taken = parse_vocabulary("year", 'title = "Years"\nassigned_by = "topic"\n[concepts.a]\nlabel.en = "A"')
    with pytest.raises(Exception, match="two facets are named year"):
        facets_with([taken])
