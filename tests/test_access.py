"""What is withheld or under embargo, from the file to every interface. The records are constructed."""

import json
import re
import shutil
import sqlite3

import pytest

from graphstore import Catalog
from mappings.model import access
from mappings.normalise import mapping
from tests.clients import BROWSER, client_of, eventually
from tests.support import column, select, tessera, write_csv
from tests.test_privacy import leaks

ITEMS = "SELECT ?url ?level ?end { ?i a frbr:Item ; tsr:url ?url ; dcterms:accessRights ?level ; tsr:embargoEnd ?end }"
COAR = "http://purl.org/coar/access_right/"
PDF = "https://repository.example.org/salt.pdf"


def items(path, *states):
    titles = ("Salt marshes", "Wyxkowyc's bees", "Vorpalith wasps")
    made = [{"uuid": str(n), "metadata": {"dc.title": [{"value": titles[n]}]}, **s} for n, s in enumerate(states)]
    path.write_text(json.dumps(made))
    return path


def test_an_item_that_was_public_answers_410_once_withdrawn_and_returns_with_its_iri(catalog, tmp_path):
    catalog.ingest(items(tmp_path / "a.json", {}, {}))
    works = column(catalog, "SELECT ?w { ?w a frbr:Work }")
    done = tessera(
        "ingest", items(tmp_path / "a.json", {}, {"withdrawn": True}, {"discoverable": False}), data=catalog.directory
    )
    assert (
        "3 read: 0 added, 0 updated, 1 unchanged, 0 deleted, 0 rejected, 2 withheld (1 private, 1 withdrawn)"
        in done.stdout
    )
    assert catalog.status().withheld == {"private": 1, "withdrawn": 1}
    with client_of(catalog) as client:
        assert sorted(client.get(f"/{work}").status_code for work in works) == [200, 410]
    assert catalog.ingest(items(tmp_path / "a.json", {}, {"withdrawn": False})).added == 1
    assert (column(catalog, "SELECT ?w { ?w a frbr:Work }"), catalog.status().withheld) == (works, {"private": 1})


