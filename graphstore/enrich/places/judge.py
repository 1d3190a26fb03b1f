"""Decides whether a name means a place at all.

The less known the place, and the more its name looks like a word or a person, the more the text must say.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.fuzz import ratio

from graphstore.enrich.places.choice import Chooser, Fame, Option, Setting, Support
from graphstore.enrich.places.context import Company, Cue, Mention
from graphstore.enrich.places.entry import Level, Standing, name_key
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.vocabulary import vocabulary
from graphstore.enrich.places.weights import ENOUGH, Against, For, Letters, Margin, People, Zipf


class Use(NamedTuple):
    """How a language uses a name."""

    ordinary: bool  # as a word or phrase in lower case
    zipf: float  # 0 for a rare word, and for several words


class Case(NamedTuple):
    """One name, taken to mean one place."""

    mention: Mention
    option: Option
    cue: Cue
    setting: Setting
    use: Use
    named: Support  # by the record's other places
    support: Support  # by those, or by where the degree was granted

    @property
    def person(self) -> bool:
        key = self.mention.key
        return key in self.mention.vocabulary.people or (key.startswith("saint ") and self.option.fame < Fame.FAMOUS)

    @property
    def common(self) -> bool:
        """Whether many places, listed or not, are likely to share the name: "Los Olivos", "Santa Anita"."""
        return self.use.ordinary or self.person or self.mention.key.split()[0] in self.mention.vocabulary.prefix

    @property
    def overused(self) -> bool:
        excess = self.use.zipf - math.log10(max(self.option.entry.population, People.VILLAGE))
        lists, entry = self.mention.vocabulary, self.option.entry
        if lists.language == "de" and entry.country not in lists.countries and not (self.support or entry.capital):
            excess += Zipf.GERMAN_NOUN * (entry.population < People.METROPOLIS)
        return excess > Zipf.OVERUSED + Zipf.GREEK_ALLOWANCE * self.greek

    @property
    def greek(self) -> bool:
        """A Greek place in a Greek text, where the article marks a noun and the capital a name."""
        return self.mention.vocabulary.language == "el" and self.option.entry.country in ("GR", "CY")

    @property
    def county(self) -> bool:
        entry = self.option.entry
        return entry.level == Level.DISTRICT and entry.label.endswith((" County", " Parish"))


class Judge:
    def __init__(self, gazetteer: Gazetteer, chooser: Chooser) -> None:
        self._gazetteer, self._chooser = gazetteer, chooser
        self._use = lru_cache(50_000)(self._find_use)
        self.needs_saying = lru_cache(50_000)(self._needs_saying)

    def believes(self, mention: Mention, option: Option, cue: Cue, setting: Setting) -> bool:
        named = setting.named(mention.key, option)
        use = self._use(mention.words, mention.vocabulary.language)
        case = Case(mention, option, cue, setting, use, named, max(named, setting.at_home(option)))
        trusted = option.standing in (Standing.LISTED, Standing.STATED) or (
            option.entry.level <= Level.COUNTRY and option.standing > Standing.ALIAS
        )
        if _is_somebody(case, trusted):
            return False
        if option.standing == Standing.STATED:
            doubtful = case.person or (use.ordinary and not mention.capital_tells)
            return not doubtful or cue >= Cue.OF or not (case.person or mention.modifies)
        if _is_another_word(case):
            return False
        if mention.key in mention.vocabulary.things:
            return _despite_other_meaning(case)
        if trusted:
            return _trusted(case)
        if mention.acronym and cue < (Cue.SAID if len(mention.key) <= Letters.LONGEST_ACRONYM else Cue.OF):
            return _despite_capitals(case)
        if cue == Cue.SAID and not mention.kind:  # a larger place follows
            near = bool(mention.code or named == Support.REGION) and not mention.company
            return bool(option.fame) or not (use.ordinary or case.overused) or near
        if self._is_namesake(case) or self._is_eponym(case) or (mention.personal and not _despite_person(case)):
            return False
        if option.standing == Standing.ALIAS and (
            named < Support.REGION or case.common or len(mention.key) < Letters.DISTINCT
        ):
            return _by_alias(case)
        return self._is_the_one(case) if cue == Cue.SAID else self._for(case) - _against(case) >= ENOUGH

    def _needs_saying(self, name: str, key: str, language: str) -> bool:
        """Whether only "the town of X" or "X, Texas" could make a place of it. True of most capitalised words."""
        if any(option.fame or option.standing > Standing.MAIN for option in self._chooser.options(key)):
            return False
        return self._use(name, language).ordinary and not key.endswith((" county", " parish")) and language != "el"

    def _is_eponym(self, case: Case) -> bool:
        """English says Athens, so "Athena" is the town only after "in": otherwise it is the goddess."""
        mention, entry = case.mention, case.option.entry
        if mention.vocabulary.language != "en" or case.cue >= Cue.AT or (mention.heading and case.support):
            return False
        alike = entry.level == Level.TOWN and Margin.ALIKE <= ratio(mention.key, name_key(entry.label)) < 100
        return alike and 0 < case.use.zipf < self._use(entry.label, "en").zipf - Zipf.USUAL_NAME

    def _is_namesake(self, case: Case) -> bool:
        """Whether the text more likely means a place that the gazetteer lacks."""
        mention, option = case.mention, case.option
        lists = mention.vocabulary
        if mention.extended and (option.fame < Fame.FAMOUS or mention.key.split()[0] in lists.prefix):
            return True
        if case.support or not case.setting.home or lists.language == "en" or option.entry.level == Level.COUNTRY:
            return False
        # Abroad, and with nothing else from that country.
        if option.fame < Fame.FAMOUS:
            return case.common or bool(mention.kind)
        return bool(mention.kind) and any(map(case.setting.at_home, self._chooser.options(mention.key)))

    def _is_the_one(self, case: Case) -> bool:
        """The text says that it is a place; what remains is whether it is this one."""
        option = case.option
        if option.fame == Fame.FAMOUS or case.support == Support.REGION:
            return True
        if not case.county:
            if case.common and option.entry.population < (People.TOWN if case.support else People.CITY):
                return case.greek and self._is_unrivalled(case)
            if option.fame:
                return True
        if case.setting.elsewhere(case.mention.key, option) and option.entry.population < People.SMALL_TOWN:
            return False
        return self._is_unrivalled(case)

    def _for(self, case: Case) -> float:
        lists, entry = case.mention.vocabulary, case.option.entry
        native = entry.country in lists.countries
        points = case.cue + For.EACH_STEP_OF_FAME * case.option.fame
        if case.support == Support.COUNTRY:
            points += For.SAME_COUNTRY
        elif case.support:
            points += For.REGION_NAMED if case.named == Support.REGION else For.HOME_REGION
        elif native and lists.language != "en" and not case.setting.home:
            points += For.NATIONAL_LANGUAGE if len(lists.countries) < Margin.MANY_COUNTRIES else For.WORLD_LANGUAGE
        if case.greek and not (case.overused or case.person):
            return points + For.GREEK_NAME
        if case.use.zipf or case.common or len(case.mention.key) < Letters.DISTINCT:
            return points
        # A rare word that is the name of one place is likely that place.
        if entry.country in vocabulary("en").countries and case.cue < Cue.AT:
            return points  # but English towns share their names with families
        if lists.language == "de" and not native:
            return points  # and any rare German noun has a capital
        large = entry.population >= People.VILLAGE
        return points + (For.ONLY_KNOWN_PLACE if case.option.fame else For.ONLY_PLACE) * (
            large and self._is_unrivalled(case)
        )

    def _is_unrivalled(self, case: Case) -> bool:
        key, option, setting = case.mention.key, case.option, case.setting
        return not any(
            max(setting.named(key, other), setting.at_home(other)) >= case.support
            for other in self._chooser.options(key)
            if other.region != option.region and other.weight > option.weight - Margin.RIVAL
        )

    def _find_use(self, name: str, language: str) -> Use:
        parts = name.replace("-", " ").split()
        if len(parts) > 1:
            return Use(all(self._gazetteer.word(language, part).ordinary for part in parts), 0)
        own = self._gazetteer.word(language, name)
        # English terms stand in texts of every language; only the frequent ones are a danger.
        english = self._gazetteer.word("en", name)
        if english.ordinary and english.zipf > own.zipf + Zipf.MORE_ENGLISH:
            return Use(True, english.zipf)
        return Use(own.ordinary, own.zipf)


def _against(case: Case) -> float:
    mention, option, entry = case.mention, case.option, case.option.entry
    lists = mention.vocabulary
    famous = option.fame == Fame.FAMOUS
    # Dictionaries have "berlin" and "boston" too.
    ordinary = case.use.ordinary and not (entry.level == Level.TOWN and entry.population >= People.METROPOLIS)
    ordinary &= not (case.greek and mention.capital_tells and not case.overused)
    points = Against.PERSONS_NAME * case.person
    if ordinary and mention.capital_tells:
        weak = option.fame == Fame.SMALL or (case.overused and case.cue < Cue.AT)
        points += Against.ORDINARY_WORD if weak else Against.WORD_WITH_CAPITAL
    else:
        points += Against.ORDINARY_WORD * ordinary + Against.OVERUSED * (case.overused and not (famous and case.person))
    doubted = bool(points) or not famous
    if doubted and mention.company == Company.WORDS:
        points += Against.FAMOUS_AMONG_CAPITALS if famous else Against.AMONG_CAPITALS
    points += Against.MODIFIER * doubted * (mention.modifies and lists.language == "en")
    if mention.heading and not famous:  # a keyword by itself is as often a people, a person or a thing
        points += Against.AMBIGUOUS_KEYWORD * (case.person or ordinary)
        if not option.fame:
            points += Against.OBSCURE_ENGLISH_KEYWORD if lists.language == "en" else Against.OBSCURE_KEYWORD
    points += Against.COUNTY_UNSAID * case.county * (case.support < Support.REGION or mention.kind == "area")
    points += Against.EPONYM * (mention.eponym and not case.support and case.cue == Cue.OF)
    if entry.country != "GR" and name_key(entry.label) == mention.key:
        added = entry.label.isascii() and not mention.words.isascii()  # "Länder" is not Lander
        lacking = mention.words.isascii() and not entry.label.isascii()  # nor is "Buchen" Büchen
        points += Against.OTHER_ACCENTS * (added or lacking if lists.language == "de" else added and not famous)
    abroad = not case.support and entry.country not in lists.countries
    points += Against.WORD_ABROAD * (ordinary and abroad and case.cue < Cue.AT)
    if entry.level == Level.REGION and abroad and (ordinary or not case.use.zipf):  # few are household names
        points += Against.REGION_ABROAD + Against.MODIFIER * mention.modifies
    return points


def _is_somebody(case: Case, trusted: bool) -> bool:
    mention, cue = case.mention, case.cue
    if mention.dated:  # "em Lima (2010)" cites an author, where "in Brazil (2010)" names a country
        placed = cue >= Cue.OF if trusted else cue >= Cue.AT and bool(case.option.fame) and not case.person
        if not placed:
            return True
    in_name = mention.company == Company.NAMES and (case.person or not trusted)
    return in_name and (cue < Cue.SAID or bool(mention.kind))


def _despite_person(case: Case) -> bool:
    """ "A poesia de Castro Alves" names the poet, and "a política em Getúlio Vargas" the president."""
    entry = case.option.entry
    if case.cue == Cue.SAID or entry.level == Level.REGION or entry.population >= People.METROPOLIS:
        return True
    large, placed = entry.population >= People.LARGE_TOWN, case.cue == Cue.AT and not case.mention.heading
    if case.named == Support.REGION:
        return large or placed
    return large and (placed or case.support == Support.REGION)


def _is_another_word(case: Case) -> bool:
    """An ordinary word that only looks like the name: "irá" is not "Irã"."""
    mention, entry = case.mention, case.option.entry
    if not case.use.ordinary or case.cue == Cue.SAID or mention.vocabulary.language in ("en", "el"):
        return False
    own = dict(entry.names).get(mention.vocabulary.language, entry.label)
    if name_key(own) != mention.key or (entry.level > Level.COUNTRY and case.option.fame == Fame.FAMOUS):
        return False
    written = mention.words.casefold()
    if written != own.casefold() and not (written.isascii() and (mention.words.isupper() or mention.capital_tells)):
        return True
    excess = case.use.zipf - math.log10(max(entry.population, People.VILLAGE))
    return entry.level == Level.COUNTRY and excess > Zipf.OVERUSED_COUNTRY


def _despite_other_meaning(case: Case) -> bool:
    """For "Java" the text must say "the island of Java", or name Indonesia too."""
    mention = case.mention
    if case.cue == Cue.SAID:  # but not "the city of the South"
        return bool(case.option.fame) and not (mention.kind and case.use.zipf > Zipf.EVERYDAY and not mention.precedes)
    alone = not (mention.company or mention.modifies)
    return alone and case.cue == Cue.AT and case.option.fame == Fame.FAMOUS and bool(case.named)


def _despite_capitals(case: Case) -> bool:
    return case.option.fame == Fame.FAMOUS and case.mention.heading and bool(case.support)


def _by_alias(case: Case) -> bool:
    """Of GeoNames' alternate names, only those of large places are in real use: "Londres", "Seville"."""
    mention, entry = case.mention, case.option.entry
    if case.support and case.cue == Cue.SAID:
        return not case.common
    familiar = case.use.zipf >= Zipf.FAMILIAR and entry.population >= People.LARGE_CITY and not case.common
    # Without a preposition, German's "Dabei" would be Dubai.
    familiar &= mention.capital_tells or entry.country in mention.vocabulary.countries
    if (
        entry.population < People.CITY
        or not (case.cue or familiar)
        or mention.company
        or case.overused
        or len(mention.key) < Letters.SHORTEST_ALIAS
    ):
        return False
    known = len(mention.key) > Letters.LONGEST_ACRONYM and case.use.zipf >= Zipf.IN_USE
    if ratio(mention.key, name_key(entry.label)) < Margin.ALIKE and not known:
        return entry.capital and case.use.zipf >= Zipf.FAMILIAR  # "Wien"
    if case.common:  # Spanish has the word "roma" too
        return entry.capital and mention.capital_tells and mention.vocabulary.language != "en" and not case.person
    return bool(case.use.zipf) or len(mention.key) >= Letters.UNMISTAKABLE


