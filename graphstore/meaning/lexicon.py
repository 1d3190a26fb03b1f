"""The labels of a vocabulary, and where works have them: as phrases, word by word, and in meaning."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from graphstore.meaning.corpus import MIX, Appearances, Array, Corpus, Tokenised, find, frequencies, tally
from graphstore.meaning.encoder import unit
from graphstore.meaning.space import Embedding, Model
from graphstore.meaning.words import Role, language_of, number, stems_of
from mappings.model.record import Text
from ontology.text import fold

#: Two words match if they are spelt alike in any language, if they are forms of one word, or if they share a stem.
Match = Literal["spelling", "form", "stem"]
_QUALIFIER = re.compile(r"\s*[(<][^()<>]*[)>]$")
_LONGEST = 200  # characters of a label
_BYTE = 127  # a vector's components are stored as bytes, in which this is 1
_SAMPLE = 30  # labels that tell a language
_PRIOR_LABELS = 10  # with so few in a language, their mean shows their subject more than their language
_ROWS = 10_000  # labels at a time


def _words(text: Tokenised, match: Match) -> tuple[Array, Array, Array]:
    """The tokens that are no grammar; the number of each; and that number with what parts it from the last word."""
    pairs = list(zip(text.form_languages, text.spellings, strict=True))
    is_word = text.form_numbers != 0
    is_word |= np.array([spelling.isdigit() for _, spelling in pairs], bool)  # a year, as in "2030 Agenda"
    numbers = np.where(text.form_roles >= Role.FILLER, text.form_numbers, 0).astype(np.uint64)
    for form in np.flatnonzero(is_word & ((numbers == 0) | (match != "form"))).tolist():
        code, spelling = pairs[form]
        numbers[form] = stems_of(code, spelling)[0] if match == "stem" else number("", fold(spelling))
    at = np.flatnonzero(is_word[text.forms])
    # "Focus on groups" are no "focus groups". Stems match across words of grammar, but not across punctuation.
    stops, grammar = (
        np.diff(np.cumsum(between, dtype=np.int32)[at], prepend=0) > 0
        for between in (
            (text.roles == Role.BREAK) & ~is_word[text.forms],
            ~is_word[text.forms] & (text.roles != Role.HYPHEN),
        )
    )
    own = numbers[text.forms[at]]
    return at, own, own + np.where(stops, 2, grammar * (match != "stem")).astype(np.uint64)


def _hashed(labels: Tokenised, match: Match) -> tuple[Array, Array]:
    """The number of each label, or 0 if it has no word; and those of the phrases that a label starts with."""
    at, own, joined = _words(labels, match)
    label = labels.passage[at]
    place = np.arange(len(at)) - np.searchsorted(label, label)
    numbers, starts = np.zeros(labels.passage[-1], np.uint64), [np.zeros(0, np.uint64)]
    for step in range(place.max(initial=-1) + 1):
        some = np.flatnonzero(place == step)
        starts.append(numbers[label[some]])
        numbers[label[some]] = numbers[label[some]] * MIX + (joined if step else own)[some]
    return numbers, np.unique(np.concatenate(starts))


class Phrases(NamedTuple):
    """Labels by their numbers under one kind of match."""

    numbers: Array  # sorted, and distinct
    starts: Array
    labels: Any  # a table of those numbers by labels

    @classmethod
    def of(cls, labels: Tokenised, match: Match) -> "Phrases":
        numbers, starts = _hashed(labels, match)
        distinct, rows = np.unique(numbers[numbers != 0], return_inverse=True)
        return cls(distinct, starts, tally(rows, np.flatnonzero(numbers), (len(distinct), len(numbers))))

    def within(self, corpus: Corpus, match: Match) -> Appearances:
        """Where the labels stand. `phrase` is a label's place."""
        at, numbers, joined = _words(corpus, match)
        first, parts, step = np.arange(len(at)), [(at[:0], at[:0], at[:0])], 0
        while len(first):
            found, rows = find(self.numbers, numbers)
            hits = self.labels[rows].tocoo()
            begun = first[found[hits.row]]
            parts.append((hits.col, at[begun], at[begun + step]))
            going = find(self.starts, numbers)[0]
            going, step = going[first[going] + step + 1 < len(at)], step + 1
            first = first[going]
            numbers = numbers[going] * MIX + joined[first + step]
        return Appearances(*map(np.concatenate, zip(*parts, strict=True)))

    def equal_to(self, texts: Tokenised, match: Match) -> Iterator[tuple[int, int]]:
        """The place of a text and that of a label, for each two that are the same throughout."""
        found, rows = find(self.numbers, _hashed(texts, match)[0])
        hits = self.labels[rows].tocoo()
        return zip(found[hits.row].tolist(), hits.col.tolist(), strict=True)


