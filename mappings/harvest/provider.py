"""An OAI-PMH provider: what it offers, and its lists page by page."""

import contextlib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import NamedTuple

from msgspec.structs import replace

from mappings.harvest import DERIVED_SETS
from mappings.harvest.client import Client, HttpError
from mappings.harvest.offers import POOREST
from mappings.input.elements import Element
from mappings.input.syntaxes.oai import Response
from mappings.model.received import Reading, Received, SetName
from ontology.errors import RemoteError

#: Pages in a row that may bring nothing new. Providers that filter a list after paging it do send empty ones.
_MOST_IDLE_PAGES = 100
_EMPTY_LIST = {"noRecordsMatch", "noSetHierarchy"}
#: How providers answer GetRecord for a record that was taken down. OPUS says noRecordsMatch, and InvenioRDM fails.
_DENIALS, _DENYING_STATUSES = {"idDoesNotExist", "noRecordsMatch"}, {403, 404, 410, 500}


class Refused(RemoteError):
    """The provider answered with one of the protocol's errors."""

    def __init__(self, verb: str, response: Response) -> None:
        said = "; ".join(f"{code} ({message[:200]})" if message else code for code, message in response.errors)
        super().__init__(f"it answers {verb} with {said}")
        self.codes = {code for code, _ in response.errors}


class Endless(RemoteError):
    """A list that will not end, so that its tokens are of no further use."""


class Page(NamedTuple):
    readings: list[Reading]
    keys: list[str]  # the identifier or setSpec of each entry, also of one that could not be read
    token: str
    size: int | None  # of the whole list, as the provider reckons it
    date: str  # the provider's clock, as YYYY-MM-DDThh:mm:ssZ; "" if it gave none
    newest: str  # the latest datestamp, in the same form
    broke_off: bool  # it answers a token by saying that nothing matches


class Fetched(NamedTuple):
    """The answer to GetRecord. With neither field set, the provider did not say."""

    record: Received | None = None
    gone: bool = False


def _text(element: Element, path: str) -> str:
    return (element.findtext("/".join(f"{{*}}{step}" for step in path.split("/"))) or "").strip()


def utc(text: str) -> str:
    """A datestamp or response date as YYYY-MM-DDThh:mm:ssZ; "" if it is neither."""
    with contextlib.suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    return ""


def _keys(response: Response, verb: str) -> list[str]:
    entry, key = ("set", "setSpec") if verb == "ListSets" else ("record", "header/identifier")
    return [_text(found, key) for found in response.root.iterfind(f"*/{{*}}{entry}")]


