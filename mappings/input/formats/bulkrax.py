"""The sheets that Bulkrax imports into, and exports from, Samvera's Hyrax and Hyku."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from mappings.input.format import Headers, TableFormat, column_key
from mappings.model.access import has_ended, today
from mappings.model.fields import Field
from ontology.dates import parse_date

#: To Hyrax, "restricted" is what only its depositor may see.
_PRIVATE = ("restricted", "private")
_ACCESS = {"authenticated": "restricted", "embargo": "embargoed", "lease": "open"}
_ENDS = {"embargo": "embargo_release_date", "lease": "lease_expiration_date"}


def _read(cell: Field) -> Iterator[Field]:
    name = re.sub(r"_[0-9]+$", "", column_key(cell.name))
    if name == "model":
        is_work = not re.search("Collection|FileSet", cell.value)
        yield replace(cell, passed_over="unused") if is_work else Field("withheld", "not a work")
    elif name.startswith("visibility") or name == _ENDS["lease"]:
        yield replace(cell, passed_over="unused")
    elif name in ("file", "remote_files"):
        yield from (Field(name, text) for text in cell.value.split("|"))
    else:
        yield replace(cell, name=name)


def _visibility(given: dict[str, str]) -> Iterator[Field]:
    """An embargo and a lease each have one visibility until their end, and another after it."""
    levels = [given.get("visibility", "")]
    for period, column in _ENDS.items():
        during, after = (given.get(f"visibility_{when}_{period}", "") for when in ("during", "after"))
        end = parse_date(given.get(column, "").upper())
        if has_ended(end, today()):
            levels.append(after)
        elif period == "embargo" and after in ("", "open") and during not in _PRIVATE:
            continue  # an ordinary embargo, which lifts itself
        elif end or period in levels:
            levels.append(during)
            yield Field("lease end", end)
    if not set(levels).isdisjoint(_PRIVATE):
        yield Field("withheld", "private")
    closed = [level for level in levels if level not in ("", "open", *_ENDS)]
    yield Field("access", next((_ACCESS.get(level, level) for level in closed + levels if level), ""))


def _fields(cells: list[Field]) -> list[Field]:
    given = {column_key(cell.name): cell.value.strip().lower() for cell in cells}
    return [*(field for cell in cells for field in _read(cell)), *_visibility(given)]


def _is_bulkrax(headers: Headers) -> bool:
    return "source_identifier" in headers.names or "bulkrax_identifier" in headers.names


FORMATS = (TableFormat("bulkrax", _is_bulkrax, _fields),)
