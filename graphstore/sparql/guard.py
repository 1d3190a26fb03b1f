"""Refusing SERVICE before evaluation, and saying where a malformed query goes wrong.

Oxigraph would send the request, and has no switch against it. A scanner of our own could disagree with its parser
about where a comment, IRI or literal ends, so the parser itself decides: every "service" in the text is misspelt,
which leaves a query well formed unless one of them was the keyword. Only the misspelt text is given to Oxigraph here.
Call this only in a worker process: deep nesting crashes the parser.
"""

import itertools
import re
import string
from bisect import bisect_right

from pyoxigraph import Literal, Store, Variable

from graphstore.sparql.tokens import Namespaces, Token, operation, tokenise
from ontology.errors import QueryError
from ontology.terms import PREFIXES

UPDATE_REFUSED = "SPARQL Update is refused: the catalogue changes only through the tessera command"

_VERBS = ("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH")
_ESCAPE = re.compile(r"\\\\|\\(?:u00|U000000)([4-7][0-9A-Fa-f])")
_POSITION = re.compile(r"error at (\d+):(\d+)")
# Among the tokens that Oxigraph expected, it lists its reasons for turning down a query that follows the grammar.
_REASON = re.compile(r"(?:expected|of|,) ((?!Prefix not|IRI pars)[A-Z][\w()]* [\w *()'-]{12,})(?=,|$)")
_ANY_BASE = "http://example.org/"
_GAP = 24  # longer than any keyword


def refuse_service(query: str, base: str) -> None:
    """Raise QueryError if the query uses SERVICE, or holds that word and is malformed."""
    failure = fails_without("service", query, base)
    if not failure:
        return
    tokens = tokenise(_plain_letters(query))
    for n, token in enumerate(tokens):
        glued = token.kind == "name" and "".join(after.text for after in tokens[n + 1 : n + 2]) == "{"
        if (token.kind == "word" or glued) and re.match("(TRUE|FALSE)?SERVICE", token.text.upper()):
            raise QueryError("SERVICE is refused: a query may read only this catalogue")
    raise syntax_error(failure, query)


def check_syntax(query: str, base: str) -> None:
    """Raise QueryError if a query that has passed `refuse_service` is malformed."""
    if failure := _failure(_misspelt(query, "service"), base):
        raise syntax_error(failure, query)


def fails_without(keyword: str, query: str, base: str) -> str:
    """The parser's complaint once a keyword is misspelt all through the query; nothing if it has none."""
    # The standard lets an escape stand for a letter anywhere, though Oxigraph takes them only in literals and IRIs.
    plain = _plain_letters(query)
    masked = _misspelt(plain, keyword)
    return "" if masked == plain else _failure(_misspelt(masked, "service"), base)


def _plain_letters(query: str) -> str:
    def letter(found: re.Match[str]) -> str:
        return meant if found[1] and (meant := chr(int(found[1], 16))) in string.ascii_letters else found[0]

    return _ESCAPE.sub(letter, query)


def _misspelt(query: str, keyword: str) -> str:
    """Names that were the same stay the same, names that differed stay different, and nothing moves."""
    lower = query.lower()
    if keyword not in lower:
        return query
    spellings = ("".join(letters) for letters in itertools.product("qzjkvwxy", repeat=4))
    fresh = next((spelling for spelling in spellings if spelling not in lower), None)
    if not fresh:
        raise QueryError(f"the query is refused: it cannot be checked for {keyword.upper()}")

    def respell(found: re.Match[str]) -> str:
        letters = (new.upper() if old.isupper() else new for new, old in zip(fresh, found[0], strict=False))
        return "".join(letters) + found[0][4:]

    return re.sub(keyword, respell, query, flags=re.IGNORECASE | re.ASCII)


def _failure(masked: str, base: str) -> str:
    try:
        # Binding a variable that the query lacks makes Oxigraph stop once it has parsed.
        Store().query(masked, base_iri=base, prefixes=PREFIXES, substitutions={Variable("_" * 40): Literal("")})
    except SyntaxError as error:
        return str(error)
    except RuntimeError:
        pass
    return ""


def syntax_error(message: str, query: str) -> QueryError:
    """Oxigraph's complaint about a query, made short and pointing at the right place."""
    tokens = tokenise(query)
    if operation(tokens) in _VERBS:
        return QueryError(UPDATE_REFUSED)
    if not tokens:
        return QueryError("SPARQL syntax error at line 1, column 1: the query is empty")
    if not (found := _POSITION.search(message)):
        return QueryError(f"SPARQL syntax error: {' '.join(message.split())[:300]}")
    lines = query.split("\n")[: int(found[1]) - 1]
    offset, problem = _fault(query, tokens) or (sum(map(len, lines)) + len(lines) + int(found[2]) - 1, "")
    start = query.rfind("\n", 0, offset) + 1
    near = (query[max(start, offset - 20) : offset] + query[offset : offset + 30].partition("\n")[0]).strip()
    place = f"line {query.count(chr(10), 0, offset) + 1}, column {offset - start + 1}"
    return QueryError(f"SPARQL syntax error at {place}, near `{near}`{problem and ': '}{problem}")


def _fault(query: str, tokens: list[Token]) -> tuple[int, str] | None:
    """Oxigraph reports the farthest place that it looked at, which is a keyword's length past the fault.

    So the tokens are spread out on one line and parsed again: what it looked at is then the gap after the culprit.
    """
    masked = _misspelt(query, "service")
    parts, starts, length = [], [], 0
    for before, token in zip([None, *tokens], tokens, strict=False):
        apart = before and (before.end < token.start or before.text in "{}()," or token.text in "{}(),")
        parts.append(" " * (_GAP if apart else 0) + re.sub("[\r\n]", " ", masked[token.start : token.end]))
        length += len(parts[-1])
        starts.append(length - len(token.text))
    failure = _failure("".join(parts), _ANY_BASE)
    if not (found := _POSITION.search(failure)):
        return None
    n = max(bisect_right(starts, int(found[2]) - 1) - 1, 0)
    culprit = tokens[n]
    if reason := _REASON.search(failure):
        grouping = "; with GROUP BY or an aggregate, select only what is grouped or aggregated"
        return culprit.start, reason[1] + grouping * ("unbound" in reason[1])
    prefix = culprit.text.partition(":")[0]
    if culprit.kind == "name" and prefix != "_" and prefix not in Namespaces(tokens, _ANY_BASE).prefixes:
        return culprit.start, f"the prefix {prefix}: is not declared"
    depth = sum((token.text == "{") - (token.text == "}") for token in tokens)
    if n == len(tokens) - 1 and depth > 0:
        return culprit.end, "the query ends before its braces are closed"
    return culprit.start, f"`{culprit.text[:40]}` cannot stand here" if n < len(tokens) - 1 else ""
