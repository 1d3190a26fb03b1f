"""A snapshot's works, to be searched by meaning as well as by words."""

from pathlib import Path

from graphstore.search.clauses import WordIndex
from graphstore.search.documents import SCHEMA
from graphstore.search.names import Names
from graphstore.search.storage import open_searcher
from graphstore.search.works import Ranker, Works


def open_works(snapshot: Path, model: str, index: Path | None = None) -> Works:
    """`index` takes the place of the snapshot's own, which a draft does not have yet."""

    def ranker(words: WordIndex) -> Ranker:
        from graphstore.meaning.ranking import Ranking  # with NumPy, which most readers never need

        return Ranking(snapshot, model, words)

    names = Names(open_searcher(snapshot / "names"))
    return Works(open_searcher(index or snapshot / "index", SCHEMA), names, ranker if model else None)
