"""Following OAI-PMH providers."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from threading import Event

from graphstore.operations.harvest.run import Run
from graphstore.operations.harvest.session import Session
from graphstore.operations.ingest import limits
from graphstore.operations.naming import checked_source
from graphstore.operations.report import IngestReport
from graphstore.operations.workspace import Workspace
from graphstore.storage.ledger.harvests import Harvest
from mappings.harvest.client import Client, Manners, Stopped, base_url
from ontology.errors import InputError, LimitError, RemoteError


def harvest(
    workspace: Workspace,
    url: str | None,
    source: str | None,
    prefix: str | None,
    spec: str | None,
    full: bool,
    allow_mass_deletion: bool,
    stop: Event | None = None,
) -> Callable[[], IngestReport]:
    """Harvest one provider, or with no URL all that are known. Call the result to serve what came, even in part."""
    source = None if source is None else checked_source(source)
    if allow_mass_deletion and not full:
        raise InputError("--allow-mass-deletion goes with --full")
    session = Session(workspace)
    known = [one for one in session.known() if source in (None, one.source)]
    if url is not None:
        chosen = [_named(known, url, source, spec or "")]
    else:
        chosen = [one for one in known if spec in (None, one.spec)]
        if not chosen:
            such = "" if source is None and spec is None else " for that source or set"
            raise InputError(f"no provider has been harvested{such} yet; give its URL")
        if prefix and len(chosen) > 1:
            raise InputError("--prefix is for one provider; give its URL")
    failures = [
        found for one in chosen if (found := _follow(session, one, prefix or "", full, allow_mass_deletion, stop))
    ]
    return partial(_publish, session, failures, url)


def _publish(session: Session, failures: list[str], url: str | None) -> IngestReport:
    session.publish()
    if url is not None and failures:
        raise RemoteError(failures[0])
    session.report.unreadable += failures
    return session.report


def _named(known: list[Harvest], url: str, source: str | None, spec: str) -> Harvest:
    """A provider that is followed already keeps its source, so that its records are not taken twice."""
    address = base_url(url)
    same = sorted((one for one in known if one.url == str(address)), key=lambda one: one.spec != spec)
    if not same:
        return Harvest(source=source or checked_source(address.host), url=str(address), spec=spec)
    first = same[0]
    if first.spec == spec:
        return first
    return Harvest(source=first.source, url=first.url, spec=spec, prefix=first.prefix, provisional=first.provisional)


def _follow(
    session: Session, one: Harvest, prefix: str, full: bool, allow_mass_deletion: bool, stop: Event | None
) -> str:
    """Gives the message of a failure, or ""."""
    settings, read = session.settings, session.report.read
    manners = Manners(
        settings.harvest_timeout,
        settings.harvest_retries,
        settings.harvest_max_wait,
        settings.harvest_max_response_mb,
        settings.harvest_max_pages,
    )
    with closing(Client(base_url(one.url), manners, limits(settings), session.progress, stop)) as client:
        try:
            Run(session, client, one).follow(prefix, full, allow_mass_deletion)
        except (RemoteError, LimitError, Stopped) as error:
            kept = "What arrived is served" if session.report.read > read else "Nothing arrived"
            return f"the harvest of {client.name} is incomplete: {error}. {kept}"
    return ""
