"""The fifth stage: index each changed work, and move its OAI-PMH datestamp if what harvesters see has changed."""

import sqlite3
from collections.abc import Collection
from contextlib import closing
from functools import lru_cache
from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.meaning.opening import open_works
from graphstore.pipeline.plan import Plan
from graphstore.search.documents import SCHEMA, document, own_fields
from graphstore.search.storage import clone, writing
from graphstore.search.works import Works
from graphstore.storage.ledger import Ledger, revisions
from graphstore.storage.tables import Table, open_draft, open_fixed, pack
from graphstore.workers import Pool, batched
from ontology.text import digest

_STAMPS = "CREATE TABLE IF NOT EXISTS stamps (work TEXT PRIMARY KEY, revision, deleted, sets)"
_MOST_READ = 300_000  # collections
_ANALYSED = "analysed.sqlite"


def _analysed(plan: Plan) -> Table[str] | None:
    path = plan.scratch(_ANALYSED)
    return Table(open_fixed(path), "analysed", str) if path.exists() else None


class _Sources:
    def __init__(self, plan: Plan) -> None:
        works, self._collections = open_fixed(plan.table("works")), open_fixed(plan.table("collections"))
        self.summaries: Table[Summary] = Table(works, "summaries", Summary)
        self.contents: Table[str] = Table(works, "contents", str)
        self.memberships: Table[list[str]] = Table(open_fixed(plan.table("views")), "memberships", list[str])
        self.analysed = _analysed(plan)
        self.lineage = lru_cache(maxsize=200_000)(self._lineage)
        # Reading all in order is quicker than looking most of them up.
        every = self._collections.execute(
            "SELECT path, parent, spec FROM collections LIMIT ?", [plan.full * _MOST_READ]
        )
        self._rows = {path: (parent, spec) for path, parent, spec in every}

    def _lineage(self, path: str) -> tuple[str, tuple[str, ...]]:
        """A collection's setSpec, and its path with those of its ancestors; nothing if it is not published."""
        query = "SELECT parent, spec FROM collections WHERE path = ?"
        row = self._rows.get(path)
        if not row and not 0 < len(self._rows) < _MOST_READ:
            row = self._collections.execute(query, [path]).fetchone()
        if not row:
            return "", ()
        parent, spec = row
        return spec, (path, *(self.lineage(parent)[1] if parent else ()))


_sources = lru_cache(maxsize=1)(_Sources)


class _Indexed(NamedTuple):
    id: str
    document: str = ""  # "" for a work that is gone
    digest: str | None = None
    sets: str = ""


def _index_batch(plan: Plan, works: list[str]) -> list[_Indexed]:
    sources, indexed = _sources(plan), []
    for id in works:
        if not (content := sources.contents.get(id)):
            indexed.append(_Indexed(id))
            continue
        fields = (sources.analysed and sources.analysed.get(id)) or own_fields(sources.summaries[id], bool(plan.model))
        lineages = [found for found in map(sources.lineage, sources.memberships.get(id) or ()) if found[0]]
        own = [paths[0] for _, paths in lineages]
        sets = " ".join(sorted([spec for spec, _ in lineages]))
        within = dict.fromkeys([path for _, paths in lineages for path in paths])
        stamp = digest(plan.base, content, sets)
        indexed.append(_Indexed(id, document(fields, own, within), stamp, sets))
    return indexed


def _analyse_batch(plan: Plan, works: list[str]) -> list[tuple[str, bytes]]:
    summaries: Table[Summary] = Table(open_fixed(plan.table("works")), "summaries", Summary)
    return [(work.id, pack(own_fields(work, bool(plan.model)))) for work in summaries.many(works)]


def analyse_works(plan: Plan, pool: Pool, works: Collection[str]) -> None:
    """Do beforehand what does not depend on collections."""
    with closing(open_draft(plan.scratch(_ANALYSED))) as db:
        analysed: Table[str] = Table(db, "analysed", str, create=True, bulky=True)
        for rows in pool.map(_analyse_batch, plan, batched(sorted(works), 250)):
            analysed.write(rows)
        db.commit()


def searchable_draft(plan: Plan, works: Collection[str]) -> Works:
    """For views that search. They run before the index is written, for it holds the collections that they make."""
    (folder := plan.scratch("index")).mkdir()
    clone(plan.draft / "index", folder)
    summaries: Table[Summary] = Table(open_fixed(plan.table("works")), "summaries", Summary)
    analysed = _analysed(plan)
    with writing(folder, SCHEMA) as writer:
        for id in sorted(works):
            if not plan.full:
                writer.delete_documents_by_term("id", id)
            if fields := (analysed and analysed.get(id)) or (
                (work := summaries.get(id)) and own_fields(work, bool(plan.model))
            ):
                writer.add_json(fields)
    return open_works(plan.draft, plan.model.name if plan.model else "", folder)


def index_works(plan: Plan, pool: Pool, ledger: Ledger, works: Collection[str]) -> None:
    if plan.full:
        works = {*works, *revisions.stamped_works(ledger)}
    with writing(plan.draft / "index", SCHEMA) as writer:
        for indexed in pool.map(_index_batch, plan, batched(sorted(works), 250)):
            for work in indexed:
                if not plan.full:
                    writer.delete_documents_by_term("id", work.id)
                if work.document:
                    writer.add_json(work.document)
            revisions.stamp(ledger, plan.revision, ((work.id, work.digest, work.sets) for work in indexed))
    _sources.cache_clear()
    with closing(open_draft(plan.table("history"))) as db:
        _copy_stamps(plan, ledger, db, works)


def _copy_stamps(plan: Plan, ledger: Ledger, db: sqlite3.Connection, works: Collection[str]) -> None:
    db.execute(_STAMPS)
    db.executemany(
        "INSERT OR REPLACE INTO stamps VALUES (?, ?, ?, ?)", revisions.stamps(ledger, None if plan.full else works)
    )
    db.execute("CREATE INDEX IF NOT EXISTS stamps_by_revision ON stamps (revision, work)")
    db.execute("CREATE INDEX IF NOT EXISTS deleted_stamps ON stamps (work) WHERE deleted")
    db.commit()
