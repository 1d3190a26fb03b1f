"""From readings to the ledger. Everything is mapped and staged first, so a failed read touches nothing."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, Self

from msgspec.structs import replace

from graphstore.operations.aliasing import Reread, earlier_keys, payload_key, title_digest, title_key, update_aliases
from graphstore.operations.coverage import Coverage
from graphstore.operations.report import MOST_MESSAGES, IngestReport
from graphstore.pipeline.plan import code_digest
from graphstore.pipeline.profiles import stored_name, user_profile
from graphstore.progress import task
from graphstore.storage.ledger import Ledger, aliases, now, records, withholding
from graphstore.storage.ledger.records import ID_SUFFIX, Part
from graphstore.storage.tables import encode
from graphstore.workers import PARALLEL_FROM, Pool, batched
from mappings.model.received import Mapped, Notice, Reading, Received, Rejection, Resemblance, SetName, Unreadable
from mappings.normalise.mapping import map_received
from mappings.normalise.resemblance import essentials
from mappings.profiles.profile import Profile, builtin
from ontology.errors import TesseraError
from ontology.text import digest

__all__ = ["IngestReport", "Staging"]

_FREQUENT = 5  # works, and at least one in 200 of those read from a source


class _Staged(NamedTuple):
    id: str
    title: str
    part: Part | None
    mapped: bytes
    warnings: list[str]
    unmapped: tuple[str, ...]
    withheld: str = ""
    essentials: tuple[str, ...] = ()
    resembling: tuple[Resemblance, ...] = ()
    suspects: tuple[str, ...] = ()
    work: str = ""  # tells the suspects of different works apart


def _stage(profile_text: str, batch: list[Received]) -> list[_Staged | str]:
    staged: list[_Staged | str] = []
    for received in batch:
        if received.deleted:
            staged.append(_Staged(received.id, "", None, b"", [], ()))
            continue
        where = ", ".join(filter(None, (received.file, received.position)))
        profile = user_profile(profile_text) if profile_text else builtin(received.profile)
        try:
            mapped: Mapped = map_received(received, profile)
        except TesseraError as error:
            staged.append(f"{where}: {error}")
            continue
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
            # One record that the rules did not foresee must not keep out the rest.
            staged.append(f"{where}: Tessera failed on this record ({error!r}); please report it")
            continue
        record = mapped.record
        title = title_digest(record)
        if record.withheld:  # its title tells it from another record with its id, which a header's id never has
            staged.append(
                _Staged(received.id or record.id, title * (not received.id), None, b"", [], (), record.withheld)
            )
            continue
        warnings = [f"{where}, {remark.field}: {remark.message}" for remark in mapped.remarks]
        part = Part.of(received, stored_name(profile))
        work = digest(title, *(credit.agent.name for credit in record.credits[:1])) if mapped.suspects else ""
        shown = (essentials(record), mapped.resembling, mapped.suspects, work)
        staged.append(
            _Staged(received.id or record.id, title, part, encode(mapped), warnings, mapped.unmapped, "", *shown)
        )
    return staged


class Staging:
    """One ingest, or one page of a harvest."""

    def __init__(self, profile: Profile | None = None, report: IngestReport | None = None) -> None:
        self.report = report or IngestReport()
        self._profile = profile if profile and not profile.builtin else None
        self._set_names: dict[tuple[str, str], str] = {}
        self._db = sqlite3.connect("")  # a private file that the system removes, even after a crash
        self._db.execute("PRAGMA journal_mode = OFF")
        self._db.execute(
            f"CREATE TABLE staged (key, source, id, title, place, withheld, mapped, {', '.join(Part._fields)})",
        )
        self._db.execute("CREATE TABLE suspects (row, source, text, work)")
        self._coverage = Coverage()
        self._has_records: dict[str, bool] = {}  # by file: False while all its records were rejected

    def read(
        self, readings: Iterable[tuple[str, Reading]], pool: Pool, progress: Callable[[str], None] = lambda _: None
    ) -> None:
        """Map and stage readings, each given with the name of its source."""
        waiting: list[list[tuple[str, Received]]] = []

        def batches() -> Iterator[list[Received]]:
            for number, batch in enumerate(batched(self._records(readings), 250)):
                if number * 250 >= PARALLEL_FROM:
                    pool.widen()
                waiting.append(batch)
                yield [received for _, received in batch]

        unmapped, done = Counter(self.report.unmapped), 0
        with task(progress, "Reading records") as reading:
            for results in pool.map(_stage, self._profile.text if self._profile else "", batches()):
                for (source, received), staged in zip(waiting.pop(0), results, strict=True):
                    if isinstance(staged, str):
                        self._reject(received.file, staged)
                    else:
                        unmapped.update(staged.unmapped)
                        self._add(source, received, staged)
                done += len(results)
                reading.reach(done, "" if done % 10_000 else f"Read {done:,} records")
        self.report.unmapped = dict(sorted(unmapped.items()))
        self._drop_placeholders()
        self._report_coverage()

    def _reject(self, file: str, message: str) -> None:
        self.report.reject(message)
        self._has_records.setdefault(file, False)

    def _add(self, source: str, received: Received, staged: _Staged) -> None:
        for warning in staged.warnings:
            self.report.warn(warning)
        self._has_records[received.file] = True
        part = staged.part or Part("", "", b"", "", "", received.datestamp, "")
        place, key = f"{received.file}, {received.position}", records.record_key(source, staged.id)
        row = (key, source, staged.id, staged.title, place, staged.withheld, staged.mapped, *part)
        number = self._db.execute(f"INSERT INTO staged VALUES ({', '.join('?' * len(row))})", row).lastrowid
        for text in staged.suspects:
            self._db.execute("INSERT INTO suspects VALUES (?, ?, ?, ?)", [number, source, text, staged.work])
        if staged.part:
            tally = self._coverage[source, received.profile]
            tally.records += 1
            tally.having.update(staged.essentials)
            tally.resembling.update(staged.resembling)

    def _drop_placeholders(self) -> None:
        """Map again the records with a name or title that is no name or title, and that many works share."""
        frequent = "SELECT source, text, count(DISTINCT work) n FROM suspects GROUP BY source, text HAVING n >= ?"
        self._db.execute("CREATE TEMP TABLE frequent (source, text)")
        for source, text, count in self._db.execute(frequent, [_FREQUENT]).fetchall():
            if count * 200 >= sum(tally.records for (own, _), tally in self._coverage.items() if own == source):
                self._db.execute("INSERT INTO frequent VALUES (?, ?)", [source, text])
                self.report.warn(
                    f'{source}: "{text}" is the name or title in {count:,} works, and was taken for a placeholder'
                )
        found = self._db.execute(
            "SELECT row, source, text FROM suspects JOIN frequent USING (source, text) ORDER BY 1, 3"
        )
        for (row, source), texts in groupby(found, itemgetter(0, 1)):
            stored = self._db.execute(f"SELECT {', '.join(Part._fields)} FROM staged WHERE rowid = ?", [row]).fetchone()
            before = replace(Part(*stored).received(), profile=stored[1].partition("@")[0])
            after = replace(before, placeholders=tuple(text for _, _, text in texts))
            was, staged = _stage(self._profile.text if self._profile else "", [before, after])
            if isinstance(was, _Staged) and isinstance(staged, _Staged) and staged.part:
                # The id stays, so that it does not depend on what else was read.
                query = "UPDATE staged SET mapped = ?, digest = ?, context = ? WHERE rowid = ?"
                self._db.execute(query, [staged.mapped, staged.part.digest, staged.part.context, row])
                self._coverage[source, before.profile].having.subtract(set(was.essentials) - set(staged.essentials))
        self._db.executescript("DELETE FROM suspects; DROP TABLE frequent")

    def _report_coverage(self) -> None:
        report = self.report
        for tally in self._coverage.values():
            report.described += tally.records
            report.coverage = {name: count + tally.having[name] for name, count in report.coverage.items()}
        for hint in self._coverage.hints(self._profile.name if self._profile else ""):
            if hint not in report.hints:
                report.hints.append(hint)
                report.warn(hint)
        self._coverage.clear()

    @property
    def failed_files(self) -> list[str]:
        """Those of which every record was rejected."""
        return [file for file, has_records in self._has_records.items() if not has_records]

    def keep_keys(self, stored: Ledger, into: Ledger, pool: Pool, reread: Reread) -> None:
        """Give each record the key that it is stored under, where an earlier reader or profile gave it another id."""
        for source in self.report.sources:
            if not records.has_source(stored, source):
                aliases.keep(into, source, code_digest(), ())
                continue
            query = "SELECT rowid, key FROM staged WHERE source = ? AND header_id = ''"
            new = [(row, own) for row, own in self._db.execute(query, [source]) if not aliases.is_known(stored, own)]
            if not new:
                continue
            update_aliases(stored, into, source, pool)
            used = set(self._db.execute("SELECT DISTINCT syntax, profile FROM staged WHERE source = ?", [source]))
            others = sorted(name for syntax, name in aliases.profiles(stored, source) - used if syntax in dict(used))
            places = self._db.execute("SELECT place, key FROM staged WHERE source = ?", [source])
            before = earlier_keys(stored, source, others, reread, dict(places)) if others else {}
            for row, own in new if before or aliases.exist(into) else ():
                query = f"SELECT title, {', '.join(Part._fields)} FROM staged WHERE rowid = ?"
                title, *part = self._db.execute(query, [row]).fetchone()
                same = (payload_key(source, Part(*part)), title_key(source, title)) if Part(*part).payload else ()
                known = (aliases.record_of(into, alias) for alias in (own, *same, *before.get(own, ())))
                if found := next(filter(None, known), None):
                    aliases.add(into, own, found[0])
                    self._db.execute("UPDATE staged SET key = ?, id = ? WHERE rowid = ?", [*found, row])

    def _records(self, readings: Iterable[tuple[str, Reading]]) -> Iterator[tuple[str, Received]]:
        report = self.report
        for source, reading in readings:
            match reading:
                case Received():
                    if source not in report.sources:
                        report.sources.append(source)
                    yield source, reading
                case Rejection():
                    self._reject(reading.file, f"{reading.file}, {reading.position}: {reading.message}")
                case Notice(warning=True):
                    report.warn(f"{reading.file}: {reading.message}")
                case Notice() if len(report.notes) < MOST_MESSAGES:
                    report.notes.append(f"{reading.file}: {reading.message}")
                case Unreadable():
                    report.unreadable.append(f"{reading.file}: {reading.message}")
                case SetName():
                    self._set_names[source, reading.spec] = reading.name

    @property
    def is_empty(self) -> bool:
        return not self._set_names and not self._db.execute("SELECT 1 FROM staged").fetchone()

    def ids(self) -> list[str]:
        return [id for (id,) in self._db.execute("SELECT DISTINCT id FROM staged")]

    def store(self, ledger: Ledger) -> None:
        """Put what is staged into the ledger, inside the caller's transaction."""
        report, time = self.report, now()
        if self._profile:
            ledger.put_file("profile", stored_name(self._profile), self._profile.text.encode())
        for (source, spec), name in self._set_names.items():
            records.name_set(ledger, source, spec, name)
        self._db.execute("CREATE INDEX IF NOT EXISTS by_key ON staged (key)")
        query = f"SELECT key, source, id, title, place, withheld, {', '.join(Part._fields)} FROM staged ORDER BY key"
        reasons: Counter[str] = Counter()
        for (record, source, id), group in groupby(self._db.execute(query), itemgetter(0, 1, 2)):
            rows = list(group)
            hidden = {row[3] for row in rows if row[5]}
            if hidden and "" not in hidden and (others := [row for row in rows if row[3] not in {"", *hidden}]):
                reasons[max(row[5] for row in rows)] += len(rows) - len(others)
                rows = others
            if reason := _withhold(ledger, record, source, id, [(row[5], Part(*row[6:])) for row in rows]):
                reasons[reason] += len(rows)
                continue
            versions = _versions([(row[3], Part(*row[6:])) for row in rows])
            if len(versions) > 1:
                places = " and ".join(row[4] for row in rows[:2])
                report.warn(f'{places}: the id "{id}" is given to records with different titles; each is kept')
            outcomes = [records.put(ledger, source, id + suffix, parts, time) for suffix, parts in versions.items()]
            if outcomes != ["added"]:
                stale = set(records.sharing_id(ledger, source, id + ID_SUFFIX)) - {id + suffix for suffix in versions}
                records.delete(ledger, source, stale)
            for outcome in outcomes:
                setattr(report, outcome, getattr(report, outcome) + 1)
            report.read += len(rows)
            report.repeated += len(rows) - len(versions)
            report.unchanged += len(rows) - len(versions)
        report.read += reasons.total()
        report.withheld += reasons.total()
        report.withheld_as = dict(reasons + Counter(report.withheld_as))

    def mapped(self, record: str, part: Part) -> bytes | None:
        """The mapping that `read` made of a part, which saves the build from making it again."""
        row = self._db.execute(
            "SELECT mapped FROM staged WHERE key = ? AND digest = ?", [record, part.digest]
        ).fetchone()
        return row[0] if row else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._db.close()


