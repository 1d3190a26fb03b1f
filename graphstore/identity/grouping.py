"""From links to groups: strongest link first, and never across a conflict or a curator's `different`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, NamedTuple

from graphstore.identity.model import Constraint, Link, M, Matcher
from ontology.reasons import Reason, because


class Grouping(NamedTuple):
    groups: list[list[str]]  # mention keys, sorted
    applied: list[Link]  # the links that made the groups
    refused: list[Link]  # `same` links that a conflict stopped, with the conflict added to the reason


class _Groups(Generic[M]):
    def __init__(self, matcher: Matcher[M], mentions: Mapping[str, M], apart: Iterable[Constraint]) -> None:
        self._matcher = matcher
        self.of = {key: [key] for key in mentions}
        # Both are keyed by a group's first member, which stays first as the group grows.
        self._profiles = {key: {matcher.profile(mention): None} for key, mention in mentions.items()}
        self._apart: dict[str, list[str]] = defaultdict(list)
        for constraint in apart:
            self._apart[constraint.a].append(constraint.b)
            self._apart[constraint.b].append(constraint.a)

    def kept_apart(self, a: list[str], b: list[str]) -> bool:
        return any(self.of[other] is b for other in self._apart.get(a[0], ()))

    def conflict(self, a: list[str], b: list[str]) -> Reason | None:
        ours, theirs = self._profiles[a[0]], self._profiles[b[0]]
        for one in theirs:
            for other in ours:
                if reason := self._matcher.conflict(other, one):
                    return reason
        return None

    def join(self, a: list[str], b: list[str]) -> None:
        if len(a) < len(b):
            a, b = b, a
        a.extend(b)
        for key in b:
            self.of[key] = a
        self._profiles[a[0]].update(self._profiles.pop(b[0]))
        if b[0] in self._apart:
            self._apart[a[0]].extend(self._apart.pop(b[0]))


def group(
    matcher: Matcher[M], mentions: Mapping[str, M], links: Iterable[Link], constraints: Sequence[Constraint] = ()
) -> Grouping:
    """Group mentions. The result does not depend on the order of `mentions` or `links`."""
    constraints = [d for d in constraints if d.a in mentions and d.b in mentions]
    groups = _Groups(matcher, mentions, (d for d in constraints if not d.same))
    # Conflicts are looked for in what the rules alone join, or one that a curator has overruled would split each side.
    ruled = _Groups(matcher, mentions, ()) if any(d.same for d in constraints) else groups
    applied, refused = [], []
    for constraint in sorted((d for d in constraints if d.same), key=lambda d: -d.number):
        a, b = groups.of[constraint.a], groups.of[constraint.b]
        if a is not b and not groups.kept_apart(a, b):
            groups.join(a, b)
            applied.append(Link(constraint.a, constraint.b, "same", 1.0, because("decision", constraint.number)))
    for link in sorted((x for x in links if x.verdict == "same"), key=lambda x: (-x.score, x.a, x.b, x.reason)):
        a, b = groups.of[link.a], groups.of[link.b]
        ours, theirs = ruled.of[link.a], ruled.of[link.b]
        if ours is theirs or groups.kept_apart(a, b):
            continue
        if conflict := ruled.conflict(ours, theirs):
            refused.append(Link(link.a, link.b, "doubt", link.score / 2, link.reason.but(conflict)))
            continue
        if ruled is not groups:
            ruled.join(ours, theirs)
        if a is not b:
            groups.join(a, b)
            applied.append(link)
    found = sorted(sorted(members) for key, members in groups.of.items() if members[0] == key)
    return Grouping(found, applied, refused)
