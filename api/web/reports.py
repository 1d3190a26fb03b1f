"""/reports/PATH: what a body, person, place or collection produced in some years, beside another if asked."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import log
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from api.context import spellings
from api.web import filters, parameters, tables
from api.web.charts import YearChart, year_chart
from api.web.collections import GROUPINGS, view_of
from api.web.entities import FACET_OF
from api.web.filters import PARENT, Search, all_named, commonest, searching
from api.web.maps import plotted
from api.web.queries import query_links
from api.web.rendering import page, render
from api.web.trends import Changes, changes
from api.web.visit import Ref, Visit, id_of
from api.web.wording import tr
from graphstore.search.facets import Entity
from graphstore.snapshot.locating import Location
from ontology.errors import QueryError
from ontology.text import key

_ROWS, _TREND_ROWS, _YEARS, _PEERS = 8, 5, 12, 60
_CANDIDATES = 400  # themes, the commonest
_FEWEST, _SMALL = 3, 20  # works of a theme that sets a unit apart; in a small unit, one fewer will do
_LEAST_LIFT = 2  # its share in the unit over its share elsewhere
_SAME_WORKS = 0.7  # with this share of works in common, two themes say one thing
_NEEDED = ("year", "type", "degree", "department", "advisor", "subject", "language", "access")
_OPTIONAL = ("heading", "department", "funders", "gaps")  # sections that are left out when they are empty
_PAIRS = "collections/collaborations/"


class Unit(NamedTuple):
    """What is reported on, in the years asked for."""

    path: str
    ref: Ref  # its size is its number of works
    search: Search


class Row(NamedTuple):
    ref: Ref
    counts: list[Ref]  # one for each unit


class Section(NamedTuple):
    id: str
    title: str
    rows: list[Row]
    note: str = ""
    inferred: bool = False
    links: Sequence[Ref] = ()
    shares: bool = True  # whether its counts are of the units' own works


class Output(NamedTuple):
    chart: YearChart | None
    table: tables.Table | None
    cut: bool  # whether the table leaves out early years
    undated: Ref | None
    links: list[Ref]


def _works_of(visit: Visit, path: str) -> Search | None:
    kind, _, id = path.partition("/")
    if kind in FACET_OF:
        return searching(**{FACET_OF[kind]: id})
    if kind in GROUPINGS:
        return searching(collection=f"{view_of(visit, path)}/{path.rpartition('/')[2]}")
    return searching(collection=id) if kind == "collections" else None


def _locate(visit: Visit, written: str) -> Location:
    found = map(visit.snapshot.locate, spellings(written))
    return next((one for one in found if one.status != "missing"), Location("missing"))


def _unit(visit: Visit, path: str, search: Search) -> Unit:
    search = replace(search, bounds=filters.read_bounds(visit, ["year"]))
    return Unit(path, visit.ref(path, visit.count(search.selection()))._replace(works=search.url(visit)), search)


def _compared(visit: Visit) -> list[Unit]:
    """`compare` is a path, or the address of a page or report as a reader would paste it."""
    if not (given := parameters.text(visit.request, "compare")):
        return []
    address = given.partition("://")[2].partition("/")[2] if "://" in given else given
    path = f"/{address.partition('?')[0].partition('#')[0].lstrip('/')}"
    path = path.removeprefix(urlsplit(visit.snapshot.base).path).lstrip("/").removeprefix("reports/")
    path = _locate(visit, path).path
    if not path or not (search := _works_of(visit, path)):
        fault = tr("The parameter “compare” must name a body, person, place or collection, not “{value}”.", value=given)
        raise QueryError(fault)
    return [_unit(visit, path, search)]


def _counted(visit: Visit, search: Search) -> Ref:
    return Ref("", search.url(visit), size=visit.count(search.selection()))


def _links(visit: Visit, unit: Unit, *by: str) -> list[Ref]:
    return [
        Ref(tr("More"), visit.url("analyse", {**unit.search.query(), "by": by})),
        *query_links(visit, unit.search, by),
    ]


def _rows(visit: Visit, units: list[Unit], name: str, values_of: Callable[[Unit], list[str]]) -> list[Row]:
    """The leading values of each unit, counted in all of them."""
    values = list(dict.fromkeys(value for unit in units for value in values_of(unit)[: _ROWS - 2 * len(units[1:])]))
    return [
        Row(ref, [_counted(visit, unit.search.narrowed(name, value)) for unit in units])
        for value, ref in zip(values, all_named(visit, name, values), strict=True)
    ]


def _ranked(visit: Visit, units: list[Unit], name: str, *, inferred: bool = False) -> Section:
    """The commonest values of a facet. The unit itself, and a place that holds it, tell nothing."""

    def values_of(unit: Unit) -> list[str]:
        if name == "place":
            own = unit.path if unit.path.startswith("places/") else ""
            return [id_of(path) for path, _ in plotted(visit, unit.search, own)]
        found = [value for value, _ in commonest(visit, unit.search.selection(), name, _ROWS + 1)]
        return [value for value in found if value != unit.path.rpartition("/")[2]]

    rows, facet = _rows(visit, units, name, values_of), visit.snapshot.facets[name]
    if rows and inferred:  # or a share would seem to be of all that could be known
        rows.append(Row(Ref(tr("None found")), [_counted(visit, unit.search.narrowed(name, None)) for unit in units]))
    return Section(name, tr(facet.label), rows, "", inferred, _links(visit, units[0], name))


def _setting(visit: Visit, unit: Unit) -> Search:
    """The works that a unit stands out from: its institution's, or else all."""
    above = visit.above(unit.path, "org:unitOf")[:1]
    wider = replace(searching(body=id_of("".join(above))), bounds=unit.search.bounds)
    whole = replace(searching(), bounds=unit.search.bounds)
    return wider if visit.count(wider.selection()) >= 2 * (unit.ref.size or 0) else whole


