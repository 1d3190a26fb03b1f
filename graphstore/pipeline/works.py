"""The third stage: find each changed work's topic, and decompose it."""

import hashlib
import pickle
import zlib
from collections.abc import Collection
from contextlib import ExitStack, closing
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.decompose.common import preference
from graphstore.decompose.merging import merge_work
from graphstore.decompose.model import Prepared, Summary
from graphstore.decompose.names import Directory
from graphstore.decompose.work import decompose, ranked
from graphstore.identity.state import Offer, State
from graphstore.pipeline.changes import Changes
from graphstore.pipeline.plan import Plan
from graphstore.search.names import NameChanges
from graphstore.storage.tables import Table, encode, open_draft, open_fixed, pack
from graphstore.views.model import Facts
from graphstore.workers import Pool, batched
from mappings.model.nodes import Node, Unit

_BATCH = 250
#: Each description of a shared node, by its checksum, with the number of works that hold it.
_Variants = dict[int, tuple[Node, int]]


class _Sources:
    """Read access to what the earlier stages left."""

    def __init__(self, plan: Plan, *kinds: str) -> None:
        self.prepared: Table[Prepared] = Table(open_fixed(plan.table("records")), "prepared", Prepared)
        self.states = {kind: State(open_fixed(plan.table(f"identity-{kind}"))) for kind in kinds}
        self.directory = Directory(self.states)

    def records(self, work: str) -> list[Prepared]:
        group = self.states["works"].groups.get(work)
        return [self.prepared[key] for key in group.members] if group else []


_sources = lru_cache(maxsize=1)(_Sources)


def offer_topics(plan: Plan, pool: Pool, works: Collection[str]) -> None:
    with plan.scratch("offers-topics").open("wb") as file:
        for offers in pool.map(_topic_offers, plan, batched(sorted(works), 4 * _BATCH)):
            file.write(offers)


def _topic_offers(plan: Plan, works: list[str]) -> bytes:
    sources, matcher, offers = _sources(plan, "works"), plan.rules.topics, []
    for work in works:
        records = [prepared.record for prepared in ranked(sources.records(work))]
        record = merge_work(records) if records else None
        mention = matcher.mention(work, record.titles[0], record.languages) if record and record.titles else None
        offers.append((work, [Offer.of(matcher, mention)] if mention else []))
    return pickle.dumps(offers)


class _Done(NamedTuple):
    id: str
    unit: bytes
    summary: bytes
    content: str  # a digest of what OAI-PMH shows of it
    facts: Facts
    holds: list[tuple[str, int]]


class _Batch(NamedTuple):
    done: list[_Done]
    gone: list[str]
    common: dict[tuple[str, int], Node]
    places: dict[str, list[str]]


def _decompose_batch(plan: Plan, tasks: list[tuple[str, Unit | None]]) -> _Batch:
    sources = _sources(plan, "works", "persons", "bodies", "subjects", "topics")
    batch, set_names = _Batch([], [], {}, {}), plan.rules.set_names
    with Changes(plan) as changes, NameChanges(plan.scratch(""), plan.full) as names:
        for id, old in tasks:
            names.drop(f"works/{id}")
            if not (records := sources.records(id)):
                changes.replace(old, None)
                batch.gone.append(id)
                continue
            unit, common, summary, beneath = decompose(id, records, sources.directory, set_names)
            changes.replace(old, unit)
            for path in beneath:
                names.list(path, f"works/{id}")
            holds = {(name, zlib.crc32(encode(node))): node for name, node in common.items()}
            batch.common.update(holds)
            for place in (place for prepared in records for place in prepared.enrichment.described):
                batch.places[f"places/{place.id}"] = [place.label, *(name.value for name in place.names)]
            shown = encode(replace(summary.record, extras=(), recorded=None))
            content = hashlib.blake2b(shown, digest_size=8).hexdigest()
            facts = Facts(summary.record.year, summary.facets.get("department", ()))
            batch.done.append(_Done(id, pack(unit), pack(summary), content, facts, list(holds)))
    return batch


class Decomposed(NamedTuple):
    facts: dict[str, Facts | None]  # None for a work that is gone
    relabelled: bool  # a shared node that other works hold has changed
    shared: list[str]  # the path of every live shared node


def decompose_works(plan: Plan, pool: Pool, works: Collection[str]) -> Decomposed:
    facts: dict[str, Facts | None] = {}
    with closing(open_draft(plan.table("works"))) as db, ExitStack() as stack:
        stack.callback(_sources.cache_clear)
        units: Table[Unit] = Table(db, "units", Unit, create=True, bulky=True)
        summaries: Table[Summary] = Table(db, "summaries", Summary, create=True, bulky=True)
        contents: Table[str] = Table(db, "contents", str, create=True)
        holds: Table[list[tuple[str, int]]] = Table(db, "holds", list[tuple[str, int]], create=True)
        shared = _Shared(Table(db, "shared", _Variants, create=True))
        places: dict[str, list[str]] = {}
        tasks = ((id, None if plan.full else units.get(id)) for id in sorted(works))
        for batch in pool.map(_decompose_batch, plan, batched(tasks, _BATCH)):
            for id in () if plan.full else (*batch.gone, *(done.id for done in batch.done)):
                for name, variant in holds.get(id) or ():
                    shared.count(name, variant, -1)
            for done in batch.done:
                facts[done.id] = done.facts
                for held in done.holds:
                    shared.count(*held, 1, batch.common[held])
            facts |= dict.fromkeys(batch.gone)
            places |= batch.places
            gone = [(id, None) for id in batch.gone]
            units.write([*((done.id, done.unit) for done in batch.done), *gone])
            summaries.write([*((done.id, done.summary) for done in batch.done), *gone])
            contents.write([*((done.id, encode(done.content)) for done in batch.done), *gone])
            holds.write([*((done.id, encode(done.holds)) for done in batch.done), *gone])
        relabelled = shared.finish(plan, places)
        db.commit()
        return Decomposed(facts, relabelled, [name for name in shared.table.all_keys() if not name.startswith("+")])


class _Shared:
    """Counts the works that hold each description of each shared node."""

    def __init__(self, table: Table[_Variants]) -> None:
        self.table = table
        self._before: dict[str, Unit] = {}

    @staticmethod
    def _shown(variants: _Variants) -> Unit:
        return tuple(sorted((node for node, count in variants.values() if count), key=preference)[-1:])

    def count(self, name: str, variant: int, step: int, node: Node | None = None) -> None:
        variants = self.table[name] = self.table.get(name) or {}
        if name not in self._before:
            self._before[name] = self._shown(variants)
        node, count = variants.get(variant, (node, 0)) if node else variants[variant]
        variants[variant] = node, count + step

    def finish(self, plan: Plan, places: dict[str, list[str]]) -> bool:
        relabelled = False
        with Changes(plan) as changes, NameChanges(plan.scratch(""), plan.full) as names:
            for name, old in self._before.items():
                variants = {variant: held for variant, held in self.table[name].items() if held[1]}
                self.table[name] = variants or None
                new = self._shown(variants)
                changes.replace(old, new)
                relabelled |= bool(old and new and old != new)
                if name.startswith("places/") and (name in places or not new):
                    names.drop(name)
                    if new:
                        names.put(name, places[name][0], places[name][1:], sum(n for _, n in variants.values()))
        self.table.flush()
        return relabelled
