"""The verdict on two records: one work, a thesis and what came of it, a case for a curator, or nothing."""

from graphstore.identity.model import Link, Verdict
from graphstore.identity.works.credits import Authors, compare_authors
from graphstore.identity.works.identifiers import is_registered, scheme_name
from graphstore.identity.works.mention import WorkMention
from graphstore.identity.works.titles import Likeness, is_generic, likeness, read_title
from graphstore.identity.works.venues import Venues, compare_venues, names_meeting, other_venues
from ontology.reasons import Reason, all_of, because

#: With fewer words than this, a title may well be used twice: by a column, a series or a namesake.
DISTINCTIVE_WORDS = 4
#: An article may appear this many years before the thesis is defended, and this many after.
_YEARS_BEFORE, _YEARS_AFTER = 4, 10
_OF_TITLES = {
    Likeness.EQUAL: because("same-title"),
    Likeness.MISSPELT: because("title-misspelt"),
    Likeness.EXTENDED: because("title-extended"),
    Likeness.REWORDED: because("title-reworded"),
    Likeness.RELATED: because("titles-similar"),
    Likeness.OTHER_PART: because("titles-similar"),
    Likeness.UNLIKE: because("titles-unlike"),
}
_OF_AUTHORS = {
    Authors.SAME: because("same-authors"),
    Authors.MOST: because("most-authors"),
    Authors.SOME: because("some-authors"),
    Authors.UNKNOWN: because("no-authors"),
    Authors.DIFFERENT: because("other-authors"),
}


class Pair:
    """Two records, and what is known of them side by side."""

    def __init__(self, a: WorkMention, b: WorkMention) -> None:
        # A `derived` link runs from the thesis.
        if (a.kind != "thesis", a.key) > (b.kind != "thesis", b.key):
            a, b = b, a
        self.a, self.b = a, b
        self.title = likeness(a.title, b.title)
        self.matched = min(a.title, b.title, key=len)
        if self.title < Likeness.EQUAL and len(a.titles) + len(b.titles) > 2:
            for one, other in ((a, b), (b, a)):
                for parallel in other.titles[1:]:
                    if likeness(one.title, parallel) >= Likeness.MISSPELT and self.title != Likeness.OTHER_PART:
                        self.title, self.matched = Likeness.EQUAL, one.title
        self.gap = abs(a.year - b.year) if a.year and b.year else None
        self.theses = a.kind == "thesis" and b.kind in ("thesis", "")
        self.translated = bool(a.language and b.language and a.language != b.language)
        self.same_abstract = bool(a.abstract) and a.abstract == b.abstract
        self._authors: Authors | None = None

    @property
    def authors(self) -> Authors:
        if self._authors is None:
            self._authors = compare_authors(self.a.authors, self.b.authors)
        return self._authors

    @property
    def venues(self) -> Venues:
        return compare_venues(self.a.venue, self.b.venue)

    @property
    def distinctive(self) -> bool:
        words = read_title(self.matched).words
        # Chinese and Japanese titles have no spaces.
        return len(words) >= DISTINCTIVE_WORDS or any(len(word) > 7 and word[0] >= "\u3040" for word in words)

    @property
    def offspring(self) -> bool:
        """Whether `a` is a thesis and `b` a publication. With no type, co-authors and a venue show one."""
        a, b = self.a, self.b
        untyped = not b.kind and bool(b.venue) and not a.venue and (len(b.authors) > len(a.authors) or bool(self.gap))
        return a.kind == "thesis" and (b.kind == "publication" or untyped)

    def link(self, verdict: Verdict, score: float, *, first: Reason | None = None, but: Reason | None = None) -> Link:
        years = (
            None
            if self.gap is None
            else because("years", self.a.year, self.b.year)
            if self.gap
            else because("same-year")
        )
        abstract = because("same-abstract") if self.same_abstract else None
        reason = all_of(first, _OF_TITLES[self.title], _OF_AUTHORS[self.authors], years, abstract)
        # Among equal verdicts, the closer pair is applied or reviewed first.
        score += (self.title + self.authors - min(self.gap or 0, 5)) / 200
        return Link(self.a.key, self.b.key, verdict, round(score, 3), reason.but(but))


