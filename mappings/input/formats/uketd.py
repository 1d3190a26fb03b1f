"""uketd_dc, the thesis format of the British Library's EThOS, which EPrints and DSpace offer to harvesters."""

import re

from msgspec.structs import replace

from mappings.input.elements import Element, children, local, split_name, to_field
from mappings.input.format import XmlFormat
from mappings.input.nodes import parts
from mappings.model.fields import Field

_SECURITY = ("public", "validuser", "staffonly")
_EMBARGO = "uketdterms.embargodate"


def _field(element: Element) -> Field:
    field = to_field(element)
    if "ethos-oai" in split_name(element.tag)[0]:
        field = replace(field, name="uketdterms." + local(element))
    if field.name == "uketdterms.authoridentifier" and field.scheme.upper().endswith("ISNI"):
        # An ISNI has the check digit of an ORCID iD, and would pass for one.
        return replace(field, value="https://isni.org/isni/" + re.sub(r"\W", "", field.value), uri=field.value)
    if field.name == "dcterms.accessRights" and field.value.strip() in ("true", "false"):
        return replace(field, passed_over="unused")  # whether EThOS itself holds a copy
    return field


def _fields(root: Element) -> list[Field]:
    if _is_empty(root):
        return [Field("withheld", "not a work")]
    fields: list[Field] = []
    for field in map(_field, children(root)):
        if field.name == "dcterms.accessRights" and field.value.strip() in _SECURITY and _join_file(fields, field):
            field = replace(field, passed_over="unused")
        fields.append(field)
    return fields


def _join_file(fields: list[Field], security: Field) -> bool:
    """EPrints lists each file's address, then its format, language, embargo and security. Make those one field."""
    at = len(fields) - 1
    while at >= 0 and fields[at].name in ("dc.format", "dc.language", _EMBARGO):
        at -= 1
    if at < 0 or fields[at].name != "dc.identifier" or not fields[at].scheme.endswith("URI"):
        return False
    address, *details = fields[at:]
    is_open = security.value.strip() == "public"
    until = next((field.value for field in details if field.name == _EMBARGO and not is_open), "")
    terms = parts(access="open" if is_open else "restricted", embargo_end=until)
    fields[at:] = [Field("dcterms.hasFormat", address.value, parts=terms)]
    fields += [replace(field, passed_over="unused") if field.name == _EMBARGO else field for field in details]
    return True


def _is_empty(root: Element) -> bool:
    """EPrints answers with an empty element for all that is no thesis."""
    return [local(element) for element in root.iter("*")] in (["uketddc"], ["metadata", "uketddc"])


FORMATS = (
    XmlFormat(
        ("uketddc",),
        "uketd",
        _fields,
        lambda record: record.name == "uketddc" or (record.name == "metadata" and _is_empty(record.root)),
    ),
)
