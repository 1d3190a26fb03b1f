"""A work's versions, formats and copies: its Expressions, Manifestations and Items."""

import re
from typing import NamedTuple

from api.web.facts import Fact, facts, values
from api.web.visit import Ref, Visit, outside

_BENEATH = {"works": "frbr:realization", "expressions": "frbr:embodiment", "manifestations": "frbr:exemplar"}
_TERMS = {"expressions": "Expression", "manifestations": "Manifestation", "items": "Item"}
#: What a branch says in its own line.
_TRAITS = {
    "expressions": ("tsr:pages",),
    "manifestations": ("dcterms:accessRights",),
    "items": ("tsr:bytes", "dcterms:accessRights"),
}
#: What its name or the rest of the work's page says.
_SAID = {
    "expressions": ("dcterms:language", "dcterms:abstract", "frbr:realizer", "tsr:dateText"),
    "manifestations": (
        *("dcterms:title", "dcterms:alternative", "tsr:materialType", "frbr:producer", "dcterms:publisher"),
        *("prov:wasDerivedFrom", "tsr:dateText"),
    ),
    "items": ("dcterms:format", "tsr:url", "tsr:landingPage", "tsr:urlText", "dcterms:identifier"),
}
_ONLY_PAGES = re.compile(r"(?:1 online resource \()?\d+(?: ?(?:pages|pp?\.?))?\)?")
_MOST_BRANCHES = 100


class Branch(NamedTuple):
    kind: str
    ref: Ref
    term: str  # FRBR's
    traits: list[str]
    address: Ref | None
    facts: list[Fact]
    branches: list["Branch"]
    more: int


def beneath(visit: Visit, path: str) -> list[str]:
    property = _BENEATH.get(path.partition("/")[0])
    return visit.graph.paths(path, property) if property else []


def branch(visit: Visit, path: str) -> Branch:
    kind, graph = path.partition("/")[0], visit.graph
    traits = [
        f"{value.text} pages" if property == "tsr:pages" else value.text
        for property in _TRAITS[kind]
        for value in values(visit, path, property)
    ]
    address = graph.value(path, "tsr:url")
    written = graph.value(path, "tsr:urlText")
    below, said = beneath(visit, path), [*_SAID[kind], *_TRAITS[kind], *_BENEATH.values()]
    if all(_ONLY_PAGES.fullmatch(extent) for extent in graph.values(path, "dcterms:extent")) and traits:
        said.append("dcterms:extent")
    return Branch(
        kind,
        Ref(name(visit, path), visit.url(path)),
        _TERMS[kind],
        traits,
        outside(address, written or "") if address else Ref(written) if written else None,
        facts(visit, path, said),
        branches(visit, below[:_MOST_BRANCHES]),
        len(below[_MOST_BRANCHES:]),
    )


def branches(visit: Visit, paths: list[str]) -> list[Branch]:
    return sorted((branch(visit, path) for path in paths), key=lambda one: (one.ref.text, one.address or ()))


def name(visit: Visit, path: str) -> str:
    """What tells a branch from its siblings, in plain words."""

    def said(property: str) -> str:
        return " and ".join(value.text for value in values(visit, path, property))

    if path.startswith("expressions/"):
        return f"{language} version" if (language := said("dcterms:language")) else "Version, language not stated"
    if path.startswith("manifestations/"):
        return f"{carrier} format" if (carrier := said("tsr:materialType")) else "Format not stated"
    if said("tsr:landingPage"):
        return f"Web page, with {format}" if (format := said("dcterms:format")) else "Web page"
    if format := said("dcterms:format"):
        return f"{format} file"
    return "Online copy" if said("tsr:url") else "Library copy" if said("tsr:callNumber") else "Copy"
