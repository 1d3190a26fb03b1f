"""Suggesting a thesaurus's headings, and learning from the works that have some and from curators."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, issparse
from scipy.special import expit

from graphstore.meaning import arrays
from graphstore.meaning.assignments import Reason, Suggestion
from graphstore.meaning.corpus import ABSTRACT, TITLE, Array, Corpus, tally, tally_pairs
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.heading_features import Candidates, Evidence
from graphstore.meaning.heading_index import HeadingIndex, as_numbers, thesaurus_path
from graphstore.meaning.lexicon import queries
from graphstore.meaning.scoring import Scorer, fit_logistic, scorers
from graphstore.meaning.space import Embedding, embed_works
from graphstore.meaning.tfidf import TfIdf
from graphstore.meaning.words import Role, keyword_language
from mappings.model.record import Text

_MOST_EXAMPLES = 6000  # catalogued works that are learnt from, which bounds the time
_NEIGHBOURS, _PRIOR_WEIGHT = 20, 0.1  # so that a few catalogued works that are all unlike a work say little of it
_CHANCE = 8  # over the number of examples: the part of a cosine that is chance, as among few some always look alike
_FEWEST_TO_FIT = 100  # catalogued works; fewer are seldom a fair sample of the catalogue
_PROPOSING = 0.01  # the votes that make a heading a candidate
_PRIOR_USES = 1.0  # right suggestions that each heading is assumed to have had
_REJECTION = 1.0  # a rejected heading counts as a certain suggestion that was wrong
_LEAST, _MOST = 0.05, 10  # the probability of an inferred heading, and how many a work may have
_LEAST_ALONE = 0.03  # the probability that will do for a work's only heading
_UNSEEN = 2.0  # headings of a work that are assumed not to be among its candidates
_FEWEST_WORDS = 2  # "Editorial" is about nothing, unless it is a label
_BATCH = 500


@dataclass(frozen=True)
class Thesaurus:
    index: HeadingIndex
    vectors: Array | None  # of its labels, as bytes; none without the model


def open_thesaurus(snapshot: Path, name: str, *, by_words: bool) -> Thesaurus:
    path = thesaurus_path(snapshot, name)
    return Thesaurus(arrays.load(path, HeadingIndex), None if by_words else np.load(path.with_suffix(".npy"), "r"))


class Examples(NamedTuple):
    """The works that have headings, and what became of the suggestions for them."""

    works: Array  # their numbers
    tfidf: Any
    vectors: Array | None
    headings: Any  # a table of those works by headings
    right: Array  # for each heading, how often it was a candidate and was given
    expected: Array  # and the sum of its probabilities there, by the text alone


class HeadingModel(NamedTuple):
    weights: dict[str, float]
    examples: Examples | None = None


class Works(NamedTuple):
    corpus: Corpus
    tfidf: TfIdf
    embedding: Embedding | None


def stated_headings(index: HeadingIndex, corpus: Corpus) -> list[dict[int, Keyword]]:
    """For each work, by row, the headings that its keywords name by their URI or a label."""
    texts = [
        [
            Text(
                one.text.value,
                one.text.lang.partition("-")[0].lower() or keyword_language(one.text.value, "", code or "en"),
            )
            for one in document.keywords
        ]
        for document, code in zip(corpus.documents, corpus.languages, strict=True)
    ]
    by_label = index.stated(list({text for own in texts for text in own}))
    by_uri = index.by_uri(list({one.uri for document in corpus.documents for one in document.keywords if one.uri}))
    return [
        {
            row: one
            for one, text in zip(document.keywords, own, strict=True)
            if (row := by_uri.get(one.uri, None if one.is_class else by_label.get(text))) is not None
        }
        for document, own in zip(corpus.documents, texts, strict=True)
    ]


def _votes(works: Works, examples: Examples) -> dict[str, Any]:
    """By feature, a table of works by the headings of the catalogued works that are most like each."""
    numbers, tfidf = as_numbers([one.id for one in works.corpus.documents]), works.tfidf.weigh(works.corpus)
    spaces = {"votes_by_words": (tfidf, csr_array(examples.tfidf.T), 0.0)}
    if works.embedding and examples.vectors is not None:
        chance = _CHANCE / (len(examples.works) + _NEIGHBOURS)
        spaces["votes_by_meaning"] = works.embedding.works, examples.vectors.T.astype(np.float32), chance
    found, most = {}, min(_NEIGHBOURS, len(examples.works))
    for name, (ours, theirs, chance) in spaces.items():
        columns, weights = [], []
        for start in range(0, len(numbers), _BATCH):
            rows = slice(start, start + _BATCH)
            cosines = ours[rows] @ theirs
            cosines = cosines.toarray() if issparse(cosines) else cosines
            cosines[numbers[rows, None] == examples.works] = 0  # no work votes for itself
            columns.append(np.argpartition(cosines, -most, axis=1)[:, -most:])
            weights.append(np.maximum(np.take_along_axis(cosines, columns[-1], 1) - chance, 0) ** 2)
        shares = np.vstack(weights) / (np.vstack(weights).sum(1, keepdims=True) + _PRIOR_WEIGHT)
        shape = len(numbers), len(examples.works)
        near = tally(np.repeat(np.arange(shape[0]), most), np.vstack(columns).ravel(), shape, shares.ravel())
        found[name] = csr_array(near @ examples.headings)
    return found


def candidates(thesaurus: Thesaurus, works: Works, examples: Examples | None = None) -> Iterator[Candidates]:
    """With the features that the text gives, and the votes of like works."""
    (corpus, _, embedding), votes = works, _votes(works, examples) if examples else {}
    vectors = None
    if embedding and thesaurus.vectors is not None:
        vectors = queries(embedding, corpus.languages), thesaurus.vectors
    proposed = sum(votes.values()) > _PROPOSING if votes else None
    for found in Evidence(corpus, thesaurus.index, vectors).candidates(proposed):
        if len(found.works):
            found.features.update({name: np.sqrt(table[found.works, found.headings]) for name, table in votes.items()})
            yield found


def _record(uses: Array, right: Array, expected: Array) -> dict[str, Array]:
    return {"uses": np.log1p(uses), "record": np.log((right + _PRIOR_USES) / (expected + _PRIOR_USES))}


def default_weights(thesaurus: Thesaurus) -> tuple[Scorer, Scorer]:
    """Of the features of the text, and of those that catalogued works add."""
    suffix = "_by_words" if thesaurus.vectors is None else ""
    return scorers()[f"heading{suffix}"], scorers()[f"heading_examples{suffix}"]


class Training(NamedTuple):
    """A row for each candidate of each example. No feature has seen the work's own headings."""

    examples: Examples
    features: dict[str, Array]
    truth: Array
    #: Whether the work was catalogued with the thesaurus. Curators' decisions are no fair sample to fit weights to.
    is_catalogued: Array
    catalogued: int  # works


