"""The desk in Chromium, as `tessera desk` serves it."""

import contextlib
import re
import subprocess
from statistics import mode

import pytest
from playwright.sync_api import expect

from graphstore import Catalog
from tests.api.web import test_browser as site
from tests.support import TESSERA, column, serving

pytestmark = pytest.mark.slow

browser, pytestmark = site.browser, site.pytestmark

_VIOLATIONS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .map((found) => `${found.id}: ${found.nodes.slice(0, 3).map((node) => node.html.slice(0, 150))}`)"""


@contextlib.contextmanager
def at_desk(browser, directory, **options):
    command = [TESSERA, "desk", "--port", "0", "--data", str(directory)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            with browser.new_context(base_url=process.stdout.readline().strip(), **options) as context:
                page, errors = context.new_page(), []
                page.set_default_timeout(120_000)
                page.on("pageerror", lambda error: errors.append(str(error)))
                page.on("console", lambda said: "Content Security" in said.text and errors.append(said.text))
                page.goto("")
                yield page
                assert errors == []
        finally:
            process.terminate()
    assert process.returncode == 0


def check(page):
    """axe-core finds nothing of any severity, and the page is no wider than the window."""
    page.evaluate((site.MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8"))
    assert page.evaluate(_VIOLATIONS) == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def press(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)


def click(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()


def done(page):
    page.locator("#done").wait_for()
    check(page)
    return page.locator("#done").inner_text()


def test_a_librarian_does_the_four_tasks_on_a_real_spreadsheet(browser, shared, tmp_path):
    catalog = Catalog(tmp_path / "new")
    with at_desk(browser, catalog.directory) as page:
        # This repository exports its advisors as mere contributors.
        page.goto("add")
        page.get_by_label("Choose a file").set_input_files(shared / "corpora/spreadsheets/pucp.csv")
        advisors = page.locator("#essentials li", has_text="Advisor")
        expect(advisors).to_contain_text("missing")
        expect(page.get_by_role("row", name=re.compile("^creator"))).to_contain_text("Urbay Aleynikova")
        page.get_by_label("contributor", exact=True).select_option(label="Advisor")
        click(page, "Check again")
        expect(advisors).to_contain_text(re.compile(r"9\d%"))
        check(page)
        click(page, "Add these records")
        expect(page.get_by_role("progressbar")).to_be_visible()
        assert "saved as the profile pucp-csv-columns" in done(page)
        assert 'contributor = "advisor"' in (catalog.directory / "profiles/pucp-csv-columns.toml").read_text()
        assert len(column(catalog, "SELECT DISTINCT ?w { ?w rel:ths ?advisor }")) > 0.9 * catalog.status().works > 400

        first, second = catalog.review(limit=2)
        page.goto("review")
        shown = page.locator(".card h2")
        expect(shown).to_have_text([first.a_label, first.b_label])
        check(page)
        press(page, "3")
        expect(shown).to_have_text([second.a_label, second.b_label])
        press(page, "1")
        press(page, "z")
        expect(shown).to_have_text([second.a_label, second.b_label])
        press(page, "z")
        expect(shown).to_have_text([first.a_label, first.b_label])
        press(page, "1")
        expect(shown).to_have_text([second.a_label, second.b_label])
        press(page, "2")
        expect(page.locator("#state")).to_have_text("Every decision is published.")
        assert [(one.verdict, one.a_name) for one in catalog.decisions()] == [
            ("same", first.a),
            ("different", second.a),
        ]
        assert catalog.snapshot().locate(first.a).path == catalog.snapshot().locate(first.b).path

        page.goto("collect")
        page.locator("[name=in-text]").fill("educacion")
        page.get_by_label("Divide it by").select_option(label="Year")
        click(page, "Preview")
        previewed = int(page.locator("#preview .amount").inner_text().split()[0])
        check(page)
        page.get_by_label("Title of the collection").fill("Educación")
        click(page, "Save the collection")
        done(page)
        assert catalog.snapshot().collections.get("educacion/").size == previewed > 10

        advisor = mode(column(catalog, "SELECT ?name { ?w rel:ths/rdfs:label ?name }"))
        page.goto("describe")
        page.get_by_role("link", name="TCDMeta").click()

        def field(name):
            return page.locator(f'[data-field="{name}"]')

        field("heal.type").locator("select").select_option("masterThesis")
        field("heal.title").locator("input").fill("Una tesis inventada sobre la educación rural")
        field("heal.creatorName").locator("input").fill("Inventada, Ana")
        field("heal.advisorName").locator("input").press_sequentially(advisor[:-3])
        expect(page.locator(f'#suggestions option[value="{advisor}"]')).to_be_attached()
        field("heal.advisorName").locator("input").fill(advisor)
        click(page, "Save the thesis")
        expect(page.locator("#findings")).to_contain_text("Distinguished: is mandatory and missing")
        expect(field("heal.title")).to_contain_text("has no language")
        check(page)
        field("heal.keyword").locator("input").fill("Escuelas rurales")
        field("heal.keyword").get_by_label("Language").select_option("es")
        field("heal.keyword").get_by_role("button").click()
        page.keyboard.type("Internados")
        for name in ("heal.title", "heal.advisorName"):
            field(name).get_by_label("Language").select_option("es")
        field("TCD:Distinguished").locator("select").select_option(label="Yes")
        field("TCD:Survey").locator("select").select_option(label="No")
        click(page, "Save the thesis")
        assert done(page) == "It is saved and published."
    mine = '?w dcterms:creator/rdfs:label "Inventada, Ana" ; tsr:distinguished true'
    assert column(catalog, f"SELECT ?name {{ {mine} ; rel:ths/rdfs:label ?name }}") == [advisor]
    assert column(catalog, f"SELECT ?s {{ {mine} ; dcterms:subject/rdfs:label ?s }}") == [
        "Escuelas rurales",
        "Internados",
    ]
    assert catalog.snapshot().collections.get("educacion/").size == previewed + 1
    assert catalog.check() == []


def test_every_page_passes_axe_in_greek_on_a_narrow_dark_screen(browser, demo_copy):
    narrow = {"viewport": {"width": 360, "height": 740}, "locale": "el", "color_scheme": "dark"}
    with at_desk(browser, demo_copy.directory, **narrow) as page:
        work = column(demo_copy, "SELECT ?w { ?w a frbr:Work }")[0]
        theme = column(demo_copy, "SELECT ?t { ?t a tsr:Theme }")[0]
        pages = ["", "review", "find?q=a", f"find/{work}?collection=a&other=a", f"find/{theme}", "decisions", "nowhere"]
        for path in [*pages, "collect", "collect?by=sparql", "describe", "describe/form?profile=mtd-br", "add"]:
            page.goto(path)
            check(page)
        assert page.locator("html").get_attribute("lang") == "el"
        page.evaluate(
            """() => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File(["title,zzz\\nA constructed title,a < b & c"], "dropped.csv"));
                document.querySelector("#drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }"""
        )
        expect(page.get_by_role("row", name="zzz")).to_contain_text("a < b & c")
        check(page)


