"""Opening, cloning and writing a tantivy index inside a snapshot."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tantivy import Index, IndexWriter, Query, Schema, Searcher

from graphstore.storage.tables import link
from ontology.errors import QueryError
from ontology.text import MARKS

_ORDER_VALUE = re.compile(rf"[\w{MARKS}!~/\x01-]+")


def clone(source: Path, target: Path) -> None:
    """Segment files never change, so they are linked; the two JSON files are replaced whole, and are copied."""
    for path in source.iterdir():
        if path.name.endswith(".json"):
            shutil.copyfile(path, target / path.name)
        elif not path.name.startswith("."):
            link(path, target / path.name)


@contextlib.contextmanager
def writing(directory: Path, schema: Schema) -> Iterator[IndexWriter]:
    index = Index(schema, str(directory))
    index.config_reader("manual")
    writer = index.writer(256_000_000, 1)
    yield writer
    writer.commit()
    writer.wait_merging_threads()


def open_searcher(directory: Path, schema: Schema | None = None) -> Searcher:
    """Queries address fields by position, so an index with other fields than `schema` would answer them wrongly."""
    try:
        return _searcher(directory, schema)
    except ValueError as error:
        if "Lockfile" not in str(error):
            raise
    # tantivy writes a lock file even to read, so a read-only index is opened through links in a folder of our own.
    # A thread that tantivy starts on opening may write that file once more while the folder is being removed.
    with tempfile.TemporaryDirectory(prefix="tessera-index-", ignore_cleanup_errors=True) as links:
        for path in directory.absolute().glob("[!.]*"):
            Path(links, path.name).symlink_to(path)
        return _searcher(Path(links), schema)


def _searcher(directory: Path, schema: Schema | None) -> Searcher:
    index = Index.open(str(directory))
    if schema is not None and index.schema != schema:
        raise ValueError("its index was made for other facets")
    index.config_reader("manual")
    return index.searcher()


def later(schema: Schema, field: str, value: str) -> Query:
    """Documents whose order value is past `value`. Only the query parser can make a range of text."""
    if not _ORDER_VALUE.fullmatch(value):
        raise QueryError("this is not a cursor of this list")
    return Index(schema).parse_query(f"{field}:{{{value} TO *]")
