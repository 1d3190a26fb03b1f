"""Each system's marks for hidden records and closed files. All records are constructed."""

import io
import json

import openpyxl
import pytest
import xlwt
from odf import table
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P

from mappings.model.access import full_texts, next_opening
from mappings.model.received import Notice, Received


def marc(*fields, status="n"):
    """MarcEdit's text for a thesis with these further fields."""
    return "\n".join([f"=LDR  00000{status}am a2200000 i 4500", "=001  m1", "=245  10$aWeirs", *fields])


def datacite(**more):
    return json.dumps({"doi": "10.5555/w1", "titles": [{"title": "Weirs"}], "publicationYear": 2020} | more)


def invenio(**more):
    metadata = {"title": "Weirs", "creators": [], "publication_date": "2020"}
    return json.dumps({"id": "a1", "links": {"self_html": "https://r.example.org/a1"}, "metadata": metadata} | more)


def mets(item="", file="", header="", technical=""):
    def rights(id, context):
        return (
            f'<amdSec ID="{id}"><rightsMD ID="r{id}"><mdWrap><xmlData><RightsDeclarationMD>{context}'
            "</RightsDeclarationMD></xmlData></mdWrap></rightsMD></amdSec>"
        )

    return (
        f'<mets xmlns:l="http://www.w3.org/1999/xlink"><metsHdr {header}/><dmdSec><mdWrap><xmlData><mods><titleInfo>'
        f"<title>Weirs</title></titleInfo></mods></xmlData></mdWrap></dmdSec>{rights('i', item)}{rights('f', file)}"
        f'<amdSec>{technical}</amdSec><fileSec><fileGrp USE="ORIGINAL"><file ID="b" ADMID="f">'
        '<FLocat l:href="https://r.example.org/w.pdf"/></file></fileGrp></fileSec>'
        '<structMap><div ADMID="i"/></structMap></mets>'
    )


STAFF = '<Context CONTEXTCLASS="REPOSITORY MGR"><Permissions DISPLAY="true"/></Context>'
ANYONE = '<Context CONTEXTCLASS="GENERAL PUBLIC" {}><Permissions DISPLAY="true"/></Context>'
PRIVATE, WITHDRAWN, DRAFT = "private", "withdrawn", "unpublished"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (marc("=999  ff$iabc$t1"), PRIVATE),
        (marc("=999  ff$iabc$t0"), ""),
        (marc("=999  \\\\$t1"), ""),  # elsewhere, the number of a copy
        (marc("=942  \\\\$n1"), PRIVATE),
        (marc("=942  \\\\$n0"), ""),
        (marc("=DEL  \\\\$aY"), PRIVATE),
        (marc("=STA  \\\\$aSUPPRESSED"), PRIVATE),
        (marc("=980  \\\\$cDELETED"), WITHDRAWN),
        (json.dumps({"leader": "00000dam a2200000 i 4500", "fields": [{"001": "m1"}]}), WITHDRAWN),
        (datacite(state="findable", isActive=True), ""),
        (datacite(state="registered"), PRIVATE),
        (datacite(state="draft"), DRAFT),
        (datacite(dates=[{"date": "2022", "dateType": "Withdrawn"}]), WITHDRAWN),
        (invenio(is_draft=True), DRAFT),
        (invenio(is_published=True, is_draft=False), ""),
        (json.dumps([json.loads(invenio()), {"id": "a2", "tombstone": {"note": "gone"}}]), WITHDRAWN),
        (mets(item=ANYONE.format("")), ""),
        (mets(item=STAFF), PRIVATE),
        (mets(item=ANYONE.format('start-date="2099-01-01"')), PRIVATE),
        (mets(header='RECORDSTATUS="deleted"'), WITHDRAWN),
        (mets(technical='<field element="rights" qualifier="accessRights">WITHDRAWN</field>'), WITHDRAWN),
        ("id,dc.title,action\n1,Weirs,withdraw", WITHDRAWN),
        ("id,dc.title,action\n1,Weirs,reinstate", ""),
        ("title,author1_lname,state\nWeirs,Orr,withdrawn", WITHDRAWN),
        ("title,field_model,published\nWeirs,Digital Document,FALSE", DRAFT),
        ("title,field_model,field_access_terms\nWeirs,Digital Document,islandora_access:Private", PRIVATE),
        ("source_identifier,title,delete\n1,Weirs,true", WITHDRAWN),
        ("Title,Status,Assigned To,Deposit ID,Last Event\nWeirs,With the dean,x,1,y", DRAFT),
        ("Title,Status,Assigned To,Deposit ID,Last Event\nWeirs,Pending Publication,x,1,y", ""),
        ("Title,Status\nWeirs,Withdrawn", WITHDRAWN),
        ("Title,Status\nWeirs,Unpublished", ""),
        ("Title,Visibility\nWeirs,hidden", PRIVATE),
        ('{"title": "Weirs", "discoverySuppress": true}', PRIVATE),
        ('{"title": "Weirs", "staffSuppress": false}', ""),
        ('[{"title": "Weirs", "itemType": "thesis", "deleted": 1}]', WITHDRAWN),
        ('<import><doc serverState="audited"><title>Weirs</title><author>Orr, Al</author></doc></import>', DRAFT),
    ],
)
def test_a_systems_own_mark_withholds_a_record(bench, content, reason):
    assert bench.records(content)[-1].withheld == reason


