"""One published snapshot, open for reading. It cannot be pruned for as long as this object lives."""

import sqlite3
from collections.abc import Mapping
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
from msgspec.structs import replace
from pyoxigraph import Store

from graphstore.decisions import decode
from graphstore.decompose.model import Audit, Prepared, Summary
from graphstore.identity.state import State
from graphstore.meaning.opening import open_works
from graphstore.meaning.vocabulary_files import all_vocabularies
from graphstore.search.facets import facets_with
from graphstore.settings import Settings
from graphstore.snapshot.collections import Collections
from graphstore.snapshot.feed import Feed
from graphstore.snapshot.graph import Graph
from graphstore.snapshot.identities import Identities
from graphstore.snapshot.locating import Locator
from graphstore.snapshot.quality import Quality, assess
from graphstore.snapshot.themes import Themes
from graphstore.sparql.job import Source
from graphstore.sparql.routing import columns_of
from graphstore.storage import folders
from graphstore.storage.tables import Table, shared_reader
from graphstore.views.definition import all_views
from mappings.model.access import as_of, today
from mappings.model.nodes import Unit
from ontology.vocabularies import Vocabulary

if TYPE_CHECKING:
    from graphstore.meaning.suggesting import Suggester
    from graphstore.snapshot.trends import Trends


class Snapshot:
    def __init__(self, path: Path, settings: Settings) -> None:
        self.path, self.settings = path, settings
        try:
            self._lease = folders.lease(path)
            self.manifest = folders.read_manifest(path)
            self.store = Store.read_only(str(path / "store"))
            self.works = open_works(path, self.manifest.model)
            self.names = self.works.names
            #: Holds `stamps` (work, revision, deleted, sets) and `revisions` (number, time), for OAI-PMH.
            self.history = _reader(path, "history")
            self._open_tables()
        except (OSError, ValueError, KeyError, RuntimeError, sqlite3.Error, msgspec.DecodeError) as error:
            raise folders.UnusableSnapshot(path, f"is damaged ({error})") from None

    def _open_tables(self) -> None:
        self.base = self.manifest.base
        kept: Table[str] = Table(self.history, "catalogue", str)
        schemes = msgspec.json.decode(kept["schemes"], type=list[Vocabulary])
        self.vocabularies: Mapping[str, Vocabulary] = all_vocabularies(schemes)
        #: The names of those from which headings are inferred.
        self.thesauri = msgspec.json.decode(kept["thesauri"], type=list[str])
        self.facets = self.works.declared = facets_with(self.vocabularies.values())
        works = _reader(self.path, "works")
        self.themes = Themes(_reader(self.path, "themes"), self.vocabularies)
        units = partial(_unit, Table(works, "units", Unit), self.themes.units)
        self.graph = Graph(self.store, self.base, self.settings.entity_cache_size, units)
        locator = Locator(self.graph, self.history, Table(works, "contents", str))
        self.locate, self.works.survivor = locator.locate, locator.survivor
        files = {kind: msgspec.json.decode(kept[kind], type=list[tuple[str, str]]) for kind in ("view", "profile")}
        self.decisions = decisions = [
            decode(bytes(one)) for one in msgspec.json.decode(kept["decisions"], type=list[msgspec.Raw])
        ]
        self.views = all_views(((name, text.encode()) for name, text in files["view"]), schemes)
        #: The TOML text of each of the user's profiles, by name.
        self.profiles = {name.partition("@")[0]: text for name, text in files["profile"]}
        memberships: Table[list[str]] = Table(_reader(self.path, "views"), "memberships", list[str])
        listed = _reader(self.path, "collections")
        self.collections = Collections(listed, memberships, self.themes, self.graph, locator, self.views, decisions)
        self._summaries: Table[Summary] = Table(works, "summaries", Summary)
        #: Each source record as it was understood, by the id in its IRI.
        self.records: Table[Prepared] = Table(_reader(self.path, "records"), "prepared", Prepared)
        self.state = cache(partial(_state, self.path))
        self.identities = Identities(self.state, self.records.__getitem__, self.graph, decisions)

    @property
    def source(self) -> Source:
        """How a SPARQL worker finds this snapshot."""
        columns = columns_of(self.path, self.settings)
        return Source(self.path, self.base, self.manifest.model, columns)

    def vocabulary_of(self, concept: str) -> Vocabulary:
        """The vocabulary that a concept's path belongs to."""
        return next(one for one in self.vocabularies.values() if concept.startswith(one.terms.prefix))

    def why_empty(self, view: str) -> str:
        """Nothing if the view holds works."""
        root = self.collections.get(f"{view}/")
        return "" if root and root.size else self.manifest.view_errors.get(view) or self.views[view].empty

    def summary(self, work_id: str) -> Summary | None:
        found = self._summaries.get(work_id)
        return found and _as_of(found, today())

    def summaries(self, work_ids: list[str]) -> list[Summary]:
        """Those of several works at once, in no set order."""
        day = today()
        return [_as_of(found, day) for found in self._summaries.many(work_ids)]

    @cached_property
    def suggester(self) -> "Suggester":
        from graphstore.meaning.suggesting import Suggester  # with NumPy, which most readers never need

        return Suggester(self.path, self.manifest.model)

    @cached_property
    def trends(self) -> "Trends":
        from graphstore.snapshot.trends import Trends  # with NumPy, likewise

        return Trends(self.works, self.themes, self.graph, _reader(self.path, "phrases"), self.settings)

    @cached_property
    def feed(self) -> Feed:
        return Feed(_reader(self.path, "feed"))

    @cached_property
    def quality(self) -> dict[str, Quality]:
        """By source."""
        return assess(self.audits.items())

    @cached_property
    def audits(self) -> Table[Audit]:
        """How well each record is filled in, by the id in its IRI."""
        return Table(_reader(self.path, "records"), "audits", Audit)

    def __del__(self) -> None:
        if hasattr(self, "_lease"):
            self._lease.close()


def _as_of(summary: Summary, day: str) -> Summary:
    """An embargo may have ended since the snapshot was built."""
    record = as_of(summary.record, day)
    return summary if record is summary.record else replace(summary, record=record)


def _unit(decomposed: Table[Unit], assigned: Table[Unit], work: str) -> Unit:
    """A work's own nodes, and the links to its themes and concepts."""
    return (decomposed.get(work) or ()) + (assigned.get(work) or ())


def _reader(snapshot: Path, name: str) -> sqlite3.Connection:
    return shared_reader(snapshot / "tables" / f"{name}.sqlite")


def _state(snapshot: Path, kind: str) -> State:
    return State(_reader(snapshot, f"identity-{kind}"))
