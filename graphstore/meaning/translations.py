"""Keywords that are each other's translations, on the evidence of records that give both and of the model."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from graphstore.identity.model import Link
from graphstore.identity.subjects import SubjectMention
from graphstore.identity.subjects.vocabulary import common_words
from graphstore.meaning.corpus import Array
from graphstore.meaning.encoder import similar_pairs
from graphstore.meaning.space import Embed
from graphstore.meaning.words import UNKNOWN_ZIPF, is_undivided
from ontology.reasons import Reason, all_of, because
from ontology.text import words

_MOST_ALONE, _MOST_LISTED = 12_000, 30_000  # keywords that the model is asked about
_MOST_IN_RECORD = 24
_SUPPORTED = 0.75  # a keyword's language must have this share of the support that the best one has beside it
_ALONE, _COGNATE, _SYNONYM = 0.975, 0.92, 0.95  # how alike the model must find two, where no record gives both
#: The cosine that makes a translation where records give both: mostly together, side by side and each other's nearest,
#: with as many words, or merely both. The more the records say, the less the model need.
_TOGETHER, _ALIGNED, _EVEN, _LISTED = 0.5, 0.78, 0.87, 0.92
_REVIEW_ALIGNED, _REVIEW_LISTED = 0.65, 0.85  # and the cosine from which a curator is asked
_PARALLEL = 0.7  # the median cosine of two lists of one length that translate each other
_MOSTLY = 0.6  # the Dice coefficient of two keywords that are mostly together
_SPELT_ALIKE, _NATIVE_ZIPF = 0.8, 0.6  # of cognates; and the lead of a word's own language over one that borrowed it


class _Keyword(NamedTuple):
    """All spellings of one lemma in one language."""

    mention: SubjectMention  # the most used
    uses: int
    language: str


class _Pair(NamedTuple):
    score: float
    a: int
    b: int
    sure: bool
    reason: Reason


def _languages(mentions: Sequence[SubjectMention], records: Sequence[Sequence[str]]) -> dict[str, str]:
    """By key. "Documento" may be in three languages: its records' other keywords, and the catalogue's, tell which."""
    votes = {
        one.key: {code: 1 / len(one.languages) for code in one.languages if code != "en"}
        for one in mentions
        if one.languages[0] != "en"
    }
    everywhere, beside = Counter[str](), defaultdict[str, Counter[str]](Counter)
    for keys in records:
        own = Counter[str]()
        for key in keys:
            own.update(votes.get(key, ()))
        everywhere.update(own)
        for key in keys:
            if key in votes:
                beside[key].update(own)

    def choose(one: SubjectMention) -> str:
        support = {code: count * everywhere[code] ** 0.5 for code, count in beside.get(one.key, {}).items()}
        least = _SUPPORTED * max(support.values(), default=0)
        # English turns up in every list.
        return next((code for code in one.languages if code == "en" or support.get(code, 0) >= least), one.languages[0])

    return {one.key: choose(one) for one in mentions}


def _keywords(
    mentions: Iterable[SubjectMention], languages: Mapping[str, str]
) -> tuple[list[_Keyword], dict[str, int]]:
    spellings: dict[tuple[str, str], list[SubjectMention]] = defaultdict(list)
    for mention in mentions:
        if len(mention.spelling) > 2 and len(mention.label) < 80 and is_undivided(mention.label):
            spellings[languages[mention.key], mention.lemma].append(mention)
    groups = sorted(spellings.values(), key=lambda held: (-sum(m.uses for m in held), held[0].key))
    best = [
        _Keyword(first, sum(m.uses for m in held), languages[first.key])
        for held in groups
        for first in [max(held, key=lambda m: (not m.label.isupper(), m.uses))]
    ]
    return best, {mention.key: at for at, held in enumerate(groups) for mention in held}


def _comparable(a: _Keyword, b: _Keyword) -> bool:
    """The model makes little of numbers and abbreviations, and hardly tells a phrase from its main word."""
    one, other = a.mention, b.mention
    short, long = sorted((len(one.spelling), len(other.spelling)))
    if re.findall(r"\d+", one.spelling) != re.findall(r"\d+", other.spelling) or long > 2 * short + 3:
        return False
    return short > 4 or not (one.label.isupper() or other.label.isupper())


def _foreign(a: _Keyword, b: _Keyword) -> bool:
    """The language of an untagged keyword is a guess, and two of one language may be near and yet not the same."""
    return _is_not_in(a, b.language) and _is_not_in(b, a.language)


def _is_not_in(keyword: _Keyword, code: str) -> bool:
    """Languages lend each other words, so it is enough that its words are far commoner in its own."""
    if code not in keyword.mention.languages or (code == "en" and not keyword.mention.label.isascii()):
        return True
    own, other, written = common_words(keyword.language), common_words(code), words(keyword.mention.label)
    return sum(own.get(w, UNKNOWN_ZIPF) - other.get(w, UNKNOWN_ZIPF) for w in written) >= _NATIVE_ZIPF * len(written)


def _long_words(keyword: _Keyword) -> list[str]:
    return sorted(word for word in words(keyword.mention.label) if len(word) > 3)


def _sides(keywords: Sequence[_Keyword], listed: Sequence[int]) -> Iterator[tuple[list[int], list[int]]]:
    """A record's keywords in each two languages. Where they are untagged, its two halves may be those."""
    by_language: dict[str, list[int]] = defaultdict(list)
    for at in listed:
        by_language[keywords[at].language].append(at)
    half = len(listed) // 2
    if len(by_language) > 1 and len(listed) == 2 * half:
        first, second = (Counter(keywords[at].language for at in part) for part in (listed[:half], listed[half:]))
        (ours, n), (theirs, m) = first.most_common(1)[0], second.most_common(1)[0]
        if ours != theirs and min(n, m) > half / 2:
            yield list(listed[:half]), list(listed[half:])
            return
    yield from combinations(by_language.values(), 2)


