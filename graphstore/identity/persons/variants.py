"""Among the different names of one block: which shorter or variant name belongs to which fuller one."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from graphstore.identity.model import Link
from graphstore.identity.persons.clusters import Cluster, Evidence, evidence, known_apart, strangers, unopposed
from graphstore.identity.persons.mention import PersonMention
from graphstore.identity.persons.namesakes import ENOUGH, ENOUGH_FOR_INITIALS, clues, sort_namesakes
from graphstore.identity.persons.rarity import Crowd
from ontology.names import Agreement, Match, compare
from ontology.names.form import filing_key, read_form
from ontology.names.lexicon import lexicon
from ontology.names.spelling import sound
from ontology.reasons import all_of, because

_NEEDED = {
    Match.EQUAL: ENOUGH,
    Match.FULLER: ENOUGH,
    Match.VARIANT: 3.25,
    Match.INITIAL: ENOUGH_FOR_INITIALS,
    Match.PARTIAL: 5.0,
}
_OTHER_SURNAME = 0.75  # needed besides, where the surnames differ
_REASONS = {
    Match.EQUAL: because("same-name"),
    Match.FULLER: because("fuller-name"),
    Match.VARIANT: because("respelt-name"),
    Match.INITIAL: because("initials-fit"),
    Match.PARTIAL: because("names-overlap"),
}
#: By how much the evidence for one candidate must exceed that for the next.
_CLEAR_LEAD = 1.5
#: A spelling that another outnumbers this many times is likely a slip, unless it recurs.
_USUAL = 4
_MOST_SLIPS = 3
_SMALL_BLOCK = 8
_MOST_NAMES = 12  # compared with one name
_MOST_BEARERS = 3  # of one name or one clue, weighed against one cluster
_MOST_DOUBTS = 3  # for one name


class _Candidate(NamedTuple):
    cluster: Cluster
    via: PersonMention  # the member whose name was compared
    agreement: Agreement
    found: Evidence
    students: bool
    allowance: float  # what the catalogue adds to, or the language takes from, the weight of the names


class _NameIndex:
    """The names met so far in a block, by their words, so that a name is compared with few of them."""

    def __init__(self) -> None:
        self._all: list[str] = []
        self._by_word: dict[str, dict[str, None]] = defaultdict(dict)
        self._indexed = 0

    def add(self, form: str) -> None:
        self._all.append(form)

    def near(self, form: str) -> tuple[list[str], bool]:
        """Names that may fit this one, and whether there were too many to return."""
        if len(self._all) <= _SMALL_BLOCK:
            return self._all, False
        for other in self._all[self._indexed :]:
            for word in read_form(other).words:
                for key in (word[0], *_word_keys(word)):
                    self._by_word[key][other] = None
        self._indexed = len(self._all)
        rarest, *rest = sorted((self._holders(word) for word in read_form(form).words), key=len)
        found = list(islice((other for other in rarest if all(other in held for held in rest)), _MOST_NAMES + 1))
        return found[:_MOST_NAMES], len(found) > _MOST_NAMES

    def _holders(self, word: str) -> dict[str, None]:
        return self._by_word[word] if len(word) == 1 else max((self._by_word[k] for k in _word_keys(word)), key=len)


def _word_keys(word: str) -> list[str]:
    return [f"={sound(word)}", *(f"={sound(full)}" for full in sorted(lexicon().full_forms.get(word, ())))]


def link_names(block: str, mentions: Sequence[PersonMention]) -> list[Link]:
    """Links among the mentions under one surname and initial.

    Names are taken from the fullest to the shortest, and each chooses among those before it. A name chooses only in
    the block of its last surname, where all that it could be short for are present; elsewhere it can only be chosen.
    """
    by_name: dict[object, list[PersonMention]] = defaultdict(list)
    for mention in mentions:
        read = read_form(mention.form)
        by_name[read.letters, read.tones].append(mention)
    links: list[Link] = []
    crowd = Crowd(namesakes[0].form for namesakes in by_name.values())
    if len(by_name) == 1:
        if any(filing_key(mention.form) == block for mention in mentions):
            sort_namesakes(list(mentions), links, crowd, ambiguous=False)
        return links
    index = _NameIndex()
    bearers: dict[str, list[Cluster]] = {}
    by_clue: dict[str, dict[int, list[Cluster]]] = {}
    for namesakes in sorted(by_name.values(), key=_fullest_first):
        form = next((m.form for m in namesakes if read_form(m.form).compound), namesakes[0].form)
        at_home = any(filing_key(mention.form) == block for mention in namesakes)
        near, crowded = index.near(form)
        fitting = {other: found for other in near if (found := compare(form, other))}
        ambiguous = crowded or _disagree(list(fitting))
        clusters = sort_namesakes(namesakes, links if at_home else [], crowd, ambiguous=ambiguous)
        doubts: list[Link] = []
        for cluster in clusters if fitting else ():
            candidates = _candidates(cluster, fitting, bearers, by_clue, crowd)
            # A guest joins its fuller form here too, or the two would be rivals. The link is made in its own block.
            chosen = _choose(cluster, candidates, crowded=crowded)
            candidates = [candidate for candidate in candidates if at_home or _is_loose(candidate.agreement)]
            if chosen:
                links += [_link(cluster, chosen, sure=True)] if chosen in candidates else []
            elif len(doubts) < _MOST_DOUBTS:
                doubts += [
                    _link(cluster, candidate, sure=False) for candidate in candidates if _plausible(cluster, candidate)
                ]
        links += doubts[:_MOST_DOUBTS]
        bearers[form] = clusters
        index.add(form)
    return links


def _is_loose(agreement: Agreement) -> bool:
    """Names that differ in initial, order or surname meet only where one of them is a guest."""
    if agreement.match == Match.VARIANT:
        return agreement.respelt or not (agreement.a_says_more and agreement.b_says_more)
    return agreement.match == Match.PARTIAL and not (agreement.a_says_more or agreement.b_says_more)


def _fullest_first(namesakes: list[PersonMention]) -> tuple[object, ...]:
    form = read_form(namesakes[0].form)
    spelt = sum([2 if len(word) > 1 else 1 for word in form.words])
    return -spelt, -len(form.letters), form.letters, not form.tones, form.tones


def _disagree(forms: list[str]) -> bool:
    return any(compare(forms[0], other) is None for other in forms[1:])


def _candidates(
    cluster: Cluster,
    fitting: dict[str, Agreement],
    bearers: dict[str, list[Cluster]],
    by_clue: dict[str, dict[int, list[Cluster]]],
    crowd: Crowd,
) -> list[_Candidate]:
    """The people whom a cluster's name fits, the likeliest first."""
    found: dict[Cluster, _Candidate] = {}
    for form, agreement in sorted(fitting.items(), key=lambda item: (_NEEDED[item[1].match] - item[1].weight, item[0])):
        others = bearers[form]
        if len(others) > _MOST_BEARERS:
            if form not in by_clue:
                by_clue[form] = defaultdict(list)
                for other in others:
                    for clue in clues(other):
                        by_clue[form][clue].append(other)
            sharing = [other for clue in clues(cluster) for other in by_clue[form].get(clue, [])[:_MOST_BEARERS]]
            others = others[:_MOST_BEARERS] + sharing
        for other in others:
            root = other.root
            if root not in found and _can_be(cluster, root):
                students = cluster.facts.standings == root.facts.standings == {"student"}
                shared = evidence(cluster, root)
                allowance = _allowance(cluster, root, agreement, shared, crowd)
                found[root] = _Candidate(root, other.hub, agreement, shared, students, allowance)
    return sorted(found.values(), key=lambda c: (-c.found.weight, -_surplus(c), c.via.key))


