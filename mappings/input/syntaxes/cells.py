"""One row of a spreadsheet. Its payload lists [header, cell], with the column's day order where a date needs it.

Where a record takes several rows, an empty header and cell stand between them.
"""

from functools import lru_cache

import msgspec

from mappings.input.formats.dspace import valued
from mappings.input.registry import table_format
from mappings.model.cells import unguarded
from mappings.model.fields import Field, Parsed
from mappings.profiles.headers import split_tag
from mappings.profiles.profile import Profile

_ROW = msgspec.json.Decoder(list[list[str]])
_header = lru_cache(maxsize=4096)(split_tag)


def parse(payload: bytes, profile: Profile) -> Parsed:
    fields: list[Field] = []
    row = _ROW.decode(payload)
    for header, cell, *order in row:
        name, lang = _header(header)
        cell = unguarded(cell)
        # `Name|||ORCID` is one value; `a||||b` has an empty one between two others.
        values = cell.replace("||||", "|| ||").replace("|||", "\0").split("||") if "||" in cell else [cell]
        loose = len(values) == 1
        fields += [valued(name, value.replace("\0", "|||"), lang, "", loose, "".join(order)) for value in values]
    table = table_format(tuple([cell[0] for cell in row]), profile.extends or profile.name)
    return Parsed(table.fields(fields), table.profile) if table else Parsed(fields)
