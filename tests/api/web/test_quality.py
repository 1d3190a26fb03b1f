from tests.api.web.visiting import href, rows, section, texts


def test_a_source_shows_completeness_and_warnings_with_their_records(awkward):
    page = awkward.page(href(awkward.page("quality"), "a/b"))
    core = {name: rest for name, *rest in rows(page.xpath("//table")[0])}
    assert (core["Title"], core["Author"]) == (["80%", "1 without"], ["80%", "1 without"])
    assert core["Main advisor"] == ["0%", "5 without"]
    (warning,) = section(page, "Warnings").xpath(".//dd[contains(., 'Sprng')]")
    assert "Water meadows" in awkward.page(href(warning, "d")).text_content()


def test_doubtful_pairs_are_those_of_the_review_queue(site):
    doubt = site.catalog.review()[0]
    pairs = section(site.page(f"quality/{doubt.sources[0]}"), "Doubtful pairs")
    assert pairs.xpath(".//tbody/tr[1]//a/@href") == [f"/{doubt.a}", f"/{doubt.b}"]
    assert doubt.reason[1:] in texts(pairs, ".//tbody/tr[1]")[0]
