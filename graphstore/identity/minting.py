"""Ids for groups of mentions. A group keeps the id that its members had, so IRIs outlive merges and splits."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from graphstore.storage.ledger.ids import CommittedIds, Minted
from ontology.text import digest


class Names(NamedTuple):
    """How an id that lost its mentions finds its entity again. See `Matcher`."""

    plain: Callable[[str], str]  # of a mention key
    former: Callable[[str], Iterable[str]]  # likewise
    loosely: Callable[[str], str]
    current: Callable[[Iterable[str]], list[str]] = lambda _: []  # see `State.current`


class Mint:
    def __init__(self, committed: CommittedIds, revision: int) -> None:
        self._committed, self._revision = committed, revision

    def assign(
        self, groups: Sequence[Sequence[str]], before: Collection[str] | None, names: Names
    ) -> tuple[list[str], list[Minted]]:
        """An id for each group, and the rows that change. `before` are the ids at stake; None means all."""
        committed, name_of = self._committed, names.plain
        live = committed.live() if before is None else list(filter(None, map(committed.get, sorted(before))))
        retired = committed.retired()
        where = {key: number for number, members in enumerate(groups) for key in members} if live or retired else {}

        claims: dict[int, list[Minted]] = defaultdict(list)
        spread: dict[str, Counter[int]] = {}
        orphans = []

        def holders(keys: Iterable[str]) -> list[int]:
            found = (now for key in keys for now in ([key] if key in where else names.current([key])))
            return [where[key] for key in found if key in where]

        for row in live:
            held = spread[row.id] = Counter(holders(row.members.split("\n")))
            if anchored := holders([row.anchor]):
                claims[anchored[0]].append(row)
            elif held:
                claims[min(held, key=lambda number: (-held[number], groups[number][0]))].append(row)
            else:
                orphans.append(row)
        for row in retired:
            if row.anchor in where:
                claims[where[row.anchor]].append(row)
            elif before is None and (anchored := holders([row.anchor])):
                claims[anchored[0]].append(row)
        orphans = _adopt(orphans, groups, claims, name_of)
        if before is None:  # new rules come in with a full build
            orphans = _adopt_reread(orphans, groups, claims, spread, names)
        changed = [row._replace(members="", target="") for row in orphans]

        ids = []
        for number, members in enumerate(groups):
            rows = claims.get(number)
            ids.append(min(rows, key=_seniority).id if rows else self._new_id(members[0]))
        for number, (id, members) in enumerate(zip(ids, groups, strict=True)):
            if number not in claims:
                changed.append(
                    Minted(id, self._revision, members[0], name_of(members[0]), "\n".join(members), None, "")
                )
            for row in claims.get(number, ()):
                heirs = {*row.heirs.split(), *(ids[other] for other in spread.get(row.id, ()))} - {id, row.id}
                new = row._replace(target=id, heirs=" ".join(sorted(heirs)))
                if row.id == id:
                    anchor = row.anchor if where.get(row.anchor) == number else members[0]
                    new = new._replace(anchor=anchor, name=name_of(anchor), members="\n".join(members), target=None)
                elif row.anchor not in where and (keys := names.current([row.anchor])):
                    new = new._replace(anchor=keys[0], members="\n".join(names.current(row.members.split("\n"))))
                if new != row:
                    changed.append(new)
        return ids, changed

    def _new_id(self, first: str) -> str:
        """Made from the group's first key, so that one ingest gives the same ids in any order."""
        id = digest(self._committed.kind, first)
        while self._committed.get(id):
            id = digest(self._committed.kind, first, id)
        return id


def _seniority(row: Minted) -> tuple[bool, int, int, str]:
    return row.target is not None, row.born, -len(row.members), row.id


def _adopt(
    orphans: list[Minted],
    groups: Sequence[Sequence[str]],
    claims: dict[int, list[Minted]],
    name_of: Callable[[str], str],
) -> list[Minted]:
    """Give each id that lost all its mentions to the one group of the same name, and return the rest."""
    named: dict[str, set[int]] = {row.name: set() for row in orphans if row.name}
    if named:
        for number, members in enumerate(groups):
            for name in named.keys() & map(name_of, members):
                named[name].add(number)
    left = []
    for row in orphans:
        if len(namesakes := named.get(row.name, ())) == 1:
            claims[min(namesakes)].append(row)
        else:
            left.append(row)
    return left


def _adopt_reread(
    orphans: list[Minted],
    groups: Sequence[Sequence[str]],
    claims: dict[int, list[Minted]],
    spread: dict[str, Counter[int]],
    names: Names,
) -> list[Minted]:
    """The same for a name that is now read differently. If it has become several new groups, the largest takes it."""
    named: dict[str, set[int]] = {loose: set() for row in orphans if (loose := names.loosely(row.name))}
    for number, members in enumerate(groups) if named else ():
        for name in named.keys() & {former for key in members for former in names.former(key)}:
            named[name].add(number)
    taken, left = set(claims), []
    for row in orphans:
        found = named.get(names.loosely(row.name), set())
        if heirs := found if len(found) == 1 else found - taken:
            claims[min(heirs, key=lambda number: (-len(groups[number]), groups[number][0]))].append(row)
            spread[row.id].update(heirs)
        else:
            left.append(row)
    return left
