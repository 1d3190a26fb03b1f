"""The site in Chromium. No request leaves the machine: the editors' files are answered from tests/node."""

import contextlib
import shutil
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

from api.web.editors import ASSETS
from tests.api.web.visiting import NODE, SCRIPTED
from tests.support import serving

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MODULES = NODE / "node_modules"
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH"),
    pytest.mark.skipif(not MODULES.is_dir(), reason="`make test-tools` has not been run"),
]

_QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
_FILES = {asset.url: MODULES / asset.package / asset.file for assets in ASSETS.values() for asset in assets}
_PATIENCE = 60_000
_SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter((found) => ["serious", "critical"].includes(found.impact))
    .map((found) => `${found.id}: ${found.nodes.slice(0, 3).map((node) => node.html.slice(0, 150))}`)"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=_PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[*_QUIET.split(), "--disable-sync"])


@pytest.fixture(scope="module")
def server(demo):
    with serving(demo) as url:
        yield url


@pytest.fixture
def open_page(browser, server):
    """Gives a page whose `outside` lists the requests that were stopped, and whose `errors` lists the console's."""
    with contextlib.ExitStack() as contexts:

        def opened(files=_FILES, suffix=b"", url=server, **options):
            page = contexts.enter_context(browser.new_context(base_url=url, **options)).new_page()
            page.set_default_timeout(_PATIENCE)
            page.outside, page.errors = [], []

            def answer(route):
                if file := files.get(route.request.url):
                    type = "text/css" if file.suffix == ".css" else "text/javascript"
                    headers = {"Access-Control-Allow-Origin": "*", "Content-Type": f"{type}; charset=utf-8"}
                    return route.fulfill(body=file.read_bytes() + suffix, headers=headers)
                page.outside.append(route.request.url)
                return route.abort()

            page.context.route(lambda address: not address.startswith(url), answer)
            page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
            page.on("pageerror", lambda error: page.errors.append(str(error)))
            return page

        yield opened


