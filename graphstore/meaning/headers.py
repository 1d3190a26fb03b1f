"""What the headers of a table mean, in any language that the model knows."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from graphstore.meaning import model_files
from graphstore.meaning.encoder import open_encoder
from graphstore.settings import Settings
from mappings.normalise.survey import Translator
from ontology.codes import load_table

_SURE, _LEAD = 0.8, 0.1  # the least cosine to a target's nearest example, and its lead over any other target's


def _targets(model: str, progress: Callable[[str], None], headers: Sequence[str]) -> list[str]:
    encoder, examples = open_encoder(model_files.ensure(model, progress)), load_table("headers", "mappings")
    listed = {target: [one.strip() for one in text.split(",")] for target, text in examples["examples"]["en"].items()}
    asked = encoder.embed([header.replace("_", " ") for header in headers]).astype(np.float32)
    cosines = np.array([(asked @ encoder.embed(own).T).max(1) for own in listed.values()])
    second, first = np.sort(cosines, 0)[-2:]
    is_sure = (first >= _SURE) & (first - second >= _LEAD)
    return [list(listed)[at] * bool(sure) for at, sure in zip(cosines.argmax(0).tolist(), is_sure, strict=True)]


def translator(settings: Settings, progress: Callable[[str], None] = lambda _: None) -> Translator | None:
    return partial(_targets, settings.meaning_model, progress) if settings.meaning else None
