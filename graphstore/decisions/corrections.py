"""Corrections of records and of names, and the curator's answer when a source changes what was corrected."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import ClassVar, NamedTuple, Self

from msgspec.structs import replace

from graphstore.decisions.kinds import AcceptHeading, OnHeading
from graphstore.decisions.model import Decision, Held, Lookup, Referent
from mappings.model.cleaning import clean
from mappings.model.edits import FIELDS, PERSON_ROLES, Action, Edit, edited, values
from mappings.model.privacy import publishable
from mappings.model.record import Record, Term, Text
from ontology.codes import parse_type
from ontology.errors import InputError
from ontology.languages import parse_language
from ontology.text import digest, key

_LONGEST = {"abstract": 20_000, "title": 1000}  # characters; 300 for any other field
_SIGNS: dict[Action, str] = {"set": " = ", "add": " + ", "remove": " - ", "replace": ": "}
_ARROW = " → "
_CODES: dict[str, tuple[Callable[[str], str], str]] = {
    "year": (
        lambda text: text * (bool(re.fullmatch("[12][0-9]{3}", text)) and int(text) <= date.today().year + 1),
        "four digits, up to next year",
    ),
    "type": (parse_type, "a type such as doctoral thesis"),
    "language": (parse_language, "a language's name or code"),
    "role": (lambda text: text.lower() * (text.lower() in PERSON_ROLES), ", ".join(PERSON_ROLES)),
}


def _checked(field: str, typed: str) -> Text:
    """A value as a reader may see it. It may end in a language tag: "Slavery@en"."""
    value, most = clean(typed), _LONGEST.get(field, 300)
    if not value or len(value) > most:
        raise InputError(f"give the {field}, in up to {most:,} characters")
    if publishable(value) != value:
        raise InputError(
            f"the {field} holds an e-mail address, a phone number or a personal id, which is never published"
        )
    if field in _CODES:
        parse, remedy = _CODES[field]
        if not parse(value):
            raise InputError(f'"{value}" cannot be a {field}: give {remedy}')
        return Text(parse(value))
    tagged = re.fullmatch(r"(.+?) ?@([a-z]{2,3})", value, re.DOTALL)
    return Text(tagged[1], tag) if tagged and (tag := parse_language(tagged[2])) else Text(value)


def statement(field: str, action: Action, value: str, old: str = "") -> str:
    """A correction in one line, as a sheet has it: `year = 2019`, `subject + Bees`, `advisor: Old → New`."""
    return field + _SIGNS[action] + (old + _ARROW) * (action == "replace") + value


def basis(stated: Record, field: str) -> str:
    """Stands for what a source says in a field; "" if it says nothing."""
    said = values(stated, field)
    return digest(*(said[:1] if FIELDS[field].has_main else sorted(said))) if said else ""


class Correction(Decision, frozen=True):
    verdict, sentence = "correct", "“{a}” is corrected: {b}"

    scope: Referent
    edit: Edit
    typed: str
    seen: dict[str, str]  # by the key of each record that it changed, its basis then
    source: str = ""  # if it covers a whole source, later records too

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        if not (found := re.fullmatch(r"([a-z-]+)( [-+=] |: )(.+)", b, re.DOTALL)):
            raise InputError(f'"{b[:80]}" is no correction: write FIELD = VALUE, FIELD + VALUE or FIELD - VALUE')
        action = next(action for action, sign in _SIGNS.items() if sign == found[2])
        old, _, value = found[3].partition(_ARROW) if action == "replace" else ("", "", found[3])
        return cls.of(catalogue, a, found[1], action, value, old)

    @classmethod
    def of(cls, catalogue: Lookup, name: str, field: str, action: Action, value: str, old: str = "") -> Self:
        typed = statement(field, action, value.strip(), old.strip())
        if field not in FIELDS:
            raise InputError(
                f'"{field}" cannot be corrected: use {", ".join(FIELDS)}, name, heading, field, goal or method'
            )
        if action == "remove":
            edit = Edit(field, action)
        else:
            new = _checked(field, value)
            edit = Edit(field, action, Term(new.value, new.lang))
        if field == "role" and action != "replace":
            raise InputError("say whose role changes: give a name, or the role that they have, with --old")
        if field in ("year", "type") and action == "add":
            raise InputError(f"a work has one {field}; set it")
        scope, source, held = catalogue.records(name)
        if action in ("remove", "replace"):
            old = clean(value if action == "remove" else old)
            edit = replace(edit, old=tuple(sorted({one for record in held for one in _spellings(record, field, old)})))
        changed = [one for one in held if _changes(one, edit, bool(source))]
        if not changed:
            lacking = f' has no {field.replace("role", "person or role")} "{old[:80]}"' if old and not edit.old else ""
            raise InputError(f"nothing would change: {scope.label[:80]}{lacking or ' says that already'}")
        seen = {one.key: basis(one.stated, field) for one in changed}
        if catalogue.is_private(seen, edit.new.label):
            raise InputError(f"the {field} repeats a private field of the record, which is never published")
        return cls(scope, edit, typed, seen, source)

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {"records": tuple(self.seen), "sources": (self.source,) * bool(self.source)}

    def redacted(self, is_erased: Callable[[Referent], bool]) -> Self | None:
        """Its values are the words of its records, so it goes with the last of them."""
        left = {key: said for key, said in self.seen.items() if not is_erased(replace(self.scope, keys=(key,)))}
        if len(left) == len(self.seen):
            return self
        scope = replace(
            self.scope,
            label=self.source or "(erased)",
            path=self.scope.path * (not self.scope.path.startswith("search:")),
        )
        return replace(self, scope=scope, seen=left, note="") if left else None

    @property
    def sides(self) -> tuple[Referent, Referent]:
        return self.scope, Referent("", self.typed, self.typed)


def _spellings(held: Held, field: str, old: str) -> list[str]:
    """How a record writes a value that a curator gives as the record or the site has it."""
    role, _, name = old.partition(": ")
    if field == "role" and role in PERSON_ROLES and name:
        return [f"{role}: {one}" for one in _spellings(held, role, name)]
    wanted = {key(old), *([key(code)] if field in _CODES and (code := _CODES[field][0](old)) else [])}
    said = [*values(held.record, field), *PERSON_ROLES * (field == "role"), *sum(held.places, ()) * (field == "place")]
    exact = [one for one in said if one == old]
    return exact or [one for one in said if wanted & {key(one), key(held.shown(one))} - {""}]


def _changes(held: Held, edit: Edit, in_source: bool) -> bool:
    """Of a work's records, those that have another main title or year than it shows are other editions, and stay."""
    if edit.action == "set" and FIELDS[edit.field].has_main and not in_source:
        own, shown = (values(record, edit.field)[:1] for record in (held.record, held.work))
        if own != shown:
            return False
    return edited(held.record, edit) != held.record or not all(keeps_place([edit], *one) for one in held.places)


