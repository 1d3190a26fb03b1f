"""One person whom a record names twice, in Latin letters and in those of another script."""

import re

from anyascii import anyascii
from msgspec.structs import replace
from rapidfuzz.fuzz import ratio

from mappings.model.record import Credit, Person, Text
from ontology.names import parse_name
from ontology.names.lexicon import lexicon
from ontology.names.spelling import romanise, sound

_ALPHABETS = re.compile("[\u0370-\u052f\u1f00-\u1fff]{2}")  # Greek and Cyrillic
_NOT_LATIN = re.compile(f"{_ALPHABETS.pattern}|[\u0530-\u1cff\u3040-\ud7ff\uf900-\ufaff]")
# Consonants that romanisations write for one another: Zhou Dachuan is Chou Ta-chuan, and Gim is Kim.
_CONSONANTS = str.maketrans("bfvdgqcjzxl", "ppptksssssr", "aeiouyhw")


def _sounds(name: str) -> list[str]:
    return [sound(word) for word in re.findall(r"[^\W\d]+", romanise(name))]


def _consonants(*parts: str) -> str:
    letters = re.sub("[^a-z]", "", anyascii("".join(parts)).lower()).replace("ng", "n").replace("ts", "s")
    return re.sub(r"(.)(?=\1)", "", letters.replace("tz", "s").translate(_CONSONANTS))


def _by_consonants(one: Person, other: Person, in_step: bool) -> float:
    """For scripts that leave out vowels, or whose signs have several readings."""
    own, latin = parse_name(one.name), parse_name(other.name)
    ours = _consonants(own.family, own.given)
    score = max(ratio(ours, _consonants(*parts)) for parts in (latin[:2], latin[1::-1]))
    if score >= 80 and len(ours) > 2:
        return score
    # No table reads a Japanese name, so the language tags must say that the names are one. DSpace tags a foreign
    # examiner as English too.
    known, words = lexicon(), romanise(latin.label).replace(",", " ").split()
    foreign = not known.western_given.isdisjoint(words) and known.syllabic_family.isdisjoint(words)
    return 50 * (in_step and other.lang not in ("", one.lang) and (score >= 60 or not foreign))


def _likeness(one: Person, other: Person, is_only_pair: bool) -> float:
    """That of the least alike word, so that two members of one family stay apart."""
    fewer, more = sorted((_sounds(one.name), _sounds(other.name)), key=len)
    scores = [max(100 if min(len(a), len(b)) == 1 and a[0] == b[0] else ratio(a, b) for b in more) for a in fewer]
    if len(scores) < 2 or max(scores) < 75:
        return 0
    # A given name may be translated, as Ιωάννης is to John. Language tags then say that the names are one.
    return min(scores) + 50 * (is_only_pair and bool(one.lang) and other.lang not in ("", one.lang))


def one_per_script(credits: list[Credit]) -> list[Credit]:
    """The name in the work's own script stays, and keeps the other as a spelling of it."""
    persons = [(n, credit.role, credit.agent) for n, credit in enumerate(credits) if isinstance(credit.agent, Person)]
    native = [each for each in persons if not each[2].name.isascii() and _NOT_LATIN.search(each[2].name)]
    if not native or len(native) == len(persons) or len(persons) > 60:
        return credits
    roles = [role for _, role, _ in persons]
    in_step: set[tuple[int, int]] = set()
    for role in set(roles):
        ours = [n for n, own, _ in native if own == role]
        theirs = [n for n, own, _ in persons if own == role and n not in ours]
        in_step.update(zip(ours, theirs, strict=True) if len(ours) == len(theirs) else ())
    pairs = [
        (
            _likeness(person, latin, own == role and roles.count(role) == 2)
            if _ALPHABETS.search(person.name)
            else _by_consonants(person, latin, (n, m) in in_step),
            *(n, m, person, latin),
        )
        for n, role, person in native
        for m, own, latin in persons
        if own in (role, "contributor") and not _NOT_LATIN.search(latin.name)
    ]
    kept: dict[int, Credit] = dict(enumerate(credits))
    paired: set[int] = set()
    for score, n, m, person, latin in sorted(pairs, key=lambda pair: -pair[0]):
        if score >= 50 and paired.isdisjoint((n, m)):
            paired |= {n, m}
            both = replace(
                person,
                ids=tuple(dict.fromkeys(person.ids + latin.ids)),
                affiliations=tuple(dict.fromkeys(person.affiliations + latin.affiliations)),
                other_names=(Text(latin.name, latin.lang),),
            )
            kept[min(n, m)] = replace(
                credits[m if credits[m].role_text and credits[m].role == credits[n].role else n], agent=both
            )
            del kept[max(n, m)]
    return list(kept.values())
