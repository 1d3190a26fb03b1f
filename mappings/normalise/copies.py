"""Where a work is: its identifiers, landing pages, files and shelved copies."""

import re
from dataclasses import dataclass, field
from typing import cast, get_args
from urllib.parse import unquote

from msgspec.structs import replace

from mappings.model.record import Body, Carrier, Copy, Text, Use
from mappings.model.supplements import is_supplement
from mappings.normalise.access import of_file
from mappings.normalise.bodies import body_of
from mappings.normalise.credits import owner_of
from mappings.normalise.entries import Entry, Sorter
from mappings.normalise.extent import Extent, measure
from ontology.codes import WordList, parse_carrier
from ontology.identifiers import to_iri, work_identifier
from ontology.media import media_type_of, parse_media_type
from ontology.names import looks_like_body

_DOWNLOAD = re.compile(r"/bitstreams?/|viewcontent\.cgi|/download\b|/viewcontent/|/retrieve/|arquivo\.php", re.I)
_COUNT = re.compile(r"[0-9][0-9,. ]*")
_CATALOGUES = WordList("words", "catalogues", "mappings")
_USES: dict[str, Use] = {use: use for use in get_args(Use)}
_PREFIXES = {"handle": "hdl:", "isbn": "isbn:"}


@dataclass(slots=True)
class Holdings:
    identifiers: dict[str, None] = field(default_factory=dict)
    local: list[str] = field(default_factory=list)  # identifiers that mean something only at the source
    citations: list[str] = field(default_factory=list)
    copies: list[Copy] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    carrier: str = ""


def _page_key(url: str) -> str:
    return (
        url.partition("://")[2].removeprefix("www.").removesuffix("?show=full").removesuffix("?mode=full").rstrip("/")
    )


def _linked(entry: Entry, text: str, canonical: str) -> Copy | None:
    """The page or file at an address."""
    url = to_iri(text)
    if canonical.startswith("http") and (not url.startswith("http") or "doi.org" in canonical):
        return Copy(canonical, landing=True)
    if not url or "://" not in url:
        return None
    if entry.rule.target == "identifier" and re.fullmatch(r"https?://[^/]+/?", url):
        return None  # a site's bare address is shared by all its records
    parts = entry.parts
    stated = entry.scheme or parts.first("format") or next((part.scheme for part in parts["url"]), "")
    shown = "" if canonical else media_type_of(url) or media_type_of(parts.first("filename"))
    media_type = parse_media_type(stated) or shown
    is_file = entry.rule.target == "file" or media_type not in ("", "text/html") or _DOWNLOAD.search(url) is not None
    is_file &= not canonical
    return Copy(url, text if text != url else "", media_type if is_file else "", landing=not is_file)


def _with_parts(sorter: Sorter, copy: Copy, entry: Entry) -> Copy:
    parts = entry.parts
    if not parts:
        return copy
    access, embargo_end = of_file(sorter, parts)
    return replace(
        copy,
        filename=parts.first("filename") or copy.filename,
        format=copy.format or ("" if copy.landing else parse_media_type(parts.first("format"))),
        legends=tuple(parts.texts("legend")),
        size=_bytes(parts.first("file_size")),
        access=access,
        embargo_end=embargo_end,
        use=_USES.get(parts.first("use"), ""),
    )


def _with_use(copy: Copy, title: str) -> Copy:
    """A name outranks the mark of a primary file, which DSpace gives to the first file where none was chosen."""
    if copy.landing:
        return copy
    name = copy.filename or unquote(copy.url).split("?")[0].rpartition("/")[2]
    labels = [name.rpartition(".")[0], *(legend.value for legend in copy.legends)]
    return replace(copy, use="supplement") if is_supplement(labels, title) else copy


def _bytes(text: str) -> int:
    return measure(text + " bytes" * text.isdigit()).get("size", 0)


def _addresses(sorter: Sorter, held: Holdings) -> None:
    entries, pages = sorter.entries, dict[str, Copy]()
    libraries = entries["digital_library"]
    links = [entry for target in ("handle", "identifier", "doi", "isbn", "url", "file") for entry in entries[target]]
    for entry in links + [file for library in libraries for file in library.parts["file"]]:
        target, text = entry.rule.target, entry.parts.first("url") or entry.text or entry.uri
        canonical = work_identifier(text) or (work_identifier(_PREFIXES[target] + text) if target in _PREFIXES else "")
        if canonical:
            held.identifiers[canonical] = None
        if copy := _linked(entry, text, canonical):
            page = canonical or _page_key(copy.url)
            if page not in pages or entry.parts:
                pages[page] = _with_parts(sorter, copy, entry)
        elif target == "file" and (name := entry.parts.first("filename") or text):
            if _COUNT.fullmatch(name):  # under Download, how often it was
                sorter.unused(entry)
                continue
            pages[name] = _with_parts(sorter, Copy(filename=name, format=media_type_of(name)), entry)
        elif text and not canonical:
            (held.citations if text.count(" ") > 3 else held.local).append(text)
            if target in ("url", "doi"):
                sorter.remark(entry, f"is not a {target.upper()}", "it is kept as text")
    held.copies = list(pages.values())


