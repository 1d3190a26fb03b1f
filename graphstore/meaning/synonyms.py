"""Phrases that name one theme: forms of one subject, translations, and synonyms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rapidfuzz.distance import Indel

from graphstore.meaning.corpus import Array
from graphstore.meaning.encoder import similar_pairs, unit
from graphstore.meaning.phrases import Candidates, weak_labels
from ontology.text import key

#: The cosine of two phrases. The model puts merely related words of one language close, so synonyms need the most.
_COGNATE, _TRANSLATION, _SYNONYM, _CERTAIN = 0.78, 0.86, 0.93, 0.95
#: The cosine of their works, which must agree because the model finds many rare words alike.
_WORKS_IF_CERTAIN, _WORKS_IF_TRANSLATED, _WORKS_IF_SYNONYMS = 0.15, 0.35, 0.6
_BEHIND_BEST, _COGNATE_BEHIND_BEST = 0.01, 0.05  # a translation must be about the nearest phrase of its language
_LENGTHS, _TRANSLATED_LENGTHS = 1.3, 1.8  # the greatest ratio: the model hardly tells a compound from its first part
_SPELT_ALIKE = 0.8
_LOAN_ZIPF = 3.7  # a commoner word with one spelling in two languages is likely a false friend
_MOST_IN_BLOCK = 12


def _by_words(found: Candidates) -> Iterator[tuple[int, int]]:
    blocks: dict[object, list[int]] = defaultdict(list)
    for at, label in enumerate(found.labels):
        blocks["label", label].append(at)
        for subject in found.subjects[at]:
            blocks["subject", subject].append(at)
        if found.lengths[at] > 1:
            blocks["stems", *found.stems[at].tolist()].append(at)  # "gestão documental" and "gestão de documentos"
        if found.lengths[at] > 1 or found.zipf[at] < _LOAN_ZIPF or label.value.isupper():
            blocks["spelling", key(label.value).replace(" ", "")].append(at)  # a loan word, or one written as two
    for block in blocks.values():
        for a, b in ((a, b) for n, a in enumerate(block[:_MOST_IN_BLOCK]) for b in block[:n]):
            one, other = found.labels[a], found.labels[b]
            if one == other or (one.lang, one.value.lower()) != (other.lang, other.value.lower()):  # STEM is no stem
                yield a, b


def _by_meaning(found: Candidates, vectors: Array, work_vectors: Array) -> Iterator[tuple[int, int]]:
    works, best = unit(weak_labels(*found.uses).T @ work_vectors), dict[tuple[int, str], float]()
    for cosine, a, b in similar_pairs(vectors, _COGNATE):
        x, y = found.labels[a], found.labels[b]
        if not (is_foreign := x.lang != y.lang) and cosine < _SYNONYM:
            continue
        nearest = max(best.setdefault((a, y.lang), cosine), best.setdefault((b, x.lang), cosine))
        one, other, (short, long) = key(x.value), key(y.value), sorted((len(x.value), len(y.value)))
        is_cognate = is_foreign and Indel.normalized_similarity(one, other) >= _SPELT_ALIKE
        ratio = _TRANSLATED_LENGTHS if is_foreign else _LENGTHS
        if (cosine < _TRANSLATION and not is_cognate) or long > ratio * short + 2:
            continue
        agreement = float(works[a] @ works[b])
        if is_foreign:
            is_best = cosine >= nearest - (_COGNATE_BEHIND_BEST if is_cognate else _BEHIND_BEST)
            if is_best and agreement >= (
                _WORKS_IF_CERTAIN if cosine >= _CERTAIN or is_cognate else _WORKS_IF_TRANSLATED
            ):
                yield a, b
        elif agreement >= _WORKS_IF_SYNONYMS and found.lengths[a] == found.lengths[b]:
            # The model also finds a library much like a librarian, and type 1 like type 2.
            derived = any(v != w and v[:4] == w[:4] for v, w in zip(one.split(), other.split(), strict=False))
            if not derived and not any(map(str.isdigit, one + other)):
                yield a, b


def leader_clusters(order: Iterable[int], pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Each item in turn joins the first leader that it is paired with, or leads a group. So pairs form no chains."""
    paired, groups, rank = defaultdict[int, list[int]](list), dict[int, list[int]](), dict[int, int]()
    for a, b in pairs:
        paired[a].append(b)
        paired[b].append(a)
    for place, item in enumerate(order):
        rank[item] = place
        leader = min((other for other in paired[item] if other in groups), key=rank.__getitem__, default=item)
        groups.setdefault(leader, []).append(item)
    return list(groups.values())


def group_synonyms(found: Candidates, order: Array, vectors: Array | None, works: Array | None) -> list[list[int]]:
    """`vectors` are the model's own for the phrases."""
    by_meaning = () if vectors is None or works is None else _by_meaning(found, vectors, works)
    return leader_clusters(order.tolist(), (*_by_words(found), *by_meaning))
