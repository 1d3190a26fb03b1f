"""Names that are people or words, and adjectives that are places. All titles here are constructed."""

import pytest
from msgspec.structs import replace

from graphstore.enrich.lists import by_language
from graphstore.enrich.model import Evidence
from ontology.reasons import because

BRAZILIAN = {"languages": ("pt",), "defence_country": "BR"}
PEOPLE = [
    "Getúlio Vargas",
    "Machado de Assis",
    "Cyrano de Bergerac",
    "Teófilo Otoni",
    "Bento Gonçalves",
    "Duque de Caxias",
]


@pytest.mark.parametrize("name", PEOPLE)
def test_a_person_after_whom_a_town_is_named_is_no_place(places, name):
    assert places(f"A memória de {name}", **BRAZILIAN) == places(keywords=[name], **BRAZILIAN) == []
    assert places(abstract=f"O texto mostra que {name} escreveu cartas.", **BRAZILIAN) == []


@pytest.mark.parametrize(
    ("title", "town"),
    [
        ("O comércio no município de Getúlio Vargas", "Getúlio Vargas"),
        ("A escola em Castro Alves (BA)", "Castro Alves"),
        ("A violência em Duque de Caxias", "Duque de Caxias"),
        ("A imprensa de Porto Alegre", "Porto Alegre"),
    ],
)
def test_such_a_town_is_found_where_the_text_says_so(places, title, town):
    assert places(title, **BRAZILIAN)[0].startswith(town)


def test_a_records_personal_subject_is_no_place_in_its_text(places):
    title = "O medo em Maringá"
    assert places(title, **BRAZILIAN)
    assert places(title, keywords=["Maringá, Joaquim, 1839-1908"], **BRAZILIAN) == []
    assert places(keywords=["Lima, Peru, 1900-1950"], **BRAZILIAN) == [
        "Lima < Municipalidad Metropolitana de Lima < Peru",
        "Peru",
    ]


@pytest.mark.parametrize("word", ["Reunião", "Irá", "Resistência"])
def test_an_ordinary_word_is_no_place(places, word):
    assert places(f"{word} e o ensino", **BRAZILIAN) == places(keywords=[word], **BRAZILIAN) == []


def test_the_places_that_look_like_those_words_are_still_found(places):
    assert places("Do Irã à ilha da Reunião", **BRAZILIAN) == ["Iran", "Reunion"]


def test_a_word_that_the_record_writes_in_lower_case_is_no_place(places):
    assert places(keywords=["Lagos"], abstract="Estuda os lagos do norte.", languages=("pt",)) == []


@pytest.mark.parametrize(
    ("title", "language", "expected"),
    [
        ("O direito brasileiro", "pt", ["Brazil"]),
        ("As empresas portuguesas e o mercado norte-americano", "pt", ["Portugal", "United States"]),
        ("A elite pernambucana", "pt", ["Pernambuco < Brazil"]),
        ("Los bancos peruanos", "es", ["Peru"]),
        ("Η ελληνική οικονομία", "el", ["Greece"]),
        ("Das deutsche Strafrecht", "de", ["Germany"]),
        ("Kenyan farmers and the French economy", "en", ["Kenya", "France"]),
        ("Los países de América", "es", ["Americas"]),
        ("Schools in America", "en", ["United States"]),
        ("O ensino de língua portuguesa e a escrita em francês", "pt", []),
        ("As normas da Associação Brasileira de Normas Técnicas", "pt", []),
        ("A French horn for Spanish learners", "en", []),
        ("African American history", "en", []),
        ("O jornal Folha de São Paulo", "pt", []),
    ],
)
def test_an_adjective_gives_its_place_unless_it_names_something_else(places, title, language, expected):
    assert places(title, languages=(language,)) == expected


def test_an_adjective_is_its_own_evidence(enricher, record):
    (found,) = enricher.enrich(record("O direito brasileiro", **BRAZILIAN)).places
    assert found.evidence == Evidence("title", "brasileiro", because("place-adjective"))


@pytest.mark.parametrize("language", by_language("place-adjectives"))
def test_every_listed_adjective_leads_to_a_place(places, language):
    lists = by_language("place-adjectives")[language]
    words = [pair.partition(":")[0].replace("_", " ") for pair in lists["plain"] + lists["tongues"]]
    shape = "economia {}" if language in ("es", "pt") else "{} economy"
    assert [word for word in words if len(places(shape.format(word), languages=(language,))) != 1] == []


@pytest.mark.parametrize("title", ["Turismo en la región del Cusco", "región del Cusco", "Turismo en la Región Cusco"])
def test_the_region_of_a_name_is_the_region(enricher, record, title):
    found = enricher.enrich(replace(record(title), languages=("es",), defence_country="PE"))
    assert (found.described[0].label, found.described[0].geonames) == ("Cusco", 3941583)
