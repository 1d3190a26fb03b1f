"""Opening, cloning and writing a tantivy index inside a snapshot."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from tantivy import Index, IndexWriter, Schema, Searcher


def clone(source: Path, target: Path) -> None:
    """Segment files never change, so they are linked; the two JSON files are replaced whole, and are copied."""
    for path in source.iterdir():
        if path.name.endswith(".json"):
            shutil.copyfile(path, target / path.name)
        elif not path.name.startswith("."):
            try:
                os.link(path, target / path.name)
            except OSError:
                shutil.copyfile(path, target / path.name)


@contextlib.contextmanager
def writing(directory: Path, schema: Schema) -> Iterator[IndexWriter]:
    index = Index(schema, str(directory))
    index.config_reader("manual")
    writer = index.writer(256_000_000, 1)
    yield writer
    writer.commit()
    writer.wait_merging_threads()


def open_searcher(directory: Path) -> Searcher:
    index = Index.open(str(directory))
    index.config_reader("manual")
    return index.searcher()
