"""The desk's tasks through its forms. Every record here is constructed."""

import shutil
from importlib.resources import files

import pytest

from api.desk.wording import DOMAIN
from api.translation.upkeep import bare_words, faults
from graphstore import Catalog
from graphstore.operations.desk import searches
from graphstore.search.works import Selection
from tests.mock_provider import MockProvider, providing
from tests.support import column, select


def test_every_word_is_translated():
    assert (list(faults(DOMAIN)), bare_words(DOMAIN)) == ([], {"DSpace"})


def test_the_browser_chooses_the_language_until_the_curator_does(curator, monkeypatch):
    monkeypatch.setattr(curator.desk.seats[""], "language", "")
    assert curator.read(curator.get("", headers={"Accept-Language": "pt-BR"}), "//h1") == "Mesa do curador"
    curator.get("?lang=el")
    assert curator.read(curator.get("add", headers={"Accept-Language": "pt-BR"}), "//h1") == "Προσθήκη εγγραφών"


def test_a_correction_keeps_the_guesses_beside_it_and_is_used_again(curator):
    content = b"Title,Kol1,Kol2\n" + b"".join(b"Harbour study %d,%d,wet%d\n" % (n, 2001 + n, n) for n in range(6))
    page = curator.get(curator.upload("harbours.csv", content))
    assert "a guess" in curator.read(page, "//tr[th/label='Kol1']")
    page = curator.submit(page, {"column:Kol2": "subject", "do": "ingest"})
    assert "6 records were read. Your corrections are saved as the profile harbours-csv-columns" in curator.read(page)
    asked = 'SELECT ?y ?s { ?w rdfs:label "Harbour study 2" ; tsr:year ?y ; dcterms:subject/rdfs:label ?s }'
    assert [(year, subject.lower()) for year, subject in select(curator.catalog, asked)] == [("2003", "wet2")]
    again = curator.get(curator.upload("harbours.csv", content))
    assert curator.read(again, "//select[@name='column:Kol2']/option") == "Subject"
    renamed = curator.get(curator.upload("later.csv", content))
    assert curator.read(renamed, "//*[@id='origin']") == "This file will update the source harbours.csv."
    assert curator.read(renamed, "//select[@name='column:Kol2']/option") == "Subject"
    assert "Unchanged 6" in curator.read(curator.submit(renamed, {"do": "ingest"}))
    # These rows have no id, and another reading of them must not make them new records.
    assert "Added 0 Updated 6" in curator.read(curator.submit(again, {"column:Kol2": "ignore", "do": "ingest"}))
    assert select(curator.catalog, asked) == []
    page = curator.get(curator.upload("harbours.csv", content))
    assert "Added 0 Updated 6" in curator.read(curator.submit(page, {"column:Kol2": "note", "do": "ingest"}))


def test_a_column_that_is_made_private_later_is_no_longer_published(curator):
    content = b'Title,Author,Notes\nQuay study,"Lobo, Rita",Owes a fine\nPier study,"Paiva, Nuno",Owes two\n'
    asked = 'SELECT ?text { ?x ?p ?text FILTER(STRSTARTS(STR(?text), "Owes")) }'
    curator.submit(curator.get(curator.upload("quays.csv", content)), {"do": "ingest"})
    assert len(column(curator.catalog, asked)) == 2
    curator.submit(curator.get(curator.upload("quays.csv", content)), {"column:Notes": "private", "do": "ingest"})
    assert (column(curator.catalog, asked), curator.catalog.desk.intake.sources()["quays.csv"]) == ([], 2)


