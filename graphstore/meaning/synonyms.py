"""Phrases that name one theme: forms of one subject, translations, and synonyms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from graphstore.meaning.corpus import Array, frequencies
from graphstore.meaning.encoder import similar_pairs, unit
from graphstore.meaning.phrases import Candidates, weak_labels
from graphstore.meaning.words import keyword_language, language
from graphstore.search.analysis import COMPOUNDING
from mappings.model.record import Text
from ontology.text import key, words

#: The cosine of two phrases. The model puts merely related words of one language close, so synonyms need the most.
_POSSIBLE, _COGNATE, _TRANSLATION, _SYNONYM, _CERTAIN = 0.7, 0.78, 0.86, 0.93, 0.95
#: From this cosine the model tells no two words apart that a reader would; and the least cosine of their works.
_IDENTICAL, _WORKS_IF_IDENTICAL = 0.98, 0.25
#: The cosine of their works, which must agree because the model finds many rare words alike.
_WORKS_IF_CERTAIN, _WORKS_IF_TRANSLATED, _WORKS_IF_SYNONYMS = 0.15, 0.35, 0.55
#: The works can make up for a term that the model knows poorly: the least sum of both cosines, the fewest works, and
#: the greatest ratio of their numbers, past which one is likely the broader term.
_TOGETHER, _FEWEST, _SIZES = 1.35, 3, 6
#: In finding the nearest phrase of a language: the weight of the works' cosine, and the cost of more or fewer words.
_WORKS_WEIGHT, _UNEVEN = 0.3, 0.16
#: Records list a keyword beside its translation: the weight of the cosine of their uses, and from which it is telling.
_LISTED_WEIGHT, _LISTED = 0.3, 0.3
#: Where so many records list two keywords as each other's commonest partner: the least cosine, and their works'.
_OFTEN_LISTED, _IF_LISTED, _WORKS_IF_LISTED = 4, 0.65, 0.8
#: A translation must be about that nearest, and may fall behind it by only so much.
_BEHIND_BEST, _CERTAIN_BEHIND_BEST, _COGNATE_BEHIND_BEST = 0.01, 0.03, 0.05
_LENGTHS, _TRANSLATED_LENGTHS = 1.3, 1.8  # the greatest ratio: the model hardly tells a compound from its first part
_SPELT_ALIKE, _RESPELT = 0.8, 0.9  # of cognates, and of two spellings in one language
_LOAN_ZIPF = 3.7  # a commoner word with one spelling in two languages is likely a false friend
_MOST_IN_BLOCK = 12
_DRIFT = 0.08  # by which the mean cosine of two groups may fall short of that of the pair that joins them


class Pair(NamedTuple):
    a: int
    b: int
    #: Unless it is, the pair can only give a theme a language that it lacks.
    is_sure: bool = True


def _is_loan(label: Text) -> bool:
    return label.lang != "en" == keyword_language(label.value, label.lang, "")


def _by_words(found: Candidates) -> Iterator[Pair]:
    blocks: dict[object, list[int]] = defaultdict(list)
    for at, label in enumerate(found.labels):
        blocks["label", label].append(at)
        for subject in found.subjects[at]:
            blocks["subject", subject].append(at)
        if found.lengths[at] > 1:  # "gestão documental" is "gestão de documentos", but a librarian is no library
            own = words(label.value)
            head = own[0 if language(label.lang).head_first else -1]
            blocks["stems", len(head.removesuffix("s")), *found.stems[at].tolist()].append(at)
        if found.lengths[at] > 1 or found.zipf[at] < _LOAN_ZIPF or label.value.isupper():
            blocks["spelling", key(label.value).replace(" ", "")].append(at)  # a loan word, or one written as two
    for block in blocks.values():
        for a, b in ((a, b) for n, a in enumerate(block[:_MOST_IN_BLOCK]) for b in block[:n]):
            one, other = found.labels[a], found.labels[b]
            if one == other or (one.lang, one.value.lower()) != (other.lang, other.value.lower()):  # STEM is no stem
                yield Pair(a, b)


def are_even(found: Candidates, a: int, b: int) -> bool:
    """Whether two phrases have as many words, as far as that says anything."""
    return found.lengths[a] == found.lengths[b] or any(found.labels[at].lang in COMPOUNDING for at in (a, b))


def are_told_apart(one: str, other: str) -> bool:
    """Of folded phrases of one language. The model finds a library much like a librarian, and type 1 like type 2."""
    derived = any(v != w and v[:4] == w[:4] for v, w in zip(one.split(), other.split(), strict=False))
    is_reordered = one != other and sorted(one.split()) == sorted(other.split())  # as "library school" is
    return derived or is_reordered or any(map(str.isdigit, one + other))


def _outline(phrase: str) -> list[tuple[str, str]]:
    """What two spellings of a phrase share, as "redes neurais" and "redes neuronais" do."""
    return [(word[:4], word[-3:]) if len(word) > 6 else (word, "") for word in phrase.split()]


class _Near(NamedTuple):
    """Two phrases that the model finds alike."""

    a: int
    b: int
    cosine: float
    agreement: float  # the cosine of their works


def _synonyms(found: Candidates, near: Iterable[_Near]) -> Iterator[Pair]:
    for a, b, cosine, agreement in near:
        one, other = key(found.labels[a].value), key(found.labels[b].value)
        if agreement < _WORKS_IF_SYNONYMS or found.lengths[a] != found.lengths[b]:
            continue
        short, long = sorted((len(one), len(other)))
        is_synonym = cosine >= _SYNONYM and long <= _LENGTHS * short + 2 and not are_told_apart(one, other)
        is_respelt = _outline(one) == _outline(other) and Indel.normalized_similarity(one, other) >= _RESPELT
        if is_synonym or is_respelt:
            yield Pair(a, b)


def _translations(found: Candidates, near: Iterable[_Near], sizes: Array) -> Iterator[Pair]:
    """The likeliest first. `sizes` are the numbers of the phrases' works."""
    labels, keywords, ranked = found.labels, found.uses.keywords.tocsc(), []
    stating = [set(keywords.indices[low:high].tolist()) for low, high in pairwise(keywords.indptr)]
    for pair in near:
        ours, theirs = stating[pair.a], stating[pair.b]
        listed = len(both) / (len(ours) * len(theirs)) ** 0.5 if len(both := ours & theirs) > 1 else 0.0
        is_even = listed >= _LISTED or are_even(found, pair.a, pair.b)
        score = pair.cosine + _WORKS_WEIGHT * pair.agreement + _LISTED_WEIGHT * listed
        ranked.append((score - _UNEVEN * (not is_even and pair.cosine < _CERTAIN), is_even, pair))
    best, is_loan = dict[tuple[int, str], float](), list(map(_is_loan, labels))
    for score, is_even, (a, b, cosine, agreement) in sorted(ranked, reverse=True):
        # "Deep learning" in a Portuguese text must not take the place of "aprendizagem profunda".
        sides = (a, b), (b, a)
        nearest = max((best.get if is_loan[to] else best.setdefault)((at, labels[to].lang), score) for at, to in sides)
        behind, (short, long) = nearest - score, sorted((len(labels[a].value), len(labels[b].value)))
        if behind > _COGNATE_BEHIND_BEST or long > _TRANSLATED_LENGTHS * short + 2:
            continue
        fewer, more = sorted((sizes[a], sizes[b]))
        spelling = Indel.normalized_similarity(key(labels[a].value), key(labels[b].value))
        if cosine >= _COGNATE and spelling >= _SPELT_ALIKE:
            is_same = agreement >= _WORKS_IF_CERTAIN and is_even
        elif cosine >= _CERTAIN:
            is_same = agreement >= _WORKS_IF_CERTAIN and behind <= (_CERTAIN_BEHIND_BEST if is_even else _BEHIND_BEST)
        elif cosine >= _TRANSLATION:
            is_same = agreement >= _WORKS_IF_TRANSLATED and is_even and behind <= _BEHIND_BEST
        else:
            is_comparable = is_even and fewer >= _FEWEST and more <= _SIZES * fewer
            is_same = cosine + agreement >= _TOGETHER and is_comparable and not behind
        if is_same:
            yield Pair(a, b, cosine >= _CERTAIN and fewer >= _FEWEST)


