"""An analyst's own views."""

import pytest

from graphstore import Catalog, InputError, TesseraError
from tests.support import column, select, triples, write_csv

BY_YEAR = """#+ title: Theses by year
CONSTRUCT { ?c tsr:member ?work ; rdfs:label ?label }
WHERE { ?work tsr:year ?year . BIND(STR(?year) AS ?label) BIND(IRI(?label) AS ?c) }"""
CROSS_PRODUCT = (
    "CONSTRUCT { <> rdfs:label ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l } }"
)


@pytest.fixture
def filled(catalog, tmp_path):
    rows = [
        {"id": str(n), "title": title, "year": year}
        for n, (title, year) in enumerate([("Frost", 2020), ("Salt", 2020), ("Hail", 2021)])
    ]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    return catalog


def view(tmp_path, name, text):
    (tmp_path / f"{name}.rq").write_text(text, encoding="utf-8-sig")
    return tmp_path / f"{name}.rq"


def test_preview_shows_what_add_then_stores(filled, tmp_path):
    before, path = triples(filled), view(tmp_path, "mine", BY_YEAR)
    previewed = filled.preview_view(path)
    assert [(c.path, c.label, c.size) for c in sorted(previewed)] == [
        ("mine/", "Theses by year", 3), ("mine/2020", "2020", 2), ("mine/2021", "2021", 1),
    ]  # fmt: skip
    assert triples(filled) == before
    filled.add_view(path)
    assert [filled.snapshot().collections.get(c.path) for c in previewed] == previewed
    filled.remove_view("mine")
    assert triples(filled) == before
    assert filled.snapshot().locate("collections/mine/2020").status == "gone"


def test_a_view_follows_each_write(filled, tmp_path):
    filled.add_view(view(tmp_path, "mine", BY_YEAR))
    filled.ingest(write_csv(tmp_path / "a.csv", {"id": "2", "title": "Hail", "year": "2020"}))
    assert select(filled, 'SELECT ?c ?n { ?c tsr:view "mine" ; tsr:size ?n }') == [
        ("collections/mine/", "3"),
        ("collections/mine/2020", "3"),
    ]


def test_faulty_views_are_refused_with_their_cause(filled, tmp_path):
    before = triples(filled)
    impatient = Catalog(filled.directory, settings={"view_timeout": 2})
    for text, cause in [
        ("CONSTRUCT { ?c tsr:member ?w }\nWHERE { ?w a", "syntax error at line 2"),
        ("SELECT * { ?s ?p ?o }", "must be a CONSTRUCT"),
        ("INSERT DATA { <a> <b> <c> }", "Update is refused"),
        ("CONSTRUCT { <> tsr:member ?w } WHERE { sErViCe?nowhere{ ?w ?p ?o } }", "SERVICE is refused"),
        ("#+ reads: bad\nCONSTRUCT {} WHERE {}", "cycle"),
        ("#+ reads: absent\nCONSTRUCT {} WHERE {}", "no such view"),
        ('CONSTRUCT { ?w rdfs:label "x" } WHERE { ?w a frbr:Work }', "not one of its own collections"),
        ("CONSTRUCT { <../years/2020> tsr:member ?w } WHERE { ?w a frbr:Work }", "not one of its own collections"),
        ("CONSTRUCT { <a> tsr:member ?w ; tsr:parent <../years/> } WHERE { ?w a frbr:Work }", "gives bad/a the parent"),
        ("CONSTRUCT { <> tsr:member ?i } WHERE { ?i a frbr:Item }", "only a Work"),
        ("CONSTRUCT {} WHERE " + "{" * 20000 + "}" * 20000, "nested too deeply"),
        (CROSS_PRODUCT, "view_timeout"),
    ]:
        with pytest.raises(TesseraError, match=cause):
            (impatient if text is CROSS_PRODUCT else filled).add_view(view(tmp_path, "bad", text))
    assert triples(filled) == before
    assert "bad" not in filled.snapshot().views


def test_views_that_read_views_run_in_order_and_cannot_form_a_cycle(filled, tmp_path):
    filled.add_view(view(tmp_path, "zeta", BY_YEAR))
    busy = "#+ reads: zeta\nCONSTRUCT { <> tsr:membersFrom ?c } WHERE { ?c tsr:parent <../zeta/> ; tsr:size 2 }"
    assert [c.size for c in filled.preview_view(view(tmp_path, "alpha", busy))] == [2]
    filled.add_view(tmp_path / "alpha.rq")
    filled.rebuild()
    assert column(filled, "SELECT ?t { <collections/alpha/> tsr:member/rdfs:label ?t }") == ["Frost", "Salt"]
    with pytest.raises(TesseraError, match=r"cycle: (alpha > zeta > alpha|zeta > alpha > zeta)"):
        filled.add_view(view(tmp_path, "zeta", "#+ reads: alpha\n" + BY_YEAR))
    with pytest.raises(InputError, match="alpha reads zeta"):
        filled.remove_view("zeta")


def test_built_in_views_cannot_be_replaced_or_removed(filled, tmp_path):
    with pytest.raises(InputError, match="built-in"):
        filled.add_view(view(tmp_path, "years", BY_YEAR))
    with pytest.raises(InputError, match="built-in"):
        filled.remove_view("years")


def test_a_view_that_fails_later_is_reported_and_does_not_block_an_ingest(filled, tmp_path):
    text = "CONSTRUCT { <> tsr:member ?x } WHERE { { ?x a frbr:Work } UNION { ?x a frbr:Person } }"
    filled.add_view(view(tmp_path, "fragile", text))
    assert filled.ingest(write_csv(tmp_path / "b.csv", {"id": "1", "title": "Bees", "author": "Abel, Ann"})).added == 1
    assert filled.status().works == 4
    assert "only a Work" in filled.status().view_errors["fragile"]
    assert any("view fragile failed" in line for line in filled.said)
    filled.remove("b.csv")
    assert (filled.status().view_errors, filled.snapshot().collections.get("fragile/").size) == ({}, 3)


def test_parents_that_run_in_a_circle_are_broken(filled, tmp_path):
    text = "CONSTRUCT { <a> tsr:parent <b> ; tsr:member ?w . <b> tsr:parent <a> } WHERE { ?w a frbr:Work }"
    assert [(c.path, c.parent) for c in filled.preview_view(view(tmp_path, "loop", text))] == [
        ("loop/", ""),
        ("loop/a", "loop/"),
    ]


def test_a_root_names_its_hundred_largest_children_after_each_write(catalog, tmp_path):
    def largest():
        return {int(y) for y in column(catalog, "SELECT ?y { <collections/years/> tsr:largest/rdfs:label ?y }")}

    rows = [{"id": str(year), "title": f"Harvest {year}", "year": year} for year in range(1900, 2002)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    assert largest() == set(range(1900, 2000))
    catalog.ingest(write_csv(tmp_path / "a.csv", {"id": "more", "title": "Hail", "year": 2001}))
    assert largest() == {*range(1900, 1999), 2001}
