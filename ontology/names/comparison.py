"""Whether two names can be one person's, and how much they have in common."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from ontology.names.form import Form, is_syllable, read_form, weight, word_weight
from ontology.names.lexicon import lexicon
from ontology.names.parsing import parse_name
from ontology.names.spelling import sound
from ontology.tones import tones_differ

SHORTEST_WITH_SLIP = 4  # letters left when one is dropped
_SHORTEST_MISTYPED = 6
_LONG_SURNAME = 8
_UMLAUT = re.compile(r"(?<=[aou])e(?=\w\w)")  # Mueller is Müller, not a variant of it
_GLUED = frozenset(("de", "di", "du", "da", "la", "le", "van", "vander", "von", "del", "della", "al", "el"))  # DeLuca


class Match(IntEnum):
    """The weakest step that it takes to get from one name to the other."""

    PARTIAL = 1  # one lacks the first given name, the last surname or a "Jr."; or the order differs
    INITIAL = 2  # one has only an initial for the first given name
    VARIANT = 3  # a nickname, another romanisation, a slip of one letter, or two surnames or middle names swapped
    FULLER = 4  # middle names or a second surname are shortened or left out
    EQUAL = 5


class Agreement(NamedTuple):
    match: Match
    weight: float  # how distinctive the shared words are; see `form.weight`
    a_says_more: bool  # `a` has a word that `b` shortens or lacks
    b_says_more: bool
    respelt: bool = False  # the surnames differ, so they may be those of two families


def compatible(a: str, b: str) -> bool:
    """Whether two written names could be one person's. That alone is no reason to think that they are."""
    one, other = parse_name(a), parse_name(b)
    if one.birth and other.birth and one.birth != other.birth:
        return False
    return compare(one.form, other.form) is not None


@lru_cache(maxsize=1 << 16)
def compare(a_key: str, b_key: str) -> Agreement | None:
    """Compare the `form` of two names; None if they contradict each other."""
    if not a_key or not b_key:
        return None
    a, b = read_form(a_key), read_form(b_key)
    if a.tones and b.tones and tones_differ(a.tones, b.tones):
        return None
    if a.letters == b.letters:
        return Agreement(Match.EQUAL, min(weight(a_key), weight(b_key)), False, False)
    if a.generation and b.generation and a.generation != b.generation:
        return None
    if found := _swapped(a, b) or _align(_in_syllables(a, b), _in_syllables(b, a), 0, 0):
        return found
    if sorted(a.words) == sorted(b.words) and _rotated(a, b):
        return Agreement(Match.PARTIAL, min(weight(a_key), weight(b_key)), False, False)
    if _middle_swapped(a, b):
        return Agreement(Match.VARIANT, min(weight(a_key), weight(b_key)) - 1, False, False)
    # "M. Teresa Cabré" also writes as "Teresa Cabré".
    if a.family_at > 1 and len(b.words[0]) > 1 and a.words[1] == b.words[0]:
        return _align(a, b, 1, 0)
    if b.family_at > 1 and len(a.words[0]) > 1 and b.words[1] == a.words[0]:
        return _align(a, b, 0, 1)
    return None


def _in_syllables(form: Form, other: Form) -> Form:
    """ "Jianyong" as "Jian Yong", where the other name has "J.-Y." or "Jian Y."."""
    if form.syllabic and form.family_at == 1 and other.family_at == 2 and len(other.words[1]) == 1:
        word, (first, initial) = form.words[0], other.words[:2]
        cuts = [at for at in range(2, len(word) - 1) if is_syllable(word[:at]) and is_syllable(word[at:])]
        fitting = [at for at in range(2, len(word) - 1) if word[at] == initial and first in (word[0], word[:at])]
        if at := next(iter(fitting or (cuts if len(first) == 1 else ())), 0):
            return form._replace(words=(word[:at], word[at:], *form.words[1:]), family_at=2)
    return form


def _swapped(a: Form, b: Form) -> Agreement | None:
    """ "Roig Ferrer, Ana" for "Ferrer Roig, Ana"."""
    if not (a.family_at and b.family_at) or max(len(x.words) - x.family_at for x in (a, b)) != 2:
        return None
    if a.words[-2:] != b.words[:-3:-1] or a.words[-1] == a.words[-2] or min(len(a.words), len(b.words)) < 3:
        return None
    turned = b._replace(words=(*b.words[:-2], *a.words[-2:]), family_at=len(b.words) - 2)
    found = _align(a._replace(family_at=len(a.words) - 2), turned, 0, 0)
    if not found or found.match < Match.VARIANT:
        return None
    return found._replace(match=Match.VARIANT, weight=found.weight - 1, respelt=True)


def _middle_swapped(a: Form, b: Form) -> bool:
    """ "Lia Prado Nunes Roig" for "Lia Nunes Prado Roig". Initials and syllables in another order are another name."""
    if a.syllabic or b.syllabic or min(map(len, a.words)) < 3:
        return False
    return (a.words[0], a.words[-1], sorted(a.words)) == (b.words[0], b.words[-1], sorted(b.words))


def _rotated(a: Form, b: Form) -> bool:
    """Whether the surnames of one stand where the other has its given names."""
    return any(x.words[x.family_at :] + x.words[: x.family_at] == y.words for x, y in ((a, b), (b, a)))


