"""Fit the weights of `graphstore/meaning` again: python -m benchmarks.fitting [SCORER...] [--cache DIR].

Each scorer is linear, and is fitted to what cataloguers said of real theses. One corpus is never fitted on, and the
others are each held out in turn to show how far the weights carry over.
"""

import argparse
import functools
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_softmax

from benchmarks.fitting.corpora import CORPORA
from benchmarks.fitting.samples import Phrases, Sample, Samples, joined
from benchmarks.fitting.search import Judged, Searches
from benchmarks.fitting.vocabularies import Goals, Headings
from graphstore.meaning import scoring
from graphstore.meaning.corpus import Array
from graphstore.meaning.scoring import Scorer, scorers

HELD_OUT = "uff"
_RIDGE = 1e-4  # on standardised features; it only keeps a rare feature's weight finite
_F1_RIDGE = 0.01  # without it the weights grow for ever, as F1 only asks on which side of 0 a score lies
_SEARCHED = ("fsu", "tib", "uminho", "pucp", "uff")  # the corpora that have abstracts
#: For each scorer: what makes its samples, of which corpora, and how. A first pass comes before what depends on it.
_SAMPLES: dict[str, tuple[Any, Iterable[str], Callable[[Any], Sample | None]]] = {
    "keyphrase_by_words": (Samples, CORPORA, lambda corpus: corpus.keyphrase),
    "keyphrase": (Samples, CORPORA, lambda corpus: corpus.keyphrase),
    "translation": (Phrases, Phrases.CORPORA, lambda corpus: corpus.sample(foreign=True)),
    "synonym": (Phrases, Phrases.CORPORA, lambda corpus: corpus.sample(foreign=False)),
    "membership_by_words": (Samples, CORPORA, lambda corpus: corpus.membership(by_words=True)),
    "membership": (Samples, CORPORA, lambda corpus: corpus.membership(by_words=False)),
    "concept_first_pass": (Samples, CORPORA, Samples.concept),
    "concept": (Samples, CORPORA, Samples.concept),
    "search_first_pass": (Searches, _SEARCHED, Searches.relevance),
    "search": (Searches, _SEARCHED, lambda corpus: corpus.relevance(False)),
    "search_check": (Judged, Judged.FOLDS, Judged.sample),
    "search_order": (Searches, _SEARCHED, Searches.order),
    "topic_by_words": (Goals, Goals.FOLDS, Goals.sample),
    "topic": (Goals, Goals.FOLDS, Goals.sample),
    "heading_by_words": (Headings, Headings.THESAURI, lambda corpus: corpus.by_text(by_words=True)),
    "heading": (Headings, Headings.THESAURI, lambda corpus: corpus.by_text(by_words=False)),
    "heading_examples_by_words": (Headings, Headings.THESAURI, lambda corpus: corpus.by_examples(by_words=True)),
    "heading_examples": (Headings, Headings.THESAURI, lambda corpus: corpus.by_examples(by_words=False)),
}


def fit(samples: Sequence[Sample], names: Sequence[str]) -> Scorer:
    """Conditional logit. Each corpus counts by the square root of its answers, so that the largest does not rule."""
    answers = [one.weights @ one.truth[:, :-1].sum(1) for one in samples]
    every = joined(
        [one._replace(weights=one.weights / count**0.5) for one, count in zip(samples, answers, strict=True)]
    )
    values, weights = np.stack([every.features[name] for name in names], -1), every.weights / np.sqrt(answers).sum()
    scales = np.maximum(values.std((0, 1)), 1e-9)
    values = values / scales

    def loss(coefficients: Array) -> tuple[float, Array]:
        logs = log_softmax(values @ coefficients, 1)
        slope = np.tensordot(weights[:, None] * (np.exp(logs) - every.truth), values, 2)
        penalty = _RIDGE * coefficients
        return penalty @ coefficients / 2 - weights @ (every.truth * logs).sum(1), slope + penalty

    found = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x / scales
    return Scorer(zip(names, found.round(2).tolist(), strict=True))


