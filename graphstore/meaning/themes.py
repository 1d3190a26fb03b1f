"""Choosing a catalogue's themes among its phrases."""

import heapq
from collections.abc import Container, Mapping
from typing import Any

import numpy as np

from graphstore.identity.bodies.names import is_acronym
from graphstore.meaning.assignments import Theme
from graphstore.meaning.corpus import Array, Corpus, frequencies, tally_pairs
from graphstore.meaning.hierarchy import broader_themes
from graphstore.meaning.keyphrases import model_features, word_features
from graphstore.meaning.membership import Matching
from graphstore.meaning.overlaps import merge_overlapping, subsumed
from graphstore.meaning.phrasebook import PhraseVectors
from graphstore.meaning.phrases import Candidates, candidates, weak_labels
from graphstore.meaning.scoring import scorers
from graphstore.meaning.senses import other_senses, vagueness
from graphstore.meaning.space import Embedding
from graphstore.meaning.synonyms import by_meaning, group_synonyms
from graphstore.meaning.theme_index import ThemeIndex, TrainingData, index_themes
from ontology.text import digest, stored_key

_WORKS_PER_THEME, _FEWEST_THEMES = 4, 30  # the budget: a reader can use no more themes than this
_INFERRED_SHARE, _COVERING_SHARE = 3, 5  # a third of it is kept for phrases of the text, and a fifth of that for cover
_COVERED = 0.9  # until this share of works has a theme, a weaker phrase will do
_MOST_PHRASES = 12_000  # that the model is asked about
#: The least log-odds of a theme; of one that gives works their only theme; and of one whose trend says something.
_GOOD, _WEAK, _SPECIFIC = -2.35, -2.75, -0.9
_USUAL_SIZE, _SIZE_BONUS = 6, 0.25  # a theme gains this times the logarithm of its size over the usual one
_LEADER_BONUS = 1.5  # times the logarithm of its works: among synonyms, the commonest leads unless it is much weaker
#: A word that is so vague makes no theme of so many works and such a share of all; nor a light one, of the last share.
_VAGUE, _MANY, _MANY_VAGUE, _MANY_LIGHT = 0.5, 30, 0.01, 0.05
_LARGEST_SHARE, _NEVER_TOO_LARGE = 3, 60  # a theme of over a third of a catalogue describes it, and divides nothing


def _keys(found: Candidates, at: int) -> tuple[str, str]:
    """A better stemmer changes the first, and a form that becomes commoner the second; the other then finds the id."""
    label = found.labels[at]
    return f"{found.numbers[at]:016x}", digest("phrase", label.lang, stored_key(label.value))


def training_data(corpus: Corpus, tfidf: Any, embedding: Embedding | None, published: Container[str]) -> TrainingData:
    """The most promising phrases, and those of the `published` themes."""
    found = candidates(corpus)
    known = np.array([any(k in published for k in _keys(found, at)) for at in range(len(found.labels))], bool)
    scores = scorers()["keyphrase_by_words"](**word_features(corpus, found))
    promise = np.log1p(weak_labels(*found.uses).sum(0)) - np.logaddexp(0, -scores)
    rows = np.union1d(np.argsort(-promise, kind="stable")[:_MOST_PHRASES], np.flatnonzero(known))
    found, scores, works, own, projected = found.only(rows), scores[rows], None, None, None
    if embedding:
        works, (own, projected) = embedding.works, embedding.phrases([label.value for label in found.labels])
        features = word_features(corpus, found) | model_features(found, embedding, own, projected)
        scores = scorers()["keyphrase"](**features)
    meanings, model = None if own is None else PhraseVectors.of(own), embedding and embedding.model
    return TrainingData(corpus, found, scores, known[rows], tfidf, works, own, projected, meanings, model)


