"""GraphQL against SPARQL, on the sample and on real records."""

import re
from collections import defaultdict

import pytest
from graphql import get_named_type, is_leaf_type

from api.graphql.schema import CLASSES, CORE_SCHEMA
from ontology.codes import ACCESS_CODES
from ontology.terms import COAR_ACCESS, COAR_TYPE, KINDS, ROLES, expand, shorten
from tests.support import column, select

MANIFESTATION = "frbr:realization/frbr:embodiment"
AGENT = "tsr:contribution/prov:agent"
FACETS = {
    "year": "?w tsr:year ?v",
    "type": "?w dcterms:type ?v",
    "degree": "?w tsr:degree ?v",
    "language": "?w frbr:realization/dcterms:language ?tag BIND(REPLACE(?tag, '-.*', '') AS ?v)",
    "subject": "?w dcterms:subject ?v",
    "place": "?w dcterms:spatial ?place . ?place tsr:within* ?v",
    "person": f"?w {AGENT} ?v FILTER EXISTS {{ ?v a frbr:Person }}",
    "role": "?w tsr:contribution/prov:hadRole ?v",
    "body": f"""{{ ?w {AGENT} ?unit . ?unit org:unitOf* ?v }} UNION {{ ?w {MANIFESTATION}/frbr:exemplar/frbr:owner ?v }}
        FILTER EXISTS {{ ?v a frbr:CorporateBody }}""",
    "department": "?w tsr:department ?v",
    "collection": "?held tsr:member ?w . ?held tsr:parent* ?v",
    "topic": "?w tsr:topic ?v",
    "access": f"?w {MANIFESTATION}/dcterms:accessRights ?v",
    "material": f"?w {MANIFESTATION}/tsr:materialType ?v",
    "format": f"?w {MANIFESTATION}/frbr:exemplar/dcterms:format ?v",
    "source": f"?w {MANIFESTATION}/prov:wasDerivedFrom/tsr:source ?v",
}
CODES = {COAR_ACCESS + code: name for name, code in ACCESS_CODES.items()}
CODES |= {expand(term): role for role, term in ROLES.items()}
#: The ways back, each with the pattern that finds them from ?s.
INVERSES = {
    "Work.derivedFrom": "?v tsr:publishedAs ?s",
    "Work.collections": "?v tsr:member ?s",
    "Work.records": f"?s {MANIFESTATION}/prov:wasDerivedFrom ?v",
    "Expression.work": "?v frbr:realization ?s",
    "Expression.subjects": "?s ^frbr:realization/dcterms:subject ?v",
    "Expression.records": "?s frbr:embodiment/prov:wasDerivedFrom ?v",
    "Manifestation.expression": "?v frbr:embodiment ?s",
    "Manifestation.subjects": f"?s ^({MANIFESTATION})/dcterms:subject ?v",
    "Item.manifestation": "?v frbr:exemplar ?s",
    "Item.subjects": f"?s ^({MANIFESTATION}/frbr:exemplar)/dcterms:subject ?v",
    "Person.works": f"?s ^({AGENT}) ?v",
    "Person.created": "?v dcterms:creator ?s",
    "Person.advised": "?v rel:ths ?s",
    "Person.examined": "?v rel:dgc ?s",
    "Person.contributedTo": "?v dcterms:contributor ?s",
    "Person.realized": "?v frbr:realizer ?s",
    "Person.students": "?w rel:ths ?s ; dcterms:creator ?v FILTER(?v != ?s)",
    "Person.advisors": "?w dcterms:creator ?s ; rel:ths ?v FILTER(?v != ?s)",
    "CorporateBody.funded": "?v rel:fnd ?s",
    "CorporateBody.units": "?v org:unitOf ?s",
    "CorporateBody.owned": "?v frbr:owner ?s",
    "CorporateBody.produced": "?v frbr:producer ?s",
    "CorporateBody.institutionOf": "?v rel:dgg ?s",
    "CorporateBody.departmentOf": "?v tsr:department ?s",
    "Subject.works": "?v dcterms:subject ?s",
    "Subject.narrower": "?v skos:broader ?s",
    "Subject.collections": "?v tsr:about ?s",
    "Place.works": "?place tsr:within* ?s . ?v dcterms:spatial ?place",
    "Place.directWorks": "?v dcterms:spatial ?s",
    "Place.contains": "?v tsr:within ?s",
    "Collection.children": "?v tsr:parent ?s",
    "Collection.members": "?held tsr:parent* ?s . ?held tsr:member ?v",
    "Contribution.work": "?v tsr:contribution ?s",
    "SourceRecord.work": f"?s ^({MANIFESTATION}/prov:wasDerivedFrom) ?v",
    "Sector.works": "?v tsr:sector ?s",
    "Shelf.works": "?v tsr:shelf ?s",
    "Topic.works": "?v tsr:topic ?s",
}
#: Two fields share this property, or it leads to two sorts of thing.
SPLIT = {"Work.publications", "Work.publicationCitations", "Evidence.supports", "Collection.about"}
LEAVES = {"Text": "value", "ResourceType": "iri", "View": "name", "Assignment": "score"}


