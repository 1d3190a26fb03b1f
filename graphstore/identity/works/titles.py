"""Titles in the form in which they are compared, and how alike two of them are."""

import itertools
import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from graphstore.identity.works.vocabulary import vocabulary
from ontology.text import WORD, fold

_WORD = re.compile(rf"{WORD}(?:\+\+|#)?")
_ASIDE = re.compile(r"(?<=.)(?:\(\s*([^\W\d_]+)[^()]*\)|\[\s*([^\W\d_]+).*(?:\]|$))")
_LOST_LETTER = re.compile(r"(?<=[a-z])\?+(?=[a-z])")  # as in "fran?ais"
_DIGITS = re.compile(r"\d+")
_GREEK_NUMERALS = str.maketrans("αβγδε", "12345")
_GREEK_LETTER, _GREEK_WORD = re.compile("[α-ω]"), re.compile("[α-ω]{3}")
#: The number that a meeting gave an abstract, as in "P123", "OP-045" or "Abstract 4521". A year is none.
_ABSTRACT_NUMBER = re.compile(r"(?:abstract (?:no )?|poster )?(?:[a-z]{1,4} ?)?(?!(?:19|20)\d\d$)\d+[a-z]?(?: \d+)?")
_LONGEST, _TELLING = 600, 5  # characters; and words
_CUT_SHORT = 50  # a longer title may have been cut off within a word


class Likeness(IntEnum):
    UNLIKE = 0
    OTHER_PART = 1  # alike but for a number, or a word such as "erratum"
    RELATED = 2  # most words are shared, and each has words of its own
    REWORDED = 3  # one has all the words of the other, and a few more
    EXTENDED = 4  # one goes on where the other ends, as with a subtitle
    MISSPELT = 5
    EQUAL = 6


class Title(NamedTuple):
    letters: str  # without spaces and stop words, and with numbers as digits
    words: tuple[str, ...]  # likewise
    numbers: tuple[str, ...]


def title_key(title: str) -> str:
    """The folded words of a title, without notes such as "[electronic resource]"."""
    folded = fold(title[:_LONGEST]).replace("'", "")
    if "?" in folded:
        folded = _LOST_LETTER.sub("", folded)
    if not folded.isascii() and not _GREEK_WORD.search(folded):  # "TNF-α" is also written "TNF-alpha"
        folded = _GREEK_LETTER.sub(lambda letter: f" {unicodedata.name(letter[0]).split()[-1].lower()} ", folded)
    if "(" in folded or "[" in folded:
        notes = vocabulary().notes
        folded = _ASIDE.sub(lambda aside: " " if (aside[1] or aside[2]) in notes else aside[0], folded)
    return " ".join(_WORD.findall(folded))


@lru_cache(maxsize=1 << 14)
def read_title(key: str) -> Title:
    known = vocabulary()
    written = key.split()
    if not known.parts.isdisjoint(written):
        for at, word in enumerate(written[1:]):
            if len(word) == 1 and written[at] in known.parts and word not in known.numbers:
                written[at + 1] = _letter_as_number(word, last=at + 2 == len(written), after=written[at])
    numbers, stop = known.numbers, known.stop
    words = tuple([numbers.get(word, word) for word in written if word not in stop or word in numbers])
    letters = "".join(words)
    found = () if letters.isalpha() else tuple([n.lstrip("0") or "0" for n in _DIGITS.findall(" ".join(words))])
    return Title(letters, words, found)


def _letter_as_number(letter: str, *, last: bool, after: str) -> str:
    """The "B" of "Part B" counts as 2. In "a case study: a new approach", "a" is no number."""
    if letter in vocabulary().stop and not last and after not in ("part", "type", "volume", "appendix"):
        return letter
    return str(ord(letter) - ord("a") + 1) if "a" <= letter <= "h" else letter.translate(_GREEK_NUMERALS)


def is_generic(key: str) -> bool:
    generic = vocabulary().generic
    return all(word in generic or word.isdigit() for word in read_title(key).words)


def is_generic_title(title: str) -> bool:
    """Whether a title, such as "Editorial" or "Letter from the Editor, May 2004", names no particular work."""
    return is_generic(title_key(title))


