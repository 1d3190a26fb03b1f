"""Bytes as text. chardet says which encoding they are in."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO, NamedTuple

from ontology.errors import InputError

CHUNK = 1 << 16
#: What stands for a byte that the encoding lacks.
ERRORS = "replace"
_LARGEST_SAMPLE = 32 << 20
#: What spreadsheets and library systems write. Among all encodings, a short file often fits a rare one best.
_SAVED_AS = (
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *(f"cp{number}" for number in (*range(1250, 1259), 737, 850, 866, 874, 932, 949)),
    *(f"iso8859-{number}" for number in (1, 2, 5, 7, 9, 15)),
    *("mac-roman", "koi8-r", "euc-jp", "gb18030", "big5"),
)
_ASCII = bytes(range(128))
_NOT_ASCII = re.compile(rb"[\x80-\xff](?:[\0-\x7f]{0,60}+[\x80-\xff])*+")


class Encoding(NamedTuple):
    codec: str
    warning: str = ""


UTF8 = Encoding("utf-8")


class MixedEncodings(InputError):
    """No one encoding reads all of a file rightly."""


def is_mostly_utf8(data: bytes) -> bool:
    return 2 * len(data.decode("utf-8", "ignore").encode().translate(None, _ASCII)) > len(data.translate(None, _ASCII))


def encoding_of(sample: bytes, among: tuple[str, ...] | None = _SAVED_AS) -> Encoding:
    if sample.isascii() and 0 not in sample:
        return UTF8
    import chardet

    found = chardet.detect(sample, max_bytes=len(sample) + 1, prefer_superset=True, include_encodings=among)
    name = found["encoding"] or UTF8.codec  # it gives none for binary data, which the readers refuse
    is_certain = name.lower().startswith("utf") or found["mime_type"] == "text/xml"
    warning = f"not UTF-8; read as {name}. If letters look wrong, save the file as UTF-8"
    return Encoding(name, "" if is_certain else warning)


def passages(data: bytes) -> bytes:
    """The text around each letter that is not ASCII. Long stretches of English would drown a Polish title."""
    return b"".join(data[max(0, found.start() - 30) : found.end() + 30] for found in _NOT_ASCII.finditer(data))


def _sample(file: IO[bytes]) -> bytes:
    file.seek(0)
    head = file.read(CHUNK)
    if 0 in head[:200]:  # a wide encoding
        return head
    file.seek(0)
    sample = bytearray(head[: head.find(b"?>", 0, 200) + 2] if head.lstrip().startswith(b"<?xml") else b"")
    while len(sample) < _LARGEST_SAMPLE and (chunk := file.read(CHUNK) + file.readline(CHUNK)):
        sample += b"" if chunk.isascii() else passages(chunk)
    return bytes(sample)


def detect(file: IO[bytes], name: str = "the file") -> Encoding:
    sample = _sample(file)
    encoding = encoding_of(sample, None if sample.lstrip().startswith(b"<?xml") else _SAVED_AS)  # XML may declare any
    if encoding.warning and is_mostly_utf8(sample):
        file.seek(0)
        number = next((n for n, line in enumerate(file, 1) if line.decode("utf-8", "ignore").encode() != line), 1)
        raise MixedEncodings(f"{name}: it is in UTF-8, but line {number} has a letter in another encoding; retype that")
    return encoding


def stored_text(data: bytes) -> str:
    """The text of an authority file. Ledgers hold some that are in UTF-8 but for a few letters in Windows-1252."""
    try:
        return data.decode(detect(io.BytesIO(data)).codec, ERRORS)
    except MixedEncodings:
        text = data.decode("utf-8-sig", "surrogateescape")
        return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "ignore"), text)


def chunks(file: IO[bytes], encoding: Encoding) -> Iterator[str]:
    """The file's text from its start, a piece at a time."""
    decoder = codecs.getincrementaldecoder(encoding.codec)(ERRORS)
    file.seek(0)
    while chunk := file.read(CHUNK):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)
