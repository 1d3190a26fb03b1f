import csv
import io
import json
import re
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
import rdflib
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, Store, parse

from graphstore import Catalog
from graphstore.identity.authority import read_authority
from graphstore.operations.export import FORMATS, export, export_works
from mappings.model.cleaning import clean
from ontology.errors import InputError
from ontology.terms import PREFIXES
from tests.support import column, select, tessera, triples, write_csv

RDF = {"ttl": "turtle", "nt": "nt", "jsonld": "json-ld", "rdfxml": "xml"}


def exported(catalog, format, collection=None):
    return b"".join(export(catalog.snapshot(), format, collection)).decode()


def parsed(catalog, format, collection=None):
    return list(parse(exported(catalog, format, collection), RdfFormat.from_extension(FORMATS[format].extension)))


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("format", RDF)
def test_rdf_holds_the_whole_graph_for_two_parsers(demo, format):
    assert sorted(str(quad.triple) for quad in parsed(demo, format)) == sorted(triples(demo))
    assert len(rdflib.Graph().parse(data=exported(demo, format), format=RDF[format])) == len(triples(demo))


def test_a_collection_holds_its_works_and_all_that_they_point_at(demo):
    quads, store, base = parsed(demo, "nt", "years/2019"), Store(), demo.snapshot().base
    store.extend(quads)

    def found(pattern):
        solutions = store.query(f"SELECT DISTINCT ?x {{ {pattern} }}", prefixes=PREFIXES)
        return sorted(row[0].value.removeprefix(base) for row in solutions)

    assert len(quads) == len(store) and {str(quad.triple) for quad in quads} < triples(demo)
    assert found("?x a dcmitype:Collection") == ["collections/years/2019"]
    assert found("?x a frbr:Work") == column(demo, "SELECT ?w { ?w tsr:year 2019 }")
    for path in ("frbr:realization/frbr:embodiment/frbr:exemplar", "rel:ths/foaf:name", "dcterms:spatial/tsr:within+"):
        assert found(f"?w {path} ?x") == column(demo, f"SELECT DISTINCT ?x {{ ?w tsr:year 2019 ; {path} ?x }}") != []
    assert not found(f'?s ?p ?x FILTER(isIRI(?x) && STRSTARTS(STR(?x), "{base}")) MINUS {{ ?x rdfs:label ?l }}')


@pytest.mark.parametrize("collection", [None, "places", "collections/years/2019"])
def test_each_flat_format_has_an_entry_for_each_work(demo, collection):
    path = collection and {"places": "places/"}.get(collection, "years/2019")
    size = demo.snapshot().collections.get(path).size if path else demo.status().works
    counts = {
        "csv": lambda text: len(rows(text)),
        "dspace-csv": lambda text: len(rows(text)),
        "bibtex": lambda text: len(set(re.findall(r"^@\w+\{(\S+),$", text, re.M))),
        "ris": lambda text: text.count("\r\nER  - \r\n"),
        "csl-json": lambda text: len({item["id"] for item in json.loads(text)}),
        "apa": lambda text: len(text.splitlines()),
    }
    assert {name: count(exported(demo, name, collection)) for name, count in counts.items()} == dict.fromkeys(
        counts, size
    )


def test_a_thesis_in_ris_and_csl(catalog, tmp_path):
    row = {"title": "Salt", "author": "Ash, Ada", "advisor": "Fenn, Ines", "year": "2019-06", "type": "masterThesis"}
    more = {"thesis.degree.grantor": "Northmere University", "dc.identifier.doi": "10.5555/a<1>"}
    catalog.ingest(write_csv(tmp_path / "a.csv", row | more))
    lines = ["TY  - THES", "AU  - Ash, Ada", "A3  - Fenn, Ines", "DA  - 2019/06//", "PB  - Northmere University"]
    assert set(lines) < set(exported(catalog, "ris").splitlines())
    (item,) = json.loads(exported(catalog, "CSL_JSON"))
    assert (item["type"], item["genre"], item["DOI"]) == ("thesis", "Master's thesis", "10.5555/a<1>")
    assert (item["author"], item["issued"]) == ([{"family": "Ash", "given": "Ada"}], {"date-parts": [[2019, 6]]})


def test_an_empty_catalogue_exports_valid_files(catalog):
    catalog.init()
    assert [json.loads(exported(catalog, "csl")), rows(exported(catalog, "dspace")), exported(catalog, "bib")] == [
        [],
        [],
        "",
    ]


def test_chosen_works_keep_their_order_and_unknown_ids_are_passed_over(demo):
    ids = [path[6:] for path in column(demo, "SELECT ?w { ?w tsr:year 2019 }")][::-1]
    assert [
        item["id"] for item in json.loads(b"".join(export_works(demo.snapshot(), "csl-json", [*ids, "x y", *ids])))
    ] == ids
    assert b"".join(export_works(demo.snapshot(), "nt", ["x y", ids[0]])).count(b"core#Work>") == 1


def test_a_wrong_name_raises_before_any_chunk(demo, tmp_path):
    with pytest.raises(InputError, match='no export format "pdf"; use one of ttl'):
        export(demo.snapshot(), "pdf", None)
    done = tessera("export", "--format", "ttl", "--collection", "nothing", "-o", tmp_path / "a", data=demo.directory)
    assert (done.returncode, list(tmp_path.iterdir())) == (1, []) and "no collection nothing" in done.stderr


