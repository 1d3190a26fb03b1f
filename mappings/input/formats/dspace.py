"""DSpace's own shapes of a record: dim, xoai, Simple Archive Format and REST JSON."""

import re
from collections.abc import Iterator
from typing import Any

import msgspec
from msgspec.structs import replace

from mappings.input.elements import Element, parse_element, text_of
from mappings.input.format import Format, JsonFormat, XmlFormat, XmlRecord
from mappings.input.formats import dspace_access
from mappings.input.formats.dspace_columns import profile_of_names, profile_of_xml
from mappings.model.fields import Field
from ontology.languages import parse_language

#: Parts the steps of a path in Tessera's own batch CSV, where DSpace would misread `::`.
PATH_MARK = " › "
_WITH_PATHS = ("dc.subject", "thesis.degree.grantor", "dc.contributor", "dc.publisher", "dc.description.sponsorship")
_CONFIDENCES = frozenset({"-1", "0", "100", "200", "300", "400", "500", "600"})
#: Steps that begin an authority of several steps.
_LINKS = ("virtual", "will be referenced", "will be generated")
_NOT_CONTENT = {
    "TEXT",
    "THUMBNAIL",
    "LICENSE",
    "CC-LICENSE",
    "CC_LICENSE",
    "METADATA",
    "SWORD",
    "BRANDED_PREVIEW",
    "ORE",
}
#: Qualifiers that happen to be language codes too.
_QUALIFIERS = {
    "uri",
    "url",
    "iso",
    "doi",
    "lcc",
    "ddc",
    "udc",
    "cdu",
    "fos",
    "jel",
    "msc",
    "tid",
    "urn",
    "cpf",
    "id",
    "nlm",
    "aat",
    "stw",
    "nlg",
}

_XOAI_UNUSED = r"bundles\.|repository\.|license\.|others\."
_REST_UNUSED = (
    r"metadata\..*(?:place|confidence)$|_embedded|_links|(?:name|type|(?:inA|a)rchived?|discoverable|withdrawn)$"
)


def is_content(bundle: str) -> bool:
    return bundle.upper() not in _NOT_CONTENT


def use_of(bundle: str, is_primary: bool = False) -> str:
    """DSpace shows readers one bundle. Libraries keep masters and signed forms in others."""
    return "primary" * is_primary if bundle.upper() in ("", "ORIGINAL", "CONTENT") else "supplement"


def bitstream(**details: object) -> Field:
    return Field("bitstream", parts=tuple(Field(name, str(value)) for name, value in details.items() if value))


def holds_paths(name: str) -> bool:
    """Whether a field's values may be paths: subjects within subjects, or units within a university."""
    return name.startswith(_WITH_PATHS)


def valued(name: str, value: str, lang: str = "", authority: str = "", loose: bool = False, scheme: str = "") -> Field:
    """A field whose value may end in `::authority::confidence` or `|||ORCID`."""
    if "::" in value and len(steps := value.strip().split("::")) > 2 and steps[-1] in _CONFIDENCES:
        end = next((n for n, step in enumerate(steps) if step in _LINKS), -2)
        value, authority = "::".join(steps[:end]), steps[-2]
    elif "|||" in value:
        value, _, authority = value.partition("|||")
    if PATH_MARK in value and holds_paths(name):
        value = value.replace(PATH_MARK, "::")
    return Field(name, value, lang, scheme, uri=authority, loose=loose)


def _name(*steps: str | None) -> str:
    return ".".join(step for step in steps if step and step != "none")


def dim_fields(root: Element) -> list[Field]:
    return [
        valued(
            _name(field.get("mdschema"), field.get("element"), field.get("qualifier")),
            text_of(field),
            field.get("lang") or "",
            field.get("authority") or "",
        )
        for field in root.iter("{*}field")
    ]


