"""Reading files into the ledger."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import cache, partial
from itertools import islice
from pathlib import Path

from graphstore.meaning.headers import translator
from graphstore.operations import own_profiles
from graphstore.operations.fingerprinting import bring_up_to_date
from graphstore.operations.naming import checked_source
from graphstore.operations.pairing import pair
from graphstore.operations.recognition import Choice, Recogniser, SourceInDoubt
from graphstore.operations.report import IngestReport
from graphstore.operations.sources import is_large_share, keep_profile, lacking, refuse_renamed, refuse_unmarked
from graphstore.operations.staging import Staging
from graphstore.operations.workspace import Workspace
from graphstore.pipeline.profiles import hidden_besides
from graphstore.settings import Settings
from graphstore.storage.ledger import FILE_NAME, Ledger, copies, records, sources
from graphstore.storage.transaction import storage_errors
from graphstore.workers import Pool
from mappings.model.limits import Limits
from mappings.model.received import Reading, Unreadable
from mappings.normalise.survey import read_records
from mappings.profiles.profile import Profile
from ontology.errors import InputError, LimitError

_TRIED = 2000  # records of a file, under the profile of a source that it may be an export of


def limits(settings: Settings) -> Limits:
    return Limits(settings.max_record_mb, settings.max_nesting, settings.max_unpacked_mb)


def readings(
    path: Path, source: str | None, profile: Profile | None, settings: Settings, progress: Callable[[str], None]
) -> Iterator[tuple[str, Reading]]:
    """Each with a provisional name for its source: the one given, else its provider's, else that of the path."""
    name = source or checked_source(Path(os.path.normpath(path.absolute())).name or "/")
    try:
        for reading in read_records(path, profile, limits(settings), translator(settings, progress)):
            yield source or getattr(reading, "provider", "") or name, reading
    except (InputError, LimitError) as error:
        yield name, Unreadable.of(str(path), error)


