"""Profiles: TOML files that say what each field means and what a valid record holds."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from mappings.model.targets import TARGETS
from mappings.profiles.headers import access_target, bare_key, exact_key, is_private, loose_key, role_target
from mappings.profiles.rules import FieldRule, FilePattern, ProfileFile, ScanRule, field_rule
from ontology.errors import InputError
from ontology.languages import coded_language

__all__ = ["FieldRule", "FilePattern", "Match", "Profile", "ScanRule"]

#: A field that a profile does not name is looked up in these, so that choosing a profile loses nothing.
_FALLBACKS = ("dspace", "dc", "spreadsheet", "tcdmeta", "etdms", "mtd-br", "gredos", "mods", "marc", "unimarc")
#: The profiles of standards rather than of one system. A user's profile may not take their names.
GENERAL = frozenset({*_FALLBACKS, "healmeta", "psepheda"}) - {"unimarc"}
_IN_A_LANGUAGE = frozenset({"title", "alternative_title", "abstract", "description", "keywords", "subject"})
_PRIVATE = FieldRule("private", "Private", "private")


class Match(Struct, frozen=True):
    """What a name means under a profile."""

    rule: FieldRule
    language: str = ""  # named by a header: "Abstract in English"
    qualifier: str = ""  # what a `*` stood for
    by_parts: bool = False  # only some words of the name were understood


@dataclass(frozen=True, eq=False)
class Profile:
    name: str
    title: str
    description: str
    fields: tuple[FieldRule, ...]  # inherited ones included
    text: str
    builtin: bool = False
    extends: str = ""
    only: bool = False  # no fallback to the other built-in profiles
    lenient: bool = False  # a date that can be read is no error, whatever its form
    record: str = ""  # the XML element that holds one record
    placeholders: frozenset[str] = frozenset()
    year_from: tuple[str, ...] = ("issued", "defended", "created", "submitted")
    one_of: tuple[tuple[str, ...], ...] = ()  # groups of fields of which a valid record has at least one
    sections: dict[str, tuple[str, ...]] = field(default_factory=dict)  # section -> how its collections' names begin
    files: tuple[FilePattern, ...] = ()
    scans: tuple[ScanRule, ...] = ()
    stated: frozenset[str] = frozenset()  # the keys of the fields that a user's profile itself names
    native: "Profile | None" = None  # the profile of the system that a record came from
    guesses: tuple[tuple[str, str], ...] = ()
    _matches: dict[str, dict[str, Match | None]] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return (builtin, (self.name,)) if self.builtin else (parse_profile, (self.text,))

    def match(self, name: str, parent: str = "") -> Match | None:
        """The rule for a field's name; with `parent`, for a part of the field of that rule."""
        try:
            return self._matches[parent][name]
        except KeyError:
            found = self._search_part(name, parent) if parent else self._search(name)
            if len(known := self._matches.setdefault(parent, {})) < 20_000:
                known[name] = found
            return found

    def own_rule(self, name: str) -> FieldRule | None:
        """Among this profile's own fields, the one of exactly this name."""
        return self._exact.get(exact_key(name))

    def states(self, name: str) -> bool:
        """Whether the user wrote a rule for exactly this name or path."""
        return bool(self.stated) and exact_key(name) in self.stated

    def states_part_of(self, name: str) -> bool:
        return bool(self.stated) and any(key.startswith(exact_key(name) + ".") for key in self.stated)

    @property
    def is_standard(self) -> bool:
        """Whether it is, or extends, a standard whose elements nest in one prescribed way."""
        return not self.lenient and (self.builtin or bool(self.extends and not builtin(self.extends).lenient))

    def _with_fallbacks(self) -> Iterator["Profile"]:
        # A system knows its own fields better than another built-in profile does, but the user has the last word.
        if self.native and self.builtin:
            yield self.native
        yield self
        if not self.only:
            yield from filter(None, [self.native])
            yield from map(builtin, _FALLBACKS)

    def _search_part(self, name: str, parent: str) -> Match | None:
        for path in (f"{parent}/{name}", f"*/{name}", "*/" + re.split(r"[:/#.]", name)[-1]):
            for profile in self._with_fallbacks():
                if (rule := profile.own_rule(path)) and "/" in rule.name:
                    return Match(rule)
        return None

    def _search(self, name: str) -> Match | None:
        if self.states(name) and (own := self.own_rule(name)):
            return Match(own)
        found = self._search_whole(name)
        if (found is None or found.qualifier) and not self.only and is_private(name, found is not None):
            return Match(_PRIVATE)
        if (found is None or found.qualifier) and not self.only and (about := access_target(name)):
            return Match(FieldRule(name, name, about, TARGETS[about]), by_parts=True)
        if found is None and (target := dict(self.guesses).get(name)):
            return Match(FieldRule(name, name, target, TARGETS[target]))
        return found or (None if self.only else self._search_by_parts(name))

    def _search_whole(self, name: str) -> Match | None:
        for profile in self._with_fallbacks():
            if found := profile._named(name):
                return found
            if found := profile._worded(name):
                return found if profile in (self, self.native) else self._as_own(found)
        return None

    def _as_own(self, found: Match) -> Match:
        """A column in plain words stands for this profile's own field of the same meaning."""
        if found.rule.property or found.rule.scheme or self.native:
            return found
        alike = (rule for rule in self.fields if rule.target == found.rule.target and "/" not in rule.name)
        return Match(next(alike, found.rule), found.language, by_parts=found.by_parts)

    def _search_by_parts(self, name: str) -> Match | None:
        plain = builtin("spreadsheet")
        if target := role_target(name):
            return self._as_own(Match(next(rule for rule in plain.fields if rule.target == target), by_parts=True))
        if name.startswith("dc.thesis."):  # Digital Commons puts every field of its own in the dc namespace
            return self._search_whole(name[3:])
        if self.name == "spreadsheet" and "://" not in name:
            name = name.rpartition(":")[2]  # in a vocabulary that nobody knows, a prefix says nothing
        if not _is_schema_name(name):
            words, language = bare_key(name)
            if words and (rule := plain._loose.get(words)) and rule.level not in ("", "record"):
                return self._as_own(Match(rule, language, by_parts=True))
            for code in words.split():  # title_cs, zh_abstract
                rule = plain._loose.get(" ".join(word for word in words.split() if word != code))
                if rule and rule.target in _IN_A_LANGUAGE and (language := coded_language(code)):
                    return self._as_own(Match(rule, language, by_parts=True))
        return None

    def _named(self, name: str) -> Match | None:
        if rule := self.own_rule(name) or ("." in name and self.own_rule("dc." + name)):
            return Match(rule)
        # An XML prefix is the file's choice, so a profile's new element is matched by its local name.
        if ":" in name and self.name != "spreadsheet" and (rule := self._local.get(_local_key(name))):
            return Match(rule)
        stem, _, qualifier = name.rpartition(".")
        rule = self.own_rule(stem + ".*") or self.own_rule(f"dc.{stem}.*")
        return Match(rule, qualifier=qualifier) if rule and stem else None

    def _worded(self, name: str) -> Match | None:
        if _is_schema_name(name):
            return None  # a schema's field is never taken for an ordinary word
        for header in (name, re.split(r"[/(]", name)[0]):
            words, language = loose_key(header)
            if words and (rule := self._loose.get(words)):
                return Match(rule, language)
        return None

    @cached_property
    def _exact(self) -> dict[str, FieldRule]:
        index: dict[str, FieldRule] = {}
        for rule in self.fields:
            parent = "" if "://" in rule.name else rule.name[: rule.name.rfind("/") + 1]
            index |= {exact_key(parent + other): rule for other in rule.also}
        return index | {exact_key(rule.name): rule for rule in self.fields}

    @cached_property
    def _local(self) -> dict[str, FieldRule]:
        own = (rule for rule in self.fields if ":" in rule.name or (not self.builtin and rule.name.isidentifier()))
        return {_local_key(rule.name): rule for rule in own if "/" not in rule.name}

    @cached_property
    def _loose(self) -> dict[str, FieldRule]:
        index: dict[str, FieldRule] = {}
        for rule in self.fields:
            for name in (rule.name, *rule.also):
                words, language = loose_key(name)
                if not language and "/" not in rule.name and not re.search(r"[.:]\S", name):
                    index.setdefault(words, rule)
        return index


