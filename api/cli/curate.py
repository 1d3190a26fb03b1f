"""`tessera curate` and `tessera authority`."""

import sys
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.common import DataOption, JsonOption, open_catalog, plain, print_json, print_table, say
from ontology.errors import InputError

if TYPE_CHECKING:
    from graphstore.operations.correcting import Difference

Kind = StrEnum("Kind", ["works", "persons", "bodies", "subjects"])
AuthorityKind = StrEnum("AuthorityKind", ["keywords", "names", "places", "sectors", "criteria", "headings", "scheme"])
A = Annotated[str, typer.Argument(metavar="A", help="An IRI or path, or a mention as `curate why` prints it.")]
B = Annotated[str, typer.Argument(metavar="B")]
Note = Annotated[str, typer.Option(metavar="TEXT", help="Your reason, kept with the decision.")]
FileArgument = Annotated[Path, typer.Argument(metavar="FILE")]


def review(
    kind: Annotated[Kind | None, typer.Option(help="Only this kind.")] = None,
    limit: Annotated[int, typer.Option(min=1, help="Most pairs to show.")] = 20,
    as_json: JsonOption = False,
    data: DataOption = None,
) -> None:
    """List doubtful pairs with their evidence, most useful first."""
    catalog = open_catalog(data)
    doubts = catalog.review(kind=kind.value if kind else "", limit=limit)
    if as_json:
        names = ("kind", "a", "b", "a_label", "b_label", "score", "reason", "records", "sources")
        print_json([{name: getattr(doubt, name) for name in names} for doubt in doubts])
        return
    for doubt in doubts:
        print(f"{doubt.a}  {plain(doubt.a_label)}\n{doubt.b}  {plain(doubt.b_label)}")
        print(f"    {plain(doubt.reason)} (score {doubt.score:.2f}, {doubt.records:,} records)\n")
    total = catalog.snapshot().identities.count_doubts()
    say(f"{len(doubts):,} of {total:,} doubtful pairs. Settle one with `tessera curate same A B` or `different A B`.")


def why(entity: A, as_json: JsonOption = False, data: DataOption = None) -> None:
    """Show why the mentions of an entity were joined."""
    merges = open_catalog(data).merges(entity)
    if as_json:
        print_json([{"a": merge.a._asdict(), "b": merge.b._asdict(), "reason": merge.reason} for merge in merges])
        return
    for merge in merges:
        for side in (merge.a, merge.b):
            print(plain(f"{side.handle}  {side.text}  ({side.source}: {side.record})"))
        print(f"    {plain(merge.reason)}\n")
    if not merges:
        say("Nothing was merged to make it.")


def _decided(number: int, what: str) -> None:
    print(f"Decision {number}: {what}. `tessera curate undo {number}` takes it back.")


def same(a: A, b: B, note: Note = "", data: DataOption = None) -> None:
    """Join two works, persons, bodies, subjects or themes."""
    _decided(open_catalog(data).decide("same", a, b, note=note), f"{a} and {b} are one")


def different(a: A, b: B, note: Note = "", data: DataOption = None) -> None:
    """Keep two apart, or split what was joined."""
    _decided(open_catalog(data).decide("different", a, b, note=note), f"{a} and {b} are not one")


def pin(
    work: Annotated[str, typer.Argument(metavar="WORK")],
    collection: Annotated[str, typer.Argument(metavar="COLLECTION")],
    out: Annotated[bool, typer.Option("--out", help="Keep it out of the collection and all beneath.")] = False,
    note: Note = "",
    data: DataOption = None,
) -> None:
    """Pin a work into a collection, or out of it."""
    number = open_catalog(data).decide("exclude" if out else "pin", work, collection, note=note)
    _decided(number, f"{work} stays {'out of' if out else 'in'} {collection}")


Work = Annotated[str, typer.Argument(metavar="WORK")]
Heading = Annotated[str, typer.Argument(metavar="HEADING", help="Its URI in the thesaurus, its IRI here, or a label.")]


def accept(work: Work, heading: Heading, note: Note = "", data: DataOption = None) -> None:
    """Make a heading a subject of a work."""
    _decided(open_catalog(data).decide("accept", work, heading, note=note), f"{work} has the heading {plain(heading)}")


def reject(work: Work, heading: Heading, note: Note = "", data: DataOption = None) -> None:
    """Keep a heading from being inferred for a work."""
    _decided(open_catalog(data).decide("reject", work, heading, note=note), f"{work} does not get {plain(heading)}")


Theme = Annotated[str, typer.Argument(metavar="THEME", help="The IRI or path of a theme, or of its collection.")]


def rename(
    theme: Theme,
    name: Annotated[str, typer.Argument(metavar="NAME", help='Its new name. "Slavery@en" says the language.')],
    note: Note = "",
    data: DataOption = None,
) -> None:
    """Give a theme another name."""
    _decided(open_catalog(data).decide("rename", theme, name, note=note), f"{theme} is named {plain(name)}")


def hide(theme: Theme, note: Note = "", data: DataOption = None) -> None:
    """Take a theme out of the catalogue. Its works stay."""
    _decided(open_catalog(data).decide("hide", theme, note=note), f"{theme} is hidden")


