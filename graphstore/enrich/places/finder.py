"""The places of one record: those that its coverage states, and those that its texts name."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from graphstore.enrich.model import Evidence, Place, PlaceFound
from graphstore.enrich.places.adjectives import adjectives
from graphstore.enrich.places.choice import Chooser, Fame, Option, Setting
from graphstore.enrich.places.context import Company, Cue, Mention, Passage, may_be_said
from graphstore.enrich.places.coverage import Coverage
from graphstore.enrich.places.entry import GREEK, Entry, Level, Standing, name_key
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.inflection import HOMES, inflected
from graphstore.enrich.places.judge import Judge
from graphstore.enrich.places.mentions import Scanner, Span
from graphstore.enrich.places.personal import people_of, personal_heading
from graphstore.enrich.places.vocabulary import language_of, vocabulary
from mappings.model.record import Body, Record
from ontology.reasons import Reason, all_of, because

# A university's own address tells its country, where the record does not.
_DOMAIN = re.compile(r"https?://[^/]+\.(edu|(?!io|co|me|ly|tv|eu|ai|cc|to)[a-z]{2})(?:[:/]|$)")
_DOMAINS = {"edu": "US", "uk": "GB"}
_ADDRESS_GAP = re.compile(r"[\s,(\-–/]*(?:(?:at|campus|câmpus|filial|sede)(?: de)? )?", re.IGNORECASE)


class _Text(NamedTuple):
    field: str
    value: str
    language: str
    spans: list[Span]
    stated: str  # the language that the record gives it


class PlaceFinder:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._scanner = Scanner(gazetteer)
        self._chooser = Chooser(gazetteer)
        self._judge = Judge(gazetteer, self._chooser)
        self._coverage = Coverage(gazetteer, self._scanner, self._chooser)
        self._home = lru_cache(4096)(self._find_home)
        self._described = lru_cache(20_000)(self._describe)
        self._keyword = lru_cache(50_000)(self._keyword_parts)

    def find(self, record: Record) -> tuple[tuple[PlaceFound, ...], tuple[Place, ...]]:
        """Each place once, with its first evidence; and the descriptions of those places and of all that hold them."""
        grantors = list(_grantors(record))
        names = tuple(body.name for body in grantors if body.kind == "institution" or not body.parent)
        language = record.languages[0].partition("-")[0] if record.languages else "en"
        texts = list(self._texts(record, language))
        mentions = [mention for text in texts if text.spans for mention in self._read(text, names)]
        mentions = [mention for mention in mentions if not self._is_the_records_word(mention, texts)]
        implied = [*self._by_adjective(texts), *self._by_inflection(texts, names)]
        if not mentions and not implied and not record.spatial:
            return (), ()
        country = next(filter(None, [record.defence_country, *(body.country for body in grantors)]), "")
        hosts = (host[1] for copy in record.copies if (host := _DOMAIN.match(copy.url)))
        country = country or next((_DOMAINS.get(domain, domain) for domain in hosts), "")
        home = self._home(country, (record.defence_place, *names, record.publication_place), language)
        setting = Setting(home.entry, home.region) if home else Setting()

        found: dict[str, PlaceFound] = {}
        described: dict[str, Place] = {}
        for stated in self._coverage.read(record.spatial, names, language, setting):
            found.setdefault(stated.place.id, PlaceFound(stated.place.id, stated.evidence))
            described[stated.place.id] = stated.place
            if stated.anchor:
                described |= {place.id: place for place in self._described(stated.anchor)}
                setting.add("", self._chooser.option(stated.anchor))
        # Where coverage states the province of Burgos, "Burgos" in the text is that province and not its capital.
        covered = {described[id].label for id in found}
        people = people_of(record, self._gazetteer) if mentions else set()
        for entry, evidence in chain(self._resolve(mentions, setting, people), implied):
            places = self._described(entry)
            if places[0].label in covered:
                continue
            found.setdefault(places[0].id, PlaceFound(places[0].id, evidence))
            described |= {place.id: place for place in places}
        return tuple(found.values()), tuple(described.values())

    def _texts(self, record: Record, language: str) -> Iterator[_Text]:
        for field, texts in (("title", record.titles + record.alternative_titles), ("abstract", record.abstracts)):
            for text in texts:
                stated = text.lang.partition("-")[0] or language
                yield _Text(field, text.value, language_of(text.value, stated), self._scanner.spans(text.value), stated)
            for term in record.subjects if field == "title" else ():
                stated = term.lang.partition("-")[0] or language
                for part, spans in self._keyword(term.label):
                    yield _Text("keywords", part, language_of(part, stated), spans, stated)

    def _by_inflection(self, texts: list[_Text], grantors: tuple[str, ...]) -> Iterator[tuple[Entry, Evidence]]:
        for text in texts:
            for word, entry in inflected(text.value, text.stated, self._gazetteer) if text.stated in HOMES else ():
                # A name that reads alike in English, or that begins a longer one, has been judged already.
                judged = any(
                    span.start <= word.start() < span.end and (" " in span.key or span.key == name_key(entry.label))
                    for span in text.spans
                )
                spans = [Span(*word.span(), "")]
                if not judged and all(_outside(grantor, text.value, spans) for grantor in grantors):
                    yield entry, Evidence(text.field, word[0], because("gazetteer"))

    def _by_adjective(self, texts: list[_Text]) -> Iterator[tuple[Entry, Evidence]]:
        for text in texts:
            language = "el" if GREEK.match(text.value) else text.language
            for written, place in adjectives(text.field, text.value, vocabulary(language)):
                yield self._listed(place), Evidence(text.field, written, because("place-adjective"))

    def _listed(self, place: str) -> Entry:
        named = (option for option in self._chooser.options(name_key(place)) if option.standing)
        return self._gazetteer.by_code(place) or max(named, key=lambda option: option.weight).entry

    def _keyword_parts(self, label: str) -> list[tuple[str, list[Span]]]:
        parts = []
        for part in (part.strip(" .") for part in label.split("--")):
            if personal_heading(part, self._gazetteer):
                continue
            spans = self._scanner.spans(part)
            if part.islower() and (key := name_key(part)) not in vocabulary("en").words and len(key) > 3:
                # Some repositories keep all keywords in lower case.
                plain = not self._gazetteer.word("en", part).ordinary
                options = self._chooser.options(key)
                if any(o.entry.level <= Level.COUNTRY or (plain and o.fame == Fame.FAMOUS) for o in options):
                    spans = [Span(0, len(part), key)]
            parts.append((part, spans))
        return parts

    def _is_the_records_word(self, mention: Mention, texts: list[_Text]) -> bool:
        """Whether nothing but a capital sets it off from a word that the record uses."""
        told = mention.capital_tells or (mention.cue >= Cue.AT and not mention.heading)
        if (told and not mention.modifies) or mention.precedes or mention.code:
            return False
        if " " in mention.words or not self._gazetteer.word(mention.vocabulary.language, mention.words).ordinary:
            return False
        lower = mention.words.lower()
        prose = [text.value for text in texts if text.field != "keywords" and not text.value.islower()]
        if told:  # "in Turkey farms", where the record has "turkey farms" too
            phrases = (phrase for text in prose for phrase in re.findall(rf"{re.escape(mention.words)} \w+", text))
            return any(f" {phrase.lower()}" in text for phrase in phrases for text in prose)
        return any(re.search(rf" {re.escape(lower)}[ ,;]", text) for text in prose if lower in text)

    def _read(self, passage: _Text, grantors: tuple[str, ...]) -> list[Mention]:
        field, text, language, spans, _ = passage
        for grantor in grantors:
            spans = _outside(grantor, text, spans)
        if GREEK.match(text):
            language = "el"
        lists, needs_saying = vocabulary(language), self._judge.needs_saying
        spans = [
            span
            for span in spans
            if not needs_saying(text[span.start : span.end], span.key, language) or may_be_said(text, span, lists)
        ]
        return Passage(field, text, spans, lists, self._gazetteer).mentions() if spans else []

    def _resolve(self, mentions: list[Mention], setting: Setting, people: set[str]) -> Iterator[tuple[Entry, Evidence]]:
        """The first round finds what is sure by itself; that is the context of the second."""
        # After "Woodrow Wilson", a bare "Wilson" is the same man.
        people |= {mention.key for mention in mentions if mention.company == Company.NAMES or mention.dated}
        people |= {m.key for m in mentions if m.company and not any(o.fame for o in self._chooser.options(m.key))}
        sure = list(self._round(mentions, setting, people))
        if sure and len({mention.key for mention in mentions}) > 1:
            for mention, option, _ in sure:
                setting.add(mention.key, option)
            sure = list(self._round(mentions, setting, people))
        # Where the text once says which Lima it means, it means that one throughout.
        explained = {mention.key for mention, _, holder in sure if holder or mention.kind in ("town", "region")}
        said = {option.entry.id for mention, option, holder in sure if holder or mention.kind}
        for mention, option, holder in sure:
            if mention.key not in explained or option.entry.id in said:
                yield option.entry, Evidence(mention.field, mention.words, _rule(mention, option, holder))

    def _round(
        self, mentions: list[Mention], setting: Setting, people: set[str]
    ) -> Iterator[tuple[Mention, Option, str]]:
        last: Mention | None = None  # the latest mention that was believed
        last_option: Option | None = None
        chosen: dict[tuple[str, str, str], tuple[Option, str]] = {}
        for mention in mentions:
            if mention.precedes or mention.code or mention.province:
                option, holder = self._chooser.choose(mention, setting)
            else:
                sense = mention.key, mention.kind, mention.vocabulary.language
                option, holder = chosen.get(sense) or chosen.setdefault(sense, self._chooser.choose(mention, setting))
            cue = Cue.SAID if holder else mention.cue
            if last and last_option and last.precedes is mention:
                larger = [o for o in self._chooser.options(mention.key) if o.entry.id in last_option.holders]
                if larger and last.key != mention.key:
                    option, cue = max(larger, key=lambda option: option.weight), Cue.SAID
            if last and mention.follows is last:
                cue = max(cue, Cue.AT)
            enough = Cue.SAID if option.fame < Fame.FAMOUS else Cue.AT if option.entry.level == Level.TOWN else Cue.NONE
            doubted = mention.key in people and cue < enough
            if not doubted and self._judge.believes(mention, option, cue, setting):
                last, last_option = mention, option
                yield mention, option, holder

    def _find_home(self, country: str, names: tuple[str, ...], language: str) -> Option | None:
        """Where the degree was granted: by the stated country, and by places in the institution's name and seat."""
        stated = self._coverage.country(country)
        setting = Setting(stated)
        for name in filter(None, names):
            for span in reversed(self._scanner.spans(name)):
                options = [o for o in self._chooser.options(span.key) if o.fame and o.entry.country]
                options = [o for o in options if not stated or o.entry.country == stated.country]
                lists = vocabulary(language)
                if options and span.key not in lists.things and span.key not in lists.people:
                    return self._chooser.best(span.key, options, "", lists.countries, setting)
        return self._chooser.option(stated) if stated else None

    def _describe(self, entry: Entry) -> list[Place]:
        return [place.describe() for place in self._gazetteer.lineage(entry)]


