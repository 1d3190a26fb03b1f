"""Dates and periods as catalogues write them. Nothing here raises, and nothing is guessed."""

import calendar
import datetime
import re
from functools import cache, lru_cache

from ontology.calendars import gregorian, plain_digits
from ontology.codes import WordList, load_table
from ontology.text import fold, key, words

_MONTHS = WordList("months", "months")
_YEAR = r"(?:1[0-9]{3}|2[01][0-9]{2})"
_ISO = re.compile(rf"({_YEAR})(?:[-/.]([0-9]{{1,2}})(?:[-/.]([0-9]{{1,2}}))?)?\.?(?:[T ]+[0-9]{{1,2}}:[0-9].*|Z)?")
_COMPACT = re.compile(rf"({_YEAR})([01][0-9])([0-3][0-9])(?:T?[0-9]{{6}}(?:\.[0-9]|Z)?)?")
_EAST_ASIAN = re.compile(rf"({_YEAR}) ?[年년] ?([0-9]{{1,2}}) ?[月월] ?(?:([0-9]{{1,2}}) ?[日일])?")
_NUMERIC = re.compile(rf"([0-9]{{1,2}})[-/.] ?([0-9]{{1,2}})[-/.] ?({_YEAR})(?:[T ,]+[0-9]{{1,2}}:[0-9].*)?")
_MONTH_YEAR = re.compile(rf"([0-9]{{1,2}})[-/.]({_YEAR})")
_ACADEMIC = re.compile(rf"(?<![0-9/.-])({_YEAR}) ?[-/] ?([0-9]{{2}})(?![0-9]|[-/.][0-9])")
_YEARS = re.compile(rf"(?<![0-9]){_YEAR}(?![0-9])")
_TIME = re.compile(r"[T ][0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?")
_DASHES = str.maketrans("–—−‐‑", "-----")
_POINT = rf"{_YEAR}(?:-[0-9]{{2}}(?![0-9])){{0,2}}"
_ROMAN = {"i": 1, "v": 5, "x": 10}


def _iso(year: int, month: int = 0, day: int = 0) -> str:
    """As much of a date as is possible: 30 February gives its month."""
    if not 1 <= month <= 12:
        return f"{year:04}"
    if not 1 <= day <= calendar.monthrange(year, month)[1]:
        return f"{year:04}-{month:02}"
    return f"{year:04}-{month:02}-{day:02}"


def _months(text: str) -> list[int]:
    named = [word for word in words(re.sub("[0-9]", " ", text)) if len(word) > 2]
    listed = [int(month) for month in map(_MONTHS.exact, named) if month]
    return listed or [month for word in named if (month := _in_any_language().get(word))]


@cache
def _in_any_language() -> dict[str, int]:
    """The months by their full names in Unicode's locale data. "Listopada" names two, and so neither."""
    import icu

    found: dict[str, set[int]] = {}
    for tag in load_table("languages")["names"]["en"]:
        symbols = icu.DateFormatSymbols(icu.Locale(f"{tag}@calendar=gregorian"))
        for context in (symbols.FORMAT, symbols.STANDALONE):
            for month, name in enumerate(symbols.getMonths(context, symbols.WIDE), 1):
                found.setdefault(key(name), set()).add(month)
    return {name: min(months) for name, months in found.items() if len(months) == 1}


def _is_next(found: re.Match[str]) -> bool:
    return (int(found[1]) + 1) % 100 == int(found[2])


def day_order(text: str) -> str:
    """For a date such as 03/04/2011: "dmy" or "mdy" if its numbers show the order, "?" if not. Otherwise "".

    Likewise "years" for 2019/20, and "?" for 2011/12, which may be a December.
    """
    text = plain_digits(text).strip()
    if (short := _ACADEMIC.fullmatch(text)) and _is_next(short) and "/" in text:
        return "?" if 0 < int(short[2]) <= 12 else "years"
    found = _NUMERIC.fullmatch(text)
    if not found or int(found[1]) == int(found[2]):
        return ""
    return "dmy" if int(found[1]) > 12 else "mdy" if int(found[2]) > 12 else "?"


def is_timestamp(text: str) -> bool:
    """Whether a machine's clock wrote this. A time on the hour is a plain date that a time zone shifted."""
    found = _TIME.search(text)
    return found is not None and not found[0].endswith((":00:00", "00:00"))


