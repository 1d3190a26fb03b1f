"""A query as tokens, for rewriting it and for pointing at its faults. No guard rests on this alone."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from urllib.parse import urljoin

from ontology.terms import PREFIXES

_LETTER = r"[\w\u00b7\u0300-\u036f\u203f\u2040]"
_LOCAL = rf"(?:{_LETTER}|[:-]|%[0-9A-Fa-f]{{2}}|\\[_~.!$&'()*+,;=/?#@%-])"
# In `?y<2020&&?y>2010` and `COUNT(?y<2020)>1` the brackets hold what could be a relative IRI.
_COMPARISONS = r"(?![A-Za-z][\w+.-]*:/)(?:[?$=]|[^<>\s(/]*\)|[^<>\s]*?(?:&&|[(,=+*-][?$]))"
_KINDS = {
    "comment": r"#[^\r\n]*",
    "string": "|".join(
        [rf"{q}{{3}}(?:{q}{{0,2}}(?:[^{q}\\]|\\.))*+{q}{{3}}" for q in "\"'"]
        + [rf"{q}(?:[^{q}\\\r\n]|\\.)*+{q}" for q in "\"'"]
    ),
    "iri": rf"<(?!{_COMPARISONS})" + r'(?:[^<>"{}|^`\\\x00-\x20]|\\[uU])*+>',
    "variable": rf"[?$]{_LETTER}+",
    "language": r"@[A-Za-z0-9-]+",
    "name": rf"(?:{_LETTER}(?<!\d)(?:{_LETTER}|[.-])*+)?:(?:\.*{_LOCAL})*+",
    "number": r"(?:\d*\.)?\d+(?:[eE][+-]?\d+)?",
    "word": r"\w+",
    "mark": r"\S",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()), re.DOTALL)
_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int

    @property
    def keyword(self) -> str:
        return self.text.upper() if self.kind == "word" else ""


def tokenise(query: str) -> list[Token]:
    """Without comments and white space."""
    found = _TOKEN.finditer(query)
    return [Token(one.lastgroup or "", one[0], *one.span()) for one in found if one.lastgroup != "comment"]


def operation(tokens: Sequence[Token]) -> str:
    """The first keyword after the prologue: a query form, or a verb of SPARQL Update."""
    word = "".join(token.text.upper() for token in tokens[prologue_length(tokens) :][:1])
    return next((form for form in _FORMS if word.startswith(form)), word)


def prologue_length(tokens: Sequence[Token]) -> int:
    """The number of tokens in the BASE, PREFIX and VERSION declarations, each of which ends in an IRI or a string."""
    length = 0
    while length < len(tokens) and tokens[length].text.upper().startswith(("BASE", "PREFIX", "VERSION")):
        ends = (n for n in range(length, len(tokens)) if tokens[n].kind in ("iri", "string"))
        length = next(ends, len(tokens) - 1) + 1
    return length


class Namespaces:
    """The prefixes and the base that are in force in a query."""

    def __init__(self, tokens: Sequence[Token], base: str) -> None:
        self.base, self.prefixes = base, dict(PREFIXES)
        for before, name, token in zip([None, *tokens], tokens, tokens[1:], strict=False):
            if token.kind == "iri" and name.keyword == "BASE":
                self.base = self.iri(token)
            elif token.kind == "iri" and name.kind == "name":
                if before and before.keyword == "PREFIX":
                    self.prefixes[name.text[:-1]] = self.iri(token)
                elif name.text.upper().startswith("PREFIX") and name.text.endswith(":"):
                    self.prefixes[name.text[6:-1]] = self.iri(token)

    def iri(self, token: Token) -> str:
        """The IRI that a token stands for, else nothing."""
        if token.kind == "iri":
            text = token.text[1:-1]
            if re.match(r"[A-Za-z][\w+.-]*:", text):
                return text
            path, mark, fragment = text.partition("#")  # urljoin would drop an empty fragment
            try:
                return urljoin(self.base, path) + mark + fragment
            except ValueError:
                return text
        prefix, _, local = token.text.partition(":")
        known = token.kind == "name" and prefix in self.prefixes
        return self.prefixes[prefix] + local.replace("\\", "") if known else ""


def edited(query: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The query with each (start, end, text) put in. The edits come in order and do not overlap."""
    parts: list[str] = []
    done = 0
    for start, end, text in edits:
        parts += (query[done:start], text)
        done = end
    return "".join(parts) + query[done:]
