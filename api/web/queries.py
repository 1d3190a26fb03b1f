"""The GraphQL and the SPARQL that give the works of a search, or their breakdown."""

import json
from collections.abc import Sequence

from api.web.editors import with_prefixes
from api.web.filters import Search
from api.web.visit import Ref, Visit
from graphstore.search.facets import FACETS, NUMBERS, Code, Entity, Number
from graphstore.sparql.selecting import as_sparql


def query_links(visit: Visit, search: Search, by: Sequence[str] = ()) -> list[Ref]:
    """To the editors. A language that cannot say this search has none."""
    return _links(visit, _graphql(visit, search, by), sparql(visit, search, by))


def trend_queries(visit: Visit, search: Search, by: str, since: int | None) -> list[Ref]:
    """SPARQL has no tests of chance, so it gives the counts by year."""
    facet = f"by: {_enum(by)}" if by in FACETS else f"vocabulary: {_string(visit.snapshot.facets[by].view)}"
    rows = "rows { key { label } direction earlier recent growth low high sure }"
    asked = f"trends({facet}{f', since: {since}' if since else ''}) {{ whyEmpty {rows} }}"
    return _links(visit, _graphql(visit, search, (), asked), sparql(visit, search, [by, "year"]))


def _links(visit: Visit, graphql: str, sparql: str) -> list[Ref]:
    texts = {"GraphQL": graphql, "SPARQL": sparql}
    return [Ref(name, visit.url(name.lower(), {"query": text})) for name, text in texts.items() if text]


def sparql(visit: Visit, search: Search, by: Sequence[str] = ()) -> str:
    return with_prefixes(as_sparql(visit.snapshot.facets, visit.snapshot.base, search.selection(), by))


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _enum(code: str) -> str:
    return code.upper().replace("-", "_")


def _criterion(visit: Visit, name: str, values: Sequence[str]) -> str:
    kind = visit.snapshot.facets[name].kind
    if isinstance(kind, Number):
        ends = zip(("min", "max"), Number.ends(values[0]), strict=True)
        return f"{name}: {{{', '.join(f'{end}: {bound}' for end, bound in ends if bound is not None)}}}"
    if name not in FACETS and isinstance(kind, Entity):
        name, values = "concept", [f"{kind.folder}/{value}" for value in values]
    written = map(_enum if isinstance(kind, Code) and kind.enum else _string, values)
    return f"{name.replace('-', '_')}: [{', '.join(written)}]"


def _graphql(visit: Visit, search: Search, by: Sequence[str], asked: str = "nodes { iri label year }") -> str:
    selection, plain, left_out = search.selection(), search.given(""), search.given("not_")
    own = [name for name in by if name not in FACETS]
    if (
        any(values[1:] for given in (plain, left_out) for name, values in given.items() if name in NUMBERS)
        or any(len(given.keys() - FACETS.keys()) > 1 for given in (plain, left_out))
        or any(name not in FACETS for name in selection.missing)
        or own not in ([], [*by[-1:]])
    ):
        return ""
    criteria = [_criterion(visit, name, values) for name, values in plain.items()]
    further = [
        _criterion(visit, name, [value])
        + (f", {_criterion(visit, 'role', plain['role'])}" if name == selection.acting.kind and "role" in plain else "")
        for name, values in search.given("and_").items()
        for value in values
    ]
    for name, ends in selection.ranges.items():
        if ends != (None, None):
            span = "..".join("" if end is None else str(end) for end in ends)
            (further if name in plain else criteria).append(_criterion(visit, name, [span]))
    if further:
        criteria.append(f"and: [{', '.join(f'{{{one}}}' for one in further)}]")
    if left_out:
        criteria.append(f"not: {{{', '.join(_criterion(visit, *pair) for pair in left_out.items())}}}")
    if selection.missing:
        criteria.append(f"missing: [{', '.join(map(_enum, selection.missing))}]")
    texts = {"search": selection.text, "about": selection.about}
    arguments = [f"{name}: {_string(text)}" for name, text in texts.items() if text]
    objects = {"searchIn": [f"{name}: {_string(text)}" for name, text in selection.fields.items()], "filter": criteria}
    arguments += [f"{name}: {{{', '.join(fields)}}}" for name, fields in objects.items() if fields]
    if by:
        names = f"by: [{', '.join(_enum(name) for name in by if name in FACETS)}]"
        names += "".join(f", vocabulary: {_string(visit.snapshot.facets[name].view)}" for name in own)
        asked = f"breakdown({names}) {{ keys {{ value label }} count }}"
    call = f"({', '.join(arguments)})" if arguments else ""
    return f"{{\n  works{call} {{\n    totalCount\n    {asked}\n  }}\n}}\n"
