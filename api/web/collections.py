"""The pages of collections, and of the topics, sectors and shelves that collections are named after."""

from typing import Literal, NamedTuple, get_args

from starlette.responses import Response

from api.web import parameters
from api.web.charts import year_chart
from api.web.editors import view_link
from api.web.entries import listing
from api.web.exports import export_links
from api.web.facts import facts, names
from api.web.filters import Search, commonest, narrowing, searching
from api.web.maps import Map, plot, plotted
from api.web.paging import Pager, pager
from api.web.queries import sparql
from api.web.rendering import page, render
from api.web.tables import Table, over_the_years
from api.web.visit import Ref, Visit, having, id_of
from api.web.wording import tr, word
from graphstore.views.definition import View
from graphstore.views.listing import Listed
from ontology.vocabularies import vocabularies

#: The built-in view that has a collection for each entity of a kind.
_VIEW_OF = {"topics": "topics", "sectors": "sectors", "shelves": "source-collections", "themes": "themes"}
GROUPINGS = (*_VIEW_OF, "fields", "concepts")
#: The views that readers most often want, in order. The rest follow by title.
_LEADING = (
    *("fields", "themes", "organisation", "places", "advisors", "trends", "interdisciplinary", "topics", "subjects"),
    "collaborations",
    *vocabularies(),
)
_THEMES, _THEMES_PER_AREA = 300, 5
_PLACED = (
    *("tsr:member", "tsr:membersFrom", "tsr:parent", "tsr:view", "tsr:size", "tsr:subdivision", "dcterms:description"),
    *("tsr:recentSize", "tsr:earlierSize", "tsr:within", "tsr:largest", "tsr:firstYear", "tsr:lastYear"),
)
_NAMES = ("skos:prefLabel", "skos:altLabel")
_OF_CONCEPT = (*_NAMES, "skos:inScheme")
_CHILDREN = 40
_MOST_PARTS = 100
_EXAMPLES = 3
_NEIGHBOURS = 8

_Order = Literal["size", "label"]


class Card(NamedTuple):
    """A view, as the lists of all views show it."""

    ref: Ref
    view: View
    collections: int  # beneath its root
    examples: list[Ref]
    error: str


class Children(NamedTuple):
    refs: list[Ref]
    pager: Pager
    text: str
    sort: str


class Area(NamedTuple):
    ref: Ref
    fields: list[Ref]
    themes: list[Ref]


def _themes(visit: Visit, field: str, limit: int) -> list[Ref]:
    """The largest themes of the collection of a field or an area. Of too many, those such as "Data" give way."""
    found = visit.remember(("themes", field), lambda: visit.snapshot.collections.of_field(id_of(field), _THEMES))
    shown = sorted(found, key=lambda listed: listed.path not in visit.snapshot.themes.specific)[:limit]
    return [_ref(visit, listed) for listed in found if listed in shown]


def _themes_within(visit: Visit, search: Search, field: str) -> list[Ref]:
    """The themes at home in a field, each with those of its works that are in the field."""
    home = {id_of(listed.path) for listed in visit.snapshot.collections.of_field(id_of(field), _THEMES)}
    counts = visit.remember(
        ("within", field), lambda: visit.snapshot.works.breakdown(search.selection(), ["theme"], {"theme": home})
    )
    return [
        visit.ref(f"collections/themes/{id}", works)._replace(works=search.narrowed("theme", id).url(visit))
        for (id,), works in counts
    ]


def _neighbours(visit: Visit, search: Search, theme: str) -> list[Ref]:
    """The other themes that several of a theme's works have."""
    found = narrowing(visit, search, "theme", _NEIGHBOURS + 1)
    return [ref for ref in found if ref.href != visit.url(theme) and (ref.size or 0) > 1]


def _narrower(visit: Visit, theme: str) -> list[Ref]:
    """The themes just beneath one, the largest first."""
    found = (visit.snapshot.collections.get(path) for path in visit.graph.subjects("skos:broader", theme))
    return [_ref(visit, listed) for listed in sorted(filter(None, found), key=lambda listed: -listed.size)]


def _observatory(visit: Visit, search: Search) -> list[Table]:
    """How works were done over the years: where, by each vocabulary, in which departments and under whom."""
    works, tables = search.selection(), []
    for name in ("place", *(one.facet for one in visit.snapshot.vocabularies.values()), "department", "advisor"):
        if name == "place":
            found = [(id_of(path), ref) for path, ref in plotted(visit, search)]
        else:
            found = commonest(visit, works, name, _EXAMPLES + 2)
        if found:
            tables.append(over_the_years(visit, search, name, [(value, ref.size or 0) for value, ref in found]))
    return tables