def _distinctive(visit: Visit, unit: Unit) -> list[str]:
    """Themes by how much likelier they make it that a work is the unit's. None repeats its name, or another theme."""
    snapshot, setting, size = visit.snapshot, _setting(visit, unit).selection(), unit.ref.size or 0
    counts = visit.counts(unit.search.selection(), "theme", _CANDIDATES)
    everywhere, others = dict(visit.counts(setting, "theme", 50_000)), visit.count(setting) - size
    scores = {}
    for id, count in counts:
        # With little else to compare with, the largest themes stand first.
        lift = count / size / ((max(everywhere.get(id, 0) - count, 0) + 1) / others) if others >= size else _LEAST_LIFT
        if f"themes/{id}" in snapshot.themes.specific and count >= _FEWEST - (size < _SMALL) and lift >= _LEAST_LIFT:
            scores[id] = count * log(lift)
    name, chosen = set(key(unit.ref.text).split()), dict[str, set[str]]()
    for id in sorted(scores, key=lambda id: -scores[id]):
        if len(chosen) < _ROWS and not name.issuperset(key(visit.ref(f"themes/{id}").text).split()):
            works = snapshot.works.ids(unit.search.selection().having("theme", [id]))
            if all(len(works & other) < _SAME_WORKS * len(works | other) for other in chosen.values()):
                chosen[id] = works
    return list(chosen)


def _themes(visit: Visit, units: list[Unit]) -> Section:
    rows = _rows(visit, units, "theme", lambda unit: _distinctive(visit, unit))
    setting = _setting(visit, units[0])
    among = visit.ref(f"bodies/{setting.chosen['body'][0]}").text if setting.chosen else visit.snapshot.manifest.name
    if visit.count(setting.selection()) < 2 * (units[0].ref.size or 0):
        title, note = tr("Main themes"), ""
    else:
        title = tr("Themes that set it apart")
        note = tr("Each is at least twice as common here as in the rest of {name}.", name=among) * (not units[1:])
    return Section("theme", title, rows, note, True, _links(visit, units[0], "theme"))


def _in_view(visit: Visit, unit: Unit, view: str) -> list[str]:
    found = visit.snapshot.works.in_view(unit.search.selection(), view, _ROWS)
    return [f"{view}/{name}" for name, _ in found]


def _partners(visit: Visit, units: list[Unit]) -> Section:
    """A department's partners count the works of either side. Any other unit has the pairs that met on its works."""
    own = [
        {id_of(path) for path in visit.graph.subjects("tsr:about", unit.path) if path.startswith(_PAIRS)}
        for unit in units
    ]
    if not all(own):
        rows = _rows(visit, units, "collection", lambda unit: _in_view(visit, unit, "collaborations"))
        note = tr("Departments whose people supervised or examined these works together.")
        return Section("partners", tr("Partners"), rows, note, True)
    partners: dict[str, list[Ref]] = {}
    for n, (unit, pairs) in enumerate(zip(units, own, strict=True)):
        for pair in sorted(pairs):
            (other,) = set(visit.graph.paths(f"collections/{pair}", "tsr:about")) - {unit.path}
            count = _counted(visit, replace(searching(collection=pair), bounds=unit.search.bounds))
            if count.size:
                partners.setdefault(id_of(other), [Ref("", size=0)] * len(units))[n] = count
    ids = sorted(partners, key=lambda id: -sum(count.size or 0 for count in partners[id]))[:_ROWS]
    rows = [Row(ref, partners[id]) for id, ref in zip(ids, all_named(visit, "department", ids), strict=True)]
    note = tr("Works of any department that its people supervised or examined with people from these.")
    return Section("partners", tr("Partners"), rows, note, True, shares=False)


def _gaps(visit: Visit, units: list[Unit]) -> Section:
    rows = [
        Row(
            Ref(tr(visit.snapshot.facets[name].label)),
            [_counted(visit, unit.search.narrowed(name, None)) for unit in units],
        )
        for name in _NEEDED
    ]
    rows = [row for row in rows if any(count.size for count in row.counts)]
    note = tr("Works whose records do not give this. The other counts cannot take them in.")
    return Section("gaps", tr("What the records lack"), rows, note)


