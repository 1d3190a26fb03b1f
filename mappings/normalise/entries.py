"""A record's values sorted by target: split, cleaned and safe to publish. The rest of the build sees only these."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from mappings.input.leftovers import Taken
from mappings.input.payloads import parse_payload
from mappings.model.cleaning import clean, clean_prose, is_placeholder, says_undated, split_outside_brackets, unescaped
from mappings.model.fields import Field
from mappings.model.privacy import publishable, stated_cpfs, without_provenance
from mappings.model.received import Received, Remark
from mappings.model.record import Text
from mappings.model.targets import DATES, LINES, LISTS, PARTS, PARTS_READ, ROLES, SINGLE
from mappings.normalise.arranging import arranged
from mappings.profiles.headers import header_words, is_private
from mappings.profiles.profile import FieldRule, Match, Profile, amended
from ontology.codes import WordList
from ontology.languages import parse_language
from ontology.media import media_type_of

_GREEK = re.compile("[α-ωΑ-Ω]")
_PARAGRAPH = re.compile(r"(?i)</p>|</li>|<br ?/?>")
_NUMBER, _NUMBERED = re.compile(r"(?:^|[\s;,]{1,9})[1-9][.)]\s+"), re.compile(r"(?s)1[.)]\s.+?\s2[.)]\s")
_NEXT_ADDRESS = r"\s*[\r\n]\s*|(?:[;|]\s*|,\s+)(?=https?://)"
_TAGGED = re.compile(r"\[([a-z]{2})\] (.+)")
_DCMI_VALUE = re.compile(r"\w=|\b(?:east|north|start|end) =")  # `east=1; north=2`, or a URL's query
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_LIST_LITERAL = re.compile(rf"\s*\[\s*(?:(?:{_QUOTED})[,\s]*)*\]\s*")
# Other scripts' semicolons. Their commas part terms too, but not the words of a name.
_MARKS = str.maketrans("；؛", ";;")
_TERM_MARKS = str.maketrans("；؛、•", ";;;;") | {ord("，"): ", ", ord("،"): ","}
_TERMS = frozenset({"subject", "keywords", "language"})
_AGENTS = frozenset(ROLES)
_ADDRESSES, _MARKUP = (WordList("headers", name, "mappings") for name in ("addresses", "markup"))
_LIMITS = WordList("access", "limits", "mappings")
_LEFT_OUT = Match(FieldRule("left out", target="ignore"))


class Entry(Struct, gc=False):
    text: str
    lang: str
    field: Field
    rule: FieldRule
    scheme: str
    uri: str
    parts: "Entries"
    position: int  # among the values of its field, placeholders included


class Entries(dict[str, list[Entry]]):
    """Entries by target. Those of all roles are also under "agent", in the source's order."""

    def __missing__(self, target: str) -> list[Entry]:
        return _NONE

    def first(self, target: str) -> str:
        return self[target][0].text if target in self else ""

    def strings(self, target: str) -> list[str]:
        return [entry.text for entry in self[target] if entry.text] if target in self else []

    def texts(self, target: str) -> list[Text]:
        return [Text(entry.text, entry.lang) for entry in self[target] if entry.text] if target in self else []


_NONE: list[Entry] = []
_NO_PARTS = Entries()


def split_values(value: str, target: str, separator: str | None, loose: bool) -> list[str]:
    """The clean values that one field holds."""
    if separator is not None:
        value = unescaped(value) if separator == ";" else value
        return [clean(piece) for piece in (value.split(separator) if separator else [value])]
    if target not in LINES:
        return [clean_prose(value) if target == "abstract" else clean(value)]
    lines = [value]
    if target in LISTS and (listed := _list_literal(value)) is not None:
        return [text for each in listed for text in split_values(each, target, None, loose)]
    if target in LISTS and "<" in value and len(paragraphs := _PARAGRAPH.split(value)) > 1:
        return [text for each in paragraphs for text in split_values(each, target, None, loose) if text]
    if loose and target in LISTS and _NUMBERED.match(value):
        return [text for each in _NUMBER.split(value)[1:] for text in split_values(each, target, None, loose) if text]
    if loose:  # an address may itself hold a bar or a semicolon
        lines = re.split(_NEXT_ADDRESS if "://" in value else r"\r\n?|[\n|]", value)
    found = [clean(line) for line in lines]
    if target in LISTS and not value.isascii():
        found = [line.translate(_TERM_MARKS if target in _TERMS else _MARKS) for line in found]
    if target in LISTS and not _DCMI_VALUE.search(value):
        found = [piece for line in found for piece in split_outside_brackets(line, ";")]
    return found


