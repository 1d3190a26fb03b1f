"""Training rows for each scorer. The features come from Tessera's own code, with the cataloguers' answers hidden."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.fitting import corpora
from graphstore.meaning.classifier import train_classifier
from graphstore.meaning.corpus import Array, Corpus, frequencies
from graphstore.meaning.crosswalks import Crosswalk
from graphstore.meaning.documents import Document
from graphstore.meaning.keyphrases import model_features, word_features
from graphstore.meaning.membership import Matching
from graphstore.meaning.pairs import Pairs, similar_phrases
from graphstore.meaning.phrasebook import PhraseVectors
from graphstore.meaning.phrases import candidates, uses, weak_labels
from graphstore.meaning.scoring import Scorer, scorers
from graphstore.meaning.space import Embedding, learn_space
from graphstore.meaning.synonyms import by_meaning, group_synonyms
from graphstore.meaning.tfidf import TfIdf
from graphstore.meaning.theme_index import TrainingData, index_themes
from graphstore.meaning.themes import training_data
from graphstore.pipeline.placing import Documents
from ontology.vocabularies import fields

_FEWEST = 3  # works that make a theme
_ONE_IN = 25  # of the many pairs of a work and a theme or query that have nothing in common
_CLASSED_BY_SCHOOL = ("uminho",)  # its theses in computing are all classed as electrical engineering
_SHOWN_EVERY = 2  # every second work keeps its keywords, so that their use can be a feature


class Sample(NamedTuple):
    """Each row is a choice. One between yes and no has a second alternative whose features are all 0."""

    features: dict[str, Array]  # by name, a table of rows by alternatives
    truth: Array  # each alternative's share of the row's answer
    weights: Array  # of each row
    groups: Array | None = None  # where each row asks whether a work belongs to a theme, that theme


def _binary(features: Mapping[str, Array], truth: Array, weights: Array) -> Sample:
    kept = weights > 0
    tables = {name: np.c_[values[kept], np.zeros(kept.sum())] for name, values in features.items()}
    return Sample(tables, np.c_[truth[kept], 1 - truth[kept]], weights[kept])


def _thinned(always: Array) -> Array:
    """Weights that keep some rows, and a random sample of the rest in the place of them all."""
    return np.where(always, 1, _ONE_IN * (np.random.default_rng(0).random(always.shape) < 1 / _ONE_IN))


class Samples:
    """Those of one corpus. Each method gives None where its cataloguers said too little."""

    def __init__(self, shared: Path, cache: Path, name: str) -> None:
        self._cache, self._name = cache, name
        self.documents = corpora.documents(shared, cache, name)
        self.model = corpora.cached_model(cache, name)
        self.catalogued = Corpus(self.documents)
        self.bare = Corpus([one._replace(keywords=(), classes=()) for one in self.documents])
        self.has_keywords = np.array([any(not k.is_class for k in one.keywords) for one in self.documents])
        self.tfidf = TfIdf.of(self.bare).weigh(self.bare)
        self.embedding = self._embedded(self.bare)

    def _embedded(self, corpus: Corpus) -> Embedding:
        return learn_space(self.model, corpus.documents, self.model.count_pieces(corpus.documents), corpus.languages)

    def _keywords(self, numbers: Array) -> Any:
        """For each work, whether each phrase is one of its keywords."""
        return uses(self.catalogued, self.catalogued.appearances(numbers), len(numbers)).keywords > 0

    @cached_property
    def keyphrase(self) -> Sample | None:
        """The truth for a phrase is the share of the works that name it whose cataloguers made it a keyword."""
        shown = np.arange(len(self.documents)) % _SHOWN_EVERY == 0
        half = [a if show else b for a, b, show in zip(self.documents, self.bare.documents, shown, strict=True)]
        parts = []
        for corpus, hidden in ((self.bare, self.has_keywords), (Corpus(half), self.has_keywords & ~shown)):
            found, embedding = candidates(corpus), self._embedded(corpus)
            vectors = embedding.phrases([label.value for label in found.labels])
            features = word_features(corpus, found) | model_features(found, embedding, *vectors)
            named = hidden @ weak_labels(*found.uses)
            stated = hidden @ self._keywords(found.numbers).astype(np.float32)
            is_frequent = frequencies(weak_labels(*found.uses)) >= _FEWEST
            parts.append(_binary(features, np.minimum(stated / np.maximum(named, 1), 1), is_frequent * (named >= 1)))
        return joined(parts) if self.has_keywords.any() else None

    def membership(self, by_words: bool) -> Sample | None:
        """The themes are cataloguers' keywords. The truth is which works were given each."""
        found = candidates(self.bare)
        keywords = self._keywords(found.numbers)
        own, projected = self.embedding.phrases([label.value for label in found.labels])
        works = None if by_words else self.embedding.works
        blank, meanings = np.zeros(len(found.labels)), PhraseVectors.of(own)
        data = TrainingData(self.bare, found, blank, blank, self.tfidf, works, own, projected, meanings, self.model)
        groups = group_synonyms(data, np.argsort(-frequencies(keywords), kind="stable"), by_meaning(data))
        if not (groups := [group for group in groups if frequencies(keywords[:, group[:1]])[0] >= _FEWEST]):
            return None
        matching = Matching(self.bare, self.tfidf, works, index_themes(data, groups))
        # The score is linear, so a feature's values are the scores under a weight of 1 for it and 0 for the rest.
        names = scorers()["membership_by_words" if by_words else "membership"]
        alone = {name: Scorer({other: float(other == name) for other in names}) for name in names}
        features = {name: np.vstack(list(matching.scores(scorer))) for name, scorer in alone.items()}
        truth = np.column_stack([keywords[:, group].sum(1) > 0 for group in groups]).astype(float)
        named = (matching.titles + matching.abstracts).toarray() > 0
        weights = (named if by_words else _thinned(named | (truth > 0))) * self.has_keywords[:, None]
        themes = np.broadcast_to(np.arange(len(groups)), truth.shape)[weights > 0]
        return _binary(features, truth, weights)._replace(groups=themes)

    def concept(self) -> Sample | None:
        """The truth is the fields that a work's classes state."""
        codes, crosswalk, bare = list(fields().examples), Crosswalk(fields()), self.bare.documents
        stated = (crosswalk.stated(one.classes)[0] for one in self.documents)
        truth = np.array([[code in decided for code in codes] for decided in stated], float)
        if not (kept := truth.any(1)).any() or self._name in _CLASSED_BY_SCHOOL:
            return None
        classifier = train_classifier(fields(), bare, self.tfidf, self.embedding)
        features = classifier.features(fields(), bare, self.tfidf, self.embedding.uncentred)
        truth = truth[kept] / truth[kept].sum(1, keepdims=True)
        return Sample({name: table[kept] for name, table in features.items()}, truth, np.ones(len(truth)))


