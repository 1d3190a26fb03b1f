"""Themes and concepts as entities, and what is assigned to works as triples."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import NamedTuple

import msgspec

from graphstore.decisions.model import Decision
from graphstore.identity.minting import Mint, Names
from graphstore.identity.state import State
from graphstore.identity.subjects.vocabulary import is_damaged
from graphstore.meaning.assignments import Assignment, Theme
from graphstore.meaning.curation import curated
from graphstore.pipeline.changes import Changes
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.thesauri import HeadingEntities
from graphstore.search.names import NameChanges
from graphstore.snapshot.themes import Link, Themes, links
from graphstore.storage.ledger.ids import CommittedIds, Minted
from graphstore.storage.tables import encode, open_draft, open_fixed
from mappings.model.nodes import Literal, Node, NodeBuilder, Scalar, Unit, iri, text
from mappings.model.record import Text
from ontology.text import digest
from ontology.vocabularies import Vocabulary

_NAMELESS = Names(lambda _: "", lambda _: (), lambda _: "")  # a theme is found again by its keys alone


class Published(NamedTuple):
    works: set[str]  # those whose themes or concepts changed, or what is said of one of those
    minted: list[Minted]
    concepts: list[str]  # the paths of all that may yet cease to be published


def known_keys(plan: Plan) -> set[str]:
    """The keys of the themes that have been published, or that a curator has decided on."""
    with closing(CommittedIds(plan.ledger, "themes")) as committed:
        keys = {key for row in committed.live() for key in row.members.split("\n")}
    return keys | plan.rules.stale["themes"]


def _concepts(vocabulary: Vocabulary) -> Iterator[NodeBuilder]:
    scheme = vocabulary.terms.scheme
    yield NodeBuilder(scheme, "skos:ConceptScheme", Literal(vocabulary.scheme or vocabulary.title))
    for code, concept in vocabulary.concepts.items():
        labels = [text(Text(label, language)) for language, label in concept.label.items()]
        node = NodeBuilder(vocabulary.path(code), f"{vocabulary.terms.type} skos:Concept", labels[0])
        node.add("skos:prefLabel", labels)
        node.string("skos:notation", concept.notation or code)
        node.put("skos:exactMatch", concept.uri and iri(concept.uri))
        node.put("skos:inScheme", scheme)
        node.put("skos:broader", concept.broader and vocabulary.path(concept.broader))
        yield node


def _theme(path: str, theme: Theme, broader: str) -> NodeBuilder:
    node = NodeBuilder(path, "tsr:Theme", text(theme.labels[0]))
    node.add("skos:prefLabel", map(text, theme.labels))
    node.add("skos:altLabel", map(text, theme.variants))
    node.put("skos:broader", broader and f"themes/{broader}")
    node.add("tsr:statedAs", (f"subjects/{subject}" for subject in theme.subjects))
    node.put("tsr:mainField", theme.field and f"fields/{theme.field}")
    node.put("tsr:trend", Scalar(f"{theme.growth:.2f}") if theme.growth else None)
    node.add("tsr:spans", theme.spans)
    return node


def _work_unit(id: str, linked: Mapping[str, Link]) -> Unit:
    statements = tuple((link.property, (path,)) for path, link in sorted(linked.items()))
    return (Node(f"works/{id}", statements),) if statements else ()


def _current(plan: Plan, themes: list[Theme]) -> list[Theme]:
    """The learnt themes, without the subjects and bodies that have gone since, and with their subjects' names."""
    subjects, bodies = (State(open_fixed(plan.table(f"identity-{kind}"))).outlines for kind in ("subjects", "bodies"))
    for at, theme in enumerate(themes):
        live = {id: outline for id in theme.subjects if (outline := subjects.get(id))}
        names = [name for outline in live.values() for name in outline.names if not is_damaged(name.value)]
        whole = all(bodies.get(path[7:]) for path in theme.spans if path.startswith("bodies/"))
        themes[at] = theme.also_named(names)._replace(subjects=list(live), spans=theme.spans * whole)
    return themes


