"""The kinds of decision on a work's field, goals, methods and concepts in a catalogue's own schemes."""

from collections.abc import Mapping

from graphstore.decisions.model import Decision, Lookup, Referent


class OnConcept(Decision, frozen=True):
    """It follows the work's records, and rests while its vocabulary lacks the concept."""

    work: Referent
    concept: Referent  # its path is VOCABULARY/CODE
    records: tuple[str, ...]

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        work = catalogue.work(a)
        return cls(work, catalogue.concept(b), catalogue.mentions(work.path)[0].keys)

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {"records": self.records}


class AssignConcept(OnConcept, frozen=True):
    """Where a work has one concept, as it has one field, this takes the place of the others."""

    verdict, sentence = "assign", "“{a}” is classified under “{b}”."


class UnassignConcept(OnConcept, frozen=True):
    verdict, sentence = "unassign", "“{a}” is not classified under “{b}”."
