"""What free-text notes and unlabelled descriptions say: abstracts, keywords, the degree, a printed copy."""

import re
from dataclasses import dataclass, field

from msgspec.structs import replace

from mappings.model.cleaning import is_placeholder, without_full_stop, word_count
from mappings.model.record import Text
from mappings.normalise.bodies import RANKS, unit_kind
from mappings.normalise.entries import Entries, Entry
from ontology.codes import WordList, parse_degree
from ontology.dates import parse_date

_OPENINGS = WordList("words", "notes", "mappings")
_PRINTED = WordList("words", "printed_copy", "mappings")
_LABELLED = re.compile(r"([^:]{3,30}): ?(.+)")
_COMMITTEE = re.compile(r"(?i) Committee members?: ")
_LONGEST_NOTE = 400
_LEAST_ABSTRACT_WORDS = 12


@dataclass(slots=True)
class Notes:
    abstracts: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    keywords: list[Entry] = field(default_factory=list)
    theses: list[str] = field(default_factory=list)  # statements such as "Thesis (Ph.D.)--X University, 2005"
    degree_title: str = ""
    grantors: list[str] = field(default_factory=list)
    year: str = ""
    defended: str = ""
    advisors: list[str] = field(default_factory=list)
    committee: list[str] = field(default_factory=list)
    published_as: list[str] = field(default_factory=list)
    also_a_book: bool = False
    printed_copy: Text | None = None


def read_notes(entries: Entries) -> Notes:
    notes = Notes(abstracts=entries.texts("abstract"))
    has_abstract = bool(notes.abstracts)
    for entry in entries["thesis_note"]:
        _thesis_statement(entry.text, notes)
        notes.notes.append(Text(entry.text, entry.lang))
    longest = max(map(len, entries.strings("description")), default=0)
    for target in ("description", "note"):
        for entry in entries[target]:
            text = Text(entry.text, entry.lang)
            kind = _read(entry, notes) if len(entry.text) <= _LONGEST_NOTE or target == "note" else ""
            prose = not kind and word_count(entry.text) >= _LEAST_ABSTRACT_WORDS
            # A few lines beside a long text are a remark about the work, not a second abstract.
            prose &= len(entry.text) > min(_LONGEST_NOTE, longest // 4)
            if target == "description" and prose and not has_abstract:
                notes.abstracts.append(text)
            elif entry.text and kind != "keywords" and text not in notes.abstracts:
                notes.notes.append(text)
    return notes


def _read(entry: Entry, notes: Notes) -> str:
    """Take from a note what it says; "" if it is of no known kind."""
    text = entry.text
    kind = _OPENINGS.opening(text)
    labelled = _LABELLED.fullmatch(text)
    if kind in ("keywords", "defended", "advisor", "published"):
        if not labelled or (kind != "published" and not _OPENINGS.exact(labelled[1])):
            return ""
        value = labelled[2]
        if kind == "keywords":
            notes.keywords.append(replace(entry, text=value, scheme=""))
        elif kind == "defended":
            notes.defended = without_full_stop(value)
        elif kind == "published":
            notes.published_as.append(value)
        else:
            advisors, *committee = _COMMITTEE.split(value, maxsplit=1)  # as ProQuest writes them
            notes.advisors += _names(advisors)
            notes.committee += _names("".join(committee))
    elif kind == "thesis":
        if not (parse_degree(text) or re.search(r"--|—|[0-9]{4}\.?$", text) or len(text) < 30):
            return ""
        _thesis_statement(text, notes)
    if _PRINTED.find(text) == "yes":
        notes.printed_copy = Text(text, entry.lang)
        return "note"
    return kind


def _names(text: str) -> list[str]:
    names = [without_full_stop(name.strip()) for name in re.split(r";| and ", text)]
    return [name for name in names if 0 < name.count(" ") < 7 and not is_placeholder(name)]


def _thesis_statement(text: str, notes: Notes) -> None:
    notes.theses.append(text)
    notes.also_a_book |= text.lower().startswith("zugl")
    if year := re.search(r"[ ,(]+((?:[^\W\d]+ )?[0-9]{4})\)?\.?$", text):
        notes.year = notes.year or parse_date(year[1])[:4]
        text = text[: year.start() if len(parse_date(year[1])) > 4 else year.end(1) - 4].rstrip(" ,(")
    title = re.search(r"^[^(]{0,40}\(([^()]+)\)|\bdegree of ([^.,]+)|^Thesis: ([^,]+),", text)
    if title and parse_degree(words := title[1] or title[2] or title[3]):
        notes.degree_title = notes.degree_title or words
    if found := re.search(r"([^,:]+), ((?:Techn\. )?Univ\.)", text):  # the German form: "Bremen, Univ., Diss."
        notes.grantors.append(f"{found[2]} {found[1].strip()}")
    elif found := re.search(r"\b(?:submitted|presented) to the (.+?) in (?:partial|fulfil|candidacy)", text):
        notes.grantors += [found[1]] if unit_kind(found[1]) in RANKS else []
    else:
        for mark in re.finditer(r"(?:--|[—–]| - |[,:.)] |\)-)[ -]*", text):
            rest = text[mark.end() :]
            kind = unit_kind(re.split(r"--|[—–,:]| - |\. ", rest)[0])
            if rest[:1].isupper() and kind in ("institution", "faculty", "department"):
                notes.grantors.append(rest)
                break
