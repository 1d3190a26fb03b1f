"""What decomposition starts from, and the flat account of a work that it leaves beside the triples."""

from graphstore.enrich.model import Enrichment, Evidence
from mappings.model.edits import Edit
from mappings.model.flaws import Flaw
from mappings.model.received import Remark
from mappings.model.record import Body, Person, Record, Term, Text, Value


class Prepared(Value, frozen=True, array_like=True):
    """A live record, with all that can be worked out from it alone."""

    key: str
    source: str
    modified: str
    profile: str
    record: Record
    enrichment: Enrichment
    agents: tuple[tuple[Person | Body, str], ...]  # each with its mention key
    terms: tuple[tuple[Term, str], ...]
    stated: Record | None = None  # as its source has it, where corrections have changed that
    edits: tuple[Edit, ...] = ()


class Audit(Value, frozen=True, array_like=True):
    """How well a record was filled in."""

    source: str
    id: str
    filled: tuple[str, ...]
    remarks: tuple[Remark, ...]
    flaws: tuple[Flaw, ...] = ()
    is_corrected: bool = False  # and its source does not say the same yet
    questions: tuple[Edit, ...] = ()  # the corrections under which its source has changed


class Summary(Value, frozen=True):
    """A work as one record, under the names that identity chose. Search, citations, exports and OAI-PMH use it."""

    id: str
    label: Text
    record: Record
    agents: tuple[str, ...]  # the path of the agent of each of `record.credits`
    subjects: tuple[str, ...]  # the id of each of `record.subjects`
    facets: dict[str, tuple[str, ...]]
    keywords: tuple[Text, ...]  # subjects and places as written and in every preferred form
    names: tuple[str, ...]  # persons and bodies as written and as chosen
    evidence: tuple[tuple[str, Evidence], ...]  # each with what it supports: a path or a property
    subject_labels: tuple[Text, ...] = ()  # the `rdfs:label` of each of `facets["subject"]`
    first_edition: Record | None = None  # of a book that has several

    @property
    def cited(self) -> Record:
        """What a citation describes. It cannot name the publishers and translators of all editions at once."""
        return self.first_edition or self.record

    def labels(self) -> dict[str, Text]:
        """The `rdfs:label` of its agents and subjects, by path, which then need no look-up."""
        agents = [Text(credit.agent.name, credit.agent.lang) for credit in self.record.credits]
        subjects = [f"subjects/{id}" for id in self.facets.get("subject", ())]
        return dict(zip([*self.agents, *subjects], [*agents, *self.subject_labels], strict=True))
