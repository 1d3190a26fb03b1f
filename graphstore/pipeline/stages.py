"""The stages that fill a draft snapshot, in order."""

import contextlib
import logging
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

import msgspec

from graphstore.identity.state import State
from graphstore.pipeline import history, placing, thesauri, works
from graphstore.pipeline.changes import Changes
from graphstore.pipeline.collections import ViewRunner
from graphstore.pipeline.feed import extend_feed
from graphstore.pipeline.identify import Identified, identify, minted
from graphstore.pipeline.indexing import analyse_works, index_works, searchable_draft
from graphstore.pipeline.loading import DraftStore
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.prepare import KINDS, MappingCache, prepare
from graphstore.progress import Task, task
from graphstore.search import names, storage
from graphstore.search.works import Works
from graphstore.settings import GRAPH_SETTINGS
from graphstore.storage.ledger import Ledger, embargoes, ids, records, withholding
from graphstore.storage.tables import Table, encode, open_draft, open_fixed
from graphstore.views.definition import all_views
from graphstore.workers import Pool, release_memory
from mappings.model.nodes import Literal, NodeBuilder, Scalar, Unit

#: Announces each stage at DEBUG level, as it begins.
log = logging.getLogger("tessera.build")
_MOST_WARNINGS = 20
_RENEW_FROM = 10_000  # records
_NAMED = ("expressions", "manifestations", "items", "persons", "bodies", "subjects", "places", "topics")


class BuildResult(NamedTuple):
    counts: dict[str, int]
    view_errors: dict[str, str]


