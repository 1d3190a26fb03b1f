"""The fourth stage: bring every view's collections up to date, in the store and in the snapshot's tables."""

import shutil
import sqlite3
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import msgspec

from graphstore.pipeline.changes import Changes
from graphstore.pipeline.loading import DraftStore
from graphstore.pipeline.plan import Plan
from graphstore.search.works import Works
from graphstore.settings import GRAPH_SETTINGS
from graphstore.sparql.fulltext import FullText
from graphstore.storage.tables import Table, encode
from graphstore.views.definition import View, rounds
from graphstore.views.evaluation import construct, construct_guarded, construct_on_columns, read_output
from graphstore.views.finishing import Context, Restructured, Slice, finish, recent_from, sources, with_sources
from graphstore.views.model import Collection, Facts, Output, Pin
from graphstore.views.register import AffectedWorks, Register
from graphstore.workers import Pool, release_memory
from ontology.errors import LimitError, QueryError
from ontology.text import digest


class Evaluated(NamedTuple):
    regrouped: set[str]  # works whose collections changed
    errors: dict[str, str]


class ViewRunner:
    def __init__(
        self,
        plan: Plan,
        store: DraftStore,
        pool: Pool,
        state: sqlite3.Connection,
        listed: sqlite3.Connection,
        on_view: Callable[[], None],
        works: Callable[[], Works],
    ) -> None:
        """`works` opens the draft for searching, and is called only if a view searches."""
        self._search, self._searching = FullText(plan.base, cache(works)), threading.Lock()
        self._plan, self._store, self._pool, self._on_view = plan, store, pool, on_view
        self._columns = store.columns
        self._register = Register(state, listed, fresh=plan.full)
        self._blobs: Table[bytes] = Table(state, "blobs", bytes, create=True, bulky=True)
        # What each view was last made from; "" if it failed.
        self._versions: Table[str] = Table(state, "versions", str, create=True)
        # The last output of each view that cannot be run for some works alone.
        self._outputs: Table[Output] = Table(state, "outputs", Output, create=True, bulky=True)
        self._affected: dict[str, AffectedWorks] = {}
        self._errors: dict[str, str] = {}

    def update(
        self,
        views: Mapping[str, View],
        changed: Mapping[str, Facts | None],
        placed: set[str],
        pins: list[Pin],
        everything: bool,
    ) -> Evaluated:
        """`changed` are the works that were decomposed again, and `placed` those whose themes or fields changed.

        `everything` has every view run over all works.
        """
        plan = self._plan
        self._read = {name for view in views.values() for name in view.reads}
        context, pinned = self._context(changed, pins)

        # A user's view that reads collections must not find those of its own last run.
        for name in self._versions.all_keys():
            if name not in views or (not views[name].builtin and views[name].reads_collections):
                self._store_view(name, dict.fromkeys(self._register.paths(name)))
                self._versions[name] = self._outputs[name] = None

        with ThreadPoolExecutor(2) as threads:
            for ready in self._rounds(views):
                self._store.apply(settle=self._columns is not None)
                if not all(view.builtin for view in ready):
                    shutil.rmtree(plan.scratch("store"), ignore_errors=True)
                    self._store.store.backup(plan.scratch("store"))
                    self._store.settle_columns()
                runs: dict[Future[Path], tuple[View, set[str] | None]] = {}
                for view in ready:
                    works: set[str] | None = None
                    if not everything and self._versions.get(view.name) == _version(view, context):
                        affected = [self._affected[name] for name in view.reads]
                        works = pinned.union(
                            changed, placed, *(m.moved for m in affected), *(m.renamed for m in affected)
                        )
                        works = works if len(works) * 3 < len(context.facts) else None
                    asked = works & context.facts.keys() if works is not None and view.per_work else None
                    runs[threads.submit(self._construct, view, asked)] = view, works
                for run in as_completed(runs):
                    self._update(*runs[run], run, context)
                    self._on_view()
                release_memory()
        for table in (self._blobs, self._versions, self._outputs):
            table.flush()
        self._register.commit()
        return Evaluated(set().union(*(affected.moved for affected in self._affected.values())), self._errors)

    def _rounds(self, views: Mapping[str, View]) -> list[list[View]]:
        """Built-in views that nothing reads run beside the built-in meta-collections, and do not hold them up."""
        first, *later = rounds(views)
        if not later or not all(view.builtin for view in first + later[0]):
            return [first, *later]
        unread = [view for view in first if view.name not in self._read]
        return [[view for view in first if view not in unread], later[0] + unread, *later[1:]]

    def _context(self, changed: Mapping[str, Facts | None], pins: list[Pin]) -> tuple[Context, set[str]]:
        """Also gives the works that are pinned, or were at the last write."""
        settings, known, pinned = self._plan.rules.settings, self._blobs.get("facts"), self._blobs.get("pinned")
        facts = msgspec.msgpack.decode(known, type=dict[str, Facts]) if known else {}
        facts = {id: fact for id, fact in (facts | dict(changed)).items() if fact}
        pins = [pin for pin in pins if pin.work in facts]
        self._blobs["facts"], self._blobs["pinned"] = encode(facts), encode([pin.work for pin in pins])
        context = Context(
            self._plan.base,
            settings,
            facts,
            recent_from((fact.year for fact in facts.values()), settings.trend_years),
            pins,
        )
        return context, {pin.work for pin in pins}.union(msgspec.msgpack.decode(pinned) if pinned else ())

    def _construct(self, view: View, works: set[str] | None) -> Path:
        plan, target = self._plan, self._plan.scratch(f"{view.name}.nt")
        if works is not None and not works:
            target.touch()
        elif view.builtin:
            if (
                not self._columns
                or works is not None  # for a few works, the store answers sooner than the query is parsed
                or not self._pool.submit(construct_on_columns, self._columns, plan.base, view, target).result()
            ):
                construct(self._store.store, plan.base, view, works, target)
        else:
            if view.searches:
                with self._searching:
                    view = replace(view, text=self._search.expanded(view.text))
            construct_guarded(plan.scratch("store"), plan.draft, plan.base, view, works, target, plan.rules.settings)
        return target

    def _update(self, view: View, works: set[str] | None, run: Future[Path], context: Context) -> None:
        self._versions[view.name] = _version(view, context)
        try:
            output = read_output(run.result(), context.base, view, context.facts)
            try:
                made = (
                    self._whole(view, output, context) if works is None else self._slice(view, output, works, context)
                )
            except Restructured:
                if view.per_work:
                    output = read_output(self._construct(view, None), context.base, view, context.facts)
                made = self._whole(view, output, context)
        except (QueryError, LimitError) as error:
            if view.builtin:
                raise
            self._errors[view.name], self._versions[view.name] = str(error), ""
            made = self._whole(view, output := Output({}, {}), context)
        self._outputs[view.name] = None if view.per_work else output
        self._store_view(view.name, made)

    def _store_view(self, name: str, made: Mapping[str, Collection | None]) -> None:
        with Changes(self._plan) as triples:
            largest = self._register.largest(name)
            affected = self._register.replace(made, triples.replace, keep=name in self._read)
            triples.replace(largest, self._register.largest(name))
        affected.moved |= self._affected[name].moved if name in self._affected else set()
        self._affected[name] = affected

    def _published(self, path: str) -> set[str]:
        made = self._register.get(path)
        return made.works if made and made.outline else set()

    def _whole(self, view: View, output: Output, context: Context) -> dict[str, Collection | None]:
        made = finish(view, with_sources(output, self._published), context)
        return dict.fromkeys(self._register.paths(view.name)) | made

    def _slice(self, view: View, output: Output, works: set[str], context: Context) -> dict[str, Collection | None]:
        register, restated = self._register, set[str]()
        if not view.per_work:
            # It ran over all works. What it now says differently shows which of them matter.
            last = self._outputs[view.name]
            for path in output.members.keys() | last.members.keys():
                works |= output.members.get(path, set()) ^ last.members.get(path, set())
            paths = output.statements.keys() | last.statements.keys()
            restated = {path for path in paths if output.statements.get(path) != last.statements.get(path)}
            ours, theirs = (Output({}, {p: o.statements.get(p, []) for p in restated}) for o in (output, last))
            for _, source in set(sources(ours)) ^ set(sources(theirs)):
                works |= self._published(source)
            near = register.holding(view.reads, works)
            members = {path: held & works for path, held in output.members.items() if not held.isdisjoint(works)}
            output = with_sources(
                Output(members, output.statements | ours.statements),
                lambda source: self._published(source) & works if source in near else set(),
            )
        paths = register.holding([view.name], works) | {path for path in restated if register.get(path)}
        if (least := view.least(context.settings)) > 1:
            # A collection that appears or disappears takes its few other works into or out of its ancestors.
            others = (made.works - works for path in {*paths, *output.members} if (made := register.get(path)))
            few = set().union(*(rest for rest in others if len(rest) < least))
            output = Output(dict(output.members), output.statements)
            for work in few:
                for path in register.own(view.name, work):
                    output.members[path] = output.members.get(path, set()) | {work}
            works, paths = works | few, paths | register.holding([view.name], few)
        return finish(view, output, context, Slice(works, paths, register.get))


def _version(view: View, context: Context) -> str:
    """A user's view may read any setting from the catalogue's node."""
    read = [getattr(context.settings, name) for name in GRAPH_SETTINGS if not view.builtin]
    return digest(
        view.text, repr((view.least(context.settings), read)), str(context.recent_from) if view.tallies else ""
    )