def _sections(visit: Visit, units: list[Unit]) -> list[Section]:
    is_person, facets = units[0].path.startswith("persons/"), visit.snapshot.facets.items()
    schemes = [name for name, facet in facets if isinstance(facet.kind, Entity) and facet.kind.vocabulary]
    roles = [_ranked(visit, units, "role")] if is_person else []
    funders = _rows(visit, units, "collection", lambda unit: _in_view(visit, unit, "funders"))
    sections = [
        *roles,
        _themes(visit, units),
        *(_ranked(visit, units, name, inferred=True) for name in (*schemes, "place")),
        *(_ranked(visit, units, name) for name in ("department", "advisor")),
        _partners(visit, units),
        Section("funders", tr("Funders"), funders),
        _ranked(visit, units, "access"),
        _gaps(visit, units),
    ]
    return [section for section in sections if section.rows or section.id not in _OPTIONAL]


def _output(visit: Visit, unit: Unit) -> Output:
    search = unit.search
    name = "degree" if visit.counts(search.selection(), "degree") else "type"
    years = tables.counted(visit, search, "year")
    shown = years[-_YEARS:]
    table = tables.crossed(visit, search, [name, "year"], tables.counted(visit, search, name), shown) if years else None
    chart = year_chart(visit, search.selection(), search.query())
    return Output(chart, table, shown != years, filters.undated(visit, search), _links(visit, unit, name, "year"))


def _trends(visit: Visit, unit: Unit) -> Changes:
    """The years asked for beside those before. With nothing before them, the latest of them beside the rest."""
    if start := unit.search.bounds["from"]:
        ever = replace(unit.search, bounds={**unit.search.bounds, "from": None})
        if (found := changes(visit, ever, "theme", start, _TREND_ROWS)).earlier.size:
            return found
    return changes(visit, unit.search, "theme", None, _TREND_ROWS)


def _peers(visit: Visit, unit: Unit) -> list[tuple[str, Ref]]:
    """What a reader may want beside a unit: the one that holds it, and the largest of its like."""
    kind, graph = unit.path.partition("/")[0], visit.graph
    if "collection" in unit.search.chosen:
        own = visit.snapshot.collections.get(unit.search.chosen["collection"][0])
        found = visit.snapshot.collections.page(parent=own.parent, limit=_PEERS).entries if own and own.parent else []
        paths = [f"collections/{listed.path}" for listed, _ in found if listed != own]
    elif kind == "persons":
        home = "".join(id for id, _ in visit.counts(unit.search.selection(), "department", 1))
        paths = [f"persons/{id}" for id, _ in visit.counts(searching(department=home).selection(), "advisor", _PEERS)]
    else:
        facet, above = FACET_OF[kind], visit.above(unit.path, PARENT.get(kind, "skos:broader"))
        around = searching(**{facet: id_of("".join(above[:1]))}).selection()
        paths = [f"{kind}/{id}" for id, _ in visit.counts(around, facet, 5 * _PEERS)]
        if sort := {"bodies": "tsr:bodyType", "places": "tsr:placeType"}.get(kind):
            paths = [path for path in paths if graph.value(path, sort) == graph.value(unit.path, sort)]
        paths = [*above, *paths[:_PEERS]]
    peers = [(path, visit.ref(path)) for path in dict.fromkeys(paths) if path != unit.path and graph.exists(path)]
    return sorted(peers, key=lambda pair: pair[1].text.casefold())


@page
def report_page(visit: Visit) -> Response:
    scope = visit.request.scope
    raw = scope.get("raw_path") or quote(scope["path"]).encode()
    status, path = _locate(visit, raw.decode(errors="replace").removeprefix("/reports/"))
    if status == "gone":
        raise HTTPException(410, "what this IRI named has been removed from the catalogue")
    if not path or not (search := _works_of(visit, path)):
        raise HTTPException(404, "a report is on a body, person, place or collection, and this address names none")
    if status == "moved":
        return RedirectResponse(visit.here(f"reports/{path}", {}), 301)
    units = [_unit(visit, path, search), *_compared(visit)]
    some = any(unit.ref.size for unit in units)
    return render(
        visit,
        "report",
        units=units,
        bounds=units[0].search.bounds,
        trail=visit.refs(visit.above(path, PARENT.get(path.partition("/")[0], "tsr:parent"))),
        peers=dict([*_peers(visit, units[0]), *((unit.path, unit.ref) for unit in units[1:])]),
        outputs=[_output(visit, unit) for unit in units],
        trends=[_trends(visit, unit) for unit in units] if some else [],
        sections=_sections(visit, units) if some else [],
        network=visit.url("search", {**units[0].search.query(), "export": "graphml"}),
    )
