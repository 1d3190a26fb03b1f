"""Reading files into the ledger."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from graphstore.operations.naming import checked_source
from graphstore.operations.staging import IngestReport, Staging
from graphstore.operations.workspace import Workspace
from graphstore.settings import Settings
from graphstore.storage.ledger import FILE_NAME, Ledger, copies
from graphstore.storage.transaction import storage_errors
from graphstore.workers import Pool
from mappings.model.limits import Limits
from mappings.model.received import Reading, Unreadable
from mappings.normalise.survey import read_records
from mappings.profiles.profile import Profile, load_profile
from ontology.errors import InputError, LimitError


def limits(settings: Settings) -> Limits:
    return Limits(settings.max_record_mb, settings.max_nesting, settings.max_unpacked_mb)


def ingest(
    workspace: Workspace,
    paths: Sequence[Path],
    source: str | None,
    profile_name: str | None,
    dry_run: bool,
    strict: bool,
) -> IngestReport:
    if not paths:
        raise InputError("name at least one file or folder to ingest")
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
    profile = load_profile(profile_name) if profile_name else None
    source = None if source is None else checked_source(source)
    read = partial(readings, paths, source, settings=workspace.settings)
    with Staging(profile) as staging, Pool(workspace.settings.build_workers) as pool:
        report = staging.report
        with storage_errors(Path(tempfile.gettempdir())):
            staging.read(read(profile), pool, workspace.progress)
        if report.unreadable and staging.is_empty and not report.read:
            more = len(report.unreadable) - 1
            raise InputError(report.unreadable[0] + (f" (and {more} more files)" if more else ""))
        report.unreadable += [f"{file}: none of its records could be read" for file in staging.failed_files]
        if dry_run or staging.is_empty or (strict and (report.rejected or report.unreadable)):
            path = workspace.directory / FILE_NAME
            with copies.rehearsal(path) as ledger:
                if path.exists():
                    with Ledger(path) as stored:
                        staging.keep_keys(stored, ledger, pool, read)
                staging.store(ledger)
            return report
        with workspace.writing(create=True, pool=pool) as build:
            staging.keep_keys(build.ledger, build.ledger, pool, read)
            staging.store(build.ledger)
            build.known = staging.mapped
            build.run()
        report.written = True
        return report


def readings(
    paths: Sequence[Path], source: str | None, profile: Profile | None, settings: Settings
) -> Iterator[tuple[str, Reading]]:
    for path in dict.fromkeys(paths):
        name = checked_source(Path(os.path.normpath(path.absolute())).name or "/")
        try:
            for reading in read_records(path, profile, limits(settings)):
                yield source or getattr(reading, "provider", "") or name, reading
        except (InputError, LimitError) as error:
            yield name, Unreadable.of(str(path), error)
