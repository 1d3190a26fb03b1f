"""Text in any script as the tokens of the index, and a reader's words as the terms that look for them.

Chinese, Japanese and Korean are indexed by character, and a word is looked for as a run of characters, so no
dictionary can hide it. Thai, Lao, Khmer and Burmese are cut into words by ICU's dictionaries.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from ontology.text import WORD, fold

#: Follows each run of characters, so that no word is found across a space or a comma.
GAP = "_"
_HAN = "\u3005\u3400-\u9fff\U00020000-\U000323af"
_HANGUL = "\uac00-\ud7af"
_BY_CHARACTER = f"{_HAN}{_HANGUL}\u3041-\u30ff\u3105-\u312f\u31f0-\u31ff"
_BY_DICTIONARY = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff"
_RUN = re.compile(f"([{_BY_CHARACTER}]+)|([{_BY_DICTIONARY}]+)|[^{_BY_CHARACTER}{_BY_DICTIONARY}]+")
_CHARACTER, _IS_HAN, _IS_HANGUL = (re.compile(f"[{block}]") for block in (_BY_CHARACTER, _HAN, _HANGUL))
_WORD = re.compile(rf"[a-z](?:\+\+|#(?!\w))|{WORD}")
_LETTER = re.compile(".[\u1160-\u11ff\u3099\u309a\uff9e\uff9f]*", re.DOTALL)  # with what composes with it
_NUMBERED = re.compile(r"([a-z]{2,})([0-9]+)")
_JOINERS = ("-", "'", "\u200c")
_ELIDED = ("l", "d", "qu", "un", "dell", "nell", "all", "dall", "sull")
#: Hebrew joins "the", "and", "in" and "to" to the next word. Its other particles too often begin another word.
_HEBREW, _PARTICLES = re.compile("[א-ת]{3,}"), ("ה", "ו", "ב", "ל", "וה", "וב", "ול", "מה")
_LONGEST_WHOLE = 3  # characters that are taken for one word, whatever the dictionary says
_FORMS = str.maketrans(
    {
        **dict.fromkeys("ʻʼʽʾʿʹʺ\u00ad\u200d\u2060\u0640"),  # ʻokina, ʿayn, soft hyphen, joiners, tatweel
        **dict.fromkeys("‘`", "'"),
        **dict.fromkeys("‐‑", "-"),
        **dict(zip("ىیېےئکةۀہھەٱؤ♯", "يييييكهههههاو#", strict=True)),
        **{chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966, 0xE50) for digit in range(10)},
    }
)


class Token(NamedTuple):
    text: str  # folded
    start: int  # in the text as written
    end: int


class Term(NamedTuple):
    """A word or phrase that is looked for. Any of its forms will do."""

    forms: tuple[tuple[str, ...], ...]  # each a run of tokens; the first is as it was typed
    stem: str = ""  # a word whose inflections match too
    prefix: bool = False  # the last token may go on
    field: str = ""  # of the index; "" for all

    @property
    def text(self) -> str:
        return " ".join(self.forms[0])


@cache
def _simplifier() -> Any:
    import icu

    return icu.Transliterator.createInstance("Hant-Hans")


@lru_cache(maxsize=1 << 16)
def _folded(letter: str) -> str:
    folded = fold(letter).translate(_FORMS)
    return str(_simplifier().transliterate(folded)) if _IS_HAN.match(folded) else folded


def _word_ends(text: str) -> list[int]:
    """By ICU's dictionaries, which need the text as written."""
    import icu

    breaks = icu.BreakIterator.createWordInstance(icu.Locale.getRoot())
    breaks.setText(held := icu.UnicodeString(text))
    return [held.countChar32(0, end) for end in breaks]


def is_character(token: str) -> bool:
    return bool(_CHARACTER.match(token))


@lru_cache(maxsize=1 << 15)
def groups(chunk: str) -> tuple[tuple[Token, ...], ...]:
    """The tokens of a text without spaces. Those of one compound, or of one run of characters, are grouped."""
    if chunk.isascii():
        folded, origins = chunk.lower().replace("`", "'"), list(range(len(chunk) + 1))
    else:
        # Folding drops marks and expands ligatures, so each folded character notes where it came from.
        letters = [(found.start(), _folded(found[0])) for found in _LETTER.finditer(chunk)]
        folded = "".join(piece for _, piece in letters)
        origins = [at for at, piece in letters for _ in piece] + [len(chunk)]

    def token(start: int, end: int) -> Token:
        return Token(folded[start:end], origins[start], max(origins[end], origins[end - 1] + 1))

    found: list[list[Token]] = []
    last = None  # where the last word ended, if another may join it
    for word in _WORD.finditer(folded):
        for run in _RUN.finditer(folded, *word.span()):
            start, end = run.span()
            if run[1]:
                found.append([token(at, at + 1) for at in range(start, end)])
            elif run[2]:
                ends = {origins[start] + at for at in _word_ends(chunk[origins[start] : origins[end]])}
                cuts = [at for at in range(start + 1, end) if origins[at] in ends and origins[at] != origins[at - 1]]
                found += [[token(*span)] for span in pairwise([start, *cuts, end])]
            elif last is not None and _joins(found[-1][-1].text, folded[last:start], run[0]):
                found[-1].append(token(start, end))
            else:
                found.append([token(start, end)])
            last = None if run[1] or run[2] else end
    return tuple(map(tuple, found))


