"""One request's reading of one snapshot.

Entities that were reached together form a cohort. When one of them is asked for a property, it is fetched for all of
them, and what it points at becomes the next cohort. So a query costs one batch per field, and nothing is read twice.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from graphstore.decompose.model import Summary
from graphstore.snapshot.graph import Object
from graphstore.snapshot.snapshot import Snapshot
from ontology.errors import LimitError, QueryError
from ontology.terms import KINDS, shorten
from ontology.vocabularies import Vocabulary

# A list may be cut short, so a larger batch could fetch much that is never shown.
_BATCH = 200


class Loader:
    def __init__(self, snapshot: Snapshot, classes: Mapping[str, Callable[..., Any]]) -> None:
        """`classes` gives the GraphQL type of each kind of path, and of each RDF class found under `details/`."""
        self.snapshot, self.graph, self.settings = snapshot, snapshot.graph, snapshot.settings
        self._classes, self._whole = classes, slice(self.settings.max_page_size)
        self._cohorts: dict[str, Sequence[str]] = {}
        self._objects: dict[str, dict[str, tuple[Object, ...]]] = {}
        self._subjects: dict[tuple[str, str], list[str]] = {}
        self._summaries: dict[str, Summary] = {}
        self._labels: dict[str, str] = {}

    def together(self, paths: Iterable[str]) -> None:
        """Say that these will be asked for the same things."""
        distinct = list(dict.fromkeys(paths))
        for start in range(0, len(distinct), _BATCH):
            cohort = distinct[start : start + _BATCH]
            self._cohorts.update(dict.fromkeys(cohort, cohort))

    def entity(self, path: str) -> Any:
        """None for a node of no known kind, such as one that a user's view made up."""
        kind = path.partition("/")[0]
        if kind == "details":
            kind = shorten(self.value(path, "rdf:type") or "")
        make = self._classes.get(kind)
        return make(path=path, loader=self) if make else None

    def entities(self, paths: Sequence[str]) -> list[Any]:
        if paths and paths[0] not in self._cohorts:
            self.together(paths)
        return list(filter(None, map(self.entity, paths)))

    def objects(self, path: str, property: str) -> tuple[Object, ...]:
        known = self._objects.setdefault(property, {})
        if path not in known:
            wanted = [other for other in self._cohorts.get(path, (path,)) if other not in known]
            found = self.graph.objects_of(wanted, property)
            known.update(found)
            self.together(one.path for objects in found.values() for one in objects if one.path)
        return known[path]

    def value(self, path: str, property: str) -> str | None:
        found = self.objects(path, property)
        return found[0].value if found else None

    def paths(self, path: str, property: str) -> list[str]:
        return [found.path for found in self.objects(path, property) if found.path]

    def follow(self, paths: Sequence[str], *properties: str) -> list[str]:
        """All that is reached from `paths` through each of the properties in turn."""
        for property in properties:
            if len(paths) > 1:
                self.together(paths)
            paths = sorted({target for path in paths for target in self.paths(path, property)})
        return list(paths)

    def subjects(self, path: str, property: str) -> list[str]:
        """What points at `path`. Not batched: one entity alone may have very many."""
        if (path, property) not in self._subjects:
            self._subjects[path, property] = self.graph.subjects(property, path)
        return self._subjects[path, property]

    def owner(self, path: str, kind: str) -> str:
        """The work or person whose id a part's own id begins with."""

        def of(part: str) -> str:
            return f"{kind}/{part.partition('/')[2].partition('-')[0]}"

        if of(path) not in self._cohorts:
            self.together(map(of, self._cohorts.get(path, (path,))))
        return of(path)

    def summary(self, work: str) -> Summary:
        if work not in self._summaries:
            cohort = self._cohorts.get(work, (work,))
            ids = [path[6:] for path in cohort if path.startswith("works/") and path not in self._summaries]
            found = self.snapshot.summaries(ids)
            for summary in found:
                self._summaries[f"works/{summary.id}"] = summary
            # The labels that the summaries state need not be looked up.
            labels = {path: label.value for summary in found for path, label in summary.labels().items()}
            self._labels |= labels
            self.together(labels)
        return self._summaries[work]

    def label(self, path: str, languages: Sequence[str] | None = None) -> str:
        if languages:
            return self.graph.label(path, self.bounded(languages, "lang")).value
        if known := self._labels.get(path):
            return known
        return self.summary(path).label.value if path.startswith("works/") else self.value(path, "rdfs:label") or path

    def find(self, reference: str, kind: str = "") -> str | None:
        """Today's path of what an id, a path or an IRI names, if that is of the kind."""
        given = self.graph.path(reference.strip()).removeprefix("/")
        for path in (given, *(f"{one}/{given}" for one in ((kind,) if kind else KINDS))):
            if path.startswith(f"{kind}/" if kind else "") and (found := self.snapshot.locate(path).path):
                return found
        return None

    def vocabularies(self, name: str | None) -> list[Vocabulary]:
        """The one of this name, or all."""
        known = self.snapshot.vocabularies
        if name is not None and name not in known:
            raise QueryError(f"there is no vocabulary named {name[:80]!r}; use one of {', '.join(known)}")
        return [one for one in known.values() if name in (None, one.name)]

    def size(self, first: int | None, default: int) -> int:
        """How many entries a list is to have."""
        most = self.settings.max_page_size
        if first is None:
            return min(default, most)
        if first < 0:
            raise QueryError(f"first must not be negative, and is {first}")
        if first > most:
            raise LimitError(f"first is {first}, and the setting max_page_size allows {most}")
        return first

    def window(self, first: int | None, offset: int) -> slice:
        """The part of a plain list that is shown."""
        if first is None and not offset:
            return self._whole
        if offset < 0:
            raise QueryError(f"offset must not be negative, and is {offset}")
        return slice(offset, offset + self.size(first, self.settings.max_page_size))

    def bounded(self, values: Sequence[Any], argument: str) -> Sequence[Any]:
        if len(values) > (most := self.settings.max_page_size):
            raise LimitError(f"{argument} has {len(values)} entries, and the setting max_page_size allows {most}")
        return values
