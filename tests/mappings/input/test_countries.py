"""Theses as other countries' systems and people write them. The records written here are constructed."""

import json

import pytest

from mappings.normalise.kinds import degree_level
from ontology.identifiers import work_identifier
from ontology.languages import parse_language
from ontology.names import parse_name
from tests.mappings.input.test_misreadings import mrk


def labels(record):
    return [term.label for term in record.subjects]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("['rega', \"tempo de seca\", 'd\\'água']", ["rega", "tempo de seca", "d'água"]),
        ("[]", []),
        ("水稻、灌溉；效率", ["水稻", "灌溉", "效率"]),
        ("湿地，鸟类", ["湿地", "鸟类"]),
        ("الري، المياه، الزراعة", ["الري", "المياه", "الزراعة"]),
        ("Hukuk = Law ; İşletme = Business", ["Hukuk", "Law", "İşletme", "Business"]),
        ("P = NP", ["P = NP"]),
    ],
)
def test_a_list_is_opened_into_its_keywords(bench, cell, expected):
    assert labels(bench.row({"Keywords": cell})) == expected


@pytest.mark.parametrize(
    ("level", "texts"),
    [
        ("doctor", "E.D.D.|D.E.|Dr.P.H.|J.S.D.|M.D.|Habilitation|博士学位论文|博士（理学）|кандидат наук|박사학위논문"),
        ("master", "M.Div.|M.U.D.|Mgr.|硕士|碩士|修士論文|博士前期課程|Magisterský studijní program|ماجستير"),
        ("bachelor", "B.Mus.|B.D.|Bc.|Skripsi|bakalářská práce|学士"),
        ("", "D.E.A.|D.E.S.S.|Ing.|N.A.|Dipl.-Ing."),
    ],
)
def test_a_degree_has_its_level_in_any_wording(level, texts):
    assert {text: degree_level(text) for text in texts.split("|")} == dict.fromkeys(texts.split("|"), level)


def test_a_language_is_known_by_its_name_in_any_language():
    names = {"中文": "zh", "英文": "en", "日本語": "ja", "Bahasa Indonesia": "id", "Almanca": "de", "čeština": "cs"}
    names |= {"العربية": "ar", "engelska": "en", "język polski": "pl", "Geology": ""}
    assert {name: parse_language(name) for name in names} == names


def test_a_code_in_a_key_is_the_language_of_its_text(bench):
    item = {
        "id": 1,
        "title_cs": "Mosty",
        "zh_abstract": "桥",
        "keyword_chi": "河",
        "title_id": "77",
        "author": "Kos, Jan",
    }
    [record] = bench.records(json.dumps([item]))
    assert [(text.value, text.lang) for text in record.titles + record.abstracts] == [("Mosty", "cs"), ("桥", "zh")]
    assert [(term.label, term.lang) for term in record.subjects] == [("河", "zh")]


def test_values_show_the_language_and_the_university_under_headers_that_no_list_has(bench):
    rows = [
        {"Titel": f"Tól og {n} tæki", "Tungumál": "íslenska", "Skóli": "Universitetet i Nordmeer University"}
        for n in range(3)
    ]
    record = bench.records(bench.table(*rows))[0]
    assert (record.languages, len(bench.chains(record))) == (("is",), 1)


@pytest.mark.parametrize(
    "text",
    [
        "https://doi.org/10.5555/fish.1/",
        "10.5555/ﬁsh.1",
        "https://doi.org/10.5555%2Ffish.1",
        "doi.org/10.5555/FISH.1",
        "https://doi-org.proxy.example.edu/10.5555/fish.1",
    ],
)
def test_a_pasted_doi_is_the_same_doi(text):
    assert work_identifier(text) == "https://doi.org/10.5555/fish.1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("寺田，寅彦", "寺田|寅彦"),
        ("حداد، سمير", "حداد|سمير"),
        ("山田 太郎 教授", "山田|太郎"),
        ("Dr. Öğr. Üyesi Can Ak", "Ak|Can"),
    ],
)
def test_names_with_other_scripts_commas_and_titles(text, expected):
    assert "|".join(parse_name(text)[:2]) == expected


def test_a_row_keeps_what_its_system_words_in_its_own_way(bench):
    record = bench.row(
        {
            "dc.contributor.advisor.ThesisDirector": "Cole, Evert",
            "dc.contributor.advisor.orcid": "x",
            "Pages": "1\xa0204",
        }
        | {"thesis.name": "Master of Arts", "thesis.grantor": "Northmere University", "thesis.discipline": "History"}
        | {"dc.title": "Learners\\' scores in Türkiye\\'de"}
    )
    assert (bench.names(record, "advisor"), record.pages, record.degree) == (["Cole, Evert"], 1204, "master")
    assert bench.chains(record) == [["institution:Northmere University", "programme:History"]]
    assert record.titles[0].value == "Learners' scores in Türkiye'de"


def test_the_id_and_link_beside_a_nested_record_are_read(bench):
    line = {
        "id": "r1",
        "url": "https://example.org/1",
        "found": {"title": "Tides", "creator": "Marsh, Ida", "year": 2021},
    }
    first, _ = bench.records(json.dumps(line) + "\n" + json.dumps(line | {"id": "r2"}), "a.jsonl")
    assert (first.id, first.copies[0].url, first.year) == ("r1", "https://example.org/1", 2021)


