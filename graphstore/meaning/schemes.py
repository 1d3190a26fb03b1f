"""A work's concepts in a small scheme, each with the sentence that supports it. A work may have none, or several."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import expit

from graphstore.meaning.assignments import Reason, Suggestion
from graphstore.meaning.corpus import ABSTRACT, KEYWORD, TITLE, Array, Corpus, Passage, plain_case, tally
from graphstore.meaning.crosswalks import Crosswalk
from graphstore.meaning.documents import Document
from graphstore.meaning.encoder import unit
from graphstore.meaning.lexicon import Phrases, Stems, centred, tokenised
from graphstore.meaning.scoring import scorers
from graphstore.meaning.space import Embedding, mean_piece
from graphstore.meaning.words import TOKEN, Role
from mappings.model.record import Text
from ontology.text import fold, key
from ontology.vocabularies import Vocabulary, fields

_MOST_TOPICS = 3
#: The weights were fitted to concepts of so many examples. Each of fewer counts for more, down to the second number.
_USUAL_EXAMPLES, _FEW_EXAMPLES = 25, 3
_TEMPERATURE = 0.05  # of the smooth maximum over a concept's examples
#: Between sentences, but not after "e.g." or an initial. Records often lack the space.
_STOP = re.compile(
    r"(?:(?<=[^\W\d_]{2}[.!?])|(?<=[\d)%][.!?]))\s+(?=[^\w\s]?[^\Wa-zà-ÿα-ώ\d])"
    r"|(?<=[a-z]{3}\.)(?=[A-Z][a-z ])|\s*\n\s*(?=[A-ZΑ-Ω])"
)
_CODES: dict[int, Literal["title", "abstract", "keywords"]] = {
    TITLE: "title",
    ABSTRACT: "abstract",
    KEYWORD: "keywords",
}
_NEGATED_WITHIN = 3  # tokens before a phrase
#: In tokens: a longer text names topics in passing, and a briefer one is like many phrases. Neither counts without end.
_LONG, _BRIEF, _MOST_TIMES = 120, 60, 3
_MOST_USES, _PRIOR_WORDS = 1.5, 15  # examples' worth that one word can count for; and words added to every text
_BATCH = 2000  # works


class Match(NamedTuple):
    work: int
    concept: int
    example: int
    passage: int
    first: int
    last: int


class _Examples(NamedTuple):
    phrases: Phrases
    stems: Stems
    owners: Array  # the place of each one's concept


def _examples(vocabulary: Vocabulary, corpus: Corpus) -> _Examples:
    """The labels and examples in the corpus's languages. One with no language may be in any."""
    languages = sorted(set(corpus.form_languages))
    return _read(
        tuple(
            (at, Text(phrase, language))
            for at, concept in enumerate(vocabulary.concepts.values())
            for tag, phrases in concept.phrases().items()
            for language in languages
            if tag.partition("-")[0] in ("", language)
            for phrase in phrases
        )
    )


@lru_cache(maxsize=16)
def _read(examples: tuple[tuple[int, Text], ...]) -> _Examples:
    texts = tokenised([text for _, text in examples])
    return _Examples(Phrases.of(texts, "form"), Stems.of(texts), np.array([at for at, _ in examples], int))


def find_examples(vocabulary: Vocabulary, corpus: Corpus) -> list[Match]:
    """In the order of the text. An example within a longer one does not count."""
    phrases, _, owners = _examples(vocabulary, corpus)
    found = phrases.within(corpus, "form")
    rows = zip(found.first.tolist(), (-found.last).tolist(), found.phrase.tolist(), strict=True)
    kept: dict[tuple[int, int], Match] = {}
    span = -1, -1
    for first, negated, example in sorted(rows):
        if -negated > span[1] or (first, -negated) == span:
            span, passage = (first, -negated), int(corpus.passage[first])
            match = Match(corpus.passages[passage].work, int(owners[example]), example, passage, *span)
            kept.setdefault((first, match.concept), match)
    return list(kept.values())


