"""The labels, notations and broader terms of one subject."""

from collections import Counter
from collections.abc import Mapping, Sequence

from graphstore.identity.descriptions import AuthorityEntry, SubjectDescription
from graphstore.identity.subjects.model import SubjectMention
from graphstore.identity.subjects.vocabulary import is_damaged
from mappings.model.record import Text
from ontology.text import key

_ORIGINS = ("term", "implied", "caption", "definition")


def _reads_worse(label: str, captions: set[str]) -> bool:
    """Whether a class is better shown by its scheme's caption than as `FISICA` or `530: Physik`."""
    return label.isupper() or label[:1].isdigit() or key(label) in captions


def _ranked(mentions: Sequence[SubjectMention]) -> list[SubjectMention]:
    """The mentions, from the one whose label best names the subject."""
    by_spelling: Counter[str] = Counter()
    by_label: Counter[str] = Counter()
    for mention in mentions:
        by_spelling[mention.spelling] += mention.uses
        by_label[mention.label] += mention.uses
    abbreviations = {m.short for m in mentions if m.short and m.origin == "term"}
    sound = {m.spelling for m in mentions if not m.odd_word}

    captions = {key(m.label) for m in mentions if m.origin == "caption"}

    def rank(m: SubjectMention) -> tuple[object, ...]:
        return (
            m.origin == "definition",
            not m.label or bool(m.caption),
            is_damaged(m.label),
            not m.spelling and m.origin != "caption" and _reads_worse(m.label, captions),
            _ORIGINS.index(m.origin),
            not m.ids,
            m.spelling in abbreviations,
            -by_spelling[m.spelling],
            m.spelling not in sound,
            m.label.isupper(),
            m.label.endswith("."),
            m.label.isascii(),
            -by_label[m.label],
            not m.lang,
            -m.uses,
            len(m.label),
            m.label.count("-"),
            m.label,
            m.key,
        )

    return sorted(mentions, key=rank)


def describe(mentions: Sequence[SubjectMention], entries: Mapping[str, AuthorityEntry]) -> SubjectDescription:
    ranked = _ranked(mentions) if len(mentions) > 1 else mentions
    listed = [entries[name] for name in sorted({m.entry for m in mentions}) if name in entries]
    named = [m for m in ranked if m.origin != "definition"] or ranked
    met = [Text(m.label, m.lang) for m in named if m.label]
    candidates = [text for entry in listed for text in entry.preferred]
    ruled = len(candidates)
    candidates += [Text(m.label, m.lang) for m in named if m.label and not m.caption] or [Text(named[0].caption)]

    preferred: dict[str, Text] = {}
    for at, text in enumerate(candidates):
        # An untagged label is preferred only where it is the best of all, and an untagged entry speaks for all.
        if at < ruled or at == 0 or (text.lang and not (ruled and "" in preferred)):
            preferred.setdefault(text.lang, text)
    label = candidates[0]
    if ruled:
        label = next((t for t in candidates[:ruled] if t.lang.partition("-")[0] in named[0].languages[:1]), label)

    others = {*met, *(text for entry in listed for text in entry.preferred + entry.variants)}
    spellings = {m.spelling for m in named}
    others.update(Text(m.label, m.lang) for m in ranked if m.anchored and m.spelling not in spellings)
    own = {m.key for m in mentions}
    return SubjectDescription(
        label,
        tuple(preferred.values()),
        tuple(sorted(others.difference(preferred.values()), key=lambda text: (text.value, text.lang))),
        _notations(mentions),
        tuple(sorted({*(m.uri for m in mentions), *(entry.uri for entry in listed)} - {""})),
        tuple(dict.fromkeys(wider for m in ranked for wider in m.broader if wider not in own)),
    )


def _notations(mentions: Sequence[SubjectMention]) -> tuple[tuple[str, str], ...]:
    found = {(m.scheme, m.code) for m in mentions if m.scheme or m.code}
    coded = {scheme for scheme, code in found if code}
    return tuple(sorted((scheme, code) for scheme, code in found if code or scheme not in coded))
