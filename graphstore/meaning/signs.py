"""Learning what shows each theme in a work, from its phrases and from the works that name it."""

from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.corpus import Array, Corpus, find, tally
from graphstore.meaning.membership import NEAR_PHRASE, NEAR_WORKS, Signs, seeds
from graphstore.meaning.phrases import Candidates, holders
from graphstore.meaning.vocabulary import profiles

_PROFILE = 30  # roots
_OTHER_SENSE = 4.0  # times the likeness to the works that mean something else by the word
_TRUSTED = 0.15  # the share of the works with its roots that must have the phrase itself


class Evidence(NamedTuple):
    """What is known of each candidate phrase."""

    corpus: Corpus
    found: Candidates
    roots: Array
    merits: Array
    wording: Any
    placed: Array | None  # among the works


def _trust(evidence: Evidence, phrases: Array) -> Array:
    """ "Socialization" has the root of "social", and few of the works that have the one are about the other."""
    known, kin = evidence.corpus.kin
    roots, uses = evidence.roots[phrases], evidence.found.uses
    at, columns = find(known, roots.ravel())
    holding = np.ones(roots.size)
    holding[at] = np.maximum(holders(kin)[columns], 1)
    share = holders(uses.titles + uses.abstracts + uses.keywords)[phrases] / holding.reshape(roots.shape).min(1)
    return np.asarray(np.minimum(share / _TRUSTED, 1), np.float32)


def learn_signs(evidence: Evidence, groups: list[list[int]], works: Array | None, strangers: Any = None) -> Signs:
    """`groups` are the phrases of each theme, and `strangers` its works that use its word in another sense."""
    found, weights = evidence.found, seeds(*evidence.found.uses)
    pairs = sorted((phrase, theme) for theme, group in enumerate(groups) for phrase in group)
    phrases, themes = np.array(pairs, int).reshape(-1, 2).T
    gather = tally(phrases, themes, (len(found.numbers), len(groups)))
    named = weights @ gather
    named.data = np.minimum(named.data, 1)
    if strangers is not None:
        named = named - named.multiply(strangers)
    sizes, vectors = named.sum(0), None
    if works is not None and evidence.placed is not None:
        shares = gather.multiply(weights.sum(0)[:, None] + 0.1)
        vectors = NEAR_PHRASE * (shares.T @ evidence.placed) / shares.sum(0)[:, None]
        vectors += NEAR_WORKS * (named.T @ works) / (sizes[:, None] + 1)
        if strangers is not None:
            vectors -= _OTHER_SENSE * (strangers.T @ works) / np.maximum(strangers.sum(0), 1)[:, None]
        vectors = vectors.astype(np.float32)
    codes = np.array([found.labels[phrase].lang for phrase in phrases], str)
    spoken = {
        code: np.bincount(themes[codes == code], minlength=len(groups)) > 0 for code in sorted(set(codes.tolist()))
    }
    subjects = {
        id: theme for theme, group in reversed(list(enumerate(groups))) for at in group for id in found.subjects[at]
    }
    trust = np.zeros(len(groups), np.float32)
    np.maximum.at(trust, themes, _trust(evidence, phrases))
    return Signs(
        found.numbers[phrases],
        themes,
        evidence.roots[phrases],
        subjects,
        spoken,
        vectors,
        sizes,
        profiles(named, evidence.wording, _PROFILE),
        trust,
        0.1 * np.array([evidence.merits[group].max() for group in groups]),
    )
