"""Which phrases name one theme, by the real model's vectors. The records are constructed."""

import numpy as np
import pytest

from graphstore.meaning import model_files
from graphstore.meaning.corpus import Corpus
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.encoder import open_encoder, unit
from graphstore.meaning.phrases import candidates
from graphstore.meaning.synonyms import group_synonyms
from graphstore.settings import Settings
from mappings.model.record import Text


def groups(*records):
    """Each record is a list of keywords. Any two works are somewhat alike."""
    keywords = [tuple(Keyword(one, Text(*one.split("@"))) for one in record) for record in records]
    found = candidates(Corpus([Document(str(n), (), keywords=own) for n, own in enumerate(keywords)]))
    labels = [label.value for label in found.labels]
    vectors = open_encoder(model_files.ensure(Settings().meaning_model, print)).embed(labels)
    works = unit(np.eye(len(records)) + 0.1)
    return group_synonyms(found, np.arange(len(labels)), vectors, works)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Resilience@en", "Resiliency@en", 1),
        ("Verbraucher@de", "Konsumenten@de", 1),
        ("Music@en", "Musicology@en", 2),
        ("Biblioteca escolar@pt", "Bibliotecário escolar@pt", 2),
    ],
)
def test_phrases_that_the_model_cannot_tell_apart_need_little_agreement_of_their_works(one, other, expected):
    assert len(groups(*[[one]] * 2, *[[other]] * 2)) == expected


@pytest.mark.parametrize(("other", "expected"), [("Método dos elementos finitos@pt", 1), ("Engenharia civil@pt", 2)])
def test_keywords_that_cataloguers_list_together_need_little_likeness(other, expected):
    assert len(groups(*[["Finite element method@en", other]] * 5)) == expected