def keeps_place(edits: Sequence[Edit], name: str, written: str) -> bool:
    """Whether a place that was found in a record stays. The last edit that speaks of it decides."""
    for edit in reversed(edits):
        if edit.field == "place" and key(edit.new.label) in (key(name), key(written)):
            return True
        if edit.field == "place" and (edit.action == "set" or {name, written} & {*edit.old}):
            return False
    return True


class Answer(Decision, frozen=True):
    """On the corrections so far of one field of one record, which its source has changed since."""

    keeps: ClassVar[bool]

    record: Referent
    field: str
    seen: str

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        scope, _, held = catalogue.records(a)
        if b not in FIELDS or not scope.path.startswith("records/"):
            raise InputError("give a record and a field, as `tessera curate questions` lists them")
        return cls(replace(scope, keys=(held[0].key,)), b, basis(held[0].stated, b))

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {"records": self.record.keys}

    @property
    def sides(self) -> tuple[Referent, Referent]:
        return self.record, Referent("", self.field, self.field)


class Keep(Answer, frozen=True):
    verdict, sentence, keeps = "keep", "“{a}” keeps its correction: {b}", True


class Yield(Answer, frozen=True):
    verdict, sentence, keeps = "yield", "“{a}” follows its source again: {b}", False


class Corrected(NamedTuple):
    record: Record
    edits: tuple[Edit, ...]  # those that were applied
    questions: tuple[Edit, ...]  # those under which the source has changed


def corrected(stated: Record, record_key: str, decisions: Sequence[Correction | Answer | OnHeading]) -> Corrected:
    """`decisions` are those that concern the record, the oldest first."""
    standing: list[tuple[Edit, str | None]] = []  # each with the basis on which it stands, if this record was seen
    for made in decisions:
        if isinstance(made, Answer):
            kept = [edit for edit, _ in standing if edit.field == made.field and made.keeps]
            kept += [Edit(edit.field, "add", edit.new) for edit in kept[-1:] if edit.action == "replace"]
            standing = [one for one in standing if one[0].field != made.field] + [(edit, made.seen) for edit in kept]
            continue
        if isinstance(made, OnHeading):
            standing = [one for one in standing if one[0].new != made.term]
            standing += [(Edit("subject", "add", made.term), None)] * isinstance(made, AcceptHeading)
            continue
        if made.edit.action == "set":
            standing = [
                (edit, seen) for edit, seen in standing if (edit.field, edit.action) != (made.edit.field, "set")
            ]
        standing.append((made.edit, made.seen.get(record_key)))
    record, edits, questions = stated, [], []
    for at, (edit, seen) in enumerate(standing):
        said, after = basis(stated, edit.field), edited(record, edit)
        has_moved = said != (seen or "")
        if edit.action == "set" and seen and not said:
            # The source has withdrawn the value, or made it private, and the correction may repeat it.
            questions.append(edit)
            continue
        if edit.action == "set" and has_moved and after != record:
            questions.append(edit)
        elif edit.action == "replace" and edit.field != "role" and seen is not None and after == record:
            later = {old for other, _ in standing[at:] for old in other.old}
            questions += [edit] * (has_moved and edit.new.label not in {*values(record, edit.field), *later})
        record = after
        edits.append(edit)
    return Corrected(record, tuple(edits), tuple(questions))


class Name(Decision, frozen=True):
    """The name under which a person or body is shown. Records keep their own spellings."""

    verdict, sentence = "name", "“{a}” is renamed “{b}”."

    agent: Referent
    name: Text

    @classmethod
    def make(cls, catalogue: Lookup, a: str, b: str) -> Decision:
        agent, is_whole = catalogue.mentions(a)
        if agent.kind not in ("persons", "bodies") or not is_whole:
            raise InputError(f"{a} is not a person or body; correct a work's title, or rename a theme")
        return cls(agent, _checked("name", b))

    def stale(self) -> Mapping[str, tuple[str, ...]]:
        return {self.agent.kind: self.agent.keys}

    def redacted(self, is_erased: Callable[[Referent], bool]) -> Self | None:
        gone = all(is_erased(replace(self.agent, keys=(key,))) for key in self.agent.keys)
        return None if gone else super().redacted(is_erased)

    @property
    def sides(self) -> tuple[Referent, Referent]:
        return self.agent, Referent("", "@".join(filter(None, (self.name.value, self.name.lang))), self.name.value)
