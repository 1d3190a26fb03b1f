"""From readings to the ledger. Everything is mapped and staged first, so a failed read touches nothing."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, Self

import msgspec
from msgspec.structs import replace

from graphstore.operations import fingerprinting
from graphstore.operations.coverage import Coverage
from graphstore.operations.report import MOST_MESSAGES, IngestReport
from graphstore.pipeline.profiles import profile_for
from graphstore.progress import task
from graphstore.storage.ledger import Ledger, fingerprints, now, records, sources, withholding
from graphstore.storage.ledger.fingerprints import Fingerprint
from graphstore.storage.ledger.records import ID_SUFFIX, Part
from graphstore.storage.tables import encode
from graphstore.workers import PARALLEL_FROM, Pool, batched
from mappings.model.received import Notice, Reading, Received, Rejection, Resemblance, SetName, Unreadable
from mappings.normalise.entries import sorted_fields
from mappings.normalise.mapping import map_sorted
from mappings.normalise.resemblance import essentials
from mappings.profiles.profile import Profile
from ontology.errors import TesseraError
from ontology.text import digest

_FREQUENT = 5  # works, and at least one in 200 of those read from a source
_PART = ", ".join(Part._fields)
_fingerprint = msgspec.msgpack.Decoder(Fingerprint).decode


class Row(NamedTuple):
    """What tells which stored record a staged one is."""

    id: str
    fingerprint: Fingerprint
    has_header: bool
    profile: str  # its stored name
    withheld: str
    place: str


class _Way(NamedTuple):
    """How records are mapped."""

    profile: str  # the stored name of the one that was given; "" for each record's own
    text: bytes | None  # of a user's profile
    private: tuple[str, ...]


class _Staged(NamedTuple):
    id: str
    fingerprint: Fingerprint
    profile: str = ""
    fields: frozenset[str] = frozenset()
    withheld: str = ""
    part: Part | None = None
    mapped: bytes = b""
    warnings: tuple[str, ...] = ()
    unmapped: tuple[str, ...] = ()
    essentials: tuple[str, ...] = ()
    resembling: tuple[Resemblance, ...] = ()
    suspects: tuple[str, ...] = ()


def _stage(way: _Way, batch: list[Received]) -> list[_Staged | str]:
    return [_staged(way, received) for received in batch]


def _staged(way: _Way, received: Received) -> _Staged | str:
    """Or why the record is rejected."""
    if received.deleted:
        return _Staged(received.id, fingerprinting.of_id(received.id, is_header=True))
    where, profile = ", ".join(filter(None, (received.file, received.position))), way.profile or received.profile
    try:
        sorter = sorted_fields(received, profile_for(profile, way.text, way.private))
        mapped = map_sorted(sorter, received)
    except TesseraError as error:
        return f"{where}: {error}"
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        # One record that the rules did not foresee must not keep out the rest.
        return f"{where}: Tessera failed on this record ({error!r}); please report it"
    record, fields = mapped.record, frozenset(field.name for field in sorter.fields)
    known = received.id or record.id, fingerprinting.of_record(record, received.id), profile, fields, record.withheld
    if record.withheld:
        return _Staged(*known)
    warnings = tuple(f"{where}, {remark.field}: {remark.message}" for remark in mapped.remarks)
    shown = mapped.unmapped, essentials(record), mapped.resembling, mapped.suspects
    return _Staged(*known, Part.of(received, profile), encode(mapped), warnings, *shown)


class Staging:
    """One ingest, or one page of a harvest."""

    def __init__(self, report: IngestReport | None = None) -> None:
        self.report = report or IngestReport()
        self.fields: dict[str, set[str]] = defaultdict(set)  # the names of those that each source's records fill
        self._profiles: list[Profile] = []
        self._set_names: dict[tuple[str, str], str] = {}
        self._db = sqlite3.connect("")  # a private file that the system removes, even after a crash
        self._db.create_function("record_key", 2, records.record_key)
        # `content` is the same for two exports' rows of one record, whichever of them withholds it.
        self._db.executescript(
            f"""PRAGMA journal_mode = OFF;
            CREATE TABLE staged (key, source, id, title, content, file, place, withheld, fingerprint, {_PART}, mapped);
            CREATE INDEX by_key ON staged (key); CREATE INDEX by_id ON staged (source, id);
            CREATE INDEX by_content ON staged (content);
            CREATE TABLE suspects (row, source, text, work)"""
        )
        self._coverage = Coverage()
        self._has_records: dict[str, bool] = {}  # by file: False while all its records were rejected

    def read(
        self,
        readings: Iterable[tuple[str, Reading]],
        pool: Pool,
        progress: Callable[[str], None] = lambda _: None,
        profile: Profile | None = None,
        private: tuple[str, ...] = (),
    ) -> None:
        """Map and stage readings, each given with the name of its source, whose `private` fields are left out."""
        own = profile if profile and not profile.builtin else None
        way = _Way(sources.stored_name(profile) if profile else "", own.text.encode() if own else None, private)
        self._profiles += filter(None, [own])
        waiting: list[list[tuple[str, Received]]] = []

        def batches() -> Iterator[list[Received]]:
            for number, batch in enumerate(batched(self._records(readings), 250)):
                if number * 250 >= PARALLEL_FROM:
                    pool.widen()
                waiting.append(batch)
                yield [received for _, received in batch]

        unmapped, done = Counter(self.report.unmapped), 0
        with task(progress, "Reading records") as reading:
            for results in pool.map(_stage, way, batches()):
                for (source, received), staged in zip(waiting.pop(0), results, strict=True):
                    if isinstance(staged, str):
                        self._reject(received.file, staged)
                    else:
                        unmapped.update(staged.unmapped)
                        self._add(source, received, staged)
                done += len(results)
                reading.reach(done, "" if done % 10_000 else f"Read {done:,} records")
        self.report.unmapped = dict(sorted(unmapped.items()))
        self._drop_placeholders(way)
        self._report_coverage(own.name if own else "")

    def _reject(self, file: str, message: str) -> None:
        self.report.reject(message)
        self._has_records.setdefault(file, False)

    def _add(self, source: str, received: Received, staged: _Staged) -> None:
        for warning in staged.warnings:
            self.report.warn(warning)
        self._has_records[received.file] = True
        self.fields[source] |= staged.fields
        part = staged.part or Part("", staged.profile, b"", received.id, "", received.datestamp, "")
        known, key = staged.fingerprint, records.record_key(source, staged.id)
        work = digest(known.title, known.author)
        # A title tells a withheld record from another with its id, which a header's id never has.
        title = "" if staged.withheld and received.id else known.title
        content = digest(work, known.id * (known.id_kind != "none"), staged.profile) if known.title else None
        place = received.file, f"{received.file}, {received.position}"
        row = (key, source, staged.id, title, content, *place, staged.withheld, encode(known), *part, staged.mapped)
        number = self._db.execute(f"INSERT INTO staged VALUES ({', '.join('?' * len(row))})", row).lastrowid
        for text in staged.suspects:
            self._db.execute("INSERT INTO suspects VALUES (?, ?, ?, ?)", [number, source, text, work])
        if staged.part:
            tally = self._coverage[source, received.profile]
            tally.records += 1
            tally.having.update(staged.essentials)
            tally.resembling.update(staged.resembling)

    def _drop_placeholders(self, way: _Way) -> None:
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
            stored = self._db.execute(f"SELECT {_PART} FROM staged WHERE rowid = ?", [row]).fetchone()
            before = replace(Part(*stored).received(), profile=stored[1].partition("@")[0])
            after = replace(before, placeholders=tuple(text for _, _, text in texts))
            was, staged = _stage(way, [before, after])
            if isinstance(was, _Staged) and isinstance(staged, _Staged) and staged.part:
                # The id stays, so that it does not depend on what else was read.
                query = "UPDATE staged SET mapped = ?, digest = ?, context = ? WHERE rowid = ?"
                self._db.execute(query, [staged.mapped, staged.part.digest, staged.part.context, row])
                self._coverage[source, before.profile].having.subtract(set(was.essentials) - set(staged.essentials))
        self._db.executescript("DELETE FROM suspects; DROP TABLE frequent")

    def _report_coverage(self, own_profile: str) -> None:
        report = self.report
        for tally in self._coverage.values():
            report.described += tally.records
            report.coverage = {name: count + tally.having[name] for name, count in report.coverage.items()}
        for hint in self._coverage.hints(own_profile):
            if hint not in report.hints:
                report.hints.append(hint)
                report.warn(hint)
        self._coverage.clear()

    @property
    def failed_files(self) -> list[str]:
        """Those of which every record was rejected."""
        return [file for file, has_records in self._has_records.items() if not has_records]

    def count(self, source: str) -> int:
        return int(self._db.execute("SELECT count(DISTINCT id) FROM staged WHERE source = ?", [source]).fetchone()[0])

    def is_all_withheld(self, source: str) -> bool:
        return not self._db.execute("SELECT 1 FROM staged WHERE source = ? AND withheld = ''", [source]).fetchone()

    def ids(self, source: str) -> set[str]:
        return {id for (id,) in self._db.execute("SELECT id FROM staged WHERE source = ?", [source])}

    def rows(self, source: str) -> Iterator[list[Row]]:
        """Those of each id, any with a title first."""
        query = """SELECT id, fingerprint, header_id != '', profile, withheld, place FROM staged WHERE source = ?
                   ORDER BY id, title DESC"""
        for _, group in groupby(self._db.execute(query, [source]), itemgetter(0)):
            yield [Row(id, _fingerprint(known), *rest) for id, known, *rest in group]

    def parts(self, source: str) -> Iterator[tuple[str, Part]]:
        """Each with its record's key."""
        query = f"SELECT key, {_PART} FROM staged WHERE source = ? AND digest != ''"
        return ((key, Part(*part)) for key, *part in self._db.execute(query, [source]))

    def overlapping(self, but: Collection[str]) -> tuple[str, str] | None:
        """Two sources that look like two exports of one: they share most records, or one withholds the other's."""
        query = """SELECT a.source, b.source, count(DISTINCT a.id), max(a.withheld != b.withheld)
                   FROM staged a JOIN staged b USING (content) WHERE a.source < b.source GROUP BY 1, 2"""
        for a, b, shared, differ in self._db.execute(query).fetchall() if len(self.report.sources) > 1 else ():
            if a not in but and b not in but and (differ or 2 * shared > min(self.count(a), self.count(b))):
                return a, b
        return None

    def rename(self, names: Mapping[str, str]) -> None:
        """Put the records of each provisional name under that of their source."""
        if any(old != new for old, new in names.items()):
            self._db.create_function("renamed", 1, names.__getitem__)
            self._db.execute("UPDATE staged SET source = renamed(source), key = record_key(renamed(source), id)")
            self._set_names = {(names[source], spec): name for (source, spec), name in self._set_names.items()}
            self.report.sources = list(dict.fromkeys(map(names.__getitem__, self.report.sources)))

    def move(self, source: str, moves: Mapping[str, tuple[str, str]]) -> None:
        """Give the rows of each id another key and id."""
        query = "SELECT rowid FROM staged WHERE source = ? AND id = ?"
        rows = [(*new, row) for id, new in moves.items() for (row,) in self._db.execute(query, [source, id])]
        self._db.executemany("UPDATE staged SET key = ?, id = ? WHERE rowid = ?", rows)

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

    def store(self, ledger: Ledger, changed: Collection[str] = ()) -> None:
        """Put what is staged into the ledger, inside a transaction that has `changed` the records of some keys."""
        report, time = self.report, now()
        for profile in self._profiles:
            sources.store_profile(ledger, profile)
        for (source, spec), name in self._set_names.items():
            records.name_set(ledger, source, spec, name)
        # A folder may hold two exports, in which a row with no id was both edited and withdrawn.
        self._db.execute(
            """UPDATE staged SET withheld = coalesce((SELECT withheld FROM staged other WHERE content = staged.content
               AND source = staged.source AND file != staged.file AND key != staged.key AND withheld != ''), '')
               WHERE withheld = '' AND content IN (SELECT content FROM staged WHERE withheld != '')"""
        )
        query = f"SELECT key, source, id, title, place, withheld, fingerprint, {_PART} FROM staged ORDER BY key"
        reasons: Counter[str] = Counter()
        for (record, source, id), group in groupby(self._db.execute(query), itemgetter(0, 1, 2)):
            rows = list(group)
            hidden = {row[3] for row in rows if row[5]}
            if hidden and "" not in hidden and (others := [row for row in rows if row[3] not in {"", *hidden}]):
                reasons[max(row[5] for row in rows)] += len(rows) - len(others)
                rows = others
            known = {Part(*row[7:]).digest: _fingerprint(row[6]) for row in sorted(rows, key=itemgetter(3))}
            if reason := _withhold(ledger, record, source, id, [(row[5], Part(*row[7:])) for row in rows]):
                reasons[reason] += len(rows)
                fingerprints.put(ledger, record, [*known.values()][-1]._replace(title_words="", author_words=""))
                continue
            versions = _versions([(row[3], Part(*row[7:])) for row in rows])
            if len(versions) > 1:
                places = " and ".join(row[4] for row in rows[:2])
                report.warn(f'{places}: the id "{id}" is given to records with different titles; each is kept')
            outcomes = [records.put(ledger, source, id + suffix, parts, time) for suffix, parts in versions.items()]
            if outcomes != ["added"]:
                stale = set(records.sharing_id(ledger, source, id + ID_SUFFIX)) - {id + suffix for suffix in versions}
                records.delete(ledger, source, stale)
            for (suffix, parts), outcome in zip(versions.items(), outcomes, strict=True):
                key = records.record_key(source, id + suffix)
                counted = "updated" if outcome == "unchanged" and key in changed else outcome
                setattr(report, counted, getattr(report, counted) + 1)
                if parts and outcome != "unchanged":
                    fullest = max((known[part.digest] for part in parts), key=lambda one: (one.title, one.author))
                    fingerprints.put(ledger, key, fullest)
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
