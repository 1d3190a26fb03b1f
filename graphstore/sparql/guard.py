"""Refusing SERVICE before evaluation. Oxigraph would send the request, and has no switch against it.

A scanner of our own could disagree with Oxigraph's parser about where a comment, IRI or literal ends, so the parser
itself decides: every "service" in the text is misspelt, which changes nothing unless one of them was the keyword.
Call this only in a worker process: deep nesting crashes the parser.
"""

import itertools
import re
import string

from pyoxigraph import Store

from ontology.errors import QueryError
from ontology.terms import PREFIXES

_WORD = re.compile("(se)rvic(e)", re.IGNORECASE | re.ASCII)
_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([4-7][0-9A-Fa-f])")
_POSITION = re.compile(r"error at (\d+):(\d+)")
_UPDATE = re.compile(
    r"(?:\s|#[^\n]*\n|(?:PREFIX\s*[^\s:<]*:|BASE)\s*<[^>]*>)*+(?:INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|WITH)\b",
    re.IGNORECASE,
)


def refuse_service(query: str, base: str) -> None:
    """Raise QueryError if the query uses SERVICE, or names it and is malformed."""
    plain = _ESCAPED_LETTER.sub(lambda m: c if (c := chr(int(m[1], 16))) in string.ascii_letters else m[0], query)
    for text in dict.fromkeys((query, plain)):
        if not _WORD.search(text):
            continue
        lower = text.lower()
        fillers = ("".join(letters) for letters in itertools.product("qzjkvw", repeat=4))
        filler = next((filler for filler in fillers if filler not in lower), "qqqq")
        masked = _WORD.sub(lambda m, f=filler: m[1] + "".join(map(_like, f, m[0][2:6])) + m[2], text)  # type: ignore[misc]
        # A last character that fits nowhere makes each parse fail, so nothing is evaluated, and shows how far it got.
        end = f"error at {text.count(chr(10)) + 2}:"
        as_masked, as_given = (_failure(f"{version}\n\x00", base) for version in (masked, text))
        if as_masked != as_given:
            raise QueryError("SERVICE is refused: a query may read only this catalogue")
        if not as_masked.startswith(end):
            raise syntax_error(_failure(masked, base, whole=True), query)


def _like(letter: str, original: str) -> str:
    return letter.upper() if original.isupper() else letter


def _failure(query: str, base: str, *, whole: bool = False) -> str:
    try:
        Store().query(query, base_iri=base, prefixes=PREFIXES)
    except SyntaxError as error:
        return str(error) if whole or not (found := _POSITION.match(str(error))) else found[0]
    return ""


def syntax_error(message: str, query: str) -> QueryError:
    """Oxigraph's message, made short enough to read."""
    if _UPDATE.match(query):
        return QueryError("SPARQL Update is refused: the catalogue changes only through the tessera command")
    if not (found := _POSITION.search(message)):
        return QueryError(f"SPARQL syntax error: {' '.join(message.split())[:300]}")
    line, column = int(found[1]), int(found[2])
    near = "".join(query.split("\n")[line - 1 : line])[max(column - 21, 0) : column + 20].strip()
    expected = " ".join(message[found.end() :].lstrip(": ").split())
    hint = f": {expected}" if len(expected) < 160 else ""
    hint = ": a prefix is not declared" if "Prefix not found" in expected else hint
    return QueryError(f"SPARQL syntax error at line {line}, column {column}, near `{near}`{hint}")
