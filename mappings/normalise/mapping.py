"""From a record as received to a Record, under a profile."""

import re
from typing import Any, TypeVar

import msgspec
from msgspec.structs import replace

from mappings.model.privacy import publishable_id, stated_cpfs
from mappings.model.properties import COPIED, Property
from mappings.model.received import Mapped, Received, Remark
from mappings.model.record import Credit, Date, Extra, Record, Text
from mappings.model.targets import ROLES
from mappings.normalise.access import access_and_rights, withheld
from mappings.normalise.copies import Holdings, holdings
from mappings.normalise.credits import credits
from mappings.normalise.dating import dating
from mappings.normalise.entries import Entries, Sorter, sorted_fields
from mappings.normalise.extent import extent_of
from mappings.normalise.extras import extras, flag, typed_value
from mappings.normalise.kinds import kind_of
from mappings.normalise.lineage import with_lineage
from mappings.normalise.notes import read_notes
from mappings.normalise.resemblance import resembling, suspects, unlabelled_advisor
from mappings.normalise.shelves import shelves
from mappings.normalise.subjects import coverage, terms
from mappings.normalise.ties import as_relations
from mappings.normalise.unusable import name_unusable
from mappings.profiles.profile import Profile
from ontology.codes import THESIS_TYPES
from ontology.errors import InputError
from ontology.identifiers import to_iri, work_identifier
from ontology.languages import parse_language
from ontology.terms import expand
from ontology.text import digest

T = TypeVar("T")

_IDENTIFIER = expand("dcterms:identifier")
#: Works that carry the ISBN of the volume that they appeared in.
_PARTS_OF_VOLUMES = frozenset({"c_3248", "c_5794", "c_c94f", "c_6670", "c_6501", "c_2df8fbb1"})
#: Syntaxes in which the values of one field have an order, and the fields themselves have none.
_UNORDERED = frozenset({"table", "json", "rdf"})
_ROLE_ORDER = {role: number for number, role in enumerate((*ROLES, "grantor"))}
_CODE = re.compile(r"\(\w+\)\S|https?://")
_REPLACED = re.compile(r"(?i)is ?(?:previous ?version ?of|obsoleted ?by|replaced ?by)")
_ISSN = re.compile(r"(?i)issn|^[0-9]{4}-?[0-9]{3}[0-9X]$")


def map_received(received: Received, profile: Profile) -> Mapped:
    """Pure. Raises InputError if the record cannot be used."""
    return map_sorted(sorted_fields(received, profile), received)


def map_sorted(sorter: Sorter, received: Received) -> Mapped:
    entries, profile = sorter.entries, sorter.profile
    if not entries and not received.id:
        unknown = ", ".join(list(sorter.unmapped)[:5])
        raise InputError(
            f"the profile {profile.name} knows none of its fields ({unknown})" if unknown else "it is empty"
        )
    record, held = _record(sorter, received)
    is_bare = not (record.titles or record.credits or record.abstracts)
    # A record without a file is one that the ledger holds already, and that keeps what little it says.
    if is_bare and received.file and received.syntax != "table" and len(sorter.unmapped) > len(entries):
        unknown = ", ".join(list(sorter.unmapped)[:5])
        raise InputError(f"its format is not understood: it has no title or author, but fields such as {unknown}")
    if not record.titles:
        sorter.remarks.append(Remark("title", "the record has no title"))
    given = received.id and publishable_id(received.id, stated_cpfs(sorter.fields))
    record = replace(record, id=given or _own_id(entries, held) or _content_hash(record))
    record = with_lineage(record, entries)
    name_unusable(sorter)
    similar = tuple(resembling(sorter.unmapped, record)) if sorter.unmapped else ()
    similar += tuple(unlabelled_advisor(entries, record)) if "contributor" in entries else ()
    return Mapped(record, tuple(sorter.remarks), tuple(sorter.unmapped), similar, suspects(record))


def _distinct(values: list[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values)) if len(values) > 1 else tuple(values)


def _by_role(credited: tuple[Credit, ...]) -> tuple[Credit, ...]:
    return tuple(sorted(credited, key=lambda credit: _ROLE_ORDER[credit.role]))


def _record(sorter: Sorter, received: Received) -> tuple[Record, Holdings]:
    entries = sorter.entries
    notes = read_notes(entries)
    kind = kind_of(entries, notes)
    is_thesis = kind.type in THESIS_TYPES
    when = dating(sorter, notes, is_thesis)
    extent = extent_of(entries, is_thesis)
    held = holdings(sorter, extent, notes.printed_copy)
    subjects, classes, loose_terms = terms(entries, notes.keywords, sorter.padded)
    languages = _languages(sorter)
    credited = credits(sorter, notes, is_thesis)
    if kind.type in _PARTS_OF_VOLUMES:
        held.local += [iri for iri in held.identifiers if iri.startswith("urn:isbn:")]
        held.identifiers = {iri: None for iri in held.identifiers if not iri.startswith("urn:isbn:")}
    published_as = _links(entries.strings("published_as")) + notes.published_as
    published = flag(sorter, "published")
    wholes = entries.strings("venue") + entries.strings("part_of")
    venue = next((text for text in wholes if not _CODE.match(text)), "")
    related = as_relations(entries) + [text for text in wholes if text != venue]
    citations = entries.strings("citation") + held.citations
    identifiers = [Extra("manifestation", _IDENTIFIER, text) for text in held.local]
    values: dict[str, Any] = {
        "type": kind.type,
        "type_texts": _distinct(entries.texts("type")),
        "degree": kind.degree,
        "degree_title": kind.degree_title,
        "form": kind.form,
        "year": when.year,
        "earliest_year": when.span[0],
        "latest_year": when.span[1],
        "credits": _by_role(credited) if received.syntax in _UNORDERED else credited,
        "subjects": subjects,
        "classes": classes,
        "distinguished": flag(sorter, "distinguished"),
        "survey": flag(sorter, "survey"),
        "published": True if published is None and (published_as or notes.also_a_book) else published,
        "published_as": _distinct(published_as),
        "relations": _distinct(_links(related) + loose_terms),
        "languages": languages,
        "abstracts": _distinct(notes.abstracts),
        "extent": _distinct(extent.texts),
        "titles": _titles(entries, languages),
        "alternative_titles": _distinct(entries.texts("alternative_title")),
        "carrier": held.carrier,
        "notes": _distinct(notes.notes + [Text(text) for text in citations[1:] if text != citations[0]]),
        "identifiers": tuple(held.identifiers),
        "citation": citations[0] if citations else "",
        "venue": venue,
        "formats": tuple(held.formats),
        "copies": tuple(held.copies),
        "withheld": withheld(sorter, received),
        "version_number": _version_number(sorter),
        "shelves": shelves(entries, received.sets, sorter.profile),
        "extras": _distinct(extras(sorter) + identifiers),
    }
    values |= {one.field: _copied(sorter, one) for one in COPIED}
    values["spatial"], values["temporal"] = coverage(entries)
    values |= (
        when.dates | extent.measures | access_and_rights(sorter, held.copies, when.dates) | _defence_place(entries)
    )
    return Record("", **values), held


