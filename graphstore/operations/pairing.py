"""Which stored record each row of a source's export is.

A record's key holds its IRIs and a curator's decisions. So a row keeps the key of the record that it is, even if it has
no id and was edited, or if the export numbers its rows anew.
"""

from collections.abc import Iterable

from graphstore.operations.fingerprinting import Verdict, likeness, verdict
from graphstore.operations.staging import Row, Staging
from graphstore.storage.ledger import Ledger, fingerprints, records, withholding
from graphstore.storage.ledger.fingerprints import Held
from graphstore.storage.ledger.records import ID_SUFFIX, record_key
from ontology.text import digest


def pair(ledger: Ledger, staging: Staging, source: str) -> None:
    if records.has_source(ledger, source):
        _Pairing(ledger, staging, source).run()


class _Pairing:
    def __init__(self, ledger: Ledger, staging: Staging, source: str) -> None:
        self._ledger, self._staging, self._source = ledger, staging, source
        self._taken: set[str] = set()  # the keys of the stored records that rows have been found to be
        self._moves: dict[str, tuple[str, str]] = {}  # by a row's own id, the key and id to store it under
        self._clashing: dict[str, Held] = {}  # by a row's own id, the other record that has that id
        self._withheld: list[Row] = []  # those that have no id

    def run(self) -> None:
        rows = [group[0] for group in self._staging.rows(self._source) if not self._by_id(group)]
        rows = [row for row in rows if row.id in self._clashing or not self._by_key(row)]
        rows = self._by_content(rows, loose=False)
        if 2 * len(self._taken) >= records.count_live(self._ledger, self._source):
            rows = self._by_content(rows, loose=True)
        is_renumbered = not self._clashing.keys() <= {row.id for row in rows}
        for row in rows:
            held = self._clashing.get(row.id)
            if held and held.key not in self._taken and not is_renumbered:
                self._take(row, held.key, held.id)
                self._staging.report.warn(f'{row.place}: it replaces a record of another title, with the id "{row.id}"')
            elif fingerprints.under_key(self._ledger, record_key(self._source, row.id)):
                id = digest(row.id, row.fingerprint.title, str(self._ledger.revision))
                self._take(row, record_key(self._source, id), id)
        for row in self._withheld:
            self._withhold_copies(row)
        self._staging.move(self._source, self._moves)

    def _withhold_copies(self, row: Row) -> None:
        """A row with no id may have been stored twice, before and after an edit that was too large to be known."""
        for held in self._free(fingerprints.sharing(self._ledger, "title", row.fingerprint.title, self._source)):
            if held.profile and held.fingerprint.id_kind == "none" and likeness(row.fingerprint, held.fingerprint):
                records.delete(self._ledger, self._source, [held.id])
                withholding.note(self._ledger, [held.key], row.withheld)

    def _take(self, row: Row, key: str, id: str) -> None:
        self._taken.add(key)
        if key != record_key(self._source, row.id):  # an erased record has its key still, and not its id
            self._moves[row.id] = key, id

    def _by_id(self, group: list[Row]) -> bool:
        """`group` has the rows of one id."""
        row = group[0]
        self._withheld += [one for one in group if one.withheld and one.fingerprint.id_kind == "none"]
        if row.has_header:
            self._take(row, record_key(self._source, row.id), row.id)
            return True
        sharing = list(fingerprints.sharing(self._ledger, "id", row.fingerprint.id, self._source))
        verdicts = {held.key: max(verdict(one.fingerprint, held.fingerprint) for one in group) for held in sharing}
        if not (free := self._free(sharing)):
            return False
        best = max(free, key=lambda held: (verdicts[held.key], bool(held.profile), held.id == row.id))
        if max(verdicts.values()) < Verdict.LIKELY or self._has_moved(row, verdicts[best.key], best):
            self._clashing[row.id] = best
            return False
        self._take(row, best.key, best.id)
        return True

    def _has_moved(self, row: Row, found: Verdict, held: Held) -> bool:
        """Whether a row that is only like the record of its id is just like another, as in a renumbered export."""
        if found != Verdict.LIKELY:
            return False
        others = self._free(fingerprints.sharing(self._ledger, "title", row.fingerprint.title, self._source))
        return any(other.key != held.key and other.fingerprint.author == row.fingerprint.author for other in others)

    def _by_key(self, row: Row) -> bool:
        """A record that was stored under this id, and has had another since."""
        found = fingerprints.under_key(self._ledger, record_key(self._source, row.id))
        if not found or found[0] in self._taken:
            return False
        if row.fingerprint.id_kind == "local" and fingerprints.id_kind(self._ledger, found[0]) == "local":
            return False  # the export was renumbered, and that record has another number now
        self._take(row, *found)
        return True

    def _free(self, found: Iterable[Held]) -> list[Held]:
        return [held for held in found if held.key not in self._taken and ID_SUFFIX not in held.id]

    def _by_content(self, rows: list[Row], *, loose: bool) -> list[Row]:
        """Pair rows with the records that they are most like. Gives the other rows."""
        ledger, source, pairs = self._ledger, self._source, []
        for number, row in enumerate(rows):
            own = row.fingerprint
            alike = [*fingerprints.sharing(ledger, "title", own.title, source)]
            alike += fingerprints.sharing(ledger, "author", own.author, source)
            for held in self._free(alike):
                # A deleted record is known by its content alone, and a loose guess must not keep a new one out.
                is_loose = loose and (bool(held.profile) or held.withheld == withholding.ERASED)
                if self._may_be(row, held, loose) and (score := likeness(own, held.fingerprint, loose=is_loose)):
                    pairs.append((-score, not held.profile, number, held.key, held.id))
        paired = set()
        for *_, number, key, id in sorted(pairs):
            if number not in paired and key not in self._taken:
                paired.add(number)
                self._take(rows[number], key, id)
        return [row for number, row in enumerate(rows) if number not in paired]

    def _may_be(self, row: Row, held: Held, loose: bool) -> bool:
        """Two ids are two records, such as a thesis deposited twice, where the ids can be trusted."""
        kinds = {row.fingerprint.id_kind, held.fingerprint.id_kind}
        is_read_otherwise = held.profile not in ("", row.profile)
        return "none" in kinds or bool(self._clashing) or is_read_otherwise or (loose and "link" in kinds)
