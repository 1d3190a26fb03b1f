"""Providers that drop records without a word, list only some in their best format, or limit their rate."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from graphstore import Catalog, RemoteError
from graphstore.operations.harvest.session import Session
from graphstore.storage.ledger import FILE_NAME, Ledger, records, withholding
from mappings.harvest import client
from tests.mock_provider import Item, MockProvider, Reply, providing


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    """Its harvests stop at the ledger."""
    monkeypatch.setattr(Session, "publish", lambda self: None)
    return Catalog(tmp_path, settings={"harvest_max_wait": 0})


@pytest.fixture
def provider():
    with providing(MockProvider(8)) as made:
        yield made


def held(catalog):
    """The profile of each live record, by its number."""
    with Ledger(catalog.directory / FILE_NAME) as ledger:
        return {int(one.id[-1]): one.parts[0].profile for one in records.stored(ledger, only_pending=False)}


def next_night(catalog, provider):
    provider.now = (datetime.fromisoformat(provider.now) + timedelta(1)).strftime("%Y-%m-%dT%H:%M:%SZ")
    provider.requests.clear()
    return catalog.harvest()


def without_sizes(provider):
    page = provider.page
    provider.page = lambda ids, token, size, prefix: page(ids, token, None, prefix)


def denying(provider, denial):
    def fault(arguments):
        if arguments["verb"] == "GetRecord" and arguments["identifier"] not in provider.items:
            return Reply(b"<html>Oops</html>", denial) if isinstance(denial, int) else provider.error(denial)
        return None

    return fault


@pytest.mark.parametrize("denial", ["idDoesNotExist", "noRecordsMatch", 500, 410])
def test_a_plain_harvest_finds_silent_removals_once_the_list_is_shorter(catalog, provider, denial):
    provider.fault = denying(provider, denial)
    catalog.harvest(provider.url)
    del provider.items["oai:mock:2"], provider.items["oai:mock:5"]
    assert (next_night(catalog, provider).deleted, sorted(held(catalog))) == (2, [0, 1, 3, 4, 6, 7])
    next_night(catalog, provider)
    assert all("from" in arguments for arguments in provider.asked())


def test_where_no_size_is_announced_they_are_found_within_a_week(catalog, provider):
    without_sizes(provider)
    catalog.harvest(provider.url)
    del provider.items["oai:mock:2"]
    assert [next_night(catalog, provider).deleted for _ in range(7)] == [0, 0, 0, 0, 0, 1, 0]


def test_a_routine_sweep_does_not_undo_a_removal_made_here(catalog, provider):
    catalog.harvest(provider.url)
    with catalog.writing() as build:
        records.delete(build.ledger, "127.0.0.1", ["oai:mock:1"])
        withholding.note(build.ledger, [records.record_key("127.0.0.1", "oai:mock:1")], withholding.REMOVED)
        build.ledger.commit()
    del provider.items["oai:mock:2"]
    assert (next_night(catalog, provider).deleted, 1 in held(catalog)) == (1, False)


def test_a_routine_sweep_keeps_to_the_guard(catalog, provider):
    catalog.harvest(provider.url)
    provider.items = dict([*provider.items.items()][:2])
    assert "--allow-mass-deletion" in next_night(catalog, provider).unreadable[0]
    assert len(held(catalog)) == 8


def test_a_whole_list_that_cannot_be_had_does_not_keep_the_news_back(catalog, provider):
    catalog.harvest(provider.url)
    del provider.items["oai:mock:2"]
    provider.fault = lambda arguments: Reply(status=502) if "resumptionToken" in arguments else None
    for number in (8, 9):
        provider.items[f"oai:mock:{number}"] = Item("Comets reconsidered", datestamp=provider.now)
        assert ("HTTP 502" in next_night(catalog, provider).unreadable[0], number in held(catalog)) == (True, True)
    provider.fault = lambda arguments: None
    next_night(catalog, provider)
    assert 2 not in held(catalog)


def test_a_provider_that_fails_on_every_record_loses_none(catalog, provider):
    catalog.harvest(provider.url)
    del provider.items["oai:mock:2"]
    provider.fault = lambda arguments: Reply(status=500) if arguments["verb"] == "GetRecord" else None
    assert ("does not confirm" in next_night(catalog, provider).messages[0], len(held(catalog))) == (True, 8)


class Opus(MockProvider):
    """Its richer format has only the records whose files are open."""

    def __init__(self):
        super().__init__(8)
        self.formats, self.closed = ["oai_dc", "dim"], {"oai:mock:1", "oai:mock:4", "oai:mock:7"}

    def answer(self, arguments):
        everything = self.items
        if arguments.get("metadataPrefix", arguments.get("resumptionToken", "")).startswith("dim"):
            if arguments.get("identifier") in self.closed:
                return self.error("noRecordsMatch")
            self.items = {id: item for id, item in everything.items() if id not in self.closed}
        try:
            return super().answer(arguments)
        finally:
            self.items = everything


@pytest.mark.parametrize("has_sizes", [True, False])
def test_what_the_richer_format_leaves_out_is_taken_in_the_poorest(catalog, has_sizes):
    def poor():
        return [number for number, profile in sorted(held(catalog).items()) if profile == "dc"]

    with providing(Opus()) as provider:
        if not has_sizes:
            without_sizes(provider)
        report = catalog.harvest(provider.url)
        assert (report.read, report.added, poor()) == (8, 8, [1, 4, 7])
        assert "3 records are not offered as dim, and were taken as oai_dc" in report.notes[0]
        provider.closed = {"oai:mock:4", "oai:mock:7", "oai:mock:0", "oai:mock:9"}
        provider.items["oai:mock:9"] = Item("Comets reconsidered")
        for id in ("oai:mock:0", "oai:mock:1", "oai:mock:9"):
            provider.items[id] = replace(provider.items[id], datestamp=provider.now)
        next_night(catalog, provider)
        assert poor() == [0, 4, 7, 9]
        report = catalog.harvest(full=True)
        assert (report.unchanged, report.deleted, report.warnings) == (9, 0, 0)


def test_a_richer_format_that_has_every_record_is_listed_alone(catalog, provider):
    provider.formats = ["oai_dc", "dim"]
    catalog.harvest(provider.url)
    assert {arguments.get("metadataPrefix") for arguments in provider.asked()} == {"dim", None}


class Clock:
    """Time that passes only in sleep."""

    def __init__(self):
        self.now = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.parametrize("expired", ["badResumptionToken", 500])
@pytest.mark.parametrize("says_how_long", [True, False])
def test_a_rate_limit_that_outlasts_the_tokens_is_kept_below(tmp_path, catalog, monkeypatch, expired, says_how_long):
    """As InvenioRDM's: so many requests in a minute, and a token lasts one minute."""
    clock, served = Clock(), []
    monkeypatch.setattr(client, "time", clock)

    def limit(arguments):
        clock.sleep(0.01)
        if sum(clock.now - then < 61 for then in served) >= 10:
            return Reply(status=429, headers={"Retry-After": "61"} if says_how_long else {})
        if "resumptionToken" in arguments and clock.now - served[-1] > 60:
            return Reply(status=500) if expired == 500 else provider.error(expired)
        served.append(clock.now)
        return None

    with providing(MockProvider(0)) as provider:
        provider.items = {f"oai:mock:{n}": Item(f"Study {n}") for n in range(90)}
        provider.fault = limit
        assert Catalog(tmp_path).harvest(provider.url).added == 90
    assert clock.now < 900


def test_a_provider_that_never_lifts_its_limit_ends_the_harvest(catalog, provider):
    provider.fault = lambda arguments: Reply(status=429) if "resumptionToken" in arguments else None
    with pytest.raises(RemoteError, match="HTTP 429"):
        catalog.harvest(provider.url)
