"""InvenioRDM's JSON, and the older shape in which Zenodo's API still answers."""

from collections.abc import Iterator
from typing import Any

from mappings.input.format import JsonFormat
from mappings.input.formats.datacite import dated, person_iri, related
from mappings.input.members import members
from mappings.input.nodes import Node, licence_iri, parts
from mappings.model.fields import Field
from ontology.codes import THESIS_TYPES, parse_type

#: The platform's own records of a deposit, and the translations of its vocabularies.
_UNUSED = (
    r"(?!metadata\.|custom_fields\.)|.*\.(?:title|description)\.[a-z]{2}$|.*\.(?:id|type|scheme|subtype|icon)$|.*\.props\."
    r"|metadata\.(?:dates\.|relations\.|prereserve_doi|communities|access_right|embargo_date)|.*\.identifiers\.identifier"
)
_KINDS = {"personal": "person", "organizational": "body"}
_PLAIN = {
    "title": "title",
    "description": "description",
    "publication_date": "publication_date",
    "publisher": "publisher|imprint_publisher",
    "keywords": "keywords",
    "notes": "notes",
    "language": "language",
    "sizes": "sizes",
    "formats": "formats",
    "copyright": "copyright",
    "doi": "doi",
    "journal": "journal/title",
    "university": "thesis/university",
    "place": "locations/features/place",
}
#: InvenioRDM's optional fields. Any other custom field goes by its name without the prefix.
_CUSTOM = {
    "journal": ("journal:journal/title", "imprint:imprint/title", "meeting:meeting/title"),
    "university": ("thesis:university", "thesis:thesis/university"),
    "department": ("thesis:thesis/department",),
    "degree": ("thesis:thesis/type",),
    "date.defended": ("thesis:thesis/date_defended",),
    "date.submitted": ("thesis:thesis/date_submitted",),
    "isbn": ("imprint:imprint/isbn",),
    "imprint_place": ("imprint:imprint/place",),
}


def _label(node: Node) -> str:
    return node.get("title/en", "title/*", "title", "name")


def _agent(name: str, node: Node) -> Field:
    who = next(iter(node.all("person_or_org")), node)
    details = [*parts(name=who.get("name"), family=who.get("family_name"), given=who.get("given_name"))]
    for each in who.all("identifiers"):
        if each.get("scheme").lower() in ("orcid", "isni", "gnd", "ror"):
            details.append(Field("orcid", person_iri(each.get("identifier"), each.get("scheme"))))
    details += [Field("orcid", person_iri(text, scheme)) for scheme in ("orcid", "gnd") for text in who.texts(scheme)]
    for body in node.all("affiliations|affiliation"):
        ror = body.get("id")
        details.append(
            Field("affiliation", body.get("name") or body.text, uri=person_iri(ror, "ror" * (len(ror) == 9)))
        )
    role = node.get("role/title/en", "role/id") or ("" if who is not node else node.get("type"))
    return Field(name, role=role, parts=tuple(details), kind=_KINDS.get(who.get("type"), ""))


def _types(metadata: Node) -> list[str]:
    code = metadata.get(
        "resource_type/id", "resource_type/subtype", "publication_type", "resource_type/type", "upload_type"
    )
    label = metadata.get("resource_type/title/en", "resource_type/title")
    words = code.removeprefix("publication-")
    if words == "dissertation":  # it is labelled "Thesis", and is one of any degree
        return [label or "Thesis"]
    return [label] if parse_type(label) else [words, label]


def _described(metadata: Node) -> Iterator[Field]:
    for name, path in _PLAIN.items():
        yield from metadata.fields(name, path)
    yield from metadata.fields("university", "thesis_university")
    yield from metadata.fields("journal", "journal_title")
    yield from metadata.fields("language", "languages/id")
    for name, path in (
        ("creators", "creators"),
        ("contributors", "contributors"),
        ("supervisors", "thesis/supervisors"),
    ):
        yield from (_agent(name, node) for node in metadata.all(path))
    yield from (_agent("supervisors", node) for node in metadata.all("thesis_supervisors"))
    for node in metadata.all("additional_titles"):
        yield Field("title." + node.get("type/id"), node.get("title"), node.get("lang/id"))
    for node in metadata.all("additional_descriptions"):
        yield Field("description." + node.get("type/id"), node.get("description"), node.get("lang/id"))
    for node in metadata.all("subjects"):
        yield Field(
            "subjects", node.get("subject", "term"), scheme=node.get("scheme"), uri=node.get("id", "identifier")
        )
    for node in metadata.all("funding/funder") + metadata.all("grants/funder"):
        yield Field("funder", node.get("name"), uri=person_iri(node.get("id"), "ror" * (len(node.get("id")) == 9)))
    for node in metadata.all("rights|license"):
        link = node.get("props/url", "link") or licence_iri(node.get("id") or node.text)
        yield Field("rights", node.get("description/en") if _label(node) == "Other" else _label(node) or link, uri=link)
    for node in metadata.all("identifiers|alternate_identifiers"):
        yield related("identifiers", node.get("identifier"), node.get("scheme"), "")
    for node in metadata.all("related_identifiers"):
        relation = node.get("relation_type/title/en", "relation_type/id", "relation")
        yield related("related_identifiers", node.get("identifier"), node.get("scheme"), relation)


