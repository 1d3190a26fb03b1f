"""A live DSpace lists from an index that lags, fails and is rebuilt, and pages by offset."""

import pytest

from graphstore import Catalog, InputError, RemoteError
from tests.mock_provider import Item, MockProvider, Reply, providing
from tests.support import column, select, tessera, write_csv

pytestmark = pytest.mark.slow

QUICK = {"harvest_max_wait": 0, "harvest_retries": 1, "harvest_sweep_days": 9999}  # test_sweeps.py has those
WEEK_BEFORE = "2021-02-25T05:06:07Z"


@pytest.fixture
def mock():
    with providing(MockProvider(6)) as provider:
        provider.page_size = 2
        yield provider


@pytest.fixture
def catalog(tmp_path, mock):
    """It has harvested the provider once."""
    made = Catalog(tmp_path / "data", settings=QUICK)
    made.harvest(mock.url, source="mock")
    mock.requests.clear()
    return made


def held(catalog):
    return column(catalog, "SELECT ?id { ?record a tsr:Record ; dcterms:identifier ?id }")


def test_an_edit_and_a_withdrawal_that_are_indexed_after_the_next_harvest_arrive(catalog, mock):
    mock.now, mock.items["oai:mock:9"] = "2021-03-06T02:15:00Z", Item("Moths", datestamp="2021-03-05T01:00:00Z")
    assert catalog.harvest().added == 1
    mock.now = "2021-03-07T02:15:00Z"
    mock.items["oai:mock:0"] = Item("Tides revised", datestamp="2021-03-05T14:00:00Z")
    mock.items["oai:mock:1"] = Item("", datestamp="2021-03-05T14:00:00Z", deleted=True)
    report = catalog.harvest()
    assert (report.updated, report.deleted, report.unchanged) == (1, 1, 1)


def test_the_date_waits_for_an_index_that_has_stalled(catalog, mock):
    mock.now = "2021-03-30T02:15:00Z"
    assert catalog.harvest().read == 0
    mock.items["oai:mock:0"] = Item("Tides revised", datestamp="2021-03-05T14:00:00Z")
    assert catalog.harvest().updated == 1


def test_the_overlap_does_not_undo_a_removal(catalog, mock):
    mock.items["oai:mock:0"].datestamp = mock.now
    catalog.remove("mock", "oai:mock:0")
    assert (catalog.harvest().unchanged, len(held(catalog))) == (1, 5)


@pytest.mark.parametrize("ending", ["noRecordsMatch", "an empty token"])
def test_a_list_that_ends_short_of_its_size_is_incomplete(catalog, mock, ending):
    for item in mock.items.values():
        item.datestamp = mock.now = "2021-06-01T00:00:00Z"
    cut = mock.error(ending) if ending == "noRecordsMatch" else mock.page([], size=2)
    mock.fault = lambda arguments: cut if "resumptionToken" in arguments else None
    done = tessera("harvest", data=catalog.directory)
    assert done.returncode == 1 and "incomplete" in done.stderr and "of the 6" in done.stderr
    mock.requests.clear()
    mock.fault = lambda a: (
        mock.error("badResumptionToken") if len(mock.asked()) == 1 and "resumptionToken" in a else None
    )
    assert catalog.harvest().read == 6 and [a["from"] for a in mock.asked() if "from" in a] == [WEEK_BEFORE]


def test_full_deletes_nothing_while_the_index_is_rebuilt(catalog, mock):
    everything = mock.items
    for listed, fault in ((0, "its list is empty"), (2, "its list lacks 4 of the 6 records")):
        mock.items = dict(list(everything.items())[:listed])
        with pytest.raises(RemoteError, match=f"{fault}.*nothing was deleted.*--allow-mass-deletion"):
            catalog.harvest(mock.url, full=True)
        assert held(catalog) == sorted(everything)
    with pytest.raises(InputError, match="goes with --full"):
        catalog.harvest(allow_mass_deletion=True)


@pytest.mark.parametrize("gone", [1, 6])
def test_what_a_harvest_deleted_comes_back_with_its_iris(catalog, mock, gone):
    named = "SELECT ?s ?label { VALUES ?c { frbr:Work frbr:Person frbr:Item tsr:Record } ?s a ?c ; rdfs:label ?label }"
    everything, before = mock.items, select(catalog, named)
    mock.items = dict(list(everything.items())[gone:])
    report = catalog.harvest(full=True, allow_mass_deletion=True)
    assert report.deleted == gone and "a harvest brings them back" in report.notes[0]
    mock.items = everything
    assert catalog.harvest(full=gone == 1).added == gone
    assert select(catalog, named) == before


