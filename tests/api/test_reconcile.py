"""The reconciliation service. Records other than Florida State's are constructed."""

import json
import random
import shutil
from urllib.parse import quote

import pytest

from graphstore import Catalog
from tests.clients import BROWSER, client_of
from tests.support import column, select, serving, write_csv

ORCID = "0000-0002-1825-0097"
SALT = "Salt in the wells of eastern Crete"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reconcile")
    common = {"type": "Doctoral thesis", "thesis.degree.grantor": "Northmere University", "year": "2019"}
    rows = [
        {"title": SALT, "author": "Smith, John", "advisor": "Quistorp, Ümit B.", "subject": "Salt marshes"}
        | {
            "department": "Department of Geology",
            "url": "https://doi.org/10.5555/salt",
            "dc.coverage.spatial": "Crete",
        },
        {
            "title": "Frost & <b>orchards</b>",
            "author": "Smith, John",
            "advisor": "Quistorp, Ümit B.",
            "subject": "Frost",
        }
        | {"department": "Department of Botany", "year": "1999"},
        {
            "title": "Wind over dunes",
            "dc.coverage.spatial": ["Athens, Georgia", "Athens, Greece"],
            "author": f"Carberry, Josiah::https://orcid.org/{ORCID}::600",
        },
    ]
    catalog = Catalog(folder / "data")
    with catalog.writing(create=True) as build:
        build.ledger.put_file("keywords", "k.csv", b"preferred,variant\nFrost,Rime ice\n")
        build.ledger.commit()
    catalog.ingest(write_csv(folder / "a.csv", *({"id": str(n), **common, **row} for n, row in enumerate(rows))))
    return catalog


@pytest.fixture(scope="module")
def client(made, tmp_path_factory):
    """Of a replica, which has no ledger to read authority files from."""
    with client_of(Catalog(shutil.copytree(made.snapshot().path, tmp_path_factory.mktemp("r") / "replica"))) as found:
        yield found


def send(client, **fields):
    return client.post("/reconcile", data={name: json.dumps(value) for name, value in fields.items()})


def ask(client, text, type=None, /, **given):
    query = {"query": text, "type": type, "properties": [{"pid": pid, "v": v} for pid, v in given.items()]}
    return send(client, queries={"q0": query}).raise_for_status().json()["q0"]["result"]


def sure(found):
    return [one["name"] for one in found if one["match"]]


@pytest.mark.parametrize(
    ("text", "type", "given", "name"),
    [
        ("Umit B. Quistorp", "persons", {}, "Quistorp, Ümit B."),
        ("QUISTORP, UMIT", "Person", {"role": "advisor", "institution": "Northmere University"}, "Quistorp, Ümit B."),
        (f"https://orcid.org/{ORCID}", "persons", {}, "Carberry, Josiah"),
        (None, "persons", {"identifier": ORCID}, "Carberry, Josiah"),
        ("Salt in the Wells of Eastern Crete.", "works", {"author": "John Smith", "year": 2019}, SALT),
        ("doi:10.5555/SALT", "works", {}, SALT),
        ("Northmere Univ.", "bodies", {}, "Northmere University"),
        ("Dept. of Geology", "bodies", {"within": "Northmere University"}, "Department of Geology"),
        ("salt marsh", "subjects", {}, "Salt marshes"),
        ("Rime ice", None, {}, "Frost"),
        ("Κρήτη", "places", {}, "Crete"),
        ("Athens", "places", {"within": "Greece"}, "Athens"),
    ],
)
def test_what_the_rules_would_merge_is_a_sure_match(client, text, type, given, name):
    found = ask(client, text, type, **given)
    assert sure(found) == [name] == [found[0]["name"]] and found[0]["score"] >= 90


@pytest.mark.parametrize(
    ("text", "type", "given", "name"),
    [
        ("Smith, John", "persons", {}, "Smith, John"),
        ("Quistorp, Ursula", "persons", {}, "Quistorp, Ümit B."),
        ("Carberry, Josiah", "persons", {"identifier": "0000-0001-5109-3700"}, "Carberry, Josiah"),
        (SALT, "works", {"author": "Vale, Tom", "type": "thesis"}, SALT),
        (SALT, "works", {"author": "John Smith", "year": 2019, "advisor": "Okoro, Ben"}, SALT),
        (SALT, "works", {"author": "John Smith", "year": "soon"}, SALT),
        ("Athens", "places", {}, "Athens"),
        ("Department of Geology", "bodies", {}, "Department of Geology"),
    ],
)
def test_what_they_would_not_merge_is_only_offered(client, text, type, given, name):
    found = ask(client, text, type, **given)
    assert not sure(found) and found[0]["name"] == name and found[0]["score"] < 90


