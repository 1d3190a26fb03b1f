"""Whether a record may be published, who may read its files and from when, and under what terms."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, cast

from mappings.input.payloads import parse_payload
from mappings.model.access import today
from mappings.model.received import Received
from mappings.model.record import Access, Copy, Date, Text
from mappings.model.targets import MARKS
from mappings.normalise.arranging import arranged
from mappings.normalise.entries import Entries, Entry, Sorter
from mappings.profiles.profile import amended, builtin
from ontology.codes import WordList, parse_access, parse_boolean
from ontology.dates import day_order, is_timestamp, parse_date, serial_date
from ontology.identifiers import to_iri
from ontology.text import key

_WITHHELD, _STATEMENTS, _ENDS = (WordList("access", name, "mappings") for name in ("withheld", "statements", "ends"))
_LIMITS, _SHOWN = (WordList("access", name, "mappings") for name in ("limits", "shown"))
_CROSSES, _ANSWER = tuple("✗✘✕✖❌❎"), re.compile(r"([^\W\d]+|\W\ufe0f?)(.*)", re.DOTALL)
_SINCE = re.compile(r"(?i)(?:since|desde|seit|depuis|από) (.*)")
_LICENCE = re.compile(r"https?://(?:www\.)?(?:creativecommons\.org|rightsstatements\.org)/[\w./-]*[\w/]")
_NO_EMBARGO = re.compile(r"(?i)(?:no|not|none|0+|sin|sem|kein\w*|immediate\w*|lifted|expired)\b(?! available)")
_ASKS_IF_CLOSED = re.compile(r"(?i)restri|confiden|embargo|sigil|sperr|vertr[ao]u")
_NEVER = re.compile(r"\b(?:9999|10000)\b")
_UNTIL = re.compile(r"(?i)\b(?:until|till|ends?|expires?|lift\w*|hasta|até|bis|jusqu\w*|έως|μέχρι)\b(.*)")
_FROM = re.compile(r"(?i)\b(?:from|after|on|as of|desde|a partir de|ab|από)\b(.*[0-9]{4}.*)")


class Terms(NamedTuple):
    access: Access = ""
    embargo_end: str = ""


def withheld(sorter: Sorter, received: Received) -> str:
    """Why the record is not to be published; "" if it is. No profile can take a source's own mark away."""
    profile = sorter.profile
    reason = _reason(sorter.entries)
    if reason or not (profile.stated or profile.only):
        return reason
    plain = builtin(profile.extends or "dspace")
    fields, native = list(sorter.fields), profile.native.name if profile.native else ""
    if native:  # its parser was not shown what the profile names
        fields, native = parse_payload(received, plain)
    plain = amended(plain, native, (), ())
    marks = [
        field
        for field in (arranged(fields, plain) if native else fields)
        if (found := plain.match(field.name)) and found.rule.target in MARKS
        if not ((own := profile.match(field.name)) and own.rule.target in MARKS and profile.states(field.name))
    ]
    return _reason(Sorter(plain, marks).entries) if marks else ""


def _mark(text: str) -> str:
    """The reason with which a text begins, as in "Withdrawn by the author". "Pending publication" gives none."""
    reason = _WITHHELD.opening(text)
    return _WITHHELD.exact(text) or reason * (reason in ("withdrawn", "private"))


def _may_show(text: str) -> bool | None:
    """The answer in a column on publishing. A yes with a condition, "1 May 2031" and "Y/N" are no answer."""
    if text.startswith(_CROSSES):
        return False
    if (parts := _ANSWER.fullmatch(text)) and parse_boolean(parts[1]) and (rest := parts[2].strip(" .,;:!/()-–")):
        has_begun = (since := _SINCE.match(rest)) and "" < _day(since[1]) <= today()
        return True if has_begun or _is_open(rest) or parse_boolean(rest) else None
    return parse_boolean(text)


def _is_open(text: str) -> bool:
    return _level(text, True) == "open" or bool(_SHOWN.exact(text))