def test_a_plain_ingest_keeps_what_the_desk_made_private_and_the_desk_removes_what_a_file_lacks(curator, tmp_path):
    rows = [b"Title,Author,Comments\n", *(b'Weir survey %d,"Reis%s, Ana",Marten\n' % (n, b"s" * n) for n in range(3))]
    page = curator.get(curator.upload("weirs.csv", b"".join(rows)))
    curator.submit(page, {"column:Comments": "private", "do": "ingest"})
    (tmp_path / "weirs (1).csv").write_bytes(b"".join(rows))
    assert curator.catalog.ingest(tmp_path / "weirs (1).csv").unchanged == 3
    assert select(curator.catalog, 'SELECT ?x { ?x ?p "Marten" }') == []

    page = curator.get(curator.upload("new.csv", rows[0] + b'Sluices,"Paz, Gil",Marten\n'))
    assert "may be a later export of weirs.csv" in curator.read(curator.submit(page, {"do": "ingest"}))

    page = curator.submit(curator.get(curator.upload("short.csv", b"".join(rows[:2]))), {"do": "ingest"})
    assert "The file lacks 2 records of the source weirs.csv" in curator.read(page, "//*[@id='lacking']")
    assert "none was removed" in curator.read(curator.submit(page, {"mass-deletion": ""}), "//*[@role='alert']")
    assert "Deleted 2" in curator.read(curator.submit(page, {"mass-deletion": "yes"}))
    assert curator.catalog.desk.intake.sources()["weirs.csv"] == 1


@pytest.mark.parametrize("target", ["private", "ignore"])
def test_a_column_that_withholds_goes_on_doing_so_when_it_is_marked_private(curator, target):
    content = f'id,Title,Author,Withdrawn\n1,Lock gates {target},"Sa, Ivo",no\n2,Copied {target},"Lima, Eva",yes\n'
    page = curator.get(curator.upload(f"locks-{target}.csv", content.encode()))
    page = curator.submit(page, {"column:Withdrawn": target, "source": f"locks-{target}", "do": "ingest"})
    assert "Added 1" in curator.read(page) and "Withheld 1" in curator.read(page)


def test_a_correction_to_a_file_of_mixed_profiles_brings_a_warning(curator):
    page = curator.get(curator.upload("mixed.xml", (files("api.demo") / "records/gredos.xml").read_bytes()))
    assert "another profile" not in page.text
    assert "another profile (dc)" in curator.submit(page, {"column:dc.rights": "note"}).text


def test_a_provider_is_harvested(curator):
    provider = MockProvider(size=4)
    with providing(provider):
        page = curator.submit(curator.get("add"), {"url": provider.url, "source": "Mock"})
    assert "4 records were read" in curator.read(page)
    assert curator.catalog.desk.intake.sources()["Mock"] == 4


@pytest.mark.parametrize("header", ["Aa;Bb", "Aa;Author"], ids=["no known column", "no title"])
def test_a_table_that_an_ingest_refuses_can_be_corrected(curator, header):
    page = curator.get(curator.upload("odd.csv", f"{header}\nTides;Lobo, Rita\nKelp;Paiva, Nuno\n".encode()))
    assert "Say which column holds the title" in curator.read(page)
    assert curator.read(page, "//tr[th/label='Aa']//li") == "Tides | Kelp"
    assert "Say which column" in curator.read(curator.submit(page, {"do": "ingest"}))
    assert "Title 100%" in curator.read(curator.submit(page, {"column:Aa": "title", "do": "check"}))


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7\n\0\0\0", b"<a><b></a>", b"PK\x03\x04broken"])
def test_a_file_without_records_says_why_and_names_no_folder(curator, content):
    page = curator.get(curator.upload("thing.bin", content))
    assert "No record could be read" in curator.read(page)
    assert curator.read(page, "//ul[@class='notice']") and "tessera-desk" not in page.text


def test_a_harvest_that_fails_says_why(curator):
    page = curator.submit(curator.get("add"), {"url": "file:///records.xml"})
    assert "http" in curator.read(page, "//*[@role='alert']")


