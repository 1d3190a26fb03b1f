"""Decides which place a name means, and whether it means one at all.

The less known a place, and the more its name looks like a word or a person, the more the text must say.
"""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from graphstore.enrich.places.context import Company, Cue, Mention
from graphstore.enrich.places.entry import Entry, Level, Standing
from graphstore.enrich.places.gazetteer import Gazetteer

_LEVELS = {
    "town": (Level.TOWN, Level.DISTRICT),
    "region": (Level.REGION, Level.DISTRICT),
}
# A place accounts for the use of its name up to about this Zipf frequency less log10 of its population.
# Boston is at -1.1 and Tallahassee at -2.2; Wilson, at -0.1, is mostly a surname.
_OVERUSED = -0.6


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
        return tuple(self.option(*candidate) for candidate in self._gazetteer.candidates(key))

    def best(self, key: str, options: list[Option], kind: str, countries: frozenset[str], setting: Setting) -> Option:
        """The likeliest of several places, in a text whose language is at home in `countries`."""
        if len(options) == 1:
            return options[0]

        def score(option: Option) -> tuple[float, str]:
            context = (0, 1.5, 2.5)[setting.named(key, option)] + (0, 1.2, 1.5)[setting.at_home(option)]
            fits = 1.5 * (option.entry.level in _LEVELS.get(kind, ()))
            return option.weight + min(context, 3) + fits + 0.7 * (option.entry.country in countries), option.entry.id

        best = max(options, key=score)
        if best.entry.level not in (Level.REGION, Level.DISTRICT) or best.standing == Standing.STATED:
            return best
        if kind == "region":
            return best
        # "São Paulo" is the city, unless the text says that it is the state.
        least = 0 if best.entry.level == Level.DISTRICT or kind == "town" else min(50_000, best.entry.population // 10)
        seats = [
            option
            for option in options
            if option.entry.level == Level.TOWN and best.entry.id in option.holders
            if option.entry.population >= least and option.standing > Standing.ALIAS
        ]
        return max(seats, key=score, default=best)

    def choose(self, mention: Mention, setting: Setting) -> tuple[Option, str]:
        """The place, and the words of the larger place that the text puts it in, if it does."""
        options, holder = list(self.options(mention.key)), ""
        if mention.precedes and mention.precedes.key != mention.key:
            larger = {option.entry.id for option in self.options(mention.precedes.key) if option.standing}
            if held := [option for option in options if option.holders & larger]:
                options, holder = held, mention.precedes.words
        if mention.code and not holder:
            held = [o for o in options if (region := self._gazetteer.get(o.region)) and region.code == mention.code]
            if held:
                options, holder = held, mention.code
        return self.best(mention.key, options, mention.kind, mention.vocabulary.countries, setting), holder

    def believes(self, mention: Mention, option: Option, cue: Cue, setting: Setting) -> bool:
        """Whether the text says enough for this name to mean this place."""
        lists, entry, key = mention.vocabulary, option.entry, mention.key
        trusted = entry.level <= Level.COUNTRY or option.standing in (Standing.LISTED, Standing.STATED)
        named = setting.named(key, option)
        support = max(named, setting.at_home(option))
        person = key in lists.people
        if mention.dated and (cue < Cue.OF or (not trusted and (person or option.fame < Fame.FAMOUS or cue < Cue.AT))):
            return False
        if mention.company == Company.NAMES and cue < Cue.SAID and (person or not trusted):
            return False
        if key in lists.things and option.standing != Standing.STATED:
            return (cue == Cue.SAID and option.fame > Fame.SMALL) or (cue >= Cue.AT and self._plain(mention, option, named))
        if trusted:
            return self._trusted(mention, option, cue)
        if mention.company == Company.NAMES and not mention.precedes and mention.kind:
            return False
        if mention.acronym and cue < Cue.SAID and (len(key) < 6 or cue < Cue.OF):
            return False

        fame = option.fame
        if support == Support.REGION or (support and entry.population >= 10_000):
            fame = Fame(min(fame + 1, Fame.FAMOUS))
        ordinary, zipf = self._use(mention)
        overused = zipf - math.log10(max(entry.population, 5000)) > _OVERUSED
        if cue == Cue.SAID:
            return bool(fame or support or not (overused or self._has_rivals(key, option))) and not (
                entry.population < 5000 and entry.level == Level.TOWN and named == Support.COUNTRY and mention.kind
            )
        if overused and (ordinary or lists.language == "de" or option.fame < Fame.FAMOUS):
            return named == Support.REGION and cue == Cue.AT and mention.capital_tells and not mention.company
        if person or (ordinary and not mention.capital_tells):
            if option.fame == Fame.FAMOUS:
                return cue >= (Cue.OF if support else Cue.AT) and not mention.company
            return (
                fame == Fame.FAMOUS and cue >= Cue.AT and not (mention.company or mention.heading or mention.modifies)
            )
        if option.fame == Fame.FAMOUS:
            return not (ordinary and mention.company and cue < Cue.AT and entry.level != Level.REGION)
        if mention.company and not (fame == Fame.FAMOUS and not ordinary):
            return False
        if fame == Fame.FAMOUS:
            return cue >= Cue.OF or not ordinary
        if fame == Fame.KNOWN:
            native = entry.country in lists.countries or bool(support)
            if option.fame == Fame.SMALL and (ordinary or mention.heading) and named < Support.REGION:
                return False
            return cue >= (Cue.OF if native and not ordinary else Cue.AT) and (native or not ordinary)
        return False

    def _plain(self, mention: Mention, option: Option, named: Support) -> bool:
        return bool(named) and option.fame == Fame.FAMOUS and not (mention.company or mention.modifies)

    def _trusted(self, mention: Mention, option: Option, cue: Cue) -> bool:
        lists = mention.vocabulary
        if len(mention.key.replace(" ", "")) < 3 or mention.key in ("usa", "eua"):
            return mention.words.isupper() and (mention.acronym or "." in mention.words or len(mention.key) > 2)
        if mention.key in lists.people:
            return cue >= Cue.OF and not mention.company
        doubtful = mention.key in lists.words or (option.standing == Standing.STATED and self._use(mention)[0])
        if doubtful and not mention.capital_tells:
            return not mention.modifies or cue == Cue.SAID
        return True

    def _use(self, mention: Mention) -> tuple[bool, float]:
        """Whether the name is an ordinary word or phrase, and its Zipf frequency if it is one word."""
        language = mention.vocabulary.language
        parts = mention.words.split()
        if len(parts) > 1:
            return all(self._gazetteer.word(language, part).ordinary for part in parts), 0
        own, english = self._gazetteer.word(language, parts[0]), self._gazetteer.word("en", parts[0])
        return own.ordinary or english.ordinary, max(own.zipf, english.zipf)

    def _has_rivals(self, key: str, option: Option) -> bool:
        return any(other.region != option.region and other.weight > option.weight - 1 for other in self.options(key))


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
    return weight - 1.5 * (standing == Standing.ALIAS)


def _fame(entry: Entry, standing: Standing) -> Fame:
    if entry.level <= Level.COUNTRY or standing in (Standing.LISTED, Standing.STATED):
        return Fame.FAMOUS
    if standing == Standing.IMPORTED:
        return Fame.FAMOUS if entry.level != Level.TOWN or entry.population >= 500_000 else Fame.KNOWN
    population = entry.population
    if standing == Standing.ALIAS:
        population //= 10
    if entry.level == Level.DISTRICT:
        population //= 4
    if population >= (300_000 if entry.level == Level.REGION else 500_000):
        return Fame.FAMOUS
    return Fame.KNOWN if population >= 50_000 else Fame.SMALL
