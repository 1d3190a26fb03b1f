"""The label, kind and parent of one body."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from graphstore.identity.bodies.model import BodyMention
from graphstore.identity.bodies.names import is_acronym
from graphstore.identity.descriptions import AuthorityEntry, BodyDescription
from graphstore.identity.subjects.vocabulary import is_damaged
from mappings.model.record import Text

# Where sources disagree, the earlier kind wins: a university that also publishes is an institution.
_KINDS = ("institution", "faculty", "department", "programme", "library", "funder", "publisher", "other")


def _distinct(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(values) - {""}))


def _parent(mentions: Sequence[BodyMention]) -> tuple[str, int, int] | None:
    """The nearest ancestor whose level is below that of every member.

    Levels then fall along every chain of parents, so no merge, not even a curator's, can close a cycle.
    """
    level = min(mention.level for mention in mentions)
    uses: Counter[tuple[str, int, int]] = Counter()
    # A programme that several units run stands under what holds them all.
    chains = [{form for form, above in zip(m.above, m.ancestors, strict=True) if above[1]} for m in mentions]
    shared = set.intersection(*filter(None, chains)) if any(chains) else set()
    is_programme = all(m.kind == "programme" or m.form.startswith("programme ") for m in mentions)
    for mention in mentions:
        fitting = (
            above
            for form, above in zip(mention.above, mention.ancestors, strict=True)
            if above[1:] < level and not (is_programme and above[1] and form not in shared)
        )
        if nearest := next(fitting, None):
            uses[nearest] += mention.uses
    # Any faculty says more than the institution alone, but a stray one must not displace the usual one.
    usual = max((count for ancestor, count in uses.items() if ancestor[2]), default=0)
    return max(uses, key=lambda a: (bool(a[2]) and 4 * uses[a] > usual, a[1:], uses[a], a[0]), default=None)


def describe(mentions: Sequence[BodyMention], entry_named: Callable[[str], AuthorityEntry | None]) -> BodyDescription:
    uses: Counter[str] = Counter()
    hosts: Counter[str] = Counter()
    for mention in mentions:
        uses[mention.name] += mention.uses
        hosts[mention.host] += mention.uses
    shorts = {mention.short for mention in mentions}

    def rank(m: BodyMention) -> tuple[object, ...]:
        abbreviated = m.form.replace(" ", "") in shorts or is_acronym(m.name)
        return is_damaged(m.name), abbreviated, m.name.isupper(), -uses[m.name], m.name.isascii(), m.name, not m.lang

    best = min(mentions, key=lambda m: (rank(m), m.lang))
    listed = list(filter(None, map(entry_named, _distinct(m.entry for m in mentions))))
    ruled = [text for entry in listed for text in entry.preferred]
    fitting = [text for text in ruled if text.value == best.name] + [text for text in ruled if text.lang == best.lang]
    label = next(iter(fitting), ruled[0] if ruled else Text(best.name, best.lang))
    variants = {text for m in mentions for text in (Text(m.name, m.lang), *m.names)}
    variants.update(ruled, *(entry.variants for entry in listed))
    # An entry for "Department of Physics" that names no institution is a spelling, not a body with a URI.
    uris = [entry.uri for entry in listed if entry.broader or not any(m.level[0] for m in mentions)]
    parent = _parent(mentions)
    # A school that stands under a college is a department, though a record that omits the college calls it a faculty.
    placed = [
        m for m in mentions if parent and m.ancestors and m.ancestors[0][1:] == parent[1:] and m.kind in _KINDS[1:4]
    ]
    own = {mention.key for mention in mentions}
    return BodyDescription(
        label,
        min((mention.kind for mention in placed or mentions), key=_KINDS.index),
        tuple(sorted(variants, key=lambda text: (text.value, text.lang))),
        _distinct(chain(*(m.acronyms for m in mentions), *(entry.acronyms for entry in listed))),
        _distinct([*uris, *(uri for m in mentions for uri in m.ids)]),
        _distinct(m.country for m in mentions),
        _distinct(m.state for m in mentions),
        _distinct(m.cnpj for m in mentions),
        _distinct(m.url for m in mentions),
        _distinct(area for m in mentions for area in m.areas),
        parent[0] if parent else "",
        max(hosts.keys() - own - {""}, key=lambda host: (hosts[host], host), default=""),
    )
