import base64
import hashlib
import io
import json

import pyarrow.parquet as pq
import pytest

from api.web.editors import ASSETS, with_prefixes
from graphstore.search.works import Selection
from tests.api.web.visiting import NODE, href, rows, texts

_ALL = [asset for assets in ASSETS.values() for asset in assets]


def test_the_pages_name_the_versions_that_the_tests_install():
    pinned = json.loads((NODE / "package.json").read_text())["devDependencies"]
    assert [asset.version for asset in _ALL] == [pinned[asset.package] for asset in _ALL]


@pytest.mark.skipif(not (NODE / "node_modules").is_dir(), reason="`make test-tools` has not been run")
@pytest.mark.parametrize("asset", _ALL, ids=lambda asset: asset.file)
def test_each_integrity_hash_is_that_of_the_pinned_file(asset):
    digest = hashlib.sha384((NODE / "node_modules" / asset.package / asset.file).read_bytes()).digest()
    assert asset.integrity == f"sha384-{base64.b64encode(digest).decode()}"


@pytest.mark.parametrize("name", ASSETS)
def test_every_example_runs_from_the_plain_page(site, name):
    examples = site.page(name).xpath("//ul[@class='choices']//a/@href")
    assert len(examples) > 3
    for link in examples:
        (answer,) = site.page(link).xpath("//*[@id='answer']")
        assert answer.xpath(".//tbody/tr") or list(json.loads(answer.xpath(".//code")[0].text)) == ["data"], link


@pytest.mark.parametrize("name", ASSETS)
def test_the_policy_lets_in_only_the_pinned_scripts_and_lets_nothing_out(site, name):
    policy = dict(part.split(" ", 1) for part in site.get(f"/{name}").headers["content-security-policy"].split("; "))
    assert policy["script-src"].split() == ["'self'", *(a.url for a in ASSETS[name] if a.file.endswith(".js"))]
    assert policy["connect-src"] == "'self'"


def test_cells_link_to_entities_and_never_to_scripts(site):
    work = site.path("works", "shellfish")
    query = f"SELECT * {{ VALUES ?x {{ <{site.snapshot.base}{work}> <javascript:alert(1)> '</textarea><b>' }} }}"
    page = site.page("sparql", params={"query": query})
    assert page.xpath("//td/a/@href") == [f"/{work}"]
    assert rows(page.xpath("//table")[0])[1:] == [["javascript:alert(1)"], ["</textarea><b>"]]
    assert not page.xpath("//b")


def test_a_failed_query_stays_in_the_form_beside_its_error(site):
    page = site.page("sparql?query=SELEKT", 400)
    assert texts(page, "//textarea") == ["SELEKT"] and texts(page, "//pre[@class='problem']")[0]


def test_a_prefix_that_a_query_declares_is_left_alone():
    query = "PREFIX rel: <urn:x:>\nASK { ?a rel:b tsr:c }"
    assert with_prefixes(query) == f"PREFIX tsr: <https://w3id.org/tessera-frbr/ns#>\n{query}"


_CELLS = "SELECT * { VALUES (?text ?number) { ('=1+1' -5) ('-5' UNDEF) } }"


def test_the_forms_csv_keeps_text_as_text_and_the_protocols_is_the_standards(site):
    buttons = site.page("sparql").xpath("//button[@form = //textarea/../@id][@name='download']/@value")
    files = {value: site.get("/sparql", params={"query": _CELLS, "download": value}) for value in buttons}
    assert [file.headers["content-disposition"] for file in files.values()] == [
        f'attachment; filename="result.{ending}"' for ending in ("csv", "parquet", "json")
    ]
    assert sorted(files["csv"].text.split()) == sorted(["number,text", "-5,'=1+1", ",'-5"])
    assert "-5,=1+1" in site.get("/sparql", params={"query": _CELLS, "format": "csv"}).text.split()
    graph = site.get("/sparql", params={"query": "CONSTRUCT { <a> <b> 1 } {}", "download": "csv"})
    assert graph.headers["content-disposition"].endswith('.ttl"')


def test_format_parquet_gives_parquet(site):
    answer = site.get("/sparql", params={"query": _CELLS, "format": "parquet"}, headers={"Accept": "*/*"})
    assert answer.headers["content-type"] == "application/vnd.apache.parquet"
    assert pq.read_table(io.BytesIO(answer.content)).to_pydict() == {"text": ["=1+1", "-5"], "number": [-5, None]}


def test_the_example_on_departments_counts_those_of_the_facet(site):
    page = site.page(href(site.page("sparql"), "How many works has each department"))
    counts = site.snapshot.works.facets(Selection(), {"department": 50})["department"]
    assert [int(row[-1]) for row in rows(page.xpath("//table")[0])] == [count for _, count in counts]
