"""Previewing, adding and removing a user's views."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import msgspec

from graphstore.meaning.vocabulary_files import read_scheme
from graphstore.operations.user_files import query_text, read_file
from graphstore.operations.workspace import Workspace
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from graphstore.sparql.fulltext import FullText
from graphstore.storage.ledger import Ledger
from graphstore.storage.tables import Table, open_fixed
from graphstore.views.definition import View, all_views, builtin_views, parse_view, rounds, unknown_keys
from graphstore.views.evaluation import construct_guarded, read_output
from graphstore.views.finishing import Context, finish, recent_from, with_sources
from graphstore.views.listing import Listed, listed
from graphstore.views.model import Collection, Facts
from ontology.errors import InputError, LimitError, QueryError
from ontology.vocabularies import Vocabulary


def _read(path: Path, warn: Callable[[str], None]) -> View:
    view = parse_view(path.stem, query_text(read_file(path), path))
    for key in unknown_keys(view.text):
        warn(f"warning: {path}: `#+ {key}` means nothing to the engine")
    return view


def preview(snapshot: Snapshot, path: Path, warn: Callable[[str], None]) -> list[Listed]:
    return [listed(name, made) for name, made in evaluate(snapshot, _read(path, warn)).items()]


def evaluate(snapshot: Snapshot, view: View) -> dict[str, Collection]:
    """The collections that a view would publish, by path, parents first."""
    rounds({**snapshot.views, view.name: view})
    blobs: Table[bytes] = Table(open_fixed(snapshot.path / "tables" / "views.sqlite"), "blobs", bytes)
    facts = msgspec.msgpack.decode(blobs["facts"], type=dict[str, Facts])
    settings, base = snapshot.settings, snapshot.base
    try:
        with tempfile.TemporaryDirectory() as scratch:
            target = Path(scratch, "view.nt")
            answered = replace(view, text=FullText(base, lambda: snapshot.works).expanded(view.text))
            construct_guarded(snapshot.path / "store", snapshot.path, base, answered, None, target, settings)
            output = read_output(target, base, view, facts)
    except (QueryError, LimitError) as error:
        raise type(error)(f"view {view.name}: {error}") from None
    output = with_sources(output, lambda path: set(snapshot.works.every(Selection("", [("collection", [path])]))))
    context = Context(
        base, settings, facts, recent_from((fact.year for fact in facts.values()), settings.trend_years), ()
    )
    return {name: made for name, made in finish(view, output, context).items() if made and made.outline}


def _schemes(ledger: Ledger) -> list[Vocabulary]:
    return [read_scheme(*file) for file in ledger.files("scheme")]


def add_view(workspace: Workspace, path: Path) -> str:
    return store_view(workspace, _read(path, workspace.progress))


def store_view(workspace: Workspace, view: View) -> str:
    with workspace.writing(create=True) as build:
        schemes = _schemes(build.ledger)
        if view.name in all_views((), schemes) and view.name not in dict(build.ledger.files("view")):
            taken = "built-in view" if view.name in builtin_views() else "scheme"
            raise InputError(f"{view.name} is the name of a {taken}; give your file another name")
        build.ledger.put_file("view", view.name, view.text.encode())
        rounds(all_views(build.ledger.files("view"), schemes))
        build.must_succeed = view.name
        build.run()
    return view.name


def remove_view(workspace: Workspace, name: str) -> None:
    with workspace.writing() as build:
        _drop(build.ledger, name)
        build.run()


def _drop(ledger: Ledger, name: str) -> None:
    if not ledger.drop_file("view", name):
        raise InputError(f"{name} is a built-in view" if name in builtin_views() else f"there is no view named {name}")
    views = all_views(ledger.files("view"), _schemes(ledger))
    if name not in views and (readers := [view.name for view in views.values() if name in view.reads]):
        raise InputError(f"view {readers[0]} reads {name}; remove that first")