class Phrases:
    """The answers of `pairs.csv`, which are model-labelled, for those of its pairs that one corpus has."""

    CORPORA = ("mixed", "tib")

    def __init__(self, shared: Path, cache: Path, name: str) -> None:
        held = Documents(corpora.mixed(shared, cache).path)
        documents = held.get(held.ids()) if name == "mixed" else corpora.documents(shared, cache, name)
        self._model = corpora.cached_model(cache, name)
        self._answers = {
            frozenset((row["one"], row["other"])): row["same"] == "yes"
            for row in corpora.rows(Path(__file__).with_name("pairs.csv"))
        }
        self._pairs = list(map(self._labelled, (documents, [one._replace(keywords=()) for one in documents])))

    def _labelled(self, documents: list[Document]) -> tuple[Pairs, Array]:
        """The answer for each pair, which is -1 where there is none."""
        corpus = Corpus(documents)
        embedding = learn_space(self._model, documents, self._model.count_pieces(documents), corpus.languages)
        data = training_data(corpus, None, embedding, ())
        pairs, names = similar_phrases(data), [f"{one.value.lower()}@{one.lang}" for one in data.found.labels]
        asked = (frozenset((names[a], names[b])) for a, b in zip(pairs.a, pairs.b, strict=True))
        return pairs, np.array([self._answers.get(pair, -1) for pair in asked], float)

    def sample(self, foreign: bool) -> Sample:
        return joined(
            [_binary(p.features, said, 1.0 * (said >= 0) * (p.is_foreign == foreign)) for p, said in self._pairs]
        )


def joined(samples: Sequence[Sample]) -> Sample:
    features = {name: np.vstack([one.features[name] for one in samples]) for name in samples[0].features}
    return Sample(features, np.vstack([one.truth for one in samples]), np.concatenate([one.weights for one in samples]))
