"""Who did what: persons and bodies, their roles and their identifiers."""

import re
from typing import cast

from msgspec.structs import replace

from mappings.model.cleaning import is_placeholder, without_full_stop
from mappings.model.record import Body, BodyKind, CitationForm, Credit, Person, Role, Text
from mappings.normalise.affiliations import with_affiliations
from mappings.normalise.bodies import RANKS, body_of, named_body, unit_kind, unit_path
from mappings.normalise.entries import Entry, Sorter
from mappings.normalise.grantors import Path, grantors, path_of
from mappings.normalise.namelists import ALWAYS_PERSONS, listed_names, name_and_role, names_body, role_of
from mappings.normalise.notes import Notes
from mappings.normalise.scripts import one_per_script
from ontology.codes import THESIS, parse_type
from ontology.identifiers import authority_iri

_ID_TARGETS = frozenset(role + ".id" for role in ("author", "contributor", *ALWAYS_PERSONS))
_BODY_KINDS: dict[str, BodyKind] = {"funder": "funder", "publisher": "publisher"}
_LIFE_DATES = re.compile(r", [0-9]{4} ?[-–]")
_LONGEST_NAME = 16  # words


def _person(name: str, entry: Entry, identifier: str) -> Person:
    parts, name = entry.parts, without_full_stop(name) if len(name.rpartition(" ")[2]) > 4 else name
    if not (parts or entry.uri or identifier):
        return Person(name, entry.lang)
    ids = [
        identifier,
        *map(authority_iri, (entry.uri, *parts.strings("agent_id"))),
        *map(_lattes, parts.strings("lattes")),
    ]
    return Person(
        name,
        entry.lang,
        tuple(dict.fromkeys(filter(None, ids))),
        tuple(CitationForm(form.text, form.scheme) for form in parts["citation_form"]),
        tuple(filter(None, (body_of(body, "other") for body in parts["affiliation"] if not _is_genre(body.text)))),
    )


def _is_genre(affiliation: str) -> bool:
    """Some repositories file a person under a collection, such as "Theses and Dissertations"."""
    return parse_type(affiliation) == THESIS and not unit_kind(affiliation)


def _lattes(text: str) -> str:
    return authority_iri("http://lattes.cnpq.br/" + text if text.isdigit() else text)


def _slot(entry: Entry) -> str:
    """The number that ties `advisor1` to `advisor1Lattes`."""
    return "".join(filter(str.isdigit, entry.field.name))


def _listed_ids(sorter: Sorter) -> dict[int, list[str]]:
    """Identifiers from fields beside the names, by `id(entry)`. A doubtful pairing could merge strangers."""
    entries, paired = sorter.entries, dict[int, list[str]]()
    for role in [target[:-3] for target in entries if target in _ID_TARGETS]:
        lists: dict[str, list[tuple[Entry, str]]] = {}
        for entry in entries[role + ".id"]:
            iri = _lattes(entry.text) if "lattes" in entry.field.name.lower() else authority_iri(entry.text)
            if iri:
                lists.setdefault(entry.field.name, []).append((entry, iri))
            else:
                sorter.unused(entry)
        for ids in lists.values():
            names = [name for name in entries[role] if _slot(name) == _slot(ids[0][0])]
            if ids[0][0].field.name in sorter.padded:
                pairs = [(name, found) for name in names for found in ids if name.position == found[0].position]
            elif len(names) == len(ids) or len(names) == 1:
                pairs = list(zip(names * len(ids), ids, strict=False))
            else:
                pairs = []
                sorter.remark(
                    ids[0][0], f"was not used: the identifiers ({len(ids)}) and names ({len(names)}) do not pair"
                )
            for name, (_, iri) in pairs:
                paired.setdefault(id(name), []).append(iri)
    return paired


def _agent(name: str, role: str, entry: Entry, identifier: str) -> Person | Body:
    if entry.field.kind:
        is_body = entry.field.kind == "body"
    elif role in _BODY_KINDS or role == "grantor":
        is_body = not _LIFE_DATES.search(name) or names_body(name)
    else:
        is_body = role not in ALWAYS_PERSONS and ("ror.org" in entry.uri or names_body(name))
    if is_body:
        return body_of(replace(entry, text=name), _BODY_KINDS.get(role, "other")) or Body(name)
    return _person(name, entry, identifier)


