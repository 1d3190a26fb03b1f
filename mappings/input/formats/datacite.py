"""DataCite's metadata, as XML (kernels 2 to 4) or JSON, and OpenAIRE 4, which is built from its elements."""

import re
from collections.abc import Iterator
from typing import Any

from mappings.input.elements import Element, children, local, split_name, to_field
from mappings.input.format import Format, JsonFormat, XmlFormat, XmlRecord
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field
from ontology.codes import THESIS_TYPES, parse_type

_UNUSED = (
    r"(?i)(?:attributes\.|payload\.resource\.)?(?:.*(?:scheme|type|schemeUri|general|rightsIdentifier)$|types\.|xml$|dates"
    r"|(?:meta)?(?:data|schema)Version|datacentreSymbol|isReferenceQuality|(?:view|download|citation)s?(?:Count|OverTime)"
    r"|\w+Count$|(?:created|registered|updated|published|state|isActive|source|prefix|suffix|id|agency)$|relationships\.|\w+Id$)"
)
_KINDS = {"personal": "person", "organizational": "body"}
_PLAIN = {
    "identifier": "identifier|doi",
    "publicationYear": "publicationYear",
    "language": "language",
    "url": "url",
    "contentUrl": "contentUrl",
    "citationTitle": "citationTitle",
}


def _listed(record: Node, group: str, member: str) -> Iterator[tuple[str, Node]]:
    """Each member of a list, with its text. XML has `<titles><title>x`, and JSON `titles: [{title: x}]`."""
    for holder in record.all(group):
        if holder.is_element:
            yield from ((node.text, node) for node in holder.all(member))
        else:
            yield holder.get(member) or holder.text, holder


def agent(name: str, node: Node, role: str = "") -> Field:
    """A creator or contributor, as DataCite and the repositories that follow it describe one."""
    whole = re.sub(r",(?=\S)", ", ", node.get("creatorName", "contributorName", "name"))
    details = [*parts(name=whole, family=node.get("familyName"), given=node.get("givenName"))]
    for identifier in node.all("nameIdentifier|nameIdentifiers"):
        text, scheme = identifier.get("nameIdentifier") or identifier.text, identifier.get("nameIdentifierScheme")
        details.append(Field("orcid", person_iri(text, scheme)))
    for body in node.all("affiliation"):
        details.append(Field("affiliation", body.get("name") or body.text, uri=body.get("affiliationIdentifier")))
    kind = _KINDS.get(node.get("nameType", "*/nameType").lower(), "")
    return Field(name, role=re.sub(r"(?<=[a-z])(?=[A-Z])", " ", role), parts=tuple(details), kind=kind)


def person_iri(text: str, scheme: str) -> str:
    """A bare identifier as the address of its scheme. An ISNI would otherwise pass for an ORCID iD."""
    bases = {"isni": "https://isni.org/isni/", "ror": "https://ror.org/", "gnd": "https://d-nb.info/gnd/"}
    return text if "/" in text or not text else bases.get(scheme.lower(), "") + text.replace(" ", "")


def related(name: str, text: str, scheme: str, relation: str) -> Field:
    """Another resource, by the words for how it is related."""
    prefix = {"doi": "doi:", "handle": "hdl:", "isbn": "isbn:", "issn": "ISSN ", "eissn": "ISSN "}.get(
        scheme.lower(), ""
    )
    return Field(name, text if ":" in text[:8] else prefix + text, role="" if prefix == "ISSN " else relation)


def dated(kind: str, text: str, is_thesis: bool, is_embargoed: bool) -> Field:
    """A date by its DataCite type. Only a thesis is defended when it is accepted."""
    kind = kind.lower()
    if kind == "available" and is_embargoed:
        return Field("embargo_end", text)
    # Under OpenAIRE's rules, "Accepted" is the day on which an embargo began.
    unused = kind == "accepted" and (is_embargoed or not is_thesis)
    return Field("date." + kind, text, passed_over="unused" if unused else "")


def _typed(name: str, text: str, node: Node, attribute: str) -> Field:
    return Field(".".join(filter(None, (name, node.get(attribute)))), text, node.get("lang"))


def _descriptive(record: Node) -> Iterator[Field]:
    for name, path in _PLAIN.items():
        yield from record.fields(name, path)
    yield from (_typed("title", text, node, "titleType") for text, node in _listed(record, "titles", "title"))
    for text, node in _listed(record, "descriptions", "description"):
        yield _typed("description", text, node, "descriptionType")
    for text, node in _listed(record, "subjects", "subject"):
        scheme = node.get("subjectScheme")
        if text.startswith("FOS: "):
            scheme, text = "FOS", text[5:]
        yield Field("subject", text, node.get("lang"), scheme, uri=node.get("valueURI"))
    for group, member in (("creators", "creator"), ("contributors", "contributor")):
        yield from (agent(member, node, node.get("contributorType")) for _, node in _listed(record, group, member))
    for publisher in record.all("publisher"):
        yield Field("publisher", publisher.get("name") or publisher.text, uri=publisher.get("publisherIdentifier"))
    for _, node in _listed(record, "fundingReferences", "fundingReference"):
        yield Field("funderName", node.get("funderName"), uri=node.get("funderIdentifier"))
    for _, node in _listed(record, "geoLocations", "geoLocation"):
        yield from node.fields("geoLocationPlace")
        for point in node.all("geoLocationPoint"):
            if (east := point.get("pointLongitude")) and (north := point.get("pointLatitude")):
                yield Field("geoLocationPlace", f"east={east}; north={north}")
    yield from record.fields("citationTitle", "container/title")


