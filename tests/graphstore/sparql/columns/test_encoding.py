import msgspec
from pyoxigraph import RdfFormat, parse

from graphstore import Catalog
from graphstore.sparql.columns import encoding
from graphstore.sparql.columns.steps import NODES, Step
from graphstore.views import evaluation
from mappings.model.nodes import Literal, NodeBuilder, Scalar
from mappings.writers.turtle import prologue, write_nodes
from tests.support import triples

HEAD = prologue("https://example.org/a/b/").encode()
AWKWARD = ["a, b; c .", "line\n;\n,\n .\n", 'say "so" \\', "\t\r\x00\u2028 é", " ", "a", "<works/1>"]


def test_it_gives_what_the_parser_gives(tmp_path):
    node = NodeBuilder("works/1", "frbr:Work skos:Concept", Literal("Τίτλος", "el-gr"))
    node.add("dcterms:title", map(Literal, AWKWARD))
    node.add("tsr:member", ["collections/a%20b/../c", "collections/years/", "", "mailto:x", 7, Scalar("1.50")])
    node.string("<http://x/p>", "v", "xsd:gYear")
    nodes = [node.build()] * 2
    (path := tmp_path / f"some{NODES}").write_bytes(msgspec.json.Encoder().encode_lines(nodes))
    ((terms, rows),) = encoding.encoded(Step(True, path))
    full = encoding.in_full(HEAD, terms).to_pylist()
    parsed = parse(HEAD + write_nodes(nodes).encode(), RdfFormat.TURTLE, lenient=True)
    assert [" ".join(full[id] for id in row) for row in rows] == [str(quad.triple) for quad in parsed]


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
