"""Correcting, removing and stopping at the desk, on the constructed sample."""

import threading
import time

from lxml import html

from api.desk.writer import Job, Result
from tests.mock_provider import MockProvider, Reply, providing
from tests.support import column, select, write_csv


def form_with(page, text):
    forms = html.fromstring(page.text).xpath("//main//form")
    return next(n for n, form in enumerate(forms) if text in " ".join(form.text_content().split()))


def test_a_work_is_corrected_on_its_page_and_a_refusal_keeps_what_was_typed(curator):
    work = column(curator.catalog, "SELECT ?w { ?w a frbr:Work ; rel:ths ?a ; tsr:year ?y }")[-1]
    page = curator.get(f"correct/{work}")
    refused = curator.submit(
        page, {"value": "<b>Write</b> to a@example.org", "action": "set"}, form_with(page, "Save: Title")
    )
    assert "never published" in curator.read(refused, "//*[@role='alert']") and "&lt;b&gt;Write" in refused.text
    stored = curator.submit(page, {"value": "1 < 2 & tides", "action": "set"}, form_with(page, "Save: Title"))
    assert "Title = 1 < 2 & tides" in curator.read(stored, "//*[@id='done']")
    curator.submit(page, {"value": "editor"}, form_with(page, "Change role"))
    curator.catalog.desk.review.publish()
    assert curator.catalog.snapshot().graph.label(work).value == "1 < 2 & tides"
    assert "1 < 2 & tides" in curator.read(curator.get("changes"), "//ins")
    assert "1 < 2 & tides" in curator.get("changes/changes.csv").text


def test_a_search_is_corrected_after_a_preview(curator):
    asked = {"q": "water", "field": "subject", "action": "add", "value": "Wet things"}
    page = curator.get("correct/many", params=asked)
    assert "records would change" in curator.read(page, "//*[@id='preview']")
    curator.submit(page, {}, form_with(page, "Correct them"))
    curator.catalog.desk.review.publish()
    assert len(column(curator.catalog, 'SELECT ?w { ?w dcterms:subject/rdfs:label "Wet things" }')) > 3


def test_every_list_shows_as_many_as_it_counts(curator):
    for name, count in curator.catalog.desk.worklists.counts().items():
        assert len(
            html.fromstring(curator.get("mend", params={"list": name}).text).xpath("//*[@id='chores']/li")
        ) == min(count, 25)


def test_a_field_with_no_works_is_chosen_by_its_portuguese_name(curator):
    work = column(curator.catalog, "SELECT ?w { ?w a frbr:Work }")[1]
    assert not curator.catalog.snapshot().collections.get("fields/2.10")
    page = curator.get(f"correct/{work}")
    curator.submit(page, {"value": "Nanotecnologia"}, form_with(page, "Add: Field"))
    curator.catalog.desk.review.publish()
    assert curator.catalog.why(work, "fields/2.10")


def test_a_merge_says_which_name_stays_and_a_theme_is_found_by_its_address(curator):
    catalog = curator.catalog
    (one, _), (other, name) = select(
        catalog, "SELECT DISTINCT ?p ?name { ?w dcterms:creator ?p . ?p a frbr:Person ; rdfs:label ?name }"
    )[:2]
    page = curator.get(f"find/{one}", params={"other": f"{catalog.snapshot().base}{other}"})
    curator.submit(page, {}, form_with(page, f"Merge as “{name}”"))
    catalog.desk.review.publish()
    assert catalog.snapshot().graph.label(catalog.snapshot().locate(one).path).value == name
    theme = column(catalog, "SELECT ?t { ?t a tsr:Theme }")[0]
    assert (
        f"find/{theme}"
        in curator.get("find", params={"q": f"{catalog.snapshot().base}collections/{theme}?lang=pt"}).text
    )


def test_a_record_and_then_its_source_are_removed(curator, tmp_path):
    rows = [{"id": id, "title": f"Constructed {id}"} for id in ("kelp", "moss")]
    curator.catalog.ingest(write_csv(tmp_path / "a.csv", *rows), source="to go")
    curator.submit(curator.get("remove", params={"source": "to go", "id": "kelp"}), {})
    page = curator.get("remove", params={"source": "to go"})
    assert "nothing was removed" in curator.read(curator.submit(page, {"confirmed": "yes"}))
    assert curator.catalog.desk.intake.sources()["to go"] == 1
    assert "It is removed" in curator.read(curator.submit(page, {"confirmed": "to go"}))
    assert "to go" not in curator.catalog.desk.intake.sources()


def test_a_harvest_holds_up_no_other_save_and_can_be_stopped(curator):
    provider, is_waiting = MockProvider(size=7), threading.Event()

    def busy(arguments):
        if "resumptionToken" in arguments:
            is_waiting.set()
            return Reply(status=503, headers={"Retry-After": "250"})
        return None

    provider.fault = busy
    with providing(provider):
        page = curator.post("add/harvest", data={"url": provider.url, "source": "Slow"})
        assert is_waiting.wait(120)
        other = curator.desk.writer.submit(Job("describe", "Another", Result))
        while not other.ended:
            time.sleep(0.05)
        assert "Stop the harvest" in curator.read(page := curator.get(page.url))
        assert "It was stopped" in curator.read(curator.submit(page, {}))
    assert curator.catalog.status().sources["Slow"] == 3


def test_adding_under_another_profile_says_that_nothing_was_added(curator):
    page = curator.get(curator.upload("renamed.csv", b'Title,Author\nTide pools,"Lobo, Rita"\n'))
    assert "Nothing has been added yet" in curator.read(curator.submit(page, {"do": "ingest", "base": "dspace"}))
    assert "1 record was read" in curator.read(curator.submit(page, {"do": "ingest", "source": "another name"}))


def test_the_form_begins_with_the_title(curator):
    assert curator.read(curator.get("describe/form", params={"profile": "mtd-br"}), "//legend/span").startswith("Title")


def test_headings_are_accepted_and_rejected_one_by_one_and_an_accepted_one_goes_back(curator):
    lists, catalog = curator.catalog.desk.worklists, curator.catalog
    first = lists.heading("")
    page = curator.submit(curator.get("mend", params={"list": "headings"}), {"verdict": "accept"})
    second = lists.heading("")
    assert second.place > first.place and second.label.value in curator.read(page, "//h1")
    curator.submit(page, {"verdict": "reject"})
    catalog.desk.review.publish()
    assert first.label.value in [one.new for one in catalog.pending() if one.field == "subject"]
    assert second.path not in catalog.snapshot().graph.paths(second.work.path, "tsr:inferredHeading")