def test_a_theme_is_renamed_and_a_work_pinned_and_either_is_undone(curator):
    catalog, review = curator.catalog, curator.catalog.desk.review
    theme, work = (column(catalog, f"SELECT ?x {{ ?x a {kind} }}")[0] for kind in ("tsr:Theme", "frbr:Work"))
    names = {"tag": [catalog.snapshot().graph.label(theme).lang, "de"], "name": ["<i>Tides</i>", "Gezeiten"]}
    assert "is renamed “Gezeiten”" in curator.read(curator.submit(curator.get(f"find/{theme}"), names))
    page = curator.get(f"find/{work}", params={"collection": "distinguished"})
    pin = next(n for n, form in enumerate(curator.read(page, "//main//form").split(" | ")) if form.startswith("Pin:"))
    page = curator.submit(page, {}, pin)
    review.publish()
    assert catalog.snapshot().graph.label(theme).value == "<i>Tides</i>"
    assert catalog.snapshot().graph.label(theme, ["de"]).value == "Gezeiten"
    assert [reason.field for reason in catalog.why(work, "distinguished")] == ["curator"]
    curator.submit(page, {}, 1)
    review.publish()
    assert [made.verdict for made in catalog.decisions()[-2:]] == ["rename", "pin"]
    assert "de" not in catalog.desk.finder.names(theme)
    assert "no longer in force" in curator.read(curator.submit(page, {}, 1))


def test_a_record_is_split_off_a_work(curator):
    catalog = curator.catalog
    work = next(w for w in column(catalog, "SELECT ?w { ?w a frbr:Work }") if catalog.merges(w))
    before, page = catalog.status().works, curator.get(f"find/{work}")
    curator.submit(page, {}, -1)
    catalog.desk.review.publish()
    assert catalog.status().works == before + 1


@pytest.mark.parametrize("text", ["glacier", "ΘΕΡΜΟΚΗΠΙΑ", "ciguenas", "despobl*", '"water supply"', "water peru"])
def test_a_search_as_a_view_finds_what_the_site_finds(curator, text):
    found = curator.catalog.snapshot().works.count(Selection(about=text))
    page = curator.submit(curator.get("collect"), {"in-text": text})
    assert found and curator.read(page, "//*[@id='preview']/p[@class='amount']").split()[0] == str(found)


def test_a_collection_is_saved_as_a_view_changed_and_removed(curator):
    title = 'Ύδατα\n#+ reads: "x" }'
    asked = {"in-text": 'water \\ ") }', "from": "2000", "division": "advisor", "title": title, "do": "save"}
    assert "saved and published" in curator.read(curator.submit(curator.get("collect"), asked))
    (view,) = [view for view in curator.catalog.snapshot().views.values() if not view.builtin]
    assert (view.name, view.title, view.reads) == ("ydata-reads-x", " ".join(title.split()), ())
    assert curator.catalog.snapshot().collections.page(parent=f"{view.name}/").total
    page = curator.get("collect", params={"view": view.name})
    assert 'value="water AND year:2000.."' in page.text
    curator.submit(page, {"in-text": "glacier", "words": "yes", "do": "save"})
    edited = searches.search_of(curator.catalog.desk.collecting.stored(view.name)[1])
    assert edited == searches.Search("glacier", by_words=True, division="advisor")
    page = curator.submit(curator.get("collect", params={"view": view.name}), {"do": "edit"})
    refused = curator.submit(page, {"query": "SELECT * { ?s ?p ?o }", "do": "save"})
    assert (refused.status_code, "must be a CONSTRUCT" in refused.text) == (422, True)
    curator.submit(page, {"query": "CONSTRUCT { <> tsr:member ?w } { ?w a frbr:Work }", "do": "save"})
    assert curator.catalog.snapshot().collections.get(f"{view.name}/").size == curator.catalog.status().works
    assert "removed" in curator.read(curator.submit(page, {}, -1))
    assert view.name not in curator.catalog.snapshot().views


