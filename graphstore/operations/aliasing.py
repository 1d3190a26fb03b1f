"""Finding the stored record that a file's record is, when a newer reader gives it another id.

Its key holds its IRIs and a curator's decisions, so it keeps that key, and the new one becomes an alias.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress

from graphstore.pipeline.plan import code_digest
from graphstore.pipeline.profiles import user_profile
from graphstore.storage.ledger import Ledger, aliases
from graphstore.storage.ledger.records import Part, record_key
from graphstore.workers import Pool, batched
from mappings.model.received import Reading, Received
from mappings.model.record import Record
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import Profile, builtin
from ontology.errors import TesseraError
from ontology.text import digest, key

#: Reads an ingest's files again with another profile, or with None as their formats suggest.
Reread = Callable[[Profile | None], Iterable[tuple[str, Reading]]]


def payload_key(source: str, part: Part) -> str:
    """The alias by which a record is known again if its bytes are the same, whatever id they now give."""
    return digest("payload", source, part.received().payload.decode("latin-1"))


def title_digest(record: Record) -> str:
    return digest(key(record.titles[0].value)) if record.titles else ""


def title_key(source: str, title: str) -> str:
    """The alias of a record of which an earlier reader kept nothing but the title, given as its digest."""
    return digest("title", source, title)


def _aliases(context: tuple[str, dict[str, bytes]], parts: list[tuple[str, Part]]) -> list[tuple[str, str]]:
    source, texts = context
    found = []
    for own, part in parts:
        try:
            profile = user_profile(texts[part.profile].decode()) if part.profile in texts else builtin(part.profile)
            mapped = map_received(part.received(), profile)
        except TesseraError:
            continue
        if (alias := record_key(source, mapped.record.id)) != own:
            found.append((alias, own))
        if alias != own or mapped.unmapped:  # what is guessed of an unmapped column may change an id too
            found.append((payload_key(source, part), own))
        record = mapped.record
        if record.titles and record == Record(record.id, titles=record.titles):
            found.append((title_key(source, title_digest(record)), own))
    return found


def update_aliases(stored: Ledger, into: Ledger, source: str, pool: Pool) -> None:
    """Once for each source after an upgrade. `into` is the same ledger, except in a dry run."""

    def found() -> Iterator[tuple[str, str]]:
        batches = batched(aliases.parts_without_header(stored, source), 250)
        for batch in pool.map(_aliases, (source, dict(stored.files("profile"))), batches):
            yield from batch

    if not aliases.are_current(stored, source, code_digest()):
        aliases.keep(into, source, code_digest(), found())


def earlier_keys(
    stored: Ledger, source: str, profiles: Iterable[str], reread: Reread, keys: Mapping[str, str]
) -> dict[str, list[str]]:
    """For each key, those that its row has under the source's other profiles. `keys` are by place in the files.

    A row with no id is known by what it says, and under a corrected profile it says something else. It would be added
    beside the record that it was, which would go on showing a column that has just been made private.
    """
    texts, heirs = dict(stored.files("profile")), defaultdict[str, set[str]](set)
    earlier: list[Profile | None] = []
    for name in profiles:
        with suppress(TesseraError):
            earlier += [user_profile(texts[name].decode())] if name in texts else [builtin(name), None]
    for profile in {profile and profile.name + profile.text: profile for profile in earlier}.values():
        for own, one in reread(profile):
            if own == source and isinstance(one, Received) and not one.id:
                with suppress(TesseraError):
                    id = map_received(one, profile or builtin(one.profile)).record.id
                    heirs[record_key(source, id)].add(keys.get(f"{one.file}, {one.position}", ""))
    found = defaultdict(list)
    for old, new in heirs.items():
        if len(new) == 1:  # else the correction has told several rows apart
            found[new.pop()].append(old)
    return found
