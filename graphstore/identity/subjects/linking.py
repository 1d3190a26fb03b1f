"""Which keywords of one block are the same subject, and which can never be."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from graphstore.identity.model import Link, Verdict
from graphstore.identity.subjects import greek
from graphstore.identity.subjects.forms import meaning
from graphstore.identity.subjects.languages import false_friends
from graphstore.identity.subjects.model import SubjectMention
from graphstore.identity.subjects.vocabulary import common_words
from ontology.reasons import Reason, because
from ontology.tones import is_vietnamese, tones, tones_differ

_COMPARED = 12  # kinds of spelling in a block that each is compared with; keeps a crowded block linear
_LONGEST_SYLLABLE = 7
_DOMINANT = 0.8  # the share of an abbreviation's definitions that settles its meaning


class Profile(NamedTuple):
    entry: str = ""
    ids: tuple[tuple[str, str], ...] = ()
    under: str = ""
    word: str = ""  # the lemma of a keyword that the remaining fields say something of
    meaning: str = ""
    language: str = ""  # of a false friend
    readings: tuple[greek.Readings, ...] = ()
    tones: tuple[str, ...] = ()
    vietnamese: bool = False  # beyond doubt


def profile(mention: SubjectMention) -> Profile:
    known = mention.entry, mention.ids, mention.under
    if mention.languages == ("el",):
        sense = meaning(mention.label, mention.languages)
        return Profile(*known, mention.lemma, sense, readings=greek.readings(mention.label))
    if marked := tones(mention.label):
        own = " " in mention.label or mention.lang[:2] == "vi" or (not mention.lang and is_vietnamese(mention.label))
        if own:
            return Profile(*known, tones=marked, vietnamese=True)
    elif len(mention.spelling) <= _LONGEST_SYLLABLE and mention.label.lower() == mention.spelling:
        marked = (mention.spelling,)  # a lone syllable without marks is a word of its own: cam is not cám
    return _by_sense(mention)._replace(tones=marked)


def _by_sense(mention: SubjectMention) -> Profile:
    known = mention.entry, mention.ids, mention.under
    if " " in mention.label or not mention.spelling:
        return Profile(*known)
    sense = meaning(mention.label, mention.languages)
    tricky = mention.lang and not false_friends().isdisjoint((mention.lemma, mention.spelling))
    if not sense and not tricky:
        return Profile(*known)
    return Profile(*known, mention.lemma, sense, mention.languages[0] if tricky else "")


def conflict(a: Profile, b: Profile) -> Reason | None:
    if a.entry and b.entry:
        return None if a.entry == b.entry else because("authority-parts")
    if not set(a.ids).isdisjoint(b.ids):
        return None
    for scheme, _ in a.ids:
        if any(scheme == other for other, _ in b.ids):
            return because("scheme-parts", scheme)
    if a.under and b.under and a.under != b.under and not a.ids and not b.ids:
        return because("broader-differ")
    if (a.vietnamese or b.vietnamese) and tones_differ(a.tones, b.tones):
        return because("tones-differ")
    if a.word[:3] == b.word[:3]:
        if a.meaning and b.meaning and a.meaning != b.meaning:
            return because("different-words", a.meaning, b.meaning)
        if a.language and b.language and a.language != b.language:
            return because("false-friends")
        if a.word == b.word and not greek.may_be_one(a.readings, b.readings):
            return because("greek-nouns")
    return None


def _compare(a: SubjectMention, b: SubjectMention) -> tuple[Verdict, float, Reason] | None:
    one_language = not set(a.languages).isdisjoint(b.languages)
    if a.spelling != b.spelling:
        # A Greek form that fits several nouns goes first to a form that fits only one.
        fits = sum(len(word) for m in (a, b) if m.languages == ("el",) for word in greek.readings(m.label))
        return ("same", 0.8 - min(fits, 40) / 1000, because("inflected")) if one_language else None
    if a.lang and b.lang and not one_language:
        if len(a.spelling) <= 3 and not (a.label.isupper() and b.label.isupper()) and a.spelling.isalpha():
            return "doubt", 0.4, because("short-word")
        return "same", 0.85, because("same-in-two-languages")
    # A keyword with no tag goes first to its twin in the language that it most looks like.
    score = 0.92 if a.languages[0] == b.languages[0] else 0.9
    return "same", score + 0.02 * (a.label == b.label), because("same-when-folded")


def link_forms(block: str, mentions: Sequence[SubjectMention]) -> Iterator[Link]:
    """Links between the mentions that have `block` as their spelling or lemma."""
    alike: dict[tuple[str, tuple[str, ...], bool, Profile], SubjectMention] = {}
    for mention in mentions:
        if block == mention.spelling or block in mention.lemmas:
            first = alike.setdefault((mention.spelling, mention.languages, not mention.lang, profile(mention)), mention)
            if first is not mention:
                yield Link(first.key, mention.key, "same", 0.95, because("same-when-folded"))
    kinds = [(mention, key[3]) for key, mention in alike.items()]
    homonyms = Counter(
        (spelling, scheme) for spelling, (scheme, _) in {(m.spelling, i) for m, p in kinds for i in p.ids}
    )
    for at, (a, ours) in enumerate(kinds):
        for b, theirs in kinds[max(0, at - _COMPARED) : at]:
            # Mentions of one spelling meet in its block; their lemma's block would only repeat the link.
            if (a.spelling == b.spelling != block) or conflict(ours, theirs) or not (found := _compare(a, b)):
                continue
            if any(homonyms[m.spelling, scheme] > 1 for m in (a, b) for scheme, _ in m.ids):
                found = "doubt", 0.4, because("homonyms")
            yield Link(b.key, a.key, *found)


def _reads_as_abbreviation(mention: SubjectMention, code: str) -> bool:
    """`GIS` does, and so does `gis`; `Care` is a word, whatever CARE stands for."""
    frequency = common_words(code).get(mention.spelling, 0)
    return frequency < (4.5 if mention.label.removesuffix("s").isupper() else 3.5)


def _weight(definitions: Sequence[SubjectMention]) -> int:
    """A definition among a record's keywords, or of one of them, counts for more than one in passing."""
    return sum(m.uses * (5 if m.anchored or m.origin != "definition" else 1) for m in definitions)


