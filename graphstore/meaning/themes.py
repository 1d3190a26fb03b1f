"""Choosing a catalogue's themes among its phrases."""

import heapq
from collections.abc import Container, Mapping
from typing import Any

import numpy as np

from graphstore.meaning import merit
from graphstore.meaning.corpus import LONGEST_PHRASE, Array, Corpus, roots_of, tally_pairs
from graphstore.meaning.membership import Matching, Signs, seeds
from graphstore.meaning.overlaps import Overlaps
from graphstore.meaning.phrasebook import Phrasebook
from graphstore.meaning.phrases import Candidates, candidates, holders
from graphstore.meaning.placements import Theme
from graphstore.meaning.senses import other_senses
from graphstore.meaning.signs import Evidence, learn_signs
from graphstore.meaning.space import Geometry
from graphstore.meaning.twins import Likeness, echoes, group_twins
from graphstore.meaning.words import TOKEN, Role, language
from mappings.model.record import Text
from ontology.text import digest, stored_key

#: A reader can use no more than one theme found in the text for so many works.
_WORKS_PER_THEME = 4
_FEWEST_THEMES = 30
_COVERED = 0.9  # until this share of works has a theme, a phrase of less merit will do
_MOST_PHRASES = 12_000  # that the model is asked about
_WORTHY, _LEAST_WORTHY = -1.3, -2.5  # the merit that a theme needs; and one that gives works their only theme
_TELLING = 1.0  # and one whose rise, or spread over disciplines, says something


def _roots(label: Text) -> list[int]:
    rules = language(label.lang)
    tokens = [token for token in TOKEN.findall(label.value) if rules.read(token)[0] >= Role.FRAME]
    roots = [roots_of(label.lang, token)[0] for token in tokens[:LONGEST_PHRASE]] or [0]
    return roots + roots[-1:] * (LONGEST_PHRASE - len(roots))


def _keys(found: Candidates, at: int) -> tuple[str, str]:
    """A better stemmer changes the first, and a form that becomes commoner the second; the other then finds the id."""
    label = found.labels[at]
    return f"{found.numbers[at]:016x}", digest("phrase", label.lang, stored_key(label.value))


def learn_themes(
    corpus: Corpus, wording: Any, geometry: Geometry | None, least: int, published: Container[str]
) -> tuple[list[Theme], Signs, Phrasebook, Array]:
    """`published` are the keys of earlier themes, which stay while they have enough works."""
    found = candidates(corpus)
    weights = seeds(*found.uses)
    known = np.array([any(k in published for k in _keys(found, at)) for at in range(len(found.labels))], bool)
    promise = np.log1p(weights.sum(0)) - np.logaddexp(0, -merit.by_words(corpus, found, weights))
    rows = np.union1d(np.argsort(-promise, kind="stable")[:_MOST_PHRASES], np.flatnonzero(known))
    found, known = found.only(rows), known[rows]
    weights = seeds(*found.uses)
    likeness = placed = own = None
    merits = merit.by_words(corpus, found, weights)
    if geometry:
        own, placed = geometry.phrases([label.value for label in found.labels])
        likeness = Likeness(own, weights.T @ geometry.works)
        # Where all works are of one field, its great themes set none apart; the words alone still show them.
        merits = 0.4 * merits + 0.6 * merit.by_meaning(corpus, found, weights, geometry, own, placed)
    roots = np.array([_roots(label) for label in found.labels], np.uint64).reshape(-1, LONGEST_PHRASE)
    order = np.argsort(-(merits + 3 * np.log1p(weights.sum(0))), kind="stable")
    groups = group_twins(found, order[(known | ~echoes(found, roots, weights))[order]], roots, likeness)
    groups = [group for group in groups if merits[group].max() >= _LEAST_WORTHY or known[group].any()]

    evidence, works = Evidence(corpus, found, roots, merits, wording, placed), geometry.works if geometry else None
    matching = Matching(corpus, wording, works, learn_signs(evidence, groups, works))
    overlaps = Overlaps(found, groups, roots, matching.passing(), likeness and likeness.phrases)
    joined, stated = overlaps.joined(), holders(matching.stated)
    gather = tally_pairs([(part, at) for at, parts in enumerate(joined) for part in parts], (len(groups), len(joined)))
    passing, stated = (overlaps.passing @ gather).tocsc(), stated @ gather
    groups = [[phrase for part in parts for phrase in groups[part]] for parts in joined]
    merits, sizes = np.array([merits[group].max() for group in groups]), holders(passing)
    lone = np.array([found.lengths[group].max() == 1 for group in groups], bool) & (2 * stated < sizes)
    vague = lone * (merit.vagueness(passing, works) if works is not None else 0.0)
    chosen = _choose(passing, merits, vague, stated, least, overlaps.shadows(joined))
    kept = [at for at, group in enumerate(groups) if at in chosen or (sizes[at] >= least and known[group].any())]
    strangers = None
    if works is not None and placed is not None:
        strangers = other_senses(passing[:, kept], lone[kept], works, placed[[groups[at][0] for at in kept]])
    signs = learn_signs(evidence, [groups[at] for at in kept], works, strangers)
    themes = [_theme(found, groups[at], merits[at] - vague[at]) for at in kept]
    return themes, signs, Phrasebook(found.labels, own), found.numbers


