"""Running one view's query, and checking that it speaks only of its own collections."""

import sys
from collections import defaultdict
from collections.abc import Collection, Container, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from pyoxigraph import QueryTriples, RdfFormat, Store

from graphstore.settings import Settings
from graphstore.sparql.guard import check_syntax, refuse_service, syntax_error
from graphstore.sparql.routing import Fallback, columns_of, on_columns, on_store, warn
from graphstore.views.definition import EACH_WORK, View
from graphstore.views.model import Output, Pair
from graphstore.views.outlines import PARENT, SOURCE
from graphstore.workers import Worker, WorkerDied, batched, limit_memory, release_memory
from mappings.model.nodes import read_name, read_term
from ontology.errors import LimitError, QueryError
from ontology.terms import expand

_MEMBER = f"> <{expand('tsr:member')}> "
_ENGINES_OWN = tuple(f"<{expand(name)}> " for name in ("tsr:size", "tsr:view", "tsr:largest"))
# From 1,000 values on, Oxigraph no longer starts a join with them, and reads them all again for each row.
_WORKS_AT_ONCE = 800


def construct(
    store: Store, base: str, view: View, works: Collection[str] | None, target: Path, columns: Path | None = None
) -> str:
    """Write the view's triples to `target`: for the given works, or with None for all. Gives any warning."""
    root, warning = f"{base}collections/{view.name}/", ""
    target.write_bytes(b"")
    for text in _queries(view, base, works):
        try:
            if not view.builtin:
                refuse_service(text, root)
                check_syntax(text, root)
            solved = on_columns(columns, text, root)
            if isinstance(solved, Fallback):
                warning = warning or solved.warning
            elif solved.form == "CONSTRUCT":
                with target.open("ab") as file:
                    file.write(solved.data)
                continue
            triples = on_store(store, text, root)
            if not isinstance(triples, QueryTriples):
                raise QueryError("a view must be a CONSTRUCT query")
            # Given a Python file, the engine would wait for Python's lock at every write.
            if works is None:
                triples.serialize(target, RdfFormat.N_TRIPLES)
            else:
                with target.open("ab") as file:
                    file.write(triples.serialize(format=RdfFormat.N_TRIPLES) or b"")
        except SyntaxError as error:
            raise syntax_error(str(error), text) from None
        except RuntimeError as error:
            raise QueryError(str(error)) from None
    return warning


def construct_on_columns(columns: Path, base: str, view: View, target: Path) -> bool:
    """`construct` for all works, of a built-in view. False if the columnar copy leaves it to the store."""
    from graphstore.sparql.columns import answering

    solved = on_columns(columns, next(_queries(view, base, None)), f"{base}collections/{view.name}/")
    answering.close()
    release_memory()
    if isinstance(solved, Fallback):
        warn(solved.warning)
        return False
    target.write_bytes(solved.data)
    return True


def _queries(view: View, base: str, works: Collection[str] | None) -> Iterator[str]:
    parts = EACH_WORK.split(view.text)
    if works is None:
        yield "".join(parts)
    for some in batched(works or (), _WORKS_AT_ONCE):
        yield f"VALUES ?work {{ {' '.join(f'<{base}works/{id}>' for id in some)} }}".join(parts)


def _construct_there(store: Path, megabytes: int, *arguments: Any) -> str:
    limit_memory(megabytes)
    return construct(Store.read_only(str(store)), *arguments)


def construct_guarded(
    store: Path, snapshot: Path, base: str, view: View, works: Collection[str] | None, target: Path, settings: Settings
) -> None:
    """`construct` in a process that can be killed. The snapshot's columnar copy, if it has one, is up to date."""
    worker = Worker(quiet=True)
    try:
        arguments = (store, 2 * settings.sparql_memory_mb, base, view, works, target, columns_of(snapshot, settings))
        warn(worker.call(_construct_there, *arguments, timeout=settings.view_timeout))
    except TimeoutError:
        raise LimitError(f"it ran past the time limit of {settings.view_timeout:g} s (view_timeout)") from None
    except (WorkerDied, MemoryError):
        raise LimitError("it is nested too deeply, or needs over twice the memory of sparql_memory_mb") from None
    finally:
        worker.close()


def _lines(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="\n") as file:
        yield from file
    path.unlink()


def read_output(source: Path, base: str, view: View, works: Container[str]) -> Output:
    """Read, and remove, what `construct` wrote."""
    collections, work = f"<{base}collections/", f"<{base}works/"
    root, cut, work_cut = f"{collections}{view.name}/", len(collections), len(work)
    members: dict[str, set[str]] = defaultdict(set)
    statements: dict[str, list[str]] = defaultdict(list)
    for line in _lines(source):
        if not line.startswith(root):
            raise QueryError(f"it makes a triple about {line.split()[0]}, which is not one of its own collections")
        subject, found, member = line.partition(_MEMBER)
        if found and " " not in subject:
            id = member[work_cut:-4]
            if id not in works or not member.startswith(work):
                raise QueryError(f"it makes {member[:-3]} a member, and only a Work can be one")
            members[subject[cut:]].add(sys.intern(id))
        else:
            subject, _, statement = line[:-3].partition("> ")
            if not statement.startswith(_ENGINES_OWN):
                statements[subject[cut:]].append(sys.intern(statement))
    if not view.builtin:
        _check(view, members.keys() | statements.keys(), statements, collections)

    @cache
    def pair(statement: str) -> Pair:
        written, _, value = statement.partition(" ")
        property = read_name(written)
        return property, value[len(base) + 1 : -1] if property in (PARENT, SOURCE) else read_term(value, base)

    return Output(dict(members), {path: list(map(pair, sorted(set(said)))) for path, said in statements.items()})


def _check(view: View, paths: set[str], statements: dict[str, list[str]], collections: str) -> None:
    for path in paths:
        if "#" in path or "?" in path or {".", ".."} & set(path.split("/")):
            raise QueryError(f"the collection {path} cannot be fetched; build its IRI with ENCODE_FOR_URI")
    for path, said in statements.items():
        for statement in said:
            property, _, value = statement.partition(" ")
            if value.startswith(("_:", "<<")):
                raise QueryError(f"it says of {path} something that is neither an IRI nor a literal")
            if read_name(property) == PARENT and not value.startswith(f"{collections}{view.name}/"):
                raise QueryError(f"it gives {path} the parent {value}, which is not one of its own collections")
            if read_name(property) == SOURCE and value.removeprefix(collections).split("/")[0] not in view.reads:
                raise QueryError(f"it takes members from {value}; name that collection's view under `#+ reads:`")