def _is_schema_name(name: str) -> bool:
    return "://" in name or re.fullmatch(r"[\w-]+(?:[.:]@?[\w-]+)+", name) is not None


@lru_cache(maxsize=256)
def amended(
    profile: Profile, native: str, guesses: tuple[tuple[str, str], ...], placeholders: tuple[str, ...]
) -> Profile:
    """The profile as it applies to one record: with that of the record's own system, and what its file showed."""
    if not (native or guesses or placeholders):
        return profile
    own = builtin(native) if native else None
    return replace(
        profile,
        native=own,
        guesses=guesses,
        placeholders=profile.placeholders.union(placeholders, own.placeholders if own else ()),
        year_from=own.year_from if own and profile.builtin else profile.year_from,
    )


def _local_key(name: str) -> str:
    return exact_key(name.rpartition(":")[2])


def builtin_names() -> list[str]:
    return sorted(
        entry.name[:-5] for entry in (files("mappings.profiles") / "builtin").iterdir() if entry.name.endswith(".toml")
    )


@cache
def builtin(name: str) -> Profile:
    if name not in builtin_names():
        raise InputError(f"there is no profile named {name}; give a TOML file or one of {', '.join(builtin_names())}")
    return _parse(
        (files("mappings.profiles") / "builtin" / f"{name}.toml").read_text(encoding="utf-8"), is_builtin=True
    )


