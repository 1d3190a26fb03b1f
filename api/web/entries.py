"""Works as the entries of a list, with the words that a search matched marked."""

from collections.abc import Iterable, Sequence
from textwrap import shorten
from typing import NamedTuple

from api.translation import later
from api.web.paging import Pager, pager
from api.web.visit import Ref, Visit
from api.web.wording import tr, word
from graphstore.decompose.model import Summary
from graphstore.search.highlights import Highlight, highlights
from graphstore.search.reading import Match
from graphstore.search.tokens import Term
from graphstore.search.works import Selection, Sort
from graphstore.snapshot.graph import preferred
from mappings.model.record import Text
from ontology.text import key

_MOST_AUTHORS = 4
_OPENING = 190
_MATCHED_IN = {"title": later("Other title"), "keywords": later("Subject"), "names": later("Name")}
_GROUNDS = {
    "identifier": later("Has this identifier"),
    "citation": later("Fits this citation"),
    "title": later("Title has “{text}”"),
    "name": later("Name “{text}”"),
    "words": later("Has “{text}”"),
    "synonym": later("Has “{text}”, another term for it"),
    "meaning": later("About “{text}”, by meaning"),
}
_LONGEST_QUOTED = 50


class Marked(NamedTuple):
    pieces: list[tuple[str, bool]]  # each stretch of text, and whether it matched
    lang: str = ""
    name: str = ""


class Entry(NamedTuple):
    href: str
    title: Marked
    authors: list[Ref]
    more_authors: bool
    year: int | None
    type: str
    department: Ref | None
    excerpt: Marked | None
    id: str
    why: list[str]  # it is a hit


class Listing(NamedTuple):
    entries: list[Entry]
    pager: Pager
    search: str  # the same works on the search page


def tagged(work: Summary, texts: Iterable[Text]) -> list[Text]:
    """The first text with no language is taken to be in the work's, unless another is known to be.

    Later ones are most often translations, so their language stays unknown.
    """
    texts, main = list(texts), "".join(work.record.languages[:1])
    first = None if preferred(texts, [main]) else next((text for text in texts if not text.lang), None)
    return [Text(text.value, main) if text == first else text for text in texts]


def titles(visit: Visit, work: Summary) -> list[Text]:
    """All its titles, the one for this reader first."""
    record = work.record
    found = tagged(work, dict.fromkeys((work.label, *record.titles, *record.alternative_titles)))
    return _distinct([preferred(found, visit.languages) or found[0], *found])


def _for_reader(visit: Visit, work: Summary, texts: Iterable[Text]) -> list[Text]:
    """The one for this reader first, else the one in the work's language."""
    found = tagged(work, texts)
    first = preferred(found, [*visit.languages, *work.record.languages])
    return sorted(found, key=lambda text: text != first)


def abstracts(visit: Visit, work: Summary, texts: Iterable[Text]) -> list[Text]:
    return _distinct(_for_reader(visit, work, texts))


def _distinct(texts: list[Text]) -> list[Text]:
    """Two records may give one text, tagged in one and not in the other, or in other capitals."""
    kept: dict[str, Text] = {}
    for text in texts:
        kept.setdefault(key(text.value) if texts[1:] else "", text)
    return list(kept.values())


def credited(work: Summary, *roles: str) -> list[str]:
    """The paths of those with one of the roles, in the record's order."""
    return [path for path, credit in zip(work.agents, work.record.credits, strict=True) if credit.role in roles]


def listing(visit: Visit, path: str, selection: Selection, search: str, sort: Sort = "newest") -> Listing:
    """The page of the selected works that the request asks for."""
    works = visit.snapshot.works
    pages = pager(visit, path, visit.count(selection), visit.snapshot.settings.page_size, anchor="works")
    hits = works.page(selection, sort, pages.size, offset=pages.offset, language="".join(visit.languages[:1])).hits
    return Listing(entries(visit, [hit.id for hit in hits], selection), pages, search)


def entries(visit: Visit, ids: Sequence[str], asked: Selection | None = None) -> list[Entry]:
    index, asked = visit.snapshot.works, asked or Selection()
    terms, why = index.terms(asked), index.matches(asked, ids)
    return [_entry(visit, work, terms, why[work.id]) for work in map(visit.snapshot.summary, ids) if work]


def _entry(visit: Visit, work: Summary, terms: Sequence[Term], why: Sequence[Match]) -> Entry:
    title, authors = titles(visit, work)[0], credited(work, "author")
    found = highlights(work, terms) if terms else []
    matches = {one.field: one for one in found}
    # An author's name is on show already.
    if "names" in matches and any(
        c.role == "author" and c.agent.name == matches["names"].text for c in work.record.credits
    ):
        del matches["names"]
    heading = Marked([(title.value, False)], title.lang)
    if "title" in matches and matches["title"].text == title.value:
        heading = heading._replace(pieces=_marked(matches.pop("title")).pieces)
    # Where the title shows why the work was found, the start of its abstract says more than a keyword would.
    explained = len(heading.pieces) > 1 and work.record.abstracts
    match = matches.get("text") or (None if explained else next(iter(matches.values()), None))
    departments = work.facets.get("department", ())
    return Entry(
        visit.url(f"works/{work.id}"),
        heading,
        visit.refs(authors[:_MOST_AUTHORS]),
        len(authors) > _MOST_AUTHORS,
        work.record.year,
        word("type", work.record.type) if work.record.type else "",
        visit.ref(f"bodies/{departments[0]}") if departments else None,
        _marked(match) if match else opening(visit, work),
        work.id,
        [tr(_GROUNDS[one.ground], text=shorten(one.text, _LONGEST_QUOTED, placeholder="…")) for one in why],
    )


def _marked(found: Highlight) -> Marked:
    cuts = [0, *(edge for span in found.spans for edge in span), len(found.text)]
    pieces = [(found.text[cuts[n] : cuts[n + 1]], n % 2 == 1) for n in range(len(cuts) - 1)]
    return Marked(pieces, found.lang, tr(_MATCHED_IN.get(found.field, "")))


def opening(visit: Visit, work: Summary) -> Marked | None:
    """The first words of its abstract."""
    for text in _for_reader(visit, work, work.record.abstracts)[:1]:
        cut = text.value[:_OPENING]
        if cut != text.value:
            cut = f"{cut.rpartition(' ')[0] or cut}\N{NO-BREAK SPACE}…"
        return Marked([(cut, False)], text.lang)
    return None
