"""The collections of a draft snapshot: stored in its tables, with each change passed on as triples."""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from graphstore.storage.tables import Table
from graphstore.views import listing
from graphstore.views.model import Collection
from graphstore.views.outlines import head, links
from mappings.model.nodes import Unit

_NOBODY: frozenset[str] = frozenset()
_LARGEST = 100


@dataclass
class AffectedWorks:
    """The works that a change to one view matters to."""

    moved: set[str] = field(default_factory=set)  # those whose collections, or their set names, changed
    renamed: set[str] = field(default_factory=set)  # those in a collection whose description changed


class Register:
    def __init__(self, state: sqlite3.Connection, listed: sqlite3.Connection, *, fresh: bool) -> None:
        self._state, self._listed, self._fresh = state, listed, fresh
        listed.executescript(listing.SCHEMA)
        self._made: Table[Collection] = Table(state, "made", Collection, create=True, bulky=True)
        #: For each work the collections that hold it itself, published or not.
        self._memberships: Table[list[str]] = Table(state, "memberships", list[str], create=True)
        self._lists: dict[str, list[str]] = defaultdict(list)
        self._known: dict[str, Collection | None] = {}

    def get(self, path: str) -> Collection | None:
        if path not in self._known:
            self._known[path] = self._made.get(path)
        return self._known[path]

    def paths(self, view: str) -> list[str]:
        return self._made.all_keys(f"{view}/")

    def _list(self, work: str) -> list[str]:
        if not self._fresh and work not in self._lists:
            self._lists[work] = self._memberships.get(work) or []
        return self._lists[work]

    def own(self, view: str, work: str) -> list[str]:
        return [path for path in self._list(work) if path.startswith(f"{view}/")]

    def holding(self, views: Iterable[str], works: Iterable[str]) -> set[str]:
        """The collections of these views that hold any of the works, themselves or beneath them."""
        roots = tuple(f"{view}/" for view in views)
        waiting = {path for work in works for path in self._list(work) if path.startswith(roots)}
        found: set[str] = set()
        while waiting:
            found.add(path := waiting.pop())
            if (made := self.get(path)) and made.parent and made.parent not in found:
                waiting.add(made.parent)
        return found

    def replace(
        self, made: Mapping[str, Collection | None], triples: Callable[[Unit, Unit], None], *, keep: bool
    ) -> AffectedWorks:
        """Store collections. `keep` holds the published ones in memory, for a view that another will read."""
        affected, rows, gone = AffectedWorks(), [], []
        for path, new in made.items():
            old = None if self._fresh else self.get(path)
            self._known.pop(path, None)
            if keep and new and new.outline:
                self._known[path] = new
            if old == new:
                continue
            self._made[path] = new
            self._made.spill()
            were, are = old.members if old else _NOBODY, new.members if new else _NOBODY
            left, joined = (were - are, are - were) if were else (_NOBODY, are)
            for work in left:
                self._list(work).remove(path)
            for work in joined:
                (self._lists[work] if self._fresh else self._list(work)).append(path)

            was, now = old and old.outline, new and new.outline
            if not (was and now):
                left, joined = were if was else _NOBODY, are if now else _NOBODY
            triples(head(path, old), head(path, new))
            triples(links(path, "tsr:member", "works", left), ())
            triples((), links(path, "tsr:member", "works", joined))
            if new and now:
                rows.append(listing.listed(path, new))
            elif was:
                gone.append((path,))
            if not self._fresh:
                _note(affected, old, new, left | joined)
        self._listed.executemany("DELETE FROM collections WHERE path = ?", gone)
        self._listed.executemany("INSERT OR REPLACE INTO collections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", sorted(rows))
        self._made.flush()
        return affected

    def largest(self, view: str) -> Unit:
        """The links from a view's root to its largest children, which spare a ranking the sort."""
        query = "SELECT path FROM collections WHERE parent = ? ORDER BY size DESC, sort LIMIT ?"
        paths = sorted(path for (path,) in self._listed.execute(query, [f"{view}/", _LARGEST]))
        return links(f"{view}/", "tsr:largest", "collections", paths)

    def commit(self) -> None:
        for work, paths in sorted(self._lists.items()):
            self._memberships[work] = sorted(paths) or None
            self._memberships.spill()
        self._memberships.flush()
        self._state.commit()
        self._listed.commit()


def _note(affected: AffectedWorks, old: Collection | None, new: Collection | None, moved: Iterable[str]) -> None:
    affected.moved.update(moved)
    was, now = old and old.outline, new and new.outline
    if old and new and was and now:
        if was.spec != now.spec:
            affected.moved.update(new.works)
        elif (was.label, was.statements) != (now.label, now.statements):
            affected.renamed.update(new.works)
        if old.beneath or new.beneath:
            affected.renamed.update(old.works ^ new.works)
    elif was or now:
        affected.renamed.update(*(made.works for made in (old, new) if made))