@dataclass
class Stages:
    plan: Plan
    ledger: Ledger
    pool: Pool
    progress: Callable[[str], None]
    warn: Callable[[str], None]
    large: bool  # worth progress lines, worker processes and the bulk loader
    _shown: contextlib.ExitStack = field(default_factory=contextlib.ExitStack, init=False)

    def _begin(self, stage: str, message: str, total: int | None = None) -> Task:
        """End the last stage's task, and begin the next. What the pool maps counts toward `total`."""
        log.debug(stage)
        self._shown.close()
        progress = self.progress if self.large else lambda _: None
        begun = self._shown.enter_context(task(progress, message, total, announce=True))
        if total:
            self._shown.enter_context(self.pool.counting(begun.advance))
        return begun

    def _renew_workers(self) -> None:
        """A Python process keeps the memory that it once needed, but a new one has to load the word lists again."""
        if not self.large:
            return
        release_memory()
        if records.count_live(self.ledger) >= _RENEW_FROM:
            self.pool.close()
            self.pool.widen()

    def run(self, cache: MappingCache | None, *, compact: bool) -> BuildResult:
        with self._shown:
            return self._run(cache, compact)

    def _run(self, cache: MappingCache | None, compact: bool) -> BuildResult:
        plan, ledger = self.plan, self.ledger
        count = records.count_live if plan.full else records.count_pending
        self._begin("prepare", "Finding names and places", count(ledger))
        prepared = prepare(plan, self.pool, records.stored(ledger, only_pending=not plan.full), cache)
        withholding.withhold_stored(ledger, prepared.withheld)
        embargoes.note(ledger, prepared.openings, full=plan.full)
        resolving = self._begin("identify", "Resolving works, persons, bodies and subjects", len(KINDS))
        running = {self.pool.submit(identify, plan, kind): kind for kind in KINDS}
        outcomes: dict[str, Identified] = {}
        for run in as_completed(running):
            outcomes[running[run]] = run.result()
            resolving.advance()
        for warning in outcomes["persons"].warnings[:_MOST_WARNINGS]:
            self.warn(warning)
        self._renew_workers()

        # The engines work without Python's lock, so each runs beside the next stage that does not need it.
        store = DraftStore(plan, records.count_live(ledger))
        with ThreadPoolExecutor(2) as background:
            with store.streaming() if plan.full and self.large else contextlib.nullcontext():
                changed, decomposed = self._decompose(outcomes, prepared.keys)
                self._begin("load", "Loading the graph")
            self._renew_workers()
            self._begin("meaning", "Finding themes and fields")
            thesauri.index_thesauri(plan, self.pool, self.progress)
            if plan.model and self.large:
                placing.embed_titles(plan, self.pool, changed, self.progress)
                self._renew_workers()
            redrawn = outcomes["subjects"].changed | outcomes["bodies"].changed
            running_themes = self.pool.submit(placing.place_works, plan, changed, redrawn)
            if plan.full and self.large:
                # Themes are learnt in one process. What does not wait for them keeps the others busy.
                readying = background.submit(store.settle_columns if store.columns else store.store.optimize)
                analyse_works(plan, self.pool, changed)
                readying.result()
            placed = running_themes.result()
            ids.store(ledger, "themes", placed.minted)
            naming = background.submit(names.apply, plan.scratch(""), plan.draft / "names")
            self._renew_workers()

            def searchable() -> Works:
                naming.result()
                return searchable_draft(plan, changed)

            views, pins = (
                all_views(plan.rules.files["view"], plan.rules.schemes),
                history.pins(ledger, plan.rules.decisions),
            )
            evaluating = self._begin("views", "Evaluating views", len(views))
            with (
                closing(open_draft(plan.table("views"))) as state,
                closing(open_draft(plan.table("collections"))) as db,
            ):
                evaluated = ViewRunner(plan, store, self.pool, state, db, evaluating.advance, searchable).update(
                    views, decomposed.facts, placed.works, pins, decomposed.relabelled
                )
                collections = [f"collections/{path}" for (path,) in db.execute("SELECT path FROM collections")]
            self._renew_workers()
            storing = background.submit(store.close, compact=compact)

            self._begin("index", "Indexing", len(changed | evaluated.regrouped))
            index_works(plan, self.pool, ledger, changed | evaluated.regrouped)
            ids.record_paths(ledger, [*collections, *decomposed.shared, *placed.concepts])
            history.copy_retired(plan, ledger)
            history.copy_authorities(plan)
            naming.result()
            storing.result()
        log.debug("feed")
        extend_feed(plan, ledger)
        index = names.Names(storage.open_searcher(plan.draft / "names"))
        counts = {
            "works": storage.open_searcher(plan.draft / "index").num_docs,
            **{kind: index.count(kind) for kind in _NAMED},
        }
        return BuildResult(counts | {"collections": len(collections)}, evaluated.errors)

    def _decompose(self, outcomes: dict[str, Identified], prepared: set[str]) -> tuple[set[str], works.Decomposed]:
        plan = self.plan
        changed = outcomes["works"].changed | self._works_of(prepared)
        self._begin("topics", "Grouping titles into topics", len(changed))
        works.offer_topics(plan, self.pool, changed)
        topics = self.pool.submit(identify, plan, "topics")
        self._store_ids(*KINDS)
        changed |= topics.result().users | self._works_of(set().union(*(found.users for found in outcomes.values())))
        self._store_ids("topics")
        self._begin("decompose", f"Decomposing {len(changed):,} works", len(changed))
        self._describe_catalogue()
        return changed, works.decompose_works(plan, self.pool, changed)

    def _store_ids(self, *kinds: str) -> None:
        for kind in kinds:
            ids.store(self.ledger, kind, minted(self.plan, kind))

    def _works_of(self, keys: set[str]) -> set[str]:
        if self.plan.full:
            return set()  # every group is new, and so counts as changed
        with closing(open_fixed(self.plan.table("identity-works"))) as db:
            assigned = State(db).assigned
            return {work for key in keys if (work := assigned.get(key))}

    def _describe_catalogue(self) -> None:
        """The catalogue's own node carries the thresholds, so that views read them in plain SPARQL."""
        plan = self.plan
        node = NodeBuilder("", "void:Dataset", Literal(self.ledger.name))
        for name in GRAPH_SETTINGS:
            value = getattr(plan.rules.settings, name)
            property = "tsr:" + re.sub("_(.)", lambda found: found[1].upper(), name)
            node.put(property, value if isinstance(value, int) else Scalar(f"{value:.6f}"))
        with closing(open_draft(plan.table("history"))) as db, Changes(plan) as triples:
            kept: Table[str] = Table(db, "catalogue", str, create=True)
            units: Table[Unit] = Table(db, "catalogue", Unit)
            triples.replace(units.get("unit"), unit := (node.build(),))
            units.write([("unit", encode(unit))])
            for kind, named in (("view", plan.rules.files["view"]), ("profile", plan.rules.files["profile"])):
                kept[kind] = msgspec.json.encode([(name, data.decode()) for name, data in named]).decode()
            kept["decisions"] = msgspec.json.encode(plan.rules.decisions).decode()
            kept["schemes"] = msgspec.json.encode(plan.rules.schemes).decode()
            kept["thesauri"] = msgspec.json.encode(list(plan.rules.thesauri)).decode()
            kept.flush()
            db.commit()
