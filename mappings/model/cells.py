"""Spreadsheet cells that stay text."""

import re

_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])")


def guarded(value: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the value as a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def spaced(value: str) -> str:
    """The same for DSpace, which would keep the apostrophe, and trims a space."""
    if not _FORMULA.match(value):
        return value
    # An apostrophe of the value's own follows an empty value, which DSpace drops, so that it is not read as a guard.
    return f"||{value}" if value.startswith("'") else f" {value}"


def unguarded(cell: str) -> str:
    """The inverse of `guarded`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
