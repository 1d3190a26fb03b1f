"""Where a search matched, as offsets into the text as it was written."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.search.analysis import stem_language, stems
from graphstore.search.documents import STEMMED, searchable
from graphstore.search.terms import Term, parse
from ontology.text import fold

_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f])+")
_FRAGMENT = 240


class Highlight(NamedTuple):
    field: str  # title, keywords, names or text
    text: str  # plain text, never markup
    lang: str
    spans: list[tuple[int, int]]  # in code points


def highlights(summary: Summary, search: str) -> list[Highlight]:
    """The first matching text of each field; a long one is cut to the stretch around its first match."""
    terms, found = parse(search), []
    main = summary.record.languages[0] if summary.record.languages else ""
    for field, texts in searchable(summary).items():
        for text in texts:
            language = stem_language(text.lang or main, fold(text.value[:40])) if field in STEMMED else ""
            if spans := _spans(text.value, terms, language):
                fragment, spans = _cut(text.value, spans) if field == "text" else (text.value, spans)
                found.append(Highlight(field, fragment, text.lang or main, spans))
                break
    return found


def _spans(text: str, terms: Sequence[Term], language: str) -> list[tuple[int, int]]:
    matches = list(_WORD.finditer(text))
    folded = [fold(match[0]) for match in matches]
    marked: set[int] = set()
    for term in terms:
        first, length = term.words[0], len(term.words)
        for at, word in enumerate(folded):
            if term.exact:
                hit = word == first and tuple(folded[at : at + length]) == term.words
            elif term.prefix:
                hit = word.startswith(first)
            else:
                hit = word == first or (bool(language) and stems(language)[word] == stems(language)[first])
            if hit:
                marked.update(range(at, at + length))
    spans: list[tuple[int, int]] = []
    for at in sorted(marked):
        start = spans.pop()[0] if at - 1 in marked else matches[at].start()
        spans.append((start, matches[at].end()))
    return spans


def _cut(text: str, spans: list[tuple[int, int]]) -> tuple[str, list[tuple[int, int]]]:
    start = text.rfind(" ", 0, max(spans[0][0] - _FRAGMENT // 4, 0)) + 1
    end = text.find(" ", max(start + _FRAGMENT, spans[0][1]))
    end = len(text) if end < 0 else end
    lead = "… " if start else ""
    shift = len(lead) - start
    return f"{lead}{text[start:end]}{' …' * (end < len(text))}", [(a + shift, b + shift) for a, b in spans if b <= end]