def _print_differences(found: "list[Difference]", as_json: bool, old: str = "old", new: str = "new") -> None:
    if as_json:
        print_json([one._asdict() for one in found])
    elif found:
        print_table(("record", "title", "field", old, new), ((one.record, one.title[:50], *one[-3:]) for one in found))


def correct(
    entity: Annotated[str, typer.Argument(metavar="ENTITY", help="An IRI or path, search:TEXT or source:NAME.")],
    field: Annotated[str, typer.Argument(metavar="FIELD", help="Such as title, year, advisor, role, subject or name.")],
    value: Annotated[str, typer.Argument(metavar="VALUE")],
    add: Annotated[bool, typer.Option("--add", help="Keep the field's other values.")] = False,
    remove: Annotated[bool, typer.Option("--remove", help="Take this value away.")] = False,
    old: Annotated[str, typer.Option(metavar="TEXT", help="The one value to replace; or whose role changes.")] = "",
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and store nothing.")] = False,
    note: Note = "",
    data: DataOption = None,
) -> None:
    """Correct a value of one work or many. It outranks the source."""
    catalog = open_catalog(data)
    found = catalog.preview_correction(entity, field, value, add=add, remove=remove, old=old)
    records = len({one.record for one in found})
    if dry_run:
        _print_differences(found, False)
        say(f"{records:,} would change; nothing was stored")
        return
    number = catalog.correct(entity, field, value, add=add, remove=remove, old=old, note=note)
    _decided(number, f"the {plain(field)} is corrected" + f" in {records:,} records" * (records > 1))


def pending(as_json: JsonOption = False, data: DataOption = None) -> None:
    """Show the corrected values that their sources do not have yet."""
    _print_differences(found := open_catalog(data).pending(), as_json)
    say(f"{len(found):,} corrected values are not in their sources yet")


def questions(as_json: JsonOption = False, data: DataOption = None) -> None:
    """List the corrections under which a source has changed."""
    _print_differences(found := open_catalog(data).questions(), as_json, "the source now says", "corrected to")
    say(f"{len(found):,} questions. Answer one with `tessera curate keep RECORD FIELD` or `yield RECORD FIELD`.")


RecordArgument = Annotated[str, typer.Argument(metavar="RECORD")]
FieldArgument = Annotated[str, typer.Argument(metavar="FIELD")]


def keep(record: RecordArgument, field: FieldArgument, note: Note = "", data: DataOption = None) -> None:
    """Keep a correction, though its source has changed the value."""
    _decided(open_catalog(data).decide("keep", record, field, note=note), f"{record} keeps its corrected {field}")


def yield_(record: RecordArgument, field: FieldArgument, note: Note = "", data: DataOption = None) -> None:
    """Let one field of a record follow its source again."""
    _decided(open_catalog(data).decide("yield", record, field, note=note), f"{record} has its source's {field}")


def undo(number: Annotated[int, typer.Argument(metavar="N")], data: DataOption = None) -> None:
    """Take a decision back."""
    open_catalog(data).undo(number)
    print(f"Decision {number} is undone")


def list_decisions(data: DataOption = None) -> None:
    """List the decisions in force."""
    rows = (
        (d.number, d.verdict, *(side.label for side in d.sides), d.note, d.curator)
        for d in open_catalog(data).decisions()
    )
    print_table(("number", "verdict", "a", "b", "note", "curator"), rows)


def export(
    with_review: Annotated[bool, typer.Option("--review", help="Add the doubtful pairs, with no verdict.")] = False,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Else standard output.")] = None,
    data: DataOption = None,
) -> None:
    """Write the decisions as a CSV spreadsheet."""
    from graphstore.operations.decision_sheets import sheet

    catalog = open_catalog(data)
    text = sheet(catalog.decisions(), catalog.review(limit=None) if with_review else [])
    if not output:
        sys.stdout.buffer.write(text.encode())
        return
    try:
        output.write_bytes(text.encode("utf-8-sig"))  # without the mark, Excel takes UTF-8 for a code page
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None


def import_decisions(file: FileArgument, data: DataOption = None) -> None:
    """Take the decisions of a spreadsheet."""
    print(f"{open_catalog(data).import_decisions(file):,} new decisions")


def add_authority(kind: AuthorityKind, file: FileArgument, data: DataOption = None) -> None:
    """Store a file, in place of any of that kind and name."""
    print(f"Added {file.name}: {open_catalog(data).add_authority(kind.value, file):,} entries")


def list_authorities(data: DataOption = None) -> None:
    """List the stored files."""
    stored = open_catalog(data).status().authorities
    print_table(("kind", "name"), ((kind, name) for kind, names in stored.items() for name in names))


def remove_authority(kind: AuthorityKind, name: str, data: DataOption = None) -> None:
    """Remove a stored file."""
    open_catalog(data).remove_authority(kind.value, name)
    print(f"Removed {name}")


COMMANDS: dict[str, Callable[..., None]] = {
    **{
        command.__name__: command for command in (review, why, same, different, pin, accept, reject, rename, hide, undo)
    },
    **{command.__name__.rstrip("_"): command for command in (correct, pending, questions, keep, yield_)},
    "list": list_decisions,
    "export": export,
    "import": import_decisions,
}
AUTHORITY: dict[str, Callable[..., None]] = {"add": add_authority, "list": list_authorities, "remove": remove_authority}
