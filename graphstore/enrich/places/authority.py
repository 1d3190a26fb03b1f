"""Users' own places, from a table or a GeoNames dump."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.enrich.lists import DATA
from graphstore.enrich.places.entry import GREEK, Entry, Level, Standing, name_key, own_id
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.table import Row, decode, read_table
from ontology.errors import InputError
from ontology.text import digest

_COLUMNS = ("variants", "within", "country", "coordinates", "latitude", "longitude", "geonames")
_DUMP_ROW = re.compile(r"\s*\d+\t(?:[^\t\n]*\t){7}")
_LARGEST_DUMP = 100 << 20  # bytes; every worker holds the places in memory
_SITES = ("ANS", "HSTS", "RUIN")  # of GeoNames' buildings, only archaeological and historical sites are places here
_SAME_WITHIN = 50  # kilometres
_DEGREES = re.compile(r"([-+]?\d+(?:[.,]\d+)?) ?°? ?([NSEW]?)")


class Listed(NamedTuple):
    """One row of a table."""

    row: Row
    entry: Entry  # its id is "" if the row has no GeoNames id
    names: list[str]
    within: str  # the name of the larger place


def add_well_known(gazetteer: Gazetteer) -> None:
    """Seas, mountains and historical regions, which the packages lack, and common names of places that they have."""
    _add_table(gazetteer, list(_table("places.csv", (DATA / "places.csv").read_text("utf-8"))), Standing.LISTED)


def add_files(gazetteer: Gazetteer, files: Sequence[tuple[str, bytes]]) -> int:
    """Returns the number of places. Dumps go in first, so that tables can refer to their places."""
    tables: list[Listed] = []
    count = 0
    for name, data in files:
        text = _unzipped(name, data) if data.startswith(b"PK\x03\x04") else decode(data)
        if _DUMP_ROW.match(text):
            count += _add_dump(gazetteer, name, text)
        else:
            tables += _table(name, text)
    _add_table(gazetteer, tables, Standing.STATED)
    return count + len(tables)


def _unzipped(name: str, data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.endswith(".txt") and not re.search(r"readme\.txt$|^__MACOSX", member.filename)
            ]
            if not members:
                raise InputError(f"{name}: the archive holds no GeoNames .txt file. Save a spreadsheet as CSV.")
            if sum(member.file_size for member in members) > _LARGEST_DUMP:
                raise InputError(f"{name}: over {_LARGEST_DUMP >> 20} MB unpacked. Use the dumps of single countries.")
            return "\n".join(decode(archive.read(member)) for member in members)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{name}: the archive cannot be read ({error}). Download it again.") from None


def _table(name: str, text: str) -> Iterator[Listed]:
    for row in read_table(name, text, ("name",), _COLUMNS):
        cells = row.cells
        if not name_key(cells["name"]):
            raise row.error("the name is missing. Give one, or remove the row.")
        geonames = re.fullmatch(r"(?:https?://\S*geonames\.org/)?0*(\d{1,9})(?:\.0|/\S*)?|", cells["geonames"])
        if not geonames:
            raise row.error(f'"{cells["geonames"]}" is not a GeoNames id. Give a number such as 261745, or nothing.')
        separator = "[|;]" if re.search("[|;]", cells["variants"]) else ","
        names = [cells["name"], *filter(None, map(str.strip, re.split(separator, cells["variants"])))]
        latitude, longitude = _coordinates(row)
        entry = Entry(geonames[1] or "", names[0], Level.AREA, latitude=latitude, longitude=longitude)
        yield Listed(row, entry, names, ", ".join(filter(None, (cells["within"], cells["country"]))))


def _coordinates(row: Row) -> tuple[float, float] | tuple[None, None]:
    text = (row.cells["coordinates"] or f"{row.cells['latitude']} {row.cells['longitude']}").strip().replace("−", "-")
    if not text:
        return None, None
    found = [
        float(number.replace(",", ".")) * (-1 if side in ("S", "W") else 1) for number, side in _DEGREES.findall(text)
    ]
    if len(found) != 2 or abs(found[0]) > 90 or abs(found[1]) > 180 or _DEGREES.sub("", text).strip(" ,;()"):
        raise row.error(f'"{text}" is not a latitude and a longitude. Give decimal degrees, such as 35.05, 24.9.')
    return found[0], found[1]


def _add_table(gazetteer: Gazetteer, rows: list[Listed], standing: Standing) -> None:
    """A row may lie within a row further down, so each waits until that one is in."""
    while rows:
        waiting = {name_key(name): listed for listed in rows for name in listed.names}
        blocked = [waiting.get(name_key(listed.within.partition(",")[0]), listed) is not listed for listed in rows]
        if all(blocked):
            raise rows[0].row.error(f'"{rows[0].entry.label}" lies within a circle of places. Correct "within".')
        for listed, waits in zip(rows, blocked, strict=True):
            if not waits:
                gazetteer.add(_described(gazetteer, listed), listed.names, standing)
        rows = [listed for listed, waits in zip(rows, blocked, strict=True) if waits]


def _described(gazetteer: Gazetteer, listed: Listed) -> Entry:
    """The row as a new place, or laid over the gazetteer's description of the same place."""
    row, new, names, within = listed
    parent = _holder(gazetteer, listed) if within else None
    old = gazetteer.get(new.id) if new.id else _same_place(gazetteer, new, parent)
    entry = replace(old, label=new.label) if old else new
    if new.latitude is not None:
        entry = replace(entry, latitude=new.latitude, longitude=new.longitude)
    if parent and not (old and parent.id in gazetteer.holders(old)):
        if entry.id in {place.id for place in gazetteer.lineage(parent)}:
            raise row.error(f'"{new.label}" cannot lie within "{within}", which it holds. Correct "within".')
        entry = replace(entry, within=parent.id, country=parent.country)
    if (greek := next(filter(GREEK.match, names), "")) and "el" not in dict(entry.names):
        entry = replace(entry, names=(*entry.names, ("el", greek)))
    if entry.id:
        return entry
    id = own_id(new.label, entry.within)
    if (other := gazetteer.get(id)) and name_key(other.label) != name_key(new.label):
        id += digest(name_key(new.label))  # the names differ in their marks alone
    return replace(entry, id=id)


