"""Words as the index holds them: folded, and stemmed after folding so that accents never change what is found."""

import re
import threading
import tomllib
from functools import cache, lru_cache
from pathlib import Path

import Stemmer

from graphstore.identity.subjects.vocabulary import common_words
from ontology.text import fold

_ALGORITHMS = {
    "ca": "catalan", "da": "danish", "de": "german", "en": "english", "es": "spanish",
    "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian", "nl": "dutch", "no": "norwegian",
    "nb": "norwegian", "pt": "portuguese", "ro": "romanian", "ru": "russian", "sv": "swedish", "tr": "turkish",
    "cs": "czech", "et": "estonian", "id": "indonesian", "lt": "lithuanian", "pl": "polish",
    "eu": "basque", "hi": "hindi", "hy": "armenian", "ne": "nepali", "sr": "serbian", "ta": "tamil",
}  # fmt: skip
COMPOUNDING = ("de", "nl", "sv", "da", "nb", "no", "fi", "hu")
_ENDINGS = Path(__file__).with_name("data") / "endings.toml"
_GREEK = re.compile("[α-ω]")
_ARABIC = re.compile("[\u0621-\u06d3]")
_DOUBLED, _ALIKE = re.compile(r"(.)\1"), str.maketrans("kzy", "cci")
_MOST_CACHED = 300_000
_LONGEST_WORD = 60
#: How much of a text decides its script.
SAMPLE = 200


class Stems(dict[str, str]):
    """Folded word to stem, marked with its language."""

    def __init__(self, language: str) -> None:
        self._language, self._lock = language, threading.Lock()
        self._stemmer = Stemmer.Stemmer(_ALGORITHMS[language], 0) if language in _ALGORITHMS else None
        rules = tomllib.loads(_ENDINGS.read_text(encoding="utf-8")).get(language, ())
        self._rules = [(re.compile(f"(?:{pattern})$"), replacement) for pattern, replacement in rules]
        self._any_rule = re.compile("|".join(pattern.pattern for pattern, _ in self._rules))

    def __missing__(self, word: str) -> str:
        if len(self) > _MOST_CACHED:
            self.clear()
        form = word[:_LONGEST_WORD]
        for pattern, replacement in self._rules if self._any_rule.search(form) else ():
            form = pattern.sub(replacement, form, count=1)
        if self._stemmer:
            with self._lock:
                form = self._stemmer.stemWord(form)
        stem = f"{self._language}_{fold(form)}"
        if len(word) <= _LONGEST_WORD:
            self[word] = stem
        return stem


@cache
def stems(language: str) -> Stems:
    return Stems(language)


def has_stemmer(language: str) -> bool:
    return language in _ALGORITHMS or language == "el"


@lru_cache(maxsize=1 << 17)
def compound_parts(word: str, language: str) -> tuple[str, ...]:
    """The common words that a folded compound begins and ends with, in a language that writes nouns together."""
    if language not in COMPOUNDING or not 8 <= len(word) <= _LONGEST_WORD:
        return ()
    known, parts = common_words(language), []
    for cut in range(4, len(word) - 3):
        start, end = word[:cut], word[cut:]
        if start not in known:
            # An s or n may join the parts.
            start = start[:-1] if cut > 4 and start[-1] in "sn" and start[:-1] in known else ""
        if end not in known:
            end = ""
        if start or end:
            parts += [part for part in (start, end) if (start and end) or len(part) > 6]
    return tuple(dict.fromkeys(parts))


def grams(word: str) -> list[str]:
    """The runs of four letters in a folded word, spelt so that Photolumineszenz shares most with photoluminescence."""
    if len(word) < 3 or not word.isalpha():
        return []
    spelt = "^" + _DOUBLED.sub(r"\1", word[:_LONGEST_WORD].replace("ph", "f").replace("th", "t").translate(_ALIKE))
    return list(dict.fromkeys(spelt[at : at + 4] for at in range(max(len(spelt) - 3, 1))))


def stem_language(tag: str, sample: str) -> str:
    """The language to stem a folded text in: Greek and Arabic by their script, else that of its tag, else English."""
    letters, language = sample[:SAMPLE], tag.partition("-")[0].lower()
    greek = 0 if letters.isascii() else len(_GREEK.findall(letters))
    # A Greek title may be mostly the Latin names of species or programs; an English one may hold a few Greek letters.
    if greek * (8 if language == "el" else 3) > len(letters):
        return "el"
    if not letters.isascii() and 3 * len(_ARABIC.findall(letters)) > len(letters):
        return "ar"
    return language if language in _ALGORITHMS else "en"
