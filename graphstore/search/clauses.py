"""Terms as queries of the index of works, and what the index says of a query."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from tantivy import Occur, Query, Searcher

from graphstore.identity.topics.words import grammar_words, language_of
from graphstore.search.analysis import stems
from graphstore.search.documents import SCHEMA, STEMMED, TEXT_FIELDS
from graphstore.search.tokens import GAP, Term

#: The fields that say what a work is about.
CONTENT = ("title", "keywords", "text")
LONGEST_PREFIX = 40


def some(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def every(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Must, query) for query in queries])


def scoring(query: Query, score: float) -> Query:
    return Query.const_score_query(query, score)


def without(query: Query, unwanted: Query) -> Query:
    return Query.boolean_query([(Occur.Must, query), (Occur.MustNot, unwanted)])


def favouring(query: Query, better: Iterable[Query]) -> Query:
    """The same works, with higher scores for some."""
    return Query.boolean_query([(Occur.Must, query), *((Occur.Should, one) for one in better)])


def having(field: str, values: Iterable[str]) -> Query:
    return Query.term_set_query(SCHEMA, field, list(values))


def run(field: str, tokens: Sequence[str], prefix: bool = False) -> Query:
    """Some tokens, one after the other."""
    if field == "names":  # a name is written with and without a space, so it is indexed without gaps
        tokens = [token for token in tokens if token != GAP]
    whole = (
        Query.phrase_query(SCHEMA, field, list(tokens))
        if tokens[1:]
        else Query.term_query(SCHEMA, field, tokens[0], "freq")
    )
    if not prefix or (tokens[1:] and len(tokens[-1]) < 3):
        return whole
    # A prefix gives every match one score, so the whole word is looked for too.
    *first, last = map(re.escape, (*tokens[:-1], tokens[-1][:LONGEST_PREFIX]))
    if first:
        return some([whole, Query.regex_phrase_query(SCHEMA, field, [*first, f"{last}.*"])])
    return some([whole, Query.regex_query(SCHEMA, field, f"{last}.*")])


def telling(terms: Sequence[Term]) -> list[Term]:
    """Without the words of grammar between the others. At either end, as in "vitamin A", a letter may count."""
    grammar = grammar_words(language_of([term.text for term in terms], ""))
    ends = [term for term in (*terms[:1], *terms[-1:]) if len(term.text) < 3]
    return [term for term in terms if term.text not in grammar or term in ends] or list(terms)


class WordIndex:
    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher

    @cached_property
    def languages(self) -> list[str]:
        """Those that the works were stemmed in."""
        return list(self.held("stemmed_in", ""))

    def held(self, field: str, start: str) -> dict[str, int]:
        """The terms that begin so, each with its number of works. Deleted works linger in the index, but not here."""
        return dict(sorted(self.searcher.terms_with_prefix(field, start, Query.all_query())))

    def stemmed(self, field: str, word: str) -> Query:
        forms = (stems(code)[word] for code in self.languages)
        return some(Query.term_query(SCHEMA, field, form, "freq") for form in forms)

    def term(self, term: Term, fields: Iterable[str] = TEXT_FIELDS) -> Query:
        """A word's own form scores above a form that only shares its stem."""
        options = []
        for field in [term.field] if term.field else fields:
            weight = TEXT_FIELDS[field]
            options += [Query.boost_query(run(field, form, term.prefix), weight) for form in term.forms]
            if term.stem and field in STEMMED:
                options.append(Query.boost_query(self.stemmed(f"{field}_stems", term.stem), weight / 2))
        return some(options)

    def count(self, query: Query) -> int:
        return int(self.searcher.search(query, 1).count)  # type: ignore[attr-defined]

    def scores(self, query: Query) -> tuple[list[int], list[float]]:
        """The number and the score of every work that matches. A work's number is its id, which is hexadecimal."""
        found = self.searcher.search(query, 500)
        total, hits = found.count, found.hits  # type: ignore[attr-defined]
        if total > len(hits):
            hits = self.searcher.search(query, total, False).hits
        numbers = self.searcher.fast_field_values("number", [address for _, address in hits])
        return numbers, [score for score, _ in hits]  # type: ignore[return-value]

    def ids(self, query: Query) -> set[str]:
        return {f"{number:016x}" for number in self.scores(query)[0]}
