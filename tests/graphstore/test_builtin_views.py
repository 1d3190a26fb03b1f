"""The exact members of every built-in view on the bundled sample, with the near misses that must stay out."""

import re
from collections import defaultdict

import pytest

from graphstore import Catalog
from graphstore.sparql.examples import library
from graphstore.views.definition import builtin_views
from mappings.profiles.profile import GENERAL
from tests.support import column, select, write_csv

RECORD = "frbr:realization/frbr:embodiment/prov:wasDerivedFrom/dcterms:identifier"


def short(id):
    """oai:idaion.example.org:3 is i3, and the URL of Arenal's first thesis is a1."""
    found = re.fullmatch(r"(?:oai:|https://)(\w)\w+\.example\.org(?::|/tesis/)([\w-]+)(?:\.pdf)?", id)
    return (
        id if not found else found[2] if found[1] == "n" else {"p": "br", "t": "g"}.get(found[1], found[1]) + found[2]
    )


def records(catalog, pattern):
    return {short(id) for id in column(catalog, f"SELECT ?id {{ {pattern} . ?work {RECORD} ?id }}")}


def tree(catalog, view):
    """The records behind each collection's own members, by its trail of labels."""
    collections, found = catalog.snapshot().collections, defaultdict(set)
    for path, id in select(catalog, f'SELECT ?c ?id {{ ?c tsr:view "{view}" ; tsr:member/{RECORD} ?id }}'):
        own = collections.get(path.removeprefix("collections/"))
        trail = [above.label for above in (*collections.ancestors(own.path), own)][1:]
        found[" > ".join(trail)].add(short(id))
    return found


def ids(text):
    return set(text.split())


def path_of(catalog, record):
    (work,) = {w for w, id in select(catalog, f"SELECT ?w ?id {{ ?w {RECORD} ?id }}") if short(id) == record}
    return work


def test_the_sample_shows_every_view_and_every_profile(demo):
    assert set(builtin_views()) == ids(
        "organisation years types advisors funders libraries source-collections subjects classification topics places "
        "sectors distinguished published surveys formats interdisciplinary trends place-subjects themes fields "
        "goals methods headings collaborations"
    )
    assert [name for name in builtin_views() if not demo.snapshot().collections.get(f"{name}/").size] == []
    assert set(column(demo, "SELECT DISTINCT ?p { ?r tsr:profile ?p }")) == GENERAL


