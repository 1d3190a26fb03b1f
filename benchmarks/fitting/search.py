"""Training rows for the scorers of search. A keyword is the query, and the truth is which works were given it."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
from tantivy import Query

from benchmarks.fitting import corpora
from benchmarks.fitting.samples import Sample, _binary, _thinned, joined
from graphstore import Catalog
from graphstore.meaning.corpus import Array
from graphstore.meaning.ranking import Ranking
from graphstore.search.known import STEP
from graphstore.search.reading import Reading
from graphstore.search.syntax import literal, written
from graphstore.search.tokens import Term

_FEWEST = 4  # works that make a query
_MOST_QUERIES = 400
_LIKELY = 60  # works of each language
_RECORDS = "SELECT ?work ?id { ?work frbr:realization/frbr:embodiment/prov:wasDerivedFrom/dcterms:identifier ?id }"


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
        ranking = self._catalog.snapshot().works.ranker
        assert isinstance(ranking, Ranking)
        return ranking

    def tables(self) -> Iterator[tuple[dict[str, Array], Array]]:
        """For each query, every work's features and whether it is relevant."""
        works, ranking, asked = self._catalog.snapshot().works, self._ranking, list[dict[str, Array]]()

        def note(text: str, terms: Sequence[Term], matched: Query) -> None:
            asked.append(ranking.features(text, terms, matched))

        for text, relevant in self.queries.items():
            reading = Reading(works.words, works.names, text, "", note)
            if asked:
                bm25 = ranking.spread(reading.hits) % STEP
                features = asked.pop() | {"bm25": bm25 / max(bm25.max(), 1e-6)}
                yield features, np.isin(np.arange(len(features["bm25"])), ranking.rows(relevant))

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
