"""Alphabetical order, as a library files titles and names for a reader of one language."""

import re
import tomllib
from bisect import bisect_right
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from itertools import groupby

from graphstore.search.tokens import tokens
from ontology.text import WORD

_WORD = re.compile(WORD)
_PASSED_OVER = re.compile("['’‘ʻʼʾʿ\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_LONGEST = 80


@cache
def _articles() -> dict[str, re.Pattern[str]]:
    lists = tomllib.loads((files("graphstore.search") / "data/articles.toml").read_text("utf-8"))
    spelt = {
        code: (word.replace("'", "['’]") + r"\s" * ("'" not in word) for word in text.split())
        for code, text in lists.items()
    }
    return {code: re.compile(rf"^\W*(?:{'|'.join(words)})(?=\W*\w)", re.IGNORECASE) for code, words in spelt.items()}


def filing(text: str, language: str = "") -> str:
    """What a text is filed under: its words, without punctuation, and without an article of its language."""
    if article := _articles().get(language.partition("-")[0]):
        text = article.sub("", text)
    return " ".join(_WORD.findall(_PASSED_OVER.sub("", text[:_LONGEST])))


def sortable(filed: str) -> str:
    """The start of an order value, for a reader whose language is not known. It may hold no spaces."""
    return "!".join(tokens(filed))


class Alphabet:
    """Entries in the order of one language. Each is "FILING\\x01ID", and so can serve as a cursor."""

    def __init__(self, language: str, entries: Iterable[str]) -> None:
        import icu

        self._locale = icu.Locale(language)
        self._collator = icu.Collator.createInstance(self._locale)
        self._collator.setAttribute(icu.UCollAttribute.NUMERIC_COLLATION, icu.UCollAttributeValue.ON)
        self.entries = sorted(entries, key=self.key)

    def key(self, entry: str) -> tuple[bytes, str]:
        filed, _, id = entry.partition("\x01")
        return self._collator.getSortKey(filed), id

    def past(self, entries: list[str], cursor: str) -> int:
        """How many of some sorted entries come up to the cursor."""
        return bisect_right(entries, self.key(cursor), key=self.key) if cursor else 0

    def initials(self) -> list[str]:
        """The letters that the entries are filed under, each as a cursor that comes before all of its entries."""
        import icu

        letters = icu.Collator.createInstance(self._locale)
        letters.setStrength(icu.Collator.PRIMARY)
        firsts = (entry[0].lower() for entry in self.entries if entry[0].isalpha())
        return list(dict.fromkeys(min(same, key=self.key) for _, same in groupby(firsts, letters.getSortKey)))
