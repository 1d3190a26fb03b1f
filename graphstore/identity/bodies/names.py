"""The name of a body, taken apart for comparison."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from graphstore.identity.subjects.abbreviations import abbreviates
from graphstore.identity.subjects.vocabulary import restore
from ontology.text import words

#: Sorts of body that stand by themselves, and sorts that are a unit of something.
INSTITUTIONS = frozenset({"university", "polytechnic", "tei", "hochschule", "fachhochschule"})
UNITS = frozenset({"faculty", "college", "school", "institute", "department", "programme"})
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]\.?")
_DASHED = re.compile(r"(.+)\s+[-–—]\s+(.+)")
_ACRONYM = re.compile(r"[^\W\d_][\w&.]*(?:[-/ ]\w+)?")
_DOTTED = re.compile(r"\b(?:\w\.){2,}")
_TEI = re.compile(r"τεχνολογικο εκπαιδευτικο ιδρυμα")


class Lists:
    def __init__(self) -> None:
        folder = files("graphstore.identity.bodies") / "data"
        languages = [tomllib.loads(f.read_text("utf-8")) for f in sorted(folder.iterdir(), key=lambda f: f.name)]

        def listed(name: str) -> frozenset[str]:
            return frozenset(word for lists in languages for word in lists.get(name, "").split())

        self.minor, self.legal, self.trade, self.study = map(listed, ("minor", "legal", "trade", "study"))
        heads = {w: head for lists in languages for head, forms in lists["heads"].items() for w in forms.split()}
        self.heads = frozenset(heads.values())
        self.generic = listed("generic") | self.heads
        self.standard = {short: heads.get(long, long) for short, long in (x.split(":") for x in listed("abbreviated"))}
        self.standard.update(heads)


lists = cache(Lists)


class Name(NamedTuple):
    words: tuple[str, ...]  # the significant ones, standardised
    acronym: str  # folded; one that the name gives beside itself
    written_acronym: str
    qualifier: str  # folded; as in "Trinity College (Dublin)"


def is_acronym(text: str) -> bool:
    letters = [c for c in text if c.isalpha()]
    capitals = sum(map(str.isupper, letters))
    short = 2 <= len(letters) <= (12 if " " not in text else 6)
    return short and capitals >= max(2, len(letters) / 2) and _ACRONYM.fullmatch(text) is not None


def _stands_for(short: str, long: str) -> bool:
    # In a name that is all capitals, only the letters can tell an acronym from a place.
    return abbreviates(short, long, 6) if long.isupper() or not is_acronym(short) else " " in long


@lru_cache(maxsize=1 << 14)
def read_name(text: str) -> Name:
    text, acronym, qualifier = restore(text), "", ""
    if found := _BRACKETED.fullmatch(text):
        text, aside = found[1], found[2].strip()
        if is_acronym(text) and abbreviates(text, aside, 6):
            text, acronym = aside, text
        elif _stands_for(aside, text) and (len(aside) > 2 or abbreviates(aside, text)):
            acronym = aside
        else:
            qualifier = " ".join(words(aside))
    if found := _DASHED.fullmatch(text):
        for short, long in ((found[2], found[1]), (found[1], found[2])):
            code = short is found[1] and is_acronym(short) and len(short) <= 5 and words(long)[:1] != []
            if (code and lists().standard.get(words(long)[0]) in UNITS) or abbreviates(short, long, 6):
                text, acronym = long, short
                break
    return Name(_significant(text), "".join(words(acronym)), acronym, qualifier)


def _significant(text: str) -> tuple[str, ...]:
    known = lists()
    text = _DOTTED.sub(lambda dotted: dotted[0].replace(".", "") + " ", text.replace("'s ", "s ").replace("’s ", "s "))
    every = _TEI.sub("τει", " ".join(words(text))).split() or [text]
    # A last letter tells one from another: "Campus A".
    kept = [known.standard.get(w, w) for w in every[:-1] if w not in known.minor]
    kept.append(known.standard.get(every[-1], every[-1]))
    while len(kept) > 1 and kept[-1] in known.legal:
        kept.pop()
    return tuple(kept)


def as_root(name: Name) -> str:
    """The form in which a body that stands alone is compared. Order counts: Miami University is in Ohio."""
    known = lists()
    kept = [word for word in name.words if word not in known.trade]
    plain = kept and known.heads.isdisjoint(kept)
    return " ".join(kept if plain else name.words)


def as_unit(name: Name, kind: str) -> str:
    """The form in which units are compared: `Physics Dept.` and a department `Physics` are `department physic`."""
    known = lists()
    head = next((word for word in (name.words[0], name.words[-1]) if word in UNITS), "")
    rest = list(name.words)
    if head:
        rest.remove(head)
    elif kind in UNITS:
        head = kind
    if head == "programme" or (kind == "programme" and not known.study.isdisjoint(rest)):
        head, rest = "programme", [word for word in rest if word not in known.study and word != head] or rest
    return " ".join([head or "unit", *(word.removesuffix("s") if len(word) > 4 else word for word in rest)])
