import itertools
import json

import pytest

from graphstore import Catalog
from ontology.errors import InputError, RemoteError
from tests.mock_provider import Item, MockProvider, Reply, on_later_pages, providing
from tests.support import column, tessera, write_csv

LATER = "2021-06-01T00:00:00Z"
WEEK_BEFORE = "2021-02-25T05:06:07Z"  # the mock's first response date, less the overlap
QUICK = {"TESSERA_HARVEST_MAX_WAIT": "0", "TESSERA_HARVEST_RETRIES": "2"}


@pytest.fixture
def mock():
    with providing(MockProvider()) as provider:
        yield provider


@pytest.fixture
def catalog(tmp_path):
    said = []
    settings = {"harvest_max_wait": 0, "harvest_retries": 2, "harvest_sweep_days": 9999}  # test_sweeps.py has those
    made = Catalog(tmp_path / "data", progress=said.append, settings=settings)
    made.said = said
    return made


def held(catalog):
    return column(catalog, "SELECT ?id { ?record a tsr:Record ; dcterms:identifier ?id }")


def titles(catalog):
    return column(catalog, "SELECT ?title { ?work a frbr:Work ; rdfs:label ?title }")


def fail_on_later_pages(mock):
    mock.fault = lambda arguments: Reply(status=500) if "resumptionToken" in arguments else None


def mend(mock):
    mock.fault = lambda _: None
    mock.requests.clear()


def test_the_richest_format_is_taken_and_set_names_become_collections(catalog, mock):
    mock.formats, mock.sets = ["oai_dc", "dim"], {"sci": "Sciences", "sci:geo": "Geology"}
    mock.items["oai:mock:6"].sets = ("sci:geo",)
    report = catalog.harvest(mock.url)
    assert (report.read, report.added, report.sources) == (7, 7, ["127.0.0.1"])
    assert column(catalog, "SELECT DISTINCT ?name { ?work rel:ths/rdfs:label ?name }") == ["Marsh, Odile"]
    path = '?c tsr:view "source-collections" ; rdfs:label "Geology" ; tsr:parent/rdfs:label "Sciences"'
    assert column(catalog, f"SELECT ?t {{ {path} ; tsr:member/rdfs:label ?t }}") == ["Glaciers reconsidered"]
    assert "127.0.0.1: 6 records; the list has 7" in catalog.said


def test_a_format_that_is_offered_and_not_delivered_gives_way_to_the_next(catalog, mock):
    mock.formats = ["heal", "oai_dc"]
    assert catalog.harvest(mock.url).added == 7


def test_a_later_run_asks_from_the_providers_own_date_and_applies_changes(catalog, mock):
    catalog.harvest(mock.url, source="mock")
    mock.items["oai:mock:0"] = Item("Tides revised", datestamp=LATER)
    mock.items["oai:mock:1"] = Item("", datestamp=LATER, deleted=True)
    mend(mock)
    report = catalog.harvest(mock.url)
    assert mock.asked()[0]["from"] == WEEK_BEFORE
    assert (report.read, report.updated, report.deleted, report.sources) == (2, 1, 1, ["mock"])
    assert "Tides revised" in titles(catalog) and "oai:mock:1" not in held(catalog)


def test_a_run_with_nothing_new_publishes_nothing(catalog, mock):
    catalog.harvest(mock.url)
    before = catalog.snapshot().path
    assert catalog.harvest().read == 0
    assert catalog.snapshot().path == before


def test_another_prefix_fetches_everything_again(catalog, mock):
    mock.formats = ["oai_dc", "dim"]
    catalog.harvest(mock.url, prefix="oai_dc")
    assert catalog.harvest(mock.url).read == 0
    assert catalog.harvest(mock.url, prefix="dim").updated == 7


@pytest.mark.parametrize("honest", [True, False])
def test_a_provider_with_day_granularity_is_sent_days(catalog, mock, honest):
    mock.granularity = "YYYY-MM-DD"
    boast = mock.reply("<Identify><granularity>YYYY-MM-DDThh:mm:ssZ</granularity></Identify>")
    mock.fault = lambda arguments: boast if not honest and arguments["verb"] == "Identify" else None
    catalog.harvest(mock.url)
    mock.requests.clear()
    catalog.harvest(mock.url)
    assert [arguments["from"] for arguments in mock.asked()] == [WEEK_BEFORE] * (not honest) + ["2021-02-25"]