def by_identifier(pair: Pair, identifier: str, *, widely_shared: bool) -> Link | None:
    """Two records that both give an identifier as their own. It needs a title or authors to bear it out."""
    a, b = pair.a, pair.b
    reason = because("same-id", scheme_name(identifier))
    trusted = is_registered(identifier) and not widely_shared
    if pair.offspring and b.kind and pair.authors >= Authors.SOME and not identifier.startswith(("handle:", "urn:")):
        # The record of a thesis often carries the DOI or ISBN of its published form.
        return pair.link("derived", 0.9, first=reason)
    if pair.title >= Likeness.MISSPELT:
        if trusted or pair.authors >= Authors.MOST or (pair.authors == Authors.UNKNOWN and not is_generic(a.title)):
            return pair.link("same", 0.94, first=reason)
        return None
    if widely_shared or pair.title == Likeness.OTHER_PART:
        return None
    if pair.title >= Likeness.REWORDED and pair.authors != Authors.DIFFERENT:
        return pair.link("same", 0.9, first=reason)
    if trusted and not (a.title and b.title) and pair.authors != Authors.DIFFERENT:
        return pair.link("same", 0.85, first=reason)
    retitled = pair.translated or pair.theses or (trusted and a.source != b.source)
    if retitled and pair.authors >= Authors.MOST and (trusted or pair.theses):
        return pair.link("same", 0.85, first=reason)
    return pair.link("doubt", 0.5, first=reason) if trusted else None


def by_reference(pair: Pair, *, stated: bool) -> Link | None:
    """One record names the other: `stated` as its published form, or else merely as related."""
    a, b = pair.a, pair.b
    if stated and a.kind == "thesis" and b.kind != "thesis":
        return pair.link("derived", 0.94, first=because("published-form"))
    if pair.authors < Authors.SOME:
        return None
    if pair.offspring:
        return pair.link("derived", 0.85, first=because("refers"))
    if pair.translated and pair.authors == Authors.SAME and a.kind == b.kind and pair.title != Likeness.OTHER_PART:
        return pair.link("same", 0.7, first=all_of(because("refers"), because("other-language")))
    return None


def by_description(pair: Pair) -> Link | None:
    a, b = pair.a, pair.b
    if pair.offspring:
        return _drawn_from(pair)
    if a.kind and b.kind and a.kind != b.kind:
        return None
    if pair.title == Likeness.OTHER_PART or not (a.title and b.title):
        return None
    if pair.theses:
        return _theses(pair)
    if pair.title < Likeness.RELATED or pair.authors == Authors.DIFFERENT or is_generic(pair.matched):
        return None
    return _same_title(pair) if pair.title >= Likeness.MISSPELT else _near_title(pair)


def by_issue(pair: Pair) -> Link | None:
    """Two records of a column or an editorial, each the only one of its source with that title, author and year."""
    if pair.a.source == pair.b.source or pair.gap != 0 or pair.authors != Authors.SAME or pair.a.kind == "object":
        return None
    return pair.link("same", 0.6, first=because("same-venue")) if pair.venues >= Venues.ALIKE else None


def _drawn_from(pair: Pair) -> Link | None:
    thesis, later = pair.a, pair.b
    if len(later.title) > 20 and any(later.title in citation for citation in thesis.published_as):
        return by_reference(pair, stated=True)
    if pair.title < Likeness.OTHER_PART and not pair.same_abstract:
        return None
    if pair.authors < Authors.SOME or is_generic(pair.matched):
        return None
    timely = not (thesis.year and later.year) or -_YEARS_BEFORE <= later.year - thesis.year <= _YEARS_AFTER
    if pair.title >= Likeness.MISSPELT or (timely and pair.distinctive):
        return pair.link("derived", 0.7, first=because("thesis-and-publication"))
    return None


def _theses(pair: Pair) -> Link | None:
    """A student writes one thesis for a degree, so author and year say more here than for any other kind."""
    a, b = pair.a, pair.b
    near = pair.gap is None or pair.gap <= 1
    if pair.title == Likeness.UNLIKE and not (near and (pair.same_abstract or pair.translated)):
        return None
    if pair.authors == Authors.UNKNOWN:
        return _anonymous(pair)
    if pair.authors < Authors.MOST:
        shared = pair.title == Likeness.EQUAL and pair.gap == 0 and (pair.same_abstract or pair.authors == Authors.SOME)
        return pair.link("doubt", 0.35) if shared and pair.distinctive else None
    if a.degree and b.degree and a.degree != b.degree:
        alike = pair.title >= Likeness.MISSPELT and near
        return pair.link("doubt", 0.5, but=because("degrees-differ")) if alike else None
    if is_generic(pair.matched):
        return pair.link("same", 0.6) if pair.same_abstract and near else None
    if pair.title >= Likeness.MISSPELT:
        return pair.link("same", 0.85) if near or pair.distinctive else pair.link("doubt", 0.5)
    if pair.title == Likeness.UNLIKE and pair.same_abstract and a.source == b.source and not pair.translated:
        return pair.link("doubt", 0.6)
    if near and (pair.same_abstract or pair.title == Likeness.EXTENDED):
        return pair.link("same", 0.75)
    if near and pair.title == Likeness.REWORDED and pair.distinctive:
        return pair.link("same", 0.7)
    if pair.title == Likeness.UNLIKE:
        return pair.link("doubt", 0.3, first=because("perhaps-translation")) if pair.gap == 0 and b.kind else None
    return pair.link("doubt", 0.55 if near else 0.3) if near or pair.title > Likeness.RELATED else None