def test_properties_rank_namesakes_and_a_query_leaves_nothing_behind(client):
    before = ask(client, "Smith, John", "persons")
    for department in ("Geology", "Botany"):
        assert department in ask(client, "Smith, John", "persons", department=department)[0]["description"]
    assert ask(client, "Smith, John", "persons") == before and len(before) == 2
    assert ask(client, "Xylophones", "persons") == ask(client, "", "works") == ask(client, "?!") == []


def test_the_manifest_leads_to_suggestions_previews_and_extension(client):
    manifest = client.get("/reconcile").json()
    assert manifest["versions"] == ["0.2"] and len(manifest["defaultTypes"]) == 5

    def call(service, **parameters):
        return client.get(service["service_url"] + service["service_path"], params=parameters).json()

    suggest = manifest["suggest"]
    assert [one["id"] for one in call(suggest["type"], prefix="org")["result"]] == ["bodies"]
    assert [one["id"] for one in call(suggest["property"], prefix="orcid")["result"]] == ["identifier"]
    (work,) = call(suggest["entity"], prefix="frost orch", type="works")["result"]
    assert call(suggest["entity"], prefix=work["id"])["result"] == [work]
    assert call(suggest["entity"], prefix="frost orch", type="works", cursor=1)["result"] == []
    for part in ("view", "preview"):
        page = client.get(manifest[part]["url"].replace("{{id}}", quote(work["id"], safe="")), headers=BROWSER)
        assert "Frost &amp; " in page.text and "<b>orchards" not in page.text

    wanted = call(manifest["extend"]["propose_properties"], type="works")["properties"]
    answer = send(client, extend={"ids": [work["id"], "works/none"], "properties": wanted}).json()
    row = answer["rows"][work["id"]]
    assert [one["id"] for one in answer["meta"]] == list(row) == [one["id"] for one in wanted]
    assert (row["year"], row["type"]) == ([{"int": 1999}], [{"str": "doctoral thesis"}])
    assert not any(answer["rows"]["works/none"].values())
    advisor = row["advisor"][0]["id"]
    for limit, count in (("1", 1), (0, 2)):
        advised = {"ids": [advisor], "properties": [{"id": "advised", "settings": {"limit": limit}}]}
        assert len(send(client, extend=advised).json()["rows"][advisor]["advised"]) == count


def test_every_property_has_values_somewhere(demo, made):
    from graphstore.operations.reconcile.properties import PROPERTIES, TYPES

    paths = [steps for property in PROPERTIES.values() for kind, steps in property.items() if kind in TYPES]
    queries = [f"SELECT ?v {{ ?s {steps} ?v }} LIMIT 1" for steps in paths]
    assert [query for query in queries if not column(demo, query) + column(made, query)] == []


@pytest.mark.parametrize(
    ("fields", "status", "said"),
    [
        ({"queries": {str(n): {"query": "a"} for n in range(51)}}, 413, "50 queries"),
        ({"extend": {"ids": ["a"] * 501, "properties": []}}, 413, "500 entities"),
        ({"queries": ["a"]}, 400, "cannot be read"),
        ({"queries": {"q": {"query": "a", "type": "Q5"}}}, 400, 'no type "Q5"'),
        ({"queries": {"q": {"query": "a", "properties": [{"pid": "P1", "v": "b"}]}}}, 400, 'no property "P1"'),
        ({}, 400, "queries or extend"),
    ],
)
def test_a_bad_request_is_told_why(client, fields, status, said):
    answer = send(client, **fields)
    assert answer.status_code == status and said in answer.text


@pytest.mark.filterwarnings("ignore:The inplace keyword")
def test_a_published_client_matches_respelt_advisors_of_fsu(fsu):
    import pandas
    import reconciler

    query = "SELECT DISTINCT ?p ?family ?given { ?w rel:ths ?p . ?p foaf:familyName ?family; foaf:givenName ?given }"
    advisors = random.Random(1).sample(select(fsu, query), 120)
    spellings = ("{given} {family}", "{family}, {first}", "Dr. {first} {family}", "{FAMILY}, {given}")
    asked = {
        spellings[n % 4].format(family=family, FAMILY=family.upper(), given=given, first=given.split()[0]): path
        for n, (path, family, given) in enumerate(advisors)
    }
    with serving(fsu) as url:
        found = reconciler.reconcile(pandas.Series(list(asked)), "persons", reconciliation_endpoint=url + "reconcile")
    right = found["id"] == found["input_value"].map(asked)
    assert right.mean() >= 0.97 and found["match"].mean() >= 0.8
    assert right[found["match"]].all()


def test_one_long_cell_fails_alone(client):
    answers = send(client, queries={"long": {"query": "a" * 1001}, "short": {"query": "a"}}).raise_for_status().json()
    assert answers["long"]["result"] == [] and "1000" in answers["long"]["error"] and "error" not in answers["short"]
