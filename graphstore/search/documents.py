"""A work as a document of the search index."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, lru_cache

import msgspec
from tantivy import Schema, SchemaBuilder

from graphstore.decompose.model import Summary
from graphstore.identity.topics.words import language_of
from graphstore.search import abbreviations, identifiers
from graphstore.search.analysis import SAMPLE, grams, stem_language, stems
from graphstore.search.collation import filing, sortable
from graphstore.search.facets import FACETS, NUMBERS
from graphstore.search.tokens import groups, is_character, joined, solid_forms, spaced, tokens
from mappings.model.record import Person, Record, Text
from ontology.text import digest, key, words

#: The searchable fields and their weights. All but `names` have a twin, FIELD_stems. `text` is the abstracts.
TEXT_FIELDS = {"title": 3.0, "keywords": 2.0, "names": 2.0, "text": 1.0, "notes": 1.0}
STEMMED = ("title", "keywords", "text", "notes")
#: The first token of each title.
START = "^"
#: What works can be filtered by beside the facets. `agent_role` is "ID ROLE". `part` is "person ID ROLE" or "body ID
#: ROLE", where a body has the parts of its units too. `member_of` has the collections that hold a work itself.
KEYS = ("id", "agent_role", "part", "member_of")
#: The facets of which it has a value, and the views that hold it in a collection VIEW/NAME or beneath one.
HAS_FACET, HAS_VIEW = "has_facet", "has_view"
_OWN_FACETS = {name: facet for name, facet in FACETS.items() if not facet.view}
#: Each is a string that sorts the works and ends in the work's id, so that it can serve as a cursor.
_ORDERS = ("title_order", "newest_order", "oldest_order")
#: `known` has the keys of `known_key`; `capitals` the abbreviations that a work uses; `abbreviations` those that it
#: defines, as SHORT=LONG and LONG=SHORT; `filed` its id, then the language and the filing form of each title.
_LOOKED_UP = ("known", "capitals", "abbreviations", "filed", "stemmed_in", "main_language")
_GRAM_REPEATS = {"title": 2, "keywords": 2, "text": 1, "notes": 0}
_MOST_DIGITS = 9
_STOPS = ".,;:()"  # around a word, these change none of its tokens
_SUBTITLE = re.compile(r"[:?：]|\.\s|\s[-–—]+\s|--")


def _schema() -> Schema:
    builder = SchemaBuilder()
    for name in TEXT_FIELDS:
        builder.add_text_field(name, tokenizer_name="whitespace")
    for name in (*(f"{name}_stems" for name in STEMMED), "grams", "title_grams"):
        builder.add_text_field(name, tokenizer_name="whitespace", index_option="freq")
    for name in (*_OWN_FACETS, *KEYS, HAS_FACET, HAS_VIEW, *_ORDERS):
        if name in NUMBERS:
            builder.add_integer_field(name, indexed=True, fast=True)
        else:
            builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    for name in _LOOKED_UP:
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    builder.add_unsigned_field("number", fast=True)
    return builder.build()


SCHEMA = _schema()
_json = msgspec.json.Encoder().encode


class _Tokens(dict[str, tuple[str, str, str, str]]):
    """For a text between spaces, in one language: its tokens, its solid forms, the stems of both, and its grams."""

    def __init__(self, language: str, with_grams: bool) -> None:
        self._stem, self._with_grams = stems(language).__getitem__, with_grams

    def __missing__(self, chunk: str) -> tuple[str, str, str, str]:
        if len(self) > 300_000:
            self.clear()
        if (bare := chunk.strip(_STOPS)).isascii() and bare.isalnum():
            plain, solid = [bare.lower()], []
        else:
            plain = [token for group in groups(chunk) for token in spaced(group)]
            solid = list(filter(None, map(joined, groups(chunk))))
        stemmed = [word for word in (*plain, *solid) if word[0].isalnum() and not is_character(word)]
        parts = [gram for word in plain for gram in grams(word)] if self._with_grams else ()
        found = " ".join(plain), " ".join(solid), " ".join(map(self._stem, stemmed)), " ".join(parts)
        self[chunk] = found
        return found


_tokens = cache(_Tokens)


def text_language(text: str, tag: str) -> str:
    """The language that a text is stemmed in."""
    return stem_language(tag, "" if text.isascii() else key(text[: 2 * SAMPLE]))


def _analysed(text: str, tag: str, with_grams: bool) -> tuple[str, ...]:
    """Its `text_language`; then what `_Tokens` gives, for all of it."""
    language = text_language(text, tag)
    columns = zip(("",) * 4, *map(_tokens(language, with_grams).__getitem__, text.split()), strict=True)
    return language, *(" ".join(filter(None, column)) for column in columns)


_analysed_again = lru_cache(maxsize=1 << 16)(_analysed)  # keywords recur


def main_language(record: Record) -> str:
    """The language of its untagged texts: the one that it states, else that of its words of grammar."""
    if record.languages:
        return record.languages[0]
    return language_of(words(" ".join(text.value[:300] for text in (*record.titles[:1], *record.abstracts[:1]))), "")


def searchable(summary: Summary) -> dict[str, Sequence[Text]]:
    record = summary.record
    return {
        "title": record.titles + record.alternative_titles,
        "keywords": summary.keywords,
        "names": [Text(name) for name in summary.names],
        "text": record.abstracts,
        "notes": record.notes,
    }


def document(own: str, member_of: Iterable[str], collections: Collection[str]) -> str:
    """The document as JSON, from the work's `own_fields` and its collections."""
    views = {view for view, _, name in (path.partition("/") for path in collections) if name and "/" not in name}
    fields = {"member_of": list(member_of), "collection": list(collections), HAS_VIEW: sorted(views)}
    return f"{own[:-1]},{_json(fields).decode()[1:]}"


