"""Mentions that one block takes for one person, and the evidence that two such clusters are one."""

from math import log10
from typing import NamedTuple

from graphstore.identity.persons.mention import PersonMention, rival_ids
from graphstore.identity.persons.setting import filed_and_given, shared_collaborators
from ontology.reasons import Reason, all_of, because

#: No career is longer, so namesakes further apart need more than their name.
CAREER_YEARS = 60
#: What different affiliations take off.
ELSEWHERE = 0.75
_YEARS_OF_STUDY = 10
#: Among more pairs of collaborators, common names agree by chance, and each loses 1 for every tenfold. Without that, a
#: cluster would draw in more strangers the larger it grew.
_CHANCE_FROM = 30


class Evidence(NamedTuple):
    weight: float  # on the scale of a name's weight
    reason: Reason
    against: bool = False  # something speaks against, whatever the sum
    other_field: bool = False  # only this does, which is for a curator to judge


class Cluster:
    def __init__(self, mentions: list[PersonMention]) -> None:
        self.hub = mentions[0]  # what others link to
        self.mentions = mentions
        self._into: Cluster | None = None
        self._facts: Facts | None = None

    @property
    def root(self) -> "Cluster":
        cluster = self
        while cluster._into:
            cluster = cluster._into
        if self._into:
            self._into = cluster
        return cluster

    @property
    def facts(self) -> "Facts":
        # Most clusters are never compared with another.
        if self._facts is None:
            self._facts = Facts()
            self._facts.add(self.mentions)
        return self._facts

    def absorb(self, other: "Cluster") -> None:
        if self._facts is not None:
            self._facts.add(other.mentions)
        self.mentions += other.mentions
        other._into = self


class Facts:
    def __init__(self) -> None:
        self.records: set[str] = set()
        self.works: set[int] = set()
        self.people: dict[int, set[int]] = {}
        self.units: set[int] = set()
        self.institutions: set[int] = set()
        self.employers: set[int] = set()
        self.topics: set[int] = set()
        self.years: set[int] = set()
        self.births: set[int] = set()
        self.entries: set[str] = set()
        self.ids: set[str] = set()
        self.degrees: set[str] = set()
        self.fields: set[str] = set()
        self.forms: set[str] = set()
        self.standings: set[str] = set()

    def add(self, mentions: list[PersonMention]) -> None:
        for mention in mentions:
            self.records.add(mention.record)
            self.forms.add(mention.form)
            for filed, given in map(filed_and_given, mention.people):
                self.people.setdefault(filed, set()).add(given)
            self.institutions.update(mention.institutions)
            self.topics.update(mention.topics)
            self.units.update(mention.units)
            self.ids.update(mention.ids)
            self.standings.add(mention.standing)
            if mention.work:
                self.works.add(mention.work)
            if mention.employed:
                self.employers.update(mention.institutions)
            if mention.year:
                self.years.add(mention.year)
            if mention.birth:
                self.births.add(mention.birth)
            if mention.entry:
                self.entries.add(mention.entry)
            if mention.field:
                self.fields.add(mention.field)
            if mention.degree and mention.standing == "student":
                self.degrees.add(mention.degree)


def known_apart(one: Cluster, other: Cluster) -> bool:
    """Whether identifiers, dates of birth or the names authority say that these are two people."""
    a, b = one.facts, other.facts
    if a.entries and b.entries:
        return a.entries.isdisjoint(b.entries)
    if a.ids and b.ids and rival_ids(tuple(a.ids), tuple(b.ids)):
        return True
    return bool(a.births and b.births) and a.births.isdisjoint(b.births)


