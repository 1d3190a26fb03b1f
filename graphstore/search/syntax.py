"""What a reader typed, as a tree. Every way of searching reads its text here, and no text is a syntax error."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

from graphstore.search.tokens import tokens
from ontology.errors import QueryError

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

#: What a reader may search in alone, and the field of the index that holds it.
FIELDS = {
    "title": "title",
    "author": "names",
    "advisor": "names",
    "abstract": "text",
    "keyword": "keywords",
    "institution": "names",
}
LONGEST, DEEPEST, MOST_PARTS = 2000, 16, 64

_QUOTES = '"“”„«»'
_EDGE = rf"[^\s(){_QUOTES}]"
_LINK = (
    rf"(?:https?:\/\/|www\.|(?:doi|hdl):\s?(?=[0-9])|(?:urn|oai|ark|info):|10\.[0-9]{{4,9}}\/)(?:{_EDGE}|\({_EDGE}*\))+"
)
# Words side by side are one topic, so they bind first. Then come NOT, AND (which may be left out) and OR.
_GRAMMAR = rf"""
?start: both (_OR both)* -> either
both: part (_AND? part)*
?part: _NOT part -> without | _MINUS one -> without | WORD+ -> words | other
?one: WORD -> words | other
?other: FIELD one -> within | PHRASE -> phrase | LINK -> link | YEARS -> years | _OPEN start _CLOSE