def tagged(labels: Sequence[Text]) -> list[Text]:
    """Each with a language. Those that have none are taken to be in one, which is told from them together."""
    untagged = [label.value for label in labels if not label.lang]
    guess = language_of(" ".join(untagged[:: len(untagged) // _SAMPLE + 1]), "") if untagged else ""
    return [Text(label.value, label.lang.partition("-")[0].lower() or guess) for label in labels]


def tokenised(labels: Sequence[Text], *, qualified: bool = True) -> Tokenised:
    """A qualifier is what follows in brackets, as in "Mercury (Planet)"."""
    plain = (label.value[:_LONGEST] if qualified else _QUALIFIER.sub("", label.value[:_LONGEST]) for label in labels)
    return Tokenised(Text(value, label.lang) for value, label in zip(plain, labels, strict=True))


class Stems(NamedTuple):
    """Labels as bags of stems. A compound counts by its parts, and a stem that few labels have counts for most."""

    numbers: Array  # sorted
    shares: Any  # a table of stems by labels, whose columns sum to 1

    @classmethod
    def of(cls, labels: Tokenised) -> "Stems":
        used = np.flatnonzero(labels.form_roles >= Role.FILLER)
        stems = [stems_of(labels.form_languages[form], labels.spellings[form]) for form in used]
        known, rows = np.unique(np.array([stem for some in stems for stem in some], np.uint64), return_inverse=True)
        counts = np.array([len(some) for some in stems], int)
        by_form = tally(
            rows, np.repeat(used, counts), (len(known), len(labels.spellings)), 1 / np.repeat(counts, counts)
        )
        table = by_form @ tally(labels.forms, labels.passage, (len(labels.spellings), labels.passage[-1] + 1))[:, :-1]
        table = table.multiply(np.log((table.shape[1] + 2) / (frequencies(table.T) + 1))[:, None])
        return cls(known, csr_array(table.multiply(1 / np.maximum(table.sum(0), 1e-9)), dtype=np.float32))

    def held(self, known: Array, counts: Any) -> Any:
        """A table of works by other stems, as one by these."""
        at, columns = find(self.numbers, known)
        return counts @ tally(at, columns, (len(known), len(self.numbers)))


def embed_labels(model: Model, labels: Sequence[Text], out: Array, advance: Callable[[int], None]) -> None:
    """Fill `out` with their vectors as bytes. Each is centred on its language, so that language is no similarity."""
    texts, languages = [label.value[:_LONGEST] for label in labels], np.array([label.lang for label in labels])
    parts = [slice(start, start + _ROWS) for start in range(0, len(texts), _ROWS)]
    counts = [model.encoder.count_pieces(model.encoder.in_known_case(texts[rows])) for rows in parts]
    idf = np.log((len(texts) + 2) / (sum(map(frequencies, counts)) + 1)).astype(np.float32)
    codes, language = np.unique(languages, return_inverse=True)
    sums = np.zeros((len(codes), out.shape[1]), np.float32)
    for rows, pieces in zip(parts, counts, strict=True):
        halves = model.halves(texts[rows], pieces, idf)
        sums += tally(language[rows], np.arange(len(halves)), (len(codes), len(halves))) @ halves
        out[rows] = np.rint(halves * _BYTE)
        advance(len(halves))
    centres = sums / (np.bincount(language)[:, None] + _PRIOR_LABELS)
    for rows in parts:
        out[rows] = np.rint(centred(out[rows] / np.float32(_BYTE), centres[language[rows]]) * _BYTE)


def centred(halves: Array, centres: Array) -> Array:
    """Each half of unit length."""
    return np.hstack([unit(half) for half in np.hsplit(halves.astype(np.float32) - centres, 2)])


def queries(embedding: Embedding, languages: Sequence[str]) -> Array:
    """For each work, a vector whose product with a label's bytes is the sum of the cosines of their halves."""
    space = embedding.space
    title, text = np.hsplit(centred(embedding.halves, space.centres_of(languages)), 2)
    has_text = np.hsplit(embedding.halves, 2)[1].any(1, keepdims=True)
    return np.asarray(np.hstack([title, unit(text @ space.whitening @ space.whitening.T)]) * has_text / _BYTE)


def nearest(works: Array, labels: Array, most: int) -> Array:
    """For each work, the rows of the labels with which it has the greatest products."""
    best, rows = np.zeros((len(works), 0), np.float32), np.zeros((len(works), 0), int)
    for start in range(0, len(labels), _ROWS):
        products = works @ labels[start : start + _ROWS].astype(np.float32).T
        top = np.argpartition(products, -min(most, products.shape[1]), axis=1)[:, -most:]
        best, rows = np.hstack([best, np.take_along_axis(products, top, 1)]), np.hstack([rows, top + start])
    return np.take_along_axis(rows, np.argsort(best, axis=1)[:, -most:], 1)
