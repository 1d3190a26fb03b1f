"""Places in languages that decline their names: Suomessa, w Krakowie, в Казани."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from graphstore.enrich.places.entry import Entry, Level, name_key
from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.weights import People
from ontology.names.bodies import academic_sort
from ontology.names.spelling import romanise

#: The country of each such language that simplemma has a dictionary for. Greek names are declined in the index.
HOMES = {
    "cs": "CZ", "da": "DK", "et": "EE", "fi": "FI", "hu": "HU", "is": "IS", "lt": "LT", "lv": "LV", "pl": "PL",
    "ro": "RO", "ru": "RU", "sk": "SK", "sl": "SI", "sv": "SE", "uk": "UA",
}  # fmt: skip
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_CITED = re.compile(r" \(?[12][0-9]{3}[a-z]?[),;:]| (?:et al|ym|ja muut)\b")
_FEWEST_PEOPLE = 10_000  # smaller places share their names with too many families


def inflected(text: str, language: str, gazetteer: Gazetteer) -> Iterator[tuple[re.Match[str], Entry]]:
    """Each word that is a form of the name of a country, a large city, or a town or region of the language's own."""
    words = list(_WORD.finditer(text))
    for at, word in enumerate(words):
        if not word[0].istitle() or not (entry := _place(word[0], language, gazetteer)):
            continue
        before = [other[0] for other in words[max(at - 1, 0) : at] if other.end() + 1 == word.start()]
        after = [other[0] for other in words[at + 1 : at + 2] if word.end() + 1 == other.start()]
        surname = any(one.istitle() and _lemma(one, language).istitle() and len(one) > 2 for one in before)
        somebody = entry.level > Level.COUNTRY and (surname or _CITED.match(text, word.end()))
        if not somebody and not any(academic_sort(romanise(_lemma(one, language))) for one in before + after):
            yield word, entry


@lru_cache(maxsize=1 << 15)
def _lemma(word: str, language: str) -> str:
    """The dictionary's form, which has a capital only if it is a proper name; "" for a word that it lacks."""
    from simplemma import is_known, lemmatize

    return lemmatize(word, language, low_memory=True) if is_known(word, language, low_memory=True) else ""


@cache
def _countries(language: str) -> dict[str, str]:
    from babel import Locale

    return {name: code for code, name in Locale.parse(language).territories.items() if code.isalpha()}


def _place(word: str, language: str, gazetteer: Gazetteer) -> Entry | None:
    name = _lemma(word, language)
    if code := _countries(language).get(name):
        return gazetteer.by_code(code)
    if name == word or not name.istitle():
        return None  # a name as it stands is judged with all others
    named = [entry for entry, _ in gazetteer.candidates(name_key(name)) if entry.level > Level.COUNTRY]
    own = [entry for entry in named if entry.country == HOMES[language] and entry.population >= _FEWEST_PEOPLE]
    large = [entry for entry in named if entry.capital and entry.population >= People.LARGE_CITY]
    return max(own or large, key=lambda entry: (entry.level == Level.TOWN, entry.population), default=None)
