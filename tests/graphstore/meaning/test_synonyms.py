"""Which phrases name one theme, by the real model's vectors. The records are constructed."""

import numpy as np
import pytest

from graphstore.meaning import model_files
from graphstore.meaning.corpus import Corpus
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.space import Model, learn_space
from graphstore.meaning.synonyms import by_meaning, group_synonyms
from graphstore.meaning.themes import training_data
from graphstore.settings import Settings
from mappings.model.record import Text
from ontology.vocabularies import fields

pytestmark = pytest.mark.slow


#: Two keywords, whether records list them together, and whether they name one theme.
PAIRS = [
    ("Verbraucher@de", "Konsumenten@de", False, True),
    ("Redes neurais@pt", "Redes neuronais@pt", False, True),
    ("Systematic review@en", "Revisión sistemática@es", False, True),
    ("Finite element method@en", "Método dos elementos finitos@pt", True, True),
    ("Bridges@en", "Engenharia civil@pt", True, False),
    ("Music@en", "Musicology@en", False, False),
    ("Biblioteca escolar@pt", "Bibliotecário escolar@pt", False, False),
]


def test_translations_and_synonyms_are_one_theme_and_related_phrases_are_two():
    records = [own for *two, together, _ in PAIRS for own in ([two] if together else [two[:1], two[1:]]) * 6]
    records += [[f"{example}@en"] for example in fields().all_examples[::4]]
    keywords = [tuple(Keyword(text, Text(*text.split("@"))) for text in record) for record in records]
    documents = [Document(str(n), (), keywords=own) for n, own in enumerate(keywords)]
    encoder = open_encoder(model_files.ensure(Settings().meaning_model, print))
    model, corpus = Model(encoder, encoder.embed), Corpus(documents)
    embedding = learn_space(model, documents, model.count_pieces(documents), corpus.languages)
    data = training_data(corpus, None, embedding, ())
    labels = [f"{label.value}@{label.lang}" for label in data.found.labels]
    groups = group_synonyms(data, np.arange(len(labels)), by_meaning(data))
    homes = {labels[at]: n for n, group in enumerate(groups) for at in group}
    assert [(a, b) for a, b, _, are_one in PAIRS if (homes[a] == homes[b]) != are_one] == []
