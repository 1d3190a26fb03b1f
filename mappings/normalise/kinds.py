"""What kind of work a record describes: its type, degree and form."""

import re

from msgspec import Struct

from mappings.normalise.entries import Entries
from mappings.normalise.notes import Notes
from ontology.codes import (
    DEGREE_OF_THESIS,
    THESIS,
    THESIS_OF_DEGREE,
    THESIS_TYPES,
    VAGUE_TYPES,
    parse_degree,
    parse_form,
    parse_type,
)
from ontology.languages import parse_language

#: ETD-MS 1.1 numbers its levels.
_NUMBERED_LEVELS = {"0": "bachelor", "1": "master", "2": "doctor"}
#: As a whole value these name a degree; within a sentence they do not.
_BARE_LEVELS = {"graduação": "bachelor", "graduacao": "bachelor", "grado": "bachelor"}
_BARE_LEVELS |= {"bc.": "bachelor", "bca.": "bachelor", "mgr.": "master", "mga.": "master"}
_ABBREVIATED = re.compile(r"(?:[A-Z][a-z]{0,4}\. ?){1,3}[A-Z][a-z]{0,5}\.?")
#: French diplomas below the doctorate.
_DIPLOMAS = re.compile("DEA|DESS?|DEUG|DUT?")
#: A Nordic degree between a master's and a doctor's, whose theses are called dissertations too.
_LICENTIATE = re.compile(r"(?i)licentiat|lisensiaat")


class Kind(Struct):
    type: str
    degree: str
    degree_title: str
    form: str


def degree_level(text: str) -> str:
    return _NUMBERED_LEVELS.get(text) or _BARE_LEVELS.get(text.lower()) or parse_degree(text) or _of_initials(text)


def _of_initials(text: str) -> str:
    """The level of a degree that no list has, by its first letter or its last: B.Mus., M.Div., Dr.P.H., E.D.D."""
    if not _ABBREVIATED.fullmatch(text) or _DIPLOMAS.fullmatch(text.replace(".", "").replace(" ", "")):
        return ""
    first, *rest = re.findall(r"\w+", text)
    if first in ("B", "M") and [first, *rest] != ["M", "D"]:
        return "bachelor" if first == "B" else "master"
    return "doctor" if first in ("D", "Dr") or rest[-1] == "D" else ""


def kind_of(entries: Entries, notes: Notes) -> Kind:
    types, forms = entries.strings("type"), entries.strings("form")
    codes = [code for text in types if (code := parse_type(text))]
    code = min(codes, key=lambda c: (c not in DEGREE_OF_THESIS, c != THESIS, c in VAGUE_TYPES), default="")
    if DEGREE_OF_THESIS.get(code) == "doctor" and any(map(_LICENTIATE.search, types)):
        code = THESIS
    # A word for the kind of work, such as "Dissertation", is not the name of a degree, but it suggests one.
    kinds = [
        text for text in entries.strings("degree") if " " not in text and not degree_level(text) and parse_type(text)
    ]
    named = entries.strings("degree_title")
    named += [t for t in entries.strings("degree") if t not in kinds and (" " in t or "." in t or not degree_level(t))]
    levels = entries.strings("degree_level") + entries.strings("degree") + named
    # "Dissertation" alone suggests a degree; words such as "master" state it.
    degree = next(filter(None, map(degree_level, levels)), "")
    if code in THESIS_TYPES:
        degree = degree or next(filter(None, map(parse_degree, types)), "")
    if degree == "master" and "professional-master" in map(parse_degree, named + entries.strings("programme")):
        degree = "professional-master"
    open_type = not code or code in VAGUE_TYPES or code == "c_2f33"
    if code in THESIS_TYPES or open_type:
        degree = degree or next(filter(None, map(parse_degree, notes.theses)), "") or DEGREE_OF_THESIS.get(code, "")
        if not degree:
            suggested = (DEGREE_OF_THESIS.get(parse_type(text)) for text in forms + kinds + notes.theses)
            degree = next(filter(None, suggested), "")
        supervised = "advisor" in entries or "committee" in entries or "grantor" in entries or "programme" in entries
        if degree:
            code = THESIS_OF_DEGREE[degree]
        elif notes.theses or (supervised and code != "c_2f33") or (not code and (levels or "institution" in entries)):
            code = THESIS
    form = next(filter(None, map(parse_form, forms)), "")
    if not form and (code in THESIS_TYPES or degree):
        # A controlled type such as masterThesis says less about the form than the record's own words do.
        worded = [text for text in types if not text.endswith("Thesis") or " " in text or text == "Thesis"]
        citation = [entries.first("citation").partition(" (")[0][-40:]]
        form = next(filter(None, map(parse_form, [text[:40] for text in notes.theses] + worded + citation)), "")
        if not form:
            # In Brazil and Portugal a master's work is a dissertation, and only a doctor's is a thesis.
            lusophone = parse_language(entries.first("language"))[:2] == "pt"
            form = "dissertation" if lusophone and degree.endswith("master") else "thesis"
    return Kind(code, degree, named[0] if named else notes.degree_title, form)
