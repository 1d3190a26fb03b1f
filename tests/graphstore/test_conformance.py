"""The graph against its shapes, and its terms against the vocabularies that define them."""

import re
from pathlib import Path

import pyshacl
import pytest
import rdflib
from pyoxigraph import DefaultGraph, NamedNode, RdfFormat

import ontology
from graphstore import Catalog
from ontology.codes import ACCESS_CODES
from ontology.terms import COAR_ACCESS, COAR_TYPE, PREFIXES, expand

ROOT = Path(ontology.__file__).parents[1]
BORROWED = (*(iri for prefix, iri in PREFIXES.items() if prefix != "tsr"), COAR_TYPE, COAR_ACCESS)
# The W3C's own namespaces are not among the shared files; rdflib knows their terms.
CLOSED = {str(namespace): namespace for namespace in (rdflib.RDF, rdflib.RDFS, rdflib.OWL, rdflib.XSD)}


def as_rdflib(catalog):
    return rdflib.Graph().parse(
        data=catalog.snapshot().store.dump(None, RdfFormat.N_TRIPLES, from_graph=DefaultGraph()), format="nt"
    )


def violations(graph):
    conforms, _, text = pyshacl.validate(graph, shacl_graph=str(ROOT / "ontology/shapes.ttl"), inplace=True)
    return "" if conforms else text


@pytest.fixture(scope="module")
def every_field(tmp_path_factory):
    made = Catalog(tmp_path_factory.mktemp("every-field"))
    made.ingest(ROOT / "tests/fixtures/profiles")
    return made


@pytest.fixture(scope="module")
def terms(demo, every_field):
    """Every term in the graphs, and every one that the source, the views and the profiles spell out."""
    used = {
        t.value
        for c in (demo, every_field)
        for q in c.snapshot().store
        for t in (q.predicate, q.object)
        if isinstance(t, NamedNode)
    }
    pattern = re.compile(rf"(?<![\w:/-])(?:{'|'.join(PREFIXES)}):[A-Za-z]\w*\b(?!\{{)")
    files = [*ROOT.glob("graphstore/decompose/*.py"), *ROOT.glob("graphstore/**/*.rq"), *ROOT.glob("ontology/*.ttl")]
    used |= {expand(name) for path in files for name in pattern.findall(path.read_text(encoding="utf-8"))}
    for path in ROOT.glob("mappings/profiles/builtin/*.toml"):
        used |= set(map(expand, re.findall(r'^property = "(.*)"', path.read_text(encoding="utf-8"), re.MULTILINE)))
    return used - set(PREFIXES.values())


def test_the_sample_and_every_field_of_every_profile_conform(demo, every_field):
    assert violations(as_rdflib(demo)) == violations(as_rdflib(every_field)) == ""


@pytest.mark.slow
def test_real_records_of_every_syntax_conform(shared, catalog):
    catalog.ingest(*(path for path in (shared / "formats/samples").iterdir() if path.name != "sparql-protocol"))
    assert catalog.status().works > 70
    assert violations(as_rdflib(catalog)) == ""


def test_the_shapes_catch_a_work_with_no_expression(every_field):
    graph = as_rdflib(every_field)
    graph.remove(next(graph.triples((None, rdflib.URIRef(expand("frbr:realization")), None))))
    assert "frbr:realization" in violations(graph)


def test_every_coined_term_is_defined(terms):
    defined = rdflib.Graph().parse(ROOT / "ontology/tessera.ttl")
    commented = set(map(str, defined.subjects(rdflib.RDFS.comment)))
    assert {term for term in terms if term.startswith(PREFIXES["tsr"])} - commented == set()


def test_every_borrowed_term_exists(shared, terms):
    vocabularies = rdflib.Graph()
    for path in (shared / "formats/vocabularies").iterdir():
        if path.suffix != ".xml":
            vocabularies.parse(path)
    known = set(map(str, vocabularies.subjects()))
    known |= {
        term for term in terms for iri, closed in CLOSED.items() if term.startswith(iri) and term[len(iri) :] in closed
    }
    codes = re.findall(
        r"\bc_\w+", "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("ontology/data/codes*"))
    )
    assert codes
    borrowed = {term for term in terms if term.startswith(BORROWED)} | {
        (COAR_ACCESS if code in ACCESS_CODES.values() else COAR_TYPE) + code for code in codes
    }
    assert len(borrowed) > 80
    assert borrowed - known == set()
