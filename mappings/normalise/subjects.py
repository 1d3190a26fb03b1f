"""Subjects, classes, and coverage in space and time."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from msgspec.structs import replace

from mappings.model.cleaning import is_placeholder, split_outside_brackets, without_full_stop
from mappings.model.record import Period, Term, Text
from mappings.normalise.entries import Entries, Entry
from mappings.profiles.profile import builtin
from ontology.codes import WordList, load_table
from ontology.dates import parse_period
from ontology.identifiers import authority_iri, to_iri
from ontology.text import key

_SUBJECT_SCHEMES = WordList("words", "subject_schemes", "mappings")
_CLASS_SCHEMES = WordList("words", "class_schemes", "mappings")
_SUBDIVISIONS = WordList("words", "subdivisions", "mappings")
# The Library of Congress gave its subdivisions records of their own from 1999 on. Headings that read alike are older.
_SINCE_1999 = re.compile(r"/sh(?:99|00|20)\d+$")
_CODED = re.compile(r"(.+?) ?\[([^\[\]]*[0-9][^\[\]]*|[A-Z]{1,3}(?:-[A-Z]{1,3})?)\]")
_PARALLEL = re.compile(r"([^\W\d]{3}[^=]*) = ([^\W\d]{3}[^=]*)")  # one term in two languages
_SPACED = re.compile(r"[^·,]+(?: · [^·,]+)+|[\u3040-\u9fff]+(?: [\u3040-\u9fff]+){2,}")  # two may be a name
_WITH_URL = re.compile(r"(.+?) ?\(URL: ?(\S+)\)")
_NAMED_CLASS = re.compile(r"\(classificationName=([^,)]+)[^)]*\)(.+)")
_NOTATION = re.compile(r"(?:[A-Z]{1,3} ?)?[0-9][0-9A-Z./:()' -]*|[A-Z]{1,2}")
_CLASS_URI = re.compile(
    r"info:eu-repo/classification/(\w+)/(.+)|https?://purl\.org/pe-repo/(ocde)/ford#(.+)|(ddc):(.+)"
)
_CNPQ_CODE = re.compile(r"\b[1-9](?:(?:\.[0-9]{2}){3}(?:-[0-9])?|[0-9]{6}-[0-9]|0[0-9]{6})\b")
_URI_SCHEMES = {
    "d-nb.info/gnd": "GND",
    "authorities/subjects": "LCSH",
    "/fast/": "FAST",
    "/mesh/": "MeSH",
    "/aat/": "AAT",
}


@lru_cache(maxsize=1024)
def _scheme(name: str) -> tuple[str, bool]:
    """A scheme's usual name, and whether it is a classification."""
    name = name.rpartition(":")[2] if name.startswith("dcterms:") else name
    if known := _CLASS_SCHEMES.exact(name):
        return known, True
    known = _SUBJECT_SCHEMES.exact(name)
    return "" if known == "-" else known or name, name.lower() == "classification"


@lru_cache(maxsize=65536)
def _term(text: str, lang: str, scheme: str, uri: str, is_class: bool) -> tuple[Term | None, bool]:
    code = ""
    if found := _NAMED_CLASS.fullmatch(text):
        scheme, text, is_class = found[1], found[2], True
        if " - " in text:
            code, _, text = text.partition(" - ")
    elif found := _CLASS_URI.fullmatch(text):
        uri = text if text.startswith("http") else ""
        (scheme, text), is_class = filter(None, found.groups()), True
    elif found := _WITH_URL.fullmatch(text):
        text, uri = found.groups()
    if (found := _CODED.fullmatch(text)) and (found[1].endswith(" ") or " [" in text):
        text, code = found.groups()
    steps = [step.strip() for step in text.split("::") if step.strip()] if re.search(r"\w ?:: ?\w", text) else [text]
    if len(steps) > 1 and steps[0].upper() == "CNPQ":
        scheme, steps = "CNPq", steps[1:]
    scheme, classifies = _scheme(scheme)
    is_class |= classifies
    uri = (to_iri(uri) if is_class else authority_iri(uri)) if uri else ""
    scheme = "" if scheme.lower() == "classification" else scheme
    scheme = scheme or next((name for mark, name in _URI_SCHEMES.items() if mark in uri), "")
    label = without_full_stop(re.sub(r" ?(?<!-)--(?!-) ?", "--", steps[-1]))
    if is_class and not code and _NOTATION.fullmatch(label):
        code = label
    if is_placeholder(label):
        return None, False
    return Term(label, lang, scheme, code, uri, tuple(steps[:-1])), is_class


@cache
def _cnpq_areas() -> frozenset[str]:
    return frozenset(key(name) for names in load_table("cnpq")["captions"].values() for name in names.split("|"))


def _is_cnpq_area(entry: Entry) -> bool:
    """By the scheme that its field names, by its code, or by the area with which it or its path begins."""
    if _scheme(entry.field.scheme)[0] == "CNPq" or _CNPQ_CODE.search(entry.text):
        return True
    return (first := key(entry.text.partition("::")[0])) == "cnpq" or first in _cnpq_areas()


