"""Reading a ROR dump as it is published: the zip file, or its JSON or CSV, in schema 1 or 2."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, Any

import ijson

from graphstore.identity.bodies.registry import PREFIX, Organisation, pack
from mappings.input.encoding import chunks, detect
from mappings.input.syntaxes.csv import table_rows
from mappings.model.cleaning import clean
from mappings.model.record import Text
from ontology.errors import InputError
from ontology.languages import parse_language
from ontology.text import key

_LARGEST = 2 << 30  # bytes, unpacked
_START = 1 << 15
_PREAMBLE = 10  # lines among which the header is looked for
_ID = re.compile(r"(?:https?://)?(?:ror\.org/)?(0[a-z0-9]{6}[0-9]{2})")
_JSON_ID = re.compile(r'"id"\s*:\s*"https?:\\?/\\?/ror\.org')
_SCHEMA_1_COLUMNS = ("aliases", "labels", "acronyms", "country country code")
_TAGGED = re.compile(r"([a-z]{2}|no_lang_code): (.+)")
Rows = Iterator[dict[str, Any]]


def read_dump(name: str, data: bytes) -> tuple[bytes, int] | None:
    """The registry's archive and its number of organisations; None if the file is no ROR dump."""
    try:
        if not (opened := _open(name, data)):
            return None
        file, rows = opened
        archive, count = pack(_organisations(name, rows(file)))
    except (ijson.JSONError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        problem = str(error).splitlines()[0] if str(error) else "it ends too soon"
        raise InputError(f"{name}: the ROR dump cannot be read ({problem}). Download it again.") from None
    if not count:
        raise InputError(f"{name}: the ROR dump holds no organisation")
    return archive, count


def _open(name: str, data: bytes) -> tuple[IO[bytes], Callable[[IO[bytes]], Rows]] | None:
    if not data.startswith(b"PK\x03\x04"):
        file = io.BytesIO(data)
        if not _syntax(data[:_START].replace(b"\0", b"")):
            return None
        data = "".join(chunks(file, detect(file))).lstrip("\ufeff").encode()
        return (io.BytesIO(data), rows) if (rows := _syntax(data[:_START])) else None
    if not zipfile.is_zipfile(io.BytesIO(data)) and b"ror-data" in data[:200]:
        raise EOFError
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = [one for one in archive.infolist() if one.filename.endswith((".json", ".csv"))]
    # Schema 2 gives the language of every name, and JSON leaves no doubt where a name ends.
    for member in sorted(members, key=lambda one: ("v2" not in one.filename[-8:], one.filename.endswith(".csv"))):
        if rows := _syntax(archive.open(member).read(_START)):
            if member.file_size > _LARGEST:
                raise InputError(f"{name}: over {_LARGEST >> 30} GB unpacked, which no ROR dump is")
            return archive.open(member), rows
    return None


def _syntax(start: bytes) -> Callable[[IO[bytes]], Rows] | None:
    text = start.decode("utf-8", "ignore").lstrip("\ufeff \r\n\t")
    if text.startswith(("[", "{")):
        return _json_rows if _JSON_ID.search(text) and '"@context"' not in text else None
    return _csv_rows if any(map(_is_header, text.splitlines()[:_PREAMBLE])) else None


def _is_header(line: str) -> bool:
    columns = key(line)
    return "names types ror display" in columns or all(map(columns.__contains__, _SCHEMA_1_COLUMNS))


def _json_rows(file: IO[bytes]) -> Rows:
    """A dump is a list. ROR's API gives one record, or a list under `items`."""
    is_list = file.read(_START).lstrip().startswith(b"[")
    file.seek(0)
    for item in ijson.items(file, "item" if is_list else ""):
        yield from item.get("items", [item]) if isinstance(item, dict) else [item]


def _csv_rows(file: IO[bytes]) -> Rows:
    """As records of schema 2."""
    text = io.TextIOWrapper(file, "utf-8-sig", "replace", newline="")
    header = next(filter(_is_header, text))
    delimiter = max(",;\t", key=header.count)
    rows = (cells for _, cells in table_rows("the ROR dump", chain([header], text), delimiter))
    columns = list(map(key, next(rows)))
    for cells in (cells for cells in rows if any(map(str.strip, cells[1:]))):
        row = dict(zip(columns, map(clean, cells), strict=False))
        names = [{"value": row.get("names types ror display") or row.get("name"), "types": ["ror_display"]}]
        for sort, old in (("label", "labels"), ("alias", "aliases"), ("acronym", "acronyms")):
            lang = ""
            for value in (row.get(f"names types {sort}") or row.get(old) or "").split(";"):
                if tagged := _TAGGED.fullmatch(value.strip()):
                    lang, value = tagged[1], tagged[2]
                names.append({"value": value, "types": [sort], "lang": lang if len(lang) == 2 else ""})
        country = row.get("locations geonames details country code") or row.get("country country code") or ""
        yield {**row, "names": names, "locations": [{"geonames_details": {"country_code": country[:2]}}]}


def _organisations(name: str, rows: Rows) -> Iterator[Organisation]:
    for number, row in enumerate(rows, 1):
        try:
            found = _organisation(row if "names" in row else _from_schema_1(row))
        except (KeyError, TypeError, AttributeError, ValueError):
            raise InputError(
                f"{name}, organisation {number}: it lacks an id like {PREFIX}0abcdef12, or a name"
            ) from None
        if row.get("status") != "withdrawn":  # ROR's word for an entry that was made in error
            yield found


def _from_schema_1(row: dict[str, Any]) -> dict[str, Any]:
    names = [{"value": row["name"], "types": ["ror_display"]}]
    names += [{"value": one["label"], "types": ["label"], "lang": one.get("iso639")} for one in row.get("labels") or ()]
    for sort, field in (("alias", "aliases"), ("acronym", "acronyms")):
        names += [{"value": value, "types": [sort]} for value in row.get(field) or ()]
    return {**row, "names": names, "locations": [{"geonames_details": row.get("country") or {}}]}


def _organisation(row: dict[str, Any]) -> Organisation:
    def named(sort: str) -> list[Text]:
        found = ((clean(one["value"] or ""), one.get("lang") or "") for one in row["names"] if sort in one["types"])
        return [Text(value, parse_language(lang)) for value, lang in found if value]

    labels = {text.value: text for text in named("ror_display")}
    labels |= {text.value: text for text in named("label") if text.lang or text.value not in labels}
    if not (id := _ID.fullmatch(row["id"].strip())) or not labels:
        raise ValueError
    countries = [one["geonames_details"].get("country_code") for one in row.get("locations") or ()]
    return Organisation(
        id[1],
        tuple(labels.values()),
        tuple(named("alias")),
        tuple(text.value for text in named("acronym")),
        countries[0] or "" if len(set(countries)) == 1 else "",
        row.get("status") != "inactive",
    )
