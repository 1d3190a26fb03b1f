"""Digital Commons (bepress): its XML of documents, and its batch upload and revision sheets."""

import re

from msgspec.structs import replace

from mappings.input.elements import Element, flat_fields, local
from mappings.input.format import Format, Headers, TableFormat, XmlFormat, XmlRecord, column_key
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field

_OWN = frozenset({"publication-date", "document-type", "fulltext-url", "coverpage-url", "articleid", "context-key"})


def _document(root: Element) -> Element:
    return next(root.iter("{*}document"), root)


def _is_document(record: XmlRecord) -> bool:
    return record.name in ("document", "document-export") and not _OWN.isdisjoint(
        map(local, _document(record.root).iterchildren("*"))
    )


def _with_institution(fields: list[Field], affiliation: str, names: set[str]) -> list[Field]:
    """Digital Commons has no field for the university. That of a thesis's author is the one that granted it."""
    is_named = not names.isdisjoint(("institution", "degree_grantor", "grantor", "university"))
    is_thesis = any(name.startswith(("degree", "advisor")) for name in names)
    return fields + [Field("institution", affiliation)] * (is_thesis and not is_named)


def _access(document_type: str) -> list[Field]:
    """A series limits access by document type, with names such as restricted_dissertation or campus_thesis."""
    return [Field("availability", "restricted")] if re.search("(?i)restrict|campus|withheld", document_type) else []


def _from_xml(root: Element) -> list[Field]:
    root = _document(root)
    document = Node(root)
    fields = [field for field in flat_fields(root) if field.name != "supplemental-files"]
    dates = {field.get("name"): field.get("value") for field in document.all("fields/field")}
    if "" < dates.get("embargo_date", "")[:10] <= document.get("submission-date")[:10]:
        # With no embargo, this date is that of the deposit.
        fields = [replace(f, parts=tuple(p for p in f.parts if p.part("@name") != "embargo_date")) for f in fields]
        fields.append(Field("embargo_date", dates["embargo_date"], passed_over="unused"))
    for file in document.all("supplemental-files/file"):
        details = parts(
            url=file.get("url"),
            filename=file.get("upload-name", "archive-name"),
            format=file.get("mime-type"),
            description=file.get("description"),
        )
        fields.append(Field("supplemental-file", parts=details + parts(use="supplement")))
    fields += _access(document.get("document-type"))
    return _with_institution(
        fields, document.get("authors/author/institution"), set(document.texts("fields/field/name"))
    )


def _from_row(cells: list[Field]) -> list[Field]:
    affiliation = next((cell.value for cell in cells if column_key(cell.name) == "author1_institution"), "")
    cells = cells + _access(" ".join(cell.value for cell in cells if column_key(cell.name) == "document_type"))
    return _with_institution(cells, affiliation, {column_key(cell.name) for cell in cells})


def _is_batch(headers: Headers) -> bool:
    return "author1_lname" in headers.names


FORMATS: tuple[Format, ...] = (
    XmlFormat(
        ("document",),
        "digital-commons",
        _from_xml,
        _is_document,
        unused=r"supplemental-files\.file\.archive-name",
        common_root=True,
    ),
    TableFormat("digital-commons", _is_batch, _from_row),
)
