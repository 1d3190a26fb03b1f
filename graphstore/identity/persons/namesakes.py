"""Among mentions of one and the same name: which are one person."""

import itertools
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from graphstore.identity.model import Link
from graphstore.identity.persons.clusters import CAREER_YEARS, ELSEWHERE, Cluster, evidence, known_apart, strangers
from graphstore.identity.persons.mention import PersonMention, rival_ids
from graphstore.identity.persons.rarity import Crowd
from ontology.names.form import read_form, weight
from ontology.reasons import all_of, because

#: The weight of name and evidence together at which two mentions are one person.
ENOUGH = 3.0
#: Initials stand for many names, so they need more.
ENOUGH_FOR_INITIALS = 3.5
_NEARLY = 0.5  # what a Chinese name of three syllables lacks
_CONTESTED = 1.5  # the least that a name lacks once it is known to be shared
_STRONG = 2.0  # a department, or a collaborator with a distinctive name
_SOME_TEAMS = 4
_MANY_TEAMS = 10
_SAMPLE = 150  # mentions
_MOST_RIVALS = 4  # clusters tried for each clue


class _Risk(NamedTuple):
    """How likely one name is to be several people's."""

    lack: float  # the weight that the evidence has to make up
    distinctive: bool = False  # it needs no evidence
    trusted: bool = False  # it needs none in records that name no team


def _risk(mentions: list[PersonMention], crowd: Crowd, scattered: bool) -> _Risk:
    key = mentions[0].form
    form, standings = read_form(key), {mention.standing for mention in mentions}
    lack = (ENOUGH_FOR_INITIALS if form.abbreviated else ENOUGH) - weight(key)
    benefit = crowd.benefit_of_doubt(form)
    if not form.family_at:
        # A lone word is a mononym, or a name in a script without spaces, as often as a bare surname.
        lack, benefit = max(lack, 0.25 if key.isascii() else 0), 0
    if form.abbreviated and standings == {"staff"}:
        lack -= 0.25
    # A word may be frequent without being a frequent name, so this counts only beside another sign.
    familiar = lack + min(mention.familiar for mention in mentions)
    if familiar >= -1 and (teams := _unconnected_teams(mentions, scattered, common=lack > 0)):
        return _Risk(max(lack, _STRONG if teams >= _MANY_TEAMS and lack > 0 else min(familiar + 1, _CONTESTED)))
    if scattered or standings == {"student"}:
        return _Risk(familiar, distinctive=familiar <= -ELSEWHERE)
    nearly = lack <= _NEARLY and bool(form.family_at) and not form.abbreviated
    return _Risk(lack, distinctive=lack <= 0 or (nearly and benefit > 0), trusted=nearly or lack <= benefit)


def sort_namesakes(mentions: list[PersonMention], links: list[Link], crowd: Crowd, *, ambiguous: bool) -> list[Cluster]:
    """Cluster mentions of one name, and add the links. An `ambiguous` name is short for several in the block."""
    if len(mentions) == 1:
        return [Cluster(mentions)]
    form = read_form(mentions[0].form)
    # A record that names no institution is no sign of a second one.
    spread = _several(mention for mention in mentions if mention.standing != "student")
    scattered = spread and _several(mention for mention in mentions if mention.employed)
    risk, contested = _risk(mentions, crowd, scattered), _contested(mentions)
    if contested or (ambiguous and form.abbreviated):
        risk = _Risk(max(risk.lack, _CONTESTED))
    on_sight: dict[object, list[PersonMention]] = defaultdict(list)
    for mention in mentions:
        if contested:
            on_sight[_vouched_for(mention)].append(mention)
        else:
            on_sight[_taken_for(mention, risk, spread)].append(mention)
    clusters = [one for alike in on_sight.values() for part in _careers(alike) for one in _by_field(part)]
    for cluster in clusters:
        hub = cluster.hub.key
        links += [Link(hub, mention.key, "same", 0.9, because("same-name")) for mention in cluster.mentions[1:]]
    # Strong evidence goes first, so that weak evidence is weighed between whole teams.
    for enough in dict.fromkeys((max(risk.lack, _STRONG), risk.lack)):
        clusters = _join_on_evidence(clusters, enough, links, scattered) if len(clusters) > 1 else clusters
    if not form.abbreviated:
        _offer(clusters, links)
    return clusters


def _unconnected_teams(mentions: list[PersonMention], scattered: bool, *, common: bool) -> int:
    """How many unconnected teams write under the name, if they are more than one author's work falls into; else 0."""
    sample = [m for m in mentions if m.standing == "author" and (m.people or (scattered and m.institutions))][:_SAMPLE]
    if len(sample) < _SOME_TEAMS:
        return 0
    teams = _join_on_evidence([Cluster([mention]) for mention in sample], _STRONG, [], scattered)
    if common:
        return len(teams) if len(teams) >= _SOME_TEAMS else 0
    # One prolific author has stray teams too, but most of the work hangs together.
    dispersed = (2 if scattered else 4) * max(len(team.mentions) for team in teams) < len(sample)
    return len(teams) if dispersed and len(teams) >= 2 * _SOME_TEAMS else 0


def _several(mentions: Iterable[PersonMention]) -> bool:
    """Whether they are at more than one institution."""
    places = [mention.institutions for mention in mentions if mention.institutions]
    return bool(places) and any(map(set(places[0]).isdisjoint, places))