def _anonymous(pair: Pair) -> Link | None:
    """With no author to compare, only a long title and the year, in two sources or with one abstract, will do."""
    if pair.title < Likeness.EQUAL or pair.gap or not pair.distinctive or is_generic(pair.matched):
        return None
    if pair.a.source == pair.b.source and not (
        pair.theses and (pair.same_abstract or pair.a.carrier != pair.b.carrier)
    ):
        return pair.link("doubt", 0.3) if pair.theses else None
    return pair.link("same", 0.6) if pair.gap == 0 and pair.a.kind != "object" else pair.link("doubt", 0.3)


def _told_apart(pair: Pair) -> Reason | None:
    """Why a source that holds both records seems to mean two things by them."""
    a, b = pair.a, pair.b
    if a.source != b.source or a.carrier != b.carrier or pair.translated:
        return None
    if a.abstract and b.abstract and not pair.same_abstract:
        return because("abstracts-differ")
    dois = [{i for i in m.ids if i.startswith("doi:")} for m in (a, b)]
    if all(dois) and dois[0].isdisjoint(dois[1]):
        return because("dois-differ")
    return _appearances(pair) if a.venue and b.venue and not (a.book and b.book) else None


def _appearances(pair: Pair) -> Reason | None:
    """A team presents one study at several meetings and then in a journal, and others write letters under its title."""
    a, b = pair.a, pair.b
    if other_venues(a.venue, b.venue):
        return because("venues-differ")
    if pair.gap and not pair.same_abstract:
        return because("years-differ")
    fewer = min(len(a.authors), len(b.authors))  # a database may list only the first three or more
    cut = fewer >= 3 and compare_authors(a.authors[:fewer], b.authors[:fewer]) == Authors.SAME
    identical = pair.title >= Likeness.MISSPELT and (pair.authors == Authors.SAME or cut)
    if names_meeting(a.venue) != names_meeting(b.venue) and not identical:
        return because("one-meeting")
    few = fewer < 3 and pair.authors != Authors.SAME
    other_lead = few and compare_authors(a.authors[:1], b.authors[:1]) < Authors.SOME
    return because("first-authors-differ") if other_lead else None


def _same_title(pair: Pair) -> Link | None:
    a, b = pair.a, pair.b
    if pair.authors == Authors.UNKNOWN:
        return _anonymous(pair)
    if "object" in (a.kind, b.kind) and (a.source == b.source or pair.gap):
        return None  # one photographer gives a whole series one caption
    if but := _told_apart(pair):
        return pair.link("doubt", 0.3, but=but) if pair.distinctive and (pair.gap or 0) < 2 else None
    other_venue = pair.venues == Venues.DIFFERENT
    if pair.authors == Authors.SOME:
        if pair.gap:
            return None
        team = min(len(a.authors), len(b.authors)) > 2
        borne_out = (pair.venues >= Venues.ALIKE and team) if a.source == b.source else bool(a.venue and b.venue)
        return pair.link("same", 0.65) if borne_out and pair.distinctive else pair.link("doubt", 0.4)
    if not pair.gap:
        return pair.link("same", 0.75 if other_venue else 0.8)
    if pair.translated or (pair.distinctive and a.carrier and b.carrier and a.carrier != b.carrier):
        return pair.link("same", 0.7)
    if not pair.distinctive or other_venue or pair.venues == Venues.ALIKE:
        return None  # a conference paper and its later journal version are two works
    return pair.link("same", 0.65) if pair.gap == 1 or pair.same_abstract else pair.link("doubt", 0.35)


def _near_title(pair: Pair) -> Link | None:
    """Authors often give related papers related titles, so everything else has to agree."""
    a, b = pair.a, pair.b
    if pair.gap or pair.authors < Authors.MOST or "object" in (a.kind, b.kind) or _told_apart(pair):
        return None
    one_venue = pair.venues >= Venues.ALIKE
    team = min(len(a.authors), len(b.authors)) > 1
    if a.source == b.source:
        # One source spells a venue in one way, unless it was itself merged from several.
        borne_out = one_venue and (team or a.venue != b.venue) and pair.distinctive
    else:
        borne_out = pair.distinctive or (len(read_title(pair.matched).words) > 1 and (one_venue or team))
    if pair.title > Likeness.RELATED and pair.gap == 0 and (borne_out or (pair.same_abstract and pair.distinctive)):
        return pair.link("same", 0.6)
    if a.source == b.source:
        return pair.link("doubt", 0.4) if one_venue and team else None
    if one_venue and pair.authors == Authors.SAME and pair.gap == 0 and pair.distinctive:
        return pair.link("same", 0.55, first=because("same-venue"))
    return pair.link("doubt", 0.4)
