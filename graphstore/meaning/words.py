"""What each word is to a phrase, in the language of its text."""

import re
import tomllib
import unicodedata
import zlib
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from graphstore.identity.subjects import greek
from graphstore.identity.subjects.languages import CODES
from graphstore.identity.subjects.vocabulary import LATIN, common_words, likely_languages
from graphstore.identity.topics.words import grammar_words, read_word
from graphstore.search.analysis import compound_parts, has_stemmer
from graphstore.search.analysis import stems as stemmer
from mappings.model.record import Text
from ontology.text import MARKS, fold, words

# Tokens are not folded yet, so they may hold accents that no letter includes, and the points of Hebrew and Arabic.
_POINTS = "".join(c for c in map(chr, range(0x300, 0x700)) if unicodedata.category(c) == "Mn")
_WORD = rf"[^\W_]+(?:[{MARKS}{_POINTS}]+[^\W_]*)*"
TOKEN = re.compile(rf"{_WORD}(?:\+\+|#)?|(?<=\w)-(?=\w)|(?<=\w\w)['’]s\b|(?<=\w\ws)['’](?= )|[^\w\s'’]")
SUBDIVISION = re.compile(r"\s*(?:--| [-–—] |\(| / ).*")
LONGEST_PHRASE = 4  # words, without those of grammar
TITLE_WEIGHT = 3  # a word of a title counts as so many of an abstract
_POSSESSIVE = re.compile(" (?=['’])")
_ENDING = re.compile("(?:[aeiouy]+(?:ch|m[aiu]?|w|v|ho|s)?|[аеиіоуюяїй]+(?:ми?|х|в|го)?)$")  # where there is no stemmer
_YEAR = re.compile(r"(?:19|20)\d\d")
#: Tried in turn for a long text that has hardly any grammar of the listed languages.
_FURTHER = ("nl", "fi", "sv", "da", "nb", "ca", "ro", "pl", "cs", "hu", "tr", "id", "ru", "uk", "bg", "sl", "lt")
#: These have so many endings that a dictionary must tell which form of a word is a heading's.
_DECLINING = ("fi", "et", "hu", "tr", "pl", "cs", "sk", "sl", "ru", "uk", "lt", "lv", "sv", "da", "nb")
_SAMPLE = 400  # characters
#: Zipf frequencies: of a word that no list has; and from which a word is grammar, plus so much for each letter.
UNKNOWN_ZIPF, _GRAMMAR_ZIPF, _PER_LETTER = 2.5, 5.2, 0.12
_LONG_TEXT, _GRAMMAR_SHARE = 25, 0.17  # a text of so many words has at least this share of its language's grammar
_TAG_VOTES = 1.5  # a language tag breaks a tie of one word of grammar, and no more
_ENGLISH_LEAD = 0.7  # in mean Zipf frequency, by which a short text is English whatever its tag


class Role(IntEnum):
    """Those from FILLER on are the words of phrases."""

    BREAK = 0  # punctuation, and bare numbers
    CONJUNCTION = 1
    GRAMMAR = 2
    LINK = 3
    HYPHEN = 4
    FILLER = 5  # what any title may say of its study, such as "analysis"
    SITE = 6  # a kind of firm, school or district
    LIGHT = 7  # who was studied, and common methods
    CONTENT = 8


_LISTED = {"frame": Role.FILLER, "parts": Role.FILLER, "site": Role.SITE, "light": Role.LIGHT}


@cache
def _rules() -> dict[str, dict[str, Any]]:
    return tomllib.loads((files("graphstore.meaning") / "data/languages.toml").read_text("utf-8"))


