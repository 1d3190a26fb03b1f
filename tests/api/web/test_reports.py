"""Reports and trends. test_numbers.py follows their counts."""

import random
from collections import defaultdict
from urllib.parse import parse_qs, urlsplit

import pytest
from lxml import etree

from api.graphql import execute
from graphstore.meaning.trends import trends
from graphstore.search.works import Selection
from graphstore.storage.tables import Table, open_fixed
from tests.api.web.visiting import href, rows, texts


def test_a_report_is_one_click_away_and_marks_what_is_inferred(site):
    for path in (
        site.path("bodies", "Department of Geography"),
        site.path("persons", "Valente"),
        "collections/goals/6",
    ):
        page = site.page(href(site.page(path).get_element_by_id("report"), "Report"))
        ids = set(page.xpath("//main//section/@id"))
        assert ids >= {"output", "theme", "field", "goal", "method", "place", "advisor", "partners", "access", "trends"}
        marked = set(page.xpath("//section[.//*[@class='inferred']]/@id"))
        assert marked >= {"theme", "goal", "trends"} and marked.isdisjoint({"output", "advisor", "access"})
        assert not page.xpath("//script")


def test_a_report_compares_two_units_in_the_same_years(site):
    one, other = (site.path("bodies", f"Department of {name}") for name in ("Geography", "Computer Science"))
    page = site.page(f"reports/{one}?to=2030&compare={site.snapshot.base}{other}")
    assert rows(page.xpath("//*[@id='partners']/table")[0]) == [["Department of History", "3", "", "1", ""]]
    assert "No works" in texts(site.page(f"reports/{one}?to=1900"), "//p[@class='lead']")[0]
    assert "Tendencias" in site.get(f"/reports/{one}?lang=es").text


@pytest.mark.parametrize(
    ("address", "status", "said"),
    [
        ("reports/bodies/nothing", 404, "names none"),
        ("reports/collections/years/?compare=nothing", 400, "compare"),
        ("reports/collections/years/?from=2020&to=2010", 400, "must not be greater"),
        ("trends?by=source", 400, "must be one of"),
        ("trends?missing=year", 200, "None of these works has a year"),
        ("trends?since=2100", 200, "one of the two has none"),
    ],
)
def test_what_cannot_be_answered_says_why(site, address, status, said):
    assert said in site.page(address, status).text_content()


def test_the_page_its_query_and_the_view_agree_on_trends(site):
    page = site.page("trends")
    (query,) = parse_qs(urlsplit(href(page.get_element_by_id("queries"), "GraphQL")).query)["query"]
    (sure,) = [row for row in execute(site.snapshot, query, {})["data"]["works"]["trends"]["rows"] if row["sure"]]
    assert texts(page, "//tr[@class='sure']/*")[:3] == [sure["key"]["label"], str(sure["earlier"]), str(sure["recent"])]
    assert site.snapshot.collections.get("trends/").size == sure["earlier"] + sure["recent"]


def test_co_advising_and_families_in_graphql_and_graphml(site):
    path = site.path("persons", "Valente")
    asked = "coAdvisors { nodes { name } } students { totalCount } academicDescendants { totalCount }"
    person = execute(site.snapshot, f'{{ person(id: "{path}") {{ {asked} }} }}', {})["data"]["person"]
    assert person["coAdvisors"]["nodes"] == [{"name": "Leme, Otávio Brandão"}]
    assert person["academicDescendants"]["totalCount"] >= person["students"]["totalCount"] > 0
    graph = etree.fromstring(site.get("/search?export=graphml").content)
    relations = [edge[0].text for edge in graph.iterfind(f".//{{*}}edge[@source='{path[8:]}']")]
    assert sorted(relations) == ["advised"] * person["students"]["totalCount"] + ["co-advised"]


def test_on_real_theses_planted_rises_are_found_and_shuffled_years_give_nothing_sure(fsu):
    snapshot, chance = fsu.snapshot(), random.Random(1)
    read = dict(Table(open_fixed(snapshot.path / "tables/phrases.sqlite"), "texts", tuple[str, list[int]]).items())
    ids, members, named = snapshot.themes.ids["all"], defaultdict(set), defaultdict(set)
    for work, (_, mentions) in read.items():
        for theme in mentions:
            named[ids[theme]].add(work)
        for theme in snapshot.facets["theme"].values(None, snapshot.collections.of_work(work)):
            members[theme].add(work)
    share = snapshot.works.count(Selection(ranges={"year": (2023, None)})) / len(read)

    def sure(planted):
        """The years are dealt anew. Nine in ten of a planted theme's works are recent."""
        raised = set().union(*(members[theme] | named[theme] for theme in planted))
        cells = {work: (read[work][0], chance.random() < (0.9 if work in raised else share)) for work in sorted(read)}
        return {one.value for one in trends(cells, members, named, snapshot.settings) if one.sure}

    assert sum(bool(sure([])) for _ in range(20)) <= 1  # one in twenty is what the test allows
    middling = sorted(theme for theme in members if 20 <= len(members[theme] & named[theme]) <= 40)
    assert len(middling) >= 10 and sum(theme in sure([theme]) for theme in middling[:10]) >= 9