@lru_cache(maxsize=16384)
def parse_date(text: str, order: str = "", language: str = "", *, recent: bool = False) -> str:
    """YYYY, YYYY-MM or YYYY-MM-DD, or "". `order` is the `day_order` that the date's column shows.

    The other arguments are those of `gregorian`.
    """
    if converted := gregorian(text, language, recent=recent):
        return _iso(*converted) if converted[0] else ""
    text = plain_digits(text).strip().translate(_DASHES)
    if (found := _ACADEMIC.search(text)) and _is_next(found) and (order == "years" or not 0 < int(found[2]) <= 12):
        text = f"{text[: found.start()]}{found[1]}/{int(found[1]) + 1}{text[found.end() :]}"
    if found := _ISO.fullmatch(text) or _COMPACT.fullmatch(text) or _EAST_ASIAN.fullmatch(text):
        return _iso(*(int(part or 0) for part in found.groups()))
    if found := _NUMERIC.fullmatch(text):
        first, second, year = map(int, found.groups())
        shown = day_order(text) or "dmy"
        if shown == "?":
            # No locale writes the month first with full stops.
            shown = order * (order != "years") or ("dmy" if text[found.end(1)] == "." else "")
        return _iso(year, second, first) if shown == "dmy" else _iso(year, first, second) if shown else _iso(year)
    if found := _MONTH_YEAR.fullmatch(text):
        return _iso(int(found[2]), int(found[1]))
    years = sorted({int(year) for year in _YEARS.findall(text)})
    if not years or years[-1] - years[0] > 1:
        return ""
    if len(years) == 2:
        return _iso(years[1])  # an academic year ends in the degree
    if (found := re.search(rf"{_YEAR}-[0-9]{{2}}-[0-9]{{2}}", text)) and found[0] != text:
        return parse_date(found[0])
    months = _months(text)
    if len(set(months)) != 1:
        return _iso(years[0])
    days = re.findall(r"(?<![0-9:+])[0-9]{1,2}(?![0-9:])", text)
    return _iso(years[0], months[0], int(days[0]) if len(days) == 1 else 0)


def serial_date(text: str) -> str:
    """The day that a spreadsheet stores as a number such as 38687, from 1941 to 2064; else ""."""
    found = re.fullmatch(r"([0-9]{5})(?:[.,][0-9]+)?", text)
    if not found or not 15_000 <= int(found[1]) <= 60_000:
        return ""
    return (datetime.date(1899, 12, 30) + datetime.timedelta(int(found[1]))).isoformat()


def _span(first: str, last: str) -> tuple[str, str]:
    """From the first day of one partial date to the last day of another."""
    start = first + "-01-01"[len(first) - 4 :]
    if len(last) == 4:
        last += "-12"
    if len(last) == 7:
        last += f"-{calendar.monthrange(int(last[:4]), int(last[5:]))[1]}"
    return (start, last) if start <= last else ("", "")


def _century(text: str) -> int:
    if found := re.search(r"\b([0-9]{1,2})(?:st|nd|rd|th|ο[σ]?|ου|\.)? ?(?:century|αι|jahrhundert|jh)", text):
        return int(found[1])
    if found := re.search(r"\b(?:siglo|seculo|sec\.|s\.) ?([ivx]{1,6})$", text):
        values = [_ROMAN[letter] for letter in found[1]]
        return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True))
    return 0


@lru_cache(maxsize=4096)
def parse_period(text: str) -> tuple[str, str]:
    """The first and last day (YYYY-MM-DD) of a temporal coverage; "" for an end that it does not give."""
    if gregorian(text):
        return _span(date, date) if (date := parse_date(text)) else ("", "")
    text = fold(plain_digits(text)).strip().translate(_DASHES)
    if re.search(r"\b(?:b\.? ?c\.?e?|a\. ?c|π\.? ?χ)(?![^\W\d])", text):
        return "", ""
    if "start=" in text or "end=" in text:  # DCMI Period
        start, end = (re.search(rf"{name}= ?({_POINT})", text) for name in ("start", "end"))
        return parse_period(start[1])[0] if start else "", parse_period(end[1])[1] if end else ""
    years = _YEARS.findall(text)
    if not years:
        century = _century(text)
        return _span(_iso(century * 100 - 99), _iso(century * 100)) if 0 < century < 23 else ("", "")
    if len(years) == 1:
        return _within_year(text, years[0])
    points = [parse_date(point) for point in re.findall(rf"(?<![0-9]){_POINT}(?![0-9])", text)]
    sides = re.split(r" (?:to|a|ate|al|hasta|εωσ|bis|-) |(?<=[0-9]{4})[-/]", text)
    if len(sides) == 2 and all(len(point) == 4 for point in points) and all(map(parse_date, sides)):
        points = [parse_date(side) for side in sides]
    return _span(min(points), max(points))


def _within_year(text: str, year: str) -> tuple[str, str]:
    if re.search(r"decad|δεκαετ|[0-9]0'?s\b", text):
        return _span(year[:3] + "0", year[:3] + "9")
    if text == year + "-":
        return year + "-01-01", ""
    if (short := re.fullmatch(r"[0-9]{4}[-/]([0-9]{2})", text)) and int(short[1]) > max(12, int(year[2:])):
        return _span(year, year[:2] + short[1])
    plain = re.sub(r"\([^()0-9]*\)", "", text)  # "1986 (mainly August)" is all of 1986
    if len(months := _months(plain)) > 1:
        return _span(_iso(int(year), min(months)), _iso(int(year), max(months)))
    date = parse_date(plain) or year
    return _span(date, date)