def test_a_search_that_the_first_desk_saved_as_patterns_keeps_its_works_and_opens_as_sparql(curator, tmp_path):
    (tmp_path / "ice.rq").write_text(
        "#+ title: Ice\n#+ rule: it matches the search that this collection was made from\n"
        "CONSTRUCT { <> tsr:member ?work }\nWHERE {\n  # title: glacier\n  { SELECT DISTINCT ?work {\n"
        "    { VALUES ?work { UNDEF } ?work dcterms:title ?text }\n"
        '    FILTER REGEX(?text, "(^|\\\\W)gl[aáà]cier(|s)(\\\\W|$)", "i")\n  } }\n  ?work a frbr:Work .\n}\n'
    )
    catalog = Catalog(shutil.copytree(curator.catalog.directory, tmp_path / "data"))
    catalog.add_view(tmp_path / "ice.rq")
    snapshot = catalog.snapshot()
    assert snapshot.collections.get("ice/").size == snapshot.works.count(Selection("title:glacier")) > 0
    assert searches.search_of(catalog.desk.collecting.stored("ice")[1]) is None


@pytest.mark.parametrize(
    ("values", "problem"), [({}, "give some words"), ({"from": "soon"}, "not a year"), ({"degree": '"'}, "lists")]
)
def test_a_faulty_search_is_explained(curator, values, problem):
    assert problem in curator.read(curator.submit(curator.get("collect"), values), "//*[@role='alert']")


def test_a_new_collection_never_takes_the_name_of_another(curator):
    assert curator.catalog.desk.collecting.draft("Years", "", "").name == "years-2"


@pytest.mark.parametrize("profile", ["tcdmeta", "gredos", "mtd-br", "healmeta", "psepheda", "etdms", "dspace"])
def test_a_form_asks_for_every_field_that_its_profile_would_miss(curator, profile):
    page = curator.get("describe/form", params={"profile": profile})
    shown = [name.strip() for name in curator.read(page, "//form/fieldset/legend/code").split("|")]
    page = curator.submit(page, {f"value:{shown[-1]}": "Something"})
    missing = curator.read(page, "//fieldset[contains(., 'is mandatory and missing')]/legend/code").split(" | ")
    assert page.status_code == 422 and missing != [""] and set(missing) <= set(shown)
    assert curator.read(page, "//*[@id='findings']//li[not(a)]") == ""


def test_a_thesis_is_saved_after_a_warning_and_corrected_later(curator):
    catalog = curator.catalog
    values = {"value:heal.type": "masterThesis", "value:TCD:Distinguished": "false", "value:TCD:Survey": "true"}
    for name, value in (("title", "Kelp <b>beds</b>"), ("advisorName", "Lobo, Rita"), ("keyword", "Kelp")):
        values |= {f"value:heal.{name}": value, f"lang:heal.{name}": "en"}
    page = curator.submit(curator.get("describe/form?profile=tcdmeta"), values)
    assert "“Kelp” is not in the keyword catalogue" in curator.read(page, "//*[@id='findings']")
    assert "saved and published" in curator.read(curator.submit(page, {}))
    (id,) = [id for id, title in catalog.desk.deposit.described() if title.startswith("Kelp")]
    (work,) = column(catalog, 'SELECT ?w { ?w rel:ths/rdfs:label "Lobo, Rita" ; tsr:survey true }')
    page = curator.submit(curator.get("describe/form", params={"id": id}), {"value:heal.title": "Kelp forests"})
    curator.submit(page, {})
    assert catalog.snapshot().graph.label(work).value == "Kelp forests"
    assert [title for _, title in catalog.desk.deposit.described() if "Kelp" in title] == ["Kelp forests"]


