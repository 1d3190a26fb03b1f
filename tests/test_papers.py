"""Where the four source papers say more than their field lists. The records are constructed."""

from pathlib import Path

import pytest
from lxml import etree

from mappings.input.files import read_path
from mappings.model.limits import Limits
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import builtin
from mappings.validation import Validation
from tests.clients import client_of
from tests.support import column, select, tessera, write_csv

FIXTURES = Path(__file__).parent / "fixtures/profiles"
FILE = '<URL Format="PDF">https://teses.example.org/arquivo?n=4471</URL>'
AREA = "CIENCIAS HUMANAS::EDUCACAO"
LISTED = '<Descriptor Language="pt">Hortas escolares<StandardList>Brased</StandardList></Descriptor>'


@pytest.fixture
def changed(tmp_path):
    """A profile's complete record, with some of its text replaced."""

    def change(name, *pairs):
        text = (FIXTURES / name).read_text(encoding="utf-8")
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return change


def record(path):
    received = next(one for one in read_path(path, None, Limits()) if hasattr(one, "payload"))
    mapped = map_received(received, builtin(received.profile))
    assert not mapped.unmapped
    return mapped.record


def findings(path, profile):
    return [(finding.field, str(finding.message)) for finding in Validation(builtin(profile)).run([path])]


def test_a_manuscript_with_a_presentation_page_has_no_electronic_manifestation(catalog, changed):
    page = "<URL>https://teses.example.org/ficha?n=4471</URL>"
    catalog.ingest(changed("mtd-br.xml", ">Electronic<", ">Manuscript<", FILE, page))
    assert column(catalog, "SELECT ?carrier { ?m tsr:materialType ?carrier }") == ["print"]
    assert column(catalog, "SELECT ?url { ?i tsr:url ?url ; tsr:landingPage true }") == [page[5:-6]]
    scanned = record(changed("mtd-br.xml", ">Electronic<", ">Manuscript<"))
    assert [copy.carrier for copy in scanned.copies if copy.url] == ["electronic"]


@pytest.mark.parametrize(
    ("coverage", "classes", "places", "periods"),
    [
        ("1990-2000", [], [], [("1990-01-01", "2000-12-31")]),
        ("Minas Gerais", [], ["Minas Gerais"], []),
        ("Educação", ["Educação"], [], []),
        (f"{AREA}::ENSINO", ["ENSINO"], [], []),
    ],
)
def test_coverage_is_a_class_only_if_it_is_a_cnpq_area(changed, coverage, classes, places, periods):
    found = record(path := changed("mtd-br.xml", AREA, coverage))
    assert [(term.label, term.scheme) for term in found.classes] == [(label, "CNPq") for label in classes]
    assert ([text.value for text in found.spatial], [(p.start, p.end) for p in found.temporal]) == (places, periods)
    assert findings(path, "mtd-br") == []


@pytest.mark.parametrize(
    ("order", "schemes"), [("D1", ["1"]), ("D1D", ["1", ""]), ("DD1D2", ["1", "1", "2"]), ("1DD2D", ["1", "1", "2"])]
)
def test_a_standard_list_may_stand_beside_its_descriptors(changed, order, schemes):
    elements = "".join(
        f"<Descriptor>Horta {n}</Descriptor>" if mark == "D" else f"<StandardList>List {mark}</StandardList>"
        for n, mark in enumerate(order)
    )
    path = changed("mtd-br.xml", LISTED, elements, ">Electronic<", ">Electronic resource<")
    assert [term.scheme.removeprefix("List ") for term in record(path).subjects] == schemes
    assert (record(path).carrier, findings(path, "mtd-br")) == ("electronic", [])


def test_mtd2_br_carries_citation_forms_affiliation_area_and_server(catalog):
    catalog.ingest(FIXTURES / "mtd-br.xml")
    with client_of(catalog) as client:
        root = etree.fromstring(client.get("/oai?verb=ListRecords&metadataPrefix=mtd2-br").content)
    expected = {
        "Autor/Citacao[@Norma='ABNT']": "QUEIROZ, I. B.",
        "Contribuidor/Citacao": "TAVARES, O.",
        "Autor/Afiliacao/Nome": "Escola Municipal do Vale",
        "Autor/Afiliacao/UF": "BA",
        "InstituicaoDefesa/UF": "PE",
        "InstituicaoDefesa/Programa/Area": "Educação do campo",
        "BibliotecaDigital/URL": "https://teses.example.org/",
        "BibliotecaDigital/ProvedorServico/Sigla": "UMR",
        "Autor/CPF": None,
    }
    assert {path: root.findtext(".//{*}" + path.replace("/", "/{*}")) for path in expected} == expected


def test_criteria_outrank_a_false_flag_and_a_pin_outranks_both(catalog, tmp_path):
    rows = [("Frost", "false", "200 p."), ("Salt", "false", "50 p."), ("Hail", "true", "50 p.")]
    names = ("title", "TCD:Distinguished", "dc.format.extent")
    catalog.ingest(write_csv(tmp_path / "a.csv", *(dict(zip(names, row, strict=True)) for row in rows)))
    (tmp_path / "c.toml").write_text('[[criterion]]\nname = "Long"\nall = [{ field = "pages", at_least = 100 }]')
    catalog.add_authority("criteria", tmp_path / "c.toml")
    members = "SELECT ?title { <collections/distinguished/> tsr:member/rdfs:label ?title }"
    works = dict(select(catalog, "SELECT ?title ?w { ?w a frbr:Work ; rdfs:label ?title }"))
    assert column(catalog, members) == ["Frost", "Hail"]
    assert [reason.rule for reason in catalog.why(works["Frost"], "distinguished")] == ["Long"]
    catalog.decide("exclude", works["Frost"], "distinguished")
    catalog.decide("pin", works["Salt"], "distinguished")
    assert column(catalog, members) == ["Hail", "Salt"]


