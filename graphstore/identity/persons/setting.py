"""The people and bodies around a name, as hashes that two mentions can have in common."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from graphstore.identity.bodies.names import UNITS, is_acronym, is_institution, read_name
from mappings.model.record import Body, Record
from ontology.names import parse_name
from ontology.names.form import filing_key, is_syllable, read_form
from ontology.names.lexicon import lexicon

_RARE, _COMMON, _SYLLABIC = range(3)
_GIVEN_BITS = 16
# What one shared collaborator weighs, by the surname: with a rare given name, a common one, and only an initial.
# Any two teams may each have a "Wang, Y.", and many a "Wang, Wei".
_COLLABORATOR = {_RARE: (3.0, 3.0, 2.25), _COMMON: (3.0, 2.25, 1.25), _SYLLABIC: (1.75, 1.0, 0.5)}
#: For each surname and initial, the given names met with it; 0 stands for a bare initial.
Team = Mapping[int, set[int]]


@lru_cache(maxsize=1 << 14)
@lru_cache(maxsize=1 << 16)
def collaborator(name: str) -> int:
    """A hash of surname and initial, then one of the given name. The lowest bits of each say how common it is."""
    if not (key := parse_name(name).form):
        return 0
    form, known = read_form(key), lexicon()
    sort = _SYLLABIC if form.syllabic else _COMMON if form.words[-1] in known.family else _RARE
    given, first = 0, form.words[0]
    if form.family_at and len(first) > 1:
        common = known.is_given(first) or (form.syllabic and is_syllable(first))
        given = crc32(first.encode()) % (1 << _GIVEN_BITS) & ~1 | 2 | common
    return (crc32(filing_key(key).encode()) & ~3 | sort) << _GIVEN_BITS | given


def filed_and_given(person: int) -> tuple[int, int]:
    return divmod(person, 1 << _GIVEN_BITS)


def shared_collaborators(ours: Team, theirs: Team) -> list[float]:
    """The weight of each, the greatest first."""
    found = []
    for filed in ours.keys() & theirs.keys():
        rare, common, initial = _COLLABORATOR[filed & 3]
        if equal := (ours[filed] & theirs[filed]) - {0}:
            found.append(max(common if given & 1 else rare for given in equal))
        elif 0 in ours[filed] or 0 in theirs[filed] or filed & 3 == _RARE:
            found.append(initial)
    return sorted(found, reverse=True)


class Workplace(NamedTuple):
    institutions: tuple[int, ...] = ()  # the first by its full name; an acronym and initials count as further ones
    units: tuple[int, ...] = ()


def granting(record: Record) -> Workplace:
    """The bodies that grant or publish a record."""
    bodies = (c.agent for c in record.credits if isinstance(c.agent, Body) and c.role != "funder")
    return _together(_workplace(body, False) for body in bodies)


def affiliated(bodies: Iterable[Body]) -> Workplace:
    return _together(_workplace(body, True) for body in bodies)


def _together(found: Iterable[Workplace]) -> Workplace:
    places = list(found)
    institutions = dict.fromkeys(one for place in places for one in place.institutions)
    return Workplace(tuple(institutions), tuple(dict.fromkeys(one for place in places for one in place.units)))


@lru_cache(maxsize=1 << 14)
def _workplace(body: Body, employer: bool) -> Workplace:
    """Reads an address too: "Dept. of Physics, North Univ., Leeds" is where "North University, Physics" is."""
    institutions: list[str] = []
    units: list[str] = []
    other: list[str] = []
    step: Body | None = body
    while step:
        pieces = [piece for part in step.name.split(", ") if (piece := part.strip())] or [step.name]
        named = [piece for piece in pieces if is_institution(read_name(piece).words)]
        if named or step.kind == "institution":
            institutions += _spellings((named or pieces)[0], step.acronym)
            institutions += [one for text in step.names for one in _spellings(text.value)] + list(step.ids)
        if step is body and step.kind in UNITS and not named:
            units.append(step.name if step.parent else pieces[0])
        units += [piece for piece in pieces if step is body and piece not in named and _has_head(piece)]
        other += [piece for piece in pieces if not _has_head(piece)] if employer else []
        step = step.parent
    if other and not institutions:
        institutions = _spellings(other[0], body.acronym)  # a firm or a laboratory
    subjects = (" ".join(word for word in read_name(unit).words if word not in UNITS) for unit in units)
    return Workplace(tuple(map(_hash, institutions)), tuple(map(_hash, filter(None, subjects))))


def _has_head(piece: str) -> bool:
    return not UNITS.isdisjoint(read_name(piece).words)


def _spellings(written: str, acronym: str = "") -> list[str]:
    name = read_name(written)
    found = [" ".join(sorted(name.words)), acronym.lower() or name.acronym]
    if len(name.words) > 2 and not is_acronym(written):
        found.append("".join(word[0] for word in name.words))
    return list(filter(None, found))


def _hash(text: str) -> int:
    return crc32(text.encode())
