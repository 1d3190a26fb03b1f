"""Several records of one thing as one.

The rule: lists unite. Of single values the one that most records give is shown. A tie goes to the earliest year,
and otherwise to the record that ranks first: an original before a translation, a book's earliest edition,
then the one with the most fields.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import msgspec
from msgspec.structs import astuple, replace

from mappings.model.access import latest_end
from mappings.model.books import is_book
from mappings.model.record import Record, Text
from ontology.codes import THESIS, VAGUE_TYPES

# COAR's "thesis", "text" and "other" agree with any more exact type.
_VAGUE_TYPES = (THESIS, *sorted(VAGUE_TYPES))
_FIELDS = [(field.name, isinstance(field.default, tuple)) for field in msgspec.structs.fields(Record)]


def filled(record: Record) -> tuple[str, ...]:
    pairs = zip(record.__struct_fields__, astuple(record), strict=True)
    return tuple([name for name, value in pairs if value or value == 0])


def rank(record: Record) -> tuple[bool, bool, int, int, int]:
    year = (record.year or 9999) if is_book(record) else 0
    return not record.titles, "translation" in record.variations, len(record.variations), year, -len(filled(record))


def merge_work(records: Sequence[Record]) -> Record:
    """As `merge`. But a book has the year of its first edition, and the title and type of its original text."""
    record = merge(records)
    if not any(map(is_book, records)):
        return record
    years = [one.year for one in records if one.year is not None]
    years += [int(one.created.iso[:4]) for one in records if one.created and one.created.iso]
    original = merge([one for one in records if rank(one)[:3] == rank(records[0])[:3]])
    main = original.titles[:1]
    several = len({one.titles[0].value for one in records if one.titles}) > 1
    if several and record.uniform_title and "translation" in original.variations:
        main = (Text(record.uniform_title, "".join(record.original_languages[:1])),)
    titles = (*main, *(title for title in record.titles if not main or title.value != main[0].value))
    return replace(record, year=min(years, default=None), titles=titles, type=original.type or record.type)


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
            values[name] = _united([item for value in given for item in value])
        elif name == "type":
            values[name] = _commonest(
                [v for v in given if v not in _VAGUE_TYPES] or sorted(given, key=_VAGUE_TYPES.index)
            )
        else:
            values[name] = _commonest(sorted(given) if name == "year" else given)
    if "titles" in values:
        main = _commonest([record.titles[0].value for record in records if record.titles])
        values["titles"] = tuple(sorted(values["titles"], key=lambda title: title.value != main))
    values["embargo_end"] = latest_end(values.get("access", ""), records)
    return Record(**{**values, "id": records[0].id})


def _united(items: list[Any]) -> tuple[Any, ...]:
    """Each once. A text that one record gives with its language and another without is the same text."""
    tagged = {item.value: item for item in reversed(items) if isinstance(item, Text) and item.lang}
    return tuple(dict.fromkeys(tagged.get(i.value, i) if isinstance(i, Text) and not i.lang else i for i in items))


def _commonest(values: Sequence[Any]) -> Any:
    return Counter(values).most_common(1)[0][0]