class Provider:
    def __init__(self, client: Client, spec: str = "") -> None:
        """Sends Identify. `spec` is the set that is followed, if only one is."""
        self._client, self._spec = client, spec
        self._sampled: tuple[Mapping[str, str], Response] | None = None
        identified = self._ask({"verb": "Identify"})
        root, self.date = identified.root, utc(identified.response_date)
        self.name = _text(root, "Identify/repositoryName")
        self.has_seconds = "hh:mm:ss" in _text(root, "Identify/granularity")
        marks = [node.text or "" for node in root.iter() if getattr(node, "target", "") == DERIVED_SETS]
        self._derived = set(" ".join(marks).split())

    def _ask(self, arguments: Mapping[str, str], where: str = "", retries: int | None = None) -> Response:
        response, verb = self._client.ask(arguments, where, retries), arguments["verb"]
        if {code for code, _ in response.errors} - (_EMPTY_LIST if verb.startswith("List") else set()):
            raise Refused(verb, response)
        if not response.errors and response.root.find(f"{{*}}{verb}") is None:
            raise RemoteError(f"its answer to {verb} holds neither a result nor an error")
        return response

    def formats(self) -> dict[str, str]:
        """Prefixes with their namespaces; none if the provider will not say."""
        try:
            root = self._ask({"verb": "ListMetadataFormats"}).root
        except Refused:
            return {}
        offered = {
            _text(one, "metadataPrefix"): _text(one, "metadataNamespace") for one in root.iter("{*}metadataFormat")
        }
        return {prefix: namespace for prefix, namespace in offered.items() if prefix}

    def _is_kept(self, spec: str) -> bool:
        """Another Tessera's derived sets are left out, but for the one that is followed."""
        ours, theirs = f"{self._spec}:", f"{spec}:"
        return spec.partition(":")[0] not in self._derived or ours.startswith(theirs) or theirs.startswith(ours)

    def set_names(self) -> Iterator[SetName]:
        for page in self._pages("ListSets", {}):
            names = [reading for reading in page.readings if isinstance(reading, SetName)]
            yield from (name for name in names if self._is_kept(name.spec))
            if names and not self._is_kept(names[-1].spec) and self._spec.partition(":")[0] not in self._derived:
                return

    def records(self, prefix: str, since: str, token: str = "") -> Iterator[Page]:
        """The records that changed since a time, or all; with a token, the rest of such a list."""
        for page in self._pages("ListRecords", {"resumptionToken": token} if token else self._selection(prefix, since)):
            yield page._replace(readings=[self._shelved(reading) for reading in page.readings])

    def _selection(self, prefix: str, since: str = "") -> dict[str, str]:
        start = since if self.has_seconds else since[: len("YYYY-MM-DD")]
        arguments = {"metadataPrefix": prefix, "from": start, "set": self._spec}
        return {name: value for name, value in arguments.items() if value}

    def _shelved(self, reading: Reading) -> Reading:
        if not isinstance(reading, Received) or reading.deleted:
            return reading
        # Some providers leave the sets out of their headers, even in a list of one set.
        return replace(reading, sets=tuple(filter(self._is_kept, reading.sets)) or tuple(filter(None, [self._spec])))

    def _beginning(self, prefix: str) -> dict[str, str]:
        return {"verb": "ListRecords", **self._selection(prefix)}

    def delivers(self, prefix: str) -> bool:
        """Whether it gives any records in a format. The page is kept, in case that list is asked for next."""
        try:
            response = self._ask(self._beginning(prefix), f"{self._client.name}, page 1")
        except Refused as error:
            if "cannotDisseminateFormat" in error.codes:
                return False
            raise
        self._sampled = self._beginning(prefix), response
        return bool(response.token or _keys(response, "ListRecords"))

    def outline(self, prefix: str) -> tuple[int | None, list[str]]:
        """The size of the whole list at this moment, and the identifiers that it begins with."""
        response = self._ask(self._beginning(prefix))
        return response.complete_size, _keys(response, "ListRecords")

    def size(self, prefix: str, since: str) -> int | None:
        """That of a list, if the provider says or the list has one page."""
        with contextlib.suppress(RemoteError):
            response = self._ask({"verb": "ListIdentifiers", **self._selection(prefix, since)}, retries=1)
            return response.complete_size if response.token else len(response.root.findall("*/{*}header"))
        return None

    def slow_down(self) -> bool:
        return self._client.slow_down()

    def fetch(self, identifier: str, prefix: str) -> Fetched:
        """In the format asked for, or else in the poorest: OPUS denies a thesis under embargo in xMetaDissPlus."""
        found = self._fetch(identifier, prefix)
        return found if found.record or prefix == POOREST else self._fetch(identifier, POOREST)

    def _fetch(self, identifier: str, prefix: str) -> Fetched:
        try:
            response = self._ask({"verb": "GetRecord", "identifier": identifier, "metadataPrefix": prefix}, retries=2)
        except Refused as error:
            return Fetched(gone=not _DENIALS.isdisjoint(error.codes))
        except HttpError as error:
            if error.status not in _DENYING_STATUSES:
                raise
            return Fetched(gone=True)
        for reading in map(self._shelved, response.readings):
            if isinstance(reading, Received) and reading.id == identifier:
                return Fetched(gone=True) if reading.deleted else Fetched(reading)
        return Fetched()

    def _page(self, arguments: Mapping[str, str], number: int) -> Page:
        sampled, self._sampled = self._sampled, self._sampled if arguments["verb"] == "ListSets" else None
        where = f"{self._client.name}, page {number}"
        response = sampled[1] if sampled and sampled[0] == arguments else self._ask(arguments, where)
        stamps = (utc(reading.datestamp) for reading in response.readings if isinstance(reading, Received))
        newest = max(stamps, default="")
        return Page(
            list(response.readings),
            _keys(response, arguments["verb"]),
            response.token,
            response.complete_size,
            utc(response.response_date) or newest,  # with no date, that is the nearest thing to its clock
            newest,
            bool(response.errors) and "resumptionToken" in arguments,
        )

    def _pages(self, verb: str, arguments: dict[str, str]) -> Iterator[Page]:
        most, idle = self._client.manners.max_pages, 0
        tokens, seen = {arguments.get("resumptionToken", "")}, set[int]()
        for number in range(1, most + 1):
            page = self._page({"verb": verb, **arguments}, number)
            yield page
            keys, token, size = page.keys, page.token, page.size
            if not token:
                return
            before = len(seen)
            seen.update(map(hash, keys))
            idle = 0 if len(seen) > before else idle + 1
            if token in tokens:
                raise Endless(f'it repeats the resumption token "{token[:80]}"')
            if idle >= _MOST_IDLE_PAGES:
                raise Endless(f"its list does not end: {idle} pages in a row brought nothing new")
            if size and len(seen) > 2 * size + 1000 and size > len(keys):
                raise Endless(f"its list does not end: it announced {size:,} entries and has sent {len(seen):,}")
            tokens.add(token)
            arguments = {"resumptionToken": token}
        raise RemoteError(f"its list has not ended after {most:,} pages (setting harvest_max_pages)")
