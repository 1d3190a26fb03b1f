"""One place of the gazetteer, and the keys under which its names are looked up."""

import math
import re
from enum import IntEnum
from itertools import product

from graphstore.enrich.model import Place
from mappings.model.record import Text, Value
from ontology.text import digest, stored_key, words

GREEK = re.compile("[Ͱ-Ͽἀ-῿]")

# Nominative ending: the endings of the other cases. Greek place names decline like nouns.
_DECLENSIONS = {
    "αι": ("ων", "εσ", "α", "ασ"),
    "οι": ("ων", "ουσ"),
    "οσ": ("ου", "ο"),
    "ασ": ("α", "ωσ"),
    "ησ": ("η",),
    "εσ": ("ων",),
    "ον": ("ο", "ου"),
    "δα": ("δασ", "δοσ"),
    "α": ("ασ", "ων"),
    "η": ("ησ",),
    "ο": ("ου", "ον"),
    "ι": ("ιου",),
}
_MOST_WORDS_DECLINED = 3
_SHORT_WORDS = {"st": "saint", "ste": "sainte", "mt": "mount", "ft": "fort"}


class Level(IntEnum):
    CONTINENT = 0
    COUNTRY = 1
    REGION = 2
    DISTRICT = 3  # a province, county or municipality within a region
    TOWN = 4
    AREA = 5  # a sea, plain, island or anything else that is no unit of government


class Entry(Value, frozen=True, array_like=True):
    id: str  # the GeoNames id in digits, where there is one
    label: str
    level: Level
    within: str = ""
    country: str = ""  # ISO 3166-1 alpha-2
    district: str = ""  # of a town: context for other names, but no step of the hierarchy
    population: int = 0
    latitude: float | None = None
    longitude: float | None = None
    code: str = ""  # of a region: the part of its ISO 3166-2 code after the hyphen
    names: tuple[tuple[str, str], ...] = ()  # language and name
    capital: bool = False  # of its country

    def describe(self) -> Place:
        return Place(
            id=place_id(self.id),
            label=self.label,
            names=tuple(Text(name, language) for language, name in self.names),
            kind=("continent", "country", "region", "region", "town", "other")[self.level],
            geonames=int(self.id) if self.id.isdigit() else None,
            latitude=self.latitude,
            longitude=self.longitude,
            within=place_id(self.within) if self.within else "",
        )

    def kilometres_to(self, latitude: float, longitude: float) -> float:
        """On a flat map, which is exact enough for what is near; infinite for a place without coordinates."""
        if self.latitude is None or self.longitude is None:
            return math.inf
        east = (self.longitude - longitude + 180) % 360 - 180
        return 111.2 * math.hypot(self.latitude - latitude, east * math.cos(math.radians(latitude)))


class Standing(IntEnum):
    """How far a name can be trusted to mean its place."""

    ALIAS = 0  # one of GeoNames' alternate names, which include nicknames and names long out of use
    MAIN = 1
    LISTED = 2  # in Tessera's own list of well-known places
    IMPORTED = 3  # in a user's GeoNames dump
    STATED = 4  # in a user's table


def place_id(entry_id: str) -> str:
    return digest("place", entry_id)


def own_id(label: str, within: str) -> str:
    """For a place that only a user's table knows."""
    return "own:" + digest(" ".join([_SHORT_WORDS.get(word, word) for word in stored_key(label).split()]), within)


def name_key(name: str) -> str:
    if name.isascii() and name.isalpha() and len(name) > 3:
        return name.lower()
    return " ".join([_SHORT_WORDS.get(word, word) for word in words(name)])


def name_keys(name: str) -> list[str]:
    """The keys of a name in all its cases."""
    folded = name_key(name)
    if folded.isascii() or not GREEK.match(folded) or folded.count(" ") >= _MOST_WORDS_DECLINED:
        return [folded] if folded else []
    return [" ".join(forms) for forms in product(*map(_declined, folded.split()))]


def beginnings(folded: str) -> list[str]:
    """The first word of a key, its first two words, and so on short of the whole."""
    parts = folded.split(" ")
    return [" ".join(parts[:count]) for count in range(1, len(parts))]


def _declined(word: str) -> list[str]:
    for ending, others in _DECLENSIONS.items():
        if word.endswith(ending) and len(word) > len(ending) + 1:
            return [word, *(word.removesuffix(ending) + other for other in others)]
    return [word]
