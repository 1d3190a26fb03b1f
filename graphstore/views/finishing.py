"""What the engine adds to a view's own triples: parents, pins, sizes, tallies and set names."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from graphstore.decompose.turtle import string
from graphstore.settings import Settings
from graphstore.views.definition import View
from graphstore.views.model import Facts, Made, Outline, Output, Pin
from ontology.terms import expand

_LABEL, _ALTERNATIVE, _PARENT, _SOURCE, _SUBDIVISION = (
    f"<{expand(name)}> " for name in ("rdfs:label", "skos:altLabel", "tsr:parent", "tsr:membersFrom", "tsr:subdivision")
)
_NOT_IN_SPEC = re.compile(r"[^A-Za-z0-9_.()'-]")
_NOBODY: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Context:
    base: str
    settings: Settings
    facts: Mapping[str, Facts]
    recent_from: int
    pins: Sequence[Pin]


def recent_from(facts: Mapping[str, Facts], years: int) -> int:
    """The first year that counts as recent. A stray late year with hardly any works does not move it."""
    counts = Counter(fact.year for fact in facts.values() if fact.year is not None)
    busiest = max(counts.values(), default=0)
    return max((year for year, count in counts.items() if count * 20 >= busiest), default=0) - years + 1


class Tree:
    """A view's collections, each under one parent."""

    def __init__(self, view: View, output: Output, base: str) -> None:
        self.root = f"{view.name}/"
        self._cut = cut = len(f"<{base}collections/")
        self.parents: dict[str, str] = {}
        self.sources: dict[str, list[str]] = {}
        for path, statements in output.statements.items():
            for statement in statements:
                if statement.startswith(_PARENT):
                    self.parents.setdefault(path, statement[len(_PARENT) + cut : -1])
                elif statement.startswith(_SOURCE):
                    self.sources.setdefault(path, []).append(statement[len(_SOURCE) + cut : -1])
        self.parents.pop(self.root, None)
        self.depths = {self.root: 0}
        for path in sorted({*output.members, *self.sources}):
            self._place(path)

    def _place(self, path: str) -> None:
        """Find a collection's depth. Where parents run in a circle, its first path hangs from the root."""
        chain: dict[str, None] = {}
        step = path
        while step not in self.depths:
            if step in chain:
                steps = list(chain)
                self.parents[min(steps[steps.index(step) :])] = self.root
                return self._place(path)
            chain[step] = None
            step = self.parents.setdefault(step, self.root)
        for depth, link in enumerate(reversed(chain), self.depths[step] + 1):
            self.depths[link] = depth
        return None

    def is_beneath(self, path: str, ancestor: str) -> bool:
        while path != ancestor and path in self.parents:
            path = self.parents[path]
        return path == ancestor


def finish(
    view: View, output: Output, context: Context, read: Mapping[str, set[str]]
) -> tuple[dict[str, Made], dict[str, set[str]]]:
    """The view's collections, and all the works in and beneath each. `read` holds those of the views it reads.

    Statements about collections that hold nothing are taken out of `output`.
    """
    tree = Tree(view, output, context.base)
    for path in output.statements.keys() - tree.depths.keys():
        del output.statements[path]
    members = dict(output.members)
    for path, sources in tree.sources.items():
        members[path] = members.get(path, set()).union(*(read.get(source, _NOBODY) for source in sources))
    _pin(tree, output, members, [pin for pin in context.pins if pin.collection in tree.depths])

    order = sorted(tree.depths, key=tree.depths.__getitem__)
    beneath: dict[str, list[set[str]]] = defaultdict(list)
    held: dict[str, set[str]] = {}
    least = max(view.least(context.settings), 1)
    for path in reversed(order):
        own = members.get(path) or set()
        works = own.union(*beneath.pop(path)) if path in beneath else own
        if path == tree.root:
            held[path] = works
        elif len(works) >= least:
            held[path] = works
            beneath[tree.parents[path]].append(works)

    made: dict[str, Made] = {}
    specs: set[str] = set()
    for path in filter(held.__contains__, order):
        parent = tree.parents.get(path, "")
        spec = _spec(path, parent, made[parent].outline.spec, specs) if parent else view.name
        specs.add(spec)
        tallies = _tallies(held[path], context) if view.tallies else ""
        outline = _outline(view, path, parent, spec, output.statements.get(path, ()))
        made[path] = Made(outline, len(held[path]), tallies, members.get(path) or set())
    return made, held


