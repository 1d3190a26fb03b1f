"""From an IRI, path or id as someone gives it, to the path that it has today."""

from collections.abc import Sequence

from graphstore.snapshot.identities import CURATED
from graphstore.snapshot.snapshot import Snapshot
from ontology.errors import InputError


def full_path(snapshot: Snapshot, name: str, kinds: Sequence[str] = (*CURATED, "themes")) -> str:
    """The path for an IRI, a path or a bare id."""
    path = snapshot.graph.path(name.strip().strip("<>")).lstrip("/")
    if "/" in path:
        return path
    return next((f"{k}/{path}" for k in kinds if snapshot.locate(f"{k}/{path}").status != "missing"), path)


def live_path(snapshot: Snapshot, path: str) -> str:
    """Where `path` leads today."""
    status, found = snapshot.locate(path)
    if status == "gone":
        raise InputError(f"{path} has been deleted")
    if status == "missing":
        raise InputError(f"{path} is not in the catalogue; give an IRI, or a path such as persons/ID")
    return found


def collection_path(snapshot: Snapshot, name: str) -> str:
    """The path beneath `collections/` of a collection given by IRI, by path or by its view's name."""
    path = snapshot.graph.path(name.strip().strip("<>")).lstrip("/").removeprefix("collections/")
    status, found = snapshot.locate(f"collections/{path}")
    if status in ("gone", "missing"):
        raise InputError(f"there is no collection {name}; `tessera views list` names the views")
    return found.removeprefix("collections/")
