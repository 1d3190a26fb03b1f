"""Changing one field of a Record, and telling how two Records differ in the fields that can be changed."""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from mappings.model.record import CONTRIBUTORS, Body, Credit, Date, Person, Record, Role, Term, Text, Value
from ontology.codes import DEGREE_OF_THESIS, THESIS_OF_DEGREE, THESIS_TYPES
from ontology.dates import parse_date
from ontology.text import key

Action = Literal["set", "add", "remove", "replace"]
PERSON_ROLES: tuple[Role, ...] = ("author", "advisor", "co-advisor", "committee", *CONTRIBUTORS)


class Edit(Value, frozen=True):
    """`set` replaces the main value of a field that has one, and otherwise all its values."""

    field: str
    action: Action
    new: Term = Term(
        ""
    )  # a year, type, language or role is its code; only a heading has more than a label and language
    old: tuple[str, ...] = ()  # the spellings to remove or replace; for a role, ROLE, NAME or "ROLE: NAME"


class Change(NamedTuple):
    field: str
    old: str
    new: Term


class Attribute(NamedTuple):
    """A field that can be corrected."""

    items: Callable[[Record], Sequence[Any]]
    term: Callable[[Any], Term | None]  # None for an item that belongs to another field
    item: Callable[[Term, Any], Any]  # from the new value, and the item that it replaces or None
    stored: Callable[[Record, tuple[Any, ...]], Record]
    has_main: bool = False


def is_respelling(old: str, new: str) -> bool:
    """Whether the identifiers of the one still hold for the other."""
    return SequenceMatcher(None, key(old), key(new)).ratio() > 0.85


def _texts(name: str, has_main: bool) -> Attribute:
    return Attribute(
        lambda record: getattr(record, name),
        lambda text: Term(text.value, text.lang),
        lambda new, old: Text(new.label, new.lang or (old.lang if old else "")),
        lambda record, items: replace(record, **{name: items}),
        has_main,
    )


def _codes(
    read: Callable[[Record], Sequence[object]], stored: Callable[[Record, tuple[str, ...]], Record]
) -> Attribute:
    return Attribute(
        lambda record: [str(one) for one in read(record) if one], Term, lambda new, _: new.label, stored, True
    )


def _with_year(record: Record, years: tuple[str, ...]) -> Record:
    """The dates from which the wrong year came are mended with it."""
    dates: dict[str, Date | None] = {}
    for name in ("created", "issued", "defended", "submitted"):
        if (date := getattr(record, name)) and date.iso[:4] == str(record.year):
            iso = years and (parse_date(years[-1] + date.iso[4:]) or years[-1])
            dates[name] = Date(iso, iso) if iso else None
    return replace(record, year=int(years[-1]) if years else None, earliest_year=None, latest_year=None, **dates)


def _with_type(record: Record, types: tuple[str, ...]) -> Record:
    code = types[-1] if types else ""
    if code == record.type:
        return record
    fits = THESIS_OF_DEGREE.get(record.degree) == code
    degree = {} if fits else {"degree": DEGREE_OF_THESIS.get(code, ""), "degree_title": ""}
    return replace(record, type=code, type_texts=(), form=record.form * (code in THESIS_TYPES), **degree)


def _credited(*roles: Role) -> Attribute:
    def credit(new: Term, old: Credit | None) -> Credit:
        if old and is_respelling(old.agent.name, new.label):
            return replace(old, agent=replace(old.agent, name=new.label))
        return Credit(old.role if old else roles[-1], Person(new.label))

    return Attribute(
        lambda record: record.credits,
        lambda one: Term(one.agent.name) if one.role in roles else None,
        credit,
        lambda record, items: replace(record, credits=items),
    )


def _chain(body: Person | Body | None) -> Iterator[Body]:
    while isinstance(body, Body):
        yield body
        body = body.parent


def _grantors(record: Record) -> list[Body]:
    return [credit.agent for credit in record.credits if credit.role == "grantor" and isinstance(credit.agent, Body)]


def _departments(record: Record) -> list[Body]:
    return list(dict.fromkeys(one for body in _grantors(record) for one in _chain(body) if one.kind == "department"))


