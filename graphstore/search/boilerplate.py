"""Words that works carry by formula, as in "College of Music" and "submitted in partial fulfillment".

Among the words of a topic they say nothing there: a thesis of a college is not about college students.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tantivy import Query

from graphstore.identity.bodies.names import UNITS, is_institution, lists
from graphstore.search.clauses import LONGEST_PREFIX, WordIndex, every, having, scoring, some, telling
from graphstore.search.documents import SCHEMA, TEXT_FIELDS
from graphstore.search.names import Names
from graphstore.search.tokens import Term

#: The share of the works that must have a word in their notes, or in their institutions' names; and the fewest.
_IN_NOTES, _IN_BODIES, _FEWEST = 0.05, 0.5, 20
_SLOP = 3  # lets "music college" meet "College of Music"


def _formulaic_in(index: WordIndex, names: Names, word: Term) -> Iterator[str]:
    """The fields."""

    def is_common(query: Query, share: float) -> bool:
        return index.count(query) >= max(share * index.searcher.num_docs, _FEWEST)

    sort = lists().standard.get(word.text, word.text)
    is_academic = sort in UNITS or is_institution((sort,))
    if is_academic or is_common(index.term(word, ["notes"]), _IN_NOTES):
        yield "notes"
    if is_academic or (
        is_common(index.term(word, ["names"]), _IN_BODIES)
        and is_common(having("body", names.agents(word.text)), _IN_BODIES)
    ):
        yield "names"


def _beside(field: str, pair: Sequence[Term]) -> Query:
    """As within quotes, a star needs three letters before it."""
    tokens = [
        (token, term.prefix and at == len(term.forms[0]) and 2 < len(token) <= LONGEST_PREFIX)
        for term in pair
        for at, token in enumerate(term.forms[0], 1)
    ]
    if any(is_open for _, is_open in tokens):
        patterns = (re.escape(token[:LONGEST_PREFIX]) + ".*" * is_open for token, is_open in tokens)
        return Query.regex_phrase_query(SCHEMA, field, list(patterns), _SLOP)
    return Query.phrase_query(SCHEMA, field, [token for token, _ in tokens], _SLOP)


def word_queries(index: WordIndex, names: Names, words: Sequence[Term]) -> dict[Term, Query]:
    """For each word of a topic. A formula counts beside the next word, and in "Okonedo dissertation"."""
    said, queries = telling(words), {word: index.term(word) for word in words}
    formulaic = {word: fields for word in said if said[1:] and (fields := list(_formulaic_in(index, names, word)))}
    if not formulaic:
        return queries
    person = having("person", (id for word in said if word not in formulaic for id in names.agents(word.text)))
    for word, fields in formulaic.items():
        beside = (_beside(field, pair) for field in fields for pair in pairwise(said) if word in pair)
        elsewhere = index.term(word, (field for field in TEXT_FIELDS if field not in fields))
        queries[word] = some([elsewhere, every([index.term(word, fields), scoring(some([person, *beside]), 0)])])
    return queries
