"""Phrases that name one theme: forms of one subject, translations, and near twins."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from graphstore.meaning.corpus import Array
from graphstore.meaning.encoder import unit
from graphstore.meaning.phrases import Candidates, holders
from mappings.model.record import Text
from ontology.text import key

_COGNATE, _TRANSLATION, _SYNONYM = 0.78, 0.86, 0.93  # how alike the model must find two phrases
_SPELT_ALIKE = 0.8
_SAME_WORKS = 0.7  # the share of their works that two phrases with a word in common must share
_BATCH = 2000


class Likeness(NamedTuple):
    phrases: Array  # the model's own vector for each
    works: Array  # the mean of the works that name each


def _by_words(found: Candidates, roots: Array) -> Iterator[tuple[int, int]]:
    blocks: dict[object, list[int]] = defaultdict(list)
    for at, label in enumerate(found.labels):
        blocks["label", label].append(at)
        for subject in found.subjects[at]:
            blocks["subject", subject].append(at)
        if found.lengths[at] > 1:
            blocks["roots", *roots[at].tolist()].append(at)  # "gestão documental" and "gestão de documentos"
        if found.lengths[at] > 1 or found.common[at] < 3.7 or label.value.isupper():
            blocks["spelling", key(label.value).replace(" ", "")].append(at)  # a loan word, or one written as two
    for block in blocks.values():
        pairs = ((a, b) for n, a in enumerate(block[:12]) for b in block[:n])
        yield from ((a, b) for a, b in pairs if not _differ_in_case(found.labels[a], found.labels[b]))


def _differ_in_case(a: Text, b: Text) -> bool:
    """STEM is not a stem."""
    return a != b and (a.lang, a.value.lower()) == (b.lang, b.value.lower())


def echoes(found: Candidates, roots: Array, seeds: Any) -> Array:
    """The phrases that lie within another, or hold one, and have much the same works. One of the two is enough."""
    named = (seeds > 0.4).astype(np.float32)
    shared, stated = (named.T @ named).tocoo(), holders(found.uses.keywords)
    sizes, needless = shared.diagonal(), np.zeros(len(roots), bool)
    close = found.lengths[shared.row] < found.lengths[shared.col]
    close &= shared.data >= _SAME_WORKS * (sizes[shared.row] + sizes[shared.col] - shared.data)
    for short, long in zip(shared.row[close].tolist(), shared.col[close].tolist(), strict=True):
        if set(roots[short].tolist()) < set(roots[long].tolist()):
            complete = found.lengths[short] > 1 and found.alone[short] >= 0.5 * found.alone[long]
            needless[long if stated[short] > stated[long] or (complete and not stated[long]) else short] = True
    unstated: Array = needless & (stated < 2)
    return unstated


def _by_meaning(found: Candidates, likeness: Likeness) -> Iterator[tuple[int, int]]:
    _, languages = np.unique([label.lang for label in found.labels], return_inverse=True)
    vectors, works = likeness.phrases.astype(np.float32), unit(likeness.works)
    close: list[tuple[float, int, int]] = []
    for start in range(0, len(vectors), _BATCH):
        cosines = vectors[start : start + _BATCH] @ vectors[start:].T
        rows, columns = np.nonzero(cosines >= _COGNATE)
        foreign = languages[rows + start] != languages[columns + start]
        later = (rows < columns) & (foreign | (cosines[rows, columns] >= _SYNONYM))
        rows, columns = rows[later], columns[later]
        close += zip(cosines[rows, columns].tolist(), (rows + start).tolist(), (columns + start).tolist(), strict=True)
    best: dict[tuple[int, int], float] = {}
    for cosine, a, b in sorted(close, reverse=True):
        ours, theirs = (best.setdefault((x, languages[y]), cosine) for x, y in ((a, b), (b, a)))
        one, other = (key(found.labels[at].value) for at in (a, b))
        is_cognate = languages[a] != languages[b] and Indel.normalized_similarity(one, other) >= _SPELT_ALIKE
        if cosine < _TRANSLATION and not is_cognate:
            continue
        agreement = float(works[a] @ works[b])
        short, long = sorted(len(found.labels[at].value) for at in (a, b))
        if long > (1.3 if languages[a] == languages[b] else 1.8) * short + 2:
            continue  # the model hardly tells a compound from its first part
        if languages[a] != languages[b]:
            # The model finds many rare words alike, so the works of the two must be alike too.
            is_best = cosine >= max(ours, theirs) - (0.05 if is_cognate else 0.01)
            if is_best and agreement >= (0.15 if cosine >= 0.95 or is_cognate else 0.35):
                yield a, b
        elif cosine >= _SYNONYM and agreement >= 0.6 and found.lengths[a] == found.lengths[b]:
            # The model also finds a library much like a librarian, and type 1 like type 2.
            derived = any(x != y and x[:4] == y[:4] for x, y in zip(one.split(), other.split(), strict=False))
            if not derived and not any(map(str.isdigit, one + other)):
                yield a, b


def group_twins(found: Candidates, order: Array, roots: Array, likeness: Likeness | None) -> list[list[int]]:
    """Each phrase in turn leads a theme, or joins the first leader that is its twin. So twins never form a chain."""
    twins: dict[int, list[int]] = defaultdict(list)
    for a, b in (*_by_words(found, roots), *(_by_meaning(found, likeness) if likeness else ())):
        twins[a].append(b)
        twins[b].append(a)
    groups: dict[int, list[int]] = {}
    rank = {phrase: at for at, phrase in enumerate(order.tolist())}
    for phrase in order.tolist():
        leader = min((twin for twin in twins[phrase] if twin in groups), key=rank.__getitem__, default=phrase)
        groups.setdefault(leader, []).append(phrase)
    return list(groups.values())
