"""Keyphraseness: the log-odds that a phrase would make a good subject heading."""

from importlib.resources import files

import numpy as np

from graphstore.meaning.corpus import Array, Corpus, frequencies
from graphstore.meaning.phrases import Candidates, weak_labels
from graphstore.meaning.space import Embedding
from ontology.vocabularies import fields

_USUAL_FOCUS = 0.3  # assumed where abstracts are too few to tell
_NEIGHBOURS = 5  # a mean over several examples is steadier than the nearest one
_SAME_WORD = 0.85  # above this cosine, a phrase is a form or translation of a filler word


def word_features(corpus: Corpus, found: Candidates) -> dict[str, Array]:
    """Topics recur in an abstract and appear in titles. Filler such as "case study" appears once in many abstracts."""
    titles, abstracts, keywords = found.uses
    about, stated = weak_labels(*found.uses), frequencies(keywords)
    has_abstract, named = np.array([bool(work.abstracts) for work in corpus.documents], np.float32), about.sum(0)
    described = (has_abstract @ about + 0.5 * has_abstract.sum() / max(len(has_abstract), 1)) / (named + 0.5)
    return {
        "intercept": np.ones(len(named)),
        # The share of the works that have it which seem to be about it.
        "focus": described * named / (frequencies(titles + abstracts + keywords) + 2) + _USUAL_FOCUS * (1 - described),
        "multiword": found.lengths > 1,
        "long": found.lengths > 2,
        "zipf": found.zipf,
        "standalone": found.standalone,
        "light": found.light,
        "nested_word": found.nested * (found.lengths == 1),
        # Full weight where cataloguers use it at least a third as often as titles do.
        "keyword_use": np.log1p(stated) * np.minimum(3 * stated / (frequencies(titles) + 1), 1),
    }


def model_features(found: Candidates, embedding: Embedding, own: Array, projected: Array) -> dict[str, Array]:
    """`own` are the model's vectors for the phrases, and `projected` their vectors among the works."""
    about = weak_labels(*found.uses)
    lines = (files("graphstore.meaning") / "data/filler.txt").read_text("utf-8").splitlines()
    filler = [word.capitalize() for line in lines if not line.startswith("#") for word in line.split(", ")]

    def nearest(phrases: list[str]) -> Array:
        cosines = own.astype(np.float32) @ embedding.model.embed(phrases).astype(np.float32).T
        return np.partition(cosines, -_NEIGHBOURS, axis=1)[:, -_NEIGHBOURS:]

    return {
        "similarity_to_works": (projected * (about.T @ embedding.works)).sum(1) / (about.sum(0) + 0.05),
        "similarity_to_fields": nearest(fields().all_examples).mean(1),
        "is_filler": np.maximum(nearest(filler).max(1) - _SAME_WORD, 0),
    }