def _trusted(case: Case) -> bool:
    """A continent, a country or a well-known area."""
    mention, entry, cue = case.mention, case.option.entry, case.cue
    if (
        len(mention.key.replace(" ", "")) <= Letters.COUNTRY_CODE
    ):  # "US", but not "Us", nor "US" in a title that is all capitals
        return mention.words.isupper() and (mention.acronym or "." in mention.words or cue == Cue.AT)
    if mention.key in ("usa", "eua"):
        return mention.words.isupper()
    if case.person:
        return cue >= Cue.OF and not mention.company
    if mention.key in mention.vocabulary.words:
        return cue == Cue.SAID or not (mention.company or (mention.modifies and not mention.capital_tells))
    if case.option.standing > Standing.MAIN or " " in mention.key:
        return True
    own = name_key(dict(entry.names).get(mention.vocabulary.language, entry.label))
    if mention.key in (own, f"{own}s", name_key(entry.label)) or not mention.key.isascii():
        named = mention.company == Company.NAMES and not cue
        return not (named and (case.use.ordinary or entry.population < People.METROPOLIS))
    # Its name in another language: in English, "Island" is not Iceland, nor "Maurice" Mauritius.
    return bool(cue) and not (case.use.ordinary or mention.company or len(mention.key) < Letters.SHORTEST_ALIAS)
