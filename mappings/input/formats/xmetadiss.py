"""XMetaDissPlus, in which German repositories such as OPUS report to the Deutsche Nationalbibliothek."""

from collections.abc import Iterator

from msgspec.structs import replace

from mappings.input.elements import Element, children, local, to_field
from mappings.input.format import XmlFormat
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field

_UNUSED = r".*(?:address|academicTitle|dateOfBirth|placeOfBirth|gender|email|place)$|contact|fileNumber|checksum|server"
_PREFIX = "xMetaDiss."


def _body(name: str, node: Node) -> Field:
    """An institution, with the departments that lie one within another."""
    steps = []
    while True:
        steps.append(node.get("name"))
        if not (units := node.all("department")):
            return Field(name, "::".join(dict.fromkeys(filter(None, steps))), kind="body")
        node = units[0]


def _agents(name: str, node: Node) -> Iterator[Field]:
    for person in node.all("person"):
        details = parts(
            family=" ".join(person.texts("name/prefix") + person.texts("name/surName")),
            given=person.get("name/foreName"),
            name=person.get("name/personEnteredUnderGivenName", "name/organisationName"),
            orcid=person.get("ORCID"),
            id=(number := person.get("GND-Nr", "PND-Nr")) and "gnd:" + number,
            affiliation=person.get("affiliation/universityOrInstitution/name"),
        )
        kind = "body" if person.get("name/organisationName") else "person"
        yield Field(name, role=node.get("role"), parts=details, kind=kind)
    yield from (replace(_body(name, body), role=node.get("role")) for body in node.all("universityOrInstitution"))
    if not node.all("person|universityOrInstitution"):
        yield Field(name, node.text, role=node.get("role"))


def _titles(record: Node) -> Iterator[Field]:
    """Here an alternative title is the subtitle of the title in its language."""
    subtitles = record.all("alternative")
    for title in sorted(record.all("title"), key=lambda node: "translated" in node.texts("type")):
        own = next((node for node in subtitles if node.get("lang") == title.get("lang")), None)
        subtitles = [node for node in subtitles if node is not own]
        yield Field("dc.title", title.text + (f": {own.text}" if own and own.text else ""), title.get("lang"))
    yield from (Field("dcterms.alternative", node.text, node.get("lang")) for node in subtitles)


def _read(element: Element) -> Iterator[Field]:
    name, node = local(element), Node(element)
    if name in ("creator", "contributor", "publisher"):
        yield from _agents(name, node)
        yield from node.fields(_PREFIX + "place", "universityOrInstitution/place") if name == "publisher" else ()
    elif name == "degree":
        yield from (
            field for part in ("name", "level", "discipline") for field in node.fields(f"thesis.degree.{part}", part)
        )
        for grantor in node.all("grantor"):
            yield from _agents("thesis.degree.grantor", grantor)
        yield from node.fields(_PREFIX + "grantor.place", "grantor/universityOrInstitution/place")
    elif name == "subject":
        scheme = node.get("type").rpartition(":")[2].removesuffix("-SG")
        uri = (number := node.get("GND-Nr")) and "gnd:" + number
        yield Field("dc.subject", node.text, node.get("lang"), "" if scheme == "noScheme" else scheme, uri=uri)
    elif name == "fileProperties":
        yield Field(_PREFIX + name, parts=parts(filename=node.get("fileName"), size=node.get("fileSize")))
    elif name == "rights" and node.get("kind"):
        yield Field(
            _PREFIX + "access",
            {"free": "open", "unknown": ""}.get(node.get("kind"), "restricted"),
        )
        yield Field("dc.rights", node.text)
    elif name == "licence":
        yield Field(
            _PREFIX + name, node.text, passed_over="unused" if node.get("licenceType") in ("cc", "noScheme") else ""
        )
    elif name == "isPartOf" and node.get("type").endswith(("ID", "Ausgabe")):
        yield Field(_PREFIX + "issue", node.text)
    elif name not in ("title", "alternative", "contact", "fileNumber", "checksum", "server"):
        field = to_field(element)
        is_common = field.name.startswith(("dc.", "dcterms."))
        yield Field(field.name if is_common else _PREFIX + name, field.value, field.lang)


def _fields(root: Element) -> list[Field]:
    return [*_titles(Node(root)), *(field for child in children(root) for field in _read(child))]


FORMATS = (XmlFormat(("xMetaDiss", "xMetaDissPlus"), "xmetadiss", _fields, unused=_UNUSED),)
