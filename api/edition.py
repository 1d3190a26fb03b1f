"""The snapshot being served, with what has been rendered from it, and moving on to the next."""

import asyncio
import gc
import os
import weakref
from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from api.dumping import Dump
from graphstore.catalog import Catalog
from graphstore.operations.reconcile import Reconciler
from graphstore.snapshot.descriptions import Describer
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.folders import current


class CachedResponse(NamedTuple):
    status: int
    headers: tuple[tuple[bytes, bytes], ...]
    body: bytes
    size: int


class ResponseCache:
    """Whole responses, up to a number of bytes; the least recently used go first. For the event loop's thread."""

    def __init__(self, room: int) -> None:
        self._room, self._used = room, 0
        self._kept: OrderedDict[Hashable, CachedResponse] = OrderedDict()

    def get(self, key: Hashable) -> CachedResponse | None:
        if kept := self._kept.get(key):
            self._kept.move_to_end(key)
        return kept

    def put(self, key: Hashable, kept: CachedResponse) -> None:
        if kept.size <= self._room and key not in self._kept:
            self._kept[key] = kept
            self._used += kept.size
            while self._used > self._room:
                self._used -= self._kept.popitem(last=False)[1].size


class Edition:
    """One snapshot as the server holds it. Nothing else in the server may outlive a request and keep a snapshot."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.describer = Describer(snapshot)
        self.responses = ResponseCache(snapshot.settings.response_cache_mb << 20)
        self.reconciler = Reconciler(snapshot)
        self.dump: Dump | None = None  # until it is first asked for
        path = urlsplit(snapshot.base).path
        #: The base IRI's path without its last slash, decoded.
        self.prefix = unquote(path[:-1])
        #: The base IRI in ASCII, for headers.
        self.base_uri = as_uri(snapshot.base)


def as_uri(iri: str) -> str:
    """An IRI in ASCII, with nothing left in it that could end a link or a header."""
    return quote(iri, safe="/%:@!$&'()*+,;=~?#[]")


class Editions:
    """Follows the catalogue's published snapshot, at the cost of one `stat` for each request."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._pointer = str(catalog.directory / "CURRENT")
        self._edition: Edition | None = None
        self._seen: tuple[int, ...] | None = None
        self._replaced: list[weakref.ref[Snapshot]] = []
        self._waited = 0  # calls of `release` since the last move

    def _stamp(self) -> tuple[int, ...]:
        try:
            found = os.stat(self._pointer)  # noqa: PTH116
        except OSError:
            return ()
        return found.st_ino, found.st_ctime_ns

    def held(self) -> Edition | None:
        """The edition, unless another has been published since it was opened."""
        return self._edition if self._stamp() == self._seen else None

    async def open(self) -> Edition:
        stamp = self._stamp()
        snapshot = await asyncio.to_thread(self._catalog.snapshot)
        if not self._edition or self._edition.snapshot is not snapshot:
            if self._edition:
                self._replaced.append(weakref.ref(self._edition.snapshot))
                self._waited = 0
            self._edition = Edition(snapshot)
        # While the published snapshot cannot be opened, each request asks again.
        self._seen = stamp if current(self._catalog.directory) in (snapshot.path, None) else None
        return self._edition

    def release(self) -> None:
        """A replaced snapshot that only a reference cycle keeps alive would never be pruned.

        Collecting stops every request for a moment, so it is tried ever less often while a download keeps one.
        """
        self._waited += 1
        if (self._waited.bit_count() == 1 or self._waited % 60 == 0) and any(ref() for ref in self._replaced):
            gc.collect()
        self._replaced = [reference for reference in self._replaced if reference()]
