"""Nothing is lost when a writer dies, the disk fills, two write at once, or a file is damaged."""

import errno
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from msgspec.structs import replace

from graphstore import Catalog, InputError, StorageError
from graphstore.storage import folders, inbox
from graphstore.storage.ledger import Ledger, decisions, schema
from tests.support import TESSERA, column, tessera, triples, write_csv

pytestmark = pytest.mark.slow

STAGES = ["clone", "prepare", "identify", "topics", "decompose", "load", "views", "index", "seal", "commit", "publish"]
DIE_AT = """
import logging, os, signal, sys
from graphstore import Catalog

class Kill(logging.Handler):
    def emit(self, record):
        if record.getMessage() == sys.argv[1]:
            os.kill(os.getpid(), signal.SIGKILL)

log = logging.getLogger("tessera.build")
log.setLevel(logging.DEBUG)
log.addHandler(Kill())
Catalog(sys.argv[2]).ingest(sys.argv[3])
"""


def one(tmp_path, title):
    return write_csv(
        tmp_path / f"{title}.csv", {"id": title, "title": title, "author": f"{title}, Ann", "year": "2020"}
    )


def titles(catalog):
    return column(Catalog(catalog.directory), "SELECT ?t { ?w a frbr:Work ; rdfs:label ?t }")


@pytest.fixture
def filled(catalog, tmp_path):
    catalog.ingest(one(tmp_path, "Frost"))
    return catalog


@pytest.mark.parametrize("stage", STAGES)
def test_a_writer_killed_at_any_stage_leaves_the_last_snapshot_and_the_next_write_recovers(filled, tmp_path, stage):
    killed = subprocess.run([sys.executable, "-c", DIE_AT, stage, filled.directory, one(tmp_path, "Salt")], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert titles(filled) == ["Frost"]
    committed = stage == "publish"
    assert filled.status().behind == committed
    assert ["tessera rebuild" in problem for problem in filled.check()] == [True] * committed
    filled.ingest(one(tmp_path, "Hail"))
    assert titles(filled) == ["Frost", "Hail"] + ["Salt"] * committed
    assert filled.check() == []
    assert len(list(filled.directory.glob("snapshots/*"))) == 1


@pytest.fixture
def small_disk(tmp_path):
    mount = tmp_path / "disk"
    mount.mkdir()
    command = ["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", mount]
    if not shutil.which("mount") or subprocess.run(command, capture_output=True, check=False).returncode:
        pytest.skip("a small file system cannot be mounted here")
    yield mount
    subprocess.run(["umount", "--lazy", mount], check=True)


def test_a_full_disk_gets_one_line_and_loses_nothing(small_disk, tmp_path):
    catalog = Catalog(small_disk / "data")
    catalog.ingest(one(tmp_path, "Frost"))
    for room in (0, 60_000, 200_000, 400_000):
        (small_disk / "filler").unlink(missing_ok=True)
        (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free - room))
        done = tessera("ingest", one(tmp_path, "Salt"), data=catalog.directory)
        assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
        assert "free some space" in done.stderr
        assert titles(catalog) == ["Frost"]
    (small_disk / "filler").unlink()
    assert catalog.check() == []
    assert catalog.ingest(one(tmp_path, "Salt")).added == 1


@pytest.mark.parametrize("kilobytes", [4, 64, 256])
def test_files_that_cannot_grow_get_one_line_and_lose_nothing(filled, tmp_path, kilobytes):
    rows = [{"id": str(n), "title": f"Notes {n}", "abstract": os.urandom(800).hex(" ", 4)} for n in range(200)]

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes << 10, kilobytes << 10))

    done = tessera("ingest", write_csv(tmp_path / "big.csv", *rows), data=filled.directory, preexec_fn=limit)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    assert "are intact" in done.stderr
    assert (titles(filled), filled.check()) == (["Frost"], [])


