"""Listing collections, and saying why a work is in one. Paths here are relative to `collections/`."""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Literal, NamedTuple

from msgspec.structs import replace

from graphstore.decisions.kinds import Pin
from graphstore.decisions.model import Decision
from graphstore.decompose.model import Summary
from graphstore.snapshot.graph import Graph
from graphstore.snapshot.locating import Locator
from graphstore.snapshot.themes import Themes
from graphstore.storage.tables import Table
from graphstore.views.definition import View
from graphstore.views.listing import Listed
from ontology.errors import QueryError
from ontology.reasons import Reason, because
from ontology.text import words
from ontology.vocabularies import Vocabulary

_ANCESTRY = {"places": "tsr:within", "sectors": "tsr:within", "subjects": "skos:broader"}
_BY_PATH = "SELECT * FROM collections WHERE path = ?"
_COLLECTIONS_KEPT, _WORKS_KEPT = 10_000, 64


class Grounds(NamedTuple):
    """On which a collection holds a work."""

    collection: str  # the collection that holds the work itself: the one asked about, or one beneath it
    field: str
    words: str
    why: Reason

    @property
    def rule(self) -> str:
        return str(self.why)

    @property
    def inferred(self) -> bool:
        """Whether Tessera drew it from the text, and no cataloguer or curator stated it."""
        return self.field in ("title", "abstract", "meaning", "narrower")


class Page(NamedTuple):
    total: int
    entries: list[tuple[Listed, str]]  # each with its cursor
    more: bool


def _listed(db: sqlite3.Connection, known: dict[str, Listed], path: str) -> Listed | None:
    if not (found := known.get(path)) and (row := db.execute(_BY_PATH, [path]).fetchone()):
        if len(known) >= _COLLECTIONS_KEPT:
            known.clear()
        found = known[path] = Listed(*row)
    return found


def _own(memberships: Table[list[str]], listed: Callable[[str], Listed | None], work: str) -> tuple[str, ...]:
    return tuple(filter(listed, memberships.get(work) or ()))


