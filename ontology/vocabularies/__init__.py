"""Controlled vocabularies. Each is one TOML file in this folder, whose keys are the fields of `Vocabulary`."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, Literal

import msgspec
from msgspec import Struct

from ontology.errors import InputError

_STEP = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")  # what may stand in an IRI and a setSpec as it is


class _Table(Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a vocabulary's file."""


class Concept(_Table, frozen=True):
    label: dict[str, str]  # by language, the main one first
    broader: str = ""
    related: tuple[str, ...] = ()  # those that overlap it so far that a theme shared with them is not interdisciplinary
    residual: bool = False  # "Other ...": it takes what its siblings do not
    #: Phrases for what it covers, between semicolons: in the language of its main label, or by language.
    examples: str | dict[str, str] = ""
    unless: str = ""  # phrases that show that a sentence means something else by an example
    needs: str = ""  # if given, an example of one word counts only in a sentence that has one of these phrases
    uri: str = ""
    notation: str = ""  # where its code had to be changed to stand in an IRI

    def phrases(self) -> dict[str, list[str]]:
        """By language, the main one first: its examples, and its label."""
        given = {next(iter(self.label)): self.examples} if isinstance(self.examples, str) else self.examples
        both = {code: f"{given.get(code, '')};{self.label.get(code, '')}" for code in given | self.label}
        return {code: split_phrases(text) for code, text in both.items()}


def split_phrases(text: str) -> list[str]:
    return list(dict.fromkeys(" ".join(part.split()) for part in text.split(";") if part.strip()))


class Indicators(_Table, frozen=True):
    """Phrases, between semicolons, that tell whether a work used what a sentence names."""

    use: str = ""
    mention: str = ""
    negation: str = ""


class Wording(_Table, frozen=True):
    """In English, as the site's messages are."""

    concept: str = "Concept"
    rule: str = "a cataloguer put it here, or its text points here"
    stated: str = "stated: a cataloguer gave it this"
    inferred: str = "inferred from its text"


class Terms(_Table, frozen=True):
    """Its names in the graph. Only a vocabulary whose IRIs were published before it was a file needs its own."""

    prefix: str = ""  # concepts/NAME/
    scheme: str = ""  # schemes/NAME
    type: str = "tsr:Concept"
    stated: str = "tsr:statedConcept"
    inferred: str = "tsr:inferredConcept"


class Vocabulary(_Table, frozen=True, dict=True):
    name: str  # of its file, and of its view
    title: str
    #: "class": a work has the one concept that fits best. "topic": those that it is about. "use": those that it says
    #: it used. "thesaurus": the headings of a catalogue's own files, and the vocabulary has no concepts itself.
    assigned_by: Literal["class", "topic", "use", "thesaurus"]
    concepts: dict[str, Concept] = {}  # by code
    indicators: Indicators = Indicators()
    #: The probability from which a work is given a topic: where it has one of the examples, and where it has none.
    min_scores: tuple[float, float] = (0.5, 0.5)
    trusts_titles: bool = False  # whether one example in a title or keyword is enough to give a work a topic
    keyword_pattern: str = ""  # finds a concept's code, as its first group, in a keyword or class that states it
    description: str = ""
    scheme: str = ""  # the scheme's own name, if the title is not
    facet: str = ""  # the name of its facet; by default its own
    #: By scheme of classes: each key is a code, and its value the starts of the classes that belong there. The longest
    #: start that fits decides. A key of several codes, or of a broad concept, only narrows the choice; "" says nothing.
    #: A start of LCC, RVK or NLM is whole letters, then perhaps a range of numbers.
    crosswalks: dict[str, dict[str, str]] = {}
    notations_of: str = ""  # a scheme of classes whose notations are this vocabulary's codes
    wording: Wording = Wording()
    terms: Terms = Terms()

    def has(self, code: str) -> bool:
        """Whether a collection of its view stands for a concept."""
        return code in self.concepts or (self.assigned_by == "thesaurus" and bool(code) and "/" not in code)

    def path(self, code: str) -> str:
        """Of the concept. That of its collection is `NAME/CODE`."""
        return self.terms.prefix + code

    def lineage(self, code: str) -> list[str]:
        """A concept, then those above it."""
        found = [code]
        while (above := self.concepts[found[-1]].broader) and above not in found:
            found.append(above)
        return found

    @cached_property
    def leaves(self) -> frozenset[str]:
        return frozenset(self.concepts.keys() - {concept.broader for concept in self.concepts.values()})

    @cached_property
    def examples(self) -> dict[str, list[str]]:
        """By code, for the concepts that have any."""
        given = {code: concept.examples for code, concept in self.concepts.items() if concept.examples}
        return {
            code: split_phrases(one if isinstance(one, str) else ";".join(one.values())) for code, one in given.items()
        }

    @cached_property
    def all_examples(self) -> list[str]:
        return [phrase for phrases in self.examples.values() for phrase in phrases]

    def are_related(self, a: str, b: str) -> bool:
        return a in self.concepts[b].related or b in self.concepts[a].related


def parse_vocabulary(name: str, text: str) -> Vocabulary:
    try:
        return make_vocabulary(name, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"vocabulary {name}: {error}") from None


def make_vocabulary(name: str, given: dict[str, Any]) -> Vocabulary:
    try:
        terms = {"prefix": f"concepts/{name}/", "scheme": f"schemes/{name}"} | given.get("terms", {})
        found = msgspec.convert({"facet": name} | given | {"name": name, "terms": terms}, Vocabulary)
    except (msgspec.ValidationError, TypeError) as error:
        raise InputError(f"vocabulary {name}: {error}") from None
    concepts = found.concepts
    named = {code for concept in concepts.values() for code in (concept.broader, *concept.related) if code}
    named |= {code for table in found.crosswalks.values() for codes in table for code in codes.split()}
    if missing := named - concepts.keys():
        raise InputError(f"vocabulary {name}: there is no concept {min(missing)}")
    for code, concept in concepts.items():
        if not _STEP.fullmatch(code) or not concept.label:
            raise InputError(f'vocabulary {name}: "{code}" needs a label, and a code of letters, digits, . - and _')
        if concepts[found.lineage(code)[-1]].broader:
            raise InputError(f"vocabulary {name}: the concepts above {code} form a cycle")
    return found


@cache
def vocabularies() -> Mapping[str, Vocabulary]:
    """The built-in ones, by name."""
    paths = {path.name.removesuffix(".toml"): path for path in files(__name__).iterdir() if path.name.endswith(".toml")}
    return {name: parse_vocabulary(name, paths[name].read_text("utf-8")) for name in sorted(paths)}


def fields() -> Vocabulary:
    """The OECD's Fields of Research and Development, under which themes are listed."""
    return vocabularies()["fields"]
