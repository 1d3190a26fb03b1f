"""Putting back the accented letters that a wrong encoding has turned into question marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache

import wordfreq

from mappings.model.edits import PERSON_ROLES, values
from mappings.model.record import Record

#: How often each word is met, by what is left of it when its accented letters are lost.
Spellings = dict[str, Counter[str]]

_ACCENTED = re.compile(r"\w*[^\W\x00-\x7f]\w*")
_DAMAGED = re.compile(r"\w*[?\ufffd][\w?\ufffd]*")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_CLEAR_LEAD = 3  # times as often as the next
_TEXTS = ("title", "abstract", "subject", *PERSON_ROLES)


def clear_leader(counts: Counter[str]) -> str:
    (first, most), (_, next_most), *_ = *counts.most_common(2), ("", 0), ("", 0)
    return first if most >= _CLEAR_LEAD * next_most else ""


def _by_remains(words: Iterable[tuple[str, int]]) -> Spellings:
    found = defaultdict[str, Counter[str]](Counter)
    for word, count in words:
        if not word.isascii():
            found[_NOT_ASCII.sub("?", word)][word] += count
    return dict(found)


def spellings_of(records: Iterable[Record]) -> dict[str, Spellings]:
    """By the language of the records, since Portuguese has "trânsito" and Spanish "tránsito"."""
    words = defaultdict[str, Counter[str]](Counter)
    for record in records:
        text = " ".join(text for field in _TEXTS for text in values(record, field))
        words[_language(record)].update(set(_ACCENTED.findall(text.lower())))
    return {language: _by_remains(counts.items()) for language, counts in words.items()}


def _language(record: Record) -> str:
    return "".join(record.languages[:1]).partition("-")[0]


@lru_cache(maxsize=4)
def _of_language(language: str) -> Spellings:
    listed = wordfreq.get_frequency_dict(language) if language in wordfreq.available_languages() else {}
    return _by_remains((word, int(share * 1e9)) for word, share in listed.items())


def respelt(text: str, record: Record, known: dict[str, Spellings]) -> str:
    """As the catalogue spells each word, or else the word list of the language."""

    def spelt(word: str) -> str:
        lost = word.lower().replace("\ufffd", "?")
        counts = known.get(_language(record), {}).get(lost) or _of_language(_language(record)).get(lost)
        if not (best := clear_leader(counts or Counter())):
            return word
        is_capitals = word.isupper() and len(word.strip("?\ufffd")) > 1
        pairs = zip(word, best.upper() if is_capitals else best, strict=False)
        return "".join(new if own in "?\ufffd" or not own.isascii() else own for own, new in pairs)

    # A question mark at the very end is more likely the text's own.
    body = text.removesuffix("?")
    return _DAMAGED.sub(lambda word: spelt(word[0]), body) + text[len(body) :]
