"""Training rows for the scorers of search. A keyword is the query, and the truth is which works were given it."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

import numpy as np

from benchmarks.fitting import corpora
from benchmarks.fitting.samples import Sample, _binary, _thinned, joined
from graphstore import Catalog
from graphstore.meaning.corpus import Array
from graphstore.meaning.ranking import Ranking
from graphstore.pipeline.placing import Documents
from graphstore.search.known import STEP
from graphstore.search.reading import Reading
from graphstore.search.syntax import literal, written
from graphstore.search.works import Works
from ontology.text import digest, stored_key

_FEWEST = 4  # works that make a query
_MOST_QUERIES = 400
_LIKELY = 60  # works of each language
_RECORDS = "SELECT ?work ?id { ?work frbr:realization/frbr:embodiment/prov:wasDerivedFrom/dcterms:identifier ?id }"


def _ranking(works: Works) -> Ranking:
    assert isinstance(works.ranker, Ranking)
    return works.ranker


def _features(works: Works, text: str) -> dict[str, Array]:
    """Of every work; none if the text is no topic."""
    ranking, features = _ranking(works), dict[str, Array]()
    reading = Reading(works.words, works.names, text, "", lambda *asked: features.update(ranking.features(*asked)))
    bm25 = ranking.spread(reading.hits) % STEP
    return features and features | {"bm25": bm25 / max(bm25.max(), 1e-6)}


class Judged:
    """The answers of `search.csv`, which are model-labelled, on works that come near a topic and lack its words."""

    FOLDS = ("even", "odd")  # of the topics

    def __init__(self, shared: Path, cache: Path, fold: str) -> None:
        self._snapshot, self._fold = corpora.mixed(shared, cache), self.FOLDS.index(fold)

    def sample(self) -> Sample:
        works, held, parts = self._snapshot.works, Documents(self._snapshot.path), []
        numbers = {digest(stored_key(d.titles[0].value)): int(d.id, 16) for d in held.get(held.ids()) if d.titles}
        answers = [row for row in corpora.rows(Path(__file__).with_name("search.csv")) if row["title"] in numbers]
        for text, group in islice(groupby(answers, itemgetter("query")), self._fold, None, 2):
            titles, truth = zip(*((row["title"], row["about"] == "yes") for row in group), strict=True)
            rows = _ranking(works).rows([numbers[title] for title in titles])
            features = {name: values[rows] for name, values in _features(works, text).items()}
            parts.append(_binary(features, np.array(truth, float), 1.0 * (features["has_words"] == 0)))
        return joined(parts)


class Searches:
    """Those of one corpus, in a catalogue of its titles and abstracts alone."""

    def __init__(self, shared: Path, cache: Path, name: str) -> None:
        self._documents = corpora.documents(shared, cache, name)
        self._catalog = Catalog(cache / f"{name}.catalogue", settings={"meaning": True, "sparql_columns": False})
        if not (self._catalog.directory / "CURRENT").exists():
            with (path := cache / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                rows = [
                    (d.id, d.titles[0].value, d.abstracts[0].value if d.abstracts else "", d.language)
                    for d in self._documents
                ]
                csv.writer(file).writerows([("id", "dc.title", "dc.description.abstract", "dc.language.iso"), *rows])
            self._catalog.ingest(path, source=name)

    @cached_property
    def queries(self) -> dict[str, list[int]]:
        """Each with the numbers of its works."""
        numbers = {row["id"]: int(row["work"][-16:], 16) for row in self._catalog.query(_RECORDS).rows}
        relevant = defaultdict[str, set[int]](set)
        for one in self._documents:
            for keyword in one.keywords if one.id in numbers else ():
                relevant[written(literal(keyword.text.value))].update(() if keyword.is_class else [numbers[one.id]])
        queries = [(text, sorted(works)) for text, works in sorted(relevant.items()) if len(works) >= _FEWEST]
        return dict(queries[:: len(queries) // _MOST_QUERIES + 1])

    @cached_property
    def _ranking(self) -> Ranking:
        return _ranking(self._catalog.snapshot().works)

    def tables(self) -> Iterator[tuple[dict[str, Array], Array]]:
        """For each query, every work's features and whether it is relevant."""
        for text, relevant in self.queries.items():
            if features := _features(self._catalog.snapshot().works, text):
                yield features, np.isin(np.arange(len(features["bm25"])), self._ranking.rows(relevant))

    def relevance(self, with_words: bool = True) -> Sample | None:
        """A work that has the words is a hit in any case, so the scorer that admits hits judges only the others."""
        parts = []
        for features, truth in self.tables():
            likely = (features["rank_in_language"] < np.log1p(_LIKELY)) | (features["has_words"] > 0)
            weights = _thinned(truth | likely) / truth.sum()
            parts.append(_binary(features, truth.astype(float), weights * (with_words | (features["has_words"] == 0))))
        return joined(parts) if parts else None

    def order(self) -> Sample | None:
        """Each row is a choice among the likeliest works of one language."""
        parts = []
        for features, truth in self.tables():
            for rows in self._ranking.languages:
                rows = rows[np.argsort(features["rank_in_language"][rows])[:_LIKELY]]
                if len(rows) == _LIKELY and truth[rows].any():
                    tables = {name: values[None, rows] for name, values in features.items()}
                    parts.append(Sample(tables, truth[None, rows] / truth[rows].sum(), np.ones(1)))
        return joined(parts) if parts else None