def test_sectors_nest_under_their_departments(catalog, tmp_path):
    table = 'advisor,department,sector\n"Quarnby, Helen",Agronomy,Water\n"Fenwick, Ines",Engineering,Water\n'
    (tmp_path / "sectors.csv").write_text(table)
    catalog.add_authority("sectors", tmp_path / "sectors.csv")
    rows = {"title": "Frost", "advisor": "Quarnby, Helen"}, {"title": "Dams", "advisor": "Fenwick, Ines"}
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    nested = '?c tsr:view "sectors" ; rdfs:label ?s ; tsr:parent/rdfs:label ?d ; tsr:member/rdfs:label ?t'
    assert select(catalog, f"SELECT ?d ?s ?t {{ {nested} }}") == [
        ("Agronomy", "Water", "Frost"),
        ("Engineering", "Water", "Dams"),
    ]


def test_validate_offers_the_keyword_catalogues_preferred_form(catalog, changed, tmp_path):
    (tmp_path / "keywords.csv").write_text("preferred,variant\nGreenhouses,Grenhouses\nIrrigation,\n")
    catalog.add_authority("keywords", tmp_path / "keywords.csv")
    keywords = ("Grenhouses", "irrigation", "Irigation", "Quarks")
    added = "".join(f'<heal:keyword xml:lang="en">{word}</heal:keyword>' for word in keywords)
    done = tessera("validate", changed("tcdmeta.xml", "<heal:access>", f"{added}<heal:access>"), data=catalog.directory)
    said = [
        line.partition("heal.keyword: ")[2] for line in done.stdout.splitlines() if any(k in line for k in keywords)
    ]
    assert said == [
        '"Grenhouses" is not the keyword catalogue\'s preferred form; write Greenhouses',
        '"Irigation" is not in the keyword catalogue; write Irrigation if that is meant, or add it',
        '"Quarks" is not in the keyword catalogue; choose one of its keywords, or add it',
    ]


@pytest.mark.parametrize(
    ("source", "owner"),
    [
        ("Catálogo de manuscritos de la Biblioteca Universitaria de Valdeseca. II, p. 12", None),
        ("Prieto, A. Inventario de la Biblioteca de Valdeseca, 1997", None),
        ("Archivo de la Universidad de Valdeseca. Inventario 3, caja 2", "Archivo de la Universidad de Valdeseca"),
    ],
)
def test_a_printed_catalogue_is_no_library(changed, source, owner):
    found = record(changed("gredos.xml", "Archivo de la Universidad de Salamanca. Caja 12, cuaderno 3", source))
    (original,) = [copy for copy in found.copies if copy.carrier == "print"]
    assert (original.owner and original.owner.name, source in repr(original)) == (owner, True)


def test_a_date_that_is_a_range_gives_a_range_of_years_and_no_year(catalog, changed):
    catalog.ingest(path := changed("gredos.xml", "[ND]", "1401/1500"))
    dated = "?w tsr:earliestYear ?first ; tsr:latestYear ?last ; dcterms:created ?text OPTIONAL { ?w tsr:year ?year }"
    assert select(catalog, f"SELECT ?first ?last ?text ?year {{ {dated} }}") == [("1401", "1500", "1401/1500", "")]
    assert findings(path, "gredos") == []


@pytest.mark.parametrize("tagged", [True, False])
@pytest.mark.parametrize(
    ("english", "field"),
    [
        ('<dc:subject xml:lang="en">Stork; Ornithology</dc:subject>', "dc.subject"),
        ('<dcterms:abstract xml:lang="en">Notes on nests.</dcterms:abstract>', "dcterms.abstract"),
        ("cuaderno 3</dc:source>", None),
        ("<dc:type>Working paper</dc:type>\n    <dc:source>", "dc.type"),
    ],
)
def test_gredos_wants_keywords_abstract_and_type_in_english_too(changed, english, field, tagged):
    kept = english if field is None else "<dc:source>" * english.endswith("<dc:source>")
    untag = () if tagged else (' xml:lang="en"', "", ' xml:lang="es"', "")
    path = changed("gredos.xml", english, kept, *untag)
    assert findings(path, "gredos") == ([(field, "is not given in English")] if field else [])


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("text||", "banana||", "dc.type"),
        (",el,", ",gre,", "dc.language.iso"),
        (",el,", ",el_GR,", "dc.language.iso"),
        ('"Δημητρίου, Ξένια"', "Ξένια Δημητρίου", "dc.contributor.author"),
        ("Μπότσης, Θωμάς", "Θωμάς Μπότσης", "dc.contributor.committeemember"),
        ("του βιβλίου,", "του βιβλίου.,", "dc.title"),
    ],
)
def test_psepheda_reports_each_departure_from_its_rules(changed, old, new, field):
    assert [name for name, _ in findings(changed("psepheda.csv", old, new), "psepheda")] == [field]
