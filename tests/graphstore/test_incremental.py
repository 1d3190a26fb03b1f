"""Any sequence of writes ends where a rebuild would."""

import random

import pytest

from graphstore import Catalog, InputError
from graphstore.operations.desk import searches
from graphstore.pipeline import build
from graphstore.search.works import Selection
from graphstore.sparql.columns import journal
from graphstore.storage import tables
from graphstore.views import evaluation
from tests.both_engines import answers
from tests.support import column, triples, write_csv

NAMES = ["Silva, João", "Silva, J.", "Silva, José", "SILVA, JOAO", "Reis, Ana Maria", "Reis, Ana", "Okafor, Ben"]
KEYWORDS = ["greenhouse", "Greenhouses", "water", "Water--Law", "olives", "olive", "soil", "Crete", "tides", "bees"]
KEYWORDS += ["Science::Physics::Optics", "Science::Physics", "θερμοκήπιο", "ΘΕΡΜΟΚΗΠΙΑ", "rivers", "frost"]
TITLES = ["Olive oil acidity and storage", "Tomato yield under plastic", "A survey of beekeeping", "Editorial"]
PLACES = ["", "", " in Crete", " in Heraklion", " in Portugal", ", Part II"]
UNITS = ["Idaean University, Department of Physics", "Idaean University, Department of Soil Science (DSS)", ""]
UNITS += ["Idaean University. Faculty of Science. Department of Physics", "Northmere University, Department of Physics"]
META = """#+ reads: subjects, years
#+ min-size: 2
CONSTRUCT { ?c tsr:member ?work ; tsr:parent ?p } WHERE {
  ?s tsr:view "subjects" ; tsr:member ?work . ?work tsr:year ?year .
  BIND(IRI(STR(?year)) AS ?p) BIND(IRI(CONCAT(STR(?year), "/", REPLACE(STR(?s), "^.*/", ""))) AS ?c) }"""


def record(rng, number):
    title = rng.choice(TITLES) + rng.choice(PLACES) if rng.random() < 0.5 else f"Notes {rng.random():.6f}"
    return {
        "id": f"r{number}",
        "collection": rng.choice(["A", "B", ""]),
        "title": title,
        "author": rng.choice([*NAMES, f"Writer{'abcdefghij'[number % 10]}, Kim"]),
        "advisor": rng.sample(NAMES, rng.randint(0, 2)),
        "department": rng.choice(UNITS),
        "year": rng.choice(["2015", "2016", "2022", "2023", "2024", ""]),
        "subject": [*rng.sample(KEYWORDS, rng.randint(0, 3)), f"rare {rng.randrange(60)}"],
        "dc.subject.ddc": rng.choice(["", "530", "630"]),
        "type": rng.choice(["masterThesis", "masterThesis", "article"]),
        "language": rng.choice(["en", "en", "pt", ""]),
    }


def served(catalog):
    """All that a snapshot serves, beyond its triples."""
    snapshot = catalog.snapshot()
    works = list(snapshot.works.every(Selection()))
    return {
        "summaries": [snapshot.summary(id) for id in works],
        "memberships": [snapshot.collections.of_work(id) for id in works],
        "collections": snapshot.collections.specs("", -1),
        "facets": snapshot.works.facets(
            Selection(), dict.fromkeys(["collection", "subject", "person", "body", "place"], 5000)
        ),
        "names": [snapshot.names.page(kind, limit=5000) for kind in ("persons", "subjects", "places", "items")],
        "doubts": catalog.review(limit=None),
        "stamps": snapshot.history.execute("SELECT * FROM stamps ORDER BY work").fetchall(),
    }


