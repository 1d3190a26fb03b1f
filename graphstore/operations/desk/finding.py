"""Finding the entity or collection that a curator wants to correct."""

from typing import NamedTuple

from graphstore.operations.desk import portraits
from graphstore.operations.desk.portraits import Part, Portrait
from graphstore.operations.paths import live_path
from graphstore.operations.workspace import Workspace
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from ontology.errors import InputError
from ontology.vocabularies import Vocabulary


class Match(NamedTuple):
    path: str
    label: str
    note: str = ""  # what tells it from others of its name
    above: tuple[tuple[str, str], ...] = ()  # the path and label of each collection that it lies within


class Concepts(NamedTuple):
    """Labels, by code."""

    vocabulary: Vocabulary
    held: dict[str, str]
    offered: dict[str, str]


class Finder:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def portrait(self, path: str, most_works: int = 10) -> tuple[Portrait, list[Part]]:
        snapshot = self._workspace.snapshot()
        path = live_path(snapshot, path)
        if path.partition("/")[0] not in portraits.KINDS:
            raise InputError(f"{path} is not a work, person, body, subject or theme")
        return portraits.portrait(snapshot, path, most_works), portraits.parts(snapshot, path)

    def find(self, kind: str, text: str, limit: int = 10) -> list[Match]:
        """Works, persons, bodies, subjects, themes or collections, by some words or by an IRI."""
        snapshot = self._workspace.snapshot()
        given = snapshot.graph.path(text.strip().partition("?")[0]).removesuffix(".html")
        given = given.removeprefix("collections/" * (kind == "themes"))  # a theme's page is that of its collection
        if given.startswith(f"{kind}/") and snapshot.graph.exists(given):
            paths = [given]
        elif kind == "works":
            paths = [f"works/{hit.id}" for hit in snapshot.works.page(Selection(text), limit=limit).hits]
        elif kind == "collections":
            paths = [f"collections/{one.path}" for one, _ in snapshot.collections.page(text=text, limit=limit).entries]
        else:
            paths = snapshot.names.suggest(kind, text, limit)
        return [_match(snapshot, path) for path in paths]

    def names(self, theme: str) -> dict[str, str]:
        """By language."""
        graph = self._workspace.snapshot().graph
        return {text.lang: text.value for text in (graph.label(theme), *graph.texts(theme, "skos:prefLabel"))}

    def records(self, work: str) -> list[tuple[str, str]]:
        """The source and id of each."""
        snapshot = self._workspace.snapshot()
        return [
            (one.source, one.record.id) for one in map(snapshot.records.__getitem__, snapshot.identities.members(work))
        ]

    def concepts(self, work: str, language: str) -> list[Concepts]:
        snapshot, found = self._workspace.snapshot(), []
        for one in snapshot.vocabularies.values():
            own = snapshot.collections.concepts(work, one)
            held = {code: snapshot.graph.label(one.path(code), [language]).value for code in own}
            names = {code: one.concepts[code].label for code in one.concepts if snapshot.themes.is_given(one, code)}
            offered = {code: name.get(language) or next(iter(name.values())) for code, name in names.items()}
            found += [Concepts(one, held, offered)] * bool(offered or snapshot.thesauri)
        return found

    def roots(self) -> list[Match]:
        """The collection at the top of each view."""
        snapshot = self._workspace.snapshot()
        found = snapshot.collections.page(parent="", limit=len(snapshot.views)).entries
        return [Match(f"collections/{root.path}", root.label) for root, _ in found]

    def collections_of(self, work: str) -> list[Match]:
        snapshot = self._workspace.snapshot()
        held = snapshot.collections.of_work(work.removeprefix("works/"))
        return [_match(snapshot, f"collections/{path}") for path in held]


def _match(snapshot: Snapshot, path: str) -> Match:
    kind, _, id = path.partition("/")
    if kind == "collections":
        above = tuple((f"collections/{one.path}", one.label) for one in snapshot.collections.ancestors(id))
        return Match(path, snapshot.graph.label(path).value, above=above)
    found = portraits.portrait(snapshot, path, 1)
    notes = [found.within]
    for work in found.works:
        notes += (
            [*work.authors[:2], str(work.year or "")] if kind == "works" else [work.title.value] * (kind == "persons")
        )
    return Match(path, found.label.value, " · ".join(filter(None, notes)))
