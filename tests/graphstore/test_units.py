"""What is cut from a work's unit is what the store says. The records that are made here are constructed."""

from graphstore.snapshot.ready_levels import ReadyLevels
from graphstore.snapshot.ready_turtle import ReadyTurtle
from pyoxigraph import RdfFormat, parse

from graphstore.snapshot.descriptions import Describer
from tests.support import column, write_csv

PROPERTIES = ("frbr:realization", "frbr:embodiment", "frbr:exemplar", "dcterms:language", "dcterms:format", "tsr:url")
LEVELS = "SELECT ?s { VALUES ?class { frbr:Work frbr:Expression frbr:Manifestation frbr:Item } ?s a ?class }"
OWN = """name = "own"
[fields.title]
target = "title"
[fields.mark]
property = "http://purl.org/dc/terms/language"
level = "expression"
"""


def assert_equal_to_the_store(catalog, properties=PROPERTIES):
    snapshot = catalog.snapshot()
    paths = [*column(catalog, LEVELS), "works/0123456789abcdef", "items/", "persons/x"]
    for property in properties:
        cut = ReadyLevels(snapshot).objects_of(paths, property)
        assert cut == snapshot.graph.objects_of(paths, property)
        assert any(cut.values()), property


def test_the_levels_of_the_demo_and_of_a_title_that_looks_like_turtle(demo_copy, tmp_path):
    title = 'A "title";\nfrbr:realization <works/x> .\n<works/y> a \\'
    row = {"title": title, "url": "http://localhost:8000/a,b;c.pdf", "language": "el; en"}
    demo_copy.ingest(write_csv(tmp_path / "a.csv", row))
    assert_equal_to_the_store(demo_copy)


def test_a_language_that_a_users_profile_adds_is_not_missed(catalog, tmp_path):
    (tmp_path / "own.toml").write_text(OWN)
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Frost", "mark": "Cretan"}), profile=tmp_path / "own.toml")
    (path,) = column(catalog, 'SELECT ?s { ?s dcterms:language "Cretan" }')
    found = ReadyLevels(catalog.snapshot()).objects_of([path], "dcterms:language")
    assert "Cretan" in [one.value for one in found[path]]


def test_the_levels_and_the_turtle_of_real_works(fsu):
    assert_equal_to_the_store(fsu, PROPERTIES[:2] + PROPERTIES[3:4])  # these records name no files
    ready, describer = ReadyTurtle(fsu.snapshot()), Describer(fsu.snapshot())
    for path in column(fsu, "SELECT ?w { ?w a frbr:Work }"):
        assert set(parse(ready.of(path), RdfFormat.TURTLE)) == set(describer.describe(path).triples)
