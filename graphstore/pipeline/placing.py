"""The stage that puts works in their themes and fields: all of them after learning anew, else those that changed."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing

import numpy as np

from graphstore.decompose.model import Summary
from graphstore.decompose.names import Directory
from graphstore.identity.state import State
from graphstore.meaning import arrays, learning
from graphstore.meaning.documents import Department, Document, Keyword, Standing
from graphstore.meaning.learning import MOST_WORKS, Guide, Placed
from graphstore.meaning.phrasebook import Phrasebook
from graphstore.meaning.placements import Placement, Theme
from graphstore.meaning.ranking import Recent
from graphstore.meaning.space import WIDTH, Model, Space, title_of
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.themes import Published, known_keys, publish_themes
from graphstore.pipeline.vectors import cached_model
from graphstore.storage.tables import Table, encode, open_draft, open_fixed
from graphstore.views.finishing import recent_from
from graphstore.workers import Pool, batched
from mappings.model.record import Text

_BATCH = 10_000


class _Works:
    """The draft's works, as documents."""

    def __init__(self, plan: Plan) -> None:
        self._summaries: Table[Summary] = Table(open_fixed(plan.table("works")), "summaries", Summary)
        self._bodies = Directory({"bodies": State(open_fixed(plan.table("identity-bodies")))})

    def ids(self) -> list[str]:
        return self._summaries.all_keys()

    def documents(self, ids: Iterable[str]) -> list[Document]:
        return [self._document(work) for work in map(self._summaries.get, ids) if work]

    def _document(self, work: Summary) -> Document:
        record, outline, chain = work.record, self._bodies.outline, self._bodies.chain
        keywords = [Keyword(id, Text(t.label, t.lang)) for id, t in zip(work.subjects, record.subjects, strict=True)]
        keywords += [Keyword("", Text(term.label, term.lang), is_class=True) for term in record.classes]
        departments = [f"bodies/{id}" for id in work.facets.get("department", ())]
        grantors = [path for path, credit in zip(work.agents, record.credits, strict=True) if credit.role == "grantor"]
        institutions = [outline(chain(path)[-1]) for path in grantors if path.startswith("bodies/")]
        places = [evidence.words for target, evidence in work.evidence if target.startswith("places/")]
        return Document(
            work.id,
            record.titles + record.alternative_titles,
            record.abstracts,
            "".join(record.languages[:1]),
            tuple(keyword for keyword in keywords if keyword.text.value),
            record.classes,
            tuple(Department(p[7:], outline(p).label.value, tuple(up[7:] for up in chain(p)[1:])) for p in departments),
            min(work.facets.get("source", ("",))),
            record.year,
            (*places, *(f"{one.label.value} {one.acronym}" for one in institutions if one.kind == "institution")),
        )


def _titles(plan: Plan, ids: list[str]) -> list[str]:
    return list(map(title_of, _Works(plan).documents(ids)))


def embed_titles(plan: Plan, pool: Pool, works: Collection[str], progress: Callable[[str], None]) -> None:
    """Most of the model's work, done beforehand in all the workers."""
    with cached_model(plan, "works", pool, progress) as model:
        for some in batched(sorted(works), 10 * _BATCH) if model else ():
            assert model
            model.embed([title for titles in pool.map(_titles, plan, batched(some, 1000)) for title in titles])


def _numbers(ids: Iterable[str]) -> np.ndarray[tuple[int], np.dtype[np.uint64]]:
    return np.array([int(id, 16) for id in ids], np.uint64)


