"""The exports of other systems. Nearly all the constructed files describe one thesis, each in its system's way."""

import io
import json
import zipfile
from pathlib import Path

import pymarc
import pytest

from mappings.model.received import Received, Unreadable
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import GENERAL, builtin, builtin_names
from ontology.errors import InputError, LimitError

FIXTURES = Path(__file__).parents[2] / "fixtures"
SYSTEMS = [next(FIXTURES.glob(f"profiles/{name}.*")) for name in builtin_names() if name not in GENERAL]
FILES = {path.name: path for path in (*SYSTEMS, *FIXTURES.glob("exports/[a-z]*"))}
EMBARGOED = {"eprints.xml", "eprints.json", "eprints.csv", "uketd.xml", "digital-commons.xml", "proquest.xml"}
EMBARGOED |= {"datacite.xml", "openaire.xml", "invenio.json", "zenodo.json", "bulkrax.csv"}


def text(name):
    return FILES[name].read_text(encoding="utf-8")


def edited(bench, name, old, new):
    assert old in text(name)
    [record] = bench.records(text(name).replace(old, new), name)
    return record


@pytest.mark.parametrize("name", sorted(FILES.keys() - {"capes.csv"}))
def test_the_thesis_arrives_whole_and_nothing_private_does(bench, name):
    [mapped] = bench.mapped(FILES[name])
    record = mapped.record
    assert (mapped.unmapped, mapped.remarks, record.withheld) == ((), (), "")
    assert (record.titles[0].value, record.year, record.type) == ("Weirs and eel passage", 2019, "c_db06")
    assert bench.names(record, "author") == ["Amberley, Tova"]
    assert bench.names(record, "advisor") == ["Brannock, Idris"] * (name != "zotero.csv")
    assert ([term.label for term in record.subjects], record.spatial[1:]) == (["eels", "weirs"], ())
    assert [abstract.value for abstract in record.abstracts] == ["Eels were counted at nine weirs."]
    assert bench.chains(record)[0][0] == (
        "faculty:College of Science" if name == "vireo.csv" else "institution:University of Eastwold"
    )
    assert record.embargo_end == "2090-04-01" * (name in EMBARGOED)
    assert [secret for secret in ("Chase", "tova@", "555-01", "1991", "90017171") if secret in repr(mapped)] == []


@pytest.mark.parametrize("name", sorted(name for name in FILES if name.endswith(".xml")))
def test_a_record_is_read_inside_oai_pmh_too(bench, name):
    [alone] = [reading for reading in bench.read(FILES[name]) if isinstance(reading, Received)]
    inside = alone.payload.decode()
    if name == "datacite.xml":
        inside = f"<oai_datacite><schemaVersion>4</schemaVersion><payload>{inside}</payload></oai_datacite>"
    elif name == "digital-commons.xml":
        inside = f"<document-export><documents>{inside}</documents></document-export>"
    [mapped] = bench.mapped(bench.page("x").replace(bench.dc("x"), inside))
    assert (mapped.record.credits, mapped.unmapped) == (bench.records(FILES[name])[0].credits, ())


@pytest.mark.parametrize("name", sorted(name for name in FILES if name.endswith((".xml", ".json"))))
def test_a_record_that_was_stored_as_plain_fields_is_now_read_as_its_systems(bench, name):
    [received] = [reading for reading in bench.read(FILES[name]) if isinstance(reading, Received)]
    assert map_received(received, builtin("spreadsheet")).record.credits == bench.records(FILES[name])[0].credits


def test_a_users_profile_outranks_the_systems_and_may_have_its_name(bench):
    profile = (
        'name = "datacite"\n[fields]\n"descriptions" = "private"\n"geoLocations/geoLocation/geoLocationPlace" = "note"'
    )
    [record] = bench.records(FILES["datacite.xml"], profile=profile)
    assert (record.abstracts, record.spatial, record.notes[0].value) == ((), (), "Norfolk")
    assert bench.names(record, "author") == ["Amberley, Tova"]


@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        ("eprints.xml", ">archive<", ">deletion<", "retired"),
        ("eprints.xml", ">show<", ">no_search<", "private"),
        ("invenio.json", '"record": "public"', '"record": "restricted"', "private"),
        ("invenio.json", '"is_published": true', '"is_published": false', "unpublished"),
        ("datacite.json", "findable", "draft", "unpublished"),
        ("vireo.csv", ",Published,", ",Needs Correction,", "unpublished"),
        ("islandora.csv", "thesis,1", "thesis,0", "unpublished"),
        ("islandora.csv", "Digital Document", "Collection", "not a work"),
        ("bulkrax.csv", ",embargo,", ",restricted,", "private"),
    ],
)
def test_what_a_system_does_not_show_is_withheld(bench, name, old, new, reason):
    assert edited(bench, name, old, new).withheld == reason