def _with_departments(record: Record, wanted: tuple[Body, ...]) -> Record:
    """A new department takes the place of one that went, with its programme; or else goes beneath the institution."""
    had = _departments(record)
    went, came = [one for one in had if one not in wanted], [one for one in wanted if one not in had]
    heirs = dict(zip(went, came, strict=False))

    def rebuilt(body: Body | None) -> Body | None:
        if body and body in went:
            return replace(heirs[body], parent=body.parent) if body in heirs else body.parent
        return body and replace(body, parent=rebuilt(body.parent))

    agents = [
        rebuilt(one.agent) if one.role == "grantor" and isinstance(one.agent, Body) else one.agent
        for one in record.credits
    ]
    credits = [replace(credit, agent=agent) for credit, agent in zip(record.credits, agents, strict=True) if agent]
    above = next((one for body in _grantors(record) for one in _chain(body) if one.kind == "institution"), None)
    added = came[len(went) :]
    return replace(record, credits=(*credits, *(Credit("grantor", replace(one, parent=above)) for one in added)))


def _subject(new: Term, old: Term | None) -> Term:
    if old and not new.uri and is_respelling(old.label, new.label):
        return replace(old, label=new.label, lang=new.lang or old.lang)
    return replace(new, lang=new.lang or (old.lang if old else ""))


ATTRIBUTES: dict[str, Attribute] = {
    "title": _texts("titles", True),
    "abstract": _texts("abstracts", True),
    "year": _codes(lambda record: [record.year], _with_year),
    "type": _codes(lambda record: [record.type], _with_type),
    "language": _codes(lambda record: record.languages, lambda record, tags: replace(record, languages=tags)),
    **{role: _credited(role) for role in PERSON_ROLES},
    "department": Attribute(
        _departments, lambda body: Term(body.name), lambda new, _: Body(new.label, "department"), _with_departments
    ),
    "subject": Attribute(
        lambda record: record.subjects,
        lambda term: term,
        _subject,
        lambda record, terms: replace(record, subjects=terms),
    ),
    "place": _texts("spatial", False),
}
#: Also those that only name others: a person in any role, and with `role` the change from one to another.
FIELDS = ATTRIBUTES | dict.fromkeys(("person", "role"), _credited(*PERSON_ROLES))


def terms(record: Record, field: str) -> list[Term]:
    attribute = FIELDS[field]
    return [term for term in map(attribute.term, attribute.items(record)) if term]


def values(record: Record, field: str) -> list[str]:
    return [term.label for term in terms(record, field)]


def edited(record: Record, edit: Edit) -> Record:
    """With nothing to replace, `replace` adds nothing."""

    def is_named(credit: Credit) -> bool:
        names = credit.role, credit.agent.name, f"{credit.role}: {credit.agent.name}"
        return credit.role in PERSON_ROLES and any(name in edit.old for name in names)

    if edit.field == "role":
        role = next(one for one in PERSON_ROLES if one == edit.new.label)
        credits = [Credit(role, one.agent) if is_named(one) else one for one in record.credits]
        return replace(record, credits=tuple(dict.fromkeys(credits)))
    attribute, said = FIELDS[edit.field], values(record, edit.field)
    old = set(edit.old) if edit.action != "set" else set(said[:1] if attribute.has_main else said)
    is_there = edit.new in terms(record, edit.field) if edit.new.uri else edit.new.label in said
    is_placed, items = edit.action == "remove" or (is_there and edit.action != "set"), []
    for item in attribute.items(record):
        term = attribute.term(item)
        if not term or not (term.label in old or (edit.action == "set" and term.label == edit.new.label)):
            items.append(item)
        elif not is_placed:
            items.append(attribute.item(edit.new, item))
            is_placed = True
    if not is_placed and edit.action != "replace":
        items.append(attribute.item(edit.new, None))
    return record if items == list(attribute.items(record)) else attribute.stored(record, tuple(items))


def changes(before: Record, after: Record) -> list[Change]:
    """Within a field, what went is paired with what came, in their order."""
    found = []
    for field in ATTRIBUTES:
        had, has = values(before, field), terms(after, field)
        went = [Term(one) for one in had if one not in {term.label for term in has}]
        came = [term for term in has if term.label not in had]
        found += [Change(field, old.label, new) for old, new in zip_longest(went, came, fillvalue=Term(""))]
    return found