def findings(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate((MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8"))
    return page.evaluate(_SERIOUS)


def test_without_scripts_a_reader_goes_from_a_search_to_a_facet_a_work_its_advisor_and_a_collection(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("")
    page.get_by_role("searchbox").fill("water")
    page.keyboard.press("Enter")
    page.locator("#filters").get_by_role("link", name="Doctoral thesis").first.click()
    expect(page.get_by_role("navigation", name="Filters in force")).to_contain_text("Doctoral thesis")
    page.get_by_role("link", name="shellfish beds in Galway").click()
    page.get_by_role("complementary").get_by_role("link", name="Okonedo, Ruth A.").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Okonedo, Ruth A.")
    page.locator("#collections").get_by_role("link", name="Advisors").click()
    assert "/collections/advisors/" in page.url
    expect(page.locator("#works")).to_contain_text("shellfish beds in Galway")
    assert page.outside == page.errors == []


def test_suggestions_come_while_typing_and_the_keyboard_follows_one(open_page):
    page = open_page(locale="pt-BR")
    page.goto("")
    page.get_by_role("combobox").first.press_sequentially("okone")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Okonedo, Ruth A.Pessoa"])
    page.keyboard.press("ArrowDown")
    assert findings(page) == []
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Okonedo, Ruth A.")
    page.get_by_role("button", name="Ελληνικά").click()
    expect(page.locator(".eyebrow")).to_have_text("Πρόσωπο")
    assert page.outside == page.errors == []


def test_the_search_box_and_the_fields_are_sent_together(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("search")
    page.get_by_role("searchbox").fill("shellfish")
    page.get_by_role("textbox", name="Advisor").fill("okonedo")
    page.keyboard.press("Enter")
    expect(page.get_by_role("navigation", name="Filters in force")).to_contain_text("Advisor okonedo")
    expect(page.get_by_role("searchbox")).to_have_value("shellfish")


def test_on_a_phone_the_whole_menu_shows_and_a_sources_name_has_a_line_to_itself(open_page):
    page = open_page(viewport={"width": 360, "height": 800}, locale="es")
    page.goto("quality")
    boxes = [link.bounding_box() for link in page.locator(".masthead nav a").all()]
    assert len(boxes) == 7 and max(box["x"] + box["width"] for box in boxes) <= 360
    assert page.locator(".shares tbody th").first.bounding_box()["width"] > 300


def test_graphiql_runs_a_query(open_page):
    page = open_page()
    page.goto("graphql")
    page.locator(".graphiql-query-editor .CodeMirror").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text('{ works(search: "shellfish") { nodes { label } } }')
    page.get_by_role("button", name="Execute query").click()
    expect(page.locator(".result-window")).to_contain_text("shellfish beds in Galway")
    assert findings(page) == []
    assert page.outside == page.errors == []


def test_yasgui_runs_a_collections_query_and_a_typed_one_and_asks_nobody_else(open_page):
    page = open_page()
    page.goto("collections/years/2019")
    page.get_by_role("link", name="Open it in the SPARQL editor").click()
    expect(page.locator(".yasr")).to_contain_text("works/")
    page.locator(".yasqe .CodeMirror").click()
    page.keyboard.press("ControlOrMeta+A")
    # Typed prefixes, classes and properties are what its completers would look up elsewhere.
    page.keyboard.type("SELECT ?name { ?who a frbr:Person ; foaf:n")
    page.keyboard.press("Control+Space")
    page.keyboard.insert_text("ame ?name FILTER(CONTAINS(?name, 'Okon')) }")
    page.locator(".yasqe_queryButton").click()
    expect(page.locator(".yasr")).to_contain_text("Okonedo, Ruth A.")
    assert findings(page) == []
    page.get_by_role("button", name="Use the plain form").click()
    assert "PREFIX frbr: <http://purl.org/vocab/frbr/core#>" in page.locator("#query").input_value()
    assert page.outside == page.errors == []


@pytest.mark.parametrize("width", [1280, 360], ids=["full", "plain"])
@pytest.mark.parametrize(
    ("name", "old", "new", "result"),
    [
        ("sparql", "SELECT ('alpha' AS ?x) {}", "SELECT ('omega' AS ?x) {}", ".yasr"),
        ("graphql", "{ alpha: __typename }", "{ omega: __typename }", ".result-window"),
    ],
    ids=["sparql", "graphql"],
)
def test_an_edit_hides_the_old_answer_and_outlives_a_reload(open_page, width, name, old, new, result):
    page = open_page(viewport={"width": width, "height": 800})
    page.goto(f"{name}?{urlencode({'query': old})}")
    expect(page.locator("#switch")).to_be_visible()
    answer = page.locator(result if width > 640 else "#answer").get_by_text("alpha").first
    expect(answer).to_be_visible()
    page.locator(".yasqe .CodeMirror, .graphiql-query-editor .CodeMirror" if width > 640 else "#query").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text(new)
    expect(answer).to_be_hidden()
    page.wait_for_url("**/*omega*")
    page.reload()
    expect(page.locator("#switch")).to_be_visible()
    expect(page.locator("#query")).to_have_value(new)
    assert "alpha" not in page.locator(".workbench").inner_text()
    page.locator(".yasqe_queryButton, .graphiql-execute-button" if width > 640 else "#plain button").click()
    expect(page.locator(result if width > 640 else "#answer").get_by_text("omega").first).to_be_visible()
    assert page.outside == page.errors == []


@pytest.mark.parametrize("name", ASSETS)
@pytest.mark.parametrize("fault", [{"files": {}}, {"suffix": b"\n/**/"}], ids=["offline", "altered"])
def test_the_plain_form_works_where_an_editor_is_unreachable_or_altered(open_page, name, fault):
    page = open_page(**fault)
    page.goto(name)
    expect(page.locator("#editor")).to_have_attribute("data-failed", "true")
    page.get_by_role("button", name="Run the query").click()
    expect(page.locator("#answer h2")).to_be_visible()
    assert not page.evaluate("'Yasgui' in window || 'GraphiQL' in window")
    assert findings(page) == []


def test_every_kind_of_page_passes_axe_wide_and_light_and_on_a_dark_phone(open_page, site):
    crete = site.path("places", "Crete")
    doubtful = site.catalog.review()[0].sources[0]
    paths = [
        *("", "search?q=water&type=c_db06", "search?q=zzz", "collections", f"collections/{crete}", "places", "none"),
        *("quality", f"quality/{doubtful}", "profiles", "profiles/psepheda", "ontology"),
        *("analyse?by=year&by=department", "analyse?by=advisor", f"quality/{doubtful}?records=all"),
        *(site.path("works", "shellfish"), site.path("persons", "Whitlock"), crete),
        *(path for path in site.one_of_each_kind() if not path.startswith(("works", "persons", "places", "shelves"))),
    ]
    page, found = open_page(), {}
    for n, path in enumerate([*paths, "search?q=watter&in_title=pollution"]):
        # Greek has the longest words, so it takes every other page.
        page.set_extra_http_headers({"Accept-Language": ("el", "pt", "el", "en", "el", "es")[n % 6]})
        page.goto(path)
        for width, scheme in ((1280, "light"), (360, "dark")):
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(color_scheme=scheme)
            too_wide = page.evaluate("document.documentElement.scrollWidth") > width
            found[path, scheme] = findings(page) + ["it scrolls sideways"] * too_wide
    assert {where: faults for where, faults in found.items() if faults} == {}
    assert page.outside == [] and [error for error in page.errors if "404" not in error] == []


def test_markup_and_script_addresses_in_a_record_do_nothing_even_without_the_policy(open_page, awkward):
    with serving(awkward.catalog) as url:
        page = open_page(url=url, bypass_csp=True)
        page.goto("theses/search?q=wells")
        page.get_by_role("link", name=SCRIPTED).click()
        expect(page.get_by_role("heading", level=1)).to_have_text(SCRIPTED)
        page.locator(".tree").get_by_text("javascript:").first.click()
        assert page.evaluate("window.ran") is None
