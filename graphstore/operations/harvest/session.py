"""What a run of the harvester writes. Each page is a short write of its own, so no lock is held over the network."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from graphstore.operations.fingerprinting import bring_up_to_date
from graphstore.operations.report import IngestReport
from graphstore.operations.staging import Staging
from graphstore.operations.workspace import Workspace
from graphstore.storage.ledger import Ledger, harvests, records, sources, withholding
from graphstore.storage.ledger.harvests import Harvest
from graphstore.storage.transaction import storage_errors, transaction
from graphstore.workers import Pool
from mappings.harvest.offers import is_richer
from mappings.harvest.provider import utc
from mappings.model.received import Reading, Received
from mappings.profiles.profile import Profile
from ontology.errors import RemoteError

#: Seconds that a harvest waits for another write. It runs unattended, and that write may be a full build.
_PATIENCE = 3600.0


class Session:
    """It writes nothing before the first page, so that no page means no catalogue."""

    def __init__(self, workspace: Workspace) -> None:
        self.report, self.progress, self.pages = IngestReport(), workspace.progress, 0
        self.settings, self._workspace = workspace.settings, workspace
        self._patience = max(self.settings.lock_timeout, _PATIENCE)
        self._saved: dict[str, str] = {}  # each harvest's state, as this session last read or wrote it
        self._kept = cache(self._profile)

    def known(self) -> list[Harvest]:
        if not self._workspace.has_ledger:
            return []
        with self.reading() as ledger:
            self._saved = harvests.states(ledger)
        return harvests.decoded(self._saved.values())

    @contextlib.contextmanager
    def reading(self) -> Iterator[Ledger]:
        with storage_errors(self._workspace.directory), self._workspace.ledger() as ledger:
            yield ledger

    @contextlib.contextmanager
    def writing(self, harvest: Harvest) -> Iterator[Ledger]:
        """What the block changes and the harvest's new state go in together, or not at all."""
        with transaction(self._workspace.directory, self._patience) as ledger:
            if harvests.states(ledger).get(harvest.key) != self._saved.get(harvest.key):
                raise RemoteError("another command has harvested or removed this source meanwhile")
            yield ledger
            state = harvests.save(ledger, harvest)
            ledger.commit()
        self._saved[harvest.key] = state

    def save(self, harvest: Harvest) -> None:
        with self.writing(harvest):
            pass

    def store(self, harvest: Harvest, readings: Sequence[Reading], met: Iterable[str]) -> None:
        profile, private = self._kept(harvest.source)
        with Staging(self.report) as staging:
            wanted = ((harvest.source, reading) for reading in self._wanted(harvest, readings))
            staging.read(wanted, Pool(), profile=profile, private=private)
            with self.writing(harvest) as ledger:
                if not self.pages:
                    bring_up_to_date(ledger, Pool(1))
                staging.store(ledger)
                harvests.meet(ledger, harvest, met)
        self.pages += 1

    def _profile(self, source: str) -> tuple[Profile | None, tuple[str, ...]]:
        """The profile that was last given for the source's OAI-PMH records, if any, and its private fields."""
        if not self._workspace.has_ledger:
            return None, ()
        with self.reading() as ledger:
            given = sources.profiles(ledger, source)
            used = records.keys_by_profile(ledger, source, harvested=True) if given else {}
        kept = next((profile for profile in reversed(given) if sources.stored_name(profile) in used), None)
        return kept, sources.private_fields(given)

    def _wanted(self, harvest: Harvest, readings: Sequence[Reading]) -> Sequence[Reading]:
        """All but the records that are no news, and that would undo a removal or replace another address's version."""
        if not self._workspace.has_ledger:
            return readings
        overlapping = not (current := harvest.unfinished) or bool(current.since) or current.routine
        with self.reading() as ledger:
            others = harvests.siblings(ledger, harvest)
            rivals = [one for one in others if one.url != harvest.url and not is_richer(harvest.prefix, one.prefix)]

            def is_old(received: Received) -> bool:
                key = records.record_key(harvest.source, received.id)
                settled = withholding.removed_at(ledger, key) if overlapping else ""
                if not settled and any(harvests.has_brought(ledger, rival, received.id) for rival in rivals):
                    settled = utc(records.datestamp(ledger, key))
                return bool(settled) and not received.deleted and utc(received.datestamp) <= settled

            wanted = [reading for reading in readings if not (isinstance(reading, Received) and is_old(reading))]
        self.report.read += len(readings) - len(wanted)
        self.report.unchanged += len(readings) - len(wanted)
        return wanted

    def publish(self) -> None:
        if self.pages:
            with self._workspace.writing(lock_timeout=self._patience) as build:
                build.run()
            self.report.written = True
