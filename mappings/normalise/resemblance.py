"""What a field that no profile knows looks like, by its name or its values; and which values look like placeholders."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from mappings.model.cleaning import clean, word_count
from mappings.model.fields import Field
from mappings.model.received import Resemblance
from mappings.model.record import Person, Record
from mappings.normalise.bodies import RANKS, unit_kind
from mappings.normalise.entries import Entries
from mappings.normalise.splitnames import with_whole_name
from mappings.profiles.headers import header_words, is_private
from mappings.profiles.profile import builtin
from ontology.calendars import gregorian, plain_digits
from ontology.codes import THESIS_TYPES, WordList, parse_degree
from ontology.dates import is_timestamp, parse_date
from ontology.languages import parse_language
from ontology.media import media_type_of
from ontology.names import looks_like_body, parse_name
from ontology.names.lexicon import lexicon
from ontology.names.parsing import PATRONYMIC, has_title
from ontology.names.spelling import romanise

#: What ingest counts, and the targets that supply each. The first is the one to suggest.
ESSENTIALS = {
    "title": ("title",),
    "author": ("author",),
    "year": ("year", "date", "issued", "defended", "created", "submitted"),
    "advisor": ("advisor",),
    "subjects": ("keywords", "subject", "class"),
    "link": ("url", "file", "doi", "handle", "identifier"),
}
ESSENTIAL_OF = {target: essential for essential, targets in ESSENTIALS.items() for target in targets}

_UPKEEP, _ADDRESSES = (WordList("headers", name, "mappings") for name in ("upkeep", "addresses"))
_ROLES, _NEGATIONS, _UNITS = (WordList("words", name, "mappings") for name in ("roles", "negations", "units"))
_STREET = re.compile(r"(?<![\w-])\d")  # a list with numbers in it may be a postal address
_LANGUAGES = ("en", "es", "pt", "el", "fr", "de")
AGREEING = 0.8  # of a column's values


def essentials(record: Record) -> tuple[str, ...]:
    roles = {credit.role for credit in record.credits}
    present = (
        record.titles,
        "author" in roles,
        record.year,
        "advisor" in roles or "co-advisor" in roles,
        record.subjects or record.classes,
        any(copy.url for copy in record.copies),
    )
    return tuple(name for name, has in zip(ESSENTIALS, present, strict=True) if has)


@lru_cache(maxsize=4096)
def by_name(name: str) -> str:
    """The target that some word of a name suggests, as in `local.etd.supervisor`; "-" if its values suggest nothing."""
    found = header_words(name)
    if is_private(name) or _UPKEEP.find(" ".join(found)) or _ADDRESSES.find(" ".join(found)):
        return "-"
    for word in reversed(found):
        known = builtin("spreadsheet").match(word)
        if known and known.rule.target in ("id", "type", "department", "institution", "author.id", "language"):
            return "-"  # an advisor's id or department is no advisor
        if target := known.rule.target if known and known.rule.target in ESSENTIAL_OF else _ROLES.find(word):
            return target if target in ESSENTIAL_OF else "-"
    return ""


def is_familiar(name: str) -> bool:
    """Whether a name is plain words of a language whose names for fields the profiles know."""
    from wordfreq import zipf_frequency

    found = header_words(name)
    return any(all(zipf_frequency(word, language, "small") for word in found) for language in _LANGUAGES)


def says_type(name: str) -> bool:
    """Whether a name may be that of the kind of work, as `Tipo di tesi` is."""
    known = [found.rule.target for word in header_words(name) if (found := builtin("spreadsheet").match(word))]
    return "type" in known and not (is_private(name) or _ROLES.find(" ".join(header_words(name))))


def _is_name(text: str) -> bool:
    found = text.replace(",", " ").split()
    if not 2 <= len(found) <= 7 or text.count(",") > 1 or re.search(r"[0-9:?!/]", text) or looks_like_body(text):
        return False
    known, plain = lexicon(), romanise(text).replace(",", " ").split()
    if not all(word[0].isupper() or word in known.particles or word in ("e", "y") for word in found):
        return False
    initial = any(len(word.rstrip(".")) == 1 and word[0].isupper() for word in found)
    is_known = any(known.is_given(word) or word in known.family or PATRONYMIC.search(word) for word in plain)
    is_marked = found[0].isupper() and len(found[0]) > 4 and all(map(str.istitle, found[1:]))  # POPESCU Ioana
    return initial or is_known or is_marked or _is_inverted(text)


def _is_titled(text: str) -> bool:
    """Students seldom have a title, and those who supervise them often do."""
    if len(text) > 120 or not has_title(text):
        return False
    name = parse_name(text)
    return _is_name(name.label) or (name.label.upper() == name.label.lower() and name.label.count(" ") < 5)


def _is_inverted(text: str) -> bool:
    return bool(re.fullmatch(r"[^,]+, [^,]+", text)) and not text.rpartition(" ")[2].isupper()


def shape(text: str) -> str:
    """year, date, url, language, a kind of body, degree, name, titled name, list, phrase or prose; else ""."""
    if re.fullmatch(r"(?:19|20)[0-9]{2}(?:\.0)?", plain_digits(text)):
        return "year"
    if len(text) < 26 and not text.isascii() and any(gregorian(text, recent=True) or ()):
        return "date"
    if re.fullmatch(r"https?://\S+/\S+", text):
        return "" if media_type_of(text).startswith("image/") else "url"
    if len(text) < 26 and len(parse_date(text)) > 3 and re.search(r"\d[-/.]\d|[^\W\d]{3}\.? \d{4}(?: \w\.)?$", text):
        return "" if is_timestamp(text) or not re.search(r"(?:19|20)\d\d", text) else "date"
    count = word_count(text)
    if count <= 2 and (len(text) > 3 or not text.isascii()) and parse_language(text):
        return "language"
    pieces = [piece.strip() for piece in re.split(r"[;|；、؛]+", text) if piece.strip()]
    if pieces and all(map(_is_titled, pieces)):
        return "titled name"
    unit = unit_kind(text) if count <= 8 and "," not in text else ""
    if unit == "institution":
        return unit
    if count <= 6 and parse_degree(text) and not _is_name(text.replace(".", "")):
        return "degree"
    if unit in RANKS and len(pieces) == 1:
        return unit
    if pieces and all(map(_is_name, pieces)):
        return "name"
    if len(pieces) == 1 and text.count(",") > 1:
        pieces = text.split(",")
    if len(pieces) > 1 and all(piece.strip().count(" ") < 5 and not _STREET.search(piece) for piece in pieces):
        return "list"
    if count < 12 and (("," in text and _STREET.search(text)) or _UNITS.opening(text)):  # an address, or a university
        return ""
    return "prose" if count > 45 else "phrase" if count > 2 and re.search(r"[^\W\d]{3}", text) else ""


_TARGET_OF_SHAPE = {"year": "year", "date": "date", "url": "url", "degree": "degree", "list": "keywords"}
_TARGET_OF_SHAPE |= {"name": "author", "titled name": "advisor", "phrase": "title", "prose": "abstract"}
_TARGET_OF_SHAPE |= {name: name for name in ("language", *RANKS)}


def by_values(values: Sequence[str]) -> str:
    """The target that nearly all of a field's values suggest."""
    shapes = Counter(map(shape, values))
    distinct = len(set(values)) >= AGREEING * len(values)
    for name, count in shapes.most_common():
        if name == "list":  # some works have only one keyword
            count += min(count, shapes[""] + shapes["phrase"])
        elif name == "phrase":  # and some titles are short, or read like a name, a list or a department
            count += min(count, sum(shapes[like] for like in ("", "name", "list", *RANKS)))
        elif name == "name":
            count += min(count, shapes["phrase"] + shapes[""] + shapes["titled name"])
        elif name == "titled name":
            count += min(count, shapes["name"])
        if name and count >= AGREEING * len(values) and (distinct or name not in ("url", "phrase", "prose")):
            return _TARGET_OF_SHAPE[name]
    return ""


