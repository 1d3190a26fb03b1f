"""The thesauri of subject headings in a build: their indexes, and the headings that works have, as entities."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from graphstore.meaning import arrays
from graphstore.meaning.assignments import Assignment, Heading, Theme
from graphstore.meaning.heading_index import HeadingIndex, index_headings, thesaurus_path
from graphstore.meaning.lexicon import embed_labels, tagged
from graphstore.meaning.vocabulary_files import unpack_thesaurus
from graphstore.pipeline.changes import Changes
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.vectors import cached_model
from graphstore.progress import task
from graphstore.snapshot.themes import Themes
from graphstore.workers import Pool
from mappings.model.nodes import Node, NodeBuilder, Unit, iri, text
from mappings.model.record import Text
from ontology.vocabularies import vocabularies


def _index(plan: Plan, name: str) -> list[Text]:
    index, labels = index_headings(unpack_thesaurus(plan.rules.thesauri[name]))
    arrays.save(thesaurus_path(plan.draft, name), index)
    return labels


def index_thesauri(plan: Plan, pool: Pool, progress: Callable[[str], None]) -> None:
    """In a full build. A small write keeps the last snapshot's files, and no label is embedded twice."""
    if not plan.full or not plan.rules.thesauri:
        return
    with cached_model(plan, "headings", pool) as model:
        for name in plan.rules.thesauri:
            with task(progress, f"Indexing the headings of {name}"):
                labels = pool.submit(_index, plan, name).result()
            if model:
                path, shape = (
                    thesaurus_path(plan.draft, name).with_suffix(".npy"),
                    (len(labels), 2 * model.encoder.width),
                )
                with task(progress, f"The model is reading the labels of {name}", len(labels)) as reading:
                    embed_labels(model, labels, np.lib.format.open_memmap(path, "w+", np.int8, shape), reading.advance)


class HeadingEntities:
    """A heading is published while a work or a theme has it, or has one beneath it."""

    def __init__(self, plan: Plan, tables: Themes) -> None:
        self._indexes = [arrays.load(thesaurus_path(plan.draft, name), HeadingIndex) for name in plan.rules.thesauri]
        self._tables, self._vocabulary = tables, vocabularies()["headings"]
        self._known: dict[str, Heading] = {}
        #: By heading, how its uses change: by "works", by "narrower" headings, and by the path of a subject or theme.
        self._changed = defaultdict[str, Counter[str]](Counter)

    def _heading(self, id: str) -> Heading:
        if id not in self._known:
            self._known[id] = next(index.heading(row) for index in self._indexes for row in index.rows([id]))
        return self._known[id]

    def count(self, assignment: Assignment | None, step: int) -> None:
        """Add a work's headings, or with a step of -1 take them away."""
        for id, _, _, subject in assignment.concepts.get("headings", ()) if assignment else ():
            self._changed[id][f"subjects/{subject}" if subject else "works"] += step

    def link_themes(self, themes: Mapping[str, Theme]) -> None:
        """In place of the themes that were linked before."""
        if not self._indexes:
            return
        labels, pairs = {path: tagged(theme.labels) for path, theme in themes.items()}, list[str]()
        for index in self._indexes:
            rows = index.named(list({label for own in labels.values() for label in own}))
            for path, own in labels.items():
                pairs += [f"{index.id(rows[label])} {path}" for label in own if label in rows][:1]
        for linked, step in ((self._tables.ids.get("headings") or (), -1), (pairs, 1)):
            for id, path in map(str.split, linked):
                self._changed[id][path] += step
        self._tables.ids["headings"] = pairs

    def _above(self, id: str) -> list[str]:
        found = [id]
        for one in found:
            found += [wider for wider in self._heading(one).broader if wider not in found]
        return found[1:]

    def publish(self, changes: Changes) -> None:
        tables = self._tables
        for id, total in [(id, steps.total()) for id, steps in self._changed.items()]:
            for wider in self._above(id) if total else ():
                self._changed[wider]["narrower"] += total
        for id, uses in sorted(self._changed.items()):
            uses.update(before := tables.heading_uses.get(id) or {})
            after = dict(sorted((+uses).items()))
            tables.heading_uses[id] = after or None
            if before.keys() != after.keys():
                changes.replace(self._unit(id, before), self._unit(id, after))
        tables.heading_uses.flush()

    def _unit(self, id: str, uses: Iterable[str]) -> Unit:
        return tuple(self._nodes(id, uses)) if uses else ()

    def _nodes(self, id: str, uses: Iterable[str]) -> Iterator[Node]:
        heading, vocabulary = self._heading(id), self._vocabulary
        node = NodeBuilder(vocabulary.path(id), f"{vocabulary.terms.type} skos:Concept", text(heading.labels[0]))
        node.add("skos:prefLabel", map(text, heading.labels))
        node.add("skos:altLabel", map(text, heading.variants))
        node.string("skos:notation", heading.code)
        node.put("skos:exactMatch", heading.uri and iri(heading.uri))
        node.put("skos:inScheme", vocabulary.terms.scheme)
        node.add("skos:broader", map(vocabulary.path, heading.broader))
        yield node.build()
        yield from (Node.of(path, "skos:closeMatch", node.path) for path in uses if "/" in path)
