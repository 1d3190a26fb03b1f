"""What every command shares: where the catalogue lives, and where words go."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from graphstore.catalog import Catalog

DataOption = Annotated[
    Path | None,
    typer.Option("--data", metavar="DIR", help="The catalogue's folder; else $TESSERA_DATA, else ./tessera-data."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def data_directory(given: Path | None) -> Path:
    return given or Path(os.environ.get("TESSERA_DATA") or "tessera-data")


def open_catalog(given: Path | None) -> "Catalog":
    from graphstore.catalog import Catalog

    return Catalog(data_directory(given), progress=say)


def say(message: str) -> None:
    """Progress and warnings go to standard error, so that standard output holds only results."""
    print(message, file=sys.stderr, flush=True)
