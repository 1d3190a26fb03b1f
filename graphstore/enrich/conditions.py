"""The conditions that criteria are made of: a field, an operator and a value, or a group of conditions."""

import difflib
import math
import operator
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from mappings.model.record import Record
from ontology.codes import parse_boolean, parse_degree, parse_type
from ontology.errors import InputError
from ontology.languages import parse_language
from ontology.media import parse_media_type
from ontology.text import key

Facts = list[tuple[str, str]]  # each field that made a condition hold, with its value
Condition = Callable[[Record], Facts | None]  # None where it does not hold
_Values = Callable[[Record], Iterable[object]]


def _credited(*roles: str) -> _Values:
    return lambda record: (credit.agent.name for credit in record.credits if credit.role in roles)


def _published(record: Record) -> list[bool]:
    return [bool(record.published_as) if record.published is None else record.published]


FIELDS: dict[str, _Values] = {
    "year": lambda record: [record.year],
    "pages": lambda record: [record.pages],
    "files": lambda record: [sum(not copy.landing for copy in record.copies)],
    "type": lambda record: [record.type],
    "degree": lambda record: [record.degree],
    "language": lambda record: record.languages,
    "access": lambda record: [record.access],
    "formats": lambda record: (*record.formats, *(copy.format for copy in record.copies)),
    "published": _published,
    "title": lambda record: (text.value for text in record.titles + record.alternative_titles),
    "abstract": lambda record: (text.value for text in record.abstracts),
    "keywords": lambda record: (term.label for term in record.subjects),
    "classification": lambda record: (step for term in record.classes for step in (*term.path, term.label, term.code)),
    "notes": lambda record: (text.value for text in record.notes),
    "department": _credited("grantor"),
    "funder": _credited("funder"),
}
_NUMBERS = ("year", "pages", "files")
# Fields that hold codes: a criterion may write the code or any word that a record could have used for it.
_CODES: dict[str, tuple[Callable[[str], str], str]] = {
    "type": (parse_type, "masterThesis"),
    "degree": (parse_degree, "master"),
    "language": (parse_language, "el"),
    "formats": (parse_media_type, "application/pdf"),
}
_ACCESS = ("open", "embargoed", "restricted", "metadata-only")
_ORDER = {"at_least": operator.ge, "at_most": operator.le, "above": operator.gt, "below": operator.lt}
OPERATORS = ("equals", "contains", "present", *_ORDER)
GROUPS = ("all", "any", "none")


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    known = list(known)
    close = difflib.get_close_matches(name, known, 1)
    guess = f'Did you mean "{close[0]}"? ' if close else ""
    return InputError(f'"{name}" is not {what}. {guess}Use one of: {", ".join(known)}.')


def parse_condition(table: Any) -> Condition:
    if not isinstance(table, dict) or not table:
        raise InputError('a condition must be a table, such as { field = "pages", at_least = 100 }.')
    if "field" in table:
        return _comparison(table)
    for name in table:
        if name not in GROUPS:
            raise unknown("a key of a condition without a field", name, ("field", *GROUPS))
    return _group("all", [_group(name, _conditions(name, items)) for name, items in table.items()])


def _conditions(name: str, items: Any) -> list[Condition]:
    if not isinstance(items, list) or not items:
        raise InputError(f'"{name}" must be a list of one or more conditions.')
    return [parse_condition(item) for item in items]


def _group(name: str, conditions: list[Condition]) -> Condition:
    def holds(record: Record) -> Facts | None:
        met = [facts for condition in conditions if (facts := condition(record)) is not None]
        enough = {"all": len(met) == len(conditions), "any": bool(met), "none": not met}[name]
        return [fact for facts in met for fact in facts] if enough else None

    return holds