def test_a_record_that_almas_api_calls_suppressed_is_taken_down(bench):
    record = '<record><controlfield tag="001">{}</controlfield><datafield tag="245"/></record>'
    bibs = "".join(
        f"<bib><suppress_from_publishing>{flag}</suppress_from_publishing>{record.format(flag)}</bib>"
        for flag in ("true", "false")
    )
    assert [one.deleted for one in bench.read(f"<bibs>{bibs}</bibs>") if isinstance(one, Received)] == [True, False]


def test_eprints_empty_answer_for_what_is_no_thesis_is_no_work(bench):
    page = bench.page("X").replace(bench.dc("X"), '<u:uketddc xmlns:u="urn:u"/>')
    assert [record.withheld for record in bench.records(page)] == ["not a work"]


@pytest.mark.parametrize("target", ["private", "ignore", "note", "title"])
@pytest.mark.parametrize(
    ("field", "content"),
    [
        ("Withdrawn", "id,Title,Withdrawn\n1,Weirs,no\n2,Eels,yes"),
        ("Discoverable", "id,Title,Discoverable\n1,Weirs,yes\n2,Eels,no"),
        ("visibility", "source_identifier,title,visibility\n1,Weirs,open\n2,Eels,restricted"),
        ("eprint_status", "eprintid,title,eprint_status\n1,Weirs,archive\n2,Eels,deletion"),
        ("access.record", f"[{invenio(access={'record': 'public'})},{invenio(access={'record': 'restricted'})}]"),
    ],
)
def test_a_mark_withholds_whatever_target_a_profile_gives_it(bench, field, content, target):
    profile = f'name = "mine"\nextends = "spreadsheet"\n[fields]\n"{field}" = "{target}"'
    assert [bool(record.withheld) for record in bench.records(content, profile=profile)] == [False, True]


@pytest.mark.parametrize(
    ("period", "end", "during", "after", "result"),
    [
        ("embargo", "2001-01-01", "restricted", "open", "embargoed"),  # which has ended
        ("embargo", "2001-01-01", "restricted", "authenticated", "restricted"),
        ("embargo", "2001-01-01", "restricted", "restricted", "withheld"),
        ("embargo", "2099-01-01", "restricted", "open", "withheld"),
        ("embargo", "2099-01-01", "authenticated", "open", "embargoed"),
        ("embargo", "2099-01-01", "authenticated", "authenticated", "restricted"),
        ("lease", "2001-01-01", "open", "restricted", "withheld"),
        ("lease", "2099-01-01", "authenticated", "restricted", "restricted"),
        ("lease", "2099-01-01", "open", "restricted", "open"),
    ],
)
def test_hyrax_has_the_visibility_of_today(bench, period, end, during, after, result):
    column = "lease_expiration_date" if period == "lease" else "embargo_release_date"
    row = {"source_identifier": "1", "title": "Weirs", "visibility": period, column: end}
    [record] = bench.records(
        bench.table(row | {f"visibility_during_{period}": during, f"visibility_after_{period}": after})
    )
    assert ("withheld" if record.withheld else record.access) == result
    if result == "open":
        assert next_opening(record) == end


