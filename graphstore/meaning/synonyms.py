"""Phrases that name one theme: forms of one subject, translations, and synonyms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from graphstore.meaning.corpus import Array, highest
from graphstore.meaning.pairs import is_loan, similar_phrases
from graphstore.meaning.phrases import Candidates
from graphstore.meaning.scoring import scorers
from graphstore.meaning.theme_index import TrainingData
from graphstore.meaning.words import language
from graphstore.search.analysis import COMPOUNDING
from ontology.text import key, words

#: The least log-odds that two phrases mean the same; and that a translation does, if it is to join two synonyms.
_LIKELY, _SURE = 1.5, 3.0
_ROOT, _ENDING = 4, 4  # letters
_RESPELT = 0.9  # how alike two spellings of one phrase are
_LOAN_ZIPF = 3.7  # a commoner word with one spelling in two languages is likely a false friend
_MOST_IN_BLOCK = 12
#: The mean cosine of two groups may fall so far short of that of the pair that joins them, or of the second.
_DRIFT, _ALIKE = 0.08, 0.93


class Pair(NamedTuple):
    a: int
    b: int
    #: Unless it is, the pair can only give a theme a language that it lacks.
    is_sure: bool = True
    is_alias: bool = False  # the works show that one is short for the other, whatever their words and vectors say


def _by_words(found: Candidates) -> Iterator[Pair]:
    blocks: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for at, label in enumerate(found.labels):
        blocks["label", label].append(at)
        for subject in found.subjects[at]:
            blocks["subject", subject].append(at)
        if found.lengths[at] > 1:  # "gestão documental" is "gestão de documentos", but a librarian is no library
            own = words(label.value)
            head = own[0 if language(label.lang).head_first else -1]
            # Two spellings, such as "redes neurais" and "redes neuronais".
            blocks["ends", label.lang, *((w[:4], w[-3:]) if len(w) > 6 else w for w in own)].append(at)
            blocks["stems", len(head.removesuffix("s")), *found.stems[at].tolist()].append(at)
        if found.lengths[at] > 1 or found.zipf[at] < _LOAN_ZIPF or label.value.isupper():
            blocks["spelling", key(label.value).replace(" ", "")].append(at)  # a loan word, or one written as two
    for (kind, *_), block in blocks.items():
        for a, b in ((a, b) for n, a in enumerate(block[:_MOST_IN_BLOCK]) for b in block[:n]):
            one, other = found.labels[a], found.labels[b]
            if kind == "ends" and Indel.normalized_similarity(key(one.value), key(other.value)) < _RESPELT:
                continue
            if one == other or (one.lang, one.value.lower()) != (other.lang, other.value.lower()):  # STEM is no stem
                yield Pair(a, b)


def are_told_apart(found: Candidates, a: int, b: int) -> bool:
    """Within a language, the model finds a library much like a librarian, and type 1 like type 2."""
    if found.labels[a].lang != found.labels[b].lang:
        return False
    one, other = key(found.labels[a].value), key(found.labels[b].value)
    # Two compounds may share their first part, so there all but the ending must be shared.
    root = (
        max(min(map(len, (*one.split(), *other.split())), default=0) - _ENDING, _ROOT)
        if found.labels[a].lang in COMPOUNDING
        else _ROOT
    )
    derived = any(v != w and v[:root] == w[:root] for v, w in zip(one.split(), other.split(), strict=False))
    is_reordered = one != other and sorted(one.split()) == sorted(other.split())  # as "library school" is
    return derived or is_reordered or any(map(str.isdigit, one + other))


def by_meaning(data: TrainingData) -> dict[Pair, float]:
    """The pairs of phrases that likelier than not mean the same, with their log-odds; the likeliest first."""
    if data.works is None:
        return {}
    a, b, is_foreign, features = similar_phrases(data)
    odds = np.where(is_foreign, scorers()["translation"].of(features), scorers()["synonym"].of(features))
    return {
        Pair(int(a[at]), int(b[at]), odds[at] >= _SURE or not is_foreign[at]): odds[at]
        for at in highest(odds, len(odds), 0)
        if is_foreign[at] or not are_told_apart(data.found, a[at], b[at])
    }


def joined(
    found: Candidates, groups: Sequence[Sequence[int]], pairs: Iterable[Pair], vectors: Array | None
) -> list[list[int]]:
    """Join groups of phrases by each pair of their places in turn. Gives the places of those that make each group.

    Pairs form no chains: two groups stay apart if a phrase of one narrows a phrase of the other, as "work stress" does
    "stress", or if with `vectors` their other phrases are much less alike than the first of each.
    """
    parts, phrases = {at: [at] for at in range(len(groups))}, dict(enumerate(map(list, groups)))
    home, stems = list(range(len(groups))), [frozenset(own) for own in found.stems.tolist()]
    spelt = [frozenset(words(label.value)) for label in found.labels]  # stems differ between languages
    lengths = found.lengths.tolist()
    languages = [None if is_loan(label) else label.lang for label in found.labels]
    for a, b, is_sure, is_alias in pairs:
        first, second = sorted((home[a], home[b]))
        ours, theirs = phrases[first], phrases[second]
        both = [*product(ours, theirs), *product(theirs, ours)] if first != second else ()
        narrows = any(stems[x] < stems[y] or (spelt[x] < spelt[y] and lengths[x] < lengths[y]) for x, y in both)
        if not both or (narrows and not is_alias):
            continue
        if not is_sure and any(languages[x] and languages[x] == languages[y] for x, y in both):
            continue
        if vectors is not None and not is_alias:
            paired = vectors[groups[a][0]].astype(np.float32) @ vectors[groups[b][0]].astype(np.float32)
            if vectors[ours].mean(0, np.float32) @ vectors[theirs].mean(0, np.float32) < min(paired, _ALIKE) - _DRIFT:
                continue
        for at in parts[second]:
            home[at] = first
        parts[first] += parts.pop(second)
        ours += phrases.pop(second)
    return [sorted(own) for own in parts.values()]


def group_synonyms(data: TrainingData, order: Array, alike: Mapping[Pair, float]) -> list[list[int]]:
    """The phrases of `order`, in groups that keep it. `alike` is from `by_meaning`."""
    phrases: list[int] = order.tolist()
    places = {phrase: at for at, phrase in enumerate(phrases)}
    every = *_by_words(data.found), *(pair for pair, odds in alike.items() if odds >= _LIKELY)
    pairs = [Pair(places[a], places[b], is_sure) for a, b, is_sure, _ in every if a in places and b in places]
    return [[phrases[at] for at in own] for own in joined(data.found, [[one] for one in phrases], pairs, data.own)]
