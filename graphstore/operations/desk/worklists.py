"""The lists of what most needs a person, each value with the likely one where the catalogue shows it."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from graphstore.decisions.corrections import Answer, Correction
from graphstore.decisions.kinds import OnHeading
from graphstore.decompose.model import Summary
from graphstore.operations import correcting
from graphstore.operations.correcting import Difference, Request
from graphstore.operations.desk import portraits
from graphstore.operations.desk.portraits import Portrait
from graphstore.operations.desk.respelling import Spellings, clear_leader, respelt, spellings_of
from graphstore.operations.desk.review import Review
from graphstore.operations.workspace import Workspace
from graphstore.search.works import Selection
from graphstore.snapshot.graph import predicate
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.edits import values
from mappings.model.flaws import Flaw, is_garbled
from mappings.model.record import Record, Text
from ontology.codes import THESIS_TYPES
from ontology.reasons import Reason, because

#: The essentials that a correction can give. Only a thesis needs the last two.
LACKING = ("author", "year", "subject", "advisor", "department")
LISTS = ("garbled", "year", "placeholder", "no-title", *(f"no-{field}" for field in LACKING))


class Chore(NamedTuple):
    """`fix` has the likely value, or "" where nothing shows one."""

    fix: Request
    title: str
    value: str  # as it stands
    why: Reason | None = None


class Offer(NamedTuple):
    """An inferred heading."""

    work: Portrait
    path: str
    label: Text
    words: tuple[str, ...]  # that support it
    place: str  # in the list


class Worklists:
    def __init__(self, workspace: Workspace, review: Review) -> None:
        self._workspace, self._review = workspace, review
        self._headed: tuple[Path | None, list[str]] = (None, [])
        self._words: tuple[int, dict[str, Spellings]] = (-1, {})

    def counts(self) -> dict[str, int]:
        snapshot = self._workspace.snapshot()
        flawed = Counter[str](flaw.kind for _, flaw in self._flaws(snapshot))
        lacking = {f"no-{field}": snapshot.works.count(_lacking(field)) for field in LACKING}
        return {name: lacking.get(name, flawed[name]) for name in LISTS}

    def chores(self, name: str, start: int, limit: int) -> list[Chore]:
        """Without those that are done, and wait to be published."""
        snapshot, done = self._workspace.snapshot(), self._done()
        if (field := name.removeprefix("no-")) in LACKING and field != name:
            ids = list(snapshot.works.every(_lacking(field)))[start : start + limit]
            members = snapshot.state("works").groups
            works = (snapshot.summary(id) for id in ids if done.isdisjoint((k, field) for k in members[id].members))
            return [_supplied(snapshot, work, field) for work in works if work]
        own = [(key, flaw) for key, flaw in self._flaws(snapshot) if flaw.kind == name][start : start + limit]
        return [
            self._mended(snapshot, key, flaw) for key, flaw in own if not done & {(key, flaw.field), (key, flaw.value)}
        ]

    def questions(self) -> list[Difference]:
        done = self._done()
        found = correcting.questions(self._workspace.snapshot())
        return [one for one in found if (one.record.removeprefix("records/"), one.field) not in done]

    def count_headings(self) -> int:
        """The works that have inferred headings."""
        return len(self._with_headings(self._workspace.snapshot()))

    def heading(self, after: str) -> Offer | None:
        """The next inferred heading that has no answer. `after` is the place of one that was skipped."""
        snapshot = self._workspace.snapshot()
        made = (one.decision for one in self._review.decisions())
        answered = {(one.work.path, one.id) for one in made if isinstance(one, OnHeading)}
        for id in (id for id in self._with_headings(snapshot) if id >= after.partition("/")[0]):
            inferred = [one for one in snapshot.themes.suggestions(id, "headings") if not one.reason.is_stated]
            for one in sorted(inferred, key=lambda one: one.concept):
                if (place := f"{id}/{one.concept}") > after and (f"works/{id}", one.concept) not in answered:
                    path = snapshot.vocabularies["headings"].path(one.concept)
                    work = portraits.portrait(snapshot, f"works/{id}", 1)
                    return Offer(work, path, snapshot.graph.label(path, [work.label.lang]), one.reason.arguments, place)
        return None

    def _with_headings(self, snapshot: Snapshot) -> list[str]:
        if self._headed[0] != snapshot.path:
            links = snapshot.store.quads_for_pattern(None, predicate("tsr:inferredHeading"), None)
            self._headed = snapshot.path, sorted({link.subject.value.rpartition("/")[2] for link in links})  # type: ignore[union-attr]
        return self._headed[1]

    def _done(self) -> set[tuple[str, str]]:
        """The key of a record, with a value that was corrected or else its field."""
        done = set[tuple[str, str]]()
        for _, made, is_published in self._review.decisions():
            if isinstance(made, Correction) and not is_published:
                edit = made.edit
                names = (edit.new.label,) if edit.field == "role" else edit.old or (edit.field,)
                done.update((key, name) for key in made.seen for name in names)
            elif isinstance(made, Answer) and not is_published:
                done.add((made.record.keys[0], made.field))
        return done

    @staticmethod
    def _flaws(snapshot: Snapshot) -> Iterator[tuple[str, Flaw]]:
        return ((key, flaw) for key, audit in correcting.attention(snapshot) for flaw in audit.flaws)

    def _mended(self, snapshot: Snapshot, key: str, flaw: Flaw) -> Chore:
        record, path = snapshot.records[key].record, f"records/{key}"
        title = "".join(values(record, "title")[:1]) or record.id
        if flaw.kind == "placeholder":
            return Chore(Request(path, flaw.field, flaw.value, "remove"), title, flaw.value)
        if flaw.kind == "garbled":
            spelt = respelt(flaw.value, record, self._spellings(snapshot))
            why = None if spelt == flaw.value else because("spelt-in-part" if is_garbled(spelt) else "spelt-elsewhere")
            return Chore(Request(path, flaw.field, spelt, "replace", flaw.value), title, flaw.value, why)
        year, why = _other_year(record) if flaw.kind == "year" else ("", None)
        return Chore(Request(path, flaw.field, year), title, flaw.value, why)

    def _spellings(self, snapshot: Snapshot) -> dict[str, Spellings]:
        """Found again only when the catalogue has grown or shrunk, since that reads every record."""
        if self._words[0] != (records := snapshot.manifest.counts["records"]):
            self._words = records, spellings_of(prepared.record for _, prepared in snapshot.records.items())
        return self._words[1]


def _lacking(field: str) -> Selection:
    return Selection(filters=[("type", sorted(THESIS_TYPES))] * (field in LACKING[3:]), missing=[field])


def _other_year(record: Record) -> tuple[str, Reason | None]:
    dates = (record.defended, record.issued, record.submitted, record.created, record.available, record.recorded)
    years = [date.iso[:4] for date in dates if date and date.iso and int(date.iso[:4]) != record.year]
    years += [year for year in re.findall(r"\b(?:19|20)[0-9]{2}\b", record.citation)[-1:] if int(year) != record.year]
    return (years[0], because("other-date")) if years else ("", None)


def _supplied(snapshot: Snapshot, work: Summary, field: str) -> Chore:
    path, title, record = f"works/{work.id}", work.label.value, work.record
    if field == "advisor" and len(others := values(record, "contributor")) == 1:
        return Chore(
            Request(path, "role", "advisor", "replace", others[0]), title, others[0], because("only-contributor")
        )
    value, why = _other_year(record) if field == "year" else ("", None)
    if field == "department":
        advisors = [
            path.partition("/")[2]
            for path, credit in zip(work.agents, record.credits, strict=True)
            if credit.role == "advisor"
        ]
        ids = snapshot.works.page(Selection(filters=[("advisor", advisors)]), limit=50).hits if advisors else []
        theirs = Counter(
            one for other in snapshot.summaries([hit.id for hit in ids]) for one in values(other.record, field)
        )
        if (value := clear_leader(theirs)) and theirs[value] > 1:
            return Chore(Request(path, field, value), title, "", because("advisors-department", theirs[value]))
        value = ""
    return Chore(Request(path, field, value, "add" if field == "subject" else "set"), title, "", why)
