from tests.api.web.visiting import facts, href, rows, section, texts, titles


def test_advisor_and_student_lead_to_each_other(site):
    advisor = site.page(site.path("persons", "Okonedo"))
    student = site.page(href(section(advisor, "Students"), "Thornquist"))
    assert texts(section(student, "Advisors"), ".//a/span[1]") == ["Okonedo, Ruth A."]


def test_a_persons_works_can_be_narrowed_to_one_role(site):
    page = site.page(site.path("persons", "Whitlock"))
    examined = titles(site.page(href(page, "Examined")))
    assert "Water pollution and the shellfish beds in Galway" in examined
    assert set(examined) < set(titles(page))


def test_a_body_shows_what_is_above_and_beneath_it(site):
    page = site.page(site.path("bodies", "College of Earth Sciences"))
    assert texts(page, "//nav[@class='trail']//a") == ["Organisations", "Northmere University"]
    assert "Department of Geography" in texts(section(page, "Units"), ".//a")


def test_a_subject_shows_its_variants_neighbours_and_trend(site):
    page = site.page(site.path("subjects", "Machine learning") + "?lang=en")
    assert "Μηχανική μάθηση Greek" in facts(page)["Names"]
    assert facts(page)["Trend"][0] == "Rising"
    related = texts(section(page, "Related subjects"), ".//a/span[1]")
    assert related and "Machine learning" not in related


def test_a_place_plots_its_towns_by_their_coordinates(site):
    page = site.page(site.path("places", "Crete"))
    at = {texts(c, "title")[0].split(":")[0]: (float(c.get("cx")), float(c.get("cy"))) for c in page.xpath("//circle")}
    assert at["Chania"][0] < at["Heraklion"][0] < at["Sitia"][0]
    assert at["Chania"][1] < at["Ierapetra"][1]
    assert {row[0] for row in rows(page.xpath("//figure[contains(@class, 'map')]//table")[0])} == at.keys()