def _copied(sorter: Sorter, property: Property) -> object:
    entries, target = sorter.entries, property.field
    match property.shape:
        case "string":
            return entries.first(target)
        case "integer":
            return _integer(sorter, target)
        case "strings":
            return _distinct(entries.strings(target))
        case "texts":
            return _distinct(entries.texts(target))


def _integer(sorter: Sorter, target: str) -> int | None:
    for entry in sorter.entries[target]:
        if value := typed_value(entry.text, "integer"):
            return int(value)
        sorter.remark(entry, "is not a valid integer")
    return None


def _version_number(sorter: Sorter) -> int | None:
    is_replaced = any(_REPLACED.search(entry.field.role or entry.field.name) for entry in sorter.entries["relation"])
    return _integer(sorter, "version_number") or (0 if is_replaced else None)


def _links(texts: list[str]) -> list[str]:
    return [work_identifier(text) or (" " not in text and to_iri(text)) or text for text in texts if text]


def _languages(sorter: Sorter) -> tuple[str, ...]:
    """One tag per language: `spa` and `Español`, or `en` and `en_US`, are one."""
    found: dict[str, str] = {}
    for entry in sorter.entries["language"]:
        text = entry.text or entry.uri
        tags = [parse_language(text)]
        if not tags[0] or "," in text or "/" in text[:8].replace("://", ""):
            tags = [parse_language(word) for word in re.split(r"[,/]| (?=[a-z]{2}$)|(?<=^[a-z]{3})(?=[a-z]{3}$)", text)]
        if not any(tags) and text.lower() not in ("other", "und", "mul", "zxx") and not text.startswith("http"):
            sorter.remark(entry, "is not a language", "write a code such as en or por")
        for tag in filter(None, tags):
            found.setdefault(tag.partition("-")[0], tag)
    return tuple(found.values())


def _titles(entries: Entries, languages: tuple[str, ...]) -> tuple[Text, ...]:
    titles: dict[str, Text] = {}
    for title in entries.texts("title"):
        if title.value not in titles or not titles[title.value].lang:
            titles[title.value] = title
    found = list(titles.values())
    if found and (subtitle := entries.first("subtitle")) and subtitle not in found[0].value:
        found[0] = Text(f"{found[0].value.rstrip(' :')}: {subtitle}", found[0].lang)
    if len(found) > 1 and languages and found[0].lang:
        found.sort(key=lambda title: title.lang[:2] != languages[0][:2])
    return tuple(found)


def _defence_place(entries: Entries) -> dict[str, str]:
    parts = entries["defence_place"][0].parts if "defence_place" in entries else entries
    city, state = entries.first("defence_place"), parts.first("state") or entries.first("defence_state")
    if not state and (found := re.fullmatch(r"(.+?) ?[,/-] ?([A-Z]{2})", city)):
        city, state = found.groups()
    country = parts.first("country") or entries.first("defence_country")
    return {"defence_place": city, "defence_state": state, "defence_country": country}


def _own_id(entries: Entries, held: Holdings) -> str:
    """The record's own id, else its handle, DOI or URL, else its only local identifier."""
    if own := entries.first("id") or entries.first("document_id"):
        return own
    for start in ("https://hdl.handle.net/", "https://doi.org/"):
        if found := next((iri for iri in held.identifiers if iri.startswith(start)), ""):
            return found
    # A site's bare address is shared by all its records.
    urls = sorted((copy for copy in held.copies if re.match(r"\w+://[^/]+/.", copy.url)), key=lambda c: not c.landing)
    if urls:
        return urls[0].url
    local = held.local[0] if len(held.local) == 1 else ""
    return local if re.fullmatch(r"\S*[0-9]\S*", local) and not _ISSN.search(local) and "isbn" not in local else ""


def _content_hash(record: Record) -> str:
    """Of what the record says, not of how its file spells it or which collection its row is in."""
    names = ("created", "issued", "defended", "submitted", "available", "recorded")
    dates = {name: Date("", date.iso) for name in names if (date := getattr(record, name))}
    plain = replace(record, shelves=(), withheld="", embargo_end="", earliest_year=None, latest_year=None, **dates)
    plain = replace(plain, lease_end="", version_number=None, copies=tuple(replace(c, use="") for c in plain.copies))
    return digest(msgspec.json.encode(plain).decode())
