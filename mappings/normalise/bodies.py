"""Bodies from their names: acronyms, and units within units."""

import re
from functools import lru_cache
from typing import cast

from msgspec.structs import replace

from mappings.model.cleaning import without_full_stop
from mappings.model.record import Body, BodyKind, Text
from mappings.normalise.entries import Entry
from ontology.codes import WordList
from ontology.identifiers import authority_iri, digits_of, to_iri
from ontology.names.bodies import GRANTING, academic_sort
from ontology.names.spelling import romanise
from ontology.text import words

RANKS = {"institution": 0, "faculty": 1, "department": 2, "programme": 3}

_LONGEST_NAME = 400
_UNITS = WordList("words", "units", "mappings")
_ACRONYM = re.compile(r"(.{4,}?)(?: ?\(([^\s()]{2,14}(?: [^\s()]{2,6})?)\)| [-–—] (\S{2,14}))")
_LEADING_ACRONYM = re.compile(r"(\S{2,14}) [-–—] (.{8,})")
_PLACE_FIRST = re.compile(r"([^:.]{3,30}(?=: )|[^:.,]{3,20}, [^:.,]{2,20})[.:] (.+)")
_SUPPLIED = re.compile(r"\[([^][]+)\]\.?")  # cataloguers bracket what the item itself does not say
_BY_LANGUAGE = re.compile(r"[a-z]{2}=[^|=]+(?:\|[a-z]{2}=[^|=]+)*\|?")
_GOES_ON = re.compile(r"(?:and|&|y|e|et|und|και) ")
_BREAK = re.compile(r"(, |; |: | / |(?<=\w{4})/(?=[A-Z][a-z]{3})| [-–—|>] |\. )")


def _is_acronym(text: str) -> bool:
    letters = [letter for letter in text if letter.isalpha()]
    capitals = sum(letter.isupper() for letter in letters)
    return capitals >= 2 and capitals * 5 >= len(letters) * 2 and text not in ("U.S.", "USA", "UK")


def split_acronym(text: str) -> tuple[str, str]:
    """`Name (ACRONYM)`, `Name - ACRONYM` and `ACRONYM - Name` as a name and an acronym."""
    if (found := _ACRONYM.fullmatch(text)) and _is_acronym(acronym := found[2] or found[3]):
        # In a name written in capitals, any word after a dash looks like an acronym.
        if found[2] or not found[1].isupper() or acronym[0] == found[1][0]:
            return found[1].rstrip(" ,-"), acronym
    elif (found := _LEADING_ACRONYM.fullmatch(text)) and _is_acronym(found[1]) and not found[2].isupper():
        return found[2], found[1]
    return text, ""


@lru_cache(maxsize=8192)
def unit_kind(name: str) -> str:
    """institution, faculty, department or programme as a name shows it; "not" for a press or library; else ""."""
    opening, anywhere = _UNITS.opening(name), _UNITS.find(name)
    # "School of Library Studies" is a faculty, but "Institute of Technology of X" an institution.
    outranked = (opening, anywhere) in (("faculty", "institution"), ("institution", "not"))
    listed = opening if opening and not outranked else anywhere
    return listed if listed not in ("", "faculty") else _in_any_language(name, listed)


def _in_any_language(name: str, listed: str) -> str:
    sorts = {academic_sort(word) for word in words(romanise(name))}
    if listed:
        return "institution" if "university" in sorts else listed
    sorts = {"institution" if sort in GRANTING else sort for sort in sorts}
    return next((sort for sort in ("not", "institution", "programme", "department", "faculty") if sort in sorts), "")


def _pieces(text: str, kind: str) -> list[str]:
    """Cut a name where another unit begins. `University of California, Berkeley` stays whole."""
    steps = _BREAK.split(text)
    pieces = steps[:1]
    for mark, step in zip(steps[1::2], steps[2::2], strict=True):
        last, before, after = pieces[-1], unit_kind(pieces[-1]), unit_kind(step)
        stop = mark == ". " and re.search(r"[^\s.]{5,}$| \w [^\s.]{4}$|\)$", last) is not None
        if (mark == ". " and not stop) or _GOES_ON.match(step):
            cut = False
        elif after in RANKS:
            cut = before in RANKS and (stop or after != before or after == "faculty")
        else:
            named_later = any(unit_kind(later) in RANKS for later in steps[steps.index(step) :: 2])
            implied = kind == "department" and mark == ", " and not named_later
            cut = before in RANKS and (stop or (implied and before == "institution")) and not _is_acronym(step)
        if cut:
            pieces.append(step)
        else:
            pieces[-1] += mark + step
    return pieces


