"""Learning a guide from a catalogue's works, and placing them all by it."""

from collections import defaultdict
from collections.abc import Container, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from graphstore.meaning.corpus import Array, Corpus
from graphstore.meaning.disciplines import Disciplines, Works, main_field
from graphstore.meaning.documents import Document, Standing
from graphstore.meaning.fields import Cues, assign, learn_fields
from graphstore.meaning.membership import Matching, Signs
from graphstore.meaning.phrasebook import Phrasebook, phrases_by_work
from graphstore.meaning.placements import Placement, Theme
from graphstore.meaning.space import Geometry, Model, Space, learn_space, locate
from graphstore.meaning.themes import learn_themes
from graphstore.meaning.trends import rising
from graphstore.meaning.vocabulary import Vocabulary
from graphstore.settings import Settings

#: A guide is learnt from at most this many works, which bounds its memory. The others are placed by it.
MOST_WORKS = 60_000


class Guide(NamedTuple):
    """A work's placement depends on that work and this alone."""

    vocabulary: Vocabulary
    signs: Signs
    cues: Cues | None
    phrases: Array  # the numbers of the phrasebook's phrases


class Placed(NamedTuple):
    ids: list[str]
    standings: list[Standing]
    placements: list[Placement]
    vectors: Array | None
    phrases: list[list[int]]  # the places in the phrasebook of those that each work has


class Learnt(NamedTuple):
    guide: Guide
    themes: list[Theme]
    space: Space | None
    phrasebook: Phrasebook


def _placed(corpus: Corpus, guide: Guide, geometry: Geometry | None) -> Placed:
    documents, wording = corpus.documents, guide.vocabulary.weigh(corpus)
    vectors, uncentred = (geometry.works, geometry.uncentred) if geometry else (None, None)
    matching = Matching(corpus, wording, vectors, guide.signs)
    found = zip(
        matching.members(), assign(documents, wording, uncentred, guide.cues if geometry else None), strict=True
    )
    standings = [
        Standing(one.source, one.year, code, bool(one.abstracts), one.departments, mentions)
        for one, code, mentions in zip(documents, corpus.languages, matching.mentions(), strict=True)
    ]
    placements = [Placement(tuple(themes), tuple(fields)) for themes, fields in found]
    return Placed([one.id for one in documents], standings, placements, vectors, phrases_by_work(corpus, guide.phrases))


def learn(
    documents: Sequence[Document], model: Model | None, settings: Settings, published: Container[str]
) -> tuple[Learnt, Placed]:
    """`published` are the keys of earlier themes, which stay while they can."""
    with ThreadPoolExecutor(1) as thread:  # the tokenizer works without Python's lock
        counting = thread.submit(model.count_pieces, documents) if model else None
        corpus = Corpus(documents)
    geometry = learn_space(model, documents, counting.result(), corpus.languages) if model and counting else None
    del counting
    vocabulary = Vocabulary.of(corpus)
    wording = vocabulary.weigh(corpus)
    themes, signs, phrasebook, numbers = learn_themes(corpus, wording, geometry, settings.theme_min_works, published)
    guide = Guide(vocabulary, signs, learn_fields(documents, wording, geometry) if geometry else None, numbers)
    return Learnt(guide, themes, geometry and geometry.space, phrasebook), _placed(corpus, guide, geometry)


def place(documents: Sequence[Document], guide: Guide, model: Model | None, space: Space | None) -> Placed:
    corpus = Corpus(documents)
    return _placed(corpus, guide, locate(model, space, documents, corpus.languages) if model and space else None)


def survey(
    themes: Sequence[Theme], works: Works, vectors: Array | None, recent_from: int, settings: Settings
) -> list[Theme]:
    """The themes, with what only all their works together can tell."""
    members: dict[int, list[int]] = defaultdict(list)
    for work, (_, placement) in enumerate(works):
        for member in placement.themes:
            members[member.theme].append(work)
    growth, disciplines = rising(works, recent_from, settings), Disciplines(works, vectors)
    return [
        theme._replace(
            size=len(members[at]),
            field=main_field(works[work][1] for work in members[at]),
            growth=growth.get(at, 0.0) * theme.telling,
            spans=tuple(disciplines.spanned(members[at], settings.interdisciplinary_min_departments) * theme.telling),
        )
        for at, theme in enumerate(themes)
    ]
