from urllib.parse import parse_qs, urlsplit

from tests.api.web.visiting import facts, href, rows, section, texts, titles


def test_a_collection_shows_its_ancestors_children_and_subdivisions(site):
    page = site.page("collections/" + site.path("places", "Crete"))
    assert texts(page, "//nav[@class='trail']//a") == ["Collections", "Places", "Europe", "Greece"]
    assert "Heraklion" in texts(page, "//*[@id='within']//li//a")
    assert "Τμήμα Γεωπονίας" in texts(section(page, "By department"), ".//a")


def test_each_figure_of_the_charts_is_the_size_of_the_search_behind_it(site):
    page = site.page("collections/" + site.path("places", "Crete"))
    by_year, by_department = page.xpath("//div[@class='charts']//table")
    assert len(page.xpath("//svg[@class='columns']//rect")) == len(rows(by_year)) > 1
    for row in [*by_year.xpath("tbody/tr"), *by_department.xpath("tbody/tr")]:
        assert len(titles(site.page(row.xpath(".//a/@href")[0]))) == int(texts(row, "td")[0])


def test_a_topic_reads_as_a_timeline(site):
    page = site.page(href(site.page("collections/topics/"), "Καλλιέργεια τομάτας"))
    assert texts(page, "//ol[@class='timeline']//p[@class='when']") == ["2016", "2019", "2023"]


def test_the_editor_link_holds_a_query_that_makes_the_same_collections_anywhere(site):
    link = href(site.page("collections/years/2019"), "Edit a copy of the whole view")
    (query,) = parse_qs(urlsplit(link).query)["draft"]
    made = {triple.subject.value for triple in site.snapshot.store.query(query)}
    assert f"{site.snapshot.base}collections/years/2019" in made
    assert site.page(link).xpath("//textarea")[0].text.strip() == query.strip()


def test_collections_are_found_by_name(site):
    found = texts(site.page("collections?q=cret"), "//ul[contains(@class, 'index')]/li/span[1]")
    assert {"Crete Places", "Crete Subjects by place"} <= set(found)


def test_stray_early_years_share_one_column(site):
    first, second, *_ = rows(site.page("collections/years/").xpath("//figure//table")[0])
    assert first[0] == f"Before {second[0]}"


def test_a_long_span_is_charted_in_steps_of_several_years(awkward):
    table = awkward.page("collections/years/").xpath("//figure//table")[0]
    assert rows(table) == [["1800–1804", "1"], ["2020–2024", "2"]]


def test_a_collection_too_large_to_read_whole_still_shows_its_details(site, monkeypatch):
    whole = facts(site.page("collections/subjects/"))
    monkeypatch.setattr("api.web.facts._MOST_STATEMENTS", 1)
    assert facts(site.page("collections/subjects/")) == whole != {}