def link_abbreviation(block: str, mentions: Sequence[SubjectMention]) -> Iterator[Link]:
    """Links from the keywords that are just the abbreviation `block` to what the catalogue says it stands for."""
    senses: dict[str, list[SubjectMention]] = defaultdict(list)
    for mention in mentions:
        if mention.short == block:
            senses[mention.lemma].append(mention)
    bare = [m for m in mentions if senses and m.spelling == block and not m.short]
    languages = {held[0].languages[0] for held in senses.values()}
    # If any record writes it as an ordinary word, the subject is that word.
    if not bare or not all(_reads_as_abbreviation(m, code) for m in bare for code in languages):
        return
    ranked = sorted(senses.values(), key=lambda held: -_weight(held))
    share = _weight(ranked[0]) / sum(map(_weight, ranked))
    in_keyword = any(m.origin != "definition" for m in ranked[0])
    # One abstract's own use of "IMF" does not speak for the many records that leave it unexplained.
    enough = sum(m.uses for m in bare) <= 2 * _weight(ranked[0])
    settled = share >= _DOMINANT and enough and (len(block) > 2 or (in_keyword and share == 1))
    for held in ranked[: 1 if settled else 3]:
        long = min(held, key=lambda m: m.origin == "definition")
        reason = because("abbreviation", bare[0].label, long.label)
        if settled:
            yield Link(bare[0].key, long.key, "same", 0.7, reason)
        elif long.origin != "definition":
            yield Link(bare[0].key, long.key, "doubt", 0.5, because("yet", reason, because("ambiguous")))
