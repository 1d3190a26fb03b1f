"""Works that a reader already knows, by an identifier, a citation, a title or a name. They come first."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import accumulate, combinations

from tantivy import Query

from graphstore.search import identifiers
from graphstore.search.clauses import WordIndex, every, having, run, scoring, telling
from graphstore.search.counting import between
from graphstore.search.documents import START, known_key, title_key, written_key
from graphstore.search.syntax import Words, has_operators, leaves, parse
from graphstore.search.tokens import phrase, terms, tokens

#: What one rank adds to a score. Words never score as much.
STEP = 10_000
_PIECE = re.compile(r"[^.,;:?!()\[\]\"“”„«»/，。：《》「」]+[.,;:?!()\[\]\"“”„«»/，。：《》「」]*")
_YEAR = re.compile(r"(?:1[5-9]|20)[0-9]{2}")
_MOST_PIECES, _FEW_WORDS = 40, 3


class Rank(IntEnum):
    TITLE_WORDS = 1
    TITLE_PHRASE = 2
    PERSON = 3
    OPENING = 4
    AUTHOR = 5
    AUTHOR_IN_FULL = 6
    CITED = 7
    TITLE = 8
    TITLE_AS_WRITTEN = 9
    IDENTIFIER = 10
    ADDRESS = 11


def ranked(options: Iterable[tuple[Rank, Query]]) -> Query:
    return Query.disjunction_max_query([scoring(query, rank * STEP) for rank, query in options])


def _keyed(keys: Iterable[str]) -> Query:
    return having("known", keys)


def identified(text: str) -> Query | None:
    if not (keys := [known_key("id", key) for key in identifiers.keys(text)]):
        return None
    return ranked([(Rank.ADDRESS, _keyed(keys[:1])), (Rank.IDENTIFIER, _keyed(keys))])


def titled(index: WordIndex, text: str) -> Query:
    """The works whose title is the text. For a few words or more, also those whose title opens with it or has it."""
    options = [(Rank.TITLE_AS_WRITTEN, _keyed([written_key(text)])), (Rank.TITLE, _keyed([title_key(text)]))]
    if len(words := terms(text)) >= _FEW_WORDS:
        options += [
            (Rank.OPENING, run("title", [START, *phrase(text)])),
            (Rank.TITLE_PHRASE, run("title", phrase(text))),
        ]
    if len(words := telling(words)) >= _FEW_WORDS:
        options.append((Rank.TITLE_WORDS, every(index.term(term, ["title"]) for term in words)))
    return ranked(options)


def is_title(index: WordIndex, text: str) -> bool:
    """Whether what look like operators, or mere signs, belong to a title."""
    words = tokens(text)
    if words and not has_operators(text):
        return False
    options = [_keyed([written_key(text)])]
    if text.isupper() and len(words) > _FEW_WORDS:
        options.append(run("title", phrase(text)))
    elif text.isupper() and "NOT" in text.split():
        options.append(_keyed([title_key(text)]))
    return any(map(index.count, options))


def _by(words: Sequence[str]) -> Query:
    return _keyed(known_key("surname", word) for word in words)


def cited(index: WordIndex, text: str) -> Query | None:
    """The works whose link the text holds, or whose title and author. Operators outside the title make it a search."""
    found: list[Query] = []
    links = [leaf.text for leaf, _ in leaves(parse(text)) if isinstance(leaf, Words) and leaf.kind == "link"]
    if links and links != [text] and not has_operators(text):
        found += filter(None, map(identified, links))
    pieces = list(_PIECE.finditer(text))[:_MOST_PIECES]
    words = [tokens(piece[0]) for piece in pieces]
    flat, starts = [word for own in words for word in own], [0, *accumulate(map(len, words))]
    for first, last in combinations(range(len(pieces) + 1), 2):
        title, rest = flat[starts[first] : starts[last]], flat[: starts[first]] + flat[starts[last] :]
        keys = [known_key(kind, " ".join(title)) for kind in ("title", "main title")]
        if title and rest and any(index.searcher.doc_freq("known", key) for key in keys):
            outside = f"{text[: pieces[first].start()]} {text[pieces[last - 1].end() :]}"
            if not has_operators(outside) and (len(title) >= _FEW_WORDS or any(map(_YEAR.fullmatch, rest))):
                found.append(scoring(every([_keyed(keys), _by(rest)]), Rank.CITED * STEP + len(title)))
    query = Query.disjunction_max_query(found)
    return query if found and index.count(query) else None


def by_author_and_year(index: WordIndex, text: str) -> Query | None:
    """As in "Okonedo (2015)", perhaps with some words of the work."""
    words = [term for term in terms(text) if term.text not in ("et", "al")]
    years = [term for term in words if _YEAR.fullmatch(term.text)]
    if len(years) != 1 or len(words) < 2 or has_operators(text):
        return None
    year, others = int(years[0].text), [term for term in words if term not in years and len(term.text) > 1]
    author = _by([token for term in others for token in term.forms[0]])
    return ranked([(Rank.AUTHOR, every([between("year", year, year), author, *map(index.term, others)]))])