def _vouched_for(mention: PersonMention) -> object:
    """Of a name that two people bear, mentions with equal results are one person with no further evidence."""
    if known := mention.entry or mention.ids or mention.birth:
        return known
    return ("staff", mention.institution, mention.units) if mention.standing == "staff" else mention.key


def _taken_for(mention: PersonMention, risk: _Risk, spread: bool) -> object:
    """The same for any other name."""
    if mention.standing == "student":
        return mention.key
    if risk.distinctive:
        return ""
    # Staff are few, so even a common name is one person's.
    staff = mention.standing == "staff" and (risk.trusted or not read_form(mention.form).abbreviated)
    if staff or (risk.trusted and not mention.people):
        return mention.institution if spread else 0
    return mention.key


def _contested(mentions: list[PersonMention]) -> bool:
    """Whether the name is known to be borne by two people."""
    known = [mention for mention in mentions if mention.ids or mention.birth or mention.entry]
    if len(known) < 2:
        return False
    if len({m.entry for m in known if m.entry}) > 1 or len({m.birth for m in known if m.birth}) > 1:
        return True
    ids = sorted({mention.ids for mention in known if mention.ids})
    return any(rival_ids(a, b) for at, a in enumerate(ids) for b in ids[at + 1 : at + 1 + _MOST_RIVALS])


def _careers(mentions: list[PersonMention]) -> list[list[PersonMention]]:
    """Split mentions where a lifetime passes between one and the next."""
    years = sorted({mention.year for mention in mentions if mention.year}) if len(mentions) > 1 else []
    if not years or years[-1] - years[0] <= CAREER_YEARS:
        return [mentions]
    breaks = [late for early, late in itertools.pairwise(years) if late - early > CAREER_YEARS]
    parts: dict[int, list[PersonMention]] = defaultdict(list)
    for mention in mentions:
        parts[sum((mention.year or years[-1]) >= year for year in breaks)].append(mention)
    return list(parts.values())


def _by_field(mentions: list[PersonMention]) -> list[Cluster]:
    """Split those who advise in the sciences from those who advise in the humanities, if they share nothing."""
    fields = sorted({mention.field for mention in mentions} - {""})
    sides = [Cluster([mention for mention in mentions if mention.field == field]) for field in fields]
    if len(sides) < 2 or not evidence(*sides).other_field:
        return [Cluster(mentions)]
    rest = [Cluster([mention]) for mention in mentions if not mention.field]
    chosen = [max(sides, key=lambda side: (evidence(one, side).weight, len(side.mentions))) for one in rest]
    for side, one in zip(chosen, rest, strict=True):
        side.absorb(one)
    return sides if evidence(*sides).other_field else [Cluster(mentions)]


def clues(cluster: Cluster) -> list[int]:
    facts = cluster.facts
    return sorted({*facts.works, *facts.people, *facts.units, *facts.employers, *facts.topics, *facts.births})


def _join_on_evidence(clusters: list[Cluster], needed: float, links: list[Link], spread: bool) -> list[Cluster]:
    # Those whom an identifier vouches for come first, so that the others choose among them.
    clusters.sort(key=lambda c: (not (c.hub.entry or c.hub.ids or c.hub.birth), -len(c.mentions), c.hub.key))
    holders: dict[int, list[Cluster]] = defaultdict(list)
    for at, cluster in enumerate(clusters):
        own = clues(cluster)
        earlier = [*clusters[: min(at, _MOST_RIVALS)], *(c for clue in own for c in holders[clue])]
        weighed = [(evidence(cluster, root, spread=spread), root) for root in dict.fromkeys(c.root for c in earlier)]
        fitting = [
            (found, root) for found, root in weighed if found.weight >= needed and not known_apart(cluster, root)
        ]
        fitting.sort(key=lambda pair: (-pair[0].weight, pair[1].hub.key))
        tied = len(fitting) > 1 and fitting[0][0].weight == fitting[1][0].weight
        if not (tied and known_apart(fitting[0][1], fitting[1][1])):
            hub = cluster.hub.key
            for found, root in fitting:
                ours = cluster.root
                still = ours is cluster or evidence(ours, root, spread=spread).weight >= needed
                if still and not known_apart(ours, root):
                    reason = all_of(because("same-name"), found.reason)
                    links.append(Link(root.hub.key, hub, "same", round(0.85 + min(found.weight, 4) / 100, 3), reason))
                    larger, smaller = (root, ours) if len(root.mentions) >= len(ours.mentions) else (ours, root)
                    larger.absorb(smaller)
        for clue in own:
            held = holders[clue]
            if len(held) < _MOST_RIVALS and all(c.root is not cluster.root for c in held):
                held.append(cluster)
    return [cluster for cluster in clusters if cluster.root is cluster]


def _offer(clusters: list[Cluster], links: list[Link]) -> None:
    """Offer for review the first few who bear the name and were not joined to its best-known bearer."""
    main, *others = sorted(clusters, key=lambda c: (-len(c.mentions), c.hub.key))
    for other in others[:_MOST_RIVALS]:
        found = evidence(main, other)
        if (
            (found.weight >= 0 or found.other_field)
            and not known_apart(main, other)
            and not strangers(main, other, found)
        ):
            reason = all_of(because("same-name"), because("common-name"), found.reason)
            links.append(
                Link(main.hub.key, other.hub.key, "doubt", round(0.4 + min(max(found.weight, 0), 4) / 10, 3), reason)
            )
