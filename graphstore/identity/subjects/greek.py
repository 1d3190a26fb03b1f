"""Greek nouns and adjectives: the stems and declensions that a form may belong to."""

import re
import unicodedata
from functools import cache, lru_cache

from graphstore.identity.subjects.languages import language
from ontology.text import fold

_WORD = re.compile(r"\w+")
_VOWELS = frozenset("αεηιουω")
_ACCENTS = "\u0301\u0300\u0342"


Readings = frozenset[tuple[str, str, bool]]


def is_greek(word: str) -> bool:
    """Whether a folded word is in Greek script."""
    return "α" <= word[-1] <= "ω"


@cache
def _endings() -> dict[str, list[tuple[str, bool]]]:
    """For each ending, its declensions, and whether the stress may move in that form."""
    found: dict[str, list[tuple[str, bool]]] = {}
    for declension, endings in language("el").declensions.items():
        for ending in endings.split():
            found.setdefault(ending.rstrip("*"), []).append((declension, ending.endswith("*")))
    return found


def _stressed_last(written: str) -> bool | None:
    letters = unicodedata.normalize("NFD", written.lower())
    # Of two accents, the second is only lent by a following pronoun.
    first = next((at for at, letter in enumerate(letters) if letter in _ACCENTS), None)
    return None if first is None else _VOWELS.isdisjoint(letters[first:])


@lru_cache(maxsize=1 << 16)
def _readings(written: str) -> Readings:
    """Each (stem, declension, stressed on the ending) that a word can be. Forms of one noun share a reading."""
    word, last = fold(written), _stressed_last(written)
    irregular = language("el").irregular
    if word in irregular or word in irregular.values():
        return frozenset({(stem(word), "irregular", False)})
    return frozenset(
        (word[:cut], declension, stressed)
        for cut in range(max(2, len(word) - 6), len(word))
        for declension, moves in _endings().get(word[cut:], ())
        for stressed in ((False, True) if moves or last is None else (last,))
        if not (stressed and declension in language("el").unstressed_endings)
    )


def readings(label: str) -> tuple[Readings, ...]:
    """The readings of each word of a keyword, but for articles and prepositions."""
    joiners = language("el").joiners
    return tuple([_readings(word) for word in _WORD.findall(label) if fold(word) not in joiners])


def may_be_one(a: tuple[Readings, ...], b: tuple[Readings, ...]) -> bool:
    """Whether two keywords with equal stems can be forms of the same words."""
    return len(a) != len(b) or not any(x and y and x.isdisjoint(y) for x, y in zip(a, b, strict=True))


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """What all forms of a folded word share, whichever declension it has."""
    word = language("el").irregular.get(word, word)
    for cut in range(max(2, len(word) - 6), len(word)):
        if (ending := word[cut:]) in _endings():
            # What opens these endings is in every form, and in other declensions it is part of the stem.
            root = word[:cut] + next((start for start in ("μ", "ιμ", "ον") if ending.startswith(start)), "")
            root = root[:2] + root[2:].rstrip("αεηιουω")
            return root[:-2] if root.endswith("ματ") else root.removesuffix("τ") if root.endswith("οντ") else root
    return word