def _list_literal(value: str) -> list[str] | None:
    """The members of a list that a script wrote into a cell: `['a', 'b']`."""
    if not _LIST_LITERAL.fullmatch(value):
        return None
    return [found[1:-1].replace("\\" + found[0], found[0]) for found in re.findall(_QUOTED, value)]


def _texts(value: str, target: str, separator: str | None, loose: bool, cpfs: frozenset[str]) -> tuple[str, ...]:
    """A field's publishable values, with "" in the place of each placeholder."""
    value = without_provenance(value) if target in LINES else value  # before its lines are parted
    texts = (publishable(text, cpfs) for text in split_values(value, target, separator, loose))
    return tuple("" if is_placeholder(text) and not _says_something(text, target) else text for text in texts)


# Types, languages, rights, subjects and advisors recur from record to record.
_recurring_texts = lru_cache(maxsize=32768)(_texts)


def ungrouped(group: Field, profile: Profile) -> list[Field]:
    """The parts of a group as fields of the record, named by their path where the profile knows that."""
    path = group.name + "."
    return [replace(part, name=path + part.name) if profile.match(path + part.name) else part for part in group.parts]


def _says_something(placeholder: str, target: str) -> bool:
    """`[ND]` says that a work has no date, and one ordinary word, such as Missing, can be a real title."""
    if target in DATES:
        return says_undated(placeholder)
    if target == "access":
        return bool(_LIMITS.find(placeholder))
    return target == "title" and len(placeholder) > 4 and placeholder.isalpha()


def _has_place(target: str, holder: str) -> bool:
    """Whether anything reads this target within a field of the target `holder`, or with none within the record."""
    if not holder:
        return target not in PARTS
    return target in ("name", "scheme", "private", "ignore") or target in PARTS_READ.get(holder, ())


def _is_postal(field: Field, target: str) -> bool:
    return target == "url" and "://" not in field.value and " " in field.value and bool(_ADDRESSES.find(field.name))


@lru_cache(maxsize=1024)
def _is_markup(name: str) -> bool:
    return "@" in name and bool(_MARKUP.exact(" ".join(header_words(name.rpartition("@")[2]))))


def _has_value(field: Field) -> bool:
    return not is_placeholder(field.value.strip()) or any(_has_value(p) for p in field.parts if not _is_markup(p.name))


def sorted_fields(received: Received, profile: Profile) -> "Sorter":
    """A record's fields, parsed, arranged and sorted under the profile as it applies to this record."""
    fields, native = parse_payload(received, profile)
    profile = amended(profile, native, received.guesses, received.placeholders)
    return Sorter(profile, arranged(fields, profile))