def dcvalue_fields(root: Element) -> list[Field]:
    return [
        valued(
            _name(root.get("schema") or "dc", value.get("element"), value.get("qualifier")),
            text_of(value),
            value.get("language") or "",
            value.get("authority") or "",
        )
        for value in root.iter("{*}dcvalue")
    ]


def _named(element: Element) -> dict[str, str]:
    return {field.get("name") or "": text_of(field) for field in element.iterchildren("{*}field")}


def xoai_fields(root: Element) -> list[Field]:
    fields: list[Field] = []
    for top in root.iterchildren("{*}element"):
        name = top.get("name") or ""
        if name == "bundles":
            for bundle in top.iterchildren("{*}element"):
                if is_content(kind := _named(bundle).get("name", "")):
                    fields += [_xoai_file(file, kind) for file in bundle.iterfind("{*}element/{*}element")]
        elif name == "others":
            fields += [Field("handle", handle) for handle in [_named(top).get("handle")] if handle]
            for status in map(_named, top.iterfind("{*}element[@name='access-status']")):
                fields += dspace_access.status_fields(status.get("value"), status.get("embargo"))
        elif name not in ("repository", "license"):
            fields += _xoai_values(top, [name])
    return fields


def _xoai_file(element: Element, bundle: str) -> Field:
    file = _named(element)
    # The original name is often a path on the server or on the depositor's computer.
    name = file.get("name") or re.split(r"[/\\]", file.get("originalName", ""))[-1]
    policies = map(_named, element.iterfind("{*}element[@name='resourcePolicies']/{*}element"))
    details = {key: file.get(key) for key in ("url", "format", "size", "description")}
    use = use_of(bundle, file.get("primary") == "true")
    access = dspace_access.of_policies(policies)
    if not access and element.find("{*}element[@name='resourcePolicies']") is not None:
        access = {"access": "restricted"}  # with no policy, only administrators may read it
    return bitstream(filename=name, **details, **access, use=use)


def _xoai_values(element: Element, path: list[str], role: str = "") -> Iterator[Field]:
    own = _named(element)
    steps, lang, role = path, own.get("lang", ""), own.get("contributorType", role)
    last = path[-1]
    is_language = last in ("none", "*", "") or (
        last.lower() not in _QUALIFIERS and len(last) < 6 and parse_language(last)
    )
    if len(path) > 2 and is_language:
        steps, lang = path[:-1], lang or last
    for child in element.iterchildren("{*}field", "{*}element"):
        if child.tag.endswith("element"):
            yield from _xoai_values(child, [*path, child.get("name") or ""], role)
        elif child.get("name") == "value":
            after = child.getnext()
            authority = text_of(after) if after is not None and after.get("name") == "authority" else ""
            field = valued(_name(*steps), text_of(child), lang, authority)
            yield replace(field, role=role, kind="body" if own.get("nameType") == "Organizational" else "")


def parse_saf(payload: bytes) -> list[Field]:
    """The payload holds an item's files as text, by name."""
    fields: list[Field] = []
    for name, text in msgspec.json.decode(payload, type=dict[str, str]).items():
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        if name == "contents":
            for filename, *options in (line.split("\t") for line in lines):
                given = dict(option.partition(":")[::2] for option in options)
                if is_content(given.get("bundle", "")):
                    access = dspace_access.of_permissions(options)
                    access["use"] = use_of(given.get("bundle", ""), given.get("primary", "").strip() == "true")
                    fields.append(bitstream(filename=filename.strip(), description=given.get("description"), **access))
        elif name in ("handle", "collections"):
            fields += [Field(name.removesuffix("s"), line) for line in lines]
        else:
            fields += dcvalue_fields(parse_element(text.encode()))
    return fields


def is_rest_item(item: dict[str, Any]) -> bool:
    metadata = item.get("metadata")
    if isinstance(metadata, list):
        return any(isinstance(entry, dict) and "key" in entry for entry in metadata)
    return isinstance(metadata, dict) and ("uuid" in item or any(name.startswith("dc.") for name in metadata))


