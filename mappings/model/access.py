"""Who may read a work on a given day. A Record holds what its source stated, which does not change with time."""

from collections.abc import Iterable
from datetime import UTC, datetime

from msgspec.structs import replace

from mappings.model.record import Access, Copy, Record


def today() -> str:
    return datetime.now(UTC).date().isoformat()


def _opening(embargo_end: str) -> str:
    """Sorts with the first day of access. An embargo that gives only a year or a month lasts to the end of that."""
    return embargo_end if len(embargo_end) == len("YYYY-MM-DD") else embargo_end + "~"


def has_ended(embargo_end: str, day: str) -> bool:
    return bool(embargo_end) and day >= _opening(embargo_end)


def level_on(access: Access, embargo_end: str, day: str) -> Access:
    return "open" if access == "embargoed" and has_ended(embargo_end, day) else access


def is_closed_file(copy: Copy) -> bool:
    """Such a file is described, but neither readers nor crawlers are sent to it."""
    return not copy.landing and copy.access not in ("", "open")


def public_copies(record: Record) -> list[Copy]:
    """The pages, and the files that anyone may open."""
    return [copy for copy in record.copies if copy.url and not is_closed_file(inherited(copy, record))]


def ways_to_text(record: Record) -> list[Copy]:
    """The public copies that lead to the work itself: PDFs, then pages, then other files."""
    copies = (copy for copy in public_copies(record) if copy.use in ("", "primary"))
    return sorted(copies, key=lambda c: (not c.landing and c.format != "application/pdf", c.landing, not c.use))


def full_texts(record: Record) -> list[Copy]:
    return [copy for copy in ways_to_text(record) if not copy.landing]


def next_opening(record: Record) -> str:
    """The next day on which an embargo or a lease ends; "" if there is none."""
    holders: tuple[Record | Copy, ...] = (record, *record.copies)
    ends = (one.embargo_end for one in holders if one.access == "embargoed" and one.embargo_end)
    return min(map(_opening, filter(None, (*ends, record.lease_end))), default="")


def latest_end(access: Access, stating: Iterable[Record | Copy]) -> str:
    """The embargo's end that goes with an access level, where several records describe one thing."""
    return max((one.embargo_end for one in stating if one.access == access), default="")


def inherited(copy: Copy, record: Record) -> Copy:
    """What a record says of access holds for each copy that says nothing, except a shelved copy of an online work."""
    if copy.access or not record.access or copy.carrier not in ("", "electronic"):
        return copy
    return replace(copy, access=record.access, embargo_end=record.embargo_end)


def as_of(record: Record, day: str) -> Record:
    """The record with the embargoes that have ended by that day lifted."""
    if not "" < next_opening(record) <= day:
        return record
    copies = tuple(replace(copy, access=level_on(copy.access, copy.embargo_end, day)) for copy in record.copies)
    return replace(record, access=level_on(record.access, record.embargo_end, day), copies=copies)
