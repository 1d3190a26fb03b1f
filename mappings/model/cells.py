"""Spreadsheet cells that stay text."""

import re

_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])")


def guarded(value: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the value as a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def spaced(value: str) -> str:
    """The same for DSpace, which would keep the apostrophe, and trims a space."""
    return f" {value}" if _FORMULA.match(value) else value


def unguarded(cell: str) -> str:
    """The inverse of `guarded`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
