"""The search index, from a query.

`?work tsr:search "text"` and `(?work ?score) tsr:search "text"` are replaced by the VALUES that the index gives, so
the engine starts from the hits. `tsr:matches(?work, "text")` tests one work, and its text may be computed.
`tsr:searchAbout` is written as `tsr:search` is, and goes by words and meaning together.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from graphstore.sparql.job import Source
from graphstore.sparql.tokens import Namespaces, Token, edited, tokenise
from ontology.errors import QueryError
from ontology.terms import expand

if TYPE_CHECKING:
    from graphstore.search.works import Works

_SEARCH, _MATCHES = expand("tsr:search"), NamedNode(expand("tsr:matches"))
_ABOUT = expand("tsr:searchAbout")
_PAIR = ["(", "variable", "variable", ")"]
# Virtuoso takes 4,094 rows in VALUES, and compiles no query with some 9,000 rows or 2,000 strings, however divided.
_MOST_VALUES, _HITS_PER_STRING, _MOST_STRINGS = 2000, 64, 256
USAGE = 'write tsr:search as `?work tsr:search "text"` or `(?work ?score) tsr:search "text"`'


@lru_cache(maxsize=1)
def works_of(source: Source) -> "Works":
    # Most queries need no index, and a worker starts sooner without it.
    from graphstore.meaning.opening import open_works

    return open_works(source.path, source.model)


class FullText:
    """For one query."""

    def __init__(self, base: str, works: Callable[[], "Works"]) -> None:
        self._base, self._works = base, works

    def _scores(self, text: str, *, by_meaning: bool = False) -> dict[str, float]:
        from graphstore.search.works import Selection

        works, selection = self._works(), Selection(about=text) if by_meaning else Selection(text)
        total = works.count(selection) if text.strip() else 0
        hits = works.page(selection, limit=total).hits if total else []
        return {f"{self._base}works/{hit.id}": hit.score or 0.0 for hit in hits}

    def functions(self) -> dict[NamedNode, Callable[..., Any]]:
        scores = cache(self._scores)

        def matches(work: object = None, text: object = None, *rest: object) -> Literal | None:
            if rest or not isinstance(text, Literal):
                return None
            return Literal(isinstance(work, NamedNode) and work.value in scores(text.value))

        return {_MATCHES: matches}

    def expanded(self, query: str, *, for_outside: bool = False) -> str:
        """The query in standard SPARQL, with each tsr:search answered."""
        if "search" not in query:
            return query
        tokens = tokenise(query)
        names = Namespaces(tokens, self._base)
        uses = (n for n, token in enumerate(tokens[:-1]) if names.iri(token) in (_SEARCH, _ABOUT))
        # Followed by anything else, it is only being named, as in a question about the vocabulary.
        patterns = (n for n in uses if tokens[n + 1].kind in ("string", "variable") and n and tokens[n - 1].text != "{")
        return edited(query, [self._answer(tokens, n, names.iri(tokens[n]) == _ABOUT, for_outside) for n in patterns])

    def _answer(self, tokens: list[Token], n: int, by_meaning: bool, for_outside: bool) -> tuple[int, int, str]:
        first, variables = _subject(tokens, n)
        if tokens[n + 1].kind != "string" or not variables:
            raise QueryError(USAGE)
        scores = self._scores(_text(tokens[n + 1]), by_meaning=by_meaning)
        is_long = for_outside and len(scores) > _MOST_VALUES
        values = _as_look_up(variables, scores, f"{self._base}works/") if is_long else _as_values(variables, scores)
        after = [*tokens[n + 2 :][:3], *[Token("mark", "}", 0, 0)] * 3]
        last = after.pop(0) if after[0].kind == "language" else tokens[n + 1]
        if after[0].text in (",", "^"):
            raise QueryError(USAGE)
        if after[0].text == ";":
            last = after[0]
            if after[1].kind in ("name", "iri", "variable") or after[1].text in ("a", "^", "!", "("):
                values += f"{variables[0]} "
        return tokens[first].start, last.end, values


def _as_values(variables: list[str], scores: dict[str, float]) -> str:
    rows = (f"(<{work}> {score:e})" if variables[1:] else f"(<{work}>)" for work, score in scores.items())
    return f" VALUES ({' '.join(variables)}) {{{''.join(rows)}}} "


def _as_look_up(variables: list[str], scores: dict[str, float], start: str) -> str:
    """The same solutions with the hits packed into strings. Each work finds its string by a binary search."""
    work, *score = variables
    hits = sorted(scores)
    per_string = max(_HITS_PER_STRING, len(hits) // _MOST_STRINGS)

    def choice(part: list[str]) -> str:
        if len(part) <= per_string:
            entries = (f"/{iri.removeprefix(start)}={f'{scores[iri]:e}' if score else 1} " for iri in part)
            return f'"{"".join(entries)}"'
        half = len(part) // 2
        return f"IF(STR({work}) < {Literal(part[half])}, {choice(part[:half])}, {choice(part[half:])})"

    entry = f'CONCAT("/", STRAFTER(STR({work}), {Literal(start)}), "=")'
    found = f'BIND(STRBEFORE(STRAFTER({choice(hits)}, {entry}), " ") AS ?tsr_hit) FILTER(?tsr_hit != "")'
    scored = "".join(f"BIND(<{expand('xsd:double')}>(?tsr_hit) AS {name})" for name in score)
    return f" {{ SELECT {' '.join(variables)} {{ {work} a <{expand('frbr:Work')}> {found} {scored} }} }} "


def _text(token: Token) -> str:
    return str(next(iter(parse(f"<x:> <x:> {token.text} .", RdfFormat.TURTLE))).object.value)


def _subject(tokens: list[Token], n: int) -> tuple[int, list[str]]:
    """Where the text to replace begins, and the variables that the predicate at `n` binds."""
    if tokens[n - 1].kind == "variable":
        return n - 1, [tokens[n - 1].text]
    if n >= 4 and [t.text if t.kind == "mark" else t.kind for t in tokens[n - 4 : n]] == _PAIR:
        return n - 4, [tokens[n - 3].text, tokens[n - 2].text]
    if tokens[n - 1].text != ";":
        return n, []
    # A further property of an earlier subject: the statement's first term, not counting a FILTER or BIND before it.
    depth, subject = 0, None
    for token in reversed(tokens[: n - 1]):
        depth += (token.text in (")", "]")) - (token.text in ("(", "["))
        if depth == 0 and (token.text in (".", "{", "}") or token.keyword in ("FILTER", "BIND")):
            break
        if depth < 0:
            return n, []
        if depth == 0 and token.text != "(" and token.kind != "word":
            subject = token
    return n - 1, [subject.text] if subject and subject.kind == "variable" else []
