"""Binary MARC (ISO 2709), cut into records."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from mappings.input.encoding import CHUNK, is_mostly_utf8
from mappings.input.source import Source
from mappings.model.received import Reading, Received, Rejection

LEADER = re.compile(rb"[0-9]{5}[a-z ][a-z ].{5}[0-9]{5}.{7}(?:[0-9A-Za-z]{3}[0-9]{9})+\x1e", re.DOTALL)
_END = b"\x1d"
_ASCII = bytes(range(128))
#: Unlike MARC-8: a byte that it lacks, a mark that is very rare in it, or a mark before what is no letter.
_NOT_MARC_8 = re.compile(
    rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xed\xf3-\xf6\xfc\xfd\xff]"
    rb"|[\xe0-\xfe](?![A-Za-z\xa1-\xbd\xe0-\xfe])|[\xe0-\xfe](?=[\xe0-\xfe]{3})|[\xe7\xe9]\xe3"
)
#: Accents before their letters that no language has as two letters of a code page.
_ONLY_MARC_8 = re.compile(rb"(?i)[\xe1\xe2\xe8][aeiou]|\xf0c")
_CODE_PAGE = "its encoding is neither UTF-8 nor MARC-8, but a code page such as Latin-1; export the file as UTF-8"
_SAMPLED = 500  # records


def _records(source: Source) -> Iterator[bytes]:
    """Cut at the record terminator, since the lengths in leaders are often wrong."""
    source.file.seek(0)
    rest = b""
    while chunk := source.file.read(CHUNK):
        *whole, rest = (rest + chunk).split(_END)
        yield from (record.lstrip() + _END for record in whole)
        source.limits.check_record(len(rest), source.name)
    if rest.strip(b" \r\n\x1a\0"):
        yield rest


def _reading(data: bytes, source: Source, position: str, profile_of: Callable[[bytes], str]) -> Reading:
    directory = LEADER.match(data)
    if directory is None or not data.endswith(_END):
        return Rejection(source.name, position, "not a whole MARC record")
    profile = source.profile_name(profile_of(data))
    if data[5:6] != b"d":
        return Received(
            "marc21", b"%05d" % min(len(data), 99999) + data[5:], profile, file=source.name, position=position
        )
    if data[24:27] != b"001":
        return Rejection(source.name, position, "a deleted record has no 001")
    identifier = data[directory.end() :].partition(b"\x1e")[0].decode("utf-8", "replace").strip()
    return Received("marc21", b"", profile, identifier, deleted=True, file=source.name, position=position)


def read(source: Source, profile_of: Callable[[bytes], str]) -> Iterator[Reading]:
    """MARC 21 allows only UTF-8 and MARC-8. One record may be too short to show that its file is in neither."""

    def is_doubtful(record: bytes) -> bool:
        if b"\x1b" in record or record.isascii() or is_mostly_utf8(record):
            return False
        return not _ONLY_MARC_8.sub(b"", record).isascii() and profile_of(record) == "marc"

    doubtful = (record for record in islice(_records(source), 100 * _SAMPLED) if is_doubtful(record))
    sample = b"".join(islice(doubtful, _SAMPLED))
    is_code_page = len(_NOT_MARC_8.findall(sample)) * 10 > len(sample.translate(None, _ASCII))
    for number, data in enumerate(_records(source), 1):
        reading = _reading(data, source, f"record {number}", profile_of)
        if is_code_page and isinstance(reading, Received) and not reading.deleted and is_doubtful(data):
            reading = Rejection(source.name, reading.position, _CODE_PAGE)
        yield reading


def begins(source: Source) -> bool:
    return bool(LEADER.match(source.head.lstrip()))
