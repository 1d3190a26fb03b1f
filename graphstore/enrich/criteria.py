"""Distinguished works: flagged so, or meeting criteria that advisors state in a TOML file."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from graphstore.enrich.advisors import Advisors
from graphstore.enrich.conditions import GROUPS, Condition, misspellings, parse_condition, unknown
from graphstore.enrich.model import Evidence
from graphstore.enrich.table import decode
from mappings.model.cleaning import clean
from mappings.model.record import Record
from mappings.profiles.profile import builtin, builtin_names, parse_profile
from ontology.errors import InputError
from ontology.names import parse_name
from ontology.reasons import because
from ontology.terms import expand

_Files = Sequence[tuple[str, bytes]]  # names and contents
_KEYS = ("name", "advisor", *GROUPS)
_LONGEST_QUOTE = 120  # characters of a value in the evidence


class Criterion(NamedTuple):
    name: str
    advisors: tuple[str, ...]  # whose theses it applies to; none means everyone's
    condition: Condition


def read_criteria(name: str, data: bytes) -> list[Criterion]:
    try:
        document = tomllib.loads(decode(data))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{name}: not valid TOML: {error}. Text goes in straight double quotes.") from None
    tables = document.get("criterion")
    if set(document) != {"criterion"} or not isinstance(tables, list) or not all(isinstance(t, dict) for t in tables):
        raise InputError(
            f"{name}: each criterion must begin with a line [[criterion]], and the file holds nothing else."
        )
    criteria = []
    for number, table in enumerate(tables, 1):
        try:
            criteria.append(_criterion(table))
        except InputError as error:
            raise InputError(f"{_place(name, number, table)}: {error}") from None
    return criteria


def _properties(profiles: _Files) -> set[str]:
    known = [*map(builtin, builtin_names())]
    for _, text in profiles:
        with suppress(InputError):  # its records say that they can no longer be read
            known.append(parse_profile(text.decode()))
    return {expand("dcterms:identifier"), *(rule.property for one in known for rule in one.fields if rule.property)}


def misspelt(files: _Files, profiles: _Files) -> Iterator[str]:
    """The conditions that can never hold, in files that `read_criteria` accepts. `profiles` are the user's own."""
    for name, data in files:
        text = decode(data)
        properties = _properties(profiles) if re.search("extra:|https?://|urn:", text) else set()
        for number, table in enumerate(tomllib.loads(text)["criterion"], 1):
            yield from (f"{_place(name, number, table)}: {error}" for error in misspellings(table, properties))


def _place(name: str, number: int, table: dict[str, Any]) -> str:
    return f"{name}, criterion {number}" + (f' ("{table["name"]}")' if table.get("name") else "")


def _criterion(table: dict[str, Any]) -> Criterion:
    for key in table:
        if key not in _KEYS:
            raise unknown("a key of a criterion", key, _KEYS)
    name = table.get("name")
    if not isinstance(name, str) or not name.strip():
        raise InputError('it has no name. Add one, such as name = "Top grade": readers see it as the reason.')
    advisors = table.get("advisor", [])
    advisors = advisors if isinstance(advisors, list) else [advisors]
    if not all(isinstance(advisor, str) and parse_name(advisor).form for advisor in advisors):
        raise InputError('"advisor" must be a name or a list of names. Leave it out to cover every advisor.')
    groups = {key: table[key] for key in GROUPS if key in table}
    if not groups:
        raise InputError('it has no conditions. Add a list such as all = [{ field = "pages", at_least = 100 }].')
    return Criterion(" ".join(clean(name).split()), tuple(advisors), parse_condition(groups))


class Criteria:
    def __init__(self, criteria: Iterable[Criterion]) -> None:
        self._criteria = list(criteria)
        self._advisors = Advisors(name for criterion in self._criteria for name in criterion.advisors)

    def find(self, record: Record) -> tuple[Evidence, ...]:
        """TCDMeta makes the flag mandatory, so its `false` is only a default, and overrules no criterion."""
        found = (
            [Evidence("TCD:Distinguished", "true", because("flagged-distinguished"))] if record.distinguished else []
        )
        advisors = {listed for _, listed in self._advisors.of(record)} if self._criteria else set()
        for name, limited_to, condition in self._criteria:
            if (not limited_to or advisors.intersection(limited_to)) and (facts := condition(record)) is not None:
                fields = ", ".join(dict.fromkeys(field for field, _ in facts)) or "record"
                words = "; ".join(dict.fromkeys(value[:_LONGEST_QUOTE] for _, value in facts))
                found.append(Evidence(fields, words, because("message", name)))
        return tuple(dict.fromkeys(found))
