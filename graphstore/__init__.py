"""Records to graph. `Catalog` and the errors are the public Python API; every other name may change."""

from typing import TYPE_CHECKING

from ontology.errors import InputError, LimitError, QueryError, RemoteError, StorageError, TesseraError

if TYPE_CHECKING:
    from graphstore.catalog import Catalog

__all__ = ["Catalog", "InputError", "LimitError", "QueryError", "RemoteError", "StorageError", "TesseraError"]


def __getattr__(name: str) -> object:
    # Worker processes import this package too, and have no use for Catalog.
    if name == "Catalog":
        from graphstore.catalog import Catalog

        return Catalog
    raise AttributeError(f"module 'graphstore' has no attribute {name!r}")
