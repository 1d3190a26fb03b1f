import pytest
from markupsafe import Markup

from api.translation import Domain, language, reader, speaking
from api.translation.upkeep import bare_words, faults, update

PAGE = """<p title="Hint">{{ tr('Hello, {name}', name=name) }} {{ trn('{count} work', '{count} works', n) }} bare
<code>tessera</code> {{ trc('verb', 'Search') }}</p>"""


@pytest.fixture
def domain(tmp_path):
    (tmp_path / "page.html").write_text(PAGE)
    domain = Domain(tmp_path)
    update(domain)
    return domain


def translate(domain, *texts):
    file = domain.file("pt")
    header, _, body = file.read_text().partition("\n\n")
    for text in texts:
        body = body.replace('""', f'"{text}"', 1)
    file.write_text(f"{header}\n\n{body}")


def test_a_page_takes_its_words_plurals_and_numbers_from_the_catalogue(domain):
    translate(domain, "Olá & {name}", "Buscar", "{count} obra", "{count} obras")
    update(domain)
    assert not [fault for fault in faults(domain) if fault.startswith("pt")]
    templates = domain.templates(domain.folder)
    page = templates.from_string(PAGE)
    with speaking(["de", "PT-br", "en"]):
        assert "Olá &amp; &lt;b&gt;{n} 12.345 obras" in page.render(name="<b>{n}", n=12345)
        assert "Olá &amp; <b> 0 obras" in page.render(name=Markup("<b>"), n=0)
        assert "1 obra bare\n<code>tessera</code> Buscar" in page.render(name="", n=1)
    assert language() == "en"
    assert "12,345 works" in page.render(name="", n=12345)


def test_what_is_untranslated_or_unmarked_is_found(domain):
    translate(domain, "Olá, {nome}", "Buscar", "{count} obra")
    assert [fault for fault in faults(domain) if fault.startswith("pt")] == [
        "pt: other values than the English: Hello, {name}",
        "pt: untranslated: {count} work",
    ]
    assert bare_words(domain) == {"Hint", "bare"}


@pytest.mark.parametrize(
    ("code", "text", "shown"),
    [
        ("en", "2016-04-15T00:00:00Z", "15 April 2016"),
        ("el", "2016-04-15", "15 Απριλίου 2016"),
        ("el", "2016-04", "Απρίλιος 2016"),
        ("pt", "2016-04", "abril de 2016"),
        ("es", "2016-04-15", "15 de abril de 2016"),
        *(("en", text, text) for text in ("2016", "2016-17", "2016-02-30", "Spring 2016", "0000-01-01")),
    ],
)
def test_dates(code, text, shown):
    with speaking([code]):
        assert reader.day(text) == shown
