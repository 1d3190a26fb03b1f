"""GraphQL and linked data, one request at a time."""

import random
import sys
from collections.abc import Sequence
from pathlib import Path

from api.graphql import execute
from benchmarks import baselines
from benchmarks.generator import Thesis
from benchmarks.measuring import Client, Figure, listening, median_ms, serving
from graphstore import Catalog
from graphstore.search.works import Selection

REFERENCE = """query($search: String) { works(search: $search, first: 20) { totalCount nodes {
    id iri label year creators { label } advisors { label } subjects { label }
    expressions { language manifestations { items { url format } } } } } }"""


def search_terms(sample: Sequence[Thesis], count: int) -> list[str]:
    words = sorted({word for thesis in sample for word in thesis.title.lower().split() if len(word) > 4})
    return random.Random(1).sample(words, min(count, len(words)))


def some_works(data: Path, count: int) -> list[str]:
    return [f"/works/{hit.id}" for hit in Catalog(data).snapshot().works.page(Selection(), "id", count).hits]


def graphql(data: Path, sample: Sequence[Thesis]) -> Figure:
    """Each term is asked once, and no entity is cached."""
    snapshot = Catalog(data, settings={"entity_cache_size": 0}).snapshot()
    terms, answers = search_terms(sample, 300), {}

    def ours(term: str) -> None:
        answers[term] = execute(snapshot, REFERENCE, {"search": term})["data"]

    time = median_ms(ours, terms)
    ready = {term: baselines.in_memory(answer) for term, answer in answers.items()}

    def theirs(term: str) -> object:
        return baselines.SCHEMA.execute_sync(REFERENCE, {"search": term}, ready[term]).data

    if any(theirs(term) != answers[term] for term in terms):
        raise RuntimeError("the baseline gives another answer")
    return Figure("Reference GraphQL query / Strawberry alone", time, median_ms(theirs, terms), "ms")


def turtle(data: Path) -> list[Figure]:
    """Over loopback HTTP: 1,000 works that were never asked for before, then the same again."""
    paths = some_works(data, 1000)

    def timed(port: int) -> float:
        client = Client(port)
        return median_ms(lambda path: client.fetch(path, "text/turtle"), paths)

    with listening([sys.executable, "-m", "uvicorn", "benchmarks.baselines:app", "--log-level", "warning"]) as bare:
        timed(bare.port)
        baseline = timed(bare.port)
    with serving(data) as server:
        first, again = timed(server.port), timed(server.port)
    return [
        Figure("One entity as Turtle, first time / bare route", first, baseline, "ms"),
        Figure("One entity as Turtle, again / bare route", again, baseline, "ms"),
    ]
