"""Records that invite a wrong reading. All are constructed."""

import json

import pymarc
import pytest

from mappings.input.syntaxes.csv import table_rows
from mappings.input.syntaxes.oai import read_response
from mappings.model.access import full_texts, ways_to_text
from mappings.model.limits import Limits
from mappings.model.received import Received, Rejection
from ontology.codes import THESIS, THESIS_TYPES
from ontology.errors import InputError


def mrk(*fields):
    return "\n".join(["=LDR  00000nam a2200000 i 4500", "=001  m1", *fields])


def xoai(*files, title="Weirs", bundle="ORIGINAL"):
    def bitstream(name, primary=False):
        values = {"name": name, "url": f"https://r.example.org/{name}", "primary": str(primary).lower()}
        return "<element>" + "".join(f'<field name="{k}">{v}</field>' for k, v in values.items()) + "</element>"

    return (
        f'<metadata><element name="dc"><element name="title"><element name="none"><field name="value">{title}</field>'
        f'</element></element></element><element name="bundles"><element><field name="name">{bundle}</field><element>'
        f"{''.join(bitstream(name.strip('*'), '*' in name) for name in files)}</element></element></element></metadata>"
    )


@pytest.mark.parametrize(
    ("content", "opened"),
    [
        (xoai("scan1.pdf", "scan2.pdf*"), ["scan2.pdf"]),
        (xoai("OrrApprovalForm.pdf*", "orr.pdf"), ["orr.pdf"]),
        (xoai("01front.pdf", "02whole.pdf"), ["02whole.pdf"]),
        (xoai("autorización.pdf", "resumen.pdf"), []),
        (xoai("thesis_and_appendices.pdf"), ["thesis_and_appendices.pdf"]),
        (xoai("abstract.pdf", "abstract_algebra.pdf", title="Abstract algebra"), ["abstract_algebra.pdf"]),
        (xoai("master.pdf", bundle="PRESERVATION"), []),
    ],
)
def test_the_full_text_is_the_thesis_itself(bench, content, opened):
    assert [copy.filename for copy in full_texts(*bench.records(content))[:1]] == opened


@pytest.mark.parametrize(
    "link",
    ["41$3Table of contents", "41$3Abstract only", "43$3Part two", "44$3Part two", "41$3Pages 1-12", "4\\$ySummary"],
)
def test_a_link_to_a_part_is_no_way_to_the_text(bench, link):
    [record] = bench.records(mrk("=245  10$aWeirs", f"=856  {link}$uhttps://r.example.org/1.pdf"))
    assert (ways_to_text(record), record.relations) == ([], ("https://r.example.org/1.pdf",))


def test_a_count_of_downloads_is_no_file(bench):
    assert bench.row({"Download": "412"}).copies == ()
    assert len(bench.row({"Download": "https://r.example.org/1.pdf"}).copies) == 1


def test_openalex_gives_its_abstract_as_an_index_of_words(bench):
    index = {"The": [0], "school": [1, 5], "advisor": [2], "left": [3], "the": [4]}
    work = {"id": "https://openalex.org/W7", "title": "Weirs", "abstract_inverted_index": index}
    [record] = bench.records(
        json.dumps({"results": [work | {"authorships": [{"author": {"display_name": "Al Orr"}}]}]})
    )
    assert record.abstracts[0].value == "The school advisor left the school"
    assert [credit.agent.name for credit in record.credits] == ["Al Orr"]


def test_mods_keeps_an_abstract_in_paragraphs_and_a_licentiate_is_no_doctorate(bench):
    [record] = bench.records(
        "<mods><titleInfo><title>Weirs</title></titleInfo><genre>Licentiate thesis</genre><genre>dissertation</genre>"
        "<abstract><p>Eels climb.</p><p>Trout leap.</p></abstract></mods>"
    )
    assert record.abstracts[0].value == "Eels climb.\nTrout leap."
    assert record.type in THESIS_TYPES
    assert record.degree != "doctor"