def _learn(plan: Plan, model: Model | None, held: Table[list[int]]) -> dict[str, Placement | None]:
    works, folder, settings = _Works(plan), plan.draft / "meaning", plan.rules.settings
    ids = works.ids()  # they are hashes, so the first of them are a fair sample
    learnt, first = learning.learn(works.documents(ids[:MOST_WORKS]), model, settings, known_keys(plan))

    def batches() -> Iterator[Placed]:
        yield first
        for some in batched(ids[MOST_WORKS:], _BATCH):
            yield learning.place(works.documents(some), learnt.guide, model, learnt.space)

    for path in folder.iterdir():
        path.unlink()
    if model:
        width = learnt.space.basis.shape[1] if learnt.space else WIDTH
        vectors = np.lib.format.open_memmap(folder / "vectors.npy", "w+", np.float32, (len(ids), width))
        np.save(folder / "numbers.npy", _numbers(ids))
        arrays.save(folder / "recent", Recent(_numbers(()), np.zeros((0, width), np.float32)))
        arrays.save(folder / "space", learnt.space)
    arrays.save(folder / "phrasebook", learnt.phrasebook)
    holders = np.zeros(len(learnt.guide.phrases), np.int32)
    placed: list[tuple[Standing, Placement]] = []
    for batch in batches():
        if model:
            vectors[len(placed) : len(placed) + len(batch.ids)] = batch.vectors
        placed += zip(batch.standings, batch.placements, strict=True)
        held.write(zip(batch.ids, map(encode, batch.phrases), strict=True))
        for places in batch.phrases:
            holders[places] += 1
    arrays.save(folder / "holders", holders)
    recent = recent_from((standing.year for standing, _ in placed), settings.trend_years)
    arrays.save(folder / "guide", learnt.guide)
    arrays.save(folder / "themes", learning.survey(learnt.themes, placed, vectors if model else None, recent, settings))
    return {id: placement for id, (_, placement) in zip(ids, placed, strict=True)}


def _place(plan: Plan, model: Model | None, ids: list[str]) -> Placed:
    folder = plan.draft / "meaning"
    space = arrays.load(folder / "space", Space) if model else None
    placed = learning.place(_Works(plan).documents(ids), arrays.load(folder / "guide", Guide), model, space)
    if (folder / "recent").exists():
        before = arrays.load(folder / "recent", Recent)
        rows = dict(zip((f"{number:016x}" for number in before.numbers.tolist()), before.vectors, strict=True))
        rows |= dict.fromkeys(ids, np.zeros(before.vectors.shape[1], np.float32))
        rows |= zip(placed.ids, placed.vectors, strict=True) if placed.vectors is not None else ()
        arrays.save(folder / "recent", Recent(_numbers(rows), np.array(list(rows.values()), np.float32)))
    return placed


def _forget_phrases(plan: Plan, held: Table[list[int]], ids: list[str], placed: Placed) -> bool:
    """Drop each learnt phrase whose last work has gone, or no longer has it. Says whether any theme had one."""
    folder, now = plan.draft / "meaning", dict(zip(placed.ids, placed.phrases, strict=True))
    before = arrays.load(folder / "holders", np.ndarray)
    holders = before.copy()
    for id in ids:
        holders[held.get(id) or []] -= 1
        holders[now.get(id, [])] += 1
        held[id] = now.get(id)
    arrays.save(folder / "holders", holders)
    if not len(lost := np.flatnonzero((before > 0) & (holders == 0))):
        return False
    book = arrays.load(folder / "phrasebook", Phrasebook).without(lost)
    themes = arrays.load(folder / "themes", list[Theme])
    arrays.save(folder / "phrasebook", book)
    arrays.save(folder / "themes", pruned := book.pruned(themes))
    return pruned != themes


def place_works(plan: Plan, changed: Collection[str], redrawn: set[str]) -> Published:
    """`changed` are the works that were decomposed again, or are gone; `redrawn` the subjects and bodies."""
    ids, relabelled = sorted(changed), False
    placements: dict[str, Placement | None] = dict.fromkeys(ids)
    with cached_model(plan, "works") as model, closing(open_draft(plan.table("phrases"))) as db:
        held: Table[list[int]] = Table(db, "held", list[int], create=True)  # by work, as `Placed.phrases`
        if plan.learn:
            held.write((id, None) for id in ids)
            placements |= _learn(plan, model, held)
        elif ids:
            placed = _place(plan, model, ids)
            placements |= zip(placed.ids, placed.placements, strict=True)
            relabelled = _forget_phrases(plan, held, ids, placed)
        held.flush()
        db.commit()
    return publish_themes(plan, placements, redrawn, relabelled)
