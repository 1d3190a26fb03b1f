"""The index that lists entities in a stable order and finds them by the start of any word of any spelling."""

import re
import uuid
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple, Self

import msgspec
from tantivy import Occur, Order, Query, SchemaBuilder, Searcher

from graphstore.search import people
from graphstore.search.clauses import every, some
from graphstore.search.collation import Alphabet, filing, sortable
from graphstore.search.people import Fit
from graphstore.search.storage import later, writing
from graphstore.search.tokens import solid_forms, terms, tokens

_builder = SchemaBuilder()
_builder.add_text_field("unit", stored=True, tokenizer_name="raw", index_option="basic")
_builder.add_text_field("order", fast=True, tokenizer_name="raw", index_option="basic")
for _name in ("kind", "filed", "spelt"):  # `filed` is "KIND FILING\x01PATH", and `spelt` has whole spellings, folded
    _builder.add_text_field(_name, tokenizer_name="raw", index_option="basic")
for _name in ("words", "family", "initials"):
    _builder.add_text_field(_name, tokenizer_name="whitespace", index_option="basic")
_builder.add_text_field("spellings", stored=True, tokenizer_name="raw", index_option="basic")
_builder.add_unsigned_field("weight", fast=True)
SCHEMA = _builder.build()

_WITH_SYNONYMS = ("subjects", "places", "themes")
_json = msgspec.json.Encoder().encode


class NameChanges:
    """One producer's changes to the index. They wait in the scratch folder until `apply`."""

    def __init__(self, scratch: Path, fresh: bool) -> None:
        self._file, self._fresh = (scratch / f"{uuid.uuid4().hex}.names").open("wb"), fresh

    def drop(self, unit: str) -> None:
        if not self._fresh:
            self._file.write(f"{unit}\n".encode())

    def put(self, path: str, label: str, spellings: Iterable[str], weight: int) -> None:
        kind, texts, filed = path.partition("/")[0], list(dict.fromkeys((label, *spellings))), filing(label)
        words = dict.fromkeys(word for text in texts for word in (*tokens(text), *solid_forms(text)))
        document = {"unit": path, "kind": kind, "words": " ".join(words), "weight": weight}
        document |= {"order": f"{sortable(filed)}\x01{path}", "filed": f"{kind} {filed}\x01{path}"}
        if kind == "persons":
            family, given = (list(chain(*parts)) for parts in zip(*map(people.parts, texts), strict=True))
            document |= {"spellings": texts, "family": " ".join(family), "initials": " ".join(w[0] for w in given)}
        elif kind in _WITH_SYNONYMS and texts[1:]:
            document |= {"spellings": texts, "spelt": [" ".join(tokens(text)) for text in texts]}
        self._write(document)

    def list(self, path: str, unit: str) -> None:
        """List a node that has no name of its own, for as long as its unit lasts."""
        self._write({"unit": unit, "kind": path.partition("/")[0], "order": f"\x01{path}"})

    def _write(self, document: dict[str, object]) -> None:
        self._file.write(_json(document) + b"\n")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()


def apply(scratch: Path, directory: Path) -> None:
    with writing(directory, SCHEMA) as writer:
        for path in scratch.glob("*.names"):
            with path.open(encoding="utf-8", newline="\n") as file:
                for line in file:
                    if line.startswith("{"):
                        writer.add_json(line)
                    else:
                        writer.delete_documents_by_term("unit", line[:-1])


class Listing(NamedTuple):
    total: int
    entries: list[tuple[str, str]]  # (path, cursor)
    more: bool


def _word(token: str) -> Query:
    return Query.term_query(SCHEMA, "words", token, "basic")


@lru_cache(maxsize=64)  # its automaton is slow to make, and each kind of entity is asked
def _starting(token: str) -> Query:
    return Query.regex_query(SCHEMA, "words", f"{re.escape(token[:40])}.*")


def _alphabet(searcher: Searcher, kind: str, language: str) -> Alphabet:
    filed = searcher.terms_with_prefix("filed", f"{kind} ", Query.all_query())
    return Alphabet(language, (term.partition(" ")[2] for term, _ in filed))


def _spellings(searcher: Searcher, query: Query) -> dict[str, list[str]]:
    total = searcher.search(query, 1).count  # type: ignore[attr-defined]
    found = (searcher.doc(address) for _, address in searcher.search(query, total).hits) if total else ()
    return {one["unit"][0]: one["spellings"] for one in found}


