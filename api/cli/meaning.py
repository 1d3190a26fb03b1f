"""`tessera meaning`."""

from collections.abc import Callable
from typing import Annotated

import typer

from api.cli.common import DataOption, open_catalog

#: For the end of an ingest.
OFFER = (
    "Meaning is off, so goals, schemes and headings are matched by words alone. `tessera meaning on` adds "
    "matches across languages and synonyms, also for themes; a field for most works; and search by meaning."
)


def on(
    model: Annotated[
        str | None, typer.Option(metavar="DIR", help="A model's folder, or its Hugging Face name.")
    ] = None,
    data: DataOption = None,
) -> None:
    """Fetch the model, and use it from now on."""
    open_catalog(data).set_meaning(True, model=model)
    print("Meaning is on")


def off(data: DataOption = None) -> None:
    """Go by words and stated classes alone."""
    open_catalog(data).set_meaning(False)
    print("Meaning is off")


def status(data: DataOption = None) -> None:
    """Say whether the model is used, and whether it is here."""
    from graphstore.meaning import model_files
    from graphstore.search.works import Selection
    from graphstore.storage.folders import current

    catalog = open_catalog(data)
    name, folder = catalog.settings.meaning_model, model_files.locate(catalog.settings.meaning_model)
    print(f"Meaning is {'on' if catalog.settings.meaning else 'off'}")
    print(f"The model {name} is {f'in {folder}' if folder else 'not on this machine yet'}")
    if not model_files.is_installed():
        print('Its packages are not installed; pip install ".[meaning]" adds them')
    if current(catalog.directory):
        snapshot = catalog.snapshot()
        themed, placed = (
            snapshot.works.count(Selection("", [("collection", [f"{v}/"])])) for v in ("themes", "fields")
        )
        print(f"The catalogue was built {'with' if snapshot.manifest.model else 'without'} a model")
        print(f"Of {snapshot.manifest.counts['works']:,} works, {themed:,} have a theme and {placed:,} a field")


COMMANDS: dict[str, Callable[..., None]] = {"on": on, "off": off, "status": status}
