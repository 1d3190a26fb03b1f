"""Taking in a file with a curator's corrections to how its columns are understood."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from graphstore.operations import own_profiles
from graphstore.operations.desk.columns import Column, Sample, first_row, sample
from graphstore.operations.ingest import Ingest
from graphstore.operations.naming import checked_source
from graphstore.operations.recognition import SourceInDoubt
from graphstore.operations.report import IngestReport
from graphstore.operations.sources import is_large_share
from graphstore.operations.workspace import Workspace
from graphstore.storage.ledger import records, sources
from mappings.model.targets import MARKS, TARGETS
from mappings.normalise.resemblance import ESSENTIALS
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import Profile, builtin
from ontology.errors import InputError, LimitError


class Preview(NamedTuple):
    records: int  # how many were looked at
    columns: list[Column]  # with the corrections
    uncorrected: dict[str, str]  # each column's target without them
    having: dict[str, int]  # the records with each essential
    problems: list[str]
    readable: bool
    base: str  # the profile that was chosen or detected
    overruled: list[str]  # others that were detected for some records, and that the corrections set aside
    profile: Profile | None  # the one to ingest with; None lets each record's own be detected


class Origin(NamedTuple):
    source: str  # the one that a file is a later export of, or a name for a new one; "" if that is in doubt
    profile: str = ""  # the name of the one that the source keeps for such a file
    candidates: tuple[str, ...] = ()  # the sources that it may be an export of, if that is in doubt


class Intake:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def sources(self) -> dict[str, int]:
        """The number of records of each."""
        if not self._workspace.has_ledger:
            return {}
        with self._workspace.ledger() as ledger:
            return records.count_by_source(ledger)

    def profiles(self) -> list[str]:
        return own_profiles.own_names(self._workspace)

    def origin(self, path: Path, source: str = "") -> Origin:
        """What `tessera ingest` would take a file for, with `--source` if one is given."""
        if not self._workspace.has_ledger:
            return Origin(source or path.name)
        try:
            with Ingest(self._workspace, [path], source or None, None) as ingest:
                found, profile = ingest.choice()
        except SourceInDoubt as doubt:
            return Origin("", "", doubt.sources)
        except (InputError, LimitError):
            return Origin(source or path.name)  # the preview says what is wrong with it
        return Origin(found, profile.name if profile else "")

    def _given(self, source: str) -> list[Profile]:
        if not self._workspace.has_ledger:
            return []
        with self._workspace.ledger() as ledger:
            return own_profiles.of_source(self._workspace, ledger, source)

    def preview(self, path: Path, source: str, base: str, corrections: Mapping[str, str]) -> Preview:
        """How a file would be read under the profile `base`, or with "" the detected one, and these targets."""
        if wrong := [target for target in corrections.values() if target not in TARGETS]:
            raise InputError(f'"{wrong[0]}" is not a target')
        given, settings = self._given(source), self._workspace.settings
        start = next((one for one in reversed(given) if one.name == base), None)
        start = start or (own_profiles.named(self._workspace, base) if base else None)
        before = sample(path, start, settings)
        if not before.columns:
            before = self._unknown_table(path, before)
        private = set(map(exact_key, sources.private_fields(given)))
        for column in before.columns.values():
            if exact_key(column.name) in private and column.target not in sources.HIDING_TARGETS:
                column.target, column.guessed = "private", False
        uncorrected = {name: column.target for name, column in before.columns.items()}
        detected = before.profiles.most_common(1)[0][0] if before.profiles else "spreadsheet"
        stated = {name: target for name, target in corrections.items() if uncorrected.get(name, target) != target}
        for name in [name for name in stated if uncorrected[name] in MARKS and stated[name] in sources.HIDING_TARGETS]:
            del stated[name]  # such a column is never published, and must go on withholding
        after, profile = before, start
        if stated:
            name, extended = own_profiles.name_for(checked_source(source)), start or builtin(detected)
            profile = own_profiles.corrected(extended, name, stated)
            after = sample(path, profile, settings)
            # Nothing is guessed under a user's profile, so it must state each guess that was left standing.
            if lost := {
                column.name: column.target
                for column in before.columns.values()
                if column.name not in stated and column.filled and column.target in TARGETS
                if after.column(column.name).target != column.target
            }:
                profile = own_profiles.corrected(extended, name, stated | lost)
                after = sample(path, profile, settings)
        columns = [
            replace(old, target=stated[name], guessed=False) if name in stated else old
            for name, old in before.columns.items()
        ]
        having = {essential: after.having[essential] for essential in ESSENTIALS}
        problems = [problem.replace(f"{path.parent}/", "") for problem in after.problems]
        overruled = sorted(set(before.profiles) - {detected}) if stated else []
        return Preview(
            after.records, columns, uncorrected, having, problems, after.readable, base or detected, overruled, profile
        )

    def _unknown_table(self, path: Path, refused: Sample) -> Sample:
        """The reader finds a header by the columns that it knows, so it is told those of the first row."""
        if not (names := first_row(path)):
            return refused
        probe = own_profiles.corrected(builtin("spreadsheet"), "probe", dict.fromkeys(names, "note"))
        found = sample(path, probe, self._workspace.settings)
        columns = {name: replace(column, target="", guessed=False) for name, column in found.columns.items()}
        return replace(refused, records=found.records, columns=columns)

    def ingest(self, path: Path, source: str, base: str, corrections: Mapping[str, str]) -> tuple[IngestReport, str]:
        """Read the file in as it was previewed. Gives the name of the profile that the corrections were saved as."""
        preview = self.preview(path, source, base, corrections)
        profile, source = preview.profile, checked_source(source)
        with Ingest(self._workspace, [path], source, profile) as ingest:
            report = ingest.run()
        is_corrected = any(column.target != preview.uncorrected[column.name] for column in preview.columns)
        if not (profile and is_corrected and report.written):
            return report, ""
        return report, own_profiles.save(self._workspace, profile).stem

    def remove_lacking(self, earlier: IngestReport, *, allow_mass_deletion: bool) -> IngestReport:
        """Remove the records that an ingest found its file to lack."""
        if earlier.rejected or earlier.unreadable or len(earlier.lacking_ids) != 1:
            raise InputError("records are removed only after a file that was read whole, and that lacks them")
        [(source, ids)] = earlier.lacking_ids.items()
        if self.is_mass_deletion(earlier) and not allow_mass_deletion:
            raise InputError("that is a large share of the source, as when an export is cut short, so none was removed")
        with self._workspace.writing() as build:
            deleted = records.delete(build.ledger, source, ids)
            build.may_lack_model = True
            build.run()
        return IngestReport(read=deleted, deleted=deleted, sources=[source], written=True)

    def is_mass_deletion(self, report: IngestReport) -> bool:
        held = sum(self.sources().get(source, 0) for source in report.lacking_ids)
        return is_large_share(report.lacking, held - report.added)
