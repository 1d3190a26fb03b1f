"""The words of many works as arrays, in which a phrase is a number that is the same in every catalogue."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from graphstore.meaning import words
from graphstore.meaning.documents import Document
from graphstore.meaning.words import LONGEST_PHRASE, SUBDIVISION, TITLE_WEIGHT, TOKEN, Role, language, number
from mappings.model.record import Text
from ontology.text import is_in_capitals

Array = np.ndarray[Any, Any]

TITLE, ABSTRACT, KEYWORD = range(3)
_TITLE_LENGTH, _ABSTRACT_LENGTH = 400, 2500  # characters
_ENDINGS = 1 << 20
MIX = np.uint64(0x9E3779B97F4A7C15)


class Passage(NamedTuple):
    work: int
    zone: int
    language: str
    text: str
    keyword: int = -1  # its place among the work's keywords


class Spans(NamedTuple):
    """Stretches of one length, by the places of their first and last words among the tokens."""

    phrases: Array
    first: Array
    last: Array


class Appearances(NamedTuple):
    phrase: Array  # its place among the phrases
    first: Array
    last: Array


class _Lexicon(dict[str, int]):
    """Numbers the tokens of one language, in lists that all languages share."""

    def __init__(self, code: str, tokens: list[str], codes: list[str]) -> None:
        self._code, self._tokens, self._codes = code, tokens, codes

    def __missing__(self, token: str) -> int:
        self[token] = len(self._tokens)
        self._tokens.append(token)
        self._codes.append(self._code)
        return self[token]


def plain_case(text: str) -> str:
    """A text in capitals throughout says nothing by them, and the model reads it badly."""
    return text.lower() if is_in_capitals(text) else text


def work_language(document: Document) -> str:
    """The language of its main title."""
    expected = document.language
    if not expected and document.abstracts:
        expected = words.language_of(document.abstracts[0].value, document.abstracts[0].lang)
    return (
        words.language_of(document.titles[0].value, document.titles[0].lang or expected)
        if document.titles
        else expected
    )


def find(known: Array, wanted: Array) -> tuple[Array, Array]:
    """Which of `wanted` are in the sorted array `known`, and where there."""
    if not len(known):
        return np.zeros(0, int), np.zeros(0, int)
    # A filter on the last bits rules out most of them far sooner than a binary search does.
    endings = np.zeros(_ENDINGS, bool)
    endings[known % _ENDINGS] = True
    likely = np.flatnonzero(endings[wanted % _ENDINGS])
    places = np.minimum(np.searchsorted(known, wanted[likely]), len(known) - 1)
    found = known[places] == wanted[likely]
    return likely[found], places[found]


def tally(rows: Array, columns: Array, shape: tuple[int, int], weights: Array | None = None) -> Any:
    """A sparse table that sums the weights, or counts the pairs."""
    values = np.ones(len(rows), np.float32) if weights is None else weights.astype(np.float32)
    return csr_array((values, (rows, columns)), shape)


def tally_pairs(pairs: Sequence[tuple[int, int]], shape: tuple[int, int]) -> Any:
    rows, columns = np.array(pairs, int).reshape(-1, 2).T
    return tally(rows, columns, shape)


def highest(scores: Array, limit: int, least: float) -> Array:
    """The rows of the highest scores, in order."""
    rows = np.flatnonzero(scores >= least)
    rows = rows[np.argpartition(-scores[rows], limit)[:limit]] if len(rows) > limit else rows
    return np.asarray(rows[np.argsort(-scores[rows], kind="stable")])


def frequencies(table: Any) -> Array:
    """Document frequencies: for each column, how many rows have it."""
    return np.bincount(table.tocsr().indices, minlength=table.shape[1])


class Tokenised:
    """Some texts. A *form* is one spelling of a word in one language; a *token* is one appearance of a form."""

    def __init__(self, texts: Iterable[Text]) -> None:
        self.spellings: list[str] = []
        self.form_languages: list[str] = []
        lexicons: dict[str, _Lexicon] = {}
        forms, lengths = array("i"), []
        for text in texts:
            if text.lang not in lexicons:
                lexicons[text.lang] = _Lexicon(text.lang, self.spellings, self.form_languages)
            # A stop before each text keeps phrases within it.
            tokens = [".", *TOKEN.findall(plain_case(text.value))]
            forms.extend(map(lexicons[text.lang].__getitem__, tokens))
            lengths.append(len(tokens))
        forms.append(_Lexicon("en", self.spellings, self.form_languages)["."])
        #: For each token: its form, the place of its text, and its role.
        self.forms = np.array(forms, np.int32)
        self.passage = np.repeat(np.arange(len(lengths) + 1, dtype=np.int32), [*lengths, 1])
        read = [language(code).read(token) for token, code in zip(self.spellings, self.form_languages, strict=True)]
        self.form_roles = np.array([role for role, _ in read], np.int8)
        self.form_numbers = np.array(
            [number(code, stem) if stem else 0 for (_, stem), code in zip(read, self.form_languages, strict=True)],
            np.uint64,
        )
        self.roles = self.form_roles[self.forms]
        # A number or a letter is a word where a hyphen ties it to one: COVID-19, X-ray.
        loose = np.flatnonzero(((self.form_roles == Role.BREAK) & (self.form_numbers != 0))[self.forms])
        for step in (-1, 1):
            tied = loose[self.roles[loose + step] == Role.HYPHEN]
            self.roles[tied[self.roles[tied + 2 * step] == Role.CONTENT]] = Role.LIGHT


class Corpus(Tokenised):
    """The titles, abstracts and keywords of some works."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self.documents = documents
        self.languages = [work_language(document) for document in documents]
        self.passages = list(self._passages())
        super().__init__(Text(passage.text, passage.language) for passage in self.passages)
        self.works = np.array([*(passage.work for passage in self.passages), 0], np.int32)
        self.zones = np.array([*(passage.zone for passage in self.passages), TITLE], np.int8)

    def _passages(self) -> Iterator[Passage]:
        for at, (document, main) in enumerate(zip(self.documents, self.languages, strict=True)):
            for n, title in enumerate(document.titles[:3]):
                code = words.language_of(title.value, title.lang or main) if n else main
                yield Passage(at, TITLE, code, title.value[:_TITLE_LENGTH])
            for text in document.abstracts[:2]:
                code = words.language_of(text.value, text.lang or main)
                yield Passage(at, ABSTRACT, code, text.value[:_ABSTRACT_LENGTH])
            for n, keyword in enumerate(document.keywords):
                head = SUBDIVISION.sub("", keyword.text.value).rstrip(". ")
                code = words.keyword_language(head, keyword.text.lang.partition("-")[0].lower(), main or "en")
                yield Passage(at, KEYWORD, code, head, n)

    def spans(self) -> Iterator[Spans]:
        """Every stretch of one word, then of two and so on, that only links and hyphens interrupt."""
        at = np.flatnonzero(self.roles >= Role.FILLER).astype(np.int32)
        cuts = np.cumsum(self.roles < Role.LINK, dtype=np.int32)[at]
        joined = np.append((cuts[1:] == cuts[:-1]) & (np.diff(at) <= 3), False)
        numbers = self.form_numbers[self.forms[at]]
        starts, phrases = np.arange(len(at), dtype=np.int32), numbers
        for more in range(LONGEST_PHRASE):
            yield Spans(phrases, at[starts], at[starts + more])
            going = joined[starts + more]
            starts = starts[going]
            phrases = phrases[going] * MIX + numbers[starts + more + 1]

    def appearances(self, numbers: Array) -> Appearances:
        """Where the phrases of the sorted `numbers` stand."""
        parts = []
        for spans in self.spans():
            at, phrase = find(numbers, spans.phrases)
            parts.append((phrase, spans.first[at], spans.last[at]))
        return Appearances(*map(np.concatenate, zip(*parts, strict=True)))

    def is_whole(self, first: Array, last: Array) -> Array:
        """Whether each stretch is all of its passage."""
        passage = self.passage
        return np.asarray((passage[first - 2] != passage[first]) & (passage[last + 1] != passage[last]))

    def tokens(self, first: int, last: int) -> list[str]:
        return [self.spellings[form] for form in self.forms[first : last + 1].tolist()]

    def text(self, first: int, last: int) -> str:
        return words.written(self.tokens(first, last))

    def flags(self, test: Any) -> Array:
        """`test(language, spelling)` for each form."""
        pairs = zip(self.form_languages, self.spellings, strict=True)
        return np.array([test(language(code), spelling) for code, spelling in pairs], bool)

    @cached_property
    def _stems(self) -> tuple[Array, Any]:
        """The sorted numbers of all stems, and a table of forms by them."""
        used = np.flatnonzero(self.form_roles >= Role.SITE)
        stems = [words.stems_of(self.form_languages[form], self.spellings[form]) for form in used]
        known, columns = np.unique(np.array([stem for some in stems for stem in some], np.uint64), return_inverse=True)
        return known, tally(np.repeat(used, [len(some) for some in stems]), columns, (len(self.spellings), len(known)))

    def stems_in(self, zone: int) -> Any:
        """For each work, how often it has each stem there."""
        at = np.flatnonzero((self.roles >= Role.SITE) & (self.zones[self.passage] == zone))
        shape = len(self.documents), len(self.spellings)
        return tally(self.works[self.passage[at]], self.forms[at], shape) @ self._stems[1]

    @cached_property
    def stem_counts(self) -> tuple[Array, Any]:
        """The sorted numbers of all stems, and for each work how often its titles and abstracts hold each."""
        return self._stems[0], TITLE_WEIGHT * self.stems_in(TITLE) + self.stems_in(ABSTRACT)