def areas(visit: Visit) -> list[Area]:
    """The areas of knowledge that hold works, in the scheme's order."""
    found = sorted(_beneath(visit, "fields/", _CHILDREN)[1]) if visit.snapshot.views["fields"].builtin else []
    return [
        Area(
            _ref(visit, area),
            [_ref(visit, field) for field in _beneath(visit, area.path, _CHILDREN)[1]],
            _themes(visit, area.path, _THEMES_PER_AREA),
        )
        for area in found
    ]


def cards(visit: Visit) -> list[Card]:
    snapshot, found = visit.snapshot, []
    for name, view in snapshot.views.items():
        root = snapshot.collections.get(f"{name}/")
        count, largest = _largest(visit, name)
        ref = Ref(tr(view.title), visit.url(f"collections/{name}/") if root else "", size=root.size if root else 0)
        examples = [_ref(visit, listed) for listed in largest]
        found.append(Card(ref, view, count, examples, snapshot.manifest.view_errors.get(name, "")))
    rank = {name: n for n, name in enumerate(_LEADING)}
    return sorted(found, key=lambda card: (not card.ref.size, rank.get(card.view.name, len(rank)), card.ref.text))


def _largest(visit: Visit, view: str) -> tuple[int, list[Listed]]:
    """How many collections a view has, and the largest. A lone one at the top gives way to those within it."""
    collections = visit.snapshot.collections

    def largest(parent: str) -> list[Listed]:
        found = _beneath(visit, parent, _CHILDREN)[1][:_EXAMPLES]
        return (largest(found[0].path) or found) if len(found) == 1 else found

    return visit.remember(view, lambda: (max(collections.page(view=view, limit=0).total - 1, 0), largest(f"{view}/")))


def _ref(visit: Visit, listed: Listed) -> Ref:
    return visit.ref(f"collections/{listed.path}", listed.size)


@page
def index_page(visit: Visit) -> Response:
    text = parameters.text(visit.request, "q")
    if not text:
        every = cards(visit)
        leading = [card for card in every if card.ref.size and (card.view.name in _LEADING or not card.view.builtin)]
        others = [card for card in every if card not in leading]
        return render(visit, "collections", areas=areas(visit), cards=leading, others=others, text="")
    collections = visit.snapshot.collections
    pages = pager(visit, "collections", collections.page(subdivision="", text=text, limit=0).total, _CHILDREN)
    found = collections.page(subdivision="", text=text, limit=pages.size, offset=pages.offset).entries
    refs = [_ref(visit, listed)._replace(note=tr(visit.snapshot.views[listed.view].title)) for listed, _ in found]
    return render(visit, "collections", found=refs, pages=pages, text=text)


def collection_page(visit: Visit, path: str) -> Response:
    listed = visit.snapshot.collections.get(id_of(path))
    assert listed, path
    return _render(visit, path, listed)


def view_of(visit: Visit, path: str) -> str:
    """The view that has a collection for a theme, concept, topic, sector or shelf."""
    return _VIEW_OF.get(path.partition("/")[0]) or visit.snapshot.vocabulary_of(path).name


def grouping_page(visit: Visit, path: str) -> Response:
    """A theme, concept, topic, sector or shelf reads as the collection that is named after it."""
    kind, id = path.partition("/")[0], path.rpartition("/")[2]
    view = view_of(visit, path)
    if listed := visit.snapshot.collections.get(f"{view}/{id}"):
        return _render(visit, path, listed)
    if kind == "topics":
        works = listing(visit, path, having("topic", id), visit.url("search", {"topic": id}), "oldest")
    else:
        works = listing(visit, path, having("collection", f"{view}/{id}"), "")
    title = _kind(visit, view if view in visit.snapshot.vocabularies else kind)
    return render(visit, "topic", path=path, kind=title, title=visit.ref(path), works=works)


def _kind(visit: Visit, name: str) -> str:
    """The word for a kind of entity, or for a concept of a vocabulary."""
    vocabulary = visit.snapshot.vocabularies.get(name)
    return tr(visit.snapshot.facets[vocabulary.facet].label) if vocabulary else word("kind", name)