@pytest.mark.parametrize("sized", [True, False])
def test_an_item_that_the_offset_skips_stays(catalog, mock, sized):
    def leave(arguments):
        if "resumptionToken" in arguments:
            mock.items.pop("oai:mock:0", None)
        return None if sized else Reply(mock.answer(arguments).body.replace(b"completeListSize", b"size"))

    mock.fault, mock.items["oai:mock:2"].title = leave, "Bridges revised"
    report = catalog.harvest(full=True)
    assert (report.deleted, report.updated) == (0, 1) and "oai:mock:2" in held(catalog)


@pytest.mark.parametrize("code", ["idDoesNotExist", "badVerb"])
def test_absence_deletes_nothing_where_get_record_does_not_work(catalog, mock, code):
    del mock.items["oai:mock:3"]
    mock.fault = lambda arguments: mock.error(code) if arguments["verb"] == "GetRecord" else None
    report = catalog.harvest(full=True)
    assert report.deleted == 0 and "GetRecord does not confirm" in report.messages[0]


def test_an_index_that_is_still_filling_deletes_nothing(catalog, mock):
    late = mock.items.pop("oai:mock:5"), mock.items.pop("oai:mock:4")

    def fill(arguments):
        if arguments.get("identifier") == "oai:mock:5":
            mock.items["oai:mock:4"] = late[1]

    mock.fault = fill
    with pytest.raises(RemoteError, match="changed while missing records were looked for"):
        catalog.harvest(mock.url, full=True)
    assert len(held(catalog)) == 6


@pytest.mark.parametrize("size", [2, 6])
def test_another_context_of_the_same_server_does_not_replace_the_first(catalog, mock, size):
    with providing(MockProvider(size)) as openaire:
        openaire.items["oai:mock:0"].title = "Tides, in less detail"
        report = catalog.harvest(f"{openaire.url}/openaire", source="mock", full=True)
        assert (report.unchanged, report.deleted, report.notes) == (size, 0, [])
        mock.items["oai:mock:9"] = Item("Moths", datestamp=mock.now)
        assert catalog.harvest().added == 1


def test_an_address_with_another_path_replaces_one_that_no_longer_answers(catalog, mock):
    mock.fault = lambda _: Reply(status=404)
    with providing(MockProvider(6)) as moved:
        assert "replaces an earlier one" in catalog.harvest(f"{moved.url}/server", source="mock").notes[0]
        assert catalog.harvest().unreadable == []


@pytest.mark.parametrize("failing", [("dim", "oai_dc"), ("dim",)])
def test_the_richest_format_is_still_chosen_after_a_first_harvest_that_it_gave_nothing(tmp_path, mock, failing):
    catalog, mock.formats = Catalog(tmp_path / "data"), ["oai_dc", "dim"]
    mock.fault = lambda a: mock.error("noRecordsMatch") if a.get("metadataPrefix") in failing else None
    catalog.harvest(mock.url)
    mock.fault = lambda _: None
    assert catalog.harvest().read == 6
    assert column(catalog, "SELECT DISTINCT ?name { ?work rel:ths/rdfs:label ?name }") == ["Marsh, Odile"]


def test_other_writes_go_on_while_a_harvest_waits_for_the_network(catalog, mock, tmp_path):
    other, added = Catalog(catalog.directory, settings={"lock_timeout": 0.1}), []

    def write_meanwhile(arguments):
        if "resumptionToken" in arguments and not added:
            added.append(other.ingest(write_csv(tmp_path / "a.csv", {"id": "row", "title": "Typed in"})).added)

    mock.fault, mock.items["oai:mock:9"] = write_meanwhile, Item("Moths")
    assert (catalog.harvest(full=True).added, added) == (1, [1])
    assert held(catalog) == sorted([*mock.items, "row"]) and catalog.check() == []


def test_a_harvest_stops_when_its_source_is_removed_meanwhile(catalog, mock):
    def remove_meanwhile(arguments):
        if "resumptionToken" in arguments:
            Catalog(catalog.directory).remove("mock")

    mock.fault = remove_meanwhile
    with pytest.raises(RemoteError, match="another command"):
        catalog.harvest(mock.url, full=True)
    assert held(catalog) == []
