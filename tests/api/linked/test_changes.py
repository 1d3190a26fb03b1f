"""The change feed, as a library that mirrors the catalogue follows it. The records are constructed."""

import gzip
import re
import shutil
from collections import defaultdict

import pytest
from pyoxigraph import RdfFormat, parse

from graphstore import Catalog
from graphstore.pipeline import feed
from tests.clients import client_of
from tests.support import column, tessera, write_csv

BASE = "http://localhost:8000/"
DEPENDENT = (f"{BASE}contributions/", f"{BASE}details/")


def by_subject(quads):
    found = defaultdict(set)
    for quad in quads:
        found[quad.subject.value].add(quad.triple)
    return found


def entities(described):
    wanted = (iri for iri in described if iri.startswith(BASE) and iri != BASE)
    return {iri: described[iri] for iri in wanted if not iri.startswith(f"{BASE}collections/")}


class Mirror:
    """Does what the manual tells a consumer to do."""

    def __init__(self, client):
        self.client, dump = client, gzip.decompress(client.get("/dump.nt.gz").content)
        self.held = entities(by_subject(parse(dump, RdfFormat.N_TRIPLES)))
        self.place = re.search(r"^# .* <(.*/changes/.*)>$", dump.decode(), re.MULTILINE)[1]

    def follow(self):
        seen = []
        while later := self.client.get(self.place).raise_for_status().json().get("next"):
            self.place = later["id"]
            seen += self.client.get(self.place).json()["orderedItems"]
        for activity in seen:
            iri = activity["object"]["id"]
            for node in self._with_dependents(self.held, iri):
                self.held.pop(node, None)
            if activity["type"] not in ("Delete", "Deprecate"):
                answer = self.client.get(iri, headers={"Accept": "application/n-triples"})
                if answer.status_code == 200:
                    found = by_subject(parse(answer.content, RdfFormat.N_TRIPLES))
                    self.held |= {node: found[node] for node in self._with_dependents(found, iri)}
        return seen

    @staticmethod
    def _with_dependents(described, iri):
        return {iri, *(t.object.value for t in described.get(iri, ()) if t.object.value.startswith(DEPENDENT))}

    def agrees_with(self, catalog):
        assert self.held == entities(by_subject(catalog.snapshot().store))
        return True


def pages(client):
    found, link = [], client.get("/changes").json()["first"]
    while link:
        found.append(client.get(link["id"]).json())
        link = found[-1].get("next")
    return found


def verbs(activities, kind):
    return sorted(one["type"] for one in activities if one["object"]["id"].startswith(f"{BASE}{kind}/"))


def thesis(id, title, author, **more):
    return {"id": id, "title": title, "author": author, "year": "2019", "type": "Master's thesis", **more}


SALT = thesis("1", "Salt in the wells of Crete", "Nye, Ida", advisor="Okoro, Ben", subject="Salinity")
FROST = thesis("2", "Frost in the orchards of Minas Gerais", "Vale, Tom", advisor="Quist, Una", subject="Frost")
WIND = thesis("3", "Wind over the dunes", "Rask, Eva", advisor="Okoro, Ben", subject="Dunes")


def iri_of(catalog, label, type):
    (path,) = column(catalog, f'SELECT ?e {{ ?e a {type}; rdfs:label ?l FILTER(STR(?l) = "{label}") }}')
    return path


