"""A server with more requests than it can serve."""

import asyncio
import threading

import httpx
import pytest

from api import gateway
from api.app import create_app
from graphstore.search.works import Works


@pytest.mark.parametrize(
    ("path", "method", "admitted"), [("/search?q=water", "page", 25), ("/analyse?by=year", "breakdown", 9)]
)
def test_a_flood_of_costly_pages_is_cut_short_and_other_pages_answer(demo, monkeypatch, path, method, admitted):
    go, selected = threading.Event(), getattr(Works, method)

    def held_up(*arguments, **options):
        if threading.current_thread().name.startswith("tessera-"):
            assert go.wait(120)
        return selected(*arguments, **options)

    async def flood(client):
        asked = [asyncio.create_task(client.get(path)) for _ in range(admitted + 1)]
        refused = await next(asyncio.as_completed(asked))
        other = await client.get("/persons")
        go.set()
        return refused, other, await asyncio.gather(*asked)

    monkeypatch.setattr(Works, method, held_up)
    refused, other, answers = asyncio.run(flood(client_for(demo)))
    assert (refused.status_code, refused.headers["retry-after"], other.status_code) == (503, "5", 200)
    assert sorted(answer.status_code for answer in answers) == [200] * admitted + [503]


def test_requests_of_all_kinds_are_bounded(demo, monkeypatch):
    async def flood(client):
        return await asyncio.gather(*(client.get("/persons") for _ in range(8))), await client.get("/persons")

    monkeypatch.setattr(gateway, "_MOST_UNDER_WAY", 2)
    answers, later = asyncio.run(flood(client_for(demo)))
    assert ({answer.status_code for answer in answers}, later.status_code) == ({200, 503}, 200)


def client_for(catalog):
    return httpx.AsyncClient(transport=httpx.ASGITransport(create_app(catalog)), base_url="http://localhost:8000")
