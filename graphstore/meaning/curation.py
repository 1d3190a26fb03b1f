"""Curators' decisions on themes, laid over those that were learnt."""

from collections.abc import Sequence
from typing import NamedTuple

from graphstore.decisions.kinds import HideTheme, MergeThemes, OnTheme, RenameTheme
from graphstore.decisions.model import Decision, Referent
from graphstore.meaning.assignments import Theme


class Curated(NamedTuple):
    theme: Theme
    parts: list[int]  # the learnt themes that it stands for


def curated(themes: Sequence[Theme], decisions: Sequence[Decision]) -> list[Curated]:
    """The themes to publish: merged, renamed, and without those that are hidden or have lost all their labels."""
    where = {key: at for at, theme in enumerate(themes) for key in theme.keys}
    groups = {at: [at] for at in range(len(themes))}
    names: list[tuple[int, RenameTheme]] = []
    hidden: set[int] = set()

    def group_of(theme: Referent) -> list[int]:
        return next((groups[where[key]] for key in theme.keys if key in where), [])

    for decision in decisions:
        if not isinstance(decision, OnTheme) or not (ours := group_of(decision.theme)):
            continue
        if isinstance(decision, HideTheme):
            hidden.update(ours)
        elif isinstance(decision, RenameTheme):
            names.insert(0, (ours[0], decision))
        elif isinstance(decision, MergeThemes) and (theirs := group_of(decision.other)) and theirs is not ours:
            ours += theirs
            groups |= dict.fromkeys(theirs, ours)
    return [
        Curated(_merged([themes[at] for at in group], [name for at, name in names if at in group]), group)
        for first, group in groups.items()
        if group[0] == first and hidden.isdisjoint(group) and any(themes[at].labels for at in group)
    ]


def _merged(parts: list[Theme], names: list[RenameTheme]) -> Theme:
    """Of `names`, which come latest first, one counts for each language."""
    if len(parts) == 1 and not names:
        return parts[0]
    merged = max(parts, key=lambda part: part.size)._replace(
        subjects=list(dict.fromkeys(id for part in parts for id in part.subjects)),
        keys=[key for part in parts for key in part.keys],
    )
    labels = [text for part in parts for text in part.labels]
    chosen = {one.name.lang: one.name for one in reversed(names)}
    main = next((one.name for one in names if one.is_main), labels[0])
    return merged.labelled(
        [chosen.get(main.lang, main), *chosen.values(), *labels, *(text for part in parts for text in part.variants)]
    )
