"""Code lists (resource types, degrees, forms, access, carriers) and the word lists that lead to them."""

import re
import tomllib
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Any

from ontology.text import key

THESIS = "c_46ec"
THESIS_OF_DEGREE = {"bachelor": "c_7a1f", "master": "c_bdcc", "professional-master": "c_bdcc", "doctor": "c_db06"}
DEGREE_OF_THESIS = {"c_7a1f": "bachelor", "c_bdcc": "master", "c_db06": "doctor"}
THESIS_TYPES = frozenset({THESIS, *DEGREE_OF_THESIS})
#: Types that say so little that any other type in the same record outranks them.
VAGUE_TYPES = frozenset({"c_18cf", "c_1843"})
ACCESS_CODES = {"open": "c_abf2", "embargoed": "c_f1cf", "restricted": "c_16ec", "metadata-only": "c_14cb"}

_THESIS_STEMS = {
    "μεταπτυχιακ": "c_bdcc",
    "διπλωματικ": "c_7a1f",
    "διδακτορικ": "c_db06",
    "bachelor": "c_7a1f",
    "master": "c_bdcc",
}
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]")  # Thai, kana, Han and Hangul
_BOXES = dict.fromkeys("✓✔☑☒✅√", True) | {"☐": False}
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@cache
def load_table(name: str, package: str = "ontology") -> dict[str, Any]:
    """The file `data/NAME.toml` of a package."""
    return tomllib.loads((files(package) / "data" / f"{name}.toml").read_text(encoding="utf-8"))


def _pattern(phrases: list[str]) -> str:
    """Whole words, but anywhere within a word for the scripts that leave no spaces."""
    within = [phrase for phrase in phrases if _UNSPACED.match(phrase)]
    return "|".join([" (?:" + "|".join(phrases).replace("*", r"\w*") + ") ", *within])


class WordList:
    """Phrases by meaning, from one section of a data file: `[SECTION.LANGUAGE]`, then `meaning = "a, b c, stem*"`.

    Case, accents and punctuation do not count. Where a text has several meanings, the one listed first wins.
    """

    def __init__(self, name: str, section: str, package: str = "ontology") -> None:
        self._place = (name, section, package)

    @cached_property
    def phrases(self) -> dict[str, list[str]]:
        name, section, package = self._place
        found: dict[str, list[str]] = {}
        for language in load_table(name, package)[section].values():
            for meaning, listed in language.items():
                found.setdefault(meaning, []).extend(
                    key(phrase) + "*" * phrase.endswith("*") for phrase in listed.split(",")
                )
        return found

    @cached_property
    def _meanings(self) -> dict[str, str]:
        return {phrase: meaning for meaning, phrases in reversed(self.phrases.items()) for phrase in phrases}

    @cached_property
    def _patterns(self) -> list[tuple[str, re.Pattern[str]]]:
        return [(meaning, re.compile(_pattern(phrases))) for meaning, phrases in self.phrases.items()]

    def exact(self, text: str) -> str:
        """The meaning of the whole text, or ""."""
        return self._meanings.get(key(text), "")

    def find(self, text: str) -> str:
        """The meaning of a phrase anywhere in the text, or ""."""
        padded = f" {key(text)} "
        return next((meaning for meaning, pattern in self._patterns if pattern.search(padded)), "")

    def opening(self, text: str) -> str:
        """The meaning of a phrase with which the text begins, or ""."""
        padded = f" {key(text[:80])} "
        return next((meaning for meaning, pattern in self._patterns if pattern.match(padded)), "")


_TYPES, _DEGREES, _FORMS, _ACCESS, _CARRIERS, _TRUTH = (
    WordList("codes", section) for section in ("types", "degrees", "forms", "access", "carriers", "truth")
)


def _last_step(text: str) -> str:
    """The words of a term, which may be a URI such as info:eu-repo/semantics/masterThesis."""
    if text.startswith(("http", "info:")):
        text = re.split(r"[/#]", text.rstrip("/"))[-1]
    return _CAMEL.sub(" ", text)


def _type_row(code: str) -> list[str]:
    row: list[str] = load_table("codes")["coar"].get(code, [code, "other", "other"])
    return row


def type_label(code: str) -> str:
    """The English name of a COAR resource type; the code itself if it is not listed."""
    return _type_row(code)[0]


def heal_type(code: str) -> str:
    """The heal:type for a COAR code."""
    return _type_row(code)[1]


def eu_repo_type(code: str) -> str:
    """The info:eu-repo type for a COAR code, as a URI."""
    return "info:eu-repo/semantics/" + _type_row(code)[2]


@lru_cache(maxsize=4096)
def parse_type(text: str) -> str:
    """The COAR code that a type statement means, or ""."""
    if coar := re.fullmatch(
        r"(?:https?://purl\.org/coar/resource_type/)?(c_[0-9a-z]{4,8}|[0-9A-Z]{4}-[0-9A-Z]{4})", text
    ):
        return coar[1] if "/" in text or coar[1] in load_table("codes")["coar"] else ""
    words = _last_step(text)
    if code := _TYPES.exact(words):
        return code
    code, degree = _TYPES.find(words), parse_degree(text)
    if degree and (not code or code in THESIS_TYPES or parse_form(text)):
        return THESIS_OF_DEGREE[degree]
    return _misspelt_thesis(words) or code if code in ("", THESIS) else code


def _misspelt_thesis(text: str) -> str:
    """The type that `mastherThesis` or `Μεταπυχιακές Εργασίες` is one slip of the hand away from."""
    from rapidfuzz.distance import DamerauLevenshtein

    for word in key(text).split() if re.search("thes[ie]s|εργασ", key(text)) else ():
        for stem, code in _THESIS_STEMS.items():
            if any(DamerauLevenshtein.distance(word[: len(stem) + more], stem) <= 1 for more in (-1, 0, 1)):
                return code
    return ""


@lru_cache(maxsize=4096)
def parse_degree(text: str) -> str:
    """bachelor, master, professional-master or doctor, from a degree's level or title; else ""."""
    text = text.replace("博士前期", "修士")  # Japan's "first part of the doctoral course" ends in a master's degree
    return _DEGREES.find(_last_step(text)) or _DEGREES.find(text)


@lru_cache(maxsize=4096)
def parse_form(text: str) -> str:
    """thesis, dissertation, project, tcc, monograph or report; else ""."""
    form = _FORMS.find(_last_step(text))
    return "" if form == "either" else form


@lru_cache(maxsize=4096)
def parse_access(text: str) -> str:
    """open, embargoed, restricted or metadata-only, where the whole text is an access level; else ""."""
    return _ACCESS.exact(_last_step(text)) if len(text) < 80 else ""


@lru_cache(maxsize=4096)
def parse_carrier(text: str) -> str:
    """electronic, print or microform, where the text names a carrier; else ""."""
    return _CARRIERS.find(text)


def parse_boolean(text: str) -> bool | None:
    """A cross is neither, since people use it both to say no and to mark a row."""
    return _BOXES.get(text.rstrip("\ufe0f"), {"yes": True, "no": False}.get(_TRUTH.exact(text)))
