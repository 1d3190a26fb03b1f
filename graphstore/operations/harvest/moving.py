"""Noticing that a provider has changed its address."""

from contextlib import closing
from dataclasses import replace

from graphstore.operations.harvest.session import Session
from graphstore.operations.ingest import limits
from graphstore.operations.sources import is_large_share
from graphstore.storage.ledger import harvests
from graphstore.storage.ledger.harvests import Harvest
from mappings.harvest.client import Client, base_url
from mappings.harvest.provider import Provider
from ontology.errors import LimitError, RemoteError


def replace_moved(session: Session, client: Client, harvest: Harvest) -> None:
    """Let a harvest replace one of the same name whose records it gives, or nearly all.

    One server may have several addresses at once, such as /oai/request and /oai/openaire, each with its own choice
    of records. So an address with another path is replaced only once it has stopped answering.
    """
    with session.reading() as ledger:
        alike = [
            one for one in harvests.siblings(ledger, harvest) if (one.spec, one.name) == (harvest.spec, harvest.name)
        ]
        own = harvests.brought(ledger, harvest).keys() if alike else set[str]()
        earlier = [(other, harvests.brought(ledger, other).keys()) for other in alike]
    for other, ids in earlier:
        if not ids or is_large_share(len(ids - own), len(ids)):
            continue
        if base_url(other.url).raw_path == client.url.raw_path or not _answers(session, client, other):
            with session.writing(harvest) as ledger:
                harvests.absorb(ledger, harvest, other)
            session.report.notes.append(f"{harvest.source}: this address replaces an earlier one of the same provider")


def _answers(session: Session, like: Client, harvest: Harvest) -> bool:
    manners = replace(like.manners, retries=min(like.manners.retries, 2))
    with closing(Client(base_url(harvest.url), manners, limits(session.settings), session.progress)) as client:
        try:
            Provider(client)
        except (RemoteError, LimitError):
            return False
    return True