@lru_cache(maxsize=8192)
def unit_path(text: str, kind: str, lang: str = "") -> tuple[Body, ...]:
    """The units that a text names, broadest first. `kind` is what its field holds, if the field says."""
    if _BY_LANGUAGE.fullmatch(text):
        return _translated(text, kind)
    if supplied := _SUPPLIED.fullmatch(text):
        text = supplied[1]
    if (
        (imprint := _PLACE_FIRST.fullmatch(text))
        and not unit_kind(imprint[1])
        and unit_kind(imprint[2]) == "institution"
    ):
        text = imprint[2]
    steps = [step.strip() for step in text.split("::") if step.strip()]
    pieces = [text] if len(text) > _LONGEST_NAME else [piece for step in steps for piece in _pieces(step, kind)]
    names = [without_full_stop(piece) for piece in pieces]
    path: list[Body] = []
    for number, written in enumerate(names):
        name, acronym = split_acronym(written)
        shown = unit_kind(name)
        if (
            kind == "department"
            and (number or len(names) == 1)
            and shown == "institution"
            and "niver" not in name.lower()
        ):
            shown = "faculty"  # a polytechnic or national institute within a university
        if len(names) == 1 and kind in RANKS:
            # Registries put faculties in the department field, and "Boston College" in the institution's.
            shown = shown if shown in RANKS and (kind == "department" or shown == "department") else kind
        elif shown not in RANKS:
            last = number == len(names) - 1
            if number == 0 and kind in ("", "institution"):
                shown = "institution"
            else:
                shown = ("programme" if kind == "programme" else "department") if last else "faculty"
        elif (
            shown == "faculty" and number == 0 and kind == "institution" and "institution" not in map(unit_kind, names)
        ):
            shown = "institution"
        path.append(Body(name, cast(BodyKind, shown), lang, acronym))
    return tuple(sorted((body for body in path if body.name), key=lambda body: RANKS[body.kind]))


def _translated(text: str, kind: str) -> tuple[Body, ...]:
    """Nordic repositories put all languages into one value: `fi=Oulun yliopisto|en=University of Oulu|`."""
    said = [part.partition("=")[::2] for part in text.split("|") if part]
    first, *others = (unit_path(name.strip(), kind, lang) for lang, name in said)
    alike = [path for path in others if len(path) == len(first)]
    return tuple(
        replace(body, names=tuple(Text(p[at].name, p[at].lang) for p in alike)) for at, body in enumerate(first)
    )


def chain(path: tuple[Body, ...] | list[Body]) -> Body:
    """The last body of a path, with the others as its parents."""
    body = path[0]
    for unit in path[1:]:
        body = replace(unit, parent=body)
    return body


def described(body: Body, entry: Entry) -> Body:
    """The body with the identifiers and details that its field carries."""
    parts = entry.parts
    if not parts and not entry.uri:
        return body
    ids = [authority_iri(text) for text in (entry.uri, *parts.strings("agent_id"))]
    return replace(
        body,
        ids=tuple(dict.fromkeys(filter(None, ids))),
        acronym=parts.first("acronym") or body.acronym,
        country=parts.first("country"),
        state=parts.first("state"),
        cnpj=cnpj if len(cnpj := digits_of(parts.first("cnpj"))) == 14 else "",
        url=to_iri(parts.first("url")),
        areas=tuple(parts.strings("area")),
        host=next(filter(None, (body_of(host, "institution") for host in parts["host"])), None),
    )


@lru_cache(maxsize=8192)
def named_body(text: str, kind: BodyKind, lang: str = "") -> Body:
    """A body that grants no degree here. A university and its units are still known for what they are."""
    if kind not in ("library", "funder") and ("::" in text or unit_kind(text) in RANKS):
        path = unit_path(text, "", lang)
        if path and (len(path) > 1 or unit_kind(text) == "institution"):
            return chain(path)
    name, acronym = split_acronym(text.replace("::", ". "))
    return Body(name, kind, lang, acronym)


def body_of(entry: Entry, kind: BodyKind) -> Body | None:
    name = entry.text or entry.parts.first("acronym")
    return described(named_body(name, kind, entry.lang), entry) if name else None
