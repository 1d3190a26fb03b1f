"""Dates in other digits, eras and calendars. A calendar is taken from the text or its language, and never guessed."""

import datetime
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from ontology.text import key

_HAN_NUMBER = re.compile("[〇零一二三四五六七八九十百元]+(?=[年月日學学])")
_NUMBER = re.compile("[0-9]+")
_PLAIN = re.compile("(?:19|20[0-4])[-0-9:TZ/. ]+")
_HEBREW_YEAR = re.compile(r"(?<!\w)(?:ה['׳]?)?(ת[רש][יכלמנסעפצ]?[\"״][א-תךםןףץ])(?!\w)")
_HEBREW_VALUES = {letter: (at % 9 + 1) * 10 ** (at // 9) for at, letter in enumerate("אבגדהוזחטיכלמנסעפצקרשת")}
_HEBREW_VALUES |= {"ך": 20, "ם": 40, "ן": 50, "ף": 80, "ץ": 90}
# Years that are Gregorian unless they are marked, and those that today's works have in both Hijri calendars.
_MODERN = range(1600, 2050)
_HIJRI = range(1300, 1500)

#: Year, month and day in the Gregorian calendar, of the same in another; 0 for a part that is not known.
Converter = Callable[[int, int, int], tuple[int, int, int]]


def _era(before: int) -> Converter:
    """Gregorian months and days, with years that are counted from another year."""
    return lambda year, month, day: (before + year, month, day)


def _overlapping(offset: int, turns_after: int = 13) -> Converter:
    """Only the year in which most of the given year or month falls."""
    return lambda year, month, _: (year + offset + (month > turns_after), 0, 0)


def _by_day(convert: Callable[[int, int, int], datetime.date], year: int, month: int, day: int) -> tuple[int, int, int]:
    found = convert(year, month or 7, day or (15 if month else 1))
    return (found.year, found.month, found.day) if day else (found.year, 0, 0)


def _lunar(year: int, month: int, day: int) -> tuple[int, int, int]:
    from hijridate import Hijri

    try:
        return _by_day(lambda *date: Hijri(*date).to_gregorian(), year, month, day)
    except OverflowError:  # before the Umm al-Qura tables begin
        return int(621.57 + 0.970224 * (year + (month or 6.5) / 12)), 0, 0


def _solar(year: int, month: int, day: int) -> tuple[int, int, int]:
    return _by_day(lambda *date: _jalali(*date).to_gregorian(), year, month, day)


def _jalali(year: int, month: int, day: int, locale: str = "en") -> Any:
    from persiantools.jdatetime import JalaliDate

    return JalaliDate(year, month, day, locale=locale)  # type: ignore[no-untyped-call]


class _Calendar(NamedTuple):
    convert: Converter
    years: range  # that may stand with its mark
    mark: str  # a pattern for the folded words that name it
    language: str = ""  # in which its years stand unmarked
    bare: range = range(0)  # and those years


_DATED = "(?=[0-9]+(?: [0-9]|年))"  # after the initial of an era: H29.3
_CALENDARS = (
    _Calendar(
        _solar, range(1200, 1430), "ش|هش|شمس[يی]|خورشیدی|s ?h|h ?sh?|a ?p|shamsi|jalali", "fa", range(1300, 1430)
    ),
    _Calendar(_lunar, range(100, 1500), "ه|هـ|ق|هجر[يی]|هجرية|قمری|a ?h|h|hijri|hicri|hijriah", "ar", _HIJRI),
    _Calendar(_era(-543), range(2300, 2700), "พ ?ศ|ພ ?ສ|b ?e", "th", range(2400, 2600)),
    _Calendar(_overlapping(-57, 9), range(1900, 2110), "[वब]ि ?सं|bikram|vikram", "ne", range(2050, 2110)),
    _Calendar(_overlapping(-57, 9), range(2050, 2110), "[bv] ?s"),  # before 2050, a degree or "versus"
    _Calendar(_overlapping(78, 10), range(1700, 2000), "saka|shaka|शक|शके"),
    _Calendar(_overlapping(8), range(1900, 2040), "e ?c|ዓ ?ም"),
    _Calendar(_overlapping(-3760), range(5500, 5900), "a ?m", "he", range(5600, 5820)),
    _Calendar(_era(1911), range(1, 140), "(?:中[華华])?民[國国]?|minguo|roc", "zh", range(60, 140)),
    _Calendar(_era(-2333), range(4200, 4400), "단기|檀紀"),
    _Calendar(_era(1867), range(1, 46), "明治|meiji"),
    _Calendar(_era(1911), range(1, 16), "大正|taisho"),
    _Calendar(_era(1925), range(1, 65), "昭和|showa|^s" + _DATED),
    _Calendar(_era(1988), range(1, 32), "平成|heisei|^h" + _DATED),
    _Calendar(_era(2018), range(1, 40), "令和|reiwa|^r" + _DATED),
)
_MARKS = [re.compile(rf"(?<![^\s0-9])(?:{calendar.mark})(?![^\s0-9])") for calendar in _CALENDARS]
_ANY_MARK = re.compile("|".join(mark.pattern for mark in _MARKS))


def plain_digits(text: str) -> str:
    """With the digits of any script, and Chinese numerals before 年, 月 and 日, as 0 to 9."""
    if text.isascii():
        return text
    text = _HAN_NUMBER.sub(_han_number, unicodedata.normalize("NFKC", text))
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def _han_number(found: re.Match[str]) -> str:
    total = number = 0
    for value in (int(unicodedata.numeric(sign, 1)) for sign in found[0]):
        total, number = (total + (number or 1) * value, 0) if value >= 10 else (total, number * 10 + value)
    return str(total + number)


@cache
def _month_names() -> dict[str, int]:
    from babel.dates import get_month_names
    from hijridate import Hijri

    names: dict[str, int] = {}
    for month in range(1, 13):
        written = [get_month_names(width, locale="th")[month] for width in ("wide", "abbreviated")]
        written += [Hijri(1440, month, 1).month_name(language) for language in ("ar", "en")]
        written += [_jalali(1400, month, 1, language).strftime("%B") for language in ("fa", "en")]
        names |= dict.fromkeys(map(key, written), month)
    return names


def gregorian(text: str, language: str = "", *, recent: bool = False) -> tuple[int, int, int] | None:
    """The year, month and day of a date in another calendar: all 0 if that cannot be told, and None if it is in none.

    `language` is that of the work. A `recent` work, such as a thesis, is neither of the 1400s nor of the future.
    """
    if _PLAIN.fullmatch(text):
        return None
    if "۱" in text and language not in ("ar", "ps", "ur", "ku"):
        language = "fa"  # the digits are the record's, and the work may be in English
    text = _HEBREW_YEAR.sub(lambda year: f"{5000 + sum(_HEBREW_VALUES.get(c, 0) for c in year[1])} am", text)
    words = key(plain_digits(text))
    numbers = [int(number) for number in _NUMBER.findall(words) if len(number) < 5]
    marked = (
        [c for c, mark in zip(_CALENDARS, _MARKS, strict=True) if mark.search(words)] if _ANY_MARK.search(words) else []
    )
    if language == "fa" and not re.search("ق|a ?h", words):
        marked = [calendar for calendar in marked if calendar.convert is not _lunar]  # both calendars are "Hijri"
    fitting = [(c, year) for c in marked for year in _years(numbers, c.years)]
    fitting = fitting or [
        (c, year) for c in _CALENDARS if language and c.language == language for year in _years(numbers, c.bare)
    ]
    modern = [number for number in numbers if number in _MODERN and all(number != year for _, year in fitting)]
    if not fitting:
        odd = [n for n in numbers if n in _HIJRI or n >= _MODERN.stop]
        if odd and modern:  # 1440/2019
            same = any(
                abs(convert(odd[0], 0, 0)[0] - modern[0]) <= 1 for convert in (_lunar, _solar) if odd[0] in _HIJRI
            )
            return (modern[0], 0, 0) if same else None
        return (0, 0, 0) if odd and (recent or language in ("fa", "ps", "ur", "ku")) else None
    if modern:  # the text converts it itself
        agrees = any(abs(calendar.convert(year, 0, 0)[0] - modern[0]) <= 1 for calendar, year in fitting)
        return (modern[0], 0, 0) if agrees else None
    calendar, year = fitting[0]
    rest = numbers[1:] if numbers[0] == year else [number for number in reversed(numbers) if number != year]
    if any(number > 31 and number not in (year - 1, (year + 1) % 100) for number in rest):
        return 0, 0, 0
    if year in _HIJRI and not (marked or recent or len(rest) > 1):
        return 0, 0, 0  # a manuscript in Arabic may well be of 1445
    if re.search("[學学]年", words):
        return calendar.convert(year + 1, 0, 0)  # an academic year ends in the degree
    if not words.isdigit() and (named := [m for name, m in _month_names().items() if f" {name} " in f" {words} "]):
        rest.insert(0, named[-1])
    month, day, *_ = [*rest, 0, 0] if all(number < 32 for number in rest) else (0, 0)
    with suppress(ValueError):
        return calendar.convert(year, month, day)
    return calendar.convert(year, 0, 0)


def _years(numbers: list[int], years: range) -> list[int]:
    """The year of a short era comes first; any other is the largest number that fits."""
    return sorted(number for number in (numbers[:1] if years.start < 100 else numbers) if number in years)[-1:]
