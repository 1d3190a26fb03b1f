"""Checking an authority file before the ledger takes it."""

from pathlib import Path

from graphstore.build.plan import AUTHORITY_KINDS
from graphstore.enrich.enricher import check_file
from graphstore.files import read_file
from graphstore.identity.authority import read_authority
from ontology.errors import InputError


def checked(kind: str, path: Path) -> tuple[str, bytes, int]:
    """The file's name, its content and the number of its entries."""
    if kind not in AUTHORITY_KINDS:
        raise InputError(f'"{kind}" is no kind of authority file: use {", ".join(AUTHORITY_KINDS)}')
    data = read_file(path)
    entries = (
        len(read_authority(path.name, data)) if kind in ("keywords", "names") else check_file(kind, path.name, data)
    )
    return path.name, data, entries