def differ_in_number(a: str, b: str) -> bool:
    """Whether two titles hold different numbers, years or parts. "Part II" and "Part 2" do not differ."""
    return sorted(read_title(title_key(a)).numbers) != sorted(read_title(title_key(b)).numbers)


def likeness(a_key: str, b_key: str) -> Likeness:
    a, b = read_title(a_key), read_title(b_key)
    if not a.words or not b.words:
        return Likeness.EQUAL if a_key and a_key == b_key else Likeness.UNLIKE
    if (a.letters == b.letters and a.numbers == b.numbers) or _respaced(a_key, b_key):
        return Likeness.EQUAL
    if (len(a.letters), a) > (len(b.letters), b):
        a, b = b, a
    a_words, b_words = set(a.words), set(b.words)
    if b.letters.startswith(a.letters) and b.words[: len(a.words)] == a.words:
        return _extension(a, b)
    if len(a.letters) > _CUT_SHORT and b.letters.startswith(a.letters) and a.words[-1].isalpha():
        return Likeness.EXTENDED
    if len(a.words) >= _TELLING and b.words[-len(a.words) :] == a.words:
        lead = b.words[: -len(a.words)]
        if _ABSTRACT_NUMBER.fullmatch(" ".join(lead)) and vocabulary().parts.isdisjoint(lead[:1]):
            return Likeness.MISSPELT
    if 3 * len(a_words & b_words) < len(a_words):
        return Likeness.UNLIKE
    a_only, b_only = _unmatched(a_words - b_words, b_words - a_words)
    shared = len(a_words) - len(a_only)
    if 2 * shared < 0.6 * (len(a_words) + len(b_words)) and (a_only or shared < 4):
        return Likeness.UNLIKE
    if a.numbers != b.numbers or not vocabulary().adjuncts.isdisjoint(a_only + b_only):
        return Likeness.OTHER_PART
    if a_only and b_only:
        return Likeness.RELATED
    in_order = len(a.words) == len(b.words) and all(
        x == y or _slip(x, y) for x, y in zip(a.words, b.words, strict=True)
    )
    return Likeness.MISSPELT if in_order else Likeness.REWORDED


def _respaced(a_key: str, b_key: str) -> bool:
    """Whether only spaces differ, as in "e mail" and "email", and none of them splits a number."""
    return a_key.replace(" ", "") == b_key.replace(" ", "") and _DIGITS.findall(a_key) == _DIGITS.findall(b_key)


def _extension(short: Title, long: Title) -> Likeness:
    known = vocabulary()
    rest = long.words[len(short.words) :]
    # A number deep inside a subtitle ("a study of 40 schools") marks no part, but one right after the title does.
    numbered = rest[0][0].isdigit() and (len(rest) < 3 or len(rest[0]) < 3)
    numbered = numbered or any(x in known.parts and y.isdigit() for x, y in itertools.pairwise(rest))
    if numbered or rest[0] in known.adjuncts or rest[-1] in known.adjuncts - {"data"}:
        return Likeness.OTHER_PART
    return Likeness.EXTENDED


def _unmatched(a: set[str], b: set[str]) -> tuple[list[str], list[str]]:
    """The words of each side that are no slip for a word of the other."""
    a_only, b_only = [], sorted(b)
    for word in sorted(a):
        twin = next((other for other in b_only if _slip(word, other)), None)
        if twin is None:
            a_only.append(word)
        else:
            b_only.remove(twin)
    return a_only, b_only


def _slip(a: str, b: str) -> bool:
    """One letter apart, or a plural. "Micro" and "macro", or "typical" and "atypical", are no slips."""
    if a[0] != b[0] or not (a.isalpha() and b.isalpha()):
        return False
    if len(a) > len(b):
        a, b = b, a
    if len(a) > 2 and b in (f"{a}s", f"{a}es"):
        return True
    if len(a) < 5 or (a[1] != b[1] and a[2:] == b[2:]):
        return False
    return OSA.distance(a, b, score_cutoff=1) <= 1
