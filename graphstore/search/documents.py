"""A work as a document of the search index."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache, lru_cache

import msgspec
from tantivy import Schema, SchemaBuilder

from graphstore.decompose.model import Summary
from graphstore.identity.topics.words import language_of
from graphstore.search.analysis import SAMPLE, compound_parts, stem_language, stems
from graphstore.search.facets import FACETS, NUMBERS
from graphstore.search.storage import sortable
from mappings.model.record import Record, Text
from ontology.text import key, words

#: The searchable fields and their weights. All but `names` have a twin, FIELD_stems. `text` is the abstracts.
TEXT_FIELDS = {"title": 3.0, "keywords": 2.0, "names": 2.0, "text": 1.0, "notes": 1.0}
STEMMED = ("title", "keywords", "text", "notes")
#: What a reader may search in alone, and the field that holds it.
SEARCH_FIELDS = {"title": "title", "author": "names", "advisor": "names", "abstract": "text", "keyword": "keywords"}
#: What works can be filtered by beside the facets. `agent_role` is "ID ROLE". `part` is "person ID ROLE" or "body ID
#: ROLE", where a body has the parts of its units too. `member_of` has the collections that hold a work itself.
KEYS = ("id", "agent_role", "part", "member_of")
_OWN_FACETS = {name: facet for name, facet in FACETS.items() if not facet.view}
#: Each is a string that sorts the works and ends in the work's id, so that it can serve as a cursor.
_ORDERS = ("title_order", "newest_order", "oldest_order")
_MOST_DIGITS = 9


def _schema() -> Schema:
    builder = SchemaBuilder()
    for name in TEXT_FIELDS:
        builder.add_text_field(name, tokenizer_name="whitespace")
    for name in (*(f"{name}_stems" for name in STEMMED), "parts"):  # `parts` has the stems of the parts of compounds
        builder.add_text_field(name, tokenizer_name="whitespace", index_option="freq")
    for name in (*_OWN_FACETS, *KEYS, *_ORDERS):
        if name in NUMBERS:
            builder.add_integer_field(name, indexed=True, fast=True)
        else:
            builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_unsigned_field("number", fast=True)
    return builder.build()


SCHEMA = _schema()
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
    return f"{own[:-1]},{_json(fields).decode()[1:]}"


def own_fields(summary: Summary, languages: set[str]) -> str:
    """What does not depend on its collections, as JSON. Adds the languages that it was stemmed in to `languages`."""
    record, id = summary.record, summary.id
    fields: dict[str, object] = {name: summary.facets.get(name, ()) for name in ("agent_role", "part")}
    for name, facet in _OWN_FACETS.items():
        if values := facet.values(summary):
            fields[name] = [int(one) for one in values if len(one) <= _MOST_DIGITS] if name in NUMBERS else values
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
        "names": [key(name) for name in summary.names],
        "title_order": f"{sortable(summary.label.value)}\x01{id}",
        "newest_order": f"~\x01{id}" if year is None else f"{9999 - year:05}\x01{id}",
        "oldest_order": f"~\x01{id}" if year is None else f"{10000 + year:05}\x01{id}",
    }
    return _json(fields).decode()