def test_a_withdrawn_item_that_an_earlier_release_published_is_withheld_and_kept(catalog, tmp_path, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(mapping, "withheld", lambda *_: "")
        assert catalog.ingest(items(tmp_path / "a.json", {}, {"withdrawn": True})).added == 2
        (tmp_path / "b.mrk").write_text("=LDR  00000nam a2200000 i 4500\n=001  m1\n=245  10$aWeirs\n=942  \\\\$n1")
        assert catalog.ingest(tmp_path / "b.mrk").added == 1
    catalog.rebuild()
    status = catalog.status()
    assert (status.records, status.works, status.withheld, catalog.check()) == (
        1,
        1,
        {"private": 1, "withdrawn": 1},
        [],
    )
    with sqlite3.connect(catalog.directory / "ledger.sqlite") as ledger:
        assert ledger.execute("SELECT count(*) FROM parts").fetchone() == (3,)


def test_no_interface_gives_out_a_withheld_item_an_unshareable_abstract_or_a_private_identifier(catalog, tmp_path):
    mods = '<mods><titleInfo><title>Hail</title></titleInfo><abstract shareable="no">Frumiosity</abstract></mods>'
    (tmp_path / "page.xml").write_text(
        "<OAI-PMH><ListSets><set><setSpec>a</setSpec><setName>Theses, tulgey@example.org</setName></set></ListSets>"
        "<ListRecords><record><header><identifier>oai:x:borogove@example.org</identifier><setSpec>a</setSpec></header>"
        f"<metadata>{mods}</metadata></record></ListRecords></OAI-PMH>"
    )
    catalog.ingest(tmp_path / "page.xml", items(tmp_path / "a.json", {}, {"withdrawn": True}), source="s")
    assert leaks(catalog, ["Wyxkowyc", "Frumiosity", "borogove", "tulgey"]) == set()
    published = max(column(catalog, "SELECT ?id { ?r a tsr:Record ; dcterms:identifier ?id }"))
    assert published.startswith("withheld-") and catalog.remove("s", published) == 1


@pytest.fixture
def set_today(monkeypatch):
    def set_to(day):
        class Clock(access.datetime):
            @classmethod
            def now(cls, zone):
                return cls.fromisoformat(day)

        monkeypatch.setattr(access, "datetime", Clock)

    return set_to


def test_an_embargo_is_shown_and_ends_on_its_day_with_no_new_ingest(catalog, tmp_path, set_today):
    def shown():
        query = "{ works { nodes { expressions { manifestations { access items { access embargoEnd } } } } } }"
        page = client.get(f"/{work}", headers=BROWSER)
        answer = client.post("/graphql", json={"query": query}).json()["data"]["works"]["nodes"]
        (manifestation,) = answer[0]["expressions"][0]["manifestations"]
        return (
            page.text.count("Under embargo until 1 June 2031"),
            "citation_pdf_url" in page.text,
            PDF in page.headers["link"],
            "embargoEnd/2031-06-01" in client.get("/oai?verb=ListRecords&metadataPrefix=oai_dc").text,
            manifestation["access"],
            manifestation["items"],
        )

    set_today("2031-05-31")
    catalog.ingest(
        write_csv(tmp_path / "a.csv", {"id": "1", "title": "Salt", "url": PDF, "dc.embargo.liftdate": "2031-06-01"})
    )
    (work,) = column(catalog, "SELECT ?w { ?w a frbr:Work }")
    assert select(catalog, ITEMS) == [(PDF, f"{COAR}c_f1cf", "2031-06-01")]

    def found():
        query = "{ works { facets { access { value count } } } open: works(filter: {access: OPEN}) { totalCount } }"
        answer = client.post("/graphql", json={"query": query}).json()["data"]
        asked = ("access=open", "access=embargoed", "not_access=embargoed")
        listed = [one for one in asked if work in client.get(f"/search?{one}", headers=BROWSER).text]
        return answer["works"]["facets"]["access"], answer["open"]["totalCount"], listed

    with client_of(catalog) as client:
        assert found() == ([{"value": "EMBARGOED", "count": 1}], 0, ["access=embargoed"])
        assert shown() == (3, False, False, True, "EMBARGOED", [{"access": "EMBARGOED", "embargoEnd": "2031-06-01"}])
        set_today("2031-06-01")
        assert found() == ([{"value": "OPEN", "count": 1}], 1, ["access=open", "not_access=embargoed"])
        assert shown() == (0, True, True, False, "OPEN", [{"access": "OPEN", "embargoEnd": "2031-06-01"}])
    catalog.init()  # any write, even one that changes nothing, if the server has made none
    assert select(catalog, ITEMS) == [(PDF, f"{COAR}c_abf2", "2031-06-01")]
    built = catalog.snapshot().path
    catalog.init()
    assert catalog.snapshot().path == built


def test_the_public_cases_publish_nothing_that_they_must_not(shared, tmp_path):
    names = ("dspace-withdrawn.json", "dspace-rest.json", "dspace-dim-embargo.xml", "dspace-xoai-embargo.xml")
    catalog = Catalog(tmp_path / "data")
    report = catalog.ingest(
        *(shared / "cases" / name for name in (*names, "mods-attributes.xml", "eprints.xml")), source="s"
    )
    assert report.withheld_as == {"withdrawn": 2, "private": 2, "not a work": 1, "retired": 1}
    assert leaks(catalog, ["bees", "wasps", "plagiarism", "otters", "licensed to show", "jmarsh"]) == set()
    files = "SELECT ?n ?a ?e { ?i tsr:fileName ?n ; dcterms:accessRights ?a OPTIONAL { ?i tsr:embargoEnd ?e } }"
    assert [row[::2] for row in select(catalog, files)] == [("t.pdf", ""), ("thesis.pdf", "2030-01-01")]


@pytest.mark.parametrize("by", ["a write", "the server"])
def test_a_record_is_withheld_when_its_lease_ends(catalog, tmp_path, set_today, by):
    lease = {"visibility": "lease", "lease_expiration_date": "2031-06-01", "visibility_during_lease": "open"}
    row = {"source_identifier": "1", "title": "Salt", "visibility_after_lease": "restricted"} | lease
    set_today("2031-05-31")
    others = [{"source_identifier": str(n), "title": f"Weirs {n}"} for n in range(2, 12)]
    path = write_csv(tmp_path / "a.csv", row, *others)
    assert catalog.ingest(path).added == 11
    if by == "a write":
        set_today("2031-06-01")
        catalog.ingest(write_csv(tmp_path / "b.csv", {"id": "b", "title": "Hail"}), source="other")
    else:
        (work,) = column(catalog, 'SELECT ?w { ?w a frbr:Work ; rdfs:label ?l FILTER(STR(?l) = "Salt") }')
        with client_of(catalog) as client:
            assert client.get(f"/{work}").status_code == 200
            set_today("2031-06-01")
            eventually(lambda: client.get(f"/{work}").status_code == 410)
    assert catalog.status().withheld == {"private": 1}


def test_a_replica_says_once_that_a_lease_has_ended(catalog, tmp_path, set_today):
    set_today("2031-05-31")
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "1", "title": "Salt", "dc.embargo.liftdate": "2031-06-01"}))
    said = []
    replica = Catalog(shutil.copytree(catalog.snapshot().path, tmp_path / "replica"), progress=said.append)
    replica.keep_dates()
    set_today("2031-06-01")
    replica.keep_dates()
    replica.keep_dates()
    assert len(said) == 1 and "ended on 2031-06-01" in said[0]


