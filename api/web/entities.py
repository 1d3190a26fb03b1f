"""The pages of persons, bodies, subjects and places."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from starlette.responses import Response

from api.translation import reader
from api.web import parameters
from api.web.charts import year_chart
from api.web.entries import listing
from api.web.facts import Fact, fact, facts, names
from api.web.filters import Search, narrowing, searching
from api.web.maps import Map, coordinates, plot
from api.web.rendering import render
from api.web.visit import Ref, Visit, having, id_of
from api.web.wording import degrees, tr, trn, word, words
from graphstore.search.works import Selection
from graphstore.views.finishing import recent_from

FACET_OF = {"persons": "person", "bodies": "body", "subjects": "subject", "places": "place"}
_PLACED = (
    *("foaf:name", "foaf:familyName", "foaf:givenName", "skos:altLabel", "skos:prefLabel", "org:unitOf"),
    *("tsr:bodyType", "tsr:placeType", "tsr:within", "tsr:latitude", "tsr:longitude"),
)
_MOST_RELATED = 48
_MOST_COUNTED = 2000
_MOST_MERGES = 10


class Group(NamedTuple):
    """Related entities under a heading."""

    title: str
    refs: list[Ref]
    total: int = 0  # where more exist than are shown
    long: bool = False  # names that read better in columns


def person_page(visit: Visit, path: str) -> Response:
    id = id_of(path)

    def others(search: Search, name: str) -> list[Ref]:
        found = narrowing(visit, search, name, _MOST_RELATED + 1)
        return [ref._replace(size=None) if ref.size == 1 else ref for ref in found if ref.href != visit.url(path)]

    role = parameters.choice(visit.request, "role", words("acting"))
    sizes = {name: visit.count(searching(person=id, role=name).selection()) for name in words("acting")}
    tabs = [(Ref(tr("All"), visit.url(path) + "#works"), not role)] + [
        (Ref(word("acting", name), visit.url(path, {"role": name}) + "#works", size=size), name == role)
        for name, size in sizes.items()
        if size
    ]
    students = others(searching(advisor=id), "author")
    groups = [
        Group(tr("Advisors"), others(searching(author=id), "advisor")),
        Group(tr("Students") if len(students) <= _MOST_RELATED else tr("Some of the students"), students),
        Group(tr("Co-authors"), others(searching(author=id), "author")),
        Group(tr("Subjects"), narrowing(visit, searching(person=id), "subject", 12)),
    ]
    return _render(visit, path, word("kind", "persons"), [], groups, role=role, tabs=tabs if len(tabs) > 2 else [])


def body_page(visit: Visit, path: str) -> Response:
    works = searching(body=id_of(path))
    units, total = _beneath(visit, path, "org:unitOf")
    groups = [
        Group(tr("Units"), [ref for _, ref in units], total, long=True),
        Group(tr("Hosts"), visit.refs(visit.graph.subjects("tsr:hostedBy", path)[:_MOST_RELATED])),
        Group(tr("Advisors"), narrowing(visit, works, "advisor", 12)),
        Group(tr("Subjects"), narrowing(visit, works, "subject", 12)),
    ]
    return _render(visit, path, _kind(visit, path, "tsr:bodyType"), visit.above(path, "org:unitOf"), groups)


def subject_page(visit: Visit, path: str) -> Response:
    works = searching(subject=id_of(path))
    narrower, total = _beneath(visit, path, "skos:broader")
    related = [ref for ref in narrowing(visit, works, "subject", 17) if ref.href != visit.url(path)]
    groups = [
        Group(tr("Narrower subjects"), [ref for _, ref in narrower], total),
        Group(tr("Related subjects"), related),
        Group(tr("Advisors"), narrowing(visit, works, "advisor", 8)),
    ]
    trail = visit.above(path, "skos:broader")
    return _render(visit, path, word("kind", "subjects"), trail, groups, more=_trend(visit, id_of(path)))


def place_page(visit: Visit, path: str) -> Response:
    works = searching(place=id_of(path))
    within, total = _beneath(visit, path, "tsr:within")
    groups = [
        Group(tr("Places within it"), [ref for _, ref in within], total),
        Group(tr("Subjects studied here"), narrowing(visit, works, "subject", 12)),
    ]
    map = plot(visit, within) or plot(visit, [(path, visit.ref(path, visit.count(works.selection())))])
    at = coordinates(visit, path)
    position = f"{degrees(at[0], 'NS', 2)} {degrees(at[1], 'EW', 2)}" if at else ""
    kind, trail = _kind(visit, path, "tsr:placeType"), visit.above(path, "tsr:within")
    return _render(visit, path, kind, trail, groups, more=fact(tr("Coordinates"), [Ref(position)]), map=map)


def _kind(visit: Visit, path: str, property: str) -> str:
    stated = visit.graph.value(path, property)
    return word("sort_of", stated) if stated and stated != "other" else word("kind", path.partition("/")[0])


def _beneath(visit: Visit, path: str, property: str) -> tuple[list[tuple[str, Ref]], int]:
    """The entities directly beneath one, those with the most works first, and how many there are."""
    facet, below = FACET_OF[path.partition("/")[0]], visit.graph.subjects(property, path)
    if not below:
        return [], 0
    sizes = dict(visit.counts(having(facet, *map(id_of, below)), facet, _MOST_COUNTED))
    largest = sorted(below, key=lambda child: -sizes.get(id_of(child), 0))[:_MOST_RELATED]
    found = [(child, visit.ref(child, sizes.get(id_of(child)))) for child in largest]
    return sorted(found, key=lambda pair: (-(pair[1].size or 0), pair[1].text.casefold())), len(below)


def _trend(visit: Visit, id: str) -> list[Fact]:
    """The subject's share of recent and of earlier works, and whether it is rising."""

    def share(**bounds: int) -> Ref:
        own, every = (replace(search, bounds=bounds) for search in (searching(subject=id), searching()))
        some, all = visit.count(own.selection()), visit.count(every.selection())
        text = tr("{some} of {all} works", some=reader.number(some), all=reader.number(all))
        return Ref(text, own.url(visit) if some else "", size=all)

    years, dated = visit.snapshot.settings.trend_years, visit.counts(Selection(), "year", _MOST_COUNTED)
    start = visit.remember("recent", lambda: recent_from((int(year) for year, n in dated for _ in range(n)), years))
    recent, earlier = share(**{"from": max(start, 0)}), share(to=max(start - 1, 0))
    if not (recent.size and earlier.size and visit.snapshot.collections.get(f"subjects/{id}")):
        return []
    rising = [
        path for path in visit.graph.subjects("tsr:about", f"subjects/{id}") if path.startswith("collections/trends/")
    ]
    said = [Ref(tr("Rising"), visit.url(path)) for path in rising[:1]]
    lately = trn("{share} in the latest {count} year", "{share} in the latest {count} years", years, share=recent.text)
    return fact(
        tr("Trend"), [*said, Ref(lately, recent.href), Ref(tr("{share} before", share=earlier.text), earlier.href)]
    )