@lru_cache(maxsize=64)
def _sentences(passage: Passage) -> tuple[list[str], list[int]]:
    """Its sentences, and how many tokens there are up to the end of each."""
    found = _STOP.split(passage.text) if passage.zone == ABSTRACT else [passage.text]
    return [" ".join(one.split()) for one in found], list(accumulate(len(TOKEN.findall(one)) for one in found))


def _reason(corpus: Corpus, match: Match) -> Reason:
    """The sentence in which a match stands."""
    passage = corpus.passages[match.passage]
    sentences, ends = _sentences(passage)
    at = bisect_left(ends, match.first - int(corpus.passage.searchsorted(np.int32(match.passage))))
    return Reason(_CODES[passage.zone], (sentences[min(at, len(sentences) - 1)],))


@lru_cache(maxsize=256)
def _pattern(phrases: str) -> re.Pattern[str]:
    """For any of some phrases between semicolons, in a folded text."""
    parts = (re.escape(" ".join(fold(part).split())).replace(r"\*", r"\w*") for part in phrases.split(";"))
    return re.compile(rf"\b(?:{'|'.join(filter(None, parts)) or '(?!)'})\b")


def suggest_by_use(vocabulary: Vocabulary, corpus: Corpus) -> list[list[Suggestion[str]]]:
    """The concepts that each work says it used. One that it only mentions, or says that it did not use, is left out."""
    codes, indicators = list(vocabulary.concepts), vocabulary.indicators
    found: list[dict[str, Reason]] = [{} for _ in corpus.documents]
    for match in find_examples(vocabulary, corpus):
        code, zone = codes[match.concept], corpus.passages[match.passage].zone
        if code in found[match.work]:
            continue
        reason, concept = _reason(corpus, match), vocabulary.concepts[code]
        plain = fold(reason.arguments[0])
        before = corpus.roles[match.first - _NEGATED_WITHIN - 1 : match.first].tolist()[::-1]
        clause = before.index(Role.BREAK) if Role.BREAK in before else _NEGATED_WITHIN
        if (
            _pattern(concept.unless).search(plain)
            or (match.first == match.last and concept.needs and not _pattern(concept.needs).search(plain))
            or _pattern(indicators.mention).search(plain)
            or _pattern(indicators.negation).search(fold(corpus.text(match.first - clause, match.first - 1)))
        ):
            continue
        if zone == KEYWORD:  # "Surveys" may be what a work is about, so only a phrase will do
            is_used = match.last > match.first and bool(corpus.is_whole(np.array(match.first), np.array(match.last)))
        else:
            # In a title, "Teaching the case study" is about one, and "Soils: a case study" is one.
            is_used = bool(_pattern(indicators.use).search(plain)) or (zone == TITLE and _opens_clause(corpus, match))
        if is_used:
            found[match.work][code] = reason
    return [[Suggestion(code, 1.0, reason) for code, reason in own.items()] for own in found]


def _opens_clause(corpus: Corpus, match: Match) -> bool:
    start = match.first
    while corpus.roles[start - 1] != Role.BREAK:
        start -= 1
    first, *others = corpus.roles[start : match.first].tolist() or [None]
    if first in (Role.GRAMMAR, Role.LINK):  # an article, and perhaps adjectives
        return all(role >= Role.HYPHEN for role in others) and corpus.roles[match.last + 1] <= Role.LINK
    return first is None and match.last > match.first


class Topics(NamedTuple):
    """What the model makes of a scheme's examples."""

    vectors: Array
    owners: Array  # sorted
    scholarly: Array  # the vectors of the fields' examples, which show what a work is like when it bears on no topic


def train_topics(vocabulary: Vocabulary, embedding: Embedding) -> Topics:
    """The model needs the examples of one language only: each concept's first."""

    def vectors(texts: Sequence[str]) -> Array:
        return centred(embedding.model.halves_in(embedding.space, texts), embedding.space.phrase_centre).astype(
            np.float16
        )

    own = [next(iter(concept.phrases().values())) for concept in vocabulary.concepts.values()]
    owners = np.repeat(np.arange(len(own)), list(map(len, own)))
    return Topics(vectors([phrase for phrases in own for phrase in phrases]), owners, vectors(fields().all_examples))


