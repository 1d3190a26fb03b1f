"""The phrases that could name a theme, and how the catalogue uses each."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from graphstore.identity.subjects.vocabulary import common_words
from graphstore.identity.topics import titles
from graphstore.meaning.corpus import ABSTRACT, KEYWORD, TITLE, Appearances, Array, Corpus, frequencies, tally
from graphstore.meaning.documents import Document
from graphstore.meaning.labels import choose_labels
from graphstore.meaning.words import (
    LONGEST_PHRASE,
    TITLE_WEIGHT,
    UNKNOWN_ZIPF,
    Role,
    is_undivided,
    language,
    phrase_stems,
)
from mappings.model.record import Text
from ontology.text import fold, key, words

_SMALL = 1000  # up to so many works, a phrase of one work may gather others by its meaning
_WORKS_PER_APPEARANCE = 5000  # a phrase needs one more appearance for so many works, which bounds the candidates
_PER_REPEAT = 0.15  # seven appearances in an abstract say as much as a title
# Shares of a phrase's appearances. No tagger covers all our languages, so nouns are told by the words around them.
_AS_NOUN, _AS_VERB, _STANDALONE = 0.3, 0.3, 0.12  # with a free head, at least; before an article, under; wholly free
_AFTER_TO, _AFTER_OF, _TO_JUDGE = 0.2, 0.05, 12  # "to" also precedes nouns; "of" precedes no verb; fewest appearances
_BY_NUMBER, _IN_LONGER, _AS_SETTING = 0.4, 0.8, 0.4  # past which it is a unit, a fragment, or the name of a place
_AS_KEYWORD = 0.1  # keywords per title, from which the cataloguers overrule all those tests
_COLLOCATION, _COLLOCATION_USES = 0.3, 8  # the share of its rarest word's appearances, and the fewest of its own


class Uses(NamedTuple):
    """For each work and phrase, how often the one has the other."""

    titles: Any
    abstracts: Any
    keywords: Any  # as the whole of a keyword, or of the first part of a heading

    def anywhere(self) -> Any:
        return self.titles + self.abstracts + self.keywords


class Candidates(NamedTuple):
    numbers: Array  # sorted
    labels: list[Text]
    lengths: Array
    uses: Uses
    subjects: list[list[str]]  # the ids of the subjects that are written so, the most used first
    standalone: Array  # the share of its appearances in which no other word is attached to it
    zipf: Array  # the Zipf frequency of its rarest word in the language at large
    light: Array  # whether none of its words says much
    nested: Array  # the share of its appearances in titles that lie within a longer phrase of several works
    stems: Array  # those of its words, the last repeated to fill the row

    def only(self, rows: Array) -> "Candidates":
        def taken(part: Any) -> Any:
            if isinstance(part, Uses):
                return Uses(*(table[:, rows] for table in part))
            return [part[row] for row in rows] if isinstance(part, list) else part[rows]

        return Candidates(*map(taken, self))


def uses(corpus: Corpus, found: Appearances, count: int) -> Uses:
    passages = corpus.passage[found.first]
    zones, works = corpus.zones[passages], corpus.works[passages]
    whole = (zones == KEYWORD) & corpus.is_whole(found.first, found.last)
    shape = len(corpus.documents), count
    return Uses(*(tally(works[at], found.phrase[at], shape) for at in (zones == TITLE, zones == ABSTRACT, whole)))


def weak_labels(titles: Any, abstracts: Any, keywords: Any) -> Any:
    """How surely each work is about each phrase or theme by its words alone, from 0 to 1."""
    repeated = abstracts.multiply(abstracts >= 2) * np.float32(_PER_REPEAT)
    total = ((titles + keywords) > 0).astype(np.float32) + repeated
    total.data = np.minimum(total.data, 1)
    return total


def _proposed(corpus: Corpus, least: int) -> Array:
    """The keywords, the phrases of enough titles, and the short phrases that enough abstracts repeat."""
    documents, found = corpus.documents, []
    classes = [one.zone == KEYWORD and documents[one.work].keywords[one.keyword].is_class for one in corpus.passages]
    for length, spans in enumerate(corpus.spans(), 1):
        passages = corpus.passage[spans.first]
        zones = corpus.zones[passages]
        stated = (zones == KEYWORD) & corpus.is_whole(spans.first, spans.last) & ~np.array(classes, bool)[passages]
        numbers, counts = np.unique(spans.phrases[(zones == TITLE) | stated], return_counts=True)
        found.append(numbers[counts >= least])
        if length <= 2:
            phrases, passages = spans.phrases[zones == ABSTRACT], passages[zones == ABSTRACT]
            _, at, repeats = np.unique(phrases + passages.astype(np.uint64), return_index=True, return_counts=True)
            numbers, counts = np.unique(phrases[at[repeats > 1]], return_counts=True)
            found.append(numbers[counts > least])
    return np.unique(np.concatenate(found))


def candidates(corpus: Corpus) -> Candidates:
    """The noun phrases of titles, and the keywords, that more than one work has."""
    numbers = _proposed(corpus, 1 + len(corpus.documents) // _WORKS_PER_APPEARANCE)
    found = corpus.appearances(numbers)
    used = uses(corpus, found, len(numbers))
    least = 2 if len(corpus.documents) > _SMALL else 1
    numbers, found = _only(numbers, found, frequencies(weak_labels(*used)) >= least)
    used = uses(corpus, found, len(numbers))
    valid, standalone, light = _noun_phrases(corpus, found, used)
    numbers, found = _only(numbers, found, valid)
    labels = choose_labels(corpus, found, len(numbers))
    parts = [
        [word for word in key(label.value).split() if word not in language(label.lang).grammar] for label in labels
    ]
    zipf = [
        min((common_words(label.lang).get(word, UNKNOWN_ZIPF) for word in some), default=6)
        for label, some in zip(labels, parts, strict=True)
    ]
    return Candidates(
        numbers,
        labels,
        np.array([len(some) for some in parts], int),
        Uses(*(table[:, np.flatnonzero(valid)] for table in used)),
        _subjects(corpus, found, len(numbers)),
        standalone[valid],
        np.array(zipf),
        light[valid],
        _nested(corpus, found, len(numbers)),
        np.array(list(map(phrase_stems, labels)), np.uint64).reshape(-1, LONGEST_PHRASE),
    )


def _only(numbers: Array, found: Appearances, kept: Array) -> tuple[Array, Appearances]:
    at = kept[found.phrase]
    return numbers[kept], Appearances((np.cumsum(kept) - 1)[found.phrase[at]], found.first[at], found.last[at])


def _noun_phrases(corpus: Corpus, found: Appearances, used: Uses) -> tuple[Array, Array, Array]:
    """Which phrases stand as a noun does, told from the words around them; and `standalone` and `light` of each."""
    phrase, first, last = found
    count, roles, forms = used.titles.shape[1], corpus.roles, corpus.forms
    zones = corpus.zones[corpus.passage[first]]
    prose, total = zones != KEYWORD, np.bincount(phrase[zones != KEYWORD], minlength=count)

    weights = np.where(zones == TITLE, TITLE_WEIGHT, 1)  # titles have few verbs to mislead us

    def share(test: Array, among: Array = prose) -> Array:
        passing, every = (np.bincount(phrase[some], weights[some], minlength=count) for some in (test & among, among))
        return np.asarray(passing / np.maximum(every, 1))

    def always(test: Array) -> Array:
        return share(test, np.ones_like(prose)) > 0.5

    head_first = corpus.flags(lambda rules, _: rules.head_first)[forms[first]]
    head = np.where(head_first, first, last)
    before, after = roles[first - 1], roles[last + 1]
    free_before, free_after = before <= Role.LINK, after <= Role.LINK
    # "social and economic" does not make a noun of "social".
    closed = np.where(head_first, free_before & (before != Role.CONJUNCTION), free_after & (after != Role.CONJUNCTION))
    takes_object = corpus.flags(lambda rules, word: word.lower() in rules.articles)[forms[last + 1]]
    no_noun = corpus.flags(lambda rules, word: rules.no_noun.search(fold(word)) is not None)
    lower_german = corpus.flags(lambda rules, word: rules.code == "de" and word.islower())[forms[last]]
    content = np.cumsum(roles == Role.CONTENT, dtype=np.int32)
    light = always(content[last] == content[first - 1])
    # Where endings do the work of prepositions, a noun has other nouns beside it.
    declined = corpus.flags(lambda rules, _: rules.declines)[forms[first]] & (free_before | free_after)
    closed |= declined
    standalone = share((free_before & free_after & ~takes_object) | declined)

    valid = (share(closed & ~takes_object) >= _AS_NOUN) & (share(takes_object) < _AS_VERB) & (standalone >= _STANDALONE)
    valid &= ~always(no_noun[forms[head]] | (head_first & no_noun[forms[last]])) & (share(lower_german) < 0.5)
    # Filler stays out, as in "effects of drought", unless it is part of a term, as in "discourse analysis".
    has_filler = always((roles[first] < Role.LIGHT) | (roles[last] < Role.LIGHT))
    stated = frequencies(used.keywords)
    # So does who was studied, and where: "burnout en trabajadores", "liquidez de la empresa".
    linked = np.cumsum(roles == Role.LINK, dtype=np.int32)
    placed = corpus.flags(lambda rules, word: word.lower() in rules.loose_links)[forms].cumsum(dtype=np.int32)
    has_filler |= always(placed[last] > placed[first]) | (
        always((linked[last] > linked[first]) & (roles[last] == Role.LIGHT)) & ~light
    )
    valid &= ~has_filler | (_is_collocation(corpus, found, count) & ~light & ~always(roles[last] == Role.SITE))
    led = corpus.flags(lambda rules, word: word.lower() in rules.before_verbs)[forms[first - 1]] & (first == last)
    valid &= (share(led) < _AFTER_TO) | (total < _TO_JUDGE) | (share(before == Role.LINK) > _AFTER_OF)
    # A word that is usually beside a number is a unit or a mark, such as "GeV" or "Op".
    numeral = corpus.flags(lambda _, word: word.isdigit() and len(word) < 4)
    counted = numeral[forms[first - 1]] | numeral[forms[np.minimum(last + 2, len(forms) - 1)]]
    valid &= share(counted & (first == last)) < _BY_NUMBER
    valid &= ~_fragments(found, prose, total)
    valid |= stated >= np.maximum(2, _AS_KEYWORD * frequencies(used.titles))
    meaningful = np.cumsum(roles >= Role.LIGHT, dtype=np.int32)
    return (
        valid & always(meaningful[last] > meaningful[first - 1]) & ~_settings(corpus, found, count),
        standalone,
        light,
    )


def _is_collocation(corpus: Corpus, found: Appearances, count: int) -> Array:
    """Whether a phrase holds a good share of the appearances of its rarest word."""
    _, word = np.unique(corpus.form_numbers, return_inverse=True)
    frequency = np.bincount(word[corpus.forms])[word]
    rarest = np.ones(count)
    rarest[found.phrase] = np.minimum(frequency[corpus.forms[found.first]], frequency[corpus.forms[found.last]])
    total = np.bincount(found.phrase, minlength=count)
    return np.asarray((total >= _COLLOCATION * rarest) & (total >= _COLLOCATION_USES))


def _fragments(found: Appearances, prose: Array, total: Array) -> Array:
    """Whether a phrase nearly always stands within one longer phrase, as "Janeiro" does."""
    phrase, first, last = (column[prose] for column in found)
    inside = np.zeros(len(total))
    for shared, other in ((first, -last), (last, first)):
        order = np.lexsort((other, shared))  # of those that share an end, the longest comes first
        longer, shorter = phrase[order[:-1]], phrase[order[1:]]
        nested = shared[order[:-1]] == shared[order[1:]]
        pairs, counts = np.unique(shorter[nested].astype(np.int64) * len(total) + longer[nested], return_counts=True)
        np.maximum.at(inside, pairs // max(len(total), 1), counts)
    return np.asarray(inside > _IN_LONGER * total)


def _nested(corpus: Corpus, found: Appearances, count: int) -> Array:
    titled = corpus.zones[corpus.passage[found.first]] == TITLE
    phrase, first, last = (column[titled] for column in found)
    totals = np.bincount(phrase, minlength=count)
    longer = (totals[phrase] > 1) & (last > first)
    ends, starts = np.zeros(len(corpus.forms), np.int32), np.full(len(corpus.forms), len(corpus.forms), np.int32)
    np.maximum.at(ends, first[longer], last[longer])
    np.minimum.at(starts, last[longer], first[longer])
    within = (ends[first] > last) | (starts[last] < first)
    return np.asarray(np.bincount(phrase[within], minlength=count) / (totals + 1))


def _setting(document: Document, code: str) -> set[str]:
    """The words that say where a work was made or what it looked at: "in the district of Ica"."""
    found = {word for name in document.settings for word in words(name)}
    tokens = titles.TOKEN.findall(document.titles[0].value[: titles.LONGEST]) if document.titles else []
    read = zip(tokens, titles.read_title(tokens, code), strict=True)
    return found | {fold(token) for token, word in read if word.role == "site" and token[0].isupper() and code != "de"}


def _settings(corpus: Corpus, found: Appearances, count: int) -> Array:
    """Whether a phrase mostly names a place or the work's own institution, which have collections of their own."""
    settings = list(map(_setting, corpus.documents, corpus.languages))
    heads = np.flatnonzero(corpus.zones[corpus.passage[found.first]] != ABSTRACT)
    folded = [fold(spelling) for spelling in corpus.spellings]
    works, first, last = corpus.works[corpus.passage[found.first[heads]]], found.first[heads], found.last[heads]
    sited = (corpus.roles[first] < Role.CONTENT) | (corpus.roles[last - 1] == Role.LINK)
    named = [
        folded[end] in settings[work] and (site or folded[start] in settings[work])
        for work, start, end, site in zip(
            works.tolist(), corpus.forms[first].tolist(), corpus.forms[last].tolist(), sited.tolist(), strict=True
        )
    ]
    held = np.bincount(found.phrase[heads], np.array(named, float), minlength=count)
    return np.asarray(held > _AS_SETTING * np.bincount(found.phrase[heads], minlength=count))


def _subjects(corpus: Corpus, found: Appearances, count: int) -> list[list[str]]:
    whole = (corpus.zones[corpus.passage[found.first]] == KEYWORD) & corpus.is_whole(found.first, found.last)
    counts: list[Counter[str]] = [Counter() for _ in range(count)]
    for phrase, at in zip(found.phrase[whole].tolist(), corpus.passage[found.first[whole]].tolist(), strict=True):
        passage = corpus.passages[at]
        keyword = corpus.documents[passage.work].keywords[passage.keyword]
        if keyword.subject and is_undivided(keyword.text.value):
            counts[phrase][keyword.subject] += 1
    return [sorted(held, key=lambda id: (-held[id], id)) for held in counts]
