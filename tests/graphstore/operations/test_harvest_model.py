"""The real harvester and ledger against a model of a live provider. Most seeds skip HTTP and the snapshot."""

import contextlib
import re
from urllib.parse import parse_qsl

import httpx
import pytest

from graphstore import Catalog, RemoteError
from graphstore.operations.harvest.session import Session
from graphstore.storage.ledger import FILE_NAME, Ledger, records
from tests.mock_provider import providing
from tests.provider_model import LiveProvider
from tests.support import select

SEEDS, QUICK_SEEDS, NIGHTS = 50, 10, 6


@pytest.fixture
def in_process(monkeypatch):
    """Gives a function that puts a provider behind the harvester's HTTP client."""

    def connect(provider):
        def answer(request):
            arguments = dict(parse_qsl(request.url.query.decode()))
            reply = provider.fault(arguments) or provider.answer(arguments)
            return httpx.Response(reply.status, stream=httpx.ByteStream(reply.body))

        monkeypatch.setattr(httpx, "Client", lambda **options: client(transport=httpx.MockTransport(answer), **options))
        provider.url = "http://127.0.0.1/oai"
        return provider

    client = httpx.Client
    monkeypatch.setattr(Session, "publish", lambda self: None)
    return connect


def in_ledger(catalog):
    if not (catalog.directory / FILE_NAME).exists():
        return {}
    with Ledger(catalog.directory / FILE_NAME) as ledger:
        stored = records.stored(ledger, only_pending=False)
        return {one.id: re.search(r"Edit\d+ \w+", one.parts[0].received().payload.decode())[0] for one in stored}


def follow(provider, folder, nights):
    catalog, held = Catalog(folder, settings={"harvest_max_wait": 0, "harvest_retries": 1}), {}
    for night in range(nights):
        for _ in range(provider.random.choice([1, 1, 1, 5])):
            provider.live_a_day()
        with contextlib.suppress(RemoteError):
            catalog.harvest(provider.url, full=provider.random.random() < 0.4)
        before, held = held, in_ledger(catalog)
        assert before.keys() - held.keys() <= provider.ever_gone, f"night {night} removed a live record"
    provider.recover()
    try:
        catalog.harvest(provider.url)  # this one may only finish a pass that began earlier
    except RemoteError as refusal:  # or sweep, and stop at the guard against mass deletion
        if not (provider.is_forgetful and "--allow-mass-deletion" in str(refusal)):
            raise
    catalog.harvest(provider.url, full=provider.is_forgetful, allow_mass_deletion=provider.is_forgetful)
    assert in_ledger(catalog) == provider.live
    return catalog


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= QUICK_SEEDS)) for seed in range(SEEDS)]
)
def test_no_live_record_is_removed_and_the_ledger_catches_up_once_faults_stop(in_process, tmp_path, seed):
    follow(in_process(LiveProvider(seed)), tmp_path, NIGHTS)


def test_the_same_holds_over_http_and_for_what_is_served(tmp_path):
    with providing(LiveProvider(7)) as provider:
        catalog = follow(provider, tmp_path, 3)
    served = "SELECT ?id ?title { ?m dcterms:title ?title ; prov:wasDerivedFrom/dcterms:identifier ?id }"
    assert dict(select(catalog, served)) == provider.live and catalog.check() == []
