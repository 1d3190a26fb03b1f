"""COUNT of an expression, as the standard defines it: a row in which the expression fails is not counted.

Oxigraph leaves the whole count unbound instead. So each failure is turned into a marker, which an aggregate of our own
passes over.
"""

import re
from typing import Any

from pyoxigraph import Literal, NamedNode

from graphstore.sparql.tokens import edited, tokenise

_COUNT, _DISTINCT, _FAILED = (NamedNode(f"urn:tessera:{name}") for name in ("count", "count-distinct", "failed"))
# Oxigraph needs no space after a keyword.
_KEYWORD = re.compile("(?:HAVING|(?:ORDER)?BY)?COUNT")


class _Count:
    def __init__(self) -> None:
        self._count = 0

    def accumulate(self, term: object) -> None:
        self._count += term != _FAILED

    def finish(self) -> Literal:
        return Literal(self._count)


class _CountDistinct:
    def __init__(self) -> None:
        self._terms: set[object] = {_FAILED}

    def accumulate(self, term: object) -> None:
        self._terms.add(term)

    def finish(self) -> Literal:
        return Literal(len(self._terms) - 1)


AGGREGATES: dict[NamedNode, Any] = {_COUNT: _Count, _DISTINCT: _CountDistinct}


def skipping_failures(query: str) -> str:
    """The query with `AGGREGATES` in place of each COUNT of an expression."""
    if "count" not in query.lower():
        return query
    tokens, edits = tokenise(query), []
    opened: list[int] = []
    for last, token in enumerate(tokens):
        if token.text == "(":
            opened.append(last)
        elif token.text == ")" and opened and _KEYWORD.fullmatch(tokens[(first := opened.pop()) - 1].keyword):
            is_distinct = tokens[first + 1].text.upper().startswith("DISTINCT")
            start = tokens[first + 1].start + len("DISTINCT") * is_distinct
            if not re.fullmatch(r"\s*(?:\*|[?$]\w+)?\s*", query[start : token.start]):
                call = f" {_DISTINCT if is_distinct else _COUNT}(COALESCE("
                edits.append((tokens[first - 1].end - len("COUNT"), start, call))
                edits.append((token.start, token.start, f", {_FAILED})"))
                # The parser reads such a call twice, and would refuse a blank node's label the second time.
                blanks = (one for one in tokens[first:last] if one.text.startswith("_:"))
                edits += [(one.start, one.end, f"?_blank{one.text.encode().hex()}") for one in blanks]
    return edited(query, sorted(set(edits)))