def credits(sorter: Sorter, notes: Notes, is_thesis: bool) -> tuple[Credit, ...]:
    """The record's credits in the source's order, then its grantors."""
    found: list[tuple[Credit, Entry]] = []
    credited: list[Path] = []
    listed, country = _listed_ids(sorter), ""
    for entry in with_affiliations(sorter, notes):
        target = entry.rule.target
        if target == "publisher" and len(entry.text) == 2 and entry.text.isupper() and found:
            country = entry.text  # dc.publisher.country, flattened
            continue
        if target == "funder" and entry.text.count(" ") > _LONGEST_NAME:
            notes.notes.append(Text(entry.text, entry.lang))  # an acknowledgement, not a name
            continue
        for written in listed_names(entry, target in _BODY_KINDS):
            name, words, identifier = (written, "", "") if target in _BODY_KINDS else name_and_role(written)
            name = name or entry.parts.first("acronym")
            if name in sorter.profile.placeholders:
                continue
            if is_placeholder(name) or name.startswith(("http://", "https://")) or name.lower() in ("et al", "et al."):
                continue
            for role, role_text in _roles(entry, words, target):
                if role == "grantor":
                    credited.append(path_of(replace(entry, text=name), _granting_kind(name, role_text)))
                    continue
                agent = _agent(name, role, entry, identifier)
                for address in entry.parts["url"] if isinstance(agent, Person) else ():
                    sorter.unused(address, holder=entry.rule.name + "/")
                if ids := listed.get(id(entry)):
                    agent = replace(agent, ids=tuple(dict.fromkeys((*agent.ids, *ids))))
                found.append((Credit(cast(Role, role), agent, role_text), entry))
    kept, hints = _granting_bodies(found, credited) if is_thesis else ([credit for credit, _ in found], [])
    if notes.advisors and not any(credit.role == "advisor" for credit in kept):
        named = {Person(name) for name in notes.advisors}
        kept = [credit for credit in kept if credit.role != "contributor" or credit.agent not in named]
        kept += [Credit("advisor", Person(name)) for name in notes.advisors]
    if not any(credit.role == "committee" for credit in kept):
        kept += [Credit("committee", Person(name)) for name in notes.committee]
    if is_thesis:
        hints += [list(unit_path(text, "")) for text in notes.grantors]
    return (*one_per_script(_distinct(kept)), *grantors(sorter.entries, credited, hints, country))


def _roles(entry: Entry, words: str, target: str) -> list[tuple[str, str]]:
    stated = entry.field.role or words or entry.parts.first("role")
    if not stated:
        return [(target, "")]
    roles: dict[str, str] = {}
    for each in stated.split("|"):
        role = role_of(each)
        if role and (target in ("author", "contributor") or {role, target} <= ALWAYS_PERSONS):
            roles.setdefault(role, "" if "://" in each or len(each) < 4 else each)
    # A creator in a role of no slot of its own, such as composer, is still the creator.
    if not roles or (target == "author" and roles.keys() <= {"contributor", "adapter", "narrator"}):
        return [(target, "" if "://" in stated else stated.partition("|")[0])]
    return list(roles.items())


def _granting_kind(name: str, role_text: str) -> str:
    kind = unit_kind(role_text)
    return kind if kind in RANKS else "institution" if "institution" in role_text.lower() else "grantor"


def _granting_bodies(found: list[tuple[Credit, Entry]], credited: list[Path]) -> tuple[list[Credit], list[Path]]:
    """Of a thesis's bodies, a university named as creator or contributor grants it, and one that publishes it may."""
    by_person = any(credit.role == "author" and isinstance(credit.agent, Person) for credit, _ in found)
    kept, hints, doubtful = [], [], []
    for credit, entry in found:
        if isinstance(credit.agent, Body):
            path = path_of(entry, "")
            kinds = {unit_kind(body.name) for body in path}
            academic = "not" not in kinds and not kinds.isdisjoint(RANKS)
            if credit.role == "publisher" and academic and (kinds != {"faculty"} or "college" in entry.text.lower()):
                hints.append(path)
            elif credit.role == "contributor" or (credit.role == "author" and by_person):
                if academic and kinds != {"faculty"}:
                    credited.append(path)
                    continue
                if credit.role == "author":
                    if "not" not in kinds:
                        doubtful.append(path_of(entry, "institution"))
                    credit = Credit("publisher" if "not" in kinds else "contributor", credit.agent)
                elif academic:
                    hints.append(path)
        kept.append(credit)
    return kept, hints + doubtful


def _distinct(found: list[Credit]) -> list[Credit]:
    """Without repeats, and without a contributor whose real role another field gives."""
    exact = {credit.agent.name for credit in found if credit.role != "contributor"}
    return [credit for credit in dict.fromkeys(found) if credit.role != "contributor" or credit.agent.name not in exact]


def owner_of(entry: Entry) -> Person | Body:
    return named_body(entry.text, "library", entry.lang) if names_body(entry.text) else _person(entry.text, entry, "")
