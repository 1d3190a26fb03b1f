"""Vietnamese, whose tone and vowel marks are letters, although it is often typed without them.

It shares those marks with the accents of other languages, so they are folded like accents: `Nguyen` finds `Nguyễn`.
Two texts that fold alike are then told apart by their tones.
"""

import re
import unicodedata
from functools import lru_cache

from ontology.text import fold

_WORD = re.compile(r"[^\W\d_]+")
_SYLLABLE = re.compile(r"(?:ngh?|[cgknpt]h|gi|qu|tr|[bcdghklmnprstvx])?[aeiouy]{1,3}(?:ch|ng|nh|[cmnpt])?")
_OWN_LETTER = re.compile("[ơưĩũ\u1ea0-\u1ef9]")
_TONE = re.compile("[\u0300\u0301\u0303\u0309\u0323]")
_OTHER_LANGUAGES = ("pt", "es", "fr", "it")


@lru_cache(maxsize=1 << 14)
def tones(text: str) -> tuple[str, ...]:
    """The syllables of a text that may be Vietnamese and has marks, each with its tone last: `hoà` is `hòa`."""
    written = [] if text.isascii() else _WORD.findall(unicodedata.normalize("NFC", text).lower())
    syllables = [word for word in written if _SYLLABLE.fullmatch(fold(word))]
    if all(map(str.isascii, syllables)) or (syllables != written and not any(map(_OWN_LETTER.search, syllables))):
        return ()
    parts = (unicodedata.normalize("NFD", word) for word in syllables)
    return tuple(_TONE.sub("", word) + "".join(_TONE.findall(word)) for word in parts)


def tones_differ(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Whether each has a syllable that the other has only with other marks: `Hùng` and `Hưng`."""
    return not {fold(word) for word in a if word not in b}.isdisjoint(fold(word) for word in b if word not in a)


def is_vietnamese(syllable: str) -> bool:
    """Whether a word with marks is Vietnamese rather than an accented word of another language, as `chá` is."""
    from wordfreq import get_frequency_dict

    word = syllable.lower()
    if _OWN_LETTER.search(word):
        return True
    own, *others = (get_frequency_dict(code, "small").get(word, 0.0) for code in ("vi", *_OTHER_LANGUAGES))
    return own > max(others)
