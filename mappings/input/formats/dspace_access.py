"""What DSpace says of who may see an item and its files."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from mappings.input.nodes import Node
from mappings.model.fields import Field

_ANYONE = "anonymous"


def status_fields(status: object, embargo_end: object) -> Iterator[Field]:
    """An item's access status: open.access, embargo, restricted, metadata.only or unknown."""
    if status and status != "unknown":
        yield Field("others.access-status", str(status))
    if embargo_end:
        yield Field("others.access-status.embargo", str(embargo_end))


def rest_state(item: Mapping[str, Any]) -> Iterator[Field]:
    """DSpace 5 and 6 write their flags as text, and call `inArchive` `archived`."""

    def says(name: str, value: str) -> bool:
        return str(item.get(name)).lower() == value

    if says("withdrawn", "true"):
        yield Field("item.status", "withdrawn")
    elif says("inArchive", "false") or says("archived", "false"):
        yield Field("item.status", "workflow")
    if says("discoverable", "false"):
        yield Field("item.status", "private")
    if item.get("entityType"):
        yield Field("dspace.entity.type", str(item["entityType"]))


def of_policies(policies: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """A file's access and the end of its embargo, from its resource policies."""
    reading = [policy for policy in policies if policy.get("action", "READ").upper() == "READ"]
    # Leave to read that runs out is not open access.
    public = [one for one in reading if one.get("group", "").lower() == _ANYONE and not one.get("end-date")]
    if not public:
        return {"access": "restricted"} if reading else {}
    start = min(policy.get("start-date", "") for policy in public)
    return {"embargo_end": start} if start else {"access": "open"}


def of_permissions(options: Iterable[str]) -> dict[str, str]:
    """The same from a line of a `contents` file, whose options may be `permissions:-r 'Group name'`."""
    groups = [option.partition("-r")[2] for option in options if option.replace(" ", "").startswith("permissions:-r")]
    return of_policies({"group": group.strip(" '\"")} for group in groups)


def of_mets_rights(sections: Iterable[Node]) -> dict[str, str]:
    """The same from METSRights, in which DSpace packages the policies of an item or a file."""
    path = "mdWrap/xmlData/RightsDeclarationMD/Context"
    return of_policies(
        {
            "group": _ANYONE
            * (one.get("CONTEXTCLASS") == "GENERAL PUBLIC" and one.get("Permissions/DISPLAY") != "false"),
            "start-date": one.get("start-date"),
            "end-date": one.get("end-date"),
        }
        for section in sections
        for one in section.all(path) + section.all("rightsMD/" + path)
    )
