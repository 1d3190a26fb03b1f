"""Curators' decisions on themes, laid over those that were learnt."""

from collections.abc import Sequence
from typing import NamedTuple

from graphstore.meaning.assignments import Theme
from graphstore.storage.ledger.decisions import Ruling
from mappings.model.record import Text


class Curated(NamedTuple):
    theme: Theme
    parts: list[int]  # the learnt themes that it stands for


def curated(themes: Sequence[Theme], rulings: Sequence[Ruling]) -> list[Curated]:
    """The themes to publish: merged, renamed, and without those that are hidden or have lost all their labels."""
    where = {key: at for at, theme in enumerate(themes) for key in theme.keys}
    groups = {at: [at] for at in range(len(themes))}
    names: dict[int, Text] = {}
    hidden: set[int] = set()

    def group_of(keys: Sequence[str]) -> list[int]:
        return next((groups[where[key]] for key in keys if key in where), [])

    for ruling in rulings:
        ours = group_of(ruling.a)
        if ruling.verdict == "hide":
            hidden.update(ours)
        elif ruling.verdict == "rename" and ours:
            names = {at: name for at, name in names.items() if at not in ours} | {ours[0]: Text(*ruling.b)}
        elif ruling.verdict == "same" and ours and (theirs := group_of(ruling.b)) and theirs is not ours:
            ours += theirs
            groups |= dict.fromkeys(theirs, ours)
    return [
        Curated(_merged([themes[at] for at in group], [names[at] for at in group if at in names]), group)
        for first, group in groups.items()
        if group[0] == first and hidden.isdisjoint(group) and any(themes[at].labels for at in group)
    ]


def _merged(parts: list[Theme], names: list[Text]) -> Theme:
    if len(parts) == 1 and not names:
        return parts[0]
    merged = max(parts, key=lambda part: part.size)._replace(
        subjects=list(dict.fromkeys(id for part in parts for id in part.subjects)),
        keys=[key for part in parts for key in part.keys],
    )
    labels = [text for part in parts for text in part.labels]
    return merged.labelled([*names, *labels, *(text for part in parts for text in part.variants)])
