"""A work's themes and fields, with the grounds for each. Reading these needs none of the numerical libraries."""

import sqlite3
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from graphstore.enrich.model import Evidence
from graphstore.storage.tables import Table
from mappings.model.record import Text

#: The fields of a record in which a cataloguer states what a work is about. On any other ground, it is inferred.
STATED = ("keywords", "classification")
_GROUNDS = ("keywords", "title", "abstract", "meaning")
_RULES = {
    ("themes", "keywords"): "stated: a cataloguer gave it this subject",
    ("themes", "title"): "inferred: it names the theme",
    ("themes", "abstract"): "inferred: it dwells on the theme",
    ("themes", "meaning"): "inferred: its text is close in meaning to the theme and to the works that name it",
    ("fields", "classification"): "stated: its class belongs to this field",
    ("fields", "meaning"): "inferred from its text, its department and like works",
}


class Member(NamedTuple):
    theme: int  # its place among the learnt themes
    ground: Literal["keywords", "title", "abstract", "meaning"]
    words: str  # as they stand there


class Assigned(NamedTuple):
    code: str
    ground: Literal["classification", "meaning"]
    words: str  # the class; or the example of the field that the work is nearest to


class Placement(NamedTuple):
    themes: tuple[Member, ...]
    fields: tuple[Assigned, ...]


class Theme(NamedTuple):
    labels: list[Text]  # one for each language, the main one first
    variants: list[Text]
    subjects: list[str]
    keys: list[str]  # by which the ledger knows it: a hash of each phrase's stems, and one of its spelling
    telling: bool  # specific enough for its works to be about one thing
    size: int = 0
    field: str = ""
    growth: float = 0.0  # if it is rising
    spans: tuple[str, ...] = ()  # if it is interdisciplinary, the paths of its departments or fields

    def labelled(self, texts: Sequence[Text]) -> "Theme":
        """With the first text of each language as a label, and the others as variants."""
        labels: dict[str, Text] = {}
        for text in texts:
            labels.setdefault(text.lang, text)
        variants = [text for text in dict.fromkeys(texts) if text not in labels.values()]
        return self._replace(labels=list(labels.values()), variants=variants)


def grounds(placement: Placement, ids: Sequence[str]) -> dict[str, Member | Assigned]:
    """The paths of a work's themes and fields, each with its strongest ground. `ids` has "" for a hidden theme."""
    found: dict[str, Member | Assigned] = {f"fields/{field.code}": field for field in placement.fields}
    for member in sorted(placement.themes, key=lambda member: _GROUNDS.index(member.ground)):
        if ids[member.theme]:
            found.setdefault(f"themes/{ids[member.theme]}", member)
    return found


class Themes:
    """A snapshot's tables of them."""

    def __init__(self, db: sqlite3.Connection, *, create: bool = False) -> None:
        self.placements: Table[Placement] = Table(db, "placements", Placement, create=create)
        #: Under "all", the id of each learnt theme; under "rulings", a digest of the decisions that gave them; and
        #: under "telling", the paths of those that are.
        self.ids: Table[list[str]] = Table(db, "ids", list[str], create=create)
        #: By work, the triples that give it its themes and fields.
        self.units: Table[str] = Table(db, "units", str, create=create)
        #: By path, the triples of each theme and field.
        self.entities: Table[str] = Table(db, "entities", str, create=create)
        self.keys: Table[list[str]] = Table(db, "keys", list[str], create=create)

    @cached_property
    def _ids(self) -> list[str]:
        return self.ids["all"]

    @cached_property
    def telling(self) -> set[str]:
        return set(self.ids["telling"])

    def evidence(self, work: str) -> list[tuple[str, Evidence]]:
        """Why a work has each of its themes and fields."""
        placement = self.placements.get(work)
        found = grounds(placement, self._ids) if placement else {}
        return [
            (path, Evidence(why.ground, why.words, _RULES[path.partition("/")[0], why.ground]))
            for path, why in found.items()
        ]