def test_eprints_gives_its_page_and_files_but_not_its_previews(bench):
    [record] = bench.records(FILES["eprints.xml"])
    assert [(copy.url, copy.landing, copy.access) for copy in record.copies] == [
        ("https://theses.example.org/71/", True, ""),
        ("https://theses.example.org/71/1/weirs.pdf", False, "embargoed"),
    ]
    assert (record.id, record.licenses) == ("71", ("https://creativecommons.org/licenses/by-nc/4.0/",))
    assert record.credits[0].agent.ids == ("https://orcid.org/0000-0002-1825-0097",)


@pytest.mark.parametrize("root", ["eprint", "deposit"])
def test_a_title_is_found_however_late_it_comes(bench, root):
    files = "".join(f"<file><checksum>{n:040}</checksum></file>" for n in range(3000))
    document = f"<all><{root}><parts>{files}</parts><title>A</title></{root}><{root}><title>B</title></{root}></all>"
    assert bench.titles(document) == ["A", "B"]
    late = {
        "documents": [{"checksum": n, "format": "x"} for n in range(4000)],
        "eprintid": 1,
        "title": "A",
        "date": 1999,
    }
    assert bench.titles(json.dumps([late])) == ["A"]


@pytest.mark.parametrize("own_id", ["", "3"])
def test_an_eprints_row_continues_the_one_above(bench, own_id):
    table = f"eprintid,title,creators_name.family,creators_name.given\n3,A,Ode,\n{own_id},,Pym,Ro\n4,B,Quill,Sy\n"
    assert [bench.names(record, "author") for record in bench.records(table)] == [["Ode", "Pym, Ro"], ["Quill, Sy"]]


def test_digital_commons_keeps_a_twice_escaped_address_whole(bench):
    address = "https://theses.example.org/cgi/viewcontent.cgi?article=7&context=etd"
    assert bench.records(FILES["digital-commons.xml"])[0].copies[1].url == address
    assert edited(bench, "digital-commons.xml", "2090-04-01", "2019-11-05").access == ""


@pytest.mark.parametrize(
    ("code", "accepted", "repository", "access", "end"),
    [
        ("0", "06/03/2019", "", "embargoed", ""),  # a restriction with no end holds whatever the code
        ("1", "08/31/2019", "", "embargoed", "2020-02-29"),
        ("3", "01/01/2019", "", "embargoed", "2021-12-31"),
        ("4", "06/03/2019", "", "embargoed", ""),
        ("2", "06/03/2019", "<DISS_delayed_release>2 years</DISS_delayed_release>", "embargoed", "2021-06-03"),
        ("0", "06/03/2019", "<DISS_delayed_release>never deliver</DISS_delayed_release>", "embargoed", ""),
        ("0", "06/03/2019", "<DISS_access_option>Campus use only</DISS_access_option>", "restricted", ""),
    ],
)
def test_proquests_embargoes(bench, code, accepted, repository, access, end):
    document = text("proquest.xml").replace('code="4"', f'code="{code}"').replace("06/03/2019", accepted)
    document = document.replace("04/01/2090", "").replace(
        "</DISS_content>", f"</DISS_content><DISS_repository>{repository}</DISS_repository>"
    )
    [record] = bench.records(document)
    assert (record.access, record.embargo_end) == (access, end)


def test_proquest_submissions_come_collected_or_zipped_with_the_students_files(bench):
    assert len(bench.records(f"<xml>{text('proquest.xml') * 2}</xml>")) == 2
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Amberley_eastwold_9071E_71_DATA.xml", text("proquest.xml"))
        archive.writestr("Amberley_eastwold_9071E_71.pdf", "%PDF-1.4")
        archive.writestr("Amberley_eastwold_9071E_204/sources.csv", "title,author\nA book that was cited,Ann Lee")
        archive.writestr("Amberley_eastwold_9071E_204/counts.csv", "weir,eels\n1,40")
    assert bench.titles(packed.getvalue()) == ["Weirs and eel passage"]
    assert not [reading for reading in bench.read(packed.getvalue()) if isinstance(reading, Unreadable)]


def test_a_proquest_attachment_is_a_file_beside_the_thesis(bench):
    attachment = "<DISS_attachment><DISS_file_name>eels.wav</DISS_file_name></DISS_attachment></DISS_content>"
    copies = edited(bench, "proquest.xml", "</DISS_content>", attachment).copies
    assert sorted(copy.format for copy in copies) == ["application/pdf", "audio/wav"]