def _allowance(cluster: Cluster, other: Cluster, agreement: Agreement, found: Evidence, crowd: Crowd) -> float:
    familiar = min(cluster.hub.familiar, other.hub.familiar)
    if not unopposed(cluster, other, found):
        return -familiar if found.against or cluster.hub.standing == other.hub.standing == "student" else 0.0
    if agreement.respelt:
        few, many = sorted(len(one.facts.records) for one in (cluster, other))
        outnumbered = few <= _MOST_SLIPS and many >= _USUAL * few
        return outnumbered * (1.0 if found.weight >= 1 else 0.5)
    return max(crowd.benefit_of_doubt(read_form(cluster.hub.form)) - familiar, 0.0)


def _can_be(cluster: Cluster, other: Cluster) -> bool:
    """Two names in one record are two people, unless both are staff: lists of examiners repeat the advisor."""
    if known_apart(cluster, other):
        return False
    ours, theirs = cluster.facts, other.facts
    if cluster.hub.standing != "staff" or other.hub.standing != "staff":
        together = ours.records & theirs.records
        if together and 2 * len(together) >= min(len(ours.records), len(theirs.records)):
            return False
    return all(compare(cluster.hub.form, form) for form in theirs.forms)


def _surplus(candidate: _Candidate) -> float:
    """By how much the names and the evidence exceed what a merge needs."""
    agreement = candidate.agreement
    # Each name having something that the other lacks is a small sign of two people.
    crossed = 0.5 if agreement.a_says_more and agreement.b_says_more else 0.0
    # Students write their own names, and seldom twice.
    respelt = 1.0 if candidate.students and agreement.match == Match.VARIANT else 0.0
    needed = _NEEDED[agreement.match] + _OTHER_SURNAME * agreement.respelt
    return agreement.weight + candidate.found.weight + candidate.allowance - needed - crossed - respelt


