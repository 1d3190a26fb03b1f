"""Misspellings: where to look for the right spelling, and when a near miss is one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from graphstore.identity.model import Link, Verdict
from graphstore.identity.subjects.forms import Forms, forms, lemma_of
from graphstore.identity.subjects.languages import lemma
from graphstore.identity.subjects.model import SubjectMention
from graphstore.identity.subjects.vocabulary import common_words, correction, has_long_list, is_compound, rare_frequency
from ontology.reasons import because
from ontology.text import fold

_SHORTEST = 6  # letters; among shorter words one letter more often makes another word
_SHORTEST_TECHNICAL = 9
_FREQUENT = 5  # how many times as many records must use the right spelling
_RIVALS = 8  # the most used spellings of a block, with which the others are compared
_CONFUSED = "qwertyuiop asdfghjkl zxcvbnm ae ei eo ao ou iy cs sz ck gj"  # neighbouring keys, and like sounds
# One letter apart, and opposite or otherwise distinct in meaning.
_CONTRASTS = re.compile(r"m[ai]cro|int(?:er|ra)|e[nc][dt]o|hyp(?:er|o)|(?:[aeiy]ne|[ai]te|ide|i[dn]ae|[ao]se|ol|al)s?$")


def suspect(found: Forms) -> tuple[str, tuple[str, ...]]:
    """A keyword's odd word, and the blocks that would hold the keyword if that word were spelt otherwise."""
    code = found.languages[0]
    known = common_words(code)
    odd = [w for w in found.words if len(w) >= _SHORTEST and w not in known and lemma(w, code) not in known]
    if not known or not odd or not (word := max(odd, key=len)).isalpha():
        return "", ()

    def reading(instead: str) -> str:
        return lemma_of(tuple(instead if w == word else w for w in found.words), code)

    if right := correction(word, code):
        return word, (reading(right),)
    if len(word) < _SHORTEST_TECHNICAL:
        return "", ()
    # No list holds the right spelling either. One slip leaves the start or the end of it as it is.
    return word, (reading(f"{word[:6]}~"), reading(f"{word[0]}~{word[-6:]}"))


def _differing_word(slip: SubjectMention, right: SubjectMention) -> str:
    """The word of `right` that is one slip from the odd word of `slip`, or ""."""
    from rapidfuzz.distance import OSA

    odd = slip.odd_word
    word = next((w for w in forms(right.label, right.lang).words if OSA.distance(odd, w, score_cutoff=1) == 1), "")
    # The last letter is where gender, number and the part of speech show.
    if not word or (word.startswith(odd[:-1]) and len(word) == len(odd)) or odd.startswith(word):
        return ""
    ours, theirs = _CONTRASTS.findall(odd), _CONTRASTS.findall(word)
    return "" if ours and theirs and ours != theirs else word


def _is_easy_slip(odd: str, word: str, code: str) -> bool:
    """A letter is easily dropped, added or swapped. One replaced by a distant key more likely makes another word."""
    if len(odd) != len(word):
        return not (word.startswith(odd[:-1]) and word[-2] in "aeiou")
    replaced = [a + b for a, b in zip(odd, word, strict=True) if a != b]
    if len(replaced) > 1:
        return True
    return not is_compound(odd, code) and (replaced[0] in _CONFUSED or replaced[0][::-1] in _CONFUSED)


def _judge(slip: SubjectMention, word: str, uses: int, right_uses: int) -> Verdict | None:
    code = slip.languages[0]
    outnumbered = right_uses >= _FREQUENT * uses
    common = common_words(code).get(word, 0.0)
    if not outnumbered and not common:
        return "doubt" if right_uses > max(uses, 2) else None
    written = _as_written(slip)
    attested = max(rare_frequency(written, code), rare_frequency(slip.odd_word, code))
    # The long lists hold frequent misspellings too, but hundreds of times below their words.
    unword = not attested or (common - attested >= 2.3 and (outnumbered or len(word) >= _SHORTEST_TECHNICAL))
    in_phrase = len(slip.spelling) - len(slip.odd_word) >= 4
    likely = in_phrase or _is_easy_slip(slip.odd_word, word, code)
    if outnumbered:
        return "same" if unword and likely else "doubt"
    if not unword or uses > max(right_uses, 2):
        return None
    plain = in_phrase or (likely and not attested and len(word) >= _SHORTEST_TECHNICAL)
    return "same" if plain and has_long_list(code) else "doubt"


def _as_written(slip: SubjectMention) -> str:
    """The odd word with its accents."""
    return next((w for w in re.findall(r"\w+", slip.label) if fold(w) == slip.odd_word), slip.odd_word)


def link_slips(block: str, mentions: Sequence[SubjectMention]) -> Iterator[Link]:
    # A term of a controlled vocabulary, or of the authority file, is spelt as it should be.
    slips = [m for m in mentions if block in m.near and not m.ids and not m.entry and m.origin != "definition"]
    if not slips:
        return
    uses: dict[str, int] = defaultdict(int)
    spelt: dict[str, SubjectMention] = {}
    for mention in mentions:
        if mention.origin != "definition" and mention.short != block:
            uses[mention.lemma] += mention.uses
            spelt.setdefault(mention.spelling, mention)
    rivals = sorted(spelt.values(), key=lambda m: -uses[m.lemma])[:_RIVALS]
    for slip in slips:
        for right in rivals:
            if abs(len(right.spelling) - len(slip.spelling)) > 3 or right.lemma == slip.lemma:
                continue
            if set(slip.languages).isdisjoint(right.languages) or not (word := _differing_word(slip, right)):
                continue
            if verdict := _judge(slip, word, uses[slip.lemma], uses[right.lemma]):
                likely = "misspelling" if verdict == "same" else "perhaps-misspelling"
                yield Link(slip.key, right.key, verdict, 0.6, because(likely, slip.odd_word, word))
                break