@pytest.mark.parametrize(
    ("field", "value", "access", "end"),
    [
        ("dc.rights.accessRights", "Walk-in use, at terminals in the reading room", "restricted", ""),
        ("dc.rights.accessRights", "Luettavissa kirjastossa", "restricted", ""),
        ("dc.rights.accessRights", "Open access to members of the university", "restricted", ""),
        ("dc.rights.accessRights", "Freely available from 1 March 2091", "embargoed", "2091-03-01"),
        ("dc.rights.accessRights", "Not available", "restricted", ""),
        ("dc.rights.accessRights", "No restrictions on access", "open", ""),
        ("dc.rights.accessRights", "CC BY 4.0", "", ""),
        ("dc.rights.accessRights", "This thesis may be embargoed for a time", "", ""),
        ("dc.rights", "Access is restricted to the campus network", "restricted", ""),
        ("dc.rights", "For private study only", "", ""),
        ("local.embargo.terms", "2091-03-01", "embargoed", "2091-03-01"),
        ("dc.date.embargoedtill", "2091-03-01", "embargoed", "2091-03-01"),
        ("dc.description.embargo", "forever", "embargoed", ""),
        ("dc.description.embargo", "No embargo", "", ""),
        ("local.embargo.reason", "A patent", "", ""),
        ("Restricted", "yes", "restricted", ""),
        ("Restricted", "no", "", ""),
        ("Open access", "no", "restricted", ""),
    ],
)
def test_a_statement_of_access(bench, field, value, access, end):
    record = bench.row({field: value, "File": "https://r.example.org/w.pdf"})
    assert (record.access, record.embargo_end) == (access, end)
    assert bool(full_texts(record)) == (access in ("", "open"))


def test_the_end_of_an_embargo_outranks_its_terms(bench):
    assert bench.row({"local.embargo.terms": "2 years", "local.embargo.lift": "2091-03-01"}).embargo_end == "2091-03-01"


def test_each_security_in_uketd_belongs_to_the_file_before_it(bench):
    def file(name, details):
        return f'<dc:identifier xsi:type="dcterms:URI">https://e.example.org/{name}</dc:identifier>{details}'

    [record] = bench.records(
        '<uketddc xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:t="http://purl.org/dc/terms/" '
        'xmlns:u="urn:ethos-oai" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><dc:title>Weirs</dc:title>'
        + file("agreement.pdf", "<t:accessRights>staffonly</t:accessRights>")
        + file("appendix.pdf", "<u:embargodate>2091-03-01</u:embargodate><t:accessRights>validuser</t:accessRights>")
        + file("orr.pdf", "<dc:format>text</dc:format><t:accessRights>public</t:accessRights>")
        + "</uketddc>"
    )
    terms = [(copy.access, copy.embargo_end) for copy in record.copies]
    assert (record.access, terms) == ("open", [("restricted", ""), ("embargoed", "2091-03-01"), ("open", "")])


def test_a_dated_restriction_at_proquest_holds_without_an_embargo_code(bench):
    document = (bench.profiles / "proquest.xml").read_text(encoding="utf-8").replace('code="4"', 'code="0"')
    [record] = bench.records(document)
    assert (record.access, record.embargo_end) == ("embargoed", "2090-04-01")


@pytest.mark.parametrize(
    "content",
    [
        mets(file=STAFF),
        mets(file=ANYONE.format('start-date="2099-01-01"')),
        marc("=856  40$uhttps://r.example.org/w.pdf$zCampus access only"),
        marc("=856  40$uhttps://r.example.org/w.pdf$t1"),
        invenio(files={"entries": {"w.pdf": {"key": "w.pdf", "access": {"hidden": True}}}}),
        "title,author1_lname,document_type,fulltext_url\nWeirs,Orr,campus_thesis,https://r.example.org/w.pdf",
    ],
)
def test_a_closed_file_is_no_full_text(bench, content):
    [record] = bench.records(content)
    assert (record.withheld, full_texts(record)) == ("", [])


def workbook(change):
    book, out = openpyxl.Workbook(), io.BytesIO()
    rows = [["Title", "Department", "Notes", "Withdrawn"], ["Weirs", "Geography", "Failed once", "no"]]
    for row in [*rows, ["Eels", None, None, "no"], ["Sluices", None, None, "yes"]]:
        book.active.append([None, *row])
    change(book, book.active)
    book.save(out)
    return out.getvalue()


