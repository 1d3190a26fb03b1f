"""`tessera validate`: check records against their profile, without changing the catalogue."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.common import DataOption, JsonOption, data_directory, say

if TYPE_CHECKING:
    from mappings.validation import Validation


def validate(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, folders or archives of records.")],
    profile: Annotated[
        str | None, typer.Option("--profile", metavar="NAME|FILE", help="The profile; else it is detected.")
    ] = None,
    files: Annotated[
        Path | None, typer.Option("--files", metavar="DIR", help="Also check the digital objects in this folder.")
    ] = None,
    as_json: JsonOption = False,
    data: DataOption = None,
) -> None:
    """Check records against their profile, and show how complete each field is."""
    from graphstore.operations.keywords import keyword_check
    from graphstore.operations.workspace import Workspace
    from mappings.model.limits import Limits
    from mappings.profiles.profile import load_profile
    from mappings.validation import Validation

    workspace = Workspace(data_directory(data), say, None)
    settings = workspace.settings
    limits = Limits(settings.max_record_mb, settings.max_nesting, settings.max_unpacked_mb)
    validation = Validation(load_profile(profile) if profile else None, limits, files, keyword_check(workspace))
    (_print_json if as_json else _print_text)(validation, paths)
    if validation.severities["error"]:
        raise typer.Exit(1)


def _print_json(validation: "Validation", paths: list[Path]) -> None:
    import msgspec

    findings = [finding.in_english() for finding in validation.run(paths)]
    report = {
        "records": validation.records,
        "invalid": validation.invalid,
        "errors": validation.severities["error"],
        "warnings": validation.severities["warning"],
        "findings": findings,
        "unmapped": dict(sorted(validation.unmapped.items())),
        "completeness": validation.completeness(),
    }
    print(msgspec.json.format(msgspec.json.encode(report)).decode())


def _print_text(validation: "Validation", paths: list[Path]) -> None:
    for finding in validation.run(paths):
        print(finding.line())
    if validation.severities:
        print()
    counts = validation.severities
    print(
        f"Records: {validation.records:,}, invalid: {validation.invalid:,}. "
        f"Errors: {counts['error']:,}, warnings: {counts['warning']:,}."
    )
    if validation.unmapped:
        print("Not mapped: " + ", ".join(f"{name} ({count:,})" for name, count in sorted(validation.unmapped.items())))
    rows = validation.completeness()
    width, profile = max((len(row.field) for row in rows), default=0), ""
    for row in rows:
        if row.profile != profile:
            profile = row.profile
            print(f"\nCompleteness under the profile {profile}")
        print(f"  {row.field:{width}}  {row.obligation:11}  {row.present:>7,} of {row.records:,}  {row.percent:5.1f}%")
