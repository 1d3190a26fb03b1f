"""`tessera views`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.common import DataOption, JsonOption, data_directory, open_catalog, print_json, print_table, say
from ontology.errors import InputError

if TYPE_CHECKING:
    from graphstore.views.listing import Listed

NameArgument = Annotated[str, typer.Argument(metavar="NAME")]
FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="NAME.rq")]


def list_views(as_json: JsonOption = False, data: DataOption = None) -> None:
    """List the views, with the size of each."""
    snapshot = open_catalog(data).snapshot()
    rows = []
    for name, view in sorted(snapshot.views.items()):
        root = snapshot.collections.get(f"{name}/")
        counts = {
            "collections": snapshot.collections.page(view=name, limit=0).total - 1,
            "works": root.size if root else 0,
        }
        error = snapshot.manifest.view_errors.get(name)
        rows.append(
            {"name": name, "title": view.title, "builtin": view.builtin, "reads": view.reads, **counts, "error": error}
        )
        rows[-1]["why_empty"] = snapshot.why_empty(name) or None
    if as_json:
        print_json(rows)
        return
    notes = [f"failed: {row['error']}" if row["error"] else "" if row["builtin"] else "yours" for row in rows]
    columns = ("name", "collections", "works", "title")
    print_table(
        (*columns, ""), ([*(row[column] for column in columns), note] for row, note in zip(rows, notes, strict=True))
    )
    for row in rows:
        if row["why_empty"] and not row["error"]:
            say(f"{row['name']} is empty. {row['why_empty']}")


def show(name: NameArgument, data: DataOption = None) -> None:
    """Print a view's file."""
    from graphstore.storage.folders import current
    from graphstore.views.definition import builtin_views

    views = open_catalog(data).snapshot().views if current(data_directory(data)) else builtin_views()
    if name not in views:
        raise InputError(f"there is no view named {name}; the views are: {', '.join(sorted(views))}")
    print(views[name].text.rstrip("\n"))


def preview(
    file: FileArgument,
    limit: Annotated[int, typer.Option(min=1, help="Most collections to show beneath each.")] = 20,
    data: DataOption = None,
) -> None:
    """Show the collections that a file would make, and store nothing."""
    found = open_catalog(data).preview_view(file)
    children: dict[str, list[Listed]] = defaultdict(list)
    for collection in sorted(found, key=lambda one: (-one.size, one.sort)):
        children[collection.parent].append(collection)

    def rows(parent: str, depth: int) -> Iterator[tuple[object, str, str]]:
        for one in children[parent][:limit]:
            yield one.size, "  " * depth + one.label, f"collections/{one.path}"
            yield from rows(one.path, depth + 1)
        if len(children[parent]) > limit:
            yield "", "  " * depth + f"... and {len(children[parent]) - limit:,} more", ""

    print_table(("works", "collection", "path"), rows("", 0))
    say(f"{len(found) - 1:,} collections beneath the root. Nothing was stored; `tessera views add {file}` does that.")


def add(file: FileArgument, data: DataOption = None) -> None:
    """Store a view, or replace yours of that name."""
    catalog = open_catalog(data)
    name = catalog.add_view(file)
    found = catalog.snapshot().collections.page(view=name, limit=1)
    print(f"Added view {name}: {found.total - 1:,} collections, {found.entries[0][0].size:,} works")


def remove(name: NameArgument, data: DataOption = None) -> None:
    """Remove one of your views."""
    open_catalog(data).remove_view(name)
    print(f"Removed view {name}")


def why(
    work: Annotated[str, typer.Argument(metavar="WORK")],
    collection: Annotated[str, typer.Argument(metavar="COLLECTION")],
    data: DataOption = None,
) -> None:
    """Say why a work is in a collection."""
    reasons = open_catalog(data).why(work, collection)
    if not reasons:
        raise InputError(f"{work} is not in {collection}")
    print_table(("collection", "field", "words", "rule"), [(*one[:3], one.rule) for one in reasons])


def examples(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> None:
    """List the example queries for analysts, or print one."""
    from graphstore.sparql.examples import library

    found = library()
    if name is None:
        print_table(("name", "question"), ((example.name, example.title) for example in found.values()))
    elif name in found:
        print(found[name].text.rstrip("\n"))
    else:
        raise InputError(f"there is no example named {name}; `tessera views examples` lists them")


COMMANDS: dict[str, Callable[..., None]] = {
    "list": list_views,
    **{command.__name__: command for command in (show, preview, add, remove, why, examples)},
}