def test_the_page_cites_and_opens_the_text_of_the_latest_version(catalog, tmp_path):
    def version(number, title, *files):
        return {
            "id": f"v{number}",
            "links": {"self_html": f"https://rdm.example.org/v{number}"},
            "pids": {"doi": {"identifier": f"10.5555/salt.{number}"}},
            "parent": {"pids": {"doi": {"identifier": "10.5555/salt.0"}}},
            "versions": {"index": number, "is_latest": number == 2},
            "files": {"entries": {name: {"key": name} for name in files}},
            "metadata": {
                "title": title,
                "resource_type": {"id": "publication-thesis"},
                "publication_date": "2020",
                "creators": [{"person_or_org": {"type": "personal", "name": "Orr, Al"}}],
            },
        }

    both = [version(1, "Salt marshes", "salt.pdf"), version(2, "Salt marshes of the north", "approval.pdf", "salt.pdf")]
    (tmp_path / "a.json").write_text(json.dumps(both))
    catalog.ingest(tmp_path / "a.json")
    [work] = column(catalog, "SELECT ?w { ?w a frbr:Work }")
    with client_of(catalog) as client:
        page = client.get(f"/{work}", headers=BROWSER)
    text = "https://rdm.example.org/v2/files/salt.pdf"
    assert f'<a class="button" href="{text}">' in page.text
    assert f'name="citation_pdf_url" content="{text}"' in page.text
    assert page.text.count('name="citation_doi"') == 1
    assert 'name="citation_doi" content="10.5555/salt.2"' in page.text
    assert re.findall('<([^>]*)>; rel="(?:cite-as|item)"', page.headers["link"]) == [
        "https://doi.org/10.5555/salt.2",
        text,
    ]


def test_a_file_that_one_record_closes_is_not_opened_by_another(catalog, tmp_path):
    row = {"title": "Salt marshes of the north", "author": "Orr, Al", "year": "2020", "doi": "10.5555/salt", "url": PDF}
    rows = (row | {"id": "1", "access": "open", "pages": "9"}, row | {"id": "2", "access": "restricted"})
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    assert column(catalog, f"SELECT ?a {{ ?i tsr:url <{PDF}> ; dcterms:accessRights ?a }}") == [COAR + "c_16ec"]
