"""Spatial coverage: what a record states is always a Place, one of its own if the gazetteer does not know it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace
from rapidfuzz.fuzz import ratio

from graphstore.enrich.model import Evidence, Place
from graphstore.enrich.places.choice import Chooser, Fame, Option, Setting
from graphstore.enrich.places.entry import GREEK, Entry, Level, name_key, place_id
from graphstore.enrich.places.gazetteer import STATE, Gazetteer
from graphstore.enrich.places.geometry import corners, joined, parse_geometry
from graphstore.enrich.places.mentions import Scanner
from graphstore.enrich.places.vocabulary import kinds_in_any_language, vocabulary
from mappings.model.record import Text
from ontology.names.spelling import romanise
from ontology.reasons import Reason, because
from ontology.text import digest

_ISO = re.compile(r"(?:ISO ?3166(?:-[12])?:? ?)?([A-Z]{2}(?:-[A-Z0-9]{1,3})?|[A-Z]{3}|\d{3})")
_GEONAMES = re.compile(r"https?://(?:\w+\.)?geonames\.org/(\d+)\S*")
_TGN = re.compile(r"(?:https?://vocab\.getty\.edu/(?:page/)?tgn/|\bTGN:? ?)(\d+)(?:-place)?/?", re.IGNORECASE)
_PARTS = re.compile(r"--|::|[,;:()\[\]/>]| [-–] ")
_CAPTION = re.compile(r"^(?:country|nation|geographic|spatial|location|place)[\w /]*: *(?=\w)", re.IGNORECASE)
_NEAR = 30  # kilometres within which a point is taken to lie in a town's region


class Stated(NamedTuple):
    place: Place
    anchor: Entry | None  # the place itself, or the smallest one of the gazetteer that holds it
    evidence: Evidence

    @property
    def known(self) -> bool:
        return self.anchor is not None and place_id(self.anchor.id) == self.place.id


class Coverage:
    def __init__(self, gazetteer: Gazetteer, scanner: Scanner, chooser: Chooser) -> None:
        self._gazetteer, self._scanner, self._chooser = gazetteer, scanner, chooser

    def read(self, texts: Sequence[Text], grantors: Sequence[str], language: str, home: Setting) -> list[Stated]:
        if not texts:
            return []
        schools = set(map(name_key, grantors))
        values = joined([text.value.strip() for text in texts if name_key(text.value) not in {"", *schools}])
        values = [_CAPTION.sub("", value) for value in values if not _is_nowhere(value)]
        countries = vocabulary(language).countries
        setting = Setting(home.home, home.home_region)
        for value in values:  # each value is context for the others
            for stated in self._read(value, countries, home):
                if stated.anchor:
                    setting.add(name_key(value), self._chooser.option(stated.anchor))
        return _without_translations([stated for value in values for stated in self._read(value, countries, setting)])

    def country(self, name: str) -> Entry | None:
        entries = [self._gazetteer.by_code(name.upper()), *(o.entry for o in self._chooser.options(name_key(name)))]
        return next((entry for entry in entries if entry and entry.level == Level.COUNTRY), None)

    def _read(self, value: str, countries: frozenset[str], setting: Setting) -> Iterator[Stated]:
        def known(entry: Entry, rule: Reason) -> Stated:
            return Stated(entry.describe(), entry, Evidence("coverage", value, rule))

        if (code := _ISO.fullmatch(value)) and (entry := self._gazetteer.by_code(code[1])):
            yield known(entry, because("place-code"))
        elif link := _GEONAMES.fullmatch(value):
            entry = self._gazetteer.get(link[1]) or Entry(link[1], f"GeoNames {link[1]}", Level.AREA)
            yield known(entry, because("place-address"))
        elif tgn := _TGN.search(value):
            name = _TGN.sub("", value).strip(" ,;:()[]")
            named = next(self._named(name, value, countries, setting), None) if name_key(name) else None
            if named and named.known:
                yield named
            else:
                iri = f"http://vocab.getty.edu/tgn/{tgn[1]}"
                yield _own(Place("", name or f"TGN {tgn[1]}", same_as=(iri,)), None, value)
        elif geometry := parse_geometry(value):
            yield self._located(geometry, value)
        else:
            yield from self._named(value, value, countries, setting)

    def _located(self, place: Place, value: str) -> Stated:
        assert place.latitude is not None and place.longitude is not None
        at = place.latitude, place.longitude
        for option in sorted(self._chooser.options(name_key(place.label)), key=lambda option: -option.weight):
            reach = {Level.TOWN: _NEAR, Level.COUNTRY: 2000, Level.CONTINENT: 4000}.get(option.entry.level, 400)
            if not place.box and option.entry.kilometres_to(*at) <= reach:
                return Stated(
                    option.entry.describe(), option.entry, Evidence("coverage", value, because("place-point"))
                )
        points = [at, *(corners(place.box) or [at])]
        lineages = [
            self._gazetteer.lineage(town)[1:] if (town := self._gazetteer.nearest_town(*corner, _NEAR)) else None
            for corner in points
        ]
        # A corner at sea says nothing, but a box all of whose corners are at sea may be of any size.
        ashore = [lineage for lineage in lineages if lineage]
        shared = [entry for entry in ashore[0] if all(entry in other for other in ashore)] if len(ashore) > 1 else []
        return _own(place, shared[0] if shared else None, value)

    def _named(self, name: str, value: str, countries: frozenset[str], setting: Setting) -> Iterator[Stated]:
        """A name, perhaps with larger places and a kind: "Burgos (España: Provincia)", "Greece--Crete"."""
        kinds = kinds_in_any_language()
        whole = name_key(name)
        parts = [name] if self._chooser.options(whole) else [part.strip() for part in _PARTS.split(name)]
        kind = next((kinds[key] for key in map(name_key, parts) if key in kinds), "")
        parts = [part for part in parts if name_key(part) and name_key(part) not in kinds] or [name]
        if "--" in name or "::" in name or ">" in name:
            parts.reverse()  # the smallest place first
        readings = [self._options(part) for part in parts]

        # From the largest place inwards, each part keeps the readings that lie within the part before.
        held: list[Option] = []
        apart: list[list[Option]] = []
        for options, _ in reversed(readings[1:] or []):
            held = _inside(options, held) or held or options
        options, said = readings[0]
        if len(parts) > 1 and options and held and not _inside(options, held):
            if around := _inside(held, options):  # written largest first: "Greece, Crete"
                options, held = around, []
            elif all(any(option.fame == Fame.FAMOUS for option in others) for others, _ in readings):
                apart, held = [others for others, _ in readings[1:]], []  # a list: "Spain, Portugal"
        if held:
            options = _inside(options, held)
        for group in filter(None, [options, *apart]):
            entry = self._chooser.best(whole, group, kind or said, countries, setting).entry
            yield Stated(entry.describe(), entry, Evidence("coverage", value, because("place-coverage")))
        if not options:
            # The holder is chosen without the record's context, so that one text always gives one Place.
            held = held or self._mentioned(parts[0])
            holder = self._chooser.best(whole, held, "", frozenset(), Setting()).entry if held else None
            yield _own(Place("", _tidy(parts[0] if held else name)), holder, value)

    def _options(self, part: str) -> tuple[list[Option], str]:
        """The places that a part may mean, and their kind if the part says it: "Provincia de Burgos"."""
        key, kinds = name_key(part), kinds_in_any_language()
        words = key.split()
        kind = kinds.get(words[0]) or kinds.get(words[-1], "") if len(words) > 1 else ""
        options = list(self._chooser.options(key))
        if not options and kind:
            rest = words[1:] if words[0] in kinds else words[:-1]
            rest = rest[1:] if rest[0] in ("of", "de", "del", "do", "da") else rest
            options = [] if kind == "area" else list(self._chooser.options(" ".join(rest)))
        if re.fullmatch(STATE, part):
            places = filter(None, [self._gazetteer.by_code(part), *self._gazetteer.states(part)])
            options = [*map(self._chooser.option, places)] or options
        return options, kind

    def _mentioned(self, name: str) -> list[Option]:
        """The region or country that an unknown name lies in by its own words: "Northern Greece"."""
        spans = [span for span in self._scanner.spans(name) if span.key not in vocabulary("en").things]
        if len(spans) != 1:
            return []
        rest = name_key(name[: spans[0].start] + name[spans[0].end :]).split()
        if not vocabulary("en").thing.isdisjoint(rest):  # the Missouri River is not within Missouri
            return []
        options = self._chooser.options(spans[0].key)
        return [option for option in options if option.fame == Fame.FAMOUS and option.entry.level <= Level.REGION]


def _is_nowhere(value: str) -> bool:
    lists, words = vocabulary("en"), name_key(value).split()
    rest = [word for word in words if word not in lists.nowhere]
    return len(rest) < len(words) and all(
        word in lists.function or re.fullmatch(r"\d+\w*|[xvi]+", word) for word in rest
    )


def _inside(options: list[Option], larger: list[Option]) -> list[Option]:
    ids = {option.entry.id for option in larger}
    return [option for option in options if option.holders & ids]


def _own(place: Place, holder: Entry | None, value: str) -> Stated:
    """The id is a digest of the whole description, so two records can never describe one Place differently."""
    within = place_id(holder.id) if holder else ""
    id = digest("coverage", place.label, within, place.box, f"{place.latitude} {place.longitude}", *place.same_as)
    return Stated(replace(place, id=id, within=within), holder, Evidence("coverage", value, because("place-coverage")))


def _tidy(name: str) -> str:
    name = name.strip(" .") or name
    return name.title() if name.islower() or (name.isupper() and len(name) > 4) else name[:1].upper() + name[1:]


def _without_translations(places: list[Stated]) -> list[Stated]:
    """Where a record gives its places in two scripts, an unknown name is one Place with its counterpart."""
    greek = [stated for stated in places if GREEK.match(stated.evidence.words)]
    latin = [stated for stated in places if not GREEK.match(stated.evidence.words)]
    both = {stated.place.id for stated in greek} & {stated.place.id for stated in latin}
    greek, latin = ([stated for stated in side if stated.place.id not in both] for side in (greek, latin))
    pairs = [(one, other) for one in greek for other in latin if not (one.known and other.known)]

    def likeness(pair: tuple[Stated, Stated]) -> float:
        return ratio(*(romanise(stated.evidence.words) for stated in pair))

    # Lists of equal length are translations of each other; otherwise the names must sound alike.
    least = 30 if len(greek) == len(latin) else 70
    paired: set[str] = set()
    dropped: set[str] = set()
    for one, other in sorted(pairs, key=likeness, reverse=True):
        if likeness((one, other)) >= least and not paired & {one.place.id, other.place.id}:
            paired |= {one.place.id, other.place.id}
            dropped.add(other.place.id if one.known else one.place.id)
    return [stated for stated in places if stated.place.id not in dropped]
