"""The form in which names are compared: romanised words, without particles, as one short string."""

import re
from functools import lru_cache
from typing import NamedTuple

from ontology.names.lexicon import lexicon
from ontology.names.spelling import romanise, sound
from ontology.text import WORD
from ontology.tones import tones

_APOSTROPHES = re.compile("['`´′ʼʻ‘’]")
_PREFIX = re.compile(r"\b(Ma?c|MA?C|[ODL]['’]) (?=\w\w\w)")  # Mc Donald
_WORD = re.compile(WORD)
_COMPOUND = re.compile(r"[^\W\d]{2,}[-‐‑][^\W\d]{2}")
#: Han, kana and Hangul, in which the surname comes first and a space after it is optional.
EAST_ASIAN = re.compile("[\u3005\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\U00020000-\U000323af ]+")
_HYPHENATED = re.compile(r"(?<=\w\w)[-‐‑](?=\w)")
SYLLABLE = r"(?:[zcs]h|ts|hs|[bpmfdtnlgkhjqxrzcsyw])?y?[aeiou]{1,3}(?:ng|n)?"
_SYLLABLE = re.compile(SYLLABLE)
_MOST_WORDS = 12


class Form(NamedTuple):
    words: tuple[str, ...]  # given names, then surnames; an initial is one letter
    family_at: int  # where the surnames start
    generation: str  # "jr", "neto", "iii" ...
    syllabic: bool  # a Chinese, Korean or Vietnamese name
    letters: str  # equal for names that differ only in spaces, hyphens and the place of the comma
    compound: bool = False  # the first two given names are one, as in Jean-Pierre
    tones: tuple[str, ...] = ()  # of a Vietnamese name

    @property
    def abbreviated(self) -> bool:
        """Whether no given name is written out."""
        return all(len(word) == 1 for word in self.words[: self.family_at]) and self.words[-1].isascii()


def form_key(given: str, family: str, generation: str) -> str:
    """Write the form of a name, as "given names,surnames,generation" and any tones; "" if it has no letter or digit."""
    if EAST_ASIAN.fullmatch(family + given):
        given, family = "", (family + given).replace(" ", "")
    known = lexicon()
    family_words = _words(_PREFIX.sub(r"\1", family))
    family_words[:-1] = [word for word in family_words[:-1] if word not in known.particles]
    if len(family_words) == 1 and family_words[0] in known.syllabic_family:
        given_words = _join_syllables(_words(_HYPHENATED.sub("", given)))
    else:
        given_words = _words(given)
        # A lone "e" or "y" is an initial unless it is written in lower case.
        lower = given.split()
        given_words[1:] = [w for w in given_words[1:] if w not in known.particles or (len(w) == 1 and w not in lower)]
    if not family_words:
        given_words, family_words = given_words[:-1], given_words[-1:]
    if not family_words:
        return ""
    given_key = " ".join(given_words[:_MOST_WORDS])
    if _COMPOUND.match(given) and "-".join(given_words[:2]) == "-".join(_words(given.split()[0])[:2]):
        given_key = given_key.replace(" ", "-", 1)
    return ",".join((given_key, " ".join(family_words[:_MOST_WORDS]), generation, *sorted(tones(f"{given} {family}"))))


@lru_cache(maxsize=1 << 16)
def read_form(key: str) -> Form:
    given, family, generation, *marked = key.split(",")
    given_words = given.replace("-", " ").split()
    words = (*given_words, *family.split())
    letters = "".join([word if len(word) > 1 else f"{word}." for word in words])
    syllabic = family in lexicon().syllabic_family
    return Form(words, len(given_words), generation, syllabic, f"{letters},{generation}", "-" in given, tuple(marked))


@lru_cache(maxsize=1 << 16)
def filing_key(key: str) -> str:
    """The last surname and first initial, roughly spelt: what most forms of one name share."""
    form = read_form(key)
    return filed_under(form.words[-1], form.words[0] if form.family_at else "")


def filed_under(surname: str, given: str) -> str:
    return f"{surname if surname in lexicon().syllabic_family else sound(surname)} {given[:1]}"


def word_weight(word: str, *, family: bool, first: bool, syllabic: bool) -> float:
    """How much it says about two names that both hold this word."""
    known = lexicon()
    if len(word) == 1:
        return 0.25 if first else 1.0
    if word in known.family or (not family and (known.is_given(word) or (syllabic and is_syllable(word)))):
        return 1.0
    return 3.0 if family else 1.5 if syllabic else 2.0


def is_syllable(word: str) -> bool:
    return bool(_SYLLABLE.fullmatch(word))


@lru_cache(maxsize=1 << 16)
def weight(key: str) -> float:
    """How distinctive a name is: 1.25 for "Silva, J.", 2 for "Wang, Wei", 5 for a rare given name and surname."""
    words, family_at, _, syllabic, *_ = read_form(key)
    return sum([word_weight(w, family=i >= family_at, first=i == 0, syllabic=syllabic) for i, w in enumerate(words)])


def _words(text: str) -> list[str]:
    return _WORD.findall(romanise(_APOSTROPHES.sub("", text)))


def _join_syllables(words: list[str]) -> list[str]:
    """ "Xin Ying" is "Xinying", and no fuller form of "Xin"."""
    if len(words) == 2 and all(1 < len(word) <= 6 and not lexicon().is_given(word) for word in words):
        return ["".join(words)]
    return words
