"""A work as a document of the search index."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache, lru_cache

import msgspec
from tantivy import SchemaBuilder

from graphstore.decompose.model import Summary
from graphstore.identity.topics.words import language_of
from graphstore.search.analysis import SAMPLE, compound_parts, stem_language, stems
from graphstore.search.storage import sortable
from mappings.model.record import Record, Text
from ontology.text import key, words

#: The searchable fields and their weights. All but `names` have a twin, FIELD_stems. `text` is the abstracts.
TEXT_FIELDS = {"title": 3.0, "keywords": 2.0, "names": 2.0, "text": 1.0, "notes": 1.0}
STEMMED = ("title", "keywords", "text", "notes")
#: What a reader may search in alone, and the field that holds it.
SEARCH_FIELDS = {"title": "title", "author": "names", "advisor": "names", "abstract": "text", "keyword": "keywords"}
#: `place`, `body` and `collection` hold each value's ancestors too. `agent_role` is "ID ROLE".
FACETS = (
    *("type", "degree", "language", "subject", "place", "person", "role", "agent_role", "body", "department"),
    *("collection", "member_of", "access", "material", "format", "source", "topic", "theme", "field"),
)
NUMBERS = ("year", "pages")
#: Each is a string that sorts the works and ends in the work's id, so that it can serve as a cursor.
ORDERS = ("id", "title_order", "newest_order", "oldest_order")

_builder = SchemaBuilder()
for _name in list(TEXT_FIELDS)[:-1]:
    _builder.add_text_field(_name, tokenizer_name="whitespace")
for _name in STEMMED[:-1]:
    _builder.add_text_field(f"{_name}_stems", tokenizer_name="whitespace", index_option="freq")
_builder.add_text_field(
    "parts", tokenizer_name="whitespace", index_option="freq"
)  # the stems of the parts of compounds
for _name in (*FACETS, *ORDERS):
    _builder.add_text_field(_name, fast=True, tokenizer_name="raw", index_option="basic")
for _name in NUMBERS:
    _builder.add_integer_field(_name, indexed=True, fast=True)
_builder.add_unsigned_field("number", fast=True)
_builder.add_text_field("notes", tokenizer_name="whitespace")
_builder.add_text_field("notes_stems", tokenizer_name="whitespace", index_option="freq")
SCHEMA = _builder.build()

_BY_COLLECTION = {"theme": re.compile("themes/([0-9a-f]{16})"), "field": re.compile(r"fields/(\d(?:\.\d\d)?)")}
_json = msgspec.json.Encoder().encode


class _Tokens(dict[str, tuple[str, str, str]]):
    """For a text between spaces, in one language: its folded words, their stems, and the stems of their parts."""

    def __init__(self, language: str) -> None:
        self._language, self._stem = language, stems(language).__getitem__

    def __missing__(self, token: str) -> tuple[str, str, str]:
        if len(self) > 300_000:
            self.clear()
        plain = key(token)
        if not (found := self.get(plain)):
            parts = [part for word in plain.split() for part in compound_parts(word, self._language)]
            found = plain, " ".join(map(self._stem, plain.split())), " ".join(map(self._stem, parts))
        self[token] = self[plain] = found
        return found


_tokens = cache(_Tokens)


def _analysed(text: str, tag: str) -> tuple[str, str, str, str]:
    """The language that a text is stemmed in; then what `_Tokens` gives, for all of it."""
    language = stem_language(tag, "" if text.isascii() else key(text[: 2 * SAMPLE]))
    plain, stemmed, parts = zip(("", "", ""), *map(_tokens(language).__getitem__, text.split()), strict=True)
    return language, " ".join(plain[1:]), " ".join(stemmed[1:]), " ".join(filter(None, parts))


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
    fields = {"member_of": list(member_of), "collection": list(collections)}
    near = [path for path in collections if path.startswith(("themes/", "fields/"))]
    for facet, pattern in _BY_COLLECTION.items():
        fields[facet] = [found[1] for path in near if (found := pattern.fullmatch(path))]
    return f"{own[:-1]},{_json(fields).decode()[1:]}"


def own_fields(summary: Summary, languages: set[str]) -> str:
    """What does not depend on its collections, as JSON. Adds the languages that it was stemmed in to `languages`."""
    record, id = summary.record, summary.id
    fields: dict[str, object] = {**summary.facets, "names": [key(name) for name in summary.names]}
    main, parts = main_language(record), list[str]()
    for name, texts in searchable(summary).items():
        if name in STEMMED and texts:
            analyse = _analysed_again if name == "keywords" else _analysed
            used, *both, own = zip(*(analyse(text.value, text.lang or main) for text in texts), strict=True)
            fields[name], fields[f"{name}_stems"] = both
            parts += own * (1 if name in ("text", "notes") else 3)
            languages.update(used)
    year = record.year
    fields |= {
        "id": id,
        "parts": " ".join(parts),
        "number": int(id, 16),
        "year": [] if year is None else year,
        "pages": [int(pages) for pages in summary.facets.get("pages", ()) if len(pages) < 10],
        "title_order": f"{sortable(summary.label.value)}\x01{id}",
        "newest_order": f"~\x01{id}" if year is None else f"{9999 - year:05}\x01{id}",
        "oldest_order": f"~\x01{id}" if year is None else f"{10000 + year:05}\x01{id}",
    }
    return _json(fields).decode()
