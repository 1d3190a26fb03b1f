"""Linear scorers over named features. `python -m benchmarks.fitting` fits their weights."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


class Scorer(dict[str, float]):
    """The weight of each feature."""

    def __call__(self, **features: Any) -> Any:
        """The weighted sum of numbers or arrays. A caller may sum some features apart, as dense and sparse ones are."""
        first, *others = (self[name] * values for name, values in features.items())
        return sum(others, first)


@cache
def scorers() -> dict[str, Scorer]:
    tables = tomllib.loads((files("graphstore.meaning") / "data/weights.toml").read_text("utf-8"))
    return {name: Scorer(weights) for name, weights in tables.items()}
