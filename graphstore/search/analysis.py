"""Words as the index holds them: folded, and stemmed after folding so that accents never change what is found."""

import threading
from functools import cache

import Stemmer

from ontology.text import fold

_ALGORITHMS = {
    "ca": "catalan", "da": "danish", "de": "german", "el": "greek", "en": "english", "es": "spanish",
    "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian", "nl": "dutch", "no": "norwegian",
    "pt": "portuguese", "ro": "romanian", "ru": "russian", "sv": "swedish", "tr": "turkish",
}  # fmt: skip
# The stemmers know these endings only with their accents.
_ENDINGS = {
    "pt": ("ção", "ções", "são", "sões", "ência", "ências", "ância", "âncias", "ável", "ível", "áveis", "íveis"),
    "es": ("ción", "logía", "logías"),
    "fr": ("ité", "ités", "ée", "ées"),
}
# Snowball leaves these plurals apart from their singulars.
_PLURALS = {"pt": {"oes": "ao", "aes": "ao", "ais": "al", "veis": "vel", "gens": "gem"}}
_MOST_CACHED = 300_000
_LONGEST_WORD = 60


class Stems(dict[str, str]):
    """Folded word to stem, marked with its language."""

    def __init__(self, language: str) -> None:
        self._language, self._lock = language, threading.Lock()
        self._stemmer = Stemmer.Stemmer(_ALGORITHMS[language], 0)
        self._endings = [(fold(ending), ending) for ending in _ENDINGS.get(language, ())]
        self._plurals = list(_PLURALS.get(language, {}).items())

    def __missing__(self, word: str) -> str:
        if len(self) > _MOST_CACHED:
            self.clear()
        form = word[:_LONGEST_WORD]
        for endings in (self._plurals, self._endings):
            for old, new in endings:
                if form.endswith(old) and len(form) > len(old) + 1:
                    form = form.removesuffix(old) + new
                    break
        with self._lock:
            stem = self[word] = f"{self._language}_{fold(self._stemmer.stemWord(form))}"
        return stem


@cache
def stems(language: str) -> Stems:
    return Stems(language)


def stem_language(tag: str, sample: str) -> str:
    """The language to stem a text in: Greek by its script, else that of its tag, else English."""
    letters = sample[:40]
    if not letters.isascii() and sum("α" <= c <= "ω" for c in letters) * 2 > len(letters):
        return "el"
    language = tag.partition("-")[0].lower()
    return language if language in _ALGORITHMS and language != "el" else "en"
