"""The rows and columns that somebody hid in a workbook. Calamine, which reads the cells, does not tell.

A filter or a folded outline is only a way of looking at a table, so what those hide does not count.
"""

import io
import zipfile
from typing import IO, NamedTuple

import xlrd
from lxml import etree

from mappings.input.elements import SAFE, Element, local, parse_element
from ontology.errors import InputError

_WIDEST, _LONGEST = 16384, 1 << 20  # columns and rows, in Excel
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Layout(NamedTuple):
    """Rows and columns count from 1, as a spreadsheet numbers them."""

    rows: set[int]  # the hidden ones
    columns: set[int]
    merged: list[tuple[int, int, int]]  # of an ods file: each tall cell's column, first row and last row


def layout_of(file: IO[bytes], sheet: str) -> Layout:
    layout = Layout(set(), set(), [])
    try:
        if zipfile.is_zipfile(file):
            with zipfile.ZipFile(file) as archive:
                if "content.xml" in archive.namelist():
                    _of_ods(archive, sheet, layout)
                elif "xl/workbook.xml" in archive.namelist():
                    _of_xlsx(archive, sheet, layout)
        else:
            _of_xls(file, sheet, layout)
    except (etree.XMLSyntaxError, xlrd.XLRDError, xlrd.compdoc.CompDocError, KeyError, ValueError) as error:
        raise InputError(f"the sheet {sheet} is damaged: {error}") from None
    return layout


def _of_xlsx(archive: zipfile.ZipFile, sheet: str, layout: Layout) -> None:
    book, links = (parse_element(archive.read(f"xl/{name}")) for name in ("workbook.xml", "_rels/workbook.xml.rels"))
    listed = (one for one in book.iter("{*}sheet") if one.get("name") == sheet)
    ids = {value for one in listed for name, value in one.items() if str(name).endswith("}id")}
    target = next((link.get("Target", "") for link in links if link.get("Id") in ids), "")
    with archive.open(target[1:] if target.startswith("/") else "xl/" + target) as part:
        for _, element in etree.iterparse(part, tag=("{*}row", "{*}col", "{*}filterColumn"), **SAFE):
            if local(element) == "filterColumn":
                layout.rows.clear()
            elif element.get("hidden") in ("1", "true") and element.get("outlineLevel", "0") == "0":
                first, last = max(1, int(element.get("min", 1))), min(_WIDEST, int(element.get("max", 0)))
                layout.columns.update(range(first, last + 1))
                layout.rows.update([int(element.get("r", 0))] * (local(element) == "row"))
            element.clear()


def _of_ods(archive: zipfile.ZipFile, sheet: str, layout: Layout) -> None:
    def count(element: Element, name: str) -> int:
        return int(element.get(f"{_TABLE}number-{name}", 1))

    passed = {"row": 0, "column": 0}
    with archive.open("content.xml") as part:
        for _, element in etree.iterparse(part, tag=(_TABLE + "table-row", _TABLE + "table-column"), **SAFE):
            if any(table.get(_TABLE + "name") == sheet for table in element.iterancestors(_TABLE + "table")):
                kind, column = local(element).removeprefix("table-"), 1
                first = passed[kind] + 1
                passed[kind] = min(passed[kind] + count(element, f"{kind}s-repeated"), _LONGEST)
                is_folded = any(True for _ in element.iterancestors(f"{element.tag!s}-group"))
                if element.get(_TABLE + "visibility") == "collapse" and not is_folded:
                    (layout.rows if kind == "row" else layout.columns).update(range(first, passed[kind] + 1))
                for cell in element:
                    if (rows := count(cell, "rows-spanned")) > 1:
                        layout.merged.append((column, first, first + rows - 1))
                    column += count(cell, "columns-repeated")
            element.clear()


def _of_xls(file: IO[bytes], sheet: str, layout: Layout) -> None:
    file.seek(0)
    book = xlrd.open_workbook(file_contents=file.read(), formatting_info=True, on_demand=True, logfile=io.StringIO())
    read = book.sheet_by_name(sheet)
    for hidden, described in ((layout.rows, read.rowinfo_map), (layout.columns, read.colinfo_map)):
        hidden.update(at + 1 for at, one in described.items() if one.hidden and not one.outline_level)
