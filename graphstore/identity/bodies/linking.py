"""Links between bodies that stand alone, and between the units of one institution."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise, product

from rapidfuzz.distance import OSA

from graphstore.identity.bodies.model import BodyMention
from graphstore.identity.bodies.names import INSTITUTIONS, is_generic
from graphstore.identity.model import Link, Verdict
from graphstore.identity.subjects.vocabulary import LATIN, common_words
from ontology.reasons import Reason, all_of, because
from ontology.text import fold

Mentions = Sequence[BodyMention]
Faculty = Callable[[BodyMention], tuple[str, ...]]  # every name of the unit that a unit stands under
_COMPARED = 8  # namesakes that each is compared with; keeps a crowded name linear
_DOMINANT = 0.8  # the share of records that settles which namesake is meant


def by(mentions: Iterable[BodyMention], what: Callable[[BodyMention], str]) -> dict[str, list[BodyMention]]:
    found = defaultdict(list)
    for mention in mentions:
        found[what(mention)].append(mention)
    return found


def _by_name(mentions: Mentions, space: str) -> dict[str, list[BodyMention]]:
    """Each mention under each of its forms, in which `space` stands between the words."""
    found = defaultdict(list)
    for mention in mentions:
        for form in mention.forms:
            found[form.replace(" ", space)].append(mention)
    return found


def _uses(mentions: Mentions) -> int:
    return sum(mention.uses for mention in mentions)


def _namesakes(mentions: Mentions, reason: Reason) -> Iterator[Link]:
    """Join equal names. Those with an identifier or a country may be refused, so each sort is tried in turn."""
    if len(mentions) < 2:
        return
    sorts = list(by(mentions, lambda m: f"{m.ids} {m.cnpj} {m.country} {m.entry}").values())
    for held in sorts:
        yield from (Link(held[0].key, other.key, "same", 0.9, reason) for other in held[1:])
    for at, held in enumerate(sorts):
        for other in sorts[max(0, at - _COMPARED) : at]:
            yield Link(other[0].key, held[0].key, "same", 0.85, reason)


def _to_one_of(vague: Mentions, candidates: Sequence[Mentions], reason: Reason, certain: bool = True) -> Iterator[Link]:
    """Join a name that says less to the one fuller name that it can be; if there are several, ask."""
    ranked = sorted(candidates, key=lambda held: -_uses(held))
    settled = certain and len(ranked) == 1
    verdict: Verdict = "same" if settled else "doubt"
    if len(ranked) > 1:
        reason = because("yet", reason, because("other-body"))
    for held in ranked[:3]:
        yield Link(vague[0].key, held[0].key, verdict, 0.8 if settled else 0.6 / len(ranked), reason)


def _by_qualifier(mentions: Mentions, reason: Reason) -> Iterator[Link]:
    places = by(mentions, lambda m: m.qualifier)
    for held in places.values():
        yield from _namesakes(held, reason)
    if (plain := places.pop("", None)) and not is_generic(plain[0].form):
        yield from _to_one_of(plain, list(places.values()), all_of(reason, because("qualified")))


def link_identifiers(mentions: Mentions) -> Iterator[Link]:
    first: dict[str, str] = {}
    for mention in mentions:
        # Units share the CNPJ of their institution, and an authority's name for a unit holds in every institution.
        alone = not mention.level[0] and not mention.ancestors
        for name in (*mention.ids, mention.cnpj, mention.entry) if alone else mention.ids:
            if name and (other := first.setdefault(name, mention.key)) != mention.key:
                reason = because("authority-joins") if name == mention.entry else because("body-id", name)
                yield Link(other, mention.key, "same", 1.0 if name == mention.entry else 0.99, reason)


def link_roots(mentions: Mentions) -> Iterator[Link]:
    names = _by_name(mentions, "")
    for held in names.values():
        if len(held) > 1:
            yield from _by_qualifier(held, because("body-name"))
    yield from _acronyms(names, lambda m: m.form.replace(" ", ""))
    yield from _near_misses(names)
    yield from _by_initials(names)
    yield from _translations(mentions)


def link_units(mentions: Mentions, faculty: Faculty) -> Iterator[Link]:
    """Links among the units of one institution."""
    names = _by_name(mentions, " ")
    reason = (
        all_of(because("body-name"), because("no-institution")) if mentions[0].orphan else because("body-name-within")
    )
    for form, held in names.items():
        if len(held) == 1:
            continue
        # A programme is often run by several departments.
        lines = [held] if form.startswith("programme") else _by_faculty(held, faculty)
        for line in lines:
            yield from _by_qualifier(line, reason)
        for one, other in pairwise(lines):
            yield Link(one[0].key, other[0].key, "doubt", 0.5, because("yet", reason, because("other-faculties")))
    yield from _acronyms(names, lambda m: m.form.partition(" ")[2].replace(" ", ""))
    yield from _near_misses(names)
    for orders in by((held[0] for held in names.values()), lambda m: " ".join(sorted(m.form.split()))).values():
        for a, b in pairwise(orders):
            if a.form != b.form:
                yield Link(a.key, b.key, "doubt", 0.7, because("reordered"))


def _by_faculty(namesakes: Mentions, faculty: Faculty) -> list[list[BodyMention]]:
    """Namesakes in one list for each faculty. A faculty that has only gained or lost words in its name is one."""
    # "School of Dance" above "Department of Dance" is no evidence against any other faculty.
    own = namesakes[0].form.partition(" ")[2]
    above = by(namesakes, lambda m: "|".join(name for name in faculty(m) if name.partition(" ")[2] != own))
    unplaced = above.pop("", [])
    names = {forms: [set(name.split()[1:]) for name in forms.split("|")] for forms in above}
    lines: dict[str, list[BodyMention]] = {}
    for forms in sorted(above, key=lambda forms: (-max(map(len, names[forms])), forms)):
        fuller = (f for f in islice(lines, _COMPARED) if any(a <= b for a, b in product(names[forms], names[f])))
        lines.setdefault(next(fuller, forms), []).extend(above[forms])
    found = sorted(lines.values(), key=lambda held: -_uses(held))
    # One or two records against a great many have the faculty wrong.
    while len(found) > 1 and _uses(found[-1]) <= min(2, _uses(found[0]) / 10):
        found[0] += found.pop()
    if found and _uses(found[0]) >= _DOMINANT * sum(map(_uses, found)):
        found[0] += unplaced
    elif unplaced:
        found.insert(1, unplaced)
    return found


def _acronyms(names: dict[str, list[BodyMention]], letters: Callable[[BodyMention], str]) -> Iterator[Link]:
    claimed: dict[str, list[Mentions]] = defaultdict(list)
    for name, held in names.items():
        for short, claiming in by([m for m in held if m.short], lambda m: m.short).items():
            claiming = [m for m in claiming if short != letters(m) and m.form.replace(" ", "") == name.replace(" ", "")]
            claimed[short] += by(claiming, lambda m: m.qualifier).values()
    if not claimed:
        return
    for short, claimants in claimed.items():
        claimed[short] = list({held[0].entry or held[0].key: held for held in claimants}.values())
    for held in names.values():
        if candidates := claimed.get(letters(held[0])):
            yield from _to_one_of(held, candidates, because("has-acronym", held[0].name))
    for short, candidates in claimed.items():
        spelling = [
            held for held in candidates if len(short) > 2 and set(short) <= set(fold(held[0].name.partition("(")[0]))
        ]
        for one, other in pairwise(spelling):
            yield Link(one[0].key, other[0].key, "doubt", 0.5, because("shared-acronym", short.upper()))


def _translations(mentions: Mentions) -> Iterator[Link]:
    """Names that mean the same. Two in one language are two universities, as in Miami, and a translation fits both."""
    meanings: dict[str, dict[str, dict[str, BodyMention]]] = defaultdict(lambda: defaultdict(dict))
    for mention in mentions:
        for meaning, language in mention.gists:
            meanings[meaning][language].setdefault(mention.form, mention)
    for languages in meanings.values():
        sure = [one for forms in languages.values() if len(forms) == 1 for one in forms.values()]
        unsure = [one for forms in languages.values() if len(forms) > 1 for one in forms.values()]
        reason = because("body-name-translated")
        yield from (Link(sure[0].key, one.key, "same", 0.7, reason) for one in sure[1:] if one is not sure[0])
        for one in unsure[:3] if sure else ():
            yield Link(sure[0].key, one.key, "doubt", 0.5, because("yet", reason, because("other-body")))


def _by_initials(names: dict[str, list[BodyMention]]) -> Iterator[Link]:
    """Initials that no record gives as an acronym fit too many institutions for more than a doubt."""
    spelt: dict[str, list[Mentions]] = defaultdict(list)
    for held in names.values():
        words = held[0].form.split()
        if len(words) > 2 and (held[0].kind == "institution" or not INSTITUTIONS.isdisjoint(words)):
            spelt["".join(word[0] for word in words)].append(held)
    for initials in sorted(spelt.keys() & names.keys()):
        reason = because("has-initials", names[initials][0].name)
        yield from _to_one_of(names[initials], spelt[initials], reason, certain=False)


def _near_misses(names: dict[str, list[BodyMention]]) -> Iterator[Link]:
    """Names one letter apart are neighbours when sorted from the front or from the back."""
    long = [form for form in names if len(form) >= 14]
    pairs = {
        (min(a, b), max(a, b))
        for ordered in (sorted(long), sorted(long, key=lambda form: form[::-1]))
        for a, b in pairwise(ordered)
        if OSA.distance(a, b, score_cutoff=1) == 1
    }
    for pair in sorted(pairs):
        rare, usual = sorted((names[form] for form in pair), key=_uses)
        differing = set(rare[0].form.split()) ^ set(usual[0].form.split())
        if not differing or not all(word.isalpha() and len(word) > 4 for word in differing):
            continue
        if _uses(usual) >= 5 * _uses(rare) and _is_slip(differing, usual[0].form):
            yield Link(rare[0].key, usual[0].key, "same", 0.6, because("rare-spelling"))
        else:
            yield Link(rare[0].key, usual[0].key, "doubt", 0.55, because("one-letter"))


def _is_slip(differing: set[str], usual: str) -> bool:
    """Whether only the usual name has a real word there. Nordeste and Noroeste are both words."""
    words = {word for word in differing if any(word in common_words(code) for code in LATIN)}
    return bool(words) and words <= set(usual.split())
