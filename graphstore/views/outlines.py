"""What the engine says of a collection: its label, size, tallies and OAI-PMH set name."""

import re
from collections.abc import Iterable, Mapping
from urllib.parse import unquote

from graphstore.views.definition import View
from graphstore.views.model import Collection, Facts, Outline, Pair
from mappings.model.nodes import LABEL, TYPE, Literal, Name, Node, Unit

PARENT, SOURCE, SUBDIVISION = "tsr:parent", "tsr:membersFrom", "tsr:subdivision"
_COLLECTION = Name("dcmitype:Collection")
_NOT_IN_SPEC = re.compile(r"[^A-Za-z0-9_.()'-]")


def set_spec(view: View, path: str, parent: str, parent_spec: str) -> str:
    if not parent:
        return view.name
    # The built-in views never give a collection two children whose paths end alike; a user's view might.
    nested = view.builtin and path.startswith(f"{parent}/")
    return f"{parent_spec}:{_NOT_IN_SPEC.sub(_escape, path[len(parent) + 1 :] if nested else path.partition('/')[2])}"


def _escape(found: re.Match[str]) -> str:
    return {"%": "*", "/": "!"}.get(found[0]) or "".join(f"~{byte:02X}" for byte in found[0].encode())


def named(statements: Iterable[Pair], property: str) -> list[str]:
    """The collections that are objects of a property."""
    return [str(term).removeprefix("collections/") for name, term in statements if name == property]


def outline(view: View, path: str, spec: str, counts: tuple[Pair, ...], statements: Iterable[Pair]) -> Outline:
    label, is_root = None, spec == view.name
    rest: list[Pair] = []
    for property, term in statements:
        if property == LABEL and not label and isinstance(term, Literal):
            label = term
        elif property != PARENT:
            rest.append(("skos:altLabel" if property == LABEL else property, term))
    if is_root and view.description:
        rest.append(("dcterms:description", Literal(view.description)))
    label = label or Literal(view.title if is_root else unquote(path.rstrip("/").rpartition("/")[2]))
    return Outline(label, spec, tuple(rest), counts)


def tallies(works: set[str], facts: Mapping[str, Facts], recent_from: int) -> tuple[Pair, ...]:
    known = list(map(facts.__getitem__, works))
    counts = {"tsr:departmentCount": len({department for _, held in known for department in held})}
    if years := [year for year, _ in known if year is not None]:
        recent = len([year for year in years if year >= recent_from])
        counts |= {"tsr:firstYear": min(years), "tsr:lastYear": max(years)}
        counts |= {"tsr:recentSize": recent, "tsr:earlierSize": len(years) - recent}
    return tuple(counts.items())


def head(path: str, made: Collection | None) -> Unit:
    """A published collection, without its members."""
    if not made or not made.outline:
        return ()
    pairs: list[Pair] = [(TYPE, _COLLECTION), ("tsr:view", Literal(path.partition("/")[0]))]
    pairs += [(LABEL, made.outline.label), ("tsr:size", len(made.works))]
    pairs += [(PARENT, f"collections/{made.parent}")] if made.parent else []
    pairs += made.outline.tallies + made.outline.statements
    return (Node(f"collections/{path}", tuple([(property, (term,)) for property, term in pairs])),)


def links(path: str, property: str, kind: str, ids: Iterable[str]) -> Unit:
    """From a collection to some works, or to other collections."""
    targets = [f"{kind}/{id}" for id in ids]
    return (Node.of(f"collections/{path}", property, *targets),) if targets else ()
