"""What the engine says of a collection: its label, size, tallies and OAI-PMH set name."""

import re
from collections.abc import Mapping, Sequence, Set
from urllib.parse import unquote

from graphstore.decompose.turtle import string
from graphstore.views.definition import View
from graphstore.views.model import Collection, Facts, Outline
from ontology.terms import expand

LABEL, _ALTERNATIVE, PARENT, SOURCE, SUBDIVISION = (
    f"<{expand(name)}> " for name in ("rdfs:label", "skos:altLabel", "tsr:parent", "tsr:membersFrom", "tsr:subdivision")
)
_NOT_IN_SPEC = re.compile(r"[^A-Za-z0-9_.()'-]")


def set_spec(view: View, path: str, parent: str, parent_spec: str) -> str:
    if not parent:
        return view.name
    # The built-in views never give a collection two children whose paths end alike; a user's view might.
    nested = view.builtin and path.startswith(f"{parent}/")
    return f"{parent_spec}:{_NOT_IN_SPEC.sub(_escape, path[len(parent) + 1 :] if nested else path.partition('/')[2])}"


def _escape(found: re.Match[str]) -> str:
    return {"%": "*", "/": "!"}.get(found[0]) or "".join(f"~{byte:02X}" for byte in found[0].encode())


def outline(view: View, path: str, spec: str, counts: str, statements: Sequence[str], kept: Outline | None) -> Outline:
    """`kept` is its last outline, where the view has said nothing new of it."""
    if kept:
        return Outline(kept.label, spec, kept.statements, counts)
    label, rest, is_root = "", [], spec == view.name
    for statement in statements:
        if not statement.startswith(LABEL):
            if not statement.startswith(PARENT):
                rest.append(statement)
        elif label or statement[len(LABEL)] != '"':
            rest.append(_ALTERNATIVE + statement[len(LABEL) :])
        else:
            label = statement[len(LABEL) :]
    if is_root and view.description:
        rest.append(f"dcterms:description {string(view.description)}")
    label = label or string(view.title if is_root else unquote(path.rstrip("/").rpartition("/")[2]))
    return Outline(label, spec, tuple(rest), counts)


def tallies(works: set[str], facts: Mapping[str, Facts], recent_from: int) -> str:
    known = list(map(facts.__getitem__, works))
    years = [year for year, _ in known if year is not None]
    counts = f";\ntsr:departmentCount {len({department for _, held in known for department in held})}"
    if not years:
        return counts
    recent = len([year for year in years if year >= recent_from])
    span = f"tsr:firstYear {min(years)};\ntsr:lastYear {max(years)}"
    return f"{counts};\n{span};\ntsr:recentSize {recent};\ntsr:earlierSize {len(years) - recent}"


def head(path: str, made: Collection | None) -> str | None:
    """The Turtle of a published collection, without its members."""
    if not made or not made.outline:
        return None
    parent = f";\ntsr:parent <collections/{made.parent}>" if made.parent else ""
    rest = "".join([f";\n{statement}" for statement in made.outline.statements])
    return (
        f'<collections/{path}> a dcmitype:Collection;\ntsr:view "{path.partition("/")[0]}";\n'
        f"rdfs:label {made.outline.label};\ntsr:size {len(made.works)}{parent}{made.outline.tallies}{rest} .\n"
    )


def memberships(path: str, works: Set[str]) -> str | None:
    return f"<collections/{path}> tsr:member <works/" + ">,\n<works/".join(works) + "> .\n" if works else None
