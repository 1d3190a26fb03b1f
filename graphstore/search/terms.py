"""What a reader typed, as words, "phrases" and prefixes*. Nothing else in it is an operator."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tantivy import Occur, Query

from graphstore.search.analysis import stems
from graphstore.search.documents import SCHEMA, STEMMED, TEXT_FIELDS
from ontology.text import words

_PIECE = re.compile(r'["“”«»]([^"“”«»]*)["“”«»]|([^\s"“”«»]+)')
MOST_WORDS = 64
_LONGEST_PREFIX = 40


class Term(NamedTuple):
    words: tuple[str, ...]  # folded
    exact: bool = False  # quoted: not stemmed
    prefix: bool = False


def parse(text: str) -> list[Term]:
    terms = []
    for quoted, bare in _PIECE.findall(text):
        found = words(quoted or bare)
        if quoted and found:
            terms.append(Term(tuple(found[:MOST_WORDS]), exact=True))
        else:
            terms += [Term((word,), prefix=n == len(found) and bare.endswith("*")) for n, word in enumerate(found, 1)]
    return list(dict.fromkeys(terms))[:MOST_WORDS]


def _any(queries: list[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def to_query(terms: Sequence[Term], languages: Sequence[str]) -> Query:
    """Every term must match in some field. A word's own form scores above a form that only shares its stem."""
    if not terms:
        return Query.empty_query()
    required = []
    for term in terms:
        word, options = term.words[0], []
        for field, weight in TEXT_FIELDS.items():
            if term.prefix:
                # A prefix gives every match one score, so the whole word is looked for too.
                found = Query.regex_query(SCHEMA, field, f"{word[:_LONGEST_PREFIX]}.*")
                found = _any([found, Query.term_query(SCHEMA, field, word, "freq")])
            elif len(term.words) > 1:
                found = Query.phrase_query(SCHEMA, field, list(term.words))
            else:
                found = Query.term_query(SCHEMA, field, word, "freq")
            options.append(Query.boost_query(found, weight))
            if field in STEMMED and not term.exact and not term.prefix:
                forms = [Query.term_query(SCHEMA, f"{field}_stems", stems(code)[word], "freq") for code in languages]
                options.append(Query.boost_query(_any(forms), weight / 2))
        required.append((Occur.Must, _any(options)))
    return Query.boolean_query(required)
