"""How far each work has a topic's words, as queries whose scores are features for the model's scorers.

Only `gram_bm25` uses BM25, and it serves only to order hits. BM25's statistics count deleted works, and so depend on
how the index was written. Which works a search finds must depend on the catalogue alone.
"""

from collections.abc import Sequence
from math import ceil, log

from tantivy import Occur, Query

from graphstore.search.analysis import grams
from graphstore.search.clauses import CONTENT, WordIndex, favouring, run, scoring, some
from graphstore.search.tokens import Term

_COMMON = 0.1  # a word that this share of the works have counts only beside a rarer one
_LEAST_GRAMS = 0.34  # a work has nothing of a word unless it has this share of its grams
_MOST_WORDS = 5  # the rarest


def _grams(index: WordIndex, term: Term, in_title: bool = False) -> list[Query]:
    """A word that has none, such as a number or a Chinese word, stands for itself."""
    found = [gram for token in term.forms[0] for gram in grams(token)]
    field, fields = ("title_grams", ["title"]) if in_title else ("grams", list(CONTENT))
    return [run(field, [gram]) for gram in found] or [index.term(term, fields)]


def is_known(index: WordIndex, term: Term) -> bool:
    """Whether any work has the word, or nearly all of it."""
    own = _grams(index, term)
    nearly = Query.boolean_query([(Occur.Should, gram) for gram in own], ceil(0.8 * len(own)))
    return bool(index.count(index.term(term, CONTENT)) or (len(own) > 5 and index.count(nearly)))


def features(index: WordIndex, words: Sequence[Term]) -> dict[str, Query]:
    """Grams find a word inside a compound, the parts of a compound, and a cognate in another language."""
    works = index.searcher.num_docs

    def rarities(counts: Sequence[int]) -> list[float]:
        """They sum to 1."""
        found = [log((works + 2) / (count + 1)) for count in counts]
        return [one / sum(found) for one in found]

    uses = {term: index.count(index.term(term, CONTENT)) for term in words}
    words = sorted(words, key=uses.__getitem__)[:_MOST_WORDS]
    counts = [uses[term] for term in words]
    is_rare = [count <= max(_COMMON * works, min(counts)) for count in counts]

    def summed(queries: Sequence[Query]) -> Query:
        scored = list(map(Query.boost_query, queries, rarities(counts)))
        rare, common = ([q for q, its in zip(scored, is_rare, strict=True) if its == kind] for kind in (True, False))
        return favouring(some(rare), common)

    def enough(queries: Sequence[Query]) -> Query:
        return Query.boolean_query([(Occur.Should, query) for query in queries], ceil(_LEAST_GRAMS * len(queries)))

    parts = [_grams(index, term) for term in words]
    titled = [gram for term in words for gram in _grams(index, term, in_title=True)]
    return {
        "title_grams": enough([scoring(gram, 1 / len(titled)) for gram in titled]),
        "grams": summed([enough(list(map(scoring, own, rarities(list(map(index.count, own)))))) for own in parts]),
        "gram_bm25": summed([Query.boost_query(enough(own), 1 / len(own)) for own in parts]),
    }