def _identical(found: Candidates, near: Iterable[_Near]) -> Iterator[Pair]:
    """The model is blind to numbers, and to what follows a word that it knows, as in "musicology"."""
    for a, b, cosine, agreement in near:
        if cosine >= _IDENTICAL and agreement >= _WORKS_IF_IDENTICAL and are_even(found, a, b):
            short, long = sorted((key(found.labels[at].value) for at in (a, b)), key=len)
            if not long.startswith(short) and not any(map(str.isdigit, short + long)):
                yield Pair(a, b)


def _listed_together(found: Candidates, vectors: Array, works: Array) -> Iterator[Pair]:
    """Cataloguers' own translations, which the model may hardly know: "letramento informacional"."""
    stated, labels = (found.uses.keywords > 0).astype(np.float32), found.labels
    uses, both, partners = frequencies(stated), (stated.T @ stated).tocoo(), dict[tuple[int, str], int]()
    shares = both.data / np.sqrt(uses[both.row] * uses[both.col])
    often = np.flatnonzero((both.data >= _OFTEN_LISTED) & (shares >= _LISTED))
    for at in often[np.argsort(-shares[often], kind="stable")]:
        partners.setdefault((int(both.row[at]), labels[both.col[at]].lang), int(both.col[at]))
    for (a, _), b in partners.items():
        is_mutual = a < b and partners[b, labels[a].lang] == a
        if is_mutual and vectors[a] @ vectors[b] >= _IF_LISTED and works[a] @ works[b] >= _WORKS_IF_LISTED:
            yield Pair(a, b)