def spread(values, count):
    return values[:: max(len(values) // count, 1)]


def selection(name, field):
    type = get_named_type(field.type)
    if is_leaf_type(type):
        return name
    if type.name.endswith("Connection"):
        return f"{name}(first: 100) {{ totalCount nodes {{ id }} }}"
    return f"{name} {{ {LEAVES.get(type.name, 'id')} }}"


def flat(value):
    if isinstance(value, dict):
        return flat(value["nodes"] if "nodes" in value else list(value.values()))
    if isinstance(value, list):
        return [one for entry in value for one in flat(entry)]
    return [] if value is None else [plain(value)]


def plain(value):
    """A value in one form, whether it came as JSON or from the graph."""
    text = CODES.get(value, str(value).removeprefix(COAR_TYPE))
    return str(float(text)) if re.fullmatch(r"-?[\d]+(\.\d+)?", text) else text.lower().replace("_", "-")


@pytest.mark.parametrize("kind", CLASSES)
def test_fields_agree_with_sparql(ask, corpus, kind):
    type = CORE_SCHEMA.type_map[CLASSES[kind].__name__]
    patterns = {name: pattern for name in type.fields if (pattern := INVERSES.get(f"{type.name}.{name}"))}
    for name, field in type.fields.items():
        if (named := re.search(r"\(`(\w+:\w+)`\)$", field.description)) and f"{type.name}.{name}" not in SPLIT:
            patterns[name] = f"?s {named[1]} ?v"
    needs_nothing = [
        n for n, f in type.fields.items() if not any(str(a.type) in ("ID!", "String!") for a in f.args.values())
    ]
    others = [n for n in needs_nothing if n not in patterns and n not in ("merges", "timeline", "properties")]
    wanted = " ".join(selection(name, type.fields[name]) for name in (*patterns, *others))
    paths = column(corpus, f"SELECT ?s {{ ?s a {KINDS.get(kind, kind)} }}")
    if not paths:
        pytest.skip(f"this corpus has no {kind}")
    for path in spread(paths, 20 if len(paths) < 400 else 5):
        node = ask(f"query($id: ID!) {{ node(id: $id) {{ ... on {type.name} {{ {wanted} }} }} }}", on=corpus, id=path)
        node = node["node"]
        assert (node["id"], node["iri"]) == (path, corpus.snapshot().base + path)
        for name, pattern in patterns.items():
            rows = select(corpus, f"SELECT DISTINCT ?v {{ {pattern.replace('?s', f'<{path}>')} }}")
            expected, found = sorted(plain(value) for (value,) in rows), sorted(flat(node[name]))
            if isinstance(node[name], dict) and "totalCount" in node[name]:
                assert node[name]["totalCount"] == len(expected), (path, name)
            if len(expected) > 100 or (len(expected) > 1 and "[" not in str(type.fields[name].type)):
                assert set(found) <= set(expected), (path, name)
                assert found, (path, name)
            else:
                assert found == expected, (path, name)


def test_properties_are_all_the_statements_of_an_entity(ask, corpus):
    for path in spread(column(corpus, "SELECT ?s { ?s a frbr:Manifestation }"), 10):
        found = ask("query($id: ID!) { node(id: $id) { properties { name value } } }", on=corpus, id=path)
        pairs = [
            (one["name"], one["value"].removeprefix(corpus.snapshot().base)) for one in found["node"]["properties"]
        ]
        assert sorted(pairs) == sorted((shorten(p), o) for p, o in select(corpus, f"SELECT ?p ?o {{ <{path}> ?p ?o }}"))


@pytest.mark.parametrize("facet", FACETS)
def test_facet_counts_equal_sparql_counts_and_filter_totals(ask, corpus, facet):
    years = dict(select(corpus, "SELECT ?w ?year { ?w tsr:year ?year }"))
    pairs = select(corpus, f"SELECT DISTINCT ?w ?v {{ {FACETS[facet]} }}")
    for since in (None, 2018):
        expected = defaultdict(int)
        for work, value in pairs:
            if since is None or int(years.get(work, 0)) >= since:
                expected[plain(value)] += 1
        query = (
            f"query($f: WorkFilter) {{ works(filter: $f) {{ facets {{ {facet}(first: 100) {{ value count }} }} }} }}"
        )
        buckets = ask(query, on=corpus, f={"year": {"min": since}})["works"]["facets"][facet]
        assert [bucket["count"] for bucket in buckets] == sorted(expected.values(), reverse=True)[:100]
        assert all(expected[plain(bucket["value"])] == bucket["count"] for bucket in buckets)
        for bucket in spread(buckets, 8):
            value = bucket["value"]
            filter = {
                "year": {"min": since},
                facet: {"min": int(value), "max": int(value)} if facet == "year" else value,
            }
            found = ask("query($f: WorkFilter) { works(filter: $f) { totalCount } }", on=corpus, f=filter)
            assert found["works"]["totalCount"] == bucket["count"]


def test_page_bands_and_the_timeline_equal_sparql_counts(ask, corpus):
    found = ask("{ works { facets { pages { min max count } } timeline { year count } } }", on=corpus)["works"]
    pages = select(corpus, "SELECT ?w ?n { ?w frbr:realization/tsr:pages ?n }")
    banded = set()
    for band in found["facets"]["pages"]:
        within = {work for work, n in pages if band["min"] <= int(n) <= (band["max"] or int(n))}
        assert band["count"] == len(within)
        banded |= within
    assert banded == {work for work, _ in pages} != set()
    years = select(corpus, "SELECT ?year (COUNT(*) AS ?n) { ?w tsr:year ?year } GROUP BY ?year")
    assert [(str(one["year"]), str(one["count"])) for one in found["timeline"]] == years