def _withhold(ledger: Ledger, key: str, source: str, id: str, rows: list[tuple[str, Part]]) -> str:
    """Make a tombstone of a record that any of its latest rows withholds. Gives the reason, or ""."""
    if withholding.is_erased(ledger, key):
        return withholding.ERASED
    latest = max(part.datestamp for _, part in rows)
    if reason := max((reason for reason, part in rows if part.datestamp in (latest, "")), default=""):
        records.delete(ledger, source, [id, *records.sharing_id(ledger, source, id + ID_SUFFIX)])
        withholding.note(ledger, [key], reason)
    return reason


def _versions(rows: list[tuple[str, Part]]) -> dict[str, list[Part]]:
    """The records that rows with one id make, whatever their order.

    The latest datestamp wins. Rows with one title, or none, are parts of one record.
    """
    latest = max(part.datestamp for _, part in rows)
    by_title: dict[str, dict[str, Part]] = defaultdict(dict)
    for title, part in rows:
        if part.datestamp in (latest, "") and part.digest:
            by_title[title][part.digest] = part
    first = min(filter(None, by_title), default="")
    by_title[first] = by_title.pop("", {}) | by_title[first]
    return {"" if title == first else ID_SUFFIX + title: list(parts.values()) for title, parts in by_title.items()}
