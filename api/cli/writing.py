"""Commands that put records in, take them out, or send the graph elsewhere."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.common import DataOption, JsonOption, by_reason, open_catalog, print_json, say
from api.cli.meaning import OFFER

if TYPE_CHECKING:
    from graphstore.operations.report import IngestReport

SourceOption = Annotated[str | None, typer.Option(metavar="NAME", help="The source that the records belong to.")]
MassDeletionOption = Annotated[bool, typer.Option("--allow-mass-deletion", help="Even a large share of a source.")]
_SHOWN = 15


def init(
    base_iri: Annotated[str | None, typer.Option(metavar="IRI", help="The address that it will be served at.")] = None,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The catalogue's name.")] = None,
    data: DataOption = None,
) -> None:
    """Create a catalogue, or change its base IRI or name."""
    catalog = open_catalog(data)
    catalog.init(base_iri=base_iri, name=name)
    status = catalog.status()
    print(f"{status.name} is in {catalog.directory}, with the base IRI {status.base_iri}")


def ingest(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, folders or archives.", readable=False)],
    source: SourceOption = None,
    profile: Annotated[str | None, typer.Option(metavar="NAME|FILE", help="Else the source's, or detected.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would change, and write nothing.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Write nothing if any record is rejected.")] = False,
    complete: Annotated[bool, typer.Option("--complete", help="Remove the source's records that they lack.")] = False,
    allow_mass_deletion: MassDeletionOption = False,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show up to 1,000 warnings.")] = False,
    as_json: JsonOption = False,
    data: DataOption = None,
) -> None:
    """Read records into the catalogue."""
    catalog = open_catalog(data)
    options = {"dry_run": dry_run, "strict": strict, "complete": complete, "allow_mass_deletion": allow_mass_deletion}
    report = catalog.ingest(*paths, source=source, profile=profile, **options)
    _print_report(report, as_json, verbose)
    if report.written and not catalog.settings.meaning:
        say(OFFER)
    refused = strict and bool(report.rejected or report.unreadable)
    if dry_run or refused:
        say("Nothing was written: " + ("--strict allows no rejection" if refused else "this was a dry run"))
    if refused or report.unreadable or report.not_removed or 0 < report.rejected == report.read:
        raise typer.Exit(1)


def harvest(
    url: Annotated[str | None, typer.Argument(metavar="[URL]", help="With none, every known provider.")] = None,
    source: SourceOption = None,
    prefix: Annotated[str | None, typer.Option(metavar="P", help="The format; else the richest on offer.")] = None,
    set: Annotated[str | None, typer.Option(metavar="S", help="Only this set.")] = None,
    full: Annotated[bool, typer.Option("--full", help="Fetch everything, and delete what is no longer there.")] = False,
    allow_mass_deletion: MassDeletionOption = False,
    as_json: JsonOption = False,
    data: DataOption = None,
) -> None:
    """Follow an OAI-PMH provider."""
    report = open_catalog(data).harvest(
        url, source=source, prefix=prefix, set=set, full=full, allow_mass_deletion=allow_mass_deletion
    )
    _print_report(report, as_json, False)
    if report.unreadable:
        raise typer.Exit(1)


def _print_report(report: "IngestReport", as_json: bool, verbose: bool) -> None:
    from dataclasses import asdict

    for prefix, lines, total in (
        ("", report.notes, len(report.notes)),
        ("warning: ", report.messages, report.warnings),
        ("rejected: ", report.rejections, report.rejected),
    ):
        shown = lines if verbose or prefix == "rejected: " else lines[:_SHOWN]
        if lines is report.messages:
            shown = shown + [hint for hint in report.hints if hint not in shown]
        for line in shown:
            say(prefix + line)
        if total > len(shown):
            say(f"{prefix}... and {total - len(shown):,} more; --verbose or `tessera validate` shows them")
    if report.withheld_as.get("erased"):
        say("Records that were erased here are kept out; `tessera readmit` lets them in again")
    if report.unmapped:
        fields = ", ".join(f"{name} ({count:,})" for name, count in report.unmapped.items())
        say(f"Left unmapped, and kept in the ledger: {fields}")
    if report.described:
        having = ", ".join(f"{name} {count:,}" for name, count in report.coverage.items())
        say(f"Of {report.described:,} records, those that have: {having}")
    for line in report.unreadable + report.not_removed:
        say(f"error: {line}")
    if as_json:
        print_json(asdict(report))
        return
    outcomes = ", ".join(
        f"{getattr(report, n):,} {n}" for n in ("added", "updated", "unchanged", "deleted", "rejected")
    )
    if report.withheld:
        outcomes += f", {report.withheld:,} withheld ({by_reason(report.withheld_as)})"
    repeats = f" ({report.repeated:,} of the unchanged repeat a record read before)" if report.repeated else ""
    print(f"{report.read:,} read: {outcomes}; {report.warnings:,} warnings{repeats}")


def remove(
    source: Annotated[str, typer.Option(metavar="NAME", help="The source that the records belong to.")],
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID...]", help="With none, all its records.")] = None,
    erase: Annotated[bool, typer.Option("--erase", help="Leave no trace of them, and keep them out.")] = False,
    data: DataOption = None,
) -> None:
    """Delete records. Their IRIs answer 410 from then on."""
    print(f"{open_catalog(data).remove(source, *ids or (), erase=erase):,} {'erased' if erase else 'deleted'}")


def readmit(
    source: Annotated[str, typer.Option(metavar="NAME", help="The source that the records belonged to.")],
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID...]", help="With none, all that were erased.")] = None,
    data: DataOption = None,
) -> None:
    """Let erased records be ingested or harvested again."""
    print(f"{open_catalog(data).readmit(source, *ids or ()):,} readmitted")
    say("An ingest, or `tessera harvest --full`, now takes them in")


def publish(
    url: Annotated[str, typer.Argument(metavar="URL", help="The store's SPARQL 1.1 Update endpoint.")],
    graph: Annotated[str | None, typer.Option(metavar="IRI", help="The graph to fill; else the base IRI.")] = None,
    full: Annotated[bool, typer.Option("--full", help="Clear the graph and send everything.")] = False,
    data: DataOption = None,
) -> None:
    """Keep a graph in an outside SPARQL store in step."""
    added, removed = open_catalog(data).publish(url, graph=graph, full=full)
    print(f"{added:,} triples added, {removed:,} removed")
