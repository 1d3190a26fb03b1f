"""Turning the language model on and off."""

from dataclasses import replace
from pathlib import Path

from graphstore.meaning import model_files
from graphstore.operations.workspace import Workspace
from graphstore.settings import store_settings
from graphstore.storage.transaction import storage_errors


def set_meaning(workspace: Workspace, on: bool, model: str | None) -> None:
    """Nothing is stored until the model is here and the catalogue has been built with it."""
    chosen: dict[str, object] = {"meaning": on}
    if model:
        chosen["meaning_model"] = str(Path(model).absolute()) if Path(model).exists() else model
    workspace.settings = replace(workspace.settings, **chosen)  # type: ignore[arg-type]
    try:
        if on:
            model_files.ensure(workspace.settings.meaning_model, workspace.progress)
        if workspace.has_ledger:
            with workspace.writing() as build:
                build.run()
        with storage_errors(workspace.directory):
            store_settings(workspace.directory, chosen)
    finally:
        workspace.reload_settings()
    if any(getattr(workspace.settings, name) != value for name, value in chosen.items()):
        workspace.progress(
            "warning: $TESSERA_MEANING or $TESSERA_MEANING_MODEL outranks this, and will at the next write"
        )
