"""A search, written out as a view that runs it, and read back from one."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import get_args

from graphstore.search import syntax
from mappings.model.record import Degree
from ontology.errors import InputError

DEGREES = tuple(filter(None, get_args(Degree)))
#: What a collection may be divided by.
DIVISIONS = {"year": "tsr:year", "department": "tsr:department", "advisor": "rel:ths"}
_SEARCHED = re.compile(r'tsr:search(?:About)? ("(?:[^"\\\x00-\x1f]|\\["\\])*") \.')


@dataclass(frozen=True)
class Search:
    text: str = ""
    by_words: bool = False
    degree: str = ""
    division: str = ""


def combined(text: str, fields: Mapping[str, str], first_year: int | None, last_year: int | None) -> str:
    """The boxes of a form as one search."""
    parts = [syntax.parse(own, name) for name, own in fields.items() if own]
    if syntax.NOTHING in parts:
        raise InputError("give some words, a year or a degree to search for")
    parts += [syntax.Years(first_year, last_year)] if (first_year, last_year) != (None, None) else []
    return syntax.written(syntax.both([syntax.parse(text)] * bool(text) + parts)) if parts else text


def query(search: Search) -> str:
    if search.degree not in ("", *DEGREES) or search.division not in ("", *DIVISIONS):
        raise InputError("choose the degree and the division from their lists")
    if not search.text and not search.degree:
        raise InputError("give some words, a year or a degree to search for")
    text = json.dumps(" ".join(re.sub(r"[\x00-\x1f]", " ", search.text).split()), ensure_ascii=False)
    tests = [f"?work tsr:{'search' if search.by_words else 'searchAbout'} {text} ."] * bool(search.text)
    tests += [f'?work tsr:degree "{search.degree}" .'] * bool(search.degree)
    template = "<> tsr:member ?work"
    if search.division:
        template = "?collection tsr:member ?work ; rdfs:label ?label"
        named = "BIND(STR(?by) AS ?label)" if search.division == "year" else "?by rdfs:label ?label"
        tests.append(f"OPTIONAL {{ ?work {DIVISIONS[search.division]} ?by . {named} }}")
        tests.append('BIND(COALESCE(IRI(REPLACE(STR(?by), "^.*/", "")), <>) AS ?collection)')
    body = "".join(f"  {line}\n" for line in tests)
    rule = "#+ rule: it matches the search that this collection was made from"
    return f"{rule}\nCONSTRUCT {{ {template} }}\nWHERE {{\n{body}}}\n"


def search_of(view: str) -> Search | None:
    """The search that gives this very query, if any does."""
    text = json.loads(found[1]) if (found := _SEARCHED.search(view)) else ""
    searches = (
        Search(text, by_words, degree, division)
        for by_words in (False, True)
        for degree in ("", *DEGREES)
        for division in ("", *DIVISIONS)
        if text or degree
    )
    return next((search for search in searches if query(search).strip() == view.strip()), None)
