"""Links between the mentions that have one identifier."""

from collections.abc import Iterator, Sequence
from itertools import product

from graphstore.identity.model import Link
from graphstore.identity.persons.mention import PersonMention
from ontology.names import compare, parse_name
from ontology.names.comparison import given_variants
from ontology.names.form import read_form
from ontology.names.lexicon import lexicon
from ontology.reasons import because

_COMPARED = 8  # names; keeps the block of an identifier that was pasted everywhere linear


def link_bearers(register: str, mentions: Sequence[PersonMention]) -> Iterator[Link]:
    """An identifier joins a changed name, but one that stands by two unrelated names was pasted by mistake."""
    reason = because("same-id", register)
    hubs: dict[str, PersonMention] = {}
    bearers: list[PersonMention] = []
    # Staff are joined first, so that a thesis which does not fit their career is what stays out.
    for mention in sorted(mentions, key=lambda mention: mention.standing == "student"):
        score = 0.98 if mention.standing == "student" else 0.99
        if (hub := hubs.setdefault(mention.name, mention)) is not mention:
            yield Link(hub.key, mention.key, "same", score, reason)
            continue
        related = [other for other in bearers[-_COMPARED:] if _related(mention, other)]
        yield from (Link(other.key, mention.key, "same", score, reason) for other in related)
        if bearers and not related:
            yield Link(bearers[0].key, mention.key, "doubt", 0.5, reason.but(because("names-unrelated")))
        bearers.append(mention)


def _related(a: PersonMention, b: PersonMention) -> bool:
    return a.entry == b.entry != "" or any(_share(*pair) for pair in product(_forms(a), _forms(b)))


def _forms(mention: PersonMention) -> list[str]:
    others = (parse_name(mention.name).pseudonym, *(name.value for name in mention.other_names))
    return [mention.form, *(parse_name(name).form for name in others if name)]


def _share(one: str, other: str) -> bool:
    """Whether two names have a given name or an uncommon surname in common, or are in scripts that do not compare."""
    if not one or not other or compare(one, other):
        return True
    a, b = read_form(one), read_form(other)
    if a.letters.isascii() != b.letters.isascii():
        return True
    if a.family_at and b.family_at and min(len(a.words[0]), len(b.words[0])) == 1 and a.words[0][0] == b.words[0][0]:
        return True
    ours, theirs = (
        [word for at, word in enumerate(form.words) if at < form.family_at or word not in lexicon().family]
        for form in (a, b)
    )
    return any(len(x) > 1 and (x == y or given_variants(x, y)) for x, y in product(ours, theirs))
