"""Enrichment of records: places, sectors, surveys and distinguished works."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from graphstore.enrich.criteria import Criteria, read_criteria
from graphstore.enrich.model import Enrichment
from graphstore.enrich.places.authority import add_files, add_well_known
from graphstore.enrich.places.finder import PlaceFinder
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.index import ensure_index
from graphstore.enrich.places.seats import seat_named
from graphstore.enrich.sectors import Sectors, read_sectors
from graphstore.enrich.surveys import find_survey
from mappings.model.record import Record
from ontology.errors import InputError

Files = Sequence[tuple[str, bytes]]  # names and contents


class Enricher:
    """`files` holds the users' files of "places", "sectors" and "criteria"."""

    def __init__(self, files: Mapping[str, Files]) -> None:
        self._files = {kind: sorted(listed) for kind, listed in files.items()}
        self._sectors = Sectors(row for file in self._files.get("sectors", ()) for row in read_sectors(*file))
        self._criteria = Criteria(rule for file in self._files.get("criteria", ()) for rule in read_criteria(*file))

    def __reduce__(self) -> tuple[type["Enricher"], tuple[Mapping[str, Files]]]:
        return Enricher, (self._files,)

    @cached_property
    def _places(self) -> PlaceFinder:
        if not (files := self._files.get("places")):
            return PlaceFinder(self._seats)
        add_files(gazetteer := _gazetteer(ensure_index()), files)
        return PlaceFinder(gazetteer)

    @cached_property
    def _seats(self) -> Gazetteer:
        return _unchanged(index := ensure_index(), index.stat().st_mtime_ns)

    def seat_named(self, name: str, countries: frozenset[str]) -> str:
        """For the names of universities. Users' own places play no part."""
        return seat_named(self._seats, name, countries)

    def enrich(self, record: Record) -> Enrichment:
        """Depends on the record and the files alone."""
        places, described = self._places.find(record)
        return Enrichment(
            places, described, self._sectors.find(record), find_survey(record), self._criteria.find(record)
        )


def check_file(kind: str, name: str, data: bytes, stored: Files = ()) -> int:
    """The number of entries in a user's file. A file of places may refer to those of the `stored` files."""
    if kind == "places":
        others = [file for file in stored if file[0] != name]
        before = add_files(_gazetteer(ensure_index()), others) if others else 0
        count = add_files(_gazetteer(ensure_index()), sorted([*others, (name, data)])) - before
    elif kind == "sectors":
        count = len(read_sectors(name, data))
    elif kind == "criteria":
        count = len(read_criteria(name, data))
    else:
        raise InputError(f'"{kind}" is not a kind of enrichment file. Use places, sectors or criteria.')
    if not count:
        raise InputError(f"{name}: it holds no {kind}. Add at least one.")
    return count


def prepare(progress: Callable[[str], None]) -> None:
    """Build the gazetteer index if it is missing or damaged."""
    ensure_index(progress)


def _gazetteer(index: Path) -> Gazetteer:
    gazetteer = Gazetteer(index)
    add_well_known(gazetteer)
    return gazetteer


@lru_cache(maxsize=1)
def _unchanged(index: Path, written: int) -> Gazetteer:
    """One to which no file adds, for all the writes of a process."""
    return _gazetteer(index)
