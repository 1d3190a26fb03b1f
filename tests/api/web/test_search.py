import json
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphstore.search.facets import FACETS
from tests.api.web.visiting import Site, href, texts, titles


def total(page):
    return int(texts(page, "//*[@id='works']//h2")[0].split()[0].replace("No", "0"))


def choices(page, facet):
    return page.xpath(
        "//details[summary/h2 = $name]//ul[@class='choices']/li/a[1][not(contains(@href, 'missing'))]", name=facet
    )


def test_matched_words_are_marked_whatever_their_accents(site):
    assert "água" in texts(site.page("search?q=AGUA"), "//h3//mark")


@pytest.mark.parametrize("address", ["search?q=water", "search?type=c_db06&field=1&not_language=pt&missing=place"])
def test_every_facet_count_is_the_size_of_the_search_that_it_links_to(site, address):
    links = site.page(address).xpath("//ul[@class='choices']//a[span/@class='count']")
    assert len(links) > 15
    for link in links:
        assert total(site.page(link.get("href"))) == int(texts(link, "span[@class='count']")[0].split()[0])


@pytest.mark.parametrize("facet", ["Type", "Subject"])
def test_a_second_value_widens_unless_it_is_required_or_left_out(site, facet):
    everything = site.page("search")
    first = choices(everything, facet)[0]
    one = site.page(first.get("href"))
    assert total(site.page(choices(one, facet)[-1].get("href"))) > total(one)
    assert total(site.page(href(first.getparent(), "−"))) == total(everything) - total(one)
    if facet == "Subject":
        assert total(site.page(href(choices(one, facet)[1].getparent(), "&"))) < total(one)


def test_a_range_of_years_links_to_the_undated_works_that_it_left_out(awkward):
    page = awkward.page("search?q=water&from=2000")
    assert titles(awkward.page(href(page, "1 undated work is left out"))) == ["Water meadows"]
    assert not awkward.page("search?q=water").xpath("//p[contains(@class, 'undated')]")


def test_a_filter_in_force_links_to_the_search_without_it(site):
    page = site.page("search?q=water&type=c_db06&from=2018&sort=title")
    assert page.xpath("//nav[@class='active']//li/a/@href") == [
        "/search?q=water&from=2018&sort=title",
        "/search?q=water&type=c_db06&sort=title",
    ]


def test_pages_keep_the_order_and_hold_each_work_once(awkward):
    first = awkward.page("search?q=water&sort=oldest")
    second = awkward.page(href(first, "Next"))
    assert [title.split()[-1] for title in titles(first) + titles(second)] == ["clocks", "wells", "towers", "meadows"]
    assert titles(awkward.page("search?q=water&sort=oldest&page=99")) == titles(second)


def test_an_export_holds_the_works_of_the_search_in_its_order(site):
    page = site.page("search?q=water&language=en&sort=oldest")
    response = site.get(href(page, "CSL-JSON"))
    assert response.headers["content-disposition"] == 'attachment; filename="works.json"'
    assert [entry["title"] for entry in json.loads(response.text)] == titles(page) != []


def test_an_export_over_the_limit_names_its_setting(awkward):
    assert not awkward.page("search").xpath("//a[contains(@href, 'export=')]")
    assert "web_export_max_works" in awkward.page("search?export=csv", 400).text_content()


def test_a_search_for_a_name_offers_that_persons_page(site):
    (link,) = site.page("search?q=okonedo").xpath("//nav[@class='suggestions']//a/@href")
    assert link == "/" + site.path("persons", "Okonedo")


def test_a_saved_search_follows_a_merge(demo_copy):
    with Site(demo_copy) as before:
        pair = [before.path("persons", name) for name in ("Okonedo", "Whitlock")]
    demo_copy.decide("same", *pair)
    with Site(demo_copy) as after:
        one, other = (titles(after.page(f"search?person={path[8:]}")) for path in pair)
    assert one == other != []


