"""The second stage, once for each kind: group the mentions, give the groups ids, and describe the entities."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

from graphstore.decisions.corrections import Name
from graphstore.decompose import entities
from graphstore.identity.minting import Mint, Names
from graphstore.identity.model import Constraint, Matcher
from graphstore.identity.resolver import Cluster, Resolver, constraints_of, take
from graphstore.identity.state import Group, State
from graphstore.pipeline.changes import Changes
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.prepare import read_offers
from graphstore.pipeline.translating import Translations
from graphstore.search.names import NameChanges
from graphstore.storage.ledger.ids import CommittedIds, Minted
from graphstore.storage.tables import open_draft

_RENDERERS: dict[str, Callable[[str, Any, entities.Finder], entities.Entity]] = {
    "persons": entities.person,
    "bodies": entities.body,
    "subjects": entities.subject,
    "topics": entities.topic,
}


class Identified(NamedTuple):
    users: set[str]  # records (for topics, works) that must be decomposed again
    changed: set[str]  # the ids of the works whose group changed, or of other entities whose outline did
    warnings: list[str]


def identify(plan: Plan, kind: str) -> Identified:
    with closing(open_draft(plan.table(f"identity-{kind}"))) as db:
        return _Kind(plan, kind, State(db, create=True)).update()


def minted(plan: Plan, kind: str) -> Iterator[Minted]:
    """The rows of the ledger's `ids` that `identify` changed."""
    return map(Minted._make, pickle.loads(plan.scratch(f"minted-{kind}").read_bytes()))


