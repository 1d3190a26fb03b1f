"""A work's versions, formats and copies: its Expressions, Manifestations and Items."""

import re
from typing import NamedTuple

from api.translation import reader
from api.web.entries import credited
from api.web.facts import Fact, fact, facts, values
from api.web.visit import Ref, Visit, id_of, outside
from api.web.wording import language_name, property_name, sentence, tr, trn, word, words
from graphstore.decompose.model import Summary
from ontology.relationships import BETWEEN_EXPRESSIONS
from ontology.text import key

_BENEATH = {"works": "frbr:realization", "expressions": "frbr:embodiment", "manifestations": "frbr:exemplar"}
#: What a branch says in its own line.
_TRAITS = {
    "expressions": ("tsr:pages",),
    "manifestations": ("dcterms:accessRights",),
    "items": ("tsr:bytes", "dcterms:accessRights"),
}
#: What its name or the rest of the work's page says.
_SAID = {
    "expressions": ("dcterms:language", "dcterms:abstract", "frbr:realizer", "tsr:dateText", "tsr:variation"),
    "manifestations": (
        *("dcterms:title", "dcterms:alternative", "tsr:materialType", "frbr:producer", "dcterms:publisher"),
        *("prov:wasDerivedFrom", "tsr:dateText", "tsr:embargoEnd"),
    ),
    "items": ("dcterms:format", "tsr:url", "tsr:landingPage", "tsr:urlText", "dcterms:identifier", "tsr:embargoEnd"),
}
_SOURCES = [one.term for one in BETWEEN_EXPRESSIONS.values()]
_VARIED_BY = {"translator": {"translation"}, "narrator": {"reading"}, "adapter": {"abridgement", "revision"}}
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
        trn("{count} page", "{count} pages", int(value.text)) if property == "tsr:pages" else value.text
        for property in _TRAITS[kind]
        for value in values(visit, path, property)
    ]
    if kind == "manifestations" and _imprint(visit, path):
        traits = [value.text for value in values(visit, path, "tsr:materialType")] + traits
    if kind == "expressions" and any(graph.value(one, "dcterms:extent") for one in beneath(visit, path)):
        traits = []  # each edition has its own length
    address = graph.value(path, "tsr:url")
    written = graph.value(path, "tsr:urlText")
    below, said = beneath(visit, path), [*_SAID[kind], *_TRAITS[kind], *_BENEATH.values(), *_SOURCES]
    if kind == "manifestations" and _imprint(visit, path):
        said += ("tsr:edition", *(["dcterms:issued"] if len(graph.value(path, "dcterms:issued") or "") == 4 else []))
    if all(_ONLY_PAGES.fullmatch(extent) for extent in graph.values(path, "dcterms:extent")) and graph.value(
        path, "tsr:pages"
    ):
        said.append("dcterms:extent")
    return Branch(
        kind,
        Ref(name(visit, path), visit.url(path)),
        word("frbr", kind),
        traits,
        outside(address, written or "") if address else Ref(written) if written else None,
        _sources(visit, path) + facts(visit, path, said),
        branches(visit, below[:_MOST_BRANCHES]),
        len(below[_MOST_BRANCHES:]),
    )


def branches(visit: Visit, paths: list[str]) -> list[Branch]:
    """The original before the texts made from it, and editions by their dates."""
    graph = visit.graph
    found = [(len(graph.values(p, "tsr:variation")), _year(visit, p) or "9999", branch(visit, p)) for p in paths]
    return [one for *_, one in sorted(found, key=lambda f: (*f[:2], f[2].ref.text, f[2].address or ()))]


def _year(visit: Visit, path: str) -> str:
    if path.startswith("expressions/"):
        return min(filter(None, (_year(visit, below) for below in beneath(visit, path))), default="")
    issued = (visit.graph.value(path, "dcterms:issued") or "")[:4]
    return issued if issued.isdecimal() else ""


def _summary(visit: Visit, path: str) -> Summary:
    work = visit.summary(id_of(path).partition("-")[0])
    assert work, path
    return work


def _imprint(visit: Visit, path: str) -> str:
    """Such as "Second edition, Harbour Press, 1998", if the work has editions to tell apart."""
    if not _summary(visit, path).first_edition:
        return ""
    publishers = [ref.text for ref in visit.linked(path, "dcterms:publisher")]
    return ", ".join(filter(None, (visit.graph.value(path, "tsr:edition"), *publishers[:2], _year(visit, path))))


def _sources(visit: Visit, path: str) -> list[Fact]:
    """Who varied a text, and from which other. And an edition's title, where that is not the work's."""
    work, graph = _summary(visit, path), visit.graph
    if path.startswith("manifestations/") and work.first_edition:
        titles = graph.texts(path, "dcterms:title")
        own = all(key(title.value) != key(work.label.value) for title in titles)
        return fact(tr("Title"), [Ref(title.value, lang=title.lang) for title in titles if own])
    if not path.startswith("expressions/"):
        return []
    realizers, found = graph.paths(path, "frbr:realizer"), []
    for role, variations in _VARIED_BY.items():
        if variations.intersection(graph.values(path, "tsr:variation")):
            found += fact(word("role", role), visit.refs(p for p in credited(work, role) if p in realizers))
    for term in _SOURCES:
        found += fact(property_name(term), [Ref(name(visit, one), visit.url(one)) for one in graph.paths(path, term)])
    return found


def name(visit: Visit, path: str) -> str:
    """What tells a branch from its siblings, in plain words."""

    graph = visit.graph
    if path.startswith("expressions/"):
        return sentence(_version_name(visit, path))
    if path.startswith("manifestations/"):
        carriers = reader.listed(word("format_of", code) for code in graph.values(path, "tsr:materialType"))
        return _imprint(visit, path) or carriers or tr("Format not stated")
    format = reader.listed(value.text for value in values(visit, path, "dcterms:format"))
    if graph.value(path, "tsr:landingPage"):
        return tr("Web page, with {format}", format=format) if format else tr("Web page")
    if format:
        return tr("{format} file", format=format)
    if graph.value(path, "tsr:url"):
        return tr("Online copy")
    return tr("Library copy") if graph.value(path, "tsr:callNumber") else tr("Copy")


def _version_name(visit: Visit, path: str) -> str:
    language = reader.listed(map(language_name, visit.graph.values(path, "dcterms:language")))
    if varied := visit.graph.values(path, "tsr:variation"):
        first, *others = [name for variation, name in words("variation").items() if variation in varied]
        first = tr("{language} {variation}", language=language, variation=first) if language else first
        return ", ".join([first, *others])
    if any(visit.graph.subjects(term, path) for term in _SOURCES):
        return tr("{language} original", language=language) if language else tr("Original text")
    return tr("{language} version", language=language) if language else tr("Version, language not stated")
