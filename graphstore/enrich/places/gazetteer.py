"""Look-ups in the index, with the places of Tessera's own list and of the users' files laid over it."""

import os
import sqlite3
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path
from string import ascii_uppercase
from typing import Any, NamedTuple

import msgspec

from graphstore.enrich.places.entry import Entry, Standing, beginnings, name_keys

STATE = r"[A-Z]{2}\b|[A-Z]\. ?[A-Z][a-z]?\.|[A-Z][a-z]{1,4}\."  # as addresses shorten it
_REMEMBERED = 50_000  # look-ups of each kind, which bounds a worker's memory
_decode = msgspec.msgpack.Decoder(Entry).decode


class Candidate(NamedTuple):
    entry: Entry
    standing: Standing


class Name(NamedTuple):
    places: tuple[tuple[str, Standing], ...]  # ids
    continues: bool  # it begins a longer name


class Word(NamedTuple):
    zipf: float  # log10 of its uses in a billion words; 0 if under 3
    ordinary: bool  # a dictionary has it in lower case


class Gazetteer:
    def __init__(self, index: Path) -> None:
        self._index = index
        self._connections: dict[int, sqlite3.Connection] = {}  # by process: a connection must not cross a fork
        self._entries: dict[str, Entry] = {}
        self._names: dict[str, dict[str, Standing]] = {}
        self._beginnings: set[str] = set()
        self._stored = lru_cache(_REMEMBERED)(self._stored_entry)
        self._stored_name = lru_cache(_REMEMBERED)(self._read_name)
        self.states = lru_cache(_REMEMBERED)(self._states)
        self.word: Callable[[str, str], Word] = lru_cache(_REMEMBERED)(self._word)

    def add(self, entry: Entry, names: Iterable[str], standing: Standing) -> None:
        """Add a place, or replace the description of the one with its id."""
        self._entries[entry.id] = entry
        for key in (key for name in names for key in name_keys(name)):
            places = self._names.setdefault(key, {})
            places[entry.id] = max(standing, places.get(entry.id, standing))
            self._beginnings.update(beginnings(key))

    def get(self, entry_id: str) -> Entry | None:
        return self._entries.get(entry_id) or self._stored(entry_id)

    def lineage(self, entry: Entry) -> list[Entry]:
        """The place, and then each larger one."""
        chain = [entry]
        while chain[-1].within and (parent := self.get(chain[-1].within)):
            chain.append(parent)
        return chain

    def holders(self, entry: Entry) -> set[str]:
        """The ids of all larger places, a town's district included."""
        return {place.id for place in self.lineage(entry)[1:]} | ({entry.district} if entry.district else set())

    def name(self, key: str) -> Name:
        stored = self._stored_name(key)
        if key not in self._names and key not in self._beginnings:
            return stored
        # Sorted, so that the higher standing of a place that has two is the one kept.
        places = dict(sorted([*stored.places, *self._names.get(key, {}).items()]))
        return Name(tuple(places.items()), stored.continues or key in self._beginnings)

    def candidates(self, key: str) -> list[Candidate]:
        found = ((self.get(entry_id), standing) for entry_id, standing in self.name(key).places)
        return [Candidate(entry, standing) for entry, standing in found if entry]

    def by_code(self, code: str) -> Entry | None:
        """The country or region with an ISO 3166 code."""
        row = self._row("SELECT place FROM code WHERE code = ?", code)
        return self.get(row[0]) if row else None

    def _states(self, abbreviation: str) -> list[Entry]:
        """The states that an address may shorten so: "FL", "Fla.", "N.Y.", "MG"."""
        letters = abbreviation.replace(".", "").replace(" ", "").upper()
        codes = (f"{country}-{letters[0]}{second}" for country in ("US", "BR", "CA") for second in ascii_uppercase)
        states = list(filter(None, map(self.by_code, codes)))
        if len(letters) == 2:
            return [state for state in states if state.code == letters]
        return [state for state in states if state.country != "BR" and _shortens(letters, state)]

    def nearest_town(self, latitude: float, longitude: float, kilometres: float) -> Entry | None:
        squares = {(round(latitude + north), round(longitude + east)) for north in (-0.5, 0.5) for east in (-0.5, 0.5)}
        rows = [self._row("SELECT towns FROM square WHERE north = ? AND east = ?", *square) for square in squares]
        towns = filter(None, (self.get(town) for row in rows if row for town in row[0].split()))
        town = min(towns, key=lambda town: (town.kilometres_to(latitude, longitude), town.id), default=None)
        return town if town and town.kilometres_to(latitude, longitude) <= kilometres else None

    def _stored_entry(self, entry_id: str) -> Entry | None:
        row = self._row("SELECT entry FROM place WHERE id = ?", entry_id)
        return _decode(row[0]) if row else None

    def _read_name(self, key: str) -> Name:
        places, continues = self._row("SELECT places, continues FROM name WHERE key = ?", key) or ("", 0)
        return Name(tuple((item[1:], Standing(int(item[0]))) for item in places.split()), bool(continues))

    def _word(self, language: str, word: str) -> Word:
        row = self._row("SELECT zipf, ordinary FROM word WHERE language = ? AND word = ?", language, word.casefold())
        return Word(row[0] / 100, bool(row[1])) if row else Word(0, False)

    def _row(self, query: str, *values: str | int) -> Any:
        process = os.getpid()
        if process not in self._connections:
            address = f"{self._index.as_uri()}?immutable=1"
            self._connections[process] = sqlite3.connect(address, uri=True, check_same_thread=False)
            self._connections[process].execute(f"PRAGMA mmap_size = {1 << 28}")
        return self._connections[process].execute(query, values).fetchone()


def _shortens(letters: str, state: Entry) -> bool:
    rest = iter(name := state.label.upper())
    return name.startswith(letters) or (letters.startswith(state.code) and all(letter in rest for letter in letters))
