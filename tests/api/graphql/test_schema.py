import re
from pathlib import Path

import pytest
from graphql import build_client_schema, build_schema, find_breaking_changes, get_introspection_query

from api.graphql import execute
from api.graphql.examples import EXAMPLES
from api.graphql.schema import CORE_SCHEMA, SDL_FILE, sdl
from graphstore import Catalog
from ontology.terms import shorten
from tests.support import column

DOCS = (Path(__file__).parents[3] / "docs/graphql.md").read_text(encoding="utf-8")
QUERIES = [*EXAMPLES.values(), *re.findall(r"```graphql\n(.*?)```", DOCS, re.DOTALL)]
COMMITTED = SDL_FILE.read_text(encoding="utf-8")


def test_no_change_breaks_the_committed_schema():
    assert [change.description for change in find_breaking_changes(build_schema(COMMITTED), CORE_SCHEMA)] == []


def test_the_committed_schema_is_current():
    assert sdl() == COMMITTED, "run `python -m api.graphql`"


def test_every_type_field_and_argument_is_described():
    missing = []
    for name, type in CORE_SCHEMA.type_map.items():
        if not name.startswith("__"):
            missing += [] if type.description else [name]
            for field_name, field in getattr(type, "fields", {}).items():
                parts = [field, *getattr(field, "args", {}).values()]
                missing += [f"{name}.{field_name}" for part in parts if not part.description]
    assert missing == []


def test_every_property_of_the_sample_is_named_by_a_field(demo):
    found = column(demo, "SELECT DISTINCT ?p { ?s ?p ?o ; a ?class FILTER(?class != void:Dataset && ?s != <>) }")
    unnamed = {name for name in map(shorten, found) if f"`{name}`" not in COMMITTED}
    records = [prepared.record for _, prepared in demo.snapshot().records.items()]
    profiles_own = {shorten(extra.property) for record in records for extra in record.extras}
    assert unnamed - profiles_own == {"rdf:type"}


def test_each_type_has_a_singular_root_and_a_relay_connection():
    roots = CORE_SCHEMA.query_type.fields
    for name in ("Work", "Expression", "Manifestation", "Item", "Person", "CorporateBody", "Subject", "Place"):
        singular = name[0].lower() + name[1:]
        plural = roots[f"{singular}s".replace("Bodys", "Bodies")].type.of_type
        assert roots[singular].type.name == name
        assert {"id", "iri", "label"} <= roots[singular].type.fields.keys()
        assert {"nodes", "edges", "pageInfo", "totalCount"} <= plural.fields.keys()


def test_every_list_takes_a_size():
    unbounded = [
        f"{name}.{field_name}"
        for name, type in CORE_SCHEMA.type_map.items()
        if not name.startswith("__") and not name.endswith("Connection")
        for field_name, field in getattr(type, "fields", {}).items()
        if hasattr(field, "args") and re.search(r"\[|Connection", str(field.type)) and "first" not in field.args
    ]
    assert unbounded == ["Facets.pages", "BreakdownRow.keys"]  # seven fixed bands, and two keys at most


def test_introspection_works_under_the_lowest_limits(demo):
    snapshot = Catalog(demo.directory, settings={"graphql_max_depth": 1, "graphql_max_nodes": 1}).snapshot()
    answer = execute(snapshot, get_introspection_query(input_value_deprecation=True, schema_description=True))
    assert find_breaking_changes(CORE_SCHEMA, build_client_schema(answer["data"])) == []


@pytest.mark.parametrize("query", QUERIES, ids=range(len(QUERIES)))
def test_examples_and_documented_queries_find_something(ask, query):
    for value in ask(query).values():
        assert value
        assert value.get("totalCount") != 0


def test_examples_run_on_an_empty_catalogue(ask, catalog):
    catalog.init()
    answers = [ask(query, on=catalog) for query in EXAMPLES.values()]
    assert answers[0] == {"works": {"totalCount": 0, "nodes": []}}