def _comparison(table: dict[str, Any]) -> Condition:
    field = str(table["field"])
    values = _values(field)
    present = table.get("present", True)
    if len(table) == 1:
        raise InputError(f'the condition on "{field}" has no operator. Add one of: {", ".join(OPERATORS)}.')
    if not isinstance(present, bool) or (not present and len(table) > 2):
        raise InputError('"present" must be true or false, and false allows no other operator beside it.')
    tests = [_test(field, name, wanted) for name, wanted in table.items() if name not in ("field", "present")]
    label = _local_name(field)

    def holds(record: Record) -> Facts | None:
        texts = [_text(value) for value in values(record) if value not in (None, "")]
        if not present:
            return None if texts else []
        return next(([(label, text)] for text in texts if all(test(text) for test in tests)), None)

    return holds


def _local_name(iri: str) -> str:
    return re.split("[:/#]", iri)[-1]


def misspellings(table: dict[str, Any], properties: Collection[str]) -> Iterator[InputError]:
    """In a condition that parses, the names that no record can have. `properties` are those that profiles define."""
    for group in GROUPS:
        for condition in table.get(group, ()):
            yield from misspellings(condition, properties)
    field, names = table.get("field"), {f"extra:{_local_name(iri)}" for iri in properties}
    if field == "access":
        wanted = table.get("equals", [])
        for value in wanted if isinstance(wanted, list) else [wanted]:
            if key(_text(value)) not in map(key, _ACCESS):
                yield unknown('a value of "access"', _text(value), _ACCESS)
    elif field and field not in (*FIELDS, *properties) and field.casefold() not in map(str.casefold, names):
        known = sorted(names if field.startswith("extra:") else properties)
        yield unknown("a property that any profile of this catalogue defines", field, known)


def _values(field: str) -> _Values:
    if field in FIELDS:
        return FIELDS[field]
    if field.startswith("extra:"):
        local = field.removeprefix("extra:").casefold()
        return lambda record: (e.value for e in record.extras if _local_name(e.property).casefold() == local)
    if re.match("https?://|urn:", field):
        return lambda record: (extra.value for extra in record.extras if extra.property == field)
    raise unknown("a field", field, [*FIELDS, "extra:NAME for a profile's own property"])


def _test(field: str, name: str, wanted: Any) -> Callable[[str], bool]:
    if name not in OPERATORS:
        raise unknown("an operator", name, OPERATORS)
    if name in _ORDER:
        if field in FIELDS and field not in _NUMBERS:
            raise InputError(f'"{field}" is not a number, so "{name}" cannot apply. Use "equals" or "contains".')
        if math.isnan(limit := _number(_text(wanted))):
            raise InputError(f'"{name}" needs a number, not "{wanted}".')
        return lambda text: bool(_ORDER[name](_number(text), limit))
    choices = wanted if isinstance(wanted, list) else [wanted]
    if not choices or any(isinstance(choice, dict | list) or not key(_text(choice)) for choice in choices):
        raise InputError(f'"{name}" needs a value or a list of values, none of them empty.')
    tests = [_matcher(field, name, choice) for choice in choices]
    return lambda text: any(test(text) for test in tests)


def _matcher(field: str, name: str, choice: object) -> Callable[[str], bool]:
    written = _text(choice)
    if field in _CODES and (name == "equals" or field != "formats"):
        parse, example = _CODES[field]
        if not (code := parse(written)):
            raise InputError(f'"{written}" is no known value of "{field}". Write a value such as "{example}".')
        return lambda text: text == code or (field == "language" and text.startswith(f"{code}-"))
    if isinstance(choice, bool) or field == "published":
        if (flag := parse_boolean(written)) is None:
            raise InputError(f'"{field}" is true or false, not "{written}".')
        return lambda text: parse_boolean(text) is flag
    if isinstance(choice, int | float) and name == "equals":
        return lambda text: _number(text) == choice
    folded = f" {key(written)} "
    return (
        (lambda text: folded in f" {key(text)} ") if name == "contains" else (lambda text: folded == f" {key(text)} ")
    )


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _number(text: str) -> float:
    """The number that a value begins with, as in "9,5" or "9.5/10"; NaN, which fails every comparison, if none."""
    match = re.match(r"\s*-?\d+(?:[.,]\d+)?", text)
    return float(match[0].replace(",", ".")) if match else math.nan
