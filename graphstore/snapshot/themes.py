"""A snapshot's tables of themes and concepts, and the reasons for each work's in words."""

import sqlite3
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from graphstore.enrich.model import Evidence
from graphstore.meaning.assignments import Assignment
from graphstore.storage.tables import Table
from mappings.model.nodes import Unit
from ontology.reasons import because
from ontology.vocabularies import vocabularies

_STRONGEST_FIRST = ("keywords", "title", "abstract", "meaning")


class Link(NamedTuple):
    property: str
    evidence: Evidence


def links(assignment: Assignment, ids: Sequence[str]) -> dict[str, Link]:
    """By the path of each of a work's themes and concepts. `ids` has "" for a theme that is not published."""
    found = {}
    for name, suggestions in assignment.concepts.items():
        vocabulary = vocabularies()[name]
        for code, _, reason in suggestions:
            terms, stated = vocabulary.terms, reason.is_stated
            why = because("message", vocabulary.wording.stated) if stated else because("concept-inferred")
            evidence = Evidence(reason.code, "; ".join(reason.arguments), why)
            found[vocabulary.path(code)] = Link(terms.stated if stated else terms.inferred, evidence)
    for theme, _, reason in sorted(assignment.themes, key=lambda one: _STRONGEST_FIRST.index(one.reason.code)):
        if ids[theme]:
            property = "tsr:statedTheme" if reason.is_stated else "tsr:inferredTheme"
            evidence = Evidence(reason.code, "; ".join(reason.arguments), because(f"theme-{reason.code}"))
            found.setdefault(f"themes/{ids[theme]}", Link(property, evidence))
    return found


class Themes:
    def __init__(self, db: sqlite3.Connection, *, create: bool = False) -> None:
        #: By work, what was suggested for it, before any pin.
        self.assignments: Table[Assignment] = Table(db, "assignments", Assignment, create=create)
        #: Under "all", the id of each learnt theme; under "decisions", a digest of the decisions that gave them; and
        #: under "specific", the paths of those that are.
        self.ids: Table[list[str]] = Table(db, "ids", list[str], create=create)
        #: By work, the triples that give it its themes and concepts.
        self.units: Table[Unit] = Table(db, "units", Unit, create=create)
        #: By path, the triples of each theme and concept.
        self.entities: Table[Unit] = Table(db, "entities", Unit, create=create)
        self.keys: Table[list[str]] = Table(db, "keys", list[str], create=create)

    @cached_property
    def _ids(self) -> list[str]:
        return self.ids["all"]

    @cached_property
    def specific(self) -> set[str]:
        return set(self.ids["specific"])

    def evidence(self, work: str) -> list[tuple[str, Evidence]]:
        """Why a work has each of its themes and concepts."""
        assignment = self.assignments.get(work)
        found = links(assignment, self._ids) if assignment else {}
        return [(path, link.evidence) for path, link in found.items()]
