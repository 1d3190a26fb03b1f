"""Decides which of the places with one name a text means."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from graphstore.enrich.places.context import Mention
from graphstore.enrich.places.entry import Entry, Level, Standing, name_key
from graphstore.enrich.places.gazetteer import Gazetteer

_LEVELS = {
    "town": (Level.TOWN, Level.DISTRICT),
    "region": (Level.REGION, Level.DISTRICT),
}


class Fame(IntEnum):
    SMALL = 0
    KNOWN = 1
    FAMOUS = 2


class Support(IntEnum):
    NONE = 0
    COUNTRY = 1  # the record has another place in its country, or comes from there
    REGION = 2


class Option(NamedTuple):
    """A place that a name may mean."""

    entry: Entry
    standing: Standing
    weight: float
    fame: Fame
    holders: frozenset[str]
    region: str


@dataclass
class Setting:
    """What is known of where a record is set: for each country and region, the names that point to it."""

    home: Entry | None = None  # where the degree was granted
    home_region: str = ""
    countries: dict[str, set[str]] = field(default_factory=dict)
    regions: dict[str, set[str]] = field(default_factory=dict)

    def add(self, key: str, option: Option) -> None:
        if option.entry.country:
            self.countries.setdefault(option.entry.country, set()).add(key)
        if option.region:
            self.regions.setdefault(option.region, set()).add(key)

    def named(self, key: str, option: Option) -> Support:
        """The support from the record's other names."""
        if self.regions.get(option.region, set()) - {key}:
            return Support.REGION
        return Support.COUNTRY if self.countries.get(option.entry.country, set()) - {key} else Support.NONE

    def elsewhere(self, key: str, option: Option) -> bool:
        """Whether the record names places in other regions only."""
        return self.named(key, option) < Support.REGION and any(keys - {key} for keys in self.regions.values())

    def at_home(self, option: Option) -> Support:
        if not self.home or self.home.country != option.entry.country:
            return Support.NONE
        return Support.REGION if option.region and option.region == self.home_region else Support.COUNTRY


class Chooser:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self.options = lru_cache(20_000)(self._options)

    def option(self, entry: Entry, standing: Standing = Standing.MAIN) -> Option:
        lineage = self._gazetteer.lineage(entry)
        region = next((place.id for place in lineage if place.level == Level.REGION), "")
        holders = frozenset(self._gazetteer.holders(entry))
        return Option(entry, standing, _weight(entry, standing), _fame(entry, standing), holders, region)

    def _options(self, key: str) -> tuple[Option, ...]:
        options = [self.option(*candidate) for candidate in self._gazetteer.candidates(key)]
        namesakes = {option.entry.id for option in options if option.standing}
        # A town that gave its name to its province is better known than a suburb of the same size.
        return tuple(
            option._replace(weight=option.weight + 0.4) if option.entry.district in namesakes else option
            for option in options
        )

    def best(self, key: str, options: list[Option], kind: str, countries: frozenset[str], setting: Setting) -> Option:
        """The likeliest of several places, in a text whose language is at home in `countries`."""
        if len(options) == 1:
            return options[0]

        def score(option: Option) -> tuple[float, str]:
            context = (0, 1.5, 2.5)[setting.named(key, option)] + (0, 1.4, 1.7)[setting.at_home(option)]
            if option.entry.level == Level.DISTRICT and setting.at_home(option) == Support.REGION:
                context += 1  # of the many Franklin Counties, the one next door
            fits = 1.5 * (option.entry.level in _LEVELS.get(kind, ()))
            native = 0.7 * (option.entry.country in countries and not setting.home)
            return option.weight + min(context, 3) + fits + native, option.entry.id

        best = max(options, key=score)
        if best.entry.level in (Level.TOWN, Level.DISTRICT) and best.standing < Standing.STATED and kind != "town":
            for option in options:  # "Singapore" and "Jamaica" are countries first
                if option.entry.level == Level.COUNTRY and (
                    name_key(option.entry.label).startswith(key)
                    or (option.standing and option.entry.id in best.holders)
                ):
                    return option
        if best.entry.level not in (Level.REGION, Level.DISTRICT) or best.standing == Standing.STATED:
            return best
        if kind == "region":
            return best
        # "São Paulo" is the city, unless the text says that it is the state.
        least = 0 if best.entry.level == Level.DISTRICT or kind == "town" else best.entry.population // 10
        seats = [
            option
            for option in options
            if option.entry.level == Level.TOWN and option.region == best.region
            if option.entry.population >= least
            and (option.standing or not least or option.entry.label == best.entry.label)
        ]
        return max(seats, key=score, default=best)

    def _is_country(self, key: str) -> bool:
        return any(o.entry.level == Level.COUNTRY and name_key(o.entry.label) == key for o in self.options(key))

    def choose(self, mention: Mention, setting: Setting) -> tuple[Option, str]:
        """The place, and the words of the larger place that the text puts it in, if it does."""
        options, holder = list(self.options(mention.key)), ""
        if mention.province:
            provinces = {option.entry.id for option in self.options(f"provincia de {mention.key}")}
            regions = {option.region for option in options if option.entry.id in provinces}
            options = [option for option in options if option.entry.id in provinces or option.region not in regions]
        if mention.precedes and mention.precedes.key != mention.key:
            larger = {o.entry.id for o in self.options(mention.precedes.key) if o.standing and o.entry.country}
            held = [option for option in options if option.holders & larger]
            # "Paris, Texas" is one place; in "Boston, New York, Chicago" no hamlet is meant.
            countries = self._is_country(mention.key) and self._is_country(mention.precedes.key)
            if countries or (mention.listed and any(option.fame == Fame.FAMOUS for option in options)):
                held = [option for option in held if option.fame == Fame.FAMOUS and option.standing]
            if held:
                options, holder = held, mention.precedes.words
        if mention.code and not holder:
            states = {state.id for state in self._gazetteer.states(mention.code)}
            held = [option for option in options if option.region in states and option.entry.id not in states]
            if held:
                options, holder = held, mention.code
        return self.best(mention.key, options, mention.kind, mention.vocabulary.countries, setting), holder


def _weight(entry: Entry, standing: Standing) -> float:
    if standing == Standing.STATED:
        return 20
    if entry.level == Level.AREA and standing == Standing.LISTED:
        return 8
    weight = math.log10(max(entry.population, 300))
    if standing == Standing.IMPORTED:
        return max(weight, 4.5) + 1
    if entry.level <= Level.COUNTRY:
        weight += 1 if entry.population > 1_000_000 else 0.5
    elif entry.level == Level.DISTRICT:
        weight -= 0.5
    return weight + 1.2 * entry.capital - 2 * (standing == Standing.ALIAS)


def _fame(entry: Entry, standing: Standing) -> Fame:
    if entry.level <= Level.COUNTRY or standing in (Standing.LISTED, Standing.STATED):
        return Fame.FAMOUS
    if standing == Standing.IMPORTED:
        return Fame.FAMOUS if entry.level != Level.TOWN or entry.population >= 500_000 else Fame.KNOWN
    population = entry.population * (5 if entry.capital else 1)
    if standing == Standing.ALIAS:
        population //= 10
    if entry.level == Level.DISTRICT:
        population = min(population // 4, 100_000)
    if population >= (300_000 if entry.level == Level.REGION else 500_000):
        return Fame.FAMOUS
    return Fame.KNOWN if population >= 50_000 else Fame.SMALL
