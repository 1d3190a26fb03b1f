"""Whole catalogues, taken from a running server by Sickle and by a second Tessera."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from sickle import Sickle

import api.demo
from graphstore import Catalog
from tests.support import column, select, serving, write_csv

pytestmark = pytest.mark.slow

WORK = "?w a frbr:Work ; rdfs:label ?title"
QUERIES = {
    "works": f"SELECT ?title ?year {{ {WORK} OPTIONAL {{ ?w tsr:year ?year }} }}",
    **{
        name: f"SELECT DISTINCT ?title ?name {{ {WORK} ; {property}/rdfs:label ?name }}"
        for name, property in {
            "authors": "dcterms:creator",
            "advisors": "rel:ths",
            "subjects": "dcterms:subject",
        }.items()
    },
}


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def assert_alike(first, second):
    for name, query in QUERIES.items():
        assert select(second, query) == select(first, query), name


def test_sickle_takes_all_of_fsu_once_while_an_ingest_runs(fsu, tmp_path):
    copy = Catalog(shutil.copytree(fsu.directory, tmp_path / "copy"))

    def works():
        return {f"oai:localhost:{path[6:]}" for path in column(copy, "SELECT ?w { ?w a frbr:Work }")}

    before = works()
    rows = [{"id": f"n{n}", "title": f"Constructed study number {n}", "author": f"Newcomer, N{n}"} for n in range(40)]
    with serving(copy) as url, ThreadPoolExecutor(1) as threads:
        taken = []
        for record in Sickle(url + "oai").ListRecords(metadataPrefix="oai_dc"):
            taken.append(record.header.identifier)
            if len(taken) == 150:
                ingest = threads.submit(copy.ingest, write_csv(tmp_path / "new.csv", *rows))
            elif len(taken) == len(before) // 2:
                assert ingest.result().added == 40
    assert len(taken) == len(set(taken))
    assert before < set(taken) <= works()


def test_a_second_tessera_gets_the_same_and_follows_an_update_and_a_deletion(demo_copy, catalog, tmp_path):
    rows = [{"id": "1", "title": "Moths at night", "advisor": "Marsh, Odile"}, {"id": "2", "title": "Salt roads"}]
    demo_copy.ingest(write_csv(tmp_path / "a.csv", *rows), source="more")
    with serving(demo_copy) as url:
        assert catalog.harvest(url + "oai").added == demo_copy.status().works
        assert f"Harvesting {url}oai as heal" in catalog.said
        subjects = "SELECT (COUNT(DISTINCT ?s) AS ?n) { ?w a frbr:Work ; dcterms:subject ?s }"
        assert column(catalog, subjects) == column(demo_copy, subjects)
        # The authority file only chooses among each subject's labels.
        catalog.add_authority("keywords", Path(api.demo.__file__).parent / "authorities/keywords.ttl")
        assert_alike(demo_copy, catalog)

        demo_copy.ingest(write_csv(tmp_path / "a.csv", rows[0] | {"advisor": "Fenn, Ines"}), source="more")
        demo_copy.remove("more", "2")
        report = catalog.harvest()
    assert (report.read - report.unchanged, report.updated, report.deleted) == (2, 1, 1)
    assert_alike(demo_copy, catalog)

    shelves = column(catalog, 'SELECT ?name { ?c tsr:view "source-collections" ; rdfs:label ?name }')
    assert "Master's theses" in shelves and "Years" not in shelves
    both = '?w frbr:realization/frbr:embodiment/tsr:materialType "print", "electronic"'
    query = f"SELECT DISTINCT ?title {{ {WORK} . {both} }}"
    assert set(column(catalog, query)) >= set(column(demo_copy, query)) != set()


def test_a_derived_set_is_kept_when_it_is_the_one_followed(demo, catalog):
    with serving(demo) as url:
        report = catalog.harvest(url + "oai", set="years:2019", prefix="etdms")
    assert report.added == demo.snapshot().collections.by_spec("years:2019").size
    assert "Years" in column(catalog, 'SELECT ?name { ?c tsr:view "source-collections" ; rdfs:label ?name }')