def _status(entry: Entry) -> str:
    if entry.rule.name == "Visibility" and _may_show(entry.text) is False:
        return "private"
    reason = _mark(entry.text) or _WITHHELD.exact(entry.text.rstrip("0123456789"))
    # A column that is only called Status may say that a thesis found no publisher, or is a project.
    is_vague = entry.rule.name == "Status" and (reason == "not a work" or key(entry.text) == "unpublished")
    return "" if is_vague else reason


def _unless_yes(entry: Entry) -> str:
    text = entry.text
    if (answer := _may_show(text)) is not None:
        return "" if answer else "private"
    if not text or _is_open(text):
        return ""
    return _mark(text) or f'with no yes under "{entry.field.name}"'


def _reason(entries: Entries) -> str:
    reasons = list(map(_status, entries["status"]))
    for entry in entries["withheld"]:
        if parse_boolean(entry.text) is not False:
            reasons.append(_WITHHELD.exact(entry.text) or _WITHHELD.find(entry.field.name) or "private")
    reasons += map(_unless_yes, entries["discoverable"])
    reasons += ["withdrawn" for text in entries.strings("access") if _mark(text) == "withdrawn"]
    return next(filter(None, reasons), "")


@lru_cache(maxsize=4096)
def _level(text: str, is_about_access: bool) -> str:
    """With "?" for a statement of access that is not understood. Any other text counts only where it is plain."""
    if level := parse_access(text):
        return level
    level, limit = _STATEMENTS.opening(text), _LIMITS.find(text)
    if limit == "unsure":
        return level
    if level == "embargoed" or not is_about_access:
        return level if level == "embargoed" else "restricted" * (limit == "closed" and level != "open")
    if level == "open" and (start := _FROM.search(text)) and _day(start[1]):
        return "embargoed"
    if not level and "embargo" in text.lower():
        return "embargoed"
    if limit in ("closed", "limit") and not (limit == "limit" and _LICENCE.search(text)):
        return "restricted"
    return level or ("" if limit or not text else "?")


def _day(text: str, order: str = "") -> str:
    """Of a date that may be day/month or month/day, the later reading: no embargo is lifted early."""
    if _is_ambiguous(text, order):
        return max(parse_date(text, "dmy"), parse_date(text, "mdy"))
    return parse_date(text, order)


def _is_ambiguous(text: str, order: str) -> bool:
    return day_order(text) == "?" and len(parse_date(text, order)) == len("YYYY")


def _embargo_terms(entries: Entries) -> list[Entry]:
    held = [entry for entry in entries["embargo"] if not _NO_EMBARGO.match(entry.text)]
    held = [entry for entry in held if _level(entry.text, True) != "open"]
    return [entry for entry in held if _day(entry.text, entry.scheme)] or held


def _stated_ends(sorter: Sorter, entries: Entries) -> list[str]:
    """With "" for an embargo that has no end."""
    ends = [parse_date(text) for text in entries.strings("date") if "embargoEnd" in text]
    for entry in entries["embargo"] if ends or entries["embargo_end"] else ():
        sorter.unused(entry)
    # The terms of an embargo, such as "2 years" or yes, count only where its end is not given.
    for entry in entries["embargo_end"] or ([] if ends else _embargo_terms(entries)):
        if day := _day(entry.text, entry.scheme) or serial_date(entry.text) * entry.field.loose:
            ends.append(day)
            if _is_ambiguous(entry.text, entry.scheme):
                sorter.remark(entry, f"may be day/month or month/day, so the later, {day}, is used", "write YYYY-MM-DD")
        elif _NEVER.search(entry.text) or _ENDS.exact(entry.text) or parse_boolean(entry.text):
            ends.append("")
        elif entry.text and parse_boolean(entry.text) is None:
            sorter.remark(entry, "is not a date, so the embargo has no end", "write YYYY-MM-DD")
            ends.append("")
    return ends


def _level_of(entry: Entry) -> str:
    is_about_access = entry.rule.target == "access"
    if is_about_access and (answer := parse_boolean(entry.text)) is not None:
        return "restricted" if answer == bool(_ASKS_IF_CLOSED.search(entry.field.name)) else ""
    return parse_access(entry.text) or parse_access(entry.uri) or _level(entry.text, is_about_access)


