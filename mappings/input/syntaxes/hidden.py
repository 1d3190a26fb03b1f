"""The rows and columns that somebody hid in an xlsx workbook. Calamine, which reads the cells, does not tell."""

import zipfile
from typing import IO, NamedTuple

from lxml import etree

from mappings.input.elements import SAFE, local, parse_element
from ontology.errors import InputError

_WIDEST = 16384  # columns, in Excel


class Hidden(NamedTuple):
    rows: set[int]  # from 1, as a spreadsheet numbers them
    columns: set[int]


def _part(archive: zipfile.ZipFile, sheet: str) -> str:
    book, links = (parse_element(archive.read(f"xl/{name}")) for name in ("workbook.xml", "_rels/workbook.xml.rels"))
    ids = {
        value
        for one in book.iter("{*}sheet")
        if one.get("name") == sheet
        for name, value in one.items()
        if str(name).endswith("}id")
    }
    target = next((link.get("Target", "") for link in links if link.get("Id") in ids), "")
    return target[1:] if target.startswith("/") else "xl/" + target


def hidden_in(file: IO[bytes], sheet: str) -> Hidden:
    """A filter or a folded outline is only a way of looking at a table, so what those hide does not count."""
    hidden = Hidden(set(), set())
    try:
        with zipfile.ZipFile(file) as archive, archive.open(_part(archive, sheet)) as part:
            tags = ("{*}row", "{*}col", "{*}filterColumn")
            for _, element in etree.iterparse(part, tag=tags, **SAFE):
                if local(element) == "filterColumn":
                    hidden.rows.clear()
                elif element.get("hidden") in ("1", "true") and element.get("outlineLevel", "0") == "0":
                    if local(element) == "row":
                        hidden.rows.add(int(element.get("r", 0)))
                    else:
                        hidden.columns.update(
                            range(max(1, int(element.get("min", 1))), min(_WIDEST, int(element.get("max", 0))) + 1)
                        )
                element.clear()
    except (zipfile.BadZipFile, KeyError):  # a workbook of another kind
        pass
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError(f"the sheet {sheet} is damaged: {error}") from None
    return hidden
