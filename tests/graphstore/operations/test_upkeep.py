"""Who can read what is never published, and what a backup carries. Every record here is constructed."""

import gzip
import os
from pathlib import Path

import pytest

from graphstore import Catalog
from tests.support import column

STORED = Path(__file__).parents[2] / "fixtures/ledgers"


@pytest.fixture(autouse=True)
def lax_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


def open_to_others(directory):
    guarded = [*directory.glob("*ledger.sqlite*"), *directory.glob("inbox"), *directory.glob("inbox/*")]
    return [path.name for path in guarded if path.stat().st_mode & 0o077], len(guarded)


def test_the_ledger_the_inbox_and_backups_are_their_owners_alone(demo_copy, tmp_path):
    work = column(demo_copy, "SELECT ?w { ?w a frbr:Work }")[0]
    demo_copy.desk.review.decide("pin", work, "distinguished")
    with demo_copy._workspace.ledger():
        assert open_to_others(demo_copy.directory) == ([], 5)  # with SQLite's two files, the inbox and its one
    demo_copy.backup(backup := tmp_path / "backup")
    assert backup.stat().st_mode & 0o077 == 0
    backup.chmod(0o644)
    (restored := Catalog(tmp_path / "restored")).restore(backup)
    assert open_to_others(restored.directory) == ([], 2)


def test_an_upgrade_closes_the_ledger_of_an_earlier_release(catalog):
    (catalog.directory / "inbox").mkdir(parents=True)
    (catalog.directory / "ledger.sqlite").write_bytes(gzip.decompress((STORED / "format-2.sqlite.gz").read_bytes()))
    assert len(open_to_others(catalog.directory)[0]) == 2
    catalog._workspace.ledger().close()
    assert open_to_others(catalog.directory)[0] == []


@pytest.mark.parametrize(("name", "restored"), [("images/crest.svg", "images/crest.svg"), ("../crest.svg", "logo.svg")])
def test_a_backup_carries_the_logo(catalog, tmp_path, name, restored):
    catalog.init()
    (catalog.directory / "images").mkdir()
    (catalog.directory / name).write_text("<svg/>")
    (catalog.directory / "settings.toml").write_text(f'site_logo = "{name}"\npage_size = 7\n')
    catalog.backup(tmp_path / "backup")
    (other := Catalog(tmp_path / "elsewhere/data")).restore(tmp_path / "backup")
    assert (other.settings.site_logo, other.settings.page_size) == (restored, 7)
    assert (other.directory / restored).read_text() == "<svg/>"
