"""The first stage: all that can be worked out from one record alone."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from graphstore.decisions.corrections import corrected, keeps_place
from graphstore.decompose.merging import filled, merge, rank
from graphstore.decompose.model import Audit, Prepared
from graphstore.enrich.model import Enrichment
from graphstore.identity.state import Offer
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.profiles import profile_for
from graphstore.storage.ledger.records import Part, Stored
from graphstore.storage.tables import Table, encode, open_draft, pack
from graphstore.workers import Pool, batched
from mappings.model.access import as_of, next_opening, today
from mappings.model.edits import Edit
from mappings.model.flaws import flaws
from mappings.model.privacy import publishable_id
from mappings.model.received import Mapped, Remark
from mappings.model.record import Body, Person, Record
from mappings.normalise.mapping import map_received
from ontology.errors import TesseraError

KINDS = ("persons", "subjects", "works", "bodies")  # the slowest to resolve first
Offers = list[tuple[str, list[Offer]]]
#: Gives the mapping of a record's part, where the ingest that is under way has made one.
MappingCache = Callable[[str, Part], bytes | None]

_decode_mapped = msgspec.msgpack.Decoder(Mapped).decode


class _Batch(NamedTuple):
    rows: list[tuple[str, bytes | None, bytes | None]]
    offers: dict[str, bytes]
    withheld: dict[str, str]
    openings: dict[str, str]


class PreparedKeys(NamedTuple):
    """The records that a build has prepared, by their keys."""

    keys: set[str]
    withheld: dict[str, str]  # with the reason: those that an earlier release stored, and that are not to be published
    openings: dict[str, str]  # with the day on which an embargo ends


def prepare(plan: Plan, pool: Pool, records: Iterable[Stored], cache: MappingCache | None) -> PreparedKeys:
    """Fill the `prepared` table, and leave each kind's mentions in a scratch file."""

    def tasks() -> Iterator[tuple[Stored, list[bytes | None]]]:
        for stored in records:
            ready = [cache(stored.key, part) if cache else None for part in stored.parts]
            parts = [p._replace(payload=b"") if mapped else p for p, mapped in zip(stored.parts, ready, strict=True)]
            yield stored._replace(parts=parts), ready

    done = PreparedKeys(set(), {}, {})
    with closing(open_draft(plan.table("records"))) as db, ExitStack() as files:
        prepared: Table[Prepared] = Table(db, "prepared", Prepared, create=True, bulky=True)
        audits: Table[Audit] = Table(db, "audits", Audit, create=True)
        spools = {kind: files.enter_context(plan.scratch(f"offers-{kind}").open("wb")) for kind in KINDS}
        for batch in pool.map(_prepare_batch, plan, batched(tasks(), 250)):
            done.keys.update(key for key, _, _ in batch.rows)
            done.withheld.update(batch.withheld)
            done.openings.update(batch.openings)
            prepared.write((key, value) for key, value, _ in batch.rows)
            audits.write((key, value) for key, _, value in batch.rows)
            for kind, offers in batch.offers.items():
                spools[kind].write(offers)
        db.commit()
    return done


def read_offers(plan: Plan, kind: str) -> Iterator[tuple[str, list[Offer]]]:
    with plan.scratch(f"offers-{kind}").open("rb") as file:
        while file.peek(1):
            yield from pickle.load(file)


def _map(plan: Plan, part: Part, stored: Stored) -> Mapped:
    texts = dict(plan.rules.files["profile"])
    try:
        return map_received(part.received(), profile_for(part.profile, texts.get(part.profile), stored.private))
    except TesseraError as error:
        # Stricter rules must not make a record that was once accepted block every later write.
        return Mapped(Record(publishable_id(stored.id)), (Remark("record", f"can no longer be read: {error}"),))


def _without_places(found: Enrichment, edits: Sequence[Edit]) -> Enrichment:
    """Those that a curator has taken away, and the larger ones that were described for their sake."""
    if not (edits := [edit for edit in edits if edit.field == "place"]):
        return found
    places = {place.id: place for place in found.described}
    kept = tuple(hit for hit in found.places if keeps_place(edits, places[hit.place].label, hit.evidence.words))
    needed, above = set[str](), {hit.place for hit in kept}
    while above := above - needed - {""}:
        needed, above = needed | above, {places[id].within for id in above}
    return replace(found, places=kept, described=tuple(place for place in found.described if place.id in needed))


def _prepare_batch(plan: Plan, tasks: list[tuple[Stored, list[bytes | None]]]) -> _Batch:
    rules = plan.rules
    rows: list[tuple[str, bytes | None, bytes | None]] = []
    offers: dict[str, Offers] = {kind: [] for kind in KINDS}
    withheld: dict[str, str] = {}
    openings: dict[str, str] = {}
    for stored, ready in tasks:
        key = stored.key
        parts = [
            _decode_mapped(done) if done else _map(plan, part, stored)
            for part, done in zip(stored.parts, ready, strict=True)
        ]
        if reason := max((part.record.withheld for part in parts), default=""):
            withheld[key] = reason
        if reason or not parts:
            rows.append((key, None, None))
            for kind in KINDS:
                offers[kind].append((key, []))
            continue
        record = parts[0].record if len(parts) == 1 else merge(sorted((part.record for part in parts), key=rank))
        stated = as_of(record, today())
        made = {
            one.number: one
            for by in (("records", key), ("sources", stored.source))
            for one in rules.corrections.get(by, ())
        }
        record, edits, questions = corrected(stated, key, [made[number] for number in sorted(made)])
        if opening := next_opening(record):
            openings[key] = opening
        persons = rules.persons.mentions(key, record)
        bodies, body_mentions = rules.bodies.mentions(record, stored.source)
        terms, subject_mentions = rules.subjects.mentions(record)
        offers["works"].append((key, [Offer.of(rules.works, rules.works.mention(key, stored.source, record))]))
        offers["persons"].append((key, [Offer.of(rules.persons, mention) for mention in persons.values()]))
        offers["bodies"].append((key, [Offer.of(rules.bodies, mention) for mention in body_mentions]))
        offers["subjects"].append((key, [Offer.of(rules.subjects, mention) for mention in subject_mentions]))
        agents: list[tuple[Person | Body, str]] = [(person, mention.key) for person, mention in persons.items()]
        prepared = Prepared(
            key,
            stored.source,
            stored.modified,
            stored.parts[0].profile.partition("@")[0],
            record,
            _without_places(rules.enricher.enrich(record), edits),
            (*agents, *bodies.items()),
            tuple(terms.items()),
            stated if edits and record != stated else None,
            edits,
        )
        remarks = tuple(dict.fromkeys(remark for part in parts for remark in part.remarks))
        roles = tuple(dict.fromkeys(credit.role for credit in record.credits))
        found = tuple(flaws(record)), bool(prepared.stated), questions
        rows.append(
            (key, pack(prepared), encode(Audit(stored.source, record.id, filled(record) + roles, remarks, *found)))
        )
    return _Batch(rows, {kind: pickle.dumps(offered) for kind, offered in offers.items()}, withheld, openings)
