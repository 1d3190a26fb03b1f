"""The language of the page that is being made, and how it writes numbers, dates and lists."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import date
from functools import cache, lru_cache

from babel import Locale, dates, lists, numbers

#: Each language that the pages speak, by its own name. English is that of the source.
LANGUAGES = {"en": "English", "el": "Ελληνικά", "es": "Español", "pt": "Português"}

_DAY = re.compile(r"(\d{4})-(\d\d)(?:-(\d\d)(?:[T ]\d\d:\d\d[\d:.]*(?:Z|[+-][\d:]+)?)?)?")
_current = ContextVar("language", default="en")


def language() -> str:
    return _current.get()


@contextmanager
def speaking(wanted: Iterable[str]) -> Iterator[str]:
    """Within the block, use the first of a reader's language tags that the pages speak, else English."""
    spoken = (code for tag in wanted if (code := tag.partition("-")[0].lower()) in LANGUAGES)
    token = _current.set(next(spoken, "en"))
    try:
        yield language()
    finally:
        _current.reset(token)


@cache
def _locale(code: str) -> Locale:
    return Locale.parse("en_GB" if code == "en" else code)


def locale() -> Locale:
    return _locale(language())


def number(value: float, places: int = 0) -> str:
    return _number(value, places, language())


@lru_cache(maxsize=4096)  # a page has hundreds of counts, most of them small
def _number(value: float, places: int, code: str) -> str:
    return numbers.format_decimal(value, f"#,##0.{'0' * places}".rstrip("."), _locale(code))


def percent(share: float) -> str:
    """Only all is 100% and only none is 0%."""
    sign, shown = (">", 0.99) if 0.995 <= share < 1 else ("<", 0.01) if 0 < share <= 0.005 else ("", share)
    return sign + numbers.format_percent(shown, locale=locale())


def day(text: str) -> str:
    """An ISO month, day or timestamp in words, without its time. Any other text comes back as it is."""
    if found := _DAY.fullmatch(text):
        with suppress(ValueError):
            value = date(int(found[1]), int(found[2]), int(found[3] or 1))
            pattern = "long" if found[3] else str(locale().datetime_skeletons["yMMMM"].pattern)
            return dates.format_date(value, pattern, locale())
    return text


def listed(texts: Iterable[str]) -> str:
    """Such as "Greek, English and French"."""
    return lists.format_list(list(texts), locale=locale())
