"""One record against its profile: obligations, repeatability, vocabularies and forms."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from mappings.model.cleaning import is_placeholder
from mappings.model.fields import Field
from mappings.model.privacy import publishable, stated_cpfs
from mappings.model.received import Mapped
from mappings.model.record import Text
from mappings.normalise.entries import split_values, ungrouped
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import FieldRule, Match, Profile
from mappings.validation.findings import Finding, Severity
from mappings.validation.forms import FORMS
from mappings.validation.languages import missing_languages
from ontology.codes import parse_type
from ontology.languages import language_name, parse_language
from ontology.reasons import Reason, because
from ontology.text import key

WITHHELD = "(withheld)"
#: Targets that mapping works out from other fields, each with the attribute of a Record that then holds it.
_DERIVED = {name: name for name in ("form", "carrier", "degree", "access")} | {"class": "classes", "scope": "classes"}
#: Fields of these targets also meet the obligation of the first.
_NARROWER = {
    "contributor": {"advisor", "co-advisor", "committee"},
    "subject": {"keywords"},
    "file": {"url"},
    "scope": {"class", "coverage"},
}


class RecordCheck:
    def __init__(self, profile: Profile, fields: Sequence[Field], mapped: Mapped) -> None:
        self.profile = profile
        self.findings: list[Finding] = []
        self.present: set[str] = set()  # names of rules
        self._stated: set[str] = set()  # also those that hold only a placeholder, such as [ND]
        self._targets: set[str] = set()
        self._texts: dict[FieldRule, list[Text]] = defaultdict(list)  # of the rules that ask for languages
        self._cpfs = stated_cpfs(fields)
        self._walk(fields, "", "")
        self._obligations(mapped)
        self._languages()
        said = {finding.field for finding in self.findings}
        for remark in mapped.remarks:
            if remark.field not in said and remark.field != "title":
                remedy = because("message", remark.remedy) if remark.remedy else "correct the value"
                self._add("warning", remark.field, because("message", remark.problem), remedy)

    def _add(
        self, severity: Severity, field: str, message: Reason | str, remedy: Reason | str, value: str = ""
    ) -> None:
        self.findings.append(Finding(severity, message, remedy, publishable(field), value))

    def _walk(self, fields: Iterable[Field], parent: str, path: str) -> set[str]:
        """Check fields that stand side by side, and give the names of their rules."""
        counts: Counter[tuple[str, str]] = Counter()
        for field in (each for each in fields if not each.passed_over):
            name = path + field.name
            found = self.profile.match(name, parent)
            if found is None:
                if not parent:
                    self._walk(field.parts, "", name + ".")
            elif found.rule.target == "group":
                self.present.add(found.rule.name)
                self._walk(ungrouped(field, self.profile), "", "")
            elif self._field(field, found, f"{parent}/{name}" if parent else name):
                counts[found.rule.name, name] += 1
                if counts[found.rule.name, name] == 2 and not found.rule.repeatable:
                    self._add("error", name, "is one value too many", "keep one", self._shown(field.value, found.rule))
        return {rule for rule, _ in counts}

    def _shown(self, value: str, rule: FieldRule) -> str:
        if rule.target == "private" or rule.form == "cpf":
            return WITHHELD
        return publishable(" ".join(value.split()), self._cpfs)[:120] or WITHHELD * bool(value.strip())

    def _field(self, field: Field, found: Match, name: str) -> bool:
        """Whether it holds a value."""
        rule = found.rule
        written = [value for value in split_values(field.value, rule.target, rule.separator, field.loose) if value]
        values = [value for value in written if not is_placeholder(value) and value not in self.profile.placeholders]
        self._stated |= {rule.name} if written else set()
        inside = self._walk(field.parts, rule.name, "") if field.parts else set()
        if not values and not inside:
            return False
        self.present.add(rule.name)
        if "/" not in name or "://" in name or rule.target in ("access", "file"):
            self._targets.add(rule.property or rule.target)
        for value in values:
            self._value(value, rule, name)
            if rule.languages:
                self._texts[rule].append(Text(value, field.lang or found.language))
        self._attributes(field, found, name, self._shown(values[0], rule) if values else "")
        for part in self.profile.fields if inside else ():
            if part.obligation == "mandatory" and part.name.startswith(rule.name + "/") and part.name not in inside:
                self._add("error", part.name, because("missing-from", name), f"add {part.label.lower()}")
        return True

    def _value(self, value: str, rule: FieldRule, name: str) -> None:
        shown = self._shown(value, rule)
        if rule.form and (fault := FORMS[rule.form](value)):
            # Where a profile only recommends a form, a value that Tessera can read is no error.
            readable = self.profile.lenient and fault[0] == because("no-iso-date")
            remedy = fault[1] if shown == " ".join(value.split())[:120] else publishable(str(fault[1]), self._cpfs)
            self._add("warning" if readable else "error", name, fault[0], remedy, shown)
        if rule.pattern and not re.fullmatch(rule.pattern, value):
            self._add("error", name, because("other-form"), rule.note or f"match {rule.pattern}", shown)
        # DSpace stores heal:type under dc.type as a Greek label.
        renamed = rule.target == "type" and exact_key(name) != exact_key(rule.name)
        if not (renamed and parse_type(value) and parse_type(value) in map(parse_type, rule.vocabulary)):
            self._listed(value, rule.vocabulary, name, "is not in the vocabulary", shown)

    def _listed(self, value: str, allowed: tuple[str, ...], name: str, message: str, shown: str) -> None:
        if allowed and key(value) not in map(key, allowed):
            close = get_close_matches(value, allowed, n=1)
            remedy = because("write", close[0]) if close else f"use one of {', '.join(allowed)}"
            self._add("error", name, message, remedy, shown)

    def _attributes(self, field: Field, found: Match, name: str, shown: str) -> None:
        rule, tag = found.rule, field.lang.strip("* ")
        if tag and not parse_language(tag) and tag not in ("other", "und", "none"):
            message = f'has the language tag "{publishable(tag)[:20]}", which is not valid'
            self._add("error", name, message, "write a tag such as en or pt-BR", shown)
        elif rule.needs_language and not (tag or found.language):
            self._add("error", name, because("untagged"), 'add xml:lang="..", or [..] to a column\'s header', shown)
        for value, allowed, noun in (
            (field.scheme or found.qualifier, rule.schemes, "scheme"),
            (field.role, rule.roles, "role"),
        ):
            if value:
                self._listed(value, allowed, name, f"is not a {noun} of this field", self._shown(value, rule))

    def _obligations(self, mapped: Mapped) -> None:
        for rule in self.profile.fields:
            wanted = {rule.property or rule.target, *_NARROWER.get(rule.target, ())}
            if rule.obligation != "mandatory" or "/" in rule.name.replace("://", "") or rule.name in self.present:
                continue
            rivals = any(other is not rule and other.target == rule.target for other in self.profile.fields)
            if (self.profile.builtin or not rivals) and not wanted.isdisjoint(self._targets):
                self.present.add(rule.name)
                continue
            if rule.target in _DERIVED and getattr(mapped.record, _DERIVED[rule.target]):
                self._add("warning", rule.name, because("derived"), "state it")
            else:
                self._add("error", rule.name, because("mandatory"), f"add {rule.label.lower()}")
        for names in self.profile.one_of:
            if self._stated.isdisjoint(names):
                self._add("error", " or ".join(names), because("missing"), "add at least one of them")

    def _languages(self) -> None:
        for rule, texts in self._texts.items():
            for code in missing_languages(texts, rule.languages):
                language = language_name(code) or code
                self._add("error", rule.name, because("not-given-in", language), f"repeat the field in {language}")
