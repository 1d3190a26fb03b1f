"""The columnar copy of one snapshot, open for reading. Its files are mapped, so that workers share their memory."""

from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from graphstore.sparql.columns import files
from graphstore.sparql.columns.terms import Ids, Mask, Numbers, Segment, Terms, split, suffixes

# From so many look-ups on, it pays to make a table with an entry for every term.
_MANY = 4000
#: Bytes of indexes that are kept from one query to the next. More could leave a worker no room for its next.
_MOST_KEPT = 600 << 20


def packed(high: Numbers, low: Numbers) -> Numbers:
    return np.asarray(high.astype(np.int64) << 32 | low)


def unpacked(pairs: Numbers) -> tuple[Ids, Ids]:
    return (pairs >> 32).astype(np.int32), pairs.astype(np.int32)


class Index:
    """The pairs of one property, sorted by one of their ends."""

    def __init__(self, pairs: Numbers) -> None:
        self.keys, self.values = unpacked(pairs)

    def ranges(self, ids: Ids) -> tuple[Numbers, Numbers]:
        """Where the pairs of each id begin, and how many they are."""
        if min(len(ids), len(self.keys)) < _MANY:
            starts = self.keys.searchsorted(ids)
            return starts, self.keys.searchsorted(ids, "right") - starts
        table = _starts(self)
        starts = table.take(ids, mode="clip")
        return starts, table.take(ids + 1, mode="clip") - starts


@lru_cache(maxsize=24)
def _starts(index: Index) -> Numbers:
    gaps = np.diff(index.keys, prepend=-1, append=index.keys[-1] + 1)
    return np.repeat(np.arange(len(gaps), dtype=np.int32), gaps)


forget_tables = _starts.cache_clear


class Graph:
    def __init__(self, folder: Path) -> None:
        self.base = files.read_base(folder)
        self._arrays = {name: np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in files.ARRAYS}
        self.terms = Terms([Segment(0, self._arrays["text"], self._arrays["offsets"], self._arrays["hashes"])])
        self._added, self._removed = map(self._by_property, files.read_delta(folder))
        self.properties = sorted(self.base.properties.keys() | self._added.keys())
        self.suffixes = set(self.base.suffixes).union(*(suffixes(one.terms) for one in self.terms.segments[1:]))
        self._indexes: dict[tuple[str, bool], Index] = {}

    def _by_property(self, n_triples: bytes) -> dict[str, Numbers]:
        if not n_triples:
            return {}
        subjects, properties, objects = self.terms.ids(split(n_triples)).reshape(-1, 3).T
        pairs, used = packed(subjects, objects), np.unique(properties)
        names = self.terms.texts(used).to_pylist()
        return {name: pairs[properties == id] for name, id in zip(names, used, strict=True)}

    def base_pairs(self, property: str) -> Numbers:
        start, end = self.base.properties.get(property, (0, 0))
        return self._arrays["pairs"][start:end]

    def pairs(self, property: str) -> Numbers:
        pairs = self.base_pairs(property)
        changed = [delta[property] for delta in (self._added, self._removed) if property in delta]
        if changed and len(pairs):
            gone = np.concatenate(changed)
            places = pairs.searchsorted(gone).clip(max=len(pairs) - 1)
            pairs = np.delete(pairs, places[pairs[places] == gone])
        return np.sort(np.concatenate([pairs, self._added[property]])) if property in self._added else pairs

    def index(self, property: str, backwards: bool = False) -> Index:
        if property not in self.base.properties and property not in self._added:
            return Index(np.empty(0, np.int64))
        if (property, backwards) not in (indexes := self._indexes):
            pairs = self.pairs(property)
            indexes[property, backwards] = Index(np.sort(packed(*unpacked(pairs)[::-1])) if backwards else pairs)
        return indexes[property, backwards]

    def trim(self) -> None:
        """Between queries."""
        tables = _starts.cache_info().currsize * len(self.terms)
        if 4 * (tables + 2 * sum(len(index.keys) for index in list(self._indexes.values()))) > _MOST_KEPT:
            self._indexes = {}
            forget_tables()

    @cached_property
    def nodes(self) -> Mask:
        """By id, whether a term is some triple's subject or object. The last entry stands for all later ids."""
        found = np.zeros(len(self.terms) + 1, np.bool_)
        for property in self.properties:
            for ends in unpacked(self.pairs(property)):
                found[ends] = True
        return found
