"""What a snapshot must know to answer without the ledger: retired IRIs, the time of each build, authority files."""

from collections.abc import Iterable
from contextlib import closing

from graphstore.decisions import kinds
from graphstore.decisions.model import Decision, Referent
from graphstore.identity.authority import read_authority
from graphstore.pipeline.plan import Plan
from graphstore.snapshot.authorities import Authorities, write_authorities
from graphstore.storage.ledger import Ledger, ids, revisions
from graphstore.storage.tables import open_draft
from graphstore.views.model import Pin

_SCHEMA = """
DROP TABLE IF EXISTS retired;
CREATE TABLE retired (path TEXT PRIMARY KEY, target TEXT, heirs TEXT) WITHOUT ROWID;
CREATE INDEX retired_by_id ON retired (substr(path, -16));
CREATE TABLE IF NOT EXISTS revisions (number INTEGER PRIMARY KEY, time TEXT);
"""


def copy_retired(plan: Plan, ledger: Ledger) -> None:
    with closing(open_draft(plan.table("history"))) as db:
        db.executescript(_SCHEMA)
        db.executemany("INSERT INTO retired VALUES (?, ?, ?)", ids.retired(ledger))
        db.commit()


def copy_authorities(plan: Plan) -> None:
    """A change to any of them makes a build full."""
    if plan.full:
        files = plan.rules.files
        keywords = [entry for file in files["keywords"] for entry in read_authority(*file)]
        write_authorities(plan.draft, Authorities(plan.rules.names, keywords, files["places"]))


def date_revision(plan: Plan, ledger: Ledger, time: str) -> None:
    revisions.add(ledger, plan.revision, time)
    with closing(open_draft(plan.table("history"))) as db:
        db.executemany("INSERT OR REPLACE INTO revisions VALUES (?, ?)", revisions.times(ledger))
        db.commit()


def pins(ledger: Ledger, decisions: Iterable[Decision]) -> list[Pin]:
    """Pins as they apply today: their works, and the entities in their collections' paths, may have been merged."""

    def current(one: Referent) -> str:
        return "/".join(ids.survivor(ledger, step) for step in one.path.split("/")[1:])

    placements = (one for one in decisions if isinstance(one, kinds.Placement))
    return [Pin(current(one.work), current(one.collection), isinstance(one, kinds.Pin)) for one in placements]
