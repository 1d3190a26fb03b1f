"""Any XML element as a field, named as profiles name it."""

import copy
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from lxml import etree
from msgspec.structs import replace

from mappings.model.cleaning import PARAGRAPH
from mappings.model.fields import Field
from mappings.profiles.headers import NAMESPACES
from ontology.errors import InputError

Element: TypeAlias = etree._Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
#: Nothing is fetched or expanded. The size and depth of a record are checked against Limits instead.
SAFE = {"resolve_entities": False, "no_network": True, "load_dtd": False, "huge_tree": True}
_PARSER = etree.XMLParser(**SAFE)  # type: ignore[arg-type]
_MARKUP = frozenset({"i", "b", "u", "em", "strong", "sub", "sup", "p", "br", "span", "a", "div", "math", "italic"})
_ATTRIBUTES = {
    "lang": ("lang", "language", "idioma"),
    "scheme": ("scheme", "esquema", "formato", "format", "norma", "norm", "standardlist", "subjectscheme"),
    "role": ("role", "papel", "contributortype"),
    "uri": ("resource", "valueuri", "href"),
}
_SLOTS = {attribute: slot for slot, attributes in _ATTRIBUTES.items() for attribute in attributes}


def parse_element(payload: bytes) -> Element:
    try:
        return etree.fromstring(payload, _PARSER)
    except etree.XMLSyntaxError as error:
        raise InputError(f"not well-formed XML: {error.msg}") from None


@lru_cache(maxsize=4096)
def split_name(tag: str) -> tuple[str, str]:
    """The namespace and local name of a tag."""
    namespace, _, name = tag.lstrip("{").rpartition("}")
    return namespace, name


def local(element: Element) -> str:
    return split_name(element.tag)[1]


def children(element: Element) -> Iterator[Element]:
    return element.iterchildren("*")


def text_of(element: Element | None) -> str:
    if element is None:
        return ""
    if not len(element):
        return element.text or ""
    if next(element.iterdescendants("{*}br", "{*}p"), None) is not None:
        element = copy.copy(element)
        for line in element.iterdescendants("{*}br", "{*}p"):
            line.text = (PARAGRAPH if local(line) == "p" else " ") + (line.text or "")
    return "".join(map(str, element.itertext()))


@lru_cache(maxsize=4096)
def _known_name(tag: str, home: str, prefix: str) -> str:
    namespace, name = split_name(tag)
    if namespace in NAMESPACES:
        return f"{NAMESPACES[namespace]}.{name}"
    return prefix + name if namespace == home or not namespace or "ndltd.org" in namespace else ""


def to_field(element: Element, home: str = "", prefix: str = "") -> Field:
    """Elements of the record's `home` namespace are named `prefix` + local name."""
    name = _known_name(element.tag, home, prefix) or f"{element.prefix or 'ns'}:{local(element)}"
    attributes = element.items()
    if not attributes and not len(element):
        return Field(name, element.text or "")
    slots: dict[str, str] = {}
    parts: list[Field] = []
    for attribute, value in attributes:
        space, short = split_name(str(attribute))
        if slot := _SLOTS.get(short.lower()) or ("scheme" if short == "type" and space else ""):
            slots[slot] = str(value)
        elif short != "schemaLocation":
            parts.append(Field("@" + short, str(value)))
    if not len(element) or all(local(child) in _MARKUP for child in children(element)):
        text = text_of(element)
    else:
        text = element.text or ""
        parts += [to_field(child, split_name(element.tag)[0]) for child in children(element)]
    get = slots.get
    return Field(name, text, get("lang", ""), get("scheme", ""), get("role", ""), get("uri", ""), tuple(parts))


def flat_fields(root: Element, prefix: str = "") -> list[Field]:
    """Each child and attribute as a field. `prefix` is for the root's own children, often left in no namespace."""
    namespace = split_name(root.tag)[0]
    fields = [_typed(to_field(child, namespace, prefix)) for child in children(root)]
    return fields + [Field("@" + split_name(str(name))[1], str(value)) for name, value in root.items()]


def _typed(field: Field) -> Field:
    """`<identifier type="doi">` is dc.identifier.doi, and `<heal:advisorID type="email">` a field of its own."""
    if field.parts and field.name.startswith(("dc.", "heal.")) and field.name != "dc.degree":
        for part in field.parts:
            if part.name in ("@type", "@qualifier") and part.value not in ("", "none"):
                return replace(field, name=f"{field.name}.{part.value}", parts=())
    return field
