"""From text as received to the text that was meant."""

import html
import re
import unicodedata
from functools import lru_cache

from ontology.codes import WordList

#: Where a reader has met the start of a paragraph. To `clean` it is a space.
PARAGRAPH = "\u2029"
_PARAGRAPHS = re.compile(rf"{PARAGRAPH}|(?:</|&lt;/)(?:jats:)?p(?:>|&gt;)", re.I)
_PLACEHOLDERS = WordList("words", "placeholders", "mappings")
# UTF-8 read as a one-byte code page: a lead byte, then a continuation byte.
_MOJIBAKE = re.compile("[ÂÃÄÅÎÏÐÑâΞ][\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,10});")
_ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+))*\s*/?>"""
_BLOCK = re.compile(rf"</?(?:jats:)?(?:p|br|div|li|ul|ol|h[1-6]|blockquote|sec|title){_ATTRIBUTES}", re.I)
_INLINE = re.compile(
    rf"</?(?:jats:)?(?:i|b|u|em|strong|su[bp]|span|font|a|italic|bold|sc|scp|inf|small|tt|mml:\w+){_ATTRIBUTES}", re.I
)
_SCRIPT = re.compile(r"<(?:jats:)?(sup|sub|inf)>([0-9+−–=()-]{1,8})</(?:jats:)?\1>", re.I)
_RAISED = str.maketrans("0123456789+-−–=()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾")
_LOWERED = str.maketrans("0123456789+-−–=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\ufeff\ufffe\uffff\ud800-\udfff]")
_UNSPACED = re.compile("[\u3040-\u9fff]")
_CELL_ERROR = re.compile(r"#¡?[A-Z]{3,6}(?:/0)?[!?]")  # #REF!, #DIV/0!
_ELEMENTS = frozenset({"Na", "Nd", "Nan", "Nil"})  # sodium, neodymium and given names


def clean(text: str) -> str:
    """One line of NFC text, without markup, entities, control characters or a wrong decoding."""
    if "&" in text:
        text = unescaped(text)
    if "<" in text:
        text = _without_markup(text)
    if "\\'" in text:  # left by a database's escaping. In plain ASCII and before a vowel it may be TeX's accent
        text = re.sub(r"(?<=\w)\\'" + "(?![aeiouyAEIOUY{])" * text.isascii(), "'", text)
    if not text.isascii():
        if _MOJIBAKE.search(text):
            import ftfy

            text = ftfy.fix_encoding(text)
        text = unicodedata.normalize("NFC", text)
    if text.isprintable():
        return " ".join(text.split()) if "  " in text else text.strip()
    text = " ".join(text.split())
    return text if text.isprintable() else unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def clean_prose(text: str) -> str:
    """A line for each paragraph that markup shows. Bare line breaks may only be those of a printed page."""
    return "\n".join(filter(None, map(clean, _PARAGRAPHS.split(text))))


def unescaped(text: str) -> str:
    for _ in range(2):  # `&amp;#233;` is common; more rounds are not
        text = _ENTITY.sub(_character, text)
    return text


def _without_markup(text: str) -> str:
    def shifted(found: re.Match[str]) -> str:
        return found[2].translate(_RAISED if found[1].lower() == "sup" else _LOWERED)

    def tag(found: re.Match[str]) -> str:
        # Never closed, <a> is an axis of a crystal or a mean.
        return found[0] if found[0] in ("<a>", "<b>", "<u>") and f"</{found[0][1]}>" not in text.lower() else ""

    return _INLINE.sub(tag, _BLOCK.sub(" ", _SCRIPT.sub(shifted, text)))


def _character(entity: re.Match[str]) -> str:
    found = html.unescape(entity[0])
    # html.unescape also takes the start of a word for an entity: `&notes;` is not `¬es;`.
    return entity[0] if len(found) > 2 else found.replace("\ufffd", "")


def is_placeholder(text: str) -> bool:
    """Whether the text only stands where a value is missing."""
    return len(text) < 48 and _is_placeholder(text)


@lru_cache(maxsize=32768)
def _is_placeholder(text: str) -> bool:
    if _CELL_ERROR.fullmatch(text):
        return True
    return not text.strip(" -–—_.,;:?*/[]()#+") or (
        text not in _ELEMENTS and "+" not in text and bool(_PLACEHOLDERS.exact(text))
    )


def word_count(text: str) -> int:
    """Where a script leaves no spaces, about two Chinese or Japanese signs make a word."""
    return text.count(" ") + 1 + (0 if text.isascii() else len(_UNSPACED.findall(text)) // 2)


def says_undated(text: str) -> bool:
    return _PLACEHOLDERS.exact(text) == "undated"


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """Split a list, leaving `Burgos (Spain; province)` whole."""
    pieces: list[str] = []
    for piece in text.split(separator):
        if pieces and pieces[-1].count("(") > pieces[-1].count(")") and ")" in text and len(pieces[-1]) < 300:
            pieces[-1] += separator + piece
        else:
            pieces.append(piece)
    return [piece.strip() for piece in pieces]


def without_full_stop(text: str) -> str:
    """Remove closing punctuation, but not the full stop of an initial or a common abbreviation."""
    text = text.rstrip(" ,;:/=")
    if text.endswith(".") and not re.search(
        r"(?:(?<![^\W\d_])[^\W\d_]|\b(?:Jr|Sr|Inc|Ltd|Co|etc|Univ|Dept)|\.)\.$", text[-8:]
    ):
        return text[:-1].rstrip()
    return text
