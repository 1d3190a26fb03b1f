"""Folded text: the form in which spellings are compared, and short stable hashes of it."""

import hashlib
import re
import unicodedata
from functools import cache

# Letters that Unicode does not decompose into a base letter and a mark.
_PLAIN = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h", "’": "'"}
# Letters of their alphabets, although Unicode writes them with an accent: й, ї, ў, ئ. But ё is often written е.
_LETTERS = re.compile("(?![ёѐѝ])[\u0400-\u052fؤئ]")
# The blocks whose marks are part of a word's spelling: Thaana, the scripts of South and South-East Asia, and kana.
# Writers may leave out any other: the accents of Latin, Greek and Cyrillic, and the points of Hebrew and Arabic.
_SPELT = ((0x780, 0x800), (0x900, 0x1800), (0x1900, 0x1AB0), (0x1B00, 0x1C50), (0x3099, 0x309B), (0xA800, 0xAC00))
#: The marks that folded text keeps, for use in a character class: `\w` matches none of them.
MARKS = "".join(c for block in _SPELT for c in map(chr, range(*block)) if unicodedata.category(c)[0] == "M")
#: The pattern of a word.
WORD = rf"[^\W_]+(?:[{MARKS}]+[^\W_]*)*"
_WORD = re.compile(WORD)


def _decomposed(letter: str) -> str:
    # Case folding would make a letter of the iota subscript, which is a mark like any other.
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", letter).replace("\u0345", "").casefold())


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        folded = chr(code).lower()
        if not _LETTERS.match(folded) or unicodedata.is_normalized("NFD", folded):
            kept = (c for c in _decomposed(chr(code)) if c in MARKS or unicodedata.category(c)[0] != "M")
            folded = unicodedata.normalize("NFC", "".join(_PLAIN.get(c, c) for c in kept))
        self[code] = folded
        return folded


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Remove the differences of case, accents and final sigma. Punctuation, vowel signs and voicing marks stay."""
    return text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).translate(_FOLDING)


def words(text: str) -> list[str]:
    """The folded words of a text."""
    return _WORD.findall(fold(text))


def key(text: str) -> str:
    """The folded words, joined by single spaces."""
    return " ".join(words(text))


def is_in_capitals(text: str) -> bool:
    """Throughout, and too long for an acronym."""
    return len(text) > 7 and text.isupper()


def without_ligatures(text: str) -> str:
    """For a label. NFKC would also flatten "CO₂" and "m²"."""
    return re.sub("[\ufb00-\ufb06]", lambda ligature: fold(ligature[0]), text)


def stored_key(text: str) -> str:
    """As `key`, but without any mark. Ledgers hold digests of this, so it must never change; compare by `key`."""
    return " ".join(re.findall(r"[^\W_]+", text.lower() if text.isascii() else "".join(map(_unmarked, text))))


@cache
def _unmarked(letter: str) -> str:
    return "".join(_PLAIN.get(c, c) for c in _decomposed(letter) if not unicodedata.combining(c))


def digest(*parts: str) -> str:
    """Sixteen URL-safe characters for a sequence of strings; different sequences never share their input."""
    joined = "".join([f"{len(part)}:{part}" for part in parts]).encode("utf-8", "surrogatepass")
    return hashlib.blake2b(joined, digest_size=8).hexdigest()