def learn_themes(data: TrainingData, least: int) -> tuple[list[Theme], ThemeIndex]:
    """`least` is the fewest works that make a theme."""
    corpus, found, scores, known, tfidf, works, own, projected, *_ = data
    order = np.argsort(-(scores + _LEADER_BONUS * np.log1p(weak_labels(*found.uses).sum(0))), kind="stable")
    alike = by_meaning(data)
    groups = group_synonyms(data, order[(known | ~subsumed(found))[order]], alike)
    groups = [group for group in groups if scores[group].max() >= _WEAK or known[group].any()]
    matching = Matching(corpus, tfidf, works, index_themes(data, groups))
    passing = matching.passing()
    merged, rivals = merge_overlapping(found, groups, passing, own, alike)
    gather = tally_pairs([(part, at) for at, parts in enumerate(merged) for part in parts], (len(groups), len(merged)))
    passing, stated = (passing @ gather).tocsc(), frequencies(matching.stated) @ gather
    groups = [[phrase for part in parts for phrase in groups[part]] for parts in merged]
    scores, sizes = np.array([scores[group].max() for group in groups]), frequencies(passing)
    is_word = np.array([found.lengths[group].max() == 1 for group in groups], bool) & (2 * stated < sizes)
    vague = is_word * (vagueness(passing, works) if works is not None else 0.0)
    is_light, works_in_all = found.light[[group[0] for group in groups]], passing.shape[0]
    is_specific = (scores - vague >= _SPECIFIC) & ~is_light
    # "Data" or "Students" would gather many works that have nothing else in common.
    is_empty = ~is_specific & (vague >= _VAGUE) & (sizes >= max(_MANY_VAGUE * works_in_all, _MANY))
    is_empty |= is_word & is_light & (sizes >= max(_MANY_LIGHT * works_in_all, _NEVER_TOO_LARGE))
    chosen = _choose(passing, np.where(is_empty, -np.inf, scores), vague, stated, least, rivals)
    kept = [at for at, group in enumerate(groups) if at in chosen or (sizes[at] >= least and known[group].any())]
    others, members = None, passing[:, kept] > 0
    if works is not None and projected is not None:
        others = other_senses(passing[:, kept], is_word[kept], works, projected[[groups[at][0] for at in kept]])
        members = members > (others > 0)
    themes = [_theme(found, groups[at], bool(is_specific[at])) for at in kept]
    broader = broader_themes(themes, members)
    index = index_themes(data, [groups[at] for at in kept], others, broader)
    return [theme._replace(broader=up) for theme, up in zip(themes, broader, strict=True)], index


def _choose(
    passing: Any, scores: Array, vague: Array, stated: Array, least: int, rivals: Mapping[int, set[int]]
) -> set[int]:
    """The catalogue's own subjects; then the best of the other phrases; then those that reach works without a theme.

    None is taken after one of its `rivals`.
    """
    works, sizes = passing.shape[0], frequencies(passing)
    members = np.split(passing.indices, passing.indptr[1:-1])
    scores = scores + _SIZE_BONUS * np.log(np.maximum(sizes, 1) / _USUAL_SIZE)
    scores = np.maximum(scores - vague, np.minimum(scores, _WEAK))  # a vague theme is better than none
    usable = (sizes >= least) & (sizes <= max(works // _LARGEST_SHARE, _NEVER_TOO_LARGE))
    chosen = set(np.flatnonzero(usable & (stated >= least) & (scores >= _GOOD)).tolist())
    utility = np.log(np.maximum(sizes, 1)) - 2 * np.logaddexp(0, -scores)  # its size times its probability squared
    ranked = [at for at in np.argsort(-utility, kind="stable").tolist() if usable[at] and scores[at] >= _WEAK]
    budget = max(works // _WORKS_PER_THEME, _FEWEST_THEMES)
    room = max(budget - len(chosen), budget // _INFERRED_SHARE)
    budget = len(chosen) + room
    for at in ranked:
        if len(chosen) < budget - room // _COVERING_SHARE and scores[at] >= _GOOD and chosen.isdisjoint(rivals[at]):
            chosen.add(at)
    # A phrase that extends another may have been taken before it.
    chosen -= {at for at in chosen if stated[at] < least and any(at not in rivals[o] for o in rivals[at] & chosen)}
    uncovered = passing[:, sorted(chosen)].sum(1) == 0

    def gain(at: int) -> float:
        return float(utility[at] + np.log1p(uncovered[members[at]].sum()))

    waiting = sorted((-gain(at), at) for at in ranked if at not in chosen)  # for lazy greedy set cover
    while waiting and len(chosen) < budget:
        promised, at = heapq.heappop(waiting)
        if not chosen.isdisjoint(rivals[at]):
            continue
        if gain(at) < -promised:
            heapq.heappush(waiting, (-gain(at), at))
        elif scores[at] >= _GOOD or (uncovered.mean() > 1 - _COVERED and uncovered[members[at]].sum() > 1):
            chosen.add(at)
            uncovered[members[at]] = False
    return chosen


def _theme(found: Candidates, group: list[int], is_specific: bool) -> Theme:
    subjects = list(dict.fromkeys(id for at in group for id in found.subjects[at]))
    keys = list(dict.fromkeys(k for at in group for k in _keys(found, at)))
    # An abbreviation is the label only where nothing spells it out.
    texts = sorted((found.labels[at] for at in group), key=lambda text: is_acronym(text.value))
    return Theme([], [], subjects, keys, is_specific).labelled(texts)
