"""After a complete pass: finding the records that a provider has dropped without a word."""

from graphstore.operations.harvest.session import Session
from graphstore.operations.sources import is_large_share
from graphstore.storage.ledger import harvests, records
from graphstore.storage.ledger.harvests import Harvest
from graphstore.storage.ledger.records import ID_SUFFIX
from mappings.harvest.provider import Provider
from ontology.errors import RemoteError


def _within(spec: str, sets: list[str] | tuple[str, ...]) -> bool:
    return any(f"{own}:".startswith(f"{spec}:") for own in sets)


class Sweep:
    """A record is deleted only if the provider, asked for it by name, twice denies it, and gives another."""

    def __init__(self, session: Session, provider: Provider, harvest: Harvest, allow_mass_deletion: bool) -> None:
        self._session, self._provider, self._harvest, self._allowed = session, provider, harvest, allow_mass_deletion
        self._unsure = 0
        elsewhere: set[str] = set()  # from another provider under the same source
        shared: set[str] = set()  # from this provider, through another set or through all
        with session.reading() as ledger:
            own = harvests.brought(ledger, harvest)
            for other in harvests.siblings(ledger, harvest):
                (shared if other.url == harvest.url else elsewhere).update(harvests.brought(ledger, other))
            headers = list(records.headers(ledger, harvest.source))
        met = {id for id, number in own.items() if number == harvest.passes}
        expected = {id for id, sets in headers if not harvest.spec or id in own or _within(harvest.spec, sets)}
        self._listed, self._held = sorted(met & expected), len(expected - (elsewhere - own.keys()))
        self._is_empty = not met
        self._missing = sorted(expected - met - elsewhere)
        self._only_here = own.keys() - shared
        # Those that another provider now gives, and deletions that this one has stopped listing.
        self._ceded = {id for id in own.keys() - met if id in elsewhere or id not in expected}

    def run(self) -> bool:
        """Says whether it deleted a large share of the source."""
        harvest, report = self._harvest, self._session.report
        gone = self._confirmed() if self._missing else []
        if self._unsure:
            report.warn(
                f"{harvest.source}: {self._unsure:,} records are missing from the list and are kept, because GetRecord "
                "does not confirm that they are gone; `tessera remove` deletes any that are"
            )
        with self._session.writing(harvest) as ledger:
            for id in gone:
                ids = [id, *records.sharing_id(ledger, harvest.source, id + ID_SUFFIX)]
                deleted = records.delete(ledger, harvest.source, ids)
                report.read += deleted
                report.deleted += deleted
            harvests.disown(ledger, harvest, [*gone, *self._ceded])
        if gone:
            report.notes.append(
                f"{harvest.source}: {len(gone):,} records are no longer at the provider and were deleted. Once it has "
                "them again, a harvest brings them back with the same IRIs"
            )
        return is_large_share(len(gone), self._held)

    def _confirmed(self) -> list[str]:
        """DSpace answers GetRecord from the index that it lists from, so it denies a live record while that index is
        down or being rebuilt. Hence the two rounds, and the checks that the index was sound all the while."""
        provider, prefix = self._provider, self._harvest.prefix
        if self._is_empty:
            self._refuse_many(len(self._missing), "its list is empty")
        before = provider.outline(prefix)
        gone: list[str] = []
        for id in self._missing:
            gone += [id] * self._is_gone(id)
            self._refuse_many(len(gone), f"its list lacks {len(self._missing):,} of the {self._held:,} records held")
        if not gone:
            return []
        steady = provider.outline(prefix) == before and (self._is_empty or bool(before[1]))
        gone = [id for id in gone if steady and self._is_gone(id)]
        if not steady or provider.outline(prefix) != before:
            raise RemoteError("its list changed while missing records were looked for, so none was deleted")
        if self._listed and not provider.fetch(self._listed[-1], prefix).record:
            self._unsure += len(gone)  # it denies even a record that it has just listed
            return []
        return gone

    def _refuse_many(self, count: int, fault: str) -> None:
        if not self._allowed and is_large_share(count, self._held):
            raise RemoteError(
                f"{fault}, as when an index is being rebuilt, so nothing was deleted. If they are really gone, run "
                "it again with --full --allow-mass-deletion"
            )

    def _is_gone(self, id: str) -> bool:
        """A record that the list only skipped is taken in now."""
        harvest = self._harvest
        record, gone = self._provider.fetch(id, harvest.prefix)
        if not record:
            self._unsure += not gone
            return gone
        if harvest.spec and not _within(harvest.spec, record.sets):
            return id in self._only_here  # it has left the set, and no other harvest wants it
        self._session.store(harvest, [record], [id])
        return False
