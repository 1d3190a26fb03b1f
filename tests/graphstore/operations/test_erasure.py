"""Take-downs. The records are constructed, of words that occur nowhere else."""

import os
import shutil
from contextlib import closing

import pytest

from graphstore import Catalog, InputError, StorageError
from graphstore.storage.ledger import erasure
from graphstore.storage.tables import Table, open_fixed
from tests.clients import BROWSER, client_of
from tests.meaning_records import RECORDS, theme, work
from tests.mock_provider import Item, MockProvider, providing
from tests.mocks import outside_store
from tests.support import column, tessera, triples, write_csv
from tests.traces import traces

WORDS = {
    "id": "qzxhandle",
    "title": "vorpalith",
    "earlier title": "jubjubine",
    "author": "wyxkowyc",
    "subject": "frumiosity",
    "department": "tulgeyology",
    "abstract": "bandersnatching",
    "collection": "manxomery",
    "url": "borogovian",
    "note": "outgrabement",
}
SECRET = {
    "id": "qzxhandle-1",
    "title": "Vorpalith in Crete",
    "author": "Wyxkowyc, Ida",
    "subject": ["Frumiosity", "Salt"],
    "department": "Department of Tulgeyology",
    "abstract": "A long account of bandersnatching. " * 400,
    "collection": "Manxomery",
    "url": "https://repository.example.org/borogovian.pdf",
    "year": "2020",
}
KEPT = {"id": "2", "title": "Hail", "author": "Ash, Ada", "subject": ["Salt", "Ice"], "year": "2020"}
BY_TITLE = """CONSTRUCT { ?c tsr:member ?work ; rdfs:label ?title }
WHERE { ?work a frbr:Work ; rdfs:label ?title . BIND(IRI(ENCODE_FOR_URI(STR(?title))) AS ?c) }"""


def path_of(catalog, label, kind):
    return column(catalog, f'SELECT ?s {{ ?s a {kind} ; rdfs:label ?l FILTER(STR(?l) = "{label}") }}')[0]


@pytest.fixture(scope="module")
def lived_in(tmp_path_factory):
    """A catalogue in which the record has had a history: an edit, decisions, a view of titles, and a publication."""
    folder = tmp_path_factory.mktemp("erasure")
    catalog = Catalog(folder / "data")
    catalog.ingest(write_csv(folder / "a.csv", SECRET | {"title": "Jubjubine"}, KEPT), source="theses")
    (folder / "titles.rq").write_text(BY_TITLE)
    catalog.add_view(folder / "titles.rq")
    catalog.ingest(write_csv(folder / "a.csv", SECRET, KEPT), source="theses")
    work, note = path_of(catalog, SECRET["title"], "frbr:Work"), "Outgrabement, says the author"
    catalog.decide("different", work, path_of(catalog, "Hail", "frbr:Work"), note=note)
    catalog.decide("different", *(path_of(catalog, name, "frbr:Subject") for name in ("Frumiosity", "Ice")))
    catalog.decide("pin", work, "distinguished", note=note)
    return catalog


@pytest.fixture
def catalog(lived_in, tmp_path):
    return Catalog(shutil.copytree(lived_in.directory, tmp_path / "data"))


def test_a_plain_removal_leaves_traces_that_the_search_finds(catalog):
    assert [name for name, word in WORDS.items() if not traces(catalog.directory, [word])] == []
    catalog.remove("theses", SECRET["id"])
    found = " ".join(traces(catalog.directory, WORDS.values()))
    assert all(place in found for place in ("ledger.sqlite", "/store/", "/tables/"))


def test_no_file_holds_an_erased_records_text(catalog, tmp_path):
    work = path_of(catalog, SECRET["title"], "frbr:Work")
    with outside_store() as outside, client_of(catalog) as client:
        catalog.publish(outside.url)
        for served in ("/dump.nt.gz", "/changes", "/oai?verb=ListRecords&metadataPrefix=oai_dc", "/search?q=vorpalith"):
            assert client.get(served).status_code == 200
        reading = catalog.snapshot()
        shutil.copytree(catalog.directory, tmp_path / "links", copy_function=os.link)

        done = tessera("remove", "--erase", "--source", "theses", SECRET["id"], data=catalog.directory)

        assert (done.returncode, done.stdout, "tessera publish" in done.stderr) == (0, "1 erased\n", True)
        assert traces(catalog.directory, WORDS.values()) == [] and not reading.path.exists()
        assert [path for path in catalog.directory.glob("*/*/*/*") if path.stat().st_nlink > 1] == []
        for gone in (work, "collections/titles/Vorpalith%20in%20Crete", "collections/titles/Jubjubine"):
            assert client.get(f"/{gone}", headers=BROWSER).status_code == 410, gone
        assert 'status="deleted"' in client.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc&set=years").text
        catalog.publish(outside.url)
        assert {str(quad.triple) for quad in outside.store} == triples(catalog)
    assert (catalog.check(), catalog.status().withheld) == ([], {"erased": 1})
    assert [tuple(side.label for side in one.sides) for one in catalog.decisions()] == [
        ("(erased)", "Hail"),
        ("(erased)", "Ice"),
    ]


