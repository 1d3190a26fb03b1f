"""The catalogue, one collection or some works, streamed in a format for other tools."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from graphstore.decompose.model import Summary
from graphstore.operations.export import network, rdf
from graphstore.operations.paths import collection_path
from graphstore.search.facets import Code, Entity
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.record import Record
from mappings.writers import bibtex, csl, ris, sheets
from mappings.writers.citations import apa, reference_list
from ontology.errors import InputError
from ontology.text import key

_CHUNK = 1 << 16


class Format(NamedTuple):
    label: str
    media_type: str
    extension: str  # without the dot
    for_works: bool  # whether `export_works` takes it


FORMATS = {
    "ttl": Format("Turtle", "text/turtle", "ttl", True),
    "nt": Format("N-Triples", "application/n-triples", "nt", True),
    "jsonld": Format("JSON-LD", "application/ld+json", "jsonld", True),
    "rdfxml": Format("RDF/XML", "application/rdf+xml", "rdf", True),
    "skos": Format("Subjects as SKOS", "text/turtle", "ttl", False),
    "csv": Format("CSV", "text/csv", "csv", True),
    "dspace-csv": Format("DSpace CSV", "text/csv", "csv", True),
    "bibtex": Format("BibTeX", "application/x-bibtex", "bib", True),
    "ris": Format("RIS", "application/x-research-info-systems", "ris", True),
    "csl-json": Format("CSL-JSON", "application/vnd.citationstyles.csl+json", "json", True),
    "apa": Format("APA references", "text/plain", "txt", True),
    "graphml": Format("GraphML", "application/graphml+xml", "graphml", True),
}
_RDF = ("ttl", "nt", "jsonld", "rdfxml")
_ALIASES = {
    **{name.replace("-", ""): name for name in FORMATS},
    **{"turtle": "ttl", "ntriples": "nt", "rdf": "rdfxml", "xml": "rdfxml"},
    **{"dspace": "dspace-csv", "bib": "bibtex", "biblatex": "bibtex", "csl": "csl-json"},
}
_WRITERS: dict[str, Callable[[Iterable[tuple[Record, str]]], Iterable[str]]] = {
    "bibtex": bibtex.entries,
    "ris": ris.entries,
    "csl-json": csl.entries,
    "apa": reference_list,
}


def format_name(text: str) -> str:
    """The key in `FORMATS` for a name or an alias."""
    if name := _ALIASES.get(key(text).replace(" ", "")):
        return name
    raise InputError(f'there is no export format "{text}"; use one of {", ".join(FORMATS)}')


def export(snapshot: Snapshot, format: str, collection: str | None = None) -> Iterator[bytes]:
    """The whole catalogue, or a collection with those beneath it. A wrong name raises at once."""
    name = format_name(format)
    path = None if collection is None else collection_path(snapshot, collection)
    ids = snapshot.works.every(Selection(filters=[("collection", [path])] if path else ()))
    if name == "skos":
        return rdf.subjects(snapshot, ids if path else None)
    if name in _RDF:
        return rdf.part(snapshot, name, ids, path) if path else rdf.whole(snapshot, name)
    if name == "apa":
        return export_works(snapshot, name, _alphabetical(snapshot, ids))
    return export_works(snapshot, name, ids)


def export_works(snapshot: Snapshot, format: str, work_ids: Iterable[str], statement: str = "") -> Iterator[bytes]:
    """These works, in this order. An id that names no live work is passed over.

    `statement` says where they come from. It goes at the head of the file, or with each work if a format has no head.
    """
    name = format_name(format)
    if not FORMATS[name].for_works:
        raise InputError(f"{name} exports the catalogue or a collection, not single works")
    ids = list(dict.fromkeys(work_ids))
    statement = " ".join(statement.split())
    if name == "graphml":
        return _chunks(network.graphml(snapshot, ids, statement))
    if statement:
        return _stated(snapshot, name, ids, statement)
    if name in _RDF:
        return rdf.part(snapshot, name, ids)
    if name == "csv":
        return _chunks(_sheet(snapshot, ids))
    if name == "dspace-csv":
        return _chunks(sheets.dspace(_Works(snapshot, ids, cited=False), snapshot.settings.dspace_collection.strip()))
    return _chunks(_WRITERS[name](_Works(snapshot, ids)))


def _stated(snapshot: Snapshot, name: str, ids: Sequence[str], statement: str) -> Iterator[bytes]:
    if name == "csv":
        return _chunks(_sheet(snapshot, ids, statement))
    if name in ("ris", "csl-json"):
        return _chunks((ris if name == "ris" else csl).entries(_Works(snapshot, ids), statement))
    # BibTeX takes any @ for the start of an entry, even in a comment.
    heads = {"bibtex": f"% {statement.replace('@', '%40')}", "apa": statement} | dict.fromkeys(
        ("ttl", "nt"), f"# {statement}"
    )
    if name not in heads:
        raise InputError(f"{FORMATS[name].label} has no place for a statement of the search; choose another format")
    return chain(_chunks([f"{heads[name]}\n\n"]), export_works(snapshot, name, ids))


def _sheet(snapshot: Snapshot, ids: Iterable[str], statement: str = "") -> Iterator[str]:
    """Each facet that the record's own columns lack gets a column after them."""
    columns = {facet.column or name: facet for name, facet in snapshot.facets.items() if facet.column is not None}
    columns = {header: facet for header, facet in columns.items() if header not in sheets.HEADERS}

    @lru_cache(1 << 16)
    def label(header: str, value: str) -> str:
        kind = columns[header].kind
        if isinstance(kind, Entity):
            return snapshot.graph.label(kind.path(value, snapshot.graph.exists)).value
        return kind.label(value) if isinstance(kind, Code) else value

    def row(work: Summary) -> tuple[Record, str, list[list[str]]]:
        held = snapshot.collections.of_work(work.id)
        cells = [[label(header, value) for value in facet.values(work, held)] for header, facet in columns.items()]
        return work.record, f"{snapshot.base}works/{work.id}", cells + [[statement]] * bool(statement)

    return sheets.plain(map(row, filter(None, map(snapshot.summary, ids))), [*columns, *["search"] * bool(statement)])


class _Works:
    """Records with their IRIs. They are read anew on each pass, so that only the ids stay in memory."""

    def __init__(self, snapshot: Snapshot, ids: Sequence[str], *, cited: bool = True) -> None:
        self._snapshot, self._ids, self._cited = snapshot, ids, cited

    def __iter__(self) -> Iterator[tuple[Record, str]]:
        for summary in filter(None, map(self._snapshot.summary, self._ids)):
            yield summary.cited if self._cited else summary.record, f"{self._snapshot.base}works/{summary.id}"


def _alphabetical(snapshot: Snapshot, ids: Iterable[str]) -> list[str]:
    keys = [(key(apa(record)[:120]), record.id) for record, _ in _Works(snapshot, list(ids))]
    return [id for _, id in sorted(keys)]


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    chunk = bytearray()
    for piece in pieces:
        chunk += piece.encode("utf-8", "replace")
        if len(chunk) >= _CHUNK:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)