def _named_files(sorter: Sorter, copies: list[Copy]) -> None:
    """Give file names and sizes to the files that they belong to."""
    names = list(dict.fromkeys(sorter.entries.strings("filename")))
    files = [n for n, copy in enumerate(copies) if not copy.landing]
    for name in names:
        own = [n for n in files if name in (copies[n].filename, unquote(copies[n].url).split("?")[0].split("/")[-1])]
        if own or (len(names) == len(files) == 1 and not copies[files[0]].filename):
            at = (own or files)[0]
            copies[at] = replace(copies[at], filename=name, format=copies[at].format or media_type_of(name))
        else:
            copies.append(Copy(filename=name, format=media_type_of(name)))
    files = [n for n, copy in enumerate(copies) if not copy.landing]
    if len(sizes := sorter.entries.strings("file_size")) == len(files):
        for at, size in zip(files, sizes, strict=True):
            copies[at] = replace(copies[at], size=_bytes(size))


def _shelved(sorter: Sorter, printed_copy: Text | None) -> list[Copy]:
    entries = sorter.entries
    if not printed_copy and entries.keys().isdisjoint(("call_number", "depository", "original", "reproduction")):
        return []
    numbers = entries.strings("call_number")
    copies = [
        Copy(
            call_number=entry.parts.first("call_number") or (numbers.pop(0) if numbers else ""),
            owner=body_of(entry, "library"),
        )
        for entry in entries["depository"]
    ]
    copies += [Copy(call_number=number) for number in numbers]
    for entry in entries["original"]:
        keeper = re.split(r"\. |, |; ", entry.text)[0]
        if _CATALOGUES.opening(keeper) or (_CATALOGUES.find(entry.text) and not looks_like_body(keeper)):
            # It cites a book that describes the original, and does not say who keeps that.
            copies.append(Copy(legends=(Text(entry.text, entry.lang),)))
            continue
        copies.append(Copy(call_number=entry.text, owner=Body(keeper, "library") if looks_like_body(keeper) else None))
    if printed_copy and not copies:
        copies.append(Copy(legends=(printed_copy,)))
    copies = [replace(copy, carrier="print") for copy in copies]
    for text in entries.texts("reproduction"):
        copies.append(Copy(legends=(text,), carrier=cast(Carrier, parse_carrier(text.value))))
    return copies


def _may_be_page(copy: Copy) -> bool:
    """MTD-BR wants a file's address even of a manuscript, and takes that of the page that presents it."""
    return bool(copy.url) and copy.format in ("", "text/html") and not (copy.filename or _DOWNLOAD.search(copy.url))


def holdings(sorter: Sorter, extent: Extent, printed_copy: Text | None) -> Holdings:
    entries, held = sorter.entries, Holdings()
    _addresses(sorter, held)
    digital = held.copies
    if "filename" in entries or "file_size" in entries:
        _named_files(sorter, digital)
    digital = [_with_use(copy, " ".join(entries.strings("title"))) for copy in digital]
    formats = list(dict.fromkeys(extent.formats))
    if len(formats) == 1:
        digital = [copy if copy.landing or copy.format else replace(copy, format=formats[0]) for copy in digital]
    tied = {copy.format for copy in digital}
    held.formats = [media_type for media_type in formats if media_type not in tied]
    shelved = _shelved(sorter, printed_copy)
    library = next(filter(None, (body_of(entry, "library") for entry in entries["digital_library"])), None)
    online = digital or formats or printed_copy or "original" in entries or (library and not shelved)
    held.carrier = extent.carrier or ("electronic" if online else "print" if shelved else "")
    stated = set(map(parse_carrier, entries.strings("carrier")))
    if {"print", "electronic"} <= stated:
        held.carrier, shelved = "electronic", shelved or [Copy(carrier="print")]
    elif stated == {"print"}:
        digital = [replace(copy, landing=True, format="") if _may_be_page(copy) else copy for copy in digital]
    if held.carrier not in ("", "electronic"):
        digital = [
            replace(c, carrier="electronic") if not c.landing or "reproduction" in entries else c for c in digital
        ]
    owner = library or next((owner_of(entry) for entry in entries["owner"] if entry.text), None)
    document = entries.first("document_id")
    if owner or document:
        if not digital and (held.carrier == "electronic" or not shelved):
            digital = [Copy()]
        digital = [replace(copy, owner=owner, identifier=document) for copy in digital]
        if not digital:
            shelved = [replace(copy, owner=copy.owner or owner, identifier=document) for copy in shelved]
    held.copies = digital + [replace(copy, carrier="") if copy.carrier == held.carrier else copy for copy in shelved]
    return held
