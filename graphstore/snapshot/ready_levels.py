"""The way from a Work down to its files, cut from its unit. Lists ask for it most, and the store is slow at it."""

import json
from collections.abc import Sequence

from graphstore.snapshot.graph import Object
from graphstore.snapshot.snapshot import Snapshot
from ontology.terms import expand

_LEVELS = ("works", "expressions", "manifestations", "items")
_PROPERTIES = ("frbr:realization", "frbr:embodiment", "frbr:exemplar", "dcterms:language", "dcterms:format", "tsr:url")
#: A user's profile may fill one of them too, and it is then written in full.
_IN_FULL = {property: f"\n<{expand(property)}> " for property in _PROPERTIES}


class ReadyLevels:
    """It keeps the units that it has read, so make one for each request."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._base = snapshot, snapshot.base
        self._units: dict[str, str] = {}

    def objects_of(self, paths: Sequence[str], property: str) -> dict[str, tuple[Object, ...]]:
        """What `Graph.objects_of` gives."""
        if property not in _IN_FULL:
            return self._snapshot.graph.objects_of(paths, property)
        cut = {path: found for path in paths if (found := self._cut(path, property)) is not None}
        return cut | self._snapshot.graph.objects_of([path for path in paths if path not in cut], property)

    def _cut(self, path: str, property: str) -> tuple[Object, ...] | None:
        """None where only the store can tell."""
        kind, _, id = path.partition("/")
        if kind not in _LEVELS:
            return None
        if (work := id.partition("-")[0]) not in self._units:
            self._units[work] = "\n" + (self._snapshot.units.get(work) or "")
        unit = self._units[work]
        if (start := unit.find(f"\n<{path}> a ")) < 0:
            return None
        node = unit[start : unit.index(" .\n", start)]
        if _IN_FULL[property] in node:
            return None
        found = set()
        for rest in node.split(f";\n{property} ")[1:]:
            for term in rest.partition(";\n")[0].split(",\n"):
                if term[0] == term[-1] == '"':
                    found.add(Object(json.loads(term)))
                elif term[0] == "<":
                    iri = term[1:-1] if ":" in term.partition("/")[0] else self._base + term[1:-1]
                    found.add(Object(iri, "", iri[len(self._base) :] if iri.startswith(self._base) else None))
                else:
                    return None
        return tuple(sorted(found))
