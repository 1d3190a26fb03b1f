"""The names in one value, and the role and ORCID iD that are written beside each."""

import re
from functools import cache, lru_cache

from mappings.normalise.entries import Entry
from ontology.codes import WordList, load_table
from ontology.identifiers import orcid
from ontology.names import looks_like_body
from ontology.names.lexicon import lexicon
from ontology.names.parsing import has_title, is_degree
from ontology.names.spelling import romanise

ALWAYS_PERSONS = frozenset({"advisor", "co-advisor", "committee"})
_ROLES = WordList("words", "roles", "mappings")

_ROLE_AFTER = re.compile(r"(.{3,}?)(?: ?[(\[]([^()\[\]]{3,40})[)\]]|(?:,| [-–]) ([^,()]{3,40}))\.?")
_ROLE_BEFORE = re.compile(r"([^:,]{3,40}?)(?::| [-–]) (.+)")
_ORCID = re.compile(r"[ ,;]*[(\[]?(?:ORCID(?: iD)?:? ?)?(?:https?://orcid\.org/)?(?:\d{4}-){3}\d{3}[\dX][)\]]?", re.I)
#: What can only be a whole name: a surname with its initials, or a Korean one of three syllables.
_WHOLE = re.compile(r"[^\W\d_][\w-]{2,} (?:[^\W\d_]\. ?){1,3}|[\uac00-\ud7af]{3}")
_INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?)*[^\W\d_]\.?")
#: A student's number after a name, and the word that precedes it on a title page.
_AROUND = re.compile(r"(?<=[^\W\d][.\w])[ ,/–-]+[(\[]?[A-Z]{0,3}[0-9]{6,}[)\]]?$|^[Bb]y (?=\w+\.? \w)")
_LONGEST = 12  # words of a name with its titles
names_body = lru_cache(maxsize=32768)(looks_like_body)


@lru_cache(maxsize=2048)
def role_of(words: str) -> str:
    return _ROLES.find(words.rpartition("/")[2] if "://" in words else words)


@lru_cache(maxsize=32768)
def name_and_role(text: str) -> tuple[str, str, str]:
    """The name, role words and ORCID iD in `Doe, Jane (Advisor)`, `Advisor: Jane Doe` and the like."""
    identifier = orcid(text) if "-" in text else ""
    if identifier:
        text = _ORCID.sub("", text)
    text = _AROUND.sub("", text).replace(" ,", ",").strip(" ,")
    if (found := _ROLE_BEFORE.fullmatch(text)) and role_of(found[1]):
        return found[2], found[1], identifier
    if found := _ROLE_AFTER.fullmatch(text):
        words = found[2] or found[3]
        # After a single comma stands a given name, even if it is Mentor or Dis.
        if (found[2] or " " in found[1]) and role_of(words) and not names_body(words.replace("ommittee", "")):
            return found[1].rstrip(" ,"), words.rstrip("."), identifier
    return text, "", identifier


@cache
def _conjunctions() -> frozenset[str]:
    """The word for "and" in each language of Unicode's locale data."""
    import icu

    formats = (icu.ListFormatter.createInstance(icu.Locale(tag)) for tag in load_table("languages")["names"]["en"])
    words = {word for one in formats for word in one.format(["0", "1"]).split() if word.isalpha()}
    return frozenset(word for word in (*words, "ed") if len(word) == 1 or word not in lexicon().particles)


def _joined(text: str) -> list[str]:
    """Two names around a conjunction. One of a single letter may also join surnames, as in "Melo e Silva Neto"."""
    words = text.split()
    for at in range(2, min(len(words) - 2, _LONGEST)):
        if words[at].islower() and words[at] in _conjunctions():
            left, right = " ".join(words[:at]), " ".join(words[at + 1 :])
            begins = has_title(right) or lexicon().is_given(romanise(words[at + 1]))
            if begins or len(words[at]) > 1 or not words[at].isascii():
                return [left, right]
    return [text]


def _paired(text: str) -> list[str]:
    """Two names around a comma, if neither could be part of the other."""
    names = text.split(", ")
    is_marked = all(map(_WHOLE.fullmatch, names)) or all(map(has_title, names))
    return names if is_marked or all(name_and_role(name)[1] for name in names) else [text]


def _inverted(text: str) -> list[str]:
    """Names that are each inverted, with nothing but commas between them: "Müller, H., Meier, Karl, & Roth, E."."""
    pieces = re.split(r",? (?:and|&) |, ", text)
    families, givens = pieces[::2], pieces[1::2]
    if len(givens) < 2 or len(families) != len(givens) or any(_INITIALS.fullmatch(one) for one in families):
        return []
    is_given = (_INITIALS.fullmatch(one) or lexicon().is_given(romanise(one)) for one in givens)
    is_name = (not (has_title(one) or is_degree(one) or "." in one) for one in families)
    return list(map(", ".join, zip(families, givens, strict=True))) if all(is_given) and all(is_name) else []


def _is_whole(written: str) -> bool:
    name = name_and_role(written)[0]
    if re.search(r"[0-9(\"“]", name) or role_of(name) or is_degree(name):
        return False
    return bool(_WHOLE.fullmatch(name)) or " " in name


def listed_names(entry: Entry, of_bodies: bool) -> list[str]:
    """`Ann Lee, Bo Chan and Cy Dunn` in one cell is three persons; `Lee, Ann` is one."""
    text = entry.text
    if re.search("[、；؛]", text) and not of_bodies:
        return [name for name in map(str.strip, re.split("[、；؛]", text)) if name] or [text]
    if not entry.field.loose or " " not in text:
        return [text]
    if re.search(r" and | & |,.*,", text):
        names = _inverted(text) or re.split(r",? (?:and|&) ", text)
        if len(names) == 1 or any(name.count(",") != 1 for name in names):
            names = [one for several in names for name in several.split(", ") for one in _joined(name)]
    else:
        names = [text] if of_bodies else _paired(text) if "," in text else _joined(text)
    if len(names) == 1 or not all(map(_is_whole, names)):
        return [text]
    # An "and" makes any unknown words look like a body, unless a title or the role shows persons.
    are_persons = entry.rule.target in ALWAYS_PERSONS or has_title(names[0])
    return [text] if any(map(names_body, names if are_persons else [text])) else names
