"""The sheets that Vireo exports from a graduate school's list of submissions."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from mappings.input.format import Headers, TableFormat, column_key
from mappings.model.fields import Field

#: The columns can be chosen, so any two of Vireo's own mark its sheet.
_OWN = frozenset(
    {"assignee", "umi_release", "deposit_id", "embargo_type", "graduation_semester", "committee_contact_email"}
    | {"primary_document", "license_agreement_date", "committee_approval_date", "last_event_time", "custom_actions"}
    | {"document_keywords", "published_material", "reviewer_notes", "default_embargos", "last_event", "event_time"}
)
_APPROVED = re.compile(r"(?i)\s*(?:approved|pending.?publication|published)")


def _read(cell: Field) -> Iterator[Field]:
    name = column_key(cell.name)
    if name == "student_name":  # it may end in the year of birth
        yield replace(cell, value=re.sub(r",?\s[0-9]{4}-?$", "", cell.value))
    elif name == "committee_members":
        yield replace(cell, value=re.sub(r"(?i)\(chair\b", "(Committee chair", cell.value))
    elif name in ("status", "state"):
        yield (
            Field("withheld", "withdrawn" if "withdrawn" in cell.value.lower() else "draft")
            if not _APPROVED.match(cell.value)
            else replace(cell, passed_over="unused")
        )
    elif name in ("embargo_type", "default_embargos", "proquest_embargos"):
        held = [each for each in cell.value.split(";") if not re.match(r"(?i)\s*(?:none|no |open|immediate)", each)]
        yield from (replace(cell, passed_over="unused"), Field("access", "embargoed" if held else "open"))
    else:
        yield cell


def _is_vireo(headers: Headers) -> bool:
    return len(_OWN.intersection(headers.names)) > 1


FORMATS = (TableFormat("vireo", _is_vireo, lambda cells: [field for cell in cells for field in _read(cell)]),)
