"""From the ledger's open transaction to a published snapshot."""

import shutil
import sqlite3
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import msgspec
import zstandard

from graphstore.enrich.criteria import misspelt
from graphstore.enrich.enricher import prepare as prepare_gazetteer
from graphstore.meaning import model_files
from graphstore.pipeline import history
from graphstore.pipeline.cloning import clone
from graphstore.pipeline.plan import AUTHORITY_KINDS, Inputs, Plan, Rules
from graphstore.pipeline.prepare import MappingCache
from graphstore.pipeline.stages import Stages, log
from graphstore.settings import Settings
from graphstore.storage import folders, tables
from graphstore.storage.folders import Manifest
from graphstore.storage.ledger import Ledger, decisions, embargoes, now, records
from graphstore.workers import PARALLEL_FROM, Pool, seldom_collecting
from mappings.model.access import today
from ontology.errors import QueryError, StorageError, TesseraError

# Each write leaves RocksDB a few small files, which slow reads until they are compacted.
_COMPACT_AFTER = 12
#: Themes are learnt anew at every write to a catalogue of up to so many records; else once this share has changed.
ALWAYS_LEARN_UP_TO, _LEARN_AFTER = 500, 0.1
_LARGE_THESAURI = 100_000  # bytes in the ledger, which is some thousands of labels
_OVERDUE = 1 << 40  # `unlearnt` after a write that lacked its model


class _Last(NamedTuple):
    path: Path
    manifest: Manifest


