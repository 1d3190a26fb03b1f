"""One request as the pages see it: its snapshot, the reader's languages, and links that keep both."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlencode
from weakref import WeakKeyDictionary

from starlette.requests import Request

from api.context import link, snapshot_of
from api.web import parameters
from api.web.wording import plain_label
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.access import today

T = TypeVar("T")
Query = Mapping[str, object]

_WEB_ADDRESS = re.compile(r"(?:https?|ftp)://[^\s/]\S*", re.IGNORECASE)
_MOST_REMEMBERED = 2000
_remembered: WeakKeyDictionary[Snapshot, dict[Hashable, Any]] = WeakKeyDictionary()


class Ref(NamedTuple):
    """A piece of text, which is a link if it has an `href`."""

    text: str
    href: str = ""
    lang: str = ""
    note: str = ""
    size: int | None = None  # the works that it stands for
    works: str = ""  # the page that lists just those, if `href` does not


def outside(address: str, text: str = "", lang: str = "") -> Ref:
    """An address from a record. Only http, https and ftp become links; any other stays text."""
    return Ref(text or address, address if _WEB_ADDRESS.fullmatch(address) else "", lang)


def having(facet: str, *values: str) -> Selection:
    return Selection(filters=[(facet, values)])


def id_of(path: str) -> str:
    return path.partition("/")[2]


class Visit:
    def __init__(self, request: Request) -> None:
        self.request, self.snapshot = request, snapshot_of(request)
        self.graph = self.snapshot.graph
        self.languages = parameters.languages(request)
        self.language = parameters.chosen_language(request)
        self.summary = cache(self.snapshot.summary)

    def url(self, path: str = "", query: Query | None = None) -> str:
        """A link to a page, which keeps the chosen language."""
        rest = _encoded({**(query or {}), "lang": self.language}) if query or self.language else ""
        return link(self.snapshot, path) + rest

    def file(self, path: str) -> str:
        """A link to something that is the same in every language."""
        return link(self.snapshot, path)

    def here(self, path: str, changes: Query) -> str:
        """This page, which is at `path`, with some parameters changed."""
        given = self.request.query_params
        return self.url(path, {name: given.getlist(name) for name in given} | dict(changes))

    def ref(self, path: str, size: int | None = None) -> Ref:
        label = self.graph.label(path, self.languages)
        return Ref(plain_label(path, label.value), self.url(path), label.lang, size=size)

    def refs(self, paths: Iterable[str]) -> list[Ref]:
        return list(map(self.ref, paths))

    def linked(self, path: str, property: str) -> list[Ref]:
        return sorted(self.refs(self.graph.paths(path, property)), key=lambda ref: ref.text.casefold())

    def above(self, path: str, property: str) -> list[str]:
        """The chain that `property` leads up, from its top down to the parent of `path`."""
        chain = [path]
        while (parents := self.graph.paths(chain[-1], property)) and parents[0] not in chain:
            chain.append(parents[0])
        return chain[:0:-1]

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A value that holds for as long as the snapshot does. It must not refer to the snapshot."""
        kept = _remembered.setdefault(self.snapshot, {})
        found: T | None = kept.get(key)
        if found is None:
            if len(kept) >= _MOST_REMEMBERED:
                kept.clear()
            found = kept[key] = compute()
        return found

    def count(self, selection: Selection) -> int:
        return self.remember((repr(selection), today()), lambda: self.snapshot.works.count(selection))

    def counts(self, selection: Selection, facet: str, limit: int = 10) -> Sequence[tuple[str, int]]:
        """A facet's commonest values among the selected works."""
        return self.all_counts(selection, {facet: limit})[facet]

    def all_counts(self, selection: Selection, limits: Mapping[str, int]) -> Mapping[str, Sequence[tuple[str, int]]]:
        """Those of several facets, which is quicker. They hold for the day, since an embargo may end."""
        key = repr(selection), *limits.items(), today()
        return self.remember(key, lambda: self.snapshot.works.facets(selection, limits))

    def lacking(self, selection: Selection, facet: str) -> int:
        """How many of the selected works have no value of a facet, whatever the roles of their agents."""
        key = repr(selection), "with some", today()
        return self.count(selection) - self.remember(key, lambda: self.snapshot.works.with_some(selection))[facet]


@lru_cache(maxsize=4096)  # the links of a page repeat its search
def _parameter(name: str, value: str) -> str:
    return urlencode({name: value}, safe="/")


def _encoded(query: Query) -> str:
    text = "&".join(
        _parameter(name, str(one))
        for name, value in query.items()
        if value not in (None, "")
        for one in (value if isinstance(value, Collection) and not isinstance(value, str) else [value])
    )
    return f"?{text}" if text else ""