def _access(record: Node) -> Iterator[Field]:
    if record.get("deletion_status/is_deleted") == "True" or record.all("tombstone"):
        yield Field("withheld", "deleted")
    elif "False" in record.texts("is_published|submitted") or record.get("is_draft") == "True":
        yield Field("withheld", "draft")
    elif record.get("access/record") == "restricted":
        yield Field("withheld", "private")
    is_embargoed = (
        record.get("access/embargo/active") == "True" or "embargo" in record.get("metadata/access_right").lower()
    )
    files = {"public": "open"}.get(record.get("access/files"), record.get("access/files"))
    yield Field(
        "access", "embargoed" if is_embargoed else record.get("access/status", "metadata/access_right") or files
    )
    if is_embargoed:
        yield Field("embargo_end", record.get("access/embargo/until", "metadata/embargo_date"))


def _files(record: Node, page: str) -> Iterator[Field]:
    for file in record.all("files/entries/*") + record.all("files/entries") + record.all("files"):
        if (name := file.get("key", "filename")) and file.get("access/hidden") != "True":
            url = file.get("links/content", "links/download", "links/self") or (page and f"{page}/files/{name}")
            details = parts(url=url, filename=name, format=file.get("mimetype"), size=file.get("size", "filesize"))
            yield Field("files", parts=details + parts(use="primary" * (name == record.get("files/default_preview"))))


def _version(record: Node) -> Iterator[Field]:
    """Where a deposit has several versions, the DOI that they share makes them one work."""
    older = record.get("metadata/relations/version/index")  # counts from 0
    number = record.get("versions/index") or (str(int(older) + 1) if older.isdecimal() else "")
    if number not in ("", "1") or record.get("versions/is_latest", "metadata/relations/version/is_last") == "False":
        yield Field("version_number", number)
        yield Field("doi", record.get("parent/pids/doi/identifier", "conceptdoi"))


def _fields(item: dict[str, Any]) -> list[Field]:
    record, metadata = Node(item), Node(item.get("metadata"))
    page, types = record.get("links/self_html", "links/html"), _types(metadata)
    fields = [
        Field("id", record.get("id")),
        Field("self_html", page),
        Field("doi", record.get("pids/doi/identifier", "doi")),
    ]
    fields += [Field("created", record.get("created")), *(Field("resource_type", text) for text in types)]
    fields += [*_described(metadata), *_access(record), *_files(record, page)]
    fields += _version(record)
    is_thesis = not THESIS_TYPES.isdisjoint(map(parse_type, types))
    fields += [dated(node.get("type/id", "type"), node.get("date"), is_thesis, False) for node in metadata.all("dates")]
    fields += record.fields("communities", "parent/communities/entries/metadata/title")
    for name, paths in _CUSTOM.items():
        fields += [field for path in paths for field in record.fields(name, "custom_fields/" + path)]
    custom = item.get("custom_fields")
    for key, value in custom.items() if isinstance(custom, dict) else ():
        if key.partition(":")[0] not in ("journal", "imprint", "meeting") and key not in (
            "thesis:university",
            "thesis:thesis",
        ):
            labels = [label for node in Node({"": value}).all("*") if (label := node.get("title/en"))]
            fields += members({key.rpartition(":")[2]: labels or value})
    return fields


def _is_record(item: dict[str, Any]) -> bool:
    metadata = item.get("metadata")
    return {"id", "tombstone"} <= item.keys() or (
        isinstance(metadata, dict)
        and "creators" in metadata
        and not metadata.keys().isdisjoint(("resource_type", "upload_type", "publication_date"))
    )


FORMATS = (JsonFormat("invenio", _fields, _is_record, _UNUSED),)
