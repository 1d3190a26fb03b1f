"""The members of any JSON object as fields."""

from collections.abc import Iterator
from typing import Any

from mappings.input.formats import dspace
from mappings.model.fields import Field
from mappings.profiles.headers import split_tag
from ontology.languages import parse_language


def members(item: dict[str, Any]) -> Iterator[Field]:
    for header, value in item.items():
        if header != "@context":
            yield from _fields(*split_tag(header), value, loose=True)


def _fields(name: str, lang: str, value: object, loose: bool) -> Iterator[Field]:
    if isinstance(value, list):
        for each in value:
            yield from _fields(name, lang, each, loose=False)
    elif isinstance(value, dict):
        text = value.get("value", value.get("@value"))
        if value.get("is_public") is False:  # Omeka's mark on one value
            yield Field(name, parts=tuple(members(value)), passed_over="unused")
        elif text is not None and value.keys() <= {"value", "@value", "lang", "language", "@language", "@type"}:
            lang = str(value.get("lang") or value.get("language") or value.get("@language") or lang)
            yield from _fields(name, lang, text, loose=False)
        elif value and all(map(is_language_tag, value)):
            for tag, each in value.items():
                yield from _fields(name, tag, each, loose)
        elif parts := tuple(members(value)):
            yield Field(name, parts=parts)
    elif isinstance(value, str):
        values = value.split("||") if "|||" not in value else [value]
        yield from (dspace.valued(name, each, lang, loose=loose and len(values) == 1) for each in values)
    elif value is not None:
        yield Field(name, str(value).lower().removesuffix(".0"), lang)


def is_language_tag(key: str) -> bool:
    return key != "id" and (len(key) == 2 or (len(key) == 5 and key[2] in "-_")) and bool(parse_language(key))
