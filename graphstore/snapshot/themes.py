"""A snapshot's tables of themes and concepts, and the reasons for each work's in words."""

import sqlite3
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from graphstore.enrich.model import Evidence
from graphstore.meaning.assignments import Assignment, Suggestion
from graphstore.storage.tables import Table
from mappings.model.nodes import Unit
from ontology.reasons import because
from ontology.vocabularies import Vocabulary

_STRONGEST_FIRST = ("keywords", "title", "abstract", "meaning", "narrower")


class Link(NamedTuple):
    property: str
    evidence: Evidence


def links(assignment: Assignment, ids: Sequence[str], vocabularies: Mapping[str, Vocabulary]) -> dict[str, Link]:
    """By the path of each of a work's themes and concepts. `ids` has "" for a theme that is not published."""
    found = {}
    for name, suggestions in assignment.concepts.items():
        vocabulary = vocabularies[name]
        for code, _, reason, _ in suggestions:
            terms, stated = vocabulary.terms, reason.is_stated
            why = because("message", vocabulary.wording.stated if stated else vocabulary.wording.inferred)
            why = because("concept-assigned") if reason.code == "curator" else why
            evidence = Evidence(reason.code, "; ".join(reason.arguments), why)
            found[vocabulary.path(code)] = Link(terms.stated if stated else terms.inferred, evidence)
    for theme, _, reason, _ in sorted(assignment.themes, key=lambda one: _STRONGEST_FIRST.index(one.reason.code)):
        if ids[theme]:
            property = "tsr:statedTheme" if reason.is_stated else "tsr:inferredTheme"
            evidence = Evidence(reason.code, "; ".join(reason.arguments), because(f"theme-{reason.code}"))
            found.setdefault(f"themes/{ids[theme]}", Link(property, evidence))
    return found


class Themes:
    def __init__(self, db: sqlite3.Connection, vocabularies: Mapping[str, Vocabulary], *, create: bool = False) -> None:
        self._vocabularies = vocabularies
        #: By work, what was suggested for it, before any pin.
        self.assignments: Table[Assignment] = Table(db, "assignments", Assignment, create=create)
        #: Under "all", the id of each learnt theme; under "decisions", a digest of the decisions that gave them;
        #: under "specific", the paths of those that are; and under "headings", each pair of a heading and a theme.
        self.ids: Table[list[str]] = Table(db, "ids", list[str], create=create)
        #: By work, the triples that give it its themes and concepts.
        self.units: Table[Unit] = Table(db, "units", Unit, create=create)
        #: By path, the triples of each theme and concept.
        self.entities: Table[Unit] = Table(db, "entities", Unit, create=create)
        self.keys: Table[list[str]] = Table(db, "keys", list[str], create=create)
        #: By the id of each published heading, how often works, narrower headings, and each subject and theme use it.
        self.heading_uses: Table[dict[str, int]] = Table(db, "heading_uses", dict[str, int], create=create)

    @cached_property
    def _ids(self) -> list[str]:
        return self.ids["all"]

    @cached_property
    def specific(self) -> set[str]:
        return set(self.ids["specific"])

    def is_given(self, vocabulary: Vocabulary, code: str) -> bool:
        """Whether works have a concept itself, and not only those beneath it."""
        if vocabulary.concepts:
            return code in vocabulary.leaves or bool(vocabulary.concepts[code].examples)
        return any(use.startswith(("works", "subjects/")) for use in self.heading_uses.get(code) or ())

    def suggestions(self, work: str, vocabulary: str) -> list[Suggestion[str]]:
        """A work's concepts in one vocabulary before any pin: the stated ones, then the likeliest."""
        assignment = self.assignments.get(work)
        return assignment.concepts.get(vocabulary, []) if assignment else []

    def evidence(self, work: str) -> list[tuple[str, Evidence]]:
        """Why a work has each of its themes and concepts."""
        assignment = self.assignments.get(work)
        found = links(assignment, self._ids, self._vocabularies) if assignment else {}
        return [(path, link.evidence) for path, link in found.items()]