def _from_records(
    keywords: Sequence[_Keyword], lists: Sequence[list[int]], vectors: Mapping[int, Array]
) -> Iterator[_Pair]:
    aligned: Counter[tuple[int, int]] = Counter()
    nearest: dict[tuple[int, int], float] = {}
    cosines: dict[tuple[int, int], float] = {}
    for listed in lists:
        for ours, theirs in _sides(keywords, listed):
            pairs = list(zip(ours, theirs, strict=True)) if len(ours) == len(theirs) > 1 else []
            if all(at in vectors for at in (*ours, *theirs)):
                table = np.array([vectors[at] for at in ours]) @ np.array([vectors[at] for at in theirs]).T
                for row, column in enumerate(table.argmax(1).tolist()):
                    if table[:, column].argmax() == row:
                        a, b = sorted((ours[row], theirs[column]))
                        nearest[a, b] = float(table[row, column])
                pairs = pairs if pairs and np.median(table.diagonal()) >= _PARALLEL else []
                cosines |= {(min(a, b), max(a, b)): float(table[n, n]) for n, (a, b) in enumerate(pairs)}
            aligned.update((min(pair), max(pair)) for pair in pairs)
    listed_in = Counter(at for listed in lists for at in listed)
    for a, b in sorted({*aligned, *nearest}):
        times, cosine = aligned[a, b], nearest.get((a, b), cosines.get((a, b)))
        if keywords[a].language == keywords[b].language or not _comparable(keywords[a], keywords[b]):
            continue
        mostly = times >= 2 and 2 * times >= _MOSTLY * (listed_in[a] + listed_in[b])
        reason = because("listed-often", times) if times > 1 else because("listed-once")
        if cosine is None:
            if mostly:
                yield _Pair(1 + times / 1000, a, b, times > 2, reason)
            continue
        even = len(_long_words(keywords[a])) == len(_long_words(keywords[b]))
        least = _TOGETHER if mostly else _ALIGNED if times and (a, b) in nearest else _EVEN if even else _LISTED
        # Lists side by side are evidence enough for English, but one list of Portuguese may look half Spanish.
        is_beside_english = times > 0 and "en" in (keywords[a].language, keywords[b].language)
        sure = cosine >= least and (is_beside_english or _foreign(keywords[a], keywords[b]))
        if sure or cosine >= (_REVIEW_ALIGNED if times else _REVIEW_LISTED):
            yield _Pair(
                cosine + 0.1 * min(times + 1, 4), a, b, sure, all_of(reason, because("model-agrees", f"{cosine:.0%}"))
            )


