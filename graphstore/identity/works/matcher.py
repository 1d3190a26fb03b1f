"""Blocks, links and conflicts of works."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from graphstore.identity.model import Link, Matcher
from graphstore.identity.works.candidates import candidate_pairs, name_words, title_words
from graphstore.identity.works.credits import Authors, compare_authors
from graphstore.identity.works.mention import WorkMention, work_mention
from graphstore.identity.works.rules import Pair, by_description, by_identifier, by_reference
from graphstore.identity.works.titles import Likeness, is_generic, likeness, read_title
from mappings.record import Record
from ontology.names.form import filing_key
from ontology.text import digest

#: An identifier found on more titles than this belongs to a book, an issue or a site.
_MOST_TITLES = 3
_MOST_DOUBTS = 10  # per block
_MOST_REFERENCES = 5


class _Profile(NamedTuple):
    kind: str
    degree: str
    title: str
    authors: tuple[str, ...]
    ids: tuple[str, ...]


class WorkMatcher(Matcher[WorkMention]):
    mention_type = WorkMention

    def mention(self, record_key: str, source: str, record: Record) -> WorkMention:
        return work_mention(record_key, source, record)

    def blocks(self, mention: WorkMention) -> Iterable[str]:
        cited = [citation for citation in mention.published_as if ":" in citation]
        blocks = [f"i:{identifier}" for identifier in (*mention.ids, *mention.related, *cited)]
        blocks += _title_blocks(mention)
        if mention.authors and (mention.kind == "thesis" or blocks) and mention.kind != "object":
            # Sources disagree on the order of authors, so the first in the alphabet stands beside the first named.
            filed = [filing_key(author) for author in mention.authors]
            blocks += [f"a:{author}" for author in sorted({filed[0], min(filed)})]
        return blocks

    def link(self, block: str, mentions: Sequence[WorkMention]) -> Iterable[Link]:
        if block[0] == "i":
            links = list(_identified(block[2:], mentions))
        elif block[0] == "t":
            links = list(_equal_titles(mentions))
        else:
            links = _one_author(block[2:], mentions)
        return _thinned(links) if len(links) > 1 else links

    def profile(self, mention: WorkMention) -> object:
        return _Profile(mention.kind, mention.degree, mention.title, mention.authors, mention.ids)

    def conflict(self, a: object, b: object) -> str:
        assert isinstance(a, _Profile) and isinstance(b, _Profile)
        if not set(a.ids).isdisjoint(b.ids):
            return ""
        if a.kind != b.kind and a.kind and b.kind:
            return "they are different kinds of work"
        if a.degree != b.degree and a.degree and b.degree:
            return "the degrees differ"
        if a.title != b.title and likeness(a.title, b.title) == Likeness.OTHER_PART:
            return "the titles differ in a number or part"
        if a.kind == b.kind == "thesis" and compare_authors(a.authors, b.authors) == Authors.DIFFERENT:
            return "the authors differ"
        return ""


def _title_blocks(mention: WorkMention) -> list[str]:
    return [f"t:{digest(read_title(title).letters)}" for title in mention.titles if not is_generic(title)]


def _identified(identifier: str, mentions: Sequence[WorkMention]) -> Iterator[Link]:
    owners = [mention for mention in mentions if identifier in mention.ids]
    widely_shared = len({read_title(owner.title).letters for owner in owners}) > _MOST_TITLES
    for a, b in candidate_pairs(owners, lambda mention: [mention.title, *title_words(mention)]):
        if link := by_identifier(Pair(a, b), identifier, widely_shared=widely_shared):
            yield link
    if widely_shared:
        return
    for mention in mentions:
        if identifier not in mention.ids:
            for owner in owners[:_MOST_REFERENCES]:
                if link := by_reference(Pair(mention, owner), stated=identifier in mention.published_as):
                    yield link


def _equal_titles(mentions: Sequence[WorkMention]) -> Iterator[Link]:
    recurring = len(mentions) > 2 and _is_column(mentions)
    # A record that names nobody could be any of several authors' works.
    contested = len(mentions) > 2 and len({filing_key(min(m.authors)) for m in mentions if m.authors}) > 1
    issues = Counter((m.source, m.year, filing_key(m.authors[0])) for m in mentions if m.authors) if recurring else None
    for a, b in candidate_pairs(mentions, name_words):
        pair = Pair(a, b)
        if not (a.authors and b.authors):
            if contested or recurring:
                continue
        elif issues and not pair.theses:
            alone = all(issues[m.source, m.year, filing_key(m.authors[0])] == 1 for m in (a, b))
            if not alone or a.source == b.source or pair.gap != 0:
                continue
        if link := by_description(pair):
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
    links = []
    longer: dict[str, list[str]] = defaultdict(list)
    for a, b in candidate_pairs(mentions, title_words):
        if read_title(a.title).letters == read_title(b.title).letters and not is_generic(a.title):
            continue
        if filing_key(a.authors[0]) == filing_key(b.authors[0]) != author:
            continue
        pair = Pair(a, b)
        if link := by_description(pair):
            short = ""
            if link.verdict == "same" and Likeness.REWORDED <= pair.title <= Likeness.EXTENDED:
                short, long = sorted((a.title, b.title), key=len)
                longer[short].append(long)
            links.append((link, short))
    # "Rivers" is not known to be "Rivers: the north" when there is a "Rivers: the south" as well.
    forked = {
        short
        for short, titles in longer.items()
        if any(likeness(x, y) < Likeness.REWORDED for x, y in combinations(sorted(set(titles))[:6], 2))
    }
    return [
        Link(link.a, link.b, "doubt", 0.4, f"{link.reason}; but other titles fit too") if short in forked else link
        for link, short in links
    ]


def _thinned(links: list[Link]) -> list[Link]:
    """Keep only the likeliest doubts."""
    doubts = sorted((link for link in links if link.verdict == "doubt"), key=lambda link: (-link.score, link.a, link.b))
    return [link for link in links if link.verdict != "doubt"] + doubts[:_MOST_DOUBTS]
