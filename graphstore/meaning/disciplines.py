"""Each theme's main field, and which themes several disciplines share."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from graphstore.identity.bodies.names import telling_words
from graphstore.meaning.assignments import Assignment
from graphstore.meaning.corpus import Array
from graphstore.meaning.documents import Department, WorkFacts
from graphstore.meaning.encoder import unit
from ontology.names.spelling import romanise
from ontology.vocabularies import fields

_SHARE, _FEWEST = 0.25, 3  # of a theme's works, below which a discipline has it only by chance
_ONE_DISCIPLINE = 0.75  # with this share in related departments, the fields of its works do not matter
_SAME_SENSE = 0.3  # the cosine between the shares: transcription in biology is not transcription in music
_STEM = 5  # letters by which the words of two departments' names are compared
#: Spellings in which cognates differ: psychology, psicología and ψυχολογία; physics and física.
_SPELLINGS = {"ph": "f", "th": "t", "y": "i", "ch|k|qu": "c", "^es(?=[ct])": "s", r"(.)\1": r"\1"}

T = TypeVar("T", Department, str)
Works = Sequence[tuple[WorkFacts, Assignment]]


def main_field(assignments: Iterable[Assignment]) -> str:
    """The field of the most works; an area only where no work has a field."""
    counts = Counter(code for assignment in assignments for code in assignment.fields)
    return min(counts, key=lambda code: (code not in fields().leaves, -counts[code], code), default="")


def _stem(word: str) -> str:
    word = romanise(word)
    for pattern, plain in _SPELLINGS.items():
        word = re.sub(pattern, plain, word)
    return word[:_STEM]


def _institution(department: Department) -> str:
    return "".join(department.within[-1:])


class Disciplines:
    def __init__(self, works: Works, vectors: Array | None) -> None:
        self._works, self._vectors = works, vectors
        held: dict[Department, list[Assignment]] = defaultdict(list)
        self._languages: dict[Department, Counter[str]] = defaultdict(Counter)
        for work, assignment in works:
            for department in work.departments:
                held[department].append(assignment)
                self._languages[department][work.language] += 1
        self._fields = {department: main_field(assignments) for department, assignments in held.items()}
        self._words = {department: set(map(_stem, telling_words(department.name))) for department in held}

    def _related(self, a: Department, b: Department) -> bool:
        return (
            a.id in b.within
            or b.id in a.within
            or not self._words[a].isdisjoint(self._words[b])
            or bool(self._fields[a] and self._fields[a] == self._fields[b])
            or self._may_be_translation(a, b)
        )

    def _may_be_translation(self, a: Department, b: Department) -> bool:
        """Law at one university may be Direito at another. Only their fields can show that they differ."""
        one, other = (self._languages[department].most_common(1)[0][0] for department in (a, b))
        return _institution(a) != _institution(b) and one != other and not (self._fields[a] and self._fields[b])

    def spanned(self, members: Sequence[int], least: int) -> list[str]:
        """The paths of the unrelated departments, or else of the fields, that share a theme."""
        departments = {at: self._works[at][0].departments[0] for at in members if self._works[at][0].departments}
        groups = _gathered(departments, self._related)
        if 2 * len(departments) > len(members):
            if found := self._sharing(groups, least):
                return sorted(f"bodies/{department.id}" for department in found)
            if max(map(len, groups.values())) >= _ONE_DISCIPLINE * len(departments):
                return []
        definite = {code for code in fields().leaves if not fields().concepts[code].residual}
        codes = {at: code for at in members for code in self._works[at][1].fields[:1] if code in definite}
        return sorted(f"fields/{code}" for code in self._sharing(_gathered(codes, fields().are_related), least))

    def _sharing(self, groups: Mapping[T, list[int]], least: int) -> list[T]:
        enough = max(_FEWEST, _SHARE * sum(map(len, groups.values())))
        found = [name for name, works in groups.items() if len(works) >= enough]
        if self._vectors is not None and found:
            centres = unit(np.array([self._vectors[groups[name]].sum(0) for name in found]))
            found = [name for name, cosine in zip(found, centres @ centres[0], strict=True) if cosine >= _SAME_SENSE]
        return found if len(found) >= least else []


def _gathered(values: Mapping[int, T], related: Callable[[T, T], bool]) -> dict[T, list[int]]:
    """The works by their value. A value gives way to a commoner one that it is related to."""
    works, groups = defaultdict[T, list[int]](list), dict[T, list[int]]()
    for at, value in values.items():
        works[value].append(at)
    for value in sorted(works, key=lambda one: (-len(works[one]), one)):
        leader = next((other for other in groups if related(other, value)), value)
        groups.setdefault(leader, []).extend(works[value])
    return groups
