"""Collections as rows of the snapshot's `collections` table, which lists them without a query."""

from typing import NamedTuple

from graphstore.views.model import Collection
from graphstore.views.outlines import SUBDIVISION
from mappings.model.nodes import Literal
from ontology.text import key

SCHEMA = """
CREATE TABLE IF NOT EXISTS collections (
    path TEXT PRIMARY KEY, view TEXT, parent TEXT, label TEXT, lang TEXT, size INTEGER, spec TEXT, subdivision TEXT,
    sort TEXT
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS collections_by_parent ON collections (parent, size DESC, sort);
CREATE INDEX IF NOT EXISTS collections_by_spec ON collections (spec);
"""


class Listed(NamedTuple):
    path: str  # relative to collections/; a view's root is "NAME/"
    view: str
    parent: str  # "" for a root
    label: str
    lang: str
    size: int
    spec: str  # its OAI-PMH setSpec
    subdivision: str  # what it divides its parent by, such as "department"; "" for a true child
    sort: str  # unique


def listed(path: str, made: Collection) -> Listed:
    assert made.outline
    label, lang = made.outline.label.value, made.outline.label.lang
    divisions = (term for property, term in made.outline.statements if property == SUBDIVISION)
    by = next((term.value for term in divisions if isinstance(term, Literal)), "")
    view, sort = path.partition("/")[0], f"{key(label)}\x01{path}"
    return Listed(path, view, made.parent, label, lang, len(made.works), made.outline.spec, by, sort)
