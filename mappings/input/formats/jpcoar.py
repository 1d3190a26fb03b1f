"""JPCOAR, in which Japanese repositories report to the national aggregator IRDB."""

from collections.abc import Iterator

from mappings.input.elements import Element, children, local
from mappings.input.format import XmlFormat
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field

#: A reading aid in kana or Latin letters, and no second title or name.
_READINGS = ("ja-Kana", "ja-Latn")
_UNUSED = r".*(?:Name|nameIdentifier)$|title$|file\.(?:extent|date|version)|version"
_TYPED = {"date": "dateType", "description": "descriptionType"}


def _spellings(node: Node, path: str) -> list[Node]:
    return [name for name in node.all(path) if name.text and name.get("lang") not in _READINGS]


def _identifiers(node: Node) -> tuple[Field, ...]:
    addresses = (each.get("nameIdentifierURI") for each in node.all("nameIdentifier"))
    return tuple(Field("id", address) for address in addresses if address)


def _agent(name: str, node: Node) -> Iterator[Field]:
    """One field for each spelling, with the details on the first. Spellings in two scripts become one person."""
    names = [(each.text, each.get("lang")) for each in _spellings(node, name + "Name")]
    split = zip(_spellings(node, "familyName"), _spellings(node, "givenName"), strict=False)
    names = names or [(f"{family.text}, {given.text}", family.get("lang")) for family, given in split]
    affiliations = (_spellings(each, "affiliationName")[:1] for each in node.all("affiliation"))
    details = (*_identifiers(node), *(Field("affiliation", each[0].text) for each in affiliations if each))
    kind = {"Organizational": "body", "Personal": "person"}.get(node.get(name + "Name/nameType"), "")
    for number, (text, lang) in enumerate(names):
        yield Field(name, text, lang, role=node.get("contributorType"), parts=() if number else details, kind=kind)


def _file(node: Node) -> Iterator[Field]:
    is_text = node.get("URI/objectType") in ("fulltext", "")
    until = next((date.text for date in node.all("date") if date.get("dateType") == "Available"), "")
    use = "" if is_text else "supplement"
    if node.get("URI/objectType") != "thumbnail":
        details = parts(format=node.get("mimeType"), legend=node.get("URI/label"), embargo_end=until, use=use)
        yield Field("file", node.get("URI"), parts=details)
    yield from node.fields("extent") if is_text else ()


def _read(element: Element) -> Iterator[Field]:
    name, node = local(element), Node(element)
    if name in ("creator", "contributor"):
        yield from _agent(name, node)
    elif name == "file":
        yield from _file(node)
    elif name == "degreeGrantor":
        yield from (Field(name, each.text, each.get("lang")) for each in _spellings(node, "degreeGrantorName"))
    elif name == "fundingReference":
        yield from node.fields("funder", "funderName")[:1]
    elif name == "relation":
        yield Field(name, node.get("relatedIdentifier", "relatedTitle"), role=node.get("relationType"))
    elif name in _TYPED:
        yield Field(f"{name}.{node.get(_TYPED[name]) or 'Other'}", node.text, node.get("lang"))
    elif name == "subject":
        scheme = node.get("subjectScheme").removesuffix("Other")
        yield Field(name, node.text, node.get("lang"), scheme, uri=node.get("subjectURI"))
    elif not len(element) and node.get("lang") not in _READINGS:
        yield Field(name, node.text or node.get("resource"), node.get("lang"))


def _fields(root: Element) -> list[Field]:
    return [field for child in children(root) for field in _read(child)]


FORMATS = (XmlFormat(("jpcoar",), "jpcoar", _fields, unused=_UNUSED),)