def _people(searcher: Searcher, text: str) -> dict[str, Fit]:
    typed = [words for words in people.readings(text) if 1 < len(words) <= people.MOST_WORDS]
    options = [every(map(_word, words)) for words in typed]
    for words in typed:
        for at, word in enumerate(words):
            initials = Query.term_set_query(SCHEMA, "initials", [w[0] for w in words[:at] + words[at + 1 :]])
            options.append(every([Query.term_query(SCHEMA, "family", word, "basic"), initials]))
    found = _spellings(searcher, every([Query.term_query(SCHEMA, "kind", "persons"), some(options)]))
    fits = {path[8:]: max(people.fit(typed, text) for text in spellings) for path, spellings in found.items()}
    return {id: fit for id, fit in fits.items() if fit}


class Names:
    def __init__(self, searcher: Searcher) -> None:
        self._searcher = searcher
        self._alphabet = lru_cache(8)(partial(_alphabet, searcher))
        #: By id, the persons whose name a text of two words or more may be. A page reads its search in two ways.
        self.people = lru_cache(32)(partial(_people, searcher))

    def _matching(self, kind: str, text: str) -> Query:
        clauses = [Query.term_query(SCHEMA, "kind", kind)]
        clauses += map(_starting, tokens(text)[:10])
        if text.strip() and len(clauses) == 1:
            return Query.empty_query()
        return Query.boolean_query([(Occur.Must, clause) for clause in clauses])

    def count(self, kind: str) -> int:
        return int(self._searcher.search(self._matching(kind, ""), 1).count)  # type: ignore[attr-defined]

    def page(self, kind: str, text: str = "", limit: int = 20, after: str = "", language: str = "") -> Listing:
        """Entities by their labels, in the order of a language. A cursor keeps its meaning in later snapshots."""
        if language:
            alphabet = self._alphabet(kind, language)
            entries = alphabet.entries
            if text.strip():
                paths = set(self._paths(self._matching(kind, text)))
                entries = [entry for entry in entries if entry.partition("\x01")[2] in paths]
            rest = entries[alphabet.past(entries, after) :][: limit + 1]
            return Listing(len(entries), [(one.partition("\x01")[2], one) for one in rest[:limit]], len(rest) > limit)
        query = self._matching(kind, text)
        total = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        if after:
            query = query.and_must_match(later(SCHEMA, "order", after))
        hits = self._searcher.search(query, limit + 1, count=False, order_by_field="order", order=Order.Asc).hits
        return Listing(total, [(order.rpartition("\x01")[2], order) for order, _ in hits[:limit]], len(hits) > limit)

    def initials(self, kind: str, language: str) -> list[str]:
        return self._alphabet(kind, language).initials()

    def _paths(self, query: Query) -> list[str]:
        total = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        hits = self._searcher.search(query, total or 1, False, "order").hits
        return [order.rpartition("\x01")[2] for order, _ in hits]

    def agents(self, text: str) -> list[str]:
        """The ids of the persons and bodies whose spellings hold every word, in any order, or whose name this is."""
        clauses = [Query.term_set_query(SCHEMA, "kind", ["persons", "bodies"])]
        for term in terms(text):
            last = _starting if term.prefix else _word
            clauses.append(some(every([*map(_word, form[:-1]), last(form[-1])]) for form in term.forms))
        fits = self.people(text)
        found = [path.partition("/")[2] for path in self._paths(every(clauses))]
        return found + [id for id, fit in fits.items() if fit > Fit.GUESS] or list(fits)

    def synonyms(self, words: str, *kinds: str) -> list[str]:
        """All the spellings, in any language, of the entities that are spelt with these folded words."""
        found = _spellings(self._searcher, Query.term_query(SCHEMA, "spelt", words, "basic"))
        return [text for path in sorted(found) if path.partition("/")[0] in kinds for text in found[path]]

    def suggest(self, kind: str, prefix: str, limit: int = 10) -> list[str]:
        """The most used entities with words that start as those of `prefix` do."""
        hits = self._searcher.search(self._matching(kind, prefix), limit or 1, False, "weight").hits
        return [self._searcher.doc(address)["unit"][0] for _, address in hits[:limit]]