def _grantors(record: Record) -> Iterator[Body]:
    for credit in record.credits:
        body = credit.agent if credit.role == "grantor" and isinstance(credit.agent, Body) else None
        while body:
            yield body
            body = body.parent


def _outside(grantor: str, text: str, spans: list[Span]) -> list[Span]:
    """Without the names inside the grantor's name, and without the address that follows it."""
    for match in _pattern(grantor).finditer(text):
        end = match.end()
        for span in spans:
            if span.start >= end and _ADDRESS_GAP.fullmatch(text, end, span.start):
                end = span.end
        spans = [span for span in spans if span.end <= match.start() or span.start >= end]
    return spans


@lru_cache(1024)
def _pattern(grantor: str) -> re.Pattern[str]:
    name = re.sub(r"^The | ?\(.*", "", grantor) or grantor
    # Two spellings are searched far faster than one that ignores case.
    return re.compile(rf"(?:{re.escape(name)}|{re.escape(name.upper())})(?: ?\(\w+\))?")


def _rule(mention: Mention, option: Option, holder: str) -> Reason:
    if option.standing >= Standing.IMPORTED:
        return because("place-listed")
    cue = because("place-keyword") if mention.heading else because("place-preposition") if mention.cue else None
    called = because(f"called-{mention.kind}") if mention.kind else None
    return all_of(because("gazetteer"), because("place-within", holder) if holder else called or cue)
