"""METS: a MODS, DIM or Dublin Core description, with the files that the package lists."""

from mappings.input.elements import Element, children, local, to_field
from mappings.input.format import XmlFormat
from mappings.input.formats import dspace, mods
from mappings.input.formats.dspace_access import of_mets_rights
from mappings.input.nodes import Node
from mappings.model.access import today
from mappings.model.fields import Field


def _fields(root: Element) -> list[Field]:
    described = next(root.iter("{*}mods", "{*}dim"), None)
    fields: list[Field] = []
    if described is not None:
        fields = mods.fields(described) if local(described) == "mods" else dspace.dim_fields(described)
    elif (wrapper := root.find("{*}dmdSec//{*}xmlData")) is not None:
        holder = wrapper[0] if len(wrapper) == 1 and len(wrapper[0]) else wrapper
        fields = [to_field(child) for child in children(holder)]
    sections = {section.get("ID"): Node(section) for section in root.iter("{*}amdSec", "{*}rightsMD")}

    def access(element: Element) -> dict[str, str]:
        return of_mets_rights(sections[id] for id in (element.get("ADMID") or "").split() if id in sections)

    primary = set()
    for item in root.findall("{*}structMap/{*}div")[:1]:
        primary = {pointer.get("FILEID") for pointer in item.iterchildren("{*}fptr")}
        terms = access(item)
        if terms.get("access") == "restricted" or terms.get("embargo_end", "") > today():
            fields.append(Field("item.status", "private"))
    for group in root.iter("{*}fileGrp"):
        if dspace.is_content(bundle := group.get("USE") or ""):
            for file in group.iterchildren("{*}file"):
                places = (place.get("{http://www.w3.org/1999/xlink}href") for place in file.iterchildren("{*}FLocat"))
                details = {"url": next(places, ""), "format": file.get("MIMETYPE"), "size": file.get("SIZE")}
                use = "primary" * (bundle == "ORIGINAL" and file.get("ID", "") in primary)
                fields.append(dspace.bitstream(**details, **access(file), use=use))
    states = Node(root).texts("metsHdr/RECORDSTATUS")
    states += [field.text or "" for field in root.iterfind("{*}amdSec//{*}field[@qualifier='accessRights']")]
    return fields + [Field("item.status", state) for state in states]


FORMATS = (XmlFormat(("mets",), "mods", _fields, unused="metsHdr|amdSec|structMap|fileSec"),)