class _Kind:
    def __init__(self, plan: Plan, kind: str, state: State) -> None:
        self.plan, self.kind, self.state = plan, kind, state
        self.matcher: Matcher[Any] = plan.rules.matcher(kind)
        self.users: set[str] = set()
        self.changed: set[str] = set()
        self.redrawn: set[str] = set()

    def update(self) -> Identified:
        plan, state = self.plan, self.state
        keys, blocks = take(state, read_offers(plan, self.kind))
        constraints, stale = constraints_of(plan.rules.decisions, self.kind, state), plan.rules.stale[self.kind]
        if self.kind == "bodies" and stale:
            # A curator's word on two institutions changes what the rules say of their units.
            self.matcher = plan.rules.bodies_after(constraints)
            blocks.update(state.blocks.all_keys())
        self.resolver = Resolver(state, self.matcher, constraints)
        seeds = keys | self.resolver.relink(blocks) | set(state.current(stale))
        doubted = [name for name in blocks if name.startswith(self.matcher.warns_in)]
        del blocks
        if self.kind == "subjects":
            self.translations = Translations(plan, state, self.resolver, keys)
            seeds |= self.translations.seeds

        groups: list[Cluster] = []
        loose = [key for key in keys if not state.mentions.get(key)]
        for found, is_entity in self.resolver.regroup(seeds):
            if is_entity:
                groups.append(found)
            else:
                loose += found.members
        del keys, seeds
        groups.sort(key=lambda found: found.members[0])
        reached = [*loose, *(key for found in groups for key in found.members)]
        before = {} if plan.full else {key: id for key in reached if (id := state.assigned.get(key))}
        ids = self._mint(groups, before.values())
        self._assign(groups, ids, loose, before)
        del groups, reached
        if self.kind in _RENDERERS:
            moved = [key for key, id in before.items() if state.assigned.get(key) != id]
            self._describe({*ids, *before.values(), *self._referrers(moved)})
        warnings = sorted(set(self._warnings(doubted, constraints)))
        state.flush()
        return Identified(self.users, self.changed if self.kind == "works" else self.redrawn, warnings)

    def _warnings(self, blocks: Iterable[str], constraints: list[Constraint]) -> Iterator[str]:
        id_of = self.state.assigned.get
        settled = {frozenset((id_of(constraint.a), id_of(constraint.b))) for constraint in constraints}
        for name in blocks:
            for link in self.state.doubts.get(name) or ():
                if len(pair := frozenset((id_of(link.a), id_of(link.b)))) > 1 and pair not in settled:
                    text = self.matcher.warning(name, *map(self.resolver.mention, (link.a, link.b)))
                    yield f"{text}; they are kept apart, and `tessera curate review` lists them"

    def _mint(self, groups: list[Cluster], before: Iterable[str]) -> list[str]:
        def former_names(key: str) -> Iterable[str]:
            return self.matcher.former_names(self.resolver.mention(key))

        def name_of(key: str) -> str:
            return self.matcher.plain_name(self.resolver.mention(key)) if self.kind in ("bodies", "subjects") else ""

        names = Names(name_of, former_names, self.matcher.loosely, self.state.current)

        with closing(CommittedIds(self.plan.ledger, self.kind)) as committed:
            mint = Mint(committed, self.plan.revision)
            rows: list[Minted]
            ids, rows = mint.assign([found.members for found in groups], None if self.plan.full else set(before), names)
        self.plan.scratch(f"minted-{self.kind}").write_bytes(pickle.dumps(sorted(map(tuple, rows))))
        return ids

    def _assign(self, groups: list[Cluster], ids: list[str], loose: list[str], before: dict[str, str]) -> None:
        state = self.state
        now: dict[str, str | None] = dict.fromkeys(loose)
        now |= {key: id for id, found in zip(ids, groups, strict=True) for key in found.members}
        for key, id in now.items():
            if before.get(key) != id:
                state.assigned[key] = id
                self._use([key])
        for id in set(before.values()) - set(ids):
            state.groups[id] = state.refusals[id] = None
            self.changed.add(id)
        for id, found in zip(ids, groups, strict=True):
            related = {(link.verdict, other): link.reason for link in found.related if (other := now[link.b])}
            ties = tuple((verdict, other, reason) for (verdict, other), reason in sorted(related.items()))
            group = Group(tuple(found.members), tuple(found.reasons), ties)
            if group != state.groups.get(id):
                state.groups[id] = group
                state.groups.spill()
                self.changed.add(id)
            if found.refused or not self.plan.full:
                state.refusals[id] = tuple(found.refused) or None

    def _use(self, keys: Iterable[str]) -> None:
        for key in () if self.plan.full else keys:
            if held := self.state.mentions.get(key):
                self.users.update(held.users)

    def _referrers(self, keys: Iterable[str]) -> set[str]:
        return {id for key in keys for id in self.state.referrers.get(key) or ()}

    def _describe(self, ids: set[str]) -> None:
        state, reshaped = self.state, set[str]()
        describe = self.matcher.describe  # type: ignore[attr-defined]
        named: dict[str, list[Name]] = {}
        for made in self.plan.rules.decisions:
            if isinstance(made, Name) and made.agent.kind == self.kind:
                for key in state.current(made.agent.keys):
                    named.setdefault(key, []).append(made)
        with Changes(self.plan) as changes, NameChanges(self.plan.scratch(""), self.plan.full) as names:
            for id in sorted(ids):
                path, group = f"{self.kind}/{id}", state.groups.get(id)
                if not group:
                    changes.replace(state.units.get(id), None)
                    state.units[id] = state.outlines[id] = None
                    self.redrawn.add(id)
                    names.drop(path)
                    continue
                mentions = [self.resolver.mention(key) for key in group.members]
                found = describe(mentions)
                if chosen := [name for key in group.members for name in named.get(key, ())]:
                    found = found.named(max(chosen, key=lambda one: one.number).name)
                found = self.translations.labelled(found, mentions) if self.kind == "subjects" else found
                entity = _RENDERERS[self.kind](id, found, state.assigned.get)
                changes.replace(state.units.get(id), entity.unit)
                if not self.plan.full and (before := state.outlines.get(id)) != entity.outline:
                    self.redrawn.add(id)
                    reshaped.update([id] if before else ())
                state.units[id], state.outlines[id] = entity.unit, entity.outline
                for key in entity.refers_to:
                    referrers = state.referrers[key] = state.referrers.get(key) or set()
                    referrers.add(id)
                spellings = [spelling.value for spelling in entity.spellings]
                state.units.spill()
                state.outlines.spill()
                names.drop(path)
                names.put(path, entity.outline.label.value, spellings, sum(mention.uses for mention in mentions))
        # Works show an entity's ancestors too, so a change reaches the works of all its descendants.
        seen = set()
        while reshaped:
            seen.add(id := reshaped.pop())
            if group := state.groups.get(id):
                self._use(group.members)
                reshaped |= self._referrers(group.members) - seen