def _collections_about(visit: Visit, path: str) -> list[Ref]:
    """The collections that are named after an entity, each under the title of its view."""
    snapshot = visit.snapshot
    found = (snapshot.collections.get(f"{view}/{id_of(path)}") for view in snapshot.views)
    return [
        Ref(tr(snapshot.views[listed.view].title), visit.url(f"collections/{listed.path}"), size=listed.size)
        for listed in found
        if listed
    ]


def _render(
    visit: Visit,
    path: str,
    kind: str,
    trail: list[str],
    groups: list[Group],
    *,
    role: str = "",
    tabs: Sequence[tuple[Ref, bool]] = (),
    more: Sequence[Fact] = (),
    map: Map | None = None,
) -> Response:
    section = path.partition("/")[0]
    search, title = searching(**{FACET_OF[section]: id_of(path)}, role=role), visit.ref(path)
    works, query = search.selection(), search.query()
    departments = narrowing(visit, search, "department") if section != "bodies" else []
    return render(
        visit,
        "entity",
        path=path,
        kind=kind,
        title=title,
        trail=[Ref(word("list", section), visit.url(section)), *visit.refs(trail)],
        total=Ref(word("acting", role) if role else "", search.url(visit), size=visit.count(works)),
        analyse=visit.url("analyse", query),
        trends=visit.url("trends", query),
        groups=[group for group in groups if group.refs],
        facts=[*more, *names(visit, path, title.text), *facts(visit, path, _PLACED)],
        collections=_collections_about(visit, path),
        merges=visit.snapshot.identities.merges(path, _MOST_MERGES),
        years=year_chart(visit, works, query),
        departments=departments,
        map=map,
        tabs=tabs,
        works=listing(visit, path, works, search.url(visit)),
    )
