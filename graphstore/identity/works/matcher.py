"""Blocks, links and conflicts of works."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from msgspec.structs import replace

from graphstore.identity.model import Link, Matcher
from graphstore.identity.works.book import Book, Reference, letters
from graphstore.identity.works.candidates import candidate_pairs, name_words, title_words
from graphstore.identity.works.credits import Authors, compare_authors
from graphstore.identity.works.editions import books_differ, by_edition, distinct_books, editions
from graphstore.identity.works.mention import WorkMention, work_mention
from graphstore.identity.works.rules import Pair, by_description, by_identifier, by_issue, by_reference
from graphstore.identity.works.ties import by_tie, by_title, names_other_work
from graphstore.identity.works.titles import Likeness, is_generic, likeness, read_title
from graphstore.identity.works.venues import other_venues
from mappings.model.record import Record
from ontology.names.form import filing_key
from ontology.reasons import Reason, because
from ontology.text import digest

#: An identifier found on more titles than this belongs to a book, an issue or a site.
_MOST_TITLES = 3
_MOST_DOUBTS = 10  # per block
_MOST_REFERENCES = 5


@dataclass(slots=True, unsafe_hash=True)
class _Profile:
    kind: str
    degree: str
    title: str
    authors: tuple[str, ...]
    book: Book | None
    source: str  # where it has a uniform title or a venue
    venue: str
    language: str
    # Left out of equality, so that many copies of a record, each with its own handle, are compared once.
    # Identifiers make the strongest links, which are applied before profiles are pooled.
    ids: tuple[str, ...] = field(compare=False)


class WorkMatcher(Matcher[WorkMention]):
    mention_type = WorkMention

    def mention(self, record_key: str, source: str, record: Record) -> WorkMention:
        return work_mention(record_key, source, record)

    def blocks(self, mention: WorkMention) -> Iterable[str]:
        cited = [citation for citation in mention.published_as if ":" in citation]
        tied = [identifier for reference in mention.references for identifier in reference.identifiers]
        blocks = [f"i:{identifier}" for identifier in (*mention.ids, *mention.numbers, *mention.related, *cited, *tied)]
        blocks += (*_described_in(mention), *_edited_in(mention), *filter(None, map(_sought_in, mention.references)))
        named = not all(map(is_generic, mention.titles))
        if mention.authors and (mention.kind == "thesis" or (named and mention.kind != "object")):
            # Sources disagree on the order of authors, so the first in the alphabet stands beside the first named.
            filed = [filing_key(author) for author in mention.authors]
            blocks += [f"a:{author}" for author in sorted({filed[0], min(filed)})]
        return blocks

    def link(self, block: str, mentions: Sequence[WorkMention]) -> Iterable[Link]:
        if block[0] == "i":
            links = list(_identified(block[2:], mentions))
        elif block[0] == "t":
            links = list(_one_title(block, mentions))
        else:
            links = _one_author(block[2:], mentions)
        return _thinned(links) if len(links) > 1 else links

    def profile(self, mention: WorkMention) -> object:
        book = mention.book and replace(mention.book, people=(), states_edition=False)
        venue = "" if book or mention.kind == "thesis" else mention.venue
        source = mention.source if venue or (book and book.uniform) else ""
        return _Profile(
            mention.kind,
            mention.degree,
            mention.title,
            mention.authors,
            book,
            source,
            venue,
            mention.language * bool(venue),
            mention.ids,
        )

    def conflict(self, a: object, b: object) -> Reason | None:
        assert isinstance(a, _Profile) and isinstance(b, _Profile)
        if not set(a.ids).isdisjoint(b.ids):
            return None
        if a.kind != b.kind and a.kind and b.kind:
            return because("kinds-differ")
        if a.degree != b.degree and a.degree and b.degree:
            return because("degrees-differ")
        if a.book and b.book:
            return books_differ(a.book, b.book, one_source=a.source == b.source)
        if a.title != b.title and likeness(a.title, b.title) == Likeness.OTHER_PART:
            return because("parts-differ")
        if a.kind == b.kind == "thesis" and compare_authors(a.authors, b.authors) == Authors.DIFFERENT:
            return because("authors-differ")
        if a.source == b.source and a.language == b.language and other_venues(a.venue, b.venue):
            return because("venues-differ-in-source")
        return None


def _team(mention: WorkMention) -> str:
    return ";".join(sorted(map(filing_key, mention.authors)))


def _title_block(key: str) -> str:
    return f"t:{digest(letters(key))}"


def _described_in(mention: WorkMention) -> list[str]:
    """The blocks in which it meets other descriptions of the same thing."""
    if named := [_title_block(title) for title in mention.titles if not is_generic(title)]:
        return named
    if mention.title and mention.authors and mention.year and mention.venue:
        return [f"t:{digest(mention.title, _team(mention), str(mention.year))}"]
    return []


def _edited_in(mention: WorkMention) -> list[str]:
    """The blocks in which a book meets its other editions."""
    return [_title_block(title) for title in mention.book.titles if letters(title)] if mention.book else []


def _sought_in(reference: Reference) -> str:
    """The block of the work that a reference names. A chapter called "Introduction" is not looked for."""
    telling = reference.author or reference.kind == "volume_of" or not is_generic(reference.title)
    return _title_block(reference.title) if telling and letters(reference.title) else ""


def _one_title(block: str, mentions: Sequence[WorkMention]) -> Iterator[Link]:
    if not any(mention.book or mention.references for mention in mentions):
        yield from _equal_titles(mentions)
        return
    described = [mention for mention in mentions if block in _described_in(mention)]
    books = [mention for mention in mentions if block in _edited_in(mention)]
    if len(described) > 1:
        yield from _equal_titles(described)
    yield from editions(books)
    if citing := [(m, reference) for m in mentions for reference in m.references if _sought_in(reference) == block]:
        others = [mention for mention in described if not mention.book]
        yield from by_title(citing, [first for first, *_ in distinct_books(books)] + others)


def _identified(identifier: str, mentions: Sequence[WorkMention]) -> Iterator[Link]:
    owners = [mention for mention in mentions if identifier in mention.ids or identifier in mention.numbers]
    widely_shared = len({read_title(owner.title).letters for owner in owners}) > _MOST_TITLES
    registered = [owner for owner in owners if identifier in owner.ids]
    for a, b in candidate_pairs(registered, lambda mention: [mention.title, *title_words(mention)]):
        if link := by_identifier(Pair(a, b), identifier, widely_shared=widely_shared):
            yield link
    if widely_shared:
        return
    for mention in mentions:
        for owner in owners[:_MOST_REFERENCES] if identifier not in (*mention.ids, *mention.numbers) else ():
            if link := _referring(mention, owner, identifier):
                yield link


def _referring(mention: WorkMention, owner: WorkMention, identifier: str) -> Link | None:
    tie = next((reference for reference in mention.references if identifier in reference.identifiers), None)
    pair = Pair(mention, owner)
    if tie and (names_other_work(tie) or not pair.offspring) and (link := by_tie(mention, tie, owner, "by-identifier")):
        return link
    return by_reference(pair, stated=identifier in mention.published_as)


def _equal_titles(mentions: Sequence[WorkMention]) -> Iterator[Link]:
    recurring = is_generic(mentions[0].title) or (len(mentions) > 2 and _is_column(mentions))
    # A record that names nobody could be any of several authors' works.
    contested = len(mentions) > 2 and len({min(map(filing_key, m.authors)) for m in mentions if m.authors}) > 1
    issues = Counter((m.source, m.year, _team(m)) for m in mentions) if recurring else Counter()
    for a, b in candidate_pairs(mentions, name_words):
        if (contested or recurring) and not (a.authors and b.authors):
            continue
        pair = Pair(a, b)
        if recurring and pair.a.kind != "thesis":
            link = by_issue(pair) if all(issues[m.source, m.year, _team(m)] == 1 for m in (a, b)) else None
        else:
            link = by_description(pair)
        if link:
            yield link


def _is_column(mentions: Sequence[WorkMention]) -> bool:
    """Whether the block shows a title that is used again and again: over the years, or short and often."""
    years: dict[tuple[str, str], list[int | None]] = defaultdict(list)
    for mention in mentions:
        if mention.kind != "thesis":
            years[mention.source, mention.venue].append(mention.year)
    short = len(read_title(mentions[0].title).words) < 4
    return any(len(set(held)) > 2 or (short and len(held) > 2) for held in years.values())


def _one_author(author: str, mentions: Sequence[WorkMention]) -> list[Link]:
    """Links between titles that are not equal; the block of a title has judged the others."""
    links: list[Link] = []
    near: list[tuple[Link, WorkMention, WorkMention]] = []
    for a, b in candidate_pairs(mentions, title_words):
        # Books whose titles are spelt alike have met in the block of that title.
        if a.book and b.book and set(_edited_in(a)).isdisjoint(_edited_in(b)) and (edition := by_edition(a, b)):
            links.append(edition)
        if read_title(a.title).letters == read_title(b.title).letters and not is_generic(a.title):
            continue
        if filing_key(a.authors[0]) == filing_key(b.authors[0]) != author:
            continue
        pair = Pair(a, b)
        if link := by_description(pair):
            if link.verdict != "derived" and Likeness.RELATED <= pair.title <= Likeness.EXTENDED:
                near.append((link, a, b) if len(a.title) <= len(b.title) else (link, b, a))
            else:
                links.append(link)
    return links + list(_unrivalled(near, mentions)) if near else links


def _unrivalled(near: list[tuple[Link, WorkMention, WorkMention]], block: Sequence[WorkMention]) -> Iterator[Link]:
    """Links between a shorter and a longer title, unless the block holds a better or an equally good match."""
    held = {(m.source, m.year, read_title(m.title).letters) for m in block}
    longer: dict[str, set[str]] = defaultdict(set)
    for link, short, long in near:
        if link.verdict == "same":
            longer[short.title].add(long.title)
    for link, short, long in near:
        # A source that lists both titles takes them for two works.
        both = any((x.source, y.year, read_title(y.title).letters) in held for x, y in ((short, long), (long, short)))
        if both and short.source != long.source and short.kind != "thesis":
            continue
        # "Rivers" is not known to be "Rivers: the north" when there is a "Rivers: the south" as well.
        rivals = combinations(heapq.nsmallest(6, longer[short.title]), 2) if link.verdict == "same" else ()
        if any(likeness(x, y) < Likeness.REWORDED for x, y in rivals):
            yield Link(link.a, link.b, "doubt", 0.4, link.reason.but(because("other-titles")))
        else:
            yield link


def _thinned(links: list[Link]) -> list[Link]:
    """Keep only the likeliest doubts."""
    doubts = sorted((link for link in links if link.verdict == "doubt"), key=lambda link: (-link.score, link.a, link.b))
    return [link for link in links if link.verdict != "doubt"] + doubts[:_MOST_DOUBTS]
