"""The rules for bodies, as the identity machinery calls them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple, cast

from graphstore.identity.bodies import describing, linking
from graphstore.identity.bodies.mentions import Mentions
from graphstore.identity.bodies.model import BodyMention
from graphstore.identity.bodies.names import UNITS
from graphstore.identity.bodies.registry import Registry
from graphstore.identity.bodies.translation import PlaceNamer
from graphstore.identity.descriptions import AuthorityEntry, BodyDescription
from graphstore.identity.grouping import group
from graphstore.identity.model import Constraint, Link, Matcher, Verdict
from mappings.model.record import Body, Record
from ontology.reasons import Reason, because
from ontology.tones import tones, tones_differ

_STEM = 6  # letters
_UNNAMED = " "  # before the name of a source, where that stands in for an institution


class _Profile(NamedTuple):
    entry: str
    ids: tuple[str, ...]
    cnpj: str  # the eight digits that all branches of a body share
    country: str
    tones: tuple[str, ...]


class BodyMatcher(Matcher[BodyMention]):
    """All bodies share one block, for which units are the same depends on which institutions are.

    It is given the curator's decisions so that merging two institutions merges their units too.
    """

    mention_type = BodyMention

    def __init__(
        self,
        authority: Sequence[AuthorityEntry] = (),
        constraints: Sequence[Constraint] = (),
        registry: Registry | None = None,
        place_named: PlaceNamer = lambda *_: "",
    ) -> None:
        self._mentions = Mentions(authority, registry, place_named)
        self._constraints = constraints

    def mentions(self, record: Record, source: str = "") -> tuple[dict[Body, str], list[BodyMention]]:
        """The mention key of each body of a record, parents and hosts included, and the mentions, once each."""
        return self._mentions.of_record(record, source)

    def blocks(self, mention: BodyMention) -> Iterable[str]:
        return ("bodies",)

    def link(self, block: str, mentions: Sequence[BodyMention]) -> Iterator[Link]:
        by_key = {mention.key: mention for mention in mentions}
        roots = [m for m in mentions if not m.ancestors and not m.orphan]
        shared_ids = list(linking.link_identifiers(mentions))
        links = [*shared_ids, *linking.link_roots(roots)]
        yield from links
        institutions = self._groups(links, by_key)

        def institution(unit: BodyMention) -> str:
            top = unit.ancestors[-1][0] if unit.ancestors else unit.key
            return _UNNAMED + unit.source if unit.orphan else institutions.get(top, (top,))[0]

        units = linking.by((m for m in mentions if m.ancestors or m.orphan), institution)
        # Faculties are settled before their departments, which follow them whatever joined them.
        parents = {m.ancestors[0][0] for m in mentions if m.ancestors}
        upper = {top: [m for m in held if m.key in parents] for top, held in units.items()}
        faculties = self._groups([*shared_ids, *_unit_links(upper, by_key, {})], by_key)
        yield from _unit_links(units, by_key, faculties)
        yield from _orphans(units)

    def _groups(self, links: list[Link], by_key: dict[str, BodyMention]) -> dict[str, list[str]]:
        """The group of each mention that these links or a decision touch."""
        ties = [(link.a, link.b) for link in links] + [(constraint.a, constraint.b) for constraint in self._constraints]
        tied = {key: by_key[key] for tie in ties for key in tie if key in by_key}
        return {key: members for members in group(self, tied, links, self._constraints).groups for key in members}

    def profile(self, mention: BodyMention) -> object:
        # Publishers have offices in many countries, and a country in words may be the same as one in code.
        country = mention.country.upper() if len(mention.country) == 2 and mention.kind == "institution" else ""
        return _Profile(
            mention.entry, mention.ids, "".join(filter(str.isdigit, mention.cnpj))[:8], country, tones(mention.name)
        )

    def conflict(self, a: object, b: object) -> Reason | None:
        ours, theirs = cast(_Profile, a), cast(_Profile, b)
        if ours.entry and theirs.entry:
            return None if ours.entry == theirs.entry else because("authority-parts")
        if not set(ours.ids).isdisjoint(theirs.ids):
            return None
        registries = {uri.rpartition("/")[0] for uri in ours.ids}
        if any(uri.rpartition("/")[0] in registries for uri in theirs.ids):
            return because("registry-parts")
        if ours.cnpj and theirs.cnpj and ours.cnpj != theirs.cnpj:
            return because("cnpj-differ")
        if ours.country and theirs.country and ours.country != theirs.country:
            return because("countries-differ")
        if tones_differ(ours.tones, theirs.tones):
            return because("tones-differ")
        return None

    def plain_name(self, mention: BodyMention) -> str:
        """A unit's includes its institution, or it would inherit the id of its namesake in another university."""
        return " ".join(filter(None, (mention.form, mention.qualifier, mention.within)))

    def former_keys(self, mention: BodyMention) -> Iterable[str]:
        """The sources once shared their units that name no institution."""
        return [mention.key.partition(".")[0]] if "." in mention.key else []

    def former_names(self, mention: BodyMention) -> Iterable[str]:
        """A unit may have stood alone, or have been read as one name with those above it."""
        chains = [mention.above[:count] for count in range(len(mention.above) + 1)] + [mention.above[-1:]]
        return [self.loosely(" ".join((mention.form, mention.qualifier, *chain))) for chain in chains]

    def loosely(self, plain_name: str) -> str:
        words = {
            word.removesuffix("s")[:_STEM]
            for word in plain_name.split()
            if len(word) > 2 and word not in (*UNITS, "unit")
        }
        return " ".join(sorted(words))

    def describe(self, mentions: Sequence[BodyMention]) -> BodyDescription:
        return describing.describe(mentions, self._mentions.entry)


def _unit_links(
    units: dict[str, list[BodyMention]], by_key: dict[str, BodyMention], faculties: dict[str, list[str]]
) -> Iterator[Link]:
    @cache
    def names(key: str) -> tuple[str, ...]:
        return tuple(sorted({form for k in faculties.get(key, (key,)) if k in by_key for form in by_key[k].forms}))

    def faculty(unit: BodyMention) -> tuple[str, ...]:
        if len(unit.ancestors) < (1 if unit.orphan else 2):
            return ()
        parent = unit.ancestors[0][0]
        return names(faculties.get(parent, (parent,))[0])

    for held in units.values():
        if len(held) > 1:
            yield from linking.link_units(held, faculty)


def _orphans(units: dict[str, list[BodyMention]]) -> Iterator[Link]:
    """A unit with no institution may be the only unit of that name that has one, but only a curator can say."""
    unplaced = [unit for institution, held in units.items() if institution.startswith(_UNNAMED) for unit in held]
    orphans = linking.by(unplaced, lambda m: m.form)
    found: dict[str, dict[str, BodyMention]] = {form: {} for form in orphans}
    for institution, held in units.items() if orphans else ():
        for unit in held:
            if not unit.orphan and unit.form in found:
                found[unit.form].setdefault(institution, unit)
    for form, namesakes in found.items():
        first, *others = sources = [held[0] for held in linking.by(orphans[form], lambda m: m.source).values()]
        for unit, own in product(namesakes.values() if len(namesakes) == 1 else (), sources):
            yield Link(own.key, unit.key, "doubt", 0.6, because("one-lacks-institution"))
        # A name that is only being looked up has no source, and means the one unit that bears it.
        verdict: Verdict = "same" if len(others) == 1 and not all(one.source for one in sources) else "doubt"
        for other in others:
            yield Link(first.key, other.key, verdict, 0.55, because("sources-lack-institution"))