class Collections:
    def __init__(
        self,
        db: sqlite3.Connection,
        memberships: Table[list[str]],
        themes: Themes,
        graph: Graph,
        locator: Locator,
        views: Mapping[str, View],
        decisions: Sequence[Decision],
    ) -> None:
        self._db, self._graph, self._locator, self._views = db, graph, locator, views
        self._pins = [decision for decision in decisions if isinstance(decision, Pin)]
        self.get = partial(_listed, db, {})
        # A page asks for these once for each collection of its work.
        self._own = lru_cache(_WORKS_KEPT)(partial(_own, memberships, self.get))
        self._evidence = lru_cache(_WORKS_KEPT)(themes.evidence)

    def _select(self, condition: str, *values: object) -> list[Listed]:
        return [Listed(*row) for row in self._db.execute(f"SELECT * FROM collections WHERE {condition}", values)]

    def by_spec(self, spec: str) -> Listed | None:
        return next(iter(self._select("spec = ?", spec)), None)

    def specs(self, after: str, limit: int) -> list[Listed]:
        """Collections in the order of their setSpecs."""
        return self._select("spec > ? ORDER BY spec LIMIT ?", after, limit)

    def ancestors(self, path: str) -> list[Listed]:
        """From the view's root down to the collection's parent."""
        found = self.get(path)
        parent = self.get(found.parent) if found and found.parent else None
        return [*self.ancestors(parent.path), parent] if parent else []

    def page(
        self,
        *,
        parent: str | None = None,
        view: str | None = None,
        subdivision: str | None = None,
        text: str = "",
        sort: Literal["size", "label"] = "size",
        limit: int = 20,
        after: str = "",
        offset: int = 0,
    ) -> Page:
        """Collections, largest first or by label. The views' roots are those whose parent is ""."""
        tests: list[tuple[str, Sequence[object]]] = [
            (f"{name} = ?", [value])
            for name, value in (("parent", parent), ("subdivision", subdivision))
            if value is not None
        ]
        if view is not None:
            tests.append(("path >= ? AND path < ?", [f"{view}/", f"{view}0"]))
        for word in words(text)[:10]:
            tests.append(("instr(' ' || substr(sort, 1, instr(sort, char(1))), ?)", [f" {word}"]))

        def where() -> tuple[str, list[object]]:
            return " AND ".join(["1", *(test for test, _ in tests)]), [v for _, values in tests for v in values]

        condition, values = where()
        (total,) = self._db.execute(f"SELECT count(*) FROM collections WHERE {condition}", values).fetchone()
        if after:
            size, _, name = after.partition(":")
            if not (size.isascii() and size.isdigit() and len(size) < 15):
                raise QueryError("this cursor does not belong to a list of collections")
            by_size = ("(size < ? OR (size = ? AND sort > ?))", [int(size), int(size), name])
            tests.append(by_size if sort == "size" else ("sort > ?", [name]))
        condition, values = where()
        order = "size DESC, sort" if sort == "size" else "sort"
        found = self._select(f"{condition} ORDER BY {order} LIMIT ? OFFSET ?", *values, limit + 1, min(offset, total))
        return Page(total, [(one, f"{one.size}:{one.sort}") for one in found[:limit]], len(found) > limit)

    def subdivisions(self, path: str) -> list[str]:
        """What a collection is divided by, such as "department"."""
        query = "SELECT DISTINCT subdivision FROM collections WHERE parent = ? AND subdivision != '' ORDER BY 1"
        return [by for (by,) in self._db.execute(query, [path])]

    def of_work(self, id: str) -> list[str]:
        """The collections that hold a work itself, and not only through one beneath them."""
        return list(self._own(id))

    def placed(self, id: str, kind: str) -> list[str]:
        """The paths of a work's themes or fields, after pins. Each has a collection of the same path."""
        return [path for path in self.of_work(id) if path.startswith(f"{kind}/") and self._graph.exists(path)]

    def concepts(self, id: str, vocabulary: Vocabulary) -> list[str]:
        """The codes of a work's concepts in one vocabulary, after pins."""
        own = (path.partition("/") for path in self.of_work(id))
        return [code for view, _, code in own if view == vocabulary.name and vocabulary.has(code)]

    def of_field(self, code: str, limit: int) -> list[Listed]:
        """The collections of the themes whose main field is this one, or in this area, the largest first."""
        fields = [f"fields/{code}", *self._graph.subjects("skos:broader", f"fields/{code}")]
        themes = filter(
            None, (self.get(path) for field in fields for path in self._graph.subjects("tsr:mainField", field))
        )
        return sorted(themes, key=lambda one: (-one.size, one.sort))[:limit]

    def why(self, work: Summary, path: str) -> list[Grounds]:
        """Why the work is in the collection or beneath it; nothing if it is not."""
        view = path.partition("/")[0] + "/"
        holding = [own for own in self._own(work.id) if own.startswith(view) and self._is_beneath(own, path)]
        # A subdivision beneath only repeats the grounds on which its parent holds the work.
        grounds = [own for own in holding if own == path or not self._is_subdivision(own)]
        return list(dict.fromkeys(reason for own in grounds or holding for reason in self._why(work, own)))

    def _is_beneath(self, own: str, path: str) -> bool:
        while own != path and (listed := self.get(own)):
            own = listed.parent
        return own == path

    def _is_subdivision(self, path: str) -> bool:
        return bool((listed := self.get(path)) and listed.subdivision)

    def pinned(self, work: Summary, path: str) -> list[Grounds]:
        """The curator's reason, if one put the work into this very collection."""
        for pin in self._pins:
            if [self._locator.locate(side.path).path for side in pin.sides] == [
                f"works/{work.id}",
                f"collections/{path}",
            ]:
                return [Grounds(path, "curator", pin.note, because("pinned", pin.number))]
        return []

    def _why(self, work: Summary, path: str) -> list[Grounds]:
        view, node = self._views[path.partition("/")[0]], f"collections/{path}"
        if pinned := self.pinned(work, path):
            return pinned
        rule = because("message", view.rule) if view.rule else because("selected", view.name)
        about = {view.evidence, *self._graph.paths(node, "tsr:about")}
        if self._is_subdivision(path):
            parents = self._graph.paths(node, "tsr:parent")
            about = {target for parent in parents for target in self._graph.paths(parent, "tsr:about")}
        about = {view.evidence} if view.evidence else about
        if any(target.startswith(("themes/", "fields/", "concepts/")) for target in about):
            assigned = [(target, e) for target, e in self._evidence(work.id) if target in about]
            found = [replace(e, words=e.words or self._graph.label(target).value) for target, e in assigned]
        else:
            found = [evidence for target, evidence in work.evidence if target in about]
            if len(about) > 1 or not found:
                kinds = tuple({f"{target.partition('/')[0]}/" for target in about})
                found += [
                    e for target, e in work.evidence if target.startswith(kinds) and self._lies_within(target, about)
                ]
        return [
            Grounds(
                path,
                e.field,
                e.words,
                because("aside", rule, e.reason) if view.reads and e.reason else e.reason or rule,
            )
            for e in found
        ] or [Grounds(path, view.field, self._graph.label(node).value, rule)]

    def _lies_within(self, target: str, about: set[str]) -> bool:
        property, seen = _ANCESTRY.get(target.partition("/")[0]), {target}
        while property and (above := self._graph.paths(target, property)) and above[0] not in seen:
            if not about.isdisjoint(above):
                return True
            seen.add(target := above[0])
        return False