def write_something(catalog, rng, tmp_path):
    def some(kind):
        return rng.choice(column(catalog, f"SELECT ?x {{ ?x a {kind} }}"))

    action = rng.choice(
        ["change"] * 5 + ["remove"] * 2 + ["same", "same", "different", "pin", "exclude", "undo", "correct", "name"]
    )
    if action == "change":
        rows = [record(rng, number) for number in rng.sample(range(90), rng.randint(1, 3))]
        catalog.ingest(write_csv(tmp_path / "change.csv", *rows), source="s")
    elif action == "remove":
        catalog.remove("s", rng.choice(column(catalog, "SELECT ?id { ?r a tsr:Record ; dcterms:identifier ?id }")))
    elif action in ("same", "different"):
        kind = rng.choice(["frbr:Work", "frbr:Person", "frbr:Subject", "frbr:CorporateBody"])
        entity = some(kind)
        merges = catalog.merges(entity) if action == "different" else []
        catalog.decide(action, entity, rng.choice(merges).b.handle if merges else some(kind))
    elif action in ("pin", "exclude"):
        work = some("frbr:Work")
        holding = column(catalog, f"SELECT ?c {{ ?m tsr:member <{work}> ; tsr:parent* ?c }}")
        catalog.decide(action, work, rng.choice(holding) if action == "exclude" else some("dcmitype:Collection"))
    elif action == "correct":
        field, value = rng.choice([("title", "Tides"), ("year", "1999"), ("advisor", "Orr, Una"), ("place", "Crete")])
        catalog.correct(rng.choice([some("frbr:Work"), some("frbr:Person")]), field, value)
    elif action == "name":
        catalog.correct(some(rng.choice(["frbr:Person", "frbr:CorporateBody"])), "name", "Renamed")
    elif catalog.decisions():
        catalog.undo(rng.choice(catalog.decisions()).number)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_any_sequence_of_writes_equals_a_rebuild(catalog, tmp_path, monkeypatch, caplog, seed):
    said = catalog.said
    monkeypatch.setattr(tables, "OVERLAY_FROM", 0 if seed % 2 else tables.OVERLAY_FROM)
    monkeypatch.setattr(tables, "MOST_WAITING", 3 if seed > 1 else tables.MOST_WAITING)
    monkeypatch.setattr(evaluation, "_WORKS_AT_ONCE", 2 if seed in (1, 2) else 800)
    monkeypatch.setattr(journal, "MOST_DELTA", 40_000 if seed == 2 else journal.MOST_DELTA)
    if has_columns := seed % 2 == 0:
        catalog = Catalog(catalog.directory, settings={"sparql_columns_from": 1}, progress=said.append)
    rng = random.Random(seed)
    catalog.ingest(write_csv(tmp_path / "start.csv", *(record(rng, number) for number in range(70))), source="s")
    if seed % 4 == 0:
        (tmp_path / "mine.rq").write_text(META)
        catalog.add_view(tmp_path / "mine.rq")
    if seed % 2:
        search = searches.Search(f"({TITLES[0]}) OR ({KEYWORDS[0]}) OR notes -author:kim", division="year")
        name = catalog.desk.collecting.save(catalog.desk.collecting.draft("Saved", "", searches.query(search)))
        assert 0 < catalog.snapshot().collections.get(f"{name}/").size < 70
    issued = set()
    for _ in range(2):
        for _ in range(6):
            issued.update(column(catalog, "SELECT ?x { ?x a [] FILTER(?x != <>) }"))
            try:
                write_something(catalog, rng, tmp_path)
            except InputError as refusal:
                assert "one and the same" in str(refusal) or "only groups" in str(refusal)
        graph, rest = triples(catalog), served(catalog)
        assert catalog.check() == []
        if has_columns:
            snapshot = catalog.snapshot()
            ours, theirs = answers(snapshot.store, snapshot.source.columns, "SELECT * { ?s ?p ?o }", snapshot.base)
            assert ours == theirs
        catalog.rebuild()
        assert graph == triples(catalog)
        assert rest == served(catalog)
    assert not [line for line in said + caplog.messages if "warning" in line or "again" in line]
    assert [path for path in issued if catalog.snapshot().locate(path).status == "missing"] == []


@pytest.mark.slow
def test_a_change_of_schemes_or_settings_decomposes_no_work_and_equals_a_rebuild(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "ALWAYS_LEARN_UP_TO", 0)
    rng, scheme = random.Random(5), tmp_path / "priorities.csv"
    catalog.ingest(write_csv(tmp_path / "start.csv", *(record(rng, number) for number in range(50))), source="s")
    (tmp_path / "mine.rq").write_text(
        "CONSTRUCT { <> tsr:member ?work } "
        "WHERE { ?all tsr:subjectMinWorks ?least . ?work tsr:year ?year FILTER(?year > 2014 + ?least) }"
    )
    catalog.add_view(tmp_path / "mine.rq")

    def with_scheme(rows):
        scheme.write_text(f"code,label,examples\n{rows}\n")
        catalog.add_authority("scheme", scheme)

    def with_settings(**settings):
        with Catalog(catalog.directory, settings=settings).writing() as write:
            write.run()

    steps = (
        (lambda: with_scheme("food,Food,olive oil; tomato\nbees,Bees,beekeeping"), {}),
        (lambda: with_scheme("food,Crops,tomato"), {}),
        (lambda: catalog.remove_authority("scheme", scheme.name), {}),
        (lambda: with_settings(**changed), changed := {"theme_min_works": 8, "trend_years": 1, "subject_min_works": 9}),
    )
    for change, settings in steps:
        before = triples(catalog)
        with monkeypatch.context() as patch:
            patch.delattr("graphstore.pipeline.works.decompose")
            change()
        graph, rest = triples(catalog), served(catalog)
        Catalog(catalog.directory, settings=settings).rebuild()
        assert before != graph == triples(catalog)
        assert rest == served(catalog)


def test_a_write_in_worker_processes_equals_a_rebuild_in_one(tmp_path, monkeypatch):
    rng, catalog = random.Random(9), Catalog(tmp_path / "data", settings={"build_workers": 2})
    with monkeypatch.context() as patch:
        patch.setattr(build, "PARALLEL_FROM", 5)
        for numbers in (range(80), range(70, 88)):
            catalog.ingest(write_csv(tmp_path / "a.csv", *(record(rng, number) for number in numbers)), source="s")
    graph, rest = triples(catalog), served(catalog)
    assert catalog.snapshot().manifest.patches == 1
    catalog.rebuild()
    assert (graph, rest) == (triples(catalog), served(catalog))


def test_one_ingest_gives_the_same_graph_in_any_order(tmp_path):
    rng = random.Random(7)
    rows = [record(rng, number) for number in range(80)]
    graphs = []
    for name in ("one", "other"):
        rng.shuffle(rows)
        files = [write_csv(tmp_path / f"{name}{n}.csv", *rows[n::3]) for n in range(3)]
        made = Catalog(tmp_path / name)
        made.ingest(*files, source="s")
        graphs.append(triples(made, timestamps=False))
    assert graphs[0] == graphs[1]


def test_a_small_write_links_large_tables_and_leaves_the_last_snapshot_unchanged(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "OVERLAY_FROM", 0)
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "1", "title": "First title"}), source="s")
    old = catalog.snapshot()
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "1", "title": "Second title"}), source="s")
    new = catalog.snapshot()
    (work,) = new.works.every(Selection())
    assert (new.path / "tables/works.sqlite").samefile(old.path / "tables/works.sqlite")
    assert (old.summary(work).label.value, new.summary(work).label.value) == ("First title", "Second title")