def _dicts(value: object) -> list[dict[str, Any]]:
    listed = value if isinstance(value, list) else [value]
    return [entry if isinstance(entry, dict) else {"value": entry} for entry in listed if entry is not None]


def _at(value: object, *keys: str) -> object:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _embedded(holder: dict[str, Any], name: str) -> list[dict[str, Any]]:
    """The objects that `?embed=` put into another. A list is a page, which embeds them once more."""
    found = _at(holder, "_embedded", name)
    return _dicts(_at(found, "_embedded", name) or found)


def _rest_file(file: dict[str, Any], bundle: dict[str, Any]) -> Field:
    status = _at(file, "_embedded", "accessStatus", "status")
    primary = _at(bundle, "_embedded", "primaryBitstream", "uuid")
    return bitstream(
        filename=file.get("name"),
        url=_at(file, "_links", "content", "href"),
        size=file.get("sizeBytes"),
        format=_at(file, "_embedded", "format", "mimetype"),
        description=next((one.get("value") for one in _dicts(_at(file, "metadata", "dc.description"))), ""),
        access=status != "unknown" and status,
        embargo_end=_at(file, "_embedded", "accessStatus", "embargoDate"),
        use=use_of(str(bundle.get("name") or ""), primary is not None and primary == file.get("uuid")),
    )


def rest_fields(item: dict[str, Any]) -> list[Field]:
    """An item from the REST API of DSpace 5 and 6 (a list of keys and values) or 7 and later (a map)."""
    metadata = item["metadata"]
    if isinstance(metadata, dict):
        metadata = [entry | {"key": name} for name, entries in metadata.items() for entry in _dicts(entries)]
    fields = [
        valued(name, value, lang, authority)
        for entry in _dicts(metadata)
        for name, value, lang, authority in [
            (str(entry.get(k) or "") for k in ("key", "value", "language", "authority"))
        ]
    ]
    own = {"id": item.get("uuid") or item.get("id"), "handle": item.get("handle")}
    fields += [Field(name, str(value)) for name, value in own.items() if value]
    for file in _dicts(item.get("bitstreams")):
        if is_content(str(file.get("bundleName") or "")):
            names = {"filename": "name", "format": "mimeType", "size": "sizeBytes", "url": "retrieveLink"}
            details = {k: file.get(v) for k, v in names.items()} | {"use": use_of(str(file.get("bundleName") or ""))}
            fields.append(bitstream(description=file.get("description"), **details))
    fields += dspace_access.rest_state(item)
    for status in _embedded(item, "accessStatus"):
        fields += dspace_access.status_fields(status.get("status"), status.get("embargoDate"))
    for bundle in _embedded(item, "bundles"):
        if is_content(str(bundle.get("name"))):
            fields += [_rest_file(file, bundle) for file in _embedded(bundle, "bitstreams")]
    for collection in _dicts(item.get("parentCollection")) or _embedded(item, "owningCollection"):
        fields += [
            Field("collection", str(collection.get("name") or "")),
            Field("collection id", str(collection.get("handle") or "")),
        ]
    return fields


def _xml_profile(record: XmlRecord) -> str:
    return profile_of_xml(record.payload.decode(), record.identifier)


def _is_xoai(record: XmlRecord) -> bool:
    return record.name == "metadata" and record.root.find("{*}element") is not None


def _rest_profile(item: dict[str, Any]) -> str:
    names = [str(each.get("key") if isinstance(each, dict) else each) for each in item["metadata"]]
    return profile_of_names(names or ["dc.title"])


FORMATS: tuple[Format, ...] = (
    XmlFormat(("dim",), _xml_profile, dim_fields),
    XmlFormat(("dublin_core",), _xml_profile, dcvalue_fields),
    XmlFormat(("metadata",), _xml_profile, xoai_fields, _is_xoai, unused=_XOAI_UNUSED),
    JsonFormat(_rest_profile, rest_fields, is_rest_item, unused=_REST_UNUSED),
)
