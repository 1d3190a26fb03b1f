"""Following one list of records to its end, and telling that end from a list that was cut short."""

from graphstore.operations.harvest.session import Session
from graphstore.operations.sources import is_large_share
from graphstore.progress import Task, task
from graphstore.storage.ledger import harvests
from graphstore.storage.ledger.harvests import Harvest, Pass
from mappings.harvest.offers import POOREST
from mappings.harvest.provider import Endless, Page, Provider, Refused, utc
from mappings.model.received import Reading, Received
from ontology.errors import RemoteError

_MOST_RESTARTS = 3


class Listing:
    def __init__(self, session: Session, provider: Provider, harvest: Harvest, current: Pass, name: str) -> None:
        self._session, self._provider, self._harvest, self._pass, self._name = session, provider, harvest, current, name
        self._set_names: list[Reading] = []
        self.met = 0  # distinct records in all the walks of this pass
        self._walked: set[str] = set()  # the identifiers of the latest walk
        self._announced = 0  # the largest size in the latest walk

    def complete(self) -> None:
        """A provider that pages by row number skips records when its list changes, so a short list is walked again."""
        try:
            self._set_names += () if self._pass.rest else self._provider.set_names()
        except RemoteError as error:
            self._session.report.warn(f"{self._name}: some sets keep their setSpec for a name: {error}")
        current = self._pass
        for restarts in range(_MOST_RESTARTS + 1):
            before, resumed = self.met, bool(current.token)
            last = self._walk_or_fail(may_restart=restarts < _MOST_RESTARTS)
            if last is None:
                continue
            with self._session.reading() as ledger:
                self.met = harvests.count_met(ledger, self._harvest)
            repeated = restarts > 0 and self.met == before
            # With no size to go by, a list that breaks off twice at the same place is taken to end there.
            if self._is_whole() and (current.size or not last.broke_off or repeated):
                return
            if repeated:
                break
            if not (resumed and last.broke_off):
                self._session.progress(f"{self._name}: {self._shortfall()}; going through the list again")
        self._harvest.unfinished = None
        self._session.save(self._harvest)
        raise RemoteError(f"{self._shortfall()} (setting harvest_max_shortfall, if it always announces too many)")

    def _shortfall(self) -> str:
        size = self._pass.size
        return f"its list ended after {self.met:,} records" + (f" of the {size:,} announced" if size else "")

    def _is_whole(self) -> bool:
        size = self._pass.size or 0
        if self.met >= size * (1 - self._session.settings.harvest_max_shortfall / 100):
            return True
        # A record that left the list before its page was reached: a later walk agrees with its own size.
        return 0 < self._announced <= len(self._walked) and not is_large_share(size - len(self._walked), size)

    def _walk_or_fail(self, may_restart: bool) -> Page | None:
        """The list's last page, or None if the list is to be begun again."""
        current, provider = self._pass, self._provider
        saved, pages = current.token, self._session.pages
        try:
            return self._walk()
        except Endless:
            current.token = ""
            self._session.save(self._harvest)
            raise
        except RemoteError as error:
            codes, first = error.codes if isinstance(error, Refused) else set(), pages == self._session.pages
            if first and "badArgument" in codes and not saved and current.since and provider.has_seconds:
                provider.has_seconds = False  # whatever Identify says
                return self._walk_or_fail(may_restart)
            # Providers refuse a token of an earlier run in many ways, HTTP 500 among them.
            has_expired = bool(current.token) and provider.slow_down()
            if not (may_restart and (has_expired or (current.token and codes) or (saved and first))):
                raise
            self._session.progress(f"{self._name}: {error}; beginning the list again")
        current.token = ""
        return None

    def _walk(self) -> Page:
        current = self._pass
        self._walked, self._announced = set(), 0
        prefix = POOREST if current.rest else self._harvest.prefix
        with task(self._session.progress, self._harvest.source) as walking:
            for page in self._provider.records(prefix, current.since, current.token):
                if page.broke_off and len(self._walked) < self._announced and self._is_early():
                    # DSpace says this when its index fails. The token is kept for the next run.
                    raise RemoteError(
                        f"it answers a token with noRecordsMatch, after {self.met:,} of the {current.size:,} records "
                        "that it announced"
                    )
                self._store(page, walking)
        return page

    def _is_early(self) -> bool:
        with self._session.reading() as ledger:
            self.met = harvests.count_met(ledger, self._harvest)
        return not self._is_whole()

    def _unmet(self, page: Page) -> list[Reading]:
        """All but the records that the richer list gave, or may give next time, since they have just changed."""
        harvest, started = self._harvest, self._pass.started
        with self._session.reading() as ledger:
            return [
                one
                for one in page.readings
                if isinstance(one, Received) and not harvests.has_met(ledger, harvest, one.id)
                if utc(one.datestamp) <= started or not harvests.has_brought(ledger, harvest, one.id)
            ]

    def _store(self, page: Page, walking: Task) -> None:
        current = self._pass
        self._walked.update(page.keys)
        self._announced = max(self._announced, page.size or 0)
        current.started, current.token = current.started or page.date, page.token
        current.size, current.newest = max(current.size or 0, self._announced), max(current.newest, page.newest)
        readings = self._unmet(page) if current.rest else page.readings
        self._session.store(self._harvest, [*self._set_names, *readings], page.keys)
        self._set_names = []
        if page.keys:
            total = f"; the list has {current.size:,}" if current.size else ""
            walking.total = current.size
            walking.reach(len(self._walked), f"{self._harvest.source}: {len(self._walked):,} records{total}")
