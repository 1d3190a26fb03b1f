"""The abbreviations that a text uses, and those that it defines, as in "post-traumatic stress disorder (PTSD)"."""

import re
from collections.abc import Iterator

from graphstore.search.tokens import tokens

_CAPITALS = re.compile(r"\b([A-ZΑ-ΩА-Я][A-ZΑ-ΩА-Я0-9]{1,7})s?\b")
_DEFINED = re.compile(rf"\({_CAPITALS.pattern}[),;]")
_CLAUSE_END = re.compile(r"[.,;:()\[\]]\s")
_LONGEST_MINOR = 4  # letters of a word that may give no initial: of, and, para


def used(text: str) -> list[str]:
    """Folded. A text that is all in capitals shows none."""
    return [] if text.isupper() and " " in text else tokens(" ".join(_CAPITALS.findall(text)))


def defined(text: str) -> Iterator[tuple[str, str]]:
    """Each abbreviation with what it stands for, both folded."""
    for found in _DEFINED.finditer(text):
        short = "".join(tokens(found[1]))
        before = tokens(_CLAUSE_END.split(text[max(found.start() - 150, 0) : found.start()])[-1])
        for length in range(2, min(len(before), 2 * len(short)) + 1):
            if _spells(short, before[-length:]):
                yield short, " ".join(before[-length:])
                break


def _spells(short: str, words: list[str]) -> bool:
    """Whether the letters come in order from the words, and each word but a minor one gives its initial."""
    if not words or not short:
        return not words and not short
    word, rest = words[0], words[1:]
    if word[0] != short[0]:
        return False
    # A word may give one more letter, as "posttraumatic" does.
    for taken in (1, 2) if short[1:2] and short[1] in word[1:] else (1,):
        for skipped in range(3):
            if skipped and (skipped >= len(rest) or len(rest[skipped - 1]) > _LONGEST_MINOR):
                break
            if _spells(short[taken:], rest[skipped:]):
                return True
    return False
