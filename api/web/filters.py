"""A search as its URL holds it, and the facets that narrow it."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from api.web import parameters
from api.web.visit import Query, Ref, Visit
from api.web.wording import has_words, tr, trn, word, words
from graphstore.search import syntax
from graphstore.search.facets import NUMBERS, Acting, Code, Entity
from graphstore.search.works import Selection
from ontology.errors import QueryError

_BOUNDS: dict[str, Callable[[int], str]] = {
    "from": lambda year: tr("From {year}", year=year),
    "to": lambda year: tr("Up to {year}", year=year),
    "min_pages": lambda pages: trn("At least {count} page", "At least {count} pages", pages),
    "max_pages": lambda pages: trn("At most {count} page", "At most {count} pages", pages),
}
#: By kind of entity, the property that leads to the one that holds it.
PARENT = {"bodies": "org:unitOf", "places": "tsr:within"}
_MOST_CHOICES = 20
_DEEPEST = 20  # headings that are counted for each that is shown, as most of the commonest only hold others
_MOST_FILTERS = 40


@dataclass(frozen=True)
class Search:
    text: str
    chosen: Mapping[str, list[str]]  # by parameter: FACET, and_FACET, not_FACET or `missing`
    bounds: Mapping[str, int | None]
    by: str = ""  # "words" or "meaning", if the reader chose
    fields: Mapping[str, str] = field(default_factory=dict)  # the other boxes of the advanced search, by parameter
    page: str = "search"  # where it is shown

    def query(self) -> Query:
        return {"q": self.text, **self.fields, "by": self.by, **self.chosen, **self.bounds}

    @property
    def asked(self) -> str:
        """The text with the lists "any of" and "none of", as one search."""
        parts = [syntax.any_of(text)] if (text := self.fields.get("any_of")) else []
        parts += [syntax.Not(syntax.any_of(text))] if (text := self.fields.get("none_of")) else []
        parts = [part for part in parts if list(syntax.leaves(part))]
        return syntax.written(syntax.both([syntax.parse(self.text)] * bool(self.text) + parts)) if parts else self.text

    def url(self, visit: Visit) -> str:
        return visit.url("search", self.query())

    def given(self, prefix: str) -> dict[str, list[str]]:
        """By facet, the values of the parameters that have this prefix."""
        own = {name.removeprefix(prefix): values for name, values in self.chosen.items() if name.startswith(prefix)}
        return {name: own[name] for name in own if not name.startswith(("and_", "not_")) and name != "missing"}

    def selection(self) -> Selection:
        acting, filters = Acting().of(self.given("")), Acting().filters(self.given(""))
        for name, values in self.given("and_").items():
            roles = {"role": acting.roles} if name == acting.kind and acting.roles else {}
            filters += [pair for value in values for pair in Acting().filters({name: [value], **roles})]
        ranges = {name: (self.bounds.get(low), self.bounds.get(high)) for name, (low, high) in NUMBERS.items()}
        text, about = (self.asked, "") if self.by == "words" else ("", self.asked)
        fields = {name: own for name in syntax.FIELDS if (own := self.fields.get(f"in_{name}"))}
        excluded, missing = acting.filters(self.given("not_")), self.chosen.get("missing", [])
        return Selection(text, filters, ranges, about, fields, excluded, missing, acting)

    def having(self, parameter: str, values: list[str]) -> "Search":
        return replace(self, chosen={name: own for name, own in {**self.chosen, parameter: values}.items() if own})

    def toggled(self, parameter: str, value: str) -> "Search":
        own = self.chosen.get(parameter, [])
        return self.having(parameter, [other for other in own if other != value] if value in own else [*own, value])

    def narrowed(self, name: str, value: str | None) -> "Search":
        """To the works that a count by the facet has under this value, or under none."""
        if value is None:
            return self.having("missing", list(dict.fromkeys([*self.chosen.get("missing", ()), name])))
        # A first person would take the role from a body.
        retied = name == "person" and self.given("").keys() >= {"body", "role"}
        retied |= name == "body" and "role" in self.chosen and "person" in self.chosen.get("missing", ())
        own = self.chosen.get(name, [])
        if name == "role" or not (retied or own) or (value in own and name not in NUMBERS):
            return self.having(name, [value])
        return self.having(f"and_{name}", list(dict.fromkeys([*self.chosen.get(f"and_{name}", ()), value])))

    def cleared(self, name: str) -> "Search":
        """With no value of a facet chosen, no range of it, and none missing."""
        search = self.having(name, []).having("missing", [n for n in self.chosen.get("missing", ()) if n != name])
        return replace(search, bounds={**self.bounds, **dict.fromkeys(NUMBERS.get(name, ()))})


class Choice(NamedTuple):
    ref: Ref  # its link turns it on or off
    on: bool
    counted: str  # the search for just the works that it counts
    also: str = ""  # for those of the present works that have it too
    leave_out: str = ""


class FacetList(NamedTuple):
    title: str
    choices: list[Choice]
    missing: Choice | None


def _parameters(visit: Visit) -> dict[str, str]:
    """Each with its facet."""
    return {prefix + name: name for name in visit.snapshot.facets for prefix in ("", "and_", "not_")}


def read_bounds(visit: Visit, names: Collection[str]) -> dict[str, int | None]:
    """The ends of the ranges of some facets, by parameter."""
    ranges = [NUMBERS[name] for name in names]
    bounds = {name: parameters.number(visit.request, name) for ends in ranges for name in ends}
    for low, high in ranges:
        if (start := bounds[low]) is not None and (end := bounds[high]) is not None and start > end:
            fault = tr("The parameter “{low}” ({start}) must not be greater than “{high}” ({end}).")
            raise QueryError(fault.format(low=low, start=start, high=high, end=end))
    return bounds


def read_by(visit: Visit, facets: Collection[str]) -> list[str]:
    """The facets to count by. The parameter `by` also says how the words of a search are read."""
    return [name for name in parameters.choices(visit.request, "by", [*facets, *words("by")]) if name in facets]


def read_search(visit: Visit, other_by: Collection[str] = ()) -> Search:
    """`other_by` has the values of `by` that mean something else to the page."""
    request, bounds = visit.request, read_bounds(visit, NUMBERS)
    facets, missing = _parameters(visit), parameters.choices(request, "missing", visit.snapshot.facets)
    given = {name: values for name in facets if (values := parameters.texts(request, name))}
    if sum(map(len, given.values())) > _MOST_FILTERS:
        raise QueryError(tr("A search may have at most {most} filters.", most=_MOST_FILTERS))
    chosen = {name: [_current(visit, facets[name], value) for value in values] for name, values in given.items()}
    chosen |= {"missing": missing} if missing else {}
    text, ways = parameters.text(request, "q"), parameters.choices(request, "by", [*words("by"), *other_by])
    by = next((way for way in reversed(ways) if way in words("by")), "")
    fields = {name: asked for name in words("search_box") if (asked := parameters.text(request, name))}
    return Search(text, chosen, bounds, by, fields)


def _current(visit: Visit, name: str, value: str) -> str:
    """The value as the index holds it. A saved search goes on working after an entity that it names has been merged."""
    kind = visit.snapshot.facets[name].kind
    for folder in kind.folders if isinstance(kind, Entity) else ():
        if (found := visit.snapshot.locate(f"{folder}/{value}")).path:
            return found.path.removeprefix(f"{folder}/")
    return kind.parse(value) if isinstance(kind, Code) else value


def named(visit: Visit, name: str, value: str) -> Ref:
    """A facet's value for people. An entity links to its page."""
    kind = visit.snapshot.facets[name].kind
    if isinstance(kind, Code):
        return Ref(word(name, value) if has_words(name) else kind.label(value))
    path = kind.path(value, visit.graph.exists) if isinstance(kind, Entity) else ""
    return visit.ref(path) if path and visit.graph.exists(path) else Ref(value)


