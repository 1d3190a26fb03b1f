"""Abbreviations that a text defines: `geographic information system (GIS)`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ontology.text import fold, words

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]\.?")
_DASHED = re.compile(r"(.+?)\s+[-–—]+\s+(.+)")
_SHORT = re.compile(r"[^\W\d_][\w&./-]{1,9}")
_IN_PROSE = re.compile(r"\(([A-ZΑ-Ω][A-Za-zΑ-Ω]?[A-ZΑ-Ω]{1,7}s?)\)")
_CLAUSE_END = re.compile(r"[.,;:()\[\]\"“”]")
_MINOR_WORD = 3  # letters; "of", "the", "de" and "und" seldom give a letter


def _letters(short: str) -> str:
    return "".join(words(short[:-1] if short[-1] == "s" and short[:-1].isupper() else short))


def _spells(letters: str, parts: list[str], inner: int) -> bool:
    """Whether the words give these letters in turn, at most `inner` of them from inside a word."""
    if not letters or not parts:
        return not letters and not parts
    word, rest = parts[0], parts[1:]
    if word[0] == letters[0]:
        at = 0
        for taken in range(1, min(inner + 1, len(letters)) + 1):
            if taken > 1 and (at := word.find(letters[taken - 1], at + 1)) < 0:
                break
            if _spells(letters[taken:], rest, inner - taken + 1):
                return True
    return len(word) <= _MINOR_WORD and _spells(letters, rest, inner)


def abbreviates(short: str, long: str, inner: int = 2) -> bool:
    if not _SHORT.fullmatch(short):
        return False
    letters, parts = _letters(short), words(long)
    if len(letters) < 2 or not 0 < len(parts) <= 12 or len(long) < 2 * len(letters) + 2 or parts[0][0] != letters[0]:
        return False
    if short[1:].islower():
        # Without capitals it may be a qualifier, as in "Mercury (Metal)": only plain initials will do.
        return len(parts) > 1 and _spells(letters, parts, 0)
    return _spells(letters, parts, inner)


def split_definition(label: str) -> tuple[str, str]:
    """The long form and the abbreviation of a keyword that gives both; else the keyword and ""."""
    if found := _BRACKETED.fullmatch(label) or _DASHED.fullmatch(label):
        first, second = found[1], found[2].strip()
        if abbreviates(second, first):
            return first, second
        if abbreviates(first, second):
            return second, first
    return label, ""


@lru_cache(maxsize=1 << 12)
def _long_form(short: str, before: str) -> str:
    tokens, initial = before.split(), fold(short[0])
    starts = [n for n in range(len(tokens) - 1, -1, -1) if fold(tokens[n][0]) == initial]
    for inner in (0, 2):
        for start in starts:
            if abbreviates(short, long := " ".join(tokens[start:]), inner):
                return long
    return ""


def definitions(prose: str) -> Iterator[tuple[str, str]]:
    """The long forms and abbreviations that a title or an abstract defines. Two letters are too few to trust."""
    for found in _IN_PROSE.finditer(prose):
        short = found[1]
        if len(short.removesuffix("s")) > 2:
            clause = _CLAUSE_END.split(prose[max(0, found.start() - 120) : found.start()])[-1]
            if long := _long_form(short, " ".join(clause.split()[-len(short) - 3 :])):
                yield long, short