def _choose(cluster: Cluster, candidates: list[_Candidate], *, crowded: bool) -> _Candidate | None:
    """Join the cluster to the one candidate that stands out, if one does."""
    if not candidates:
        return None
    best, *others = candidates
    # A fuller form of the very name has no rival in a name that merely resembles it.
    rivals = [c for c in others if c.agreement.match >= min(best.agreement.match, Match.FULLER) or _surplus(c) >= 0]
    if best.agreement.match == Match.INITIAL:
        rivals = others
    if crowded or rivals:
        lead = best.found.weight - max([0.0, *(rival.found.weight for rival in rivals)])
        if lead < _CLEAR_LEAD:
            return None
    # Names that agree only in part, each with a word that the other lacks, are relatives as often as one person.
    crossed = best.agreement.match == Match.PARTIAL and best.agreement.a_says_more and best.agreement.b_says_more
    if crossed or _surplus(best) < 0:
        return None
    best.cluster.absorb(cluster)
    return best


def _plausible(cluster: Cluster, candidate: _Candidate) -> bool:
    if candidate.found.other_field:
        return candidate.agreement.match >= Match.FULLER
    if _surplus(candidate) < -0.5 and strangers(cluster, candidate.cluster, candidate.found):
        return False
    return candidate.found.weight >= 0 and (candidate.agreement.match > Match.PARTIAL or _surplus(candidate) >= -2)


def _link(cluster: Cluster, candidate: _Candidate, *, sure: bool) -> Link:
    reason = all_of(_REASONS[candidate.agreement.match], candidate.found.reason)
    surplus = max(-3.0, min(_surplus(candidate), 4.0))
    if sure:
        return Link(candidate.via.key, cluster.hub.key, "same", round(0.6 + surplus / 20, 3), reason)
    but = because("other-candidate") if surplus >= 0 else because("too-little")
    return Link(candidate.via.key, cluster.hub.key, "doubt", round(0.45 + surplus / 10, 3), reason.but(but))
