"""Themes, and what is assigned to a work. Reading these needs none of the numerical libraries."""

from collections.abc import Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

from mappings.model.record import Text
from ontology.text import digest, is_in_capitals, key, without_ligatures

C = TypeVar("C")


class Reason(NamedTuple):
    code: Literal["keywords", "classification", "title", "abstract", "meaning", "narrower", "curator"]
    arguments: tuple[str, ...] = ()  # the words as the record has them; for "meaning", a field's nearest example

    @property
    def is_stated(self) -> bool:
        """By a cataloguer or a curator. Anything else is inferred."""
        return self.code in ("keywords", "classification", "curator")


class Suggestion(NamedTuple, Generic[C]):
    concept: C  # its code in a vocabulary, or a theme's place among the learnt themes
    score: float  # from 0 to 1
    reason: Reason
    subject: str = ""  # for a stated heading, the id of the Subject that states it


class Assignment(NamedTuple):
    themes: list[Suggestion[int]]
    concepts: dict[str, list[Suggestion[str]]]  # by the name of the vocabulary

    @property
    def fields(self) -> list[str]:
        return [suggestion.concept for suggestion in self.concepts["fields"]]


class Heading(NamedTuple):
    uri: str
    labels: tuple[Text, ...]  # the preferred one in each language
    variants: tuple[Text, ...]
    broader: tuple[str, ...]  # ids
    code: str

    def label(self, language: str) -> Text:
        """In that language, else the first, which is the English one where there is one."""
        return next((one for one in self.labels if one.lang.partition("-")[0] == language[:2]), self.labels[0])


def heading_id(uri: str, label: str) -> str:
    """It rests on the URI where there is one, so it outlasts a new label, and a new name of the file."""
    return digest("headings", uri or label)


class Theme(NamedTuple):
    labels: list[Text]  # one for each language, the main one first
    variants: list[Text]
    subjects: list[str]
    keys: list[str]  # by which the ledger knows it: a hash of each phrase's stems, and one of its spelling
    specific: bool  # enough for its works to be about one thing
    size: int = 0
    field: str = ""
    growth: float = 0.0  # if it is rising
    spans: tuple[str, ...] = ()  # if it is interdisciplinary, the paths of its departments or fields
    broader: int | None = None  # the place of the learnt theme that it lies under

    def labelled(self, texts: Sequence[Text]) -> "Theme":
        """With the first text of each language as a label, and the others as variants."""
        labels: dict[str, Text] = {}
        english = {text.value.lower() for text in texts if text.lang == "en"}
        for text in texts:
            # An English term that a language borrows gives way to its own.
            own = (one for one in texts if one.lang == text.lang and one.value.lower() not in english)
            labels.setdefault(text.lang, next(own, text) if text.value.lower() in english else text)
        variants = [text for text in dict.fromkeys(texts) if text not in labels.values()]
        return self._replace(labels=list(labels.values()), variants=variants)

    def also_named(self, names: Sequence[Text]) -> "Theme":
        """With a label from its subjects' names in each language that it lacks, unless it has lost all its own."""
        labels = {label.lang: label for label in self.labels}
        # Repositories tag all the keywords of a record alike, the English ones too.
        english = {key(text.value) for text in (*self.labels, *self.variants) if text.lang == "en"}
        for name in names if labels else ():
            text = without_ligatures(name.value)
            if name.lang and (name.lang.startswith("en") or not text.isascii() or key(text) not in english):
                text = text.capitalize() if is_in_capitals(text) else text
                labels.setdefault(name.lang.partition("-")[0], Text(text, name.lang))
        return self._replace(labels=list(labels.values()))