def _describe(
    plan: Plan, tables: Themes, learnt: list[Theme], headings: HeadingEntities, changes: Changes
) -> tuple[set[str], list[Minted]]:
    """Give the themes ids, and say what they and the concepts are. Gives the paths of those of which that changed."""
    shown = curated(_current(plan, learnt), _decisions(plan))
    with closing(CommittedIds(plan.ledger, "themes")) as committed:
        minted, rows = Mint(committed, plan.revision).assign([one.theme.keys for one in shown], None, _NAMELESS)
    ids = [""] * len(learnt)
    for id, one in zip(minted, shown, strict=True):
        for part in one.parts:
            ids[part] = id
    tables.ids["all"] = ids
    themes = {f"themes/{id}": one.theme for id, one in zip(minted, shown, strict=True)}
    tables.ids["specific"] = [path for path, theme in themes.items() if theme.specific]
    headings.link_themes(themes)
    # A merged theme has no broader one, for the works of its parts need not all be in the same.
    alone = {one.parts[0]: id for id, one in zip(minted, shown, strict=True) if len(one.parts) == 1}
    above = {id: ids[up] for at, id in alone.items() if (up := learnt[at].broader) is not None}
    nodes = [_theme(path, theme, above.get(path[7:], "")) for path, theme in themes.items()]
    for vocabulary in plan.rules.vocabularies.values() if next(tables.assignments.items(), None) else ():
        nodes += _concepts(vocabulary) if vocabulary.concepts or plan.rules.thesauri else ()
    wanted = {node.path: (node.build(),) for node in nodes}
    before = dict(tables.entities.items())
    altered = {path for path in before.keys() | wanted.keys() if before.get(path) != wanted.get(path)}
    with NameChanges(plan.scratch(""), plan.full) as names:
        for path in sorted(altered):
            changes.replace(before.get(path), wanted.get(path))
            tables.entities[path] = wanted.get(path)
            names.drop(path)
            if theme := themes.get(path):
                spellings = [label.value for label in (*theme.labels, *theme.variants)]
                names.put(path, spellings[0], spellings, theme.size)
    tables.keys.write(
        (path[7:], encode(themes[path].keys) if path in themes else None)
        for path in {*before, *themes}
        if path.startswith("themes/")
    )
    return altered, rows


def _decisions(plan: Plan) -> list[Decision]:
    return [one for one in plan.rules.decisions if "themes" in one.stale()]


def publish_themes(
    plan: Plan, assigned: Mapping[str, Assignment | None], redrawn: set[str], relabelled: bool
) -> Published:
    """`assigned` has None for a work that is gone. `redrawn` are the subjects and bodies that changed or went.

    `relabelled` says that a learnt theme has lost a label.
    """
    learnt = msgspec.msgpack.decode((plan.draft / "meaning/themes").read_bytes(), type=list[Theme])
    named = {id.removeprefix("bodies/") for theme in learnt for id in (*theme.subjects, *theme.spans)}
    decided = [digest(repr(_decisions(plan)))]
    with closing(open_draft(plan.table("themes"))) as db, Changes(plan) as changes:
        tables = Themes(db, plan.rules.vocabularies, create=True)
        headings = HeadingEntities(plan, tables)
        for id, assignment in assigned.items() if plan.rules.thesauri else ():
            headings.count(tables.assignments.get(id), -1)
            headings.count(assignment, 1)
        tables.assignments.write((id, assignment and encode(assignment)) for id, assignment in sorted(assigned.items()))
        altered, rows = set[str](), list[Minted]()
        if plan.learn or relabelled or tables.ids.get("decisions") != decided or not named.isdisjoint(redrawn):
            altered, rows = _describe(plan, tables, learnt, headings, changes)
            tables.ids["decisions"] = decided

        headings.publish(changes)
        works, ids = set(), tables.ids["all"]
        others = dict(tables.assignments.items()) if altered and not plan.learn else {}
        for id, assignment in (others | dict(assigned)).items():
            linked = links(assignment, ids, plan.rules.vocabularies) if assignment else {}
            old, new = tables.units.get(id) or (), _work_unit(id, linked)
            if old != new or not altered.isdisjoint(linked):
                changes.replace(old, new)
                tables.units[id] = new or None
                works.add(id)
        for table in (tables.units, tables.entities, tables.ids):
            table.flush()
        db.commit()
        concepts = [path for path in tables.entities.all_keys() if path.startswith("concepts/")]
        concepts += map(plan.rules.vocabularies["headings"].path, tables.heading_uses.all_keys())
    return Published(works, rows, concepts)