@pytest.mark.slow
def test_a_mirror_follows_ingests_merges_splits_and_deletions(demo_copy, tmp_path, monkeypatch):
    monkeypatch.setattr(feed, "PAGE_SIZE", 7)
    catalog = demo_copy
    with client_of(catalog) as client:
        mirror = Mirror(client)
        assert mirror.follow() == [] and mirror.agrees_with(catalog)

        catalog.ingest(write_csv(tmp_path / "a.csv", SALT, FROST, WIND), source="new")
        assert verbs(mirror.follow(), "works").count("Create") == 3 and mirror.agrees_with(catalog)
        earlier = pages(client)

        salt, frost = (iri_of(catalog, row["title"], "frbr:Work") for row in (SALT, FROST))
        okoro, quist = (iri_of(catalog, name, "frbr:Person") for name in ("Okoro, Ben", "Quist, Una"))
        decisions = [catalog.decide("same", okoro, quist), catalog.decide("same", salt, frost)]
        merged = [one for one in mirror.follow() if one["type"] == "Deprecate"]
        assert verbs(merged, "works") == verbs(merged, "persons") == ["Deprecate"] and mirror.agrees_with(catalog)
        for one in merged:
            assert BASE + client.get(one["object"]["id"]).headers["location"][1:] == one["target"]["id"]

        catalog.undo(decisions[1])
        assert "Add" in verbs(mirror.follow(), "works") and mirror.agrees_with(catalog)

        # Two writes are taken at once, so the mirror reads of entities that have gone again since.
        catalog.ingest(write_csv(tmp_path / "a.csv", WIND | {"advisor": "Lund, Per", "subject": "Sand"}), source="new")
        catalog.remove("new", "3")
        deleted = [one["object"]["id"] for one in mirror.follow() if one["type"] == "Delete"]
        assert {client.get(iri).status_code for iri in deleted} == {410} and mirror.agrees_with(catalog)

        now = pages(client)
        assert now[: len(earlier)] == [*earlier[:-1], earlier[-1] | {"next": now[len(earlier) - 1]["next"]}]
        times = [one["published"] for page in now for one in page["orderedItems"]]
        assert times == sorted(times) and client.get("/changes").json()["totalItems"] == len(times)

        # In another process, which orders its sets otherwise.
        assert tessera("rebuild", data=catalog.directory, env={"PYTHONHASHSEED": "7"}).returncode == 0
        assert pages(client) == now


def test_the_first_write_announces_every_entity_once(demo):
    with client_of(demo) as client:
        entry, activities = client.get("/changes"), [one for page in pages(client) for one in page["orderedItems"]]
        assert client.get("/changes", headers={"If-None-Match": entry.headers["etag"]}).status_code == 304
    assert entry.json()["@context"][-1] == "https://emm-spec.org/1.0/context.json"
    created = sorted(one["object"]["id"] for one in activities if one["type"] == "Create")
    live = entities(by_subject(demo.snapshot().store))
    assert len(created) == len(set(created))
    assert set(created) >= {iri for iri in live if not iri.startswith(DEPENDENT)}


def test_an_older_backup_is_followed_where_it_replaces_a_catalogue_and_noticed_elsewhere(catalog, tmp_path):
    catalog.ingest(write_csv(tmp_path / "a.csv", SALT, FROST), source="new")
    catalog.backup(tmp_path / "backup")
    with client_of(catalog) as client:
        mirror, backed_up = Mirror(client), pages(client)
        catalog.ingest(write_csv(tmp_path / "a.csv", SALT | {"year": "2020"}, WIND), source="new")
        mirror.follow()
        lost = mirror.place
        catalog.restore(tmp_path / "backup", force=True)
        assert verbs(mirror.follow(), "works") == ["Delete", "Update"] and mirror.agrees_with(catalog)

    moved = Catalog(tmp_path / "moved")
    moved.restore(tmp_path / "backup")
    with client_of(moved) as client:
        assert pages(client) == backed_up
        moved.remove("new", "1")
        assert client.get(lost).status_code == 404 and "start again" in client.get(lost).text


def test_a_replica_serves_the_feed_and_the_dump_and_is_left_as_it_was(demo, tmp_path):
    replica = shutil.copytree(demo.snapshot().path, tmp_path / "replica")
    with client_of(Catalog(replica)) as client, client_of(demo) as original:
        client.get("/health")
        before = sorted(replica.rglob("*"))
        for path in ("/changes", "/dump.nt.gz"):
            ours, theirs = client.get(path), original.get(path)
            assert (ours.content, ours.headers["etag"]) == (theirs.content, theirs.headers["etag"])
        assert sorted(replica.rglob("*")) == before


@pytest.mark.parametrize("name", ["0", "1", "one-00000000", "1-00000000", "99999-00000000", "٣-00000000"])
def test_a_page_that_never_was_is_not_found(demo, name):
    with client_of(demo) as client:
        assert client.get(f"/changes/{name}").status_code == 404