_OR.4: /OR(?!{_EDGE})/
_AND.4: /AND(?!{_EDGE})/
_NOT.4: /NOT(?!{_EDGE})/
_MINUS.4: /(?<![^\s(])-(?=[^\W\d_]|[({_QUOTES}])/
YEARS.4: /year:\s?(?:[0-9]{{1,4}}(?:(?:\.\.|-|–)[0-9]{{0,4}})?|\.\.[0-9]{{1,4}})(?!{_EDGE})/i
FIELD.3: /(?i:{"|".join(FIELDS)}):(?=\S)|(?:{"|".join(FIELDS)}):(?=\s+\S)/
LINK.3: /{_LINK}/i
PHRASE.2: /[{_QUOTES}][^{_QUOTES}]*[{_QUOTES}]/
WORD.1: /{_EDGE}+/
_OPEN: "("
_CLOSE: ")"
%ignore /[\s{_QUOTES}]/
"""
_SYNTAX = re.compile(f"(?:{'|'.join(FIELDS)}|year):", re.IGNORECASE)
_OPERATORS = ("_OR", "_AND", "_NOT", "_MINUS", "FIELD", "YEARS")


@dataclass(frozen=True)
class Words:
    text: str
    kind: Literal["words", "phrase", "link"] = "words"
    field: str = ""  # one of FIELDS


@dataclass(frozen=True)
class Years:
    first: int | None
    last: int | None


@dataclass(frozen=True)
class Not:
    part: "Node"


@dataclass(frozen=True)
class And:
    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Or:
    parts: tuple["Node", ...]


Node = Words | Years | Not | And | Or
#: A text with no words, which no work matches.
NOTHING = Or(())


@cache
def _parser() -> "Lark":
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr", lexer="basic")


@lru_cache(maxsize=256)
def _lexed(text: str) -> tuple["Token", ...]:
    """Without what has no word in it, and without brackets that have no partner."""
    if len(text) > LONGEST:
        raise QueryError(f"a search may hold at most {LONGEST:,} characters")
    found: list[Token] = []
    opened: list[int] = []
    for token in _parser().lex(text):
        if token.type == "_OPEN":
            opened.append(len(found))
        elif token.type == "_CLOSE" and (not opened or opened.pop() == len(found) - 1):
            found = found[:-1] if found and found[-1].type == "_OPEN" else found
            continue
        if token.type not in ("WORD", "PHRASE") or tokens(token):
            found.append(token)
    return tuple(token for at, token in enumerate(found) if at not in opened)


def has_operators(text: str) -> bool:
    return any(token.type in _OPERATORS for token in _lexed(text))


@lru_cache(maxsize=256)
def parse(text: str, field: str = "") -> Node:
    """Where its operators make no sense, as in a title in capitals, the text is read as plain words."""
    from lark import UnexpectedInput

    parser = _parser().parse_interactive()
    try:
        for token in _lexed(text):
            parser.feed_token(token)
        tree = _node(parser.feed_eof(), field, 0)  # type: ignore[no-untyped-call]
    except UnexpectedInput:
        return literal(text, field)
    if sum(1 for _ in leaves(tree)) > MOST_PARTS:
        raise QueryError(f"a search may have at most {MOST_PARTS} parts between its operators")
    return tree


def literal(text: str, field: str = "") -> Node:
    """The text as words, with nothing left in it that is syntax."""
    plain = re.sub(rf"[(){_QUOTES}*]|(?<!{_EDGE})-+|:", " ", text).split()
    kept = [_as_word(word) for word in plain if tokens(word)]
    return Words(" ".join(kept), field=field) if kept else NOTHING


def _node(tree: "Tree[Token]", field: str, depth: int) -> Node:
    if depth > DEEPEST:
        raise QueryError(f"a search may nest brackets and operators at most {DEEPEST} deep")
    rule, texts = tree.data, [child for child in tree.children if isinstance(child, str)]
    if rule == "within":
        field = texts[0][:-1].lower()
    parts = [_node(child, field, depth + (rule != "both")) for child in tree.children if not isinstance(child, str)]
    match rule:
        case "either":
            return either(parts)
        case "both" | "within":
            return both(parts)
        case "without":
            return Not(parts[0])
        case "years":
            return _years(texts[0])
        case "phrase":
            return Words(" ".join(texts[0][1:-1].split()), "phrase", field)
        case "link":
            return Words(str(texts[0]), "link", field)
    # Written out in another place, a hyphen or a colon could become syntax.
    return Words(" ".join(_as_word(text.lstrip("-")) for text in texts), field=field)


def _as_word(text: str) -> str:
    if _SYNTAX.match(text):
        return " ".join(_as_word(word.lstrip("-")) for word in text.split(":") if tokens(word))
    return text.lower() if text in ("OR", "AND", "NOT") else text


def _years(text: str) -> Years:
    ends = [int(end) if end else None for end in re.split(r"\.\.|-|–", text.partition(":")[2].strip())]
    first, last = ends[0], ends[-1]
    if first is not None and last is not None and first > last:
        raise QueryError("a range of years must give the earlier year first")
    return Years(first, last)


def both(parts: Iterable[Node]) -> Node:
    flat = tuple(one for part in parts for one in (part.parts if isinstance(part, And) else [part]))
    return flat[0] if len(flat) == 1 else And(flat)


def either(parts: Iterable[Node]) -> Node:
    flat = tuple(one for part in parts for one in (part.parts if isinstance(part, Or) else [part]))
    return flat[0] if len(flat) == 1 else Or(flat)


def any_of(text: str) -> Node:
    """Each word or phrase of a list is an alternative. In a list with commas, each item is."""
    if len(items := re.findall(rf"(?:[{_QUOTES}][^{_QUOTES}]*[{_QUOTES}]|[^,;，、،])+", text)) > 1:
        return either(parse(item) for item in items)
    if has_operators(text):
        return parse(text)
    return either(parse(token) for token in _lexed(text) if token.type not in ("_OPEN", "_CLOSE"))


def leaves(node: Node, negated: bool = False) -> Iterator[tuple[Words | Years, bool]]:
    """Each with whether it is one that works must not match."""
    if isinstance(node, Not):
        yield from leaves(node.part, not negated)
    elif isinstance(node, And | Or):
        for part in node.parts:
            yield from leaves(part, negated)
    else:
        yield node, negated


def timeless(text: str) -> str:
    """A search without the years that it is narrowed to."""
    tree = parse(text)
    parts = tree.parts if isinstance(tree, And) else (tree,)
    kept = [part for part in parts if part == NOTHING or any(isinstance(one, Words) or no for one, no in leaves(part))]
    return text if len(kept) == len(parts) else written(both(kept))


def written(node: Node) -> str:
    """The tree as a search that means the same, with every operator and bracket spelt out."""
    match node:
        case Words(text, kind, field):
            text = f'"{text}"' if kind == "phrase" else f"({text})" if field and " " in text else text
            return f"{field}:{text}" if field else text
        case Years(first, last):
            ends: Sequence[int | None] = [first] if first == last else [first, last]
            return "year:" + "..".join("" if end is None else str(end) for end in ends)
        case Not(part):
            return f"NOT {_bracketed(part)}"
    text, operator = "", " AND " if isinstance(node, And) else " OR "
    for part in node.parts:
        text += (" " if isinstance(node, And) and isinstance(part, Not) else operator) * bool(text) + _bracketed(part)
    return text


def _bracketed(node: Node) -> str:
    is_topic = isinstance(node, Words) and node.kind == "words" and not node.field and " " in node.text
    return f"({written(node)})" if is_topic or isinstance(node, And | Or) else written(node)