def text_within(field: Field) -> str:
    inner = (text_within(part) for part in field.parts if not part.name.startswith("@"))
    return clean(with_whole_name(field).value[:2000]) or "; ".join(filter(None, inner))


def resembling(unmapped: dict[str, Field], record: Record) -> Iterator[Resemblance]:
    """Each unmapped field that looks like something essential which the record lacks."""
    lacking = set(ESSENTIALS).difference(essentials(record))
    for name, field in unmapped.items() if lacking else ():
        holder = "" if name.endswith(field.name) and not name.endswith("/" + field.name) else name.rpartition("/")[0]
        if (target := by_name(holder or name)) == "-" or not name.endswith(field.name) or (holder and not target):
            continue
        if ESSENTIAL_OF[target] not in lacking if target else field.parts:
            continue
        text = text_within(field)
        shown = _TARGET_OF_SHAPE.get(shape(text), "")
        if ESSENTIAL_OF.get(target) in ("year", "link") and ESSENTIAL_OF.get(shown) != ESSENTIAL_OF[target]:
            continue
        if not target:
            target = "advisor" if shown == "author" and "author" not in lacking and record.degree else shown
        if ESSENTIAL_OF.get(target) in lacking and re.search(r"[^\W\d]{3}|\d{4}", text):
            # A part supplies its holder's target by being its name.
            yield Resemblance(name, ESSENTIAL_OF[target], "name" if holder else target)


def unlabelled_advisor(entries: Entries, record: Record) -> Iterator[Resemblance]:
    """A thesis's one contributor, where the record names no advisor and gives this person no role."""
    others = [credit for credit in record.credits if credit.role == "contributor" and isinstance(credit.agent, Person)]
    is_open = record.type in THESIS_TYPES and "advisor" not in essentials(record) and len(entries["contributor"]) == 1
    if is_open and len(others) == 1 and not others[0].role_text:
        yield Resemblance(entries["contributor"][0].field.name, "advisor", "advisor")


@lru_cache(maxsize=32768)
def _is_no_name(text: str) -> bool:
    """Whether a short text is ordinary words, written as no name is."""
    found = text.strip("()[]<>. ").split()
    known = lexicon()
    if (
        not 0 < len(found) <= 5
        or "," in text
        or any(known.is_given(w) or w in known.family for w in romanise(text).split())
    ):
        return False
    if _NEGATIONS.opening(text):
        return True
    if len(found) > 1 and any(word.istitle() for word in found[1:]):
        return False
    if any(len(word) < 4 and word.isupper() for word in found):  # initials or an acronym
        return False
    from wordfreq import zipf_frequency

    return any(all(zipf_frequency(word, language, "small") >= 4 for word in found) for language in _LANGUAGES)


def suspects(record: Record) -> tuple[str, ...]:
    """The names and titles that are placeholders if many records have them. A prolific advisor is frequent too."""
    names = [
        credit.agent.name
        for credit in record.credits
        if credit.role in ("author", "advisor", "co-advisor", "committee")
        and (credit.role != "author" or " " not in credit.agent.name or not looks_like_body(credit.agent.name))
        and _is_no_name(credit.agent.name)
    ]
    titles = [
        text
        for title in record.titles
        if (text := title.value).count(" ") < 4 and (text[0] + text[-1] in ("()", "[]") or _NEGATIONS.opening(text))
    ]
    return tuple(dict.fromkeys(names + titles))
