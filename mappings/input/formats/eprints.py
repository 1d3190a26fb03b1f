"""EPrints: its EP3 XML, JSON and multi-line CSV exports, which all have the fields of its database."""

import re
from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from mappings.input.elements import Element, flat_fields
from mappings.input.format import Format, JsonFormat, TableFormat, XmlFormat, column_key
from mappings.input.members import members
from mappings.input.nodes import Node, licence_iri, parts
from mappings.model.fields import Field

_UNUSED = r"documents\.|date_type|full_text_status"
_USES = dict.fromkeys(("published", "updated"), "primary") | dict.fromkeys(
    ("supplemental", "presentation", "coverimage", "metadata", "bibliography"), "supplement"
)
_PERSON_COLUMN = re.compile(r"(\w+?)_(?:name[._](\w+)|(id|type|role|orcid|email))")


def _documents(documents: list[Node]) -> Iterator[Field]:
    for document in documents:
        relations = " ".join(document.texts("relation/item/type") + document.texts("relation/type"))
        if re.search("isVolatileVersionOf|ThumbnailVersionOf|isIndexCodesVersionOf", relations):
            continue  # a preview or an index that EPrints made itself
        until = document.get("date_embargo")
        is_open = document.get("security") == "public" or not (until or document.get("security"))
        access = "open" if is_open else "embargoed" if until else "restricted"
        # The other files of a document are the pictures and styles of its main one.
        files = document.all("files/file") or document.all("files") or [Node({})]
        main = document.get("main")
        for file in [file for file in files if file.get("filename") == main] or files:
            details = parts(
                url=file.get("url", "uri"),
                filename=file.get("filename") or main,
                format=file.get("mime_type") or document.get("mime_type", "format"),
                size=file.get("filesize"),
                description=document.get("formatdesc"),
                access=access,
                embargo_end="" if is_open else until,
                use=_USES.get(document.get("content"), ""),
            )
            yield Field("document", parts=details)
        yield Field("document license", licence_iri(document.get("license")))


def _fields(plain: list[Field], documents: list[Node]) -> list[Field]:
    given = {field.name: field.value.strip() for field in plain}
    fields = [field for field in plain if field.name not in ("documents", "@id", "uri", "full_text_status")]
    if given.get("date_type") == "submitted":
        fields = [replace(field, name="date submitted") if field.name == "date" else field for field in fields]
    page = given.get("@id") or given.get("uri", "")
    # The short form is the one that EPrints itself shows, and gives to harvesters.
    fields.append(Field("uri", re.sub(r"/id/eprint/([0-9]+)/?$", r"/\1/", page), uri=page * bool(page)))
    files = list(_documents(documents))
    if (access := given.get("full_text_status")) and (access == "public" or not files):
        fields.append(Field("full_text_status", "metadata only" if access == "none" else access))
    return fields + files


def _from_xml(root: Element) -> list[Field]:
    return _fields(flat_fields(root), Node(root).all("documents/document"))


def _from_json(item: dict[str, Any]) -> list[Field]:
    return _fields(list(members(item)), Node(item).all("documents"))


def _from_rows(cells: list[Field]) -> list[Field]:
    """Each row of a record holds one more member of each list: an author, a subject, a document."""
    cells = [replace(cell, name=column_key(cell.name)) for cell in cells]
    listed = {found[1] for cell in cells if (found := _PERSON_COLUMN.fullmatch(cell.name)) and found[2]}
    plain: list[Field] = []
    documents: list[dict[str, Any]] = []
    persons: dict[str, list[Field]] = {}
    document: dict[str, Any] = {}
    for cell in [*cells, Field("")]:
        if (found := _PERSON_COLUMN.fullmatch(cell.name)) and found[1] in listed:
            persons.setdefault(found[1], []).append(Field(found[2] or found[3], cell.value))
        elif cell.name.startswith("documents."):
            document[cell.name.removeprefix("documents.")] = cell.value
            plain.append(replace(cell, passed_over="unused"))
        elif cell.name:
            plain.append(cell)
        else:
            plain += [Field(name, parts=tuple(details)) for name, details in persons.items()]
            if "main" in document or "security" in document:
                file = {name.removeprefix("files."): v for name, v in document.items() if name.startswith("files.")}
                documents.append(document | {"files": file, "relation": []})
            if documents and "relation_type" in document:
                documents[-1]["relation"].append({"type": document["relation_type"]})
            persons, document = {}, {}
    return _fields(plain, list(map(Node, documents)))


FORMATS: tuple[Format, ...] = (
    XmlFormat(("eprint",), "eprints", _from_xml, unused=_UNUSED),
    JsonFormat("eprints", _from_json, lambda item: "eprintid" in item, _UNUSED, key="eprint_status"),
    TableFormat("eprints", lambda headers: "eprintid" in headers.names, _from_rows, continues="eprintid"),
)