def _depth(visit: Visit, name: str, limit: int) -> int:
    """How many of a facet's values must be counted to show so many."""
    kind = visit.snapshot.facets[name].kind
    return (
        (len(kind.vocabulary.concepts) or _DEEPEST * limit) if isinstance(kind, Entity) and kind.vocabulary else limit
    )


def commonest(visit: Visit, selection: Selection, name: str, limit: int) -> list[tuple[str, Ref]]:
    """A facet's values among the selected works, each named and counted."""
    return _shown(visit, name, visit.counts(selection, name, _depth(visit, name, limit)), limit)


def _shown(visit: Visit, name: str, counts: Sequence[tuple[str, int]], limit: int) -> list[tuple[str, Ref]]:
    kind = visit.snapshot.facets[name].kind
    if isinstance(kind, Entity) and (vocabulary := kind.vocabulary):  # broad concepts would crowd out the narrow ones
        counts = list(islice((one for one in counts if visit.snapshot.themes.is_given(vocabulary, one[0])), limit))
    refs = all_named(visit, name, [value for value, _ in counts])
    found = [(value, ref._replace(size=size)) for (value, size), ref in zip(counts, refs, strict=True)]
    return sorted(found, key=lambda pair: (-(pair[1].size or 0), pair[1].text.casefold()))


def all_named(visit: Visit, name: str, values: Sequence[str]) -> list[Ref]:
    refs = [named(visit, name, value) for value in values]
    texts = Counter(ref.text for ref in refs)
    refs = [
        _told_apart(visit, name, v, ref) if texts[ref.text] > 1 else ref for v, ref in zip(values, refs, strict=True)
    ]
    # A town, its district and its state may all have one name.
    alike = Counter((ref.text, ref.note) for ref in refs if name == "place")
    return [
        ref._replace(note=word("sort_of", sort))
        if alike[ref.text, ref.note] > 1 and (sort := visit.graph.value(f"places/{value}", "tsr:placeType"))
        else ref
        for value, ref in zip(values, refs, strict=True)
    ]


