"""Training an indexer on a catalogue's works, and indexing works with it."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from graphstore.meaning.assignments import Assignment, Suggestion, Theme
from graphstore.meaning.classifier import Classifier, suggest_concepts, train_classifier
from graphstore.meaning.corpus import Array, Corpus
from graphstore.meaning.disciplines import Disciplines, main_field
from graphstore.meaning.documents import Document, WorkFacts
from graphstore.meaning.headings import HeadingModel, Thesaurus, Works, suggest_headings, train_headings
from graphstore.meaning.membership import Matching
from graphstore.meaning.phrasebook import Phrasebook, phrases_by_work
from graphstore.meaning.schemes import Topics, suggest_in_scheme, train_topics
from graphstore.meaning.space import Embedding, Model, Space, embed_works, learn_space
from graphstore.meaning.tfidf import TfIdf
from graphstore.meaning.theme_index import ThemeIndex
from graphstore.meaning.themes import learn_themes, training_data
from graphstore.meaning.trends import rising
from graphstore.settings import Settings
from ontology.vocabularies import Vocabulary

#: An indexer is trained on at most this many works, which bounds its memory.
MOST_WORKS = 60_000


class Indexer(NamedTuple):
    """What is assigned to a work depends on that work and this alone."""

    tfidf: TfIdf
    themes: ThemeIndex
    classifiers: dict[str, Classifier]  # by the name of the vocabulary; none without the model
    topics: dict[str, Topics]  # likewise
    headings: dict[str, HeadingModel]  # by the name of the thesaurus
    phrases: Array  # the numbers of the phrasebook's phrases


class Vocabularies(NamedTuple):
    """All that a catalogue has, by name."""

    schemes: Mapping[str, Vocabulary]
    thesauri: Mapping[str, Thesaurus]


class Indexed(NamedTuple):
    """Each part has an entry for each work."""

    ids: list[str]
    facts: list[WorkFacts]
    assignments: list[Assignment]
    vectors: Array | None
    phrases: list[list[int]]  # the places in the phrasebook of those that it has


class Trained(NamedTuple):
    indexer: Indexer
    themes: list[Theme]
    space: Space | None
    phrasebook: Phrasebook


def _headings(works: Works, indexer: Indexer, thesauri: Mapping[str, Thesaurus]) -> Iterator[list[Suggestion[str]]]:
    found = [suggest_headings(thesaurus, indexer.headings[name], works) for name, thesaurus in thesauri.items()]
    for work in range(len(works.corpus.documents)):
        yield sorted(
            (one for each in found for one in each[work]), key=lambda one: (not one.reason.is_stated, -one.score)
        )


def _indexed(corpus: Corpus, indexer: Indexer, embedding: Embedding | None, vocabularies: Vocabularies) -> Indexed:
    documents, tfidf = corpus.documents, indexer.tfidf.weigh(corpus)
    vectors, uncentred = (embedding.works, embedding.uncentred) if embedding else (None, None)
    matching = Matching(corpus, tfidf, vectors, indexer.themes)
    concepts = {}
    for name, vocabulary in vocabularies.schemes.items():
        if vocabulary.assigned_by == "class":
            concepts[name] = suggest_concepts(vocabulary, documents, tfidf, uncentred, indexer.classifiers.get(name))
        elif vocabulary.assigned_by == "thesaurus":
            concepts[name] = _headings(Works(corpus, indexer.tfidf, embedding), indexer, vocabularies.thesauri)
        else:
            concepts[name] = suggest_in_scheme(vocabulary, corpus, embedding, indexer.topics.get(name))
    facts = [
        WorkFacts(one.source, one.year, code, bool(one.abstracts), one.departments, mentions)
        for one, code, mentions in zip(documents, corpus.languages, matching.mentions(), strict=True)
    ]
    found = [Assignment(themes, {name: next(concepts[name]) for name in concepts}) for themes in matching.suggestions()]
    return Indexed([one.id for one in documents], facts, found, vectors, phrases_by_work(corpus, indexer.phrases))


def train(
    documents: Sequence[Document],
    model: Model | None,
    vocabularies: Vocabularies,
    settings: Settings,
    published: Container[str],
) -> tuple[Trained, Indexed]:
    """`published` are the keys of earlier themes, which stay while they have enough works."""
    with ThreadPoolExecutor(1) as thread:  # the tokenizer works without Python's lock
        counting = thread.submit(model.count_pieces, documents) if model else None
        corpus = Corpus(documents)
    embedding = learn_space(model, documents, counting.result(), corpus.languages) if model and counting else None
    del counting
    tfidf = TfIdf.of(corpus)
    data = training_data(corpus, tfidf.weigh(corpus), embedding, published)
    themes, theme_index = learn_themes(data, settings.theme_min_works)
    headings = {
        name: train_headings(one, Works(corpus, tfidf, embedding)) for name, one in vocabularies.thesauri.items()
    }
    indexer = Indexer(tfidf, theme_index, {}, {}, headings, data.found.numbers)
    for name, vocabulary in vocabularies.schemes.items():
        if embedding and vocabulary.assigned_by == "class":
            indexer.classifiers[name] = train_classifier(vocabulary, documents, data.tfidf, embedding)
        elif embedding and vocabulary.assigned_by == "topic":
            indexer.topics[name] = train_topics(vocabulary, embedding)
    book = Phrasebook(data.found.labels, data.meanings)
    trained = Trained(indexer, themes, embedding and embedding.space, book)
    del data
    return trained, _indexed(corpus, indexer, embedding, vocabularies)


def index(
    documents: Sequence[Document],
    indexer: Indexer,
    model: Model | None,
    space: Space | None,
    vocabularies: Vocabularies,
) -> Indexed:
    corpus = Corpus(documents)
    embedding = embed_works(model, space, documents, corpus.languages) if model and space else None
    return _indexed(corpus, indexer, embedding, vocabularies)


def with_statistics(
    themes: Sequence[Theme],
    works: Sequence[tuple[WorkFacts, Assignment]],
    vectors: Array | None,
    recent_from: int,
    settings: Settings,
) -> list[Theme]:
    """The themes, with what only all their works together can tell."""
    members: dict[int, list[int]] = defaultdict(list)
    for work, (_, assignment) in enumerate(works):
        for suggestion in assignment.themes:
            members[suggestion.concept].append(work)
    growth, disciplines = rising(works, recent_from, settings), Disciplines(works, vectors)
    return [
        theme._replace(
            size=len(members[at]),
            field=main_field(works[work][1] for work in members[at]),
            growth=growth.get(at, 0.0) * theme.specific,
            spans=tuple(disciplines.spanned(members[at], settings.interdisciplinary_min_departments) * theme.specific),
        )
        for at, theme in enumerate(themes)
    ]
