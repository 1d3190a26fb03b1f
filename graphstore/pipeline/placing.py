"""The stage that assigns themes and concepts to works: all of them after learning anew, else those that changed."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import closing
from pathlib import Path

import numpy as np
from scipy.sparse import hstack

from graphstore.decisions.concepts import AssignConcept, OnConcept
from graphstore.decisions.kinds import AcceptHeading, OnHeading
from graphstore.decisions.model import Decision
from graphstore.decompose.model import Summary
from graphstore.decompose.names import Directory
from graphstore.identity.state import State
from graphstore.meaning import arrays, learning
from graphstore.meaning.assignments import Assignment, Reason, Suggestion, Theme
from graphstore.meaning.documents import Department, Document, Keyword, WorkFacts
from graphstore.meaning.heading_index import as_numbers
from graphstore.meaning.headings import open_thesaurus
from graphstore.meaning.learning import MOST_WORKS, Indexed, Indexer, Vocabularies
from graphstore.meaning.phrasebook import Phrasebook, works_by_phrase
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
#: By work, what trends need of it: its stratum, and the themes that its text names.
_Texts = Table[tuple[str, list[int]]]


class Documents:
    """The works of a snapshot or a draft."""

    def __init__(self, snapshot: Path, decisions: Iterable[Decision] = ()) -> None:
        assigned = State(open_fixed(snapshot / "tables/identity-works.sqlite")).assigned
        #: By work and heading, whether the last decision accepted it.
        self._decided = defaultdict[str, dict[str, bool]](dict)
        for one in (one for one in decisions if isinstance(one, OnHeading)):
            for work in map(assigned.get, one.records):
                self._decided[work or ""][one.id] = isinstance(one, AcceptHeading)
        self._summaries: Table[Summary] = Table(open_fixed(snapshot / "tables/works.sqlite"), "summaries", Summary)
        self._bodies = Directory({"bodies": State(open_fixed(snapshot / "tables/identity-bodies.sqlite"))})

    def ids(self) -> list[str]:
        return self._summaries.all_keys()

    def get(self, ids: Iterable[str]) -> list[Document]:
        return [self._document(work) for work in map(self._summaries.get, ids) if work]

    def _document(self, work: Summary) -> Document:
        record, outline, chain = work.record, self._bodies.outline, self._bodies.chain
        keywords = [
            Keyword(id, Text(t.label, t.lang), uri=t.uri) for id, t in zip(work.subjects, record.subjects, strict=True)
        ]
        keywords += [Keyword("", Text(term.label, term.lang), True, term.uri) for term in record.classes]
        departments = [f"bodies/{id}" for id in work.facets.get("department", ())]
        grantors = [path for path, credit in zip(work.agents, record.credits, strict=True) if credit.role == "grantor"]
        institutions = [outline(chain(path)[-1]) for path in grantors if path.startswith("bodies/")]
        places = [evidence.words for target, evidence in work.evidence if target.startswith("places/")]
        decided = self._decided.get(work.id, {})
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
            *(tuple(id for id, given in decided.items() if given is wanted) for wanted in (True, False)),
        )


def _titles(plan: Plan, ids: list[str]) -> list[str]:
    return list(map(title_of, Documents(plan.draft).get(ids)))


def embed_titles(plan: Plan, pool: Pool, works: Collection[str], progress: Callable[[str], None]) -> None:
    """Most of the model's work, done beforehand in all the workers."""
    with cached_model(plan, "works", pool, progress) as model:
        for some in batched(sorted(works), 10 * _BATCH) if model else ():
            assert model
            model.embed([title for titles in pool.map(_titles, plan, batched(some, 1000)) for title in titles])


def _vocabularies(plan: Plan) -> Vocabularies:
    thesauri = {name: open_thesaurus(plan.draft, name, by_words=not plan.model) for name in plan.rules.thesauri}
    return Vocabularies(plan.rules.vocabularies, thesauri)


def _note_texts(texts: _Texts, indexed: Indexed) -> None:
    texts.write((id, encode((one.stratum, one.mentions))) for id, one in zip(indexed.ids, indexed.facts, strict=True))


