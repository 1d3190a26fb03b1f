"""Running the model."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import vstack

from graphstore.meaning.corpus import Array, plain_case, tally
from graphstore.meaning.model_config import Usage

_LONGEST = 48  # word pieces; the rest of a title says little, and costs as much
_BATCH = 1024  # word pieces
_ROWS = 2000  # texts or vectors at a time
_MOST_CHARACTERS = 3000
_MOST_CASES = 300_000
_WORD = re.compile(r"[^\W\d_]{3,40}")
_POOLINGS: dict[str, Callable[[Array], Array]] = {
    "mean": lambda states: states.mean(1),
    "max": lambda states: states.max(1),
    "cls": lambda states: states[:, 0],
}


class Encoder:
    """Safe to share between threads. Its parts are loaded when first used."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._usage = Usage(*json.loads((folder / "usage.json").read_bytes()))
        self._cases: dict[str, str] = {}
        #: The model's input vector for each word piece.
        self.pieces: Array = np.load(folder / "pieces.npy", mmap_mode="r")
        self.width: int = self.pieces.shape[1]

    @cached_property
    def _tokenizer(self) -> Any:
        from tokenizers import Tokenizer

        return Tokenizer.from_file(str(self._folder / "tokenizer.json")).compile()

    @cached_property
    def _model(self) -> Any:
        with suppress(OSError):
            # CTranslate2 leaves these instructions unused unless asked, and they save a quarter of the time.
            if {"avx512f", "avx512bw", "avx512dq", "avx512vl"} <= set(Path("/proc/cpuinfo").read_text().split()):
                os.environ.setdefault("CT2_FORCE_CPU_ISA", "AVX512")
        import ctranslate2

        return ctranslate2.Encoder(str(self._folder), intra_threads=1)

    def _split(self, texts: Sequence[str], *, framed: bool) -> list[list[int]]:
        plain = [text[:_MOST_CHARACTERS].encode(errors="replace").decode() for text in texts]
        plain = list(map(str.lower, plain)) if self._usage.lower_case else plain
        options = {"padding": None, "truncation": None, "add_special_tokens": framed, "encode_special_tokens": True}
        return [encoding.ids for encoding in self._tokenizer.encode_batch(plain, **options)]

    def in_known_case(self, texts: Sequence[str]) -> list[str]:
        """Each word in the case that the model knows best, which is the one that it cuts into the fewest pieces.

        It knows "escravidão" and "Urheberrecht", and makes little of "Escravidão" and "urheberrecht".
        """
        plain = [plain_case(text[:_MOST_CHARACTERS]) for text in texts]
        cases = self._cases = self._cases if len(self._cases) < _MOST_CASES else {}
        new = sorted({word for text in plain for word in _WORD.findall(text)} - cases.keys())
        forms = [form for word in new for form in (word, word.lower(), word.capitalize())]
        counts = np.array([len(ids) for ids in self._split(forms, framed=False)]).reshape(-1, 3)
        for at, (word, best) in enumerate(zip(new, counts.argmin(1).tolist(), strict=True)):
            cases[word] = word if word.isupper() and len(word) < 6 else forms[3 * at + best]
        return [_WORD.sub(lambda word: cases[word[0]], text) for text in plain]

    def embed(self, texts: Sequence[str]) -> Array:
        """A unit vector for each text, in half precision. It does not depend on the other texts."""
        split = [
            ids if len(ids) <= _LONGEST else ids[: _LONGEST - 1] + ids[-1:]
            for ids in self._split([self._usage.prefix + text for text in self.in_known_case(texts)], framed=True)
        ]
        by_length: dict[int, list[int]] = defaultdict(list)
        for row, ids in enumerate(split):
            by_length[len(ids)].append(row)
        vectors = np.zeros((len(texts), self.width), np.float32)
        for length, rows in by_length.items():
            for start in range(0, len(rows), _BATCH // length):
                some = rows[start : start + _BATCH // length]
                states = self._model.forward_batch([split[row] for row in some]).last_hidden_state
                vectors[some] = _POOLINGS[self._usage.pooling](np.array(states))
        return unit(vectors).astype(np.float16)

    def count_pieces(self, texts: Sequence[str]) -> Any:
        """For each text, how often it holds each word piece. This needs no inference, so it suits long texts."""
        tables = [tally(np.zeros(0, int), np.zeros(0, int), (0, len(self.pieces)))]
        for start in range(0, len(texts), _ROWS):
            split = [np.array(ids, np.int32) for ids in self._split(texts[start : start + _ROWS], framed=False)]
            rows = np.repeat(np.arange(len(split), dtype=np.int32), [len(ids) for ids in split])
            tables.append(tally(rows, np.concatenate(split), (len(split), len(self.pieces))))
        return vstack(tables, "csr")


open_encoder = lru_cache(maxsize=1)(Encoder)


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9))


def similar_pairs(vectors: Array, least: float) -> list[tuple[float, int, int]]:
    """The cosine and the two rows of each pair that is at least so similar, the most similar first."""
    vectors, found = vectors.astype(np.float32), list[tuple[float, int, int]]()
    for start in range(0, len(vectors), _ROWS):
        cosines = vectors[start : start + _ROWS] @ vectors[start:].T
        rows, columns = np.nonzero(np.triu(cosines >= least, 1))
        found += zip(cosines[rows, columns].tolist(), (rows + start).tolist(), (columns + start).tolist(), strict=True)
    return sorted(found, reverse=True)
