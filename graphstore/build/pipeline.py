"""The stages of a build in order, from the ledger's open transaction to a published snapshot."""

import logging
import re
import shutil
import sqlite3
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import msgspec
from pyoxigraph import Store

from graphstore import snapshots
from graphstore.build import changes, history
from graphstore.build.collections import Collections
from graphstore.build.identify import Outcome, identify, minted
from graphstore.build.indexing import index_works
from graphstore.build.plan import AUTHORITY_KINDS, Plan, Rules
from graphstore.build.prepare import KINDS, Known, prepare
from graphstore.build.works import decompose_works, offer_topics
from graphstore.decompose.turtle import Node, string
from graphstore.enrich.enricher import prepare as prepare_gazetteer
from graphstore.identity.state import State
from graphstore.intake import PARALLEL_FROM
from graphstore.ledger import Ledger, now, records
from graphstore.ledger.decisions import rulings
from graphstore.search import names, storage
from graphstore.settings import GRAPH_SETTINGS, Settings
from graphstore.snapshots import Manifest
from graphstore.tables import Table, carry_over, open_draft, open_fixed
from graphstore.views.definition import all_views
from graphstore.workers import Pool
from ontology.errors import QueryError, StorageError, TesseraError
from ontology.text import digest

#: Announces each stage at DEBUG level, as it begins.
log = logging.getLogger("tessera.build")
# Each write leaves RocksDB a few small files, which slow reads until they are compacted.
_COMPACT_AFTER = 12


