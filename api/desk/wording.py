"""The desk's words for codes, and for the sentences that the catalogue says in English."""

import re
from collections.abc import Iterator
from pathlib import Path

from api.desk.writer import Step
from api.translation import Domain, later
from api.translation.reader import locale, number
from api.web.wording import evidence, plain_label
from graphstore.decisions import VERDICTS
from graphstore.decisions.corrections import Answer, Correction
from graphstore.decisions.model import Decision
from graphstore.operations.desk.deposit import FOR_DEPOSIT, Deposit
from mappings.profiles.profile import FieldRule, builtin
from mappings.validation import Finding
from ontology.codes import load_table
from ontology.reasons import Reason

WORDS = load_table("words", "api.desk")


def _labels() -> Iterator[tuple[str, str]]:
    """The word lists, what decisions say, and the labels and first notes of the built-in forms."""
    tables = [*(table for name, table in WORDS.items() if name != "targets"), *WORDS["targets"].values()]
    yield from (("", text) for text in (*WORDS["targets"], *(text for table in tables for text in table.values())))
    yield from (("", kind.sentence) for kind in VERDICTS.values())
    for name in FOR_DEPOSIT:
        for question in Deposit.questions(builtin(name)):
            yield from (("", rule.label) for rule in (question.rule, *question.parts))
            yield from [("", question.rule.note)] if question.usual and question.rule.note else []


DOMAIN = Domain(Path(__file__).parent, _labels)
tr, trn = DOMAIN.tr, DOMAIN.trn

_TEXT_LANGUAGES = ("el", "en", "es", "pt", "ca", "de", "eu", "fr", "gl", "it")
_EXAMPLES = {"date": "2024-06-30", "language": "el, en, es, pt…", "media-type": "application/pdf", "country": "BR"}
_TARGETS = {target: label for group in WORDS["targets"].values() for target, label in group.items()}
#: What the catalogue says of a write's progress and of a search. Whatever else it says stays in English.
_SENTENCES = (
    later("Reading records"),
    later("Finding the records that were added before"),
    later("Finding names and places"),
    later("Resolving works, persons, bodies and subjects"),
    later("Loading the graph"),
    later("Finding themes and fields"),
    later("Evaluating views"),
    later("give some words, a year or a degree to search for"),
)


def progress(step: Step) -> str:
    counts = " / ".join(number(count) for count in (step.done, step.total) if count and step.done)
    return ": ".join(filter(None, (tr(step.label), counts)))


def fault(finding: Finding) -> str:
    """A remedy that is no reason is about files, or about what the form shows to be missing."""
    said = [evidence(finding.message) if isinstance(finding.message, Reason) else finding.message]
    return "; ".join([*said, evidence(finding.remedy)] if isinstance(finding.remedy, Reason) else said)


def target(code: str) -> str:
    """One that is not on the list keeps the name that it has in a profile."""
    if not code:
        return tr("Not understood: left out")
    whole, _, part = code.partition("/")
    return f"{tr(_TARGETS[whole])}{f' ({part})' * bool(part)}" if whole in _TARGETS else code


def example(rule: FieldRule) -> str:
    if rule.target in ("author", "advisor", "co-advisor", "committee"):
        return tr("Family name, Given name")
    return _EXAMPLES.get(rule.form or rule.target, "https://…" * (rule.form == "uri" or rule.target in ("url", "file")))


def text_languages(chosen: str) -> dict[str, str]:
    """The languages that a value can be said to be in, by tag."""
    names = locale().languages
    return {tag: names.get(tag, tag) for tag in (*_TEXT_LANGUAGES, chosen) if tag}


def verdict(code: str, a: str, b: str) -> str:
    return tr("“{a}” and “{b}” were skipped.", a=a, b=b) if code == "skip" else tr(VERDICTS[code].sentence, a=a, b=b)


def decision(made: Decision) -> str:
    a, b = made.sides
    if isinstance(made, Correction | Answer):  # these begin with the name of a field
        return tr(made.sentence, a=a.label, b=re.sub("^[a-z-]+", lambda name: tr(WORDS["fields"][name[0]]), b.label))
    return tr(made.sentence, a=a.label, b=plain_label(b.path, b.label))


def compared(text: str, other: str) -> list[tuple[str, bool]]:
    """The words of a text and what parts them, each with whether it is a word that the other text lacks."""
    theirs = set(re.findall(r"\w+", other.casefold()))
    return [(piece, n % 2 == 1 and piece.casefold() not in theirs) for n, piece in enumerate(re.split(r"(\w+)", text))]
