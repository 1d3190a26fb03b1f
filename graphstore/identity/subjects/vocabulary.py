"""What wordfreq's lists say of a word: how common it is, in which language, and what it may be a slip for."""

import inspect
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path

from graphstore.storage.cache import remembered
from ontology.text import digest, fold

LATIN = ("en", "es", "pt", "de", "fr", "it")
_RAREST_TRIGRAM = -5.7
_MOSTLY_ENGLISH = 1.5  # the log of how much likelier it is, for a technical term or a slip
_LOST = re.compile(r"[^\W\d_]*(?:[?\ufffd]+[^\W\d_]+)+")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def _bands(code: str, size: str) -> list[list[str]]:
    """Words by frequency: band n holds those of Zipf value 9 - n / 100."""
    import wordfreq  # a tenth of a second, which reading a catalogue should not pay

    if code not in wordfreq.available_languages(size):
        return []
    bands: list[list[str]] = wordfreq.get_frequency_list(code, size)
    return bands


@cache
def common_words(code: str) -> dict[str, float]:
    """The Zipf value, 3 to 8, of each folded word that occurs at least once in a million."""

    def folded() -> dict[str, float]:
        bands = _bands(code, "small")
        return {fold(word): 9 - n / 100 for n in reversed(range(len(bands))) for word in bands[n]}

    # Nearly every write needs these lists, and making them would be a fifth of a small one.
    is_code = re.fullmatch("[a-z]{2}", code)  # and so fit for a file's name
    return remembered(f"words-{code}-{_version()}", dict[str, float], folded) if is_code else folded()


@cache
def _version() -> str:
    """Changes with the lists and with the code that folds them."""
    code = (Path(file).read_text("utf-8") for file in (__file__, inspect.getfile(fold)))
    return digest(metadata.version("wordfreq"), unicodedata.unidata_version, *code)


@cache
def _attested(code: str) -> list[str]:
    # Searching the bands as text is quicker, for the few words asked about, than indexing half a million.
    return [f" {' '.join(band)} " for band in _bands(code, "large")]


def has_long_list(code: str) -> bool:
    return bool(_attested(code))


@lru_cache(maxsize=1 << 14)
def rare_frequency(written: str, code: str) -> float:
    """The Zipf value, from 1 up, of a word in the long lists; 0 if they lack it."""
    wanted = f" {written.casefold()} "
    return next((9 - n / 100 for n, band in enumerate(_attested(code)) if wanted in band), 0.0)


def is_compound(word: str, code: str) -> bool:
    """Whether a German word is two common ones. No list can hold all such words."""
    if code != "de" or len(word) < 9:
        return False
    known = common_words(code)
    return any(
        known.get(word[cut:], 0) >= 3.3
        and (word[:cut] in known or (word[cut - 1] in "sn" and word[: cut - 1] in known))
        for cut in range(4, len(word) - 3)
    )


def _trigrams(word: str) -> list[str]:
    """And twice its ending, in which cognates differ."""
    return [*(f" {word} "[at : at + 3] for at in range(len(word))), *[f"{word[-4:]} "] * 2]


@cache
def _trigram_logs(code: str) -> dict[str, float]:
    """The log frequency of each three letters in a language's longer words."""

    def counted() -> dict[str, float]:
        counts = Counter(one for word in common_words(code) if len(word) > 5 for one in _trigrams(word))
        total = counts.total()
        return {one: math.log10(count / total) for one, count in counts.items()}

    return remembered(f"trigrams-{code}-{_version()}", dict[str, float], counted)


@lru_cache(maxsize=1 << 17)
def _evidence(word: str) -> tuple[float, ...]:
    """Its Zipf value in each language. A word that no list holds gets from 2 to 4, by how each language spells."""
    found = tuple(common_words(code).get(word, 2.0) for code in LATIN)
    if max(found) > 2:
        return found
    trigrams = _trigrams(word)
    spelt = [sum(logs.get(one, _RAREST_TRIGRAM) for one in trigrams) for logs in map(_trigram_logs, LATIN)]
    spelt[0] += _MOSTLY_ENGLISH
    return tuple(max(4 - (max(spelt) - own) / 2, 2.0) for own in spelt)


def likely_languages(words: Sequence[str]) -> tuple[str, ...]:
    """The languages in Latin script that folded words may be in, the likeliest first."""
    scores = [sum(column) for column in zip(*map(_evidence, words), strict=True)]
    if not scores:
        return LATIN[:1]
    # Keywords in English turn up in every repository, and its words in every list.
    scores[0] += 0.7
    floor = max(scores) - 2.2
    return tuple(LATIN[n] for n in sorted(range(len(LATIN)), key=lambda n: -scores[n]) if scores[n] >= floor)


@cache
def _by_shape(code: str) -> dict[tuple[str, int], list[str]]:
    found = defaultdict(list)
    for word in reversed(common_words(code)):
        if len(word) > 4:
            found[word[0], len(word)].append(word)
    return found


@lru_cache(maxsize=1 << 16)
def correction(word: str, code: str) -> str:
    """A common word with the same first letter that is one slip of the hand from `word`, or ""."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extractOne

    for length in (len(word) + 1, len(word), len(word) - 1):
        if near := extractOne(word, _by_shape(code).get((word[0], length), ()), scorer=OSA.distance, score_cutoff=1):
            return near[0]
    return ""


@cache
def _without_accented_letters() -> dict[str, str]:
    ranked = sorted(
        (-n, word)
        for code in LATIN[1:]
        for n, band in enumerate(_bands(code, "small"))
        for word in band
        if not word.isascii()
    )
    return {_NOT_ASCII.sub("?", word): word for _, word in ranked}


def is_damaged(text: str) -> bool:
    """Whether a wrong encoding has left question marks for letters, as in `Educa??o`."""
    return ("?" in text or "\ufffd" in text) and _LOST.search(text) is not None


def restore(text: str) -> str:
    """Put back, for comparison only, the letters that a damaged text has lost, where a common word fits."""
    if not is_damaged(text):
        return text
    known = _without_accented_letters()
    return _LOST.sub(lambda lost: known.get(lost[0].lower().replace("\ufffd", "?"), lost[0]), text)
