import pytest
from graphstore.decompose.turtle import Node, prologue, string
from pyoxigraph import RdfFormat, parse

from graphstore import Catalog
from graphstore.sparql.columns import cutting
from graphstore.views import evaluation
from tests.support import triples

HEAD = prologue("https://example.org/a/b/").encode()
AWKWARD = ["a, b; c .", "line\n;\n,\n .\n", 'say "so" \\', "\t\r\x00\u2028 é", " ", "a", "<works/1>"]


def read(path):
    found = []
    for terms, rows in cutting.cut(path):
        full = cutting.in_full(HEAD, terms).to_pylist()
        found += [" ".join(full[id] for id in row) for row in rows]
    return found


@pytest.mark.parametrize("at_once", [1, 40, 1 << 20])
def test_it_gives_what_the_parser_gives(tmp_path, monkeypatch, at_once):
    monkeypatch.setattr(cutting, "_BYTES_AT_ONCE", at_once)
    node = Node("works/1", "frbr:Work,\nskos:Concept", '"Τίτλος"@EL-gr')
    node.add("dcterms:title", map(string, AWKWARD))
    node.add("tsr:member", ["<collections/a%20b/../c>", "<collections/years/>", "<>", "<mailto:x>", "1.50", "true"])
    turtle = f'{node}<http://x/s> <http://x/p> "v"^^xsd:gYear .\n{node}'.encode()
    (path := tmp_path / "some.ttl").write_bytes(turtle)
    assert read(path) == [str(quad.triple) for quad in parse(HEAD + turtle, RdfFormat.TURTLE, lenient=True)]


@pytest.mark.parametrize(
    "turtle", ["<a> <b> <c>,<d> .\n", "<a> <b> <c>; <d> <e> .\n", "<a> <b>\n<c> .\n", "<a> <b> <c>;\n"]
)
def test_turtle_that_is_laid_out_otherwise_is_refused(tmp_path, turtle):
    (path := tmp_path / "some.ttl").write_text(turtle)
    with pytest.raises(ValueError, match="one object to a line"):
        read(path)


def test_built_in_views_give_on_the_columns_what_they_give_on_the_store(demo_copy, monkeypatch):
    answered, real = [], evaluation.construct_on_columns
    monkeypatch.setattr(
        "graphstore.pipeline.collections.construct_on_columns",
        lambda *given: answered.append(real(*given)) or answered[-1],
    )
    on_store = Catalog(demo_copy.directory, settings={"sparql_columns": False})
    on_store.rebuild()
    expected = triples(on_store)
    assert not answered
    on_columns = Catalog(demo_copy.directory, settings={"sparql_columns_from": 1})
    on_columns.rebuild()
    assert answered and all(answered)
    assert triples(on_columns) == expected
