"""The real corpora, from files to graph."""

import shutil

import pytest

from graphstore import Catalog
from tests.support import column

pytestmark = pytest.mark.slow


def count(catalog, pattern):
    return int(column(catalog, f"SELECT (COUNT(DISTINCT ?w) AS ?n) {{ {pattern} }}")[0])


def test_florida_state_gives_its_theses_with_their_advisors_and_a_second_run_changes_nothing(fsu, shared):
    assert 2220 <= fsu.status().works <= 2224
    assert count(fsu, "?w rel:ths []") >= 2190
    report = fsu.ingest(shared / "corpora/fsu-etd/mods", dry_run=True)
    assert report.read == report.unchanged == 2225


def test_florida_states_mods_and_marc_are_largely_the_same_works(fsu, shared, tmp_path):
    both = Catalog(shutil.copytree(fsu.directory, tmp_path / "both"))
    report = both.ingest(shared / "corpora/fsu-etd/marcxml/DONE_MARC_2021Fa.xml")
    assert report.read == report.added > 100
    assert fsu.status().works - 5 <= both.status().works <= fsu.status().works + 5
    assert {both.snapshot().locate(work).status for work in column(fsu, "SELECT ?w { ?w a frbr:Work }")} <= {
        "found",
        "moved",
    }


def test_every_harvested_record_is_accounted_for(catalog, shared):
    report = catalog.ingest(shared / "corpora/oai-pages", dry_run=True)
    assert (report.read, report.rejected, report.unreadable) == (6928, 0, [])
    assert report.added + report.deleted + report.repeated + report.withheld == 6928


@pytest.mark.parametrize(
    ("name", "records"), [pytest.param("json", 1210, marks=pytest.mark.long), ("spreadsheets", 2280)]
)
def test_every_record_is_accounted_for(tmp_path, shared, name, records):
    catalog = Catalog(tmp_path / "data", settings={"meaning": name == "json"})
    report = catalog.ingest(shared / "corpora" / name)
    assert (report.read, report.rejected, report.unreadable) == (records, 0, [])
    assert report.added + report.deleted + report.repeated + report.withheld == records
    assert (catalog.status().records, catalog.check()) == (report.added, [])
    if name == "json":
        for labels in (("artificial intelligence", "inteligência artificial"), ("neural networks", "redes neuronais")):
            named = "?w a tsr:Theme ; skos:prefLabel|skos:altLabel ?label FILTER(LCASE(STR(?label)) IN ({}))"
            assert [
                count(catalog, named.format(repr(list(some))[1:-1])) for some in (labels[:1], labels[1:], labels)
            ] == [1, 1, 1]
    else:
        bdtd = (
            '?w frbr:realization/frbr:embodiment/prov:wasDerivedFrom/dcterms:identifier [] ; rel:dgg/tsr:acronym "UFG"'
        )
        assert min(count(catalog, f"{bdtd} ; {link} []") for link in ("rel:ths", "rel:dgc", "tsr:programme")) > 5