def known_key(kind: str, text: str) -> str:
    """What a reader may know a work by."""
    return digest(kind, text)


def title_key(title: str, kind: str = "title") -> str:
    return known_key(kind, " ".join(tokens(title)) or title)


def written_key(title: str) -> str:
    return known_key("written", " ".join(title.split()).rstrip("."))


def _known(summary: Summary, titles: Sequence[Text]) -> Iterator[str]:
    record = summary.record
    for title in (text.value for text in titles):
        yield from (title_key(title), written_key(title), title_key(_SUBTITLE.split(title)[0], "main title"))
    addresses = [f"works/{summary.id}", *record.identifiers, *summary.facets.get("record_id", ())]
    addresses += [address for copy in record.copies for address in (copy.url, copy.url_text, copy.identifier)]
    for credit in record.credits:
        if isinstance(credit.agent, Person):
            addresses += credit.agent.ids
        if credit.role == "author":
            surname = credit.agent.name.partition(",")[0]
            yield from (known_key("surname", word) for word in (*tokens(surname), *solid_forms(surname)))
    yield from (known_key("id", key) for address in filter(None, addresses) for key in identifiers.held(address))


def own_fields(summary: Summary, with_grams: bool) -> str:
    """What does not depend on its collections, as JSON. Only the language model's scorers use the grams."""
    record, id = summary.record, summary.id
    fields: dict[str, object] = {name: summary.facets.get(name, ()) for name in ("agent_role", "part")}
    for name, facet in _OWN_FACETS.items():
        if values := facet.values(summary):
            fields[name] = [int(one) for one in values if len(one) <= _MOST_DIGITS] if name in NUMBERS else values
    fields[HAS_FACET] = [name for name in _OWN_FACETS if fields.get(name)]
    main, parts, languages, searched = main_language(record), list[str](), set[str](), searchable(summary)
    for name, texts in searched.items():
        if name in STEMMED and texts:
            analyse = _analysed_again if name == "keywords" else _analysed
            analysed = (analyse(text.value, text.lang or main, with_grams) for text in texts)
            used, plain, solid, stemmed, own = zip(*analysed, strict=True)
            # Each solid form is a value of its own, so that no phrase runs through two.
            fields[name] = [
                *(f"{START} {text}" if name == "title" else text for text in plain),
                *" ".join(solid).split(),
            ]
            fields[f"{name}_stems"] = stemmed
            parts += own * _GRAM_REPEATS[name] * with_grams
            fields |= {"title_grams": own} if name == "title" and with_grams else {}
            languages.update(used)
    content = [text.value for name in ("title", "keywords", "text") for text in searched[name]]
    defined = [pair for text in content for pair in abbreviations.defined(text)]
    year, titles = record.year, list(dict.fromkeys((summary.label, *searched["title"])))
    # The first title that states no language is in the work's.
    filed = [(t.lang or main * (not n), filing(t.value, t.lang or main)) for n, t in enumerate(titles)]
    fields |= {
        "id": id,
        "grams": " ".join(parts),
        "number": int(id, 16),
        "names": [form for name in summary.names for form in (" ".join(tokens(name)), *solid_forms(name))],
        "known": list(_known(summary, titles)),
        "capitals": [short for text in content for short in abbreviations.used(text)],
        "abbreviations": [f"{a}={b}" for pair in defined for a, b in (pair, pair[::-1])],
        "stemmed_in": sorted(languages),
        "main_language": main.partition("-")[0],
        "filed": "\x01".join([id, *(f"{tag.partition('-')[0]} {text}" for tag, text in filed if tag)]),
        "title_order": f"{sortable(filed[0][1])}\x01{id}",
        "newest_order": f"~\x01{id}" if year is None else f"{9999 - year:05}\x01{id}",
        "oldest_order": f"~\x01{id}" if year is None else f"{10000 + year:05}\x01{id}",
    }
    return _json(fields).decode()
