"""Each OAI-PMH format, read back by Tessera's own readers. The record is constructed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from msgspec.structs import replace

from mappings.input.syntaxes.oai import read_response
from mappings.model.limits import Limits
from mappings.model.record import Body, Copy, Credit, Date, Person, Record, Term, Text
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import builtin
from mappings.writers import bibtex, csl, facts, ris
from mappings.writers.citations import apa
from mappings.writers.formats import FORMATS, Described

ORCID, IRI = "https://orcid.org/0000-0002-1825-0097", "https://example.org/works/1"
UNIVERSITY = Body("Universidad del Valle Seco", "institution")
THESIS = Record(
    "1",
    type="c_db06",
    degree="doctor",
    degree_title="Doctor of Philosophy",
    year=2019,
    issued=Date("4 June 2019", "2019-06-04"),
    titles=(Text("Mareas & <sal>", "es"), Text("Tides & salt", "en")),
    credits=(
        Credit("author", Person("Marsh, Odile")),
        Credit("advisor", Person("Fenn, Ines")),
        Credit("co-advisor", Person("Carberry, Josiah", ids=(ORCID,))),
        Credit("committee", Person("Dunn, Di")),
        Credit("translator", Person("Ash, Ada")),
        Credit("grantor", Body("Departamento de Física", "department", parent=UNIVERSITY)),
    ),
    subjects=(Term("mareas", "es"), Term("Estuaries--Spain", "en", "LCSH")),
    classes=(Term("Física", "pt", "CNPq", path=("Ciências Exatas e da Terra",)),),
    languages=("es",),
    abstracts=(Text("Se mide durante tres años la sal que cada marea deja en las orillas de un estuario.", "es"),),
    pages=212,
    access="restricted",
    carrier="electronic",
    identifiers=("https://doi.org/10.5555/1",),
    copies=(
        Copy("https://example.org/1.pdf", format="application/pdf", carrier="electronic"),
        Copy(call_number="T 193", carrier="print", owner=Body("Biblioteca Central", "library")),
    ),
)


def read_back(prefix, record=THESIS):
    payload = FORMATS[prefix].write(Described(record, IRI, "2020-01-01T00:00:00Z"))
    page = f"<OAI-PMH><GetRecord><record><header/><metadata>{payload}</metadata></record></GetRecord></OAI-PMH>"
    (received,) = read_response(page.encode(), "page", Limits()).readings
    mapped = map_received(received, builtin(received.profile))
    assert not mapped.unmapped
    return mapped.record


@pytest.mark.parametrize("prefix", [prefix for prefix in FORMATS if prefix != "oai_openaire"])
def test_the_core_of_a_thesis_survives(prefix):
    back = read_back(prefix)
    for name in ("type", "degree", "degree_title", "year", "titles", "languages", "abstracts", "access", "identifiers"):
        assert getattr(back, name) == getattr(THESIS, name), name
    for roles in (("author",), facts.ADVISORS, ("committee",), ("translator",)):
        assert facts.names(back, *roles) == facts.names(THESIS, *roles)
    assert facts.agents(back, "grantor") == facts.agents(THESIS, "grantor")
    assert (facts.keywords(back), back.classes) == (facts.keywords(THESIS), THESIS.classes)
    assert (back.carrier, [copy.carrier for copy in back.copies].count("print")) == ("electronic", 1)
    assert back.pages == (None if prefix == "mtd2-br" else 212)


@pytest.mark.parametrize("prefix", ["heal", "etdms"])
def test_an_orcid_stays_with_the_one_advisor_who_has_it(prefix):
    assert [agent.ids for agent in facts.agents(read_back(prefix), *facts.ADVISORS)] == [(), (ORCID,)]


@pytest.mark.parametrize("prefix", FORMATS)
def test_nothing_is_made_up_for_a_bare_record(prefix):
    back = read_back(prefix, Record("1", titles=(Text("Salt"),)))
    assert (back.titles, back.year, back.credits, back.subjects, back.access) == ((Text("Salt"),), None, (), (), "")


def test_oai_dc_gives_the_driver_terms_first():
    record = replace(THESIS, access="embargoed", embargo_end="2030-01-31")
    root = etree.fromstring(FORMATS["oai_dc"].write(Described(record, IRI)))
    assert root.findtext("{*}type") == "info:eu-repo/semantics/doctoralThesis"
    assert root.findtext("{*}rights") == "info:eu-repo/semantics/embargoedAccess"
    assert [date.text for date in root.iter("{*}date")] == ["2019-06-04", "info:eu-repo/date/embargoEnd/2030-01-31"]
    assert root.findtext("{*}identifier") == "https://doi.org/10.5555/1"


EMBARGOED = replace(THESIS, access="embargoed", embargo_end="2030-01-31")


def test_oai_openaire_keeps_what_it_has_elements_for():
    back = read_back("oai_openaire", EMBARGOED)
    for name in ("type", "degree", "year", "titles", "languages", "abstracts", "access", "embargo_end", "identifiers"):
        assert getattr(back, name) == getattr(EMBARGOED, name), name
    assert [agent.ids for agent in facts.agents(back, "advisor")] == [(), (ORCID,)]
    assert (facts.names(back, "author"), facts.keywords(back)) == (["Marsh, Odile"], facts.keywords(THESIS))


@pytest.mark.parametrize(("type", "code"), [("c_db06", "c_db06"), ("", "c_1843"), ("R60J-J5BD", "c_1843")])
def test_oai_openaire_has_one_identifier_and_a_type_that_its_schema_knows(type, code):
    root = etree.fromstring(FORMATS["oai_openaire"].write(Described(replace(THESIS, type=type, access="open"), IRI)))
    assert root.find("{*}resourceType").get("uri").endswith(code)
    assert [one.get("identifierType") for one in root.iter("{*}identifier")] == ["DOI"]
    assert [(one.text, one.get("mimeType")) for one in root.iter("{*}file")] == [
        (THESIS.copies[0].url, "application/pdf")
    ]


def test_uketd_dc_tells_the_page_from_the_files_and_gives_the_qualification():
    root = etree.fromstring(FORMATS["uketd_dc"].write(Described(EMBARGOED, IRI)))
    names = ("isReferencedBy", "qualificationlevel", "institution", "language", "embargodate")
    wanted = ["https://doi.org/10.5555/1", "Doctoral", UNIVERSITY.name, "spa", "2030-01-31"]
    assert [root.findtext(f"{{*}}{name}") for name in names] == wanted
    root = etree.fromstring(FORMATS["uketd_dc"].write(Described(replace(THESIS, access="open"), IRI)))
    assert [one.text for one in root.iter("{*}identifier") if one.attrib] == [THESIS.copies[0].url]


@given(
    text=st.text(st.characters() | st.sampled_from('\x00\x0b\ud800\ufffe<&"]>')), prefix=st.sampled_from(list(FORMATS))
)
def test_any_text_gives_well_formed_xml(text, prefix):
    record = Record("1", titles=(Text(f"a{text}", text),), subjects=(Term(text, scheme=text),))
    title = next(etree.fromstring(FORMATS[prefix].write(Described(record, IRI))).iter("{*}title", "{*}Titulo")).text
    assert [c for c in title[1:] if c.isprintable() and c != " "] == [c for c in text if c.isprintable() and c != " "]


@pytest.mark.parametrize("prefix", ["oai_dc", "heal", "etdms"])
def test_a_programme_with_a_bare_name_does_not_displace_its_department(prefix):
    programme = Body("Oceanografía", "programme", parent=THESIS.credits[-1].agent)
    back = read_back(prefix, replace(THESIS, credits=(Credit("grantor", programme),)))
    assert facts.units(back, "department") == ["Departamento de Física"]
    assert facts.units(back, "programme") == ["Oceanografía"] * (prefix == "etdms")


@pytest.mark.parametrize("prefix", ["heal", "etdms"])
def test_a_uri_stays_with_the_one_heading_that_has_it(prefix):
    terms = (Term("Tides", "en", "LCSH"), Term("sal", "es", uri="https://example.org/salt"), Term("mar", "es"))
    assert read_back(prefix, replace(THESIS, subjects=terms)).subjects == terms


@pytest.mark.parametrize("copy", [{"access": "embargoed"}, {"access": "restricted"}, {}])
def test_no_writer_links_to_a_closed_file(copy):
    url = "https://example.org/closed.pdf"
    record = replace(THESIS, identifiers=(), copies=(Copy(url, format="application/pdf", **copy),))
    written = [format.write(Described(record, IRI)) for format in FORMATS.values()]
    written += ["".join(writer.entries([(record, IRI)])) for writer in (ris, bibtex, csl)] + [apa(record, IRI)]
    assert [text for text in written if url in text] == []


def test_etdms_names_the_university_as_publisher_where_the_record_names_none():
    payload = FORMATS["etdms"].write(Described(THESIS, IRI, "2020-01-01T00:00:00Z"))
    assert f">{UNIVERSITY.name}</publisher>" in payload
