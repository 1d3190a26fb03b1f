"""Where a search matched, as offsets into the text as it was written."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.search.analysis import stems
from graphstore.search.documents import STEMMED, main_language, searchable, text_language
from graphstore.search.tokens import GAP, Term, groups, is_character, joined, tokens

_SIGNS = re.compile(r"[^a-z0-9+#]+|(?<![a-z+])[+#]+")
_FRAGMENT = 240
_SLACK = 40


class Highlight(NamedTuple):
    field: str  # title, keywords, names or text
    text: str  # plain text, never markup
    lang: str
    spans: list[tuple[int, int]]  # in code points


def highlights(summary: Summary, asked: Sequence[Term]) -> list[Highlight]:
    """The text of each field that matches the most terms; a long one is cut to the stretch around its first match."""
    found, main, searched = [], main_language(summary.record), searchable(summary)
    notes = searched.pop("notes")
    for field, texts in searched.items():
        terms, best, most = [term for term in asked if term.field in ("", field)], None, 0
        has_notes = field == "text" and not any(term.field for term in terms)
        for text in (*texts, *(notes if has_notes else ())) if terms else ():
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


@lru_cache(maxsize=1 << 16)
def _letters(chunk: str) -> str:
    return _SIGNS.sub("", chunk.lower()) if chunk.isascii() else "".join(tokens(chunk))


@lru_cache(maxsize=64)
def _starts(sought: frozenset[str]) -> re.Pattern[str]:
    return re.compile("|".join(re.escape(token[:3]) for token in sorted(sought)))


def _tokens(text: str, starts: re.Pattern[str]) -> tuple[list[tuple[str, int, int]], list[tuple[str, int, int]]]:
    """The tokens that the index holds for a text, and its compounds written solid, each with where it stands.

    For speed, each stretch of words that hold none of `starts` is one blank token.
    """
    plain: list[tuple[str, int, int]] = []
    solid, end, last = [], 0, 0
    chunks = text.split()
    letters = list(map(_letters, chunks))
    for n in compress(range(len(chunks)), map(starts.search, letters)):
        chunk = chunks[n]
        if any(letters[last:n]):
            plain.append(("", 0, 0))
        at = text.index(chunk, end)  # no chunk that was passed over can hold it
        end, last = at + len(chunk), n + 1
        for group in groups(chunk):
            plain += [(word, at + first, at + past) for word, first, past in group]
            if group[1:] and (whole := joined(group)):
                solid.append((whole, at + group[0].start, at + group[-1].end))
            elif group[0].text > "\u3000" and is_character(group[0].text):
                plain.append((GAP, 0, 0))
    return plain, solid


def _spans(text: str, terms: Sequence[Term], tag: str | None) -> tuple[int, list[tuple[int, int]]]:
    """How many of the terms match, and where. A text with no `tag` at all is not stemmed."""
    stem = stems(text_language(text, tag or ""))
    sought = {token for term in terms for form in term.forms for token in form}
    sought |= {stem[term.stem].partition("_")[2] for term in terms if term.stem}
    plain, solid = _tokens(text, _starts(frozenset(sought)))
    if not plain:
        return 0, []
    marked: list[tuple[int, int]] = []
    matched = 0
    for term in terms:
        before = len(marked)
        for form in term.forms:
            held, first, last = plain if form[1:] else plain + solid, list(form[:-1]), form[-1]
            for at in [at for at, (word, _, _) in enumerate(held) if word.startswith(last)]:
                run = held[max(at - len(first), 0) : at + 1]
                if (term.prefix or run[-1][0] == last) and [word for word, _, _ in run[:-1]] == first:
                    marked.append((run[0][1], run[-1][2]))
        if term.stem and tag is not None:
            wanted = stem[term.stem]
            marked += [(start, end) for word, start, end in plain + solid if stem[word] == wanted]
        matched += len(marked) > before
    spans: list[tuple[int, int]] = []
    for start, end in sorted(marked):
        if spans and not text[spans[-1][1] : start].strip(" -"):
            start, end = spans[-1][0], max(end, spans.pop()[1])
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