def test_a_stream_may_change_threads_and_be_dropped(demo):
    chunks = export(demo.snapshot(), "nt", "years")
    for _ in range(2):
        with ThreadPoolExecutor(1) as thread:
            assert thread.submit(next, chunks).result()
    chunks.close()
    assert "tessera-export" not in [thread.name for thread in threading.enumerate()]


def test_skos_reads_back_as_an_authority_file(demo, catalog, tmp_path):
    (tmp_path / "subjects.ttl").write_text(text := exported(demo, "skos"), encoding="utf-8")
    assert catalog.add_authority("keywords", tmp_path / "subjects.ttl") == demo.status().subjects
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": "Salt", "dc.subject[pt]": "Aprendizagem de máquina"}))
    assert "Machine learning" in column(catalog, "SELECT ?label { ?w dcterms:subject/skos:prefLabel ?label }")
    some = read_authority("some.ttl", exported(demo, "skos", "years/2019").encode())
    assert {entry.uri for entry in some} < {entry.uri for entry in read_authority("all.ttl", text.encode())}


def assert_ingests_again(first, second, path):
    path.write_text(exported(first, "dspace-csv"), encoding="utf-8", newline="")
    assert not second.ingest(path).unmapped
    labels = "dcterms:creator|rel:ths|rel:dgc|rel:dgg|tsr:department|dcterms:type"
    for property in ("a", "tsr:year", f"({labels})/rdfs:label", "frbr:realization/dcterms:abstract"):
        query = f"SELECT DISTINCT ?w ?title ?value {{ ?w a frbr:Work ; rdfs:label ?title ; {property} ?value }}"
        assert sorted(row[1:] for row in select(second, query)) == sorted(row[1:] for row in select(first, query))


def test_dspace_csv_ingests_again_to_the_same_works(demo, catalog, tmp_path):
    assert_ingests_again(demo, catalog, tmp_path / "all.csv")
    query = "SELECT (COUNT(DISTINCT ?s) AS ?subjects) (COUNT(*) AS ?uses) { ?w a frbr:Work ; dcterms:subject ?s }"
    assert select(catalog, query) == select(demo, query)


def as_dspace_imports(text):
    """The values of each row, split as DSpace's MetadataImport splits them. It fails where that would."""
    values = []
    for row in rows(text):
        for cell in list(row.values())[2:]:
            for value, *authority in (one.split("::") for one in cell.split("||")):
                assert not authority or (authority[0].startswith("http") and int(authority[1]) == 600), cell
                values.append(clean(value))
    return values


def test_dspace_csv_imports_into_dspace_as_new_items(demo):
    text = exported(Catalog(demo.directory, settings={"dspace_collection": "123456789/2"}), "dspace-csv")
    assert {(row["id"], row["collection"]) for row in rows(text)} == {("+", "123456789/2")}
    assert any(" › " in value for value in as_dspace_imports(text))
    with pytest.raises(InputError, match="must be a handle"):
        exported(Catalog(demo.directory, settings={"dspace_collection": "=1+1"}), "dspace-csv")


AWKWARD = ['=HYPERLINK("x")', "+1 or -1", "@a b", "'=x y", "a || b |||", "a::b::600", "} {{ \\ %", 'a "b", c', "]]> &"]
AWKWARD += ["std::vector"]
TEXTS = st.text(
    st.characters(exclude_categories=["Cs", "Cc", "Cn"]) | st.sampled_from("=+-@'\"|:;,{}\\<>&% "), max_size=30
)


@settings(max_examples=4, phases=[Phase.generate])  # to shrink a failure would take minutes
@given(st.lists(TEXTS, min_size=25, max_size=25))
def test_any_text_survives_ingest_and_export(texts):
    titles = [clean(f"{text} {n:03} salt") for n, text in enumerate(texts)] + AWKWARD
    records = "".join(f"<dc><title>{escape(title)}</title></dc>" for title in titles)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "a.xml").write_text(f"<records>{records}</records>", encoding="utf-8")
        (catalog := Catalog(folder / "first")).ingest(folder / "a.xml")
        titles.sort()
        for format in RDF:
            said = {q.object.value for q in parsed(catalog, format) if q.predicate.value.endswith("/terms/title")}
            assert sorted(said) == titles, format
        assert sorted(item["title"] for item in json.loads(exported(catalog, "csl-json"))) == titles
        assert sorted(line[6:] for line in exported(catalog, "ris").split("\r\n") if line[:2] == "TI") == titles
        assert all(title in exported(catalog, "apa") for title in titles)
        for entry in exported(catalog, "bibtex").split("\n\n"):
            assert entry.count("{") == entry.count("}")
        for format, trimmed in (("csv", " "), ("dspace-csv", "")):  # for DSpace, a space is what guards a formula
            cells = [cell for row in rows(exported(catalog, format)) for cell in row.values()]
            assert not [cell for cell in cells if cell.lstrip(trimmed).startswith(("=", "+", "-", "@"))]
        assert {"a::b::600", "std::vector"} < set(as_dspace_imports(exported(catalog, "dspace-csv")))
        assert_ingests_again(catalog, Catalog(folder / "second"), folder / "again.csv")