def _terms(sorter: Sorter, entries: Entries) -> Terms:
    said = [(_level_of(entry), entry) for entry in entries["access"] + entries["license"] + entries["rights"]]
    said += [(level, entry) for entry in entries["status"] if (level := _level(entry.text, False)) != "open"]
    if not any(level for level, _ in said):
        said = [(level, entry) for entry in entries["legend"] if (level := _level(entry.text, False)) != "open"]
    ends = _stated_ends(sorter, entries)
    if not ends:
        untils = (_UNTIL.search(e.text) or _FROM.search(e.text) for level, e in said if level == "embargoed")
        ends = [day for until in untils if until and (day := _day(until[1].strip(" .:")))]
    # Many repositories say "open" of everything, and add an embargo or a restriction to that.
    levels = [level for level, _ in said if level]
    level = min(levels, key=lambda one: {"embargoed": 0, "open": 2, "?": 3}.get(one, 1), default="")
    if level == "?":
        level, entry = "restricted", next(entry for one, entry in said if one == "?")
        sorter.remark(entry, "is not a known level of access, so it is taken for restricted", "write open if it is")
    if ends and level in ("", "open"):
        level = "embargoed"
    return Terms(cast(Access, level), max(ends) if ends and all(ends) else "")


def of_file(sorter: Sorter, parts: Entries) -> Terms:
    """A file that is closed and has an end to its embargo is closed until then."""
    terms = _terms(sorter, parts)
    if terms == Terms("embargoed"):
        terms = Terms("embargoed", _available(parts, {}))
    return Terms("embargoed", terms.embargo_end) if terms.embargo_end else terms


def _of_files(copies: Sequence[Copy]) -> Terms:
    """A closed form does not close a thesis, nor does an open abstract open one."""
    copies = [copy for copy in copies if copy.use != "supplement"]
    levels = {copy.access for copy in copies} - {""}
    if levels - {"open"} == {"embargoed"}:
        ends = [copy.embargo_end for copy in copies if copy.access == "embargoed"]
        return Terms("embargoed", max(ends) if all(ends) else "")
    return Terms("restricted" if len(levels) > 1 else next(iter(levels), ""))


def _available(entries: Entries, dates: Mapping[str, Date]) -> str:
    """The date of availability is an embargo's end, unless it is only that of the deposit."""
    past = max((dates[name].iso for name in ("recorded", "issued", "defended") if name in dates), default="")
    days = (_day(entry.text, entry.scheme) for entry in entries["available"] if not is_timestamp(entry.text))
    return max((day for day in days if day > past), default="")


def access_and_rights(sorter: Sorter, copies: Sequence[Copy], dates: Mapping[str, Date]) -> dict[str, Any]:
    """Repositories mix access levels, licences and statements in each of the three fields."""
    entries = sorter.entries
    licences, rights = [], []
    for entry in entries["access"] + entries["license"] + entries["rights"]:
        text = entry.text
        if text.startswith("http") and " " not in text:
            licences += [] if parse_access(text) else [to_iri(text)]
        elif text and text not in ("other", "unknown") and not parse_access(text) and parse_boolean(text) is None:
            rights.append(Text(text, entry.lang))
            licences += map(to_iri, _LICENCE.findall(text))
        if entry.uri and not parse_access(entry.uri) and not parse_access(text):
            licences.append(to_iri(entry.uri))
    (access, end), files = _terms(sorter, entries), _of_files(copies)
    access = access or files.access
    if (
        access == "embargoed"
        and not end
        and "embargo_end" not in entries
        and not any(map(_ENDS.exact, entries.strings("embargo")))
    ):
        end = files.embargo_end or _available(entries, dates)
    return {
        "access": access,
        "embargo_end": end,
        "lease_end": _day(entries.first("lease_end")) if "lease_end" in entries else "",
        "licenses": tuple(dict.fromkeys(filter(None, licences))),
        "rights": tuple(dict.fromkeys(rights)),
    }