def _joins(before: str, between: str, after: str) -> bool:
    """As in e-learning, O'Dwyer, U.S.A. and 2.0."""
    is_dotted = len(before) == len(after) == 1 or (before[-1] + after[0]).isdecimal()
    return between in _JOINERS or (between == "." and is_dotted)


def joined(group: tuple[Token, ...]) -> str:
    """A compound written solid; "" for anything else. Numbers stay apart: 2-3 is not 23."""
    if len(group) == 1 or is_character(group[0].text):
        return ""
    has_numbers = any((a.text[-1] + b.text[0]).isdecimal() for a, b in pairwise(group))
    return "" if has_numbers else "".join(token.text for token in group)


def spaced(group: tuple[Token, ...]) -> list[str]:
    """A group as the index holds it."""
    return [token.text for token in group] + [GAP] * is_character(group[0].text)


def tokens(text: str) -> list[str]:
    """Without gaps, for comparing whole texts."""
    return [token.text for chunk in text.split() for group in groups(chunk) for token in group]


def solid_forms(text: str) -> list[str]:
    return [solid for chunk in text.split() for group in groups(chunk) if (solid := joined(group))]


def phrase(text: str) -> tuple[str, ...]:
    """A text as a run of tokens of the index."""
    found = [token for chunk in text.split() for group in groups(chunk) for token in spaced(group)]
    return tuple(found[:-1] if found[-1:] == [GAP] else found)


def terms(text: str) -> list[Term]:
    """A term for each word. One that ends in a star is a prefix."""
    found: list[Term] = []
    for chunk in text.split():
        own = [term for group in groups(chunk) for term in _terms(chunk, group)]
        if own and chunk.rstrip(",;.").endswith("*") and not is_character(own[-1].text):
            own[-1] = Term(own[-1].forms, prefix=True)
        found += own
    return found


def exact(text: str) -> Term:
    """These very words. A star after three letters or more is a prefix here too."""
    run, words = phrase(text), terms(text)
    solid = [(form,) for form in solid_forms(text)] if len(words) == 1 else []
    return Term((run, *solid), prefix=words[-1].prefix and len(run[-1]) >= 3)


def _terms(chunk: str, group: tuple[Token, ...]) -> Iterator[Term]:
    run = tuple(token.text for token in group)
    if is_character(run[0]):
        yield from _character_terms(chunk, group)
    elif solid := joined(group):
        marks = [chunk[a.end : b.start] for a, b in pairwise(group)]
        is_elided = len(run) == 2 and run[0] in _ELIDED and marks[0] in "'’"
        is_possessive = run[-1] == "s" and marks[-1] in "'’"
        yield Term((run, (solid,)), run[1] if is_elided else solid[:-1] if is_possessive else solid)
    elif len(run) > 1:
        yield Term((run,))
    elif _HEBREW.fullmatch(run[0]):
        yield Term((run, *((particle + run[0],) for particle in _PARTICLES)))
    else:
        numbered = _NUMBERED.fullmatch(run[0])
        yield Term((run, numbered.groups()) if numbered else (run,), run[0])


def _character_terms(chunk: str, group: tuple[Token, ...]) -> Iterator[Term]:
    words = [[token.text for token in group]]
    if len(group) > _LONGEST_WHOLE:
        start = group[0].start
        ends = [start + end for end in _word_ends(chunk[start : group[-1].end])]
        cut = [[t.text for t in group if low <= t.start < high] for low, high in pairwise([start, *ends])]
        # A word that the dictionary lacks comes out as single characters.
        words = []
        for are_single, group_of_words in groupby(filter(None, cut), lambda word: len(word) == 1):
            some = list(group_of_words)
            words += [[word[0] for word in some]] if are_single else some
    for word in words:
        # Korean writes a compound with or without its space.
        cuts = range(2, min(len(word) - 1, 8)) if _IS_HANGUL.match(word[0]) else ()
        yield Term((tuple(word), *((*word[:at], GAP, *word[at:]) for at in cuts)))
