"""Headings for a text that is not in the catalogue, by what a snapshot has learnt."""

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from graphstore.meaning import arrays, model_files
from graphstore.meaning.assignments import Heading
from graphstore.meaning.corpus import Corpus
from graphstore.meaning.documents import Document
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.headings import Thesaurus, Works, how_many, open_thesaurus, ranked
from graphstore.meaning.learning import Indexer
from graphstore.meaning.space import Model, Space, embed_works
from mappings.model.record import Text
from ontology.errors import StorageError

_FIRST_SENTENCE = re.compile(r"(.{1,300}?)(?:[.?!]\s+|\s*\n\s*|$)", re.DOTALL)


class Suggested(NamedTuple):
    id: str
    heading: Heading
    score: float
    is_chosen: bool  # a work with this text would get it


def _document(text: str, abstract: str) -> Document:
    """Without an abstract, the text's first line or sentence is taken for a title, and the rest for one."""
    title = text.strip()
    if not abstract and (first := _FIRST_SENTENCE.match(title)):
        title, abstract = first[1], title[first.end() :]
    elif not abstract:
        abstract = title
    return Document("0" * 16, (Text(title),), (Text(abstract),) if abstract else ())


class Suggester:
    def __init__(self, snapshot: Path, model: str) -> None:
        self._snapshot, self._model_name, self._thesauri = snapshot, model, dict[str, Thesaurus]()

    @cached_property
    def _indexer(self) -> Indexer:
        return arrays.load(self._snapshot / "meaning/indexer", Indexer)

    @cached_property
    def _model(self) -> tuple[Model, Space]:
        if not model_files.is_installed() or not (folder := model_files.converted(self._model_name)):
            raise StorageError("the model that built this catalogue is not on this machine; run `tessera meaning on`")
        encoder = open_encoder(folder)
        return Model(encoder, encoder.embed), arrays.load(self._snapshot / "meaning/space", Space)

    def thesaurus(self, name: str) -> Thesaurus:
        if name not in self._thesauri:
            self._thesauri[name] = open_thesaurus(self._snapshot, name, by_words=not self._model_name)
        return self._thesauri[name]

    def suggest(self, name: str, texts: Sequence[tuple[str, str]], limit: int) -> list[list[Suggested]]:
        """For each title and abstract, the likeliest headings of one thesaurus."""
        documents = [_document(*pair) for pair in texts]
        thesaurus, corpus, found = self.thesaurus(name), Corpus(documents), [list[Suggested]() for _ in documents]
        embedding = embed_works(*self._model, documents, corpus.languages) if self._model_name and documents else None
        works, index = Works(corpus, self._indexer.tfidf, embedding), thesaurus.index
        for work, rows, chances, _ in ranked(thesaurus, self._indexer.headings[name], works):
            best, chosen = zip(rows[:limit].tolist(), chances[chances > 0].tolist(), strict=False), how_many(chances)
            found[work] = [
                Suggested(index.id(row), index.heading(row), p, n < chosen) for n, (row, p) in enumerate(best)
            ]
        return found
