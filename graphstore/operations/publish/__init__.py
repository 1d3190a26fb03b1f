"""Keeping a graph of an outside SPARQL 1.1 store in step with the catalogue."""

import contextlib
import os
from itertools import islice

from msgspec.structs import replace
from pyoxigraph import NamedNode, Store

from graphstore.operations.publish.changes import batches, changes, sent_size
from graphstore.operations.publish.journal import Journal, State
from graphstore.operations.publish.target import Fingerprint, Target
from graphstore.operations.workspace import Workspace
from graphstore.progress import task
from graphstore.sparql.endpoint import Endpoint
from graphstore.storage.folders import write_lock
from ontology.errors import InputError, RemoteError, StorageError
from ontology.terms import KINDS, expand
from ontology.text import digest

_FULL = "`tessera publish URL --full` clears it and sends everything"
_REPORT_EVERY = 100_000
_SAMPLED = 30  # entities of each kind
_TYPE = NamedNode(expand("rdf:type"))


def publish(workspace: Workspace, url: str, graph: str | None, full: bool) -> tuple[int, int]:
    """Send what has changed since the last time. Gives the triples added and removed."""
    snapshot, settings = workspace.snapshot(), workspace.settings
    graph = graph or settings.sparql_endpoint_graph or snapshot.base
    try:
        name = NamedNode(graph)
    except ValueError:
        raise InputError(f'"{graph}" cannot name a graph: give an IRI') from None
    manifest = snapshot.manifest
    version = digest(manifest.catalogue, str(manifest.revision), manifest.rules, manifest.time)
    credentials = os.environ.get("TESSERA_STORE_USER", ""), os.environ.get("TESSERA_STORE_PASSWORD", "")
    token = os.environ.get("TESSERA_STORE_TOKEN", "").strip()
    with contextlib.ExitStack() as stack:
        updates = stack.enter_context(Endpoint(url, settings.publish_timeout, credentials, token))
        queries = stack.enter_context(updates.beside(settings.publish_query_endpoint or _query_url(updates.address)))
        folder = workspace.directory / "published" / digest(updates.address, graph)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(write_lock(folder, settings.lock_timeout))
            run = _Run(workspace, Target(updates, queries, name), Journal(folder))
            run.begin(full)
            if run.journal.state.pending:
                workspace.progress("Finishing the publication that was interrupted")
                run.send(fresh=False)
            if run.journal.state.sent != version:
                run.journal.aim_at(snapshot.store, version)
                run.send(fresh=not run.journal.state.sent)
        except RemoteError as error:
            raise RemoteError(f"{updates.address}: {error}") from None
        except OSError as error:
            raise StorageError(f"cannot keep track of what was sent, in {folder} ({error}); {_FULL}") from None
    return run.added, run.removed


def _query_url(address: str) -> str:
    """RDF4J, GraphDB, Fuseki and Oxigraph take queries next to where they take updates."""
    stem, _, last = address.rstrip("/").rpartition("/")
    return {"statements": stem, "update": f"{stem}/query"}.get(last, "")


