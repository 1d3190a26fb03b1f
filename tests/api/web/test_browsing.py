from tests.api.web.visiting import href, texts

_NAMES = "//main//div/section/ul[contains(@class, 'index')]/li/span/a"


def test_the_pages_of_a_list_hold_every_entity_once(site):
    page, links = site.page("subjects"), []
    while True:
        links += page.xpath(f"{_NAMES}/@href")
        if not page.xpath("//a[@rel='next']"):
            break
        page = site.page(href(page, "Next"))
    assert len(links) == len(set(links)) == site.snapshot.manifest.counts["subjects"] > 60


def test_initials_are_offered_in_every_script(site):
    letters = site.page("persons").xpath("//nav[@aria-label='First letter']")[0]
    for letter in "OΣ":
        assert texts(site.page(href(letters, letter)), _NAMES)[0].startswith(letter)


def test_a_name_is_found_by_the_start_of_any_word(site):
    assert texts(site.page("persons?q=rut"), _NAMES) == ["Okonedo, Ruth A."]
