"""One run of one harvest: choose the format, take up or begin a pass, and see it through."""

import contextlib
from datetime import datetime, timedelta

from graphstore.operations.harvest.listing import Listing
from graphstore.operations.harvest.moving import replace_moved
from graphstore.operations.harvest.session import Session
from graphstore.operations.harvest.sweeping import Sweep
from graphstore.storage.ledger import harvests, now
from graphstore.storage.ledger.harvests import Harvest, Pass
from mappings.harvest.client import Client
from mappings.harvest.offers import POOREST, is_for_theses, ranked
from mappings.harvest.provider import Provider
from ontology.errors import RemoteError

#: A provider whose index has stalled looks like one where nothing happens. Its date is held back for up to so long.
_LONGEST_STALL_DAYS = 30


def _before(time: str, days: float) -> str:
    """With "" for the beginning of time."""
    with contextlib.suppress(ValueError, OverflowError):
        return (datetime.fromisoformat(time) - timedelta(days)).isoformat(timespec="seconds")[:19] + "Z"
    return ""


class Run:
    def __init__(self, session: Session, client: Client, harvest: Harvest) -> None:
        self._session, self._harvest, self._client, self._name = session, harvest, client, client.name
        self._provider = Provider(client, harvest.spec)

    def follow(self, prefix: str, full: bool, allow_mass_deletion: bool) -> None:
        """Providers drop records without a word, even those that promise not to. So every week, and whenever its list
        has become shorter than what it has brought, a plain harvest goes through the whole list too."""
        harvest = self._harvest
        self._choose_format(prefix)
        if full:
            if not (harvest.unfinished and harvest.unfinished.full and not harvest.unfinished.routine):
                self._begin(Pass(full=True, since=""))
            self._finish(allow_mass_deletion)
            return
        if harvest.unfinished and harvest.unfinished.routine:
            with contextlib.suppress(RemoteError):  # it is begun again below, and must not keep the news back
                self._finish()
        if not harvest.unfinished or harvest.unfinished.routine:
            self._begin(Pass(full=False, since=_before(harvest.last, self._session.settings.harvest_overlap_days)))
        if not self._finish().full and (self._is_sweep_due() or self._surplus() > max(harvest.surplus, 0)):
            self._begin(Pass(full=True, since="", routine=True))
            self._finish()

    def _begin(self, current: Pass) -> None:
        self._harvest.unfinished = current
        self._harvest.passes += 1

    def _finish(self, allow_mass_deletion: bool = False) -> Pass:
        session, harvest, current = self._session, self._harvest, self._harvest.unfinished
        assert current
        doing = "Resuming" if current.token else "Harvesting"
        session.progress(f"{doing} {self._name} as {harvest.prefix}{current.since and f', from {current.since}'}")
        met = self._list(current)
        is_first = not (harvest.name or harvest.newest)
        harvest.name, harvest.unfinished = self._provider.name, None
        session.save(harvest)
        if not current.since:
            replace_moved(session, self._client, harvest)
        if current.full and Sweep(session, self._provider, harvest, allow_mass_deletion).run():
            harvest.last = ""  # if the provider has them again tomorrow, their datestamps will be old
        else:
            self._move_date(current)
        if current.full or is_first:
            harvest.swept, harvest.surplus = (current.started, now()), self._surplus()
        if not (current.since or met):
            session.report.warn(f"{self._name} has no records" + (harvest.spec and f" in the set {harvest.spec}"))
        session.save(harvest)
        return current

    def _list(self, current: Pass) -> int:
        """A format's list may leave records out, as OPUS's xMetaDissPlus does those with no open file."""
        prefix, listing = (
            self._harvest.prefix,
            Listing(self._session, self._provider, self._harvest, current, self._name),
        )
        listing.complete()
        if current.rest or prefix == POOREST:
            return listing.met
        size, met = self._provider.size(POOREST, current.since), listing.met
        if is_for_theses(prefix):
            if size and size > met and not current.since:
                said = f"{size - met:,} other records are not offered as {prefix}; --prefix {POOREST} takes them all"
                self._session.report.notes.append(f"{self._name}: {said}")
        elif size is None or size > met:
            current.rest, current.token, current.size = True, "", None
            listing.complete()
            if listing.met > met:
                said = f"{listing.met - met:,} records are not offered as {prefix}, and were taken as {POOREST}"
                self._session.report.notes.append(f"{self._name}: {said}")
        return listing.met

    def _is_sweep_due(self) -> bool:
        days, clocks = self._session.settings.harvest_sweep_days, (self._provider.date, now())
        return any(time and then <= _before(time, days) for then, time in zip(self._harvest.swept, clocks, strict=True))

    def _surplus(self) -> int:
        prefix = self._harvest.prefix
        size = self._provider.size(prefix if is_for_theses(prefix) else POOREST, "")
        with self._session.reading() as ledger:
            return 0 if size is None else harvests.count_brought(ledger, self._harvest) - size

    def _move_date(self, current: Pass) -> None:
        """Only a record newer than any before shows that the provider's index is keeping up."""
        harvest = self._harvest
        if current.newest > harvest.newest:
            harvest.last, harvest.newest = current.started or harvest.last, current.newest
        elif harvest.last:
            harvest.last = max(harvest.last, _before(current.started, _LONGEST_STALL_DAYS))
        elif current.newest:
            harvest.last = current.started

    def _choose_format(self, prefix: str) -> None:
        """A harvest keeps its format until another is asked for, or until a richer one that was empty delivers."""
        harvest = self._harvest
        if harvest.prefix and (prefix == harvest.prefix or not (prefix or harvest.provisional)):
            harvest.provisional = False
            return
        offered = self._provider.formats()
        if prefix and offered and prefix not in offered:
            raise RemoteError(f"it has no format {prefix}; it offers {', '.join(sorted(offered))}")
        chosen = prefix or self._richest(ranked(offered) if offered else [harvest.prefix or POOREST])
        harvest.provisional = not prefix and (not offered or chosen != ranked(offered)[0])
        if chosen != harvest.prefix:
            harvest.prefix, harvest.last, harvest.unfinished = chosen, "", None

    def _richest(self, prefixes: list[str]) -> str:
        for prefix in prefixes[:-1]:
            if prefix == self._harvest.prefix or self._delivers(prefix):
                return prefix
            self._session.progress(f"{self._name} gives no records as {prefix}")
        return prefixes[-1]

    def _delivers(self, prefix: str) -> bool:
        try:
            return self._provider.delivers(prefix)
        except RemoteError:
            if self._harvest.last:
                return False  # a harvest that works is not stopped by a format that does not
            raise