EXACT = {
    # i2 and i3 name their advisor in capitals and in Latin script; Καλλέργη changed sector in 2021.
    "sectors": {
        "Τομέας Φυτικής Παραγωγής > Εργαστήριο Θερμοκηπίων": "i1 i2 i3 i7",
        "Τομέας Φυτικής Παραγωγής": "i4 i5",
        "Τομέας Φυτοπροστασίας": "i6",
        "Τομέας Υδραυλικών Έργων": "i8 i9 i10 i11 i16 i17",
    },
    # i14 meets its advisor's criteria; i15 is too short, and i11 has another advisor.
    "distinguished": {"": "i3 i9 i14"},
    # The article itself, and theses that merely have a handle, stay out.
    "published": {"": "etd-2"},
    # i10 is titled a "μελέτη" and flagged false. The abstract of i6 says "study", and names no method.
    "surveys": {
        "Agricultural and veterinary sciences": "i5",
        "Education": "br3",
        "Environmental engineering": "t7",
        "Departamento de Economía Aplicada": "g7",
        "Department of Computer Science": "ms-1",
        "Only by their abstract > Departamento de Psicología": "a2",
        "Only by their abstract > Earth and environmental sciences": "etd-3",
        "Surveys and reviews": "i5 t7 ms-1",
        "Comparative studies": "g7",
        "Other studies": "br3",
        "Only by their abstract > Surveys and reviews": "a2 etd-3",
    },
    # Prates examines in three programmes and advises in none, so he joins none of them.
    "collaborations": {
        "Department of Geography + Department of History": "etd-1 nm-1 etd-2 etd-3",
        "Department of Computer Science + Department of History": "etd-4",
        "Τμήμα Γεωπονίας + Τμήμα Πολιτικών Μηχανικών": "i16 i17",
        "Programa de Pós-Graduação em Computação + Programa de Pós-Graduação em Recursos Hídricos": "t3",
    },
    # Two editorials and two letters titled "Carta" make no topic; nor do the two records of one thesis.
    "topics": {
        "Καλλιέργεια τομάτας σε θερμοκήπιο": "i1 i2 i3",
        "Formação de professores em escolas rurais": "br1 br2",
        "Satisfacción laboral y clima organizacional": "a1 a2 a3",
        "Tide mills of the estuary": "d1 d2",
        "Retreating glaciers and the water supply of Peru": "etd-2 art-1",
    },
    "funders": {"Fundação de Amparo do Planalto": "br2 br4 br5 t1 t2", "Ίδρυμα Νερού Ιδαίου": "i16"},
    # Water pollution and education are as popular, and are not rising. Climate change rises only as a keyword.
    "trends": {
        "Μηχανική μάθηση": "i7 i11 i14 i15 p3 t1 t2 t3 etd-3 etd-4",
    },
}
SOME = {
    "organisation": {
        "Ιδαίο Πολυτεχνείο > Σχολή Μηχανικών > Τμήμα Πολιτικών Μηχανικών > 2024": "i16",
        "Northmere University > College of Earth Sciences > Department of Geography > 2018": "etd-1 nm-1",
        "Northmere University > 2015": "nm-2",
    },
    # The articles were deposited in 2024 and the letters catalogued then; the notebooks have no date.
    "years": {"2024": "i7 i15 i16 t3 etd-4", "1957": "g3"},
    "types": {"journal article": "art-1 art-2 art-3", "letter": "g3 g4"},
    # Καλλέργη sat on the committees of i16 and i17; Valente co-advised t3.
    "advisors": {"Καλλέργη, Ελένη": "i4 i5 i6", "Valente, Sônia Regina": "t1 t2 t3 t4 t5 t6"},
    "libraries": {
        "Biblioteca Central do Planalto Azul": "br1 br3 br5",
        "Northmere University Library": "etd-1 nm-1 nm-2 nm-book-1 nm-book-2 nm-book-3 nm-book-4",
    },
    "source-collections": {
        "Ιδαίο Πολυτεχνείο > Εργασίες > Γεωπονία": "i1 i2 i3 i4 i5 i6 i7",
        "Northmere > Theses": "d1 d2 d4 d5",
    },
    "subjects": {"θερμοκήπιο": "i1 i2 i3 i12", "Geographic information systems (GIS)": "etd-2 etd-3", "Shellfish": ""},
    "classification": {"Technology > Γεωπονία": "i1 i2 i3 i4 i5 i6 i7", "Ciências Humanas > Educação": "br1 br2 br3"},
    "formats": {"image/vnd.dwg": "i8 i10", "video/mp4": "i7 i12", "application/msword": "i12"},
    "places": {
        "Europe > Greece > Crete > Heraklion": "i4 i8",
        "Europe > Greece > Crete > Messara": "i2",
        "Europe > Greece > Crete": "i16 p1",
        "Europe > Greece > Crete > Τμήμα Γεωπονίας": "i1 i2 i3 i4",
        "Europe > Greece > Crete > Technology": "i1 i2 i3 i4 i8 i9 i13",
        "South America > Peru > Ica > Ica": "a1 a2 a4",
    },
    "interdisciplinary": {
        "Μηχανική μάθηση": "i7 i11 i14 i15 p3 t1 t2 t3 etd-3 etd-4",
        "Θερμοκήπιο": "",  # one work of four is no real share
    },
    "place-subjects": {"Crete > Ρύπανση υδάτων in Crete": "i4 i8 i9", "Crete > Κρήτη in Crete": ""},
}


@pytest.mark.parametrize("view", EXACT)
def test_a_view_has_exactly_these_collections(demo, view):
    assert tree(demo, view) == {trail: ids(members) for trail, members in EXACT[view].items()}


@pytest.mark.parametrize("view", SOME)
def test_these_collections_have_exactly_these_members(demo, view):
    found = tree(demo, view)
    assert {trail: found[trail] for trail in SOME[view]} == {trail: ids(held) for trail, held in SOME[view].items()}


def test_words_that_only_look_like_places_make_none(demo):
    # Monte Carlo simulation, Java applets, turkey meat, Reading skills, "segundo Lima (2010)".
    assert records(demo, "?work dcterms:spatial []").isdisjoint(ids("t3 ms-1 d4 ms-2 br3"))


def test_formats_at_risk_are_marked(demo):
    marked = column(demo, 'SELECT ?f { ?c tsr:view "formats" ; tsr:formatRisk [] ; rdfs:label ?f }')
    assert marked == ["application/msword", "image/vnd.dwg"]


def test_a_size_counts_the_distinct_works_in_and_beneath_a_collection(demo):
    counted = "SELECT ?c (COUNT(DISTINCT ?w) AS ?n) { ?m tsr:member ?w ; tsr:parent* ?c } GROUP BY ?c"
    assert select(demo, counted) == select(demo, "SELECT ?c ?n { ?c tsr:size ?n }")


