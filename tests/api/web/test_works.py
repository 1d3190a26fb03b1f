import json
import re

import pytest

from tests.api.web.visiting import SCRIPTED, facts, href, section, texts
from tests.clients import client_of
from tests.support import column, write_csv


@pytest.fixture(scope="module")
def page(site):
    """A thesis that two records describe, one of the printed copy and one of the file."""
    return site.page(site.path("works", "shellfish Galway"))


def test_a_title_that_two_records_give_is_shown_once(page):
    assert texts(page, "//h1 | //p[@class='subtitle']") == ["Water pollution and the shellfish beds in Galway"]


def test_the_tree_gives_plain_words_first_and_frbr_second(page):
    assert [" ".join(texts(node, "a | span[@class='term']")) for node in page.xpath("//p[@class='node']")] == [
        "English version Expression",
        "Electronic format Manifestation",
        "PDF file Item",
        "Print format Manifestation",
        "Library copy Item",
    ]


def test_people_and_the_chain_of_granting_bodies_are_listed(page):
    details = facts(section(page, "Details"))
    assert details["Advisor"] == ["Okonedo, Ruth A."]
    assert details["Granted by"] == ["Department of Geography", "College of Earth Sciences", "Northmere University"]


def test_a_collection_comes_with_its_reason_unless_that_is_evident(site, page):
    reasons = facts(section(page, "Its collections, and why"))
    assert reasons["Advisors"] == ["Okonedo, Ruth A. 4 works"]
    assert "of this type" not in page.text_content()
    greek = facts(section(site.page(site.path("works", "fertilisers Heraklion")), "Its collections, and why"))
    assert any("Heraklion" in reason and "” in its" in reason for reason in greek["Places"])


def test_sources_citation_and_similar_works_are_given(site, page):
    assert "Why these are one work" in section(page, "2 source records").text_content()
    assert texts(page, "//p[contains(@class, 'citation')]")[0].startswith("Thornquist, M. (2018). Water pollution")
    assert site.get(href(page, "BibTeX")).text.count("@phdthesis") == 1
    assert texts(section(page, "Related works"), ".//h3")


def test_the_full_text_leads_and_related_works_come_before_the_records_details(page):
    assert texts(page, "//main//header//p[@class='actions']/a") == ["Read the PDF", "Related works"]
    headings = texts(page, "//main//h2")
    assert headings.index("Related works") < headings.index("Details") < headings.index("Versions, formats and copies")


def test_a_work_that_cannot_be_read_online_says_so(awkward):
    page = awkward.page(awkward.path("works", "meadows"))
    assert href(page, "The catalogue has no open link") == "#copies"


def test_every_rdf_form_is_linked(site, page):
    types = [
        site.get(link).headers["content-type"].split(";")[0] for link in section(page, "As data").xpath(".//@href")
    ]
    assert types == ["text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"]


def test_machines_get_json_ld_and_citation_tags(page):
    data = json.loads(page.xpath("//script[@type='application/ld+json']")[0].text)
    assert (data["@type"], data["datePublished"], data["author"][0]["name"]) == ("Thesis", "2018", "Thornquist, Maren")
    tags = {tag.get("name"): tag.get("content") for tag in page.xpath("//meta[starts-with(@name, 'citation_')]")}
    assert tags["citation_dissertation_institution"] == "Northmere University"
    assert tags["citation_pdf_url"] == data["encoding"][0]["contentUrl"] == href(page, "Read the PDF")


def test_a_closing_script_tag_does_not_end_the_json_ld(awkward):
    (script,) = awkward.page(awkward.path("works", "wells")).xpath("//script")
    assert json.loads(script.text)["name"] == SCRIPTED


def test_a_profiles_own_field_is_shown(awkward):
    assert facts(awkward.page(awkward.path("works", "wells")))["Final grade"] == ["9.5"]


def test_of_two_untagged_abstracts_only_the_first_is_taken_to_be_in_the_works_language(awkward):
    shown = awkward.page(awkward.path("works", "clocks")).xpath("//div[@class='prose']")
    assert [(text.text_content(), text.get("lang")) for text in shown] == [("Relógios.", "pt"), ("Clocks.", None)]


def test_titles_carry_their_language_and_the_readers_comes_first(site):
    path = site.path("works", "ventilation microcontroller")
    for wanted, order in (("en", ["en", "el"]), ("el", ["el", "en"]), ("ja", ["el", "en"])):
        assert site.page(f"{path}?lang={wanted}").xpath("//h1/@lang | //p[@class='subtitle']/@lang") == order


def test_a_timestamp_is_shown_as_a_day_and_not_again_as_written(awkward):
    work = awkward.page(awkward.path("works", "towers"))
    version = awkward.page(work.xpath("//p[@class='node']/a/@href")[0])
    assert facts(version)["Defended"] == ["9 March 2021"]
    assert "T00:00" not in version.text_content()


def test_google_scholar_gets_a_whole_date_or_a_year(catalog, tmp_path):
    rows = [{"id": day, "title": f"Issued {day}", "year": day} for day in ("2019-05", "2018-04-03")]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    with client_of(catalog) as client:
        pages = [client.get(f"/{work}.html").text for work in column(catalog, "SELECT ?w { ?w a frbr:Work }")]
    dates = {re.search(r'name="citation_publication_date" content="(.*?)"', page)[1] for page in pages}
    assert dates == {"2019", "2018/04/03"}
