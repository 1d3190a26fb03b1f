"""Reads the words around a name for signs that it means a place, and for signs that it does not."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from graphstore.enrich.places.gazetteer import Gazetteer
from graphstore.enrich.places.mentions import Span
from graphstore.enrich.places.vocabulary import Vocabulary
from ontology.text import fold

_TOKEN = re.compile(r"[^\W_]+|[^\w \t]")
_REACH = 56  # characters read on either side
_PADDING = [""] * 6
_SENTENCE_ENDS = frozenset(["", *'.!?:;"“«‘\n•'])
_YEAR = r"(?:1[6-9]|20)\d\d[a-z]?"
_OTHER_AUTHORS = r"(?:(?:,|;|,? (?:&|and|y|e|und|και)) [^\W\d_]+){0,3}"
_CITED = re.compile(rf",? et\.? al\b|{_OTHER_AUTHORS} ?\({_YEAR}(?:\)|[,;:] ?(?:p|\d))")
_CITED_IN_BRACKETS = re.compile(rf"{_OTHER_AUTHORS},? {_YEAR}(?:[);]|[,:] ?(?:p|\d))")
_CODE = re.compile(r"(?:, ?| ?[-–/] ?| \()([A-Z]{2})\b")
_COMMON_GERMAN = 3.6  # Zipf frequency from which a German word is more likely a noun than a name
_fold = lru_cache(50_000)(fold)


class Cue(IntEnum):
    NONE = 0
    OF = 1  # "of X"
    AT = 2  # "in X", or X as a keyword by itself
    SAID = 3  # "the city of X", "X, Texas"


class Company(IntEnum):
    """The capitalised words that adjoin a name."""

    ALONE = 0
    WORDS = 1  # "Florida Legislature"
    NAMES = 2  # "Virginia Woolf"


@dataclass(slots=True)
class Mention:
    field: str
    words: str
    key: str
    vocabulary: Vocabulary
    cue: Cue = Cue.NONE
    kind: str = ""  # "town", "region" or "area", where the text says
    code: str = ""  # the state of "Manaus-AM"
    company: Company = Company.ALONE
    capital_tells: bool = True  # false at the start of a sentence, in Title Case and in German
    heading: bool = False  # it is a whole keyword, or a whole part of one
    modifies: bool = False  # a word follows that it may merely describe: "Turkey sandwiches"
    dated: bool = False  # a year follows as in a citation
    acronym: bool = False
    follows: "Mention | None" = None  # the item before it in a list
    precedes: "Mention | None" = None  # what may hold it: the "Texas" of "Paris, Texas"


class Passage:
    """One title, keyword or abstract, and the names in it."""

    def __init__(self, field: str, text: str, spans: list[Span], vocabulary: Vocabulary, gazetteer: Gazetteer) -> None:
        self._field, self._text, self._spans = field, text, spans
        self._vocabulary, self._gazetteer = vocabulary, gazetteer
        long = [word[0].isupper() for word in text[:200].split() if len(word) > 3]
        self._capitals = vocabulary.language == "de" or sum(long) > 0.7 * len(long)

    def mentions(self) -> list[Mention]:
        """All but the names that plainly stand for something else."""
        found = []
        last, last_end = None, -1
        for index, span in enumerate(self._spans):
            mention = self._read(index, span)
            if mention and last:
                gap = _fold(self._text[last_end : span.start]).strip() if span.start - last_end < 8 else "far"
                if gap in (",", "(", "-", "–", "/", "") or gap in self._vocabulary.at:
                    last.precedes = mention
                if gap in self._vocabulary.joins or gap.lstrip(", ") in self._vocabulary.joins:
                    mention.follows = last
            if mention:
                found.append(mention)
            last, last_end = mention, span.end
        return found

    def _read(self, index: int, span: Span) -> Mention | None:
        text, lists = self._text, self._vocabulary
        start, end, key = span
        # Both lists run outwards from the name.
        left = _TOKEN.findall(text, max(0, start - _REACH), start)[::-1] + _PADDING
        right = _TOKEN.findall(text, end, end + _REACH) + _PADDING
        if right[0] == "." and "." in text[start:end]:
            right = right[1:]  # the last stop of "U.S."
        before, after = [*map(_fold, left[:6])], [*map(_fold, right[:4])]
        if right[0] in ("$", "@") or self._names_a_school(left, before, right, after):
            return None
        mention = Mention(self._field, text[start:end], key, lists)
        self._find_cue(mention, left, before, right, after)
        if mention.cue < Cue.SAID and self._names_a_thing(left, before, right, after):
            return None
        if before[0] in lists.citing and before[0] not in ("by", "por"):
            return None
        cited = _CITED.match(text, end) or (left[0] in ("(", ";", "&") and _CITED_IN_BRACKETS.match(text, end))
        mention.dated = bool(cited)
        mention.capital_tells = not self._capitals and left[0] not in _SENTENCE_ENDS
        mention.modifies = right[0].isalpha() and after[0] not in lists.function
        mention.acronym = mention.words.isupper() and not (left[0].isupper() or right[0].isupper() or text.isupper())
        if code := _CODE.match(text, end):
            mention.code = code[1]
        if mention.cue < Cue.SAID or mention.kind == "":
            mention.company = self._company_before(index, left, before)
        mention.company = max(mention.company, self._company_after(index, right, after))
        return mention

    def _find_cue(
        self, mention: Mention, left: list[str], before: list[str], right: list[str], after: list[str]
    ) -> None:
        lists = self._vocabulary
        at = 1 if before[0] in lists.part else 0
        narrowed = bool(at)
        if before[at] in lists.article and (before[at + 1] in lists.at or before[at + 1] in lists.of):
            at += 1
        linked = before[at] in lists.of
        said_before = lists.kinds.get(before[at + 1] if linked else before[0], "")
        said_after = lists.kinds.get(after[0], "") if lists.language == "en" else ""
        if said_before and (linked or lists.language != "en"):
            mention.cue, mention.kind = Cue.SAID, said_before
        elif said_after and after[0] != "department":
            mention.cue, mention.kind = Cue.AT, said_after
        elif before[at] in lists.at or narrowed or (linked and before[at + 1] in lists.part):
            # An article before a name ("in the Senate") speaks against a town, except where towns take one.
            mention.cue = Cue.OF if at and not narrowed and lists.language in ("en", "de") else Cue.AT
        elif linked:
            mention.cue = Cue.OF
        elif self._field == "keywords" and left[0] in ("", "(") and right[0] in ("", "(", ")", ","):
            mention.cue, mention.heading = Cue.AT, True

    def _names_a_school(self, left: list[str], before: list[str], right: list[str], after: list[str]) -> bool:
        lists = self._vocabulary
        for word, written in zip(after, right, strict=False):
            if word in lists.school and written[0].isupper():
                return True
            if word not in lists.academic:
                break
        for word, written in zip(before, left, strict=False):
            if word in lists.school and written[0].isupper():
                return True
            if word not in lists.academic and word not in ("of", "de", "del", "do", "da", "di", "du", "του", "της"):
                break
        return False

    def _names_a_thing(self, left: list[str], before: list[str], right: list[str], after: list[str]) -> bool:
        lists = self._vocabulary
        if lists.language not in ("en", "de"):
            if (before[1] if before[0] in ("de", "του") else before[0]) in lists.thing:
                return True
        elif (after[1] if after[0] == "-" else after[0]) in lists.thing:
            return True
        if not self._capitals:  # "Wisconsin Card Sorting Test"
            for word, written in zip(after, right, strict=False):
                if not written[:1].isupper():
                    break
                if word in lists.thing:
                    return True
        return False

    def _company_before(self, index: int, left: list[str], before: list[str]) -> Company:
        lists = self._vocabulary
        if before[0] == "." and (before[1] in lists.prefix or (len(left[1]) == 1 and left[1].isupper())):
            return Company.ALONE if before[2] == "." else Company.NAMES  # "Dr. X" and "J. X", but not "U.S. X"
        if before[0] in lists.prefix and left[0][0].isupper():
            return Company.NAMES
        if before[0] in ("de", "da", "do", "dos", "van", "von") and not self._capitals:  # "João de Lima"
            named = before[1] in lists.people or before[1] in lists.prefix
            return Company.NAMES if named and left[1][0].isupper() else Company.ALONE
        if before[0] in lists.part or before[0] in lists.kinds or before[0] in lists.function:
            return Company.ALONE
        company = self._company(left[0], before[0])
        return Company.ALONE if company == Company.WORDS and left[1] in _SENTENCE_ENDS else company

    def _company_after(self, index: int, right: list[str], after: list[str]) -> Company:
        lists = self._vocabulary
        if after[0] in lists.part or after[0] in lists.kinds or after[0] in lists.function:
            # "San Juan de Lurigancho" is not San Juan.
            following = self._spans[index + 1].start if index + 1 < len(self._spans) else len(self._text) + 9
            unknown = following > self._spans[index].end + len(right[0]) + 2
            if after[0] in ("de", "del", "do", "da", "dos", "das") and unknown and lists.language != "en":
                return Company.NAMES if self._company(right[1], after[1]) == Company.NAMES else Company.ALONE
            return Company.ALONE
        return self._company(right[0], after[0])

    def _company(self, written: str, folded: str) -> Company:
        if not written[:1].isupper():
            return Company.ALONE
        lists = self._vocabulary
        word = self._gazetteer.word(lists.language, written)
        if lists.language == "de":
            is_word = word.zipf >= _COMMON_GERMAN or len(written) > 9
        else:
            is_word = word.ordinary or word.zipf > 5
        if folded in lists.people or not (is_word or (written.isupper() and not self._capitals)):
            return Company.NAMES
        return Company.ALONE if self._capitals else Company.WORDS