def _holder(gazetteer: Gazetteer, listed: Listed) -> Entry:
    def meanings(name: str) -> list[Entry]:
        found = sorted(
            gazetteer.candidates(name_key(name)),
            key=lambda c: (
                c.standing != Standing.STATED,
                not c.standing,
                c.entry.level == Level.DISTRICT,
                -c.entry.population,
            ),
        )
        return list(filter(None, [gazetteer.by_code(name), gazetteer.get(name), *(c.entry for c in found)]))

    options = meanings(listed.within)
    if not options:
        first, *larger = (meanings(part.strip()) for part in listed.within.split(","))
        ids = [{entry.id for entry in entries} for entries in larger]
        options = [entry for entry in first if all((gazetteer.holders(entry) | {entry.id}) & part for part in ids)]
    if not options:
        raise listed.row.error(
            f'"{listed.within}" is not a known place. Add a row for it, or give its GeoNames id or ISO 3166 code.'
        )
    latitude, longitude = listed.entry.latitude, listed.entry.longitude
    if latitude is not None and longitude is not None:  # the Georgia that the row is near
        options.sort(
            key=lambda entry: entry.level > Level.CONTINENT and entry.kilometres_to(latitude, longitude) > 2000
        )
    return options[0]


def _same_place(gazetteer: Gazetteer, new: Entry, parent: Entry | None) -> Entry | None:
    def fits(entry: Entry) -> bool:
        if entry.level in (Level.TOWN, Level.DISTRICT) and new.latitude is not None and new.longitude is not None:
            return entry.kilometres_to(new.latitude, new.longitude) <= _SAME_WITHIN
        if parent:
            return parent.id in gazetteer.holders(entry)
        return entry.level in (Level.CONTINENT, Level.COUNTRY, Level.AREA) or (
            new.latitude is None and entry.population >= 100_000
        )

    same = [entry for entry, standing in gazetteer.candidates(name_key(new.label)) if standing and fits(entry)]
    return max(same, key=lambda entry: (entry.level != Level.DISTRICT, entry.population, entry.id), default=None)


def _add_dump(gazetteer: Gazetteer, name: str, text: str) -> int:
    count = 0
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if not line.strip():
            continue
        cells = line.strip(" ").split("\t")
        try:
            geonames, label, plain, others, north, east, group, feature, country, _, admin, *_ = cells
            population = int("".join(cells[14:15]) or 0)
            new = Entry(str(int(geonames)), label, Level.AREA, "", country, "", population, float(north), float(east))
            if not (label and abs(float(north)) <= 90 and abs(float(east)) <= 180):
                raise ValueError(line)
        except ValueError:
            raise Row(name, number, {}).error("not a row of a GeoNames dump. Use the file as published.") from None
        if group in ("S", "R") and feature not in _SITES:
            continue
        count += 1
        names = [label, plain, *(other for other in others.split(",") if other[:1].isupper() and not other.isupper())]
        if old := gazetteer.get(new.id):
            gazetteer.add(old, names, Standing.ALIAS)
            gazetteer.add(old, [label, *filter(GREEK.match, names)], Standing.MAIN)
            continue
        parent = gazetteer.by_code(f"{country}.{admin}") or gazetteer.by_code(country)
        level = {"P": Level.TOWN, "A": Level.DISTRICT}.get(group, Level.AREA)
        greek = tuple(("el", other) for other in filter(GREEK.match, names))[:1]
        gazetteer.add(
            replace(new, level=level, within=parent.id if parent else "", names=greek), names, Standing.IMPORTED
        )
    return count
