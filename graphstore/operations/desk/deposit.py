"""Describing a thesis by hand, under a profile's rules. The record goes into the ledger like any other."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from graphstore.identity.authority import read_authority
from graphstore.identity.topics.words import language_of
from graphstore.operations import own_profiles
from graphstore.operations.keywords import keyword_check
from graphstore.operations.staging import Staging
from graphstore.operations.workspace import Workspace
from graphstore.search.works import Selection
from graphstore.storage.ledger import records
from graphstore.workers import Pool
from mappings.model.fields import Field
from mappings.model.received import Received
from mappings.normalise.entries import sorted_fields
from mappings.normalise.mapping import map_sorted
from mappings.profiles.profile import FieldRule, Profile, builtin
from mappings.validation import Finding
from mappings.validation.rules import RecordCheck
from ontology.errors import InputError
from ontology.reasons import because
from ontology.text import words

SOURCE = "desk"
#: The built-in profiles that say how to describe a thesis, and not only how to read a system's export.
FOR_DEPOSIT = ("tcdmeta", "gredos", "mtd-br", "healmeta", "psepheda", "etdms", "dspace")
#: What every thesis should have. The first field for each is asked for, even where the profile leaves it optional.
_USUAL = {
    target: targets[0]
    for targets in (
        ("title",), ("author",), ("advisor",), ("abstract", "description"), ("subject", "keywords"),
        ("issued", "defended", "date"), ("grantor", "institution", "department"), ("identifier", "url", "file"),
    )
    for target in targets
}  # fmt: skip
_IN_A_LANGUAGE = ("title", "alternative_title", "abstract", "description", "subject", "keywords")
_SUGGESTED = {
    **dict.fromkeys(("subject", "keywords"), "subjects"),
    **dict.fromkeys(("advisor", "co-advisor", "committee", "contributor"), "persons"),
    **dict.fromkeys(("grantor", "institution", "faculty", "department", "programme", "funder"), "bodies"),
}
_WORTH_SHOWING = 0.04  # the probability of a heading: a person can pass over more than a work should be given
_ADVISING = ("advisor", "co-advisor", "committee")


class Question(NamedTuple):
    """A field of the form."""

    rule: FieldRule
    usual: bool  # it is shown from the start
    has_language: bool
    suggests: str  # subjects, persons, bodies or ""
    parts: tuple[FieldRule, ...]


class Suggestion(NamedTuple):
    text: str
    lang: str = ""
    works: int = 0  # 0 for an entry of the keyword catalogue


class Deposit:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._keywords: tuple[list[tuple[str, bytes]], list[tuple[str, Suggestion]]] = ([], [])

    def profiles(self) -> dict[str, str]:
        """The titles of those that a form can be made from, by name."""
        own = [own_profiles.named(self._workspace, name) for name in own_profiles.own_names(self._workspace)]
        usable = [profile for profile in own if profile.extends in ("", *FOR_DEPOSIT)]
        return {profile.name: profile.title for profile in (*map(builtin, FOR_DEPOSIT), *usable)}

    @property
    def has_headings(self) -> bool:
        return bool(self._workspace.snapshot().thesauri)

    def profile(self, name: str) -> Profile:
        return own_profiles.named(self._workspace, name)

    @staticmethod
    def questions(profile: Profile) -> list[Question]:
        def is_part(rule: FieldRule) -> bool:
            return "/" in rule.name and "://" not in rule.name

        asked = [rule for rule in profile.fields if rule.level and rule.target != "id" and "*" not in rule.name]
        whole = [rule for rule in asked if not is_part(rule)]
        whole.sort(key=lambda rule: rule.target != "title")
        wanted = {rule.name for rule in whole if rule.obligation != "optional"}
        wanted |= {name for names in profile.one_of for name in names}
        met = {"advisor" if rule.roles else _USUAL.get(rule.target) for rule in whole if rule.name in wanted}
        for target, job in _USUAL.items():
            if job not in met and (first := next((rule for rule in whole if rule.target == target), None)):
                met.add(job)
                wanted.add(first.name)
        return [
            Question(
                rule,
                rule.name in wanted,
                rule.needs_language or bool(rule.languages) or rule.target in _IN_A_LANGUAGE,
                _SUGGESTED.get(rule.target, ""),
                tuple(p for p in asked if is_part(p) and p.name.rpartition("/")[0] == rule.name and p.target != "name"),
            )
            for rule in whole
        ]

    @staticmethod
    def _received(profile: Profile, id: str, fields: Sequence[Field]) -> Received:
        if not re.fullmatch("[0-9a-f]{32}", id):
            raise InputError("this is not the id of a thesis that was described here")
        return Received("form", msgspec.json.encode(fields), profile.name, id, file="the form")

    def check(self, profile: Profile, id: str, fields: Sequence[Field]) -> list[Finding]:
        """What `tessera validate` would say of the record."""
        received = self._received(profile, id, fields)
        sorter = sorted_fields(received, profile)
        mapped = map_sorted(sorter, received)
        findings = RecordCheck(sorter.profile, sorter.fields, mapped).findings
        titled = next((rule.name for rule in profile.fields if rule.target == "title"), "")
        if not mapped.record.titles and all(finding.field != titled for finding in findings):
            findings.append(Finding("error", because("mandatory"), "add a title", titled))
        unused = (because("unpublished"), "move it to another field")
        findings += [Finding("warning", *unused, name.partition(" (")[0]) for name in mapped.unmapped]
        keywords = keyword_check(self._workspace)
        return findings + (list(keywords(mapped.record, profile)) if keywords else [])

    def save(self, profile: Profile, id: str, fields: Sequence[Field]) -> str:
        """Store the record, in place of any of that id. Gives its work's path, or "" if it is withheld."""
        if errors := [finding for finding in self.check(profile, id, fields) if finding.severity == "error"]:
            raise InputError(errors[0].line())
        with Staging() as staging, Pool(1) as pool:
            staging.read([(SOURCE, self._received(profile, id, fields))], pool, profile=profile)
            if staging.report.rejections:
                raise InputError(staging.report.rejections[0])
            with self._workspace.writing(create=True) as build:
                staging.store(build.ledger)
                build.run()
        work = self._workspace.snapshot().state("works").assigned.get(records.record_key(SOURCE, id))
        return f"works/{work}" if work else ""

    def described(self) -> list[tuple[str, str]]:
        """The id and title of each record that was described here, the last changed first."""
        with self._workspace.ledger() as ledger:
            ids = records.live_ids(ledger, SOURCE)
        held = self._workspace.snapshot().records
        found = [(one, id) for id in ids if (one := held.get(records.record_key(SOURCE, id))) and one.record.titles]
        return [(id, one.record.titles[0].value) for one, id in sorted(found, key=lambda f: f[0].modified)[::-1]]

    def stored(self, id: str) -> tuple[Profile, list[Field]]:
        """A record as it was typed."""
        with self._workspace.ledger() as ledger:
            parts = [part for part in records.parts(ledger, records.record_key(SOURCE, id)) if part.syntax == "form"]
        if not parts:
            raise InputError("this is not the id of a thesis that was described here")
        fields = msgspec.json.decode(parts[0].received().payload, type=list[Field])
        return self.profile(parts[0].profile.partition("@")[0]), fields

    def suggest(self, kind: str, text: str, limit: int = 8) -> list[Suggestion]:
        """Preferred forms of the keyword catalogue and then subjects in use; known advisors; or bodies."""
        snapshot, starts = self._workspace.snapshot(), words(text)
        if kind not in _SUGGESTED.values() or not starts:
            return []
        listed = self._listed() if kind == "subjects" else []
        found = [one for forms, one in listed if all(f" {start}" in forms for start in starts)][:limit]
        for path in snapshot.names.suggest(kind, text, 5 * limit):
            id, label = path.partition("/")[2], snapshot.graph.label(path)
            by_role = ("agent_role", [f"{id} {role}" for role in _ADVISING])
            test = {"persons": by_role, "subjects": ("subject", [id]), "bodies": ("body", [id])}[kind]
            if (works := snapshot.works.count(Selection("", [test]))) and all(s.text != label.value for s in found):
                found.append(Suggestion(label.value, label.lang, works))
        return found[:limit]

    def headings(self, title: str, abstract: str, limit: int = 8) -> list[Suggestion]:
        """The likeliest headings of each thesaurus for a thesis, in its language where the thesaurus has it."""
        snapshot, language = self._workspace.snapshot(), language_of(words(f"{title} {abstract[:300]}"), "")
        found = (
            one for name in snapshot.thesauri for one in snapshot.suggester.suggest(name, [(title, abstract)], limit)[0]
        )
        labels = (one.heading.label(language) for one in found if one.is_chosen or one.score >= _WORTH_SHOWING)
        return [Suggestion(label.value, label.lang) for label in dict.fromkeys(labels)]

    def _listed(self) -> list[tuple[str, Suggestion]]:
        """Each preferred form of the keyword catalogue, after the folded words of all its entry's forms."""
        with self._workspace.ledger() as ledger:
            files = ledger.files("keywords")
        if files != self._keywords[0]:
            listed = [
                (" ".join(["", *words(" ".join(t.value for t in entry.preferred + entry.variants))]), entry)
                for name, data in files
                for entry in read_authority(name, data)
            ]
            self._keywords = files, [(f, Suggestion(t.value, t.lang)) for f, entry in listed for t in entry.preferred]
        return self._keywords[1]
