"""The kinds of decision on entities, collections and themes."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from graphstore.decisions.model import Decision, Lookup, Referent
from mappings.model.record import Term, Text
from ontology.errors import InputError


class Judgement(Decision, frozen=True):
    """On whether two works, persons, bodies or subjects are one."""

    one: Referent
    other: Referent

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        if re.match("(collections/)?themes/.", catalogue.path(a)):
            merge = MergeThemes(catalogue.theme(a), catalogue.theme(b))
            if cls is not Same or merge.theme == merge.other:
                raise InputError("two themes can only be merged; `tessera curate undo` takes a merge back")
            return merge
        (one, is_whole), (other, _) = catalogue.mentions(a), catalogue.mentions(b)
        a, b = one.path, other.path
        if one.kind != other.kind:
            raise InputError(f"{a} and {b} are not of one kind")
        # Where one is a part of the other, the other stands for the rest.
        ours = tuple(key for key in one.keys if not (is_whole and key in other.keys))
        theirs = tuple(key for key in other.keys if key not in ours)
        if not ours or not theirs or set(one.keys) == set(other.keys):
            raise InputError(f"{a} and {b} are one and the same; `tessera curate why {a}` names its parts")
        return cls(replace(one, keys=ours), replace(other, keys=theirs))

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {self.one.kind: self.one.keys + self.other.keys}


class Same(Judgement, frozen=True):
    verdict, sentence = "same", "“{a}” and “{b}” are the same."


class Different(Judgement, frozen=True):
    verdict, sentence = "different", "“{a}” and “{b}” are different."


class Placement(Decision, frozen=True):
    """Of a work in or out of a collection. Every build applies all of these."""

    work: Referent
    collection: Referent

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        return cls(catalogue.work(a), catalogue.collection(b))


class Pin(Placement, frozen=True):
    verdict, sentence = "pin", "“{a}” is pinned to “{b}”."


class Exclude(Placement, frozen=True):
    verdict, sentence = "exclude", "“{a}” is kept out of “{b}”."


class OnHeading(Decision, frozen=True):
    """On whether a work has a heading of a thesaurus. It follows the work's records."""

    work: Referent
    heading: Referent  # its one key is its id
    term: Term  # the heading as a subject, which stays if the thesaurus goes
    records: tuple[str, ...]

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        work = catalogue.work(a)
        return cls(work, *catalogue.heading(b, work), catalogue.mentions(work.path)[0].keys)

    @property
    def id(self) -> str:
        return self.heading.keys[0]

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {"records": self.records}


class AcceptHeading(OnHeading, frozen=True):
    verdict, sentence = "accept", "“{a}” has the heading “{b}”."


class RejectHeading(OnHeading, frozen=True):
    verdict, sentence = "reject", "“{a}” does not have the heading “{b}”."


class OnTheme(Decision, frozen=True):
    theme: Referent

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {"themes": tuple(key for theme in self.referents.values() for key in theme.keys)}


class MergeThemes(OnTheme, frozen=True):
    verdict, sentence = Same.verdict, Same.sentence
    other: Referent


class HideTheme(OnTheme, frozen=True):
    verdict, sentence = "hide", "“{a}” is hidden."

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        return cls(catalogue.theme(a))


class RenameTheme(OnTheme, frozen=True):
    verdict, sentence = "rename", "“{a}” is renamed “{b}”."
    name: Text
    typed: str
    is_main: bool = True  # or it is only the name in its language

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        theme, typed = catalogue.theme(a), " ".join(b.split())
        if not typed or not typed.isprintable() or len(typed) > 200:
            raise InputError("a theme's new name must be some printable text, of up to 200 characters")
        # The name is taken to be in the language of the old one, unless it ends in a tag: "Slavery@en".
        tagged = re.fullmatch(r"(.+?) ?@([a-z]{2,3})", typed)
        return cls(theme, Text(*tagged.groups()) if tagged else Text(typed, catalogue.label(theme.path).lang), typed)

    @property
    def sides(self) -> tuple[Referent, Referent]:
        return self.theme, Referent("", self.typed, self.name.value)
