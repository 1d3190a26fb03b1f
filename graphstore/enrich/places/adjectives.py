"""Places that a text names by an adjective: "direito brasileiro"."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from graphstore.enrich.lists import by_language
from graphstore.enrich.places.vocabulary import Vocabulary
from ontology.names import looks_like_body
from ontology.text import fold, key

_TOKEN = re.compile(r"[^\W\d_]+|[^\w\s-]")
_NOUN_FIRST = ("es", "pt")
_LONGEST = 3  # words of an adjective, and of a keyword that is not a proper name
_STEM = 4  # letters
_fold = lru_cache(50_000)(fold)


class _Adjectives(NamedTuple):
    places: dict[str, tuple[str, bool]]  # by form: the place, and whether the word names a language too
    last_words: frozenset[str]
    of_speech: frozenset[str]
    of_state: frozenset[str]


@cache
def _adjectives(language: str) -> _Adjectives:
    lists = by_language("place-adjectives").get(language, {})
    endings = [pair.split(":") for pair in lists.get("endings", ())]
    places = {}
    for sort in ("plain", "tongues"):
        for written, place in (pair.replace("_", " ").split(":") for pair in lists.get(sort, ())):
            word = key(written)
            end, others = next((pair for pair in endings if word.endswith(pair[0])), ("", ""))
            for form in (word, *(word.removesuffix(end) + other for other in others.split(","))):
                places[form] = place, sort == "tongues"
    nouns = (frozenset(map(fold, lists.get(name, ()))) for name in ("of_speech", "of_state"))
    return _Adjectives(places, frozenset(form.split()[-1] for form in places), *nouns)


def adjectives(field: str, text: str, lists: Vocabulary) -> Iterator[tuple[str, str]]:
    """Each adjective as it is written, and the code or name of its place."""
    known, english = _adjectives(lists.language), lists.language == "en"
    # English gives nationality to tests, breeds and dishes, and an abstract is full of those.
    if not known.places or (field == "abstract" and lists.language not in _NOUN_FIRST):
        return
    if known.last_words.isdisjoint(_TOKEN.findall(fold(text))):
        return
    tokens = list(_TOKEN.finditer(text))
    plain = [_fold(token[0]) for token in tokens]
    for end in (at + 1 for at, word in enumerate(plain) if word in known.last_words):
        starts = (at for at in range(max(end - _LONGEST, 0), end) if " ".join(plain[at:end]) in known.places)
        if (start := next(starts, None)) is None:
            continue
        place, tongue = known.places[" ".join(plain[start:end])]
        before, after = plain[start - 1] if start else "", plain[end] if end < len(plain) else ""
        noun = before if lists.language in _NOUN_FIRST else after
        if not noun.isalpha() or noun in lists.function or noun in known.of_speech or noun in lists.thing:
            continue
        if tongue and (field == "abstract" or (known.of_state and noun not in known.of_state)):
            continue
        if english and (
            before in known.last_words or before == "native" or text[: tokens[start].start()].endswith("-")
        ):
            continue  # "African American history"
        written = text[tokens[start].start() : tokens[end - 1].end()]
        if not _in_a_name(field, text, written, plain[max(start - 2, 0) : end + 2], english):
            yield written, place


def _in_a_name(field: str, text: str, written: str, around: list[str], english: bool) -> bool:
    """ "Associação Brasileira de Normas Técnicas" is no sign that a work is about Brazil."""
    if written.islower():
        return False
    if any(looks_like_body(word) for word in around if len(word) > _STEM):
        return True
    return not (english or text.isupper() or (field == "keywords" and text.count(" ") < _LONGEST))
