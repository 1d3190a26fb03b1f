"""Finds the gazetteer's names in a text."""

import re
from functools import lru_cache
from typing import NamedTuple

from graphstore.enrich.places.entry import Standing, name_key
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.vocabulary import vocabulary

_CAPITALISED = re.compile(r"[A-ZÀ-ÖØ-ÞĀ-žΆ-ΫЀ-ЯἈ-Ὧ][^\W_]*")
_NEXT_WORD = re.compile(r"(?:[\s\-‐–’']|(?:(?<=\b\w)|(?<=\b\w\w))\. ?|, (?=D\.? ?C\b))([^\W\d_]+)")
_SHORTEST = 3  # letters, unless the name is a listed abbreviation


class Span(NamedTuple):
    start: int
    end: int
    key: str


class Scanner:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._step = lru_cache(300_000)(self._extend)
        self._function_words = vocabulary("en").function | vocabulary("de").function | vocabulary("es").article

    def spans(self, text: str) -> list[Span]:
        """The longest name at each capital letter, from left to right."""
        found: list[Span] = []
        step, done = self._step, 0
        for match in _CAPITALISED.finditer(text):
            if (state := step("", match[0])) is None:
                continue
            start, end = match.span()
            if start < done or (start and text[start - 1].isalnum()):
                continue
            key, is_name, continues = state
            longest = Span(start, end, key) if is_name else None
            while continues and (word := _NEXT_WORD.match(text, end)) and (state := step(key, word[1])):
                key, is_name, continues = state
                end = word.end()
                if is_name and not word[1].islower():
                    longest = Span(start, end, key)
            if longest:
                if text[longest.end - 2 : longest.end - 1] == "." == text[longest.end : longest.end + 1]:
                    longest = longest._replace(end=longest.end + 1)  # the last stop of "U.S."
                found.append(longest)
                done = longest.end
        return found

    def _extend(self, begun: str, word: str) -> tuple[str, bool, bool] | None:
        """The key with one word more, whether that is a name, and whether it begins one; None if neither."""
        key = f"{begun} {name_key(word)}".lstrip()
        name = self._gazetteer.name(key)
        least = Standing.ALIAS if len(key) >= _SHORTEST else Standing.LISTED
        is_name = any(standing >= least for _, standing in name.places) and key not in self._function_words
        return (key, is_name, name.continues) if is_name or name.continues else None