def load_profile(name_or_path: str) -> Profile:
    """A built-in profile by name, or a user's from a file."""
    path = Path(name_or_path)
    if name_or_path.lower() in builtin_names():
        return builtin(name_or_path.lower())
    if not path.is_file() and path.suffix != ".toml":
        return builtin(name_or_path)
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        if "name" not in tomllib.loads(text):
            stem = re.sub(r"[^\w.-]+", "-", path.stem)
            text = f'name = "{stem + "-local" * (stem in GENERAL)}"\n{text}'
        return parse_profile(text)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: save the profile as UTF-8") from None
    except (InputError, tomllib.TOMLDecodeError) as error:
        raise InputError(f"{path}: {error}") from None


@lru_cache(maxsize=64)
def parse_profile(text: str) -> Profile:
    """A user's profile from its TOML source."""
    return _parse(text, is_builtin=False)


def _parse(text: str, is_builtin: bool) -> Profile:
    try:
        source = msgspec.convert(tomllib.loads(text), ProfileFile)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise InputError(f"not a valid profile: {error}") from None
    if not re.fullmatch(r"[\w.-]+", source.name):
        raise InputError('a profile needs a name of letters, digits and hyphens, such as name = "my-library"')
    if not is_builtin and source.name in GENERAL:
        raise InputError(
            f'{source.name} is a built-in profile; choose another name and write extends = "{source.name}"'
        )
    base = builtin(source.extends) if source.extends else Profile("", "", "", (), "")
    rules = {rule.name: rule for rule in base.fields}
    for name, given in source.fields.items():
        inherited = None if is_builtin and name not in rules else base.own_rule(name)
        rule = field_rule(name, {"target": given} if isinstance(given, str) else given, inherited)
        rules[rule.name] = rule
    for pattern in [entry.pattern for entry in source.files] + [rule.pattern for rule in rules.values()]:
        try:
            re.compile(pattern)
        except re.error as error:
            raise InputError(f"the pattern {pattern} is not a regular expression: {error}") from None
    return Profile(
        name=source.name,
        title=source.title or source.name,
        description=" ".join(source.description.split()),
        fields=tuple(rules.values()),
        text=text,
        builtin=is_builtin,
        extends=source.extends,
        only=base.only if source.only is None else source.only,
        lenient=base.lenient if source.lenient is None else source.lenient,
        record=source.record or base.record,
        placeholders=base.placeholders | set(source.placeholders),
        year_from=source.year_from or base.year_from,
        one_of=base.one_of + source.one_of,
        sections=base.sections | source.sections,
        files=source.files + base.files,
        scans=source.scans or base.scans,
        stated=frozenset(() if is_builtin else map(exact_key, source.fields)),
    )