@dataclass
class Build:
    directory: Path
    ledger: Ledger
    settings: Settings
    pool: Pool
    progress: Callable[[str], None]
    known: MappingCache | None = None
    must_succeed: str = ""  # a view whose failure fails the build
    #: Taking records down must not wait for the model. The next write that has it learns everything again.
    may_lack_model: bool = False
    warn: Callable[[str], None] | None = None  # takes identity's warnings, which else go to `progress`
    _inputs: Inputs = field(init=False)  # those of the run that is under way

    def run(self, *, full: bool = False) -> Manifest:
        """Commit the ledger and publish what it now implies. If the build fails, neither has changed."""
        ledger = self.ledger
        records.mark_renamed(ledger)
        embargoes.mark_ended(ledger, today())
        files = {kind: ledger.files(kind) for kind in (*AUTHORITY_KINDS, "profile", "view")}
        rules = Rules(
            files, decisions.anonymous(ledger), decisions.stale(ledger), records.set_names(ledger), self.settings
        )
        for fault in misspelt(files["criteria"], files["profile"]):
            self.progress(f"warning: {fault}")
        self._inputs = inputs = rules.inputs(ledger)
        last = None if full else self._last()
        pending = records.count_pending(ledger)
        is_level = last and (last.manifest.learning, last.manifest.curation) == (inputs.learning, inputs.curation)
        if last and is_level and last.manifest.unlearnt < _OVERDUE and not pending:
            ledger.commit()
            return last.manifest
        # Past this share, replacing triples one by one is slower than loading them all.
        if last and pending <= max(last.manifest.counts["records"] // 4, PARALLEL_FROM):
            try:
                with ledger.attempt():
                    return self._publish(rules, last)
            except Exception as error:
                if not _is_corruption(error):
                    raise
                self.progress(f"warning: the last snapshot is damaged ({error}); building everything again")
        return self._publish(rules, None)

    @cached_property
    def _model(self) -> Path | None:
        try:
            return model_files.ensure(self.settings.meaning_model, self.progress) if self.settings.meaning else None
        except (TesseraError, OSError):
            if not self.may_lack_model:
                raise
        self.progress(
            "warning: the language model cannot be loaded, so this write goes by words alone; "
            "the next write that has the model mends the themes and fields"
        )
        return None

    @property
    def _lacks_model(self) -> bool:
        return self.settings.meaning and not self._model

    def _model_name(self, last: Manifest | None) -> str:
        """Without its model, a small write keeps the vectors that the model gave."""
        return self._model.name if self._model else last.model if last and self._lacks_model else ""

    def catch_up(self) -> None:
        """Make the snapshot agree with the ledger, and begin a new transaction."""
        self.run()
        self.ledger.begin()

    def _last(self) -> _Last | None:
        """The current snapshot, if the next can start from it."""
        if not (path := folders.current(self.directory)):
            return None
        try:
            manifest = folders.read_manifest(path)
        except folders.OlderSnapshot:
            self.progress("An earlier Tessera built this catalogue; building it again from its ledger, this once")
            return None
        except StorageError:
            self.progress("The last snapshot cannot be used; building everything again from the ledger")
            return None
        wanted = self.ledger.fact("catalogue"), self.ledger.revision, self._inputs.rules
        fits = (manifest.catalogue, manifest.revision, manifest.rules) == wanted
        return _Last(path, manifest) if fits and manifest.model == self._model_name(manifest) else None

    def _unlearnt(self, last: _Last | None) -> int:
        """One more than the records that will have changed since themes were learnt; 0 if it is time to learn again."""
        if last and last.manifest.model and self._lacks_model:
            return _OVERDUE
        live = records.count_live(self.ledger)
        if not last or last.manifest.learning != self._inputs.learning or live <= ALWAYS_LEARN_UP_TO:
            return 0
        changed = max(last.manifest.unlearnt, 1) + records.count_pending(self.ledger)
        return changed if changed < live * _LEARN_AFTER else 0

    def _publish(self, rules: Rules, last: _Last | None) -> Manifest:
        ledger = self.ledger
        model = self._model
        learn = not self._unlearnt(last)
        draft = folders.new_draft(self.directory, ledger.revision + 1)
        plan = Plan(draft, ledger.path, ledger.base, ledger.revision + 1, last is None, learn, model)
        try:
            rules.save(plan)
            with seldom_collecting():
                manifest = self._build(plan, last)
            log.debug("commit")
            records.clear_pending(ledger)
            ledger.commit()
        except BaseException:
            self.pool.close()
            shutil.rmtree(draft, ignore_errors=True)
            raise
        log.debug("publish")
        folders.publish(self.directory, draft)
        log.debug("published")
        return manifest

    def _build(self, plan: Plan, last: _Last | None) -> Manifest:
        ledger = self.ledger
        live = records.count_live(ledger)
        large = (live if plan.full else records.count_pending(ledger)) >= PARALLEL_FROM
        prepare_gazetteer(self.progress)
        if large or (plan.full and sum(map(len, plan.rules.thesauri.values())) >= _LARGE_THESAURI):
            self.pool.widen()
        log.debug("clone")
        if last:
            clone(*last, plan.draft)
        patches = (last.manifest.patches + 1) % _COMPACT_AFTER if last else 0
        warn = self.warn or (lambda text: self.progress(f"warning: {text}"))
        stages = Stages(plan, ledger, self.pool, self.progress, warn, large)
        counts, errors = stages.run(self.known, compact=not patches)
        for name, error in errors.items():
            if name == self.must_succeed:
                raise QueryError(f"view {name}: {error}")
            self.progress(f"warning: view {name} failed and is empty: {error}")

        log.debug("compress")
        for run in [self.pool.submit(tables.compress, path) for path in tables.uncompressed(plan.draft / "tables")]:
            run.result()
        log.debug("seal")
        shutil.rmtree(plan.scratch(""))
        files = folders.seal_files(plan.draft, *(last or (None, None)))
        # The time is taken last: a harvester that came during the build must find these changes after its visit.
        time = now()
        history.date_revision(plan, ledger, time)
        files["tables/history.sqlite"] = folders.seal(plan.table("history"))
        manifest = Manifest(
            layout=folders.LAYOUT,
            catalogue=ledger.fact("catalogue"),
            revision=plan.revision,
            **self._inputs._asdict(),
            base=plan.base,
            name=ledger.name,
            time=time,
            counts={"records": records.count_live(ledger), **counts},
            view_errors=errors,
            patches=patches,
            model=self._model_name(last.manifest if last else None),
            unlearnt=self._unlearnt(last),
            due=embargoes.next_end(ledger),
            files=files,
        )
        (plan.draft / "manifest.json").write_bytes(msgspec.json.format(msgspec.json.encode(manifest)))
        folders.sync(plan.table("history"), *plan.draft.iterdir(), plan.draft, plan.draft.parent)
        return manifest


def _is_corruption(error: Exception) -> bool:
    undecodable = isinstance(error, msgspec.DecodeError | zlib.error | zstandard.ZstdError)
    unreadable = undecodable or type(error) is sqlite3.DatabaseError
    return unreadable or (not isinstance(error, TesseraError) and "corrupt" in str(error).lower())
