import pytest

from api.translation import speaking
from api.translation.upkeep import bare_words, faults
from api.web.wording import DOMAIN, evidence
from graphstore.search.works import Selection
from ontology.reasons import all_of, because
from tests.api.web.visiting import facts, section, texts


def test_every_message_is_translated_with_its_values():
    assert list(faults(DOMAIN)) == []


def test_no_template_holds_words_outside_a_message():
    assert bare_words(DOMAIN) == {"GraphQL", "SPARQL", "OAI-PMH"}


def test_no_heading_label_or_button_of_a_greek_page_is_left_in_english(site):
    """This finds the words that code passes to a template without translating them."""
    own = "//h2[not(a)] | //dt[not(code)] | //summary | //thead//th | //p[@class='eyebrow'] | //main//button"
    paths = ["", "search?q=water&from=2000", "collections", "persons", "quality", "profiles/psepheda", "none"]
    found = set()
    for path in [*paths, *site.one_of_each_kind()]:
        page = site.page(path, 404 if path == "none" else 200, headers={"Accept-Language": "el"})
        found |= {text for text in texts(page, own) if text.isascii() and any(map(str.isalpha, text))}
    assert found == set()


def test_every_reason_for_the_demos_collections_is_translated(site):
    snapshot = site.snapshot
    works = map(snapshot.summary, snapshot.works.every(Selection()))
    why = snapshot.collections.why
    rules = {one.why for work in works for path in snapshot.collections.of_work(work.id) for one in why(work, path)}
    with speaking(["el"]):
        untranslated = {rule for rule in rules if evidence(rule)[0].isascii()}
    # The criteria of distinction are named by the library.
    assert len(rules) > 20 and len(untranslated) <= 1, untranslated


@pytest.mark.parametrize(
    ("reason", "english", "portuguese"),
    [
        (
            all_of(because("same-name"), because("collaborators", 2)),
            "same name, 2 collaborators in common",
            "mesmo nome, 2 colaboradores em comum",
        ),
        (
            because("same-id", "ORCID").but(because("years-differ")),
            "same ORCID; but the years differ",
            "mesmo ORCID; mas os anos diferem",
        ),
        (because("has-initials", "Ba, {x}"), '"Ba, {x}" has its initials', "“Ba, {x}” tem as suas iniciais"),
        (because("has-initials", "same year"), '"same year" has its initials', "“same year” tem as suas iniciais"),
        (because("message", "Top {grade}"), "Top {grade}", "Top {grade}"),
    ],
)
def test_a_reason_is_translated_and_its_arguments_stay_text(reason, english, portuguese):
    with speaking(["pt"]):
        assert evidence(reason) == portuguese
    assert evidence(reason) == english


@pytest.mark.parametrize(
    ("query", "accepted", "language"),
    [("", "", "en"), ("", "de, pt-BR;q=0.8, en;q=0.5", "pt"), ("?lang=el", "es", "el"), ("?lang=de", "es", "en")],
)
def test_the_parameter_chooses_the_language_and_else_the_browser(site, query, accepted, language):
    page = site.page(f"/{query}", headers={"Accept-Language": accepted})
    assert page.get("lang") == language
    assert any(said in page.text_content() for said in ("modelo de linguagem", "γλωσσικό μοντέλο")) == (
        language != "en"
    )


def test_a_works_page_in_portuguese(site):
    page = site.page(site.path("works", "shellfish Galway") + "?lang=pt")
    assert texts(page, "//p[@class='eyebrow']") == ["Tese de doutorado · 2018"]
    assert texts(page, "//p[@class='node']/a")[:3] == ["Versão em inglês", "Formato eletrônico", "Arquivo PDF"]
    assert facts(section(page, "Suas coleções, e por quê"))["Tipos"][0].startswith("Tese de doutorado")


def test_an_error_is_given_in_the_readers_language(site):
    assert "El parámetro «from» debe ser" in site.page("search?from=x&lang=es", 400).text_content()
    assert "El catálogo no tiene nada" in site.page("works/0?lang=es", 404).text_content()
