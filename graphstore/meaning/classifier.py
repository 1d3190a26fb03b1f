"""A work's concepts in one vocabulary: those that its classes state, else those that its text suggests."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning.assignments import Reason, Suggestion
from graphstore.meaning.corpus import Array, tally_pairs
from graphstore.meaning.crosswalks import Crosswalk
from graphstore.meaning.documents import Document
from graphstore.meaning.scoring import scorers
from graphstore.meaning.space import Embedding
from ontology.vocabularies import Vocabulary

_TEMPERATURE = 0.09  # of the smooth maximum over a concept's examples: several near ones count for more than one
_STATED_VOTES = 3  # a classed work is surer than one whose concept is inferred, which has one vote
_MARGIN = 0.4  # in log-odds over the runner-up. A work on the border of two concepts gets neither.
_FEWEST_WORDS = 2  # "Untitled" is about nothing
# Smoothing, so that few votes say little: for a work's words, for a stem, and under a logarithm.
_PRIOR_VOTES, _PRIOR_WORKS, _FLOOR = 0.02, 2, 0.003
_PRIOR_DISCOUNT = 0.7  # under 1, so that a concept that is common in the catalogue keeps some of its advantage


class Classifier(NamedTuple):
    """Its columns are the concepts that have examples."""

    examples: Array  # the vector of each example
    stem_votes: Array  # for each stem, the votes of the works that have it
    prior: Array  # each concept's share of all votes
    departments: dict[str, Array]  # by id, the similarity of its name to each concept

    def features(self, vocabulary: Vocabulary, documents: Sequence[Document], tfidf: Any, vectors: Array) -> Any:
        """By name, a table of works by concepts."""
        none = np.zeros(len(self.prior))
        names = [self.departments.get(one.departments[0].id, none) if one.departments else none for one in documents]
        return {
            "examples": _similarity(vocabulary, vectors @ self.examples.T),
            "department_name": np.reshape(names, (-1, len(none))),
            "word_votes": _log_odds(tfidf @ self.stem_votes.astype(np.float32), self.prior),
        }


def _similarity(vocabulary: Vocabulary, cosines: Array) -> Array:
    """From the cosines to every example, one to each concept."""
    starts = np.cumsum([0, *map(len, vocabulary.examples.values())])[:-1]
    return np.asarray(_TEMPERATURE * np.log(np.add.reduceat(np.exp(cosines / _TEMPERATURE), starts, axis=1)))


def _softmax(scores: Array) -> Array:
    odds = np.exp(scores - scores.max(-1, keepdims=True))
    return np.asarray(odds / odds.sum(-1, keepdims=True))


def _log_odds(votes: Array, prior: Array) -> Array:
    shares = (votes + _PRIOR_VOTES * prior) / (votes.sum(1, keepdims=True) + _PRIOR_VOTES)
    return np.asarray(np.log(shares + _FLOOR) - _PRIOR_DISCOUNT * np.log(prior + _FLOOR))


def train_classifier(
    vocabulary: Vocabulary, documents: Sequence[Document], tfidf: Any, embedding: Embedding
) -> Classifier:
    """Self-training: each work votes by a first pass over its text, and its words collect the votes."""
    codes, examples = list(vocabulary.examples), embedding.phrases(vocabulary.all_examples)[1]
    names = dict(sorted({(one.id, one.name) for document in documents for one in document.departments}))
    number, crosswalk = {id: at for at, id in enumerate(names)}, Crosswalk(vocabulary)
    pairs = [(work, number[one.id]) for work, document in enumerate(documents) for one in document.departments]
    within = tally_pairs(pairs, (len(documents), len(names)))
    by_name = _similarity(vocabulary, embedding.phrases(list(names.values()))[1] @ examples.T)
    by_text = _similarity(vocabulary, embedding.uncentred @ examples.T)
    votes = _softmax(scorers()["concept_first_pass"](examples=by_text, department_name=within @ by_name))
    for work, document in enumerate(documents):
        if decided := [codes.index(code) for code in crosswalk.stated(document.classes)[0] if code in codes]:
            votes[work] = 0
            votes[work, decided] = _STATED_VOTES / len(decided)
    prior, held = (votes.sum(0) + 0.01) / (votes.sum() + 0.01 * len(codes)), (tfidf > 0).astype(np.float32)
    # Less their Euclidean norm, so that no work votes for itself.
    stem_votes = np.maximum(held.T @ votes - np.sqrt(held.T @ votes**2), 0) / (held.sum(0)[:, None] + _PRIOR_WORKS)
    return Classifier(examples, stem_votes.astype(np.float16), prior, dict(zip(names, by_name, strict=True)))


def suggest_concepts(
    vocabulary: Vocabulary, documents: Sequence[Document], tfidf: Any, vectors: Array | None, trained: Classifier | None
) -> Iterator[list[Suggestion[str]]]:
    """For each work. Without the model's vectors, only stated classes count."""
    crosswalk, codes, features = Crosswalk(vocabulary), list(vocabulary.examples), None
    if trained and vectors is not None:
        features = trained.features(vocabulary, documents, tfidf, vectors)
        scores, cosines = scorers()["concept"](**features), vectors @ trained.examples.T
    owners = np.repeat(np.arange(len(codes)), [len(phrases) for phrases in vocabulary.examples.values()])

    def inferred(work: int, open_to: list[int]) -> Iterator[Suggestion[str]]:
        row = scores[work]
        ranked = sorted(open_to, key=lambda at: -row[at])
        if len(ranked) == 1 or row[ranked[0]] - row[ranked[1]] >= _MARGIN:
            nearest = vocabulary.examples[code := codes[ranked[0]]][cosines[work, owners == ranked[0]].argmax()]
            yield Suggestion(code, round(float(_softmax(row[ranked])[0]), 2), Reason("meaning", (nearest,)))

    for work, document in enumerate(documents):
        stated, allowed = crosswalk.stated(document.classes)
        texts = (*document.titles, *document.abstracts, *(keyword.text for keyword in document.keywords))
        if features and not stated and sum(len(text.value[:200].split()) for text in texts) >= _FEWEST_WORDS:
            open_to = [at for at, code in enumerate(codes) if not allowed or allowed.keys() & vocabulary.lineage(code)]
            if open_to and (found := list(inferred(work, open_to))):
                yield found
                continue
        if len(tops := {vocabulary.lineage(code)[-1] for code in allowed}) == 1:
            stated = {tops.pop(): next(iter(allowed.values()))}
        yield [Suggestion(code, 1.0, Reason("classification", (t.label or t.code,))) for code, t in stated.items()]
