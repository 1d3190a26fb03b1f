"""From a view's own triples to its collections: parents, pins and sizes, for all works or only for some."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.settings import Settings
from graphstore.views.definition import View
from graphstore.views.model import Collection, Facts, Output, Pin
from graphstore.views.outlines import PARENT, SOURCE, SUBDIVISION, named, outline, set_spec, tallies


@dataclass(frozen=True)
class Context:
    base: str
    settings: Settings
    facts: Mapping[str, Facts]
    recent_from: int
    pins: Sequence[Pin]


class Slice(NamedTuple):
    """The part of a view that is made again. Its output speaks of these works alone.

    Among them is every pinned work, and every work of a collection that may pass the view's min-size.
    """

    works: set[str]
    paths: set[str]  # the collections that held them before, and any others that may have changed
    before: Callable[[str], Collection | None]


class Restructured(Exception):
    """A collection has a new parent, which no slice can express."""


def recent_from(dates: Iterable[int | None], years: int) -> int:
    """The first year that counts as recent. A stray late year with hardly any works does not move it."""
    counts = Counter(year for year in dates if year is not None)
    busiest = max(counts.values(), default=0)
    return max((year for year, count in counts.items() if count * 20 >= busiest), default=0) - years + 1


def sources(output: Output) -> list[tuple[str, str]]:
    """(collection, source) for each `tsr:membersFrom`."""
    return [(path, source) for path, said in output.statements.items() for source in named(said, SOURCE)]


def with_sources(output: Output, works_of: Callable[[str], set[str]]) -> Output:
    """`output`, with the works of each source as members."""
    members = dict(output.members)
    for path, source in sources(output):
        if works := works_of(source):
            members[path] = members[path] | works if path in members else works
    return Output(members, output.statements)


class _Tree:
    """Collections, each under one parent, with their ancestors."""

    def __init__(self, root: str, output: Output, before: Callable[[str], Collection | None]) -> None:
        self.root, self._statements, self._before = root, output.statements, before
        self.parents = {root: ""}
        self.depths = {root: 0}

    def _parent(self, path: str) -> str:
        if path not in self._statements and (old := self._before(path)):
            return old.parent
        return next(iter(named(self._statements.get(path, ()), PARENT)), self.root)

    def add(self, paths: Iterable[str]) -> None:
        for path in paths:
            chain: list[str] = []
            step = path
            while step not in self.depths:
                if step in chain:
                    # Where parents run in a circle, its first path hangs from the root.
                    self.parents[min(chain[chain.index(step) :])] = self.root
                    chain, step = [], path
                chain.append(step)
                step = self.parents.get(step) or self.parents.setdefault(step, self._parent(step))
            for depth, link in enumerate(reversed(chain), self.depths[step] + 1):
                self.depths[link] = depth

    def is_beneath(self, path: str, ancestor: str) -> bool:
        while path and path != ancestor:
            path = self.parents[path]
        return path == ancestor


def finish(view: View, output: Output, context: Context, part: Slice | None = None) -> dict[str, Collection | None]:
    """The view's collections, parents first. Of a slice, those that it touches, with None for one that is gone."""
    redone, paths, before = part or Slice(set(), set(), lambda _: None)
    tree = _Tree(f"{view.name}/", output, before)
    members = dict(output.members)
    tree.add(members)
    least = max(view.least(context.settings), 1)

    def holds(path: str) -> bool:
        """A pin holds only while the view itself gives its collection a work."""
        if path == tree.root or path in (tree.depths if least == 1 else members):
            return True
        old = before(path) if path.startswith(tree.root) else None
        return bool(old and (old.works if least == 1 else old.members) - redone)

    pins = [pin for pin in context.pins if holds(pin.collection)]
    tree.add([*paths, *(pin.collection for pin in pins)])
    _pin(tree, output, members, pins)

    order = sorted(tree.depths, key=tree.depths.__getitem__)
    below: dict[str, list[set[str]]] = defaultdict(list)
    made: dict[str, Collection | None] = dict.fromkeys(order)
    for path in reversed(order):
        own = members.get(path) or set()
        works = own.union(*below.pop(path)) if path in below else own
        parent, part_of_it = tree.parents[path], works
        if old := before(path):
            if old.parent != parent:
                raise Restructured
            is_leaf = old.beneath is None and works is own
            own = (old.members - redone) | own
            works = own if is_leaf else (old.works - redone) | works
        if len(works) >= least:
            below[parent].append(part_of_it)
        if works or not parent:
            made[path] = Collection(parent, own, works if len(works) > len(own) else None)

    for path, collection in made.items():
        if collection and (len(collection.works) >= least or not collection.parent):
            above = made[collection.parent] if collection.parent else None
            spec = set_spec(view, path, collection.parent, above.outline.spec if above and above.outline else "")
            counts = tallies(collection.works, context.facts, context.recent_from) if view.tallies else ()
            if path not in output.statements and (old := before(path)) and old.outline:  # nothing new is said of it
                collection.outline = replace(old.outline, spec=spec, tallies=counts)
            else:
                collection.outline = outline(view, path, spec, counts, output.statements.get(path, ()))
    return made


def _pin(tree: _Tree, output: Output, members: dict[str, set[str]], pins: Sequence[Pin]) -> None:
    """Apply pins in the order in which they were made. Taking a work out takes it out of all beneath, too."""
    for work, collection, inside in pins:
        if inside:
            members[collection] = members.get(collection, set()) | {work}
            continue
        holding = [path for path, works in members.items() if work in works]
        kept = [path for path in holding if not tree.is_beneath(path, collection)]
        # A subdivision holds only what its parent holds on other grounds.
        grounds = [p for p in kept if SUBDIVISION not in dict(output.statements.get(p, ()))]
        for path in holding:
            upheld = path in kept and any(tree.is_beneath(ground, tree.parents[path]) for ground in grounds)
            if path not in grounds and not upheld:
                members[path] = members[path] - {work}
