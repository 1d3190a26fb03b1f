"""Adding and removing authority files. Each is checked before the ledger takes it."""

from pathlib import Path

from graphstore.enrich.criteria import misspelt
from graphstore.enrich.enricher import check_file, prepare
from graphstore.enrich.table import warn_of_guess
from graphstore.identity.authority import read_authority
from graphstore.identity.bodies.registry import is_registry
from graphstore.identity.bodies.ror import read_dump
from graphstore.meaning.vocabulary_files import pack_thesaurus, read_scheme, scheme_name, thesaurus_name
from graphstore.operations.user_files import read_file
from graphstore.operations.workspace import Workspace
from graphstore.pipeline.plan import AUTHORITY_KINDS
from graphstore.progress import task
from graphstore.search.facets import is_reserved
from graphstore.storage.ledger import records
from graphstore.views.definition import builtin_views
from graphstore.workers import release_memory
from ontology.errors import InputError


def add(workspace: Workspace, kind: str, path: Path) -> int:
    if kind not in AUTHORITY_KINDS:
        raise InputError(f'"{kind}" is no kind of authority file: use {", ".join(AUTHORITY_KINDS)}')
    data, stored = read_file(path), []
    if kind in ("headings", "scheme"):
        return _add_vocabulary(workspace, kind, path, data)
    if kind == "places":
        prepare(workspace.progress)
        if workspace.has_ledger:
            with workspace.ledger() as ledger:
                stored = ledger.files(kind)
    if kind == "names" and (dump := read_dump(path.name, data)):
        return _add_registry(workspace, path.name, *dump)
    named = kind in ("keywords", "names")
    entries = len(read_authority(path.name, data)) if named else check_file(kind, path.name, data, stored)
    warn_of_guess(str(path), data, workspace.progress)
    with workspace.writing(create=True) as build:
        # An empty catalogue may still be waiting for the profile that defines a property. Each write then warns.
        if kind == "criteria" and records.count_live(build.ledger):
            for fault in misspelt([(path.name, data)], build.ledger.files("profile")):
                raise InputError(fault)
        build.ledger.put_file(kind, path.name, data)
        build.run()
    return entries


def _add_vocabulary(workspace: Workspace, kind: str, path: Path, given: bytes) -> int:
    """It takes the place of one that has its name, whatever their files' endings."""
    named = scheme_name if kind == "scheme" else thesaurus_name
    with task(workspace.progress, f"Reading {path.name}"):
        data, count = (
            (given, len(read_scheme(path.name, given).concepts))
            if kind == "scheme"
            else pack_thesaurus(path.name, given)
        )
    release_memory()
    warn_of_guess(str(path), given, workspace.progress)
    with workspace.writing(create=True) as build:
        name, ledger = named(path.name), build.ledger
        if kind == "scheme" and (name in {*builtin_views(), *dict(ledger.files("view"))} or is_reserved(name)):
            raise InputError(f'{path.name}: "{name}" names a view, a facet or a parameter already; rename the file')
        for stored, _ in ledger.files(kind):
            if named(stored) == name and stored != path.name:
                workspace.progress(f"This file replaces {stored}")
                ledger.drop_file(kind, stored)
        ledger.put_file(kind, path.name, data)
        build.run()
    return count


def _add_registry(workspace: Workspace, name: str, archive: bytes, count: int) -> int:
    """Each release of ROR has a new file name, and takes the place of the last."""
    with workspace.writing(create=True) as build:
        for stored, data in build.ledger.files("names"):
            if is_registry(data) and stored != name:
                workspace.progress(f"This dump replaces {stored}")
                build.ledger.drop_file("names", stored)
        build.ledger.put_file("names", name, archive)
        build.run()
    return count


def remove(workspace: Workspace, kind: str, name: str) -> None:
    with workspace.writing() as build:
        if kind not in AUTHORITY_KINDS or not build.ledger.drop_file(kind, name):
            raise InputError(f"there is no {kind} file named {name}; `tessera authority list` names them")
        build.run()
