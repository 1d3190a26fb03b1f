"""Where a work's records disagree. That two editions of a book differ is no disagreement."""

from collections import defaultdict

from graphstore.decompose.merging import merge
from graphstore.decompose.model import Prepared
from mappings.model.books import is_book
from mappings.model.edits import changes
from mappings.model.record import Record

_DISPUTED = (
    *("year", "type", "degree", "degree_title", "form", "pages", "access", "venue", "citation", "defence_place"),
    *("created", "issued", "defended", "submitted", "available", "distinguished", "survey", "published"),
)


def variants(shown: Record, editions: list[list[Prepared]]) -> dict[tuple[str, str], list[str]]:
    """For each field and value that is not shown, the keys of the records that state it."""
    everything = [prepared for records in editions for prepared in records]
    apart = len(editions) > 1 and any(is_book(prepared.record) for prepared in everything)
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for records in editions if apart else [everything]:
        agreed = merge([prepared.record for prepared in records]) if apart else shown
        for prepared in records if len(records) > 1 else ():
            for name in _DISPUTED:
                value = getattr(prepared.record, name)
                if value not in ("", None) and _plain(value) != _plain(getattr(agreed, name)):
                    found[name, _plain(value)].append(prepared.key)
    return found


def overruled(records: list[Prepared]) -> dict[tuple[str, str], list[str]]:
    """The same for what sources state and curators have corrected."""
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for prepared in records:
        for change in changes(prepared.stated, prepared.record) if prepared.stated else ():
            if change.old:
                found[change.field, change.old].append(prepared.key)
    return found


def _plain(value: object) -> str:
    return (
        str(value).lower()
        if isinstance(value, bool)
        else getattr(value, "iso", "") or str(getattr(value, "text", value))
    )