def _keywords(entry: Entry, alone: bool) -> list[str]:
    """Commas part keywords only where nothing else does; `Chemistry, Analytic` is one heading."""
    label, colon, rest = (text := entry.text).partition(": ")
    if colon and (named := builtin("spreadsheet").match(label)) and named.rule.target == "keywords":
        text = rest  # pasted with its label
    if alone and entry.rule.target == "keywords" and _SPACED.fullmatch(text):
        return [one for one in text.split(" · " if "·" in text else " ") if one]
    if found := _PARALLEL.fullmatch(text):
        return list(found.groups())
    if entry.rule.target in ("note", "description"):
        return split_outside_brackets(text, ";" if ";" in text else ",")
    if (
        not alone
        or "," not in text
        or entry.scheme
        or entry.rule.separator is not None
        or re.search(r"--|::|, [0-9]{4}", text)
    ):
        return [text]
    listed = entry.rule.target == "keywords"
    return split_outside_brackets(text, ", " if ", " in text else ",") if listed or text.count(", ") >= 3 else [text]


def _paired(entries: list[Entry], uris: list[Entry], spare: list[str], padded: set[str]) -> list[Entry]:
    """Terms with the URIs from a list beside them, where every term of a scheme has one or a placeholder for one."""
    in_step = all(entry.position == n for n, entry in enumerate(entries))
    if in_step and all(uri.field.name in padded and not uri.scheme and uri.position < len(entries) for uri in uris):
        for listed in uris:
            entries[listed.position] = replace(entries[listed.position], uri=listed.text)
        return entries
    for scheme in dict.fromkeys(uri.scheme for uri in uris):
        given = [uri.text for uri in uris if uri.scheme == scheme]
        places = [n for n, entry in enumerate(entries) if not scheme or entry.scheme == scheme]
        if len(places) != len(given):
            places = [n for n in places if entries[n].scheme]  # free keywords have no URI
        if len(places) == len(given):
            for n, uri in zip(places, given, strict=True):
                entries[n] = replace(entries[n], uri=uri)
        else:
            spare += filter(None, map(to_iri, given))
    return entries


def _whole_headings(given: Iterable[Term]) -> list[Term]:
    """Some systems give each step of `Water-supply--Management` as a term. Its URI shows which is a subdivision."""
    whole: list[Term] = []
    for term in given:
        if whole and whole[-1].scheme == "LCSH" and _SINCE_1999.search(term.uri) and _SUBDIVISIONS.exact(term.label):
            whole[-1] = replace(whole[-1], label=f"{whole[-1].label}--{term.label}", uri="")
        else:
            whole.append(term)
    return whole


def terms(
    entries: Entries, from_notes: list[Entry], padded: set[str]
) -> tuple[tuple[Term, ...], tuple[Term, ...], list[str]]:
    """Subjects, classes, and the URIs of terms that could not be tied to a label."""
    spare: list[str] = []
    given = _paired(entries["subject"] + entries["keywords"] + from_notes, entries["subject.id"], spare, padded)
    given += _paired(
        entries["class"] + list(filter(_is_cnpq_area, entries["scope"])), entries["class.id"], spare, padded
    )
    counts: dict[tuple[str, str], int] = {}
    for entry in given:
        counts[entry.field.name, entry.lang] = counts.get((entry.field.name, entry.lang), 0) + 1
    subjects: dict[Term, None] = {}
    classes: dict[Term, None] = {}
    for entry in given:
        stated_class = entry.rule.target in ("class", "scope")
        if not entry.text:
            spare += filter(None, [to_iri(entry.uri)])
            continue
        for text in [entry.text] if stated_class else _keywords(entry, counts[entry.field.name, entry.lang] == 1):
            term, is_class = _term(text, entry.lang, entry.scheme, entry.uri, stated_class)
            if term and not is_class and term.label.startswith(("http://", "https://")):
                spare += filter(None, [to_iri(term.label)])
            elif term:
                (classes if is_class else subjects)[term] = None
    paths = {(term.label, term.path) for term in classes if term.path or term.code}
    return (
        tuple(term for term in _whole_headings(subjects) if (term.label, term.path) not in paths),
        tuple(classes),
        spare,
    )


def coverage(entries: Entries) -> tuple[tuple[Text, ...], tuple[Period, ...]]:
    """Places and periods. An unqualified value is a period if it reads as one."""
    places = entries.texts("spatial")
    periods = [Period(text, *parse_period(text)) for text in entries.strings("temporal")]
    others = [Text(entry.text, entry.lang) for entry in entries["scope"] if entry.text and not _is_cnpq_area(entry)]
    for text in entries.texts("coverage") + others:
        span = ("", "") if re.search(r"east|north|°|[0-9]\.[0-9]{3}", text.value) else parse_period(text.value)
        if any(span) and len(re.findall(r"[^\W\d]{3,}", text.value)) <= 3:
            periods.append(Period(text.value, *span))
        else:
            places.append(text)
    return tuple(dict.fromkeys(places)), tuple(dict.fromkeys(periods))
