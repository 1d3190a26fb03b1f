"""OAI-PMH responses: their records, sets, errors and resumption token."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from lxml import etree

from mappings.input.elements import SAFE, Element, local, text_of
from mappings.input.encoding import Encoding, MixedEncodings, chunks, detect
from mappings.input.source import Source
from mappings.input.syntaxes.repair import Repair
from mappings.input.syntaxes.salvage import declare_prefixes
from mappings.input.syntaxes.xmlrecords import reading_of
from mappings.model.errors import FileError
from mappings.model.limits import Limits
from mappings.model.received import Notice, Reading, Received, SetName
from mappings.profiles.profile import Profile

#: The elements of a response that say something, other than records.
ENVELOPE = ("responseDate", "request", "error", "set", "header", "resumptionToken")


@dataclass
class Envelope:
    """What a response has said so far."""

    source: Source
    provider: str = ""
    verb: str = ""
    response_date: str = ""
    token: str = ""
    complete_size: int | None = None
    errors: list[tuple[str, str]] = field(default_factory=list)
    sets: int = 0

    def read(self, element: Element) -> Iterator[Reading]:
        name, text = local(element), (element.text or "").strip()
        if name == "request":
            self.verb, self.provider = element.get("verb") or "", _host(text)
        elif name == "responseDate":
            self.response_date = text
        elif name == "error":
            self.errors.append((element.get("code") or "", " ".join(text.split())))
        elif name == "resumptionToken":
            size = (element.get("completeListSize") or "").strip()
            self.token, self.complete_size = text, int(size) if size.isdecimal() and len(size) < 19 else None
        elif name == "set" and (spec := text_of(element.find("{*}setSpec")).strip()):
            self.sets += 1
            yield SetName(spec, " ".join(text_of(element.find("{*}setName")).split()) or spec, self.provider)
        elif element.get("status") == "deleted" and (identifier := text_of(element.find("{*}identifier")).strip()):
            datestamp = text_of(element.find("{*}datestamp")).strip()  # a header of ListIdentifiers
            profile, file = self.source.profile_name("dc"), self.source.name
            yield Received("xml", b"", profile, identifier, (), datestamp, True, self.provider, file, identifier)

    def without_records(self) -> Notice:
        if self.errors:
            said = "; ".join(f"{code} {message}".strip() for code, message in self.errors)
            return Notice(self.source.name, f"an OAI-PMH error, with no records: {said}")
        sets = f", with the names of {self.sets} sets" if self.sets else ""
        return Notice(
            self.source.name, f"an OAI-PMH {self.verb} response{sets}; it holds no records".replace("  ", " "), False
        )


def _host(url: str) -> str:
    try:
        return urlsplit(url if "//" in url else "//" + url).hostname or ""
    except ValueError:
        return ""


@dataclass(frozen=True)
class Response:
    root: Element
    readings: tuple[Reading, ...]  # records, deletions, rejections, set names, and notices of repairs
    token: str
    complete_size: int | None
    errors: tuple[tuple[str, str], ...]  # code and message
    response_date: str


def _parsed(text: str, name: str, limits: Limits) -> Element:
    parser = etree.XMLParser(**SAFE)  # type: ignore[arg-type]
    try:
        try:
            return etree.fromstring(text.encode("utf-8", "replace"), parser)
        except etree.XMLSyntaxError:
            return etree.fromstring(declare_prefixes(text).encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        if "depth" in str(error.msg):
            limits.check_nesting(limits.max_nesting + 1, name)
        raise FileError(name, f"not well-formed XML: {error.msg}") from None


def read_response(data: bytes, name: str, limits: Limits, profile: Profile | None = None) -> Response:
    """One whole response. Raises InputError if it is cut short or is not OAI-PMH."""
    file = io.BytesIO(data)
    try:
        encoding = detect(file)
    except MixedEncodings:  # the user cannot mend a provider's page, and the protocol prescribes UTF-8
        encoding = Encoding("utf-8", "some bytes are not UTF-8; each was read as \ufffd")
    source, repair = Source(name, file, len(data), profile, limits, encoding), Repair()
    root = _parsed("".join(repair.stream(chunks(file, source.encoding))), name, limits)
    if local(root) != "OAI-PMH":
        raise FileError(name, f"not an OAI-PMH response; its root element is <{local(root)}>")
    warnings = [source.encoding.warning, repair.message() if repair.done else ""]
    readings: list[Reading] = [Notice(name, warning) for warning in warnings if warning]
    envelope, count = Envelope(source), 0
    for top in root.iterchildren("*"):
        for element in [top] if local(top) in ENVELOPE else top.iterchildren("*"):
            if local(element) == "record":
                count += 1
                readings.append(reading_of(element, source, f"record {count}", envelope.provider))
            else:
                readings += envelope.read(element)
    return Response(
        root, tuple(readings), envelope.token, envelope.complete_size, tuple(envelope.errors), envelope.response_date
    )
