import pytest

from ontology.terms import KINDS
from tests.api.web.visiting import SCRIPTED, Site, crawl, facts, href, rows, section, texts


@pytest.mark.slow
def test_a_crawl_of_the_demo_finds_no_broken_link(site):
    statuses, lost = crawl(site)
    assert {address: status for address, status in statuses.items() if status != 200} == {}
    assert lost == set()
    reached = {address.split("/")[1] for address in statuses if address.count("/") > 1}
    assert reached >= {*KINDS, "quality", "profiles", "static"} - {"contributions", "concepts"}


def test_under_a_path_prefix_every_link_keeps_it_and_answers(awkward):
    statuses, lost = crawl(awkward, "/theses/")
    assert {address: status for address, status in statuses.items() if status != 200} == {}
    assert lost == set()
    assert all(address.startswith("/theses/") for address in statuses)
    assert {"/theses/collections/odd/a%20b/c%3Fd.txt", "/theses/quality/a%2Fb%20%3F%23%25"} <= statuses.keys()


def test_every_kind_of_node_has_a_page_with_a_strict_policy(site):
    for path in ["", "search", "ontology", "collections", "quality", "profiles", *site.one_of_each_kind()]:
        response = site.get(f"/{path}")
        policy = response.headers["content-security-policy"]
        assert response.status_code == 200, path
        assert "default-src 'none'" in policy and "unsafe" not in policy and "http" not in policy
        assert "Accept-Language" in response.headers["vary"], path


def test_home_counts_the_catalogue_and_charts_every_dated_work(site):
    page = site.page("")
    assert f"{site.snapshot.manifest.counts['works']} Works" in texts(page, "//ul[@class='figures']/li")
    (table,) = page.xpath("//figure//table")
    assert sum(int(size) for _, size in rows(table)) == site.snapshot.collections.get("years/").size
    assert {"Subjects", "Places", "Topics"} <= set(texts(page, "//ul[@class='cards']//h3"))


def test_an_empty_catalogue_has_working_pages(catalog):
    catalog.init()
    with Site(catalog) as empty:
        assert "The catalogue is empty" in empty.page("").text_content()
        assert set(crawl(empty)[0].values()) == {200}


def test_markup_in_a_title_stays_text(awkward):
    work = awkward.path("works", "wells")
    assert awkward.snapshot.summary(work[6:]).label.value == SCRIPTED
    assert texts(awkward.page(work), "//h1") == [SCRIPTED]
    for path in (work, "search?q=water+script", "search?q=%22%3E%3Cscript%3E", "collections/years/2020", "persons"):
        assert not awkward.page(path).xpath("//script[not(@type)] | //*[@onerror]"), path


def test_only_web_and_ftp_addresses_become_links(awkward):
    page = awkward.page(awkward.path("works", "wells"))
    assert "javascript:" in section(page, "Versions, formats and copies").text_content()
    for shown in [page, *map(awkward.page, page.xpath("//li[@class='items']/p[@class='node']/a/@href"))]:
        assert not shown.xpath("//*[starts-with(@href, 'javascript') or starts-with(@content, 'javascript')]")
    assert href(awkward.page(awkward.path("works", "towers")), "Read the PDF") == "ftp://example.org/b.pdf"


@pytest.mark.parametrize(
    ("options", "title", "lang"),
    [
        ({}, "Κρήτη", "el"),
        ({"params": {"lang": "en"}}, "Crete", None),
        ({"headers": {"Accept-Language": "en-GB, el;q=0.8"}}, "Crete", None),
        ({"headers": {"Accept-Language": "el;q=0, xx"}}, "Crete", None),
        ({"headers": {"Accept-Language": "*, ;;q=x, xx;q=0.9, el;q=0.5"}}, "Κρήτη", "el"),
    ],
)
def test_the_readers_language_picks_the_label(site, options, title, lang):
    page = site.page(site.path("places", "Crete"), **{"headers": {"Accept-Language": "el-GR"}, **options})
    (heading,) = page.xpath("//h1")
    assert heading.text == title and heading.get("lang") in (lang, lang or "en")


def test_a_chosen_language_is_kept_by_links_and_forms(site):
    page = site.page("search?q=water&lang=el")
    assert all("lang=el" in link for link in page.xpath("//main//a[starts-with(@href, '/')]/@href"))
    assert all(form.xpath(".//input[@name='lang']/@value") == ["el"] for form in page.xpath("//main//form"))


def test_the_vocabulary_page_has_an_anchor_for_each_term(site):
    (term,) = site.page("ontology").xpath("//article[@id='member']")
    assert "tsr:member" in texts(term, "h3")[0] and "frbr:Work" in texts(term, ".//td")


def test_a_missing_page_says_so_as_a_page(site):
    for path in ("works/none", "quality/none", "profiles/none", "static/none.css"):
        assert texts(site.page(path, 404), "//h1") == ["There is no such page"]


def test_a_source_record_leads_to_its_work_source_and_profile(awkward):
    record = awkward.page(href(awkward.page(awkward.path("works", "towers")).xpath("//aside/section[3]")[0], "b"))
    assert texts(record, "//nav[@class='trail']//a") == ["Water towers"]
    assert (facts(record)["Source"], facts(record)["Read with the profile"]) == (["a/b ?#%"], ["Graded theses"])
