"""How well each source's records are filled in."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from graphstore.decompose.model import Audit

_MOST_EXAMPLES = 5


@dataclass
class Quality:
    source: str
    records: int = 0
    #: For each field of `mappings.record.Record`, and each role, the records that have it.
    filled: Counter[str] = field(default_factory=Counter)
    #: For each source field, its warnings.
    warnings: Counter[str] = field(default_factory=Counter)
    #: For each source field, a few (record's path, record's id, message).
    examples: dict[str, list[tuple[str, str, str]]] = field(default_factory=dict)
    #: For curators, by their keys: the records that are flawed, or whose source does not say what a curator does.
    attention: dict[str, Audit] = field(default_factory=dict)


def assess(audits: Iterable[tuple[str, Audit]]) -> dict[str, Quality]:
    sources: dict[str, Quality] = {}
    for key, audit in audits:
        if audit.source not in sources:
            sources[audit.source] = Quality(audit.source)
        quality = sources[audit.source]
        quality.records += 1
        quality.filled.update(audit.filled)
        if audit.flaws or audit.is_corrected or audit.questions:
            quality.attention[key] = audit
        for remark in audit.remarks:
            quality.warnings[remark.field] += 1
            if quality.warnings[remark.field] <= _MOST_EXAMPLES:
                quality.examples.setdefault(remark.field, []).append((f"records/{key}", audit.id, remark.message))
    return dict(sorted(sources.items()))