@pytest.mark.parametrize(
    ("fields", "authors", "advisors"),
    [
        (["=245  00$aMoose$cvon Ida Tamm", "=700  1\\$aOrr, Al", "=700  1\\$aTamm, Ida$4oth"], ["Tamm, Ida"], []),
        (["=245  00$aDe", "=700  1\\$aUhlig, C.$4pra", "=700  1\\$aWendt, T.$4rsp"], ["Wendt, T."], ["Uhlig, C."]),
        (
            ["=245  00$aRybníky", "=720  \\\\$aVrba, Jan", "=720  \\\\$iKos, Jiří$eadvisor"],
            ["Vrba, Jan"],
            ["Kos, Jiří"],
        ),
        (["=245  00$aWeirs", "=700  1\\$aOrr, Al", "=700  1\\$aTamm, Ida"], [], []),
    ],
)
def test_the_author_of_a_thesis_with_no_main_entry(bench, fields, authors, advisors):
    [record] = bench.records(mrk(*fields, "=502  \\\\$aDiss., 2007"), "a.mrk")
    assert (bench.names(record, "author"), bench.names(record, "advisor")) == (authors, advisors)


def test_a_thesis_s_only_contributor_is_suggested_as_its_advisor(bench):
    rows = [{"dc.title": "Weirs", "dc.type": kind, "dc.contributor": "Orr, Al"} for kind in ("Thesis", "Article")]
    thesis, article = bench.mapped(bench.table(*rows))
    assert [(found.field, found.target) for found in thesis.resembling] == [("dc.contributor", "advisor")]
    assert not article.resembling


def test_a_title_of_theses_fr_outlasts_an_unknown_key_beside_its_languages(bench):
    thesis = {"nnt": "2020NORD0001", "auteurs": [], "titres": {"fr": "Les marées", "en": "Tides", "revision": "2"}}
    [record] = bench.records(json.dumps([thesis]))
    assert [(title.value, title.lang) for title in record.titles] == [("Les marées", "fr"), ("Tides", "en")]


def test_a_czech_academy_is_told_from_its_faculty_and_its_pages_are_counted(bench):
    row = {"Institution": "Akademie výtvarných řemesel v Brně. Hudební fakulta", "Extent": "102 stran"}
    record = bench.row(row)
    [grantor] = [credit.agent for credit in record.credits if credit.role == "grantor"]
    assert (grantor.name, grantor.parent.name) == ("Hudební fakulta", "Akademie výtvarných řemesel v Brně")
    assert record.pages == 102


def test_an_answer_of_theses_fr_and_a_thesis_in_preparation(bench):
    thesis = {
        "nnt": "2020NORD0001",
        "titrePrincipal": "Les marées",
        "dateSoutenance": "03/04/2020",
        "etabSoutenanceN": "Nordmeer",
        "status": "soutenue",
        "auteurs": [{"nom": "Lenoir", "prenom": "Maëlle", "ppn": "123456789"}],
        "directeurs": [{"nom": "Roux", "prenom": "Luc"}],
        "rapporteurs": [{"nom": "Blanc", "prenom": "Eva"}],
        "sujets": [{"langue": "fr", "libelle": "Estuaires"}],
    }
    planned = thesis | {"nnt": None, "id": "s1", "status": "enCours"}
    record, other = bench.records(json.dumps({"totalHits": 2, "theses": [thesis, planned]}))
    assert (record.id, record.defended.iso, record.degree) == ("2020NORD0001", "2020-04-03", "doctor")
    assert [(credit.role, credit.agent.name) for credit in record.credits] == [
        ("author", "Lenoir, Maëlle"),
        ("advisor", "Roux, Luc"),
        ("committee", "Blanc, Eva"),
        ("grantor", "Nordmeer"),
    ]
    assert (labels(record), bool(record.withheld), bool(other.withheld)) == (["Estuaires"], False, True)


def test_a_jpcoar_file_is_closed_until_the_day_that_it_is_available(bench):
    [record] = bench.records(
        '<jpcoar><title xml:lang="ja">潮</title><title xml:lang="ja-Kana">シオ</title>'
        "<creator><familyName>森</familyName>"
        '<givenName>海</givenName></creator><type>master thesis</type><file><URI objectType="fulltext">'
        'https://example.org/a.pdf</URI><date dateType="Available">2099-04-01</date></file></jpcoar>'
    )
    assert ([title.value for title in record.titles], bench.names(record, "author")) == (["潮"], ["森, 海"])
    assert record.copies[0].embargo_end == "2099-04-01"


@pytest.mark.parametrize(
    ("path", "count", "author", "advisors", "year", "degree"),
    [
        ("diva/ltu-new.xml", 1, "Gustafsson, Emil", 0, 2013, ""),
        ("diva/uniarts-new.xml", 1, "Maria, Johansson", 1, 2012, "doctor"),
        ("jpcoar/05_doctoral_thesis_oa.xml", 1, "寺田, 寅彦", 1, 2017, "doctor"),
        ("nusl/vskp_test.xml", 4, "KNĚZOVÁ, Michaela", 0, 2019, "bachelor"),
        ("openalex/openalex-dissertation.json", 1, "Patricia Collingwood", 0, 2020, ""),
        ("taiwan/MISCCU.xlsx", 23, "蕭君翰", 1, 2020, "master"),
        ("theses-fr/one_these.json", 1, "Marchetti, Sandrine", 1, 2002, "doctor"),
        ("turkey/tezler.csv", 937, "CANAN ÖZCAN", 0, 2014, "master"),
    ],
)
def test_real_records_have_their_author_year_and_university(bench, shared, path, count, author, advisors, year, degree):
    records = bench.records(shared / "world" / path)
    first = records[0]
    assert (len(records), bench.names(first, "author"), first.year, first.degree) == (count, [author], year, degree)
    assert len(bench.names(first, "advisor")) == advisors
    assert all(bench.names(each, "author") and each.year and bench.chains(each) for each in records)
