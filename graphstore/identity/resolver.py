"""Keeps one kind's groups up to date: links the blocks that a write touches, and regroups what those links reach."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, NamedTuple

import msgspec

from graphstore.decisions.kinds import Judgement, Same
from graphstore.decisions.model import Decision
from graphstore.identity.grouping import Grouping, group
from graphstore.identity.model import Constraint, Link, M, Matcher
from graphstore.identity.state import FORMERLY, Block, Offer, State, StoredMention


class Cluster(NamedTuple):
    """A group, before it has an id."""

    members: list[str]
    reasons: Sequence[Link] = ()
    refused: Sequence[Link] = ()
    related: Sequence[Link] = ()  # to other groups


def constraints_of(decisions: Iterable[Decision], kind: str, state: State) -> list[Constraint]:
    """As pairs of mentions that still exist. A later `same` sets aside a `different` that it crosses."""
    judged = [
        (made, a, b)
        for made in decisions
        if isinstance(made, Judgement) and made.one.kind == kind
        if (a := state.current(made.one.keys)) and (b := state.current(made.other.keys))
    ]
    joined = [(made, set(a), set(b)) for made, a, b in judged if isinstance(made, Same)]
    constraints = []
    for made, a, b in judged:
        if isinstance(made, Same):
            constraints.append(Constraint(made.number, a[0], b[0], True))
            for side in (made.one, made.other):  # a mention that has become several was meant whole
                first, *others = next(filter(None, (state.current([key]) for key in side.keys)))
                constraints += [Constraint(made.number, first, other, True) for other in others]
        elif not any(
            later.number > made.number and not x.isdisjoint(ours) and not y.isdisjoint(theirs)
            for later, x, y in joined
            for ours, theirs in ((a, b), (b, a))
        ):
            pairs = {(key, b[0]) for key in a} | {(a[0], key) for key in b}
            constraints += [Constraint(made.number, one, other, False) for one, other in sorted(pairs)]
    return constraints


def take(state: State, offers: Iterable[tuple[str, Sequence[Offer]]]) -> tuple[set[str], set[str]]:
    """Replace the mentions of some records. Gives the mentions and the blocks that changed."""
    keys: set[str] = set()
    blocks: set[str] = set()

    def refile(key: str, held: StoredMention, names: tuple[str, ...]) -> None:
        for name in {*held.blocks, *names} if held.blocks != names else ():
            block = state.blocks[name] = state.blocks.get(name) or Block([])
            if name not in names:
                block.keys.remove(key)
            elif name not in held.blocks:
                block.keys.append(key)
        keys.add(key)
        blocks.update(held.blocks, names)
        held.blocks = names

    for record, offered in offers:
        before = set(state.offered.get(record) or ())
        now = {offer.key: offer for offer in offered}
        state.offered[record] = tuple(now) or None
        for key in before - now.keys():
            held = state.mentions[key]
            held.users.remove(record)
            refile(key, held, held.blocks if held.users else ())
            state.mentions[key] = held if held.users else None
        for key, offer in now.items():
            held = state.mentions.get(key) or StoredMention(b"", (), [])
            if key not in before or held.data != offer.data:
                if key not in before:
                    held.users.append(record)
                if key not in keys or held.data != offer.data:
                    held.data = offer.data
                    refile(key, held, offer.blocks)
                state.mentions[key] = held
        for table in (state.offered, state.mentions, state.blocks):
            table.spill()
    return keys, blocks


class Resolver(Generic[M]):
    def __init__(self, state: State, matcher: Matcher[M], constraints: Sequence[Constraint]) -> None:
        self._state, self._matcher, self._constraints = state, matcher, constraints
        self._decode = msgspec.msgpack.Decoder(matcher.mention_type).decode
        self._links: dict[str, list[Link]] = defaultdict(list)
        self._loaded: set[str] = set()
        self._ruled: dict[str, list[Constraint]] = defaultdict(list)
        for constraint in constraints:
            self._ruled[constraint.a].append(constraint)
            self._ruled[constraint.b].append(constraint)

    def mention(self, key: str) -> M:
        held = self._state.mentions[key]
        mention: M = self._decode(held.data)
        return mention if len(held.users) == mention.uses else msgspec.structs.replace(mention, uses=len(held.users))

    def add_links(self, links: Iterable[Link]) -> None:
        """Links between live mentions that share no block."""
        for link in links:
            self._links[link.a].append(link)
            self._links[link.b].append(link)

    def relink(self, names: Iterable[str]) -> set[str]:
        """Apply the rules to these blocks. Gives the mentions whose links changed."""
        state, changed = self._state, set[str]()
        for name in sorted(names):
            block = state.blocks[name]
            links: tuple[Link, ...] = ()
            if len(block.keys) > 1 and not name.startswith(FORMERLY):
                block.keys.sort()
                proposed = list(self._matcher.link(name, [self.mention(key) for key in block.keys]))
                links = tuple(link for link in proposed if link.verdict != "doubt")
                state.doubts[name] = tuple(link for link in proposed if link.verdict == "doubt") or None
            elif state.doubts.get(name):
                state.doubts[name] = None
            if links != block.links:
                for link in set(links) ^ set(block.links) if block.links else links:
                    changed.update((link.a, link.b))
                block.links = links
                state.blocks[name] = block
            if not block.keys:
                state.blocks[name] = None
            state.blocks.spill()
        return changed

    def regroup(self, seeds: Iterable[str]) -> Iterator[tuple[Cluster, bool]]:
        """Every group that links or decisions connect to a seed, and whether it is an entity."""
        seen: set[str] = set()
        for seed in sorted(seeds):
            if seed in seen or not self._state.mentions.get(seed):
                continue
            keys, links = self._reach(seed)
            seen |= keys
            mentions = {key: self.mention(key) for key in sorted(keys)}
            grouping = Grouping([[seed]], [], [])
            if len(keys) > 1:
                ruled = sorted({d for key in keys & self._ruled.keys() for d in self._ruled[key]}, key=_order)
                grouping = group(self._matcher, mentions, links, ruled)
            for found in _split(grouping, links):
                yield found, self._matcher.is_entity([mentions[key] for key in found.members])

    def _reach(self, seed: str) -> tuple[set[str], list[Link]]:
        keys, waiting, links = {seed}, [seed], []
        while waiting:
            key = waiting.pop()
            for name in self._state.mentions[key].blocks:
                if name not in self._loaded:
                    self._loaded.add(name)
                    self.add_links(self._state.blocks[name].links)
            around = self._links.pop(key, ())
            links += [link for link in around if link.a == key]
            for tie in (*around, *self._ruled.get(key, ())):
                other = tie.b if tie.a == key else tie.a
                if other not in keys:
                    keys.add(other)
                    waiting.append(other)
        return keys, links


def _order(constraint: Constraint) -> tuple[int, str, str]:
    return constraint.number, constraint.a, constraint.b


def _split(grouping: Grouping, links: list[Link]) -> list[Cluster]:
    related = sorted({link for link in links if link.verdict != "same"}, key=lambda x: (x.a, x.b, x.verdict, x.reason))
    if len(grouping.groups) == 1:
        return [Cluster(grouping.groups[0], grouping.applied)]
    parts: list[tuple[list[Link], ...]] = [([], [], []) for _ in grouping.groups]
    where = {key: number for number, members in enumerate(grouping.groups) for key in members}
    for slot, chosen in enumerate((grouping.applied, grouping.refused, related)):
        for link in chosen:
            if slot == 0 or where[link.a] != where[link.b]:
                parts[where[link.a]][slot].append(link)
    return [Cluster(members, *part) for members, part in zip(grouping.groups, parts, strict=True)]