def _from_model(keywords: Sequence[_Keyword], vectors: Array) -> Iterator[_Pair]:
    """Pairs of which each is the other's nearest in its language."""
    taken: set[tuple[int, str]] = set()
    for cosine, a, b in similar_pairs(vectors, _COGNATE):
        one, other = keywords[a], keywords[b]
        first = (a, other.language) not in taken and (b, one.language) not in taken
        taken.update(((a, other.language), (b, one.language)))
        if not first or not _comparable(one, other):
            continue
        alike = because("model", f"{cosine:.0%}")
        if one.language == other.language:
            if cosine >= _SYNONYM and min(one.uses, other.uses) > 1:
                yield _Pair(cosine, a, b, False, because("synonyms", alike))
            continue
        cognate = Indel.normalized_similarity(*("".join(_long_words(keyword)) for keyword in (one, other)))
        sure = _foreign(one, other) and cosine >= (_COGNATE if cognate >= _SPELT_ALIKE else _ALONE)
        if sure or one.uses + other.uses > 3:
            yield _Pair(cosine, a, b, sure, alike)


def find_translations(
    mentions: Iterable[SubjectMention], records: Sequence[Sequence[str]], embed: Embed | None
) -> tuple[list[Link], dict[str, str]]:
    """The links, also of doubtful pairs; and the language of each mention that a sure one joins.

    `records` are the keys of each record's mentions, in its order.
    """
    terms = [one for one in mentions if one.origin == "term" and one.languages]
    keywords, where = _keywords(terms, _languages(terms, records))
    every = (list(dict.fromkeys(where[key] for key in keys if key in where)) for keys in records)
    lists = [
        listed
        for listed in every
        if len(listed) <= _MOST_IN_RECORD and len({keywords[at].language for at in listed}) > 1
    ]
    pairs: list[_Pair] = []
    vectors: dict[int, Array] = {}
    if embed:
        alone = min(len(keywords), _MOST_ALONE)
        asked = [*range(alone), *sorted({at for listed in lists for at in listed if at >= alone})[:_MOST_LISTED]]
        table = embed([keywords[at].mention.label for at in asked]).astype(np.float32)
        vectors = dict(zip(asked, table, strict=True))
        pairs += _from_model(keywords, table[:alone])
    pairs += _from_records(keywords, lists, vectors)

    links, joined, seen = [], dict[int, dict[str, int]](), set[tuple[int, int]]()
    for pair in sorted(pairs, key=lambda pair: (not pair.sure, -pair.score, pair.a, pair.b)):
        ours, theirs = (joined.get(at) or {keywords[at].language: at} for at in (pair.a, pair.b))
        if ours == theirs or (pair.a, pair.b) in seen:
            continue
        seen.add((pair.a, pair.b))
        a, b = keywords[pair.a].mention.key, keywords[pair.b].mention.key
        # A subject takes one keyword of each language, so translations never make synonyms one.
        if pair.sure and ours.keys().isdisjoint(theirs):
            joined |= dict.fromkeys((ours | theirs).values(), ours | theirs)
            links.append(Link(a, b, "same", 0.5, because("translations", pair.reason)))
        else:
            links.append(Link(a, b, "doubt", round(min(pair.score, 1) / 2, 2), pair.reason))
    return links, {keywords[at].mention.key: keywords[at].language for at in joined}
