"""Several records of one thing as one.

The rule: lists unite. Of single values the one that most records give is shown. A tie goes to the earliest year,
and otherwise to the record that ranks first: an original before a translation, then the one with the most fields.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import msgspec

from mappings.record import Record

# COAR's "thesis", "text" and "other" agree with any more exact type.
_VAGUE_TYPES = ("c_46ec", "c_18cf", "c_1843")
_FIELDS = [(field.name, isinstance(field.default, tuple)) for field in msgspec.structs.fields(Record)]


def filled(record: Record) -> tuple[str, ...]:
    return tuple(name for name, _ in _FIELDS if getattr(record, name) not in ("", (), None))


def rank(record: Record) -> tuple[bool, bool, int]:
    return not record.titles, any(credit.role == "translator" for credit in record.credits), -len(filled(record))


def merge(records: Sequence[Record]) -> Record:
    """`records` are in the order of their rank."""
    if len(records) == 1:
        return records[0]
    values: dict[str, Any] = {}
    for name, is_list in _FIELDS:
        given = [value for record in records if (value := getattr(record, name)) not in ("", (), None)]
        if not given:
            continue
        if is_list:
            values[name] = tuple(dict.fromkeys(item for value in given for item in value))
        elif name == "type":
            values[name] = _commonest(
                [v for v in given if v not in _VAGUE_TYPES] or sorted(given, key=_VAGUE_TYPES.index)
            )
        else:
            values[name] = _commonest(sorted(given) if name == "year" else given)
    if "titles" in values:
        main = _commonest([record.titles[0].value for record in records if record.titles])
        values["titles"] = tuple(sorted(values["titles"], key=lambda title: title.value != main))
    return Record(**{**values, "id": records[0].id})


def _commonest(values: Sequence[Any]) -> Any:
    return Counter(values).most_common(1)[0][0]