def test_a_record_that_was_removed_can_be_erased_and_an_interrupted_erasure_repeated(catalog, monkeypatch):
    catalog.remove("theses", SECRET["id"])
    with monkeypatch.context() as patched, pytest.raises(ZeroDivisionError):
        patched.setattr(erasure, "erase_names", lambda *_: 1 / 0)
        catalog.remove("theses", SECRET["id"], erase=True)
    assert catalog.remove("theses", SECRET["id"], erase=True) == 1
    assert traces(catalog.directory, WORDS.values()) == []


def test_an_erased_record_is_kept_out_until_it_is_readmitted(catalog, tmp_path):
    work, export = path_of(catalog, SECRET["title"], "frbr:Work"), write_csv(tmp_path / "a.csv", SECRET, KEPT)
    with pytest.raises(InputError, match="has no record 3; nothing was erased"):
        catalog.remove("theses", SECRET["id"], "3", erase=True)
    catalog.remove("theses", SECRET["id"], erase=True)
    for dry_run in (True, False):
        report = catalog.ingest(export, source="theses", dry_run=dry_run)
        assert (report.read, report.unchanged, report.withheld_as) == (2, 1, {"erased": 1})
    assert traces(catalog.directory, WORDS.values()) == []
    assert catalog.readmit("theses", SECRET["id"]) == catalog.ingest(export, source="theses").added == 1
    assert path_of(catalog, SECRET["title"], "frbr:Work") == work


def test_a_harvest_writes_no_trace_of_an_erased_record_again(tmp_path):
    catalog = Catalog(tmp_path / "data")
    with providing(MockProvider(4)) as mock:
        mock.items["oai:mock:qzxhandle"] = Item("Vorpalith")
        catalog.harvest(mock.url, source="mock")
        catalog.remove("mock", "oai:mock:qzxhandle", erase=True)
        report = catalog.harvest(full=True)
    assert (report.unchanged, report.withheld, traces(catalog.directory, WORDS.values())) == (4, 1, [])


def test_a_ledger_that_a_restore_set_aside_is_named(catalog, tmp_path):
    catalog.backup(tmp_path / "backup")
    catalog.restore(tmp_path / "backup", force=True)
    with pytest.raises(StorageError, match=r"erased, but not from .* delete .*replaced-"):
        catalog.remove("theses", erase=True)
    assert {name[:9] for name in traces(catalog.directory, WORDS.values())} == {"replaced-"}


@pytest.mark.slow
def test_a_theme_goes_with_the_last_of_its_works_and_so_do_their_vectors(tmp_path):
    def vectors():
        (path,) = catalog.directory.glob("snapshots/*/tables/vectors-works.sqlite")
        with closing(open_fixed(path)) as db:
            return {value for _, value in Table(db, "vectors", bytes).items()}

    catalog = Catalog(tmp_path / "data", settings={"meaning": True})
    catalog.ingest(write_csv(tmp_path / "a.csv", *RECORDS), source="s")
    catalog.decide("rename", theme(catalog, "Prisión preventiva"), "Remand")
    catalog.decide("pin", work(catalog, "piano1"), theme(catalog, "Remand"))
    catalog.decide("hide", theme(catalog, "Coral reefs"))
    before, erased = vectors(), [record["id"] for record in RECORDS if record["id"].startswith("law")]
    catalog.remove("s", *erased, erase=True)
    dropped, files = before - vectors(), [path.read_bytes() for path in catalog.directory.rglob("*") if path.is_file()]
    assert len(dropped) >= len(erased) and not any(vector[:64] in data for vector in dropped for data in files)
    assert traces(catalog.directory, ["preventiv"]) == []
    assert [one.theme.label for one in catalog.decisions() if one.verdict != "pin"] == ["(erased)", "Coral reefs"]