def test_every_membership_can_say_why(demo):
    snapshot = demo.snapshot()
    for collection, work in select(demo, "SELECT DISTINCT ?c ?w { ?m tsr:member ?w ; tsr:parent* ?c }"):
        reasons = snapshot.collections.why(snapshot.summary(work[6:]), collection[12:])
        assert reasons and all(reason.field and reason.words and reason.rule for reason in reasons), collection


@pytest.mark.parametrize(
    ("record", "view", "field", "words", "rule"),
    [
        ("i4", "places", "title", "Ηρακλείου", "gazetteer"),
        ("i2", "subjects", "keywords", "ΘΕΡΜΟΚΗΠΙΑ", "subject"),
        ("etd-3", "surveys", "abstract", "survey", ""),
        ("i14", "distinguished", "pages, keywords", "248; μηχανική μάθηση", "A long work on machine learning"),
        ("i3", "sectors", "advisor", "Papadakis, Georgios", "table of sectors"),
        ("i7", "trends", "keywords", "Μηχανική μάθηση", "rising"),
    ],
)
def test_a_reason_gives_field_words_and_rule(demo, record, view, field, words, rule):
    assert any(r[1:3] == (field, words) and rule in r.rule for r in demo.why(path_of(demo, record), view))


def test_changing_or_deleting_one_record_updates_every_collection_that_it_touches(demo_copy, tmp_path):
    work, source, id = path_of(demo_copy, "i4"), "Ιδαίο Πολυτεχνείο", "oai:idaion.example.org:4"
    held = f"SELECT DISTINCT ?v {{ ?c tsr:member <{work}> ; tsr:view ?v }}"
    assert len(column(demo_copy, held)) == 16
    demo_copy.ingest(
        write_csv(tmp_path / "a.csv", {"id": id, "title": "Nitrates in Crete", "year": "1957"}), source=source
    )
    assert column(demo_copy, held) == ["places", "years"]
    assert tree(demo_copy, "years")["1957"] == ids("g3 i4")
    assert "Heraklion > Ρύπανση υδάτων in Heraklion" not in tree(demo_copy, "place-subjects")
    demo_copy.remove(source, id)
    assert column(demo_copy, held) == []
    assert demo_copy.check() == []


def test_collaborations_follow_small_writes_and_pair_no_unit_with_its_parent(catalog, tmp_path):
    def write(*rows):
        lines = ["id,title,institution,faculty,department,advisor,committee", *rows]
        (tmp_path / "a.csv").write_text("\n".join(lines))
        catalog.ingest(tmp_path / "a.csv", source="a")
        return tree(catalog, "collaborations")

    def row(id, title, department, advisor, examiner=""):
        return f"{id},{title},Tarn University,Faculty of Science,{department},{advisor},{examiner}"

    physics, biology = "Department of Physics", "Department of Biology"
    assert write(
        row("x1", "Quarks", physics, "Ada Quill", "Bo Rennick"),
        row("x2", "Ferns", biology, "Bo Rennick", "Cy Dunmore"),
        row("x3", "Science policy", "", "Cy Dunmore"),
        *(row(f"f{n}", title, physics, "Di Farrow") for n, title in enumerate(("Optics", "Lasers", "Muons", "Ice"))),
    ) == {f"{biology} + {physics}": {"x1"}}
    # One new thesis leaves Rennick with no home, which changes a work that was not written.
    assert write(row("x4", "Plasma", physics, "Bo Rennick")) == {}
    assert "two departments" in catalog.snapshot().why_empty("collaborations")


def test_thresholds_are_settings(demo_copy):
    strict = Catalog(demo_copy.directory, settings={"subject_min_works": 9, "interdisciplinary_min_departments": 50})
    strict.rebuild()
    assert list(tree(strict, "subjects")) == list(tree(strict, "trends")) == ["Μηχανική μάθηση"]
    assert tree(strict, "interdisciplinary") == {}


@pytest.mark.parametrize("name", library())
def test_each_example_query_finds_something(demo, name):
    assert demo.query(library()[name].text).rows


def test_records_and_digital_objects_are_counted_per_collection(demo):
    counts = {
        row["collection"]: (row["records"], row["withDigitalObject"])
        for row in demo.query(library()["digital-objects"].text).rows
    }
    assert counts["Cuadernos de campo de Eulalia Robledo"] == ("2", "1")
    assert counts["Tesis doctorales"] == ("2", "2")
    assert counts["Articles"] == ("3", "0")


@pytest.mark.parametrize("name", builtin_views())
def test_a_built_in_view_is_standard_sparql(name):
    from rdflib.plugins.sparql import prepareQuery

    from ontology.terms import PREFIXES

    query = prepareQuery(builtin_views()[name].text, initNs=PREFIXES, base="https://example.org/collections/v/")
    assert query.algebra.name == "ConstructQuery"
