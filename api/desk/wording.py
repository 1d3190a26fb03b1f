"""The desk's words for codes, and for the sentences that the catalogue says in English."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from api.translation import Domain, later
from api.translation.reader import locale, number
from api.web.wording import plain_label
from graphstore.decisions import VERDICTS
from graphstore.decisions.corrections import Answer, Correction
from graphstore.decisions.model import Decision
from graphstore.operations.desk.deposit import FOR_DEPOSIT, Deposit
from mappings.profiles.profile import FieldRule, builtin
from ontology.codes import load_table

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
#: What the catalogue says of a write's progress and of a record's faults. Whatever else it says stays in English.
_SENTENCES = (
    later("Read {a} records"),
    later("Finding the records that were added before"),
    later("Finding names and places"),
    later("Resolving works, persons, bodies and subjects"),
    later("Loading the graph"),
    later("Finding themes and fields"),
    later("Evaluating views"),
    later("is mandatory and missing"),
    later("is missing"),
    later("is missing from {a}"),
    later("is missing, and was derived from other fields"),
    later("does not have the profile's form"),
    later("is not a date"),
    later("is not an ISO 8601 date"),
    later("is not a language"),
    later("is not a media type"),
    later("is not a whole number"),
    later("is not a valid address"),
    later("is not a country code"),
    later("is not given in {a}"),
    later("is not in the keyword catalogue"),
    later("is not the keyword catalogue's preferred form"),
    later("has no language"),
    later("would not be published"),
    later("write YYYY, YYYY-MM or YYYY-MM-DD"),
    later("write an ISO 639 code, such as en or por"),
    later("write digits only"),
    later("write {a} if that is meant, or add it"),
    later("write {a}"),
    later("choose one of its keywords, or add it"),
    later("give some words, a year or a degree to search for"),
)


@cache
def _pattern(sentence: str) -> re.Pattern[str]:
    return re.compile(re.escape(sentence).replace(r"\{a\}", "(?P<a>.+)"))


def reworded(text: str) -> str:
    matches = ((sentence, _pattern(sentence).fullmatch(text)) for sentence in _SENTENCES)
    return next((tr(sentence, **found.groupdict()) for sentence, found in matches if found), text)


def progress(line: str) -> str:
    """In the reader's language, 10,000 may mean ten."""
    return re.sub(r"\b\d{1,3}(?:,\d{3})+\b", lambda found: number(int(found[0].replace(",", ""))), reworded(line))


def remedy(text: str) -> str:
    """Only one that says what to write. The others are about files, and the form shows what is missing."""
    return reworded(text) if text.startswith(("write ", "choose ")) else ""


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
