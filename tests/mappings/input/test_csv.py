import csv
import io
import unicodedata

import openpyxl
import pytest
from odf import opendocument, table, text

from mappings.model.received import Notice, Received, Rejection

ROWS = {
    "en": [
        ["Title", "Authors", "Supervisor", "Year", "Key words"],
        ["Rivers, lakes", "Müller, Zoë", "Peña, José", "2019", "a; b"],
    ],
    "es": [
        ["TÍTULO", "AUTOR(ES)", "Asesor/a", "Año", "Palabras clave"],
        ["Ríos, ¿lagos?", "Muñoz, Inés", "Peña, José", "2019", "a; b"],
    ],
    "pt": [
        ["Título da tese", "Autor(a)", "Orientadores", "Ano de defesa", "Palavras-chave"],
        ["Águas, “ações”", "Simões, João", "Sá, Inês", "2019", "a; b"],
    ],
    "el": [
        ["Τίτλος", "Συγγραφείς", "Επιβλέπων/ουσα", "Έτος", "Λέξεις κλειδιά"],
        ["Άρδευση, νερά", "Μαυράκη, Ελένη", "Ζερβός, Άρης", "2019", "a; b"],
    ],
}


def written(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def xlsx(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read the next sheet"])
    sheet = book.create_sheet("Data")
    for row in [[], *rows]:
        sheet.append([None, *(int(cell) if cell.isdigit() else cell for cell in row)])
    book.save(out)
    return out.getvalue()


def ods(rows):
    book, sheet, out = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.write(out)
    return out.getvalue()


SAVED = {
    "bom": lambda rows: written(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: written(rows, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: written(rows).encode("utf-16-le"),
    "windows": lambda rows: written(rows, ";").encode("cp1253" if rows is ROWS["el"] else "cp1252"),
    "mac or iso": lambda rows: (
        written(rows).replace("\r\n", "\r").encode("iso8859-7" if rows is ROWS["el"] else "mac-roman")
    ),
    "nfd": lambda rows: unicodedata.normalize("NFD", written(rows)),
    "headers": lambda rows: written([[f" {name.upper()} " for name in rows[0]], *rows[1:]]),
    "title above": lambda rows: written([["Theses, by year"], [], rows[0], [""] * 5, *rows[1:], []], ";"),
    "columns reversed": lambda rows: written([row[::-1] for row in rows]),
    "xlsx": xlsx,
    "ods": ods,
}


@pytest.mark.parametrize("language", ROWS)
def test_ordinary_words_need_no_profile(bench, language):
    [record] = bench.records(written(ROWS[language]))
    title, author, advisor, *_ = ROWS[language][1]
    assert (record.titles[0].value, record.year, len(record.subjects)) == (title, 2019, 2)
    assert (bench.names(record, "author"), bench.names(record, "advisor")) == ([author], [advisor])


@pytest.mark.parametrize("language", ROWS)
@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it_gives_the_same_record(bench, request, language, how):
    if (language, how) == ("en", "windows"):
        request.applymarker(
            pytest.mark.xfail(strict=True, reason="one row of names in three languages misleads chardet")
        )
    assert bench.records(SAVED[how](ROWS[language])) == bench.records(written(ROWS[language]))


def test_a_guessed_code_page_is_a_warning(bench):
    assert any(
        r.warning and "Windows-1253" in r.message
        for r in bench.read(SAVED["windows"](ROWS["el"]))
        if isinstance(r, Notice)
    )


def test_the_columns_are_explained_and_the_unknown_named(bench):
    content = "Título,Resumo em inglês,E-mail,Cor\nA,B,a@example.org,azul"
    message = (
        "columns: Título = title; Resumo em inglês = abstract (en); E-mail = private, never published. Not mapped: Cor"
    )
    assert bench.read(content)[0] == Notice(str(bench.folder / "records"), message, warning=False)
    assert bench.mapped(content)[0].unmapped == ("Cor",)


def test_a_payload_does_not_depend_on_row_index_or_empty_columns(bench):
    assert bench.read(",title\n0,A")[-1].payload == bench.read(",title,year\n0,B,2001\n1,A,")[-1].payload


def test_a_broken_row_is_rejected_and_the_rest_go_in(bench):
    readings = bench.read('dc.title,dc.type\nA,x\n"open,x\nC,x,surplus\n"D" said so,x\n"E",x')
    assert [(type(r), r.position) for r in readings] == [
        (Received, "row 2"),
        (Rejection, "row 3"),
        (Rejection, "row 4"),
        (Received, "row 5"),
        (Received, "row 6"),
    ]
