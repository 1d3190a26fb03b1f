"""Each phrase as a heading: its usual spelling, in the case that a dictionary gives."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Prefix

from graphstore.identity.subjects.vocabulary import common_words
from graphstore.meaning.corpus import ABSTRACT, KEYWORD, Appearances, Corpus
from graphstore.meaning.german import Declension
from graphstore.meaning.words import Role, language, written
from mappings.model.record import Text
from ontology.text import fold, without_ligatures

_EXAMPLES = 24  # appearances of a phrase from which its label is chosen
_MANY_WORKS = 30


def choose_labels(corpus: Corpus, found: Appearances, count: int) -> list[Text]:
    """Each phrase as it is most often written, with the capitals that its words have within a sentence."""
    zones = corpus.zones[corpus.passage[found.first]]
    attached = (corpus.roles[found.first - 1] > Role.LINK) | (corpus.roles[found.last + 1] > Role.LINK)
    order = np.lexsort((zones == ABSTRACT, attached, found.phrase))
    starts = np.searchsorted(found.phrase[order], np.arange(count + 1))
    weights = np.where((zones == ABSTRACT) | attached, 1, 3)
    usual, german = _usual_spellings(corpus), Declension(corpus)
    labels, spoken, prose = [], Counter(corpus.languages), _prose(corpus)
    for start, end in pairwise(starts.tolist()):
        uses: Counter[tuple[str, ...]] = Counter()
        some = order[start : min(end, start + _EXAMPLES)]
        spelt: dict[tuple[str, ...], list[list[str]]] = defaultdict(list)
        for first, last, weight in zip(*(column[some].tolist() for column in (*found[1:], weights)), strict=True):
            tokens = corpus.tokens(first, last)
            uses[lower := tuple(map(str.lower, tokens))] += weight
            spelt[lower].append(tokens)
        rules = language(corpus.form_languages[corpus.forms[found.first[some[0]]]])
        # A dictionary takes a second or more to open, which a few stray works do not repay.
        looked_up = rules.declines and (len(some) > 2 or spoken[rules.code] >= _MANY_WORKS)
        oblique = {t: _ending(t[-1], rules.code) if looked_up else rules.is_oblique(t) for t in uses}
        best = min(uses, key=lambda t: (oblique[t], -uses[t], "".join(t).isascii(), t))
        if (zones[some] == KEYWORD).all():
            rules = language(_language_in_use(best, rules.code, prose))
        words = _sentence_case(best, spelt[best], rules.code, usual)
        if KEYWORD not in zones[some]:
            if rules.code == "de":
                words = german.nominative(words)
            elif len(words) == 1 and oblique[best]:
                words = [_dictionary_form(words[0], rules.code)]
        text = without_ligatures(written(words))
        labels.append(Text(text[0].upper() + text[1:] if words[0].islower() else text, rules.code))
    return labels


def _prose(corpus: Corpus) -> dict[str, Counter[str]]:
    """For each language, how often titles and abstracts have each word."""
    counts = np.bincount(corpus.forms[corpus.zones[corpus.passage] != KEYWORD])
    found = defaultdict[str, Counter[str]](Counter)
    for form in np.flatnonzero(counts).tolist():
        found[corpus.form_languages[form]][corpus.spellings[form].lower()] += int(counts[form])
    return dict(found)


def _language_in_use(keyword: Sequence[str], code: str, prose: Mapping[str, Counter[str]]) -> str:
    """A keyword is taken to be in its work's language, but English theses are given "Stadtplanung" too."""
    if all(word in prose.get(code, ()) or fold(word) in common_words(code) or not word.isalpha() for word in keyword):
        return code
    uses, other = max(((min(own[word] for word in keyword), other) for other, own in prose.items()), default=(0, code))
    return other if uses > 1 else code


def _ending(word: str, code: str) -> int:
    """How many letters of a word its dictionary form lacks."""
    return len(word) - Prefix.similarity(word, language(code).lemma(word).lower())


def _dictionary_form(word: str, code: str) -> str:
    lemma = language(code).lemma(word)
    return lemma if (language(code).declines or fold(lemma) in common_words(code)) and not word.isupper() else word


def _plain(word: str) -> str:
    """Among short words an accent often makes another word; among long ones, a slip."""
    return fold(word) if len(word) > 7 else word.lower()


def _usual_spellings(corpus: Corpus) -> dict[tuple[str, str], str]:
    inner = (corpus.zones[corpus.passage] == ABSTRACT) & (np.roll(corpus.roles, 1) != Role.BREAK)
    counts = np.bincount(corpus.forms[inner], minlength=len(corpus.spellings))
    forms = np.argsort(counts, kind="stable")[np.count_nonzero(counts == 0) :].tolist()
    return {(corpus.form_languages[form], _plain(corpus.spellings[form])): corpus.spellings[form] for form in forms}


def _sentence_case(
    lower: Sequence[str], seen: list[list[str]], code: str, usual: dict[tuple[str, str], str]
) -> list[str]:
    def spelling(at: int, word: str) -> str:
        met = sorted({tokens[at] for tokens in seen})
        if word in language(code).grammar and not met[0].isupper():
            return word
        known = usual.get((code, _plain(word)))
        if word in met and (len(met) > 1 or (known or "").isupper()):
            return known if known and code == "de" else (known or word).lower()
        ordinary = met[0][1:].islower() and code != "de" and common_words(code).get(fold(word), 0) >= 4
        return known or (word if ordinary else met[-1])

    return [spelling(at, word) for at, word in enumerate(lower)]
