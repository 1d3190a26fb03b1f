"""A record's dates, and which of them is the work's year."""

import re

from msgspec import Struct

from mappings.model.cleaning import says_undated
from mappings.model.record import Date
from mappings.normalise.entries import Sorter
from mappings.normalise.notes import Notes
from ontology.calendars import gregorian
from ontology.dates import day_order, is_timestamp, parse_date, parse_period, serial_date
from ontology.languages import parse_language

_CITED_YEAR = re.compile(r"(?:[.,] |\()((?:19|20)[0-9]{2})(?:\.? ?$|\. |\))")
# Letters that tell the language of a title, as far as its calendar goes.
_SCRIPTS = {"th": "[ก-๛]", "fa": "[پچژگکی]", "ar": "[ء-ي]", "he": "[א-ת]", "zh": "[一-鿿]"}
_LABELLED = ("created", "issued", "defended", "submitted", "available", "recorded")


class Dating(Struct):
    dates: dict[str, Date]
    year: int | None
    span: tuple[int | None, int | None] = (None, None)  # in place of a year: 1401/1500, or a century


def _language(sorter: Sorter) -> str:
    """The stated language or, if there is none, that which the title's script suggests."""
    if stated := sorter.entries.first("language"):
        return parse_language(stated).partition("-")[0]
    title = sorter.entries.first("title")
    return "" if title.isascii() else next((code for code, script in _SCRIPTS.items() if re.search(script, title)), "")


def _dates(sorter: Sorter, target: str, language: str, is_thesis: bool) -> list[Date]:
    found = []
    for entry in sorter.entries[target]:
        # An embargo may well end in 2099.
        recent = is_thesis and target != "available" and "embargoEnd" not in entry.text
        iso = parse_date(entry.text, entry.scheme, language, recent=recent)
        date = Date(entry.text, iso or serial_date(entry.text) * entry.field.loose)
        if not date.iso and gregorian(entry.text, language, recent=recent):
            sorter.remark(entry, "is in a calendar that cannot be told", "write YYYY, YYYY-MM or YYYY-MM-DD")
        elif not date.iso and not any(parse_period(entry.text)) and not says_undated(entry.text):
            sorter.remark(entry, "is not a date", "write YYYY, YYYY-MM or YYYY-MM-DD")
        elif len(date.iso) == 4 and day_order(entry.text) == "?" and entry.scheme != "years":
            sorter.remark(entry, "may be day/month or month/day, so only its year is used", "write YYYY-MM-DD")
        found.append(date)
    return found


def _best(dates: list[Date]) -> Date:
    """Of the earliest year, the fullest date."""
    return min(dates, key=lambda date: (date.iso[:4] or "9999", -len(date.iso)))


def dating(sorter: Sorter, notes: Notes, is_thesis: bool) -> Dating:
    entries, language = sorter.entries, _language(sorter)
    dates = {target: _best(_dates(sorter, target, language, is_thesis)) for target in _LABELLED if target in entries}
    if notes.defended:
        dates.setdefault("defended", Date(notes.defended, parse_date(notes.defended, "", language, recent=True)))
    deposits = [dates[target] for target in ("recorded", "available") if target in dates]
    for target in ("created", "defended"):
        # Stock DSpace copies the time of deposit into dcterms:created and dcterms:dateAccepted.
        if target in dates and is_timestamp(dates[target].text) and (dates[target] in deposits or "issued" in dates):
            dates.setdefault("recorded", dates.pop(target))
    plain: list[Date] = []
    stamps: list[Date] = []
    for date in _dates(sorter, "date", language, is_thesis):
        if "embargoEnd" in date.text:
            dates.setdefault("available", date)
        else:
            (stamps if is_timestamp(date.text) else plain).append(date)
    if len(stamps) == 1 and not plain and not is_thesis:
        plain, stamps = stamps, []  # a data set's only date is that of its publication
    if stamps:
        dates.setdefault("recorded", min(stamps, key=lambda date: date.iso))
    if ends := [Date(text, iso) for text in entries.strings("embargo_end") if (iso := parse_date(text))]:
        dates.setdefault("available", ends[0])
    years = _dates(sorter, "year", language, is_thesis)
    if years or plain:
        dates.setdefault("issued", _best(years or plain))
    year = _year(dates, years, notes, sorter.profile.year_from)
    if year is None and is_thesis and (cited := _CITED_YEAR.search(entries.first("citation"))):
        year = int(cited[1])
    if year is None:
        texts = (dates[name].text for name in sorter.profile.year_from if name in dates)
        spans = (parse_period(text) for text in texts if not gregorian(text, language, recent=is_thesis))
        first, last = next(filter(any, spans), ("", ""))
        return Dating(dates, None, (int(first[:4]) if first else None, int(last[:4]) if last else None))
    return Dating(dates, year)


def _year(dates: dict[str, Date], stated: list[Date], notes: Notes, order: tuple[str, ...]) -> int | None:
    candidates = [date.iso for date in stated] + [dates[name].iso for name in order if name in dates] + [notes.year]
    issued, recorded = dates.get("issued"), dates.get("recorded")
    if issued and recorded and not stated and len(issued.iso) == 10 and issued.iso == recorded.iso:
        # DSpace fills an empty date of issue with the day of deposit: any other date is a better one.
        candidates = [iso for iso in candidates if iso != issued.iso] + [issued.iso] * (not is_timestamp(issued.text))
    return next((int(iso[:4]) for iso in candidates if iso), None)
