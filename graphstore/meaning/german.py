"""German phrases in the nominative. The catalogue's own articles tell the gender of each noun."""

import re
from collections import Counter, defaultdict
from functools import cached_property

import numpy as np

from graphstore.identity.subjects.vocabulary import common_words
from graphstore.meaning.corpus import Corpus
from graphstore.meaning.words import Role, language
from ontology.text import fold

_ADJECTIVE = re.compile(r"([a-zäöüßA-ZÄÖÜ][a-zäöüß]{2,})e[nmrs]?")
_FEMININE = re.compile(r"(?:ung|[hk]eit|schaft|ion|tät|ik|ie|enz|anz|ur)$")
#: The ending that an adjective takes with no article, by an article that its noun has been met with.
_ENDINGS = {"das": "es", "die": "e", "eine": "e", "einer": "e", "zur": "e", "den": "er", "einen": "er"}
_SHORTEST_PART = 4


class Declension:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus, self._rules = corpus, language("de")

    @cached_property
    def _words(self) -> set[str]:
        pairs = zip(self._corpus.spellings, self._corpus.form_languages, strict=True)
        return {word for word, code in pairs if code == "de"}

    @cached_property
    def _endings(self) -> dict[str, Counter[str]]:
        """By noun in lower case, the endings that the articles before it call for. One adjective may stand between."""
        corpus, found = self._corpus, defaultdict[str, Counter[str]](Counter)
        is_noun = corpus.flags(lambda rules, word: rules.code == "de" and word[0].isupper())
        at = np.flatnonzero(
            corpus.flags(lambda rules, word: rules.code == "de" and word.lower() in _ENDINGS)[corpus.forms]
        )
        nouns = at + 1 + (~is_noun[corpus.forms[at + 1]] & (corpus.roles[at + 1] >= Role.FILLER))
        # "die Arbeit der ..." ends at the noun; in "die Berliner Mauer" the first capital is an adjective's.
        whole = is_noun[corpus.forms[nouns]] & (
            corpus.roles[np.minimum(nouns + 1, len(corpus.roles) - 1)] < Role.HYPHEN
        )
        pairs = Counter(zip(corpus.forms[at[whole]].tolist(), corpus.forms[nouns[whole]].tolist(), strict=True))
        for (article, noun), count in pairs.items():
            found[corpus.spellings[noun].lower()][_ENDINGS[corpus.spellings[article].lower()]] += count
        return found

    def _ending(self, noun: str) -> str:
        """A compound has the gender of its last part."""
        if _FEMININE.search(noun):
            return "e"
        parts = (noun[cut:].lower() for cut in range(max(len(noun) - _SHORTEST_PART, 0) + 1))
        return next((self._endings[part].most_common(1)[0][0] for part in parts if part in self._endings), "")

    def _noun(self, word: str) -> tuple[str, bool]:
        """It in the nominative, and whether it is a plural."""
        if word.isupper() or not word.endswith(("n", "s", "e", "er")):
            return word, False
        lemma = self._rules.lemma(word)
        if lemma == word or not lemma[0].isupper() or not (lemma in self._words or fold(lemma) in common_words("de")):
            return word, False
        if word.endswith("s"):
            return (lemma if word.startswith(lemma) else word), False
        is_dative = word.endswith("n") and word[:-1] != lemma and word[:-1] in self._words
        return word[:-1] if is_dative else word, True

    def nominative(self, words: list[str]) -> list[str]:
        """For a noun, and any adjectives before it. Whatever is not known stays as it was written."""
        *before, last = words
        # An adjective has a capital in a name, as in "Kalter Krieg", and none elsewhere.
        stems = [found[1] for word in before if word.lower() in self._words and (found := _ADJECTIVE.fullmatch(word))]
        if len(stems) < len(before) or not last[0].isupper():
            return words
        noun, is_plural = self._noun(last)
        ending = "e" if is_plural or not before else self._ending(noun)
        return [*(stem + ending for stem in stems), noun] if ending else words
