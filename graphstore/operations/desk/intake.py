"""Taking in a file with a curator's corrections to how its columns are understood."""

import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from graphstore.operations.desk import profiles
from graphstore.operations.desk.columns import Column, Sample, first_row, sample
from graphstore.operations.ingest import ingest, limits
from graphstore.operations.naming import checked_source
from graphstore.operations.report import IngestReport
from graphstore.operations.workspace import Workspace
from graphstore.storage.ledger import records
from mappings.model.targets import TARGETS
from mappings.normalise.resemblance import ESSENTIALS
from mappings.profiles.profile import Profile, builtin
from ontology.errors import InputError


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
        return profiles.own_names(self._workspace)

    def profile_of(self, source: str) -> str:
        """The name of the profile with the earlier corrections to a source, or ""."""
        return name if (name := profiles.name_for(source)) in self.profiles() else ""

    def preview(self, path: Path, source: str, base: str, corrections: Mapping[str, str]) -> Preview:
        """How a file would be read under the profile `base`, or with "" the detected one, and these targets."""
        if wrong := [target for target in corrections.values() if target not in TARGETS]:
            raise InputError(f'"{wrong[0]}" is not a target')
        start, bounds = profiles.named(self._workspace, base) if base else None, limits(self._workspace.settings)
        before = sample(path, start, bounds)
        if not before.columns:
            before = self._unknown_table(path, before)
        uncorrected = {name: column.target for name, column in before.columns.items()}
        detected = before.profiles.most_common(1)[0][0] if before.profiles else "spreadsheet"
        stated = {name: target for name, target in corrections.items() if uncorrected.get(name, target) != target}
        after, profile = before, start
        if stated:
            name, extended = profiles.name_for(checked_source(source)), start or builtin(detected)
            profile = profiles.corrected(extended, name, stated)
            after = sample(path, profile, bounds)
            # Nothing is guessed under a user's profile, so it must state each guess that was left standing.
            if lost := {
                column.name: column.target
                for column in before.columns.values()
                if column.name not in stated and column.filled and column.target in TARGETS
                if after.column(column.name).target != column.target
            }:
                profile = profiles.corrected(extended, name, stated | lost)
                after = sample(path, profile, bounds)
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
        probe = profiles.corrected(builtin("spreadsheet"), "probe", dict.fromkeys(names, "note"))
        found = sample(path, probe, limits(self._workspace.settings))
        columns = {name: replace(column, target="", guessed=False) for name, column in found.columns.items()}
        return replace(refused, records=found.records, columns=columns)

    def ingest(self, path: Path, source: str, base: str, corrections: Mapping[str, str]) -> tuple[IngestReport, str]:
        """Read the file in as it was previewed. Gives the name of the profile that the corrections were saved as."""
        preview = self.preview(path, source, base, corrections)
        profile, source = preview.profile, checked_source(source)
        with tempfile.TemporaryDirectory() as scratch:
            given = profile.name if profile else None
            if profile and not profile.builtin:
                Path(given := f"{scratch}/profile.toml").write_text(profile.text, encoding="utf-8")
            report = ingest(self._workspace, [path], source, given, False, False)
        is_corrected = any(column.target != preview.uncorrected[column.name] for column in preview.columns)
        if not (profile and is_corrected and report.written):
            return report, ""
        return report, profiles.save(self._workspace, profile).stem