def _is_catalogued(document: Document, stated: Mapping[int, Keyword], accepted: Sequence[int]) -> bool:
    """An author's free keywords name a heading now and then, but say nothing against the headings that they lack."""
    keywords = {one.subject or one.text for one in document.keywords if not one.is_class}
    return 2 * len(stated.keys() - accepted) > max(len(keywords) - len(accepted), 0)


def without_keywords(works: Works, places: Iterable[int]) -> Works:
    corpus, embedding = Corpus([works.corpus.documents[at]._replace(keywords=()) for at in places]), works.embedding
    embedding = embedding and embed_works(embedding.model, embedding.space, corpus.documents, corpus.languages)
    return Works(corpus, works.tfidf, embedding)


def all_candidates(thesaurus: Thesaurus, works: Works, examples: Examples | None) -> Candidates | None:
    if not (parts := list(candidates(thesaurus, works, examples))):
        return None
    work, heading, features, spans = zip(*parts, strict=True)
    joined = {name: np.concatenate([one.pop(name) for one in features], dtype=np.float32) for name in list(features[0])}
    return Candidates(np.concatenate(work), np.concatenate(heading), joined, np.concatenate(spans))


def training(thesaurus: Thesaurus, works: Works) -> Training | None:
    index, documents, size = thesaurus.index, works.corpus.documents, len(thesaurus.index.ids)
    stated = stated_headings(index, works.corpus)
    accepted, rejected = ([index.rows(getattr(one, name)) for one in documents] for name in ("accepted", "rejected"))
    is_whole = list(map(_is_catalogued, documents, stated, accepted))
    chosen = [at for at in range(len(documents)) if stated[at] or rejected[at]]
    chosen = sorted(chosen, key=lambda at: (not accepted[at] and not rejected[at], not is_whole[at]))[:_MOST_EXAMPLES]
    if not chosen:
        return None
    bare = without_keywords(works, chosen)
    given, refused, decided = (
        tally_pairs([(n, row) for n, at in enumerate(chosen) for row in rows[at]], (len(chosen), size))
        for rows in (stated, rejected, accepted)
    )
    numbers, vectors = (
        as_numbers([documents[at].id for at in chosen]),
        bare.embedding and bare.embedding.works.astype(np.float16),
    )
    examples = Examples(numbers, works.tfidf.weigh(bare.corpus), vectors, given, np.zeros(size), np.zeros(size))
    if not (found := all_candidates(thesaurus, bare, examples)):
        return Training(examples, {}, np.zeros(0), np.zeros(0, bool), 0)
    work, heading, features, _ = found
    truth, is_refused = given[work, heading], refused[work, heading] > 0
    is_catalogued = np.array(is_whole)[chosen][work]
    is_known = is_catalogued | is_refused | (decided[work, heading] > 0)
    by_text = default_weights(thesaurus)[0]
    chances = np.where(is_refused, _REJECTION, expit(by_text(**{name: features[name] for name in by_text}))) * is_known
    right, expected = (np.bincount(heading, values, size).astype(np.float32) for values in (truth * is_known, chances))
    features |= _record(given.sum(0)[heading] - truth, right[heading] - truth * is_known, expected[heading] - chances)
    return Training(examples._replace(right=right, expected=expected), features, truth, is_catalogued, sum(is_whole))


