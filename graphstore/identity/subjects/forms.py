"""The forms under which a keyword is compared: its spelling, its lemmas, and what it may be a slip for."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from graphstore.identity.subjects import greek
from graphstore.identity.subjects.abbreviations import split_definition
from graphstore.identity.subjects.languages import CODES, language, lemma
from graphstore.identity.subjects.vocabulary import common_words, likely_languages, restore
from ontology.text import WORD, fold

# Signs that belong to a name stay: C++, C#, A*, .NET, Na+.
_TOKEN = re.compile(rf"(?:(?<!\S)\.)?{WORD}(?:[+#*]+(?!\w))?|&")
_POSSESSIVE = re.compile(r"(?<=\w)'s\b|\(s\)")
_PLURAL_ACRONYM = re.compile(r"\b([A-Z]{2,})'?s\b")
_ACRONYM = re.compile(r"\b[A-Z]{1,3}S\b")
_INVERTED = re.compile(r"([^\W\d][\w ]*), ([^\W\d][\w ]*)\.?")
_UMLAUT = re.compile("[äöüß]", re.IGNORECASE)
_NUMERALS = {"ii": "2", "iii": "3", "iv": "4"}


class Forms(NamedTuple):
    spelling: str  # without case, accents, spaces and punctuation
    lemmas: tuple[str, ...]  # the same, with every word uninflected; one for each way of reading it
    languages: tuple[str, ...]  # the tag's, else those that it may be in
    words: tuple[str, ...]  # folded
    short: str  # the spelling of an abbreviation that the keyword defines


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(_POSSESSIVE.sub("", fold(text)))


def squeeze(words: list[str] | tuple[str, ...]) -> str:
    """Join words so that `rain forest` meets `rainforest`, but `1.5` does not meet `15`."""
    joined = ""
    for word in words:
        joined += f".{word}" if word[:1].isdigit() and joined[-1:].isdigit() else word
    return joined


def lemma_of(words: tuple[str, ...], code: str, acronyms: frozenset[str] = frozenset()) -> str:
    rules = language(code)
    if len(words) == 1 and rules.fixed_alone.search(words[0]):
        return words[0]
    found = []
    for at, word in enumerate(words):
        # A last word joins nothing: it is the "O" of "blood group O".
        if at < len(words) - 1 and word in rules.joiners:
            found.append(rules.joiners[word])
        elif word in acronyms:
            found.append(word)
        elif greek.is_greek(word):
            found.append(greek.stem(word))
        else:
            found.append(_NUMERALS[word] if at and word in _NUMERALS else lemma(word, code))
    return squeeze(found)


def _acronyms(text: str, code: str) -> frozenset[str]:
    """Short words in capitals whose S is no plural. In a keyword that is all capitals, common words are not."""
    found = frozenset(word.lower() for word in _ACRONYM.findall(text))
    if found and text.isupper():
        return frozenset(word for word in found if common_words(code).get(word[:-1], 0) < 4)
    return found


@lru_cache(maxsize=1 << 12)
def forms(label: str, tag: str) -> Forms:
    text, short = split_definition(restore(label))
    words = tuple(tokens(_PLURAL_ACRONYM.sub(r"\1", text))) or (fold(label).strip() or label,)
    if any(map(greek.is_greek, words)) and any(len(word) > 2 and greek.is_greek(word) for word in words):
        languages: tuple[str, ...] = ("el",)
    else:
        languages = (tag.partition("-")[0].lower(),) if tag else likely_languages(words)
        if not tag and "de" in languages and _UMLAUT.search(text):
            languages = ("de", *(code for code in languages if code != "de"))
    # A second reading is for Spanish beside Portuguese, and English beside French, whose words are often the same.
    read_as = languages[:2] if set(languages[:2]) == {"es", "pt"} or languages[:2] == ("fr", "en") else languages[:1]
    lemmas = [lemma_of(words, code, _acronyms(text, code)) for code in read_as]
    if read_as == ("en",) and (inverted := _INVERTED.fullmatch(text)):
        lemmas.append(lemma_of(tuple(tokens(f"{inverted[2]} {inverted[1]}")), "en"))
    return Forms(
        squeeze(words),
        tuple(dict.fromkeys(lemmas)),
        languages,
        words,
        squeeze(tokens(_PLURAL_ACRONYM.sub(r"\1", short))),
    )


@cache
def _homographs(code: str) -> dict[str, str]:
    """Each listed spelling, with a name for its meaning."""
    meanings = {}
    for spellings in language(code).homographs:
        for spelling in spellings:
            meanings[spelling] = spellings[1] if spellings[0].isupper() and spelling.islower() else spelling
    return meanings


def meaning(label: str, languages: tuple[str, ...]) -> str:
    """Which of two words that differ only in accents or capitals a keyword is, where that is known."""
    word = label.strip(" .")
    for code in languages:
        if code in CODES and (found := _homographs(code).get(word) or _homographs(code).get(word.lower())):
            # Capitals are often written without their accents.
            return "" if word.isupper() and fold(word) == word.lower() and found != word else found
    return ""