def _choose(
    passing: Any, merits: Array, vague: Array, stated: Array, least: int, shadows: Mapping[int, set[int]]
) -> set[int]:
    """The catalogue's own subjects; the best of the other phrases; and those that reach works that have no theme.

    None is taken after one of its `shadows`.
    """
    works, sizes = passing.shape[0], holders(passing)
    merits = merits + 0.5 * np.log(np.maximum(sizes, 1) / 6)
    merits = np.maximum(merits - vague, np.minimum(merits, _LEAST_WORTHY))  # a vague theme is better than none
    usable = (sizes >= least) & (sizes <= max(works // 3, 60))
    chosen = set(np.flatnonzero(usable & (stated >= least) & (merits >= _WORTHY)).tolist())
    room = max(works // _WORKS_PER_THEME, _FEWEST_THEMES)
    worth = np.log(np.maximum(sizes, 1)) - 2 * np.logaddexp(0, -merits)
    ranked = [at for at in np.argsort(-worth, kind="stable").tolist() if usable[at] and merits[at] >= _LEAST_WORTHY]
    room = max(room - len(chosen), room // 3) + len(chosen)
    by_worth = room - (room - len(chosen)) // 5
    for at in ranked:
        if len(chosen) < by_worth and merits[at] >= _WORTHY and chosen.isdisjoint(shadows[at]):
            chosen.add(at)

    def members(at: int) -> Array:
        held: Array = passing.indices[passing.indptr[at] : passing.indptr[at + 1]]
        return held

    alone = np.ones(works, bool)
    for at in chosen:
        alone[members(at)] = False

    def gain(at: int) -> float:
        return float(worth[at] + np.log1p(alone[members(at)].sum()))

    waiting = sorted((-gain(at), at) for at in ranked if at not in chosen)
    while waiting and len(chosen) < room:
        promised, at = heapq.heappop(waiting)
        if not chosen.isdisjoint(shadows[at]):
            continue
        if gain(at) < -promised:
            heapq.heappush(waiting, (-gain(at), at))
        elif merits[at] >= _WORTHY or (alone.mean() > 1 - _COVERED and alone[members(at)].sum() > 1):
            chosen.add(at)
            alone[members(at)] = False
    return chosen


def _theme(found: Candidates, group: list[int], worth: float) -> Theme:
    subjects = list(dict.fromkeys(id for at in group for id in found.subjects[at]))
    keys = list(dict.fromkeys(k for at in group for k in _keys(found, at)))
    # An abbreviation is the label only where nothing spells it out.
    texts = sorted((found.labels[at] for at in group), key=lambda text: text.value.removesuffix("s").isupper())
    return Theme([], [], subjects, keys, bool(worth >= _TELLING and not found.light[group[0]])).labelled(texts)
