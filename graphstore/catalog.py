"""`Catalog`: the Python API, and all that the command line and the server are built on."""

import os
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from graphstore.operations.workspace import Workspace
from graphstore.settings import Settings
from ontology.errors import InputError

if TYPE_CHECKING:
    import rdflib

    from graphstore.decisions.model import Decision
    from graphstore.operations.correcting import Difference
    from graphstore.operations.desk import Tasks
    from graphstore.operations.query import QueryResult
    from graphstore.operations.report import IngestReport
    from graphstore.operations.status import Status
    from graphstore.snapshot.collections import Grounds
    from graphstore.snapshot.identities import Doubt, Merge
    from graphstore.views.listing import Listed

AnyPath = str | os.PathLike[str]


class Catalog:
    """The catalogue in a folder, which the first write creates.

    Each write is all or nothing, and is served by the time that it returns. `progress` receives lines for people;
    `settings` outrank `settings.toml` and the environment. Every failure is a `TesseraError`.
    """

    # The engines are imported inside the methods that use them, so that commands which need none start quickly.

    def __init__(
        self,
        directory: AnyPath,
        *,
        progress: Callable[[str], None] | None = None,
        settings: Mapping[str, object] | None = None,
    ) -> None:
        self._workspace = Workspace(Path(directory).absolute(), progress or (lambda _: None), settings)
        # For Tessera's own interfaces; not part of the public API.
        self.directory, self.progress = self._workspace.directory, self._workspace.progress
        self.snapshot, self.writing = self._workspace.snapshot, self._workspace.writing
        self.keep_dates = self._workspace.keep_dates

    @property
    def settings(self) -> Settings:
        return self._workspace.settings

    @cached_property
    def desk(self) -> "Tasks":
        """For `tessera desk`; not part of the public API."""
        from graphstore.operations.desk import Tasks

        return Tasks(self._workspace)

    # Records

    def init(self, *, base_iri: str | None = None, name: str | None = None) -> None:
        """Create the catalogue, or change its name or base IRI. A new base keeps every id."""
        from graphstore.operations.naming import init

        init(self._workspace, base_iri, name)

    def ingest(
        self,
        *paths: AnyPath,
        source: str | None = None,
        profile: AnyPath | None = None,
        dry_run: bool = False,
        strict: bool = False,
        complete: bool = False,
        allow_mass_deletion: bool = False,
    ) -> "IngestReport":
        """Read files, folders and archives. With `strict`, one rejected record or file stops all from going in.

        With `complete` they hold their whole source, whose other records are removed.
        """
        from graphstore.operations.ingest import Ingest
        from mappings.profiles.profile import load_profile

        given = load_profile(os.fspath(profile)) if profile else None
        with Ingest(self._workspace, [Path(path) for path in paths], source, given) as ingest:
            return ingest.run(
                dry_run=dry_run, strict=strict, complete=complete, allow_mass_deletion=allow_mass_deletion
            )

    def harvest(
        self,
        url: str | None = None,
        *,
        source: str | None = None,
        prefix: str | None = None,
        set: str | None = None,
        full: bool = False,
        allow_mass_deletion: bool = False,
    ) -> "IngestReport":
        """Follow an OAI-PMH provider; with no URL, every provider that has been harvested before."""
        from graphstore.operations.harvest import harvest

        return harvest(self._workspace, url, source, prefix, set, full, allow_mass_deletion)()

    def remove(self, source: str, *ids: str, erase: bool = False) -> int:
        """Delete records of a source, or with no ids all of them. Gives their number.

        With `erase` no trace of them is left in the catalogue's folder, and no ingest or harvest takes them in again.
        """
        from graphstore.operations import removal

        return (removal.erase if erase else removal.remove)(self._workspace, source, ids)

    def readmit(self, source: str, *ids: str) -> int:
        """Let erased records, or with no ids all those of the source, be taken in again. Gives their number."""
        from graphstore.operations.removal import readmit

        return readmit(self._workspace, source, ids)

    def set_meaning(self, on: bool, *, model: AnyPath | None = None) -> None:
        """Turn the language model on or off for good, and build the catalogue so. `model` is a name or a folder."""
        from graphstore.operations.meaning import set_meaning

        set_meaning(self._workspace, on, os.fspath(model) if model else None)

    def rebuild(self) -> None:
        """Make the snapshot again from the ledger alone."""
        with self.writing() as build:
            build.run(full=True)

    # Reading

    def query(self, sparql: str, format: str | None = None) -> "QueryResult":
        """Run a SPARQL query. `format` is json, csv, tsv, ttl or nt; by default JSON results, or Turtle."""
        from graphstore.operations.query import run

        return run(self.snapshot(), sparql, format)

    def describe(self, entity: str, *, model: str | None = None) -> "rdflib.Graph":
        """What an entity's IRI answers with, as a graph. `model` is bibframe or lrm; by default, FRBR."""
        from graphstore.operations.describe import describe

        return describe(self.snapshot(), entity, model)

    def export(
        self,
        output: BinaryIO,
        format: str,
        *,
        collection: str | None = None,
        model: str | None = None,
        source: str | None = None,
        part: int = 1,
    ) -> None:
        """Write the catalogue, or one collection, to a binary file. `model` is bibframe or lrm; by default, FRBR.

        `dspace-changes` and `changes` write the pending corrections of a `source`; the first in several `part`s.
        """
        from graphstore.operations import returning
        from graphstore.operations.export import export, remodelling

        if format in returning.FORMATS and not (collection or model):
            output.write("".join(returning.export(self._workspace, format, source, part)).encode())
            return
        if format in returning.FORMATS or source is not None or part != 1:
            raise InputError(
                "--source and --part go with dspace-changes and changes, which take no collection or model"
            )
        asked = self.snapshot(), format, collection
        for chunk in remodelling.export(*asked, model) if model else export(*asked):
            output.write(chunk)

    def publish(self, url: str, *, graph: str | None = None, full: bool = False) -> tuple[int, int]:
        """Bring a graph of an outside SPARQL store in step. Gives the triples added and removed."""
        from graphstore.operations.publish import publish

        return publish(self._workspace, url, graph, full)

    def status(self) -> "Status":
        from graphstore.operations.status import status

        return status(self._workspace)

    # Views and authority files

    def add_view(self, path: AnyPath) -> str:
        """Store a `.rq` file as a view, or replace your view of that name. Gives the name."""
        from graphstore.operations.views import add_view

        return add_view(self._workspace, Path(path))

    def preview_view(self, path: AnyPath) -> list["Listed"]:
        """The collections that a `.rq` file would make, parents first. Nothing is stored."""
        from graphstore.operations.views import preview

        return preview(self.snapshot(), Path(path), self.progress)

    def remove_view(self, name: str) -> None:
        from graphstore.operations.views import remove_view

        remove_view(self._workspace, name)

    def why(self, work: str, collection: str) -> list["Grounds"]:
        """Why a work is in a collection; nothing if it is not."""
        from graphstore.operations.curate import why

        return why(self.snapshot(), work, collection)

    def add_authority(self, kind: str, path: AnyPath) -> int:
        """Store a file of keywords, names, places, sectors, criteria, headings or a scheme, in place of its namesake.

        Gives the number of its entries.
        """
        from graphstore.operations import authorities

        return authorities.add(self._workspace, kind, Path(path))

    def remove_authority(self, kind: str, name: str) -> None:
        from graphstore.operations import authorities

        authorities.remove(self._workspace, kind, name)

    # Curation

    def review(self, *, kind: str = "", limit: int | None = 20) -> list["Doubt"]:
        """Pairs that may be one work, person, body or subject, most useful first."""
        return self.snapshot().identities.doubts(kind=kind, limit=limit)

    def merges(self, entity: str) -> list["Merge"]:
        """The links that made an entity of its mentions, each with its reason."""
        from graphstore.operations.curate import merges

        return merges(self.snapshot(), entity)

    def decide(self, verdict: str, a: str, b: str = "", *, note: str = "") -> int:
        """Record that two entities are the `same` or `different`, or `pin` a work to, or `exclude` it from, a
        collection; or `rename` a theme to `b`, or `hide` it. Gives the decision's number."""
        from graphstore.operations.curate import decide

        return decide(self._workspace, verdict, a, b, note)

    def correct(
        self,
        entity: str,
        field: str,
        value: str,
        *,
        add: bool = False,
        remove: bool = False,
        old: str = "",
        note: str = "",
    ) -> int:
        """Set, `add` or `remove` a value, or replace an `old` one, in one work or many. Gives the decision's number."""
        from graphstore.operations.correcting import correct, request

        return correct(self._workspace, request(entity, field, value, add, remove, old), note)

    def preview_correction(
        self, entity: str, field: str, value: str, *, add: bool = False, remove: bool = False, old: str = ""
    ) -> list["Difference"]:
        """What `correct` would change. Nothing is stored."""
        from graphstore.operations.correcting import preview, request

        return preview(self._workspace, request(entity, field, value, add, remove, old))

    def pending(self) -> list["Difference"]:
        """The corrected values that their sources do not have yet."""
        from graphstore.operations.returning import differences

        return differences(self.snapshot())

    def questions(self) -> list["Difference"]:
        """The corrections under which a source has changed. `old` is what it says now."""
        from graphstore.operations.correcting import questions

        return questions(self.snapshot())

    def undo(self, number: int) -> None:
        from graphstore.operations.curate import undo

        undo(self._workspace, number)

    def decisions(self) -> list["Decision"]:
        """The decisions in force, oldest first."""
        from graphstore.operations.curate import in_force

        return in_force(self._workspace)

    def import_decisions(self, path: AnyPath) -> int:
        """Take the decisions of a spreadsheet, all or none. Gives the number that were new."""
        from graphstore.operations.decision_sheets import import_sheet

        return import_sheet(self._workspace, Path(path))

    # Upkeep

    def check(self) -> list[str]:
        """Verify ledger, snapshot and index against each other. Gives the problems, each with its remedy."""
        from graphstore.operations.check import check

        return check(self._workspace)

    def backup(self, path: AnyPath) -> None:
        """Copy all that cannot be recomputed to one file. Safe beside a server and a writer."""
        from graphstore.operations.backup import backup

        backup(self.directory, Path(path))

    def restore(self, path: AnyPath, *, force: bool = False) -> None:
        """Make the catalogue from a backup. A ledger that holds records is replaced only with `force`."""
        from graphstore.operations.backup import restore

        restore(self.directory, Path(path), force, self.settings.lock_timeout)
        self._workspace.reload_settings()
        self.rebuild()
