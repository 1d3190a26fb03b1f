"""What only a file as a whole shows: the meaning of a column from its values, and whether it holds works at all."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, groupby
from pathlib import Path

from msgspec.structs import replace

from mappings.input.files import read_path
from mappings.input.registry import PLAIN
from mappings.model.cleaning import is_placeholder
from mappings.model.limits import MB, Limits
from mappings.model.privacy import publishable
from mappings.model.received import Columns, Notice, Reading, Received, Unreadable
from mappings.model.targets import PARTS
from mappings.normalise.arranging import outranked
from mappings.normalise.bodies import RANKS, unit_kind
from mappings.normalise.entries import sorted_fields
from mappings.normalise.resemblance import (
    AGREEING,
    ESSENTIAL_OF,
    by_name,
    by_values,
    is_familiar,
    says_type,
    text_within,
)
from mappings.normalise.splitnames import column_part
from mappings.profiles.headers import split_tag
from mappings.profiles.profile import Profile, builtin
from ontology.errors import InputError
from ontology.terms import shorten

_SAMPLE, _SAMPLE_BYTES = 100, 2 * MB
_WORDS = {"private": "private, never published", "ignore": "not used"}
#: Targets that do one job, by the first of them. A guess never competes with a field whose name is understood.
_JOBS = ESSENTIAL_OF | dict.fromkeys(("degree_level", "degree_title"), "degree") | {"description": "abstract"}

_EASILY_MISTAKEN = ("advisor", "faculty", "department", "programme")
_FITTING = dict.fromkeys(("author", "advisor", "committee", *RANKS), r"\D{2,300}")
_FITTING |= {"year": r"\D{0,12}\d{2,4}\b.{0,20}", "text": r".*?[^\W\d].*"}

Guesses = tuple[tuple[str, str], ...]
#: For each header, the target that it surely names in some language; "-" if it surely names none; else "".
Translator = Callable[[Sequence[str]], list[str]]


def read_records(
    path: Path, profile: Profile | None, limits: Limits, translator: Translator | None = None
) -> Iterator[Reading]:
    """As `read_path`, with the guesses that each table of plain columns allows, and a notice of how it was read."""
    for _, readings in groupby(read_path(path, profile, limits), _table_of):
        yield from _surveyed(readings, profile, translator)


def _table_of(reading: Reading) -> tuple[str, str]:
    within = reading.noun if isinstance(reading, Columns) else getattr(reading, "position", "")
    return getattr(reading, "file", ""), within.rpartition(", ")[0]


def _surveyed(readings: Iterator[Reading], profile: Profile | None, translator: Translator | None) -> Iterator[Reading]:
    held: list[Reading] = []
    size = 0
    for reading in readings:
        held.append(reading)
        size += len(getattr(reading, "payload", b""))
        if len(held) > _SAMPLE or size > _SAMPLE_BYTES or getattr(reading, "profile", PLAIN) != PLAIN:
            break
    sample = [each for each in held if isinstance(each, Received) and each.profile == PLAIN and not each.deleted]
    targets, unknown = _sampled(sample)
    translated = dict(zip(unknown, translator(list(unknown)), strict=True)) if translator and unknown else {}
    guesses = _guessed(targets, unknown, translated)
    described = {target for target in targets if target not in ("id", "agent")} | {target for _, target in guesses}
    headers = [name for each in held if isinstance(each, Columns) for name in each.names]
    described |= {"title" for name in headers if (found := builtin(PLAIN).match(name)) and found.rule.target == "title"}
    if unknown and "title" not in described and not profile and not sample[0].id:
        longest = max(unknown, key=lambda name: sum(len(text) for text in unknown[name] if len(text) < 300))
        problem = (
            f"its format is not understood: no field is known to be a title. If one of {', '.join(unknown)[:200]} is, "
            f'give --profile a file with [fields] and a line such as "{longest}" = "title"'
        )
        yield Unreadable(sample[0].file, publishable(problem))
        return
    for reading in chain(held, readings):
        if isinstance(reading, Columns):
            said = _understood(reading.names, profile or builtin(reading.profile), dict(guesses))
            yield Notice(reading.file, publishable(f"{reading.noun}: {said}"), warning=False)
        elif guesses and isinstance(reading, Received) and reading.profile == PLAIN:
            yield replace(reading, guesses=guesses)
        else:
            yield reading
    if guesses:
        said = "; ".join(f"{name} = {target}" for name, target in guesses)
        yield Notice(sample[0].file, publishable(f"guessed from their values: {said}"), warning=False)


def _sampled(sample: list[Received]) -> tuple[set[str], dict[str, list[str]]]:
    """The targets that the records fill, and the values of each field that is left over."""
    targets: set[str] = set()
    unknown: dict[str, list[str]] = {}
    for received in sample:
        try:
            sorter = sorted_fields(received, builtin(PLAIN))
        except InputError:
            continue
        # A local number is no link, and leaves that job open.
        targets.update(t for t in sorter.entries if t != "identifier" or "/" in sorter.entries.first(t))
        for name, field in sorter.unmapped.items():
            if (
                name == field.name
                and not (field.passed_over or field.parts)
                and not is_placeholder(text := text_within(field))
            ):
                unknown.setdefault(name, []).append(text)
    return targets, unknown


def _fits(target: str, values: list[str]) -> bool:
    """Whether most values could be what their header was taken to say."""
    pattern = _FITTING.get(target, _FITTING["text"])
    return sum(bool(re.fullmatch(pattern, value, re.DOTALL)) for value in values) >= AGREEING * len(values)


def _guessed(targets: set[str], unknown: dict[str, list[str]], translated: dict[str, str]) -> Guesses:
    done = {_JOBS.get(target, target) for target in targets}
    candidates: dict[str, list[tuple[str, str]]] = {}
    for name, values in unknown.items():
        named, target, meant = by_name(name), by_values(values), translated.get(name, "")
        if named in ("author", "advisor") and target in ("author", "advisor"):
            target = named
        elif target in _EASILY_MISTAKEN and (meant == "-" or (is_familiar(name) and not unit_kind(name))):
            target = ""  # a dean, or an employer
        elif target == "advisor" and len(values) > 2 and len(set(values)) == 1:
            target = ""
        elif target == "degree" and says_type(name):
            named = ""
        elif meant == "-" and _JOBS.get(target) in ("author", "year"):  # a parent, or the year of birth
            target = ""
        elif meant.strip("-") and target in ("", "author", "advisor", "title", meant) and _fits(meant, values):
            target = meant
        elif not target and name.isalpha() and unit_kind(name) in RANKS and _fits("department", values):
            target = unit_kind(name)
        job = _JOBS.get(target, target)
        if target and job not in done and (not named or _JOBS.get(named) == job):
            candidates.setdefault(job, []).append((name, target))
    guesses = []
    for job, found in candidates.items():
        found = [(name, target) for name, target in found if translated.get(name) == target] or found
        if job == "author":  # an advisor recurs and an author seldom does
            found = sorted(found, key=lambda pair: -len(set(unknown[pair[0]])))[:1]
        elif job == "title" and len(done | candidates.keys()) < 3:
            continue  # any table has a column of phrases
        elif job == "year":
            found = [pair for pair in found if pair[1] == "year"] or found
        if len(found) == 1:
            guesses += found
    # With no name understood, only the three together show a table of works.
    is_shown = targets or {_JOBS.get(target) for _, target in guesses} >= {"title", "author", "year"}
    return tuple(guesses) if is_shown else ()


def _understood(names: tuple[str, ...], profile: Profile, guesses: dict[str, str]) -> str:
    """How each column or key was understood, in one line."""
    known, unknown = [], []
    for header in dict.fromkeys(filter(None, names)):
        name = split_tag(header)[0]
        found, part = profile.match(name), column_part(name, profile)
        if name in outranked(names, profile):
            unknown.append(header)
        elif part and part[0] not in ("whole", "name", "orcid"):
            noun = part[0] + " name" * (part[0] in ("family", "given", "middle"))
            known.append(f"{header} = {noun} of {part[1]}")
        elif found and found.rule.target not in PARTS:
            target = _WORDS.get(found.rule.target) or shorten(found.rule.property) or found.rule.target
            notes = ", ".join(filter(None, (found.language, "guessed" * found.by_parts)))
            known.append(f"{header} = {target.replace('_', ' ')}" + f" ({notes})" * bool(notes))
        elif name in guesses:
            known.append(f"{header} = {guesses[name]} (guessed)")
        else:
            unknown.append(header)
    return "; ".join(known) + f". Not mapped: {', '.join(unknown)}" * bool(unknown)