def test_a_repeating_token_exits_1_and_says_that_the_harvest_is_incomplete(catalog, mock):
    mock.fault = lambda arguments: mock.page(["oai:mock:0"], "again") if arguments["verb"] == "ListRecords" else None
    done = tessera("harvest", mock.url, data=catalog.directory, env=QUICK)
    assert done.returncode == 1 and "incomplete" in done.stderr and "Traceback" not in done.stderr
    assert len(mock.asked()) == 2 and held(catalog) == ["oai:mock:0"]
    mend(mock)
    assert catalog.harvest(mock.url).added == 6


def test_fresh_tokens_that_bring_nothing_new_end_the_harvest(catalog, mock):
    numbers = itertools.count()
    mock.fault = lambda a: mock.page(["oai:mock:0"], f"t{next(numbers)}") if a["verb"] == "ListRecords" else None
    with pytest.raises(RemoteError, match=r"incomplete.*does not end"):
        catalog.harvest(mock.url)
    assert len(mock.asked()) == 101


def test_a_list_past_the_page_limit_stops_and_goes_on_next_time(catalog, mock):
    with pytest.raises(RemoteError, match=r"incomplete.*harvest_max_pages"):
        Catalog(catalog.directory, settings={"harvest_max_pages": 2}).harvest(mock.url)
    assert catalog.harvest().read == 1


def test_a_dropped_connection_and_stray_errors_lose_and_double_nothing(catalog, mock):
    mock.fault = on_later_pages(Reply(b"<OAI-PMH>" * 99, cut=True), Reply(status=502), None, Reply(status=500))
    report = catalog.harvest(mock.url)
    assert (report.read, report.added, held(catalog)) == (7, 7, sorted(mock.items))


def test_a_token_that_expires_midway_restarts_the_list(catalog, mock):
    mock.fault = on_later_pages(None, mock.error("badResumptionToken"))
    assert catalog.harvest(mock.url).added == 7
    assert held(catalog) == sorted(mock.items) and len(titles(catalog)) == 7


def test_tokens_that_always_expire_end_the_harvest(catalog, mock):
    mock.fault = lambda arguments: mock.error("badResumptionToken") if "resumptionToken" in arguments else None
    with pytest.raises(RemoteError, match=r"incomplete.*badResumptionToken"):
        catalog.harvest(mock.url)
    assert len(mock.asked()) == 8


@pytest.mark.parametrize("expiry", ["", "badResumptionToken", "noRecordsMatch", "404"])
def test_a_failed_harvest_serves_what_arrived_and_is_taken_up_again(catalog, mock, expiry):
    fail_on_later_pages(mock)
    with pytest.raises(RemoteError, match=r"incomplete.*HTTP 500"):
        catalog.harvest(mock.url)
    assert len(held(catalog)) == 3
    mend(mock)
    mock.now = LATER
    mock.fault = on_later_pages(expiry and (Reply(status=404) if expiry == "404" else mock.error(expiry)))
    report = catalog.harvest(mock.url)
    assert (report.added, report.unchanged, held(catalog)) == (4, 3 * bool(expiry), sorted(mock.items))
    catalog.harvest(mock.url)
    assert mock.asked()[-1]["from"] == WEEK_BEFORE, "the date is that of the very first page"


def test_an_interrupted_harvest_keeps_its_pages(catalog, mock):
    def interrupt(line):
        if "6 records" in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Catalog(catalog.directory, progress=interrupt).harvest(mock.url)
    assert catalog.harvest().read == 1
    assert held(catalog) == sorted(mock.items)


def test_failed_retries_exit_1_and_leave_the_last_date_alone(catalog, mock):
    catalog.harvest(mock.url)
    mock.now = LATER
    busy = Reply(status=503, headers={"Retry-After": "0"})
    mend(mock)
    mock.fault = lambda arguments: busy if arguments["verb"] == "ListRecords" else None
    done = tessera("harvest", mock.url, data=catalog.directory, env=QUICK)
    assert (done.returncode, len(mock.asked())) == (1, 3) and "HTTP 503" in done.stderr
    mend(mock)
    catalog.harvest(mock.url)
    assert mock.asked()[0]["from"] == WEEK_BEFORE


@pytest.mark.parametrize("verb", ["Identify", "ListRecords"])
def test_a_harvest_that_fails_before_any_page_makes_no_catalogue(catalog, mock, verb):
    mock.fault = lambda arguments: Reply(status=500) if arguments["verb"] == verb else None
    with pytest.raises(RemoteError, match="Nothing arrived"):
        catalog.harvest(mock.url)
    assert not catalog.directory.exists()


def test_a_prefix_that_is_not_offered_is_answered_with_those_that_are(catalog, mock):
    with pytest.raises(RemoteError, match="no format heal; it offers oai_dc"):
        catalog.harvest(mock.url, prefix="heal")


