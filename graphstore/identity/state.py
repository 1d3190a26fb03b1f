"""What a snapshot keeps about the identity of one kind, so that the next write can start from it."""

import sqlite3
from collections.abc import Iterable
from typing import Any, NamedTuple

from msgspec import Struct

from graphstore.identity.model import Link, Matcher, Mention
from graphstore.storage.tables import Table, encode
from mappings.model.nodes import Unit
from mappings.model.record import Text, Value
from ontology.reasons import Reason

#: Begins the name of a block that is not linked, and only lists the mentions that once had the key which follows.
FORMERLY = "\tformerly "


class Offer(NamedTuple):
    """A mention as a record offers it."""

    key: str
    data: bytes
    blocks: tuple[str, ...]

    @classmethod
    def of(cls, matcher: Matcher[Any], mention: Mention) -> "Offer":
        blocks = {*matcher.blocks(mention), *(FORMERLY + key for key in matcher.former_keys(mention))}
        return cls(mention.key, encode(mention), tuple(sorted(blocks)))


class StoredMention(Struct, array_like=True, gc=False):
    data: bytes
    blocks: tuple[str, ...]
    users: list[str]  # the keys of the records that hold it


class Block(Struct, array_like=True, gc=False):
    keys: list[str]
    links: tuple[Link, ...] = ()


class Group(Value, frozen=True, array_like=True):
    members: tuple[str, ...]
    reasons: tuple[Link, ...] = ()
    related: tuple[tuple[str, str, Reason], ...] = ()  # the verdict, id and reason of each link to another work


class Outline(Value, frozen=True):
    """The part of an entity that shows in the works that name it. When it changes, they are built again."""

    label: Text
    kind: str = ""
    parents: tuple[str, ...] = ()
    names: tuple[Text, ...] = ()  # a subject's preferred labels
    ids: tuple[str, ...] = ()
    acronym: str = ""
    notations: tuple[tuple[str, str], ...] = ()


class State:
    def __init__(self, db: sqlite3.Connection, *, create: bool = False) -> None:
        self.db = db
        self.offered: Table[tuple[str, ...]] = Table(db, "offered", tuple[str, ...], create=create)
        self.mentions: Table[StoredMention] = Table(db, "mentions", StoredMention, create=create)
        self.blocks: Table[Block] = Table(db, "blocks", Block, create=create)
        self.doubts: Table[tuple[Link, ...]] = Table(db, "doubts", tuple[Link, ...], create=create)
        self.refusals: Table[tuple[Link, ...]] = Table(db, "refusals", tuple[Link, ...], create=create)
        self.assigned: Table[str] = Table(db, "assigned", str, create=create)
        self.groups: Table[Group] = Table(db, "groups", Group, create=create)
        self.outlines: Table[Outline] = Table(db, "outlines", Outline, create=create)
        # For a mention, the entities whose description points at it as their parent or host.
        self.referrers: Table[set[str]] = Table(db, "referrers", set[str], create=create)
        # Under "all", the links that the whole catalogue gives, and no one block.
        self.learnt: Table[tuple[Link, ...]] = Table(db, "learnt", tuple[Link, ...], create=create, bulky=True)
        # Under "all", the language of each mention that one of those joins to its translation.
        self.languages: Table[dict[str, str]] = Table(db, "languages", dict[str, str], create=create, bulky=True)
        self.units: Table[Unit] = Table(db, "units", Unit, create=create)

    def current(self, keys: Iterable[str]) -> list[str]:
        """The live mentions that some keys from the ledger stand for."""
        found: list[str] = []
        for key in keys:
            if self.mentions.get(key):
                found.append(key)
            elif block := self.blocks.get(FORMERLY + key):
                found += sorted(block.keys)
        return found

    def flush(self) -> None:
        for table in vars(self).values():
            if isinstance(table, Table):
                table.flush()
        self.db.commit()
