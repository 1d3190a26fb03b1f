"""Where a search matched, as offsets into the text as it was written."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.search.analysis import SAMPLE, stem_language, stems
from graphstore.search.documents import SEARCH_FIELDS, STEMMED, main_language, searchable
from graphstore.search.terms import Term, parse
from ontology.text import WORD, fold

_WORD = re.compile(WORD)
_FRAGMENT = 240
_SLACK = 40


class Highlight(NamedTuple):
    field: str  # title, keywords, names or text
    text: str  # plain text, never markup
    lang: str
    spans: list[tuple[int, int]]  # in code points


def highlights(summary: Summary, search: str, fields: Mapping[str, str] | None = None) -> list[Highlight]:
    """The text of each field that matches the most terms; a long one is cut to the stretch around its first match."""
    found, main, searched = [], main_language(summary.record), searchable(summary)
    notes = searched.pop("notes")
    for field, texts in searched.items():
        own = [term for name, text in (fields or {}).items() if SEARCH_FIELDS[name] == field for term in parse(text)]
        terms, best, most = list(dict.fromkeys([*parse(search), *own])), None, 0
        for text in (*texts, *(notes if field == "text" and not own else ())) if terms else ():
            matched, spans = _spans(text.value, terms, (text.lang or main) if field in STEMMED else None)
            if matched > most:
                fragment, spans = _cut(text.value, spans) if field == "text" else (text.value, spans)
                best, most = (
                    Highlight(field, fragment, text.lang or "".join(summary.record.languages[:1]), spans),
                    matched,
                )
            if most == len(terms):
                break
        found += [best] if best else []
    return found


def _words(text: str) -> tuple[list[str], list[tuple[int, int]]]:
    """The words that the index holds for a text, and where each stands in it."""
    if text.isascii():
        matches = list(_WORD.finditer(text.lower()))
        return [match[0] for match in matches], [match.span() for match in matches]
    pieces = list(map(fold, text))
    # Folding drops marks and expands ligatures, so each folded character notes where it came from.
    origins = [at for at, piece in enumerate(pieces) for _ in piece] + [len(text)]
    matches = list(_WORD.finditer("".join(pieces)))
    places = [(origins[m.start()], max(origins[m.end()], origins[m.end() - 1] + 1)) for m in matches]
    return [match[0] for match in matches], places


def _spans(text: str, terms: Sequence[Term], tag: str | None) -> tuple[int, list[tuple[int, int]]]:
    """How many of the terms match, and where. A text with no `tag` at all is not stemmed."""
    folded, places = _words(text)
    stem = str if tag is None else stems(stem_language(tag, " ".join(folded[:SAMPLE]))).__getitem__
    marked: set[int] = set()
    matched = 0
    for term in terms:
        first, length = term.words[0], len(term.words)
        if term.exact:
            starts = [at for at, w in enumerate(folded) if w == first and tuple(folded[at : at + length]) == term.words]
        elif term.prefix:
            starts = [at for at, word in enumerate(folded) if word.startswith(first)]
        else:
            wanted = stem(first)
            starts = [at for at, word in enumerate(folded) if stem(word) == wanted]
        matched += bool(starts)
        marked.update(at + step for at in starts for step in range(length))
    spans: list[tuple[int, int]] = []
    for at in sorted(marked):
        start, end = places[at]
        if spans and (at - 1 in marked or start < spans[-1][1]):
            start = spans.pop()[0]
        spans.append((start, end))
    return matched, spans


def _cut(text: str, spans: list[tuple[int, int]]) -> tuple[str, list[tuple[int, int]]]:
    """Cut at spaces, or anywhere if there are none near."""
    start = max(spans[0][0] - _FRAGMENT // 4, 0)
    start = text.rfind(" ", max(start - _SLACK, 0), start) + 1 or (start if start > _SLACK else 0)
    end = max(start + _FRAGMENT, spans[0][1])
    space = text.find(" ", end, end + _SLACK)
    end = space if space >= 0 else end if end + _SLACK < len(text) else len(text)
    lead = "… " if start else ""
    shift = len(lead) - start
    kept = [(a + shift, min(b, end) + shift) for a, b in spans if a < end]
    return f"{lead}{text[start:end]}{' …' * (end < len(text))}", kept