class Language:
    def __init__(self, code: str) -> None:
        rules = _rules().get(code, {})
        self.code, self.head_first = code, rules.get("head") == "first"
        self.links, self.articles = (frozenset(rules.get(name, "").split()) for name in ("links", "articles"))
        self.loose_links = frozenset(rules.get("loose_links", "").split())
        self.kinds = frozenset(rules.get("kinds", "").split())
        self.no_noun = re.compile(rules.get("no_noun", "$^"))
        self.before_verbs = frozenset(rules.get("before_verbs", "").split())
        self._oblique = re.compile(rules.get("oblique", "$^"))
        self.declines = code in _DECLINING
        self._listed = bool(grammar_words(code))
        self.grammar = grammar_words(code) | self.links | self.articles | frozenset(rules.get("grammar", "").split())
        self.grammar |= {"the", "of", "and"}  # a text in any language may quote an English title
        if "grammar" not in rules:
            self.grammar |= {
                word for word, zipf in common_words(code).items() if zipf >= _GRAMMAR_ZIPF + _PER_LETTER * len(word)
            }

    def read(self, token: str) -> tuple[Role, str]:
        """A token's role, and what its inflected forms share."""
        if not token[0].isalnum():
            return Role.HYPHEN if token == "-" else Role.LINK if token[0] in "'’" else Role.BREAK, ""
        word = fold(token)
        if word.isdigit():
            return Role.BREAK, "" if _YEAR.fullmatch(word) else word
        listed = read_word(token, self.code) if self._listed else None
        # "WHO" and "IT" are no grammar, unless the whole text is in capitals; `Corpus` lowers such a text.
        if word in self.grammar and not (len(token) > 1 and token.isupper()):
            joins = listed is not None and listed.role == "conjunctions" and len(word) < 4
            return Role.LINK if word in self.links else Role.CONJUNCTION if joins else Role.GRAMMAR, ""
        if len(word) == 1:
            return Role.BREAK, word
        if listed and (self.code in CODES or greek.is_greek(word)):
            # An acronym keeps its last letter: AIDS is no plural.
            stem = word if token.isupper() and len(word) < 6 else listed.stem
            return _LISTED.get(listed.role, Role.CONTENT), stem
        return Role.CONTENT, self.stem(word)

    def lemma(self, word: str) -> str:
        from simplemma import lemmatize  # most writes need no dictionary, and need not wait for one

        return lemmatize(word, lang=self.code, low_memory=True)

    def is_oblique(self, phrase: Sequence[str]) -> bool:
        """Whether a phrase in lower case has a form that no heading would have."""
        return self._oblique.search(" ".join(phrase)) is not None

    def stem(self, word: str) -> str:
        """What a folded word shares with those derived from it."""
        if has_stemmer(self.code):
            return stemmer(self.code)[word]
        return (_ENDING.sub("", word) if len(word) > 4 else word) if self.declines else word

    def stems(self, token: str) -> list[str]:
        """The stems of a word and, in a compound, of its parts."""
        word = fold(token)
        return [self.stem(part) for part in (word, *compound_parts(word, self.code))]


language = cache(Language)


def written(tokens: Iterable[str]) -> str:
    return _POSSESSIVE.sub("", " ".join(tokens).replace(" - ", "-"))


def number(code: str, stem: str) -> int:
    """A word of a language as 64 bits that are the same in every process."""
    data = f"{code} {stem}".encode(errors="replace")
    return (zlib.crc32(data) << 32 | zlib.crc32(data[::-1], 1)) or 1


def stems_of(code: str, spelling: str) -> list[int]:
    return list(dict.fromkeys(number(code, stem) for stem in language(code).stems(spelling)))


def phrase_stems(label: Text) -> list[int]:
    """Those of its words, the last repeated up to the length of the longest phrase."""
    tokens = [token for token in TOKEN.findall(label.value) if language(label.lang).read(token)[0] >= Role.FILLER]
    stems = [stems_of(label.lang, token)[0] for token in tokens[:LONGEST_PHRASE]] or [0]
    return stems + stems[-1:] * (LONGEST_PHRASE - len(stems))


def is_undivided(keyword: str) -> bool:
    """Whether a keyword has no subdivision or qualifier."""
    return not SUBDIVISION.search(keyword)


def _likeliest(sample: Sequence[str], codes: Sequence[str], stated: str) -> tuple[float, str]:
    votes = [
        (sum(map(language(code).grammar.__contains__, sample)) + _TAG_VOTES * (code == stated), code) for code in codes
    ]
    return max(votes, key=lambda vote: vote[0])


def _mean_zipf(sample: Sequence[str], code: str) -> float:
    known = common_words(code)
    return sum(known.get(word, UNKNOWN_ZIPF) for word in sample) / len(sample) if known else 9.0


def language_of(text: str, expected: str) -> str:
    """By its words of grammar. Tags are often the record's and not the text's, so `expected` only settles a doubt."""
    sample, stated = words(text[:_SAMPLE]), expected.partition("-")[0].lower()
    stated = {"no": "nb"}.get(stated, stated)
    if sum(map(greek.is_greek, sample)) * 3 > len(sample):
        return "el"
    votes, code = _likeliest(sample, [*LATIN, *([stated] if stated not in ("", "el") else ())], stated)
    if len(sample) >= _LONG_TEXT and votes < _GRAMMAR_SHARE * len(sample):
        more, other = _likeliest(sample, _FURTHER, stated)
        return other if more > 1.5 * votes and more > 3 else code
    is_short = code == stated != "en" and 0 < len(sample) < _LONG_TEXT
    if is_short and _mean_zipf(sample, "en") > _mean_zipf(sample, code) + _ENGLISH_LEAD:
        return "en"  # a translated title under its record's tag
    return code if votes else likely_languages(sample)[0]


@lru_cache(maxsize=1 << 16)
def keyword_language(text: str, tag: str, expected: str) -> str:
    """That of its tag, else of its work, unless its words are plainly another's."""
    sample, own = words(text), tag or expected
    if sample and own != "en" and _mean_zipf(sample, "en") > _mean_zipf(sample, own) + _ENGLISH_LEAD:
        return "en"  # repositories tag all the keywords of a record alike
    if tag:
        return "en" if tag != "en" and tag in LATIN and sample and likely_languages(sample) == ("en",) else tag
    if any(map(greek.is_greek, sample)):
        return "el"
    likely = likely_languages(sample)
    if expected in LATIN or expected == "el":
        return expected if expected in likely else likely[0]
    foreign = all(word in common_words("en") and word not in common_words(expected) for word in sample)
    return "en" if foreign else expected
