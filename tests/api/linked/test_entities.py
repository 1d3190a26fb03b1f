from urllib.parse import quote

import pytest
import rdflib

from graphstore.snapshot.descriptions import SYNTAXES
from ontology.terms import KINDS, expand
from tests.clients import BROWSER, ask, client_of
from tests.support import column, select, write_csv

BASE = "http://localhost:8000/"
MARKS = """name = "marks"
[fields.title]
target = "title"
[fields.mark]
property = "https://example.org/mark"
datatype = "decimal"
"""


@pytest.fixture(scope="module")
def client(demo):
    with client_of(demo) as made:
        yield made


@pytest.fixture(scope="module")
def work(demo):
    return column(demo, "SELECT ?w { ?w rel:ths ?a ; dcterms:creator ?c ; dcterms:spatial ?p }")[0]


def graph_of(response):
    assert response.status_code == 200, response.text
    return rdflib.Graph().parse(data=response.text, format=response.headers["content-type"].partition(";")[0])


def term(name):
    return rdflib.URIRef(expand(name))


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "concepts"])  # only the fields are built in
def test_sparql_and_all_formats_agree_on_a_sample(demo, client, kind):
    paths = column(demo, f'SELECT ?s {{ ?s rdfs:label ?l FILTER STRSTARTS(STR(?s), "{BASE}{kind}/") }}')
    assert paths
    for path in paths[:: -(-len(paths) // 3)]:
        asked = [client.get(f"/{path}", headers={"Accept": syntax.media_type}) for syntax in SYNTAXES.values()]
        assert [r.content for r in asked] == [client.get(f"/{path}{s.suffix}").content for s in SYNTAXES.values()]
        first, *others = (set(graph_of(response)) for response in asked)
        assert others == [first] * 3
        query = f"CONSTRUCT {{ <{path}> ?p ?o . ?s ?q <{path}> }} {{ {{ <{path}> ?p ?o }} UNION {{ ?s ?q <{path}> }} }}"
        touching = {(s, p, o) for s, p, o in first if rdflib.URIRef(BASE + path) in (s, o)}
        assert touching == set(graph_of(ask(client, query)))


def test_a_description_has_its_dependent_nodes_and_every_neighbours_label(client, work):
    graph = graph_of(client.get(f"/{work}"))
    assert {node for node in graph.all_nodes() if node.startswith(BASE)} <= set(graph.subjects(rdflib.RDFS.label))
    assert list(graph.objects(None, term("tsr:contribution") / term("prov:agent")))
    assert list(graph.objects(None, term("tsr:evidence") / term("tsr:rule")))


def test_the_pages_of_a_description_hold_every_link_once(demo):
    path, members, links = "collections/types/c_db06", [], {"next": {"url": "/collections/types/c_db06.nt"}}
    with client_of(demo, description_page_size=4) as client:
        while "next" in links:
            response = client.get(links["next"]["url"])
            graph, links = graph_of(response), response.links
            members += graph.objects(None, term("tsr:member"))
            following = [str(o) for o in graph.objects(None, term("http://www.w3.org/ns/hydra/core#next"))]
            assert following == ([links["next"]["url"]] if "next" in links else [])
        assert "prev" in links
        assert sorted(map(str, members)) == [BASE + w for w in column(demo, f"SELECT ?w {{ <{path}> tsr:member ?w }}")]
        assert [client.get(f"/{path}?page={page}").status_code for page in ("999", "0", "x", "²")] == [
            404,
            400,
            400,
            400,
        ]


@pytest.mark.parametrize("headers", [{}, BROWSER, {"Accept": "application/ld+json", "Accept-Encoding": "identity"}])
def test_etag_head_and_vary_hold_for_every_representation(client, work, headers):
    for _ in ("rendered", "cached"):
        response = client.get(f"/{work}", headers=headers)
        assert "Accept" in response.headers["vary"].split(", ")
        assert response.headers["x-content-type-options"] == "nosniff"
        assert ("content-encoding" in response.headers) == ("Accept-Encoding" not in headers)
        head = client.head(f"/{work}", headers=headers)
        assert (head.content, head.headers) == (b"", response.headers)
        same = client.get(f"/{work}", headers={**headers, "If-None-Match": f'"a", {response.headers["etag"]}'})
        assert (same.status_code, same.content, same.headers["etag"]) == (304, b"", response.headers["etag"])
        other = client.get(f"/{work}.nt").headers["etag"]
        assert client.get(f"/{work}", headers={**headers, "If-None-Match": other}).status_code == 200


def test_a_page_signposts_its_metadata_type_and_authors(client, work):
    response = client.get(f"/{work}", headers=BROWSER)
    assert response.headers["content-type"].startswith("text/html")
    assert {"cite-as", "type", "author", "describedby"} <= set(response.links)
    described = client.get(response.links["describedby"]["url"])
    assert described.links["describes"]["url"] == BASE + work


@pytest.mark.parametrize("id", ["nothing", "", "a%20b%3E%7B%22", "%00", "%FF", "a/b.ttl", "%0D%0Aa:b", "x" * 5000, "%"])
@pytest.mark.parametrize("kind", ["works", "collections", "details"])
def test_any_other_text_in_a_path_is_404(client, kind, id):
    assert client.get(f"/{kind}/{id}").status_code == (308 if (kind, id) == ("collections", "") else 404)


def test_what_cannot_be_given_is_406_and_writing_is_405(client, work):
    assert client.get(f"/{work}", headers={"Accept": "image/png"}).status_code == 406
    assert {client.request(method, f"/{work}").status_code for method in ("PUT", "POST", "DELETE")} == {405}
    assert client.get("/works/nothing", headers=BROWSER).headers["content-type"].startswith("text/html")


def test_a_merged_iri_moves_and_a_removed_one_is_gone_without_a_restart(catalog, tmp_path):
    titles = {"1": "Olive groves", "2": "Harbour dues", "3": "Glaciers"}
    catalog.ingest(write_csv(tmp_path / "a.csv", *({"id": id, "title": t} for id, t in titles.items())), source="s")
    works = dict(select(catalog, "SELECT ?t ?w { ?w a frbr:Work ; rdfs:label ?t }"))
    with client_of(catalog) as client:
        assert {client.get(f"/{path}.ttl").status_code for path in works.values()} == {200}
        catalog.decide("same", works["Olive groves"], works["Harbour dues"])
        catalog.remove("s", "3")
        answers = {client.get(f"/{path}.ttl").status_code: path for path in works.values()}
        assert set(answers) == {200, 301, 410}
        assert answers[410] == works["Glaciers"]
        assert client.get(f"/{answers[301]}.ttl?page=1").headers["location"] == f"/{answers[200]}.ttl?page=1"


def test_a_collections_path_may_hold_dots_escapes_and_any_letters(demo_copy, tmp_path):
    names = ["a", "a.ttl", "b%20c", "d%2Fe", "Κρήτη", "%CE%B1", "f/", "g+h"]
    template = " ".join(f"<{name}> tsr:member ?w ." for name in names)
    (tmp_path / "odd.rq").write_text(f"#+ title: Odd\nCONSTRUCT {{ {template} }} WHERE {{ ?w a frbr:Work }}", "utf-8")
    demo_copy.add_view(tmp_path / "odd.rq")
    with client_of(demo_copy) as client:
        for name in ("", *names):
            url = "/collections/odd/" + quote(name, safe="%/")
            for response in (client.get(url), client.get(f"{url}.nt")):
                assert (rdflib.URIRef(f"{BASE}collections/odd/{name}"), term("tsr:size"), None) in graph_of(response)
            assert client.get(url, headers=BROWSER).status_code == 200
        assert client.get("/collections/odd").headers["location"] == "/collections/odd/"


def test_a_number_from_a_users_profile_is_spelt_as_sparql_gives_it(catalog, tmp_path):
    profile = tmp_path / "marks.toml"
    profile.write_text(MARKS)
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Frost", "mark": "9.50"}), profile=profile)
    ((work, mark),) = select(catalog, "SELECT ?w ?mark { ?w <https://example.org/mark> ?mark }")
    with client_of(catalog) as client:
        assert f'<https://example.org/mark> "{mark}"^^xsd:decimal' in client.get(f"/{work}.ttl").text
    assert mark == "9.5"