def test_real_records_are_corrected_imported_again_and_seen_on_the_site(browser, shared, tmp_path):
    catalog, file = Catalog(tmp_path / "data"), shared / "corpora/spreadsheets/bdtd.csv"
    catalog.ingest(file)
    with at_desk(browser, catalog.directory) as page:
        page.goto("mend?list=garbled")
        check(page)
        chore = page.locator("#chores li", has=page.get_by_label("Title"), has_text="spell these words so").first
        garbled, mended = chore.get_by_role("link").inner_text(), chore.get_by_label("Title").input_value()
        assert "?" in garbled and "?" not in mended
        work = chore.get_by_role("link").get_attribute("href")
        with page.expect_navigation():
            chore.get_by_role("button", name="Save").click()
        done(page)
        page.goto(work)
        page.get_by_label("Add: Subject", exact=True).fill("Assunto inventado")
        click(page, re.compile("^Add ?: Subject$"))
        done(page)

        page.goto("add")
        page.get_by_label("Choose a file").set_input_files(file)
        click(page, "Add these records")
        done(page)
        expect(page.locator("#state")).to_have_text("Every decision is published.")
        for address in (
            "changes",
            "correct/many?source=bdtd.csv&field=role&action=replace&old=committee&value=advisor",
        ):
            page.goto(address)
            check(page)
        with serving(catalog) as url:
            page.goto(f"{url}search?q=%22Assunto+inventado%22")
            page.get_by_role("link", name=mended).click()
            expect(page.get_by_role("heading", level=1)).to_have_text(mended)
            expect(page.locator("#corrected")).to_contain_text(garbled[:40])


def test_a_half_filled_form_outlasts_back(browser, demo_copy):
    with at_desk(browser, demo_copy.directory) as page:
        page.goto("describe/form?profile=tcdmeta")
        keywords = page.locator('[data-field="heal.keyword"]')
        keywords.locator("input").fill("Kelp")
        keywords.get_by_role("button").click()
        page.keyboard.type("Tides")
        page.goto("decisions")
        page.go_back()
        expect(keywords.locator("input").nth(1)).to_have_value("Tides")
        expect(keywords.locator("input").first).to_have_value("Kelp")


def test_the_form_offers_headings_for_its_title(browser, demo_copy):
    with at_desk(browser, demo_copy.directory) as page:
        page.goto("describe/form?profile=tcdmeta")
        keywords = page.locator("fieldset:has(#headings)")
        keywords.locator("input").first.fill("Kelp")
        page.locator("[data-target=title] input").first.fill("Wind farms and the birds of an island")
        page.keyboard.press("Tab")
        keywords.get_by_role("button", name="Wind power").click()
        expect(keywords.locator("input").nth(1)).to_have_value("Wind power")
        expect(keywords.get_by_role("button", name="Birds")).to_be_visible()
        check(page)