def _linked(record: Node) -> Iterator[Field]:
    for group, member in (("alternateIdentifiers", "alternateIdentifier"), ("identifiers", "identifier")):
        for text, node in _listed(record, group, member):
            yield related("alternateIdentifier", text, node.get(member + "Type"), "")
    for text, node in _listed(record, "relatedIdentifiers", "relatedIdentifier"):
        yield related("relatedIdentifier", text, node.get("relatedIdentifierType"), node.get("relationType"))
    sizes = [text for text, _ in _listed(record, "sizes", "size")]
    if sizes and all(size.isdecimal() and len(size) < 16 for size in sizes):  # Dataverse lists the bytes of each file
        yield from (Field("size", size, passed_over="unused") for size in sizes)
        sizes = [f"{sum(map(int, sizes))} bytes"]
    yield from (Field("size", size) for size in sizes)
    yield from (Field("format", text) for text, _ in _listed(record, "formats", "format"))
    for file in record.all("file") + record.all("files/file"):
        details = parts(url=file.text, format=file.get("mimeType"), access=file.get("accessRightsURI"))
        use = {"": "", "fulltext": "primary"}.get(file.get("objectType"), "supplement")
        yield Field("file", parts=details + parts(use=use))


def _fields(record: Node) -> list[Field]:
    types = record.texts("resourceType/uri") + record.texts("resourceType") + record.texts("types/resourceType")
    general = record.get("resourceType/resourceTypeGeneral", "types/resourceTypeGeneral")
    codes = set(map(parse_type, types))
    # DataCite's "Dissertation" is any thesis, whatever its degree.
    if general != "literature" and not (general == "Dissertation" and codes & THESIS_TYPES):
        types.append("Thesis" if general == "Dissertation" else general)
    rights = [
        Field("rights", text, node.get("lang"), uri=node.get("rightsURI", "uri"))
        for text, node in [
            *_listed(record, "rightsList", "rights"),
            *((n.text, n) for n in record.all("rights|licenseCondition")),
        ]
    ]
    is_thesis = not THESIS_TYPES.isdisjoint(map(parse_type, types))
    is_embargoed = any(re.search("(?i)embargo|c_f1cf", field.value + field.uri) for field in rights)
    dates = [
        dated(node.get("dateType"), text, is_thesis, is_embargoed) for text, node in _listed(record, "dates", "date")
    ]
    if not record.get("publicationYear") and not any(date.name == "date.issued" for date in dates):
        # OpenAIRE's records may have only the days on which an embargo began and ended.
        dates += [Field("date", date.value) for date in dates if date.name in ("date.accepted", "date.available")]
    state = record.get("state").lower()
    if state not in ("", "findable") or record.get("isActive") == "False":
        rights.append(Field("withheld", "draft" if state == "draft" else "private"))
    return [*_descriptive(record), *(Field("resourceType", text) for text in types), *dates, *rights, *_linked(record)]


def _resource(root: Element) -> Element:
    return next(root.iter("{*}resource"), root)


def _is_resource(record: XmlRecord) -> bool:
    if record.name not in ("resource", "oai_datacite"):
        return False
    return not {"titles", "creators"}.isdisjoint(map(local, children(_resource(record.root))))


def _from_xml(root: Element) -> list[Field]:
    resource = _resource(root)
    # OpenAIRE takes some elements from Dublin Core. Its language and publisher are DataCite's too.
    borrowed = [
        to_field(child)
        for child in children(resource)
        if "purl.org/dc/" in split_name(child.tag)[0] and local(child) not in ("language", "publisher", "rights")
    ]
    return _fields(Node(resource)) + borrowed


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    attributes = item.get("attributes")
    return attributes if isinstance(attributes, dict) else item


def _is_json(item: dict[str, Any]) -> bool:
    keys = _attributes(item).keys()
    return "titles" in keys and not keys.isdisjoint(("publicationYear", "types", "schemaVersion"))


FORMATS: tuple[Format, ...] = (
    XmlFormat(("resource",), "datacite", _from_xml, _is_resource, unused=_UNUSED, common_root=True),
    JsonFormat("datacite", lambda item: _fields(Node(_attributes(item))), _is_json, _UNUSED),
)
