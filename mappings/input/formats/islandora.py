"""The sheets of Islandora Workbench, whose columns are Drupal's fields."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from mappings.input.format import Headers, TableFormat, column_key
from mappings.model.fields import Field
from ontology.codes import parse_boolean

_AGENT = re.compile(r"\w+:(\w+):(?:(person|family|corporate_body):)?(.+)", re.DOTALL)
_VOCABULARY = re.compile(
    r"(subject|geo_location|temporal_subjects|genre|person|family|corporate_body|language|tags):(?=\S)"
)
_KINDS = {"person": "person", "family": "person", "corporate_body": "body"}
_TERMS = ("field_subject", "field_geographic_subject", "field_genre", "field_resource_type", "field_language")


def _read(cell: Field) -> Iterator[Field]:
    cell = replace(cell, name=column_key(cell.name))
    if cell.name == "field_model":
        is_work = cell.value.lower() not in ("collection", "page", "newspaper")
        yield (replace(cell, passed_over="unused") if is_work else Field("withheld", "not a work"))
    elif cell.name in ("published", "status"):
        yield (
            Field("withheld", "unpublished")
            if parse_boolean(cell.value) is False
            else replace(cell, passed_over="unused")
        )
    elif cell.name == "field_access_terms":  # they decide who sees the item itself
        terms = [re.sub(r"^\w+:(?=\S)", "", term) for term in cell.value.split("|")]
        yield from (Field(name, term) for term in terms for name in (cell.name, "item.status"))
    elif cell.name.startswith("field_") and not re.search("abstract|description|note|title", cell.name):
        for text in cell.value.split("|"):
            field = replace(cell, value=_VOCABULARY.sub("", text.strip(), count=1).partition("%%")[0])
            if text.startswith(("relators:", "local:")) and (found := _AGENT.fullmatch(text.strip())):
                field = Field("field_linked_agent", found[3], role=found[1], kind=_KINDS.get(found[2], ""))
            # An export may give the number of a term, whose name only that site knows.
            is_number = field.value.isdigit() and field.name.startswith((*_TERMS, "field_linked_agent"))
            yield replace(field, passed_over="unknown") if is_number else field
    else:
        yield cell


def _is_workbench(headers: Headers) -> bool:
    return any(
        name in ("field_linked_agent", "field_model") or name.startswith("field_edtf_") for name in headers.names
    )


FORMATS = (TableFormat("islandora", _is_workbench, lambda cells: [field for cell in cells for field in _read(cell)]),)