def _words(vocabulary: Vocabulary, corpus: Corpus) -> Array:
    """The share of each work's text that is words of each concept's examples. A word that several have is divided."""
    (_, stems, owners), (known, counts) = _examples(vocabulary, corpus), corpus.stem_counts
    uses = (stems.shares @ tally(np.arange(len(owners)), owners, (len(owners), len(vocabulary.concepts)))).toarray()
    weights = np.minimum(uses, _MOST_USES) * uses / np.maximum(uses.sum(1, keepdims=True), 1e-9)
    return np.asarray(stems.held(known, counts) @ weights / (counts.sum(1)[:, None] + _PRIOR_WORDS))


def topic_features(
    vocabulary: Vocabulary, corpus: Corpus, matches: Sequence[Match], embedding: Embedding | None, topics: Topics | None
) -> dict[str, Array]:
    """By name, a table of works by concepts."""
    shape = len(corpus.documents), len(vocabulary.concepts)
    work, concept = np.array(sorted({one[:3] for one in matches}), int).reshape(-1, 3).T[:2]
    examples = tally(work, concept, shape).toarray()
    tokens = np.broadcast_to(np.bincount(corpus.works[corpus.passage[:-1]], minlength=shape[0])[:, None] + 1, shape)
    features = {
        "intercept": np.ones(shape, np.float32),
        "named": examples > 0,
        "examples": np.log1p(examples),
        "words": np.sqrt(_words(vocabulary, corpus)),
        "length": np.log(np.clip(tokens / _LONG, 1, _MOST_TIMES)),
        "brevity": np.log(np.clip(_BRIEF / tokens, 1, _MOST_TIMES)),
    }
    if not embedding or not topics:
        return features
    starts, parts = np.searchsorted(topics.owners, np.arange(shape[1])), defaultdict(list)
    shares = np.maximum(_USUAL_EXAMPLES / np.maximum(np.bincount(topics.owners), _FEW_EXAMPLES), 1)
    for start in range(0, shape[0], _BATCH):
        works = centred(embedding.halves[start : start + _BATCH], embedding.space.phrase_centre)
        halves = (np.hsplit(one.astype(np.float32), 2) for one in (works, topics.vectors, topics.scholarly))
        for name, half, examples, scholarly in zip(("title", "text"), *halves, strict=True):
            odds = np.add.reduceat(np.exp(half @ examples.T / _TEMPERATURE), starts, axis=1) * shares
            parts[f"{name}_similarity"].append(_TEMPERATURE * np.log(odds))
            other = np.exp(half @ scholarly.T / _TEMPERATURE).sum(1, keepdims=True)
            parts[f"{name}_scholarly"].append(np.broadcast_to(_TEMPERATURE * np.log(other), odds.shape))
    return features | {name: np.vstack(tables) for name, tables in parts.items()}


