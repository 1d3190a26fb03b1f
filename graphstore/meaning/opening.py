"""A snapshot's works, to be searched by meaning as well as by words."""

from collections.abc import Sequence
from pathlib import Path

from graphstore.search.documents import SCHEMA
from graphstore.search.names import Names
from graphstore.search.storage import open_searcher
from graphstore.search.works import Ranker, Works


def open_works(snapshot: Path, languages: Sequence[str], model: str) -> Works:
    def ranker(works: Works) -> Ranker:
        from graphstore.meaning.ranking import Ranking  # with NumPy, which most readers never need

        return Ranking(snapshot, model, works)

    return Works(open_searcher(snapshot / "index", SCHEMA), languages, ranker, Names(open_searcher(snapshot / "names")))