def _told_apart(visit: Visit, name: str, value: str, ref: Ref) -> Ref:
    """Two departments or towns of one name are known by what holds them."""
    kind = visit.snapshot.facets[name].kind
    folder = kind.folder if isinstance(kind, Entity) else ""
    above = visit.graph.paths(f"{folder}/{value}", PARENT[folder]) if folder in PARENT else []
    return ref._replace(note=visit.ref(above[0]).text) if above else ref


def searching(**chosen: str) -> Search:
    """The works that have one value of each of some facets."""
    return Search("", {name: [value] for name, value in chosen.items() if value}, {})


def narrowing(visit: Visit, search: Search, name: str, limit: int = 6) -> list[Ref]:
    """The commonest values of a facet among the works of a search. Each count leads to just its works."""
    found = commonest(visit, search.selection(), name, limit)
    return [ref._replace(works=search.narrowed(name, value).url(visit)) for value, ref in found]


def link(visit: Visit, search: Search) -> str:
    """This page with another search. What is no part of a search, such as its order, stays."""
    given, dropped = visit.request.query_params, visit.remember("parameters", lambda: _parameters(visit))
    kept = {name: given.getlist(name) for name in given if name not in dropped and name not in ("missing", "page")}
    return visit.url(search.page, {**kept, "q": search.text, **search.chosen, **search.bounds})


def _works(visit: Visit, search: Search) -> str:
    return link(visit, search) if search.page == "search" else search.url(visit)


def _missing(visit: Visit, search: Search, name: str) -> Choice | None:
    asked, on = search.cleared(name).toggled("missing", name), name in search.chosen.get("missing", ())
    size = visit.lacking(search.cleared(name).selection(), name)
    ref = Ref(tr("None given"), link(visit, search.cleared(name) if on else asked), size=size)
    return Choice(ref, on, _works(visit, asked)) if size else None


def undated(visit: Visit, search: Search) -> Ref | None:
    """The works that a range of years left out for want of a year."""
    if not (left_out := search.selection().undated()) or not (size := visit.count(left_out)):
        return None
    wider = replace(search, text=syntax.timeless(search.text))
    text = trn("{count} undated work is left out", "{count} undated works are left out", size)
    return Ref(text, _works(visit, wider.cleared("year").toggled("missing", "year")), size=size)


def facets(visit: Visit, search: Search, total: int) -> list[FacetList]:
    found, listed = [], {name: facet for name, facet in visit.snapshot.facets.items() if facet.listed}
    depths = {name: _depth(visit, name, _MOST_CHOICES) for name in listed}
    # A facet with a chosen value is counted as if none were. All the others are counted among the same works.
    free = visit.all_counts(search.selection(), {n: depths[n] for n in listed if search.cleared(n) == search})
    for name, facet in listed.items():
        chosen, cleared = search.chosen.get(name, []), search.cleared(name)
        counts = free[name] if name in free else visit.counts(cleared.selection(), name, depths[name])
        choices = [
            Choice(
                ref._replace(href=(toggled := link(visit, cleared.having(name, chosen).toggled(name, value)))),
                value in chosen,
                _works(visit, cleared.having(name, [value])) if chosen or search.page != "search" else toggled,
                link(visit, search.toggled(f"and_{name}", value)) if chosen and isinstance(facet.kind, Entity) else "",
                link(visit, search.toggled(f"not_{name}", value)),
            )
            for value, ref in _shown(visit, name, counts, _MOST_CHOICES)
            if value not in search.chosen.get(f"and_{name}", ())
        ]
        # A lone value that every work has narrows nothing.
        if choices and (search != cleared or [choice.ref.size for choice in choices] != [total]):
            choices.sort(key=lambda choice: not choice.on)
            found.append(FacetList(tr(facet.label), choices, _missing(visit, search, name)))
    return found


def active(visit: Visit, search: Search) -> list[Ref]:
    """The filters in force. Each one's link takes it away."""
    refs = [
        Ref(text, visit.here(search.page, {name: None, "page": None}), note=word("search_box", name))
        for name, text in search.fields.items()
    ]
    for parameter, values in search.chosen.items():
        for n, value in enumerate(values):
            name = value if parameter == "missing" else _parameters(visit)[parameter]
            label = tr(visit.snapshot.facets[name].label)
            if parameter.startswith("not_"):
                label = tr("{facet}: not", facet=label)
            elif n and parameter == name:
                label = tr("or {facet}", facet=label)
            ref = Ref(tr("None given")) if parameter == "missing" else named(visit, name, value)
            refs.append(ref._replace(href=link(visit, search.toggled(parameter, value)), note=label))
    for name, ends in NUMBERS.items():
        for end, sign in zip(ends, "≥≤", strict=True):
            if (bound := search.bounds.get(end)) is not None:
                text = (
                    _BOUNDS[end](bound) if end in _BOUNDS else f"{tr(visit.snapshot.facets[name].label)} {sign} {bound}"
                )
                refs.append(Ref(text, visit.here(search.page, {end: None, "page": None})))
    return refs
