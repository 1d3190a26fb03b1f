"""The rules of data/languages: how the words of a keyword vary in each language."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_FOLDER = files("graphstore.identity.subjects") / "data" / "languages"
CODES = tuple(sorted(file.name.removesuffix(".toml") for file in _FOLDER.iterdir()))


class Language:
    def __init__(self, data: dict[str, Any]) -> None:
        self.joiners: dict[str, str] = data.get("joiners", {})
        self.plurals = [(re.compile(pattern), to) for pattern, to in data.get("plurals", ())]
        self.spellings = [(re.compile(pattern), to) for pattern, to in data.get("spellings", ())]
        self.irregular: dict[str, str] = dict(pair.split(":") for pair in data.get("irregular", "").split())
        self.fixed = frozenset(data.get("fixed", "").split())
        self.fixed_alone = re.compile(data.get("fixed_alone", "$^"))
        self.false_friends = frozenset(data.get("false_friends", "").split())
        self.homographs: list[list[str]] = [forms.split("/") for forms in data.get("homographs", "").split()]
        self.unstressed_endings: list[str] = data.get("unstressed_endings", [])
        self.declensions: dict[str, str] = data.get("declensions", {})


@cache
def language(code: str) -> Language:
    """The rules of a language; one that has no file has none."""
    return Language(tomllib.loads((_FOLDER / f"{code}.toml").read_text("utf-8")) if code in CODES else {})


@lru_cache(maxsize=1 << 17)
def lemma(word: str, code: str) -> str:
    """What the singular, the plural and the regional spellings of a folded word have in common."""
    rules = language(code)
    word = rules.irregular.get(word, word)
    if len(word) < 4 or word in rules.fixed:
        return word
    for pattern, to in rules.plurals:
        if pattern.search(word):
            word = pattern.sub(to, word)
            break
    for pattern, to in rules.spellings:
        if pattern.search(word):
            word = pattern.sub(to, word)
    return word


@cache
def false_friends() -> frozenset[str]:
    return frozenset().union(*(language(code).false_friends for code in CODES))
