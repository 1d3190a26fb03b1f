"""What every kind of decision has, and what it may ask of the catalogue."""

from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, NamedTuple, Protocol, Self

from msgspec import Struct
from msgspec.structs import asdict, replace

from mappings.model.record import Record, Term, Text, Value


class Referent(Value, frozen=True):
    """Something that a decision is about, as it stood then."""

    kind: str  # works, persons, bodies, subjects, themes, headings, concepts or collections
    path: str
    label: str
    #: The keys of its mentions or phrases, which outlive merges and imports. Without them, its path is followed.
    keys: tuple[str, ...] = ()


class Held(NamedTuple):
    """A record that a correction may change."""

    key: str
    stated: Record  # by its source
    record: Record  # after the corrections so far
    work: Record  # as the site shows it
    places: list[tuple[str, str]]  # those found in it, each by its name and as written
    shown: Callable[[str], str]  # the site's name for an agent, subject or place that it writes so


class Lookup(Protocol):
    """Finds what a curator names by an IRI, a path or an id. Each method raises InputError if there is none."""

    def path(self, name: str) -> str: ...
    def label(self, path: str) -> Text: ...
    def work(self, name: str) -> Referent: ...
    def theme(self, name: str) -> Referent: ...

    def collection(self, name: str) -> Referent:
        """One that can hold works."""

    def concept(self, name: str) -> Referent:
        """By its IRI, or as VOCABULARY/NAME with its code, its URI or a label in any language."""

    def heading(self, name: str, work: Referent) -> tuple[Referent, Term]:
        """One of a thesaurus, also by its URI there or by a label; and it as a subject of the work."""

    def mentions(self, name: str) -> tuple[Referent, bool]:
        """A work, person, body or subject, or a part of one; and whether it is whole."""

    def records(self, name: str) -> tuple[Referent, str, list[Held]]:
        """Those of a record, work, collection, person, body, subject, `search:TEXT` or `source:NAME`; and that NAME."""

    def is_private(self, keys: Iterable[str], text: str) -> bool:
        """Whether the text repeats a value that one of these records keeps from readers."""


class Decision(Struct, frozen=True, kw_only=True, omit_defaults=True, tag=True):
    """A curator's word, which outranks every rule. Ledgers store the names of a kind's class and fields."""

    verdict: ClassVar[str]  # names the kind in `Catalog.decide` and in a sheet
    sentence: ClassVar[str]  # describes it, with the labels of its sides as {a} and {b}

    number: int = 0
    note: str = ""
    time: str = ""
    curator: str = ""  # as they signed in to the desk
    undone: bool = False

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> "Decision":
        """From what the curator typed. Raises InputError for what cannot be decided."""
        raise NotImplementedError

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        """The keys, by kind of entity, that a build must look at again when it is made or undone."""
        return {}

    def redacted(self, is_erased: Callable[[Referent], bool]) -> Self | None:
        """Without the words of erased records, or None if it must go. The note goes too, since it may quote them."""
        gone = {name: replace(one, label="(erased)") for name, one in self.referents.items() if is_erased(one)}
        return replace(self, note="", **gone) if gone else self

    @property
    def referents(self) -> dict[str, Referent]:
        return {name: value for name, value in asdict(self).items() if isinstance(value, Referent)}

    @property
    def sides(self) -> tuple[Referent, Referent]:
        """As a list or a sheet shows it. `make` gives the same decision from their paths."""
        first, second, *_ = *self.referents.values(), Referent("", "", "")
        return first, second

    @property
    def a_name(self) -> str:
        return self.sides[0].path

    @property
    def b_name(self) -> str:
        return self.sides[1].path