@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("search?page=0", "page"),
        ("search?page=٣", "page"),
        ("search?from=soon", "from"),
        ("search?from=2020&to=2010", "from"),
        ("search?sort=size", "sort"),
        ("search?missing=colour", "missing"),
        ("search?export=skos", "export"),
        ("search?q=" + "a" * 2001, "q"),
        ("?lang=<el>", "lang"),
        ("collections/subjects/?part=-1", "part"),
        ("quality/Northmere?kind=cats", "kind"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_parameter_is_named_on_a_400_page(site, address, name):
    assert f"“{name}”" in texts(site.page(address, 400), "//p[@class='lead']")[0]


_NAMES = [
    *FACETS,
    "not_year",
    "not_role",
    "and_theme",
    "missing",
    "q",
    "from",
    "to",
    "min_pages",
    "page",
    "part",
    "sort",
    "after",
    "export",
    "lang",
    "kind",
]


@given(
    st.sampled_from(["search", "persons", "collections", "collections/places/", "quality/Northmere"]),
    st.lists(st.tuples(st.sampled_from(_NAMES), st.text(max_size=12) | st.integers().map(str)), max_size=3),
)
def test_no_parameter_makes_the_server_fail(site, path, parameters):
    assert site.get(f"/{path}", params=parameters).status_code in (200, 400)


def test_a_search_by_field_is_shown_kept_and_exported(site):
    page = site.page("search?in_title=shellfish&in_advisor=ruth+okonedo")
    assert titles(page) and all("shellfish" in title for title in titles(page))
    assert texts(page, "//nav[@class='active']//li") == ["Title shellfish", "Advisor ruth okonedo"]
    assert site.get(href(page, "BibTeX")).text.count("\n@") + 1 == len(titles(page))
    assert titles(site.page("search?in_title=shellfish&in_author=okonedo")) == []


@pytest.mark.parametrize("asked", ["q=shelfish", "in_title=shelfish"])
def test_did_you_mean_leads_to_the_search_that_finds_works(site, asked):
    page = site.page(f"search?{asked}")
    assert texts(page, "//p[@class='respelt']") == ["Did you mean shellfish?"]
    assert titles(site.page(page.xpath("//p[@class='respelt']/a/@href")[0]))
    assert not site.page(f"search?{asked}&to=1500").xpath("//p[@class='respelt']")


def test_what_is_typed_suggests_titles_too(awkward):
    found = awkward.get("/theses/search.suggest?q=water+clo&lang=es").json()
    assert [(one["text"], one["kind"]) for one in found] == [("Water clocks", "Obra")]
    assert awkward.page(found[0]["href"]).get("lang") == "es"
    assert awkward.get("/theses/search.suggest?q=%22*").json() == []


def test_the_page_says_how_it_read_the_search_and_why_each_work_is_a_hit(awkward):
    page = awkward.page("search?q=water&any_of=towers+clocks+meadows&none_of=fenn,+moss")
    assert texts(page, "//p[@class='aside reading']/code") == [
        "water AND (towers OR clocks OR meadows) NOT (fenn OR moss)"
    ]
    assert (titles(page), texts(page, "//p[@class='why']")) == (["Water clocks"], ["Has “water” · Has “clocks”"])


def test_a_typed_range_of_years_says_how_many_undated_works_it_left_out(awkward):
    page = awkward.page("search?q=water+year:2000..2030")
    assert (total(page), texts(page, "//p[@class='aside undated']")) == (2, ["1 undated work is left out"])
    assert titles(awkward.page(href(page, "1 undated"))) == ["Water meadows"]


def test_every_link_and_form_of_a_search_keeps_its_mode_and_language(site):
    page = site.page("search?q=watter+OR+water&by=words&lang=es&from=2000")
    links = page.xpath("//main//a[starts-with(@href, '/search?') and not(contains(@href, 'by=meaning'))]/@href")
    assert len(links) > 30 and [link for link in links if "by=words" not in link or "lang=es" not in link] == []
    for form in page.xpath("//main//form"):
        assert {("by", "words"), ("lang", "es")} <= set(form.form_values())


@pytest.mark.parametrize("format", ["bibtex", "ris", "csl-json", "apa", "csv", "ttl"])
def test_ticked_works_are_exported_with_the_search_its_date_and_its_revision(site, format):
    page = site.page("search?q=water+OR+%22a@b%22&from=2000")
    ticks, shown = page.xpath("//input[@name='tick']/@value"), titles(page)
    asked = dict(page.xpath("//form[@id='export']")[0].form_values()) | {"export": format, "tick": ticks[1]}
    text = site.get("/search", params=asked).text
    assert f"on {datetime.now(UTC).date()}, at revision {site.snapshot.manifest.revision}: water OR" in text
    assert f"From 2000. {total(page)} works. http://localhost:8000/search?q=water" in text
    assert [title[:20].lower() in text.lower() for title in shown[:2]] == [False, True]
    assert format != "bibtex" or text.count("@") == 1


def test_a_search_past_a_limit_is_refused_in_the_language_of_the_page(site):
    assert "16 niveles" in site.page("search?lang=es&q=" + "(" * 40 + "a" + ")" * 40, 400).text_content()