def test_invenios_marc_has_its_licence_among_subjects_and_its_embargo_among_dates(bench):
    [record] = bench.records(
        mrk(
            *("=245  \\\\$aWeirs", "=650  17$acc-by-nc-4.0$2spdx", "=653  \\\\$aeels", "=520  \\2$a88 pages"),
            *(
                "=260  \\\\$c2021-02-03$cinfo:eu-repo/date/embargoEnd/2091-03-01",
                "=980  \\\\$apublication$bdissertation",
            ),
        )
    )
    assert ([term.label for term in record.subjects], record.abstracts, record.pages) == (["eels"], (), 88)
    assert (record.type, record.year, record.access, record.embargo_end) == (THESIS, 2021, "embargoed", "2091-03-01")


def test_in_unimarc_a_701_has_its_role_and_a_reworked_thesis_is_a_book(bench):
    names = [f"=701  \\1$a{name}$bAl$4{code}" for name, code in (("Bex", "003"), ("Cox", "651"), ("Dax", "080"))]
    fields = ["=200  1\\$aLes seuils", "=700  \\1$aAmy$bAl$4070", *names]
    [thesis] = bench.records(mrk(*fields, "=328  \\0$bThèse de doctorat$d2019"))
    [book] = bench.records(mrk(*fields, "=328  \\0$zTexte remanié de$bThèse de doctorat$d2019", "=214  \\0$d2023"))
    assert [credit.role for credit in thesis.credits] == ["author", "advisor", "contributor", "contributor"]
    assert (thesis.degree, book.degree, book.type, book.year) == ("doctor", "", "c_2f33", 2023)


@pytest.mark.parametrize(("code", "tag"), [("esp", "eo"), ("gag", "gl"), ("far", "fo"), ("scr", "hr"), ("spa", "es")])
def test_a_discontinued_language_code_has_its_marc_meaning(bench, code, tag):
    for field in (f"=008  {'0' * 35}{code}00", f"=041  0\\$a{code}"):
        assert bench.records(mrk(field, "=245  10$aWeirs"))[0].languages == (tag,)


def iso2709(*titles):
    """Records whose titles are these bytes, with a leader that says MARC-8."""
    records = []
    for title in titles:
        record = pymarc.Record(to_unicode=False)
        record.add_field(pymarc.Field("245", pymarc.Indicators("1", "0"), [pymarc.Subfield("a", "~" * len(title))]))
        records.append(record.as_marc().replace(b"~" * len(title), title))
    return b"".join(records)


def test_marc_in_a_code_page_is_refused_by_name_and_marc_8_is_read(bench):
    readings = bench.read(iso2709("Brücken über Flüsse".encode("latin-1"), "Vallée".encode("latin-1"), b"Weirs"))
    assert [type(one) for one in readings] == [Rejection, Rejection, Received]
    assert "Latin-1" in readings[0].message
    assert bench.titles(iso2709(b"Br\xe8ucken", b"Vall\xe2ee", b"\xe9Reky v \xe9Cech\xe2ach")) == [
        *("Brücken", "Vallée", "Řeky v Čechách")
    ]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Wpływ zasolenia na związki azotu w glebie", "cp1250"),
        ("Kıyı bölgelerinde balıkçılığın gelişimi", "cp1254"),
        ("Açudes e pescarias no sertão", "cp1252"),
        ("濕地與灌溉制度之研究", "big5"),
    ],
)
def test_a_code_page_is_found_however_late_its_letters_come(bench, title, encoding):
    content = "title,notes\n" + f"Weirs,{'eel ' * 9000}\n" * 8 + title
    assert bench.titles(content.encode(encoding))[-1] == title


def test_a_stray_byte_in_utf8_refuses_a_file_but_not_a_providers_page(bench):
    with pytest.raises(InputError, match="line 3 has a letter in another encoding"):
        bench.read("title\nAções do sertão\n".encode() + b"Caf\xe9s")
    page = (
        bench.page("<dc:title>Ações do sertão</dc:title>", "<dc:title>Caf~s</dc:title>").encode().replace(b"~", b"\xe9")
    )
    notice, first, _ = read_response(page, "page", Limits()).readings
    assert "not UTF-8" in notice.message
    assert "Ações".encode() in first.payload


def test_any_other_table_is_split_as_records_are():
    assert list(table_rows("t.csv", 'a;"b;c"\r"d" e;f', ";")) == [(1, ["a", "b;c"]), (2, ["d e", "f"])]
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        list(table_rows("t.csv", 'a,b\n"c,d\ne,f', ","))