@pytest.mark.parametrize("name", sorted(name for name in FILES if not name.endswith((".xml", ".json"))))
def test_capitals_in_the_header_and_old_line_endings_change_nothing(bench, name):
    first, _, rest = text(name).partition("\n")
    changed = "\r".join([first.upper() if name.endswith(".csv") else first, *rest.split("\n")])
    assert bench.records(changed)[0].credits == bench.records(FILES[name])[0].credits


def test_vireo_gives_roles_in_brackets(bench):
    assert bench.names(bench.records(FILES["vireo.csv"])[0], "committee") == ["Coyle, Wyn"]


def test_an_isni_is_not_taken_for_an_orcid_id(bench):
    assert bench.records(FILES["uketd.xml"])[0].credits[0].agent.ids == ("https://isni.org/isni/0000000218250097",)


def test_datacites_dissertation_is_a_thesis_of_any_degree(bench):
    assert edited(bench, "datacite.xml", "Doctoral thesis", "").type == "c_46ec"
    assert edited(bench, "datacite.xml", "Doctoral thesis", "Master's thesis").type == "c_bdcc"
    assert bench.records(FILES["openaire.xml"])[0].defended is None


def test_xmetadiss_has_names_without_a_forename_and_subtitles(bench):
    alone = "<pc:personEnteredUnderGivenName>Sutrisno</pc:personEnteredUnderGivenName>"
    record = edited(bench, "xmetadiss.xml", "<pc:foreName>Tova</pc:foreName><pc:surName>Amberley</pc:surName>", alone)
    assert bench.names(record, "author") == ["Sutrisno"]
    record = edited(
        bench,
        "xmetadiss.xml",
        "</dc:title>",
        '</dc:title><dcterms:alternative lang="eng">a count</dcterms:alternative>',
    )
    assert record.titles[0].value == "Weirs and eel passage: a count"


def test_capes(bench):
    [record] = bench.records(FILES["capes.csv"])
    assert (record.id, record.type, record.year, record.defended.iso) == ("71", "c_bdcc", 2019, "2019-06-03")
    assert (bench.names(record, "author"), bench.names(record, "advisor")) == (["TAÍS AMARANTE"], ["IVO BRANDÃO"])
    assert bench.chains(record) == [["institution:UNIVERSIDADE FEDERAL DO LESTE", "programme:ZOOLOGIA"]]
    assert [abstract.lang for abstract in record.abstracts] == ["pt", "en"]
    [old] = bench.mapped(
        "AnoBase;TituloTese;Autor;DocumentoDiscente;Nivel;Orientador_1;CoOrientador_1\n"
        "1999;A;B C;123456;Doutorado;D E;F G"
    )
    assert ([credit.role for credit in old.record.credits], old.record.degree) == (
        ["author", "advisor", "co-advisor"],
        "doctor",
    )
    assert (old.record.year, old.unmapped) == (1999, ())


def test_bulkrax_parts_files_at_bars_and_keeps_its_id(bench):
    [record] = bench.records(FILES["bulkrax.csv"])
    assert (record.id, [copy.filename for copy in record.copies]) == ("etd-71", ["weirs.pdf", "counts.csv"])


def unimarc(title, family):
    record = pymarc.Record(to_unicode=False, leader="00000nam0 2200000   450 ")
    record.add_field(pymarc.RawField("001", data=b"1"))
    for tag, value in (("100", b"20191105d2019    m  y0porb0103    ba"), ("200", title), ("700", family)):
        record.add_field(pymarc.RawField(tag, pymarc.Indicators(" ", " "), [pymarc.Subfield("a", value)]))
    return record.as_marc()


@pytest.mark.parametrize(
    ("title", "family", "written"),
    [
        ("Açudes e pescarias à mão", "Brandão", str.encode),
        ("Açudes e pescarias à mão", "Brandão", lambda text: text.encode("latin-1")),
        ("Açudes", "Brandão", {"Açudes": b"A\xd0cudes", "Brandão": b"Brand\xc4ao"}.get),
        ("Χέλια και φράγματα", "Λυράκης", lambda text: text.encode("cp1253")),
    ],
)
def test_binary_unimarc_is_told_from_marc_21_in_any_character_set(bench, title, family, written):
    data = unimarc(written(title), written(family))
    [record] = bench.records(data)
    assert (record.titles[0].value, bench.names(record, "author"), record.year) == (title, [family], 2019)
    assert bench.read(data)[0].profile == "unimarc"