_MTD_BR = {
    "Degree": "Master", "Coverage": "Ecologia", "DegreeTitle": "Mestre em Ecologia", "Form": "Dissertation",
    "Author": "Lobo, Rita", "Author/Citation": "LOBO, R.", "Author/Lattes": "http://lattes.cnpq.br/0000000000000001",
    "Collaborator": ["Paiva, Nuno", "Sá, Eva"], "Collaborator/Citation": ["PAIVA, N.", "SÁ, E."],
    "Collaborator/Lattes": ["http://lattes.cnpq.br/0000000000000002", "http://lattes.cnpq.br/0000000000000003"],
    "Descriptor": "Manguezais", "DataRecord": "2024-07-01", "Language": "pt", "Abstract": "Um resumo.",
    "Copyrights": "Acesso aberto", "Title": "Caranguejos", "MaterialType": "Electronic", "DateDefense": "2024-06-30",
    "PlaceDefense": "Recife", "PlaceDefense/Country": "BR", "AccessLevel": "Public",
    "InstitutionDefense": "Universidade do Mangue", "InstitutionDefense/Abbreviation": "UM",
    "InstitutionDefense/Program": "Ecologia", "DocumentIdentification": "T-1", "URLFile": "https://example.org/1.pdf",
    "URLFile/Legend": "Texto", "DepositoryLibrary": "Biblioteca Central", "DepositoryLibrary/Abbreviation": "BC",
    "DigitalLibrary": "Teses do Mangue", "DigitalLibrary/Abbreviation": "TM",
    "DigitalLibrary/URL": "https://example.org/", "DigitalLibrary/Server": "Universidade do Mangue",
}  # fmt: skip
_GREDOS = {
    "dc.title": "Cangrejos", "dc.creator": "Lobo, Rita", "dc.subject": ["Ríos", "Rivers"], "dc.date": "2024-07-01",
    "dcterms.abstract": ["Un resumen.", "An abstract."], "dcterms.issued": "2024", "dc.type": ["Artículo", "Article"],
    "dcterms.isPartOf": "Tesis", "dc.format": "application/pdf", "dcterms.extent": "120 p.", "dc.language": "spa",
    "dcterms.requires": "Adobe Acrobat", "dc.rights": "Acceso abierto", "iiidcfilename": "cangrejos.pdf",
}  # fmt: skip


@pytest.mark.parametrize(("profile", "values"), [("mtd-br", _MTD_BR), ("gredos", _GREDOS)])
def test_a_form_with_parts_roles_or_two_languages_can_be_satisfied(curator, profile, values):
    data = {f"value:{name}": value for name, value in values.items()}
    data["role:Collaborator"] = ["Supervisor", "Committee member"]
    page = curator.submit(curator.get("describe/form", params={"profile": profile}), data)
    if profile == "gredos":
        page = curator.submit(page, {}) if "save it as it is" in page.text else page
        asked = 'SELECT (LANG(?a) AS ?l) { ?w rdfs:label "Cangrejos" ; frbr:realization/dcterms:abstract ?a }'
        expected = [("en",), ("es",)]
    else:
        asked = "SELECT ?a ?c { ?w rel:ths [ rdfs:label ?a ; owl:sameAs ?id ] ; rel:dgc/rdfs:label ?c ; rdfs:label ?t "
        asked += 'FILTER(STR(?t) = "Caranguejos" && STRENDS(STR(?id), "02")) }'
        expected = [("Paiva, Nuno", "Sá, Eva")]
    assert "saved and published" in curator.read(page), curator.read(page, "//*[@id='findings']")
    assert select(curator.catalog, asked) == expected


def test_suggestions_are_preferred_keywords_and_persons_who_have_advised(curator):
    def suggested(kind, text):
        return [
            (one["text"], one["note"])
            for one in curator.get("describe/suggest", params={"kind": kind, "q": text}).json()
        ]

    assert ("Water pollution", "keyword catalogue") in suggested("subjects", "water poll")
    advisor = column(curator.catalog, "SELECT ?name { ?w rel:ths/rdfs:label ?name }")[0]
    assert advisor in dict(suggested("persons", advisor[:-2]))
    only_wrote = (
        "?w dcterms:creator ?p . ?p a frbr:Person ; rdfs:label ?name FILTER NOT EXISTS { ?x rel:ths|rel:dgc ?p }"
    )
    author = column(curator.catalog, f"SELECT ?name {{ {only_wrote} }}")[0]
    assert author not in dict(suggested("persons", author))