class _Run:
    def __init__(self, workspace: Workspace, target: Target, journal: Journal) -> None:
        self._workspace, self._target, self.journal = workspace, target, journal
        self.added = self.removed = 0
        self._sampled = False

    def begin(self, full: bool) -> None:
        """Make sure that the outside graph is what the journal says. Only --full and an erasure clear it."""
        state, graph = self.journal.state, self._target.graph
        self._sampled = state.sampled and not full
        found = self._fingerprint()
        if self._target.is_empty() if found is None else not found.triples:
            if state.sent and not full:
                self._workspace.progress(f"warning: the graph {graph} has been emptied; sending everything again")
            self.journal.save(State(sampled=self._sampled))
            return
        if not full:
            if not (state.sent or state.pending or state.erased):
                raise RemoteError(f"the graph {graph} holds triples that are not accounted for; {_FULL}")
            if not state.pending and self._has_changed(found):
                raise RemoteError(f"the graph {graph} has changed since it was last published; {_FULL}")
        if full or state.erased:
            # The journal goes first, so that a failure from here on leaves no claim about what the graph holds.
            self.journal.save(State(sampled=self._sampled, erased=state.erased))
            self._target.clear()
            self.journal.save(State(sampled=self._sampled))
            self.removed = found.triples if found else state.fingerprint.triples if state.fingerprint else 0

    def _fingerprint(self) -> Fingerprint | None:
        found = None if self._sampled else self._target.fingerprint()
        if found is None and not self._sampled:
            self._sampled = True
            self._workspace.progress("The store cannot count the whole graph within its limits; checking a sample")
        return found

    def _has_changed(self, found: Fingerprint | None) -> bool:
        state = self.journal.state
        if found and state.fingerprint:
            return found != state.fingerprint
        return bool(state.sent) and not self._sample_agrees(self.journal.store(state.sent))

    def _sample_agrees(self, store: Store) -> bool:
        """A store keeps its subjects in the order of their hashes, so the first few of each class are a fair sample."""
        classes = (NamedNode(expand(name)) for kind, name in KINDS.items() if kind != "collections")
        quads = (quad for one in classes for quad in islice(store.quads_for_pattern(None, _TYPE, one), _SAMPLED))
        subjects = list(dict.fromkeys(quad.subject for quad in quads if isinstance(quad.subject, NamedNode)))
        sent = sum(1 for subject in subjects for _ in store.quads_for_pattern(subject, None, None))
        return not subjects or 0 <= (sent - self._target.count_about(subjects)) * 100 <= sent

    def send(self, *, fresh: bool) -> None:
        """Go from the triples last sent to the pending ones. A batch that is sent twice does no harm."""
        journal, settings = self.journal, self._workspace.settings
        old, new = journal.store(journal.state.sent), journal.store(journal.state.pending)
        done = journal.state.acknowledged
        room = settings.publish_batch_kb * 1000 - len("update=") - sent_size(self._target.update("INSERT", ()))
        left = islice(changes(old, new), done, None)
        with task(self._workspace.progress, "Sending changes") as sending:
            for removals, additions in batches(left, settings.publish_batch_size, room):
                absent = journal.state.refused
                held = [one for one in removals if digest(one) not in absent]
                refused = self._target.change(held, additions)
                for triple, said in refused.items():
                    self._workspace.progress(f"warning: this triple is left out, as {said}: {triple.strip()[:300]}")
                absent = absent.difference(map(digest, removals)).union(map(digest, refused))
                self.added += len(additions) - len(refused)
                self.removed += len(held)
                before, done = done, done + len(additions) + len(removals)
                journal.save(replace(journal.state, acknowledged=done, refused=absent))
                sending.reach(done, f"Sent {done:,} changes" * (done // _REPORT_EVERY > before // _REPORT_EVERY))
        self._verify(new, fresh=fresh)

    def _verify(self, new: Store, *, fresh: bool) -> None:
        journal, graph, found = self.journal, self._target.graph, self._fingerprint()
        # A store may keep as one triple two that differ only in how a value is written.
        shortfall = len(new) - len(journal.state.refused) - found.triples if found else 0
        if found is None and not self._sample_agrees(new):
            journal.save(State(sampled=True))
            raise RemoteError(f"the graph {graph} does not hold what was sent; {_FULL}")
        if found and shortfall != journal.state.shortfall:
            problem = f"the graph {graph} holds {found.triples:,} triples, and should hold {len(new):,}"
            if not fresh or abs(shortfall) * 100 > len(new):
                journal.save(State())
                raise RemoteError(f"{problem}; {_FULL}")
            self._workspace.progress(f"warning: {problem}")
        journal.save(State(journal.state.pending, found, shortfall, journal.state.refused, sampled=self._sampled))


def forget_sent(workspace: Workspace) -> bool:
    """After an erasure: drop the copies of what was published. Says whether anything had been."""
    folders = sorted(workspace.directory.glob("published/*/"))
    for folder in folders:
        with write_lock(folder, workspace.settings.lock_timeout):
            Journal(folder).erase()
    return bool(folders)