def variants(a: str, b: str, *, family: bool = True) -> bool:
    """Whether two different words are spellings of one name."""
    shorter = min(len(a), len(b))
    if shorter < 3:
        return False
    known = lexicon()
    if sound(a) == sound(b) or _glued(a, b):
        return True
    # Two well-known names are not slips for each other.
    if a[0] != b[0] or {a, b} <= known.given or {a, b} <= known.family:
        return False
    if shorter < (_SHORTEST_MISTYPED if len(a) == len(b) else SHORTEST_WITH_SLIP):
        return False
    # A last letter often marks gender: Daniel and Daniela, Ivanov and Ivanova.
    if a[-1] != b[-1] and (len(a) == len(b) or max(a, b, key=len)[-1] in ("a" if family else "aeio")):
        return False
    return OSA.distance(a, b, score_cutoff=1) <= 1


def _glued(a: str, b: str) -> bool:
    return a.removesuffix(b) in _GLUED or b.removesuffix(a) in _GLUED


def given_variants(a: str, b: str) -> bool:
    """The same for given names, which have short forms too."""
    known = lexicon()
    if not known.full_forms.get(a, frozenset()).isdisjoint(known.full_forms.get(b, ())):
        return True
    short, full = (a, b) if len(a) < len(b) else (b, a)
    clipped = 3 <= len(short) <= len(full) - 3 and full.startswith(short) and short not in known.given
    return clipped or variants(a, b, family=False)


class _Tally:
    """What the words aligned so far add up to."""

    def __init__(self, syllabic: bool) -> None:
        self.syllabic = syllabic
        self.match = Match.FULLER
        self.weight = 0.0
        self.says_more = [False, False]
        self.variants = 0
        self.respelt = False

    def weaken(self, match: Match) -> None:
        self.match = min(self.match, match)

    def pair(self, a: str, b: str, *, family: bool = False, first: bool = False) -> bool:
        """Count two words as one, if they can be."""
        if a != b and (self.syllabic or _UMLAUT.sub("", a) != _UMLAUT.sub("", b) or min(len(a), len(b)) < 4):
            if not (a.isalpha() and b.isalpha()):
                return False
            if len(a) == 1 or len(b) == 1:
                if a[0] != b[0]:
                    return False
                self.says_more[len(a) == 1] = True
            elif self._variants(a, b, family):
                self.variants += 1
                # Geisler and Geissler are two families as often as one.
                respelt = family and not _glued(a, b)
                self.respelt |= respelt
                if self.variants > 1 or (respelt and lexicon().family.isdisjoint((a, b))):
                    self.weight -= 0.5 if self.variants == 1 and max(len(a), len(b)) >= _LONG_SURNAME else 1.0
                self.weaken(Match.VARIANT)
            else:
                return False
        if first and (len(a) == 1 or len(b) == 1):
            self.weaken(Match.INITIAL)
        self.weight += min(word_weight(word, family=family, first=first, syllabic=self.syllabic) for word in {a, b})
        return True

    def _variants(self, a: str, b: str, family: bool) -> bool:
        if self.syllabic:
            return not family and lexicon().is_given(a) and lexicon().is_given(b) and given_variants(a, b)
        return variants(a, b) if family else given_variants(a, b)

    def run(self, a: Sequence[str], b: Sequence[str]) -> bool:
        """Count two runs of words, if the shorter can be read within the longer."""
        if len(a) == len(b):
            return all(map(self.pair, a, b))
        a_is_shorter = len(a) < len(b)
        self.says_more[a_is_shorter] = True
        if a_is_shorter:
            rest = iter(b)
            return all(any(self.pair(word, other) for other in rest) for word in a)
        rest = iter(a)
        return all(any(self.pair(other, word) for other in rest) for word in b)


def _align(a: Form, b: Form, a_from: int, b_from: int) -> Agreement | None:
    """Pair the first given names and a surname, then the words between and after them."""
    a_given, b_given = a.words[a_from : a.family_at], b.words[b_from : b.family_at]
    if not a_given or not b_given:
        return _bare(a, b)
    for i in range(len(a.words) - 1, a_from, -1):
        for j in range(len(b.words) - 1, b_from, -1):
            x, y = a.words[i], b.words[j]
            if (i < a.family_at and j < b.family_at) or (x != y and (len(x) == 1 or len(y) == 1)):
                continue
            tally = _Tally(a.syllabic or b.syllabic)
            if not tally.pair(a_given[0], b_given[0], first=True):
                return None
            if not (
                tally.pair(x, y, family=True)
                and tally.run(a.words[a_from + 1 : i], b.words[b_from + 1 : j])
                and tally.run(a.words[i + 1 :], b.words[j + 1 :])
                and tally.variants <= 2
            ):
                continue
            lost_surname = len(a.words) - i != len(b.words) - j and (i < a.family_at or j < b.family_at)
            if a_from or b_from or lost_surname or a.generation != b.generation:
                tally.weaken(Match.PARTIAL)
            a_more = tally.says_more[0] or a_from > 0 or len(a.generation) > len(b.generation)
            b_more = tally.says_more[1] or b_from > 0 or len(b.generation) > len(a.generation)
            if _halved(a, b_given) or _halved(b, a_given):
                return Agreement(Match.PARTIAL, tally.weight, True, True, tally.respelt)
            return Agreement(tally.match, tally.weight, a_more, b_more, tally.respelt)
    return None


def _halved(form: Form, given: Sequence[str]) -> bool:
    """Jean and Pierre are other given names than Jean-Pierre, and no short forms of it."""
    if not form.compound or given[0] not in form.words[:2]:
        return False
    return given[0] != form.words[0] or len(given) == 1 or given[1][0] != form.words[1][0]


def _bare(a: Form, b: Form) -> Agreement | None:
    """A surname alone agrees with any name that has it, and says next to nothing."""
    if a.words[a.family_at :] != b.words[b.family_at :]:
        return None
    return Agreement(Match.PARTIAL, 0.0, a.family_at > 0, b.family_at > 0)
