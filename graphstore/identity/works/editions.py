"""When two books are editions or translations of one work, whatever their years, publishers and carriers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from graphstore.identity.model import Link
from graphstore.identity.works.book import Book, is_collective, letters
from graphstore.identity.works.candidates import candidate_pairs, name_words
from graphstore.identity.works.credits import Authors, compare_authors
from graphstore.identity.works.mention import WorkMention
from graphstore.identity.works.titles import Likeness, likeness
from ontology.names.form import filing_key
from ontology.reasons import Reason, all_of, because

_ALL_PAIRS = 40  # so many different descriptions under one title are all compared with each other


def books_differ(a: Book, b: Book, *, one_source: bool) -> Reason | None:
    """Why two books cannot be one work, if they cannot."""
    if a.stands_apart != b.stands_apart:
        return because("one-adaptation" if "adaptation" in (a.stands_apart, b.stands_apart) else "one-collection")
    if a.uniform and b.uniform:
        if likeness(a.uniform, b.uniform) >= Likeness.MISSPELT:
            return None
        if one_source:  # two catalogues may each have their own
            return because("uniform-titles-differ")
    if a.volume != b.volume and not _shared_title(a, b):
        return because("volumes-differ")
    rivalling = letters(a.proper) == letters(b.proper) and rivals(a.subtitle, b.subtitle)
    return because("subtitles-differ") if rivalling else None


def rivals(a: str, b: str) -> bool:
    """Whether two subtitles of one title name different works."""
    return bool(a and b) and likeness(a, b) < Likeness.REWORDED


def _shared_title(a: Book, b: Book) -> Reason | None:
    """In what way the two have one title. Two lesser titles that agree are not enough."""
    pairs = [(a.uniform, b.uniform, because("same-uniform-title"))]
    pairs += [(p.uniform, q.proper, because("title-is-uniform")) for p, q in ((a, b), (b, a))]
    pairs += [(a.proper, b.proper, because("same-title"))]
    for p, q in ((a, b), (b, a)):
        pairs += [(x, y, because("title-is-parallel")) for x in p.others for y in (q.proper, q.uniform)]
    for x, y, how in pairs:
        if x and y and not is_collective(x) and likeness(x, y) >= Likeness.MISSPELT:
            return how
    return None


def same_first_author(a: WorkMention, b: WorkMention) -> bool:
    """Later editions gain and lose co-authors. But one who is named before the first author has made a new work."""
    return Authors.SAME in (compare_authors(a.authors[:1], b.authors[:1]), compare_authors(a.authors, b.authors))


def _makers(a: WorkMention, b: WorkMention, x: Book, y: Book, *, uniform: bool) -> Reason | None:
    """What shows that the same people made both, if anything."""
    if x.authored and y.authored:
        if same_first_author(a, b):
            return because("same-author")
        # A name is romanised in several ways.
        respelt = uniform and compare_authors(a.authors[:1], b.authors[:1]) == Authors.SOME
        return because("nearly-same-author") if respelt else None
    if x.authored or y.authored:
        author, other, people = (a, b, y.people) if x.authored else (b, a, x.people)
        derived = any(one.kind in ("adaptation_of", "commentary_on") for one in other.references)
        named = bool(author.authors) and filing_key(author.authors[0]) in people
        return because("author-named") if named and not derived else None
    if uniform:
        return because("no-personal-author")
    if not set(x.people).isdisjoint(y.people):
        return because("shared-contributor")
    # A body issues a new yearbook or survey under the old title.
    return because("same-authors") if (x.states_edition or y.states_edition) and same_first_author(a, b) else None


def by_edition(a: WorkMention, b: WorkMention) -> Link | None:
    x, y = a.book, b.book
    if not (x and y) or a.kind != b.kind or not (title := _shared_title(x, y)):
        return None
    makers = _makers(a, b, x, y, uniform="uniform" in title.code)
    reason = because("editions", all_of(title, makers or because("no-authors")))
    first, second = sorted((a.key, b.key))
    if not makers:
        return None if a.authors or b.authors else Link(first, second, "doubt", 0.3, reason)
    if but := books_differ(x, y, one_source=a.source == b.source):
        return Link(first, second, "doubt", 0.3, reason.but(but)) if rivals(x.subtitle, y.subtitle) else None
    score = 0.9 if x.uniform and y.uniform else 0.85 if x.subtitle == y.subtitle else 0.8
    return Link(first, second, "same", score, reason)


def distinct_books(books: Sequence[WorkMention]) -> list[list[WorkMention]]:
    """The books of a block, with those that the rules cannot tell apart together."""
    alike: dict[object, list[WorkMention]] = defaultdict(list)
    for one in books:
        assert one.book
        book = one.book
        people = () if book.authored else (book.people, book.states_edition)
        source = one.source if book.uniform else ""
        alike[one.kind, one.authors, book.titles, book.subtitle, book.stands_apart, people, source].append(one)
    return list(alike.values())


def editions(books: Sequence[WorkMention]) -> Iterator[Link]:
    """Links among the books that have one title."""
    groups = distinct_books(books)
    for first, *rest in groups:
        yield from filter(None, (by_edition(first, other) for other in rest))
    distinct = [group[0] for group in groups]
    pairs = combinations(distinct, 2) if len(distinct) <= _ALL_PAIRS else candidate_pairs(distinct, name_words)
    found = [(link, a, b) for a, b in pairs if (link := by_edition(a, b))]
    # "Rivers" is not known to be "Rivers: the north" when there is a "Rivers: the south" as well.
    rivalled = {m.key for link, a, b in found if link.verdict == "doubt" for m in (a, b) if m.book and m.book.subtitle}
    for link, a, b in found:
        assert a.book and b.book
        bare = link.verdict == "same" and bool(a.book.subtitle) != bool(b.book.subtitle)
        if bare and not (a.book.uniform or b.book.uniform) and not rivalled.isdisjoint((a.key, b.key)):
            yield Link(link.a, link.b, "doubt", 0.4, link.reason.but(because("other-subtitles")))
        else:
            yield link
