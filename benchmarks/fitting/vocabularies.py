"""Training rows for the scorers of topics and of subject headings."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.fitting import corpora
from benchmarks.fitting.samples import Sample, _binary
from graphstore.meaning import headings, schemes
from graphstore.meaning.corpus import Array, Corpus
from graphstore.meaning.crosswalks import Crosswalk
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.heading_index import index_headings
from graphstore.meaning.lexicon import embed_labels
from graphstore.meaning.space import Model, learn_space
from graphstore.meaning.tfidf import TfIdf
from graphstore.meaning.vocabulary_files import pack_thesaurus, unpack_thesaurus
from mappings.model.record import Text
from ontology.text import digest, stored_key
from ontology.vocabularies import fields, vocabularies

#: Mathematics, computing, physics, languages, philosophy and the arts, whose theses seldom bear on a goal.
_GOALLESS = {"1.01", "1.02", "1.03", "6.02", "6.03", "6.04"}
#: Of an answer: on a passage, on an abstract, on a thesis, and that a goalless field implies.
_WEIGHTS = {"goals": 1.0, "zora": 2.0, "theses": 3.0, "goalless": 0.2}


def _documents(path: Path) -> list[Document]:
    return [
        Document(
            digest(row["id"]),
            (Text(row["dc.title"]),),
            (Text(row["dc.description.abstract"]),),
            row["dc.language.iso"],
            tuple(Keyword("", Text(label, "de")) for label in row.get("dc.subject[de]", "").split("||") if label),
        )
        for row in corpora.rows(path)
    ]


def _works(model: Model, documents: list[Document]) -> headings.Works:
    corpus = Corpus(documents)
    embedding = learn_space(model, documents, model.count_pieces(documents), corpus.languages)
    return headings.Works(corpus, TfIdf.of(corpus), embedding)


@cache
def _goal_rows(shared: Path, cache: Path) -> Sample:
    """Every second answer of two public keys; `goals.csv`, which is model-labelled; and theses of goalless fields."""
    goals, own_model = vocabularies()["goals"], corpora.cached_model(cache, "goals")
    codes, parts = list(goals.concepts), list[tuple[dict[str, Array], Array, Array]]()

    def add(model: Model, documents: list[Document], answers: list[tuple[int, str, bool, float]]) -> None:
        corpus, _, embedding = _works(model, documents)
        assert embedding
        topics = schemes.train_topics(goals, embedding._replace(model=own_model))
        tables = schemes.topic_features(goals, corpus, schemes.find_examples(goals, corpus), embedding, topics)
        pairs = [
            (work, at, holds, weight if goal in codes else weight / 4)
            for work, goal, holds, weight in answers
            for at, code in enumerate(codes)
            if goal in (code, "any")
        ]
        work, concept, truth, weights = map(np.array, zip(*pairs, strict=True))
        features = {name: table[work, concept].astype(float) for name, table in tables.items()}
        features |= {f"goals_{code}": (concept == at).astype(float) for at, code in enumerate(codes)}
        parts.append((features, truth.astype(float), weights))

    for name in ("goals", "zora"):
        documents = _documents(shared / f"truth/meaning-{name}/records.csv")
        places, key = (
            {one.id: at for at, one in enumerate(documents)},
            corpora.rows(shared / f"truth/meaning-{name}/goals.csv"),
        )
        add(
            own_model,
            documents,
            [(places[digest(r["item"])], r["answer"], r["holds"] == "yes", _WEIGHTS[name]) for r in key[::2]],
        )
    labelled, crosswalk = corpora.rows(Path(__file__).with_name("goals.csv")), Crosswalk(fields())
    for name in corpora.CORPORA:
        documents, model = corpora.documents(shared, cache, name), corpora.cached_model(cache, name)
        places = {digest(stored_key(one.titles[0].value)): at for at, one in enumerate(documents)}
        own = [row for row in labelled if row["corpus"] == name and row["title"] in places]
        answers = [(places[row["title"]], row["goal"], row["holds"] == "yes", _WEIGHTS["theses"]) for row in own]
        if name == "tib":
            stated = (crosswalk.stated(one.classes)[0].keys() for one in documents)
            none = [
                (at, "any", False, 4 * _WEIGHTS["goalless"])
                for at, own in enumerate(stated)
                if own and own <= _GOALLESS
            ]
            add(model, [one._replace(abstracts=(), keywords=()) for one in documents], none)
            answers += none
        add(model, documents, answers)
    features = {name: np.concatenate([part[0][name] for part in parts]) for name in parts[0][0]}
    return _binary(features, np.concatenate([part[1] for part in parts]), np.concatenate([part[2] for part in parts]))


class Goals:
    """No one corpus would do alone, so each fold has a share of them all."""

    FOLDS = ("0", "1", "2", "3")

    def __init__(self, shared: Path, cache: Path, fold: str) -> None:
        self._every, self._rows = _goal_rows(shared, cache), slice(int(fold), None, len(self.FOLDS))

    def sample(self) -> Sample:
        every, rows = self._every, self._rows
        return Sample(
            {name: table[rows] for name, table in every.features.items()}, every.truth[rows], every.weights[rows]
        )


class Headings:
    """The catalogued works of one key. Those that the key scores are never read."""

    THESAURI = ("stw", "gnd")

    def __init__(self, shared: Path, cache: Path, name: str) -> None:
        folder, model = shared / f"truth/headings-{name}", corpora.cached_model(cache, f"headings-{name}")
        path = next(folder.glob("vocabulary.*"))
        self._index, labels = index_headings(unpack_thesaurus(pack_thesaurus(path.name, path.read_bytes())[0]))
        self._vectors = np.zeros((len(labels), 2 * model.encoder.width), np.int8)
        embed_labels(model, labels, self._vectors, lambda _: None)
        self._works = _works(model, _documents(folder / "catalogued.csv"))

    def _inputs(self, by_words: bool) -> tuple[headings.Thesaurus, headings.Works]:
        if by_words:
            return headings.Thesaurus(self._index, None), self._works._replace(embedding=None)
        return headings.Thesaurus(self._index, self._vectors), self._works

    def by_text(self, by_words: bool) -> Sample:
        thesaurus, works = self._inputs(by_words)
        stated = headings.stated_headings(self._index, works.corpus)
        found = headings.all_candidates(thesaurus, headings.without_keywords(works, range(len(stated))), None)
        assert found
        truth = np.array([row in stated[work] for work, row in zip(found.works, found.headings, strict=True)], float)
        return _binary(found.features, truth, np.ones(len(truth)))

    def by_examples(self, by_words: bool) -> Sample:
        thesaurus, works = self._inputs(by_words)
        found, by_text = headings.training(thesaurus, works), headings.default_weights(thesaurus)[0]
        assert found
        score = by_text(**{name: found.features[name] for name in by_text})
        own = {"_by_text": score, "_intercept": found.features["intercept"]}
        learnt = {name: values for name, values in found.features.items() if name not in by_text}
        return _binary(learnt | own, found.truth, found.is_catalogued.astype(float))