def evidence(one: Cluster, other: Cluster, *, spread: bool = False) -> Evidence:
    """What speaks for and against two clusters being one person, apart from their names.

    `spread` says that the name is met at several institutions, so that sharing one tells something.
    """
    a, b = one.facts, other.facts
    found: list[tuple[float, Reason]] = []
    if not a.ids.isdisjoint(b.ids) or not a.entries.isdisjoint(b.entries):
        return Evidence(10.0, because("shared-identifier"))
    one_work = not a.works.isdisjoint(b.works)
    if one_work:
        found.append((3.0, because("shared-title")))
    if not a.births.isdisjoint(b.births):
        found.append((3.0, because("shared-birth")))
    if people := shared_collaborators(a.people, b.people):
        by_chance = log10(max(len(a.people) * len(b.people) / _CHANCE_FROM, 1))
        weights = [weight if weight > 2 else max(weight - by_chance, 0.0) for weight in people]
        count = because("collaborators", len(people)) if len(people) > 1 else because("collaborator")
        found.append((min(weights[0] + sum(min(weight, 1.0) for weight in weights[1:]), 4.0), count))
    elsewhere = bool(a.institutions and b.institutions) and a.institutions.isdisjoint(b.institutions)
    # Every university has a "Computer Science".
    placed = not a.institutions.isdisjoint(b.institutions) if spread else not elsewhere
    if placed and not a.units.isdisjoint(b.units):
        found.append((2.0, because("shared-department")))
    elif spread and not a.employers.isdisjoint(b.employers):
        found.append((1.5, because("shared-affiliation")))
    elif not a.institutions.isdisjoint(b.institutions):
        # An institution has many students and authors, and few advisors.
        colleagues = "staff" in a.standings and "staff" in b.standings
        found.append((1.0, because("colleagues")) if colleagues else (0.25, because("shared-institution")))
    if topics := len(a.topics & b.topics):
        found.append((min(0.5 * topics, 1.0), because("shared-subject")))
    related = one_work or people or topics or not a.births.isdisjoint(b.births)
    if len(a.fields) == len(b.fields) == 1 and a.fields != b.fields and not related:
        return Evidence(-10.0, because("other-field"), True, True)
    if a.employers and b.employers and elsewhere and not one_work:
        found.append((-ELSEWHERE, because("other-institution")))
    gap = max(min(a.years) - max(b.years), min(b.years) - max(a.years)) if a.years and b.years and not one_work else 0
    if gap > CAREER_YEARS:
        found.append((-3.0, because("years-apart", gap)))
    other_unit = bool(a.units and b.units) and a.units.isdisjoint(b.units)
    if not one_work and _students(a, b):
        # A second thesis for one degree is so rare that a shared setting can only make up for it, unless
        # year and advisor suggest one thesis under two titles.
        if not a.degrees.isdisjoint(b.degrees) and not (people and len(a.years) == 1 and a.years == b.years):
            found.append((-1.5 - max(0.0, _total(found) - 1.5), because("degree-twice")))
        elif elsewhere or other_unit or gap > _YEARS_OF_STUDY:
            found.append((-1.0, because("theses-apart")))
    return Evidence(_total(found), all_of(*(why for _, why in found)), any(weight < 0 for weight, _ in found))


def _total(found: list[tuple[float, Reason]]) -> float:
    return sum(weight for weight, _ in found)


def strangers(one: Cluster, other: Cluster, found: Evidence) -> bool:
    """Whether both publish in teams that share nobody and nothing, which makes them not worth a review."""
    return not found.weight and all(c.hub.standing == "author" and len(c.facts.people) > 2 for c in (one, other))


def unopposed(one: Cluster, other: Cluster, found: Evidence) -> bool:
    """Whether nothing hints at two people. A record that names no team or body is no hint."""
    a, b = one.facts, other.facts
    if found.against or "student" in a.standings or "student" in b.standings:
        return False
    two_teams = a.people and b.people
    two_places = a.institutions and b.institutions and a.institutions.isdisjoint(b.institutions)
    return found.weight >= 1.5 or not (two_places or (two_teams and found.weight < 1))


def _students(a: Facts, b: Facts) -> bool:
    return a.standings == b.standings == {"student"}
