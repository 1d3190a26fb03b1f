"""The contract between a kind's matching rules and the machinery that applies them.

A *mention* is one appearance of a work, person, body or subject. Rules see one block of mentions at a time and
nothing else, so a write re-examines only the blocks that it touches and still ends where a rebuild would.
"""

from collections.abc import Iterable, Sequence
from typing import Generic, Literal, TypeVar

from mappings.model.record import Value
from ontology.reasons import Reason
from ontology.relationships import WorkRelation

#: `same` joins two mentions; `doubt` offers them for review; `derived` says that work `b` came of thesis `a`.
#: The rest say what work `a` is to work `b`.
Verdict = Literal["same", "doubt", "derived"] | WorkRelation


class Mention(Value, frozen=True):
    # Ledgers tie minted ids and curators' decisions to this key. Build it from the source's own text, never from
    # a stem or another result that a better rule would change.
    key: str
    uses: int = 1  # how many records hold it; set by the machinery where records share a mention


class Link(Value, frozen=True, array_like=True):
    a: str  # mention keys
    b: str
    verdict: Verdict
    score: float  # 0 to 1: stronger links are applied first, and likelier doubts are reviewed first
    reason: Reason


class Constraint(Value, frozen=True):
    """What a curator's decision says of two mentions. It outranks every rule."""

    number: int
    a: str
    b: str
    same: bool


M = TypeVar("M", bound=Mention)


class Matcher(Generic[M]):
    """The rules for one kind. Every method is pure, and is given mentions in the order of their keys."""

    mention_type: type[M]
    warns_in: tuple[str, ...] = ()  # how the names of the blocks begin in which a doubt shows a mistake in a record

    def blocks(self, mention: M) -> Iterable[str]:
        """Keys under which to look for its matches. They depend on the mention alone, and not on its `uses`."""
        raise NotImplementedError

    def link(self, block: str, mentions: Sequence[M]) -> Iterable[Link]:
        """Links within a block of two or more. Time and the number of links grow about linearly with its size."""
        raise NotImplementedError

    def profile(self, mention: M) -> object:
        """The hashable part of a mention that `conflict` needs; equal profiles are compared once."""
        return None

    def conflict(self, a: object, b: object) -> Reason | None:
        """Why mentions with these two profiles cannot be one entity, if they cannot."""
        return None

    def is_entity(self, members: Sequence[M]) -> bool:
        """Whether a group becomes a node. One title is no topic; a definition alone is no subject."""
        return True

    def warning(self, block: str, a: M, b: M) -> str:
        """What to tell whoever added the records of a doubt, in a block that `warns_in` names."""
        raise NotImplementedError

    def former_keys(self, mention: M) -> Iterable[str]:
        """Keys under which earlier releases stored it. Their ids and decisions pass to it."""
        return ()

    def former_names(self, mention: M) -> Iterable[str]:
        """Plain names that a shared mention may have had under earlier rules, each as `loosely` gives it."""
        return ()

    def loosely(self, plain_name: str) -> str:
        """What is left of a plain name under any rules; "" if that is too little to go by."""
        return ""

    def plain_name(self, mention: M) -> str:
        """The folded name of a shared mention, by which it inherits the id of a namesake that has just vanished."""
        return ""
