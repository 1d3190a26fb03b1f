"""Folded text: the form in which spellings are compared, and short stable hashes of it."""

import hashlib
import re
import unicodedata

_WORD = re.compile(r"[^\W_]+")
# Letters that Unicode does not decompose into a base letter and a mark.
_PLAIN = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h", "’": "'"}


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        # Case folding would make a letter of the iota subscript, which is a mark like any other.
        parts = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", chr(code)).replace("\u0345", "").casefold())
        folded = self[code] = "".join(_PLAIN.get(c, c) for c in parts if not unicodedata.combining(c))
        return folded


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Remove the differences of case, accents and final sigma. Punctuation stays."""
    return text.lower() if text.isascii() else text.translate(_FOLDING)


def words(text: str) -> list[str]:
    """The folded words of a text."""
    return _WORD.findall(fold(text))


def key(text: str) -> str:
    """The folded words, joined by single spaces."""
    return " ".join(words(text))


def digest(*parts: str) -> str:
    """Sixteen URL-safe characters for a sequence of strings; different sequences never share their input."""
    joined = "".join([f"{len(part)}:{part}" for part in parts]).encode("utf-8", "surrogatepass")
    return hashlib.blake2b(joined, digest_size=8).hexdigest()
