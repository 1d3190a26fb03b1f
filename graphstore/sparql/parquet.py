"""The solutions of a SELECT as a Parquet file."""

import contextlib
import io
from collections.abc import Callable
from datetime import date
from typing import Any

import msgspec
import pyarrow as pa
import pyarrow.parquet as pq

from ontology.errors import QueryError
from ontology.terms import PREFIXES

MEDIA_TYPE = "application/vnd.apache.parquet"
#: A column takes the first of these that has all its datatypes. Any other is text.
_TYPES: tuple[tuple[set[str], Any, Callable[[str], object]], ...] = (
    ({"integer"}, pa.int64(), int),
    ({"integer", "decimal", "float", "double"}, pa.float64(), float),
    ({"boolean"}, pa.bool_(), ["false", "true"].index),
    ({"date"}, pa.date32(), date.fromisoformat),
)


def from_json(results: bytes) -> bytes:
    found = msgspec.json.decode(results)
    if "results" not in found:
        raise QueryError("the answer to an ASK cannot be written as parquet; use table or json")
    rows, output = found["results"]["bindings"], io.BytesIO()
    columns = {name: _column([row.get(name) for row in rows]) for name in found["head"]["vars"]}
    pq.write_table(pa.table(columns), output, compression="zstd")
    return output.getvalue()


def _column(terms: list[dict[str, Any] | None]) -> Any:
    datatypes = {term.get("datatype", "").removeprefix(PREFIXES["xsd"]) for term in terms if term}
    texts = [str(term["value"]) if term else None for term in terms]
    for names, kind, read in _TYPES:
        if datatypes and datatypes <= names:
            with contextlib.suppress(ValueError, OverflowError):  # a value that the type cannot hold
                return pa.array([None if text is None else read(text) for text in texts]).cast(kind)
            break
    return pa.array(texts, pa.string())
