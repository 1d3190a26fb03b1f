"""How large a work is and what it comes on: pages, bytes, minutes, media types and carrier."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from mappings.normalise.entries import Entries
from ontology.calendars import plain_digits
from ontology.codes import WordList, parse_carrier
from ontology.media import parse_media_type

_UNITS = WordList("words", "extent_units", "mappings")
_MEASURE = re.compile(r"(?<![0-9.,])(?<![0-9][-–])([0-9]{1,12}(?:[.,][0-9]{1,3}){0,3})\]?(?:, \[[0-9]+\])? ?([^\W\d]+)")
_CLOCK = re.compile(
    r"(?:([0-9]{1,3}):)?([0-9]{1,3}):([0-9]{2})|PT(?:([0-9]{1,3})H)?(?:([0-9]{1,5})M)?(?:([0-9]{1,6})S)?"
)
_MOST_PAGES = 20_000


@dataclass(slots=True)
class Extent:
    texts: list[str] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    measures: dict[str, int] = field(default_factory=dict)  # pages, size, minutes
    carrier: str = ""


@lru_cache(maxsize=8192)
def measure(text: str) -> dict[str, int]:
    """The pages, size in bytes and minutes that a statement such as `xii, 120 p. (2,5 MB)` gives."""
    found: dict[str, int] = {}
    if (clock := _CLOCK.fullmatch(text)) and any(clock.groups()):
        hours, minutes, seconds = (int(part or 0) for part in (clock.groups()[:3] if clock[3] else clock.groups()[3:]))
        return {"minutes": max(1, round(hours * 60 + minutes + seconds / 60))}
    for number, word in _MEASURE.findall(text):
        unit = _UNITS.exact(word)
        whole = re.sub(r"[.,]", "", number)
        if unit.isdigit():
            # 1.507 MB has a fraction; 1.507 KB and 1,507 bytes have a thousands mark.
            fraction = len(number) - len(whole) == 1 and (int(unit) > 1024 or not re.search(r"[.,][0-9]{3}$", number))
            size = (float(number.replace(",", ".")) if fraction else int(whole)) * int(unit)
            found.setdefault("size", min(round(size), 1 << 60))
        elif unit == "minutes":
            found.setdefault(unit, int(re.split(r"[.,]", number)[0]))
        elif unit and int(whole) <= _MOST_PAGES:
            found[unit] = max(found.get(unit, 0), int(whole))
    return {name: value for name, value in found.items() if value}


def extent_of(entries: Entries, is_thesis: bool) -> Extent:
    extent = Extent()
    for target, unit in (("pages", "pages"), ("size", "bytes"), ("minutes", "minutes"), ("extent", "")):
        for text in entries.strings(target):
            text = re.sub(r"^([0-9]+)\.0$", r"\1", text)  # a whole number that passed through a data frame
            text = re.sub(r"^([0-9]{1,2}) (?=[0-9]{3}\b)", r"\1", plain_digits(text))  # 1 204
            if text == "0":
                continue
            if not unit and "extent_unit" in entries and text[-1].isdigit():
                text += " " + entries.first("extent_unit")
            extent.texts.append(text)
            # A bare number is pages, also before a count of files: "312 (3 files)".
            bare = re.fullmatch(r"([0-9][0-9.,]*)(?: ?\(.*\))?", text)
            extent.measures = (
                measure(text) | (measure(f"{bare[1]} {unit or 'pages'}") if bare else {}) | extent.measures
            )
    for text in entries.strings("format"):
        if media_type := parse_media_type(text):
            extent.formats.append(media_type)
        else:
            extent.texts.append(text)
            extent.measures = measure(text) | extent.measures
    if is_thesis and "pages" not in extent.measures:
        short = [text for text in entries.strings("description") + entries.strings("note") if len(text) < 40]
        cited = re.findall(r"\b[0-9]{2,4} ?(?:f|p|fls)\b", entries.first("citation"))
        if pages := next(filter(None, (measure(text).get("pages") for text in short + cited)), 0):
            extent.measures["pages"] = pages
    stated = entries.strings("carrier") + (entries.strings("type") if is_thesis else []) + extent.texts
    extent.carrier = next(filter(None, map(parse_carrier, stated)), "")
    extent.formats += filter(None, map(parse_media_type, entries.strings("carrier")))
    return extent
