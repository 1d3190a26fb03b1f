"""A work as this package reads it."""

from typing import NamedTuple

from mappings.model.record import Term, Text


class Keyword(NamedTuple):
    subject: str  # the id of its Subject
    text: Text
    is_class: bool = False
    uri: str = ""


class Department(NamedTuple):
    id: str
    name: str
    within: tuple[str, ...] = ()  # the ids of the bodies above it


class Document(NamedTuple):
    id: str
    titles: tuple[Text, ...]
    abstracts: tuple[Text, ...] = ()
    language: str = ""  # the work's own, which an untagged text is most likely in
    keywords: tuple[Keyword, ...] = ()
    classes: tuple[Term, ...] = ()
    departments: tuple[Department, ...] = ()
    source: str = ""
    year: int | None = None
    settings: tuple[str, ...] = ()  # the places that it names and the institutions that it comes from
    #: The ids of the headings that curators have decided on. An accepted one is among its keywords too.
    accepted: tuple[str, ...] = ()
    rejected: tuple[str, ...] = ()


class WorkFacts(NamedTuple):
    """What statistics over all works need of each."""

    source: str
    year: int | None
    language: str
    has_abstract: bool
    departments: tuple[Department, ...]
    mentions: tuple[int, ...]  # the themes that its text has a phrase of

    @property
    def stratum(self) -> str:
        """Of the works that it may be compared with over time.

        A source that takes in another university, turns to English or begins to give abstracts would otherwise make
        themes rise.
        """
        institution = "".join(one.within[-1] for one in self.departments[:1] if one.within)
        return f"{self.language} {self.has_abstract:d} {institution} {self.source}"
