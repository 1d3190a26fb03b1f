"""Relay connections. A cursor names an entry, not a row number, so it keeps its meaning in later snapshots."""

import base64
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import strawberry
from strawberry import field

from api.graphql.loader import Loader
from ontology.errors import QueryError
from ontology.text import key

T = TypeVar("T")


def seal(order: str, position: str) -> str:
    return base64.urlsafe_b64encode(f"{order} {position}".encode()).decode().rstrip("=")


def unseal(order: str, cursor: str | None) -> str:
    """The position that a cursor holds; "" for none."""
    if not cursor:
        return ""
    try:
        found, _, position = base64.b64decode(cursor + "=" * (-len(cursor) % 4), b"-_", True).decode().partition(" ")
    except ValueError:
        found = position = ""
    if found != order or not position:
        raise QueryError("after is not a cursor of this list in this order")
    return position


@strawberry.type(description="Where a page lies in its list.")
class PageInfo:
    has_next_page: bool = field(description="Whether entries follow this page.")
    has_previous_page: bool = field(description="Whether this page was asked for with `after`.")
    start_cursor: str | None = field(description="The cursor of the first entry.")
    end_cursor: str | None = field(description="The cursor of the last entry: give it as `after` for the next page.")


def page_info(cursors: Sequence[str], more: bool, after: str) -> PageInfo:
    first, last = (cursors[0], cursors[-1]) if cursors else (None, None)
    return PageInfo(has_next_page=more, has_previous_page=bool(after), start_cursor=first, end_cursor=last)


@strawberry.type(description="An entry of a list, with its cursor.")
class Edge(Generic[T]):
    node: T = field(description="The entry.")
    cursor: str = field(description="Give it as `after` for the entries that follow.")


@strawberry.type(description="One page of a list.")
class Connection(Generic[T]):
    total_count: int = field(description="The number of entries on all pages.")
    nodes: list[T] = field(description="The entries of this page.")
    edges: list[Edge[T]] = field(description="The entries of this page, with their cursors.")
    page_info: PageInfo = field(description="Where this page lies.")


def connection(
    loader: Loader, order: str, entries: Sequence[tuple[str, str]], total: int, more: bool, after: str
) -> Connection[Any]:
    """`entries` are the page's paths, each with its position."""
    loader.together(path for path, _ in entries)
    edges = [Edge(node=node, cursor=seal(order, at)) for path, at in entries if (node := loader.entity(path))]
    info = page_info([edge.cursor for edge in edges], more, after)
    return Connection(total_count=total, nodes=[edge.node for edge in edges], edges=edges, page_info=info)


def page_of(
    loader: Loader, paths: Sequence[str], first: int | None, after: str | None, *, by_label: bool = False
) -> Connection[Any]:
    """A page of paths that are all at hand, by id or by label."""
    order = "label" if by_label else "id"
    size, last = loader.size(first, loader.settings.page_size), unseal(order, after)
    if by_label:
        loader.together(paths)
    positions = sorted(f"{key(loader.label(path))[:60]}\x01{path}" if by_label else path for path in paths)
    start = bisect_right(positions, last)
    entries = [(position.rpartition("\x01")[2], position) for position in positions[start : start + size]]
    return connection(loader, order, entries, len(positions), start + size < len(positions), last)
