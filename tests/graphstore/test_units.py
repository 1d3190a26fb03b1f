"""What is read from a work's unit is what the store says. The records that are made here are constructed."""

from graphstore.snapshot.descriptions import Describer
from graphstore.snapshot.graph import Graph
from tests.support import column, write_csv

LEVELS = "SELECT ?s { VALUES ?class { frbr:Work frbr:Expression frbr:Manifestation frbr:Item } ?s a ?class }"
OWN = """name = "own"
[fields.title]
target = "title"
[fields.mark]
property = "http://purl.org/dc/terms/language"
level = "expression"
"""


def assert_equal_to_the_store(catalog, every=1):
    snapshot = catalog.snapshot()
    stored, describer = Graph(snapshot.store, snapshot.base, 0), Describer(snapshot)
    for path in column(catalog, LEVELS)[::every]:
        properties = [name for name, _ in stored.describe(path).statements if name != "a" and name[0] != "<"]
        assert properties
        assert [snapshot.graph.objects(path, one) for one in properties] == [
            stored.objects(path, one) for one in properties
        ]
        described = {quad.triple for quad in describer.describe(path).triples}
        assert {quad.triple for quad in stored.quads(path)} <= described
        assert all(any(snapshot.store.quads_for_pattern(*triple)) for triple in described)
    assert snapshot.graph.objects_of(["works/0123456789abcdef", "items/", "persons/x"], "rdfs:label").popitem()[1] == ()


def test_the_demo_with_a_title_that_looks_like_turtle_and_a_view_with_a_typed_label(demo_copy, tmp_path):
    title = 'A "title";\nfrbr:realization <works/x> .\n<works/y> a \\'
    row = {"title": title, "url": "http://localhost:8000/a,b;c.pdf", "language": "el; en", "keywords": "<subjects/z>"}
    demo_copy.ingest(write_csv(tmp_path / "a.csv", row))
    typed = "CONSTRUCT { <all> tsr:member ?w ; rdfs:label 7 ; tsr:about ?w } WHERE { ?w tsr:year 2020 }"
    (tmp_path / "typed.rq").write_text(typed)
    demo_copy.add_view(tmp_path / "typed.rq")
    assert_equal_to_the_store(demo_copy)


def test_a_language_that_a_users_profile_adds_is_not_missed(catalog, tmp_path):
    (tmp_path / "own.toml").write_text(OWN)
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Frost", "mark": "Cretan"}), profile=tmp_path / "own.toml")
    (path,) = column(catalog, 'SELECT ?s { ?s dcterms:language "Cretan" }')
    assert "Cretan" in catalog.snapshot().graph.values(path, "dcterms:language")


def test_real_works(fsu):
    assert_equal_to_the_store(fsu, every=5)
