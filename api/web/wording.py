"""The site's plain words for the catalogue's codes and properties, in the reader's language."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from api.translation import Domain, later, reader
from graphstore.search.facets import FACETS
from graphstore.views.definition import builtin_views
from mappings.model.access import has_ended, today
from ontology import languages
from ontology.codes import load_table, type_label
from ontology.media import media_label
from ontology.reasons import Reason
from ontology.vocabularies import vocabularies


def _further() -> Iterator[tuple[str, str]]:
    """The messages that are data: the word lists, the names of types and facets, and what the built-in views say."""
    texts = [text for name, table in load_table("words", "api.web").items() if name != "rdf" for text in table.values()]
    texts += [phrase for phrases in load_table("phrases", "api.web").values() for phrase in phrases]
    texts += [sentence(type_label(code)) for code in load_table("codes")["coar"]]
    texts += [
        text for view in builtin_views().values() for text in (view.title, view.description, view.rule, view.empty)
    ]
    texts += [
        *load_table("reasons").values(),
        *(text for one in vocabularies().values() for text in (one.wording.stated, one.wording.inferred)),
    ]
    texts += [facet.label for facet in FACETS.values()]
    return (("", text) for text in texts if text)


DOMAIN = Domain(Path(__file__).parent, _further)
tr, trn = DOMAIN.tr, DOMAIN.trn

STATUSES = {
    400: later("That request cannot be answered"),
    404: later("There is no such page"),
    410: later("This has been withdrawn"),
}

_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|[_-]")
_VIEW_ROOT = re.compile("collections/[^/]+/")


def words(table: str) -> Mapping[str, str]:
    """One table of data/words.toml, in the file's order."""
    return _translated(table, reader.language())


@cache
def _translated(table: str, language: str) -> Mapping[str, str]:
    return {code: tr(text) for code, text in load_table("words", "api.web")[table].items()}


def word(table: str, code: str) -> str:
    """The name of a code, such as a COAR type or an access level."""
    if namer := _NAMERS.get(table):
        return code if (name := namer(code)) == code else tr(sentence(name))
    return words(table).get(code) or sentence(code)


def has_words(table: str) -> bool:
    return table in _NAMERS or table in load_table("words", "api.web")


def language_name(tag: str) -> str:
    """As it is written within a sentence."""
    code, _, rest = tag.partition("-")
    name = reader.locale().languages.get(code) if reader.language() != "en" else None
    return f"{name} ({rest})" if name and rest else name or languages.language_name(tag)


_NAMERS = {"type": type_label, "language": language_name, "format": media_label}


def access_words(access: str, embargo_end: str) -> str:
    """An embargo that is running says more than the level that follows it."""
    if embargo_end and not has_ended(embargo_end, today()):
        return tr("Under embargo until {day}", day=reader.day(embargo_end))
    return access and word("access", access)


def plain_label(path: str, label: str) -> str:
    """Subdivided headings get a dash. Some collections are labelled by their view or by a code list, not by records."""
    if path.startswith(("subjects/", "collections/")):
        label = label.replace("--", " – ")
    if _VIEW_ROOT.fullmatch(path) or path.startswith("collections/surveys/"):
        return tr(label)
    if path.startswith("collections/formats/"):
        return word("format", label)
    return tr(sentence(label)) if path.startswith("collections/types/") else label


def property_name(name: str) -> str:
    """For a prefixed name or an IRI. One that is not listed, such as a profile's own, is named after its last part."""
    local = re.split(r"[:/#]", name.rstrip("/#"))[-1]
    return words("property").get(name) or sentence(_WORD_START.sub(" ", local).lower())


def evidence(reason: Reason) -> str:
    return reason.worded(tr)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def works_counted(count: int) -> str:
    return trn("{count} work", "{count} works", count)


def byte_size(count: float) -> str:
    if count < 1000:
        return trn("{count} byte", "{count} bytes", int(count))
    for unit in ("kB", "MB"):
        if (count := count / 1000) < 1000:
            return f"{reader.number(count, int(unit == 'MB'))} {unit}"
    return f"{reader.number(count / 1000, 1)} GB"


def degrees(value: float, sides: str, places: int) -> str:
    """A latitude if `sides` is "NS", or a longitude if it is "EW"."""
    return f"{reader.number(abs(value), places)}°{words('compass')[sides[value < 0]] if value % 180 else ''}"