class Ingest(ExitStack):
    """The files of one command, read once as they are, and again where their source turns out to keep a profile."""

    def __init__(
        self, workspace: Workspace, paths: Sequence[Path], source: str | None, profile: Profile | None
    ) -> None:
        super().__init__()
        if not paths:
            raise InputError("name at least one file or folder to ingest")
        for path in paths:
            if not path.exists():
                raise InputError(f"{path}: no such file or folder")
        self._workspace, self._paths, self._profile = workspace, list(dict.fromkeys(paths)), profile
        self._source = None if source is None else checked_source(source)
        self._pool = self.enter_context(Pool(workspace.settings.build_workers))
        self._paths_of: dict[str, dict[Path, None]] = {}  # by provisional name
        self._providers: set[str] = set()
        self._reread: set[str] = set()  # the keys of stored records that a new profile has changed

    def run(
        self, *, dry_run: bool = False, strict: bool = False, complete: bool = False, allow_mass_deletion: bool = False
    ) -> IngestReport:
        if allow_mass_deletion and not complete:
            raise InputError("--allow-mass-deletion goes with --complete")
        workspace, staging, build = self._workspace, self._read(), None
        if dry_run or (not workspace.has_ledger and _is_refused(staging, strict)):
            ledger = self._rehearsal()
        else:
            build = self.enter_context(workspace.writing(create=True, pool=self._pool))
            ledger = build.ledger
        staging = self._settle(ledger, staging)
        report = staging.report
        if report.unreadable and staging.is_empty and not report.read:
            more = len(report.unreadable) - 1
            raise InputError(report.unreadable[0] + (f" (and {more} more files)" if more else ""))
        report.unreadable += [f"{file}: none of its records could be read" for file in staging.failed_files]
        held = {source: records.count_live(ledger, source) for source in report.sources}
        for source in report.sources:
            pair(ledger, staging, source)
            refuse_renamed(ledger, source, staging.parts(source))
        staging.store(ledger, self._reread)
        for source in filter(held.get, report.sources):
            if ids := lacking(ledger, source, staging.ids(source)):
                _account_for(ledger, report, source, ids, held[source], complete, allow_mass_deletion)
        if build and not _is_refused(staging, strict):
            build.known = staging.mapped
            build.run()
            report.written = True
        return report

    def choice(self) -> Choice:
        """What `run` would take the first path for. Raises SourceInDoubt as it would."""
        staging = self._read()
        return next(iter(self._choices(self._rehearsal(), staging).values()))

    def _rehearsal(self) -> Ledger:
        ledger = self.enter_context(copies.rehearsal(self._workspace.directory / FILE_NAME))
        bring_up_to_date(ledger, self._pool)
        return ledger

    def _readings(self, path: Path, profile: Profile | None) -> Iterator[tuple[str, Reading]]:
        return readings(path, self._source, profile, self._workspace.settings, self._workspace.progress)

    def _read(self) -> Staging:
        def named() -> Iterator[tuple[str, Reading]]:
            for path in self._paths:
                if not path.is_dir() and not path.is_file():  # a pipe cannot be read twice
                    path = self._spooled(path)
                for name, reading in self._readings(path, self._profile):
                    self._paths_of.setdefault(name, {})[path] = None
                    if getattr(reading, "provider", ""):
                        self._providers.add(name)
                    yield name, reading

        staging = self.enter_context(Staging())
        with storage_errors(Path(tempfile.gettempdir())):
            staging.read(named(), self._pool, self._workspace.progress, self._profile)
        if twice := staging.overlapping(self._providers):
            raise SourceInDoubt(
                f"{twice[0]} and {twice[1]} hold the same records. Nothing was written: ingest them one at a time, "
                "the older first, or give --source"
            )
        return staging

    def _spooled(self, pipe: Path) -> Path:
        copy = Path(self.enter_context(tempfile.TemporaryDirectory())) / pipe.name
        with pipe.open("rb") as given, copy.open("wb") as kept:
            shutil.copyfileobj(given, kept)
        return copy

    def _again(self, names: Sequence[str], profile: Profile | None) -> Iterator[tuple[str, Reading]]:
        for path in dict.fromkeys(path for name in names for path in self._paths_of[name]):
            yield from (one for one in self._readings(path, profile) if one[0] in names)

    def _trial(self, name: str, profile: Profile) -> Staging:
        staging = Staging()
        staging.read(islice(self._again([name], profile), _TRIED), self._pool, profile=profile)
        return staging

    def _choices(self, ledger: Ledger, staging: Staging) -> dict[str, Choice]:
        """By provisional name."""
        profiles_of = cache(partial(own_profiles.of_source, self._workspace, ledger))
        found = {}
        for name in self._paths_of:
            recogniser = Recogniser(ledger, staging, name, self._profile, profiles_of, partial(self._trial, name))
            is_known = self._source or name in self._providers
            found[name] = recogniser.within(name) if is_known else recogniser.recognise()
        return found

    def _settle(self, ledger: Ledger, staging: Staging) -> Staging:
        """The records under their sources, read as each source reads them."""
        choices = self._choices(ledger, staging)
        for name, (source, profile) in choices.items():
            # A profile that was chosen among the source's own is no later than it was, unless its file was edited.
            if profile and (staging.count(name) if self._profile else not sources.has_profile(ledger, source, profile)):
                refuse_unmarked(ledger, source, profile, staging.fields[name])
                self._reread |= keep_profile(ledger, source, profile, self._pool)
        private = {source: sources.private_fields(sources.profiles(ledger, source)) for source, _ in choices.values()}
        ways: dict[tuple[Profile | None, tuple[str, ...]], list[str]] = {}
        for name, (source, profile) in choices.items():
            ways.setdefault((profile, hidden_besides(profile, private[source])), []).append(name)
        if ways.keys() - {(self._profile, ())}:
            staging = self.enter_context(Staging())
            for (profile, hidden), names in ways.items():
                staging.read(self._again(names, profile), self._pool, self._workspace.progress, profile, hidden)
        staging.rename({name: choice.source for name, choice in choices.items()})
        staging.report.notes[:0] = self._notes(ledger, choices, private)
        return staging

    def _notes(
        self, ledger: Ledger, choices: Mapping[str, Choice], private: Mapping[str, tuple[str, ...]]
    ) -> Iterator[str]:
        for name, (source, profile) in choices.items():
            said = [f"updates the source {source}"] * (not self._source and records.has_source(ledger, source))
            said += [f"read with the source's profile {profile.name}"] if profile and not self._profile else []
            said += [f"kept private: {', '.join(private[source])}"] if private[source] else []
            if said:
                yield f"{name}: {'; '.join(said)}"


def _is_refused(staging: Staging, strict: bool) -> bool:
    report = staging.report
    return staging.is_empty or (strict and bool(report.rejected or report.unreadable))


def _account_for(
    ledger: Ledger, report: IngestReport, source: str, ids: list[str], held: int, complete: bool, allowed: bool
) -> None:
    """Remove the records that the files lack if they hold the whole source, and else say how many there are."""
    lacks = f"the files lack {len(ids):,} of the {held:,} records of the source {source}"
    if not complete:
        report.notes.insert(0, f"{lacks}; they stay, and --complete would remove them")
    elif report.rejected or report.unreadable:
        report.not_removed.append(f"{lacks}. None was removed, since they may be those that could not be read")
    elif is_large_share(len(ids), held) and not allowed:
        report.not_removed.append(
            f"{lacks}, as when an export is cut short, so none was removed. If they are really gone, run it again "
            "with --complete --allow-mass-deletion"
        )
    else:
        report.read += len(ids)
        report.deleted += records.delete(ledger, source, ids)
        report.notes.insert(0, f"{lacks}; they were removed")
        return
    report.lacking += len(ids)
    report.lacking_ids[source] = ids