def test_with_no_url_and_no_history_the_error_says_so(catalog):
    with pytest.raises(InputError, match="give its URL"):
        catalog.harvest()


def test_with_no_url_one_failing_source_does_not_stop_the_next(catalog, mock):
    with providing(MockProvider(1)) as other:
        catalog.harvest(mock.url, source="a")
        catalog.harvest(other.url, source="b")
        mock.fault = lambda _: Reply(status=500)
        other.items["oai:other:1"] = Item("Moths at night", datestamp=LATER)
        done = tessera("harvest", "--json", data=catalog.directory, env=QUICK)
    assert done.returncode == 1 and mock.url in done.stderr
    assert json.loads(done.stdout)["added"] == 1 and "oai:other:1" in held(catalog)


def test_full_tombstones_silent_deletions_after_a_complete_pass_only(catalog, mock):
    catalog.harvest(mock.url)
    del mock.items["oai:mock:1"]
    fail_on_later_pages(mock)
    with pytest.raises(RemoteError):
        catalog.harvest(mock.url, full=True)
    assert len(held(catalog)) == 7
    mend(mock)
    assert catalog.harvest(mock.url, full=True).deleted == 1
    assert held(catalog) == sorted(mock.items)


def test_full_with_a_set_spares_all_outside_it(catalog, mock):
    for n, item in enumerate(mock.items.values()):
        item.sets = ("a:x",) if n < 3 else ("ab",)
    catalog.harvest(mock.url)
    del mock.items["oai:mock:0"], mock.items["oai:mock:6"]
    mock.items["oai:mock:1"].sets = ("ab",)
    assert catalog.harvest(mock.url, set="a", full=True).deleted == 1
    assert held(catalog) == sorted([*mock.items, "oai:mock:6"])


def test_full_spares_files_other_providers_and_records_that_cannot_be_read(catalog, mock, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "row", "title": "Typed in"}), source="one")
    with providing(MockProvider(0)) as other:
        other.items["oai:other:1"] = Item("Moths at night")
        catalog.harvest(other.url, source="one")
    catalog.harvest(mock.url, source="one")
    mock.items = {id: mock.items[id] for id in ("oai:mock:0", "oai:mock:1")}
    bare = "<record><header><identifier>oai:mock:1</identifier></header></record>"
    page = mock.reply(f"<ListRecords>{mock.record('oai:mock:0')}{bare}</ListRecords>")
    mock.fault = lambda arguments: page if arguments["verb"] == "ListRecords" else None
    report = catalog.harvest(mock.url, full=True, allow_mass_deletion=True)
    assert (report.rejected, held(catalog)) == (1, ["oai:mock:0", "oai:mock:1", "oai:other:1", "row"])


def test_a_provider_at_a_new_address_replaces_the_old(catalog, mock):
    catalog.harvest(mock.url)
    with providing(MockProvider(6)) as moved:
        assert catalog.harvest(moved.url, full=True).deleted == 1
        mend(mock)
        catalog.harvest()
    assert not mock.requests


def test_a_bad_character_spoils_no_record_and_no_link_is_followed(catalog, mock):
    with providing(MockProvider()) as linked:
        mock.items["oai:mock:0"] = Item("Tides \x0b&#55349;anew", more=f"<dc:identifier>{linked.url}</dc:identifier>")
        report = catalog.harvest(mock.url)
    assert (report.added, report.warnings, linked.requests) == (7, 1, [])
    assert "Tides anew" in titles(catalog)


def test_removing_a_source_forgets_its_harvest(catalog, mock):
    catalog.harvest(mock.url, source="mock")
    catalog.remove("mock")
    assert catalog.harvest(mock.url).added == 7


def test_a_real_providers_answers_are_understood(catalog, mock, shared):
    samples = shared / "formats/samples/oai-pmh"
    names = {"Identify": "erasmus-identify", "ListMetadataFormats": "erasmus-listmetadataformats"}
    later = (samples / "rcaap-listrecords-page2.xml").read_bytes()

    def fault(arguments):
        if arguments["verb"] == "ListSets":
            return Reply((samples / "example-error-noSetHierarchy.xml").read_bytes())
        if "resumptionToken" in arguments:
            return Reply(later) if len(mock.asked()) == 2 else mock.error("noRecordsMatch")
        return Reply((samples / f"{names.get(arguments['verb'], 'rcaap-listrecords-page1')}.xml").read_bytes())

    mock.fault = fault
    report = Catalog(catalog.directory, settings={"harvest_max_shortfall": 95}).harvest(mock.url)
    pages = (samples / "rcaap-listrecords-page1.xml").read_bytes() + later
    assert (report.read, report.rejected) == (pages.count(b"</header>"), 0)
