"""What holds for a whole source: its profile, its private fields, and which of its records an export lacks."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import islice

from graphstore.operations.fingerprinting import take_again
from graphstore.pipeline.profiles import profile_for
from graphstore.storage.ledger import Ledger, records, sources
from graphstore.storage.ledger.records import ID_SUFFIX, Part
from graphstore.workers import Pool
from mappings.input.registry import PLAIN
from mappings.model.targets import MARKS
from mappings.normalise.entries import Sorter, sorted_fields
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import Profile
from ontology.errors import InputError, TesseraError

_COMPARED = 2000  # records of a file, in looking for a private field under a new name


def is_large_share(part: int, whole: int) -> bool:
    """Over a tenth. A small source is allowed ten records or a third, whichever is less, and always one of several."""
    return part > max(whole // 10, min(whole // 3, 10), min(whole - 1, 1), 0)


def keep_profile(ledger: Ledger, source: str, profile: Profile, pool: Pool) -> set[str]:
    """Gives the keys of the stored records that now follow it.

    A user's profile takes those that followed an earlier version of it, or the one that it extends.
    """
    name = sources.stored_name(profile)
    if name in map(sources.stored_name, sources.profiles(ledger, source)[-1:]):
        return set()
    sources.add_profile(ledger, source, profile)
    if profile.builtin:
        return set()
    replaced = profile.name, profile.extends or PLAIN
    held = records.keys_by_profile(ledger, source).items()
    taken = {key for earlier, keys in held if earlier != name and earlier.partition("@")[0] in replaced for key in keys}
    for key in taken:
        records.change_profile(ledger, source, key, name)
    records.mark_pending(ledger, source)  # whatever their profile, its private fields are theirs too
    take_again(ledger, pool, only_pending=True)
    return taken


def refuse_unmarked(ledger: Ledger, source: str, profile: Profile, fields: Collection[str]) -> None:
    """Raises if a profile would publish records that the source withholds by one of a file's `fields`.

    To be rid of such a mark, a profile has to give its field a target that readers see.
    """
    present = set(map(exact_key, fields))
    for key, mark in sources.stated_rules(sources.profiles(ledger, source)).items():
        own = profile.own_rule(mark.name) if profile.states(mark.name) else None
        if mark.target in MARKS and (own.target in sources.HIDING_TARGETS if own else key in present):
            raise InputError(
                f"the source {source} withholds records by the field {mark.name}, whose values are never published. "
                f'Nothing was written: keep the line  "{mark.name}" = "{mark.target}"  in the profile {profile.name}'
            )


def refuse_renamed(ledger: Ledger, source: str, staged: Iterable[tuple[str, Part]]) -> None:
    """Raises if a record now shows, under a new name, what it held in a private field. `staged` has parts by key."""
    if not (private := sources.private_fields(sources.profiles(ledger, source))):
        return
    texts, hidden = dict(ledger.files("profile")), set(map(exact_key, private))

    def sort(part: Part) -> Sorter:
        return sorted_fields(part.received(), profile_for(part.profile, texts.get(part.profile), private))

    for key, part in islice(staged, _COMPARED):
        with suppress(TesseraError):
            before = [field for stored in records.parts(ledger, key) for field in sort(stored).fields]
            secrets = {field.value for field in before if exact_key(field.name) in hidden}
            secrets -= {field.value for field in before if exact_key(field.name) not in hidden}
            names, now = {field.name for field in before}, sort(part)
            shown = (entry.field for entries in now.entries.values() for entry in entries)
            found = {one.name for one in shown if one.value in secrets and len(one.value) > 3} - names
            if name := next((name for name in sorted(found) if not now.profile.states(name)), ""):
                break
    else:
        return
    raise InputError(
        f"the field {name} holds what the source {source} keeps private under another name. Nothing was written: "
        f'give --profile a file with [fields] and the line  "{name}" = "private",  or with another target to publish it'
    )


def lacking(ledger: Ledger, source: str, ids: Collection[str]) -> list[str]:
    """The ids of the source's live records that are not among `ids`."""
    return [id for id in records.live_ids(ledger, source) if id.partition(ID_SUFFIX)[0] not in ids]