class Sorter:
    """Sorts the fields of one record, noting those that the profile does not know."""

    def __init__(self, profile: Profile, fields: Sequence[Field]) -> None:
        self.profile = profile
        self.fields = fields
        self.unmapped: dict[str, Field] = {}  # the first field of each name
        self.left_out: list[Field] = []  # every field that is unmapped, private or not used
        self.remarks: list[Remark] = []
        self.padded: set[str] = set()  # fields whose placeholders keep each value in its place
        self._cpfs = stated_cpfs(fields)
        self.entries = Entries()
        self._sort(fields, self.entries, "", "")
        for target in SINGLE.intersection(self.entries):
            first, *others = self.entries[target]
            for entry in others:
                if entry.text != first.text:
                    self.unused(entry, " (a further value)")

    def unused(self, entry: Entry, why: str = "", holder: str = "") -> None:
        """Name as unmapped a value that its target has no use for."""
        self._note(holder + entry.field.name + why, entry.field)

    def _note(self, name: str, field: Field) -> None:
        self.left_out.append(field)
        self.unmapped.setdefault(publishable(name) or "(withheld)", field)

    def remark(self, entry: Entry, problem: str, remedy: str = "") -> None:
        self.remarks.append(Remark(entry.field.name, f'"{entry.text[:120]}" {problem}', remedy))

    def _sort(self, fields: Iterable[Field], into: Entries, parent: str, path: str, holder: str = "") -> bool:
        """Whether the profile knew any of the fields. `holder` is the target of the field that they are parts of."""
        known, match = False, self.profile.match
        previous, position = "", 0
        for field in fields:
            name = path + field.name
            found = match(name, parent)
            if field.passed_over and not self.profile.states(name):
                found = _LEFT_OUT if field.passed_over == "unused" or is_private(name) else None
            elif found and not _has_place(found.rule.target, holder):
                found = None
            elif found and _is_postal(field, found.rule.target):
                found = _LEFT_OUT
            if found is None:
                known |= self._sort_unknown(field, into, parent, name)
                continue
            known, target = True, found.rule.target
            if target == "group":
                self._sort(ungrouped(field, self.profile), into, "", "")
                if not is_placeholder(field.value.strip()):
                    self._note(name, replace(field, parts=()))
            elif target in ("private", "ignore"):
                self.left_out.append(field)
            else:
                if name != previous:
                    previous, position = name, 0
                texts = _recurring_texts if len(field.value) < 200 else _texts
                for text in texts(field.value, target, found.rule.separator, field.loose, self._cpfs):
                    entry = self._entry(text, replace(field, name=name) if path else field, found, position)
                    position += 1
                    if entry is None:
                        self.padded.add(field.name)
                        continue
                    into.setdefault(target, []).append(entry)
                    if target in _AGENTS:
                        into.setdefault("agent", []).append(entry)
        return known

    def _sort_unknown(self, field: Field, into: Entries, parent: str, name: str) -> bool:
        noted = len(self.unmapped)
        if field.parts and not parent and self._sort(field.parts, into, "", name + "."):
            if Taken(field.parts).lacks(field.value):
                self._note(name, replace(field, parts=()))
            return True
        while len(self.unmapped) > noted:  # the whole is named, not each of its parts
            self.unmapped.popitem()
        if _is_markup(field.name) or (parent and is_private(field.name)):
            self.left_out.append(field)
        elif _has_value(field):
            self._note(f"{parent}/{name}" if parent else name, field)
        return False

    def _safe(self, text: str) -> str:
        return _recurring_texts(text, "", None, False, self._cpfs)[0]

    def _entry(self, text: str, field: Field, found: Match, position: int) -> Entry | None:
        rule = found.rule
        if text in self.profile.placeholders:
            text = ""
        parts = _NO_PARTS
        if field.parts:
            parts = Entries()
            self._sort(field.parts, parts, rule.name, "", rule.target)
            for entry in parts["name"] + parts["family"] + parts["given"]:
                if entry.text not in (text or self._named_by_parts(parts, field)[0]):
                    self._note(f"{rule.name}/{entry.field.name}", entry.field)
            if "url" in parts and "name" in parts and rule.target in ("url", "file"):
                named = parts.pop("name")
                parts.setdefault("filename" if media_type_of(named[0].text) else "legend", []).extend(named)
            if not text:
                text, field = self._named_by_parts(parts, field)
        uri = field.uri and self._safe(field.uri)
        if not (text or parts or uri):
            return None
        lang = field.lang or found.language or rule.language
        if text[:1] == "[" and (tagged := _TAGGED.fullmatch(text)) and parse_language(tagged[1]):
            lang, text = tagged.groups()
        lang = parse_language(lang) if lang else ""
        if lang[:2] == "en" and not text.isascii() and 2 * len(_GREEK.findall(text)) > len(text):
            lang = "el"  # DSpace writes its default language on text that has none
        if field.role:
            field = replace(field, role=self._safe(field.role))
        scheme = field.scheme or (parts and parts.first("scheme")) or found.qualifier or rule.scheme
        return Entry(text, lang, field, rule, scheme and self._safe(scheme), uri, parts, position)

    @staticmethod
    def _named_by_parts(parts: Entries, field: Field) -> tuple[str, Field]:
        if "name" in parts:
            return parts.first("name"), replace(field, lang=field.lang or parts["name"][0].lang)
        return ", ".join(parts.strings("family")[:1] + parts.strings("given")[:1]), field
