"""Taking records out of the catalogue: by removal, or for a take-down by erasure."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from textwrap import shorten

from graphstore.decisions.model import Referent
from graphstore.operations.publish import forget_sent
from graphstore.operations.workspace import Workspace
from graphstore.search.syntax import literal, written
from graphstore.search.works import Selection
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage import folders
from graphstore.storage.ledger import (
    FILE_NAME,
    Ledger,
    decisions,
    erasure,
    fingerprints,
    harvests,
    records,
    withholding,
)
from graphstore.storage.ledger.records import ID_SUFFIX
from mappings.model.privacy import masked_id
from ontology.errors import InputError, StorageError


def remove(workspace: Workspace, source: str, ids: Sequence[str]) -> int:
    with workspace.writing() as build:
        ledger, build.may_lack_model = build.ledger, True
        live = {records.record_key(source, id): id for id in records.live_ids(ledger, source)}
        chosen = _chosen(ledger, source, live, ids, "removed")
        removed = records.delete(ledger, source, chosen.values())
        if ids:
            withholding.note(ledger, chosen, withholding.REMOVED)
        else:
            harvests.forget(ledger, source)
        build.run()
    return removed


def erase(workspace: Workspace, source: str, ids: Sequence[str]) -> int:
    """Every step can be done again, so an erasure that was interrupted is finished by repeating it."""
    directory = workspace.directory
    with workspace.writing() as build:
        ledger, build.may_lack_model = build.ledger, True
        chosen = _chosen(ledger, source, erasure.held(ledger, source), ids, "erased")
        erasure.forget_works(ledger, chosen.keys())
        erasure.erase_records(ledger, source, chosen)
        if not ids:
            harvests.forget(ledger, source)
            erasure.forget_sets(ledger, source)
        build.catch_up()
        # Only now is it known what else has gone with them. A build from nothing shares no file with the last.
        erasure.erase_names(ledger)
        decisions.redact(ledger, partial(_is_erased, workspace.snapshot(), chosen.keys()))
        build.run(full=True)
        workspace.release()
        folders.purge(directory)
        is_clean = erasure.drop_free_pages(ledger)
        was_published = forget_sent(workspace)
    if was_published:
        workspace.progress("warning: an outside store may still hold them; run `tessera publish` to fill it anew")
    if not is_clean:
        raise StorageError("they are no longer served, but another program is reading the ledger; run this again")
    if aside := [path for path in directory.glob(f"replaced-*{FILE_NAME}") if erasure.may_hold(path, chosen.keys())]:
        names = ", ".join(f"{path}*" for path in sorted(aside))
        raise StorageError(f"they are erased, but not from what `tessera restore --force` set aside; delete {names}")
    return len(chosen)


def _is_erased(snapshot: Snapshot, keys: Collection[str], one: Referent) -> bool:
    """Whether the label that a decision keeps may have come from these records."""
    if one.kind in ("works", "persons"):  # such a mention begins with its record's key
        return any(mention.partition("/")[0] in keys for mention in one.keys)
    if one.kind in ("subjects", "bodies"):
        return not all(map(snapshot.state(one.kind).mentions.get, one.keys))
    if one.kind == "collections" and snapshot.locate(one.path).path:
        return False
    return not snapshot.works.count(Selection(f'"{written(literal(shorten(one.label, 1000, placeholder="")))}"'))


def readmit(workspace: Workspace, source: str, ids: Sequence[str]) -> int:
    with workspace.writing() as build:
        ledger = build.ledger
        erased = {key: id for key, id in erasure.held(ledger, source).items() if withholding.is_erased(ledger, key)}
        if not erased:
            raise InputError(f"no record of {source} has been erased")
        chosen = _chosen(ledger, source, erased, ids, "readmitted")
        erasure.readmit(ledger, chosen.keys())
        build.run()
    return len(chosen)


def _chosen(ledger: Ledger, source: str, held: Mapping[str, str], ids: Sequence[str], verb: str) -> dict[str, str]:
    """Those of `held`, which are ids by their keys, that `ids` name; with no ids, all.

    An id may be given as the source wrote it or as its stand-in, and either may be what the ledger holds. A record
    that is now published under a newer id than the ledger's goes by the newer one.
    """
    if not held:
        known = list(records.count_by_source(ledger))
        raise InputError(f"there are no records from {source}; the sources are: {', '.join(known[:20]) or 'none'}")
    if not ids:
        return dict(held)
    current = {id: keys for id in ids if (keys := fingerprints.keys_of(ledger, source, id) & held.keys())}
    ids, republished = [id for id in ids if id not in current], set[str]().union(*current.values())
    wanted = {*ids, *map(masked_id, ids)}
    names = {key: {bare := id.partition(ID_SUFFIX)[0], masked_id(bare)} & wanted for key, id in held.items()}
    found = set[str]().union(*names.values())
    if missing := [id for id in ids if not found & {id, masked_id(id)}]:
        raise InputError(f"{source} has no record {min(missing)}; nothing was {verb}")
    return {key: id for key, id in held.items() if names[key] or key in republished}