def _render(visit: Visit, path: str, listed: Listed) -> Response:
    snapshot, node = visit.snapshot, f"collections/{listed.path}"
    view, search = snapshot.views[listed.view], searching(collection=listed.path)
    query, works = search.query(), search.selection()
    about = visit.graph.paths(node, "tsr:about")
    timeline = any(target.startswith("topics/") for target in about)
    above = snapshot.collections.ancestors(listed.path)
    vocabulary = snapshot.vocabularies.get(listed.view)
    own = vocabulary.path(id_of(listed.path)) if vocabulary else listed.path if listed.view == "themes" else ""
    concept = about == [own]  # the collection stands for a theme or a concept
    theme = next((target for target in about if target.startswith("themes/")), "")
    observed = listed.size > 1 and (timeline or (concept and bool(theme)))
    if concept and (home := snapshot.collections.get("".join(visit.graph.paths(listed.path, "tsr:mainField")))):
        above = [*snapshot.collections.ancestors(home.path), home]
    return render(
        visit,
        "collection",
        path=path,
        listed=listed,
        view=view,
        kind=_kind(visit, "topics" if timeline else listed.view if concept else path.partition("/")[0]),
        title=visit.ref(node),
        description=visit.graph.value(node, "dcterms:description"),
        trail=[Ref(tr("Collections"), visit.url("collections")), *(_ref(visit, step) for step in above)],
        facts=[
            *(names(visit, theme, visit.ref(node).text) if theme else ()),
            *(facts(visit, theme, (*_NAMES, "tsr:trend") if listed.view == "trends" else _NAMES) if theme else ()),
            *(names(visit, own, visit.ref(node).text) if concept and listed.view == "headings" else ()),
            *(facts(visit, own, _OF_CONCEPT) if concept and listed.view == "headings" else ()),
            *facts(visit, node, (*_PLACED, "tsr:about") if concept else _PLACED),
        ],
        themes=_themes_within(visit, search, listed.path) if concept and listed.view == "fields" else [],
        narrower=_narrower(visit, theme) if concept and theme else [],
        neighbours=_neighbours(visit, search, listed.path) if concept and theme else None,
        children=_children(visit, path, listed),
        subdivisions=_subdivisions(visit, listed),
        map=_map(visit, listed, search, about),
        years=year_chart(visit, works, query),
        departments=[] if observed else narrowing(visit, search, "department"),
        observatory=_observatory(visit, search) if observed else [],
        analyse=visit.url("analyse", query),
        trends=visit.url("trends", query),
        timeline=timeline,
        works=listing(visit, path, works, visit.url("search", query), "oldest" if timeline else "newest"),
        exports=export_links(visit, query, listed.size),
        editor=visit.url("sparql", {"query": sparql(visit, search)}),
        view_editor=view_link(visit, view),
    )


def _beneath(
    visit: Visit, parent: str, limit: int, by: str = "", text: str = "", sort: _Order = "size", offset: int = 0
) -> tuple[int, list[Listed]]:
    """How many children or subdivisions a collection has, and a page of them. Counting is slow, so this is kept."""
    found = visit.remember(
        (parent, limit, by, text, sort, offset),
        lambda: visit.snapshot.collections.page(
            parent=parent, subdivision=by, text=text, sort=sort, limit=limit, offset=offset
        ),
    )
    return found.total, [listed for listed, _ in found.entries]


def _children(visit: Visit, path: str, listed: Listed) -> Children | None:
    text, asked = parameters.text(visit.request, "q"), parameters.choice(visit.request, "sort", get_args(_Order))
    _, largest = _beneath(visit, listed.path, _CHILDREN)
    if not largest:
        return None
    # Years read best in their own order.
    by_label = asked == "label" or (not asked and all(child.label.isdecimal() for child in largest))
    sort: _Order = "label" if by_label else "size"
    pages = pager(visit, path, _beneath(visit, listed.path, _CHILDREN, text=text)[0], _CHILDREN, "part", "within")
    _, found = _beneath(visit, listed.path, _CHILDREN, text=text, sort=sort, offset=pages.offset)
    return Children([_ref(visit, child) for child in found], pages, text, sort)


def _subdivisions(visit: Visit, listed: Listed) -> dict[str, list[Ref]]:
    """The largest parts of each way in which the collection is divided."""
    ways = visit.remember(("subdivisions", listed.path), lambda: visit.snapshot.collections.subdivisions(listed.path))
    return {by: [_ref(visit, part) for part in _beneath(visit, listed.path, _MOST_PARTS, by)[1]] for by in ways}


def _map(visit: Visit, listed: Listed, works: Search, about: list[str]) -> Map | None:
    """For a collection about a place, or one whose children are: the places of its works that lie there."""

    def place_of(targets: list[str]) -> str:
        return next((target for target in targets if target.startswith("places/")), "")

    own = place_of(about)
    first = _beneath(visit, listed.path, _CHILDREN)[1][:1]
    if not own and not any(place_of(visit.graph.paths(f"collections/{c.path}", "tsr:about")) for c in first):
        return None
    places = plotted(visit, works, own)
    for n, (place, ref) in enumerate(places):
        if visit.snapshot.collections.get(sibling := f"{listed.view}/{id_of(place)}"):
            places[n] = place, ref._replace(href=visit.url(f"collections/{sibling}"))
    return plot(visit, places) or (
        plot(visit, [(own, visit.ref(own, listed.size)._replace(works=works.url(visit)))]) if own else None
    )