def _train(plan: Plan, model: Model | None, held: Table[list[int]], texts: _Texts) -> dict[str, Assignment | None]:
    works, folder, settings = Documents(plan.draft, plan.rules.decisions), plan.draft / "meaning", plan.rules.settings
    vocabularies = _vocabularies(plan)
    ids = works.ids()  # they are hashes, so the first of them are a fair sample
    trained, first = learning.train(works.get(ids[:MOST_WORKS]), model, vocabularies, settings, known_keys(plan))

    def batches() -> Iterator[Indexed]:
        yield first
        for some in batched(ids[MOST_WORKS:], _BATCH):
            yield learning.index(works.get(some), trained.indexer, model, trained.space, vocabularies)

    for path in folder.iterdir():
        if not path.name.startswith("thesaurus"):
            path.unlink()
    if model:
        width = trained.space.basis.shape[1] if trained.space else WIDTH
        vectors = np.lib.format.open_memmap(folder / "vectors.npy", "w+", np.float32, (len(ids), width))
        np.save(folder / "numbers.npy", as_numbers(ids))
        arrays.save(folder / "recent", Recent(as_numbers(()), np.zeros((0, width), np.float32), []))
        arrays.save(folder / "space", trained.space)
    arrays.save(folder / "phrasebook", trained.phrasebook)
    having = []
    indexed: list[tuple[WorkFacts, Assignment]] = []
    for batch in batches():
        if model:
            vectors[len(indexed) : len(indexed) + len(batch.ids)] = batch.vectors
        indexed += zip(batch.facts, batch.assignments, strict=True)
        held.write(zip(batch.ids, map(encode, batch.phrases), strict=True))
        _note_texts(texts, batch)
        having.append(works_by_phrase(batch.phrases, len(trained.indexer.phrases)))
    phrases = hstack(having, "csr")
    arrays.save(folder / "holders", np.diff(phrases.indptr))
    if model:
        arrays.save(folder / "phrases", phrases)
    recent = recent_from((facts.year for facts, _ in indexed), settings.trend_years)
    arrays.save(folder / "indexer", trained.indexer)
    arrays.save(
        folder / "themes",
        learning.with_statistics(trained.themes, indexed, vectors if model else None, recent, settings),
    )
    return {id: assignment for id, (_, assignment) in zip(ids, indexed, strict=True)}


def _index(plan: Plan, model: Model | None, ids: list[str]) -> Indexed:
    folder = plan.draft / "meaning"
    space = arrays.load(folder / "space", Space) if model else None
    documents = Documents(plan.draft, plan.rules.decisions).get(ids)
    indexed = learning.index(documents, arrays.load(folder / "indexer", Indexer), model, space, _vocabularies(plan))
    if (folder / "recent").exists():
        before = arrays.load(folder / "recent", Recent)
        rows = dict(zip((f"{number:016x}" for number in before.numbers.tolist()), before.vectors, strict=True))
        rows |= dict.fromkeys(ids, np.zeros(before.vectors.shape[1], np.float32))
        rows |= zip(indexed.ids, indexed.vectors, strict=True) if indexed.vectors is not None else ()
        held: dict[str, list[int]] = dict(zip(rows, before.phrases, strict=False)) | {id: [] for id in ids}
        held |= zip(indexed.ids, indexed.phrases, strict=True)
        vectors = np.array(list(rows.values()), np.float32)
        arrays.save(folder / "recent", Recent(as_numbers(rows), vectors, [held[id] for id in rows]))
    return indexed


def _forget_phrases(plan: Plan, held: Table[list[int]], ids: list[str], indexed: Indexed) -> bool:
    """Drop each learnt phrase whose last work has gone, or no longer has it. Says whether any theme had one."""
    folder, now = plan.draft / "meaning", dict(zip(indexed.ids, indexed.phrases, strict=True))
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


def _apply_decisions(plan: Plan, assignments: Mapping[str, Assignment | None]) -> None:
    works = State(open_fixed(plan.table("identity-works"))).assigned
    for decision in (one for one in plan.rules.decisions if isinstance(one, OnConcept)):
        name, _, code = decision.concept.path.partition("/")
        if not (vocabulary := plan.rules.vocabularies.get(name)) or code not in vocabulary.concepts:
            continue
        for assignment in filter(None, (assignments.get(works.get(key) or "") for key in decision.records)):
            kept = [one for one in assignment.concepts[name] if code not in vocabulary.lineage(one.concept)]
            if isinstance(decision, AssignConcept):
                given = Suggestion(code, 1.0, Reason("curator", (decision.note,)))
                kept = [given] if vocabulary.assigned_by == "class" else [given, *kept]
            assignment.concepts[name] = kept


def place_works(plan: Plan, changed: Collection[str], redrawn: set[str]) -> Published:
    """`changed` are the works that were decomposed again, or are gone; `redrawn` the subjects and bodies."""
    ids, relabelled = sorted(changed), False
    assignments: dict[str, Assignment | None] = dict.fromkeys(ids)
    with cached_model(plan, "works") as model, closing(open_draft(plan.table("phrases"))) as db:
        held: Table[list[int]] = Table(db, "held", list[int], create=True)  # by work, as `Indexed.phrases`
        texts: _Texts = Table(db, "texts", tuple[str, list[int]], create=True)
        texts.write((id, None) for id in ids)
        if plan.learn:
            held.write((id, None) for id in ids)
            assignments |= _train(plan, model, held, texts)
        elif ids:
            indexed = _index(plan, model, ids)
            assignments |= zip(indexed.ids, indexed.assignments, strict=True)
            _note_texts(texts, indexed)
            relabelled = _forget_phrases(plan, held, ids, indexed)
        _apply_decisions(plan, assignments)
        held.flush()
        db.commit()
    return publish_themes(plan, assignments, redrawn, relabelled)