def _by_meaning(found: Candidates, vectors: Array, work_vectors: Array) -> Iterator[Pair]:
    about, foreign, native = weak_labels(*found.uses), list[_Near](), list[_Near]()
    works = unit(about.T @ work_vectors)
    for cosine, a, b in similar_pairs(vectors, _POSSIBLE):
        if (is_foreign := found.labels[a].lang != found.labels[b].lang) or cosine >= _COGNATE:
            (foreign if is_foreign else native).append(_Near(a, b, cosine, float(works[a] @ works[b])))
    yield from _translations(found, foreign, frequencies(about))
    yield from _synonyms(found, native)
    yield from _listed_together(found, vectors.astype(np.float32), works)
    yield from _identical(found, [*foreign, *native])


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
    languages = [None if _is_loan(label) else label.lang for label in found.labels]
    for a, b, is_sure in pairs:
        first, second = sorted((home[a], home[b]))
        ours, theirs = phrases[first], phrases[second]
        both = [*product(ours, theirs), *product(theirs, ours)] if first != second else ()
        if not both or any(stems[x] < stems[y] or (spelt[x] < spelt[y] and lengths[x] < lengths[y]) for x, y in both):
            continue
        if not is_sure and any(languages[x] and languages[x] == languages[y] for x, y in both):
            continue
        if vectors is not None:
            paired = vectors[groups[a][0]].astype(np.float32) @ vectors[groups[b][0]].astype(np.float32)
            if vectors[ours].mean(0, np.float32) @ vectors[theirs].mean(0, np.float32) < min(paired, _SYNONYM) - _DRIFT:
                continue
        for at in parts[second]:
            home[at] = first
        parts[first] += parts.pop(second)
        ours += phrases.pop(second)
    return [sorted(own) for own in parts.values()]


def group_synonyms(found: Candidates, order: Array, vectors: Array | None, works: Array | None) -> list[list[int]]:
    """The phrases of `order`, in groups that keep it. `vectors` are the model's own for the phrases."""
    phrases: list[int] = order.tolist()
    places = {phrase: at for at, phrase in enumerate(phrases)}
    by_meaning = () if vectors is None or works is None else _by_meaning(found, vectors, works)
    every = *_by_words(found), *by_meaning
    pairs = [Pair(places[a], places[b], is_sure) for a, b, is_sure in every if a in places and b in places]
    return [[phrases[at] for at in own] for own in joined(found, [[one] for one in phrases], pairs, vectors)]
