"""Linear scorers over named features. `python -m benchmarks.fitting` fits their weights."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from graphstore.meaning.corpus import Array

#: How firmly a weight is held to its prior, for a feature of unit variance. A few hundred answers outweigh it.
_PRIOR_PRECISION, _LEAST_VARIANCE = 50, 0.02
_MOST_STEPS, _CLOSE = 30, 0.003


class Scorer(dict[str, float]):
    """The weight of each feature."""

    def __call__(self, **features: Any) -> Any:
        """The weighted sum of numbers or arrays. A caller may sum some features apart, as dense and sparse ones are."""
        first, *others = (self[name] * values for name, values in features.items())
        return sum(others, first)

    def of(self, features: Mapping[str, Array]) -> Array:
        """The weighted sum of those features that it has a weight for."""
        return np.asarray(self(**{name: features[name] for name in self if name in features}))


@cache
def scorers() -> dict[str, Scorer]:
    tables = tomllib.loads((files("graphstore.meaning") / "data/weights.toml").read_text("utf-8"))
    return {name: Scorer(weights) for name, weights in tables.items()}


def fit_logistic(features: Mapping[str, Array], truth: Array, prior: Scorer) -> Scorer:
    """Logistic regression by Newton's method, with a Gaussian prior around `prior`, which names the features."""
    if not len(truth):
        return prior
    values, start = (
        np.column_stack([features[name] for name in prior]).astype(np.float32),
        np.array(list(prior.values())),
    )
    found = start
    precision = np.diag(_PRIOR_PRECISION * np.where(values.var(0) > 0, np.maximum(values.var(0), _LEAST_VARIANCE), 1))

    def loss(coefficients: Array) -> float:
        odds, away = values @ coefficients, coefficients - start
        return float((np.logaddexp(0, odds) - truth * odds).sum() + away @ precision @ away / 2)

    for _ in range(_MOST_STEPS):
        chances = (0.5 + np.tanh(values @ found / 2) / 2).astype(np.float32)
        slope = values.T @ (chances - truth) + precision @ (found - start)
        step, before = (
            np.linalg.solve((values.T * (chances * (1 - chances))) @ values + precision, slope),
            loss(found),
        )
        while loss(found - step) > before and abs(step).max() > _CLOSE:
            step /= 2
        found = found - step
        if abs(step).max() <= _CLOSE:
            break
    return Scorer(zip(prior, found.round(2).tolist(), strict=True))
