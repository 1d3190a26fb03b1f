"""Who advised whom, and who advised together, as GraphML."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, product
from xml.sax.saxutils import escape

from graphstore.search.facets import ADVISING
from graphstore.snapshot.snapshot import Snapshot

_KEYS = {"node": {"label": "string", "iri": "string"}, "edge": {"relation": "string", "weight": "int"}}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{escape(_NOT_XML.sub(" ", str(value)))}</data>' for key, value in values.items())


def graphml(snapshot: Snapshot, work_ids: Iterable[str], statement: str = "") -> Iterator[str]:
    """An edge's weight is its number of works. Co-advising has one edge each way, since few tools read mixed graphs."""
    edges = Counter[tuple[str, str, str]]()
    for work in filter(None, map(snapshot.summary, work_ids)):
        parts = defaultdict[str, set[str]](set)
        for path, credit in zip(work.agents, work.record.credits, strict=True):
            if path.startswith("persons/"):
                parts["advisor" if credit.role in ADVISING else credit.role].add(path.partition("/")[2])
        edges.update((a, b, "advised") for a, b in product(parts["advisor"], parts["author"]) if a != b)
        edges.update((*ends, "co-advised") for a, b in combinations(parts["advisor"], 2) for ends in ((a, b), (b, a)))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if statement:
        yield f"<desc>{escape(_NOT_XML.sub(' ', statement))}</desc>\n"
    for owner, keys in _KEYS.items():
        yield from (f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{keys[key]}"/>\n' for key in keys)
    yield '<graph edgedefault="directed">\n'
    for id in sorted({id for edge in edges for id in edge[:2]}):
        label = snapshot.graph.label(path := f"persons/{id}").value
        yield f'<node id="{id}">{_data(label=label, iri=snapshot.base + path)}</node>\n'
    for (source, target, relation), works in sorted(edges.items()):
        yield f'<edge source="{source}" target="{target}">{_data(relation=relation, weight=works)}</edge>\n'
    yield "</graph>\n</graphml>\n"