def test_a_disk_that_fills_as_the_snapshot_is_published_names_the_remedy(filled, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(folders, "publish", full)
        with pytest.raises(StorageError, match="free some space"):
            filled.ingest(one(tmp_path, "Salt"))
    assert titles(filled) == ["Frost"]
    filled.ingest(tmp_path / "Salt.csv")
    assert titles(filled) == ["Frost", "Salt"]


def test_two_writers_take_turns(catalog, tmp_path):
    environment = {**os.environ, "TESSERA_DATA": str(catalog.directory), "TESSERA_LOCK_TIMEOUT": "300"}
    writers = [subprocess.Popen([TESSERA, "ingest", one(tmp_path, t)], env=environment) for t in ("Salt", "Hail")]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert (titles(catalog), catalog.check()) == (["Hail", "Salt"], [])


def test_a_writer_that_cannot_wait_says_so(filled, tmp_path):
    with filled.writing(), pytest.raises(StorageError, match=r"another command is writing.*lock_timeout"):
        Catalog(filled.directory, settings={"lock_timeout": 0}).ingest(one(tmp_path, "Salt"))


def scribble(path):
    data = path.read_bytes()
    path.write_bytes(bytes(byte ^ 0x55 for byte in data))


@pytest.mark.parametrize(
    "damage", [Path.unlink, scribble, lambda path: os.truncate(path, 3)], ids=["lost", "scribbled", "cut"]
)
@pytest.mark.parametrize("part", ["manifest.json", "store/*.sst", "index/*.term", "tables/works.sqlite"])
def test_a_damaged_snapshot_is_found_and_the_next_write_mends_it(filled, tmp_path, part, damage):
    damage(max(folders.current(filled.directory).glob(part), key=lambda path: path.stat().st_size))
    (problem,) = filled.check()
    assert "damaged" in problem and "tessera rebuild" in problem
    filled.ingest(one(tmp_path, "Salt"))
    assert (titles(filled), filled.check()) == (["Frost", "Salt"], [])


def test_a_reader_keeps_its_snapshot_when_the_next_is_damaged(filled, tmp_path):
    reader = Catalog(filled.directory)
    held = reader.snapshot().path
    filled.ingest(one(tmp_path, "Salt"))
    (folders.current(filled.directory) / "tables/works.sqlite").unlink()
    assert reader.snapshot().path == held
    filled.rebuild()
    assert reader.status().works == 2


def test_old_snapshots_are_pruned_but_never_under_a_reader(filled, tmp_path):
    held = Catalog(filled.directory).snapshot()
    for title in ("Salt", "Hail"):
        filled.ingest(one(tmp_path, title))
    assert sorted(filled.directory.glob("snapshots/*")) == [held.path, folders.current(filled.directory)]
    assert held.quality["Frost.csv"].records == 1
    del held
    filled.rebuild()
    assert len(list(filled.directory.glob("snapshots/*"))) == 1


def test_check_finds_a_record_that_rotted_in_the_ledger(filled):
    with closing(sqlite3.connect(filled.directory / "ledger.sqlite")) as db, db:
        db.execute("UPDATE parts SET payload = x'00'")
    assert filled.check() == ["record Frost of Frost.csv is damaged in the ledger; `tessera restore --force` a backup"]


def test_a_backup_taken_during_a_write_restores_the_same_triples_iris_and_settings(demo_copy, tmp_path):
    one_work, other = column(demo_copy, "SELECT ?w { ?w a frbr:Work }")[:2]
    demo_copy.decide("same", one_work, other)
    (demo_copy.directory / "settings.toml").write_text("page_size = 7\n")
    with demo_copy.writing() as build:
        build.ledger.db.execute("DELETE FROM records")
        demo_copy.backup(tmp_path / "backup.sqlite")
        build.ledger.db.rollback()
    restored = Catalog(tmp_path / "restored")
    restored.restore(tmp_path / "backup.sqlite")
    assert triples(restored) == triples(demo_copy)
    assert [restored.snapshot().locate(w) for w in (one_work, other)] == [
        demo_copy.snapshot().locate(w) for w in (one_work, other)
    ]
    assert restored.settings.page_size == 7


def test_a_backup_carries_the_desks_profiles_and_waiting_decisions_and_nothing_outside(demo_copy, tmp_path):
    one_work, other = column(demo_copy, "SELECT ?w { ?w a frbr:Work }")[:2]
    demo_copy.decide("same", one_work, other)
    with demo_copy.writing() as build:
        inbox.put(demo_copy.directory, replace(decisions.stored(build.ledger)[-1], undone=True))
        build.ledger.set_fact("profiles/../../escaped.toml", b"")
        build.ledger.commit()
    (demo_copy.directory / "profiles").mkdir()
    (demo_copy.directory / "profiles/ours.toml").write_text('name = "ours"\n')
    demo_copy.backup(tmp_path / "backup.sqlite")
    restored = Catalog(tmp_path / "restored")
    restored.restore(tmp_path / "backup.sqlite")
    assert (restored.directory / "profiles/ours.toml").read_text() == 'name = "ours"\n'
    assert restored.snapshot().locate(one_work).path != restored.snapshot().locate(other).path
    assert not (tmp_path / "escaped.toml").exists()


def test_restore_replaces_a_catalogue_only_by_force_and_keeps_the_old_ledger(filled, tmp_path):
    filled.backup(tmp_path / "backup")
    filled.ingest(one(tmp_path, "Salt"))
    with pytest.raises(InputError, match="--force"):
        filled.restore(tmp_path / "backup")
    with pytest.raises(InputError, match="not a whole Tessera backup"):
        filled.restore(tmp_path / "Salt.csv", force=True)
    filled.restore(tmp_path / "backup", force=True)
    assert titles(filled) == ["Frost"]
    assert list(filled.directory.glob("replaced-*-ledger.sqlite"))


def test_a_damaged_ledger_names_the_remedy_while_the_snapshot_is_served(filled, tmp_path):
    filled.backup(tmp_path / "backup")
    scribble(filled.directory / "ledger.sqlite")
    with pytest.raises(StorageError, match="tessera restore"):
        filled.ingest(one(tmp_path, "Salt"))
    assert titles(filled) == ["Frost"]
    filled.restore(tmp_path / "backup", force=True)
    assert filled.check() == []


def test_a_replica_refuses_writes(filled, tmp_path):
    replica = Catalog(shutil.copytree(folders.current(filled.directory), tmp_path / "replica"))
    assert (replica.status().replica, titles(replica), replica.check()) == (True, ["Frost"], [])
    with pytest.raises(StorageError, match="is a replica"):
        replica.ingest(one(tmp_path, "Salt"))


def test_a_newer_ledger_is_refused_and_left_alone(filled, tmp_path):
    path = filled.directory / "ledger.sqlite"
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    with pytest.raises(StorageError, match=r"format 99.*install a newer Tessera"):
        filled.ingest(one(tmp_path, "Salt"))
    assert path.read_bytes() == before


def test_a_migration_is_all_or_nothing(filled, monkeypatch):
    path, steps = filled.directory / "ledger.sqlite", schema.MIGRATIONS
    monkeypatch.setattr(schema, "MIGRATIONS", [*steps, "CREATE TABLE later (x); NOT SQL"])
    with pytest.raises(sqlite3.OperationalError):
        Ledger(path)
    monkeypatch.setattr(schema, "MIGRATIONS", [*steps, "CREATE TABLE later (x)"])
    with Ledger(path) as ledger:
        assert schema.format_of(ledger.db, path) == len(steps) + 1
    filled.rebuild()
    assert titles(filled) == ["Frost"]
