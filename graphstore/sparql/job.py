"""What a worker is asked, and what it answers."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from graphstore.settings import Settings
from ontology.errors import LimitError

JSON_RESULTS = "application/sparql-results+json"
XML_RESULTS = "application/sparql-results+xml"


class Dataset(NamedTuple):
    """The graphs that a request or a query names."""

    default: tuple[str, ...] = ()
    named: tuple[str, ...] = ()


class Source(NamedTuple):
    """A snapshot, as a worker finds it. The asker holds its lease until the answer is in."""

    path: Path
    base: str
    model: str
    columns: Path | None = None  # its columnar copy, if that is to be used


@dataclass(frozen=True)
class Job:
    source: Source
    query: str
    results: str | None  # the media type for SELECT and ASK; None where the asker takes none
    graphs: str | None  # the format for CONSTRUCT and DESCRIBE: ttl, nt, jsonld or rdfxml
    dataset: Dataset | None = None
    settings: Settings | None = None  # for a query over HTTP: its limits, and any outside endpoint
    explain: bool = False  # answer with how it runs, as text


class Answer(NamedTuple):
    is_graph: bool
    data: bytes | None  # None where the asker takes no format that fits the query's form
    warning: str = ""


def too_large(megabytes: int) -> LimitError:
    return LimitError(
        f"the result is larger than sparql_max_result_mb allows ({megabytes} MB); "
        "page it with LIMIT and OFFSET, or take /dump.nt.gz"
    )


def or_unsortable(query: str) -> str:
    """The end of a message about memory. Oxigraph aborts in the same way where its order of values is no true one."""
    cause = "; or it sorts numbers together with texts, and should sort by STR() of them"
    return cause if re.search(r"ORDER\s+BY", query, re.IGNORECASE) else ""