def suggest_by_topic(
    vocabulary: Vocabulary, corpus: Corpus, embedding: Embedding | None, topics: Topics | None
) -> list[list[Suggestion[str]]]:
    """The concepts that each work is about, the likeliest first."""
    codes, matches = list(vocabulary.concepts), find_examples(vocabulary, corpus)
    found: list[list[Suggestion[str]]] = [[] for _ in corpus.documents]
    if not found:
        return found
    scorer = scorers()["topic" if embedding else "topic_by_words"]
    scores = scorer(**topic_features(vocabulary, corpus, matches, embedding, topics))
    # A concept may have a weight of its own: the words of some are common in works that are about something else.
    chances = expit(scores + np.array([scorer.get(f"{vocabulary.name}_{code}", 0.0) for code in codes]))
    least, by_pair = np.full(chances.shape, vocabulary.min_scores[1]), defaultdict[tuple[int, int], list[Match]](list)
    for match in matches:
        by_pair[match.work, match.concept].append(match)
        least[match.work, match.concept] = vocabulary.min_scores[0]
        if vocabulary.trusts_titles and corpus.zones[match.passage] != ABSTRACT:
            chances[match.work, match.concept] = max(chances[match.work, match.concept], vocabulary.min_scores[0])
    chances[chances < least] = 0
    passages = np.searchsorted(corpus.works[:-1], np.arange(len(found) + 1)).tolist()
    for work in np.flatnonzero(chances.any(1)).tolist():
        own = [one for one in corpus.passages[passages[work] : passages[work + 1]] if one.zone != KEYWORD]
        for at in np.argsort(-chances[work], kind="stable")[:_MOST_TOPICS].tolist():
            if not chances[work, at]:
                break
            said = Counter(_reason(corpus, one) for one in by_pair[work, at] if corpus.zones[one.passage] != KEYWORD)
            if said:
                reason = max(said, key=lambda one: (one.code == "title", said[one]))
            elif embedding and topics and own:
                reason = _nearest_sentence(own, embedding, topics.vectors[topics.owners == at])
            elif by_pair[work, at]:  # only a keyword has it
                reason = Reason("meaning", (corpus.passages[by_pair[work, at][0].passage].text,))
            else:
                continue
            found[work].append(Suggestion(codes[at], round(float(chances[work, at]), 2), reason))
    return found


def _nearest_sentence(passages: Sequence[Passage], embedding: Embedding, examples: Array) -> Reason:
    """By the model's input vectors, which need no inference."""
    said = [Reason(_CODES[one.zone], (sentence,)) for one in passages for sentence in _sentences(one)[0]]
    encoder, space = embedding.model.encoder, embedding.space
    vectors = mean_piece(encoder, encoder.count_pieces([plain_case(one.arguments[0]) for one in said]), space.idf)
    cosines = unit(vectors - np.hsplit(space.phrase_centre, 2)[1]) @ np.hsplit(examples, 2)[1].T.astype(np.float32)
    return said[int(np.exp(cosines / _TEMPERATURE).sum(1).argmax())]


def stated_concepts(vocabulary: Vocabulary, documents: Sequence[Document]) -> Iterator[list[Suggestion[str]]]:
    """For each work, those that its keywords or classes name by their label, code or URI."""
    pattern, crosswalk, concepts = (
        re.compile(vocabulary.keyword_pattern or "(?!)"),
        Crosswalk(vocabulary),
        vocabulary.concepts,
    )
    named = {key(name): code for code, one in concepts.items() for name in (*one.label.values(), one.uri) if name}
    if vocabulary.assigned_by == "use":  # the keyword "Surveys" may be what a work is about
        named = {}

    @cache
    def code_of(text: str) -> str:
        found = pattern.search(text)
        return found[1] if found and found[1] in concepts else named.get(key(text), "")

    for document in documents:
        found = {
            code: Reason("classification", (t.label or t.code,))
            for code, t in crosswalk.stated(document.classes)[0].items()
        }
        for keyword in document.keywords:
            if code := code_of(keyword.uri) or code_of(keyword.text.value):
                found.setdefault(code, Reason("keywords", (keyword.text.value,)))
        yield [Suggestion(code, 1.0, reason) for code, reason in found.items()]


def suggest_in_scheme(
    vocabulary: Vocabulary, corpus: Corpus, embedding: Embedding | None, topics: Topics | None
) -> Iterator[list[Suggestion[str]]]:
    """For each work, what a cataloguer stated and then what is inferred."""
    by_use = vocabulary.assigned_by == "use"
    inferred = suggest_by_use(vocabulary, corpus) if by_use else suggest_by_topic(vocabulary, corpus, embedding, topics)
    for stated, others in zip(stated_concepts(vocabulary, corpus.documents), inferred, strict=True):
        yield stated + [one for one in others if all(one.concept != other.concept for other in stated)]