def train_headings(thesaurus: Thesaurus, works: Works) -> HeadingModel:
    """The weights start from the default ones, and move as far as the catalogue's own headings warrant."""
    by_text, by_examples = default_weights(thesaurus)
    if not (found := training(thesaurus, works)):
        return HeadingModel(by_text)
    prior = Scorer(by_text | by_examples)
    if found.catalogued < _FEWEST_TO_FIT:
        return HeadingModel(prior, found.examples)
    known = {name: values[found.is_catalogued] for name, values in found.features.items()}
    return HeadingModel(fit_logistic(known, found.truth[found.is_catalogued], prior), found.examples)


def ranked(thesaurus: Thesaurus, model: HeadingModel, works: Works) -> Iterator[tuple[int, Array, Array, Array]]:
    """For each work that has candidates: its place, and their rows, probabilities and spans, the likeliest first."""
    examples, scorer = model.examples, Scorer(model.weights)
    uses = examples.headings.sum(0) if examples else np.zeros(0)
    corpus = works.corpus
    words = np.bincount(corpus.works[corpus.passage], corpus.roles >= Role.FILLER)
    for work, heading, features, spans in candidates(thesaurus, works, examples):
        if examples:
            features |= _record(uses[heading], examples.right[heading], examples.expected[heading])
        chances = expit(scorer(**{name: features[name] for name in scorer if name in features}))
        chances *= (words[work] >= _FEWEST_WORDS) | (spans[:, 0] >= 0)
        order = np.lexsort((-chances, work))
        for own in np.split(order, np.flatnonzero(np.diff(work)) + 1):
            yield int(work[own[0]]), heading[own], chances[own], spans[own]


def how_many(chances: Array) -> int:
    """Of the likeliest headings, as many as give the greatest expected F1."""
    best = chances[: np.clip(np.count_nonzero(chances >= _LEAST), chances[0] >= _LEAST_ALONE, _MOST)]
    return int((best.cumsum() / (np.arange(len(best)) + 1 + chances.sum() + _UNSEEN)).argmax()) + 1 if len(best) else 0


def suggest_headings(thesaurus: Thesaurus, model: HeadingModel, works: Works) -> list[list[Suggestion[str]]]:
    """For each work, the headings that it states and then those that are inferred, by their ids."""
    index, corpus = thesaurus.index, works.corpus
    stated = stated_headings(index, corpus)
    found = [
        [Suggestion(index.id(row), 1.0, Reason("keywords", (one.text.value,)), one.subject) for row, one in own.items()]
        for own in stated
    ]
    for work, rows, chances, spans in ranked(thesaurus, model, works):
        # A rejected heading leaves a gap, so that a curator is not offered ever weaker ones.
        left_out, count = {*stated[work], *index.rows(corpus.documents[work].rejected)}, how_many(chances)
        for row, chance, (first, last) in zip(
            rows[:count].tolist(), chances.tolist(), spans[:count].tolist(), strict=False
        ):
            if row not in left_out:
                found[work].append(Suggestion(index.id(row), round(chance, 2), _reason(corpus, first, last)))
    return found


def _reason(corpus: Corpus, first: int, last: int) -> Reason:
    if first < 0:
        return Reason("meaning")
    zone, words = corpus.zones[corpus.passage[first]], (corpus.text(first, last),)
    return Reason("title" if zone == TITLE else "abstract" if zone == ABSTRACT else "meaning", words)