def fit_f1(samples: Sequence[Sample], names: Sequence[str]) -> Scorer:
    """For the greatest mean F1 of the themes, made smooth. Likelihood would favour the few large themes."""
    every, groups = joined(samples), [one.groups for one in samples if one.groups is not None]
    of_corpus = np.concatenate([own * len(groups) + n for n, own in enumerate(groups)])
    theme, truth, weights = np.unique(of_corpus, return_inverse=True)[1], every.truth[:, 0], every.weights
    values, is_free = np.stack([every.features[name][:, 0] for name in names], -1), np.array(names) == "intercept"
    scales, sizes = np.where(is_free, 1, values.std(0)), np.bincount(theme, weights * truth)
    values = values / scales

    def loss(coefficients: Array) -> tuple[float, Array]:
        chances, penalty = expit(values @ coefficients), _F1_RIDGE * coefficients * ~is_free
        totals = np.bincount(theme, weights * chances) + sizes + 1e-9
        f1 = 2 * np.bincount(theme, weights * chances * truth) / totals
        slopes = weights * chances * (1 - chances) * (2 * truth - f1[theme]) / totals[theme] / len(sizes)
        return penalty @ coefficients / 2 - f1.mean(), penalty - values.T @ slopes

    found = minimize(loss, -2.0 * is_free, jac=True, method="L-BFGS-B").x / scales
    return Scorer(zip(names, found.round(2).tolist(), strict=True))


def quality(scorer: Scorer, sample: Sample) -> float:
    """Average precision for yes and no; among more alternatives, how often the first choice is a right one."""
    scores = scorer(**{name: sample.features[name] for name in scorer})
    if scores.shape[1] > 2:
        return float((sample.truth[np.arange(len(scores)), scores.argmax(1)] > 0).mean())
    order = np.argsort(-scores[:, 0], kind="stable")
    hits = (sample.weights * sample.truth[:, 0])[order]
    return float(hits @ (hits.cumsum() / sample.weights[order].cumsum()) / hits.sum())


def refit(name: str, samples: dict[str, Sample]) -> Scorer:
    """Its features are those that the weights file names. A sample's own, which start with _, are not kept."""
    names = list(scorers()[name])

    def without(corpus: str) -> Scorer:
        kept = [sample for other, sample in samples.items() if other not in (corpus, HELD_OUT)]
        if kept[0].groups is not None:
            return fit_f1(kept, names)
        found = fit(kept, names + [key for key in kept[0].features if key.startswith("_")])
        return Scorer({key: found[key] for key in names})

    for corpus, sample in samples.items():
        before, after = quality(scorers()[name], sample), quality(without(corpus), sample)
        print(f"{name:20} {corpus:7} {len(sample.truth):7,} rows  present {before:.3f}  held out {after:.3f}")
    return without(HELD_OUT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scorers", nargs="*", help="the starts of their names; by default all")
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="holds corpora/ and truth/")
    parser.add_argument("--cache", type=Path, help="keeps documents, vectors and catalogues for the next run")
    asked = parser.parse_args()
    if not (asked.shared / "corpora").is_dir():
        parser.error(f"{asked.shared} has no corpora")
    with TemporaryDirectory() as scratch:
        (cache := asked.cache or Path(scratch)).mkdir(parents=True, exist_ok=True)
        opened = functools.cache(lambda source, corpus: source(asked.shared, cache, corpus))
        for name, (source, corpora, sampled) in _SAMPLES.items():
            if name.startswith(tuple(asked.scorers) or ""):
                samples = {corpus: sample for corpus in corpora if (sample := sampled(opened(source, corpus)))}
                scorers()[name] = refit(name, samples)
    tables = (f"\n[{name}]\n" + "".join(f"{k} = {v}\n" for k, v in one.items()) for name, one in scorers().items())
    head = "# Made by `python -m benchmarks.fitting`. To add a feature, list it here with the weight 0, and run that.\n"
    (Path(scoring.__file__).parent / "data/weights.toml").write_text(head + "".join(tables), encoding="utf-8")


if __name__ == "__main__":
    main()
