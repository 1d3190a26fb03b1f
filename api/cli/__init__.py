"""The `tessera` command. Its modules import the engines only when a command runs, so `--help` is instant."""

import os
import sys
from typing import Annotated, Any

import typer

from api.cli import curate, meaning, querying, serving, upkeep, validate, views, writing
from api.cli.common import DataOption, say
from ontology.errors import TesseraError

_PLAIN: dict[str, Any] = {"no_args_is_help": True, "rich_markup_mode": None, "pretty_exceptions_enable": False}

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]}, **_PLAIN)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"tessera {version('tessera-frbr')}")
        raise typer.Exit


@app.callback()
def _root(
    data: DataOption = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Turn a repository's flat records into an FRBR graph with collections, and serve it."""
    if data:
        os.environ["TESSERA_DATA"] = str(data)


for _command in (
    serving.demo, writing.init, writing.ingest, validate.validate, writing.harvest, writing.remove, writing.readmit,
    serving.serve, serving.desk, querying.search, querying.query, querying.export, writing.publish, upkeep.status,
    upkeep.check, upkeep.rebuild, upkeep.backup, upkeep.restore,
):  # fmt: skip
    app.command()(_command)

for _name, _help, _commands in (
    ("views", "List, try out, add and remove the views that make collections.", views.COMMANDS),
    ("authority", "Files of keywords, names, places, sectors and criteria, which outrank the rules.", curate.AUTHORITY),
    ("curate", "Review doubtful pairs, and have the last word.", curate.COMMANDS),
    ("meaning", "The language model, which finds themes, fields and works in any language.", meaning.COMMANDS),
):
    _group = typer.Typer(help=_help, **_PLAIN)
    for _word, _command in _commands.items():
        _group.command(_word)(_command)
    app.add_typer(_group, name=_name)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="tessera")
    except TesseraError as error:
        say(f"error: {' '.join(str(error).splitlines())}")
        sys.exit(1)
