"""The fourth stage: bring every view's collections up to date, in the store and in the snapshot's tables."""

import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import msgspec
from pyoxigraph import Store

from graphstore.build import changes
from graphstore.build.plan import Plan
from graphstore.tables import Table, encode
from graphstore.views import listing
from graphstore.views.definition import View, rounds
from graphstore.views.evaluation import construct, construct_guarded, read_output
from graphstore.views.finishing import Context, finish, head, memberships, recent_from
from graphstore.views.model import Facts, Made, Output, Pin
from ontology.errors import LimitError, QueryError

_NOBODY: frozenset[str] = frozenset()


class _Kept(NamedTuple):
    """A view as the last snapshot left it."""

    text: str  # "" if it failed
    output: Output
    made: dict[str, Made]


class Outcome(NamedTuple):
    reshelved: set[str]  # works whose collections changed, or whose collections' names or places did
    errors: dict[str, str]


def _nothing() -> _Kept:
    return _Kept("", Output({}, {}), {})


class Collections:
    def __init__(self, plan: Plan, store: Store, db: sqlite3.Connection, views: Mapping[str, View]) -> None:
        self._plan, self._store, self._db, self._views = plan, store, db, views
        db.executescript(listing.SCHEMA)
        self._blobs: Table[bytes] = Table(db, "blobs", bytes, create=True)
        self._shelving: Table[list[str]] = Table(db, "shelving", list[str], create=True)
        self._joined: dict[str, list[str]] = defaultdict(list)
        self._left: dict[str, list[str]] = defaultdict(list)
        self._touched: dict[str, set[str]] = {}
        self._held: dict[str, set[str]] = {}  # for the views that others read
        self._errors: dict[str, str] = {}

    def update(self, changed: Mapping[str, Facts | None], pins: list[Pin], everything: bool) -> Outcome:
        """`changed` are the works that were decomposed again; `everything` has every view run over all works."""
        plan, settings = self._plan, self._plan.rules.settings
        known = self._blobs.get("facts")
        facts = msgspec.msgpack.decode(known, type=dict[str, Facts]) if known else {}
        facts = {id: fact for id, fact in (facts | dict(changed)).items() if fact}
        self._blobs["facts"] = encode(facts)
        pins = [pin for pin in pins if pin.work in facts]
        context = Context(plan.base, settings, facts, recent_from(facts, settings.trend_years), pins)

        # A user's view that reads collections must not find those of its own last run.
        for name in [key[5:] for key in self._blobs.all_keys() if key.startswith("view ")]:
            view = self._views.get(name)
            if not view or (not view.builtin and view.reads_collections):
                self._record(name, self._kept(name).made, {})
                self._blobs[f"view {name}"] = None
        changes.apply(plan, self._store)

        with ThreadPoolExecutor(2) as threads:
            for views in rounds(self._views):
                if not all(view.builtin for view in views):
                    shutil.rmtree(plan.scratch("store"), ignore_errors=True)
                    self._store.backup(plan.scratch("store"))
                runs = []
                for view in views:
                    kept = self._kept(view.name)
                    works = set(changed).union(*(self._touched[name] for name in view.reads))
                    partial = (
                        view.per_work and kept.text == view.text and not everything and len(works) * 4 < len(facts)
                    )
                    chosen = works if partial else None
                    live = None if chosen is None else chosen & facts.keys()
                    runs.append((view, kept, chosen, threads.submit(self._construct, view, live)))
                while runs:
                    view, kept, chosen, run = runs.pop(0)
                    self._finish(view, kept, chosen, run.result(), context)
                changes.apply(plan, self._store)
        return Outcome(self._shelve().union(*self._touched.values()), self._errors)

    def _kept(self, name: str) -> _Kept:
        data = self._blobs.get(f"view {name}")
        return msgspec.msgpack.decode(data, type=_Kept) if data else _nothing()

    def _construct(self, view: View, works: set[str] | None) -> bytes | QueryError | LimitError:
        plan = self._plan
        if works is not None and not works:
            return b""
        if view.builtin:
            return construct(self._store, plan.base, view, works)
        try:
            return construct_guarded(plan.scratch("store"), plan.base, view, works, plan.rules.settings)
        except (QueryError, LimitError) as error:
            return error

    def _finish(
        self, view: View, kept: _Kept, works: set[str] | None, result: bytes | Exception, context: Context
    ) -> None:
        text = view.text
        try:
            if isinstance(result, Exception):
                raise result
            output = read_output(result, context.base, view, context.facts)
            output = output if works is None else _patched(kept.output, works, output)
        except (QueryError, LimitError) as error:
            if view.builtin:
                raise
            self._errors[view.name] = str(error)
            text, output = "", Output({}, {})
        made, held = finish(view, output, context, self._held)
        if any(view.name in other.reads for other in self._views.values()):
            self._held |= held
        self._record(view.name, kept.made, made, held)
        self._blobs[f"view {view.name}"] = encode(_Kept(text, output, made))
        self._blobs.flush()

    def _record(
        self, name: str, before: dict[str, Made], after: dict[str, Made], held: Mapping[str, set[str]] | None = None
    ) -> None:
        """Note what differs between two states of a view."""
        touched, rows = self._touched.setdefault(name, set()), []
        with changes.Changes(self._plan) as triples:
            for path in after.keys() | before.keys():
                old, new = before.get(path), after.get(path)
                if old == new:
                    continue
                triples.replace(head(name, path, old) if old else None, head(name, path, new) if new else None)
                were, are = old.members if old else _NOBODY, new.members if new else _NOBODY
                left, joined = (were - are, are - were) if were else (_NOBODY, are)
                triples.replace(memberships(path, left), None)
                triples.replace(None, memberships(path, joined))
                for works, moves in ((left, self._left), (joined, self._joined)):
                    touched.update(() if self._plan.full else works)
                    for work in works:
                        moves[work].append(path)
                if new:
                    rows.append(listing.listed(name, path, new))
                if old and new and held and old.outline != new.outline:
                    touched.update(held[path])
        self._db.executemany("DELETE FROM collections WHERE path = ?", ([p] for p in before.keys() - after.keys()))
        self._db.executemany("INSERT OR REPLACE INTO collections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", sorted(rows))

    def _shelve(self) -> set[str]:
        """Keep the list of each work's own collections."""
        works = self._joined.keys() | self._left.keys()
        for work in works:
            kept = set(self._shelving.get(work) or ()).difference(self._left.pop(work, ()))
            self._shelving[work] = sorted(kept.union(self._joined.pop(work, ()))) or None
        self._shelving.flush()
        self._blobs.flush()
        self._db.commit()
        return works


def _patched(output: Output, works: set[str], fresh: Output) -> Output:
    """`output`, with what it said of `works` replaced by `fresh`."""
    members = output.members
    for path in [path for path, held in members.items() if not held.isdisjoint(works)]:
        members[path] -= works
        if not members[path]:
            del members[path]
    for path, held in fresh.members.items():
        members.setdefault(path, set()).update(held)
    output.statements.update(fresh.statements)
    return output
