"""Which engine answers a query: the columnar copy if there is one and it does not decline, else Oxigraph."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from pyoxigraph import Store

from graphstore.settings import Settings
from graphstore.sparql.columns import files
from graphstore.sparql.columns.algebra import HIDDEN, Declined
from graphstore.sparql.counting import AGGREGATES, skipping_failures
from ontology.terms import PREFIXES

if TYPE_CHECKING:
    from graphstore.sparql.columns.answering import Solved


class Fallback(NamedTuple):
    """Why a query is left to Oxigraph."""

    reason: str
    is_fault: bool = False

    @property
    def warning(self) -> str:
        return f"warning: Oxigraph answered, because {self.reason}" if self.is_fault else ""


def warn(warning: str) -> None:
    """For the process that asked, since a worker's own output is thrown away."""
    if warning:
        logging.getLogger("tessera").warning(warning)


def columns_of(snapshot: Path, settings: Settings) -> Path | None:
    folder = snapshot / files.FOLDER
    return folder if settings.sparql_columns and files.exists(folder) else None


def on_columns(folder: Path | None, query: str, base: str) -> "Solved | Fallback":
    """The solutions of a well-formed query without SERVICE."""
    if not folder:
        return Fallback("there is no columnar copy, or it is turned off (sparql_columns, sparql_columns_from)")
    try:
        from graphstore.sparql.columns.answering import solve

        return solve(folder, query, base)
    except Declined as reason:
        return Fallback(str(reason))
    except files.Damaged as error:
        return Fallback(f"{error}; `tessera rebuild` makes it again", is_fault=True)
    except Exception as error:  # Oxigraph still has the right answer
        return Fallback(f"the columnar copy failed ({error!r}), which is a fault in Tessera", is_fault=True)


def on_store(store: Store, query: str, base: str, **options: Any) -> Any:
    """Oxigraph's answer. Every query that a user wrote goes to it this way."""
    query = skipping_failures(query)
    return store.query(query, base_iri=base, prefixes=PREFIXES, custom_aggregate_functions=AGGREGATES, **options)


def explanation(outcome: "Solved | Fallback") -> str:
    if isinstance(outcome, Fallback):
        return f"Runs on Oxigraph, because {outcome.reason}.\n"
    steps = (f"{rows:>12,}  {step.replace(HIDDEN, '?_')}\n" for step, rows in outcome.steps)
    return f"Runs on the columnar copy.\n{'Rows':>12}  Step\n{''.join(steps)}"