def _pin(tree: Tree, output: Output, members: dict[str, set[str]], pins: Sequence[Pin]) -> None:
    """Apply pins in the order in which they were made. Taking a work out takes it out of all beneath, too."""
    for work, collection, inside in pins:
        if inside:
            members[collection] = members.get(collection, set()) | {work}
            continue
        holding = [path for path, works in members.items() if work in works]
        kept = [path for path in holding if not tree.is_beneath(path, collection)]
        # A subdivision holds only what its parent holds on other grounds.
        grounds = [p for p in kept if not any(s.startswith(_SUBDIVISION) for s in output.statements.get(p, ()))]
        for path in holding:
            if path not in grounds and not (
                path in kept and any(tree.is_beneath(ground, tree.parents.get(path, "")) for ground in grounds)
            ):
                members[path] = members[path] - {work}


def _spec(path: str, parent: str, parent_spec: str, taken: set[str]) -> str:
    own = path.partition("/")[2]
    for step in (path.removeprefix(f"{parent}/") if path.startswith(f"{parent}/") else own, own, path):
        spec = f"{parent_spec}:{_NOT_IN_SPEC.sub(_escape, step)}"
        if step and spec not in taken:
            break
    return spec


def _escape(found: re.Match[str]) -> str:
    return {"%": "*", "/": "!"}.get(found[0]) or "".join(f"~{byte:02X}" for byte in found[0].encode())


def _outline(view: View, path: str, parent: str, spec: str, statements: Sequence[str]) -> Outline:
    label, rest = "", []
    for statement in statements:
        if not statement.startswith(_LABEL):
            if not statement.startswith(_PARENT):
                rest.append(statement)
        elif label or statement[len(_LABEL)] != '"':
            rest.append(_ALTERNATIVE + statement[len(_LABEL) :])
        else:
            label = statement[len(_LABEL) :]
    if not parent and view.description:
        rest.append(f"<{expand('dcterms:description')}> {string(view.description)}")
    label = label or string(unquote(path.rstrip("/").rpartition("/")[2]) if parent else view.title)
    return Outline(label, parent, spec, tuple(rest))


def _tallies(works: set[str], context: Context) -> str:
    facts = list(map(context.facts.__getitem__, works))
    years = [year for year, _ in facts if year is not None]
    departments = {department for _, held in facts for department in held}
    counts = f"; tsr:departmentCount {len(departments)}"
    if not years:
        return counts
    recent = sum(year >= context.recent_from for year in years)
    span = f"tsr:firstYear {min(years)}; tsr:lastYear {max(years)}"
    return f"{counts}; {span}; tsr:recentSize {recent}; tsr:earlierSize {len(years) - recent}"


def head(view: str, path: str, made: Made) -> str:
    """The Turtle of a collection, without its members."""
    outline = made.outline
    parent = f"; tsr:parent <collections/{outline.parent}>" if outline.parent else ""
    rest = "".join(f"; {statement}" for statement in outline.statements)
    return (
        f'<collections/{path}> a dcmitype:Collection; tsr:view "{view}"; rdfs:label {outline.label}; '
        f"tsr:size {made.size}{parent}{made.tallies}{rest} .\n"
    )


def memberships(path: str, works: set[str] | frozenset[str]) -> str:
    return f"<collections/{path}> tsr:member <works/{'>,<works/'.join(works)}> .\n" if works else ""