def warnings(bench, content):
    return " ".join(one.message for one in bench.read(content) if isinstance(one, Notice) and one.warning)


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_left_out_and_named(bench, state):
    def change(book, _):
        sheet = book.create_sheet("Failed")
        sheet.append(["Title"]), sheet.append(["Dams"])
        sheet.sheet_state = state

    assert bench.titles(workbook(change)) == ["Weirs", "Eels", "Sluices"]
    assert "hidden sheets Failed" in warnings(bench, workbook(change))


def test_a_merged_cell_holds_for_each_of_its_rows(bench):
    records = bench.records(workbook(lambda _, sheet: sheet.merge_cells("C2:C3")))
    assert [bench.names(record, "grantor") for record in records] == [["Geography"], ["Geography"], []]


def test_hidden_rows_and_columns_are_left_out_but_a_hidden_mark_still_withholds(bench):
    def change(_, sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["D"].hidden = sheet.column_dimensions["E"].hidden = (
            True
        )

    records = bench.records(workbook(change))
    assert [(r.titles[0].value, r.notes, r.withheld) for r in records] == [
        ("Weirs", (), ""),
        ("Sluices", (), WITHDRAWN),
    ]
    assert "hidden rows 3;" in warnings(bench, workbook(change))
    assert "hidden columns Notes;" in warnings(bench, workbook(change))


def test_rows_that_a_filter_hides_are_read(bench):
    def change(_, sheet):
        sheet.auto_filter.ref = "B1:E4"
        sheet.auto_filter.add_filter_column(0, ["Weirs"])
        sheet.row_dimensions[3].hidden = True

    assert bench.titles(workbook(change)) == ["Weirs", "Eels", "Sluices"]


def test_a_dspace_file_with_no_policy_is_closed(bench):
    [record] = bench.records(
        '<metadata><element name="dc"><element name="title"><field name="value">Weirs</field></element></element>'
        '<element name="bundles"><element><field name="name">ORIGINAL</field><element><element>'
        '<field name="url">https://r.example.org/w.pdf</field><element name="resourcePolicies"/>'
        "</element></element></element></element></metadata>"
    )
    assert [copy.access for copy in record.copies] == ["restricted"]


@pytest.mark.parametrize(
    ("note", "access"), [("0\\$aThèse confidentielle jusqu'au 2091-03-01", "embargoed"), ("1\\$aCopie interdite", "")]
)
def test_unimarc_tells_access_from_use(bench, note, access):
    [record] = bench.records(f"=LDR  00000nam0 2200000   450 \n=001  u1\n=200  1\\$aLes seuils\n=371  {note}")
    assert (record.access, record.embargo_end) == (access, "2091-03-01" * bool(access))


TABLE = [
    ["Title", "Remarks", "Advisor", "Notes"],
    ["Eel traps", "Zibet", "Roe, Max", "Folded"],
    ["Failed essay", "Zibet", "", ""],
    ["Reed beds", "Zibet", "", "Folded"],
]


def as_xls(out):
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Theses", cell_overwrite_ok=True)
    for row, cells in enumerate(TABLE):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write_merge(1, 3, 2, 2, TABLE[1][2])
    sheet.row(2).hidden = sheet.col(1).hidden = sheet.col(3).hidden = sheet.col(3).level = 1
    book.save(out)


def as_ods(out):
    book, sheet, folded = OpenDocumentSpreadsheet(), table.Table(name="Theses"), table.TableColumnGroup(display="false")
    folded.addElement(table.TableColumn(visibility="collapse"))
    for element in (table.TableColumn(), table.TableColumn(visibility="collapse"), table.TableColumn(), folded):
        sheet.addElement(element)
    for number, cells in enumerate(TABLE):
        sheet.addElement(row := table.TableRow(visibility="collapse" if number == 2 else "visible"))
        for cell in cells:
            row.addElement(made := table.TableCell(valuetype="string", numberrowsspanned=3 if "Roe" in cell else 1))
            made.addElement(P(text=cell))
    book.spreadsheet.addElement(sheet)
    book.write(out)


@pytest.mark.parametrize("save", [as_xls, as_ods])
def test_other_workbooks_hide_and_merge_as_xlsx_does(bench, save):
    save(out := io.BytesIO())
    found = bench.records(out.getvalue())
    assert [(one.titles[0].value, bench.names(one, "advisor"), one.notes[0].value) for one in found] == [
        ("Eel traps", ["Roe, Max"], "Folded"),
        ("Reed beds", ["Roe, Max"], "Folded"),
    ]
    assert "Zibet" not in repr(found)