@dataclass
class Build:
    directory: Path
    ledger: Ledger
    settings: Settings
    pool: Pool
    progress: Callable[[str], None]
    known: Known | None = None
    must_succeed: str = ""  # a view whose failure fails the build

    def run(self, *, full: bool = False) -> Manifest:
        """Commit the ledger and publish what it now implies. If this fails, neither has changed."""
        ledger = self.ledger
        records.mark_renamed(ledger)
        files = {kind: ledger.files(kind) for kind in (*AUTHORITY_KINDS, "profile", "view")}
        set_names = {(source, spec): name for source, spec, name in ledger.db.execute("SELECT * FROM set_names")}
        rules = Rules(files, rulings(ledger, undone=True), set_names, self.settings)
        rules_digest = rules.digest(ledger)
        self._curation = digest(ledger.name, repr(files["view"]), repr(rules.rulings))
        previous, last = self._previous(rules_digest)
        pending = records.count_pending(ledger)
        if last and not full and not pending and last.curation == self._curation:
            ledger.db.commit()
            return last
        # Past this share, replacing triples one by one is slower than loading them all.
        if full or not last or pending > max(last.counts["records"] // 4, PARALLEL_FROM):
            previous, last = None, None
        if last:
            ledger.db.execute("SAVEPOINT built")
            try:
                return self._publish(rules, rules_digest, previous, last)
            except Exception as error:
                if not _is_corruption(error):
                    raise
                ledger.db.execute("ROLLBACK TO built")
                self.progress(f"warning: the last snapshot is damaged ({error}); building everything again")
        return self._publish(rules, rules_digest, None, None)

    def _publish(self, rules: Rules, rules_digest: str, previous: Path | None, last: Manifest | None) -> Manifest:
        ledger = self.ledger
        draft = snapshots.new_draft(self.directory, ledger.revision + 1)
        plan = Plan(draft, ledger.path, ledger.base, ledger.revision + 1, last is None, rules_digest)
        try:
            rules.save(plan)
            manifest = self._build(plan, previous, last)
            log.debug("commit")
            ledger.db.execute("UPDATE records SET pending = 0 WHERE pending")
            ledger.db.commit()
        except BaseException:
            self.pool.close()
            shutil.rmtree(draft, ignore_errors=True)
            raise
        log.debug("publish")
        snapshots.publish(self.directory, draft)
        log.debug("published")
        return manifest

    def catch_up(self) -> None:
        """Make the snapshot agree with the ledger, and begin a new transaction."""
        self.run()
        self.ledger.db.execute("BEGIN IMMEDIATE")

    def _previous(self, rules: str) -> tuple[Path | None, Manifest | None]:
        """The current snapshot, if the next can start from it."""
        if path := snapshots.current(self.directory):
            try:
                last = snapshots.read_manifest(path)
            except StorageError:
                self.progress("The last snapshot cannot be used; building everything again from the ledger")
                return None, None
            if (last.catalogue, last.revision, last.rules) == (
                self.ledger.fact("catalogue"),
                self.ledger.revision,
                rules,
            ):
                return path, last
        return None, None

    def _stage(self, name: str, message: str) -> None:
        log.debug(name)
        if self._large:
            self.progress(message)

    def _build(self, plan: Plan, previous: Path | None, last: Manifest | None) -> Manifest:
        ledger, pool = self.ledger, self.pool
        (live,) = ledger.db.execute("SELECT count(*) FROM records WHERE digest IS NOT NULL").fetchone()
        self._large = (live if plan.full else records.count_pending(ledger)) >= PARALLEL_FROM
        prepare_gazetteer(self.progress)
        if self._large:
            pool.widen()
        log.debug("clone")
        if previous:
            assert last
            _clone(previous, last, plan.draft)

        self._stage("prepare", "Finding names and places")
        prepared = prepare(plan, pool, records.stored(ledger, only_pending=not plan.full), self.known)
        self._stage("identify", "Resolving works, persons, bodies and subjects")
        running = {kind: pool.submit(identify, plan, kind) for kind in KINDS}
        outcomes = {kind: run.result() for kind, run in running.items()}
        works = outcomes["works"].changed | _works_of(plan, prepared)
        self._stage("topics", "Grouping titles into topics")
        offer_topics(plan, pool, works)
        outcomes["topics"] = identify(plan, "topics")
        works |= outcomes["topics"].users | _works_of(plan, set().union(*(outcomes[kind].users for kind in KINDS)))
        for kind in outcomes:
            ledger.db.executemany("INSERT OR REPLACE INTO ids VALUES (?, ?, ?, ?, ?, ?, ?, ?)", minted(plan, kind))

        self._stage("decompose", f"Decomposing {len(works):,} works")
        decomposed = decompose_works(plan, pool, works)
        views = all_views(plan.rules.files["view"])
        self._describe_catalogue(plan)
        self._stage("load", "Loading the graph")
        store = Store(str(plan.draft / "store"))
        changes.apply(plan, store)
        self._stage("views", "Evaluating views")
        with closing(open_draft(plan.table("views"))) as state, closing(open_draft(plan.table("collections"))) as db:
            pins = history.pins(ledger, plan.rules.rulings)
            shelved = Collections(plan, store, state, db).update(views, decomposed.facts, pins, decomposed.relabelled)
            collections = [f"collections/{path}" for (path,) in db.execute("SELECT path FROM collections")]
        for name, error in shelved.errors.items():
            if name == self.must_succeed:
                raise QueryError(f"view {name}: {error}")
            self.progress(f"warning: view {name} failed and is empty: {error}")
        patches = (last.patches + 1) % _COMPACT_AFTER if last else 0
        store.flush()
        if not patches:
            store.optimize()
        # A checkpoint is a closed, consistent copy, whatever RocksDB's background threads are doing.
        store.backup(plan.scratch("finished"))
        del store
        shutil.rmtree(plan.draft / "store")
        plan.scratch("finished").rename(plan.draft / "store")

        self._stage("index", "Indexing")
        languages = index_works(plan, pool, ledger, works | shelved.reshelved)
        names.apply(plan.scratch(""), plan.draft / "names")
        history.record_paths(ledger, [*collections, *decomposed.shared])
        history.copy_retired(plan, ledger)
        counts = _counts(plan, outcomes) | {"records": live, "collections": len(collections)}
        languages.update(last.languages if last else ())
        log.debug("seal")
        shutil.rmtree(plan.scratch(""))
        files = snapshots.seal_files(plan.draft, previous, last)
        # The time is taken last: a harvester that came during the build must find these changes after its visit.
        time = now()
        history.date_revision(plan, ledger, time)
        files["tables/history.sqlite"] = snapshots.seal(plan.table("history"))
        manifest = Manifest(
            snapshots.LAYOUT, ledger.fact("catalogue"), plan.revision, plan.rules_digest, self._curation, plan.base,
            ledger.name, time, counts, sorted(languages), shelved.errors, patches, files,
        )  # fmt: skip
        (plan.draft / "manifest.json").write_bytes(msgspec.json.format(msgspec.json.encode(manifest)))
        snapshots.sync(plan.table("history"), *plan.draft.iterdir(), plan.draft, plan.draft.parent)
        return manifest

    def _describe_catalogue(self, plan: Plan) -> None:
        """The catalogue's own node carries the thresholds, so that views read them in plain SPARQL."""
        node = Node("", "void:Dataset", string(self.ledger.name))
        for name in GRAPH_SETTINGS:
            value = getattr(self.settings, name)
            property = "tsr:" + re.sub("_(.)", lambda found: found[1].upper(), name)
            node.put(property, str(value) if isinstance(value, int) else f"{value:.6f}")
        with closing(open_draft(plan.table("history"))) as db, changes.Changes(plan) as triples:
            kept: Table[str] = Table(db, "catalogue", str, create=True)
            triples.replace(kept.get("unit"), str(node))
            kept["unit"] = str(node)
            for kind, named in (("view", plan.rules.files["view"]), ("profile", plan.rules.files["profile"])):
                kept[kind] = msgspec.json.encode([(name, data.decode()) for name, data in named]).decode()
            kept["rulings"] = msgspec.json.encode([r for r in plan.rules.rulings if not r.undone]).decode()
            kept.flush()
            db.commit()


def _is_corruption(error: Exception) -> bool:
    unreadable = type(error) is sqlite3.DatabaseError or isinstance(error, msgspec.DecodeError | zlib.error)
    return unreadable or (not isinstance(error, TesseraError) and "corrupt" in str(error).lower())


def _clone(previous: Path, last: Manifest, draft: Path) -> None:
    Store.read_only(str(previous / "store")).backup(draft / "store")
    for index in ("index", "names"):
        storage.clone(previous / index, draft / index)

    def copy(source: Path) -> None:
        target, copied = draft / "tables" / source.name, [source]
        if source.stem in ("collections", "history"):  # these are queried in SQL, and so can have no overlay
            shutil.copyfile(source, target)
        else:
            copied = carry_over(source, target)
        # Damage that was copied here would be sealed as sound, and be passed on from write to write.
        for path in copied:
            if snapshots.seal(path) != last.files[f"tables/{path.name}"]:
                raise OSError(f"{path.name} is corrupt")

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(copy, previous.glob("tables/*.sqlite")))


def _works_of(plan: Plan, keys: set[str]) -> set[str]:
    if plan.full:
        return set()  # every group is new, and so counts as changed
    with closing(open_fixed(plan.table("identity-works"))) as db:
        assigned = State(db).assigned
        return {work for key in keys if (work := assigned.get(key))}


def _counts(plan: Plan, outcomes: dict[str, Outcome]) -> dict[str, int]:
    index = names.Names(storage.open_searcher(plan.draft / "names"))
    counts = {"works": outcomes["works"].entities}
    counts |= {kind: index.count(kind) for kind in ("expressions", "manifestations", "items")}
    return counts | {kind: index.count(kind) for kind in ("persons", "bodies", "subjects", "places", "topics")}