def test_unimarc_in_xml_with_a_thesis_note(bench):
    fields = {
        "200": {"a": "Χέλια", "e": "μια καταμέτρηση"},
        "328": {"a": "Διδακτορική διατριβή--Πανεπιστήμιο Κυκλάδων, 2016"},
    }
    fields |= {"700": {"a": "Λυράκη", "b": "Άννα"}, "702": {"a": "Μπότσης", "b": "Ηλίας", "4": "727"}}
    fields |= {"454": {"t": "Eels", "a": "Lyraki, Anna"}, "500": {"a": "Eels"}, "101": {"a": "gre", "c": "eng"}}
    inside = "".join(
        f'<datafield tag="{tag}">'
        + "".join(f'<subfield code="{c}">{v}</subfield>' for c, v in own.items())
        + "</datafield>"
        for tag, own in fields.items()
    )
    [mapped] = bench.mapped(f"<record>{inside}</record>")
    record = mapped.record
    assert (record.titles[0].value, record.degree, record.year) == ("Χέλια: μια καταμέτρηση", "doctor", 2016)
    assert (bench.names(record, "author"), bench.names(record, "advisor")) == (["Λυράκη, Άννα"], ["Μπότσης, Ηλίας"])
    assert (mapped.unmapped, [(tie.kind, tie.title) for tie in record.ties]) == ((), [("translation_of", "Eels")])


def test_marcedit_text_has_several_records_and_mnemonics(bench):
    one = "=LDR  00000nam\\\\2200000\\\\\\4500\r\n=245  10$aCaf{acute}e at {dollar}2 /$cA. Lee.\r\n\r\n"
    assert bench.titles(one + one.replace("{acute}e", "{egrave}")) == ["Café at $2", "Cafè at $2"]
    with pytest.raises(InputError, match="authority"):
        bench.records("=LDR  00000nz  a2200000n  4500\n=100  1\\$aLee, Ann")


def test_bibtex_is_read_as_latex_prints_it(bench):
    entries = r"""@article{a, author = {M{\"u}ller, Jr., J{\'o}n and {Eels and Weirs Trust} and others},
        title = {50% of \textit{Anguilla} & $\alpha$, 1990--95}, keywords = {x}, keywords = {y}, year = {2001}}
        @mastersthesis{b, title = "B", type = {Bachelor's thesis}} @book{c, title = {C}}"""
    first, second, third = bench.records(entries)
    assert first.titles[0].value == "50% of Anguilla & α, 1990–95"
    assert bench.names(first, "author") == ["Müller, Jón, Jr.", "Eels and Weirs Trust"]
    assert [term.label for term in first.subjects] == ["x", "y"]
    assert (first.type, second.type, third.type) == ("c_6501", "c_7a1f", "c_2f33")


def test_bibtex_joins_strings(bench):
    assert bench.titles('@string{e = "Eels"}\n@book{a, title = e # " and " # {weirs}}') == ["Eels and weirs"]


def test_proquests_ris_has_the_degree_in_m1_and_several_addresses_in_one_line(bench):
    [record] = bench.records("TY  - THES\nTI  - A\nM1  - Ph.D.\nUR  - https://example.org/1; https://example.org/2")
    assert (record.degree, len(record.copies)) == ("doctor", 2)


def test_a_line_break_in_a_datacite_abstract_parts_its_words(bench):
    assert edited(bench, "datacite.xml", "counted at", "counted<br/>at").abstracts[0].value.split()[2] == "counted"


def test_a_broken_bibtex_entry_costs_only_itself(bench):
    broken, sound = bench.read("@book{a, title = {A, year = 2001,\n@book{b, title = {B}}")
    with pytest.raises(InputError, match="not a valid BibTeX entry"):
        map_received(broken, builtin("bibtex"))
    assert map_received(sound, builtin("bibtex")).record.titles[0].value == "B"


def test_ris_survives_a_missing_end_and_knows_pures_subtitle(bench):
    one = "TY  - THES\nT1  - A\nT2  - Of eels\nPY  - 2018/4/25\nY1  - 2018/4/25\n"
    assert bench.titles(one + "ER  - \n2.\nTY  - JOUR\nTI  - B\nTY  - BOOK\nBT  - C") == ["A: Of eels", "B", "C"]


@pytest.mark.parametrize("name", ["ris.ris", "endnote.enw", "bibtex.bib", "unimarc.mrk", "eprints.csv"])
def test_a_record_of_endless_lines_meets_the_limit(bench, name):
    line = ",,,Pym,Ro\n" if name == "eprints.csv" else "and so on\n"
    with pytest.raises(LimitError, match="max_record_mb"):
        bench.read(text(name) + line.replace("o", "o" * 2000) * 600, max_record_mb=1)


def test_bibtex_meets_the_limit_on_nesting(bench):
    with pytest.raises(LimitError, match="max_nesting"):
        bench.read("@book{a, title = " + "{" * 500 + "}" * 501)
