"""From the works that a record names to the records that describe them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from graphstore.identity.model import Link
from graphstore.identity.works.book import Reference, is_collective, names_author
from graphstore.identity.works.candidates import name_words
from graphstore.identity.works.credits import Authors, compare_authors
from graphstore.identity.works.editions import rivals, same_first_author
from graphstore.identity.works.mention import WorkMention
from ontology.names.form import filing_key
from ontology.reasons import because
from ontology.relationships import WorkRelation

#: For each kind of tie to another work: the relationship, and whether it runs from the record that states it.
_RELATIONS: dict[str, tuple[WorkRelation, bool]] = {
    "adaptation_of": ("adaptation_of", True),
    "adapted_as": ("adaptation_of", False),
    "commentary_on": ("commentary_on", True),
    "volume_of": ("part_of", True),
    "contains": ("part_of", False),
    "supplement_to": ("supplement_to", True),
    "sequel_to": ("sequel_to", True),
}
_MOST_TARGETS = 8
_CROWDED = 40  # among more records with one title, only those with a word of the right name are looked at


def names_other_work(reference: Reference) -> bool:
    return reference.kind in _RELATIONS


def by_tie(mention: WorkMention, reference: Reference, target: WorkMention, how: str) -> Link | None:
    if names_other_work(reference):
        relation, onward = _RELATIONS[reference.kind]
        a, b = (mention, target) if onward else (target, mention)
        return Link(a.key, b.key, relation, 0.8, because("names-other", because(how)))
    if reference.kind == "other_edition":
        # Of a thesis or an article, "another version" may be anything from a reprint to a later paper.
        fits = bool(mention.book and target.book)
    else:
        fits = mention.kind == target.kind or not (mention.kind and target.kind)
    if not fits:
        return None
    what = "names-edition" if reference.kind == "other_edition" else "names-translation"
    return Link(mention.key, target.key, "same", 0.88, because(what, because(how)))


def _meant(mention: WorkMention, reference: Reference, owners: Sequence[WorkMention]) -> list[WorkMention]:
    """Which of the records with the title that a reference gives it may mean."""
    owners = [one for one in owners if not (one.book and rivals(one.book.subtitle, reference.subtitle))]
    if names_other_work(reference) and reference.kind != "adapted_as":
        owners = [one for one in owners if not (one.book and one.book.stands_apart)]
    if reference.kind == "adaptation_of":
        owners = [one for one in owners if reference not in one.references]
    if is_collective(reference.title) and reference.kind != "volume_of":
        return []
    if reference.author:
        return [one for one in owners if any(names_author(reference.author, name) for name in one.authors[:1])]
    own = [one for one in owners if compare_authors(mention.authors, one.authors) >= Authors.MOST]
    if own and reference.kind not in ("adaptation_of", "adapted_as", "commentary_on"):
        return own
    books = [one for one in owners if one.book]
    if reference.kind == "contains" or not names_other_work(reference):
        return [one for one in books if one.book and one.book.uniform and not one.book.authored]
    if reference.kind == "volume_of" and mention.book:
        return [one for one in books if one.book and not one.book.authored and not is_collective(reference.title)]
    # A title alone will do where only one author has used it.
    return books if len({filing_key(one.authors[0]) if one.authors else "" for one in books}) == 1 else []


def by_title(citing: Sequence[tuple[WorkMention, Reference]], owners: Sequence[WorkMention]) -> Iterator[Link]:
    """`owners` have the title that each of the references gives."""
    by_word: dict[str, list[WorkMention]] = defaultdict(list)
    for one in owners if len(owners) > _CROWDED else ():
        for word in set(name_words(one)):
            by_word[word].append(one)
    for mention, reference in citing:
        near = owners
        if by_word:
            words = reference.author.split() or name_words(mention)
            near = list(dict.fromkeys(one for word in words for one in by_word.get(word, [])[:_CROWDED]))
        for target in _meant(mention, reference, [one for one in near if one is not mention])[:_MOST_TARGETS]:
            if link := by_tie(mention, reference, target, "by-title-and-author" if reference.author else "by-title"):
                yield link
    yield from _in_sequence([mention for mention, reference in citing if reference.kind == "volume_of"])


def _in_sequence(volumes: Sequence[WorkMention]) -> Iterator[Link]:
    """Each volume follows the one before, which ties a set together even where no record describes the whole."""
    numbered: dict[tuple[str, int], list[WorkMention]] = defaultdict(list)
    for one in volumes:
        if one.book and one.book.volume.isdecimal():
            numbered[filing_key(one.authors[0]) if one.authors else "", int(one.book.volume)].append(one)
    for (author, number), later in numbered.items():
        for one in later:
            for earlier in numbered.get((author, number - 1), [])[:_MOST_TARGETS]:
                if same_first_author(one, earlier) or not (one.authors or earlier.authors):
                    yield Link(one.key, earlier.key, "sequel_to", 0.7, because("next-volume"))
                    break
