import random

import pytest

from graphstore.settings import Settings
from graphstore.sparql.job import JSON_RESULTS, Job
from graphstore.sparql.pool import QueryPool, UnavailableError
from ontology.errors import LimitError
from tests.clients import eventually

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


@pytest.fixture
def start(demo):
    pools = []

    def started(**values):
        settings = Settings(sparql_workers=1, **values)
        pools.append(pool := QueryPool(settings))
        return pool, lambda query: pool.submit(Job(demo.snapshot().source, query, JSON_RESULTS, "nt", None, settings))

    yield started
    for pool in pools:
        pool.close()


@pytest.mark.parametrize(
    ("setting", "value", "query"),
    [
        ("sparql_timeout", 1.0, ENDLESS),
        ("sparql_memory_mb", 300, "SELECT * { ?a ?b ?c . ?d ?e ?f } ORDER BY ?c"),
        ("sparql_max_result_mb", 1, "SELECT * { ?a ?b ?c . ?d ?e ?f }"),
        ("sparql_max_result_mb", 1, "CONSTRUCT { ?a ?b ?f } { ?a ?b ?c . ?d ?e ?f }"),
    ],
)
def test_a_limit_names_its_setting_and_the_next_query_is_answered(start, setting, value, query):
    _, submit = start(**{setting: value})
    with pytest.raises(LimitError, match=setting):
        submit(query).future.result()
    assert b"true" in submit("ASK {}").future.result().data


def test_a_sort_that_ends_the_engine_says_what_to_do(start):
    rng, (_, submit) = random.Random(2), start()
    values = " ".join(rng.choice(["{}", '"{}"', '"{}"@en']).format(rng.randint(1, 200)) for _ in range(100))
    with pytest.raises(LimitError, match="sort by STR"):
        submit(f"SELECT * {{ VALUES ?x {{ {values} }} }} ORDER BY ?x").future.result()
    assert b"bindings" in submit(f"SELECT * {{ VALUES ?x {{ {values} }} }} ORDER BY STR(?x)").future.result().data


def test_a_full_queue_refuses_and_a_withdrawn_query_frees_its_worker(start):
    pool, submit = start(sparql_queue=1, sparql_timeout=600.0)
    running, waiting = submit(ENDLESS), submit("ASK {}")
    with pytest.raises(UnavailableError, match="sparql_queue"):
        submit("ASK {}")
    eventually(lambda: running.worker)
    pool.withdraw(running)
    assert b"true" in waiting.future.result(60).data


def test_a_worker_that_died_while_idle_costs_no_query(start):
    pool, submit = start()
    submit("ASK {}").future.result()
    (worker,) = pool._idle
    worker.process.kill()
    worker.process.wait()
    assert b"true" in submit("ASK {}").future.result().data
